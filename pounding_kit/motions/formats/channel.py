"""What a reader hands back, and the helpers with which all readers look through a header."""

import re
from dataclasses import dataclass

from ...checks import InputError, shown
from ...tables import NUMBER, cell_number, fold
from ...units import Array

VELOCITY = re.compile(r"(?<![a-z])(vel|veloc[a-z]*|hiz|hizi|vitesse|geschwindigkeit)(?![a-z])")
DISPLACEMENT = re.compile(
    r"(?<![a-z])(dis|dsp|disp|displ[a-z]*|deplasman[a-z]*|yer ?degistirme[a-z]*|otelenme[a-z]*"
    r"|desplaz[a-z]*|deplacement|verschiebung)(?![a-z])"
)
SPECTRUM = re.compile(r"(?<![a-z])(spe[ck]tr[a-z]*|fourier|psa|psv|sa|sae|sd|sde|sv)(?![a-z])")
MATCHED = re.compile("match|compat|uyumlu")  # a record fitted to a spectrum is still a record
ACCELERATION = re.compile(r"(?<![a-z])(acc|acel|ivme)")


@dataclass(frozen=True)
class Channel:
    """One series as its file gives it. `units` and `dt_s` are None where the file does not say.

    `written_units` is what the file has where its unit belongs, for when that is no unit that we know.
    """

    file_format: str
    values: Array
    units: str | None
    dt_s: float | None
    component: str = ""
    event: str = ""
    station: str = ""
    magnitude: float | None = None
    vs30_m_per_s: float | None = None
    notes: tuple[str, ...] = ()
    header_peak: float | None = None  # in `units`
    written_units: str = ""


class WrongQuantity(InputError):
    """A sound series that is no accelerogram."""


def refuse_other_quantity(text: str, line: int) -> None:
    """Stop if a header's `text` says that the numbers are not an acceleration in time."""
    for name, words in (("velocity", VELOCITY), ("displacement", DISPLACEMENT), ("a spectrum", SPECTRUM)):
        if words.search(fold(text)) and not (words is SPECTRUM and MATCHED.search(fold(text))):
            raise wrong_quantity(name, text, line)


def wrong_quantity(name: str, text: str, line: int) -> InputError:
    return WrongQuantity(
        f"It holds {name}, not an accelerogram: line {line} says {shown(' '.join(text.split()))}. "
        "Use the file of ground acceleration against time."
    )


def bare(line: str) -> str:
    """A header line without the quotes and empty cells that a spreadsheet adds."""
    return line.replace('"', "").replace("\t", " ").strip(" ,;")


def spaced(line: str) -> str:
    """A header line with single spaces, even if a spreadsheet has cut it into cells. Decimal commas stay."""
    return " ".join(re.sub(r";|,(?!\d)|(?<![\d\s=]),", " ", bare(line[:1000])).split())


def find(lines: list[str], pattern: str, start: int = 0, within: int = 100) -> int | None:
    """The index of the first of the next `within` lines that matches, in any case."""
    for index, line in enumerate(lines[start : start + within], start):
        if re.search(pattern, spaced(line), re.IGNORECASE):
            return index
    return None


def sections(lines: list[str], heading: str) -> list[tuple[int, int]]:
    """Where each part starts and stops, in a file whose parts each begin with `heading`."""
    begins = re.compile(heading, re.IGNORECASE).match
    starts = [index for index, line in enumerate(lines) if begins(line)]
    return list(zip(starts, [*starts[1:], len(lines)], strict=False))


def after(lines: list[str], label: str, start: int = 0, within: int = 100) -> str:
    """The text that follows a label in a header, or nothing."""
    index = find(lines, label, start, within)
    if index is None:
        return ""
    return re.split(label, spaced(lines[index]), maxsplit=1, flags=re.IGNORECASE)[-1].strip(" :,;")


def first_number(text: str) -> float | None:
    found = re.search(NUMBER, text)
    return cell_number(found[0]) if found else None
