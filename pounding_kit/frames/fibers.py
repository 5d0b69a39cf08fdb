"""Moment against curvature: slice the section into fibers, bend it, and keep the axial load in balance."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..checks import InputError, instance, number
from ..compiling import Portable, compilable, compiled
from ..printing import Summarised, Summary
from ..units import Array, frozen
from .materials import STEEL_MODULUS_MPA
from .section import Section

LAST_CORE_STRAIN = 0.03  # the curve ends here, or where a bar breaks
_CORE_FIBERS, _COVER_FIBERS, _POINTS = 60, 5, 160
_CONCRETE_STEP, _STEEL_STEP = 2e-5, 2e-4  # of strain, between the rows of a table
_CONCRETE_STRAINS = np.arange(2000) * _CONCRETE_STEP
_NO_MOMENT_KNM = 1e-3  # a smaller moment is round-off
_STEEL_MODULUS_KPA = 1000 * STEEL_MODULUS_MPA


@dataclass(frozen=True, eq=False, repr=False)
class MomentCurvature(Summarised):
    """How a section's moment grows and falls as it is bent: the result of `moment_curvature`.

    The curve ends when the core reaches a strain of 0.03, a bar breaks, the section can no longer hold its
    axial load, or its moment has fallen to zero. It starts from no curvature; or from no moment, if unequal
    bars let the axial load alone bend the section. Each array has one entry for each point of the curve.

    Parameters
    ----------
    section : Section
        The section that was bent.
    axial_kN : float
        The constant axial load, in kilonewtons, positive in compression.
    curvature_per_m : numpy.ndarray
        The curvature, which is one divided by the radius of the bend, per metre.
    moment_kNm : numpy.ndarray
        The moment about mid-depth, in kilonewton-metres. It is never negative.
    face_strain : numpy.ndarray
        The compressive strain at the top face. A strain has no unit.
    core_strain : numpy.ndarray
        The compressive strain at the top of the core.
    steel_strain : numpy.ndarray
        The tensile strain in the lowest bars.
    """

    section: Section
    axial_kN: float
    curvature_per_m: Array
    moment_kNm: Array
    face_strain: Array
    core_strain: Array
    steel_strain: Array

    @property
    def peak_moment_kNm(self) -> float:
        """The largest moment on the curve, in kilonewton-metres."""
        return float(self.moment_kNm.max())

    def moment_at(self, curvature_per_m: float) -> float:
        """The moment at one curvature, along straight lines between the points of the curve.

        Parameters
        ----------
        curvature_per_m : float
            The curvature, per metre. Outside the curve, its nearest end is used.

        Returns
        -------
        float
            The moment, in kilonewton-metres.
        """
        return float(np.interp(curvature_per_m, self.curvature_per_m, self.moment_kNm))

    def _summary(self) -> Summary:
        rows = [
            ("Axial load (kN)", f"{self.axial_kN:,.0f}"),
            ("Peak moment (kNm)", f"{self.peak_moment_kNm:,.1f}"),
            ("Last curvature (1/m)", f"{self.curvature_per_m[-1]:.4f}"),
        ]
        return Summary(f"Moment and curvature of the section {self.section.title}", [((), rows)])


class _Fibers(NamedTuple):
    """Levels in m, areas in m², and each law as a table in kPa."""

    levels: Array
    core_areas: Array
    cover_areas: Array
    core_stresses: Array
    cover_stresses: Array
    bar_levels: Array
    bar_areas: Array
    steel_strengths: Array


class _Past(NamedTuple):
    """The strains that fibers remember, so that they unload elastically when the neutral axis moves."""

    concrete_most: Array
    bar_plastic: Array


def moment_curvature(section: Section, *, axial_kN: float = 0.0) -> MomentCurvature:
    """Bend a section further and further under a constant axial load, and find its moment.

    The section is cut into thin layers, called fibers. Plane sections stay plane, and concrete takes no
    tension. The bending compresses the top; for the other way, give ``section.flipped()``.

    Parameters
    ----------
    section : Section
        The section to bend.
    axial_kN : float, default 0.0
        The axial load, in kilonewtons, positive in compression.

    Returns
    -------
    MomentCurvature
        The moment and the strains at each curvature.

    Raises
    ------
    InputError
        If the axial load crushes the section before it resists a moment, or yields all its bars in tension.

    Examples
    --------
    >>> from pounding_kit.capacity import Section, moment_curvature
    >>> column = Section(
    ...     width_mm=400, depth_mm=400, concrete_MPa=25, top_bars=3, bottom_bars=3, side_bars=1, bar_mm=16
    ... )
    >>> round(moment_curvature(column).peak_moment_kNm)
    137
    >>> round(moment_curvature(column, axial_kN=800).peak_moment_kNm)
    225
    """
    return _curve(instance("section", section, Section), number("axial_kN", axial_kN, -1e7, 1e7))


@lru_cache(maxsize=512)
def _curve(section: Section, axial_kN: float) -> MomentCurvature:
    fibers, squash_kN = _slice(section)
    pull_kN = section.bar_areas_mm2.sum() * section.steel.yield_MPa / 1000
    if axial_kN >= squash_kN:
        raise InputError(
            f"The axial load of {axial_kN:,.0f} kN is above the squash load of {squash_kN:,.0f} kN of the "
            f"section {section.title}. Use a larger section, stronger concrete or less load."
        )
    if axial_kN <= -pull_kN:
        raise InputError(
            f"A tension of {-axial_kN:,.0f} kN yields all the bars of the section {section.title}, which "
            f"hold {pull_kN:,.0f} kN. Compression is positive."
        )
    depth, core_top, lowest_bar = section.depth_mm / 1000, section.core_depth_mm / 2000, fibers.bar_levels[0]
    # By the last curvature one of the two limits has been passed, wherever the neutral axis lies.
    last = 1.01 * (section.steel.rupture_strain + LAST_CORE_STRAIN) / (core_top - lowest_bar)
    curvature = np.append(0.0, np.geomspace(2e-4 / depth, last, _POINTS))
    past = _Past(np.zeros(len(fibers.levels)), np.zeros(len(fibers.bar_levels)))
    strain, moment = np.zeros((2, len(curvature)))
    count = bend(fibers, past, axial_kN, curvature, core_top, section.steel.rupture_strain, strain, moment)
    moment[np.abs(moment) < _NO_MOMENT_KNM] = 0.0
    if count < 5 or moment.max() <= 0:
        raise InputError(
            f"Under {axial_kN:,.0f} kN, so near its squash load of {squash_kN:,.0f} kN, the section "
            f"{section.title} crushes as soon as it bends. Use a larger section or less load."
        )
    moment, curvature, strain = _while_resisting(np.array([moment, curvature, strain])[:, :count])
    strains = strain + curvature * depth / 2, strain + curvature * core_top, -strain - curvature * lowest_bar
    return MomentCurvature(section, axial_kN, *map(frozen, (curvature, moment, *strains)))


def _while_resisting(points: Array) -> Array:
    """The first stretch of a curve whose moment, in row 0, is positive, with its ends at zero moment.

    Once the top has crushed under a heavy axial load, the concrete below mid-depth carries that load. The
    sums still balance, but with a negative moment: the section would have to be held back from folding up.
    """
    moments = points[0]

    def at_zero(before: int) -> Array:
        share = moments[before] / (moments[before] - moments[before + 1])
        return np.append(0.0, (1 - share) * points[1:, before] + share * points[1:, before + 1])

    first = int(np.argmax(moments > 0))
    spent = first + np.flatnonzero(moments[first:] < 0)
    start = [at_zero(first - 1)] if first else []
    rest = [points[:, first : spent[0]], at_zero(spent[0] - 1)] if len(spent) else [points[:, first:]]
    return np.column_stack(start + rest)


@lru_cache(maxsize=64)
def _slice(section: Section) -> tuple[_Fibers, float]:
    face, core = section.depth_mm / 2000, section.core_depth_mm / 2000
    above = np.linspace(core, face, _COVER_FIBERS + 1)[1:]
    edges = np.concatenate([-above[::-1], np.linspace(-core, core, _CORE_FIBERS + 1), above])
    levels, thickness = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    core_areas = np.where(np.abs(levels) < core, thickness * section.core_width_mm / 1000, 0.0)
    steel = section.steel
    steel_strains = np.arange(0, steel.rupture_strain, _STEEL_STEP)
    fibers = _Fibers(
        levels,
        core_areas,
        thickness * section.width_mm / 1000 - core_areas,
        1000 * section.core.stress_MPa(_CONCRETE_STRAINS),
        1000 * section.cover.stress_MPa(_CONCRETE_STRAINS),
        section.bar_levels_mm / 1000,
        section.bar_areas_mm2 / 1e6,
        1000 * np.maximum(steel.stress_MPa(steel_strains), steel.yield_MPa),
    )
    return fibers, section.squash_load_kN


@Portable
@compiled(nogil=True)
def bend(
    fibers: _Fibers,
    past: _Past,
    axial: float,
    curvatures: Array,
    core_top: float,
    rupture: float,
    strains: Array,
    moments: Array,
) -> int:
    """Fill in the strain at mid-depth and the moment at each curvature. Return how many the section lasts."""
    strain, count = 0.0, 0
    for curvature in curvatures:
        strain = _balance(fibers, past, axial, curvature, strain)
        if np.isnan(strain):
            break
        strains[count], moments[count] = strain, _resultants(fibers, past, strain, curvature)[1]
        count += 1
        for i, level in enumerate(fibers.levels):
            past.concrete_most[i] = max(past.concrete_most[i], strain + curvature * level)
        for i, level in enumerate(fibers.bar_levels):
            bar = strain + curvature * level
            past.bar_plastic[i] = bar - _bar_stress(fibers, bar, past.bar_plastic[i]) / _STEEL_MODULUS_KPA
        tension = -strain - curvature * fibers.bar_levels[0]
        if strain + curvature * core_top > LAST_CORE_STRAIN or tension > rupture:
            break
    return count


@compilable
def _balance(fibers: _Fibers, past: _Past, axial: float, curvature: float, strain: float) -> float:
    """The nearest strain at mid-depth that carries the axial load; NaN if there is none."""
    too_low = _resultants(fibers, past, strain, curvature)[0] < axial
    step = (2e-5 + 0.03 * curvature * fibers.levels[-1]) * (1 if too_low else -1)
    while (_resultants(fibers, past, strain + step, curvature)[0] < axial) == too_low:
        strain += step
        if not -1 < strain < LAST_CORE_STRAIN:
            return np.nan
    for _ in range(16):  # halve the step that holds the answer
        step /= 2
        if (_resultants(fibers, past, strain + step, curvature)[0] < axial) == too_low:
            strain += step
    return strain + step / 2


@compilable
def _resultants(fibers: _Fibers, past: _Past, strain: float, curvature: float) -> tuple[float, float]:
    """The axial force and the moment, when plane sections stay plane."""
    axial = moment = 0.0
    for i, level in enumerate(fibers.levels):
        row = (strain + curvature * level) / _CONCRETE_STEP
        if row > 0:
            furthest = max(past.concrete_most[i] / _CONCRETE_STEP, row)
            force = fibers.core_areas[i] * _concrete_stress(fibers.core_stresses, row, furthest)
            force += fibers.cover_areas[i] * _concrete_stress(fibers.cover_stresses, row, furthest)
            axial, moment = axial + force, moment + force * level
    for i, level in enumerate(fibers.bar_levels):
        force = fibers.bar_areas[i] * _bar_stress(fibers, strain + curvature * level, past.bar_plastic[i])
        axial, moment = axial + force, moment + force * level
    return axial, moment


@compilable
def _concrete_stress(table: Array, row: float, furthest: float) -> float:
    """On the curve, or back from the furthest point on it along the first slope."""
    return max(_look_up(table, furthest) - table[1] * (furthest - row), 0.0)


@compilable
def _bar_stress(fibers: _Fibers, strain: float, plastic_strain: float) -> float:
    strength = _look_up(fibers.steel_strengths, abs(strain) / _STEEL_STEP)
    return min(max(_STEEL_MODULUS_KPA * (strain - plastic_strain), -strength), strength)


@compilable
def _look_up(table: Array, row: float) -> float:
    row = min(row, len(table) - 2.0)
    below = int(row)
    return table[below] + (row - below) * (table[below + 1] - table[below])
