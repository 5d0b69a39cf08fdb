"""What the engine remembers: named numbers for every floor, damper and contact, in kN, m, s and tonnes.

Each class below only lists fields, from which a NumPy table is made. A field that counts, or that holds 1 for
yes and 0 for no, has no unit. Motion is measured from the moving ground, and is positive to the right.

Contacts are rows, `contacts[i].force`. Floors and dampers are columns, `floors.mass[i]`: each does the same
sums at every step, and with their numbers side by side the processor does up to eight at once.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ...compiling import HAS_NUMBA
from ...model.building import MAX_STORIES
from ...model.framing import MAX_STORIES_WITH_PLAN
from ...model.scenario import MAX_BUILDINGS

# Compiled code reads fields as attributes, which a type checker cannot follow.
Rows: TypeAlias = Any
Row: TypeAlias = Any
Columns: TypeAlias = Any
Place: TypeAlias = (
    np.uint32
)  # a place in the floors' columns; unsigned, it spares a test for negative indices

_AT_ONCE = 8
_PADDING = _AT_ONCE if HAS_NUMBA else 2  # WebAssembly takes two numbers at once, so more would be wasted
_CACHE_LINE_BYTES = 64


class FloorFields:
    """Each building in turn: its ground, which has no mass and no story, then each floor and its story.

    A building with a plan comes three times: along x, along y, and in twist, where the units are rad, t·m²
    and kNm. A story with frames has no spring or dashpot of its own: `hinges.py` adds to its shears.
    """

    above_ground: float  # 1 for a floor along x, 0 for all that the first component does not shake
    mass: float  # t
    per_mass: float  # 1/t: one divided by the mass, because multiplying is quicker than dividing
    mass_damping: float  # kN·s/m: Rayleigh's dashpot from the floor to the ground, a0·mass
    stiffness: float  # kN/m: the story's, before it yields
    flexibility: float  # m/kN: one divided by the stiffness
    story_damping: float  # kN·s/m: Rayleigh's dashpot across the story, a1·stiffness
    yield_shear: float  # kN
    hardening: float  # no unit: the stiffness after yielding divided by the stiffness before yielding
    peak_oriented: float  # 1 if the story follows that law, 0 if it is bilinear
    p_delta: float  # kN/m: the stiffness that gravity takes away
    drift_limit: float  # m: past this drift the building has collapsed
    displacement: float  # m
    velocity: float  # m/s
    acceleration: float  # m/s²
    move: float  # m: how far the floor went in this step
    next_velocity: float  # m/s: predicted for the end of this step
    force: float  # kN: all that acts on the floor, except the story above it
    drift: float  # m: this floor's displacement minus that of the one below
    shear: float  # kN: in the story's spring
    damping_shear: float  # kN: in the story's dashpot
    story_force: float  # kN: spring and dashpot together, minus P-Delta
    mass_damping_force: float  # kN: in the dashpot to the ground
    start_right: float  # m: peak-oriented; the drift at which the shear last rose through zero
    start_left: float  # m: the same for a move to the left, measured leftward
    furthest_right: float  # m: peak-oriented; the largest drift so far, and at least the yield drift
    furthest_left: float  # m: the same to the left
    input: float  # kJ: the work that the earthquake has done on this floor
    inherent: float  # kJ: lost in the two Rayleigh dashpots
    yielding: float  # kJ: lost by yielding
    rightward: float  # m: the largest displacement to the right so far
    leftward: float  # m: the same to the left
    peak_drift: float  # m
    peak_shear: float  # kN
    peak_acceleration: float  # m/s²: absolute, so with the ground's
    yield_time: float  # s: when the story first yielded; infinite until then


class DamperFields:
    """Equal dampers between two floors. Each value is for one of them, along its own axis."""

    count: float  # how many there are
    c: float  # kN: the dashpot's force at 1 m/s
    alpha: float  # no unit: the exponent on the velocity
    stiffness: float  # kN/m: of the brace
    cosine: float  # no unit: the share of the floors' relative motion that stretches the damper
    velocity: float  # m/s: of one end against the other, at the start of this step
    next_velocity: float  # m/s: the same, predicted for its end
    force: float  # kN
    piston_velocity: float  # m/s: the part of the velocity that the brace does not take
    heat: float  # kJ: lost so far
    peak_force: float  # kN
    peak_stroke: float  # m
    # The next nine are for exponents other than 0.5 and 1: see `damper_table.py`.
    theta: float  # no unit: the weight on the end of this step
    trial: float  # kN: the force at the end of this step, if the piston were to stop
    place: float  # no unit: in the table; its whole part is the row
    ratio: float  # no unit: what the table gives there
    place_per_trial: float  # no unit: how far the place moves when the trial force doubles
    place_per_give: float  # no unit: the same when the give doubles
    place_offset: float  # no unit: the place where both are 1
    first_place: float  # no unit: where the rows for this damper's exponent begin
    last_place: float  # no unit: where they end
    first: Place  # the floor above, or the floor on the left of a joint
    second: Place  # the floor below, or the floor on the right


class ContactFields:
    """A point at which neighbours face each other."""

    left: Place  # the floor on the left
    right: Place  # the floor on the right
    left_twist: Place  # with a plan, the twist of `left`
    right_twist: Place  # the same for `right`
    left_arm: float  # m: with a plan, how far the point moves along x for each radian of that twist
    right_arm: float  # m: the same for `right`
    slab: int  # 1 if a slab on the left faces a column of a frame, -1 if a slab on the right does, else 0
    law: int  # which of forces.COMPILED_LAWS
    active: int  # 1 if the floors can push each other, 0 if their closure is only watched
    touching: int  # 1 from first touch to release
    left_drop: float  # no unit: where floors are not level, how far the point lies under `left`, in stories
    right_drop: float  # no unit: the same under `right`
    gap: float  # m
    stiffness: float  # kN/m^power
    power: float  # no unit: the exponent on the overlap
    damping: float  # the law's own constant: c in kN·s/m for Kelvin's, with no unit for the Hertz laws
    mass: float  # t: m₁·m₂/(m₁ + m₂) of the two floors
    step: float  # s: the longest step while they touch
    closure: float  # m: the left displacement minus the right one
    overlap: float  # m: the closure minus the gap, while they touch
    force: float  # kN
    damping_force: float  # kN: the part of the force that loses energy
    touch_time: float  # s: when the present impact began
    touch_rate: float  # m/s: the speed of approach then
    touch_force: float  # kN: the peak of the present impact
    held_force: float  # kN: the peak since the last row of the history
    peak_closure: float  # m
    peak_opening: float  # m: the furthest that the floors have moved apart
    peak_force: float  # kN


class RunFields:
    """The clock of one analysis, and its totals at the last row of the history."""

    sample: int  # the last row of the history that was reached
    samples: int  # the rows of a whole history
    steps: int  # taken so far
    logged_impacts: int  # rows in use in the log of impacts
    logged_traces: int  # rows in use in the log of steps in contact
    logged_turns: int  # rows in use in the log of hinges that turned
    forced: int  # 1 if the user has set the step
    touching: int  # how many contacts touch
    collapsed: int  # 1 once a story is past its drift limit
    record_dt: float  # s: between the record's samples
    interval: float  # s: between the history's rows
    left: float  # s: until the next row
    free_step: float  # s: the longest step while nothing touches
    time: float  # s
    ground: float  # m/s²: the ground's acceleration
    ground_across: float  # m/s²: the same across the row
    last_step: float  # s: the length of the step before this one
    peak_input: float  # kJ
    peak_imbalance: float  # kJ: the largest difference between the input and the sum of the six after it
    input: float  # kJ: the work of the earthquake
    kinetic: float  # kJ
    strain: float  # kJ: stored in stories, braces and contacts
    inherent: float  # kJ: lost in Rayleigh damping
    yielding: float  # kJ: lost by yielding
    dampers: float  # kJ: lost in dampers
    impacts: float  # kJ: lost in impacts


def row_type(fields: dict[str, type]) -> np.dtype:
    return np.dtype([(name, np.int64 if kind is int else kind) for name, kind in fields.items()], align=True)


def _columns(fields: dict[str, type], most: int, shortcut: str) -> np.dtype:
    """Columns with room for `most` items, and three single numbers.

    `used` counts the items, and `padded` rounds that up to a multiple of `_PADDING`. The field named by
    `shortcut` holds 1 or 0, and chooses between two versions of a loop.
    """
    # An odd number of cache lines each, or all columns would compete for the same few places in the cache.
    length = ((most // _AT_ONCE + 1) | 1) * _AT_ONCE
    single = [(name, np.int64) for name in ("used", "padded", shortcut)]
    return np.dtype([*((name, kind, length) for name, kind in fields.items()), *single])


_MOST_PLACES = MAX_BUILDINGS * max(1 + MAX_STORIES, 3 * (1 + MAX_STORIES_WITH_PLAN))
FLOORS = _columns(FloorFields.__annotations__, _MOST_PLACES, "any_peak_oriented")
DAMPERS = _columns(DamperFields.__annotations__, (2 * MAX_BUILDINGS - 1) * MAX_STORIES, "all_square_root")
CONTACT, RUN = row_type(ContactFields.__annotations__), row_type(RunFields.__annotations__)
# Two logs: each impact (s, m/s, kN, s), and each step in contact (s, m, kN). `contact` says where it was.
IMPACT = row_type(
    {"contact": int} | dict.fromkeys(("time", "approach_speed", "peak_force", "duration"), float)
)
TRACE = row_type({"contact": int} | dict.fromkeys(("time", "overlap", "force"), float))
ENERGIES = ("input", "kinetic", "strain", "inherent", "yielding", "dampers", "impacts")


def blank(fields: np.dtype, count: int) -> Rows:
    """`count` rows of zeros."""
    return np.zeros(count, fields)


def blank_columns(fields: np.dtype, used: int) -> Columns:
    """Columns of zeros. They start on a cache line, so that eight numbers are one read and not two."""
    memory = np.zeros(fields.itemsize + _CACHE_LINE_BYTES, np.uint8)
    start = -memory.__array_interface__["data"][0] % _CACHE_LINE_BYTES
    columns = np.frombuffer(memory, fields, 1, start)[0]
    columns["used"], columns["padded"] = used, used + -used % _PADDING
    return columns


def fill(columns: Columns, span: slice | Rows, **values: Any) -> None:
    for name, value in values.items():
        columns[name][span] = value


def moving(along_x: slice, way: int) -> slice:
    """From the places of a plan's floors along x, their places along y (`way` 1) or in twist (`way` 2)."""
    shift = way * (along_x.stop - along_x.start + 1)
    return slice(along_x.start + shift, along_x.stop + shift)


def joined(fields: np.dtype, parts: Sequence[Rows]) -> Rows:
    """Joining bytes is many times quicker than np.concatenate, which matches every field by name."""
    if len(parts) == 1:
        return parts[0]
    return np.frombuffer(bytearray().join(part.tobytes() for part in parts), fields)
