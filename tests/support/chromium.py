"""Our servers on loopback, and Chromium to visit them. The browser tests and the benchmarks share these."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
TOKEN = "test"
PATIENCE_MS = 90_000
PROJECTOR = {"width": 1280, "height": 720}
SHOWN = "document.querySelector('.pk-animation canvas')?.shown"  # JavaScript for what the animation shows
FIRST_SCREEN = f"""{SHOWN} && ['.pk-timeline path', '.pk-headline td', '.pk-side .pk-slider input'].every(
    (part) => document.querySelector(part))"""  # true once the main page's first screen is complete
# A promise, kept when no job has run and the canvas has kept its box and its film for five frames in a row.
AT_REST = """(async () => {
    for (let calm = 0, before; calm < 5; ) {
        await new Promise(requestAnimationFrame);
        const canvas = document.querySelector(".pk-animation canvas");
        const now = JSON.stringify([canvas?.getBoundingClientRect(), canvas?.shown?.film]);
        const signs = [...document.querySelectorAll(".pk-working")];
        const idle = signs.length > 0 && signs.every((sign) => !sign.textContent);
        calm = idle && now === before ? calm + 1 : 0;
        before = now;
    }
    return true;
})()"""


def lacking(reason):
    """Skip a test whose program is not installed, or fail it in CI."""
    (pytest.fail if os.environ.get("POUNDING_KIT_REQUIRE_BROWSER") else pytest.skip)(reason)


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    folder: Path

    def kernels(self):
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.Error):
                if "ipykernel_launcher" in child.cmdline():
                    found.append(child)
        return found


@contextmanager
def serving(*words, program=(sys.executable, "-m", "pounding_kit")):
    """`pounding-kit WORDS` on a free port, in a scratch folder and with scratch Jupyter settings."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        # JupyterLab would otherwise ask the internet for news and extensions.
        (folder / "jupyter_lab_config.py").write_text(
            "c.LabApp.news_url = None\nc.LabApp.extension_manager = 'readonly'\n"
            "c.LabApp.check_for_updates_class = 'jupyterlab.NeverCheckForUpdate'\n"
            "c.LabApp.expose_app_in_browser = True\n"
        )
        env = os.environ | {"JUPYTER_TOKEN": TOKEN, "JUPYTER_CONFIG_DIR": name, "JUPYTER_RUNTIME_DIR": name}
        with (folder / "server.log").open("w") as log:
            command = [*program, *words, "--port", str(port), "--no-browser"]
            process = subprocess.Popen(command, cwd=folder, env=env, stdout=log, stderr=log)
        try:
            _await_port(port, process, folder / "server.log")
            yield Server(f"http://127.0.0.1:{port}", process, folder)
        finally:
            end_process(process)


def _await_port(port, process, log):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
            return
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def end_process(process):
    family = [] if process.poll() is not None else psutil.Process(process.pid).children(recursive=True)
    process.terminate()
    with suppress(subprocess.TimeoutExpired):
        process.wait(15)
    for member in [*family, process]:
        with suppress(psutil.Error):
            member.kill()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # No name resolves, so a page that needs a CDN cannot pass.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[offline])
        yield browser
        browser.close()


def new_page(browser):
    """A page at a projector's size. `page.errors` lists uncaught errors, `page.outside` foreign requests."""
    page = browser.new_context(viewport=PROJECTOR, accept_downloads=True).new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.errors, page.outside = [], []
    # Jupyter says "Cannot send" when a widget speaks just after a closing page has ended its kernel.
    page.on("pageerror", lambda error: str(error) == "Cannot send" or page.errors.append(str(error)))
    local = ("http://127.0.0.1", "blob:", "data:")
    page.on("request", lambda request: request.url.startswith(local) or page.outside.append(request.url))
    return page


def leave(page):
    """Leave as a visitor does, which tells Voila to end the kernel."""
    page.goto("about:blank")
    page.context.close()


def run_in_lab(page, server, notebook):
    """Open a notebook in JupyterLab, alone in the window, and run all its cells."""
    page.goto(f"{server.url}/lab/tree/{notebook}?token={TOKEN}&reset")
    page.wait_for_function(
        """() => {
            const panel = window.jupyterapp?.shell.currentWidget;
            return panel?.sessionContext?.session?.kernel?.status === "idle" && panel.content.widgets.length;
        }"""
    )
    page.evaluate("jupyterapp.shell.collapseLeft()")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")


def control(page, label):
    return page.locator(".pk-control", has=page.get_by_text(label, exact=True)).locator("visible=true").first


def set_control(page, label, value):
    """Type into a slider's readout, choose from a menu by label, or tick a box."""
    box = control(page, label)
    box.wait_for()
    if isinstance(value, bool):
        box.locator("input").set_checked(value)
    elif box.locator("select").count():
        box.locator("select").select_option(label=value)
    else:
        box.locator(".widget-readout").fill(str(value))
        box.locator(".widget-readout").press("Enter")


def download(page, label):
    with page.expect_download() as arriving:
        page.get_by_role("button", name=label).click()
    return arriving.value.path().read_bytes()


def await_rest(page):
    """Call this before measuring. A longer verdict comes after its film, and takes room from the scenes."""
    page.wait_for_function(AT_REST)


def await_plots(page, count):
    """Wait until at least `count` plots have been drawn."""
    page.wait_for_function(f"document.querySelectorAll('.pk-plot[data-drawn]').length >= {count}")
