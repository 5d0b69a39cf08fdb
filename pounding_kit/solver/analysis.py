"""`simulate`: assemble the row, march it through the record, and read out the result."""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np

from ..checks import InputError, flag, number
from ..model import Scenario
from ..model.components import on_one_clock
from ..model.scenario import check_pair, check_scenario
from ..motions import Record
from ..units import Array, G, frozen
from .engine.assemble import Assembly, assemble
from .engine.frame_state import TURN, Framed
from .engine.march import compiled_march
from .engine.read_out import Logs, history_columns, read_out
from .engine.state import IMPACT, RUN, TRACE, Row, Rows, blank, joined
from .engine.steps import TALL_ABOVE_STORIES, free_step
from .joint_result import Rerun
from .notes import capacity_notes, collapse_notes, forced_step_note, strike_notes, unsettled_notes
from .result import COLLAPSES_APART, Result

# Work is counted as steps times floors, dampers and contacts. The limit is about ten seconds.
MAX_WORK = 1e9
MAX_HISTORY_VALUES = 1e8
MAX_TRACE_ROWS = 1_000_000
WARN_ENERGY_ERROR = 0.01
_WORK_PER_CALL = 5_000_000  # Python hears Ctrl-C only between calls to compiled code
_HINGES_PER_UNIT = 8  # most hinges are left alone in most steps
_LOG_ROWS = 4096


def simulate(
    scenario: Scenario, *, contact: bool = True, step_s: float | None = None, histories: bool = True
) -> Result:
    """Shake a row of buildings from rest to the record's last sample, or until one collapses.

    Parameters
    ----------
    scenario : Scenario
        The buildings, their joint and the record.
    contact : bool, default True
        With False, the buildings pass through each other. The peak closure, which is the largest distance by
        which two neighbours move toward each other, is then the gap that they need.
    step_s : float, optional
        A fixed time step for the whole analysis, in s. Use it to see how the length of the step changes the
        result: a step that is too long gives wrong forces. Without it, the solver chooses long steps while no
        floors touch, and short steps during each impact.
    histories : bool, default True
        Whether to keep histories, which are the values at each time. With False, only peaks and impacts are
        kept, and every history is empty.

    Returns
    -------
    Result
        It holds the peaks and the histories of each building and joint, the energy balance, and notes.

    Raises
    ------
    InputError
        If a slab would strike a story chain between two of its floors. It is also raised if the
        analysis would need too much time or memory.

    Examples
    --------
    >>> import pounding_kit as pk
    >>> result = pk.simulate(pk.paper_pair().without_dampers())
    >>> round(result.buildings[1].peak_roof_mm), result.joints[0].impact_count
    (161, 35)
    >>> round(result.required_gap_mm, 1), round(result.required_gap_reversed_mm, 1)
    (118.0, 25.5)
    """
    check_scenario(scenario)
    contact, histories = flag("contact", contact), flag("histories", histories)
    return analyse(scenario, assemble(scenario, contact), contact, step_s, histories)


def required_gap_mm(scenario: Scenario) -> float:
    """The smallest gap at which the buildings never touch.

    The row is analysed without contact, so that the buildings can pass through each other. The required gap
    is the largest distance by which two neighbours then move toward each other, at any floor and any time.

    The record acts in the direction that the scenario gives. The opposite direction can need a very different
    gap, which `Result.required_gap_reversed_mm` gives.

    Parameters
    ----------
    scenario : Scenario
        Two or more buildings. Their dampers are included. The gap of their joint does not change the answer.

    Returns
    -------
    float
        The required gap, in mm.

    Warns
    -----
    UserWarning
        If a building collapses. The value then covers only the time before the collapse.

    Examples
    --------
    >>> import pounding_kit as pk
    >>> round(pk.required_gap_mm(pk.paper_pair().without_dampers()), 1)
    118.0
    """
    check_pair(scenario)
    apart = simulate(scenario, contact=False, histories=False)
    if apart.collapsed:
        warnings.warn(COLLAPSES_APART, stacklevel=2)
    return apart.required_gap_mm


