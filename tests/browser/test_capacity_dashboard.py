"""The capacity dashboard in Chromium."""

import re

import pytest
from chromium import await_plots, control, set_control
from one_screen import await_tidy_screen
from playwright.sync_api import expect

import pounding_kit as pk
from pounding_kit.capacity import equivalent_oscillator, performance_limits, pushover
from pounding_kit.studies import stock_frames

PUSH = "Push the frame (% of the way to collapse)"
PARTS = ".pk-side .pk-control, .pk-side button, .pk-main :is(.pk-text, .pk-plot, .pk-control, table)"


def trace(page, plot, name):
    """A trace of the page's nth plot, as plotly.js holds it: its hover texts, or its largest x."""
    return page.evaluate(
        """([plot, name]) => {
            const graph = document.querySelectorAll(".pk-plot .js-plotly-plot")[plot];
            const found = graph._fullData.find((trace, i) => name === i || name === trace.name);
            return typeof name === "number" ? Math.max(...found.x) : [...(found.hovertext || [])];
        }""",
        [plot, name],
    )


def change(page, label, value, plots=(0, 1, 2)):
    drawn = "[...document.querySelectorAll('.pk-plot')].map(plot => Number(plot.dataset.drawn))"
    before = page.evaluate(drawn)
    set_control(page, label, value)
    page.wait_for_function(
        f"([before, plots]) => plots.every(i => {drawn}[i] > before[i])", arg=[before, list(plots)]
    )


def solved(variant, spacing):
    """The capacities at Life Safety and at Collapse Prevention, and the demand, as the page rounds them."""
    push = pushover(stock_frames(4, variant, hoop_spacing_mm=spacing))
    demand_mm = equivalent_oscillator(push).roof_demand_mm("RSN1158-DZC180")
    return *(round(limit.roof_mm) for limit in performance_limits(push)[1:]), round(demand_mm)


@pytest.mark.parametrize("query", ["", "?presenter"])
def test_the_seminar_says_what_is_lost_on_one_screen(page, voila, query):
    page.goto(f"{voila.url}/voila/render/capacity.ipynb{query}")
    await_plots(page, 3)
    await_tidy_screen(page, PARTS)
    steps = [
        ("Hoop spacing (mm)", ["ArrowRight"] * 4, ("reference", 100), ("reference", 200)),
        ("Irregularity", ["ArrowDown"] * 3, ("reference", 200), ("open ground story", 200)),
    ]
    for label, keys, before, now in steps:
        control(page, label).locator("input, select").first.focus()
        for key in keys:
            page.keyboard.press(key)
        (old_ls, old_cp, _), (ls, cp, demand) = solved(*before), solved(*now)
        assert demand > cp
        verdict = (
            f"past Collapse Prevention: the record moves its roof {demand} mm, and its capacity is {cp} mm"
        )
        expect(page.locator(".pk-main > .pk-damage:first-child")).to_contain_text(verdict, timeout=60_000)
        lost = f"loses {old_ls - ls} mm of capacity at Life Safety ({old_ls} to {ls} mm)"
        expect(page.locator(".pk-change")).to_contain_text(f"{lost} and loses {old_cp - cp} mm")
        page.get_by_text(f"Demand {demand} mm").wait_for()
        await_tidy_screen(page, PARTS)
    sizes = page.locator(".pk-main .xtick text").evaluate_all(
        "all => all.map(e => parseFloat(e.style.fontSize))"
    )
    assert {round(size) for size in sizes} == {17 if query else 13}

    for label, value in (
        ("Stories", 9),
        ("Infill walls", False),
        ("Irregularity", "tall and open, two overhangs"),
    ):
        change(page, label, value, plots=(0, 1))
    change(page, "Record scale (×)", 3, plots=(1,))
    await_tidy_screen(page, PARTS)


def test_a_frame_is_pushed_changed_and_saved(page, voila, tmp_path):
    page.goto(f"{voila.url}/voila/render/capacity.ipynb")
    await_plots(page, 3)
    change(page, PUSH, 0, plots=(0, 1))
    assert trace(page, 0, "yielded") == []
    change(page, PUSH, 100, plots=(0, 1))
    assert trace(page, 0, "strength down to 20%") + trace(page, 0, "failed: no strength left")

    drift, curvature = trace(page, 1, 0), trace(page, 2, 1)
    change(page, "Hoop spacing (mm)", 250)
    assert trace(page, 1, 0) == drift > trace(page, 1, 2)  # the curve from before, and the new one
    assert trace(page, 2, 1) < curvature
    change(page, "Irregularity", "short columns", plots=(0, 1))
    page.get_by_text("Story 1: a column fails in shear").wait_for()
    change(page, "Record scale (×)", 0.1, plots=(1,))
    page.get_by_text(re.compile("The building meets")).wait_for()

    change(page, "Stories", 9)
    change(page, "Concrete strength (MPa)", 30)
    with page.expect_download() as download:
        page.get_by_text("Save as a pounding scenario").click()
    download.value.save_as(tmp_path / "frames.toml")
    pair = pk.load_scenario(tmp_path / "frames.toml").buildings
    assert [(building.name, building.stories) for building in pair] == [("short columns", 9), ("regular", 9)]
    assert page.outside == []
