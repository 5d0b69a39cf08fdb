"""The lessons' exercises. Each lesson_NN module has EXERCISES, by their numbers, such as "03.1"."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """An answer that is a number or a list of numbers.

    `expected` computes the right value. Each of `slips` maps a remark to what computes that wrong value.
    """

    expected: Callable[[], Any]
    tolerance: float = 0.02
    slips: Mapping[str, Callable[[], Any]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class FunctionExercise:
    """An answer that is a function. It is compared with `right` on every combination of the `inputs`.

    `inputs` lists the values to try for each argument, simplest first. Arguments that must match each other
    share a tuple of names. Each of `slips` maps a remark to a function with that mistake. Slips in typing are
    found from the source of `right`, so write it in full and with the lesson's names. Set `mutate` to False
    if it is too slow to call a thousand times. `also_right` may accept a function that uses another method.
    """

    right: Callable[..., Any]
    inputs: Mapping[Any, Sequence[Any]]
    slips: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    tolerance: float = 0.005
    mutate: bool = True
    also_right: Callable[[Callable[..., Any]], bool] | None = None


@dataclass(frozen=True)
class OpenExercise:
    """An exercise with many right answers. `judge` returns whether this one passes, and why."""

    judge: Callable[[Any], tuple[bool, str]]
