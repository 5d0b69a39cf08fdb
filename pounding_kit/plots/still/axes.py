"""An axis: from a trace's values to numbers, from numbers to pixels, and round ticks."""

import html
import math
import re
from typing import Any

import numpy as np

from ...units import Array


def unmarked(text: object) -> str:
    """The plain words of plotly's `text`, which may hold tags and entities."""
    return html.unescape(re.sub(r"<[^>]*>", "", str(text).replace("<br>", " ")))


class Axis:
    """`options` are plotly's for this axis. `low` and `high` lie at the pixels `start` and `end`."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        self.log = options.get("type") == "log"
        self.names: list[str] = list(options.get("categoryarray", ()))
        self.low, self.high, self.start, self.end = 0.0, 1.0, 0.0, 1.0

    @property
    def title(self) -> str:
        """The axis's label, as plain words."""
        return unmarked(self.options.get("title", {}).get("text", ""))

    def numbers(self, values: Any) -> Array:
        """Where `values` lie along the axis: a name at its place in the list, a gap at NaN."""
        if len(values) and np.ndim(values[0]):  # names in groups
            values = [f"{group}: {name}" for group, name in zip(*values, strict=True)]
        if any(isinstance(value, str) for value in values[:2]) or self.options.get("type") == "category":
            self.names += [name for name in dict.fromkeys(map(str, values)) if name not in self.names]
            return np.array([self.names.index(str(value)) for value in values], float)
        numbers = np.array(values, float)
        return np.log10(np.where(numbers > 0, numbers, np.nan)) if self.log else numbers

    def fit(self, numbers: Array) -> None:
        """Take the range that the figure asks for, or else one that holds `numbers`."""
        numbers = numbers[np.isfinite(numbers)]
        low, high = (numbers.min(), numbers.max()) if len(numbers) else (0.0, 1.0)
        if self.options.get("rangemode") == "tozero":
            low, high = min(low, 0.0), max(high, 0.0)
        room = 0.04 * (high - low) or abs(high) / 10 or 1.0
        found = (low - room * (low != 0 or bool(self.names)), high + room)
        asked = self.options.get("range", (None, None))
        self.low, self.high = (float(f if a is None else a) for a, f in zip(asked, found, strict=True))
        if self.high == self.low:
            self.high += 1
        if self.options.get("autorange") == "reversed":
            self.low, self.high = self.high, self.low

    @property
    def scale(self) -> float:
        """Pixels for each unit."""
        return (self.end - self.start) / (self.high - self.low)

    def shrink(self, factor: float) -> None:
        """Make the range `factor` times as wide, about its middle."""
        middle, half = (self.high + self.low) / 2, factor * (self.high - self.low) / 2
        self.low, self.high = middle - half, middle + half

    def pixels(self, numbers: Any) -> Any:
        """Where `numbers` are drawn."""
        return self.start + (numbers - self.low) * self.scale

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Each tick's number and its words. Round numbers are chosen so that there are about `most`."""
        low, high = sorted((self.low, self.high))
        if self.options.get("visible") is False:
            return []
        if "tickvals" in self.options:
            values = self.options["tickvals"]
            ticks = list(zip(self.numbers(values), self.options.get("ticktext", values), strict=False))
        elif self.names:
            ticks = list(enumerate(self.names))
        elif self.log:
            firsts = (1, 2, 5) if high - low < most / 3 + 1 else (1,)
            powers = range(math.floor(low), math.ceil(high) + 1)
            ticks = [(p + math.log10(f), self._written(f * 10.0**p)) for p in powers for f in firsts]
        else:
            rough = max((high - low) / most, self.options.get("dtick", 0))
            decade = 10.0 ** math.floor(math.log10(rough))
            step = next(first * decade for first in (1, 2, 5, 10) if first * decade >= rough)
            counts = range(math.floor(low / step), math.ceil(high / step) + 1)
            ticks = [(count * step, self._written(count * step)) for count in counts]
        return [(at, unmarked(words)) for at, words in ticks if low - 1e-12 <= at <= high + 1e-12]

    def _written(self, number: float) -> str:
        if str(self.options.get("tickformat")).endswith("%"):
            return f"{100 * number:.9g}%"
        return f"{number:,.10g}".replace("-", "−") + self.options.get("ticksuffix", "")
