"""The stock study beside the paper: exceedance, capacities and fragility."""

import numpy as np
import plotly.graph_objects as go

from ..capacity.performance import LEVELS
from ..checks import InputError
from ..studies.papers.stock.inputs import GROUPS
from ..studies.papers.stock.results import CAPACITIES, compared
from ..studies.papers.stock.study import StockStudy
from .capacity import LEVEL_COLOURS
from .style import COLOURS, GREY, INK, LEGEND_BELOW, bars, dots, figure, line, on_panel, panels

_LAYOUT = {"height": 400, "legend": LEGEND_BELOW, "margin": {"t": 40, "b": 110}}


def exceedance_figure(study: StockStudy) -> go.Figure:
    """The share of the building stock that passes each performance level, beside the paper's.

    Parameters
    ----------
    study : StockStudy
        The result of `stock_study`.

    Returns
    -------
    plotly.graph_objects.Figure
        Bars for the mean of the records that both this study and the paper use. There is a bar for each of
        the three sets of capacities that `fragility_figure` lists, and one for the paper's own result.
    """
    names = "Ours", "Ours, without the both-ends rule", "Our demand, the paper's capacities", "Paper"
    means = [compared(study, capacities)[0] for capacities in CAPACITIES] + [compared(study)[1]]
    groups = [f"{stories} stories<br>{hoops} mm" for stories, hoops in GROUPS]
    x = [[level for level in LEVELS for _ in groups], groups * len(LEVELS)]
    sets = zip(names, means, (COLOURS[0], COLOURS[4], COLOURS[1], INK), strict=True)
    traces = [bars(x, shares.mean(axis=0), name, colour) for name, shares, colour in sets]
    title = f"Past each level, by stories and hoop spacing: mean of the {len(means[0])} shared records"
    return figure(traces, title=title, y="Share of the stock", yaxis={"tickformat": ".0%"}, **_LAYOUT)


def limits_figure(study: StockStudy) -> go.Figure:
    """Each model's roof drift at the end of each performance level, against the paper's.

    Parameters
    ----------
    study : StockStudy
        The result of `stock_study`.

    Returns
    -------
    plotly.graph_objects.Figure
        Two panels, with and without the rule on columns that are damaged at both ends. A point on the grey
        line agrees with the paper.
    """
    paper = 100 * np.array([model.drift_ratios("published") for model in study.models])
    names = [f"{m.stories} stories, {m.variant}, {m.direction}, {m.hoop_spacing_mm} mm" for m in study.models]
    traces = []
    for panel, capacities in enumerate(CAPACITIES[:2]):
        ours = 100 * np.array([model.drift_ratios(capacities) for model in study.models])
        traces.append(line([0, paper.max()], [0, paper.max()], "", GREY, **on_panel(panel)))
        for place, (level, colour) in enumerate(zip(LEVELS, LEVEL_COLOURS, strict=True)):
            name, marker = "" if panel else level, {"color": colour, "size": 6}
            traces.append(
                dots(paper[:, place], ours[:, place], name, marker, hovertext=names) | on_panel(panel)
            )
    axes = panels([("Paper (%)", "Ours (%)"), ("Paper (%)", "Ours, without the both-ends rule (%)")], gap=0.1)
    return figure(
        traces, title="Roof drift at each level", **axes, **_LAYOUT | {"margin": {"t": 40, "b": 90}}
    )


def fragility_figure(study: StockStudy, capacities: str = "computed") -> go.Figure:
    """The share of the building stock that passes each performance level, as the records are scaled up.

    Parameters
    ----------
    study : StockStudy
        The result of `stock_study`.
    capacities : {"computed", "without both-ends rule", "published"}, default "computed"
        Where the levels end: as in our pushovers, as in those without the rule on columns that are damaged
        at both ends, or as in the paper's tables.

    Returns
    -------
    plotly.graph_objects.Figure
        The share against peak ground acceleration, in one panel for 4 stories and one for 7. Solid lines have
        hoops at 100 mm, and dashed lines at 200 mm.

    Raises
    ------
    InputError
        If the study was run with ``fragility=False``.
    """
    if not study.fragility_pga_g:
        raise InputError("This study was run with fragility=False. Run it again without that.")
    shares = study.fragility(capacities).reshape(-1, len(LEVELS), len(GROUPS))
    traces = []
    for group, (stories, hoops) in enumerate(GROUPS):
        for place, (level, colour) in enumerate(zip(LEVELS, LEVEL_COLOURS, strict=True)):
            name, dash = f"{level}, {hoops} mm" if stories == 4 else "", "solid" if hoops == 100 else "dash"
            points = [0, *study.fragility_pga_g], [0, *shares[:, place, group]]
            traces.append(line(*points, name, colour, dash, width=2, **on_panel(int(stories == 7))))
    axes = panels([(f"PGA (g), {stories} stories", "Share past the level") for stories in (4, 7)], gap=0.1)
    return figure(traces, title="Fragility, by hoop spacing", **axes, **_LAYOUT)
