"""The story shears of frames, once the floors have moved.

Every force in a frame is linear in its drifts and its hinges' rotations. The hinges that would pass their
yield moment are turned back to it one at a time, again and again, until all agree (Gauss-Seidel). A slab's
force on a column is found in the same sweeps. Three things make that quick:

- The hinges are left alone for as long as a bound shows that none can yield.
- Only the hinges on a list of those that turn are swept.
- Each step begins by repeating the turns of the last one, so there is little left to correct.
"""

import numpy as np

from ...compiling import compilable, unordered
from ...units import Array
from .. import laws
from .frame_state import HUGE, Framed
from .state import Columns, Row, Rows

MAX_SWEEPS = 5000  # a step takes one or two, unless a very stiff member yields beside soft ones
# A step's first sweeps aim at this share of a hinge's tolerance, so that round-off cannot move the peaks.
# Later sweeps do not, because a column with three hinges could then use them all.
FINE_SWEEPS, FINE_SHARE = 20, 0.03
STRIKE_TOLERANCE = 1e-4  # of the slab's force


@compilable
def add_frame_forces(floors: Columns, contacts: Rows, framed: Framed, run: Row, step: float) -> None:
    for f in range(len(framed.frames)):
        frame = framed.frames[f]
        stories = framed.stories[frame.first_story : frame.first_story + frame.stories]
        travel = _follow_floors(frame, stories, floors)
        _move_elastically(frame, stories, framed)
        _watch_strikes(frame, framed, floors, contacts)
        if frame.turning or travel >= frame.room:
            catch_up(frame, stories, framed)
            _settle(frame, framed, floors, contacts, min(step / run.last_step, 2.0), run.time)
        _push_floors(frame, stories, framed.force[frame.first_row + frame.story_rows :], floors)
    run.last_step = step


@compilable
def _follow_floors(frame: Row, stories: Rows, floors: Columns) -> float:
    """Give each story its motion. Returns the most that a drift has changed since the hinges were checked."""
    travel = 0.0
    for j in range(len(stories)):
        story, i = stories[j], np.uint32(frame.floor + j)
        below = np.uint32(i - 1)
        drift, rate = floors.drift[i], floors.next_velocity[i] - floors.next_velocity[below]
        if frame.twist:
            i, below = np.uint32(frame.twist + j), np.uint32(frame.twist + j - 1)
            drift += frame.arm * floors.drift[i]
            rate += frame.arm * (floors.next_velocity[i] - floors.next_velocity[below])
        story.move, story.drift, story.rate = drift - story.drift, drift, rate
        travel = max(travel, abs(drift - story.checked))
    return travel


@compilable
def _move_elastically(frame: Row, stories: Rows, framed: Framed) -> None:
    """The struck points and the story shears are needed at every step, so they never fall behind."""
    for row in range(frame.strikes, frame.rows):
        change = speed = 0.0
        for j in range(len(stories)):
            stiffness = framed.matrices[np.uint64(frame.by_drift + j * frame.rows + row)]
            change += stiffness * stories[j].move
            speed += stiffness * stories[j].rate
        framed.force[np.uint64(frame.first_row + row)] += change
        if row >= frame.story_rows:
            stories[np.uint64(row - frame.story_rows)].damping = frame.story_damping * speed


@compilable
def _watch_strikes(frame: Row, framed: Framed, floors: Columns, contacts: Rows) -> None:
    for row in range(frame.strikes, frame.story_rows):
        point = framed.hinges[frame.first_row + row]
        contact = contacts[point.contact]
        contact.closure = _slab_moves(contact, floors) - framed.force[frame.first_row + row]
        if contact.active and contact.closure > contact.gap and not point.listed:
            _enlist(frame, framed, row)


@compilable
def _slab_moves(contact: Row, floors: Columns) -> float:
    """How far the slab has moved toward the column."""
    return floors.displacement[contact.left] if contact.slab > 0 else -floors.displacement[contact.right]


@compilable
def catch_up(frame: Row, stories: Rows, framed: Framed) -> None:
    """Bring the hinges' moments and the columns' shears up to the present drifts."""
    force = framed.force[frame.first_row : frame.first_row + frame.strikes]
    for j in range(len(stories)):
        story = stories[j]
        _add(force, story.drift - story.checked, framed.matrices[frame.by_drift + j * frame.rows :])
        story.checked = story.drift
    frame.room = 0.0


@compilable
def _add(total: Array, factor: float, values: Array) -> None:
    for i in range(len(total)):
        total[i] += factor * values[i]


