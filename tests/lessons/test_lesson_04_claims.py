"""What the prose of lesson 04 states."""

from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

import pounding_kit as pk
from pounding_kit.model.building import rayleigh_constants
from pounding_kit.solver import collide
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("04")


def both_ways(lesson):
    return [{"record": name, "scale": scale} for name in lesson.TURKISH for scale in (1, -1)]


def needs_mm(lesson, *buildings, **motion):
    return lesson.required_gap_mm(lesson.row(buildings, **motion))


def joint_of(lesson, left, gap_mm=0):
    return pk.simulate(lesson.row([left, lesson.tall], gap_mm), histories=False).joints[0]


def drift_ratios(lesson, left, **motion):
    """The tall building's story drifts beside `left`, over those that it has alone."""
    scenario = lesson.row([left, lesson.tall], **motion)
    hit, alone = (pk.simulate(scenario, contact=on, histories=False).buildings[1] for on in (True, False))
    return hit.envelope.drift_mm / alone.envelope.drift_mm


def test_the_turkish_records_are_of_three_earthquakes_and_seven_pairs(lesson):
    for phrase in ("from {} unscaled records of three earthquakes", "we use all {} Turkish records"):
        lesson.says(phrase, len(lesson.TURKISH))
    events = {pk.bundled_record(name).event for name in lesson.TURKISH}
    assert events == {"Düzce 1999", "Erzincan 1992", "Kocaeli 1999"}
    assert len({name.split("-")[0] for name in lesson.TURKISH}) == 7


def test_when_two_periods_fall_out_of_step(lesson):
    short_s, tall_s = lesson.short.period_s, lesson.tall.period_s
    near_s = 0.9 * tall_s
    gain = 1 / near_s - 1 / tall_s
    lesson.says("Take {} s and {} s", near_s, tall_s)
    lesson.says("1/{} = {} cycles. The second makes 1/{} = {} cycles", near_s, 1 / near_s, tall_s, 1 / tall_s)
    lesson.says("the first gains {} cycles in every second", gain)
    lesson.says("That takes about {} s", 0.5 / gain)
    lesson.says("The periods are {} s and {} s", short_s, tall_s)
    lesson.says("That is less than one cycle of the short building")
    assert 1 / (2 / short_s - 2 / tall_s) < short_s


def test_only_true_twins_need_no_gap(lesson):
    def shown_mm(ratio, strengths):
        return lesson.show_periods(ratio, strengths)[0]["At the required gap"].joints[0].peak_closure_mm

    elastic, alike, unlike = lesson.STRENGTHS.values()
    lesson.says("Exact copies need no gap")
    assert [shown_mm(1, elastic), shown_mm(1, alike)] == pytest.approx([0, 0], abs=1e-6)
    lesson.says("if they stay elastic, a period just 5% shorter needs {} mm", shown_mm(0.95, elastic))
    lesson.says("the pair needs well over 100 mm")
    assert shown_mm(1, unlike) > 120 and lesson.answer_to("twin_guess") == "More than 100 mm"


def test_a_narrow_gap_gives_more_blows_but_no_harder_ones(lesson):
    needed_mm = needs_mm(lesson, lesson.short, lesson.tall)
    lesson.says("the pair needs {} mm, and has only {} mm", needed_mm, pk.paper_pair().joint.gap_mm)
    none, code, most, nearly = (joint_of(lesson, lesson.short, gap_mm) for gap_mm in (0, 56, 100, 117))
    lesson.says("from 56 mm to nothing gives more than three times as many impacts")
    lesson.says("Most of the extra impacts appear when the gap is under 10 mm")
    assert joint_of(lesson, lesson.short, 10).impact_count < (none.impact_count + code.impact_count) / 2
    lesson.says("Lesson 00 had {} mm, and even that small difference changes", pk.paper_pair().joint.gap_mm)
    assert joint_of(lesson, lesson.short, 56.2).impact_count != code.impact_count
    lesson.says("the hardest impact changes by less than a tenth")
    assert lesson.answer_to("blow_guess") == "It stays about the same"
    lesson.says("Halfway to the end, it still has {}% of its top speed", 100 * np.cos(np.arcsin(0.5)))
    assert len(none.impacts) > 3 * len(code.impacts) > 0
    assert none.peak_force_kN == pytest.approx(code.peak_force_kN, rel=0.1)
    lesson.says("falls steeply only when the gap is nearly wide enough")
    assert most.peak_force_kN > 0.75 * none.peak_force_kN > 3 * nearly.peak_force_kN
    lesson.says("The hardest impact is at the short building's roof")
    assert none.force_envelope_kN.argmax() == code.force_envelope_kN.argmax() == 2


