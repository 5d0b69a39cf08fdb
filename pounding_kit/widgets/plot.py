"""A plotly figure that can be replaced in place. However many there are, a page loads plotly.js once."""

import gzip
from collections.abc import Callable
from functools import cache
from typing import Any

import plotly.graph_objects as go
import traitlets
from plotly.offline import get_plotlyjs

from ..plots.still import Picture, figure_picture
from .page import Listener, script
from .still import LeavesPicture


class Plot(LeavesPicture, Listener):
    """Given an Animation's `clock`, it shows that time as a cursor, and a click moves the animation there."""

    _esm = script("catch_up", "clock", "plot")
    figure_json = traitlets.Unicode("").tag(sync=True)
    still = traitlets.Unicode("").tag(sync=True)  # shown until plotly.js has come from the kernel
    clock = traitlets.Unicode("").tag(sync=True)

    def __init__(self, figure: go.Figure | None = None, *, clock: str = "") -> None:
        super().__init__(clock=clock)
        self._on_click: list[Callable[[dict[str, Any]], None]] = []
        self._figure: go.Figure | None = None
        self.on_msg(self._receive)
        if figure is not None:
            self.show(figure)

    def show(self, figure: go.Figure) -> None:
        self._figure, self.still, self.figure_json = figure, "", figure.to_json(validate=False)

    def picture(self) -> Picture:
        """The figure as a still picture."""
        if self._figure is None:
            return Picture("", 0)
        picture = figure_picture(self._figure)
        self.still = picture.svg  # an export that keeps the widgets has no kernel, so it never gets plotly.js
        return picture

    def on_click(self, handler: Callable[[dict[str, Any]], None]) -> None:
        """`handler` gets the clicked point's `x`, `y`, `curve` and `point` (its index, or [row, column])."""
        self._on_click.append(handler)

    def _receive(self, _: object, message: dict[str, Any], __: object) -> None:
        if message.get("kind") == "need-plotly":
            self.send({"kind": "plotly"}, [packed_plotly()])
        elif message.get("kind") == "click":
            for handler in self._on_click:
                handler(message)


@cache
def packed_plotly() -> bytes:
    """The copy of plotly.js inside the plotly package, so that no CDN is needed."""
    return gzip.compress(get_plotlyjs().encode(), compresslevel=1)
