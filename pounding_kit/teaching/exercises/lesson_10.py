"""From section to pushover."""

from dataclasses import replace

import numpy as np

from ...capacity import S220, Frame, Pushover, Section, performance_limits, pushover
from ...frames.hinge import DAMAGE_LIMITS, plastic_hinge, shear_capacity_kN
from ...units import Array
from . import Exercise, FunctionExercise

_AXIAL_KN = 480
_COLUMN = Section(
    width_mm=350,
    depth_mm=350,
    top_bars=3,
    bottom_bars=3,
    side_bars=1,
    bar_mm=16,
    concrete_MPa=16,
    steel=S220,
    concrete_model="kent-park",
)


def _push(column_mm: int = 350, column_bar_mm: int = 16, beam_bar_mm: int = 16) -> Pushover:
    columns = replace(_COLUMN, width_mm=column_mm, depth_mm=column_mm, bar_mm=column_bar_mm)
    beams = replace(_COLUMN, width_mm=250, depth_mm=600, top_bars=4, side_bars=0, bar_mm=beam_bar_mm)
    return pushover(Frame(stories=4, bays_m=[4, 4, 4], columns=columns, beams=beams, beam_load_kN_per_m=30))


def _shortest_m(hoop_spacing_mm: int) -> float:
    column = replace(_COLUMN, hoop_spacing_mm=hoop_spacing_mm)
    moment_kNm = plastic_hinge(column, shear_span_m=1.2, axial_kN=_AXIAL_KN).yield_moment_kNm
    return 2 * moment_kNm / shear_capacity_kN(column, axial_kN=_AXIAL_KN)


def _capacity_rad() -> float:
    column = replace(_COLUMN, hoop_spacing_mm=200)
    return plastic_hinge(column, shear_span_m=1.2, axial_kN=700).capacity_rotation_rad


def _limit_rad(name: str) -> float:
    return DAMAGE_LIMITS[name] * _capacity_rad()


def _participation(weights_kN: Array, shape: Array) -> float:
    return float(np.sum(weights_kN * shape) / np.sum(weights_kN * shape**2))


def _collapse_prevention_mm(*sizes: int) -> float:
    return performance_limits(_push(*sizes))[2].roof_mm


EXERCISES = {
    "10.1": Exercise(
        expected=lambda: _shortest_m(200),
        slips={
            "Both ends yield, so the shear is 2M/L.": lambda: _shortest_m(200) / 2,
            "That is with hoops at 100 mm.": lambda: _shortest_m(100),
        },
    ),
    "10.2": FunctionExercise(
        right=_participation,
        inputs={
            ("weights_kN", "shape"): [
                ([100], [1]),
                ([100, 100], [0.5, 1]),
                ([200, 100], [0.5, 1]),
                ([480, 480, 240, 120], [0.3, 0.64, 0.88, 1]),
            ]
        },
        slips={
            "The ratio is upside down. The squares belong in the lower sum.": (
                lambda w, shape: (w @ shape**2) / (w @ shape)
            ),
            "The weights are missing. Multiply each floor's term by its weight, in both sums.": (
                lambda w, shape: shape.sum() / (shape**2).sum()
            ),
            "The square is missing in the lower sum, so the two sums are equal.": lambda w, shape: 1.0,
            "The whole lower sum is squared. Square each floor's `shape` first, and then add.": (
                lambda w, shape: (w @ shape) / (w @ shape) ** 2
            ),
            "The weights are squared too. In the lower sum, square only `shape`.": (
                lambda w, shape: (w @ shape) / (w**2 @ shape**2)
            ),
            "The upper sum is squared. That gives the weight that moves in the mode, and not the factor.": (
                lambda w, shape: (w @ shape) ** 2 / (w @ shape**2)
            ),
            "The sums are missing. Add up the floors with `np.sum`, above and below, before you divide.": (
                lambda w, shape: (w * shape) / (w * shape**2)
            ),
            "It divides floor by floor, and then adds. Find the two sums first, and divide once.": (
                lambda w, shape: np.sum(1 / shape)
            ),
            "The lower sum has only the weights. Multiply each weight by `shape**2`.": (
                lambda w, shape: (w @ shape) / w.sum()
            ),
            "The lower sum has no weights.": lambda w, shape: (w @ shape) / (shape**2).sum(),
            "The upper sum has no weights.": lambda w, shape: shape.sum() / (w @ shape**2),
            "`shape * 2` doubles the shape. Its square is `shape**2`.": lambda w, shape: 0.5,
        },
    ),
    "10.3": Exercise(
        expected=lambda: _collapse_prevention_mm(500, 22, 20),
        slips={
            "That is with the 16 mm bars in the beams.": lambda: _collapse_prevention_mm(500, 22, 16),
            "That is still the small columns.": lambda: _collapse_prevention_mm(350, 16, 20),
        },
    ),
    "10.5": Exercise(
        expected=lambda: _limit_rad("safety"),
        slips={
            "That is the whole rotation capacity. The safety limit is 60% of it.": _capacity_rad,
            "That is the minimum damage limit, at 10%.": lambda: _limit_rad("minimum damage"),
            "That is the collapse limit, at 90%.": lambda: _limit_rad("collapse"),
        },
    ),
}
