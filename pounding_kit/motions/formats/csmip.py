"""CSMIP Volume 2. Per channel: a header, then acceleration, velocity and displacement, each under a title."""

import re

from ...checks import InputError
from ...tables import NUMBER, cell_number
from .channel import Channel, after, bare, find, first_number, spaced
from .numbers import counted, end_of_data, first_data, read_block, with_damaged_row
from .title_directions import title_direction
from .unit_words import stated_units

_SERIES = re.compile(rf"(\d+)\s+points of (\w+) data equally spaced at\s*({NUMBER})\s*sec(.*)", re.IGNORECASE)
_START = re.compile(r"\W*corrected\W+accelerogram", re.IGNORECASE)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def read(lines: list[str]) -> list[Channel] | None:
    if find(lines, r"^(response and fourier|uncorrected accelerogram data)", within=1) is not None:
        raise InputError(
            "It is a CSMIP Volume 1 (raw) or Volume 3 (spectra) file (line 1). Use the .V2 file."
        )
    if find(lines, _SERIES.pattern, within=150) is None:
        return None
    marks = [i for i, line in enumerate(lines) if "/&" in line or _is_a_title(line)]
    starts = [index for index, line in enumerate(lines) if _START.match(line)]
    channels = []
    for index, stop in zip(marks, [*marks[1:], len(lines)], strict=True):
        if not (title := _SERIES.search(spaced(lines[index]))):
            continue
        if title[2].lower().startswith("acc"):
            start = max((start for start in starts if start < index), default=0)
            channels.append(_channel(lines, title, start, index, stop))
        elif stop == len(lines):  # without the closing line, later channels may be lost
            counted(read_block(lines, index + 1, field=_field(title)), int(title[1]))
    if not channels:
        raise InputError(
            f"It holds velocity or displacement only (line {marks[0] + 1}). Use the whole .V2 file."
        )
    if len(starts) > len(channels):
        raise InputError(f"It is cut short in the header that starts on line {starts[-1] + 1}. Get it again.")
    return channels


def _is_a_title(line: str) -> bool:
    return "points" in line.lower() and bool(_SERIES.search(spaced(line)))


def _field(title: re.Match[str]) -> int:
    layout = re.search(r"\(\d+[fe](\d+)\.", title[4].lower())
    return int(layout[1]) if layout else 10


def _channel(lines: list[str], title: re.Match[str], start: int, index: int, stop: int) -> Channel:
    first = with_damaged_row(lines[:stop], first_data(lines[:stop], index + 1))  # past any remark
    stop, closing = end_of_data(lines[:stop])
    values, notes = counted(read_block(lines, max(first, index + 1), stop, _field(title)), int(title[1]))
    header = [bare(line) for line in lines[start:index] if bare(line)]
    direction = re.search(r"chan\s*(\d+)\s*:\s*(\d+\s*deg|\S+)", " ".join(map(spaced, header)), re.IGNORECASE)
    station = find(header, r"^station (no|id)\b")
    written = re.search(r"(?i)(?:\bin|units?:) ([^()]+?)\.? ?(?:[()]|$)", title[4])
    peak = after(header, "^peak acceleration")
    return Channel(
        "CSMIP V2",
        values,
        stated_units(title[4]) or stated_units(*peak.split()),
        cell_number(title[3]),
        component=" ".join(direction[2].split()) if direction else title_direction(lines[start:first]),
        event=_event(header[2:4]),
        station=re.split(r"\s{3,}", header[station + 1])[0] if station and header[station + 1 :] else "",
        magnitude=first_number(after(header, r"\bM[LW] ?[=:] ?(?=\d)")),
        notes=notes + closing,
        written_units=written[1].strip() if written else "",
        header_peak=first_number(peak),
    )


def _event(lines: list[str]) -> str:
    """The earthquake's name and date. Newer files only date the recording: "Rcrd of Fri Jan 2, 2003"."""
    text = " ".join(" ".join(re.split(r"\s{3,}|\(", line)[0] for line in lines).split())
    dated = re.match(rf"(?:rcrd|record) of \w+ ({'|'.join(_MONTHS)})\w* (\d+),? (\d{{4}})", text.lower())
    return f"{dated[3]}-{_MONTHS.index(dated[1]) + 1:02d}-{dated[2]:0>2}" if dated else text
