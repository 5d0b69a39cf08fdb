"""What every figure shares: colours, layout, safe text, and thinning that keeps peaks."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from ..units import Array

Trace = dict[str, Any]

# Okabe and Ito's colours, which colour-blind readers can tell apart. A building keeps its colour everywhere.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#7A5C00")
ALARM = "#D55E00"  # impacts, yielding, a limit passed
INK = "#222B33"
GREY = "#7A8591"

FROM_ZERO = {"rangemode": "tozero"}  # for an axis
LEGEND_BELOW = {"x": 0, "xanchor": "left", "y": 0, "yanchor": "bottom", "yref": "container"}

_AXIS = {
    "gridcolor": "#E8EBEE",
    "zerolinecolor": "#B8C0C8",
    "linecolor": "#B8C0C8",
    "showline": True,
    "automargin": True,
    "exponentformat": "none",
    "separatethousands": True,
    "title": {"standoff": 6, "font": {"size": 13}},
}
_TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "colorway": COLOURS,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 60, "r": 16, "t": 56, "b": 44},
        "title": {"x": 0, "xref": "paper", "y": 1, "yanchor": "top", "pad": {"t": 8}, "font": {"size": 15}},
        "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
        "hoverlabel": {"namelength": -1},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def plain(text: object) -> str:
    """Users' text for a title or legend, where plotly would otherwise read tags and $maths$."""
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def with_subtitle(chart: go.Figure, *lines: str) -> go.Figure:
    """Put smaller lines of plain text under a figure's title, such as the records that it comes from."""
    subtitle = {"text": "<br>".join(map(plain, lines)), "font": {"size": 12}}
    above = 46 + 14 * len(lines) + 24 * (chart.layout.margin.t is None)  # the usual margin holds a legend too
    title = {"subtitle": subtitle, "xref": "container", "x": 0.01}  # from the very edge, for the most room
    return chart.update_layout(title=title, margin_t=above)