def analyse(
    scenario: Scenario, model: Assembly, contact: bool, step_s: float | None, histories: bool
) -> Result:
    """March an assembled row, which a caller inside the solver may have set moving."""
    record, model = _shake_across(scenario, model)
    ground = record.acceleration_g * (G * scenario.scale)
    own_step = free_step(model.floors, model.dampers, scenario.buildings, model.building_floors)
    if any(b.stories > TALL_ABOVE_STORIES and not b.frames for b in scenario.buildings):
        own_step = _halve_steps(own_step, record, model)
    runs = _start(record, model, own_step, step_s, float(ground[0]))
    _check_work(record, model, runs[0], histories)
    logs = _march(model, runs, ground, histories)
    rerun, reverse = _reruns(scenario, model, step_s)
    buildings, joints, energy = read_out(scenario, model, logs, rerun, reverse)
    notes = model.notes + collapse_notes(scenario, buildings) + capacity_notes(scenario, buildings)
    notes += unsettled_notes(model.framed, buildings)
    if contact:
        _refuse_watched_touch(scenario, model)
        notes += strike_notes(scenario, buildings)
    if step_s is not None:
        notes.append(forced_step_note(step_s, own_step, _contact_step(model), energy.error))
    elif energy.error > WARN_ENERGY_ERROR:
        notes.append(
            f"The energy balance is off by {energy.error:.1%}. Check the result with a short step_s."
        )
    if sum(map(len, logs.traces)) >= MAX_TRACE_ROWS:
        notes.append(f"The contact trace ends at {logs.traces[-1]['time'][-1]:.2f} s; all else is complete.")
    time_s = np.minimum(np.arange(len(logs.history)) * logs.run["interval"], logs.run["time"])
    steps = int(logs.run["steps"])
    return Result(scenario, contact, frozen(time_s), buildings, joints, energy, steps, tuple(notes), rerun)


def _shake_across(scenario: Scenario, model: Assembly) -> tuple[Record, Assembly]:
    """The record along the row, and the model with the second component in it, on the same clock."""
    if scenario.across is None:
        return scenario.record, model
    if model.framed is None or not len(model.framed.floors_across):
        note = "The second component has no effect, because no building has a plan (plan_m)."
        return scenario.record, replace(model, notes=[*model.notes, note])
    record, across, notes = on_one_clock(scenario.record, scenario.across)
    framed = model.framed._replace(ground_across=across.acceleration_g * (G * scenario.scale))
    return record, replace(model, framed=framed, notes=model.notes + notes)


def _reruns(scenario: Scenario, model: Assembly, step_s: float | None) -> tuple[Rerun | None, Rerun | None]:
    """The analyses without contact that the required gaps need, where this one cannot give them."""
    apart = partial(simulate, contact=False, step_s=step_s, histories=False)
    touched = any(model.contacts["peak_force"].tolist())
    # Gravity moments and unequal strengths make a frame differ from its mirror image.
    one_sided = model.framed and model.framed.hinges["rest_force"].any()
    return (
        Rerun(partial(apart, scenario)) if touched else None,
        Rerun(partial(apart, replace(scenario, scale=-scenario.scale))) if one_sided else None,
    )


def _halve_steps(step: float, record: Record, model: Assembly) -> float:
    """Halve the steps in contact and return half the free one, unless the run would come near MAX_WORK."""
    if _work(_mean_step(step, model), record, model) > MAX_WORK / 8:
        return step
    model.contacts["step"] /= 2
    return step / 2


def _start(record: Record, model: Assembly, own_step: float, step_s: float | None, ground: float) -> Rows:
    runs = blank(RUN, 1)
    run = runs[0]
    model.floors["acceleration"] = -ground * model.floors["above_ground"]
    if model.framed:
        run["ground_across"], run["last_step"] = model.framed.ground_across[0], own_step
        model.floors["acceleration"][model.framed.floors_across] = -run["ground_across"]
    run["record_dt"], run["ground"] = record.dt_s, ground
    run["interval"], run["free_step"], run["samples"] = record.dt_s, own_step, record.samples
    if step_s is not None:
        step = number("step_s", step_s, 1e-9, min(1.0, record.duration_s))
        # Histories are kept every whole number of steps.
        run["interval"] = step * max(1, int(record.dt_s / step + 1e-6))
        run["free_step"], run["forced"] = step, 1
        run["samples"] = int(record.duration_s / run["interval"] + 1e-6) + 1
    run["left"] = run["interval"]
    return runs


def _elements(model: Assembly) -> int:
    hinges = len(model.framed.hinges) // _HINGES_PER_UNIT if model.framed else 0
    return int(model.floors["used"] + model.dampers["used"]) + len(model.contacts) + hinges


