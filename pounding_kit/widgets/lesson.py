"""What lessons are built from: a prediction, a small dashboard, and a look at the package's own source."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import ipywidgets as ipw
import plotly.graph_objects as go
from IPython.display import Markdown

from ..checks import InputError, shown
from .animation import Animation
from .controls import Control, put_back, values_of
from .page import box, panel, text
from .plot import Plot
from .runner import Runner


def predict(question: str, choices: Sequence[str]) -> ipw.Box:
    """Ask for a guess before the run. Nothing is marked: the run gives the answer."""
    options = ipw.RadioButtons(options=choices, value=None, layout={"width": "auto"})
    reply = text()
    options.observe(
        lambda _: setattr(reply, "value", "Noted. Say why to yourself, then try it below."), "value"
    )
    return panel(
        [box([text(f"Predict: {question}", "pk-sentence"), options, reply], "pk-column", "pk-predict")]
    )


def explore(draw: Callable[..., Any], **controls: Control) -> ipw.Box:
    """Controls above whatever `draw` returns for their values, redrawn as they move.

    `draw` takes the controls' names. It returns a figure, a sentence, a mapping from title to result (which
    is animated), or a tuple of these, the same kinds every time. Time plots follow the animation.
    """
    on_show = values_of(controls)
    runner = Runner(lambda: put_back(controls, on_show))

    def parts(values: dict[str, Any]) -> tuple[Any, ...]:
        made = draw(**values)
        return made if isinstance(made, tuple) else (made,)

    def fill(made: tuple[Any, ...]) -> None:
        for view, part in zip(views, made, strict=True):
            if isinstance(view, Animation | Plot):
                view.show(part)
            else:
                view.value = part

    def redraw(values: dict[str, Any]) -> None:
        fill(parts(values))
        on_show.update(values)

    first = parts(on_show)  # here an error shows in full, under the student's cell
    views = _views(first)
    fill(first)
    for control in controls.values():
        control.on_change(lambda _: runner.request(partial(redraw, values_of(controls))))
    return panel([box(controls.values(), "pk-row"), runner, *views])


def _views(parts: tuple[Any, ...]) -> list[Any]:
    animations = {index: Animation() for index, part in enumerate(parts) if isinstance(part, Mapping)}
    clock = next((animation.clock for animation in animations.values()), "")
    views: list[Any] = []
    for index, part in enumerate(parts):
        if isinstance(part, go.Figure):
            views.append(Plot(clock=clock if part.layout.meta == "record time" else ""))
        elif isinstance(part, str):
            views.append(text(style="pk-sentence"))
        elif index in animations:
            views.append(animations[index])
        else:
            raise InputError(f"explore shows figures, sentences and {{title: result}}, not {shown(part)}.")
    return views


def source(*functions: Callable[..., Any]) -> Markdown:
    """The package's own code for these functions."""
    listing = "\n\n".join(inspect.getsource(getattr(function, "py_func", function)) for function in functions)
    return Markdown(f"```python\n{listing}```")
