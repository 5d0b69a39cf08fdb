"""The site on loopback, in headless Chromium: python benchmarks/site_page.py [ROOT]

ROOT is a folder to build in, and to use again. Without it, the site is built in a scratch folder.
"""

import gzip
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil
from page import MOVES, REPAINT, row

from chromium import SHOWN, chromium, new_page  # isort: skip
from static_site import READY, SUB_PATH, both_ways, build, hosting, references  # isort: skip

FASTEST_S = """
def answer(scenario):
    from timeit import repeat
    from pounding_kit import simulate
    return min(repeat(lambda: simulate(scenario), number=1, repeat=7))
"""


def sizes(folder):
    def megabytes(paths):
        contents = (path.read_bytes() for path in paths if path.is_file())
        return sum(min(len(content), len(gzip.compress(content))) for content in contents) / 1e6

    row("The dashboard, compressed", megabytes(folder.glob("app-*/*")), "MB", 15, digits=1)
    row("The whole site with its lessons, compressed", megabytes(folder.rglob("*")), "MB", 15, digits=1)


def visit(page, url):
    """The seconds until the scenes move, and until the controls are alive."""
    page.goto("about:blank")
    start = time.perf_counter()
    page.goto(url, wait_until="commit")
    page.wait_for_function(f"{SHOWN}?.frames > 1")
    moving = time.perf_counter() - start
    page.wait_for_function(READY)
    return moving, time.perf_counter() - start


def tab_megabytes():
    """The tab's process, with its worker. Memory that it shares with other processes counts in proportion."""
    tabs = [
        child for child in psutil.Process().children(True) if "--type=renderer" in " ".join(child.cmdline())
    ]
    return max(tab.memory_full_info().pss for tab in tabs) / 1e6


def measure(browser, url):
    first, second = [], []
    for _ in range(5):
        page = new_page(browser)
        first.append(visit(page, url))
        page.wait_for_function("navigator.serviceWorker.controller")
        second.append(visit(page, url))
        page.context.close()
    for name, visits in (("First visit", first), ("Second visit", second)):
        row(f"{name}: the scenes move", median(moving for moving, _ in visits), "s", 2, digits=1)
        row(f"{name}: the controls are alive", median(alive for _, alive in visits), "s", 8, digits=1)
    page = new_page(browser)
    visit(page, url)
    page.wait_for_timeout(5000)
    for model in ("Story chain", "Frames"):
        page.get_by_role("radio", name=model).click()
        for label, values in MOVES.items():
            page.wait_for_timeout(1000)
            times = [page.evaluate(REPAINT, [label, v]) for v in values if not page.wait_for_timeout(100)]
            row(f"{model}: from {label.split(' (')[0]} to the whole first screen", median(times), "ms", 150)
        page.get_by_role("button", name="Reset", exact=True).click()
    memory(page)
    page.get_by_role("button", name="Pause").click()
    solver_speed(page)


def memory(page):
    """A browser frees unused memory when it chooses. Only the figures after freeing can show a leak."""
    for how in ("as the browser leaves it", "with unused memory freed"):
        for moves in (0, 200, 400):
            for move in range(200 if moves else 0):
                page.evaluate(REPAINT, ["Gap (mm)", 5 + move % 20])
            if how.endswith("freed"):
                page.context.new_cdp_session(page).send("HeapProfiler.collectGarbage")
            page.wait_for_timeout(5000)
            row(f"The tab after {moves} more moves, {how}", tab_megabytes(), "MB", 500)


def solver_speed(page):
    """The two take turns, and the best time of each counts, because the machine's speed drifts."""
    ratios = {}
    for name, scenario in references().items():
        here, there = zip(*(both_ways(page, FASTEST_S, scenario) for _ in range(8)), strict=True)
        ratios[name] = min(there) / min(here)
    row(f"`simulate` against native, median of {len(ratios)}", median(ratios.values()), "times", 3, digits=1)
    for name in sorted(ratios, key=ratios.get, reverse=True)[:2]:
        row(f"`simulate` against native, {name}", ratios[name], "times", 3, digits=1)


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(sys.argv[1] if sys.argv[1:] else scratch)
        folder = root / SUB_PATH if (root / SUB_PATH).exists() else build(root)
        print("| Measure | Result | Our aim | Result / aim |\n|---|---|---|---|")
        sizes(folder)
        with hosting(root) as host, chromium() as browser:
            measure(browser, host.url)
