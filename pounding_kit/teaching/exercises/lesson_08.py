"""The gap study."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...model import paper_pair
from ...studies import GapStudy, gap_study
from ...studies.batch.grid import change_dampers
from ...studies.papers.ozer.inputs import published_gaps_mm
from ...units import Array
from . import Exercise, FunctionExercise


def _published() -> Array:
    return np.array(published_gaps_mm())


def _kept() -> float:
    fixed, damped = _published().mean(axis=1)
    return float(100 * damped / fixed)


def _standard_error_mm(fixed_mm: Array, damped_mm: Array) -> Any:
    savings_mm = fixed_mm - damped_mm
    return np.std(savings_mm, ddof=1) / np.sqrt(len(savings_mm))


def _study(per_story: int) -> GapStudy:
    scenario = change_dampers(paper_pair(), per_story=per_story)
    swapped = replace(scenario, buildings=scenario.buildings[::-1])
    return gap_study(swapped, sensitivity=False, progress=False)


EXERCISES = {
    "08.1": Exercise(
        expected=lambda: 100 - _kept(),
        tolerance=0.005,
        slips={
            "That is the share that is left. The reduction is 100% minus that share.": _kept,
            "That is the mean of the 22 reductions. Take the two means first.": lambda: (
                100 * np.mean(1 - _published()[1] / _published()[0])
            ),
            "Divide by the mean without dampers, and not by the mean with them.": lambda: (
                100 * (100 / _kept() - 1)
            ),
        },
    ),
    "08.2": FunctionExercise(
        right=_standard_error_mm,
        inputs={
            ("fixed_mm", "damped_mm"): [
                ([30, 50, 70], [20, 30, 40]),  # the savings of the lesson's example
                ([40, 60, 80, 100], [50, 20, 30, 40]),  # under the first record, dampers do harm
                published_gaps_mm(),
            ]
        },
        slips={
            "The standard deviation of a sample divides by n − 1. Give np.std the argument ddof=1.": (
                lambda fixed_mm, damped_mm: np.std(fixed_mm - damped_mm) / np.sqrt(len(fixed_mm))
            ),
            "That is the scatter of single savings. Divide it by the square root of their number.": (
                lambda fixed_mm, damped_mm: np.std(fixed_mm - damped_mm, ddof=1)
            ),
            "That divides by the number of records. Divide by its square root.": (
                lambda fixed_mm, damped_mm: np.std(fixed_mm - damped_mm, ddof=1) / len(fixed_mm)
            ),
            "That treats the two arrays as unrelated. First subtract them, record by record.": (
                lambda fixed_mm, damped_mm: np.sqrt(
                    (fixed_mm.var(ddof=1) + damped_mm.var(ddof=1)) / len(fixed_mm)
                )
            ),
            "That subtracts two standard deviations. First subtract the gaps, record by record.": (
                lambda fixed_mm, damped_mm: (
                    (fixed_mm.std(ddof=1) - damped_mm.std(ddof=1)) / np.sqrt(len(fixed_mm))
                )
            ),
            "That drops the sign of each saving. Where dampers widen the gap, the saving is negative.": (
                lambda fixed_mm, damped_mm: np.std(abs(fixed_mm - damped_mm), ddof=1) / np.sqrt(len(fixed_mm))
            ),
        },
    ),
    "08.3": Exercise(
        expected=lambda: _study(1).damped.mean,
        slips={
            "That is still four dampers in each story.": lambda: _study(4).damped.mean,
            "That is the mean without dampers.": lambda: _study(1).fixed.mean,
        },
    ),
}
