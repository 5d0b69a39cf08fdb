"""The design project: naive designs fail, unlike sound ones pass, and the prose holds."""

from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

from pounding_kit.codes import tbec_spectrum
from pounding_kit.model import paper_pair
from pounding_kit.motions import Rules, Scaled, Suite, bundled_record, check_suite
from pounding_kit.solver import laws
from pounding_kit.studies import added_damping_ratio
from pounding_kit.teaching.exercises import lesson_12
from pounding_kit.widgets import check

LOW_ONLY = [4, 4, 4, 0, 0, 0, 0]

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("12")


def numbers(lesson, *design):
    gaps_mm, drifts, cost_kN = lesson.assess(lesson.retrofit(*design))
    return gaps_mm.max(), drifts, cost_kN


def test_the_notebook_and_the_judge_hold_one_brief_whose_records_meet_the_code(lesson):
    for phrase in ("stand {} mm apart in Denizli", "The required gap is at most {} mm"):
        lesson.says(phrase, lesson.pair.joint.gap_mm)
    lesson.says("tested under {} records that meet TBEC-2018", len(lesson.SUITE))
    lesson.says("of those {} runs", len(lesson.bare_mm))
    lesson.says("drifts by more than {}% of its height", 100 * lesson_12.MAX_DRIFT_RATIO)
    lesson.says("add up to at most {} kN", lesson_12.BUDGET_KN)
    lesson.says("a budget of at most **{} kN**", lesson_12.LINKED_BUDGET_KN)
    lesson.says("given: {}° from the horizontal", lesson.design.buildings[0].dampers.angle_deg)
    assert pytest.approx(lesson_12.SUITE) == lesson.SUITE
    members = [Scaled([bundled_record(name)], scale) for name, scale in lesson.SUITE.items()]
    site = tbec_spectrum(ss_g=1.135, s1_g=0.261, site_class="ZC")
    assert check_suite(Suite(members, site, Rules(periods_s=(0.61, 1.3), vs30_m_per_s=(360, 760)))).met
    for number, design in (("12.2", lesson.design), ("12.3", lesson.linked)):
        gaps_mm, drifts, cost_kN = lesson.assess(design)
        for figure in (f"{gaps_mm.max():.1f} mm", f"{max(map(max, drifts)):.2%}", f"{cost_kN:,.0f} kN"):
            assert figure in check(number, design).remark


@pytest.mark.parametrize(
    ("number", "design"),
    [
        ("12.2", (0.5, (900, [3, 3, 2]), (2100, [6, 6, 6, 3, 2, 2, 1]))),
        ("12.2", (0.4, (800, [3, 2, 2]), (2000, [5, 5, 4, 3, 2, 1, 1]))),
        ("12.2", (0.3, (500, 4), (1750, [4, 4, 4, 2, 2, 2, 2]))),
        ("12.3", (1.0, (0, 0), (1250, [0, 0, 0, 2, 2, 2, 2]), (14000, [0, 0, 2]))),
        ("12.3", (0.3, (0, 0), (440, 2), (1100, [0, 0, 2]))),
    ],
)
def test_other_sound_designs_pass(lesson, number, design):
    verdict = check(number, lesson.retrofit(*design))
    assert verdict.right, verdict.remark


@pytest.mark.parametrize(
    ("number", "design", "cause"),
    [
        ("12.2", (0.5,), "needs a gap"),
        ("12.2", (0.5, (2791, 4), (2791, 4)), "needs a gap"),
        ("12.2", (0.5, (3000, 4), (9000, 4)), "budget"),
        ("12.2", (0.3, (5000, 4), (0, 0)), "needs a gap"),
        ("12.2", (0.3, (0, 0), (1800, 4)), "needs a gap"),
        ("12.2", (0.5, (1000, 4), (2791, LOW_ONLY)), "drift"),
        ("12.2", (0.5, (0, 0), (550, 2), (1300, [0, 0, 2])), "cross the gap"),
        ("12.2", (0.1, (500, 4), (1000, 4)), "alpha"),
        ("12.3", (0.5, (0, 0), (0, 0), (1500, [0, 0, 2])), "drift"),
        ("12.3", (0.3, (500, [3, 3, 2]), (1500, [5, 5, 5, 3, 2, 2, 1])), "budget"),
    ],
)
def test_naive_designs_fail_and_are_told_why(lesson, number, design, cause):
    verdict = check(number, lesson.retrofit(*design))
    assert verdict.right is False
    assert cause in verdict.remark


