"""What `pounding-kit site` refuses, and the seams that let the dashboard run without numba and threads."""

import asyncio
import hashlib
import io
import json
import subprocess
import sys
import tarfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import pounding_kit as pk
from pounding_kit.cli import main
from pounding_kit.site import runtime, to_wasm
from pounding_kit.site.build import LISTING, replace_site
from pounding_kit.widgets.runner import CALM_S, ThreadlessRunner


def test_a_build_replaces_its_own_files_and_no_others(tmp_path):
    replace_site(tmp_path, {"index.html": b"old", "app-1/main.js": b""})
    (tmp_path / "CNAME").write_text("mine")
    replace_site(tmp_path, {"index.html": b"new", "app-2/main.js": b""})
    assert {path.name for path in tmp_path.iterdir()} == {"CNAME", LISTING, "app-2", "index.html"}
    assert (tmp_path / "index.html").read_text() == "new"
    with pytest.raises(pk.InputError, match="CNAME is not the site's own file"):
        replace_site(tmp_path, {"CNAME": b""})
    assert (tmp_path / "CNAME").read_text() == "mine"


@pytest.mark.parametrize("listing", [None, "{", "3", json.dumps(["../thesis.txt"]), json.dumps([""])])
def test_another_folder_is_refused_before_any_work(tmp_path, capsys, listing):
    folder = tmp_path / "notes"
    runtime.write_files(tmp_path, {"thesis.txt": b"mine", "notes/index.html": b"mine"})
    if listing:
        (folder / LISTING).write_text(listing)
    for out in (folder, tmp_path / "thesis.txt"):
        assert main(["site", str(out)]) == 2
        assert "Name a new or empty folder" in capsys.readouterr().err
    assert (folder / "index.html").read_text() == (tmp_path / "thesis.txt").read_text() == "mine"


def test_without_npm_it_says_what_to_install(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["site", str(tmp_path / "out")]) == 2
    assert "Install Node.js" in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_a_wrong_repository_is_refused(tmp_path, capsys):
    assert main(["site", str(tmp_path), "--repository", '"><script>']) == 2
    assert "must be OWNER/NAME" in capsys.readouterr().err


def test_an_llvmlite_without_webassembly_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(to_wasm, "TRIPLE", "no-such-target")
    with pytest.raises(SystemExit, match="pip install"):
        to_wasm.write_wasm(tmp_path)


@pytest.mark.parametrize(
    "line",
    [".functype memcpy (i32) -> ()", ".globaltype __stack_pointer, i32", '.section .rodata.table,"",@'],
)
def test_code_that_would_write_over_pythons_memory_is_refused(line):
    allowed = (
        '\t.functype run (i32) -> (i32)\n\t.functype pow (f64, f64) -> (f64)\n\t.section .text.run,"",@\n'
    )
    to_wasm.check_stands_alone(allowed)
    with pytest.raises(SystemExit, match="the site cannot give"):
        to_wasm.check_stands_alone(f"{allowed}\t{line}\n")


def test_a_download_is_checked_and_kept(tmp_path, monkeypatch):
    buffer, fetched = io.BytesIO(), []
    with tarfile.open(fileobj=buffer, mode="w:gz") as tar:
        tar.addfile(tarfile.TarInfo("package/empty.js"), io.BytesIO())
    digest, served = hashlib.sha256(buffer.getvalue()).hexdigest(), [b"changed", *[buffer.getvalue()] * 2]

    def npm(_, *command):
        fetched.append(command[2])
        Path(command[-1], "made-up.tgz").write_bytes(served.pop(0))

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setitem(runtime.PINS["npm"], "made-up", ["1.0", digest])
    monkeypatch.setattr(runtime, "program", str)
    monkeypatch.setattr(runtime, "run", npm)
    with pytest.raises(pk.InputError, match="does not have the hash"):
        runtime.package("made-up")
    assert runtime.package("made-up") == runtime.package("made-up") == {"empty.js": b""}
    assert fetched == ["made-up@1.0"] * 2
    (runtime.cache_folder() / digest).write_bytes(b"cut short")
    assert runtime.package("made-up") == {"empty.js": b""} and len(fetched) == 3


def test_without_threads_only_the_newest_job_runs_and_its_last_step_waits_for_calm():
    runner, done = ThreadlessRunner(), []

    def job(name):
        done.append(name)
        runner.when_calm(lambda: done.append(f"end of {name}"))
        return ["A note."]

    async def drag():
        for names in ("ab", "c"):
            for name in names:
                runner.request(lambda name=name: job(name))
            await asyncio.sleep(0)
        await asyncio.sleep(1.1 * CALM_S)
        assert done == ["b", "c", "end of c"] and runner.message == "A note."
        runner.request(lambda: job("d"))
        runner.wait()
        assert done[-1] == "d"
        runner.fail("Refused.")
        await asyncio.sleep(1.1 * CALM_S)
        assert done[-1] == "end of d" and "pk-failed" in runner.children[1]._dom_classes

    with ThreadPoolExecutor() as apart:  # Playwright may have an event loop running in this thread
        apart.submit(asyncio.run, drag()).result()


@pytest.mark.slow
def test_the_main_page_opens_without_numba_and_scipy_and_says_that_it_is_slow():
    code = """
import sys
sys.modules["numba"] = sys.modules["scipy"] = None
from dataclasses import replace
import pounding_kit as pk
from pounding_kit.widgets.pages.pounding.page import PoundingPage
pair = pk.paper_pair()
page = PoundingPage(replace(pair, record=pk.Record("part", 0.005, pair.record.acceleration_g[1600:1640])))
print(page.runner.message, page.facts.value)
"""
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", code], capture_output=True, encoding="utf-8")
    assert "Dampers add about 83% and 60%" in done.stdout and "failed" not in done.stdout
    assert done.stderr.count("numba is not installed") == 1
