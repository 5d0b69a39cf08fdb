"""PEER AT2: a title, the earthquake, the quantity with its units, then NPTS and DT in one of two layouts."""

import re

from ...checks import InputError
from ...tables import NUMBER, cell_number
from .channel import Channel, bare, find, refuse_other_quantity, spaced
from .numbers import counted, end_of_data, first_data, is_blank, read_block
from .title_directions import title_direction
from .unit_words import bracketed_units, labelled_units, stated_units

_NEW = rf"NPTS[\s,;]*[=:][\s,;]*(\d+).*?\bDT[\s,;]*[=:][\s,;]*?({NUMBER})(?![.\d])"
_OLD = rf"^(\d+)[\s,;]+({NUMBER})[\s,;]+NPTS[\s,;]+DT"
_QUANTITY = r"\bunits?\b|\bbirim|time (series|history)|^\W*(acc(el\w*)?|vel(ocity)?|disp(l\w*)?|ivme)\b"
_DATE = r"\d\d?[/.]\d\d?[/.](\d{4}|\d\d)|(\d{4})-\d\d-\d\d"


def read(lines: list[str]) -> list[Channel] | None:
    if find(lines, r"PEER Ground Motion Database.*Search Report", within=5) is not None:
        raise InputError(
            "It is PEER's search report, with spectra but no accelerogram (line 1). "
            "Use the .AT2 files beside it, or the whole zip."
        )
    index = find(lines, f"{_NEW}|{_OLD}", within=30)
    if index is None:
        return None
    if find(lines, r"\b(time|zaman)\b.*\b(acc|ivme)", index + 1, within=3) is not None:
        return None  # a table under a copy of PEER's header
    found = re.search(f"{_NEW}|{_OLD}", spaced(lines[index]), re.IGNORECASE)
    assert found
    count, dt_s = (cell_number(group) for group in found.groups() if group)
    start = first_data(lines, index + 1)
    header = [(n, bare(line)) for n, line in enumerate(lines[:start], 1) if not is_blank(line)]
    units, written = None, ""
    for line_number, text in header:
        if re.search(_QUANTITY, spaced(text), re.IGNORECASE):
            # Old files go on with filter corners or with the peaks of all three quantities.
            statement = re.split(r"(?i)\.\s|\bPG[AVD]\b|\bfilter", spaced(text))[0]
            refuse_other_quantity(statement, line_number)
            units = stated_units(statement) or units
            written = labelled_units(statement) or bracketed_units(statement) or written
    stop, closing = end_of_data(lines)
    first_row = read_block(lines, start, start + 1)
    rows = sum(not is_blank(line) for line in lines[start:stop])
    if first_row.width > 1 and count and count > 10 and abs(rows - count) <= 2:
        return None  # a row to a sample: time and acceleration, or several components
    block = read_block(lines, start, stop)
    values, notes = counted(block, count)
    event, station, component = recording_names([text for _, text in header])
    component, notes = component or title_direction(lines[:start]), notes + closing
    return [
        Channel(
            "PEER AT2", values, units, dt_s, component, event, station, notes=notes, written_units=written
        )
    ]


def recording_names(header: list[str]) -> tuple[str, str, str]:
    """From "Kobe Japan, 1/16/1995, Takatori, 90" or the older "KOBE 01/16/95 2046, TAKATORI, 090 (CUE)"."""
    for text in header:
        text = re.sub(r"\s*\([^()]*\)?[\s,;]*$", "", text[:300])  # the station's owner
        if found := re.match(rf"(.+?)[, ;]+(?:{_DATE})\b[^,;]*[,;](?:(.+)[,;]([^,;]+)|(.+) (\S+))$", text):
            event, year, station, component = (p.strip(" ,;") for p in found.groups() if p is not None)
            if len(year) == 2:
                year = ("19" if year >= "30" else "20") + year
            return f"{event} {year}", station, component
    return "", "", ""
