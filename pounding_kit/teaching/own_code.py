"""`bring`: hands a lesson the function that the student wrote for an earlier exercise."""

import ast
import inspect
import json
import linecache
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..checks import InputError, choice
from ..files import decode, read_bytes
from .exercises import FunctionExercise
from .self_check import all_exercises, check

Function = Callable[..., Any]
MAX_NOTEBOOK_BYTES = 200_000_000


def bring(number: str, answer: Function | None = None) -> Function:
    """Get your own function from an earlier exercise, or the course's function if yours is not ready.

    It looks in the current folder for that lesson's saved notebook, and in the notebook for the cell that
    checks the exercise. Only the imports and the ``def`` statements of that cell are run. If the function
    calls that of another exercise, it gets the course's version of it. `bring` always prints whose function
    you get, and why.

    Parameters
    ----------
    number : str
        The number of an exercise whose answer is a function, such as ``"02.6"``.
    answer : callable, optional
        Your function, if it is in the notebook that you are working in. No file is read then.

    Returns
    -------
    callable
        Your function if it passes `check`, and otherwise the course's. `source` can show either.

    Raises
    ------
    InputError
        If no exercise with this number asks for a function.

    Examples
    --------
    >>> from pounding_kit.widgets import bring
    >>> def my_floor_forces(shear):
    ...     return ...
    >>> my_floor_forces = bring("04.6", my_floor_forces)
    Using the course's my_floor_forces, because exercise 04.6 is not answered yet.
    >>> my_floor_forces([500, 300, 200]).tolist()
    [-200, -100, -200]
    """
    rights = {key: each.right for key, each in all_exercises().items() if isinstance(each, FunctionExercise)}
    right = rights[choice("The number of an exercise that asks for a function", number, rights)]
    name = right.__name__.lstrip("_")
    try:
        function = _saved(number, right) if answer is None else _checked(number, answer)
    except InputError as reason:
        print(f"Using the course's {name}, because {reason}")
        return _defined(_as_in_a_lesson(right), name, right.__globals__ | _pieces(right))
    print(f"Using your own {name}, from exercise {number}.")
    return function


def _checked(number: str, function: Function) -> Function:
    right = check(number, function).right
    if not right:
        state = "is not answered yet" if right is None else "does not pass its check yet"
        raise InputError(f"exercise {number} {state}.")
    return function


def _saved(number: str, right: Function) -> Function:
    """The first right answer in the lesson's notebooks. A student may have made copies, so try them all."""
    notebooks = sorted(Path().glob(f"{number[:2]}*.ipynb"), key=lambda path: -len(path.name))
    reason = f"the notebook of lesson {number[:2]} is not in this folder."
    for path in notebooks:  # the shortest name is the original: it comes last, so that its reason is told
        problem = f"no cell checks exercise {number}."
        try:
            for code, name in _answers(path, number):
                try:
                    return _checked(number, _own(code, name, right))
                except InputError as error:
                    problem = str(error)
        except (InputError, ValueError, LookupError, TypeError):
            reason = f"{path} cannot be read as a notebook."
        else:
            reason = f"in {path}, {problem}\nTo use your own, finish it there, save, and run this cell again."
    raise InputError(reason)


def _answers(path: Path, number: str) -> Iterator[tuple[str, str]]:
    """The code of each cell that checks the exercise, and the name of the function that it checks."""
    for cell in json.loads(decode(read_bytes(path, MAX_NOTEBOOK_BYTES)))["cells"]:
        code = re.sub(r"(?m)^[%!].*", "", "".join(cell["source"]))  # such lines are Jupyter's, not Python
        call = re.search(rf"""(?m)^[^#\n]*\bcheck\(\s*["']{re.escape(number)}["']\s*,\s*(\w+)""", code)
        if cell["cell_type"] == "code" and call:
            yield code, call[1]


def _own(code: str, name: str, right: Function) -> Function:
    """The function `name`, from the imports and definitions in a cell's `code`."""
    try:
        kept = [
            n for n in ast.parse(code).body if isinstance(n, ast.Import | ast.ImportFrom | ast.FunctionDef)
        ]
        listing = "\n\n\n".join(_text_of(node, code) for node in kept) + "\n"
        if name != (usual := right.__name__.lstrip("_")):
            listing += f"\n\n{usual} = {name}\n"  # later pieces of the solver call it by its usual name
        return _defined(listing, name, {"np": np} | _pieces(right))
    except Exception as error:  # the student's code can raise anything
        raise InputError(
            f"the cell does not define {name} by itself ({type(error).__name__}: {error})."
        ) from None


def _text_of(node: ast.stmt, code: str) -> str:
    """A statement as the student wrote it. A function keeps its decorators and its comments."""
    if not isinstance(node, ast.FunctionDef):
        return ast.unparse(node)
    first = (node.decorator_list[0] if node.decorator_list else node).lineno
    return "\n".join(code.split("\n")[first - 1 : node.end_lineno])


def _pieces(right: Function) -> dict[str, Function]:
    """The course's answers to other exercises, which `right` may call, by their names in the lessons."""
    names = right.__globals__.items()
    return {name[1:]: each for name, each in names if name.startswith("_my_") and each is not right}


def _as_in_a_lesson(right: Function) -> str:
    """The source of a course's answer, without the annotations and underscores that students do not write."""
    arguments = ", ".join(inspect.signature(right).parameters)
    body = re.split(r":\n", inspect.getsource(right), maxsplit=1)[1]
    return f"def {right.__name__.lstrip('_')}({arguments}):\n" + re.sub(r"\b_my_", "my_", body)


def _defined(listing: str, name: str, names: dict[str, Any]) -> Function:
    """Run `listing`, and return its function `name`. Error messages and `source` can then show its lines."""
    file = f"<{name}, brought as {hash(listing):x}>"
    linecache.cache[file] = (len(listing), None, listing.splitlines(keepends=True), file)
    exec(compile(listing, file, "exec"), names)
    names[name].listing = listing
    return names[name]
