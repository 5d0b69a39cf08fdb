"""Dampers before any analysis: catalogue units, where they go, and the damping that they add."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...checks import InputError, choice, flag, instance, is_list, number, shown, whole
from ...model import Building, Dampers, Scenario
from ...units import Array

KN_PER_KIP = 4.4482216152605
M_PER_INCH = 0.0254
MAX_C_KN = 1e7
PLACES = ("both", "left", "right", "link")
_MAX_ROUNDS = 200


def c_from_kip(c_kip: float, alpha: float) -> float:
    """Convert a damper's constant C from a catalogue's units to ours.

    Parameters
    ----------
    c_kip : float
        C in kip·(s/in)^alpha, which is the force in kip at 1 in/s.
    alpha : float
        The power to which the dashpot's speed is raised (no unit), from 0.1 to 2.

    Returns
    -------
    float
        C in kN·(s/m)^alpha, which is the force in kN at 1 m/s.
    """
    return number("c_kip", c_kip, 0, 1e7) * KN_PER_KIP / M_PER_INCH ** number("alpha", alpha, 0.1, 2)


def c_to_kip(c_kN: float, alpha: float) -> float:
    """Convert a damper's constant C to a catalogue's units.

    Parameters
    ----------
    c_kN : float
        C in kN·(s/m)^alpha, which is the force in kN at 1 m/s.
    alpha : float
        The power to which the dashpot's speed is raised (no unit), from 0.1 to 2.

    Returns
    -------
    float
        C in kip·(s/in)^alpha, which is the force in kip at 1 in/s.
    """
    return number("c_kN", c_kN, 0, MAX_C_KN) / c_from_kip(1, alpha)


def catalogue_dampers(
    *,
    c_kip: float,
    alpha: float,
    stiffness_kip_per_in: float,
    per_story: int | Sequence[int] = 1,
    angle_deg: float = 0.0,
) -> Dampers:
    """Make dampers from the kip and inch values that catalogues print.

    Parameters
    ----------
    c_kip : float
        C in kip·(s/in)^alpha, which is the force in kip at 1 in/s.
    alpha : float
        The power to which the dashpot's speed is raised (no unit), from 0.1 to 2.
    stiffness_kip_per_in : float
        The stiffness of the spring in series, in kip/in.
    per_story : int or list of int, default 1
        The number of dampers in every story, or a list of numbers, lowest story first.
    angle_deg : float, default 0.0
        The angle between a damper and the floor, in degrees.

    Returns
    -------
    Dampers
        The same dampers in kN and m.
    """
    stiffness = number("stiffness_kip_per_in", stiffness_kip_per_in, 1e-3, 1e15) * KN_PER_KIP / M_PER_INCH
    return Dampers(
        c_kN=c_from_kip(c_kip, alpha),
        alpha=alpha,
        stiffness_kN_per_m=stiffness,
        per_story=per_story,
        angle_deg=angle_deg,
    )


def place_dampers(
    scenario: Scenario, dampers: Dampers, *, where: str = "both", stories: Sequence[int] | None = None
) -> Scenario:
    """Give a scenario these dampers, and no others.

    Parameters
    ----------
    scenario : Scenario
        The row of buildings.
    dampers : Dampers
        The dampers to put in.
    where : str, default "both"
        "both" for every building, "left" or "right" for the one at that end, or "link" for dampers across the
        gap, from floor to floor.
    stories : list of int, optional
        The stories that get dampers, counted from 1. A story that a building or a joint does not have is
        skipped there. By default every story gets them.

    Returns
    -------
    Scenario
        A changed copy.

    Examples
    --------
    >>> import pounding_kit as pk
    >>> from pounding_kit.studies import place_dampers
    >>> dampers = pk.Dampers(c_kN=2000, alpha=0.5, stiffness_kN_per_m=350_000)
    >>> left, right = place_dampers(pk.paper_pair(), dampers, where="right", stories=[1, 2]).buildings
    >>> left.dampers, right.dampers.per_story
    (None, (1, 1, 0, 0, 0, 0, 0))
    """
    if not isinstance(scenario, Scenario) or not isinstance(dampers, Dampers):
        raise InputError(f"Give a Scenario and then a Dampers, not {shown(scenario)} and {shown(dampers)}.")
    bare = scenario.without_dampers()
    buildings = list(bare.buildings)
    if choice("where", where, PLACES) == "link":
        if bare.joint is None or len(buildings) < 2:
            raise InputError("Dampers across the gap need two buildings and a joint.")
        floors = bare.most_shared_floors
        linked = _in_stories(dampers, _chosen(stories, floors), floors)
        return replace(bare, joint=replace(bare.joint, dampers=linked))
    positions = {"both": range(len(buildings)), "left": [0], "right": [-1]}[where]
    chosen = _chosen(stories, max(buildings[i].stories for i in positions))
    for i in positions:
        buildings[i] = replace(buildings[i], dampers=_in_stories(dampers, chosen, buildings[i].stories))
    return replace(bare, buildings=tuple(buildings))


def _chosen(stories: Sequence[int] | None, highest: int) -> set[int] | None:
    if stories is None:
        return None
    if not is_list(stories) or len(stories) == 0:
        raise InputError(f"stories must be a list such as [1, 2], not {shown(stories)}.")
    return {whole("Each of stories", story, 1, highest) for story in stories}


def _in_stories(dampers: Dampers, chosen: set[int] | None, stories: int) -> Dampers | None:
    if chosen is None:
        return dampers
    counts = [n if story in chosen else 0 for story, n in enumerate(dampers.counts(stories), 1)]
    return replace(dampers, per_story=counts) if any(counts) else None


def added_damping_ratio(
    building: Building, *, roof_mm: float | None = None, rigid_brace: bool = False
) -> float:
    """The damping that a building's dampers add to its first mode, while it sways elastically.

    It is E / (4π·S), where E is the energy that the dampers take out in one cycle, and S is the largest
    strain energy. The mode is assumed to keep its shape, so a result above about 40% is only a rough guide.
    In a building with a plan, the mode is the one that moves the most mass along the row.

    Parameters
    ----------
    building : Building
        A building with dampers.
    roof_mm : float, optional
        How far the roof sways, in mm. It can be left out only if the dampers' exponent alpha is 1, because
        the damping then does not depend on the sway.
    rigid_brace : bool, default False
        A real brace stretches, so the dashpot moves less and adds less damping. With True the brace is taken
        to be rigid, as in textbooks.

    Returns
    -------
    float
        The added damping, as a fraction of critical damping.
    """
    dampers = _dampers_of(building)
    alpha = dampers.alpha
    if roof_mm is None and alpha != 1:
        raise InputError(f"With alpha = {alpha:g} the damping depends on the sway. Give roof_mm.")
    roof_m = number("roof_mm", 1 if roof_mm is None else roof_mm, 1e-3, 1e4) / 1000
    omega = 2 * math.pi / building.period_along_row_s
    sway_m, inertia = _first_mode(building, roof_m)
    stroke_m = np.abs(np.diff(sway_m, prepend=0)) * dampers.cosine
    counts = np.array(dampers.counts(building.stories))

    piston_m = stroke_m
    if not flag("rigid_brace", rigid_brace):
        bare_omega = omega
        for _ in range(_MAX_ROUNDS):  # braces that stretch also stiffen the building, which then sways faster
            piston_m = np.array([_piston_m(dampers, omega, stroke) for stroke in stroke_m])
            braces = dampers.stiffness_kN_per_m * float(counts @ _stretch_m(dampers, omega, piston_m) ** 2)
            omega, before = math.sqrt(bare_omega**2 + braces / inertia), omega
            if omega - before < 1e-9 * omega:
                break
    strain_kJ = 0.5 * omega**2 * inertia
    return float(counts @ _energy_per_cycle_kJ(dampers, omega, piston_m)) / (4 * math.pi * strain_kJ)


def c_for_damping_ratio(
    building: Building, added_ratio: float, *, roof_mm: float | None = None, rigid_brace: bool = False
) -> float:
    """The smallest C with which a building's dampers add a given damping.

    Parameters
    ----------
    building : Building
        A building with dampers. Their own C is not used.
    added_ratio : float
        The damping to add, as a fraction of critical damping, from 0 to 1.
    roof_mm : float, optional
        How far the roof sways, in mm. It can be left out only if the dampers' exponent alpha is 1, because
        the damping then does not depend on the sway.
    rigid_brace : bool, default False
        A real brace stretches, so the dashpot moves less and adds less damping. With True the brace is taken
        to be rigid, as in textbooks.

    Returns
    -------
    float
        C in kN·(s/m)^alpha.

    Raises
    ------
    InputError
        If no C adds so much, because the braces are too soft.
    """
    from scipy.optimize import brentq

    dampers = _dampers_of(building)
    target = number(
        "added_ratio", added_ratio, 0, 1, "It is a fraction, not a percentage: write 0.2 for 20%."
    )

    def added(c_kN: float, rigid: bool = rigid_brace) -> float:
        trial = replace(building, dampers=replace(dampers, c_kN=min(c_kN, MAX_C_KN)))
        return added_damping_ratio(trial, roof_mm=roof_mm, rigid_brace=rigid)

    if added(1.0) == 0:
        raise InputError("No story has a damper. Raise per_story.")
    low = target / added(1.0, rigid=True)  # on a rigid brace, damping is proportional to C
    if target == 0 or (rigid_brace and low <= MAX_C_KN):
        return low
    # A strong damper locks and only its brace moves, so damping rises with C and then falls.
    c_kN, most = min(low, MAX_C_KN), 0.0
    while (ratio := added(c_kN)) < target:
        if ratio <= most:
            raise InputError(
                f"These dampers add at most about {most:.1%}. Raise their stiffness_kN_per_m or per_story."
            )
        c_kN, most = 1.05 * c_kN, ratio
    return float(brentq(lambda c_kN: added(c_kN) - target, 0, c_kN, rtol=1e-10))


def _first_mode(building: Building, roof_m: float) -> tuple[Array, float]:
    """Each floor's sway along the row in m, and the sum of mass times sway squared in t·m²."""
    modes = building.modes
    if not building.plan_m:
        sway_m = roof_m * modes.shapes[0]
        return sway_m, float(building.masses_t @ sway_m**2)
    # A square plan has one period both ways, and its two modes may come out mixed. Their sum is the true one.
    same = np.isclose(modes.periods_s, building.period_along_row_s, rtol=1e-6)
    shape = modes.participation_factors[same] @ modes.shapes[same]
    size = roof_m / shape[-1]
    # The effective mass also counts the sway across the row and the twist that go with this shape.
    return size * shape, float(size**2 * modes.mass_shares[same].sum() * building.masses_t.sum())


