"""What the main page's first screen says and shows, held against the solver."""

from dataclasses import replace

import pytest
from chromium import FIRST_SCREEN, PROJECTOR, SHOWN, await_rest, control, set_control
from one_screen import await_tidy_screen
from playwright.sync_api import expect

import pounding_kit as pk
from pounding_kit import codes, studies
from pounding_kit.studies.comparison import compare
from pounding_kit.widgets.pages.pounding.presets import PRESETS

expect.set_options(timeout=60_000)
PARTS = [".pk-outcome .pk-text", ".pk-facts", ".pk-animation canvas", ".pk-transport", ".pk-timeline-key div"]
PARTS += [".pk-timeline figure", ".pk-headline table", ".pk-headline small"]


@pytest.fixture
def screen(paused_main_page):
    paused_main_page.get_by_role("button", name="Reset", exact=True).click()
    await_case(paused_main_page, pk.paper_pair())
    return paused_main_page


def await_case(page, scenario):
    expect(page.locator(".pk-sentence")).to_have_text(compare(scenario).sentence)
    await_rest(page)


def choose(page, preset):
    page.get_by_role("combobox", name="Presets").select_option(label=preset)
    await_case(page, PRESETS[preset]())


def numbers(page, row, under=0):
    """The numbers in the headline's row of this name, or in one under it."""
    rows = [text.split("\t") for text in page.locator(".pk-headline tbody tr").all_inner_texts()]
    cells = rows[[cells[0].rstrip("*") for cells in rows].index(row) + under][1:]
    return [float(cell.split()[0].replace(",", "").rstrip("%")) for cell in cells if cell != "–"]


def both_cases(scenario, **options):
    return [pk.simulate(each, **options) for each in (scenario.without_dampers(), scenario)]


def test_the_gap_is_given_both_ways_and_the_verdict_survives_a_swap(screen):
    def needed(scale):
        return [r.required_gap_mm for r in both_cases(replace(pk.paper_pair(), scale=scale), contact=False)]

    verdict = "falls from {:.0f} to {:.0f} mm".format(*map(max, needed(1), needed(-1)))
    for scale, outcome in ((1, "collide 35 times"), (-1, "they would if the record were reversed")):
        expect(screen.locator(".pk-sentence")).to_contain_text(outcome)
        await_rest(screen)
        expect(screen.locator(".pk-sentence")).to_contain_text(verdict)
        assert numbers(screen, "Required gap") == pytest.approx(needed(scale), abs=0.051)
        assert numbers(screen, "Required gap", 1) == pytest.approx(needed(-scale), abs=0.051)
        screen.get_by_role("button", name="Swap sides").click()


def test_floor_acceleration_stands_beside_its_value_without_contact(screen):
    for under, contact in enumerate((True, False)):
        results = both_cases(pk.paper_pair(), contact=contact)
        peaks_g = [max(b.peak_acceleration_g for b in result.buildings) for result in results]
        assert numbers(screen, "Floor acceleration", under) == pytest.approx(peaks_g, abs=0.0051)
    expect(screen.locator(".pk-headline")).to_contain_text("Depends on the assumed contact stiffness")


def test_the_page_gives_periods_damping_the_codes_gap_and_the_damper_force(screen):
    pair, facts = pk.paper_pair(), screen.locator(".pk-facts")
    rules = codes.gap_rules(*pair.buildings, codes.tbec_spectrum(ss_g=1.135, s1_g=0.261, site_class="ZC"))
    added = [studies.added_damping_ratio(building, roof_mm=50) for building in pair.buildings]
    for words in ("0.61 s and 1.30 s", "{:.0%} and {:.0%}".format(*added), f"{rules.tbec.gap_mm:.1f} mm"):
        expect(facts).to_contain_text(words)
    force_kN = max(building.peak_damper_force_kN for building in pk.simulate(pair).buildings)
    assert numbers(screen, "One damper's force") == [round(force_kN)]


def test_damage_is_said_before_any_other_verdict(screen):
    expect(screen.locator(".pk-damage")).to_be_hidden()
    choose(screen, "A record near the fault")
    bare, _ = both_cases(replace(pk.paper_pair(), record="RSN1063-RRS_032"))
    drift = max(building.peak_drift_ratio for building in bare.buildings)
    expect(screen.locator(".pk-damage")).to_contain_text(f"past Collapse Prevention (story drift {drift:.1%}")
    assert (
        screen.locator(".pk-damage").bounding_box()["y"] < screen.locator(".pk-sentence").bounding_box()["y"]
    )
    expect(screen.locator(".pk-sentence")).not_to_contain_text("%")


def test_a_taller_ground_story_shows_the_struck_columns_shear(screen):
    set_control(screen, "Ground story, building 1 (m)", 4.6)
    await_case(screen, scenario := PRESETS["A slab strikes a column"]())
    expect(screen.get_by_role("radio", name="Frames")).to_be_checked()
    shears_kN = [max(b.peak_struck_shear_kN for b in result.buildings) for result in both_cases(scenario)]
    assert numbers(screen, "One column's shear") == pytest.approx(shears_kN, abs=0.51)


