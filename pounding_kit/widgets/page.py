"""The frame of every page: styles, heading, and small pieces of layout."""

import itertools
import sys
import uuid
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as ipw
import traitlets

from .colab import add_missing_titles, fitted
from .still import LeavesPicture

add_missing_titles()

_STATIC = Path(__file__).with_name("static")
# The styles that all pages share come first, so that a page's own can overrule them.
_STYLES = sorted(_STATIC.glob("*.css"), key=lambda file: (file.stem != "page", file.stem))
IN_BROWSER = sys.platform == "emscripten"  # Python runs in the visitor's browser, as on the site
_VISIT, _NUMBERS = "site" if IN_BROWSER else uuid.uuid4().hex, itertools.count()


def new_id() -> str:
    """A name for a widget or a clock. On the site, each visit must get the names that the build recorded."""
    return f"{_VISIT}-{next(_NUMBERS)}"


def script(*names: str) -> str:
    """Files of static/, joined: a widget's code arrives as one module, and cannot import its neighbours."""
    return "\n".join((_STATIC / f"{name}.js").read_text(encoding="utf-8") for name in names)


class Listener(anywidget.AnyWidget):
    """A widget that must hear from the kernel, however slow the browser. Its script calls `catchUp`."""

    own_id = traitlets.Unicode("").tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        own_id = new_id()
        super().__init__(model_id=own_id, own_id=own_id, **traits)
        self.on_msg(self._receive)

    def _receive(self, _: object, message: dict[str, Any], buffers: Sequence[bytes]) -> None:
        """Act on a message from the script, in a widget whose script sends any."""


class Heading(Listener):
    """A page's title, its links to the other dashboards and the presenter switch. It carries the styles.

    Its links hand on the case that the page's address names. A page that uses that case has a `CaseHeading`.
    """

    _esm = script("catch_up", "address", "case_store", "carry", "folds", "placed", "heading")
    _css = fitted("\n".join(file.read_text(encoding="utf-8") for file in _STYLES))
    title = traitlets.Unicode("").tag(sync=True)


class Page(LeavesPicture, ipw.Box):
    """The outermost box of a dashboard, or of a lesson's widgets."""


def box(children: Iterable[ipw.Widget], *classes: str) -> ipw.Box:
    """Widgets with classes from page.css: `pk-row` wraps them side by side, `pk-column` stacks them."""
    return ipw.Box(list(children), _dom_classes=classes or ("pk-column",))


def page(
    title: str,
    controls: Sequence[ipw.Widget],
    body: Sequence[ipw.Widget],
    below: Sequence[ipw.Widget] = (),
    heading: Heading | None = None,
) -> ipw.Box:
    """A dashboard: controls on the left, `body` beside them, and `below` across the full width."""
    heading = heading or Heading()
    heading.title = title
    columns = box([box(controls, "pk-column", "pk-side"), box(body, "pk-column", "pk-main")], "pk-columns")
    # Only the browser knows whether a case is on its way, so the heading's script takes pk-opening off.
    return Page([heading, columns, *below], _dom_classes=("pk-column", "pk-page", "pk-opening"))


def panel(children: Sequence[ipw.Widget]) -> ipw.Box:
    """Widgets in the house style with no heading, for a lesson."""
    return Page([Heading(), *children], _dom_classes=("pk-column", "pk-page"))


def text(words: str = "", style: str = "pk-help") -> ipw.Label:
    """Plain text that wraps. `style` is pk-help, pk-section or pk-sentence."""
    return ipw.Label(words, _dom_classes=("pk-text", style))


def show(*widgets: ipw.Widget, when: bool = True) -> None:
    """Show these widgets, or hide them if `when` is false."""
    for widget in widgets:
        widget.layout.display = None if when else "none"


def hide(*widgets: ipw.Widget) -> None:
    show(*widgets, when=False)


def say(status: ipw.Label, words: str, style: str = "pk-noted") -> None:
    """Put words in a `pk-status` text, as a note or as `pk-failed`."""
    status.value, status._dom_classes = words, ("pk-text", "pk-status", style)


def fold(title: str, children: Sequence[ipw.Widget]) -> ipw.Accordion:
    """Controls that are folded away until asked for."""
    return ipw.Accordion([box(children)], titles=(title,))


def fold_on_demand(title: str, make: Callable[[], Sequence[ipw.Widget]]) -> ipw.Accordion:
    """A `fold` whose controls are made when it is first opened. Every widget slows the loading of a page."""
    folded = fold(title, [])
    (inside,) = folded.children

    def fill(_: object) -> None:
        inside.children = inside.children or make()

    folded.observe(fill, "selected_index")
    return folded
