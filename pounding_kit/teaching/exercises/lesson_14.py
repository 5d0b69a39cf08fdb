"""A slab strikes a column."""

from dataclasses import replace
from functools import partial

from ...capacity import Section, plastic_hinge, shear_capacity_kN
from . import Exercise, FunctionExercise

_COLUMN = Section(
    width_mm=450,
    depth_mm=450,
    concrete_MPa=20,
    top_bars=3,
    bottom_bars=3,
    side_bars=1,
    bar_mm=20,
    hoop_spacing_mm=200,
)
_AXIAL_KN, _CLEAR_M, _STORY_M, _COLUMNS = 400, 4.25, 4.5, 3


def _piece_shear_kN(length_m: float) -> float:
    """The shear in a piece of the lesson's column that has yielded at both ends."""
    return (
        2 * plastic_hinge(_COLUMN, shear_span_m=_CLEAR_M / 2, axial_kN=_AXIAL_KN).yield_moment_kNm / length_m
    )


def _slab_force_kN(height_m: float = _CLEAR_M) -> float:
    return _COLUMNS * (_piece_shear_kN(2.5) + _piece_shear_kN(height_m - 2.5))


def _struck_shear_kN(yield_moment_kNm: float, clear_height_m: float, slab_m: float) -> float:
    shorter_m = min(slab_m, clear_height_m - slab_m)
    return 2 * yield_moment_kNm / shorter_m


def _shear_with(slip: str, moment_kNm: float, height_m: float, slab_m: float) -> float:
    """The struck column's shear with one mistake in its mechanics."""
    below_kN, above_kN = 2 * moment_kNm / slab_m, 2 * moment_kNm / (height_m - slab_m)
    return {
        "no slab": 2 * moment_kNm / height_m,
        "longer": min(below_kN, above_kN),
        "above": above_kN,
        "below": below_kN,
        "one hinge": max(below_kN, above_kN) / 2,
        "sum": below_kN + above_kN,
    }[slip]


_SHEAR_SLIPS = {
    "That is the shear without a slab. The slab divides the column into two pieces.": "no slab",
    "That is the longer piece. The shorter piece has the larger shear.": "longer",
    "That is always the piece above the slab. Under a low slab, the piece below is shorter.": "above",
    "That is always the piece below the slab. Over a high slab, the piece above is shorter.": "below",
    "That counts one hinge. The piece has a yield moment at each of its two ends.": "one hinge",
    "That is the slab's force, which is the sum of both shears. Give only the larger shear.": "sum",
}


def _spacing_mm(height_m: float = _CLEAR_M, with_concrete: bool = True) -> float:
    wide_kN, close_kN = (
        shear_capacity_kN(replace(_COLUMN, hoop_spacing_mm=spacing_mm), axial_kN=_AXIAL_KN)
        for spacing_mm in (200, 100)
    )
    hoops_kN = close_kN - wide_kN  # half the spacing doubles the hoops' part
    concrete_kN = wide_kN - hoops_kN if with_concrete else 0.0
    return 200 * hoops_kN / (_piece_shear_kN(height_m - 3) - concrete_kN)


_STORY_SLIP = "That uses the height of the story. The upper hinge is under the beam, at 4.25 m."

EXERCISES = {
    "14.1": Exercise(
        expected=_slab_force_kN,
        slips={
            "That is the force on one column. The slab faces three.": lambda: _slab_force_kN() / _COLUMNS,
            "That is only the piece above the slab. Add the shear of the piece below.": lambda: (
                _COLUMNS * _piece_shear_kN(_CLEAR_M - 2.5)
            ),
            "That is only the piece below the slab. Add the shear of the piece above.": lambda: (
                _COLUMNS * _piece_shear_kN(2.5)
            ),
            "Each piece has a hinge at both ends, so its shear has a factor of 2.": lambda: (
                _slab_force_kN() / 2
            ),
            _STORY_SLIP: lambda: _slab_force_kN(_STORY_M),
        },
    ),
    "14.2": FunctionExercise(
        right=_struck_shear_kN,
        inputs={
            "yield_moment_kNm": [100, 273],
            ("clear_height_m", "slab_m"): [(4, 3), (4, 1), (4, 2), (3, 0.5), (4.25, 3), (2.6, 1.1)],
        },
        slips={remark: partial(_shear_with, slip) for remark, slip in _SHEAR_SLIPS.items()},
    ),
    "14.3": Exercise(
        expected=_spacing_mm,
        slips={
            "That gives all the shear to the hoops. The concrete carries a part of it.": lambda: _spacing_mm(
                with_concrete=False
            ),
            "That has one leg. Each hoop crosses the crack twice.": lambda: _spacing_mm() / 2,
            _STORY_SLIP: lambda: _spacing_mm(_STORY_M),
        },
    ),
}
