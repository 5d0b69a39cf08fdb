"""The figures of the capacity chain, and its dashboard."""

from itertools import product
from pathlib import Path

import pytest
from capacity_cases import BARE, COLUMN

import pounding_kit as pk
from pounding_kit.capacity import (
    equivalent_oscillator,
    performance_limits,
    plastic_hinge,
    pushover,
)
from pounding_kit.model.scenario_file import parse_scenario, scenario_text
from pounding_kit.plots import capacity as figures
from pounding_kit.plots.capacity_frame import STATE_WORDS, frame_figure
from pounding_kit.studies.comparison import compare
from pounding_kit.studies.papers.stock.assessment import StockBuilding, chain_pair, frame_pair
from pounding_kit.studies.papers.stock.buildings import VARIANTS, stock_frames
from pounding_kit.widgets.pages.capacity import CapacityPage
from pounding_kit.widgets.pages.pounding.page import PoundingPage

RECORD = "RSN1158-DZC180"


def moved(page, **values):
    for name, value in values.items():
        (page.design.get(name) or getattr(page, name)).field.value = value
        page.runner.wait()
    assert page.runner.message == ""
    return page


@pytest.mark.slow
def test_the_verdict_follows_the_demand_through_every_level():
    page, push = CapacityPage(), pushover(stock_frames(hoop_spacing_mm=200))
    io, ls, cp = performance_limits(push)
    moved(page, hoop_spacing_mm=200)
    said = set()
    for scale in (step / 20 for step in range(2, 22)):
        demand = equivalent_oscillator(push).roof_demand_mm(RECORD, scale=scale)
        past = [limit for limit in (ls, cp) if demand > limit.roof_mm]
        limit = past[-1] if past else io if demand <= io.roof_mm else ls
        opening, _, numbers = moved(page, scale=scale).verdict.value.partition(":")
        assert opening == f"The building {'is past' if past else 'meets'} {limit.level}"
        shown = [float(word) for word in numbers.split() if word[0].isdigit()]
        assert shown == pytest.approx([demand, limit.roof_mm], abs=0.5)
        assert ("pk-damage" in page.verdict._dom_classes) == bool(past)
        said.add(opening)
    assert len(said) == 4


@pytest.mark.slow
def test_a_drag_is_compared_with_its_start_and_a_new_control_with_the_last_design():
    page = CapacityPage()
    for spacing in (125, 150, 200):
        moved(page, hoop_spacing_mm=spacing)
    assert page.change.value.startswith("With hoops at 200 mm instead of 100 mm, it loses")
    assert "strength hardly changes" in page.change.value and "a shorter curve" in page.change.value
    assert moved(page, scale=0.5).change.value.startswith("With hoops at 200 mm instead of 100 mm")
    words = moved(page, scale=1.0, variant="open ground story").change.value
    assert words.startswith("With an open ground story instead of no irregularity, it loses")
    assert "falls by" in words and words.endswith("but the building fails before that.")
    assert "it wins" in moved(page, hoop_spacing_mm=50).change.value
    assert "Before" not in moved(page, hoop_spacing_mm=200).numbers.value


@pytest.mark.slow
def test_the_manual_has_the_numbers_of_the_hoops():
    manual = (Path(__file__).parents[2] / "docs" / "capacity.md").read_text(encoding="utf-8")
    fitted = []
    for spacing in (100, 200):
        push = pushover(stock_frames(hoop_spacing_mm=spacing))
        oscillator, (_, ls, cp) = equivalent_oscillator(push), performance_limits(push)
        roofs = ls.roof_mm, cp.roof_mm, push.roof_mm.max(), oscillator.roof_demand_mm(RECORD)
        peak = push.base_shear_kN.max() / push.weight_kN
        assert f"| {spacing} mm | {peak:.3f} | {' | '.join(f'{mm:.0f} mm' for mm in roofs)} |" in manual
        fitted.append(oscillator.base_shear_ratio)
    assert "rises from {:.3f} to {:.3f}".format(*fitted) in manual


