"""`build_site`: puts the parts together, and writes the folder."""

import hashlib
import json
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from string import Template

from ..checks import InputError
from .bundle import STATIC, python_packs, solver_as_wasm
from .runtime import PINS, Files, npm_package, package, program, read_files, write_files

LISTING = "pounding-kit-site.json"  # the files that a build wrote
_SCRIPTS = ("main.js", "widgets.js", "worker.js", "python.js", "pack.js", "site.css")


def dashboard_files(packs: Files) -> Files:
    """The front page, with all that it loads in a folder that is named after its contents."""
    anywidget = package(next(pin for pin in PINS["pip"] if pin.startswith("anywidget")))
    files = packs | {name: (STATIC / name).read_bytes() for name in _SCRIPTS}
    files |= {
        "require.js": npm_package("requirejs")["require.js"],
        "html-manager.js": npm_package("@jupyter-widgets/html-manager")["dist/libembed-amd.js"],
        "anywidget.js": anywidget["anywidget/nbextension/index.js"],
    }
    app = f"app-{hashlib.sha256(b''.join(files.values())).hexdigest()[:10]}"
    size = len(packs["pyodide.pack"]) + len(packs["packages.pack"])
    kept = ["./", *(f"{app}/{name}" for name in files)]
    return {f"{app}/{name}": content for name, content in files.items()} | {
        "index.html": _filled("index.html", app=app, bytes=size, megabytes=round(size / 1e6)),
        "offline.js": _filled("offline.js", settings=json.dumps({"app": app, "files": kept})),
    }


def _filled(name: str, **values: object) -> bytes:
    return Template((STATIC / name).read_text(encoding="utf-8")).safe_substitute(values).encode()
