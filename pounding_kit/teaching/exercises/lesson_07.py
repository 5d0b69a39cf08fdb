"""Choosing and scaling records."""

from collections.abc import Mapping
from typing import Any

from ...checks import InputError
from ...motions import Rules, Scaled, Suite, bundled_record, check_suite
from ...units import Array
from . import Exercise, FunctionExercise, OpenExercise
from .lesson_01 import SITE, scale_factor

MAX_MISFIT = 0.25
_RULES = Rules(periods_s=(0.61, 1.3), vs30_m_per_s=(360, 760))
_KOBE = "RSN1111-NIS090"


def _lift(spectra_g: Array, target_g: Array) -> Any:
    mean_g = spectra_g.mean(axis=0)
    return (target_g / mean_g).max()


def _judge(factors: Any) -> tuple[bool, str]:
    if not isinstance(factors, Mapping) or not 0 < len(factors) <= 100:
        raise InputError(f'Give a dictionary of 11 or more names and their factors: {{"{_KOBE}": 1.2, ...}}.')
    members = tuple(Scaled((bundled_record(name),), factor) for name, factor in factors.items())
    checked = check_suite(Suite(members, SITE, _RULES))
    if unmet := [f"{finding.rule} ({finding.found})." for finding in checked.findings if not finding.met]:
        return False, "Not met yet: " + " ".join(unmet)
    close = checked.misfit <= MAX_MISFIT
    advice = "" if close else f" It must be at most {MAX_MISFIT:.0%}: choose records of a better shape."
    return close, f"Every rule is met, and the misfit is {checked.misfit:.1%}.{advice}"


EXERCISES = {
    "07.1": Exercise(
        expected=lambda: scale_factor(1.3, _KOBE),
        slips={
            "The ratio is upside down: divide the target by the record's spectrum.": lambda: (
                1 / scale_factor(1.3, _KOBE)
            ),
            "That is at the short building's period.": lambda: scale_factor(0.61, _KOBE),
        },
    ),
    "07.2": FunctionExercise(
        right=_lift,
        inputs={
            ("spectra_g", "target_g"): [
                ([[1, 1], [3, 1]], [2, 3]),
                ([[0.8, 0.2], [1.2, 0.4]], [1.1, 0.45]),
                ([[2, 2], [6, 2]], [3, 1]),  # this suite is too strong, so its lift is below 1
                ([[1.1, 0.9, 0.2, 0.1], [1.5, 0.4, 0.3, 0.2], [0.9, 0.5, 0.1, 0.3]], [1.36, 0.64, 0.3, 0.2]),
            ]
        },
        slips={
            "That is the smallest of the factors. Only the largest is enough at every period.": (
                lambda spectra_g, target_g: (target_g / spectra_g.mean(axis=0)).min()
            ),
            "That lifts every record above the target. Only their mean has to reach it.": (
                lambda spectra_g, target_g: (target_g / spectra_g).max()
            ),
            "That meets the target on average. The mean must reach it at every period.": (
                lambda spectra_g, target_g: (target_g / spectra_g.mean(axis=0)).mean()
            ),
            "The ratio is upside down. Divide the target by the mean.": (
                lambda spectra_g, target_g: (spectra_g.mean(axis=0) / target_g).max()
            ),
            "That takes the mean of each row. Take the mean of each column, with axis=0.": (
                lambda spectra_g, target_g: (target_g / spectra_g.mean(axis=1)).max()
            ),
            "That takes one mean of the whole array. Take one for each period, with axis=0.": (
                lambda spectra_g, target_g: (target_g / spectra_g.mean()).max()
            ),
            "That gives one factor for each period. Return only the largest of them.": (
                lambda spectra_g, target_g: target_g / spectra_g.mean(axis=0)
            ),
            "That never goes below 1. A suite that is stronger than it has to be has a lift below 1.": (
                lambda spectra_g, target_g: max(1, (target_g / spectra_g.mean(axis=0)).max())
            ),
        },
    ),
    "07.3": OpenExercise(_judge),
}
