"""What differs in Google Colab, which has ipywidgets 7 in Python and version 8 in the browser."""

import re
import sys
from typing import Any

import ipywidgets as ipw
import traitlets


def in_colab() -> bool:
    return "google.colab" in sys.modules


def fitted(css: str) -> str:
    """These styles, but in Colab with the heights that they give in a window 700 pixels high.

    There each output has a window of its own that grows to hold it, so a share of that window is no limit.
    """
    return re.sub(r"([\d.]+)vh\b", lambda share: f"{7 * float(share[1]):g}px", css) if in_colab() else css


def add_missing_titles() -> None:
    """Give the tabs and folds of ipywidgets 7 the `titles` of version 8. Without them Colab draws neither."""
    if not hasattr(ipw.Tab, "titles"):
        ipw.Tab = _with_titles(ipw.Tab, selected_index=0)
        ipw.Accordion = _with_titles(ipw.Accordion, selected_index=None)


def _with_titles(container: Any, **defaults: int | None) -> type:
    class Titled(container):
        titles = traitlets.List(traitlets.Unicode()).tag(sync=True)

        def __init__(self, *children: Any, **traits: Any) -> None:
            super().__init__(*children, **defaults | traits)

    return Titled
