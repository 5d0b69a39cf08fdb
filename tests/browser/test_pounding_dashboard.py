"""The main dashboard in Chromium, under Voila and in JupyterLab."""

import csv
import io

import pytest
from chromium import (
    FIRST_SCREEN,
    SHOWN,
    await_rest,
    control,
    download,
    leave,
    new_page,
    run_in_lab,
    set_control,
)
from playwright.sync_api import expect

import pounding_kit as pk
from pounding_kit.model.scenario_file import parse_scenario
from pounding_kit.studies.comparison import compare

expect.set_options(timeout=60_000)
PLOTS = "[...document.querySelectorAll('.pk-strip')].map(plot => plot.innerHTML)"


@pytest.fixture(scope="module", params=["voila", "lab"])
def opened(request, chromium_browser):
    server, page = request.getfixturevalue(request.param), new_page(chromium_browser)
    if request.param == "voila":
        page.goto(server.url)
    else:
        run_in_lab(page, server, "dashboards/pounding.ipynb")
    page.wait_for_function(FIRST_SCREEN)
    yield page
    leave(page)
    assert page.errors == []


@pytest.fixture
def dashboard(opened):
    """The open page, put back to how it started."""
    opened.get_by_role("button", name="Reset", exact=True).click()
    expect(opened.locator(".pk-sentence")).to_have_text(compare(pk.paper_pair()).sentence)
    settle(opened)
    return opened


def settle(page):
    await_rest(page)
    page.wait_for_timeout(500)


def test_the_animation_moves_and_the_cursor_follows(dashboard):
    for read in (
        "document.querySelector('canvas').toDataURL()",
        "document.querySelector('.pk-main .pk-cursor').style.transform",
    ):
        dashboard.locator("canvas").scroll_into_view_if_needed()
        dashboard.wait_for_function(f"before => {read} !== before", arg=dashboard.evaluate(read))


def test_floors_touch_on_screen_at_an_impact_and_not_before(dashboard):
    first = compare(pk.paper_pair()).fixed.result.joints[0].impacts[0]
    dashboard.get_by_label("Time", exact=True).fill("1")
    dashboard.wait_for_function(f"{SHOWN}.time === 1")
    assert min(dashboard.evaluate(SHOWN)["gaps"][0][0]) > 5
    dashboard.get_by_role("button", name="Next impact").click()
    dashboard.wait_for_function(f"{SHOWN}.time > 1")
    shown = dashboard.evaluate(SHOWN)
    assert first.time_s < shown["time"] < first.time_s + first.duration_s
    assert shown["gaps"][0][0][first.floor - 1] == pytest.approx(0, abs=0.01)
    assert min(shown["gaps"][1][0]) > 1
    dashboard.get_by_role("button", name="Play").click()


# The plots are displacement, impact force and ground motion: first fixed-base, then with dampers.
@pytest.mark.parametrize(
    ("label", "value", "changed"),
    [
        ("Stories, building 1", 5, [0, 1, 3]),
        ("Stories, building 2", 10, [0, 1, 3]),
        ("Ground story, building 1 (m)", 4.5, [0, 1, 3]),
        ("Gap (mm)", 10, [0, 1, 3, 4]),
        ("Damper C (kN·(s/m)^α)", 100, [3, 4]),
        ("Damper exponent α", 2, [3, 4]),
        ("Damper stiffness (kN/m)", 1000, [3, 4]),
        ("Record", "Düzce 1999, Bolu, 090", [0, 1, 2, 3, 4, 5]),
        ("Record scale (×)", 1.5, [0, 1, 2, 3, 5]),
    ],
)
def test_each_main_control_changes_every_plot_that_depends_on_it(dashboard, label, value, changed):
    before, film = dashboard.evaluate(PLOTS), dashboard.evaluate(SHOWN)["film"]
    set_control(dashboard, label, value)
    dashboard.wait_for_function(
        f"([before, which]) => which.every(i => {PLOTS}[i] !== before[i])", arg=[before, changed]
    )
    dashboard.locator("canvas").scroll_into_view_if_needed()
    dashboard.wait_for_function(f"{SHOWN}.film > {film}")


def test_a_hidden_tab_opens_at_full_width(dashboard):
    for tab in ("Loops", "Energy", "Envelopes"):
        dashboard.get_by_role("tab", name=tab).click()
        plots = dashboard.locator(".widget-tab .pk-plot:visible")
        dashboard.locator(".pk-details").scroll_into_view_if_needed()
        expect(plots.locator(".main-svg:first-child")).to_have_count(2)
        drawn = plots.first.locator(".main-svg").first.bounding_box()["width"]
        assert drawn == pytest.approx(plots.first.bounding_box()["width"], abs=2)
        assert drawn > 700


def test_downloads_arrive_and_showing_a_scenario_does_not_change_it(dashboard):
    assert parse_scenario(download(dashboard, "Save scenario")) == pk.paper_pair()
    rows = list(csv.DictReader(io.StringIO(download(dashboard, "Save results (CSV)").decode("utf-8-sig"))))
    peak = max(float(row["joint1_floor3_force_kN"]) for row in rows if row["case"] == "fixed-base")
    assert peak == pytest.approx(compare(pk.paper_pair()).fixed.peak_force_kN, rel=1e-6)


def test_a_refused_value_is_named_and_the_picture_stays(dashboard):
    before = dashboard.evaluate(PLOTS)
    set_control(dashboard, "Damper exponent α", 5)
    expect(dashboard.locator(".pk-failed")).to_contain_text("alpha must be a number from 0.1 to 2")
    expect(control(dashboard, "Damper exponent α").locator(".widget-readout")).to_have_value("0.5")
    assert dashboard.evaluate(PLOTS) == before


def test_a_reload_works(dashboard):
    if "/lab" in dashboard.url:
        dashboard.evaluate("jupyterapp.commands.execute('docmanager:save').then(() => {})")
    dashboard.reload()
    dashboard.wait_for_function(FIRST_SCREEN)
    set_control(dashboard, "Gap (mm)", 200)
    expect(dashboard.locator(".pk-sentence")).to_contain_text("Without dampers, the buildings never touch")
    dashboard.wait_for_function(f"{SHOWN}?.frames > 1")
