"""The site that `pounding-kit site` writes, on a plain host and below its root."""

import csv
import io
import json
import re
import shutil
from dataclasses import replace
from urllib.parse import unquote

import pytest
from chromium import FIRST_SCREEN, SHOWN, await_rest, control, download, lacking, new_page, set_control
from lesson_runs import LESSONS
from playwright.sync_api import expect
from record_files import own_record
from record_samples import COUNT, TIME, G, peer, table, workbook, zipped
from static_site import READY, SUB_PATH, both_ways, build, hosting, references
from test_firefox import await_sentence, named

import pounding_kit as pk
from pounding_kit.model.link import link_code
from pounding_kit.model.scenario_file import parse_scenario
from pounding_kit.motions.record import record_csv
from pounding_kit.site.runtime import PINS
from pounding_kit.studies.comparison import compare
from pounding_kit.widgets.pages.pounding.presets import PRESETS

expect.set_options(timeout=90_000)
PAIR = pk.paper_pair()
CASE = replace(PAIR, record="ElCentro1940-NS", scale=0.77, joint=pk.Joint(gap_mm=12.3, law="hertz"))
PEAKS = """
def answer(scenario):
    from pounding_kit import simulate
    result = simulate(scenario)
    parts = [*result.buildings, *result.joints]
    names = [(i, part, name) for i, part in enumerate(parts) for name in dir(part) if name[:5] == "peak_"]
    peaks = {f"{i} {name}": getattr(part, name) for i, part, name in names}
    return {name: float(value) for name, value in peaks.items() if value is not None}
"""


@pytest.fixture(scope="module")
def root(tmp_path_factory, chromium_browser):
    if not shutil.which("npm"):
        lacking("The site's tests need Node.js and npm on the PATH.")
    root = tmp_path_factory.mktemp("host")
    build(root, "--repository", "someone/a-course", "--ref", "autumn")
    return root


@pytest.fixture
def host(root):
    with hosting(root) as server:
        yield server


@pytest.fixture(scope="module")
def opened(root, chromium_browser):
    with hosting(root) as server:
        page = new_page(chromium_browser)
        page.emulate_media(reduced_motion="reduce")
        page.host = server
        page.goto(server.url)
        page.wait_for_function(READY)
        yield page
        page.context.close()
    assert page.errors == page.outside == []


@pytest.fixture
def site(opened):
    opened.get_by_role("button", name="Reset", exact=True).click()
    shows(opened, PAIR)
    return opened


def shows(page, scenario):
    expect(page.locator(".pk-page:not(.pk-opening) .pk-outcome .pk-sentence")).to_have_text(
        compare(scenario).sentence
    )


def with_gap(gap_mm):
    return replace(PAIR, joint=replace(PAIR.joint, gap_mm=gap_mm))


def choose_files(page, label, name, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=label).click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


@pytest.mark.parametrize("name", references())
def test_the_peaks_are_the_native_ones(opened, name):
    native, browser = both_ways(opened, PEAKS, references()[name])
    assert len(native) >= 4 and browser == pytest.approx(native, rel=1e-4, abs=1e-12)


def test_the_browser_has_neither_numba_nor_scipy_and_runs_no_plain_stepper(opened):
    code = """
def answer(_):
    from importlib.util import find_spec
    from pounding_kit.site.calling import PORTABLE
    return [bool(find_spec(name)) for name in ("numba", "scipy")] + [p.run is p.function for p in PORTABLE]
"""
    assert both_ways(opened, code, PAIR) == ([True] * 4, [False] * 4)


@pytest.mark.parametrize("name", list(PRESETS)[1:])
def test_each_preset(site, name):
    site.locator(".pk-presets select").select_option(label=name)
    shows(site, PRESETS[name]())
    assert site.locator(".pk-failed").count() == 0


def test_every_fold_and_tab_opens_with_frames(site):
    site.get_by_role("radio", name="Frames").click()
    shows(site, replace(PAIR, buildings=[*map(pk.frame_twin, PAIR.buildings)]))
    site.get_by_role("button", name="Hinge", exact=True).click()
    expect(site.locator(".pk-loop-whole")).to_be_visible()
    site.keyboard.press("Escape")
    for fold in site.locator(".pk-side .jupyter-widget-Collapse").all():
        fold.locator(".jupyter-widget-Collapse-header").first.click()
        expect(fold.locator("input, select, button").first).to_be_visible()
        fold.locator(".jupyter-widget-Collapse-header").first.click()
    for tab, plots in {"Loops": 2, "Energy": 2, "Histories": 3, "Envelopes": 2}.items():
        site.get_by_role("tab", name=tab).click()
        expect(site.locator(".pk-details .pk-plot[data-drawn]:visible")).to_have_count(plots)
    for label in ("Save hinges (CSV)", "Save column shears (CSV)", "Save impacts (CSV)"):
        assert download(site, label).count(b"\n") > 5
    assert site.locator(".pk-failed").count() == 0


