"""`check`: tells a student whether an answer is right, by computing the right one."""

import html
import importlib
import pkgutil
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..checks import InputError, choice, shown
from . import exercises
from .answers import agrees, likely_slip
from .exercises import Exercise, FunctionExercise, OpenExercise
from .function_check import judge_function

_LOOKS = {True: ("✓", "#DFF3EA"), False: ("✗", "#FDE8DC"), None: ("…", "#EEF1F4")}


@dataclass(frozen=True)
class Verdict:
    """What `check` says of an answer. A notebook shows it as a coloured line.

    Parameters
    ----------
    right : bool or None
        Whether the answer is right. It is None while the exercise is unanswered.
    remark : str
        The words for the student. For a wrong answer, they name the likely mistake where one is known.
    """

    right: bool | None
    remark: str

    def __repr__(self) -> str:
        return f"{_LOOKS[self.right][0]} {self.remark}"

    def _repr_html_(self) -> str:
        style = f"background:{_LOOKS[self.right][1]};color:#222B33;padding:6px 10px;border-radius:4px"
        words = re.sub(r"`(.+?)`", r"<code>\1</code>", html.escape(repr(self))).replace("\n", "<br>")
        return f'<div class="pk-verdict mathjax_ignore" style="{style}">{words}</div>'


_UNANSWERED = Verdict(None, "Not answered yet. Replace the dots, and run the cell again.")


def check(number: str, answer: Any) -> Verdict:
    """Say whether the answer to a lesson's exercise is right.

    The package computes the right answer and compares yours with it. Most exercises allow a difference of 2%.
    Common mistakes, such as a wrong unit or a wrong sign, are recognised and named. For a wrong function, it
    shows the simplest input on which it fails, its result beside the right one, and the likely slip.

    Parameters
    ----------
    number : str
        The exercise's number, such as ``"03.1"`` for the first exercise of lesson 03.
    answer : object
        What the exercise asks for: a number or a list of numbers in the unit that it names, a function, or a
        design. Three dots (``...``) or None stand for no answer yet.

    Returns
    -------
    Verdict
        Its `right` is True, False, or None for no answer yet. Its `remark` says why.

    Raises
    ------
    InputError
        If no exercise has this number.

    Examples
    --------
    Exercise 01.1 asks for a displacement in millimetres. The second answer is in metres.

    >>> from pounding_kit.widgets import check
    >>> check("01.1", 78).right
    True
    >>> check("01.1", 0.078).remark
    'Not yet. It is off by about a factor of 1000. Check the units: m or mm, N or kN, s or ms.'
    """
    exercise = all_exercises()[choice("The exercise's number", number, all_exercises())]
    if _is_blank(answer):
        return _UNANSWERED
    if isinstance(exercise, OpenExercise):
        try:
            right, remark = exercise.judge(answer)
        except InputError as error:
            return Verdict(False, str(error))
        return Verdict(bool(right), remark)
    if isinstance(exercise, FunctionExercise):
        if not callable(answer):
            return Verdict(False, "Give the function itself: its name, without brackets.")
        return Verdict(*judge_function(exercise, answer))
    return _judge(number, exercise, answer)


@cache
def all_exercises() -> dict[str, Exercise | FunctionExercise | OpenExercise]:
    found: dict[str, Exercise | FunctionExercise | OpenExercise] = {}
    for module in pkgutil.iter_modules(exercises.__path__):
        if module.name.startswith("lesson_"):
            found |= importlib.import_module(f"{exercises.__name__}.{module.name}").EXERCISES
    return found


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, list | tuple):
        return any(map(_is_blank, answer))
    return answer is None or answer is Ellipsis


@cache
def _expected(number: str) -> Any:
    exercise = all_exercises()[number]
    assert isinstance(exercise, Exercise)
    return np.asarray(exercise.expected(), dtype=float)


def _judge(number: str, exercise: Exercise, answer: Any) -> Verdict:
    expected = _expected(number)
    try:
        values = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        return Verdict(False, f"The answer must be numbers only, without units, not {shown(answer)}.")
    if values.size == expected.size == 1:
        values = values.reshape(expected.shape)
    if values.shape != expected.shape:
        wanted = "one number" if expected.size == 1 else f"{expected.size} numbers"
        return Verdict(False, f"Expected {wanted}, and got {values.size}. Write decimals with a point.")
    if not np.isfinite(values).all():
        return Verdict(False, "The answer is not a finite number. Look for a division by zero or a blow-up.")
    if agrees(values, expected, exercise.tolerance):
        computed = f" The package gives {float(expected):.4g}." if expected.ndim == 0 else ""
        return Verdict(True, f"Right.{computed}")
    slips = {remark: compute() for remark, compute in exercise.slips.items()}
    remark = likely_slip(values, expected, exercise.tolerance, slips)
    if not remark and expected.ndim == 0:
        remark = f"It is too {'large' if values > expected else 'small'}. Open the hint."
    return Verdict(False, f"Not yet. {remark or 'Open the hint, and try a case that you can do by hand.'}")
