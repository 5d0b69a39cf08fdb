"""One building: modes, damping, yielding."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...model import Building, Scenario, paper_pair
from ...motions import Record, bundled_record, response_spectrum, sine_motion
from ...solver import simulate
from ...units import Array, G
from ..answers import agrees
from . import Exercise, FunctionExercise

_DUZCE = "RSN1158-DZC180"
_PERIOD_S = 0.61
_Step = Callable[..., tuple[float, float]]


def _tall() -> Building:
    return replace(paper_pair().buildings[1], dampers=None)


def _sway_m(record: Record, period_s: float = _PERIOD_S, zeta: float = 0.05) -> Array:
    oscillator = Building(stories=1, weight_kN=1000, period_s=period_s, damping_ratio=zeta)
    return simulate(Scenario(record, [oscillator])).buildings[0].displacement_mm[:, 0] / 1000


def _cycles_to_halve() -> float:
    """From two crests of the free vibration that follows one cycle of shaking."""
    record = sine_motion(period_s=_PERIOD_S, pga_g=0.1, cycles=1)
    cycle, sway = np.floor(record.time_s / _PERIOD_S), _sway_m(record)
    return np.log(2) / np.log(sway[cycle == 2].max() / sway[cycle == 3].max())


def _first_mode_sd_mm() -> float:
    return response_spectrum(bundled_record(_DUZCE), [_tall().first_period_s]).sd_mm[0]


def _elastic_roof_mm() -> float:
    return simulate(Scenario(_DUZCE, [replace(_tall(), strength_ratio=None)])).buildings[0].peak_roof_mm


def _ductilities(record: str) -> Array:
    tall = _tall()
    drift_mm = simulate(Scenario(record, [tall])).buildings[0].envelope.drift_mm
    return drift_mm / 1000 * tall.stiffnesses_kN_per_m / tall.yield_shears_kN


def _my_step(
    u: float, v: float, ground: float, next_ground: float, dt: float, omega: float, zeta: float
) -> tuple[float, float]:
    a = -ground - 2 * zeta * omega * v - omega**2 * u
    next_u = u + dt * v + dt**2 * a / 2
    next_a = -next_ground - 2 * zeta * omega * (v + dt * a) - omega**2 * next_u
    next_v = v + dt * (a + next_a) / 2
    return next_u, next_v


def _follows_the_record(step: _Step, period_s: float, zeta: float) -> bool:
    """Whether a step of any method, such as Newmark's, gives the package's sway under the Düzce record."""
    record = bundled_record(_DUZCE)
    u, v, history = 0.0, 0.0, [0.0]
    for ground, next_ground in pairwise((G * record.acceleration_g).tolist()):
        u, v = step(u, v, ground, next_ground, record.dt_s, 2 * np.pi / period_s, zeta)
        history.append(u)
    return agrees(history, _sway_m(record, period_s, zeta), 0.02)


_STEP_SLIPS: dict[str, _Step] = {
    "That is forward Euler. Use the acceleration at both ends of the step.": (
        lambda u, v, ground, _, dt, omega, zeta: (
            u + dt * v,
            v - dt * (ground + 2 * zeta * omega * v + omega**2 * u),
        )
    ),
    "The factor `zeta` is forgotten. The damping term is `2 * zeta * omega` times the velocity.": (
        lambda u, v, ground, next_ground, dt, omega, zeta: _my_step(u, v, ground, next_ground, dt, omega, 1)
    ),
    "The damping is half of what it should be. The term is `2 * zeta * omega` times the velocity.": (
        lambda u, v, ground, next_ground, dt, omega, zeta: _my_step(
            u, v, ground, next_ground, dt, omega, zeta / 2
        )
    ),
    "The damping term, with `zeta` in it, is missing from both accelerations.": (
        lambda u, v, ground, next_ground, dt, omega, zeta: _my_step(u, v, ground, next_ground, dt, omega, 0)
    ),
    "The sway is mirrored. Each acceleration begins with minus the ground's acceleration.": (
        lambda u, v, ground, next_ground, *rest: _my_step(u, v, -ground, -next_ground, *rest)
    ),
    "The ground's acceleration is already in m/s², so do not multiply it by g.": (
        lambda u, v, ground, next_ground, *rest: _my_step(u, v, G * ground, G * next_ground, *rest)
    ),
}


def _my_story(
    shear: float, drift: float, next_drift: float, k: float, yield_shear: float, hardening: float
) -> float:
    trial = shear + k * (next_drift - drift)
    middle = hardening * k * next_drift
    reach = (1 - hardening) * yield_shear
    return min(max(trial, middle - reach), middle + reach)


_STORY_SLIPS: dict[str, Callable[[float, float, float, float, float, float], float]] = {
    "The story never yields. Keep the trial shear between the lower line and the upper line.": (
        lambda shear, drift, next_drift, k, *_: shear + k * (next_drift - drift)
    ),
    "The story forgets its past. The trial shear is the old `shear` plus `k` times the change of drift.": (
        lambda shear, drift, *rest: _my_story(0, 0, *rest)
    ),
    "The hardening is missing. The two lines slope upward, with the stiffness `hardening * k`.": (
        lambda shear, drift, next_drift, k, yield_shear, _: _my_story(
            shear, drift, next_drift, k, yield_shear, 0
        )
    ),
    "The story yields only to the right. The shear must also stay above the lower line.": (
        lambda shear, drift, next_drift, k, yield_shear, hardening: min(
            shear + k * (next_drift - drift), hardening * k * next_drift + (1 - hardening) * yield_shear
        )
    ),
    "The lines are too far apart. `reach` is `(1 - hardening) * yield_shear`, not all of `yield_shear`.": (
        lambda shear, drift, next_drift, k, yield_shear, hardening: _my_story(
            shear, drift, next_drift, k, yield_shear / (1 - hardening), hardening
        )
    ),
}


def _my_oscillator(
    ground: Array, dt: float, m: float, k: float, c: float, yield_shear: float, hardening: float
) -> Array:
    u, v, a, shear = 0.0, 0.0, -ground[0], 0.0
    history = [u]
    for next_ground in ground[1:]:
        next_u = u + dt * v + dt**2 * a / 2
        next_shear = _my_story(shear, u, next_u, k, yield_shear, hardening)
        next_a = -next_ground - (c * (v + dt * a) + next_shear) / m
        next_v = v + dt * (a + next_a) / 2
        u, v, a, shear = next_u, next_v, next_a, next_shear
        history.append(u)
    return np.array(history)


_OSCILLATOR_SLIPS: dict[str, Callable[..., Array]] = {
    "The story never yields. Take `next_shear` from `my_story`, and not from `k * next_u`.": (
        lambda ground, dt, m, k, c, *_: _my_oscillator(ground, dt, m, k, c, np.inf, 0)
    ),
    "The two forces are not divided by the mass `m`, so they are not yet accelerations.": (
        lambda ground, dt, m, *rest: _my_oscillator(ground, dt, 1, *rest)
    ),
    "Only the shear is divided by the mass `m`. Divide the dashpot's force by it too.": (
        lambda ground, dt, m, k, c, *rest: _my_oscillator(ground, dt, m, k, c * m, *rest)
    ),
    "The dashpot's force, `c * (v + dt * a)`, is missing from `next_a`.": (
        lambda ground, dt, m, k, c, *rest: _my_oscillator(ground, dt, m, k, 0, *rest)
    ),
    "The sway is mirrored. `next_a` begins with minus the ground's acceleration.": (
        lambda ground, *rest: _my_oscillator(-ground, *rest)
    ),
}

EXERCISES = {
    "02.1": Exercise(
        expected=_cycles_to_halve,
        tolerance=0.01,
        slips={"Use the natural logarithm, not that to base 10.": lambda: _cycles_to_halve() / np.log(10)},
    ),
    "02.2": Exercise(
        expected=lambda: _tall().modes.participation_factors[0] * _first_mode_sd_mm(),
        slips={
            "That is Sd. Multiply it by the participation factor.": _first_mode_sd_mm,
            "That is the full analysis. Use the first mode alone.": _elastic_roof_mm,
        },
    ),
    "02.3": FunctionExercise(
        right=_my_step,
        inputs={
            "u": [0, 1, 0.02],
            "v": [0, 1, -0.3],
            "ground": [0, 1],
            "next_ground": [0, 2, -1.5],
            "dt": [0.1, 0.005],
            "omega": [1, 10],
            "zeta": [0, 0.5, 0.05],
        },
        slips=_STEP_SLIPS,
        # In the first oscillator 2ζω is nearly 1, so it cannot show that this factor is missing.
        also_right=lambda step: (
            _follows_the_record(step, _PERIOD_S, 0.05) and _follows_the_record(step, 1.3, 0.2)
        ),
    ),
    "02.4": Exercise(
        expected=lambda: _ductilities("RSN821-ERZ000")[0],
        slips={
            "That is still the Düzce record.": lambda: _ductilities(_DUZCE)[0],
            "That is the top story. The first has index 0.": lambda: _ductilities("RSN821-ERZ000")[-1],
        },
    ),
    "02.6": FunctionExercise(
        right=_my_story,
        inputs={
            ("shear", "drift"): [(0, 0), (50, 0.005), (100, 0.01), (-100, -0.01), (60, 0.03)],
            "next_drift": [0.005, 0.03, -0.03, 0.02, 0],
            "k": [10_000, 12_000],
            "yield_shear": [100, 250],
            "hardening": [0, 0.1, 0.03],
        },
        slips=_STORY_SLIPS,
    ),
    "02.7": FunctionExercise(
        right=_my_oscillator,
        inputs={
            "ground": [[0, -1, 0], [0, -1, 0, 0], [0, -2, -2, 0, 3, 3, 0, -1]],
            "dt": [0.1, 0.05],
            "m": [1, 2],
            "k": [100, 40],
            "c": [0, 2],
            "yield_shear": [100, 0.5],
            "hardening": [0, 0.1],
        },
        slips=_OSCILLATOR_SLIPS,
    ),
}
