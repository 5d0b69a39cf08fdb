"""Runs the lessons, for the site and for the docs.

The outputs are kept in the user's cache until the lesson's code, the package, its data or a library changes.
"""

import hashlib
import json
import os
import re
import sys
import tempfile
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from ..checks import InputError
from ..paths import NOTEBOOKS
from .runtime import cache_folder, read_files, write_files

_ROOT = Path(__file__).resolve().parents[2]
_WIDGET = "application/vnd.jupyter.widget-view+json"


def lessons_in_order(folder: Path = NOTEBOOKS) -> list[Path]:
    """The lessons, each followed by the one that its "Next" link names. Any others come last."""
    left, ordered = sorted(folder.glob("[0-9]*.ipynb")), list[Path]()
    while left:
        text = ordered[-1].read_text(encoding="utf-8") if ordered else ""
        named = re.findall(r"\*\*Next:\*\*.*?\]\(([\w-]+\.ipynb)", text, re.S)
        ordered.append(next((path for path in left if path.name in named), left[0]))
        left.remove(ordered[-1])
    return ordered


def executed(path: Path, root: Path = _ROOT) -> NotebookNode:
    """The lesson after a run, to be read: it has pictures in place of widgets, and no set-up for Colab.

    It runs with the package in the folder `root`, and no other that is installed.
    """
    notebook = nbformat.read(path, 4)
    notebook.cells = [cell for cell in notebook.cells if "def install_in_colab" not in cell.source]
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    inputs = [fingerprint(root), *(cell.source for cell in cells)]
    store = cache_folder() / "lessons" / f"{path.stem}.json"
    kept = _kept(store)
    if kept.get("inputs") != inputs:
        _run(notebook, path.stem, root)
        kept = {"inputs": inputs, "outputs": [cell.outputs for cell in cells]}
        write_files(store.parent, {store.name: json.dumps(kept).encode()})
    for cell, outputs in zip(cells, kept["outputs"], strict=True):
        cell.source = re.sub(r"^# @title .*\n", "", cell.source)  # it asks the reader to run the cell
        cell.outputs = nbformat.from_dict(outputs)
        for output in cell.outputs:
            output.get("data", {}).pop(_WIDGET, None)
    return notebook


@cache
def fingerprint(root: Path) -> str:
    """A digest of all that a lesson's outputs depend on, besides its own code."""
    libraries = sorted(f"{library.name} {library.version}" for library in distributions())
    digest = hashlib.sha256(f"{sys.version} {libraries}".encode())
    for part in ("pounding_kit", "data"):
        for name, content in read_files(root / part).items():
            digest.update(name.encode() + content)
    return digest.hexdigest()


def _kept(store: Path) -> dict:
    try:
        return json.loads(store.read_bytes())
    except (OSError, ValueError):  # there is none yet, or a build was stopped while it wrote
        return {}


def _run(notebook: NotebookNode, name: str, root: Path) -> None:
    path = os.pathsep.join(filter(None, [str(root), os.environ.get("PYTHONPATH")]))
    client = NotebookClient(notebook, timeout=600, store_widget_state=False, record_timing=False)
    client.extra_arguments = ["--log-level=ERROR"]  # quiets the kernel, but not a cell's warnings
    client.log.setLevel("WARNING")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty_folder:
        try:
            client.execute(cwd=empty_folder, env=os.environ | {"PYTHONPATH": path})
        except CellExecutionError as error:
            raise InputError(f"A cell of lesson {name} fails.\n{error}") from None
