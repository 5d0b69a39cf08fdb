"""AFAD's older text file: a header of "KEY : value" lines, then columns N-S, E-W and U-D in gal."""

import re

from ...checks import InputError
from .channel import Channel, after, bare, find, first_number
from .numbers import MAX_NUMBERS, counted, end_of_data, first_data, read_block
from .unit_words import stated_units

_DIRECTION = r"\b(?:N-?S|E-?W|U-?D|[LTV])\b"


def read(lines: list[str]) -> list[Channel] | None:
    index = find(lines, r"^SAMPLING INTERVAL")
    if index is None or find(lines, r"RECORDS OF TURK|^RAW PGA VALUES") is None:
        return None
    start = first_data(lines, index)
    stop, closing = end_of_data(lines)
    block = read_block(lines, start, stop, field=12, most=MAX_NUMBERS)
    titles = next(bare(line) for line in reversed(lines[:start]) if bare(line))
    peaks = after(lines, "PGA VALUES")
    names = re.findall(_DIRECTION, titles.upper()) or re.findall(_DIRECTION, peaks)
    for line, width in zip(block.lines, block.widths, strict=True):
        if width != len(names):
            raise InputError(
                f"Line {line} has {width} values under {len(names)} directions: it has a hole or is cut "
                "short. Get the file again."
            )
    values, notes = counted(block, first_number(after(lines, "^NUMBER OF DATA")), columns=len(names))
    date = re.sub(r"[/.]", "-", after(lines, "^EARTHQUAKE DATE")[:16])  # day first in older files
    return [
        Channel(
            "AFAD text",
            column,
            stated_units(*peaks.split()),
            first_number(after(lines, "^SAMPLING INTERVAL")),
            component=name,
            event=re.sub(r"^(\d\d)-(\d\d)-(\d{4})", r"\3-\2-\1", date),
            station=after(lines, "^STATION ID"),
            magnitude=first_number(after(lines, "^EARTHQUAKE MAGNITUDE")),
            notes=notes + closing,
            header_peak=first_number(peaks.partition(f"({name})")[2]),
        )
        for name, column in zip(names, values.reshape(-1, len(names)).T, strict=True)
    ]
