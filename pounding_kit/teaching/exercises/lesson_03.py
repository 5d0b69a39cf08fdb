"""One collision."""

from collections.abc import Callable

from scipy.optimize import brentq

from ...model import Joint
from ...solver import collide
from ...solver.laws import hertzdamp_constant
from ...units import G
from ..answers import agrees
from . import Exercise, FunctionExercise

_FLOORS = {"left_weight_kN": 4623.6 / 3, "right_weight_kN": 19885.5 / 7}


def _spring_force_kN(weight_kN: float) -> float:
    joint = Joint(gap_mm=0, law="linear", stiffness_kN_per_m=2e6)
    return collide(
        joint, left_weight_kN=weight_kN, right_weight_kN=weight_kN, speed_m_per_s=0.4
    ).peak_force_kN


def _duration_ms(stiffness_kN_per_m: float, floors: dict[str, float] = _FLOORS) -> float:
    joint = Joint(gap_mm=0, law="linear", stiffness_kN_per_m=stiffness_kN_per_m)
    return 1000 * collide(joint, speed_m_per_s=0.5, **floors).duration_s


def _my_hertzdamp(overlap: float, rate: float) -> float:
    kh, e, v0 = 3e8, 0.65, 0.5
    chi = 8 * (1 - e) / (5 * e)
    force = kh * overlap**1.5 * (1 + chi * rate / v0)
    return max(force, 0)


def _is_near_hertzdamp(law: Callable[[float, float], float]) -> bool:
    """Whether a law, perhaps with rounded constants, is within 2% of the peak force all through a blow."""
    states = ((0.0005, 0.45), (0.001, 0.3), (0.0013, 0.0), (0.001, -0.2), (0.001, -1.0))
    return agrees([law(*state) for state in states], [_my_hertzdamp(*state) for state in states], 0.02)


_HERTZDAMP_SLIPS: dict[str, Callable[..., float]] = {
    "It pulls when the floors part quickly. Keep the force at zero or above.": (
        lambda overlap, rate: 3e8 * overlap**1.5 * (1 + hertzdamp_constant(0.65) * rate / 0.5)
    ),
    "The rate must keep its sign. It is negative while the floors move apart.": (
        lambda overlap, rate: _my_hertzdamp(overlap, abs(rate))
    ),
    "The rate is not divided by `v0`.": lambda overlap, rate: _my_hertzdamp(overlap, rate * 0.5),
    "That is Hertz's spring alone. Multiply it by the bracket with the damping.": (
        lambda overlap, rate: _my_hertzdamp(overlap, 0)
    ),
    "The damping acts only while the floors approach. In this law it acts while they part too.": (
        lambda overlap, rate: _my_hertzdamp(overlap, max(rate, 0))
    ),
}


def _delivered(asked: float) -> float:
    joint = Joint(gap_mm=0, law="kelvin-no-tension", restitution=asked)
    return collide(joint, speed_m_per_s=0.5, **_FLOORS).restitution


def _my_contact(overlap: float, rate: float, k: float, c: float) -> float:
    return k * overlap + c * rate if overlap > 0 else 0.0


_CONTACT_SLIPS: dict[str, Callable[[float, float, float, float], float]] = {
    "There is a force while the floors are apart. Return 0 unless `overlap > 0`.": (
        lambda overlap, rate, k, c: k * overlap + c * rate
    ),
    "The dashpot acts while the floors are apart. The whole force is 0 unless `overlap > 0`.": (
        lambda overlap, rate, k, c: k * max(overlap, 0) + c * rate
    ),
    "There is a force at an overlap of exactly 0. Test with `>`, not with `>=`.": (
        lambda overlap, rate, k, c: k * overlap + c * rate if overlap >= 0 else 0
    ),
    "It tests the sign of the force. The floors touch when the overlap is positive, so test `overlap`.": (
        lambda overlap, rate, k, c: max(k * overlap + c * rate, 0)
    ),
    "It cuts off a negative force. Kelvin's law keeps that force while the floors still overlap.": (
        lambda *given: max(_my_contact(*given), 0)
    ),
    "The rate must keep its sign. It is negative while the floors move apart.": (
        lambda overlap, rate, k, c: _my_contact(overlap, abs(rate), k, c)
    ),
}

EXERCISES = {
    "03.1": Exercise(
        expected=lambda: _spring_force_kN(3000),
        slips={
            "You used one floor's mass. Use the effective mass of the two.": lambda: _spring_force_kN(6000),
            "You used the weight. Divide it by g to get the mass.": lambda: _spring_force_kN(3000 * G),
        },
    ),
    "03.2": Exercise(
        expected=lambda: _duration_ms(1e9) / 10,
        slips={
            "A collision is half a cycle, not a whole one.": lambda: _duration_ms(1e9) / 5,
            "That is the whole collision, or a tenth of it at 10⁷ kN/m.": lambda: _duration_ms(1e9),
            "Those are the floors of exercise 03.1. Use the two floors in FLOORS.": lambda: (
                _duration_ms(1e9, dict.fromkeys(_FLOORS, 3000)) / 10
            ),
        },
    ),
    "03.3": FunctionExercise(
        right=_my_hertzdamp,
        inputs={"overlap": [0.0001, 0.001, 0.0013], "rate": [0, 0.5, -0.2, -1]},
        slips=_HERTZDAMP_SLIPS,
        also_right=_is_near_hertzdamp,
    ),
    "03.4": Exercise(
        expected=lambda: brentq(lambda asked: _delivered(asked) - 0.4, 0.1, 0.5, xtol=1e-4),
        tolerance=0.03,
        slips={
            "That is the restitution that the law gives when you ask for 0.40.": lambda: _delivered(0.4),
            "With this law, the floors part faster than you ask. So ask for less than 0.40.": lambda: 0.4,
        },
    ),
    "03.6": FunctionExercise(
        right=_my_contact,
        inputs={
            "overlap": [0.001, -0.001, 0, 0.0002],
            "rate": [0, 0.5, -0.3],
            "k": [1_000_000, 10_000_000],
            "c": [0, 10_000, 8_700],
        },
        slips=_CONTACT_SLIPS,
    ),
}
