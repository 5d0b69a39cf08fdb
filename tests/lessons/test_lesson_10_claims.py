"""What lesson 10 says in words."""

import numpy as np
import pytest
from lesson_runs import run_lesson

from pounding_kit.capacity import HINGE_STATES, equivalent_oscillator, performance_limits
from pounding_kit.frames.hinge import DAMAGE_LIMITS, RESIDUAL_SHARE
from pounding_kit.plots.capacity_frame import STATE_WORDS
from pounding_kit.solver.levels import damage_sentence
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("10")


def limits_mm(push):
    return [limit.roof_mm for limit in performance_limits(push)]


def yielded(push, kind, story=None):
    """The share of these members' bending hinges that have yielded at 1% roof drift."""
    states = push.hinge_states[int(push.step_at(0.01))]
    return np.mean(
        [
            state > 0
            for site, state in zip(push.hinges, states, strict=True)
            if site.member.kind == kind and site.position != "shear" and story in (None, site.member.story)
        ]
    )


def test_the_lessons_fibres_give_the_packages_moment(lesson):
    column = lesson.column
    lesson.says("{} mm square, with eight bars of {} mm", column.width_mm, column.bar_mm)
    assert column.top_bars + column.bottom_bars + 2 * column.side_bars == 8
    lesson.says("strength of only {} MPa", column.concrete_MPa)
    lesson.says("which yields at {} MPa", column.steel.yield_MPa)
    lesson.says("The core and the cover have nearly the same strength. But the cover loses all its stress")
    assert column.core.peak_MPa == pytest.approx(column.cover.peak_MPa, rel=0.12)
    assert column.cover.stress_MPa(0.015) == 0 < column.core.stress_MPa(0.015) - column.core.peak_MPa / 3
    lesson.says("0.01 × 0.1 = {}. At that strain", 0.01 * 0.1)
    lesson.says("a stress of about {} MPa", column.core.stress_MPa(0.001))
    lesson.says("The two agree within 1%")
    for curvature in (0.003, 0.01, 0.03):
        moment = lesson.moment_at(column, curvature, 480)
        assert moment == pytest.approx(lesson.curve.moment_at(curvature), rel=0.01)
    lesson.says("Our column carries {} kN", lesson.frame().axial_loads_kN[0, 1])


def test_every_mark_is_explained_with_the_packages_limits(lesson):
    least, safety, collapse = (100 * share for share in DAMAGE_LIMITS.values())
    lesson.says("**minimum damage** limit is at {}% of the rotation capacity", least)
    lesson.says("**safety limit** is at {}%, and the **collapse limit** is at {}%", safety, collapse)
    lesson.says("has used less than {}% of its", least)
    lesson.says("It has used {} to {}%. It needs", least, safety)
    lesson.says("It has used {} to {}%. The damage", safety, collapse)
    lesson.says("It has used over {}%", collapse)
    lesson.says("are at {}, {} and {}% of that capacity", least, safety, collapse)
    lesson.says("dropped to {}% of the yield moment", 100 * RESIDUAL_SHARE)
    for words in STATE_WORDS.values():
        lesson.says(f"| {words.partition(':')[0]} |")
    _, life, last = (" ".join(limit.criteria) for limit in performance_limits(lesson.push))
    for rule, criteria in (("safety limit carry over 20%", life), ("collapse limit carry over 20%", last)):
        lesson.says(rule)
        assert rule in criteria and "both ends carry over 30%" in criteria
    lesson.says("*both* ends carry over 30%")
    lesson.says("One of them passes the safety limit. It carries {}%", 100 / len(lesson.frame().lines_m))
    lesson.says("In the top story, the 20% becomes 40%")
    assert "(40% in the top story)" in life


def test_the_rotation_capacity_by_hand(lesson):
    hinge, frame = lesson.hinge_of(100, 480), lesson.frame()
    clear_m = frame.story_height_m - frame.beams.depth_mm / 1000
    lesson.says("Our column is {} m long", clear_m)
    lesson.says("so $L_0$ is {} m", clear_m / 2)
    lesson.says("0.08 × {} + 0.022 × 220 × 0.016 = {} m", clear_m / 2, hinge.length_m)
    b, c = hinge.yield_curvature_per_m, hinge.capacity_curvature_per_m
    lesson.says("{} per m at B, and {} per m at C", b, c)
    lesson.says("({} − {}) × {} = {} rad", c, b, hinge.length_m, hinge.capacity_rotation_rad)
    lesson.says("a little more than one degree")
    assert 1 < np.degrees(hinge.capacity_rotation_rad) < 1.25
    lesson.says("has lost 30% of its largest moment")
    assert hinge.capacity_cause == "30% loss of moment"


