"""Twisting."""

from functools import partial

import numpy as np

from ...units import Array
from . import Exercise, FunctionExercise


def _closure_mm(y_m: float, left_rad: float = -0.002, right_rad: float = 0.001) -> float:
    left_mm = 40 - 1000 * left_rad * (y_m - 12)
    right_mm = -15 - 1000 * right_rad * (y_m - 9)
    return left_mm - right_mm


def _twist_factor(along_at_m: Array, across_at_m: Array, mass_y_m: float, y_m: float) -> float:
    stiff_y_m = np.mean(along_at_m)
    stiff_x_m = np.mean(across_at_m)
    arms_m2 = np.sum((along_at_m - stiff_y_m) ** 2) + np.sum((across_at_m - stiff_x_m) ** 2)
    return float(1 + len(along_at_m) * (mass_y_m - stiff_y_m) * (y_m - stiff_y_m) / arms_m2)


def _factor_with(slip: str, along: Array, across: Array, mass_y_m: float, y_m: float) -> float:
    """The twist factor with one mistake in its mechanics."""
    stiff_y_m = (along.min() + along.max()) / 2 if slip == "middle" else along.mean()
    arms_m2 = {
        "along only": np.sum((along - stiff_y_m) ** 2),
        "from the edge": np.sum(along**2) + np.sum(across**2),
        "one centre": np.sum((along - stiff_y_m) ** 2) + np.sum((across - stiff_y_m) ** 2),
    }.get(slip, np.sum((along - stiff_y_m) ** 2) + np.sum((across - across.mean()) ** 2))
    count = {"all frames": len(along) + len(across), "no count": 1}.get(slip, len(along))
    distance_m = y_m - (mass_y_m if slip == "about the mass" else stiff_y_m)
    return float(1 + count * (mass_y_m - stiff_y_m) * distance_m / arms_m2)


_FACTOR_SLIPS = {
    "The frames across the row resist the turn too. Add the squares of their arms.": "along only",
    "An arm is measured from the stiffness centre, and not from the edge of the plan.": "from the edge",
    "The frames across the row have their own centre, which is the mean of across_at_m.": "one centre",
    "Only the frames along the row share the slide, so n counts only those.": "all frames",
    "The factor n is missing. It is the number of frames along the row.": "no count",
    "The floor turns about the stiffness centre, so measure y from there.": "about the mass",
    "The stiffness centre is the mean of the frames' positions, and not the middle of the plan.": "middle",
}


def _change_m_per_s(y_m: float, blow_y_m: float = 15) -> float:
    return -0.20 * (1 + (blow_y_m - 9) * (y_m - 9) / ((12**2 + 18**2) / 12))


EXERCISES = {
    "15.1": Exercise(
        expected=lambda: max(_closure_mm(0), _closure_mm(18)),
        slips={
            "That leaves out the twist, or has it in m and not in mm.": lambda: _closure_mm(0, 0, 0),
            "That is the front corner. The back corner closes more.": lambda: _closure_mm(0),
            "The right floor twists too.": lambda: _closure_mm(18, right_rad=0),
            "The twist has the wrong sign. A positive twist moves the back edge to the left.": lambda: (
                _closure_mm(0, 0.002, -0.001)
            ),
        },
    ),
    "15.2": FunctionExercise(
        right=_twist_factor,
        inputs={
            "along_at_m": [[0, 10], [0, 2, 10], [0, 6, 12, 18]],
            "across_at_m": [[0, 10], [0, 6, 12], [0, 3, 12]],
            "mass_y_m": [7, 5, 2.5],
            "y_m": [10, 0, 6],
        },
        slips={remark: partial(_factor_with, slip) for remark, slip in _FACTOR_SLIPS.items()},
    ),
    "15.4": Exercise(
        expected=lambda: _change_m_per_s(0),
        tolerance=0.05,
        slips={
            "That is the back edge. The front edge is on the other side of the mass centre.": lambda: (
                _change_m_per_s(18)
            ),
            "That is only the part from the turn. Add the change of the mass centre.": lambda: (
                _change_m_per_s(0) - _change_m_per_s(9)
            ),
            "The blow lands in the middle of the shared width, at y = 15 m.": lambda: _change_m_per_s(0, 18),
        },
    ),
}
