"""Fluid viscous dampers, and when they make it worse."""

from collections.abc import Callable
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...checks import InputError, is_list
from ...model import Building, Dampers, paper_pair
from ...motions import bundled_record
from ...solver import laws, required_gap_mm
from ...studies import added_damping_ratio, c_from_kip, place_dampers
from ...studies.design.damping import M_PER_INCH
from ...units import Array
from ..answers import agrees
from . import Exercise, FunctionExercise, OpenExercise
from . import own_solver as tiny
from .lesson_02 import _my_story
from .lesson_03 import _my_contact
from .lesson_04 import _my_floor_forces

_RECORDS = {"Düzce": "RSN1158-DZC180", "Bolu": "RSN1602-BOL090"}
_GAP_MM = 56.2


def _added_ratio(count: int = 2, angle_deg: float = 35) -> float:
    dampers = Dampers(c_kN=600, alpha=1, stiffness_kN_per_m=1e9, per_story=count, angle_deg=angle_deg)
    building = Building(stories=1, weight_kN=2000, period_s=0.5, dampers=dampers)
    return added_damping_ratio(building, rigid_brace=True)


def _needs_mm(record: str, where: str, c_kN: float) -> float:
    pair = replace(paper_pair(), record=bundled_record(record))
    assert pair.buildings[0].dampers is not None
    return required_gap_mm(place_dampers(pair, replace(pair.buildings[0].dampers, c_kN=c_kN), where=where))


def _erzincan_ratio(where: str) -> float:
    return _needs_mm("RSN821-ERZ000", where, 2791) / _needs_mm("RSN821-ERZ000", where, 0)


def _judge_design(answer: Any) -> tuple[bool, str]:
    if not is_list(answer) or len(answer) != 2:
        raise InputError('Give the place and then C, such as ("both", 2791).')
    needs_mm = {name: _needs_mm(record, *answer) for name, record in _RECORDS.items()}
    words = " and ".join(f"{need:.1f} mm under {name}" for name, need in needs_mm.items())
    enough = max(needs_mm.values()) <= _GAP_MM
    return enough, f"{'Right' if enough else 'Not yet'}. The pair needs {words}, and has {_GAP_MM} mm."


def _my_damper(
    force: float, stroke: float, next_stroke: float, dt: float, C: float, alpha: float, K: float
) -> float:
    piston = np.sign(force) * (abs(force) / C) ** (1 / alpha)
    stretch = next_stroke - stroke - dt * piston
    return force + K * stretch


def _draws_the_same_loops(damper: Callable[..., float]) -> bool:
    """Another kind of step is right too, if it gives the same forces when the steps are short."""
    strokes = 0.02 * np.sin(np.linspace(0, 2 * np.pi, 1001))

    def forces(step: Callable[..., float], C: float, alpha: float) -> list[float]:
        found = [0.0]
        for stroke, next_stroke in zip(strokes, strokes[1:], strict=False):
            found.append(step(found[-1], stroke, next_stroke, 0.001, C, alpha, 100_000))
        return found

    constants = (2000, 0.5), (5000, 1), (1500, 0.3)
    return all(agrees(forces(damper, *each), forces(_my_damper, *each), 0.02) for each in constants)


def _my_solver(left: Any, right: Any, gap: float, k_c: float, c_c: float, ground: Array, dt: float) -> Array:
    left, right = SimpleNamespace(**left), SimpleNamespace(**right)  # so that we can write left.mass
    for side in (left, right):  # both buildings start at rest
        side.u, side.v, side.a, side.drift, side.shear = np.zeros((5, len(side.mass)))
        side.damper = np.zeros(len(side.mass))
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
                stroke, next_stroke = side.cosine * side.drift[i], side.cosine * next_drift[i]
                side.damper[i] = _my_damper(
                    side.damper[i], stroke, next_stroke, dt, side.C, side.alpha, side.K
                )
            side.drift = next_drift
            # 3. Add the damping, and find the force on each floor.
            total = side.shear + side.a1 * side.k * np.diff(side.guess, prepend=0)
            total = total + side.count * side.cosine * side.damper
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


def _with_dampers(building: tiny.TinyBuilding, **changes: float) -> tiny.TinyBuilding:
    return tiny.TinyBuilding(**building, **{"count": 1, "cosine": 1, "C": 2, "alpha": 1, "K": 1} | changes)


