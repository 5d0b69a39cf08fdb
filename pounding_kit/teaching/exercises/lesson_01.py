"""Ground motions and spectra."""

from collections.abc import Callable

import numpy as np

from ...codes import tbec_spectrum
from ...motions import bundled_record, measure, record_names, response_spectrum
from ...units import Array, G
from . import Exercise, FunctionExercise

SITE = tbec_spectrum(ss_g=1.135, s1_g=0.261, site_class="ZC")


def _sd_mm(omega: float) -> float:
    return 1000 * 0.49 * G / omega**2


def _pgv_mm_per_s(acceleration_g: Array, dt_s: float) -> float:
    velocity_m_per_s = np.cumsum(acceleration_g * G * dt_s)
    return float(1000 * np.abs(velocity_m_per_s).max())


def _fits_real_records(pgv: Callable[[Array, float], float]) -> bool:
    """Other rules of integration differ from a plain sum on a few samples, but not on a real record."""
    # Their time steps differ, and their peak velocities are not all positive.
    records = map(bundled_record, ("RSN1111-NIS000", "RSN821-ERZ000", "RSN1158-DZC180"))
    return all(
        abs(pgv(record.acceleration_g.copy(), record.dt_s) / measure(record).pgv_mm_per_s - 1) <= 0.02
        for record in records
    )


def scale_factor(period_s: float, record: str = "RSN1158-DZC180") -> float:
    """What lifts the record's spectrum to the site's at one period."""
    return SITE.sa_g([period_s])[0] / response_spectrum(bundled_record(record), [period_s]).psa_g[0]


def _correlations(logarithms: bool = True) -> list[float]:
    rows = [
        (response_spectrum(record, [1.3]).sd_mm[0], record.pga_g, measure(record).pgv_mm_per_s)
        for record in map(bundled_record, record_names())
    ]
    return list(np.corrcoef(np.log(rows) if logarithms else rows, rowvar=False)[0, 1:])


EXERCISES = {
    "01.1": Exercise(
        expected=lambda: _sd_mm(2 * np.pi / 0.8),
        slips={
            "You used the frequency 1/T. The formula needs ω = 2π/T.": lambda: _sd_mm(1 / 0.8),
            "Divide by ω², not by ω.": lambda: _sd_mm(np.sqrt(2 * np.pi / 0.8)),
        },
    ),
    "01.2": FunctionExercise(
        right=_pgv_mm_per_s,
        # Each starts at zero, and is zero at its peak velocity, so the trapezoidal rule gives the same peak.
        inputs={
            "acceleration_g": [
                [0, 1, 0],
                [0, -1, 0],
                [0, 1, 1, 0, -1, 0],
                [0, 0.2, -0.3, -0.4, 0, 0.1],
                [0, -0.1, 0.3, 0.2, 0.1, 0, -0.4, -0.3],
            ],
            "dt_s": [1, 0.1, 0.005],
        },
        slips={
            "The peak may be negative. Take the absolute value before the maximum.": lambda a, dt: (
                1000 * G * dt * np.cumsum(a).max()
            ),
            "The absolute value comes too early. Add up the changes first.": lambda a, dt: (
                1000 * G * dt * np.abs(a).sum()
            ),
            "That is the velocity at the end. `np.cumsum` gives it at every instant.": lambda a, dt: (
                1000 * G * dt * abs(a.sum())
            ),
            "That is the largest change in one step. Add the changes up with `np.cumsum`.": lambda a, dt: (
                1000 * G * dt * np.abs(a).max()
            ),
            "The time step is missing. Multiply each acceleration by `dt_s`.": lambda a, _: _pgv_mm_per_s(
                a, 1
            ),
            "The accelerations are in g. Multiply them by `G` to get m/s².": lambda a, dt: _pgv_mm_per_s(
                a / G, dt
            ),
            "That is in m/s. Multiply by 1000 to get mm/s.": lambda a, dt: _pgv_mm_per_s(a, dt) / 1000,
        },
        tolerance=0.02,
        also_right=_fits_real_records,
    ),
    "01.3": Exercise(
        expected=lambda: scale_factor(1.3),
        slips={
            "The ratio is upside down: divide the design value by the record's.": lambda: (
                1 / scale_factor(1.3)
            ),
            "That matches the PGA. Match the PSA at 1.3 s.": lambda: scale_factor(0),
        },
    ),
    "01.4": Exercise(
        expected=_correlations,
        slips={
            "They are swapped: the PGA's comes first.": lambda: _correlations()[::-1],
            "Take the logarithms first.": lambda: _correlations(logarithms=False),
        },
    ),
}