def test_hoops_give_rotation_and_axial_load_takes_it(lesson):
    close, wide, loaded = (lesson.hinge_of(*case) for case in ((100, 480), (200, 480), (100, 900)))
    assert lesson.answer_to("hoop_guess") == "Much of its rotation capacity"
    lesson.says("the yield moment changes by less than 1%")
    assert wide.yield_moment_kNm == pytest.approx(close.yield_moment_kNm, rel=0.01)
    lesson.says("capacity falls from {} to {} rad", close.capacity_rotation_rad, wide.capacity_rotation_rad)
    lesson.says(
        "900 kN raises the yield moment from {} to {} kNm", close.yield_moment_kNm, loaded.yield_moment_kNm
    )
    lesson.says("capacity falls to {} rad", loaded.capacity_rotation_rad)
    lesson.says("can fall all the way to zero, and it ends there")
    drawn = lesson.show_hinge(300, 1100)[1].data
    assert drawn[0].y[-1] == 0 == min(min(trace.y) for trace in drawn)


def test_strong_beams_make_a_story_mechanism(lesson):
    original, strong = lesson.pushes["Original"], lesson.pushes["Stronger beams"]
    lesson.says("four stories, each {} m high", original.heights_m[0])
    lesson.says("Its beams span {} m", lesson.frame().bays_m[0])
    lesson.says("the beams yield first, and the two lower stories share most of the sway")
    first_yield = np.argwhere(original.hinge_states > 0)[0, 1]
    assert original.hinges[first_yield].member.kind == "beam"
    first, second, *upper = original.story_drift_ratio[int(original.step_at(0.01))]
    assert first > second > max(first / 2, sum(upper))
    lesson.says("Collapse Prevention ends at {} mm", limits_mm(original)[2])
    lesson.says("sometimes moves back to the left")
    assert (np.diff(original.roof_mm) < 0).any()
    assert lesson.answer_to("beam_guess") == "It is stronger, but it fails at a smaller sway"
    gain = strong.base_shear_kN.max() / original.base_shear_kN.max() - 1
    lesson.says(
        "is {}% stronger, but Collapse Prevention ends at only {} mm", 100 * gain, limits_mm(strong)[2]
    )
    lesson.says("form hinges at both ends. After that, this one story takes all further sway")
    assert yielded(strong, "column", story=1) == 1
    early, late = (strong.displacement_mm[int(strong.step_at(mm / 12_000))] for mm in (80, 100))
    assert late[0] - early[0] >= late[-1] - early[-1] > 0
    lesson.says("The both-ends rule ends LS and CP together")
    assert limits_mm(strong)[1] == limits_mm(strong)[2]
    assert "past minimum damage at both ends" in lesson.show_push(100, 20, 100)[0]
    spent = HINGE_STATES.index("down to 20%")
    drops_mm = [push.roof_mm[(push.hinge_states < spent).all(axis=1)].max() for push in (strong, original)]
    lesson.says("comes sooner: at {} mm instead of {} mm", *drops_mm)
    lesson.says("At each step, a hinge in a ground-story column has lost its strength")
    members = [original.hinges[index].member for index in np.flatnonzero(original.hinge_states[-1] >= spent)]
    assert {(member.kind, member.story) for member in members} == {("column", 1)}
    height_m = original.heights_m.sum()
    lesson.says("0.02 rad. If all {} m of the frame lean, the roof can move {} mm", height_m, 20 * height_m)
    lesson.says("one story of {} m leans, it can move {} mm", height_m / 4, 20 * height_m / 4)


def test_one_period_and_three_results(lesson):
    oscillators = [equivalent_oscillator(push) for push in lesson.pushes.values()]
    demands = [oscillator.roof_demand_mm(lesson.RECORD) for oscillator in oscillators]
    lesson.says("same period, and their demands are similar: from {} to {} mm", min(demands), max(demands))
    assert [o.period_s for o in oscillators] == pytest.approx([oscillators[0].period_s] * 3)
    passed = [
        np.searchsorted(limits_mm(push), d) for push, d in zip(lesson.pushes.values(), demands, strict=True)
    ]
    lesson.says("The original frame stays within Life Safety")
    lesson.says("With hoops at 200 mm, the frame is past Life Safety")
    lesson.says("With stronger beams, it is past Collapse Prevention")
    assert passed == [1, 2, 3]
    shaken_mm = lesson.shake("Original", 1).buildings[0].peak_roof_mm
    lesson.says("roof moves {} mm, where the oscillator gave {} mm", shaken_mm, demands[0])
    roofs_mm = lesson.shaken.peak_roof_mm, shaken_mm, demands[0]
    lesson.says(
        "chain's roof moves {} mm, the shaken frame's {} mm, and the oscillator gives {} mm", *roofs_mm
    )


