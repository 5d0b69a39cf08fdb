"""Columns that hold no plain numbers: words, which are left out, and clock times, which become seconds."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from ...checks import InputError, shown
from ...tables import cell_number
from ..directions import names_a_direction
from .numbers import HOLE, is_blank, is_data
from .unit_words import other_quantity, stated_units

_DAY = r"(?:(?P<year>\d{4})[-/](?P<month>\d\d)[-/](?P<day>\d\d)|\d\d?[./]\d\d?[./]\d{4})"
_CLOCK = re.compile(
    rf"(?:{_DAY}[T ]|0 days )?(?:(?P<h>\d\d?):)?(?P<min>\d\d):(?P<s>\d\d(?:[.,]\d+)?)(?:Z|[-+]\d\d:?\d\d)?"
)
_SAMPLE_ROWS = 40


@dataclass(frozen=True)
class Numeric:
    """The file's lines with numbers alone in their rows. `titles` holds what a column says in every row."""

    lines: list[str]
    titles: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def without_text_columns(lines: list[str]) -> Numeric:
    """`lines` as they are, unless their rows share a column of words or of clock times."""
    filled = [line for line in lines[:3000] if not is_blank(line) and len(line) < 2000]
    sample = filled[len(filled) // 2 :][:_SAMPLE_ROWS]
    if len(sample) < 3 or all(map(is_data, sample)):
        return Numeric(lines)
    for mark in "\t;|, ":
        rows = [_cells(line, mark) for line in sample]
        if len({len(row) for row in rows}) == 1:
            kinds = [_kind(column) for column in zip(*rows, strict=True)]
            if "number" in kinds and "mixed" not in kinds and {"words", "clock"} & set(kinds):
                return _rewritten(lines, mark, kinds)
    return Numeric(lines)


def _cells(line: str, mark: str) -> list[str]:
    if mark == " ":
        return re.findall(r'\d{4}-\d\d-\d\d \d\d:\S+|"[^"]*"|\S+', line)
    return [
        cell.strip() for cell in next(csv.reader([line[:5000]], delimiter=mark, skipinitialspace=True), [])
    ]


def _is_word(cell: str) -> bool:
    """A mark for a missing number is no word, and nor is a number that a spreadsheet turned into a date."""
    if re.fullmatch(r"\w+[,;|][-+]?[\d.]+(e[-+]?\d+)?", cell, re.IGNORECASE):
        return False  # a unit and the next cell, as in "0.01 s,0.2"
    starts = re.match(r'"?[^\W\d]|\d+[A-Za-z_]{2}|[%=]', cell) or re.fullmatch(_DAY, cell)
    return bool(starts) and not re.fullmatch(rf"{HOLE}|[^\W\d]{{3}}[-.]\d\d", cell, re.IGNORECASE)


def _kind(cells: tuple[str, ...]) -> str:
    filled = [cell for cell in cells if cell]
    tests: dict[str, Callable[[str], object]] = {
        "clock": _CLOCK.fullmatch,
        "words": _is_word,
        "number": lambda c: cell_number(c) is not None,
    }
    # One bad cell leaves a column of numbers what it is, so that the bad cell is refused with its line.
    kinds = (kind for kind, test in tests.items() if sum(map(bool, map(test, filled))) > 0.9 * len(filled))
    return next(kinds, "mixed") if filled else "empty"


def _rewritten(lines: list[str], mark: str, kinds: list[str]) -> Numeric:
    words: dict[int, dict[str, None]] = {i: {} for i, kind in enumerate(kinds) if kind == "words"}
    names, clock, rewritten = [""] * len(kinds), _Clock(), []
    numbers = [i for i, kind in enumerate(kinds) if kind == "number"]
    for line in lines:
        cells = _cells(line, mark) if mark != " " or is_data(line[:1]) or clock.rows else _names(line, kinds)
        is_row = any(cell_number(cells[i]) is not None for i in numbers if i < len(cells))
        if len(cells) != len(kinds) and not (is_row and mark != " " and len(cells) > numbers[-1]):
            rewritten.append(line)
            continue
        if is_row:
            clock.rows += 1
            for i in words.keys() & range(len(cells)):
                words[i][cells[i]] = None
        elif not clock.rows:
            names = cells
        kept = [(kind, cell) for kind, cell in zip(kinds, cells, strict=False) if kind != "words"]
        rewritten.append("\t".join(clock.seconds(cell) if kind == "clock" else cell for kind, cell in kept))
    titles = [title for i, values in words.items() if (title := _title(names[i], [*filter(None, values)]))]
    left_out = ", ".join(shown(names[i]) if names[i] else str(i + 1) for i in words)
    notes = (f"Column {left_out} holds words, and is not part of the record.",) if words else ()
    return Numeric(rewritten, tuple(titles), notes)


def _names(line: str, kinds: list[str]) -> list[str]:
    """Between spaces, a unit in brackets belongs to the name before it."""
    cells = re.split(r"\s+(?![\s(\[])", line.strip().lstrip("#% "))
    return cells if len(cells) == len(kinds) else _cells(line, " ")


def _title(name: str, values: list[str]) -> str:
    """A column that says the same in every row, such as the unit, says it of the whole record."""
    if len(values) > 1 and (all(map(names_a_direction, values)) or all(map(_is_a_unit, values))):
        raise InputError(
            f"Its rows belong to several series, such as {shown(values[0])} and {shown(values[1])}. "
            "Give each series its own column or its own file."
        )
    if len(values) != 1:
        return ""
    label = "Units" if _is_a_unit(values[0]) else name or "Component" * names_a_direction(values[0])
    return f"{label}: {values[0]}"


def _is_a_unit(word: str) -> bool:
    return bool(stated_units(word) or other_quantity(word))


class _Clock:
    """Turns clock times into seconds since the first."""

    def __init__(self) -> None:
        self.rows = 0
        self._start: float | None = None

    def seconds(self, cell: str) -> str:
        if not (time := _CLOCK.fullmatch(cell)):
            return cell if self.rows else "time (s)"
        try:
            day = date(*(int(time[part] or 1) for part in ("year", "month", "day"))).toordinal()
        except ValueError:
            return cell
        minutes = (24 * day + int(time["h"] or 0)) * 60 + int(time["min"])
        self._start = minutes if self._start is None else self._start
        return f"{60 * (minutes - self._start) + float(time['s'].replace(',', '.')):.6f}"
