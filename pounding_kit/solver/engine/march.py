"""The time stepper: central differences in the form that allows a changing step (velocity Verlet).

It is the method of `solver/plain.py`, written floor by floor so that numba can compile it.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...checks import InputError
from ...compiling import Portable, before_compiling, compilable, compiled
from ...model import contact_laws
from ...units import Array
from .. import laws
from .dampers import add_damper_forces
from .forces import add_contact_forces, end_impact, story_force
from .frame_state import Framed
from .hinges import add_frame_forces, shake_across
from .logs import balance_energy, keep_peaks, write_history, write_trace, write_turns
from .state import CONTACT, Columns, Row, Rows
from .steps import next_step


@compilable
def advance(
    floors: Columns,
    dampers: Columns,
    damper_table: Array,
    contacts: Rows,
    framed: Framed | None,
    run: Row,
    impacts: Rows,
    step: float,
    ground: float,
) -> None:
    """One step, to where the ground's acceleration is `ground`."""
    mean_ground = 0.5 * (run.ground + ground)
    if floors.any_peak_oriented:
        _move_floors(floors, step, mean_ground, True, framed is not None)
    else:  # compiled apart, without that law
        _move_floors(floors, step, mean_ground, False, framed is not None)
    add_damper_forces(floors, dampers, damper_table, step)
    if framed is not None:  # a row of story chains is compiled apart, without any of this
        shake_across(floors, framed, run, _ground_at(framed.ground_across, run.time / run.record_dt))
        add_frame_forces(floors, contacts, framed, run, step)
    add_contact_forces(floors, contacts, run, impacts, step, framed is not None)
    time, collapsed = run.time, False
    for i in range(floors.padded):
        absolute = (floors.force[i] + floors.story_force[i + 1]) * floors.per_mass[i]
        acceleration = absolute - floors.above_ground[i] * ground
        floors.velocity[i] += 0.5 * step * (floors.acceleration[i] + acceleration)
        floors.acceleration[i] = acceleration
        keep_peaks(floors, i, absolute, time)
        collapsed |= floors.peak_drift[i] > floors.drift_limit[i]
    run.ground, run.collapsed = ground, collapsed


@compilable
def _move_floors(floors: Columns, step: float, mean_ground: float, oriented: bool, framed: bool) -> None:
    """Move each floor, and start its `force` with the story under it and its own damping."""
    below = below_move = below_velocity = 0.0
    for i in range(floors.padded):
        move = step * (floors.velocity[i] + 0.5 * step * floors.acceleration[i])
        here = floors.displacement[i] + move
        # Dashpots need the new velocity before the new acceleration is known, so it is predicted.
        velocity = floors.velocity[i] + step * floors.acceleration[i]
        floors.displacement[i], floors.move[i], floors.next_velocity[i] = here, move, velocity
        story = story_force(floors, i, here - below, move - below_move, velocity - below_velocity, oriented)
        damping = floors.mass_damping[i] * velocity
        floors.story_force[i], floors.force[i] = story, -story - damping
        shaken = floors.above_ground[i] if framed else 1.0
        floors.input[i] -= shaken * mean_ground * floors.mass[i] * move
        floors.inherent[i] += 0.5 * (floors.mass_damping_force[i] + damping) * move
        floors.mass_damping_force[i] = damping
        below, below_move, below_velocity = here, move, velocity


@compilable
def _ground_at(ground: Array, position: float) -> float:
    """Straight lines between samples."""
    before = min(int(position), len(ground) - 2)
    return ground[before] + (position - before) * (ground[before + 1] - ground[before])


@compilable
def march(
    floors: Columns,
    dampers: Columns,
    damper_table: Array,
    contacts: Rows,
    framed: Framed | None,
    runs: Rows,
    ground: Array,
    history: Array,
    impacts: Rows,
    traces: Rows,
    turns: Rows,
    steps: int,
) -> bool:
    """Go on for `steps` steps, or until a log is full. True once the analysis is over."""
    run = runs[0]
    per_second = 1 / run.record_dt
    for _ in range(steps):
        if run.logged_impacts + 2 * len(contacts) > len(impacts):
            return False
        if len(traces) and run.logged_traces + len(contacts) > len(traces):
            return False
        if framed is not None:  # noqa: SIM102
            if len(turns) and run.logged_turns + len(framed.hinges) > len(turns):
                return False
        step = next_step(floors, contacts, run, framed is not None)
        run.left -= step
        run.time = (run.sample + 1) * run.interval - run.left
        run.steps += 1
        next_ground = _ground_at(ground, run.time * per_second)
        advance(floors, dampers, damper_table, contacts, framed, run, impacts, step, next_ground)
        if run.touching and len(traces):
            write_trace(contacts, run, traces)
        if run.left <= 0 or run.collapsed:
            run.sample += 1
            run.left = run.interval
            if framed is not None:
                write_turns(framed, run, turns)
            balance_energy(floors, dampers, contacts, framed, run)
            if len(history):
                write_history(floors, dampers, contacts, run, history)
            if run.collapsed or run.sample == run.samples - 1:
                for i in range(len(contacts)):
                    if contacts[i].touching:
                        end_impact(contacts[i], i, run, impacts)
                return True
    return False


def _compile(source_digest: str) -> Callable[..., bool]:
    # numba renews its cache when this file or a captured value changes, but not when a force law does.
    # So the function captures a digest of the whole solver.
    @compiled(nogil=True, error_model="numpy")
    def compiled_steps(*arguments: Any) -> bool:
        source_digest  # noqa: B018
        return march(*arguments)

    return compiled_steps


_SOURCES = [*sorted(Path(__file__).parent.glob("*.py")), Path(laws.__file__), Path(contact_laws.__file__)]
compiled_march = Portable(_compile(hashlib.sha256(b"".join(map(Path.read_bytes, _SOURCES))).hexdigest()))


def _try_each_law() -> None:
    """Before the engine is compiled, compile each contact law alone.

    Deep inside the engine, a slip in a new law gives hundreds of lines, and an older numba seems to hang.
    """
    import numba

    for name, law in contact_laws.CONTACT_LAWS.items():
        try:
            numba.njit((numba.from_dtype(CONTACT), numba.float64))(law.force)
        except numba.TypingError:
            raise InputError(
                f"numba cannot compile the contact law {name!r} in contact_laws.py. Put @law above its "
                "function, and use only arithmetic, min, max and the math module in it."
            ) from None


before_compiling(compiled_march.function, _try_each_law)
