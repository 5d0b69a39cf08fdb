"""From a capacity curve to one oscillator, and from its peak under a record back to the roof."""

from dataclasses import dataclass

import numpy as np

from ..checks import InputError
from ..motions import Record
from ..solver import oscillator_peak_mm
from ..units import Array, G
from .analysis import Pushover, to_full_strength
from .performance import check_pushover

ULTIMATE_SHARE = 0.8  # the idealisation ends where the curve last holds this share of its peak


@dataclass(frozen=True)
class Bilinear:
    """Two lines with the curve's first slope and the same area under them. `hardening` is their ratio."""

    yield_mm: float
    yield_kN: float
    ultimate_mm: float
    ultimate_kN: float

    @property
    def hardening(self) -> float:
        if self.ultimate_mm <= self.yield_mm:
            return 0.0
        second = (self.ultimate_kN - self.yield_kN) / (self.ultimate_mm - self.yield_mm)
        return min(second * self.yield_mm / self.yield_kN, 0.99)


@dataclass(frozen=True)
class Oscillator:
    """The frame in its first mode, as in ATC-40. The roof moves `participation_factor` times as far.

    `curve` is in roof displacement and base shear. `base_shear_ratio` is its yield force over the whole
    weight, and `strength_ratio` over the `mass_share` of it that moves. `period_s` includes P-Delta.
    """

    curve: Bilinear
    period_s: float
    base_shear_ratio: float
    strength_ratio: float
    participation_factor: float
    mass_share: float

    def roof_demand_mm(
        self,
        record: Record | str,
        *,
        scale: float = 1.0,
        damping_ratio: float = 0.05,
        hysteresis: str = "bilinear",
    ) -> float:
        """The peak roof displacement under a record."""
        return self.participation_factor * oscillator_peak_mm(
            record,
            period_s=self.period_s,
            strength_ratio=self.strength_ratio,
            hardening=self.curve.hardening,
            damping_ratio=damping_ratio,
            hysteresis=hysteresis,
            scale=scale,
        )


def equivalent_oscillator(push: Pushover) -> Oscillator:
    """Idealise the capacity curve as two lines, and turn it into an oscillator.

    A pushover that was stopped short of the frame's strength is first carried on.
    """
    check_pushover(push)
    push = to_full_strength(push)
    last = ultimate_step(push) + 1
    curve = bilinear(push.roof_mm[:last], push.base_shear_kN[:last])
    excited = float(push.floor_weights_kN @ push.mode_shape)
    participation = excited / float(push.floor_weights_kN @ push.mode_shape**2)
    moving_kN = participation * excited
    strength_ratio = curve.yield_kN / moving_kN
    period_s = 2 * np.pi * (curve.yield_mm / 1000 / participation / (strength_ratio * G)) ** 0.5
    whole = push.weight_kN
    return Oscillator(
        curve, period_s, curve.yield_kN / whole, strength_ratio, participation, moving_kN / whole
    )


def ultimate_step(push: Pushover) -> int:
    """The last step that holds 80% of the peak base shear."""
    if push.base_shear_kN.max() < 1e-6 * push.weight_kN:
        raise InputError(f"This frame has no strength left after gravity. {push.ending}")
    return int(np.flatnonzero(push.base_shear_kN >= ULTIMATE_SHARE * push.base_shear_kN.max())[-1])


def bilinear(displacement_mm: Array, force_kN: Array, slope_kN_per_mm: float | None = None) -> Bilinear:
    """The second line ends on the curve's last point, or is flat where that would make it fall."""
    # A hinge that gravity has yielded can end the first straight stretch at once, so look a little further.
    early = int(np.argmax(force_kN > 0.01 * force_kN.max()))
    slope = slope_kN_per_mm or float(force_kN[early] / displacement_mm[early])
    end_mm, end_kN = float(displacement_mm[-1]), float(force_kN[-1])
    area = float(np.trapezoid(force_kN, displacement_mm))
    if slope * end_mm <= 1.001 * end_kN:  # still straight
        return Bilinear(end_kN / slope, end_kN, end_mm, end_kN)
    yield_kN = slope * (2 * area - end_kN * end_mm) / (slope * end_mm - end_kN)
    if not 0 < yield_kN <= end_kN:
        yield_kN = end_kN = slope * (end_mm - max(end_mm**2 - 2 * area / slope, 0.0) ** 0.5)
    return Bilinear(yield_kN / slope, yield_kN, end_mm, end_kN)
