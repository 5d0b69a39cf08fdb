"""From buildings with frames to the engine's tables, at rest under gravity."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...checks import InputError
from ...frames.shaken import ShakenFrame, Slab
from ...model import Building
from ...model.building import rayleigh_constants
from ...model.framing import Placed
from ...toml_files import section
from ...units import Array
from .assemble_contacts import Facing, nominal_overlap
from .frame_state import FRAME, HINGE, HUGE, STORY, Framed
from .hinges import hinge_turn
from .state import Rows, blank, fill, joined, moving
from .steps import CONTACT_ANGLE

TOLERANCE = 3e-4  # of a hinge's yield moment
_GRAVITY_SWEEPS = 2000


class FrameRows(NamedTuple):
    """One placed frame, and its part of `Framed.hinges`."""

    placed: Placed
    shaken: ShakenFrame
    rows: slice


def assemble_frames(
    buildings: Sequence[Building],
    spans: Sequence[slice],
    contacts: Rows,
    joints: Sequence[Facing],
    masses: Array,
) -> tuple[Framed | None, list[list[FrameRows]]]:
    """The tables, or None for a row of story chains; and where each building's frames are in them."""
    found: list[list[FrameRows]] = [[] for _ in buildings]
    if not any(building.frames for building in buildings):
        return None, found
    slabs, frames = _slabs(contacts, joints), []
    tables: list[Rows] = []
    matrices: dict[ShakenFrame, Array] = {}  # frames of one kind share theirs
    for index, (building, span) in enumerate(zip(buildings, spans, strict=True)):
        for placed in building.framing.placed if building.frames else ():
            struck = slabs[index, placed.number]
            with section(f"Building {index + 1}"):
                shaken = building.framing.shaken(placed.number, tuple(struck))
            matrices.setdefault(shaken, shaken.packed)
            start = sum(map(len, tables))
            tables.append(_hinge_table(shaken, list(struck.values()), contacts, masses))
            found[index].append(FrameRows(placed, shaken, slice(start, start + len(tables[-1]))))
            frames.append(_frame_row(found[index][-1], building, span, matrices))
    hinges, table = joined(HINGE, tables), joined(FRAME, frames)
    table["first_story"] = table["stories"].cumsum() - table["stories"]
    for index, (building, own) in enumerate(zip(buildings, found, strict=True), 1):
        with section(f"Building {index}"):
            _rest_under_gravity(building, own, hinges)
    across = [np.r_[moving(span, 1)] for b, span in zip(buildings, spans, strict=True) if b.plan_m]
    framed = Framed(
        frames=table,
        stories=blank(STORY, table["stories"].sum()),
        hinges=hinges,
        matrices=np.concatenate(list(matrices.values())),
        ground_across=np.zeros(2),
        floors_across=np.concatenate([np.zeros(0, np.int64), *across]).astype(np.uint32),
        turning=np.zeros(len(hinges), np.int64),
        **_forces_and_bounds(hinges, [frame for own in found for frame in own]),
    )
    return framed, found


def _slabs(contacts: Rows, joints: Sequence[Facing]) -> dict[tuple[int, int], dict[Slab, int]]:
    """By building and kind of frame: each slab that faces its columns, and the place of that contact."""
    slabs: dict[tuple[int, int], dict[Slab, int]] = defaultdict(dict)
    points = ((index, facing, i) for index, facing in enumerate(joints) for i in range(len(facing.level)))
    for place, (index, facing, i) in enumerate(points):
        if facing.frame is not None and (side := int(contacts["slab"][place])):
            slabs[index + (side > 0), facing.frame[i]][float(facing.levels_m[facing.level[i]]), side] = place
    return slabs


def _frame_row(own: FrameRows, building: Building, span: slice, matrices: dict[ShakenFrame, Array]) -> Rows:
    placed, shaken, rows = own
    row, count = blank(FRAME, 1), rows.stop - rows.start
    start = sum(len(matrix) for matrix in list(matrices.values())[: list(matrices).index(shaken)])
    shears, strikes = len(shaken.hinges), len(shaken.hinges) + len(shaken.shears)
    fill(row, slice(1), stories=building.stories, floor=moving(span, placed.frame.direction == "y").start)
    fill(row, slice(1), first_row=rows.start, shears=shears, strikes=strikes, rows=count)
    fill(row, slice(1), story_rows=count - building.stories, story_damping=rayleigh_constants(building)[1])
    fill(row, slice(1), influence=start, by_drift=start + (count - building.stories) * count)
    if building.plan_m:
        fill(row, slice(1), twist=moving(span, 2).start, arm=placed.follows[2])
    return row


def _hinge_table(shaken: ShakenFrame, struck: list[int], contacts: Rows, masses: Array) -> Rows:
    matrices, bending = shaken.matrices, slice(len(shaken.hinges))
    table = blank(HINGE, sum(matrices.by_drift.shape))
    strength, hardening, capacity = np.minimum(shaken.backbones[:, :, [0, 1, 5]].T, HUGE)
    watched = slice(len(shaken.backbones))
    fill(
        table,
        watched,
        strength_up=strength[0],
        strength_down=strength[1],
        tolerance=TOLERANCE * strength.min(axis=0),
    )
    fill(table, watched, hardening_up=hardening[0], hardening_down=hardening[1])
    fill(table, watched, capacity_up=capacity[0], capacity_down=capacity[1])
    fill(table, slice(None), yield_time=np.inf, capacity_time=np.inf)
    stiffness = matrices.influence.diagonal()[bending] + hardening.max(axis=0)[bending]
    fill(table, bending, stiffness=stiffness, pressed_stiffness=stiffness)
    for row, place in enumerate(struck, watched.stop):
        table["contact"][row], table["stiffness"][row] = place, -1 / matrices.influence[row, row]
        spring = _strike_column(contacts[place], table["stiffness"][row], masses)
        # A slab stiffens the hinges that bend its column. Counting too much only slows the sweeps.
        lever = np.abs(matrices.influence[row, bending])
        table["pressed_stiffness"][bending] += spring * lever * np.sort(lever)[-3:].sum()
    return table