@pytest.mark.slow
def test_a_tall_ground_story_is_struck_only_when_it_is_saved_with_its_frames():
    page = moved(CapacityPage(), variant="tall ground story")
    chains = parse_scenario(scenario_text(page.scenario()))
    assert chains.buildings[0].heights_m[0] > chains.buildings[0].heights_m[1]
    assert PoundingPage(chains).comparison.cases[0].result.joints[0].impact_count > 0
    assert page.save_frames.layout.display == "none"
    with pytest.raises(pk.InputError, match="infill walls"):
        page.scenario(frames=True)

    frames = parse_scenario(moved(page, walls=False).save_frames.content())
    assert page.save_frames.layout.display is None
    result = PoundingPage(frames).comparison.cases[0].result
    assert result.joints[0].impact_count > 0
    assert result.buildings[1].struck_columns[0].slab_levels_m == (2.8,)
    assert result.buildings[1].period_s == pytest.approx(page._push.period_s)


@pytest.mark.slow
@pytest.mark.parametrize(("variant", "direction"), list(product(VARIANTS, "xy")))
def test_every_export_can_be_read_and_compared(variant, direction):
    """Each variant takes its turn at other ends of the sliders."""
    turn = 2 * list(VARIANTS).index(variant) + (direction == "y")
    hoops, concrete, stories = list(product((50, 300), (8, 40), (2, 9)))[turn % 8]
    walled = StockBuilding(hoops, concrete, stories, variant, direction)
    bare = StockBuilding(hoops, concrete, 11 - stories, variant, direction, walls=False)
    for pair in (chain_pair(walled), chain_pair(bare), frame_pair(bare)):
        opened = parse_scenario(scenario_text(pk.Scenario(RECORD, pair, pk.Joint(gap_mm=20))))
        periods = [building.period_s for building in compare(opened).fixed.result.buildings]
        assert periods == pytest.approx([building.first_period_s for building in pair])


def test_each_link_has_a_figure():
    hinge = plastic_hinge(COLUMN, shear_span_m=1.4, axial_kN=400)
    assert max(figures.material_figure(COLUMN).data[1].y) == pytest.approx(16)
    assert sum(shape.type == "circle" for shape in figures.section_figure(COLUMN).layout.shapes) == 8
    assert max(figures.hinge_figure(hinge).data[0].x) == hinge.failure_rotation_rad
    curves = figures.moment_curvature_figure({"<b>": hinge.curve, "hinge": hinge})
    assert curves.data[0].name == "&lt;b&gt;" and len(curves.data) == 3
    for draw in (figures.section_figure, figures.hinge_figure, figures.capacity_figure, frame_figure):
        with pytest.raises(pk.InputError, match="must be|Give"):
            draw({})


def test_the_figures_show_the_pushover():
    push = pushover(BARE)
    demand = figures.capacity_figure(push, demand_mm=120).data[-1]
    assert (demand.text[0], demand.x[0]) == ("Demand", pytest.approx(1.0))

    legend = STATE_WORDS.values()

    def hinges(drift):
        return [len(trace.hovertext) for trace in frame_figure(push, drift).data if trace.name in legend]

    assert hinges(0) == [0] * 6
    assert hinges(1) == [int((push.hinge_states[-1] == state).sum()) for state in range(1, 7)]
    shapes = [trace.marker.symbol for trace in frame_figure(push, 1).data if trace.name in legend]
    assert len(set(shapes)) == 6


def test_the_figures_can_speak_in_millimetres():
    push = pushover(BARE)
    chart = figures.capacity_figure(push, demand_mm=120, roof_drift_ratio=0.005, roof_unit="mm")
    assert chart.layout.xaxis.title.text == "Roof displacement (mm)"
    assert chart.data[0].x == pytest.approx(push.roof_mm) and chart.data[-1].x[0] == pytest.approx(60)
    marks = [trace.x[0] for trace in chart.data if trace.mode == "text"]
    assert marks == pytest.approx([*(limit.roof_mm for limit in performance_limits(push)), 120])
    assert frame_figure(push, 0.005, roof_unit="mm").layout.title.text.startswith("The roof at 60 mm")
    for draw in (figures.capacity_figure, frame_figure):
        with pytest.raises(pk.InputError, match="roof_unit"):
            draw(push, roof_unit="m")


def test_no_limit_has_the_colour_of_a_frame():
    traces = figures.capacity_figure(dict.fromkeys("ABCDEF", pushover(BARE)), demand_mm=50).data
    frames, marks = traces[:6], [trace for trace in traces[6:] if trace.mode == "lines"]
    assert not {trace.line.color for trace in frames} & {trace.line.color for trace in marks}
    assert "Ends of the levels: A" in [trace.name for trace in marks]
