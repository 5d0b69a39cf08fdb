"""The lessons' set-up cell, against a stand-in for Colab. benchmarks/installs.py lets it really install."""

import importlib.util
import re
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from colab_stand_in import PACKAGES, session_server
from lesson_runs import LESSONS, each_lesson

from pounding_kit.cli import main
from pounding_kit.widgets import explore, slider
from pounding_kit.widgets.colab import fitted

FORK = "https://github.com/some-one/our.course"
OPENED = f"{FORK}/blob/main/notebooks/03-one-collision.ipynb"
IN_DRIVE = "1AbCdEfGhIjKlMnOpQrStUvWxYz012345"


def set_up_cell(path=LESSONS[0]):
    cell = next(cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code")
    assert "def install_in_colab" in cell.source, f"The first code cell of {path.name} must set up Colab."
    return cell


@pytest.fixture
def run_cell(monkeypatch):
    """Runs the cell, and returns the commands that it would have run."""

    def run(opened, *, original=None, pasted="", colab=True, installed=False, pip_error=""):
        commands, source = [], set_up_cell().source.replace('link = ""', f"link = {pasted!r}", 1)
        notebook = original and {"ipynb": {"metadata": {"colab": {"provenance": [{"file_id": original}]}}}}
        page = SimpleNamespace(blocking_request=lambda kind, timeout_sec: notebook)

        def pip(command, **_):
            commands.append(command)
            return SimpleNamespace(returncode=bool(pip_error), stderr=pip_error)

        with session_server(opened) as address, monkeypatch.context() as patch:
            for name, value in (address | {"no_proxy": "127.0.0.1"}).items():
                patch.setenv(name, value)
            if colab:
                patch.setitem(sys.modules, "google.colab", SimpleNamespace(_message=page))
            patch.setattr(importlib.util, "find_spec", lambda name: installed)
            patch.setattr(subprocess, "run", pip)
            exec(source, {})
        return commands

    return run


@each_lesson
def test_every_lesson_begins_with_the_same_folded_cell(path):
    cell, first = set_up_cell(path), set_up_cell()
    assert (cell.source, cell.metadata) == (first.source, first.metadata)
    assert cell.metadata.cellView == "form" and cell.metadata.jupyter.source_hidden


@pytest.mark.parametrize("where", [{"colab": False}, {"installed": True}])
def test_the_cell_does_nothing_outside_colab_or_a_second_time(run_cell, capsys, where):
    assert run_cell(OPENED, **where) == [] and capsys.readouterr() == ("", "")


@pytest.mark.parametrize("ref", ["HEAD", "v1.0", "term/2", "güz-2026", "a7b370b"])
def test_a_printed_link_installs_its_own_repository_and_ref(run_cell, capsys, ref):
    assert main(["links", "some-one/our.course", "--ref", ref]) == 0
    links = re.findall(r"https://colab\.research\.google\.com/github/\S+", capsys.readouterr().out)
    assert [link.rpartition("/")[2] for link in links] == [path.name for path in LESSONS]
    on_github = links[0].replace("colab.research.google.com/github", "github.com")
    for (command,) in (
        run_cell(on_github),
        run_cell(IN_DRIVE, original=on_github),
        run_cell("https://github.com/another/copy/blob/old/notebooks/00.ipynb", pasted=f" {links[0]}#top "),
    ):
        assert command[-1] == f"git+{FORK}@{ref}"


@pytest.mark.parametrize(("opened", "pasted"), [(IN_DRIVE, ""), ("", ""), (OPENED, "our course")])
def test_without_an_address_the_cell_asks_for_the_link(run_cell, opened, pasted):
    with pytest.raises(RuntimeError, match="Paste your lecturer's Colab link"):
        run_cell(opened, pasted=pasted)


def test_a_failed_installation_shows_what_pip_said(run_cell, capsys):
    with pytest.raises(RuntimeError, match=f"(?s)Repository not found.*Is {FORK} public"):
        run_cell(OPENED, pip_error="Repository not found")
    assert "Ready" not in capsys.readouterr().out


def test_the_cell_installs_what_colab_lacks_and_upgrades_nothing(run_cell):
    requirements = Path(__file__).parents[1].joinpath("requirements.txt").read_text(encoding="utf-8")
    needed = set(re.findall(r"^[\w-]+", requirements, re.M)) - {
        "jupyterlab",
        "voila",
    }  # these two serve pages
    (command,) = run_cell(OPENED)
    assert "--no-deps" in command and needed & set(command) == needed - PACKAGES.keys()


@pytest.mark.slow
def test_in_colab_a_control_redraws_without_a_thread(monkeypatch):
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    threads, gap = [], slider("Gap (mm)", 1, 0, 9)

    def draw(gap_mm):
        threads.append(threading.current_thread())
        return f"{1 / gap_mm}"

    explore(draw, gap_mm=gap)
    gap.field.value = 2
    gap.field.value = 0
    assert threads == [threading.current_thread()] * 3 and gap.value == 2


def test_only_in_colab_a_height_does_not_follow_the_window(monkeypatch):
    css = "canvas { height: clamp(260px, 52.5vh, 100vh - 2em); width: 64vw; }"
    assert fitted(css) == css
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    assert fitted(css) == "canvas { height: clamp(260px, 367.5px, 700px - 2em); width: 64vw; }"
