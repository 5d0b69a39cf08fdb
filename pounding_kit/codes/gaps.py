"""How wide a gap the codes and the textbook rules ask for."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..checks import InputError, choice, flag, instance, number, number_list
from ..model import Building
from ..model.scenario import LEVEL_TOLERANCE_M, facing_levels_m, floors_are_level
from ..printing import Summarised, Summary
from ..units import Array
from .forces import checked_factors, lateral_forces
from .spectrum import DesignSpectrum

UNANALYSED = ("either", "left", "right", "neither")


@dataclass(frozen=True)
class TbecGap:
    """The three conditions of TBEC-2018, section 4.9.3, at one level. The widest of them is the gap.

    Parameters
    ----------
    alpha : float
        The factor on the reduced displacements, which has no unit. It is 0.25·R/I if the floors of the two
        buildings are level, and otherwise 0.5·R/I.
    srss_mm : float
        `alpha` times the square root of the sum of the squares (SRSS) of the two reduced displacements, in
        millimetres.
    unanalysed_mm : float
        The gap by the same formula, in millimetres, when a building that cannot be analysed is taken to move
        at least as much as the other.
    height_mm : float
        The smallest gap for the height, in millimetres. It is 30 mm up to 6 m, and grows by 10 mm in each
        further 3 m.
    """

    alpha: float
    srss_mm: float
    unanalysed_mm: float
    height_mm: float

    @property
    def conditions_mm(self) -> dict[str, float]:
        """The gap that each condition asks for, in millimetres, by the condition's name."""
        return {
            "SRSS of displacements": self.srss_mm,
            "unanalysed neighbour": self.unanalysed_mm,
            "minimum for the height": self.height_mm,
        }

    @property
    def gap_mm(self) -> float:
        """The gap that the code asks for, in millimetres, which is the widest of the three."""
        return max(self.conditions_mm.values())

    @property
    def governs(self) -> str:
        """The name of the condition that asks for the widest gap."""
        return max(self.conditions_mm, key=self.conditions_mm.__getitem__)


@dataclass(frozen=True, eq=False, repr=False)
class GapRules(Summarised):
    """The gap between two buildings by each of six rules, as `gap_rules` gives it.

    Parameters
    ----------
    levels_m : ndarray
        The heights of the floors that face the other building, in metres above the ground, lowest first.
    tbec_by_floor : tuple of TbecGap
        The three conditions of TBEC-2018 at each level.
    by_floor_mm : mapping of str to ndarray
        The gap at each level in millimetres, by the rule's name: ``"TBEC-2018"``, ``"Eurocode 8"``,
        ``"ASCE 7"``, ``"Absolute sum"``, ``"SRSS"`` and ``"Double difference"``.
    notes : tuple of str
        What a user should know, such as that a limit of the code governs or that the floors are not level.
    """

    levels_m: Array
    tbec_by_floor: tuple[TbecGap, ...]
    by_floor_mm: Mapping[str, Array]
    notes: tuple[str, ...]

    @property
    def tbec(self) -> TbecGap:
        """The three conditions of TBEC-2018 at the floor that needs the widest gap."""
        return max(reversed(self.tbec_by_floor), key=lambda floor: floor.gap_mm)

    @property
    def gap_mm(self) -> dict[str, float]:
        """The gap by each rule for a joint of one width, in millimetres. It is that of the widest floor."""
        return {rule: float(gaps.max()) for rule, gaps in self.by_floor_mm.items()}

    def _summary(self) -> Summary:
        rows = [(rule, f"{gap:.1f}") for rule, gap in self.gap_mm.items()]
        notes = (f"The condition that governs in TBEC-2018 is: {self.tbec.governs}.", *self.notes)
        return Summary("The gap that each rule asks for", [(("rule", "gap (mm)"), rows)], notes)


