"""What engineers read off an accelerogram, and the two changes that they make to one."""

from dataclasses import dataclass, replace

import numpy as np

from ..checks import InputError, number
from ..units import Array, G
from .library import as_record
from .record import Record


@dataclass(frozen=True)
class Measures:
    """Peaks of the ground's motion, Arias intensity, and the time from 5% to 95% of that intensity."""

    pga_g: float
    pgv_mm_per_s: float
    pgd_mm: float
    arias_m_per_s: float
    significant_duration_s: float
    significant_start_s: float


def velocity_mm_per_s(record: Record | str) -> Array:
    """The ground's velocity, from rest."""
    record = as_record(record)
    return _integral(record.acceleration_g * G * 1000, record.dt_s)


def displacement_mm(record: Record | str) -> Array:
    """The ground's displacement, from rest; exact for straight lines between the samples."""
    record = as_record(record)
    a, dt = record.acceleration_g * G * 1000, record.dt_s
    return _integral(velocity_mm_per_s(record), dt) - (a - a[0]) * dt**2 / 12


def measure(record: Record | str) -> Measures:
    """The peaks, the intensity and the duration of a record, or of the bundled one of that name."""
    record = as_record(record)
    arias = np.pi * G / 2 * _integral(record.acceleration_g**2, record.dt_s)  # π/(2g)·∫a² dt, with a in g
    start_s, end_s = np.interp([0.05 * arias[-1], 0.95 * arias[-1]], arias, record.time_s)
    return Measures(
        pga_g=record.pga_g,
        pgv_mm_per_s=float(np.abs(velocity_mm_per_s(record)).max()),
        pgd_mm=float(np.abs(displacement_mm(record)).max()),
        arias_m_per_s=float(arias[-1]),
        significant_duration_s=float(end_s - start_s),
        significant_start_s=float(start_s),
    )


def drift_notes(record: Record) -> tuple[str, ...]:
    """A warning if the ground is still travelling when the record ends, as in raw records."""
    velocity = velocity_mm_per_s(record)
    late = abs(float(velocity[-max(record.samples // 4, 1) :].mean()))
    if late <= 0.05 * np.abs(velocity).max():
        return ()
    return (
        f"The record drifts: the ground ends {abs(displacement_mm(record)[-1]):,.0f} mm away, still moving. "
        "Correct the baseline before you trust velocity, displacement or long periods.",
    )


def trim(record: Record | str, *, start_s: float = 0.0, end_s: float | None = None) -> Record:
    """The part from `start_s` to `end_s`, with its clock set back to zero."""
    record = as_record(record)
    last_s = record.duration_s + record.dt_s / 2
    first = round(number("start_s", start_s, 0, last_s) / record.dt_s)
    last = record.samples - 1 if end_s is None else round(number("end_s", end_s, 0, last_s) / record.dt_s)
    last = min(last, record.samples - 1)
    if last <= first:
        raise InputError(f"end_s must be at least one step ({record.dt_s:g} s) after start_s.")
    note = f"Trimmed to {first * record.dt_s:g}-{last * record.dt_s:g} s of the original."
    return _changed(record, record.acceleration_g[first : last + 1], note)


def correct_baseline(record: Record | str) -> Record:
    """Take away the parabola of acceleration whose velocity fits the record's best (least squares).

    This removes a sensor's offset and slow tilt. It also removes any true permanent displacement.
    """
    record = as_record(record)
    x = np.linspace(0, 1, record.samples)
    shapes = np.column_stack([x**power for power in range(3)])
    velocities = np.column_stack([_integral(shape, record.dt_s) for shape in shapes.T])
    weights = np.linalg.lstsq(velocities, _integral(record.acceleration_g, record.dt_s))[0]
    return _changed(record, record.acceleration_g - shapes @ weights, "Baseline corrected with a parabola.")


def _changed(record: Record, acceleration_g: Array, note: str) -> Record:
    kept = [text for text in record.notes if text not in drift_notes(record)]
    changed = replace(record, acceleration_g=acceleration_g)
    return replace(changed, notes=(note, *kept, *drift_notes(changed)))


def _integral(values: Array, dt_s: float) -> Array:
    """The running integral by trapezoids."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * dt_s / 2])