_DAMPER_SLIPS = {
    "The dampers do nothing. Add their force to `total`, and step them before `side.drift = next_drift`.": (
        "total + side.count",
        "total + 0",
    ),
    "The dampers push the wrong way. Add their force to `total`, and give the old stroke first.": (
        "total + ",
        "total - ",
    ),
    "Each story has `side.count` dampers, not one.": ("side.count * ", ""),
    "Only the horizontal part of the force acts on the floors, so multiply it by the cosine.": (
        "side.cosine * side.damper",
        "side.damper",
    ),
    "The stroke is the drift times the cosine.": (
        "side.cosine * side.drift[i], side.cosine * next_drift[i]",
        "side.drift[i], next_drift[i]",
    ),
    "The cosine is missing twice: from the stroke, and from the force.": ("side.cosine * ", ""),
    "The damper forgets its force. Set it to zero only once, before the loop over time.": (
        "side.damper[i], stroke",
        "0, stroke",
    ),
}

EXERCISES = {
    "06.1": Exercise(
        expected=lambda: laws.dashpot(0.3, c_from_kip(150, 0.4), 0.4),
        slips={
            "This C needs the speed in in/s, not in m/s.": lambda: (
                laws.dashpot(0.3, c_from_kip(150, 0.4), 0.4) * M_PER_INCH**0.4
            ),
            "That is the force in kip. Convert it to kN.": lambda: laws.dashpot(0.3 / M_PER_INCH, 150, 0.4),
            "The exponent is missing.": lambda: laws.dashpot(0.3, c_from_kip(150, 1), 1),
        },
    ),
    "06.2": Exercise(
        expected=_added_ratio,
        slips={
            "There are two dampers.": lambda: _added_ratio(count=1),
            "The dampers are on a diagonal: their stroke is less than the drift.": lambda: _added_ratio(
                angle_deg=0
            ),
            "The cosine comes in twice.": lambda: (_added_ratio() * _added_ratio(angle_deg=0)) ** 0.5,
        },
    ),
    "06.3": Exercise(
        expected=lambda: _erzincan_ratio("left"),
        slips={
            "That is with dampers in both buildings.": lambda: _erzincan_ratio("both"),
            "That is with dampers in the tall building. The short one is on the left.": lambda: (
                _erzincan_ratio("right")
            ),
            "The ratio is upside down.": lambda: 1 / _erzincan_ratio("left"),
        },
    ),
    "06.4": OpenExercise(_judge_design),
    "06.6": FunctionExercise(
        right=_my_damper,
        inputs={
            "force": [0, 100, -400],
            "stroke": [0, 0.01],
            "next_stroke": [0, 0.01, -0.002],
            "dt": [0.1, 0.001],
            "C": [200, 2791],
            "alpha": [1, 0.5, 0.4],
            "K": [1000, 350_254],
        },
        slips=tiny.with_slips(
            _my_damper,
            {
                "The piston never moves, so this is only the spring.": (" - dt * piston", ""),
                "The piston's velocity has lost its sign. Use `np.sign(force)`.": ("np.sign(force) * ", ""),
                "A power of a negative force loses its sign, or fails. Use `abs` and `np.sign`.": (
                    "np.sign(force) * (abs(force) / C)",
                    "(force / C)",
                ),
                "To get the velocity from the force, the power is `1 / alpha`.": ("(1 / alpha)", "alpha"),
                "The power needs brackets: `** (1 / alpha)`.": ("(1 / alpha)", "1 / alpha"),
                "The piston moves by its velocity times `dt`.": ("dt * piston", "piston"),
                "That is only the change of the force. Add the old force.": ("return force + ", "return "),
            },
        ),
        also_right=_draws_the_same_loops,
    ),
    "06.7": FunctionExercise(
        right=_my_solver,
        inputs={
            ("left", "right"): [
                (_with_dampers(tiny.ONE_STORY), _with_dampers(tiny.STIFFER, count=0)),
                (_with_dampers(tiny.YIELDING, count=2), _with_dampers(tiny.DAMPED, cosine=0.8)),
                (
                    _with_dampers(tiny.TWO_STORIES, count=2, cosine=0.6, alpha=0.5),
                    _with_dampers(tiny.THREE_STORIES, cosine=0.8, C=3, K=2),
                ),
            ],
            **tiny.SHAKING,
        },
        slips=tiny.with_slips(_my_solver, _DAMPER_SLIPS | tiny.SOLVER_SLIPS),
    ),
}
