"""ObsPy's two text formats. Per trace: one header line, then values (SLIST) or times and values (TSPAIR)."""

import re

from ...checks import InputError
from ...tables import NUMBER, cell_number
from .channel import Channel, find, sections, spaced, wrong_quantity
from .numbers import counted, end_of_data, read_block
from .unit_words import other_quantity, stated_units

_HEADER = rf"^\W*TIMESERIES (\S+) (\d+) samples ({NUMBER}) sps (\S+) (SLIST|TSPAIR)(?: \w+)?(.*)"
_STAMP = re.compile(r'^\W*\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+(?=[Z\s;,"]))?Z?[",;]*')


def read(lines: list[str]) -> list[Channel] | None:
    if find(lines, _HEADER, within=10) is None:
        return None
    channels = [_channel(lines, *ends) for ends in sections(lines, r"\W*TIMESERIES\b")]
    if len({(channel.station, channel.component) for channel in channels}) < len(channels):
        raise InputError(
            "It holds one channel in several pieces, so the recording has gaps. In ObsPy, join the pieces "
            "with Stream.merge and write the file again."
        )
    return channels


def _channel(lines: list[str], start: int, stop: int) -> Channel:
    header = re.search(_HEADER, spaced(re.sub(r",(?=\d+ ?s|\d{4}-)", " ", lines[start])), re.IGNORECASE)
    if not header or not (rate_hz := cell_number(header[3])):
        raise InputError(f"The header on line {start + 1} is damaged. Write the file again.")
    written, layout = header[6].strip(), header[5].upper()
    if quantity := other_quantity(written):
        raise wrong_quantity(quantity, written, start + 1)
    if layout == "TSPAIR":
        lines = [*lines[: start + 1], *(_STAMP.sub("", line) for line in lines[start + 1 : stop])]
    stop, closing = end_of_data(lines[:stop])
    values, notes = counted(read_block(lines, start + 1, stop), int(header[2]))
    network, station, place, code = [*header[1].split("_"), "", "", ""][:4]
    if not stated_units(written) and code[1:2] == "H":
        notes += (f"{code} is the code of a sensor of velocity. Check that the values are accelerations.",)
    return Channel(
        f"ObsPy {layout}",
        values,
        stated_units(written),
        1 / rate_hz,
        component=code,
        station=".".join(filter(None, (network, station, place))),
        notes=notes + closing,
        written_units=written,
    )
