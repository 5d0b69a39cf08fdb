"""The force laws of stories, dampers and contact, in kN, m, s and tonnes.

Each is a plain function that you can call with numbers or arrays, and plot.
The time stepper compiles these same functions.
"""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba.extending import overload, register_jitable

# A decorator that leaves a function as it is for Python, and lets compiled code use it too. The stepper
# allocates nothing, so numba's reference counting (_nrt) is off: it would only cost time. "contract" lets
# the processor multiply and add in one go, which loses no digit.
_OPTIONS: Any = {"forceinline": True, "error_model": "numpy", "_nrt": False, "fastmath": {"contract"}}
compilable = register_jitable(**_OPTIONS)

SLOWEST_TOUCH_M_PER_S = 0.001


def law(function: Callable[..., Any]) -> Callable[..., Any]:
    """As `compilable`, for a law written for single numbers. Given arrays, it takes each item in turn."""
    for_each = np.vectorize(function)

    @functools.wraps(function)
    def on_numbers_or_arrays(*values: Any, **named: Any) -> Any:
        if all(isinstance(value, int | float) for value in (*values, *named.values())):
            return function(*values, **named)
        return for_each(
            *(np.asarray(v, float) for v in values), **{k: np.asarray(v, float) for k, v in named.items()}
        )

    overload(on_numbers_or_arrays, jit_options=_OPTIONS, strict=False)(lambda *_: function)
    return on_numbers_or_arrays


@law
def bilinear(trial: float, drift: float, stiffness: float, yield_shear: float, hardening: float) -> float:
    """Story shear with kinematic hardening. `trial` is the shear had the last move been elastic."""
    middle = hardening * stiffness * drift
    reach = (1 - hardening) * yield_shear
    return min(max(trial, middle - reach), middle + reach)


@law
def peak_oriented(trial: float, drift: float, start: float, furthest: float, furthest_shear: float) -> float:
    """Story shear while moving right: from `start`, where it passed zero, it heads for the furthest point."""
    if drift <= start:
        return trial
    return min(trial, furthest_shear * (drift - start) / (furthest - start))


@law
def dashpot(velocity: float, c: float, alpha: float) -> float:
    """The force of a fluid viscous damper on a rigid brace."""
    return math.copysign(c * abs(velocity) ** alpha, velocity)


@law
def maxwell(trial: float, give: float, c: float, alpha: float) -> tuple[float, float]:
    """The force and piston velocity of a dashpot on a flexible brace, at the end of a step.

    `trial` is the force if the piston stops; each m/s of piston velocity takes `give` off it. So
    C·|v|^alpha + give·|v| = |trial|. We solve for whichever of force and velocity makes that curve convex,
    because the other has an infinite slope at zero.
    """
    if alpha == 0.5:  # the commonest exponent makes it a quadratic
        share = 2 * abs(trial) / (c + math.sqrt(c * c + 4 * give * abs(trial)))
        speed = share * share
    elif alpha <= 1:
        share, speed = _convex_root(c, give, 1 / alpha, abs(trial))
    else:
        speed, share = _convex_root(give, c, alpha, abs(trial))
    return math.copysign(c * share, trial), math.copysign(speed, trial)


@compilable
def _convex_root(a: float, b: float, power: float, total: float) -> tuple[float, float]:
    """x and x^power, where a·x + b·x^power = total."""
    if power == 1:
        return total / (a + b), total / (a + b)
    # Either term alone overestimates x, and from above Newton's method cannot overshoot.
    x = min(total / a, (total / b) ** (1 / power))
    for _ in range(50):
        slope = x ** (power - 1)
        excess = (a + b * slope) * x - total
        if excess <= 1e-9 * total:
            break
        x -= excess / (a + power * b * slope)
    return x, slope * x


@law
def linear(overlap: float, k: float) -> float:
    """A spring: no energy is lost."""
    return k * overlap


@law
def kelvin(overlap: float, rate: float, k: float, c: float) -> float:
    """A spring beside a dashpot. The dashpot pulls briefly before the floors part."""
    return k * overlap + c * rate


@law
def kelvin_no_tension(overlap: float, rate: float, k: float, c: float) -> float:
    """Kelvin's law without the pull."""
    return max(kelvin(overlap, rate, k, c), 0.0)


@law
def hertz(overlap: float, kh: float) -> float:
    """kh·overlap^1.5: a spring that stiffens as the touching area grows. No energy is lost."""
    return kh * overlap * math.sqrt(overlap) if overlap > 0 else 0.0


@law
def hertzdamp(overlap: float, rate: float, kh: float, x: float, touch_rate: float) -> float:
    """Hertz's law with damping that grows with the force. The floor on `touch_rate` tames a grazing touch."""
    return hertz(overlap, kh) * max(1 + x * rate / max(touch_rate, SLOWEST_TOUCH_M_PER_S), 0.0)


@law
def jankowski(overlap: float, rate: float, kh: float, xi: float, mass: float) -> float:
    """Hertz's law with a dashpot that acts only while the floors approach."""
    return hertz(overlap, kh) + 2 * xi * math.sqrt(kh * mass * math.sqrt(max(overlap, 0.0))) * max(rate, 0.0)


@law
def kelvin_damping_ratio(restitution: float) -> float:
    """The xi in c = 2·xi·√(k·m) with which two free masses rebound at `restitution`."""
    return -math.log(restitution) / math.hypot(math.pi, math.log(restitution))


@law
def hertzdamp_constant(restitution: float) -> float:
    """The x of `hertzdamp`."""
    return 8 * (1 - restitution) / (5 * restitution)


@law
def jankowski_damping_ratio(restitution: float) -> float:
    """The xi of `jankowski`."""
    e = restitution
    return 4.5 * math.sqrt(5) * (1 - e * e) / (e * (e * (9 * math.pi - 16) + 16))