def test_the_story_above_the_blow_suffers_while_the_short_building_is_propped(lesson):
    lesson.says("The drift of the fourth story more than doubles, and that of the top story grows by more")
    lesson.says("the three stories below the impact drift less than they do alone")
    drifts = drift_ratios(lesson, lesson.short)
    assert drifts.argmax() == 3 and drifts[3] > 2 > drifts[6] > 1.5 and drifts[:3].max() < 1
    lesson.says("the first story drifts *less* than it does alone, and the other two hardly change")
    pair = lesson.row([lesson.short, lesson.tall])
    hit, alone = (pk.simulate(pair, contact=on).buildings[0].envelope.drift_mm for on in (True, False))
    assert hit[0] < 0.9 * alone[0] and hit[1:] == pytest.approx(alone[1:], rel=0.1)


def test_the_blow_and_mostly_the_whiplash_follow_the_neighbours_roof(lesson):
    neighbours = {n: lesson.neighbour(n) for n in range(1, 8)}
    lesson.says("The hardest impact is always at the neighbour's roof")
    assert [joint_of(lesson, left).force_envelope_kN.argmax() for left in neighbours.values()] == [*range(7)]
    lesson.says("has 1, 2, 3 or 6 stories, this ratio is largest just above the neighbour's roof")
    assert [n for n, left in neighbours.items() if drift_ratios(lesson, left).argmax() == n] == [1, 2, 3, 6]
    one, five, six = (needs_mm(lesson, neighbours[n], lesson.tall) for n in (1, 5, 6))
    lesson.says("from {} mm with one story to {} mm with five", one, five)
    lesson.says("With six stories, the required gap is back down to {} mm", six)


def test_whiplash_is_the_rule_and_the_roof_does_not_show_it(lesson):
    lesson.says("No other story has so high a median, and the stories below the impact have medians under 1")
    medians = np.median(
        [drift_ratios(lesson, lesson.short, **motion) for motion in both_ways(lesson)], axis=0
    )
    assert medians.argmax() == 3 and medians[:3].max() < 1
    roofs = [
        lesson.beta(lesson.row([lesson.short, lesson.tall], **motion), 1) for motion in both_ways(lesson)
    ]
    lesson.says("roof has a median β of {}", np.median(roofs))


def test_swapping_the_buildings_is_reversing_the_record(lesson):
    short, tall = lesson.short, lesson.tall
    lesson.says("more than four times the gap in one order as in the other")
    assert needs_mm(lesson, short, tall) > 4 * needs_mm(lesson, tall, short)
    lesson.says("swapping the buildings is the same as reversing the record")
    assert needs_mm(lesson, tall, short) == pytest.approx(needs_mm(lesson, short, tall, scale=-1))


def test_the_end_of_a_row_is_worse_than_the_middle_but_records_matter_more(lesson):
    short, tall = lesson.short, lesson.tall
    lesson.says("with gaps of 10 mm")
    end, middle = (
        [lesson.beta(lesson.row(buildings, 10, **motion), place) for motion in both_ways(lesson)]
        for place, buildings in enumerate(([short, tall, tall], [tall, short, tall]))
    )
    lesson.says("The end is the worse place, both in the median and in the worst case")
    lesson.says("smaller than the differences between records. In either place, pounding can help or harm")
    assert 0 < np.median(end) - np.median(middle) < np.ptp(middle) / 4
    assert max(min(end), min(middle)) < 1 < max(middle) < max(end)


