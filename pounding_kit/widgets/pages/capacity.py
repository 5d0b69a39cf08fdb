"""The pushover dashboard: from hoops and concrete to a capacity curve, and a record's demand on it."""

from functools import partial
from typing import Any

import ipywidgets as ipw

from ...files import csv_text
from ...model import Joint, Scenario
from ...model.scenario_file import scenario_text
from ...motions import bundled_record, record_names
from ...plots.assessment import column_chart, curve_chart, leaning_chart
from ...studies.papers.stock.assessment import StockBuilding, assess, chain_pair, frame_pair
from ...studies.papers.stock.buildings import MAX_STORIES, VARIANTS
from ..carry import heading_for_controls
from ..controls import Control, button, checkbox, follow, menu, slider, values_of, watch
from ..page import box, page, show, text
from ..plot import Plot
from ..transfer import Download
from . import capacity_words as words

_METHOD = (
    "The capacity is how far the roof can move before a level of the 2007 Turkish code ends. The demand is "
    "how far the record moves it. It comes from one mass on one spring, which follows the two-line fit and "
    "never loses strength. So a demand past Collapse Prevention shows only that this limit is passed."
)


def capacity_dashboard() -> ipw.Box:
    """The pushover dashboard: from a building's reinforcement to its collapse.

    It pushes a concrete building of the stock study sideways, and compares the roof displacement that a
    record causes with the displacement at each performance level.

    Returns
    -------
    ipywidgets.Box
        The page. A notebook shows it when it is the last line of a cell.
    """
    return CapacityPage().widget


class CapacityPage:
    def __init__(self) -> None:
        self.design = _design_controls()
        records = {bundled_record(name).title: name for name in record_names()}
        self.record = menu("Record", records, "RSN1158-DZC180")
        self.scale = slider("Record scale (×)", 1.0, 0.1, 3, 0.05)
        self.pushed = slider("Push the frame (% of the way to collapse)", 0.0, 0, 100, 1)
        both_ends = checkbox(
            "Both-ends rule", True, "LS and CP end once columns damaged at both ends carry 30% of the shear."
        )
        side = self.design | {"record": self.record, "scale": self.scale, "both_ends": both_ends}
        # The frame is drawn at the record's demand, until the user pushes it somewhere else.
        self._at_demand = True
        watch(side.values(), lambda: setattr(self, "_at_demand", True))
        watch([self.pushed], lambda: setattr(self, "_at_demand", False))
        controls = side | {"pushed": self.pushed}
        self.runner = follow(controls, self._draw)
        self.widget = self._lay_out(list(side.values()))
        self.shown = StockBuilding(**values_of(self.design))
        self._before = self.shown
        self.runner.run(partial(self._draw, values_of(controls)))

    def scenario(self, *, frames: bool = False) -> Scenario:
        """The building on show beside a regular one: as story chains, or as `frames` if it has no walls."""
        self.runner.wait()  # a control may have moved a moment ago
        pair = frame_pair(self.shown) if frames else chain_pair(self.shown)
        return Scenario(self.record.value, pair, Joint(gap_mm=20), scale=self.scale.value)

    def _fullest_scenario(self) -> Scenario:
        return self.scenario(frames=not self.design["walls"].value)

    def _lay_out(self, controls: list[Control]) -> ipw.Box:
        self.frame, self.curve, self.section = (
            Plot().add_class("pk-fill"),
            Plot().add_class("pk-fill"),
            Plot(),
        )
        self.verdict, self.change = text(style="pk-damage"), text(style="pk-change")
        self.numbers, self.table, self.ending, self.about = ipw.HTML(), ipw.HTML(), text(), text()
        self.save_frames = Download(
            "Save with its real frames", "sections.toml", lambda: scenario_text(self.scenario(frames=True))
        )
        self._no_frames = text("Only as story chains: frames with infill walls cannot be shaken.")
        heading = heading_for_controls(self.record, self.scale, self.runner)
        files = [
            button("Open in Pounding", partial(heading.go, "pounding", self._fullest_scenario)),
            Download("Save curve (CSV)", "capacity-curve.csv", self._curve_csv),
            Download("Save as a pounding scenario", "frames.toml", lambda: scenario_text(self.scenario())),
            self.save_frames,
        ]
        charts = box([box([self.frame, self.pushed]), self.curve], "pk-charts")
        details = box([self.table, self.ending, text(_METHOD), self.about])
        return page(
            "From reinforcement to collapse",
            [*controls, box(files, "pk-buttons"), self._no_frames],
            [self.verdict, self.change, self.runner, charts, self.numbers],
            [box([box([text(words.MARKS), self.section]), details], "pk-charts", "pk-under")],
            heading=heading,
        ).add_class("pk-capacity")

    def _earlier_design(self, design: StockBuilding) -> StockBuilding:
        """The design before the user took up this control, so that a drag is compared with its start."""
        moved = words.differences(design, self.shown)
        same_control = moved == words.differences(self.shown, self._before)
        return self._before if same_control or not moved else self.shown

    def _draw(self, values: dict[str, Any]) -> None:
        design = StockBuilding(**{name: values[name] for name in self.design})
        earlier, shaking = (
            self._earlier_design(design),
            (values["record"], values["scale"], values["both_ends"]),
        )
        now, before = assess(design, *shaking), None if earlier == design else assess(earlier, *shaking)
        roof_mm = values["pushed"] / 100 * now.end_mm
        if self._at_demand:
            roof_mm = min(now.demand_mm, now.end_mm)
            self.pushed.set(round(100 * roof_mm / now.end_mm))
        self.shown, self._before, self._push = design, earlier, now.push
        self.verdict.value, self.change.value = words.verdict(now), words.change(now, before)
        self.verdict._dom_classes = (
            "pk-text",
            "pk-outcome",
            "pk-damage" if words.is_damaged(now) else "pk-sentence",
        )
        self.numbers.value, self.table.value = words.comparison_html(now, before), words.limits_html(now)
        self.ending.value, self.about.value = now.push.ending, words.about_exports(design)
        show(self.save_frames, when=not design.walls)
        show(self._no_frames, when=design.walls)
        self.frame.show(leaning_chart(now, roof_mm))
        self.curve.show(curve_chart(now, before, roof_mm))
        self.section.show(column_chart(now, before))

    def _curve_csv(self) -> str:
        push = self._push
        columns = push.roof_mm.tolist(), push.roof_drift_ratio.tolist(), push.base_shear_kN.tolist()
        return csv_text(("roof_mm", "roof_drift_ratio", "base_shear_kN"), zip(*columns, strict=True))


def _design_controls() -> dict[str, Control]:
    """One for each field of a StockBuilding."""
    variants = {"none": "reference"} | {name: name for name in list(VARIANTS)[1:]}
    directions = {"x, along the street": "x", "y, across it": "y"}
    return {
        "hoop_spacing_mm": slider(
            "Hoop spacing (mm)", 100, 50, 300, 25, "Hoops confine concrete and carry shear."
        ),
        "concrete_MPa": slider(
            "Concrete strength (MPa)", 16, 8, 40, 1, "As built. The design assumed 16 MPa."
        ),
        "stories": slider("Stories", 4, 2, MAX_STORIES, 1, "Each height is designed for the 1975 code."),
        "variant": menu("Irregularity", variants, help="'Tall' and 'open' describe the ground story."),
        "direction": menu("Direction", directions, help="Overhangs face the street."),
        "walls": checkbox("Infill walls", True, "Without them, only their weight stays."),
    }
