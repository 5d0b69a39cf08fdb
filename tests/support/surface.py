"""The public surface, as docs/reference.md lists it.

`python tests/support/surface.py` adds new public names to signatures.json. It never changes a name that is
there: a released signature is a promise.
"""

import inspect
import json
import pkgutil
from importlib import import_module
from pathlib import Path

from pounding_kit import plots

SIGNATURES = Path(__file__).with_name("signatures.json")
PACKAGES = ["", ".motions", ".solver", ".codes", ".capacity", ".studies", ".widgets"]
_BY_NAME = {
    "solver.laws": "bilinear peak_oriented dashpot maxwell linear kelvin kelvin_no_tension hertz hertzdamp "
    "jankowski kelvin_damping_ratio hertzdamp_constant jankowski_damping_ratio",
    "solver.result": "Envelope Energy",
    "plots.report": "save_report",
    "plots.style": "figure line dots thinned panels on_panel COLOURS ALARM GREY INK",
}


def public_names():
    """Each public name, as a dotted path from `pounding_kit`."""
    names = [f"{p}.{name}"[1:] for p in PACKAGES for name in import_module(f"pounding_kit{p}").__all__]
    names += [f"{module}.{name}" for module, listed in _BY_NAME.items() for name in listed.split()]
    for found in pkgutil.iter_modules(plots.__path__):
        module = import_module(f"pounding_kit.plots.{found.name}")
        own = [name for name, value in vars(module).items() if inspect.getmodule(value) is module]
        figures = [name for name in own if name.endswith(("_figure", "_figures")) and name[0] != "_"]
        names += [f"plots.{found.name}.{name}" for name in figures]
    return sorted(names)


def look_up(name):
    return pkgutil.resolve_name(f"pounding_kit.{name}")


def members(kind):
    """The public methods and properties that this package gave a class."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("pounding_kit")]
    found = {name: value for base in reversed(ours) for name, value in vars(base).items() if name[0] != "_"}
    return {
        name: value
        for name, value in found.items()
        if inspect.isfunction(value) or type(value).__name__ in ("property", "cached_property")
    }


def arguments(value):
    """Such as ["scenario", "*", "contact=True"]; None for what takes no arguments of ours."""
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return None
    listed = []
    for each in inspect.signature(value).parameters.values():
        if each.kind is each.KEYWORD_ONLY and not any(text[0] == "*" for text in listed):
            listed.append("*")
        if each.name[0] != "_":
            listed.append(str(each.replace(annotation=each.empty)).split(" at 0x")[0])
    return listed


if __name__ == "__main__":
    held = {name: arguments(look_up(name)) for name in public_names()} | json.loads(
        SIGNATURES.read_text("utf-8")
    )
    lines = (f"{json.dumps(name)}: {json.dumps(held[name], ensure_ascii=False)}" for name in sorted(held))
    SIGNATURES.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
