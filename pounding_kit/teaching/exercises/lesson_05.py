"""How wide a gap: codes against dynamics."""

import math
from functools import partial

import numpy as np

from ...codes import tbec_gap
from ...model import Building, Joint, Scenario
from ...solver import required_gap_mm
from . import Exercise, FunctionExercise


def _tbec_mm(level_floors: bool = False, unanalysed: str = "neither") -> float:
    return tbec_gap(14, 26, 12.8, level_floors=level_floors, unanalysed=unanalysed).gap_mm


def _frame(period_s: float, strength_ratio: float) -> Building:
    return Building(
        stories=3, story_height_m=3.2, weight_kN=4600, period_s=period_s, strength_ratio=strength_ratio
    )


def _double_difference_mm(
    left_mm: float, right_mm: float, left_period_s: float, right_period_s: float, zeta: float
) -> float:
    r = right_period_s / left_period_s
    rho = 8 * zeta**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * zeta**2 * r * (1 + r) ** 2)
    return float(np.sqrt(left_mm**2 + right_mm**2 - 2 * rho * left_mm * right_mm))


def _with_last_term(times: float, left_mm: float, right_mm: float, *periods_and_zeta: float) -> float:
    """The rule with its term in rho multiplied by `times`."""
    squares = left_mm**2 + right_mm**2
    term = squares - _double_difference_mm(left_mm, right_mm, *periods_and_zeta) ** 2
    return math.sqrt(squares - times * term)


def _twins_mm(left_strength: float, right_strength: float) -> float:
    twins = [_frame(0.6, left_strength), _frame(0.6, right_strength)]
    return required_gap_mm(Scenario("RSN1158-DZC180", twins, Joint(gap_mm=0)))


EXERCISES = {
    "05.1": Exercise(
        expected=_tbec_mm,
        slips={
            "That is for level floors. These are not level.": lambda: _tbec_mm(level_floors=True),
            "Both buildings were analysed, so each keeps its own displacement.": lambda: _tbec_mm(
                unanalysed="either"
            ),
            "That is the SRSS of the reduced displacements. Multiply by η.": lambda: math.hypot(14, 26),
            "That is only the minimum for the height.": lambda: tbec_gap(14, 26, 12.8).height_mm,
        },
    ),
    "05.2": FunctionExercise(
        right=_double_difference_mm,
        # The peaks are never equal: rounding could then put a number just below zero under the root.
        inputs={
            "left_mm": [30, 90],
            "right_mm": [50, 65],
            "left_period_s": [1, 0.6],
            "right_period_s": [1, 1.1, 2, 0.66],
            "zeta": [0.05, 0.2, 0.02],
        },
        slips={
            "The square root is missing, so that is the square of the gap.": lambda *given: (
                _double_difference_mm(*given) ** 2
            ),
            "`zeta` is forgotten. Give it to `correlation`, or the damping stays 5%.": (
                lambda left, right, left_s, right_s, _: _double_difference_mm(
                    left, right, left_s, right_s, 0.05
                )
            ),
            "That is the SRSS. The term with `rho` is missing.": partial(_with_last_term, 0),
            "The term with `rho` has the wrong sign. It must be subtracted.": partial(_with_last_term, -1),
            "The term with `rho` lacks its factor of 2.": partial(_with_last_term, 0.5),
            "That is the absolute sum. The rule adds the squares of the peaks.": lambda left, right, *_: (
                left + right
            ),
            "`correlation` needs the ratio of the periods, not of the peaks.": lambda left, right, *rest: (
                _double_difference_mm(left, right, left, right, rest[-1])
            ),
            "`correlation` takes one ratio of periods, and then `zeta`. It was given both periods.": (
                lambda left, right, left_s, right_s, _: _double_difference_mm(left, right, 1, left_s, right_s)
            ),
        },
    ),
    "05.3": Exercise(
        expected=lambda: _twins_mm(0.25, 0.12),
        slips={"That has the weaker building on the left.": lambda: _twins_mm(0.12, 0.25)},
    ),
}
