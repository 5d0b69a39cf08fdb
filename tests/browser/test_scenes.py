"""What the animation draws on the main page, held against the solver."""

import re
from dataclasses import replace

import numpy as np
import pytest
from chromium import SHOWN, await_rest
from framed_rows import bundled_case, damped_plans, sections_struck
from playwright.sync_api import expect
from pytest import approx

import pounding_kit as pk
from pounding_kit.frames.members import HINGE_STATES
from pounding_kit.model.scenario_file import scenario_text

expect.set_options(timeout=60_000)
PAIR = pk.paper_pair()
CAPACITY_RAD = {"column": 0.02, "beam": 0.025}  # as frame_twin documents them
LIMIT_SHARES = np.array([0.1, 0.6, 0.9])  # as docs/capacity.md gives them


def twins(**changes):
    return replace(PAIR, buildings=[pk.frame_twin(building) for building in PAIR.buildings], **changes)


@pytest.fixture(scope="module")
def main(paused_main_page):
    page = paused_main_page
    page.clock_name = page.evaluate("Object.keys(poundingTimes)[0]")  # it is random
    page.scenario = PAIR
    return page


def load(page, scenario):
    """Show the scenario. Returns the result of the first scene, which has no dampers."""
    if scenario != page.scenario:
        page.scenario, film = scenario, page.evaluate(f"{SHOWN}.film")
        file = {"name": "case.toml", "mimeType": "text/plain", "buffer": scenario_text(scenario).encode()}
        page.get_by_label("Load scenario").set_input_files(file)
        canvas(page).scroll_into_view_if_needed()
        page.wait_for_function(f"{SHOWN}.film > {film}")
        await_rest(page)
    return pk.simulate(scenario.without_dampers())


def canvas(page):
    return page.locator(".pk-animation canvas")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def tell_clock(page, kind, time_s=None):
    event = f"pounding-{kind}-{page.clock_name}"
    page.evaluate("([name, detail]) => dispatchEvent(new CustomEvent(name, { detail }))", [event, time_s])


def at(page, time_s):
    """The first scene, paused at this time."""
    tell_clock(page, "seek", time_s)
    page.wait_for_function(f"time => {SHOWN}.time === time", arg=time_s)
    return page.evaluate(SHOWN)["scenes"][0]


def hardest(impacts):
    impact = max(impacts, key=lambda each: each.peak_force_kN)
    return impact, impact.time_s + impact.duration_s / 2


def name_of(mark):
    hinge = mark["hinge"]
    return hinge["name"]["building"], hinge["story"], hinge["place"], hinge["position"]


def hinges_by_name(result):
    row = enumerate(result.buildings)
    return {(i, h.story, h.place, h.position): h for i, response in row for h in response.hinges}


def test_a_chain_has_hatched_stories_and_no_hinges(main):
    result = load(main, PAIR)
    times_s = sorted(when for b in result.buildings for when in b.yield_times_s if when)
    for time_s in (times_s[0] - 0.001, times_s[3] + 1e-6, PAIR.duration_s):
        scene = at(main, time_s)
        assert scene["hinges"] == []
        assert scene["hatched"] == [
            [story for story, when in enumerate(b.yield_times_s, 1) if when and when <= time_s]
            for b in result.buildings
        ]
    assert main.evaluate(SHOWN)["legend"] == ["story has yielded"]
    expect(button(main, "Hinge")).to_be_hidden()


def test_each_hinge_is_on_show_in_the_state_of_that_time(main):
    result = load(main, twins(scale=2.0))
    hinges, seen = hinges_by_name(result), []
    first_s = min(h.yield_time_s for h in hinges.values() if h.yield_time_s)
    assert at(main, first_s - 0.001)["hinges"] == []
    for time_s in (first_s + 0.3, 8.4, 9.2, PAIR.duration_s):
        expected = {}
        for name, hinge in hinges.items():
            if hinge.yield_time_s is not None and hinge.yield_time_s <= time_s:
                turned_rad = np.abs(hinge.rotation_rad[result.time_s <= time_s]).max()
                expected[name] = 1 + (turned_rad > CAPACITY_RAD[hinge.kind] * LIMIT_SHARES).sum()
        scene = at(main, time_s)
        assert {name_of(mark): mark["state"] for mark in scene["hinges"]} == expected
        assert scene["hatched"] == [[], []]
        seen.append(expected)
    assert seen[0] != seen[1] != seen[2] and len(set(seen[-1].values())) > 2
    assert all(HINGE_STATES[state] == hinges[name].state for name, state in seen[-1].items())
    expect(canvas(main)).to_have_accessible_name(re.compile(f"hinges yielded: {len(seen[-1])},"))


