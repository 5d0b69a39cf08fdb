"""The main dashboard: one row of buildings, fixed-base beside the same row with dampers."""

from functools import partial

import ipywidgets as ipw

from ....model import Scenario
from ....model.link import link_code
from ....model.scenario import record_notes
from ....solver.export import columns_csv, hinges_csv, histories_csv, impacts_csv
from ....studies.comparison import Comparison, compare
from ...animation import Animation
from ...carry import CaseHeading
from ...controls import button, menu
from ...page import box, page, say, show, text
from ...runner import UNDONE, new_runner
from ...scenario_controls import ScenarioControls, first_scenario
from ...transfer import Download
from .ask import AskFirst
from .details import Details
from .headline import facts, headline_html
from .presets import PRESETS
from .share import ShareLink
from .timeline import Timeline

LONG_VERDICT = 330  # letters, beyond which it gets smaller type, to leave room for the scenes


def pounding_dashboard(scenario: Scenario | None = None) -> ipw.Box:
    """The main dashboard: a row of buildings without dampers, beside the same row with them.

    Its controls change the buildings, the gap, the dampers and the record. It animates both cases, and
    compares their floor accelerations, impacts, required gaps and story drifts. A switch turns story chains
    into frames.

    Parameters
    ----------
    scenario : Scenario, optional
        The case that the page opens on, and that its Reset button returns to. Without it, the page opens on
        `paper_pair`.

    Returns
    -------
    ipywidgets.Box
        The page. A notebook shows it when it is the last line of a cell.

    Raises
    ------
    InputError
        If `scenario` is not a `Scenario`, or cannot be analysed.
    """
    return PoundingPage(first_scenario(scenario)).widget


class PoundingPage:
    def __init__(self, scenario: Scenario) -> None:
        self.runner, self.animation = new_runner(self._go_back), Animation()
        self.controls = ScenarioControls(scenario, self._analyse_soon, self.runner.fail)
        self.comparison = compare(scenario)
        clock = self.animation.clock
        self.ask, self.timeline, self.details = AskFirst(clock), Timeline(clock), Details(clock, self._redraw)
        self.timeline.observe(lambda _: self._redraw(), "floor")
        self.damage, self.sentence = text(style="pk-damage"), text(style="pk-sentence")
        self.verdict = box([self.damage, self.sentence], "pk-column", "pk-outcome", "pk-result")
        self.headline, self.facts = (
            ipw.HTML(_dom_classes=("pk-headline", "pk-result")),
            text(style="pk-facts"),
        )
        self.notes = text(style="pk-status")
        self.preset = menu("Presets", {"Presets…": "", **{name: name for name in PRESETS}}, "")
        self.preset.on_change(self._choose_preset)
        self._drawn: tuple[Comparison | None, int] = None, 0
        heading = CaseHeading(lambda: self.controls.scenario, self.load, self.runner)
        self.widget = page("Two buildings, one gap", self._side(scenario), self._body(), heading=heading)
        self.widget.add_class("pk-pounding")
        self.runner.run(partial(self._analyse, scenario))

    def _side(self, first: Scenario) -> list[ipw.Widget]:
        buttons = [self.ask, self.controls.swap, button("Reset", partial(self.load, first))]
        save, load = self.controls.file_buttons(self.load)
        return [
            box([self.preset, box(buttons, "pk-buttons")], "pk-column", "pk-presets"),
            *self.controls.front,
            box([ShareLink(lambda: link_code(self.controls.scenario)), load], "pk-buttons"),
            *self.controls.folded,
            self.controls.record_upload(),
            box([save, *self._result_files()], "pk-buttons"),
        ]

    def _body(self) -> list[ipw.Widget]:
        numbers = box([self.headline, self.ask.cover], "pk-numbers")
        stage = box([self.animation, numbers, self.timeline], "pk-stage")
        screen = [self.controls.loader.notice, self.runner, self.verdict, self.facts, stage]
        return [box(screen, "pk-column", "pk-screen"), box([self.notes], "pk-result"), self.details.widget]

    def load(self, scenario: Scenario, preset: str = "") -> None:
        self.controls.load(scenario)
        self._analyse_soon(scenario, preset)

    def _go_back(self) -> str:
        self.controls.go_back(self.comparison.scenario)
        return UNDONE

    def _choose_preset(self, name: str) -> None:
        if name:
            self.load(PRESETS[name](), name)

    def _result_files(self) -> list[ipw.Widget]:
        def results() -> list:
            return [case.result for case in self.comparison.cases]

        self._frame_files = [
            Download("Save hinges (CSV)", "pounding-hinges.csv", lambda: hinges_csv(*results())),
            Download("Save column shears (CSV)", "pounding-columns.csv", lambda: columns_csv(*results())),
        ]
        return [
            Download("Save results (CSV)", "pounding-histories.csv", lambda: histories_csv(*results())),
            Download("Save impacts (CSV)", "pounding-impacts.csv", lambda: impacts_csv(*results())),
            *self._frame_files,
        ]

    def _analyse_soon(self, scenario: Scenario, preset: str = "") -> None:
        self.preset.set(preset)
        self.runner.request(partial(self._analyse, scenario))

    def _redraw(self) -> None:
        self.runner.request(partial(self._analyse, self.controls.scenario))

    def _analyse(self, scenario: Scenario) -> list[str]:
        if scenario is not self.comparison.scenario:
            self.comparison = compare(scenario)
        comparison, floor = self.comparison, self.timeline.floor
        results = {case.name: case.result for case in comparison.distinct}
        if comparison is not self._drawn[0]:
            self.ask.case += 1  # first, so that a result that should be hidden is never seen
            self.animation.show(results)
            self._sum_up(comparison)
        if (comparison, floor) != self._drawn:
            self.timeline.show(results)
        self._drawn = comparison, floor
        # While a slider moves, the first screen keeps up, and the other plots wait for it to stop.
        self.runner.when_calm(partial(self.details.show, comparison, self.timeline.floor_shown))
        return [*filter(None, [self.controls.edits.note]), *record_notes(scenario)]

    def _sum_up(self, comparison: Comparison) -> None:
        self.damage.value, self.sentence.value = comparison.damage, comparison.sentence
        long = len(self.damage.value + self.sentence.value) > LONG_VERDICT
        (self.verdict.add_class if long else self.verdict.remove_class)("pk-long")
        self.headline.value, self.facts.value = headline_html(comparison), facts(comparison.scenario)
        show(*self._frame_files, when=comparison.scenario.has_frames)
        fixed, damped = (case.result.notes for case in comparison.cases)
        shared = [note for note in fixed if note in damped]
        own = [f"{c.name}: {note}" for c in comparison.cases for note in c.result.notes if note not in shared]
        say(self.notes, "\n".join(shared + own))