def _contact_step(model: Assembly) -> float:
    return float(min(model.contacts["step"][model.contacts["active"] == 1].tolist(), default=np.inf))


def _mean_step(step: float, model: Assembly) -> float:
    """The free `step`, or a shorter one that allows for floors that touch a quarter of the time."""
    return min(step, 4 * _contact_step(model))


def _work(step: float, record: Record, model: Assembly) -> float:
    return record.duration_s / step * _elements(model)


def _check_work(record: Record, model: Assembly, run: Row, histories: bool) -> None:
    step = min(run["free_step"], run["interval"])
    cause = "Lengthen period_s, or lower the stiffness of the stories or the dampers"
    if run["forced"]:
        cause = "Lengthen step_s"
    elif (shorter := _mean_step(step, model)) < step:
        step, cause = shorter, "Lower the joint's stiffness_kN_per_m"
    if (work := _work(step, record, model)) > MAX_WORK:
        raise InputError(
            f"This model needs about {work:.2g} units of work (steps times floors, dampers and contacts); "
            f"the limit is {MAX_WORK:.0e}. {cause}, or use a shorter record."
        )
    if histories and (values := run["samples"] * sum(history_columns(model))) > MAX_HISTORY_VALUES:
        raise InputError(
            f"The histories would hold {values:.2g} values; the limit is {MAX_HISTORY_VALUES:.0e}. "
            "Use a shorter record or fewer stories, or keep peaks only with histories=False."
        )


def _march(model: Assembly, runs: Rows, ground: Array, histories: bool) -> Logs:
    run, framed = runs[0], Framed(*_named(*model.framed)) if model.framed else None
    tables = *_named(model.floors, model.dampers, model.damper_table, model.contacts), framed, *_named(runs)
    history = np.empty((run["samples"] if histories else 0, sum(history_columns(model))))
    history[:1] = 0
    impact_parts: list[Rows] = []
    trace_parts: list[Rows] = []
    turn_parts: list[Rows] = []
    turns = np.empty(_LOG_ROWS + 4 * len(framed.hinges) if framed and histories else 0, TURN)
    steps, over = _WORK_PER_CALL // _elements(model), False
    while not over:
        tracing = histories and sum(map(len, trace_parts)) < MAX_TRACE_ROWS
        impacts, traces = np.empty(_LOG_ROWS, IMPACT), np.empty(_LOG_ROWS if tracing else 0, TRACE)
        over = bool(compiled_march(*tables, ground, history, *_named(impacts, traces, turns), steps))
        impact_parts.append(impacts[: run["logged_impacts"]].copy())
        trace_parts += [traces[: run["logged_traces"]]] if run["logged_traces"] else []
        turn_parts.append(turns[: run["logged_turns"]].copy() if framed else turns)
        run["logged_impacts"] = run["logged_traces"] = run["logged_turns"] = 0
        if not over and run["steps"] * _elements(model) > MAX_WORK:
            raise InputError(
                f"The limit of {MAX_WORK:.0e} units of work was reached at {run['time']:.2f} s, because "
                "floors stay in stiff contact. Lower the joint's stiffness_kN_per_m, or use a shorter record."
            )
    return Logs(
        run, history[: run["sample"] + 1], joined(IMPACT, impact_parts), trace_parts, joined(TURN, turn_parts)
    )


def _named(*tables: Rows) -> tuple[Rows, ...]:
    """As plain Python, `floors.mass` needs numpy's records; compiled code takes the tables as they are."""
    if compiled_march.is_plain_python:
        return tuple(table.view((np.record, table.dtype)) if table.dtype.names else table for table in tables)
    return tables


def _refuse_watched_touch(scenario: Scenario, model: Assembly) -> None:
    """A point on a story chain between two floors is only watched, so nothing may reach it."""
    for index, span in enumerate(model.joint_contacts, 1):
        contacts = model.contacts[span]
        if all(contacts["active"].tolist()):
            continue
        closure = contacts["peak_closure"].max(initial=0, where=contacts["active"] == 0)
        if closure > contacts["gap"][0]:
            raise InputError(
                f"Buildings {index} and {index + 1} would touch, but their floors are not level, and a slab "
                "striking a column is outside this model for a story chain. Give both the same "
                f"story_height_m, make both of frames, or give a gap_mm above {1000 * closure:.1f}."
            )