def _dampers_of(building: Building) -> Dampers:
    instance("building", building, Building)
    if building.dampers is None:
        raise InputError(f"The {building.title} building has no dampers. Give it some.")
    return building.dampers


def _energy_per_cycle_kJ(dampers: Dampers, omega: float, piston_m: Array) -> Array:
    return (
        _shape_factor(dampers.alpha) * dampers.c_kN * omega**dampers.alpha * piston_m ** (1 + dampers.alpha)
    )


def _shape_factor(alpha: float) -> float:
    """Lambda: π for the ellipse of a linear damper, rising to 4 for the rectangle of a friction one."""
    return float(2 ** (2 + alpha) * math.gamma(1 + alpha / 2) ** 2 / math.gamma(2 + alpha))


def _stretch_m(dampers: Dampers, omega: float, piston_m: Any) -> Any:
    """How far the spring stretches, with the dashpot's force taken as a sine wave."""
    force_kN = _shape_factor(dampers.alpha) / math.pi * dampers.c_kN * (omega * piston_m) ** dampers.alpha
    return force_kN / dampers.stiffness_kN_per_m


def _piston_m(dampers: Dampers, omega: float, stroke_m: float) -> float:
    """The dashpot's part of the stroke. The spring takes the rest, a quarter of a cycle ahead."""
    # Found by halving, and not with SciPy, because the main dashboard also runs where there is none.
    low_m, high_m = 0.0, stroke_m
    while low_m < (piston_m := (low_m + high_m) / 2) < high_m:
        if math.hypot(piston_m, _stretch_m(dampers, omega, piston_m)) > stroke_m:
            high_m = piston_m
        else:
            low_m = piston_m
    return piston_m