def newest_film(page):
    """The canvas draws only while it is in view, and a frame or two after the sentence has changed."""
    page.locator("canvas").scroll_into_view_if_needed()
    await_rest(page)
    return page.evaluate(SHOWN)["film"]


def test_a_drag_computes_only_the_newest_value(site):
    before = newest_film(site)
    control(site, "Gap (mm)").locator("[type=range]").evaluate(
        "el => { for (let mm = 1; mm <= 60; mm++) el.value = mm, el.dispatchEvent(new Event('input')) }"
    )
    shows(site, with_gap(60))
    assert 0 < newest_film(site) - before <= 2  # the first value, and the last


def test_a_refused_value_is_named_and_the_picture_stays(site):
    set_control(site, "Damper exponent α", 5)
    expect(site.locator(".pk-failed")).to_contain_text("alpha must be a number from 0.1 to 2")
    shows(site, PAIR)


def test_an_upload_stays_in_the_browser_and_comes_back_in_the_downloads(site):
    record, asked = own_record("mine"), len(site.host.asked)
    choose_files(site, "Upload a record", "mine.csv", record_csv(record).encode())
    expect(control(site, "Record").locator("option:checked")).to_contain_text("mine")
    saved = download(site, "Save scenario")
    assert parse_scenario(saved).record.acceleration_g == pytest.approx(record.acceleration_g)
    shows(site, parse_scenario(saved))
    rows = list(csv.DictReader(io.StringIO(download(site, "Save results (CSV)").decode("utf-8-sig"))))
    assert len(rows) == 2 * record.samples
    site.get_by_role("button", name="Reset", exact=True).click()
    shows(site, PAIR)
    choose_files(site, "Load scenario", "saved.toml", saved)
    shows(site, parse_scenario(saved))
    assert site.host.asked[asked:] == []


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("book.xlsx", lambda: workbook(a=[("time (s)", "acceleration (g)"), *zip(TIME, G, strict=True)])),
        ("packed.zip", lambda: zipped({"one.AT2": peer()})),
        ("wide.csv", lambda: table().encode("utf-16")),
        ("turkish.csv", lambda: ("İstasyon: Muğla\n" + table()).encode("cp1254")),
    ],
)
def test_the_trimmed_python_still_reads_workbooks_archives_and_other_encodings(site, name, content):
    choose_files(site, "Upload a record", name, content())
    expect(site.locator(".pk-record-upload")).to_contain_text(f"{COUNT:,} samples")
    shows(site, replace(PAIR, record=pk.motions.parse_records(content(), name)[0]))


def test_a_broken_link_is_named_and_the_opening_case_is_shown(host, page):
    page.goto(f"{host.url}?scenario={link_code(CASE)[:-9]}")
    expect(page.locator(".pk-failed")).to_contain_text("link")
    shows(page, PAIR)


def test_a_link_that_asks_first_hides_its_result(host, page):
    page.goto(f"{host.url}?ask&scenario={link_code(CASE)}")
    page.wait_for_function(READY)
    shows(page, CASE)
    expect(page.locator(".pk-outcome")).to_be_hidden()
    page.get_by_role("button", name="Show the result").click()
    expect(page.locator(".pk-outcome")).to_be_visible()


def test_the_scenes_move_while_python_loads_and_a_failed_load_says_why(host, page):
    host.lost.add("packages.pack")
    page.emulate_media(reduced_motion="no-preference")
    page.goto(host.url)
    expect(page.get_by_role("alert").filter(has_text="packages.pack")).to_contain_text("404")
    shows(page, PAIR)
    page.wait_for_function(f"now => {SHOWN}.time !== now", arg=page.evaluate(f"{SHOWN}?.time"))
    expect(page.locator(".pk-side")).to_have_attribute("inert", "")
    page.get_by_role("link", name="Lessons").click()  # it must not wait for Python
    expect(page.locator("h1")).to_have_text("The lessons")


