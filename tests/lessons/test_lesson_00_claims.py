"""What the prose of lesson 00 states."""

import re
from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import LESSONS, run_lesson

import pounding_kit as pk
from pounding_kit.codes import gap_rules, tbec_spectrum
from pounding_kit.model import edits
from pounding_kit.studies.comparison import compare

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("00")


def required_gap_mm(scenario):
    return pk.simulate(scenario, contact=False, histories=False).joints[0].peak_closure_mm


def test_the_scenario_is_the_papers_pair(lesson):
    assert lesson.joint.impacts == pk.simulate(pk.paper_pair().without_dampers()).joints[0].impacts
    lesson.says("{} and {} stories of reinforced concrete", lesson.short.stories, lesson.tall.stories)
    for phrase in (
        "asks for a gap of {} mm",
        "at the code's gap of {} mm",
        "Set the gap back to {} mm",
        "The buildings have only {} mm",
        "with the {} mm that the buildings have",
    ):
        lesson.says(phrase, lesson.scenario.joint.gap_mm)
    lesson.says("The short building sways about twice as fast as the tall one")
    assert lesson.tall.period_s / lesson.short.period_s == pytest.approx(2, rel=0.1)
    lesson.says("it asks for a slightly smaller gap than in the paper")
    ours = gap_rules(lesson.short, lesson.tall, tbec_spectrum(ss_g=1.135, s1_g=0.261, site_class="ZC"))
    assert 0.8 < ours.gap_mm["TBEC-2018"] / lesson.scenario.joint.gap_mm < 1


def test_the_worked_numbers(lesson):
    lesson.says("The closure is 30 − 10 = {} mm", 30 - 10)
    lesson.says("their two movements add up to {} mm", lesson.closure_mm)
    dampers = pk.paper_pair().buildings[0].dampers
    lesson.says(r"$C$ is {} and the exponent $\alpha$ (alpha) is {}", dampers.c_kN, dampers.alpha)
    lesson.says("0.04 m/s, the force is {} × √0.04 = {} kN", dampers.c_kN, dampers.c_kN * 0.04**dampers.alpha)
    lesson.says("**Damper C** down from {} until", dampers.c_kN)


def test_many_short_impacts_at_half_the_required_gap(lesson):
    lesson.says("At the code's gap, there are {} impacts", len(lesson.joint.impacts))
    assert lesson.answer_to("code_guess") == "More than ten times" and len(lesson.joint.impacts) > 10
    lesson.says("lasts only about a hundredth of a second")
    assert 0.007 < lesson.hardest.duration_s < 0.014
    lesson.says("its force is about twice the weight of the whole short building")
    assert lesson.hardest.peak_force_kN == pytest.approx(2 * lesson.short.weight_kN, rel=0.1)
    free = lesson.free.joints[0]
    lesson.says("Its highest point is the required gap, {} mm", free.peak_closure_mm)
    assert free.closure_mm[:, -1].max() == pytest.approx(free.peak_closure_mm, rel=0.001)
    lesson.says("The impacts stop only when the gap is about twice as wide as the code asks")
    assert free.peak_closure_mm == pytest.approx(2 * lesson.scenario.joint.gap_mm, rel=0.1)


def test_the_buildings_end_leaning(lesson):
    lesson.says("the buildings still lean after the earthquake")
    short, tall = (abs(building.displacement_mm[-400:, 2].mean()) for building in lesson.result.buildings)
    assert min(short, tall) > 3


def test_what_the_dashboard_shows(lesson):
    damped = pk.paper_pair()
    result = pk.simulate(damped)
    lesson.says(
        "the required gap falls from {} to {} mm. With the record reversed, it is {} mm",
        required_gap_mm(lesson.scenario),
        required_gap_mm(damped),
        result.required_gap_reversed_mm,
    )
    reversed_mm = required_gap_mm(replace(lesson.scenario, scale=-1))
    lesson.says("Without dampers, the reversed record needs only {} mm", reversed_mm)
    lesson.says("the buildings meet at floors 2 and 3")
    assert {impact.floor for impact in lesson.result.joints[0].impacts} == {2, 3}
    lesson.says("until the buildings with dampers collide too")
    weak = [replace(b, dampers=replace(b.dampers, c_kN=100)) for b in damped.buildings]
    assert required_gap_mm(damped) < damped.joint.gap_mm < required_gap_mm(replace(damped, buildings=weak))

    runs = lesson.free, lesson.result
    peaks_g = (max(b.envelope.acceleration_g.max() for b in run.buildings) for run in runs)
    lesson.says("raise the peak floor acceleration from {} to {} g", *peaks_g)
    lesson.says("The largest story drift hardly changes")
    free, hit = (max(b.peak_drift_ratio for b in run.buildings) for run in runs)
    assert hit == pytest.approx(free, rel=0.05)


def test_the_story_slider_lengthens_the_period(lesson):
    lesson.says("drag **Stories, building 1** to {}. The slider", lesson.five.stories)
    lesson.says("The required gap is about {} mm", lesson.apart.joints[0].peak_closure_mm)
    slid = edits.with_stories(lesson.short, 5)
    lesson.says("stories to the power {}", np.log(slid.period_s / lesson.short.period_s) / np.log(5 / 3))

    lesson.says("to 7. The periods become equal, but a gap is still needed. The buildings differ in strength")
    seven = edits.with_stories(lesson.short, 7)
    assert seven.period_s == pytest.approx(lesson.tall.period_s)
    assert required_gap_mm(replace(lesson.scenario, buildings=[seven, lesson.tall])) > 20
    twin = replace(seven, strength_ratio=lesson.tall.strength_ratio)
    assert required_gap_mm(replace(lesson.scenario, buildings=[twin, lesson.tall])) < 0.01


def test_a_gap_not_quite_wide_enough_leaves_one_hard_blow(lesson):
    lesson.says("set the gap to {} mm", lesson.wide.scenario.joint.gap_mm)
    lesson.says("leaves a single impact, but it is almost as hard as the worst one before")
    (impact,) = lesson.wide.joints[0].impacts
    assert 0.8 < impact.peak_force_kN / lesson.hardest.peak_force_kN < 1


def test_the_map_has_every_lesson_and_ends_with_the_project(lesson):
    lesson.says("The course has {} lessons", len(LESSONS))
    linked = re.findall(r"\| \[\d\d · .*?\]\((.*?)\)", lesson.prose)
    assert linked == sorted((path.name for path in LESSONS[1:]), key=lambda name: name.startswith("12"))


def test_at_bolu_dampers_widen_the_gap(lesson):
    lesson.says("The ratio is above 1, so here the dampers make the required gap wider")
    assert lesson.damped > lesson.fixed
    lesson.says("They hold the short building almost still")
    bolu = compare(lesson.bolu)
    lesson.says("does no such harm when it is reversed")
    assert bolu.damped.result.required_gap_reversed_mm < bolu.fixed.result.required_gap_reversed_mm
    assert bolu.damped.apart.buildings[0].peak_roof_mm < 0.25 * bolu.fixed.apart.buildings[0].peak_roof_mm


def test_dampers_help_under_most_records(lesson):
    lesson.says("under most records, but not under all. One record can need several times the gap of another")
    cases = [replace(lesson.bolu, record=name) for name in pk.record_names()]
    fixed = np.array([required_gap_mm(case.without_dampers()) for case in cases])
    damped = np.array([required_gap_mm(case) for case in cases])
    assert 0.8 < (damped < fixed).mean() < 1 and np.percentile(fixed, 90) > 3 * np.percentile(fixed, 10)