@pytest.mark.parametrize("alpha", [0.3, 0.5, 1.0])
def test_one_size_in_every_story_never_passes(lesson, alpha):
    for c_kN in np.geomspace(700, 7000, 8):
        assert check("12.2", lesson.retrofit(alpha, (c_kN, 4), (c_kN, 4))).right is False


def test_the_brief_cannot_be_rewritten(lesson):
    design = lesson.design
    short, tall = design.buildings
    for changed in (
        replace(design, joint=replace(design.joint, gap_mm=200)),
        replace(design, buildings=[short, replace(tall, period_s=0.61)]),
        replace(design, buildings=[short]),
        replace(design, buildings=[short, replace(tall, dampers=replace(tall.dampers, angle_deg=0))]),
    ):
        assert check("12.2", changed).right is False
    assert check("12.2", replace(lesson.retrofit(0.5), scale=0.01)).right is False


def test_the_pair_as_it_stands(lesson):
    lesson.says("The worst run needs about three times the gap that there is, and the tall building drifts")
    assert lesson.bare_mm.max() / 56.2 == pytest.approx(3, abs=0.2)
    assert lesson.bare_drifts[0].max() < 0.02 < lesson.bare_drifts[1].max()
    (height_m,) = {height for building in lesson.pair.buildings for height in building.heights_m}
    lesson.says("are {} m high, so 2% is a drift of {} mm", height_m, 20 * height_m)


def test_the_worked_numbers(lesson):
    force_kN = laws.dashpot(0.25, 1000, 0.5)
    lesson.says(r"$1000 \times 0.25^{0.5} = {}$ kN. So this story costs {} kN", force_kN, 4 * force_kN)
    lesson.says(
        r"At 0.25 m/s, the force is ${}\,C$ with $\alpha = 0.5$, and ${}\,C$ with $\alpha = 0.3$",
        *(laws.dashpot(0.25, 1, alpha) for alpha in (0.5, 0.3)),
    )


def test_what_the_sliders_show(lesson):
    lesson.says("four in every story, with $C$ = {} kN", paper_pair().buildings[0].dampers.c_kN)
    lesson.says("Lower **C, short** to about 1,000")
    lesson.says("Lower **C, short** to about 500, and **C, tall** to about 1,700")
    steps = {
        "Start": numbers(lesson, 0.5, (2791, 4), (2791, 4)),
        "1": numbers(lesson, 0.5, (1000, 4), (2791, 4)),
        "2": numbers(lesson, 0.5, (1000, 4), (2791, LOW_ONLY)),
        "3": numbers(lesson, 0.3, (1000, 4), (2791, 4)),
        "4": numbers(lesson, 0.3, (500, 4), (1700, 4)),
    }
    for step, (gap, drifts, cost) in steps.items():
        lesson.says(f"| {step} | {{}} | {{}} | {{}} |", gap, 100 * max(map(max, drifts)), cost)
    gaps, drifts, costs = zip(*steps.values(), strict=True)
    lesson.says("the dampers are far over the budget, and the worst run still pounds")
    assert costs[0] > 1.3 * lesson_12.BUDGET_KN and gaps[0] > 56.2
    lesson.says("cost less, and they also make the required gap smaller")
    assert gaps[1] < gaps[0] and costs[1] < costs[0]
    lesson.says("the cost falls a lot and the required gap is smaller again")
    lesson.says("lowest three stories now drift less, because more of its sway is in the stories above them")
    assert (drifts[2][1][:3] < drifts[1][1][:3]).all() and (drifts[2][1][3:] > drifts[1][1][3:]).all()
    lesson.says("But the top story breaks the drift limit")
    assert gaps[2] < gaps[1] and costs[2] < 0.7 * costs[1] and drifts[2][1][-1] > 0.02
    assert lesson.answer_to("upper_guess") == "The gap becomes much smaller, but a drift is too large"
    assert gaps[2] < lesson.bare_mm.max() / 2
    lesson.says("it drifts more than it did with no retrofit at all")
    assert drifts[2][1][3] > lesson.bare_drifts[1][3]
    lesson.says("A lower exponent with the same $C$ costs *more*")
    assert costs[3] > costs[1]
    lesson.says("now smaller than after step 1. But the cost is still over the budget")
    assert gaps[4] < gaps[1] and lesson_12.BUDGET_KN < costs[4] < costs[1]
    lesson.says("starts with the design of step 4")
    assert lesson.assess(lesson.trial)[2] == pytest.approx(costs[4])


