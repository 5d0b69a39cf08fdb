"""What lessons are built from: a small dashboard, and a look at the package's own source."""

import inspect
import re
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as ipw
import plotly.graph_objects as go
from IPython.display import Markdown

from ..checks import InputError, shown
from .animation import Animation
from .controls import Control, follow, values_of
from .page import box, panel, text
from .plot import Plot


def explore(draw: Callable[..., Any], **controls: Control) -> ipw.Box:
    """Make a small dashboard: controls above a drawing that follows them.

    Figures stand side by side. With an animation, they stand one above the other, to its right.

    `draw` is called once at the start, and again in the background whenever a control changes. If a later
    call fails, the message is shown and the controls go back to the last values that worked.

    Parameters
    ----------
    draw : callable
        It takes each control's value as a keyword argument. It returns a plotly figure, a sentence, a mapping
        from title to `Result`, or a tuple of these, of the same kinds every time. A mapping is shown as an
        `Animation`, and the package's plots of a result against time then follow it with a cursor.
    **controls : Control
        The controls, made by `slider`, `log_slider`, `menu` or `checkbox`. Each is named after the argument
        of `draw` that it sets.

    Returns
    -------
    ipywidgets.Box
        The controls and the drawing. A notebook shows it when it is the last line of a cell.

    Raises
    ------
    InputError
        If the first call of `draw` returns anything else.

    Examples
    --------
    >>> from dataclasses import replace
    >>> import pounding_kit as pk
    >>> from pounding_kit.widgets import explore, slider
    >>> def draw(gap_mm):
    ...     pair = pk.paper_pair().without_dampers()
    ...     result = pk.simulate(replace(pair, joint=pk.Joint(gap_mm=gap_mm)))
    ...     return {"Fixed-base": result}, f"There are {result.joints[0].impact_count} impacts."
    >>> dashboard = explore(draw, gap_mm=slider("Gap (mm)", 50, 0, 150))
    """

    def parts(values: dict[str, Any]) -> tuple[Any, ...]:
        made = draw(**values)
        return made if isinstance(made, tuple) else (made,)

    def fill(made: tuple[Any, ...]) -> None:
        for view, part in zip(views, made, strict=True):
            if isinstance(view, Animation | Plot):
                view.show(part)
            else:
                view.value = part

    first = parts(values_of(controls))  # here an error shows in full, under the student's cell
    views = _views(first)
    fill(first)
    runner = follow(controls, lambda values: fill(parts(values)))
    sentences = [view for view in views if isinstance(view, ipw.Label)]
    dashboard = panel([box(controls.values(), "pk-row"), runner, *sentences, _stage(views)])
    return dashboard.add_class("pk-explore")


def _stage(views: list[Any]) -> ipw.Box:
    """The drawings side by side, so that they share one screen with their controls."""
    animations = [view for view in views if isinstance(view, Animation)]
    plots = [view for view in views if isinstance(view, Plot)]
    if animations and plots:
        stack = box([plot.add_class("pk-fill") for plot in plots], "pk-column", "pk-beside")
        return box([*animations, stack], "pk-drawings")
    return box(animations or plots, "pk-drawings")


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
    """Show the Python code of functions, such as the package's own contact laws.

    Parameters
    ----------
    *functions : callable
        The functions to show. For one that numba has compiled, the Python that it was made from is shown.

    Returns
    -------
    IPython.display.Markdown
        The code as one listing. A notebook shows it when it is the last line of a cell.
    """
    # What `bring` hands over has a listing, which includes the student's own imports and helpers.
    listing = "\n\n".join(
        getattr(each, "listing", "") or inspect.getsource(getattr(each, "py_func", each))
        for each in functions
    )
    # The list of arguments would bury the few lines that matter; help() still gives it.
    listing = re.sub(r'\n\n +Parameters\n +-+\n.*?(\n +""")', r"\1", listing, flags=re.S)
    listing = re.sub(r'("""[^\n"]+)\n +"""', r'\1"""', listing)
    return Markdown(f"```python\n{listing}```")
