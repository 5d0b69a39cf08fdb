"""Judging a student's function: the simplest input on which it fails, and the slip that explains it."""

import inspect
import textwrap
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np

from ..units import Array
from .answers import likely_slip
from .exercises import FunctionExercise
from .slips import with_one_slip

Function = Callable[..., Any]
_EVIDENCE = 60  # a slip must explain the student's results in about this many cases
_CAUSES = {
    "for ^": "Python writes a power as `**`. The sign `^` means something else.",
    "'bitwise_xor'": "Python writes a power as `**`. The sign `^` means something else.",
    "object is not callable": "A `*` is missing before a bracket, or a variable has the name of a function.",
    "is not defined": "A name is misspelt, or the cell that defines it has not been run.",
    "local variable": "A name is used before the line that gives it a value.",
    "by zero": "It divides by a value that can be zero.",
}


class Call(NamedTuple):
    """The arguments of one call by their names, and the right results."""

    given: dict[str, Any]
    right: list[Array]


class Unfinished(Exception):
    """The function still has dots in it, or returns nothing."""


def judge_function(exercise: FunctionExercise, function: Function) -> tuple[bool | None, str]:
    """Whether `function` is right, or None while it is unfinished, and the words for the student."""
    cases = cases_of(exercise)
    try:
        inspect.signature(function).bind(*cases[0].given)
    except (TypeError, ValueError):
        return False, f"Not yet. The function must take these arguments: {', '.join(cases[0].given)}."
    for case in cases:
        try:
            results = _results(function, case.given)
        except Unfinished:
            return None, "Not answered yet. Replace the dots, `return` the result, and run the cell again."
        except Exception as error:  # the student's code can raise anything
            return False, _failure(function, case, *_crash(error))
        if not _same(results, case.right, exercise.tolerance):
            if _is_another_method(exercise, function):
                return True, "Right. Your method differs from the lesson's, and it is accurate enough."
            gives = f"Your function gives {_written(results)}."
            return False, _failure(function, case, gives, _slip(exercise, function, case, results))
    return True, f"Right. It gives the right result for all {len(cases):,} inputs that were tried."


@cache
def cases_of(exercise: FunctionExercise) -> list[Call]:
    """Every combination of the inputs that has a right result, simplest first."""
    groups = [
        [dict(zip(key, value, strict=True)) if isinstance(key, tuple) else {key: value} for value in values]
        for key, values in exercise.inputs.items()
    ]
    names, cases = inspect.signature(exercise.right).parameters, []
    for picks in sorted(product(*(range(len(group)) for group in groups)), key=sum):
        chosen = {
            name: value for group, i in zip(groups, picks, strict=True) for name, value in group[i].items()
        }
        given = {name: chosen[name] for name in names}
        with suppress(ArithmeticError):
            right = _results(exercise.right, given)
            if all(np.isfinite(part).all() for part in right):
                cases.append(Call(given, right))
    return cases


def _results(function: Function, given: dict[str, Any]) -> list[Array]:
    """What a function returns, as one array for each value. It gets copies, which it is free to change."""
    arguments = [np.array(v, float) if isinstance(v, list | np.ndarray) else v for v in given.values()]
    try:
        with warnings.catch_warnings(action="ignore"):
            returned = function(*arguments)
        parts = returned if isinstance(returned, tuple) else (returned,)
        if any(part is None or part is Ellipsis for part in parts):
            raise Unfinished
        return [np.array(np.nan) if np.iscomplexobj(part) else np.asarray(part, float) for part in parts]
    except TypeError as error:
        if "ellipsis" in str(error):
            raise Unfinished from None
        raise


def _same(results: list[Array], right: list[Array], tolerance: float) -> bool:
    """Whether each value is within `tolerance` of its own size. A list may stand for a tuple."""
    found, wanted = _joined(results), _joined(right)
    sizes = np.concatenate([np.full(part.size, np.abs(part).max(initial=0)) for part in right])
    if found.shape != wanted.shape:
        return False
    both_fail = ~np.isfinite(found) & ~np.isfinite(wanted)
    with np.errstate(invalid="ignore"):
        return bool((both_fail | (np.abs(found - wanted) <= tolerance * sizes + 1e-9)).all())


def _is_another_method(exercise: FunctionExercise, function: Function) -> bool:
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        return bool(exercise.also_right and exercise.also_right(function))
    return False


