"""The design project: no pounding and no great drift, within a budget of damper force."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...checks import InputError
from ...model import Dampers, Scenario, paper_pair
from ...solver import Result, simulate
from . import Exercise, OpenExercise

# The brief, which the notebook states for the student.
SUITE = {
    "RSN825-CPM_260": 1.06,
    "RSN825-CPM_350": 0.63,
    "RSN125-TMZ000": 1.88,
    "RSN1111-NIS090": 1.23,
    "RSN879-LCN_329": 1.42,
    "RSN741-BRN_038": 0.87,
    "RSN802-STG_128": 1.49,
    "RSN1633-ABBAR--T": 0.98,
    "RSN495-S1_070": 1.17,
    "RSN1004-0637_032": 0.73,
    "RSN126-GAZ_267": 0.94,
}
MAX_DRIFT_RATIO = 0.02
BUDGET_KN, LINKED_BUDGET_KN = 24_000, 5_000


def _runs(design: Scenario) -> list[Result]:
    shaken = (replace(design, record=name, scale=sign * s) for name, s in SUITE.items() for sign in (1, -1))  # type: ignore[arg-type]
    return [simulate(scenario, contact=False, histories=False) for scenario in shaken]


def _cost_kN(design: Scenario, runs: list[Result]) -> float:
    """Each damper is bought for the largest force in its story; links, for the largest in any link."""
    cost = 0.0
    for index, building in enumerate(design.buildings):
        if building.dampers:
            peaks = np.max([run.buildings[index].envelope.damper_force_kN for run in runs], axis=0)
            cost += float(peaks @ building.dampers.counts(building.stories))
    if design.joint and design.joint.dampers:
        links = sum(design.joint.dampers.counts(design.buildings[0].stories))
        cost += links * max(run.joints[0].peak_damper_force_kN for run in runs)
    return cost


def _check_brief(design: Any, links: bool) -> None:
    if not isinstance(design, Scenario):
        raise InputError("Give the scenario that `retrofit` returns.")
    given, bare = paper_pair(), design.without_dampers()
    if (bare.buildings, bare.joint) != (given.without_dampers().buildings, given.joint):
        raise InputError("The buildings and their joint must stay as they are. Add dampers only.")
    assert design.joint is not None
    if design.joint.dampers and not links:
        raise InputError("In this exercise nothing may cross the gap. Take the links out.")
    stock = given.buildings[0].dampers
    assert stock is not None
    placed: list[tuple[Dampers | None, float]] = [(b.dampers, stock.angle_deg) for b in design.buildings]
    for dampers, angle_deg in [*placed, (design.joint.dampers, 0.0)]:
        if dampers and not 0.3 <= dampers.alpha <= 1:
            raise InputError(f"The maker offers alpha from 0.3 to 1, not {dampers.alpha:g}.")
        if dampers and (dampers.stiffness_kN_per_m, dampers.angle_deg) != (
            stock.stiffness_kN_per_m,
            angle_deg,
        ):
            raise InputError("The braces' stiffness and angle are fixed. Build the design with `retrofit`.")


def _judge(design: Any, *, budget_kN: float, links: bool) -> tuple[bool, str]:
    _check_brief(design, links)
    runs = _runs(design)
    if any(run.collapsed for run in runs):
        return False, "Not yet. A building collapses. Look for a story without dampers beside damped ones."
    gap_mm, real_mm = max(run.required_gap_mm for run in runs), design.joint.gap_mm
    drift = max(building.peak_drift_ratio for run in runs for building in run.buildings)
    cost_kN = _cost_kN(design, runs)
    findings = {
        f"The pair needs a gap of {gap_mm:.1f} mm, and it has {real_mm} mm.": gap_mm <= real_mm,
        f"The largest drift is {drift:.2%}, and the limit is {MAX_DRIFT_RATIO:.0%}.": drift
        <= MAX_DRIFT_RATIO,
        f"The design costs {cost_kN:,.0f} kN, and the budget is {budget_kN:,} kN.": cost_kN <= budget_kN,
    }
    if unmet := [words for words, met in findings.items() if not met]:
        return False, f"Not yet. {' '.join(unmet)}"
    return True, f"The design passes. {' '.join(findings)}"


def _pounding_runs() -> int:
    pair = paper_pair().without_dampers()
    assert pair.joint is not None
    return sum(run.required_gap_mm > pair.joint.gap_mm for run in _runs(pair))


EXERCISES: dict[str, Exercise | OpenExercise] = {
    "12.1": Exercise(
        expected=_pounding_runs,
        slips={
            "That is the number of runs that do not pound.": lambda: 2 * len(SUITE) - _pounding_runs(),
        },
    ),
    "12.2": OpenExercise(partial(_judge, budget_kN=BUDGET_KN, links=False)),
    "12.3": OpenExercise(partial(_judge, budget_kN=LINKED_BUDGET_KN, links=True)),
}
