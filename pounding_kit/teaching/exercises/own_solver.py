"""What the checks of the student's solver share, in lessons 04 and 06: tiny buildings, and typical slips."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...units import frozen
from ..slips import edited

Function = Callable[..., Any]


class TinyBuilding(dict[str, Any]):
    """The numbers of a building, so simple that a student can follow a few steps by hand."""

    def __init__(self, **numbers: Any) -> None:
        elastic: dict[str, Any] = {
            "mass": [1],
            "k": [1],
            "yield_shear": [99],
            "hardening": 0,
            "a0": 0,
            "a1": 0,
        }
        for name, value in (elastic | numbers).items():
            self[name] = frozen(np.array(value, float)) if np.ndim(value) else value

    def __repr__(self) -> str:
        numbers = (f"{name}={np.asarray(value).tolist()}".replace(".0,", ",") for name, value in self.items())
        return f"dict({', '.join(numbers).replace('.0]', ']')})"


ONE_STORY, STIFFER = TinyBuilding(), TinyBuilding(k=[2])
YIELDING = TinyBuilding(mass=[2], k=[3], yield_shear=[1], hardening=0.1)
DAMPED = TinyBuilding(mass=[2], k=[3], a0=0.2, a1=0.1)
TWO_STORIES = TinyBuilding(mass=[2, 1], k=[2, 1], yield_shear=[3, 0.5], hardening=0.1, a0=0.2, a1=0.1)
THREE_STORIES = TinyBuilding(mass=[1, 1, 2], k=[3, 2, 1], yield_shear=[4, 3, 1], a0=0.1, a1=0.2)

# Without contact, then with its spring, then with its dashpot too. The ground starts at rest.
SHAKING: dict[Any, list[Any]] = {
    ("gap", "k_c", "c_c"): [(99, 0, 0), (0, 2, 0), (0.1, 2, 0.5)],
    ("ground", "dt"): [([0, -1, 0, 0], 1), ([0, -4, -4, 2, 6, 6, -2, -6, -6, 0, 4, 0], 0.5)],
}

# Each slip is a piece of the right solver's source, and what a student writes in its place.
SOLVER_SLIPS = {
    "In step 1, the term `dt**2 * side.a / 2` is missing.": (" + dt**2 * side.a / 2", ""),
    "In step 1, the term with `dt**2` must be divided by 2.": ("dt**2 * side.a / 2", "dt**2 * side.a"),
    "In step 1, the guess must be `side.v + dt * side.a`.": ("side.v + dt * side.a", "side.v"),
    "In step 2, `my_story` takes the old drift first, and the new drift second.": (
        "side.drift[i], next_drift[i], k",
        "next_drift[i], side.drift[i], k",
    ),
    "In step 2, `my_story` needs the drift of the story, not the displacement of the floor.": (
        "next_drift[i], k",
        "side.u[i], k",
    ),
    "In step 3, `my_floor_forces` needs `total`, which includes the damping.": ("(total)", "(side.shear)"),
    "In step 3, the damping force with `a0` is missing.": ("- side.a0 *", "- 0 *"),
    "In step 3, the damping force with `a0` resists the motion, so subtract it.": ("- side.a0", "+ side.a0"),
    "In step 3, the damping force with `a0` needs the mass.": ("side.a0 * side.mass", "side.a0"),
    "In step 3, the damping needs `side.guess`, not the old velocity.": (
        "mass * side.guess",
        "mass * side.v",
    ),
    "In step 4, the gap must be subtracted from the closure.": (" - gap", ""),
    "In step 4, the gap is added. It must be subtracted.": (" - gap", " + gap"),
    "In step 4, the overlap is left minus right.": ("left.u[i] - right.u[i]", "right.u[i] - left.u[i]"),
    "In step 4, the rate is left minus right.": ("rate, k_c", "-rate, k_c"),
    "In step 4, the rate needs the guesses, not the old velocities.": (".guess[i]", ".v[i]"),
    "In step 4, the contact pulls the floors together. It must push them apart.": ("= push", "= -push"),
    "In step 4, the left floor is pushed to the left, so its force falls.": ("-= push", "+= push"),
    "In step 4, the right floor is pushed to the right, so its force grows.": ("+= push", "-= push"),
    "In step 5, the ground's acceleration must be subtracted.": ("- next_ground", "+ next_ground"),
    "In step 5, the force must be divided by the mass.": ("side.force / side.mass", "side.force"),
    "In step 5, only the force is divided by the mass. `next_ground` is already an acceleration.": (
        "side.force / side.mass - next_ground",
        "(side.force - next_ground) / side.mass",
    ),
    "In step 5, the velocity needs the mean of the old and the new acceleration.": (
        "(side.a + next_a) / 2",
        "next_a",
    ),
    "In step 5, the velocity needs the new acceleration too.": ("(side.a + next_a) / 2", "side.a"),
    "In step 5, the sum of the two accelerations must be divided by 2.": ("next_a) / 2", "next_a)"),
}


def with_slips(right: Function, slips: Mapping[str, tuple[str, str]]) -> dict[str, Function]:
    """For each remark, the function that `right` becomes when one piece of its source is replaced."""
    code = inspect.getsource(right)
    return {remark: edited(right, code.replace(old, new)) for remark, (old, new) in slips.items()}
