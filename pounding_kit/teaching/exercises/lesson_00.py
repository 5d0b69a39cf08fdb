"""The whole picture."""

from collections.abc import Sequence
from dataclasses import replace

from ...model import Joint, edits, paper_pair
from ...motions import bundled_record
from ...solver import required_gap_mm, simulate
from . import Exercise


def _gap_mm(stories: int, dampers: bool = False, keep: Sequence[str] = ()) -> float:
    """The required gap, when the short building of the paper's pair has this many stories."""
    pair = paper_pair() if dampers else paper_pair().without_dampers()
    short, tall = pair.buildings
    return required_gap_mm(replace(pair, buildings=[edits.with_stories(short, stories, keep=keep), tall]))


def _force_kN(gap_mm: float) -> float:
    scenario = replace(paper_pair().without_dampers(), joint=Joint(gap_mm=gap_mm))
    return simulate(scenario, histories=False).joints[0].peak_force_kN


def _damped_over_fixed(record: str = "RSN1602-BOL090") -> float:
    pair = replace(paper_pair(), record=bundled_record(record))
    return required_gap_mm(pair) / required_gap_mm(pair.without_dampers())


EXERCISES = {
    "00.1": Exercise(
        expected=lambda: _gap_mm(5),
        slips={
            "That is the column with dampers. Read the fixed-base one.": lambda: _gap_mm(5, dampers=True),
            "That has five stories, but the period of three. The slider lengthens the period too.": lambda: (
                _gap_mm(5, keep=["period_s", "weight_kN"])
            ),
            "That is still the 3-story building.": lambda: _gap_mm(3),
        },
    ),
    "00.2": Exercise(
        expected=lambda: _force_kN(100),
        slips={"That is the force at the code gap. Change gap_mm.": lambda: _force_kN(56.2)},
    ),
    "00.3": Exercise(
        expected=_damped_over_fixed,
        slips={
            "The ratio is upside down.": lambda: 1 / _damped_over_fixed(),
            "That is still the Kocaeli record.": lambda: _damped_over_fixed("RSN1158-DZC180"),
        },
    ),
    "00.5": Exercise(
        expected=lambda: 40 - (-25),
        slips={
            "The right floor moves to the left, so its displacement is negative.": lambda: 40 - 25,
            "That is the movement of the left floor alone. The right floor moves too.": lambda: 40,
        },
    ),
}
