"""Inputs with a label, a unit and a line of help."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets as ipw
import traitlets

from .page import Listener, script, text
from .runner import UNDONE


class Slider(Listener):
    """The stock slider rounds its value to a step and sends that back, which would change a loaded scenario.

    If it is `open_ended`, a typed value may lie past the slider's ends, and its handler must check it.
    """

    _esm = script("catch_up", "slider")
    description = traitlets.Unicode().tag(sync=True)
    value, min, max, step = (
        traitlets.Union([traitlets.Int(), traitlets.Float()]).tag(sync=True) for _ in range(4)
    )
    whole, log, open_ended = (traitlets.Bool(False).tag(sync=True) for _ in range(3))


class Control(ipw.Box):
    """One input. Its handlers hear the user's changes, and not those made with `set`."""

    def __init__(self, field: ipw.DOMWidget, help: str) -> None:
        super().__init__([field, text(help)] if help else [field], _dom_classes=("pk-column", "pk-control"))
        self.field = field
        self._handlers: list[Callable[[Any], None]] = []
        self._quiet = False
        field.observe(self._changed, "value")

    @property
    def value(self) -> Any:
        return self.field.value

    def on_change(self, handler: Callable[[Any], None]) -> "Control":
        self._handlers.append(handler)
        return self

    def set(self, value: Any, options: Mapping[str, Any] | None = None) -> None:
        """Show `value`. A slider grows to hold it; a menu takes new `options`, from label to value."""
        self._quiet = True
        try:
            if options is not None and tuple(options.items()) != self.field.options:
                self.field.options = tuple(options.items())
            if isinstance(self.field, Slider) and (value > 0 or not self.field.log):
                self.field.min, self.field.max = min(self.field.min, value), max(self.field.max, value)
                value = value.item() if hasattr(value, "item") else value  # a numpy number
            self.field.value = value
        finally:
            self._quiet = False

    def _changed(self, change: dict[str, Any]) -> None:
        if not self._quiet:
            for handler in self._handlers:
                handler(change["new"])


def values_of(controls: Mapping[str, Control]) -> dict[str, Any]:
    """What each of these controls shows now, by its name."""
    return {name: control.value for name, control in controls.items()}


def put_back(controls: Mapping[str, Control], values: Mapping[str, Any]) -> str:
    """Set the controls to earlier `values`, and say so: a Runner's `recover`."""
    for name, value in values.items():
        controls[name].set(value)
    return UNDONE


def slider(label: str, value: float, low: float, high: float, step: float = 1, help: str = "") -> Control:
    """`label` includes the unit: "Gap (mm)". With whole numbers throughout, the value is an int."""
    whole = all(isinstance(number, int) for number in (value, low, high, step))
    return Control(Slider(description=label, value=value, min=low, max=high, step=step, whole=whole), help)


def log_slider(label: str, value: float, low: float, high: float, help: str = "") -> Control:
    """A slider for a quantity that spans orders of magnitude."""
    return Control(Slider(description=label, value=value, min=low, max=high, log=True), help)


def menu(
    label: str, options: Mapping[str, Any] | Iterable[Any], value: Any = None, help: str = ""
) -> Control:
    """`options` are the values, or a mapping from label to value. Without `value`, the first is chosen."""
    pairs = tuple(options.items()) if isinstance(options, Mapping) else tuple((str(o), o) for o in options)
    chosen = {} if value is None else {"value": value}
    return Control(ipw.Dropdown(options=pairs, description=label, **chosen), help)


def checkbox(label: str, value: bool = False, help: str = "") -> Control:
    return Control(ipw.Checkbox(value, description=label, indent=False), help)


def button(label: str, action: Callable[[], object], tooltip: str = "") -> ipw.Button:
    made = ipw.Button(description=label, tooltip=tooltip)
    made.on_click(lambda _: action())
    return made
