"""A figure for each link of the chain: materials, section, moment-curvature, hinge and capacity curve."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any, TypeVar

import numpy as np
import plotly.graph_objects as go

from ..capacity import Hinge, MomentCurvature, Pushover, Section, equivalent_oscillator, performance_limits
from ..capacity.performance import SHORT_LEVELS
from ..checks import InputError, choice, instance, number, shown
from .style import (
    ALARM,
    COLOURS,
    FROM_ZERO,
    GREY,
    INK,
    LEGEND_BELOW,
    Trace,
    dots,
    figure,
    line,
    on_panel,
    panels,
)

Item = TypeVar("Item")
LEVEL_COLOURS = (COLOURS[2], COLOURS[1], ALARM)
ROOF_UNITS = ("%", "mm")


def material_figure(section: Section) -> go.Figure:
    """Stress against strain for the materials of a section.

    Parameters
    ----------
    section : Section
        The section whose materials are drawn.

    Returns
    -------
    plotly.graph_objects.Figure
        One panel for the concrete of the core and of the cover, and one for the steel.
    """
    steel = instance("section", section, Section).steel
    crush = np.linspace(0, 0.03, 301)
    pull = np.append([0, steel.yield_strain], np.linspace(steel.hardening_strain, steel.rupture_strain, 60))
    traces = [
        line(crush, section.core.stress_MPa(crush), "Core", COLOURS[0]),
        line(crush, section.cover.stress_MPa(crush), "Cover", GREY),
        line(pull, steel.stress_MPa(pull), "Steel", COLOURS[1], **on_panel(1)),
    ]
    axes = [("Concrete strain", "Stress (MPa)"), ("Steel strain", "Stress (MPa)")]
    return figure(traces, title="Materials", **panels(axes, gap=0.12))


def section_figure(section: Section) -> go.Figure:
    """A drawing of a section, to scale.

    Parameters
    ----------
    section : Section
        The section to draw.

    Returns
    -------
    plotly.graph_objects.Figure
        The cover, the core inside the outer hoop, and the bars.
    """
    levels = instance("section", section, Section).bar_levels_mm
    width, depth, bar = section.width_mm, section.depth_mm, section.bar_mm
    reach = width / 2 - (depth / 2 - levels[-1])
    counts = section.bottom_bars, *[2] * section.side_bars, section.top_bars
    shapes = [
        _shape("rect", 0, 0, width, depth, "#E3E7EB", 0),
        _shape("rect", 0, 0, section.core_width_mm, section.core_depth_mm, "#BBD7EA", 2),
    ]
    for level, count in zip(levels, counts, strict=True):
        shapes += [_shape("circle", x, level, bar, bar, INK, 0) for x in np.linspace(-reach, reach, count)]
    extent = line([-width / 2, width / 2], [-depth / 2, depth / 2], opacity=0)
    square = {"scaleanchor": "x", "showgrid": False, "zeroline": False}
    across = {"constrain": "domain", "showgrid": False, "zeroline": False}
    return figure([extent], title=section.title, x="mm", y="mm", shapes=shapes, xaxis=across, yaxis=square)


def _shape(kind: str, x: float, y: float, width: float, depth: float, fill: str, edge: int) -> Trace:
    corners = {"x0": x - width / 2, "x1": x + width / 2, "y0": y - depth / 2, "y1": y + depth / 2}
    return {"type": kind, "fillcolor": fill, "line": {"width": edge, "color": INK}} | corners


def moment_curvature_figure(
    curves: MomentCurvature | Hinge | Mapping[str, MomentCurvature | Hinge],
    *,
    title: str = "Moment and curvature",
) -> go.Figure:
    """Moment against curvature, for one section or several.

    Parameters
    ----------
    curves : MomentCurvature, Hinge, or mapping of str to either
        One result of `moment_curvature` or of `plastic_hinge`, or several by their names in the legend.
    title : str, default "Moment and curvature"
        The title, as plain text.

    Returns
    -------
    plotly.graph_objects.Figure
        The curves. A hinge is drawn as its section's curve, with its backbone as a dotted line.
    """
    traces = []
    named: Mapping[str, MomentCurvature | Hinge] = _named(curves, "Fibers", MomentCurvature, Hinge)
    for index, (name, item) in enumerate(named.items()):
        curve, colour = item.curve if isinstance(item, Hinge) else item, COLOURS[index % len(COLOURS)]
        traces.append(line(curve.curvature_per_m, curve.moment_kNm, name, colour, width=2.2))
        if isinstance(item, Hinge):
            traces.append(_backbone(item.curvatures_per_m, item, "Hinge" if index == 0 else "", dash="dot"))
    return _from_zero(traces, title, "Curvature (1/m)", "Moment (kNm)")


def hinge_figure(hinge: Hinge) -> go.Figure:
    """A hinge's moment against its plastic rotation.

    Parameters
    ----------
    hinge : Hinge
        The result of `plastic_hinge`.

    Returns
    -------
    plotly.graph_objects.Figure
        The backbone with its points B to E, and an upright line at each of the three damage limits.
    """
    if not isinstance(hinge, Hinge):
        raise InputError(f"Give the result of plastic_hinge, not {shown(hinge)}.")
    top = 1.15 * hinge.capacity_moment_kNm
    traces = [_backbone(hinge.rotations_rad, hinge, "", dash="solid")]
    for (name, rotation), colour in zip(hinge.damage_limits_rad.items(), LEVEL_COLOURS, strict=True):
        traces.append(line([rotation] * 2, [0, top], f"{name.capitalize()} limit", colour, "dash"))
    title = f"Hinge: C at a {hinge.capacity_cause}"
    return _from_zero(traces, title, "Plastic rotation (rad)", "Moment (kNm)")


def capacity_figure(
    pushes: Pushover | Mapping[str, Pushover],
    *,
    demand_mm: float | None = None,
    roof_drift_ratio: float | None = None,
    both_ends_rule: bool = True,
    roof_unit: str = "%",
) -> go.Figure:
    """Capacity curves: the base shear divided by the weight, against the roof's drift or displacement.

    Parameters
    ----------
    pushes : Pushover or mapping of str to Pushover
        One result of `pushover`, or several by their names in the legend. All the marks belong to the first.
    demand_mm : float, optional
        A displacement of the roof to mark with an upright line, in millimetres, such as a record's demand.
        Without it there is no such line.
    roof_drift_ratio : float, optional
        A roof drift to mark with a dot on the curve, from 0 to 1. It has no unit: 0.01 is 1%. Without it
        there is no dot.
    both_ends_rule : bool, default True
        Whether the limits use the rule on columns that are damaged at both ends, as in `performance_limits`.
    roof_unit : {"%", "mm"}, default "%"
        Whether the horizontal axis is the roof's drift in percent of the height, or its displacement in
        millimetres.

    Returns
    -------
    plotly.graph_objects.Figure
        The curves, each in its own colour. The first also has the two straight lines that stand for it, and a
        dashed black line at the end of Immediate Occupancy (IO), Life Safety (LS) and Collapse Prevention
        (CP).
    """
    named = _named(pushes, "Pushover", Pushover)
    in_mm = choice("roof_unit", roof_unit, ROOF_UNITS) == "mm"

    def per_mm(push: Pushover) -> float:
        return 1.0 if in_mm else 0.1 / float(push.heights_m.sum())

    traces = [
        line(per_mm(push) * push.roof_mm, push.base_shear_kN / push.weight_kN, name, colour, width=2.2)
        for (name, push), colour in zip(named.items(), cycle(COLOURS))
    ]
    first, push = next(iter(named.items()))
    scale, shear = per_mm(push), push.base_shear_kN / push.weight_kN
    two = equivalent_oscillator(push).curve
    roof_mm, shear_kN = np.array([(0, two.yield_mm, two.ultimate_mm), (0, two.yield_kN, two.ultimate_kN)])
    traces.append(line(scale * roof_mm, shear_kN / push.weight_kN, "Two-line fit", GREY, "dot"))
    top = 1.08 * max(max(trace["y"]) for trace in traces)
    limits = performance_limits(push, both_ends_rule=both_ends_rule)
    # A colour here means a frame, so the limits have none, and the legend says whose they are.
    whose = f"Ends of the levels: {first}" if len(named) > 1 else "End of a level"
    for row, (limit, label) in enumerate(zip(limits, SHORT_LEVELS, strict=True)):
        traces += _mark(scale * limit.roof_mm, top, row, label, "dash", "" if row else whose)
    if demand_mm is not None:
        traces += _mark(scale * number("demand_mm", demand_mm, 0, 1e6), top, 3, "Demand", "solid")
    if roof_drift_ratio is not None:
        step, marker = push.step_at(roof_drift_ratio), {"size": 13, "color": INK}
        traces.append(dots([scale * between(push.roof_mm, step)], [between(shear, step)], "", marker))
    across = "Roof displacement (mm)" if in_mm else "Roof drift (%)"
    return _from_zero(traces, "Capacity curve", across, "Base shear / weight", range=[0, 1.4 * top])


def between(values: Any, step: float) -> Any:
    """The row of `values` at a step that may lie between two."""
    below = int(step)
    return values[below] + (step - below) * (values[min(below + 1, len(values) - 1)] - values[below])


def _named(items: Item | Mapping[str, Item], name: str, *kinds: type) -> Mapping[str, Item]:
    named = items if isinstance(items, Mapping) else {name: items}
    if not named or not all(isinstance(item, kinds) for item in named.values()):
        wanted = " or ".join(kind.__name__ for kind in kinds)
        raise InputError(f"Give a {wanted}, or a dict of them by name, not {shown(items)}.")
    return named


def _backbone(x: Any, hinge: Hinge, name: str, dash: str) -> Trace:
    places = ["top left", "top right", "top center", "top right", "top right"]
    letters = ["", "B", "C", "D", "E"] if x[4] > 1.05 * x[3] else ["", "B", "C", "D, E", ""]
    labels = {"mode": "lines+text", "text": [*letters, ""], "textposition": places, "cliponaxis": False}
    return line([*x, x[-1]], [*hinge.moments_kNm, 0], name, INK, dash, **labels)


def _mark(x: float, top: float, row: int, label: str, dash: str, name: str = "") -> list[Trace]:
    """An upright line. Each label has its own row above it, so that labels stay apart when lines coincide."""
    font = {"color": INK, "weight": 600}
    words = line([x], [top * (1.05 + 0.09 * row)], mode="text", text=[label], textfont=font, cliponaxis=False)
    return [line([x, x], [0, top], name, INK, dash, width=1.2), words]


def _from_zero(traces: list[Trace], title: str, x: str, y: str, **yaxis: Any) -> go.Figure:
    layout = {"height": 340, "legend": LEGEND_BELOW, "margin": {"t": 34, "b": 74, "r": 30}}
    return figure(traces, title=title, x=x, y=y, xaxis=FROM_ZERO, yaxis=FROM_ZERO | yaxis, **layout)
