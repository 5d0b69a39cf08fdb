"""The switch between story chains, frames and plans, and the sliders that drive all three."""

from dataclasses import replace

import pytest
from framed_rows import sections_struck
from page_controls import controls_in, move

import pounding_kit as pk
from pounding_kit.model import edits, remodel
from pounding_kit.model.link import link_code, scenario_from_link
from pounding_kit.paths import DATA
from pounding_kit.widgets.pages.pounding.page import PoundingPage
from pounding_kit.widgets.pages.pounding.presets import PRESETS

pytestmark = pytest.mark.slow
FILES = sorted((DATA / "scenarios" / "frames").glob("*.toml"))
MOVES = [("Stories, building 1", 5), ("Period (s)", 0.8), ("Weight (kN)", 9000), ("Strength ratio", 0.18)]


def test_the_same_sliders_give_the_twins_of_the_same_chains():
    chains, frames = PoundingPage(pk.paper_pair()), PoundingPage(pk.paper_pair())
    assert move(frames, "Model", "Frames").buildings == tuple(map(pk.frame_twin, pk.paper_pair().buildings))
    for label, value in [*MOVES, ("Strength ratio", 0), ("Strength ratio", 0.2), ("Stories, building 1", 2)]:
        chain, framed = (move(page, label, value).buildings[0] for page in (chains, frames))
        assert frames.runner.message == "" and remodel.is_twin(framed)
        assert framed.first_period_s == pytest.approx(chain.period_s)
        assert framed.yield_shears_kN == pytest.approx(chain.yield_shears_kN)
        assert framed.masses_t == pytest.approx(chain.masses_t)


@pytest.mark.parametrize("model", ["Frames", "Plans"])
def test_a_link_of_twins_gives_their_story_chains_back(model):
    row = [replace(b, hardening=0.07) for b in pk.paper_pair().buildings]
    pair = replace(pk.paper_pair(), buildings=row)
    page = PoundingPage(scenario_from_link(link_code(move(PoundingPage(pair), "Model", model))))
    assert move(page, "Model", "Story chain") == pair


def level_sections():
    row = sections_struck()
    return replace(row, buildings=[row.buildings[0]] * 2)


@pytest.mark.parametrize("make", [*(lambda f=f: pk.load_scenario(f) for f in FILES[:-1]), level_sections])
def test_a_switch_there_and_back_keeps_a_files_own_frames(make):
    scenario = make()
    page, own = PoundingPage(scenario), remodel.model_of(scenario.buildings[0])
    for old, new in zip(scenario.buildings, move(page, "Model", "Story chain").buildings, strict=True):
        assert not new.frames and new.period_s == pytest.approx(old.period_along_row_s, rel=0.1)
        assert edits.base_strength_ratio(new) == pytest.approx(edits.base_strength_ratio(old))
    assert move(page, "Model", own) == scenario


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_the_page_says_when_it_replaces_a_files_own_members(file):
    page = PoundingPage(scenario := pk.load_scenario(file))
    changed = move(page, "Stories, building 1", 4).buildings[0]
    assert "regular frames in place of its own members" in page.runner.message
    assert (changed.stories, changed.plan_m) == (4, scenario.buildings[0].plan_m)
    assert changed.frames[0].bays_m == scenario.buildings[0].frames[0].bays_m


def test_a_drag_tests_for_a_twin_once_and_the_other_building_still_gets_its_warning(monkeypatch):
    page, tested, is_twin = PoundingPage(level_sections()), [], remodel.is_twin
    monkeypatch.setattr(remodel, "is_twin", lambda building: tested.append(building) or is_twin(building))
    for stories in (4, 5, 6):
        assert is_twin(move(page, "Stories, building 1", stories).buildings[0])
    assert len(tested) == 1 and "regular frames" not in page.runner.message
    move(page, "Stories, building 2", 4)
    assert "Building 2 now has regular frames" in page.runner.message


def test_a_taller_ground_story_makes_frames_and_shows_the_struck_column():
    page = PoundingPage(pk.paper_pair())
    scenario = move(page, "Ground story, building 1 (m)", 4.6)
    assert scenario == PRESETS["A slab strikes a column"]() and "now frames" in page.runner.message
    assert scenario.buildings[0].first_period_s == pytest.approx(0.61)
    shear_kN = max(b.peak_struck_shear_kN for b in pk.simulate(scenario.without_dampers()).buildings)
    assert f"{shear_kN:,.0f} kN" in page.headline.value
    assert move(page, "Model", "Story chain") == scenario and "need level floors" in page.runner.message


def test_a_files_own_members_stay_under_a_taller_ground_story():
    for scenario in (
        pk.load_scenario(DATA / "scenarios" / "frames" / "frames-kelvin.toml"),
        sections_struck(),
    ):
        before = scenario.buildings[0]
        after = move(PoundingPage(scenario), "Ground story, building 1 (m)", 5.0).buildings[0]
        assert after.frames[0].columns == before.frames[0].columns and after.heights_m[0] == 5
        assert after.first_period_s > before.first_period_s


def test_weak_columns_yield_in_place_of_the_beams_and_stay_weak():
    page = PoundingPage(pk.paper_pair())
    move(page, "Model", "Frames")
    move(page, "Columns over beams", 0.6)
    assert remodel.column_to_beam_ratio(move(page, "Stories, building 1", 4).buildings[0]) == 0.6
    weak, strong = page.comparison.fixed.result.buildings
    assert weak.peak_beam_rotation_rad == 0 < strong.peak_beam_rotation_rad


def test_each_model_shows_only_the_controls_that_it_has():
    page = PoundingPage(pk.paper_pair())
    special = {"Hysteresis", "Columns over beams", "Offset (m)", "Second component"}
    for model, shown in (
        ("Plans", special - {"Hysteresis"}),
        ("Frames", {"Columns over beams"}),
        ("Story chain", {"Hysteresis"}),
    ):
        move(page, "Model", model)
        assert {control.field.description for control in controls_in(page.widget)} & special == shown


def test_plans_twist_and_take_a_third_building_and_a_second_component():
    page = PoundingPage(pk.paper_pair())
    move(page, "Model", "Plans")
    move(page, "Offset (m)", 3.0)
    move(page, "A third building", True)
    assert move(page, "Second component", True).across.name == "RSN1158-DZC270"
    assert [b.peak_roof_twist_rad > 1e-4 for b in page.comparison.fixed.result.buildings] == [True] * 3