def tbec_gap(
    left_mm: float,
    right_mm: float,
    height_m: float,
    *,
    r_factor: float = 8.0,
    importance: float = 1.0,
    level_floors: bool = True,
    unanalysed: str = "either",
) -> TbecGap:
    """Compute the gap that TBEC-2018, section 4.9.3, asks for at one level.

    The displacements are the *reduced* ones: those under the design forces, which are the elastic forces
    divided by the code's reduction factor.

    Parameters
    ----------
    left_mm, right_mm : float
        The reduced displacement of each building at this level, in millimetres, from 0 to 100,000.
    height_m : float
        The height of the level above the ground, in metres, from 0 to 2,000.
    r_factor : float, default 8.0
        R, the behaviour factor by which the code reduces the elastic forces, from 1 to 10. It has no unit.
    importance : float, default 1.0
        I, the importance factor, from 0.5 to 2. It has no unit.
    level_floors : bool, default True
        Whether the floors of the two buildings are at the same heights. If they are not, the two conditions
        on displacement ask for twice the gap.
    unanalysed : {"either", "left", "right", "neither"}, default "either"
        The building that cannot be analysed, and so is taken to move at least as much as the other.
        ``"either"`` takes the worse case, as Özer (2024) does. ``"neither"`` switches that condition off.

    Returns
    -------
    TbecGap
        The three conditions. Its ``gap_mm`` is the widest of them.

    Examples
    --------
    >>> from pounding_kit import codes
    >>> gap = codes.tbec_gap(30, 40, 9.0, unanalysed="neither")
    >>> gap.alpha, gap.height_mm, gap.gap_mm, gap.governs
    (2.0, 40.0, 100.0, 'SRSS of displacements')
    """
    left, right = number("left_mm", left_mm, 0, 1e5), number("right_mm", right_mm, 0, 1e5)
    r_factor, importance = checked_factors(r_factor, importance)
    alpha = (0.25 if flag("level_floors", level_floors) else 0.5) * r_factor / importance  # 4.9.3.1
    larger = max(left, right)
    taken = {"either": (larger, larger), "left": (larger, right), "right": (left, larger)}
    assumed = taken.get(choice("unanalysed", unanalysed, UNANALYSED), (left, right))
    height_mm = 30 + 10 * max(number("height_m", height_m, 0, 2000) - 6, 0) / 3  # 4.9.3.2, pro rata
    return TbecGap(alpha, alpha * math.hypot(left, right), alpha * math.hypot(*assumed), height_mm)


def correlation(left: Building, right: Building) -> float:
    """How alike two first modes move under white noise: 1 in step, 0 unrelated."""
    r = right.period_along_row_s / left.period_along_row_s
    za, zb = left.damping_ratio, right.damping_ratio
    below = (1 - r**2) ** 2 + 4 * za * zb * r * (1 + r**2) + 4 * (za**2 + zb**2) * r**2
    if below == 0:  # undamped twins
        return 1.0
    return float(8 * math.sqrt(za * zb) * (zb + r * za) * r**1.5 / below)


