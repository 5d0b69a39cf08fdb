"""Two buildings and a row."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...model import Joint, Scenario, paper_pair
from ...motions import record_names
from ...solver import Result, required_gap_mm, simulate
from ...units import Array
from ..answers import agrees
from . import Exercise, FunctionExercise
from . import own_solver as tiny
from .lesson_02 import _my_story
from .lesson_03 import _my_contact


def _pair(record: str, scale: float = 1) -> Scenario:
    return Scenario(record, paper_pair().without_dampers().buildings, Joint(gap_mm=0), scale)


def _opposed_s() -> float:
    left, right = (1 / building.first_period_s for building in paper_pair().buildings)
    return 1 / (2 * abs(left - right))


def _izmit_gaps_mm() -> list[float]:
    return [required_gap_mm(_pair("RSN1165-IZT090", scale)) for scale in (1, -1)]


@cache
def _trial_runs() -> list[Result]:
    """The short building on the left, and then on the right."""
    pair = _pair("RSN1158-DZC180")
    return [simulate(row, contact=False) for row in (pair, replace(pair, buildings=pair.buildings[::-1]))]


def _my_required_gap_mm(left_mm: Array, right_mm: Array) -> float:
    shared = min(left_mm.shape[1], right_mm.shape[1])
    return (left_mm[:, :shared] - right_mm[:, :shared]).max()


def _suits_the_real_pair(gap_mm: Callable[[Array, Array], Any]) -> bool:
    runs = _trial_runs()
    found = [gap_mm(*(building.displacement_mm.copy() for building in run.buildings)) for run in runs]
    return agrees(found, [run.required_gap_mm for run in runs], 0.02)


def _my_floor_forces(shear: Array) -> Array:
    above = np.append(shear[1:], 0)
    return above - shear


def _my_solver(left: Any, right: Any, gap: float, k_c: float, c_c: float, ground: Array, dt: float) -> Array:
    left, right = SimpleNamespace(**left), SimpleNamespace(**right)  # so that we can write left.mass
    for side in (left, right):  # both buildings start at rest
        side.u, side.v, side.a, side.drift, side.shear = np.zeros((5, len(side.mass)))
    history = [np.append(left.u, right.u)]
    for next_ground in ground[1:]:
        for side in (left, right):
            # 1. Move the floors, and guess their new velocities.
            side.u = side.u + dt * side.v + dt**2 * side.a / 2
            side.guess = side.v + dt * side.a
            # 2. Find the shear in each story.
            next_drift = np.diff(side.u, prepend=0)
            for i in range(len(side.mass)):
                k, yield_shear = side.k[i], side.yield_shear[i]
                side.shear[i] = _my_story(
                    side.shear[i], side.drift[i], next_drift[i], k, yield_shear, side.hardening
                )
            side.drift = next_drift
            # 3. Add the damping, and find the force on each floor.
            total = side.shear + side.a1 * side.k * np.diff(side.guess, prepend=0)
            side.force = _my_floor_forces(total) - side.a0 * side.mass * side.guess
        # 4. Floors that overlap push each other apart.
        for i in range(min(len(left.mass), len(right.mass))):
            overlap = left.u[i] - right.u[i] - gap
            rate = left.guess[i] - right.guess[i]
            push = _my_contact(overlap, rate, k_c, c_c)
            left.force[i] -= push
            right.force[i] += push
        # 5. Newton's second law gives the new accelerations, and they give the new velocities.
        for side in (left, right):
            next_a = side.force / side.mass - next_ground
            side.v = side.v + dt * (side.a + next_a) / 2
            side.a = next_a
        history.append(np.append(left.u, right.u))
    return np.array(history)


@cache
def _drift_ratios() -> Array:
    """The tall building's story drifts with pounding divided by those without, one row per run."""
    rows = []
    for scenario in (_pair(name, scale) for name in record_names()[:14] for scale in (1, -1)):
        together, alone = (
            simulate(scenario, contact=contact, histories=False).buildings[1].envelope.drift_mm
            for contact in (True, False)
        )
        rows.append(together / alone)
    return np.array(rows)


