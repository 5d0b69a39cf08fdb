"""K-NET and KiK-net: 17 header lines, then digitiser counts, which carry an offset."""

import re

from ...checks import InputError
from ...tables import NUMBER, cell_number
from .channel import Channel, after, find, first_number
from .numbers import counted, end_of_data, first_data, read_block
from .unit_words import bracketed_units, stated_units

# KiK-net numbers its sensors: three down a borehole, three at the surface.
_DIRECTIONS = {
    "1": "N-S borehole",
    "2": "E-W borehole",
    "3": "U-D borehole",
    "4": "N-S",
    "5": "E-W",
    "6": "U-D",
}


def read(lines: list[str]) -> list[Channel] | None:
    index = find(lines, r"^Scale Factor")
    if index is None or find(lines, r"^Sampling Freq\(Hz\)") is None:
        return None
    factor = after(lines, "^Scale Factor")
    parts = [cell_number(part) for part in re.findall(NUMBER, re.sub(r"\(.*\)", " ", factor))]
    rate_hz = first_number(after(lines, r"^Sampling Freq\(Hz\)"))
    if len(parts) != 2 or not parts[0] or not parts[1] or not rate_hz:
        raise InputError(
            f"The sampling rate, or the scale factor on line {index + 1}, is damaged. Get it again."
        )
    duration_s = first_number(after(lines, r"^Duration Time\(s\)"))
    stop, closing = end_of_data(lines)
    block = read_block(lines, first_data(lines, index), stop)
    counts, notes = counted(block, duration_s and duration_s * rate_hz)
    direction = after(lines, r"^Dir\.")
    channel = Channel(
        "KiK-net" if direction in _DIRECTIONS else "K-NET",
        (counts - counts.mean()) * parts[0] / parts[1],
        stated_units(bracketed_units(factor.partition("/")[0])),
        1 / rate_hz,
        component=_DIRECTIONS.get(direction, direction),
        event=after(lines, "^Origin Time")[:16].replace("/", "-"),
        station=after(lines, "^Station Code"),
        magnitude=first_number(after(lines, r"^Mag\.")),
        notes=notes + closing,
        header_peak=first_number(after(lines, r"^Max\. Acc\.")),
    )
    return [channel]