def gap_rules(
    left: Building,
    right: Building,
    spectrum: DesignSpectrum | None = None,
    *,
    left_reduced_mm: Sequence[float] | None = None,
    right_reduced_mm: Sequence[float] | None = None,
    r_factor: float = 8.0,
    d_factor: float = 3.0,
    cd_factor: float = 5.5,
    importance: float = 1.0,
    unanalysed: str = "either",
    limits: bool = True,
) -> GapRules:
    """Compute the gap between two buildings by three codes and three textbook rules.

    The codes are TBEC-2018, Eurocode 8 and ASCE 7. The textbook rules combine the two elastic displacements:
    by their sum, by the square root of the sum of their squares (SRSS), and by the double difference, which
    allows for how closely the two buildings move together. All six start from the same earthquake, and none
    of them counts dampers.

    Eurocode 8's rule is that for buildings on the same property. It is the SRSS, multiplied by 0.7 only if
    the floors of the two buildings are level.

    Parameters
    ----------
    left, right : Building
        The two buildings.
    spectrum : DesignSpectrum, optional
        The design spectrum, from which `lateral_forces` finds the displacements. Without it, give both
        `left_reduced_mm` and `right_reduced_mm`.
    left_reduced_mm, right_reduced_mm : sequence of float, optional
        Your own displacements of a building under the reduced design forces, in millimetres, from 0 to
        100,000. Give one for each floor from the lowest, at least up to the lower of the two roofs. Without
        them, they come from `spectrum`.
    r_factor : float, default 8.0
        R, the behaviour factor by which the code reduces the elastic forces, from 1 to 10. It has no unit.
    d_factor : float, default 3.0
        D, the overstrength factor, from 1 to 10. It has no unit. It is the reduction at a period of zero.
    cd_factor : float, default 5.5
        Cd, the factor by which ASCE 7 amplifies displacements, from 1 to 10. It has no unit.
    importance : float, default 1.0
        I, the importance factor, from 0.5 to 2. It has no unit.
    unanalysed : {"either", "left", "right", "neither"}, default "either"
        The building that cannot be analysed, and so is taken to move at least as much as the other.
        ``"either"`` takes the worse case, as Özer (2024) does. ``"neither"`` switches that condition off.
    limits : bool, default True
        Whether `lateral_forces` applies TBEC's minimum base shear and its upper limit on the period.

    Returns
    -------
    GapRules
        The gap by each rule, at each level and for the whole joint.

    Examples
    --------
    >>> import pounding_kit as pk
    >>> from pounding_kit import codes
    >>> low, tall = pk.paper_pair().buildings
    >>> spectrum = codes.tbec_spectrum(ss_g=1.135, s1_g=0.261, site_class="ZC")
    >>> rules = codes.gap_rules(low, tall, spectrum)
    >>> round(rules.gap_mm["TBEC-2018"]), round(rules.gap_mm["SRSS"])
    (49, 131)
    """
    left, right = instance("left", left, Building), instance("right", right, Building)
    r_factor, importance = checked_factors(r_factor, importance)
    cd_factor = number("cd_factor", cd_factor, 1, 10)
    levels_m = facing_levels_m(left, right)
    reduced, elastic = [], []
    notes: list[str] = []
    for name, building, given in (("left", left, left_reduced_mm), ("right", right, right_reduced_mm)):
        if spectrum is None and given is None:
            raise InputError(f"Give a spectrum, or {name}_reduced_mm: the displacement of each floor.")
        reduction = r_factor / importance
        if spectrum is not None:
            forces = lateral_forces(
                building, spectrum, r_factor=r_factor, d_factor=d_factor, importance=importance, limits=limits
            )
            reduction = forces.reduction_factor
        if given is None:
            reduced_mm, elastic_mm = forces.reduced_mm, forces.elastic_mm
            notes += forces.notes
        else:
            reduced_mm = _given_mm(f"{name}_reduced_mm", given, building, float(levels_m[-1]))
            elastic_mm = reduction * reduced_mm
        reduced.append(_at_levels(levels_m, building, reduced_mm))
        elastic.append(_at_levels(levels_m, building, elastic_mm))

    level = floors_are_level(left, right)
    if not level:
        notes.append("The floors are not level, so TBEC's alpha doubles and Eurocode 8 allows no reduction.")
    tbec = tuple(
        tbec_gap(
            a, b, height, r_factor=r_factor, importance=importance, level_floors=level, unanalysed=unanalysed
        )
        for a, b, height in zip(*reduced, levels_m, strict=True)
    )
    a, b = elastic
    srss = np.hypot(a, b)
    by_floor_mm = {
        "TBEC-2018": np.array([floor.gap_mm for floor in tbec]),
        # 4.4.2.7: q·de is the elastic displacement, and (3) allows 0.7 only with level floors
        "Eurocode 8": (0.7 if level else 1.0) * importance * srss,
        "ASCE 7": cd_factor / r_factor * srss,  # 12.12.3: Cd·delta/Ie, with delta from forces cut by R/Ie
        "Absolute sum": a + b,
        "SRSS": srss,
        "Double difference": np.sqrt(np.maximum(srss**2 - 2 * correlation(left, right) * a * b, 0)),
    }
    return GapRules(levels_m, tbec, by_floor_mm, tuple(notes))


def _given_mm(name: str, values: Sequence[float], building: Building, top_m: float) -> Array:
    displacements = np.array(number_list(name, values, 0, 1e5))
    needed = int(np.searchsorted(building.levels_m, top_m - LEVEL_TOLERANCE_M)) + 1
    if not needed <= len(displacements) <= building.stories:
        count = needed if needed == building.stories else f"{needed} to {building.stories}"
        raise InputError(
            f"{name} needs {count} values, one per floor from the lowest, not {len(displacements)}."
        )
    return displacements


def _at_levels(levels_m: Array, building: Building, displacements_mm: Array) -> Array:
    """A building's displacement at any level, with straight columns between its floors."""
    floors_m = building.levels_m[: len(displacements_mm)]
    return np.interp(levels_m, [0, *floors_m], [0, *displacements_mm])
