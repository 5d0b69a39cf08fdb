"""The frames as they lean, with a mark for the state of each hinge and wall."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..capacity import HINGE_STATES, Pushover
from ..capacity.events import ELASTIC
from ..capacity.performance import check_pushover
from ..checks import choice
from ..frames.frame import OVERHANGS
from ..frames.hinge import DAMAGE_LIMITS, RESIDUAL_SHARE
from ..frames.members import Member
from ..units import Array
from .capacity import ROOF_UNITS, between
from .style import ALARM, COLOURS, GREY, INK, LEGEND_BELOW, Trace, dots, figure, line

STATE_COLOURS = ("#C9D0D7", COLOURS[4], COLOURS[2], COLOURS[1], ALARM, "#8E2A6B", "#000000")
# Each state has a shape of its own, so that a drawing can be read without its colours.
STATE_MARKERS = {
    "yielded": {"symbol": "circle-open", "size": 8, "line": {"width": 2}},
    "past minimum damage": {"symbol": "diamond", "size": 9},
    "past safety limit": {"symbol": "triangle-up", "size": 14},
    "past collapse limit": {"symbol": "x", "size": 12},
    "down to 20%": {"symbol": "square", "size": 10},
    "failed": {"symbol": "star", "size": 14},
}
# A state's name alone tells a newcomer little, so the legend says more.
STATE_WORDS = {state: state for state in STATE_MARKERS} | {
    "down to 20%": f"strength down to {RESIDUAL_SHARE:.0%}",
    "failed": "failed: no strength left",
}
_KEY = (
    "A hinge's three limits are at {:.0%}, {:.0%} and {:.0%}<br>of the rotation at which it loses strength."
).format(*DAMAGE_LIMITS.values())
_BETWEEN_FRAMES_M = 5.0


def frame_figure(
    push: Pushover, roof_drift_ratio: float = 0.0, *, height: int = 380, roof_unit: str = "%"
) -> go.Figure:
    """The frames as they lean at one point of a pushover, with the damage of each hinge and wall.

    Parameters
    ----------
    push : Pushover
        The result of `pushover`.
    roof_drift_ratio : float, default 0.0
        The roof's displacement divided by the building's height, from 0 to 1. It has no unit: 0.01 is 1%. If
        the roof never gets that far, the last step is drawn.
    height : int, default 380
        The height of the figure, in pixels.
    roof_unit : {"%", "mm"}, default "%"
        Whether the title gives the roof's drift in percent of the height, or its displacement in millimetres.

    Returns
    -------
    plotly.graph_objects.Figure
        The frames side by side, with straight members and magnified sway. The shape and the colour of a mark
        give the damage. A mark at the end of a member is a hinge, one in its middle is a failure in shear,
        and one in a panel is the wall's. The legend gives each damage limit as a share of the hinge's
        rotation capacity, which is the plastic rotation at which it loses its strength.
    """
    check_pushover(push)
    step = push.step_at(roof_drift_ratio)
    picture = _Picture(push, step)
    states = push.hinge_states[int(step)]
    concrete = dict.fromkeys(site.member for site in push.hinges if site.member.kind != "wall")
    bones = [picture.ends(member) for member in concrete] + picture.overhangs()
    walls: list[list[Array]] = [[] for _ in HINGE_STATES]
    spots: list[list[tuple[Array, str]]] = [[] for _ in HINGE_STATES]
    for site, state in zip(push.hinges, states, strict=True):
        if site.position == "strut":
            walls[state].append(picture.panel(site.member))
        if state > ELASTIC:
            words = f"{site.title}: {STATE_WORDS[HINGE_STATES[state]]}"
            spots[state].append((picture.spot(site.member, site.position), words))
    traces = [_filled(panels, colour, 0.3) for panels, colour in zip(walls, STATE_COLOURS, strict=True)]
    traces += [
        _filled(picture.half_walls(concrete), GREY, 0.7),
        polylines(bones, INK, 1.5),
        polylines(picture.ground(), GREY, 4),
    ]
    for name, words in STATE_WORDS.items():
        traces.append(state_marks(spots[HINGE_STATES.index(name)], name) | {"name": words})
    where = f"At {between(push.roof_drift_ratio, step):.2%} roof drift"
    if choice("roof_unit", roof_unit, ROOF_UNITS) == "mm":
        where = f"The roof at {between(push.roof_mm, step):.0f} mm"
    hidden = {"visible": False, "fixedrange": True, "constrain": "domain"}
    return figure(
        traces,
        title=f"{where} (sway drawn ×{picture.magnification:g})",
        height=height,
        xaxis=hidden | {"range": [-2.0, picture.starts[-1] - 1]},
        yaxis=hidden | {"range": [-2.0, picture.levels[-1] + 0.8], "scaleanchor": "x"},
        annotations=picture.captions(),
        legend=LEGEND_BELOW
        | {"title": {"text": _KEY, "side": "top", "font": {"size": 12}}, "font": {"size": 12}},
        margin={"l": 8, "r": 8, "t": 32, "b": 30},
    )


class _Picture:
    """Where things are drawn, in metres."""

    def __init__(self, push: Pushover, step: float) -> None:
        self.frames = push.frames
        self.levels = np.append(0.0, push.heights_m.cumsum())
        largest_mm = max(np.abs(push.displacement_mm).max(), 1.0)
        self.magnification = float(np.clip(round(2000 / largest_mm), 1, 100))
        self.sway = np.append(0.0, between(push.displacement_mm, step)) / 1000 * self.magnification
        self.starts = np.cumsum([0.0, *(frame.lines_m[-1] + _BETWEEN_FRAMES_M for frame in self.frames)])

    def joint(self, frame: int, floor: int, line: int) -> Array:
        x = self.starts[frame - 1] + self.frames[frame - 1].lines_m[line - 1]
        return np.array([x + self.sway[floor], self.levels[floor]])

    def ends(self, member: Member) -> Array:
        ends = member.span.ends_m.copy()
        ends[:, 0] += self.starts[member.frame - 1] + self.sway[[floor for floor, _ in member.span.joints]]
        return ends

    def spot(self, member: Member, position: str) -> Array:
        """A little inside its end, so that the hinges round a joint stay apart."""
        start, end = self.ends(member)
        inset = min(0.6 / member.span.length_m, 0.2)
        share = {"bottom": inset, "left": inset, "top": 1 - inset, "right": 1 - inset}.get(position, 0.5)
        return np.asarray(start + share * (end - start))

    def panel(self, wall: Member) -> Array:
        corners = (wall.story, wall.place) + np.array([(-1, 0), (-1, 1), (0, 1), (0, 0), (-1, 0)])
        return np.array([self.joint(wall.frame, floor, line) for floor, line in corners])

    def half_walls(self, members: Iterable[Member]) -> list[Array]:
        """The walls that hold short columns, whose feet are above the ground."""
        feet = [self.ends(member)[0] for member in members if member.kind == "column" and member.story == 1]
        outline = np.array([(-1, 0), (1, 0), (1, 1), (-1, 1), (-1, 0)])
        return [outline * (1, y) + (x, 0) for x, y in feet if y > 0]

    def overhangs(self) -> list[Array]:
        stubs = []
        for place, frame in enumerate(self.frames, 1):
            for side in OVERHANGS[frame.overhang]:
                line, reach = (1, -frame.overhang_m) if side == 0 else (len(frame.lines_m), frame.overhang_m)
                roots = np.array([self.joint(place, floor, line) for floor in range(1, frame.stories + 1)])
                tips = roots + (reach, 0)
                stubs += [tips, *np.stack([roots, tips], axis=1)]
        return stubs

    def ground(self) -> list[Array]:
        return [np.array([(a - 1, 0), (b - _BETWEEN_FRAMES_M + 1, 0)]) for a, b in pairwise(self.starts)]

    def captions(self) -> list[dict[str, Any]]:
        return [
            {"x": start + frame.lines_m[-1] / 2, "y": -0.2, "yanchor": "top", "showarrow": False}
            | {"text": f"Frame {place}" + (f" (×{frame.count})" if frame.count > 1 else "")}
            for place, (frame, start) in enumerate(zip(self.frames, self.starts, strict=False), 1)
        ]


def polylines(pieces: list[Array], colour: str, width: float, **more: Any) -> Trace:
    points = [point for piece in pieces for point in (*piece.round(3).tolist(), (None, None))]
    x, y = [x for x, _ in points], [y for _, y in points]
    return line(x, y, "", colour, width=width, hoverinfo="skip", **more)


def _filled(panels: list[Array], colour: str, opacity: float) -> Trace:
    return polylines(panels, colour, 0, fill="toself", fillcolor=colour, opacity=opacity)


def state_marks(spots: list[tuple[Array, str]], state: str) -> Trace:
    """A mark at each place, with its words. A state that no hinge is in keeps its place in the legend."""
    x, y = np.round([place for place, _ in spots], 3).T.tolist() if spots else ([None], [None])
    marker = {"color": STATE_COLOURS[HINGE_STATES.index(state)]} | STATE_MARKERS[state]
    return dots(x, y, state, marker, hovertext=[words for _, words in spots], hoverinfo="text")
