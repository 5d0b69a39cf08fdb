"""The pieces of an SVG picture. All lengths are in pixels, and y runs down."""

import html
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...units import Array
from ..style import INK

WIDTH = 860
LETTER = 7.0  # about the width of a letter
LINE = 17  # the height of a line of text


class Picture(NamedTuple):
    """SVG `elements` that fill the full width, and `height` pixels."""

    elements: str
    height: float

    @property
    def svg(self) -> str:
        """The picture as a whole SVG file."""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self.height:.0f}" '
            f'viewBox="0 0 {WIDTH} {self.height:.0f}" font-family="system-ui, sans-serif" font-size="12">'
            f'<rect width="100%" height="100%" fill="white"/>{self.elements}</svg>'
        )


def element(name: str, inside: str = "", /, **attributes: Any) -> str:
    """One element with the markup `inside` it. In `attributes`, _ stands for -, and None is left out."""
    written = "".join(
        f' {key.replace("_", "-")}="{f"{value:.5g}" if isinstance(value, float) else _escaped(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{inside}</{name}>"


def _escaped(words: object) -> str:
    return html.escape(re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", str(words)))  # XML forbids these


def label(words: object, x: float, y: float, anchor: str = "middle", turn: float = 0, **style: Any) -> str:
    """Plain `words` with their `anchor` (start, middle or end) at `x`, `y`, turned by `turn` degrees."""
    place = f"translate({x:.1f} {y:.1f}) rotate({turn:g})"
    return element("text", _escaped(words), transform=place, text_anchor=anchor, **{"fill": INK} | style)


def path(x: Array | Sequence[float], y: Array | Sequence[float], **style: Any) -> str:
    """Straight lines through the points `x`, `y`, broken wherever one is missing."""
    present = np.isfinite(x) & np.isfinite(y)
    starts = ~np.r_[False, present[:-1]]
    moves = (f"{'M' if starts[i] else ' '}{x[i]:.1f} {y[i]:.1f}" for i in np.flatnonzero(present).tolist())
    return element("path", d="".join(moves), **{"fill": "none", "stroke_linejoin": "round"} | style)


def words_picture(words: str) -> Picture:
    """Plain `words`, wrapped to the width of the picture."""
    lines = [line for part in words.split("\n") for line in textwrap.wrap(part, int(WIDTH / LETTER) - 8)]
    rows = (label(line, 8, LINE * (i + 1), "start", font_size=13) for i, line in enumerate(lines))
    return Picture("".join(rows), LINE * len(lines) + 8 * bool(lines))


def table_picture(rows: Sequence[Sequence[str]]) -> Picture:
    """A table of plain words, one of `rows` to a line."""
    cells = (
        label(cell, 8 + column * (WIDTH - 16) / len(row), LINE * (i + 1), "start")
        for i, row in enumerate(rows)
        for column, cell in enumerate(row)
    )
    return Picture("".join(cells), LINE * len(rows) + 8 * bool(rows))


def stacked(pictures: Iterable[Picture]) -> Picture:
    """The `pictures`, one under another."""
    elements, top = "", 0.0
    for picture in pictures:
        elements += element("g", picture.elements, transform=f"translate(0 {top:.0f})")
        top += picture.height
    return Picture(elements, top)
