"""Volume 1 of Iran's BHRC. Per component: lines of text, 100 integers, some reals, the series, then "/&"."""

import re

from ...checks import InputError
from .channel import Channel, after, bare, find, first_number, sections
from .numbers import counted, end_of_data, first_data, is_blank, read_block
from .unit_words import stated_units

_START = r"\W*VOL1DS\W+FILE"
_HEADER_ROWS = 14  # seven of integers and seven of reals


def read(lines: list[str]) -> list[Channel] | None:
    if find(lines, r"^\W*VOL[23]DS FILE", within=5) is not None:
        raise InputError(
            "It is a BHRC Volume 2 or 3 file, which is not read. Use the .V1 file of this record."
        )
    if find(lines, _START, within=5) is None:
        return None
    return [_channel(lines[:stop], start) for start, stop in sections(lines, _START)]


def _channel(lines: list[str], start: int) -> Channel:
    index = find(lines, r"^UNITS ARE", start, within=40)
    count = first_number(after(lines, r"NO\. OF POINTS", start, within=40))
    duration_s = first_number(after(lines, "DURATION", start, within=40))
    if index is None or not count or not duration_s:
        raise InputError(f"It is cut short in the BHRC header that starts on line {start + 1}. Get it again.")
    rows = [i for i in range(first_data(lines, index), end_of_data(lines)[0]) if not is_blank(lines[i])]
    if re.fullmatch(r"[-\d\s;,]+", bare(lines[rows[0]])) and len(rows) > _HEADER_ROWS:
        rows = rows[_HEADER_ROWS:]
    values, notes = counted(read_block(lines, rows[0], rows[-1] + 1), count)
    text = lines[start : index + 1]
    written = re.sub("(?i)^seconds and ", "", after(text, "^UNITS ARE"))
    station = find(text, r"\bStation\b")
    return Channel(
        "BHRC V1",
        values,
        stated_units(written),
        float(f"{duration_s / count:.4g}"),
        component=after(text, r"^COMP\b"),
        event=after(text, "^Origin Time")[:16].replace("/", "-"),
        station="" if station is None else re.split(r"(?i)\W*\bStation\b", bare(text[station]))[0],
        magnitude=first_number(after(text, r"\bMw ?(?=\d)")),
        notes=(*notes, "A BHRC Volume 1 file is not filtered or corrected."),
        written_units=written,
    )
