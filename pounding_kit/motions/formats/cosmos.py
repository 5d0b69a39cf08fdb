"""COSMOS 1.20. Per channel: lines of text, integers, reals, comments, then a counted series."""

import re

from ...checks import InputError
from ...units import Array
from .channel import Channel, after, find, refuse_other_quantity, sections, spaced
from .numbers import counted, end_of_data, read_block
from .title_directions import title_direction
from .unit_words import stated_units

_START = r".{0,40}\(Format\W+v0?1[.,]\d+\W+with\W+\d+\W+text"
_SERIES = r"^(\d+) (.*?) ?pts\b.*units ?= ?(.*?) ?(?:\( ?\d+\))? ?Format ?= ?\(\d*[a-z](\d+)"
_UNKNOWN = -999
# Integer 54 is the sensor's azimuth in degrees, or one of these.
_DIRECTIONS = {400: "Up", 401: "Down", 402: "Vertical", 500: "Radial", 501: "Transverse"}
_DIRECTIONS |= {600: "Longitudinal", 601: "Transverse", 700: "H1", 701: "H2"}


def read(lines: list[str]) -> list[Channel] | None:
    if find(lines, _START, within=5) is None:
        return None
    parts = sections(lines, _START)
    wanted = [(start, stop) for start, stop in parts if "acceleration" in lines[start].lower()]
    if not wanted:
        refuse_other_quantity(lines[parts[0][0]].partition("(")[0], parts[0][0] + 1)
    return [_channel(lines[:stop], start) for start, stop in wanted or parts]


def _channel(lines: list[str], start: int) -> Channel:
    labels = "Integer.header values", "Real.header values", r"^\d+ Comment line", _SERIES
    marks = [mark for label in labels if (mark := find(lines, label, start, within=500)) is not None]
    if len(marks) < len(labels):
        raise InputError(
            f"It is cut short in the COSMOS header that starts on line {start + 1}. Get it again."
        )
    series = re.search(_SERIES, spaced(lines[marks[3]]), re.IGNORECASE)
    assert series
    if "count" in series[3].lower():
        raise InputError(
            f"It is a COSMOS V0 file of raw counts (line {marks[3] + 1}). Use the V2 file of this record."
        )
    integers, reals = (read_block(lines, marks[i] + 1, marks[i + 1]).values for i in (0, 1))
    block = read_block(lines, marks[3] + 1, end_of_data(lines)[0], field=int(series[4]))
    values, notes = counted(block, int(series[1]))
    text, azimuth = lines[start : marks[0]], _numbered(integers, 54)
    step_ms = _numbered(reals, 62)
    return Channel(
        "COSMOS",
        values,
        stated_units(series[3]),
        step_ms / 1000 if step_ms else _numbered(reals, 34),
        component=title_direction(text) if azimuth is None else _direction(int(azimuth)),
        event=after(text, r"Earthquake of\b"),
        station=after(text, r"\bCode ?:").partition(" ")[0],
        magnitude=_numbered(reals, 13),
        notes=notes,
        header_peak=_numbered(reals, 64),
        written_units=series[3],
    )


def _numbered(header: Array, number: int) -> float | None:
    """The value that the format lists under this number, counted from 1."""
    return float(header[number - 1]) if len(header) >= number and header[number - 1] != _UNKNOWN else None


def _direction(azimuth: int) -> str:
    return f"{azimuth} Deg" if 0 <= azimuth <= 360 else _DIRECTIONS.get(azimuth, "")