def _slip(exercise: FunctionExercise, function: Function, failed: Call, results: list[Array]) -> str:
    """Name the slip: one that gives the student's results in every case, or else what the results suggest."""
    cases = cases_of(exercise)
    evidence = []
    # Steps of a prime length, so that the sample does not fall in with the order of the combinations.
    for case in [failed, *(cases[-1 - i * 7919 % len(cases)] for i in range(min(_EVIDENCE, len(cases))))]:
        with suppress(Exception):
            evidence.append(Call(case.given, _results(function, case.given)))
    typed = with_one_slip(exercise.right) if exercise.mutate else ()
    for words, wrong in chain(exercise.slips.items(), ((_sentence(words), wrong) for words, wrong in typed)):
        with suppress(Exception):  # many slips make a function that cannot run
            if all(_same(_results(wrong, given), theirs, 1e-3) for given, theirs in evidence):
                return f"The likely slip: {words}"
    found, wanted = _joined(results).size, _joined(failed.right).size
    if found != wanted:
        return f"It must return {_count(wanted)}, and it returns {_count(found)}."
    return _common_factor(cases[-1], failed, function) or " ".join(
        _clues(exercise, function, failed, results)
    )


def _common_factor(fullest: Call, failed: Call, function: Function) -> str:
    """A wrong unit or sign. A round factor can come by chance, so it must show in both calls."""
    with suppress(Exception):
        first, second = (
            likely_slip(_joined(_results(function, given)), _joined(right), 0.01)
            for given, right in (failed, fullest)
        )
        return f"The likely slip: {first}" if first and first == second else ""
    return ""


def _joined(results: list[Array]) -> Array:
    return np.concatenate([np.empty(0), *map(np.ravel, results)])


def _clues(
    exercise: FunctionExercise, function: Function, failed: Call, results: list[Array]
) -> Iterator[str]:
    """What can be said when no single slip explains the results."""
    if not all(np.isfinite(part).all() for part in results):
        yield "It divides by zero, or takes the root or a power of a negative number."
    if unused := [name for name in failed.given if _ignores(exercise, function, name)]:
        yield f"Its result does not change with {' or '.join(f'`{name}`' for name in unused)}, but it should."
    if len(results) == len(failed.right) > 1:
        pairs = enumerate(zip(results, failed.right, strict=True), 1)
        first = next(number for number, (a, b) in pairs if not _same([a], [b], exercise.tolerance))
        yield f"Look first at how it computes result number {first}."
    yield "No single slip explains its results. Work this input by hand, and compare each line with yours."


def _ignores(exercise: FunctionExercise, function: Function, name: str) -> bool:
    """Whether the function's result stays the same while one argument changes the right result."""
    fullest = cases_of(exercise)[-1]
    changed = [
        case
        for case in cases_of(exercise)
        if all(value is fullest.given[other] for other, value in case.given.items() if other != name)
        and not _same(case.right, fullest.right, exercise.tolerance)
    ]
    with suppress(Exception):
        before = _results(function, fullest.given)
        return bool(changed) and all(_same(_results(function, case.given), before, 1e-12) for case in changed)
    return False


def _crash(error: Exception) -> tuple[str, str]:
    """What stopped the student's function and where, and its usual cause."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    if not frames:
        return "Your function gives something that is not a number.", "Return numbers only, without units."
    line = f" in the line `{frames[0].line}`" if frames[0].line else ""
    cause = next((f"The likely slip: {words}" for sign, words in _CAUSES.items() if sign in str(error)), "")
    return f"Your function stops{line}, with {type(error).__name__}: {str(error).rstrip('.')}.", cause


def _failure(function: Function, case: Call, gives: str, slip: str) -> str:
    arguments = ", ".join(f"{name}={_value(value)}" for name, value in case.given.items())
    lines = [
        "Not yet. This is the simplest input on which it fails:",
        f"`{getattr(function, '__name__', 'function')}({arguments})`",
        f"{gives} The right result is {_written(case.right)}.",
    ]
    return "\n".join([*lines, slip] if slip else lines)


def _written(results: list[Array]) -> str:
    values = ", ".join(map(_value, results))
    return values if len(results) == 1 else f"({values})"


def _value(value: Any) -> str:
    if isinstance(value, list | np.ndarray) and np.ndim(value):
        items = (
            [*map(_value, value)] if len(value) <= 8 else [*map(_value, value[:3]), "…", _value(value[-1])]
        )
        return f"[{', '.join(items)}]"
    if isinstance(value, int | float | np.ndarray | np.number):
        return f"{float(value) + 0:.6g}"
    return getattr(value, "__name__", None) or textwrap.shorten(repr(value), 140, placeholder=" …")


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]} (The names are those in the worked answer.)"


def _count(numbers: int) -> str:
    return "one number" if numbers == 1 else f"{numbers:,} numbers"