@compilable
def _settle(frame: Row, framed: Framed, floors: Columns, contacts: Rows, again: float, time: float) -> None:
    """Turn the hinges until none is past its yield moment. `again` is this step's length over the last's."""
    first, end = frame.first_row, frame.first_row + frame.rows
    force, relief = framed.force[first:end], framed.relief[first:end]
    if frame.turning and again != 1:
        for i in range(len(relief)):
            relief[i] *= again
        for k in range(frame.turning):
            framed.hinges[first + framed.turning[first + k]].turn *= again
    room = 0.0
    for sweep in range(MAX_SWEEPS):
        if _sweep(frame, framed, floors, contacts, FINE_SHARE if sweep < FINE_SWEEPS else 1.0):
            continue
        room = _hinge_room(
            force[: frame.shears],
            relief,
            framed.upper[first:],
            framed.lower[first:],
            framed.per_reach[first:],
        )
        if room >= 0 or not _enlist_yielding(frame, framed):
            break
    else:
        frame.unsettled += 1
    if frame.turning:
        _add(force, -1.0, relief)
        _keep_turns(frame, framed, contacts, time)
        room = 0.0
    frame.room = min(room, _keep_shears(frame, framed, time))


@unordered
def _hinge_room(force: Array, relief: Array, upper: Array, lower: Array, per_reach: Array) -> float:
    """How far the drifts can change before a hinge yields. It is negative if one is past its yield moment."""
    room = HUGE
    for i in range(len(force)):
        moment = force[i] - relief[i]
        room = min(room, min(upper[i] - moment, moment - lower[i]) * per_reach[i])
    return room


@compilable
def _enlist_yielding(frame: Row, framed: Framed) -> bool:
    before = frame.turning
    for row in range(frame.shears):
        i = np.uint64(frame.first_row + row)
        moment = framed.force[i] - framed.relief[i]
        if moment > framed.upper[i] or moment < framed.lower[i]:
            _enlist(frame, framed, row)
    return bool(frame.turning > before)


@compilable
def _enlist(frame: Row, framed: Framed, row: int) -> None:
    i = frame.first_row + row
    framed.hinges[i].listed, framed.upper[i], framed.lower[i] = 1, HUGE, -HUGE
    framed.turning[frame.first_row + frame.turning] = row
    frame.turning += 1


@compilable
def _sweep(frame: Row, framed: Framed, floors: Columns, contacts: Rows, share: float) -> bool:
    """Correct each row on the list once. False if none needed it, with this `share` of the tolerances."""
    first, changed = frame.first_row, False
    relief = framed.relief[first : first + frame.rows]
    for k in range(frame.turning):
        row = framed.turning[np.uint64(first + k)]
        i = np.uint64(first + row)
        hinge, force = framed.hinges[i], framed.force[i] - framed.relief[i]
        if row < frame.shears:
            stiffness = hinge.pressed_stiffness if frame.pressed else hinge.stiffness
            turn = hinge_turn(hinge, force, stiffness)
            stops = turn == 0 and hinge.turn != 0
            matters = abs(turn - hinge.turn) * stiffness > share * hinge.tolerance or stops
        else:
            push = _strike_force(hinge, contacts[hinge.contact], floors, force)
            turn = push - hinge.rotation
            matters = abs(turn - hinge.turn) > STRIKE_TOLERANCE * push
            frame.pressed |= push > 0
        if matters:
            _add(relief, turn - hinge.turn, framed.matrices[frame.influence + row * frame.rows :])
            hinge.turn, changed = turn, True
    return changed


@compilable
def hinge_turn(hinge: Row, moment: float, stiffness: float) -> float:
    """The turn in this step that brings a hinge back to its yield moment, if all others stay as they are."""
    excess = moment - _hardened(hinge, hinge.rotation + hinge.turn) + stiffness * hinge.turn
    return (max(excess - hinge.strength_up, 0.0) + min(excess + hinge.strength_down, 0.0)) / stiffness


@compilable
def _hardened(hinge: Row, rotation: float) -> float:
    """Kinematic hardening: both yield moments have shifted by this much."""
    return (hinge.hardening_up if rotation > 0 else hinge.hardening_down) * rotation


@compilable
def _strike_force(point: Row, contact: Row, floors: Columns, given_way: float) -> float:
    """The point has no mass, so the contact's spring and the column are two springs in series."""
    flexibility = 1 / point.stiffness
    pushed = point.rotation + point.turn
    overlap = _slab_moves(contact, floors) - contact.gap - given_way + flexibility * pushed
    if overlap <= 0:
        return 0.0
    _, pressed = laws.convex_root(1.0, flexibility * contact.stiffness, contact.power, overlap)
    return contact.stiffness * pressed