def test_a_click_opens_that_hinges_loop_which_follows_it_into_the_next_film(main):
    result = load(main, twins(scale=2.0))
    height = main.locator(".pk-animation").bounding_box()["height"]
    name = (1, 2, 2, "left")
    (mark,) = (mark for mark in at(main, 12)["hinges"] if name_of(mark) == name)
    canvas(main).click(position=dict(zip("xy", mark["point"], strict=True)))
    inset = main.get_by_role("group", name="A hinge's loop")
    expect(inset).to_contain_text("Moment (kNm)")
    assert main.locator(".pk-animation").bounding_box()["height"] == approx(height, abs=1)
    for scale in (2.0, 1.0):
        result = load(main, twins(scale=scale))
        hinge = hinges_by_name(result)[name]
        expect(inset).to_contain_text(f"Peak: {hinge.peak_rotation_rad:.3g} rad")
        expect(inset).to_contain_text("7-story: floor 2, beam 2, left end")
        for sample in (1700, 2400):
            at(main, float(result.time_s[sample]))
            dot = main.evaluate(SHOWN)["loop"]
            assert dot["rotation_rad"] == approx(hinge.rotation_rad[sample], rel=1e-5, abs=1e-9)
            assert dot["moment_kNm"] == approx(hinge.moment_kNm[sample], rel=1e-5)
    load(main, PAIR)
    expect(inset).to_be_hidden()


def test_the_loops_work_by_keyboard_from_the_worst_hinge_down(main):
    hinges = hinges_by_name(load(main, twins())).values()
    ranked = sorted(hinges, key=lambda h: (HINGE_STATES.index(h.state), h.peak_rotation_rad), reverse=True)
    worst, second = ranked[0], ranked[1]
    inset = main.get_by_role("group", name="A hinge's loop")
    button(main, "Play").focus()
    for name in ("Time", "Speed", "Next impact", "Hinge"):
        main.keyboard.press("Tab")
        expect(main.locator(":focus")).to_have_accessible_name(name)
    main.keyboard.press("Enter")
    expect(inset).to_contain_text(f"Peak: {worst.peak_rotation_rad:.3g} rad")
    before = main.wait_for_function(f"{SHOWN}.loop?.site").json_value()
    for key in ("Tab", "Tab", "Enter"):
        main.keyboard.press(key)
    main.wait_for_function(f"before => ({SHOWN}.loop?.site ?? before).join() !== before.join()", arg=before)
    expect(inset).to_contain_text(f"Peak: {second.peak_rotation_rad:.3g} rad")
    main.keyboard.press("Escape")
    expect(inset).to_be_hidden()
    expect(button(main, "Hinge")).to_be_focused()


@pytest.mark.parametrize("make", [sections_struck, lambda: bundled_case("slab-on-column")])
def test_a_struck_column_meets_the_slab_and_shows_its_shear(main, make):
    result = load(main, scenario := make())
    (joint,) = result.joints
    impact, time_s = hardest(joint.impacts)
    scene, level_m = at(main, time_s), joint.levels_m[impact.floor - 1]
    assert scene["gaps"][0][impact.floor - 1] == approx(0, abs=0.01)
    assert scene["column"]["words"][0].startswith("Struck column")
    assert min(at(main, 0.01)["gaps"][0]) > 0.5

    struck_m = {round(joint.levels_m[each.floor - 1], 6) for each in joint.impacts}
    columns = [c for b in result.buildings for c in b.struck_columns if struck_m & set(c.slab_levels_m)]
    worst = max(columns, key=lambda column: column.peak_shear_kN / (column.capacity_kN or 1))
    shown = at(main, scenario.duration_s)["column"]
    assert level_m in struck_m and shown["story"] == worst.story
    assert f"peak shear {worst.peak_shear_kN:,.0f} kN" in shown["words"][1]
    assert shown["words"][1].endswith(f"{worst.capacity_kN:,.0f} kN" if worst.capacity_kN else "so far")
    assert at(main, joint.impacts[0].time_s - 0.1)["column"]["shear_kN"] < worst.peak_shear_kN