@pytest.mark.parametrize(("name", "factor"), [("period_s", 0.9), ("strength_ratio", 2)])
def test_a_near_copy_needs_a_gap_under_nearly_every_record(lesson, name, factor):
    lesson.says("With a period a tenth shorter, or with twice the strength, the new building needs a gap")
    lesson.says("under nearly all of the {} records, and more than 100 mm in the worst", len(lesson.TURKISH))
    new = replace(lesson.tall, **{name: factor * getattr(lesson.tall, name)})
    needs = [needs_mm(lesson, new, lesson.tall, **motion) for motion in both_ways(lesson)]
    gaps_mm = np.reshape(needs, (-1, 2)).max(axis=1)
    assert (gaps_mm > 40).sum() >= 12 and gaps_mm.max() > 100


def test_the_numbers_worked_by_hand(lesson):
    first, second, roof = -lesson.my_floor_forces(np.array([500, 300, 200]))
    lesson.says("300 − 500 = −{} kN. Floor 2 gets 200 − 300 = −{} kN", first, second)
    lesson.says("so it gets 0 − 200 = −{} kN", roof)
    lesson.says(
        "The closure is 40 − (−17) = {} mm. With a gap of 56 mm, the overlap is {} mm", 40 + 17, 57 - 56
    )
    lesson.says(r"120 mm with pounding and 100 mm alone, then $\beta = {}$", 120 / 100)


def test_the_solver_is_given_the_packages_own_numbers(lesson):
    for building in (lesson.short, lesson.tall):
        plain = lesson.describe(building)
        name = "short" if building is lesson.short else "tall"
        lesson.says(f"`{name}` has {{}} stories and a period of {{}} s", building.stories, building.period_s)
        assert (plain["a0"], plain["a1"]) == pytest.approx(rayleigh_constants(building))
        lesson.says("They give {}% damping in modes 1 and 3", 100 * building.damping_ratio)
    joint = lesson.package.scenario.joint
    lesson.says("on the left, {} mm from the tall one", joint.gap_mm)
    lesson.says("with a restitution of {}", joint.restitution)
    weights = {"left_weight_kN": lesson.short.weight_kN / 3, "right_weight_kN": lesson.tall.weight_kN / 7}
    blow_ms = 1000 * collide(joint, speed_m_per_s=0.5, **weights).duration_s
    lesson.says("An impact lasts about {} ms, so we take time steps of {} ms", blow_ms, 1000 * lesson.dt)


def test_the_students_solver_agrees_with_simulate_through_yielding_and_blows(lesson):
    package = lesson.package
    assert package.joints[0].impact_count > 10
    lesson.says("The lines lie on each other, and the peaks differ by less than 2%")
    for own_mm, response in zip(lesson.mine_mm.T[[2, 9]], package.buildings, strict=True):
        assert abs(own_mm).max() == pytest.approx(response.peak_roof_mm, rel=0.02)
        apart_mm = np.interp(package.time_s, lesson.time, own_mm) - response.displacement_mm[:, -1]
        assert abs(apart_mm).max() < 0.1 * response.peak_roof_mm


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ("right.u[i] - gap", "right.u[i]", "step 4, the gap"),
        (
            "side.force / side.mass - next_ground",
            "side.force / side.mass + next_ground",
            "step 5, the ground",
        ),
        ("- side.a0 * side.mass * side.guess", "", "step 3, the damping force with `a0` is missing"),
        ("dt**2 * side.a / 2", "dt * dt * side.a", "step 1, the term with"),
    ],
)
def test_a_slip_in_the_worked_solver_is_named(lesson, right, wrong, named):
    worked = next(cell.source for cell in lesson.answers if '"04.7"' in cell.source)
    names = {name: getattr(lesson, name) for name in ("np", "my_story", "my_contact", "my_floor_forces")}
    exec(worked.replace(right, wrong).partition("check(")[0], names)
    assert named in check("04.7", names["my_solver"]).remark


def test_the_function_for_the_required_gap_agrees_with_the_package(lesson):
    for buildings in ([lesson.short, lesson.tall], [lesson.tall, lesson.short]):
        result = pk.simulate(lesson.row(buildings), contact=False)
        found_mm = lesson.my_required_gap_mm(*(each.displacement_mm for each in result.buildings))
        assert found_mm == pytest.approx(result.required_gap_mm, rel=0.002)
    assert "two roofs" in check("04.3", lambda left, right: max(left[:, -1] - right[:, -1])).remark
    assert "that both buildings have" in check("04.3", lambda left, right: (left - right).max()).remark