@pytest.mark.parametrize("name", ["pyodide.pack", "packages.pack"])
@pytest.mark.parametrize(
    "damage",
    [
        pytest.param(lambda whole: whole[: len(whole) // 2], id="cut short"),
        pytest.param(lambda whole: whole[:-1] + bytes([whole[-1] ^ 1]), id="one bit"),
        pytest.param(lambda _: b"<h1>Sign in to the network</h1>", id="another page"),
    ],
)
def test_a_damaged_download_is_named_and_never_run(root, host, page, name, damage):
    host.swapped[name] = damage(next(root.rglob(name)).read_bytes())
    page.goto(host.url)
    expect(page.locator("[data-site=failed] #pk-loading")).to_contain_text(f"{name} did not arrive whole")


@pytest.mark.parametrize("lost", ["main.js", "html-manager.js", "anywidget.js", "worker.js", "opening.pack"])
def test_each_lost_file_is_reported(host, page, lost):
    host.lost.add(lost)
    page.goto(host.url)
    expect(page.locator("[data-site=failed] #pk-loading")).to_contain_text("reload the page")


def test_a_page_opened_from_a_folder_says_what_to_do(root, page):
    page.goto((root / SUB_PATH / "index.html").as_uri())
    expect(page.locator("#pk-loading")).to_contain_text("python -m http.server")


def test_links_go_both_ways_between_the_site_and_voila(host, page, voila):
    page.goto(f"{voila.url}/?scenario={link_code(CASE)}")
    shows(page, CASE)
    page.get_by_role("button", name="Copy link").click()
    expect(link := page.get_by_label("Link to this scenario")).to_be_visible()
    from_voila = link.input_value()
    page.goto(f"{host.url}others.html")
    page.get_by_label("The link").fill(from_voila)
    page.get_by_role("button", name="Open it here").click()
    shows(page, CASE)

    set_control(page, "Record scale (×)", 1.5)
    shows(page, changed := replace(CASE, scale=1.5))
    page.get_by_role("button", name="Copy link").click()
    expect(link).to_have_value(re.compile(re.escape(f"{host.url}?scenario=")))
    page.get_by_role("link", name="Other dashboards").click()
    expect(page.locator("main")).to_contain_text("The other three need a server")
    binder = unquote(page.locator(".binder").first.get_attribute("href"))
    assert (
        "someone/a-course/autumn?urlpath=voila/render/notebooks/dashboards/records.ipynb?scenario=" in binder
    )
    page.get_by_label("The server's address").fill(voila.url)
    page.locator("#served").get_by_role("link", name="Pounding").click()
    shows(page, changed)


def test_a_second_visit_comes_from_the_cache_and_works_offline(root, page):
    with hosting(root) as host:
        page.goto(host.url)
        page.wait_for_function("navigator.serviceWorker.controller")
        page.goto(f"{host.url}lessons/{LESSONS[0].stem}.html")
        host.asked.clear()
        page.goto(host.url)
        page.wait_for_function(READY)
        assert [path for path in host.asked if "/app-" in path] == []
    page.goto(f"{host.url}?scenario={link_code(CASE)}&presenter")  # the host is gone
    shows(page, CASE)
    expect(page.locator(".pk-presenter")).to_be_visible()
    page.get_by_role("link", name="Lessons").click()
    page.locator("main li a").first.click()
    expect(page.locator("h2").last).to_have_text("Further reading")
    page.get_by_role("link", name="Pounding", exact=True).click()
    shows(page, CASE)  # the case went along through the lessons


def test_the_first_screen_fills_a_projector_so_plotly_waits(host, page):
    page.goto(host.url)
    page.wait_for_function(READY)
    set_control(page, "Gap (mm)", 200)
    shows(page, with_gap(200))
    await_rest(page)
    screen = page.locator(".pk-screen").bounding_box()
    assert 690 < screen["y"] + screen["height"] <= 720
    assert not page.evaluate("globalThis.poundingPlotly?.received")


def test_a_phone_shows_the_scenes_and_answers_a_slider(host, page):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(host.url)
    page.wait_for_function(f"{FIRST_SCREEN} && {READY}")
    assert page.locator("canvas").bounding_box()["y"] < 500
    set_control(page, "Gap (mm)", 200)
    shows(page, with_gap(200))
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_firefox_opens_it_and_answers_a_slider(tab, host):
    tab.goto(host.url)
    tab.wait_for(f"{SHOWN}.time > 0 && {READY}", timeout_s=180)
    tab.click_on(f"{named('.pk-control', 'Gap (mm)')}.querySelector('[type=range]')")
    tab.press("Home")
    await_sentence(tab, with_gap(0))


def test_each_lesson_reads_on_a_phone_with_its_formulas_pictures_and_binder_link(host, page, root):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(f"{host.url}lessons/")
    pages = page.locator("main li > a:first-child").evaluate_all("all => all.map(link => link.href)")
    assert sorted(address.rpartition("/")[2] for address in pages) == [
        f"{path.stem}.html" for path in LESSONS
    ]
    for address in pages:
        page.goto(address)
        assert page.locator("math").count() > 3 and page.locator(".output img").count() > 0
        assert page.locator("img").evaluate_all("all => all.every(image => image.naturalWidth)")
        assert not re.search(r"\$|\\frac|install_in_colab|\*\*\w+\*\*", page.locator("main").inner_text()), (
            address
        )
        assert unquote(page.locator(".binder").get_attribute("href")).endswith(
            address.rpartition("/")[2][:-4] + "ipynb"
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, address
        own = page.locator("a:not([href^=http]):not([href^='#'])").evaluate_all(
            "all => all.map(a => a.pathname)"
        )
        assert [path for path in own if not (root / unquote(path[1:])).exists()] == []
    assert page.outside == []


def test_the_licences_name_every_package(root, chromium_browser):
    text = (root / SUB_PATH / "licences.txt").read_text(encoding="utf-8")
    assert [name for name in PINS["npm"] | PINS["pip"] if f"\n{name} " not in text] == []
    assert "NumPy Developers" in text and "Mozilla Public License" in text and "PEER" in text
    assert "licences.txt" in json.loads((root / SUB_PATH / "pounding-kit-site.json").read_text())