def test_the_frame_that_is_drawn_is_the_most_damaged_and_has_its_real_bays(main):
    result = load(main, scenario := sections_struck())
    scene = at(main, scenario.duration_s)
    for index, (building, response) in enumerate(zip(scenario.buildings, result.buildings, strict=True)):
        worst = max(response.hinges, key=lambda h: (HINGE_STATES.index(h.state), h.peak_rotation_rad))
        drawn = [mark["hinge"]["name"]["frame"] for mark in scene["hinges"] if name_of(mark)[0] == index]
        assert drawn == [h.frame for h in response.hinges if h.frame == worst.frame and h.state != "elastic"]
        bays_px = scene["pixelsPerMetre"] * np.array(building.frames[worst.frame - 1].bays_m)
        assert np.diff(scene["columnLines"][index]) == approx(bays_px, abs=2)


@pytest.mark.parametrize("scale", [1.0, -1.5])
def test_plans_touch_at_the_corner_that_strikes_and_the_other_shows_its_gap(main, scale):
    result = load(main, scenario := replace(damped_plans(), scale=scale))
    (joint,) = result.joints
    rest = at(main, 0.0)["plans"]
    px_per_mm = rest["corners"][0][0]["gap"] / scenario.joint.gap_mm
    impact, time_s = hardest(joint.impacts)
    scene = at(main, time_s)
    assert scene["plans"]["floor"] == impact.floor
    assert scene["gaps"][0][impact.floor - 1] == approx(0, abs=0.01)
    closures_mm = joint.corner_closure_mm[np.searchsorted(result.time_s, time_s), impact.floor - 1]
    for corner, closure_mm in zip(scene["plans"]["corners"][0], closures_mm, strict=True):
        if corner["y_m"] == impact.across_m:
            assert corner["gap"] == approx(0, abs=0.01)
        else:
            assert corner["gap"] == approx((closures_mm.max() - closure_mm) * px_per_mm, rel=0.25, abs=0.1)
            assert corner["gap"] > 0.1
    # The mass centre moves across the row too. On the screen, y grows downward.
    across_mm = result.buildings[0].across_mm[:, 2]
    sample = 2 * (np.abs(across_mm).argmax() // 2)
    moved = at(main, float(result.time_s[sample]))["plans"]
    assert moved["floor"] == 3
    assert rest["centres"][0][1] - moved["centres"][0][1] == approx(across_mm[sample] * px_per_mm, rel=0.02)


def test_while_the_page_asks_each_film_waits_at_rest(main):
    load(main, PAIR)
    at(main, 9.0)
    main.evaluate("document.body.classList.add('pk-asking')")
    expect(main.locator(".pk-next-impact")).to_be_hidden()
    main.wait_for_function(f"{SHOWN}.time === 0")
    tell_clock(main, "play")
    load(main, twins())
    assert main.evaluate(f"{SHOWN}.time") == 0
    expect(button(main, "Hinge")).to_be_hidden()
    for start in (button(main, "Play").click, lambda: tell_clock(main, "play")):
        start()
        assert main.wait_for_function(f"{SHOWN}.time").json_value() > 1  # the quiet start is skipped
        tell_clock(main, "hold")
        main.wait_for_function(f"{SHOWN}.time === 0")
        expect(button(main, "Play")).to_be_visible()
    main.evaluate("document.body.classList.remove('pk-asking')")
    expect(button(main, "Next impact")).to_be_visible()


@pytest.mark.parametrize(("width", "height", "size"), [(550, 330, 17), (650, 600, 13)])
def test_the_canvas_takes_the_height_that_it_is_given_and_the_player_one_row(main, width, height, size):
    load(main, twins())
    style = f"flex: none; width: {width}px; height: {height}px; font-size: {size}px"
    widget = main.locator(".pk-animation")
    widget.evaluate("(element, style) => (element.style.cssText = style)", style)
    player = main.locator(".pk-transport").bounding_box()["height"]
    assert player < 2 * size
    assert canvas(main).bounding_box()["height"] == approx(height - player, abs=10)
    widget.evaluate("element => (element.style.cssText = '')")