def test_the_answers(lesson):
    gaps_mm, drifts, cost = lesson.assess(lesson.design)
    lesson.says("The gap is close to its limit, while the drifts are far below theirs")
    assert gaps_mm.max() / 56.2 > 0.85 > 0.6 > max(map(max, drifts)) / 0.02
    lesson.says("About nine tenths of the cost is in the tall building")
    assert numbers(lesson, 0.3, (0, 0), (1500, [5, 5, 5, 3, 2, 2, 1]))[2] / cost == pytest.approx(
        0.9, abs=0.03
    )
    gap, drifts, cost = numbers(lesson, 0.5, (0, 0), (0, 0), (1300, [0, 0, 2]))
    lesson.says("Links alone keep the buildings apart for under 1,000 kN")
    assert gap < 56.2
    assert cost < 1000
    lesson.says("the tall building's upper stories then drift further than before")
    assert drifts[1].max() > lesson.bare_drifts[1].max()
    lesson.says("drifts about as far as it did with no retrofit at all")
    assert lesson.assess(lesson.linked)[1][0].max() == pytest.approx(lesson.bare_drifts[0].max(), rel=0.1)


def test_the_margin_is_small(lesson):
    slower_s, own_s = (design.buildings[1].period_s for design in (lesson.slower, lesson.design))
    lesson.says("the tall building's period is {}% longer", 100 * (slower_s / own_s - 1))
    lesson.says("the required gap is just over its limit")
    assert 56.2 < lesson.assess(lesson.slower)[0].max() < 58
    lesson.says("every record is 25% stronger")
    lesson.says("the buildings pound again, but the drifts stay within their limit")
    gaps_mm, drifts, _ = lesson.assess(lesson.design, factor=1.25)
    assert gaps_mm.max() > 60
    assert max(map(max, drifts)) < 0.02


def test_the_design_holds_with_frames(lesson):
    gaps_mm, drifts, cost_kN = lesson.assess(lesson.as_frames(lesson.design))
    lesson.says("still meets all three requirements, and its required gap hardly changes")
    assert gaps_mm.max() < 56.2 and max(map(max, drifts)) < 0.02 and cost_kN < lesson_12.BUDGET_KN
    assert gaps_mm.max() == pytest.approx(lesson.assess(lesson.design)[0].max(), rel=0.03)
    lesson.says(
        "a column's hinge falls from {} to {} rad",
        *map(lesson.column_rotation_rad, (lesson.retrofit(0.5), lesson.design)),
    )


def test_the_ideas_that_narrow_the_search(lesson):
    short, tall = lesson.pair.buildings
    lesson.says("in each of {} stories, two sizes", short.stories + tall.stories)
    lesson.says("The tall building weighs over four times as much as the short one")
    assert 4 < tall.weight_kN / short.weight_kN < 5
    lesson.says(r"four dampers in every story, with $C$ = 1,000 kN and $\alpha = 1$")
    lesson.says(
        "a damping ratio of {}% to the short building. They add only {}% to the tall one",
        *(
            100 * added_damping_ratio(b, roof_mm=50)
            for b in lesson.retrofit(1, (1000, 4), (1000, 4)).buildings
        ),
    )
    linear, low = (100 * laws.dashpot(0.5, 1, alpha) for alpha in (1, 0.3))
    lesson.says(r"gives {}% of its peak force. One with $\alpha = 0.3$ gives $0.5^{0.3} = {}\%$", linear, low)