def test_the_plots_share_their_axes_and_mark_the_hardest_impact(screen):
    fixed, damped = screen.locator(".pk-timeline figure").all()
    assert fixed.locator("span").all_text_contents() == damped.locator("span").all_text_contents()
    hardest = max(both_cases(pk.paper_pair())[0].joints[0].impacts, key=lambda impact: impact.peak_force_kN)
    strip, stems, tick = (fixed.locator(f".pk-force {part}").last for part in ("svg", "path", "span"))
    box, top = strip.bounding_box(), stems.evaluate("path => path.getBoundingClientRect().top")
    base = box["y"] + box["height"]
    kN_per_pixel = float(tick.inner_text().replace(",", "")) / (base - tick.bounding_box()["y"])
    assert (base - top) * kN_per_pixel == pytest.approx(hardest.peak_force_kN, rel=0.03)
    # A click moves the animation to that time, and the cursor with it.
    x = box["x"] + box["width"] * hardest.time_s / pk.paper_pair().duration_s
    screen.mouse.click(x, base - 5)
    screen.wait_for_function(f"Math.abs({SHOWN}.time - {hardest.time_s}) < 0.15")
    assert fixed.locator(".pk-cursor").bounding_box()["x"] == pytest.approx(x, abs=2)


@pytest.mark.parametrize("preset", PRESETS)
def test_every_preset_fits_one_screen_with_and_without_presenter(screen, preset):
    choose(screen, preset)
    for _ in range(2):
        screen.get_by_role("button", name="Presenter").click()
        await_tidy_screen(screen, ", ".join(PARTS))
        last = control(screen, "Record scale (×)").bounding_box()
        assert last["y"] + last["height"] <= PROJECTOR["height"]
        assert screen.locator(".pk-animation canvas").bounding_box()["height"] > 220


def test_it_works_by_keyboard(screen):
    screen.get_by_role("combobox", name="Presets").focus()
    for _ in range(4):  # past the three buttons
        screen.keyboard.press("Tab")
    screen.keyboard.press("ArrowRight")
    expect(screen.get_by_role("radio", name="Frames")).to_be_checked()
    await_case(
        screen, replace(pk.paper_pair(), buildings=list(map(pk.frame_twin, pk.paper_pair().buildings)))
    )
    screen.keyboard.press("Tab")
    screen.keyboard.press("ArrowRight")
    expect(screen.locator(".pk-timeline")).to_contain_text("1: 4-story")
    # The folds and the tabs are not buttons, so they need help to take the focus.
    screen.get_by_role("spinbutton", name="Record scale (×), typed").focus()
    for _ in range(3):  # past Copy link and Load scenario
        screen.keyboard.press("Tab")
    screen.keyboard.press("Enter")
    expect(control(screen, "Period (s)")).to_be_visible()
    screen.keyboard.press("Enter")
    expect(control(screen, "Period (s)")).to_be_hidden()
    screen.get_by_role("tab", name="Envelopes").focus()
    screen.keyboard.press("ArrowRight")
    screen.keyboard.press("Enter")
    expect(screen.locator(".pk-details")).to_contain_text("Story shear (kN)")
    screen.locator(".pk-heading").scroll_into_view_if_needed()


def test_ask_first_hides_each_result_and_goes_with_the_link(page, voila):
    def expect_a_question():
        expect(page.get_by_role("button", name="Show the result")).to_be_visible()
        page.wait_for_function(f"{SHOWN}?.time === 0")
        expect(page.get_by_role("button", name="Play")).to_be_visible()
        for part in (".pk-sentence", ".pk-headline", ".pk-sway svg", ".pk-force b", ".pk-details"):
            expect(page.locator(part).first).to_be_hidden()
        expect(page.get_by_role("button", name="Next impact")).to_be_hidden()

    page.goto(voila.url)
    page.get_by_role("button", name="Ask first").click()
    expect_a_question()
    page.get_by_role("button", name="Show the result").click()
    expect(page.locator(".pk-sentence")).to_be_visible()
    page.wait_for_function(f"{SHOWN}.time > 5")
    set_control(page, "Gap (mm)", 20)
    expect_a_question()
    for dashboard in ("All dashboards", "Pounding"):
        with page.expect_navigation():
            page.locator(".pk-heading").get_by_role("link", name=dashboard, exact=True).click()
    expect_a_question()
    expect(page.locator(".pk-opening")).to_have_count(0)
    page.get_by_role("button", name="Copy link").click()
    expect(field := page.get_by_label("Link to this scenario")).to_be_visible()
    page.goto(field.input_value())
    expect(control(page, "Gap (mm)").locator(".widget-readout")).to_have_value("20")
    expect_a_question()
    page.get_by_role("button", name="Ask first").click()
    expect(page.locator(".pk-headline")).to_be_visible()


def test_plotly_is_loaded_only_when_its_plots_are_seen(page, voila):
    page.goto(voila.url)
    page.wait_for_function(FIRST_SCREEN)
    set_control(page, "Gap (mm)", 200)
    expect(page.locator(".pk-force b")).to_have_text(["No impacts"] * 2)
    assert page.locator(".js-plotly-plot").count() == 0
    assert not page.evaluate("globalThis.poundingPlotly?.received")
    page.locator(".pk-details").scroll_into_view_if_needed()
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