def test_the_shaken_frames(lesson):
    lesson.says("multiplied by 1.3")
    original, wide, strong = (lesson.shake(name, 1.3).buildings[0] for name in lesson.frames)
    drifts_mm = [np.abs(each.drift_mm[:, 0]).max() for each in (strong, original)]
    lesson.says("in the ground story. Its drift reaches {} mm, against {} mm", *drifts_mm)
    lesson.says("The roof moves a little less than {} mm, because the upper stories lean", drifts_mm[0])
    assert 0.9 * drifts_mm[0] < strong.peak_roof_mm < drifts_mm[0]
    lesson.says("moves almost exactly like the original")
    assert np.abs(wide.displacement_mm - original.displacement_mm).max() < 0.05 * original.peak_roof_mm
    spent = [hinge for hinge in wide.hinges if hinge.state == "past collapse limit"]
    lesson.says("But {} of its hinges pass the collapse limit, and none of the original's do", len(spent))
    assert {hinge.position for hinge in spent} == {"bottom"}
    assert original.worst_hinge_state == "past safety limit"
    lesson.says("No hinge passes the safety limit in any of the frames")
    assert {lesson.shake(name, 1).buildings[0].worst_hinge_state for name in lesson.frames} == {
        "past minimum damage"
    }
    lesson.says("hoops at 200 mm stays within Life Safety, which is better than the table predicted")
    assert damage_sentence(lesson.shake("Hoops at 200 mm", 1)) == ""
    lesson.says("stronger beams is past Collapse Prevention by the both-ends rule")
    verdict = damage_sentence(lesson.shake("Stronger beams", 1))
    assert "past Collapse Prevention" in verdict and "both ends" in verdict


def test_the_participation_factor(lesson):
    lesson.says("100 × 0.5 + 100 × 1 = {}", 100 * 0.5 + 100)
    lesson.says("100 × 0.25 + 100 × 1 = {}", 100 * 0.5**2 + 100)
    lesson.says(r"So $\Gamma$ is {}", lesson.participation(np.array([100, 100]), np.array([0.5, 1])))
    factor = lesson.participation(lesson.push.floor_weights_kN, lesson.push.mode_shape)
    assert factor == pytest.approx(equivalent_oscillator(lesson.push).participation_factor)
    lesson.says("push.mode_shape)` gives {}", factor)


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        (lambda w, s: np.sum(w * s * s) / np.sum(w * s), "upside down"),
        (lambda w, s: sum(s) / sum(s * s), "weights are missing"),
        (lambda w, s: np.dot(w, s) / np.dot(w, s), "square is missing"),
        (lambda w, s: np.sum(w * s) / np.sum(w * s) ** 2, "whole lower sum is squared"),
        (lambda w, s: np.sum(w * s) / np.sum((w * s) ** 2), "weights are squared too"),
        (lambda w, s: w * s / (w * s**2), "sums are missing"),
        (lambda w, s: np.sum(w * s / (w * s**2)), "divides floor by floor"),
        (lambda w, s: np.sum(w * s) / np.sum(w * s * 2), "doubles the shape"),
        (lambda w, s: np.sum(w * s) / np.sum(w * s ^ 2), "writes a power as"),
    ],
)
def test_typical_slips_in_the_participation_factor_are_named(wrong, named):
    verdict = check("10.2", wrong)
    assert verdict.right is False and named in verdict.remark


def test_the_answers(lesson):
    lesson.says("hoops at 200 mm and an axial load of 700 kN")
    lesson.says("This is {} rad, or about a quarter of a degree", lesson.safety_rad)
    assert np.degrees(lesson.safety_rad) == pytest.approx(0.25, abs=0.03)
    lesson.says("The shear stays below the strength")
    assert lesson.shear_kN < lesson.shear_capacity_kN(lesson.column, axial_kN=480)
    lesson.says("under 480 kN, with hoops at 200 mm?")
    lesson.says("The answer is {} m. So the full length of 2.4 m is safe", lesson.length_m)
    strong, mended = lesson.pushes["Stronger beams"], lesson.mended
    lesson.says("enlarge the columns to 500 mm with 22 mm bars")
    lesson.says("grows from {} to {} mm", limits_mm(strong)[2], limits_mm(mended)[2])
    lesson.says("Most hinges have moved back into the beams")
    assert yielded(mended, "beam") > 2 * max(yielded(strong, "beam"), yielded(mended, "column"))
    lesson.says("stand {} mm apart", lesson.street["After"].scenario.joint.gap_mm)
    lesson.says("never touched. The larger columns shorten one period, and now the buildings collide")
    assert lesson.new.first_period_s < lesson.old.first_period_s
    assert not lesson.street["Before"].joints[0].impacts and lesson.street["After"].joints[0].impacts
