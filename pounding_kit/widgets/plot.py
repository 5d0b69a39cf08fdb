"""A plotly figure that can be replaced in place. However many there are, a page loads plotly.js once."""

import gzip
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

import plotly.graph_objects as go
import traitlets

from ..plots.still import Picture, figure_picture
from .page import Listener, script
from .still import LeavesPicture


class Plot(LeavesPicture, Listener):
    """A plotly figure in a notebook or a dashboard, which can be replaced in place.

    It needs no internet connection, and it leaves a still picture of itself in a saved notebook.
    Its text grows with the page's type, as in a dashboard's Presenter layout. After
    ``plot.add_class("pk-fill")``, it takes the height that is left in its box, and not the figure's.

    Parameters
    ----------
    figure : plotly.graph_objects.Figure, optional
        The figure to show. Without it, the plot is empty until `show` is called.
    clock : str, default ""
        The `clock` of an `Animation`, for a figure whose horizontal axis is time in seconds. A cursor then
        marks the animation's time, and a click on a curve moves the animation to that time.

    Examples
    --------
    >>> from pounding_kit import bundled_record
    >>> from pounding_kit.plots.motions import history_figure
    >>> from pounding_kit.widgets import Plot
    >>> plot = Plot(history_figure(bundled_record("RSN1158-DZC180")))

    A notebook shows `plot` when it is the last line of a cell. This replaces its figure:

    >>> plot.show(history_figure(bundled_record("RSN1602-BOL090")))
    """

    _esm = script("catch_up", "clock", "plot")
    figure_json = traitlets.Unicode("").tag(sync=True)
    still = traitlets.Unicode("").tag(sync=True)  # shown until plotly.js has come from the kernel
    clock = traitlets.Unicode("").tag(sync=True)

    def __init__(self, figure: go.Figure | None = None, *, clock: str = "") -> None:
        super().__init__(clock=clock)
        self._on_click: list[Callable[[dict[str, Any]], None]] = []
        self._figure: go.Figure | None = None
        if figure is not None:
            self.show(figure)

    def show(self, figure: go.Figure) -> None:
        """Replace the figure, in every place where this plot is shown.

        Parameters
        ----------
        figure : plotly.graph_objects.Figure
            The new figure.
        """
        self._figure, self.still, self.figure_json = figure, "", figure.to_json(validate=False)

    def picture(self) -> Picture:
        """The figure as a still picture."""
        if self._figure is None:
            return Picture("", 0)
        picture = figure_picture(self._figure)
        self.still = picture.svg  # an export that keeps the widgets has no kernel, so it never gets plotly.js
        return picture

    def on_click(self, handler: Callable[[dict[str, Any]], None]) -> None:
        """Call a function whenever the user clicks a point. A plot with a `clock` does not call it.

        Parameters
        ----------
        handler : callable
            It is called with a dictionary. ``"x"`` and ``"y"`` place the point, in the units of the axes.
            ``"curve"`` is the index of its curve, and ``"point"`` its index in that curve, both from 0. In a
            heat map, ``"point"`` is ``[row, column]``.
        """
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
    # Read as bytes, because plotly's own `get_plotlyjs` needs several times the memory.
    return gzip.compress((files("plotly") / "package_data/plotly.min.js").read_bytes(), compresslevel=1)