def line(x: Any, y: Any, name: Any = "", colour: Any = None, dash: Any = "solid", **more: Any) -> Trace:
    """One curve, to be drawn by `figure`.

    Parameters
    ----------
    x, y : array_like
        The points of the curve, in the units of the figure's axes.
    name : str, default ""
        The curve's name in the legend, as plain text. A curve with no name stays out of the legend.
    colour : str, optional
        A colour such as ``ALARM`` or ``"#0072B2"``. Without it, the curves take ``COLOURS`` in turn.
    dash : str, default "solid"
        One of plotly's kinds of line, such as "solid", "dash" or "dot".
    **more : dict
        `width` is the width of the line in pixels, 1.6 by default. Any other keyword is a property of
        plotly's scatter trace, such as ``mode="markers"``.

    Returns
    -------
    dict
        A plotly trace.
    """
    style = {"dash": dash, "width": more.pop("width", 1.6)} | ({"color": colour} if colour else {})
    trace = {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": plain(name), "line": style}
    return trace | {"showlegend": bool(name)} | more


def dots(x: Any, y: Any, name: str, marker: dict[str, Any], **more: Any) -> Trace:
    """Like `line`, but only the points are drawn.

    Parameters
    ----------
    x, y : array_like
        The points, in the units of the figure's axes.
    name : str
        Their name in the legend, as plain text.
    marker : dict
        How plotly draws each point, such as ``{"size": 8, "color": GREY}``.
    **more : dict
        Other properties of a plotly scatter trace.

    Returns
    -------
    dict
        A trace to give to `figure`.
    """
    return line(x, y, name, mode="markers", marker=marker, **more)


def bars(x: Any, y: Any, name: str, colour: str) -> Trace:
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": colour}}


def figure(
    traces: Iterable[Any] = (), *, title: Any = "", x: Any = "", y: Any = "", height: Any = 320, **layout: Any
) -> go.Figure:
    """A figure of your own curves, in the style of all the others.

    Parameters
    ----------
    traces : iterable, default ()
        The curves from `line`, or any other plotly traces.
    title : str, default ""
        The title, as plain text.
    x, y : str, default ""
        The labels of the two axes, as plain text.
    height : int, default 320
        The height of the figure, in pixels.
    **layout : dict
        Properties of plotly's layout, written as nested dicts, such as ``xaxis={"type": "log"}``.

    Returns
    -------
    plotly.graph_objects.Figure
        The figure. ``widgets.Plot(figure)`` shows it in a notebook.

    Examples
    --------
    >>> from pounding_kit.plots.style import figure, line
    >>> spring = figure([line([0, 10, 30], [0, 200, 220], "Story 1")], x="Drift (mm)", y="Shear (kN)")
    >>> spring.data[0].name
    'Story 1'
    """
    for axis, label in (("xaxis", x), ("yaxis", y)):
        if label:
            layout[axis] = {"title": {"text": plain(label)}} | layout.get(axis, {})
    layout = {"template": _TEMPLATE, "height": height, "title": {"text": plain(title)}} | layout
    # Checking every property would take longer than the analysis. Later changes to the figure are checked.
    made = go.Figure({"data": list(traces), "layout": layout}, _validate=False)
    made._validate = made.layout._validate = True
    for trace in made.data:
        trace._validate = True
    return made


def panels(axes: Sequence[tuple[str, str]], *, gap: float = 0.08) -> dict[str, Any]:
    """The layout of several panels side by side in one figure.

    Parameters
    ----------
    axes : sequence of (str, str)
        The labels of the x axis and of the y axis of each panel, from left to right, as plain text.
    gap : float, default 0.08
        The space between two panels, as a share of the width of them all.

    Returns
    -------
    dict
        Keywords for `figure`. Put a curve in a panel with `on_panel`.

    Examples
    --------
    >>> from pounding_kit.plots.style import figure, line, on_panel, panels
    >>> curves = [line([0, 1], [0, 5]), line([0, 1], [0, 90], **on_panel(1))]
    >>> both = figure(curves, **panels([("Time (s)", "Drift (mm)"), ("Time (s)", "Shear (kN)")]))
    >>> both.layout.yaxis2.title.text
    'Shear (kN)'
    """
    width = (1 - gap * (len(axes) - 1)) / len(axes)
    layout = {}
    for index, (x, y) in enumerate(axes):
        on, start = on_panel(index), index * (width + gap)
        across = {"anchor": on["yaxis"], "domain": [start, min(start + width, 1.0)]}
        layout[axis_key("x", index)] = {"title": {"text": plain(x)}} | across
        layout[axis_key("y", index)] = {"title": {"text": plain(y)}, "anchor": on["xaxis"]}
    return layout


def share_axes(figures: Sequence[go.Figure]) -> None:
    """Give figures that are compared the same range on each axis, so that a smaller curve looks smaller."""
    reach: dict[str, list[float]] = {}
    for each in figures:
        for trace in each.data:
            for side in "xy":
                key = (trace[f"{side}axis"] or side).replace(side, f"{side}axis")
                values = np.array(trace[side], float)
                if given := key in each.layout and each.layout[key].range:
                    reach.setdefault(key, []).extend(given)
                elif np.isfinite(values).any():
                    reach.setdefault(key, []).extend([1.05 * np.nanmin(values), 1.05 * np.nanmax(values)])
    ranges = {key: {"range": [min(0, *ends), max(ends)]} for key, ends in reach.items() if any(ends)}
    for each in figures:
        each.update_layout(ranges)


def on_panel(index: int) -> dict[str, str]:
    """The keywords that put a curve in one of the `panels`.

    Parameters
    ----------
    index : int
        The panel, counted from 0 at the left.

    Returns
    -------
    dict
        Keywords for `line`, as in ``line(x, y, **on_panel(1))``.
    """
    suffix = str(index + 1) if index else ""
    return {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}


def axis_key(side: str, index: int) -> str:
    """The name in a layout of a panel's "x" or "y" axis."""
    return f"{side}axis{index + 1 if index else ''}"


def peak_indices(*series: Array, buckets: int = 600) -> NDArray[np.intp]:
    """Which samples to draw: the ends, and each series' lowest and highest in every stretch."""
    count = len(series[0])
    size = -(-count // buckets)
    if size <= 2:
        return np.arange(count)
    starts = np.arange(0, count, size)
    kept = [np.array([0, count - 1])]
    for values in series:
        stretches = np.pad(values, (0, -count % size), mode="edge").reshape(-1, size)
        kept += [starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)]
    return np.unique(np.concatenate(kept))


def thinned(time_s: Array, values: Array) -> tuple[Any, Any]:
    """A history with few enough points to redraw at once, and every peak.

    Parameters
    ----------
    time_s : ndarray
        The time of each sample, in seconds.
    values : ndarray
        The samples, in any unit.

    Returns
    -------
    tuple of two ndarray
        The times and the values that are kept, to give to `line` as its x and y.
    """
    kept = peak_indices(values)
    return time_s[kept].astype(np.float32), values[kept].astype(np.float32)