def _strike_column(contact: Rows, column_kN_per_m: float, masses: Array) -> float:
    """Take the damping from a contact on a column, and set its step. Returns their stiffness in series."""
    column = int(contact["right" if contact["slab"] > 0 else "left"])
    slab = int(contact["left" if contact["slab"] > 0 else "right"])
    lighter = min(masses[column], masses[column - 1] or np.inf)
    mass = contact["mass"] * (1 / masses[slab] + 1 / masses[column]) / (1 / masses[slab] + 1 / lighter)
    power, stiffness = contact["power"], contact["stiffness"]
    spring = power * stiffness * nominal_overlap(stiffness, power, mass) ** (power - 1)
    series = 1 / (1 / spring + 1 / column_kN_per_m)
    contact["damping"], contact["step"] = 0, CONTACT_ANGLE * np.sqrt(mass / series)
    return float(series)


def _rest_under_gravity(building: Building, frames: list[FrameRows], hinges: Rows) -> None:
    """Find the moments at rest. A hinge that gravity alone would yield turns, and the floors sway to suit."""
    if not any(frame.shaken.matrices.gravity_forces.any() for frame in frames):
        return
    gives, named = np.linalg.inv(building.upright_stiffness), hinges.view(np.recarray)
    for _ in range(_GRAVITY_SWEEPS):
        shears = np.zeros(len(gives))
        for placed, shaken, rows in frames:
            turned = hinges["turn"][rows][: len(shaken.matrices.by_drift)]
            shears += np.kron(
                placed.follows, shaken.matrices.gravity_shears - turned @ shaken.matrices.by_drift
            )
        drifts = (-gives @ shears).reshape(-1, building.stories)
        turned_now = [
            _turn_under_gravity(shaken, named[rows], placed.follows @ drifts)
            for placed, shaken, rows in frames
        ]
        if not any(turned_now):
            break
    for _, shaken, rows in frames:
        own = hinges[rows]
        rotation, own["turn"] = own["turn"].copy(), 0
        fill(own, slice(None), rotation=rotation, logged=rotation, rest_rotation=rotation)
        fill(own, slice(None), peak_up=rotation.clip(0), peak_down=(-rotation).clip(0))
        own["yield_time"][rotation != 0] = 0
        broken = (own["peak_up"] > own["capacity_up"]) | (own["peak_down"] > own["capacity_down"])
        if broken.any() or (any(turned_now) and rotation.any()):
            worst = shaken.hinges[int(np.abs(rotation).argmax())]
            raise InputError(
                f"The frame cannot carry its own weight: {worst.title} gives way before any shaking. Use "
                "stronger members or less load."
            )


def _turn_under_gravity(shaken: ShakenFrame, hinges: Rows, drifts: Array) -> bool:
    """One sweep, as in `hinges.py`. False if no hinge had to turn."""
    matrices, watched, bending = shaken.matrices, len(shaken.backbones), len(shaken.hinges)
    turning = np.flatnonzero(hinges.turn)
    force = (
        matrices.gravity_forces
        + matrices.by_drift @ drifts
        - hinges.turn[turning] @ matrices.influence[turning]
    )
    hinges.rest_force[:watched], own, changed = force[:watched], hinges[:bending], False
    past = (force[:bending] > own.strength_up) | (force[:bending] < -own.strength_down)
    for i in np.flatnonzero(past | (own.turn != 0)):
        hinge = own[i]
        change = hinge_turn(hinge, force[i], hinge.stiffness) - hinge.turn
        if abs(change) * hinge.stiffness > hinge.tolerance / 2:
            force -= change * matrices.influence[i]
            hinge.turn, changed = hinge.turn + change, True
    return changed


def _forces_and_bounds(hinges: Rows, frames: list[FrameRows]) -> dict[str, Array]:
    rotation, force = hinges["rotation"], hinges["rest_force"].copy()
    shift = np.where(rotation > 0, hinges["hardening_up"], hinges["hardening_down"]) * rotation
    upper = shift + hinges["strength_up"] + hinges["tolerance"]
    lower = shift - hinges["strength_down"] - hinges["tolerance"]
    per_reach = np.zeros(len(hinges))
    for _, shaken, rows in frames:
        shears = slice(rows.start + len(shaken.hinges), rows.start + len(shaken.backbones))
        upper[shears], lower[shears] = np.abs(force[shears]), -hinges["strength_up"][shears]
        reach = np.abs(shaken.matrices.by_drift).sum(axis=1)
        per_reach[rows][: len(reach)] = 1 / np.maximum(reach, 1 / HUGE)
    return {
        "force": force,
        "relief": np.zeros(len(hinges)),
        "upper": upper,
        "lower": lower,
        "per_reach": per_reach,
    }