EXERCISES = {
    "04.1": Exercise(
        expected=_opposed_s,
        slips={"By then they move together again. Use half a cycle.": lambda: 2 * _opposed_s()},
    ),
    "04.2": Exercise(
        expected=lambda: max(_izmit_gaps_mm()),
        slips={
            "That is the direction that needs the smaller gap. Try both.": lambda: min(_izmit_gaps_mm()),
            "That is the mean of the two directions. The gap must be wide enough for both.": lambda: np.mean(
                _izmit_gaps_mm()
            ),
        },
    ),
    "04.3": FunctionExercise(
        right=_my_required_gap_mm,
        inputs={
            "left_mm": [[[0], [5], [-9]], [[0, 0], [5, 12], [-9, -20]], [[0, 0, 0], [8, 6, 30], [1, -4, -9]]],
            "right_mm": [[[0], [2], [1]], [[0, 0], [-1, 3], [4, 7]], [[0, 0, 0], [1, 2, 4], [-3, -5, 40]]],
        },
        slips=tiny.with_slips(
            _my_required_gap_mm,
            {
                "It takes an absolute value, but moving apart closes no gap.": ("return (", "return abs("),
                "The closure is left minus right.": ("left_mm[:, :shared] - ", "-left_mm[:, :shared] + "),
                "Keep only the floors that both buildings have, before you subtract.": (":shared", ":"),
                "It compares the two roofs. Compare floors at the same level.": (":shared", "-1"),
                "It compares the two peaks, which come at different times. Subtract first.": (
                    "] - right_mm[:, :shared])",
                    "].max() - right_mm[:, :shared].max())",
                ),
                "It adds the two peaks, which come at different times. Subtract first.": (
                    "] - right_mm[:, :shared])",
                    "].max() - right_mm[:, :shared].min())",
                ),
            },
        ),
        tolerance=0.02,
        also_right=_suits_the_real_pair,
    ),
    "04.4": Exercise(
        expected=lambda: np.median(_drift_ratios()[:, 3]),
        slips={
            "That is the fifth story. The fourth has index 3.": lambda: np.median(_drift_ratios()[:, 4]),
            "That is the mean. Take the median.": lambda: np.mean(_drift_ratios()[:, 3]),
        },
    ),
    "04.6": FunctionExercise(
        right=_my_floor_forces,
        inputs={"shear": [[100], [300, 100], [500, 300, 200], [-400, 250, -50, 120]]},
        slips={
            "The signs are reversed. A story pulls the floor on top of it back.": lambda shear: (
                shear - np.append(shear[1:], 0)
            ),
            "The story above each floor is missing. It pulls the floor along.": lambda shear: -shear,
            "That is the shear itself. Each floor feels two stories.": lambda shear: shear,
            "It uses the story below. A floor feels its own story and the one above.": lambda shear: (
                np.append(0, shear[:-1]) - shear
            ),
            "The two stories pull in opposite directions, so subtract.": lambda shear: (
                np.append(shear[1:], 0) + shear
            ),
            "The roof is missing. It has no story above, so use a shear of zero there.": np.diff,
            "The first story is used above the roof. Use a shear of zero there.": lambda shear: (
                np.roll(shear, -1) - shear
            ),
        },
    ),
    "04.7": FunctionExercise(
        right=_my_solver,
        inputs={
            ("left", "right"): [
                (tiny.ONE_STORY, tiny.STIFFER),
                (tiny.YIELDING, tiny.DAMPED),
                (tiny.TWO_STORIES, tiny.THREE_STORIES),
                (tiny.THREE_STORIES, tiny.TWO_STORIES),
            ],
            **tiny.SHAKING,
        },
        slips=tiny.with_slips(_my_solver, tiny.SOLVER_SLIPS),
    ),
}
