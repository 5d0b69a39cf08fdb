"""A wrong function gets its simplest failing input and its slip by name, whatever the exercise."""

import inspect
import math
import textwrap

import numpy as np
import pytest

from pounding_kit.teaching.exercises import FunctionExercise
from pounding_kit.teaching.function_check import cases_of, judge_function
from pounding_kit.teaching.self_check import Verdict


def step(u, v, dt, omega, zeta):
    a = -2 * zeta * omega * v - omega**2 * u
    next_u = u + dt * v + dt**2 * a / 2
    next_a = -2 * zeta * omega * (v + dt * a) - omega**2 * next_u
    return next_u, v + dt * (a + next_a) / 2


def spread(values, weights):
    mean = np.sum(weights * values) / np.sum(weights)
    return max(np.sqrt(np.sum((values - mean) ** 2)), 1)


STEP = FunctionExercise(
    right=step,
    inputs={
        "u": [0, 1, 0.02],
        "v": [0, 1, -0.3],
        "dt": [0.1, 0.03],
        "omega": [1, 2, 10],
        "zeta": [0, 0.5, 0.05],
    },
    slips={"It stands still.": lambda u, v, *_: (u, v)},
)
SPREAD = FunctionExercise(
    right=spread, inputs={("values", "weights"): [([1], [1]), ([0, 4], [1, 1]), ([1, 5, 12], [3, 2, 1])]}
)


def edited(function, *pairs):
    code = textwrap.dedent(inspect.getsource(function))
    for old, new in pairs:
        assert old in code
        code = code.replace(old, new)
    names = {"np": np}
    exec(code, names)
    return names[function.__name__]


@pytest.mark.parametrize(
    ("exercise", "old", "new", "words"),
    [
        (
            STEP,
            "2 * next_u",
            "2 * u",
            "In the line for `next_a`, the old `u` is used where `next_u` belongs.",
        ),
        (STEP, "zeta * ", "", "The factor `zeta` is missing, each time."),
        (STEP, "dt**2", "dt", "the square of `dt` is missing"),
        (STEP, "dt**2", "dt * 2", "`*` in place of `**`"),
        (STEP, "(a + next_a) / 2", "(a + next_a)", "The division by `2` is missing"),
        (STEP, "(a + next_a)", "a + next_a", "No single slip"),
        (STEP, "(v + dt * a)", "v + dt * a", "the brackets round `v + dt * a` are missing"),
        (STEP, "v - omega", "v + omega", "the term `omega ** 2 * u` has the wrong sign"),
        (STEP, "zeta * ", "0.05 * ", "does not change with `zeta`"),
        (STEP, "return next_u, ", "return ", "It must return 2 numbers, and it returns one number."),
        (STEP, "dt**2", "dt^2", "Python writes a power as `**`"),
        (STEP, "dt * v +", "dt * w +", "NameError: name 'w' is not defined"),
        (SPREAD, "np.sqrt", "", "The square root is missing."),
        (SPREAD, "max(", "min(", "`min` is used where `max` belongs"),
        (SPREAD, "return max", "return 1000 * max", "a factor of 1000"),
    ],
)
def test_a_slip_is_named(exercise, old, new, words):
    right, remark = judge_function(exercise, edited(exercise.right, (old, new)))
    assert right is False and words in remark


def test_the_failing_input_is_the_simplest_and_both_results_are_given():
    _, remark = judge_function(STEP, edited(step, ("2 * next_u", "2 * u")))
    # By hand: u' = 0.1, a' = -0.1 and v' = 1 - 0.1 * 0.1 / 2. With the old u, a' stays 0.
    assert "`step(u=0, v=1, dt=0.1, omega=1, zeta=0)`" in remark
    assert "Your function gives (0.1, 1). The right result is (0.1, 0.995)." in remark
    assert "It stands still." in judge_function(STEP, lambda u, v, *_: (u, v))[1]


def test_a_round_factor_in_one_result_is_not_called_a_wrong_unit():
    remark = judge_function(SPREAD, lambda values, weights: 10)[1]
    assert "gives 10. The right result is 1." in remark and "unit" not in remark


def test_a_right_function_passes_however_it_is_written():
    def in_place(x, w):
        x -= np.average(x, weights=w)
        return max(1, math.hypot(*x))

    assert judge_function(SPREAD, in_place)[0] is True and len(cases_of(SPREAD)) == 3
    assert judge_function(SPREAD, spread)[0] is True
    assert judge_function(STEP, lambda *given: list(step(*given)))[0] is True


def test_another_method_passes_only_if_the_exercise_accepts_it():
    def other(u, v, dt, omega, zeta):
        return u, v

    for accepts in (True, False):
        exercise = FunctionExercise(right=step, inputs=STEP.inputs, also_right=lambda _, yes=accepts: yes)
        assert judge_function(exercise, other)[0] is accepts


@pytest.mark.parametrize(
    "body", [lambda: None, lambda: ..., lambda: (..., ...), lambda: 2 * ..., lambda: [1, ...]]
)
def test_dots_are_no_answer(body):
    assert judge_function(STEP, lambda *_: body())[0] is None


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda u, v: 0, "must take these arguments: u, v, dt, omega, zeta"),
        (lambda *_: "12 mm", "not a number"),
        (lambda *_: (), "It must return 2 numbers"),
        (lambda *_: ((-1) ** 0.5, math.nan), "negative number"),
        (lambda u, *_: (0, 0 / u), "It divides by a value that can be zero."),
    ],
)
def test_an_odd_function_is_explained(function, words):
    right, remark = judge_function(STEP, function)
    assert right is False and words in remark


def test_a_students_words_stay_text():
    assert "<img" not in Verdict(False, "It stops in `<img src=x>`.\n<img>")._repr_html_()
