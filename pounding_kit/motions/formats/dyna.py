"""The DYNA header of ESM, ITACA and AFAD's TADAS (.asc): "KEY: value" lines, then one value per line."""

import re

from .channel import Channel, after, find, first_number, refuse_other_quantity, wrong_quantity
from .numbers import counted, end_of_data, first_data, read_block
from .unit_words import other_quantity, stated_units


def read(lines: list[str]) -> list[Channel] | None:
    index = find(lines, r"^SAMPLING_INTERVAL_S\b")
    if index is None or find(lines, r"^(NDATA|STREAM|EVENT_NAME)\b") is None:
        return None

    def value(key: str) -> str:
        return after(lines, rf"^{key}\b")

    refuse_other_quantity(value("DATA_TYPE"), (find(lines, "^DATA_TYPE") or 0) + 1)
    if quantity := other_quantity(value("UNITS")):
        raise wrong_quantity(quantity, value("UNITS"), (find(lines, "^UNITS") or 0) + 1)
    stop, closing = end_of_data(lines)
    values, notes = counted(read_block(lines, first_data(lines, index), stop), first_number(value("NDATA")))
    date, time = (re.sub(r"\D", "", value(key)) for key in ("EVENT_DATE_YYYYMMDD", "EVENT_TIME_HHMMSS"))
    units = stated_units(value("UNITS"))
    channel = Channel(
        "AFAD/TADAS ASC" if "AFAD" in value("DATA_CREATOR") else "ESM ASC",
        values,
        units,
        first_number(value("SAMPLING_INTERVAL_S")),
        component=value("STREAM") or value("COMPONENT"),
        event=f"{date[:4]}-{date[4:6]}-{date[6:8]} {time[:2]}:{time[2:4]}" if date else value("EVENT_NAME"),
        station=value("STATION_CODE"),
        magnitude=first_number(value("MAGNITUDE_W")) or first_number(value("MAGNITUDE_L")),
        vs30_m_per_s=first_number(value("VS30_M/S")),
        notes=notes + closing,
        header_peak=first_number(value(r"PGA_CM/S\^2")) if units == "cm/s2" else None,
        written_units=value("UNITS"),
    )
    return [channel]
