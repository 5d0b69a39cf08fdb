"""The words by which files name a component's direction: "U-D", "HNZ", "090", "N45E", "Düşey"."""

import re

from ..tables import fold

# A SEED channel code is a letter for the sampling rate, one for the sensor, and one for the direction.
CHANNEL = r"[bcdefhs][nlgh]"
_AXIS = r"(?:a|acc|accel)_?"  # as in "az" and "accUD"
_VERTICAL = re.compile(
    rf"(?<![a-z])((?:{_AXIS})?(u[-/]?d|up|z)|d-u|zup|up-?down|dwn|down|u|v|ver|vrt|vert[a-z]*|{CHANNEL}[zu]"
    r"|dusey|dikey|yukari)(?![a-z])"
)
# Axes that only have a name, such as L and T, stand in for north and east: all that counts is the angle.
_NORTH = rf"(?:{_AXIS})?(?:n[-/]?s|y)|s[-/]?n|n|s|north|south|k-?g|kuzey|guney|l|lo?ng[a-z]*|h1|fn|radial"
_EAST = rf"(?:{_AXIS})?(?:e[-/]?w|x)|w[-/]?e|e|w|east|west|d-?b|dogu|bati|t|tra?n[a-z]*|h2|fp"
_AXES = {
    0.0: re.compile(rf"(?<![a-z])({_NORTH}|{CHANNEL}[n1])(?![a-z])"),
    90.0: re.compile(rf"(?<![a-z])({_EAST}|{CHANNEL}[e2])(?![a-z])"),
}
_BEARING = re.compile(r"(?<![a-z])([ns]) ?(\d{1,3}) ?([ew])(?![a-z])")
_DEGREES = re.compile(r"^(0|\d{2,3})(?:\.\d+)?$|(?<![\d.])(\d{1,3})(?:\.\d+)? ?(?:deg|°|derece)")
_HORIZONTAL = re.compile(r"(?<![a-z])(hor|horiz[a-z]*|yatay)(?![a-z])")
# In a file's name, a single letter or "up" counts only at the end.
_IN_A_NAME = re.compile(
    rf"(?<![a-z])({CHANNEL}[zne12]|vert|vertical|dusey|dikey|horizontal|yatay|u-?d)(?![a-z])"
    r"|(?:^|[-_ .\d])(up|down|n-?s|e-?w|north|east|h[12])$|[-_ .]([uvznexylt])$|(dwn)$"
)


def is_vertical(component: str) -> bool:
    """Whether the name of a component says that it is vertical."""
    return bool(_VERTICAL.search(fold(component)))


def is_horizontal(component: str) -> bool:
    """Whether the name of a component says that it is horizontal. A name may say neither."""
    named = azimuth_deg(component) is not None or bool(_HORIZONTAL.search(fold(component)))
    return named and not is_vertical(component)


def names_a_direction(component: str) -> bool:
    """Whether the name of a component says that it is vertical, or says that it is horizontal."""
    return is_vertical(component) or is_horizontal(component)


def azimuth_deg(component: str) -> float | None:
    """The angle of a horizontal component's axis, clockwise from north and under 180; None if not named."""
    text = fold(component)
    if bearing := _BEARING.search(text):
        return float(bearing[2]) * (1 if bearing[1] + bearing[3] in ("ne", "sw") else -1) % 180
    if (degrees := _DEGREES.search(text)) and (angle := float(degrees[1] or degrees[2])) <= 360:
        return angle % 180
    return next((angle for angle, words in _AXES.items() if words.search(text)), None)


def direction_in_name(name: str) -> str:
    """The direction that a file's name gives, as in "bolu_UP" or "TK.4615..HNE.D"; else nothing."""
    found = ["".join(groups) for groups in _IN_A_NAME.findall(fold(name))]
    return found[-1].upper() if found else ""
