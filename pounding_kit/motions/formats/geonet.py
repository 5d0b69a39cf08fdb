"""GeoNet V2A and V1A. Per component: 16 lines of text, 10 of header numbers, then the series in mm/s²."""

import re

from ...checks import InputError
from .channel import Channel, after, find, first_number, sections, spaced
from .numbers import counted, first_data, is_blank, read_block
from .unit_words import stated_units

_START = r"\W*(un)?corrected\W+accelerogram"
_HEADER_ROWS = 10


def read(lines: list[str]) -> list[Channel] | None:
    if any(find(lines, label, within=40) is None for label in ("^Number of points", "^Component", "^Site")):
        return None
    return [_channel(lines, *ends) for ends in sections(lines, _START)]


def _channel(lines: list[str], start: int, stop: int) -> Channel:
    count = first_number(after(lines, "^Number of points", start))
    rows = [index for index in range(first_data(lines, start), stop) if not is_blank(lines[index])]
    if not count or len(rows) <= _HEADER_ROWS:
        raise InputError(f"It is cut short in the header that starts on line {start + 1}. Get it again.")
    # Acceleration comes first, ten to a row. A corrected file goes on with velocity and displacement.
    data = rows[_HEADER_ROWS:]
    series = 1 if "uncorrected" in lines[start].lower() else 3
    length = -(-int(count) // 10)
    if abs(len(data) / series - length) > 1 or len(data) % series:
        raise InputError(
            f"It is cut short or has a hole: the component that ends on line {rows[-1] + 1} has "
            f"{len(data):,} rows of numbers, not {series * length:,}. Get the file again."
        )
    values, notes = counted(read_block(lines, data[0], data[len(data) // series - 1] + 1, field=8), count)
    text = [spaced(line) for line in lines[start : rows[0]]]
    when = next((line for line in text if re.match(r"\d{4} [A-Za-z]+ +\d", line)), "")
    return Channel(
        "GeoNet V2A" if series == 3 else "GeoNet V1A",
        values,
        stated_units(*after(text, "^Acceleration:").split()),
        first_number(after(text, r"data (?:sampled )?at\b|at intervals of")),
        component=after(text, "^Component").split(" ")[0],
        event=" ".join(when.split()),
        station=after(text, "^Site").split(" ")[0],
        magnitude=first_number(after(text, r"km +M[LW]?\b")),
        notes=notes,
        header_peak=first_number(after(text, "^Acceleration: ?peak")),
    )