@compilable
def _keep_turns(frame: Row, framed: Framed, contacts: Rows, time: float) -> None:
    """Add this step's turns to the rotations, and take the hinges that have stopped off the list."""
    first, kept = frame.first_row, 0
    frame.pressed, frame.turned = 0, 1
    for k in range(frame.turning):
        row = framed.turning[np.uint64(first + k)]
        i = np.uint64(first + row)
        hinge = framed.hinges[i]
        hinge.rotation += hinge.turn
        if row >= frame.shears:
            if hinge.rotation > 0:
                contact, frame.pressed = contacts[hinge.contact], 1
                contact.closure = contact.gap + (hinge.rotation / contact.stiffness) ** (1 / contact.power)
            hinge.listed = hinge.turn != 0 or hinge.rotation != 0
        elif hinge.turn != 0:
            frame.yielding += _keep_turn(hinge, time)
        else:
            shift, hinge.listed = _hardened(hinge, hinge.rotation), 0
            framed.upper[i] = shift + hinge.strength_up + hinge.tolerance
            framed.lower[i] = shift - hinge.strength_down - hinge.tolerance
        framed.turning[np.uint64(first + kept)] = row
        kept += hinge.listed
    frame.turning = kept
    if not kept:  # only round-off is left in it
        for row in range(first, first + frame.rows):
            framed.relief[row] = 0.0


@compilable
def _keep_turn(hinge: Row, time: float) -> float:
    """Keep the peaks of a hinge that has turned. Returns the work that the turn took."""
    hinge.peak_up, hinge.peak_down = max(hinge.peak_up, hinge.rotation), max(hinge.peak_down, -hinge.rotation)
    hinge.yield_time = min(hinge.yield_time, time)
    if hinge.peak_up > hinge.capacity_up or hinge.peak_down > hinge.capacity_down:
        hinge.capacity_time = min(hinge.capacity_time, time)
    strength = hinge.strength_up if hinge.turn > 0 else -hinge.strength_down
    return (strength + _hardened(hinge, hinge.rotation - hinge.turn / 2)) * hinge.turn


@compilable
def _keep_shears(frame: Row, framed: Framed, time: float) -> float:
    """Keep each column's peak shear. Returns how far the drifts can change before one is passed."""
    first, end = frame.first_row + frame.shears, frame.first_row + frame.strikes
    peak, lower = framed.upper[first:end], framed.lower[first:end]
    room, spare = _raise_peaks(framed.force[first:end], peak, lower, framed.per_reach[first:end])
    if spare < 0:
        for i in range(len(peak)):
            if peak[i] + lower[i] > 0:
                framed.hinges[first + i].capacity_time, lower[i] = time, -HUGE
    return room


@unordered
def _raise_peaks(shear: Array, peak: Array, lower: Array, per_reach: Array) -> tuple[float, float]:
    room = spare = HUGE
    for i in range(len(shear)):
        size = abs(shear[i])
        peak[i] = max(peak[i], size)
        room, spare = min(room, (peak[i] - size) * per_reach[i]), min(spare, -lower[i] - size)
    return room, spare


@compilable
def _push_floors(frame: Row, stories: Rows, shears: Array, floors: Columns) -> None:
    work = 0.0
    for j in range(len(stories)):
        story, i = stories[j], np.uint32(frame.floor + j)
        change = shears[j] - story.shear
        work += (story.shear + 0.5 * change) * story.move
        story.shear = shears[j]
        floors.inherent[i] += 0.5 * story.damping * story.move
        _add_to_story(floors, i, change, story.damping)
        if frame.twist:
            _add_to_story(floors, np.uint32(frame.twist + j), frame.arm * change, frame.arm * story.damping)
    frame.strain += work


@compilable
def _add_to_story(floors: Columns, i: np.uint32, change: float, damping: float) -> None:
    """The floors already carry the story's shear of the last step, and none of its damping."""
    floors.shear[i] += change
    floors.damping_shear[i] += damping
    floors.story_force[i] += change + damping
    floors.force[i] -= change + damping


@compilable
def shake_across(floors: Columns, framed: Framed, run: Row, ground: float) -> None:
    """The second component acts as a force on each floor's motion along y."""
    for i in framed.floors_across:
        floors.force[i] -= floors.mass[i] * ground
        floors.input[i] -= 0.5 * (run.ground_across + ground) * floors.mass[i] * floors.move[i]
    run.ground_across = ground
