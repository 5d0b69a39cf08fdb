"""Inside the frame: the mechanisms by hand agree with the package, and the prose holds."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from lesson_runs import run_lesson

import pounding_kit as pk
from pounding_kit.teaching.exercises.lesson_13 import EXERCISES
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow

RATIOS = (0.7, 1.2, 2)


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("13")


@pytest.fixture(scope="module")
def quotients(lesson):
    return {ratio: lesson.chain_over_frame(lesson.chains, ratio) for ratio in RATIOS}


def strength_kN(lesson, stories, bays, height_m, column_kNm, beam_kNm):
    """By the package, which tries every mechanism."""
    frame = pk.Frame(
        bays_m=[5] * bays, columns=lesson.member(column_kNm, 0.02), beams=lesson.member(beam_kNm, 0.025)
    )
    building = pk.Building(stories=stories, story_height_m=height_m, weight_kN=1000, frames=[frame])
    return building.yield_shears_kN[0]


def worst(response):
    return max(response.hinges, key=lambda hinge: hinge.peak_rotation_rad)


def yielded(response, kind):
    return [hinge for hinge in response.hinges if hinge.kind == kind and hinge.state != "elastic"]


def test_the_mechanisms_by_hand(lesson):
    for building in (lesson.weak, lesson.strong):
        column, beam = building.frames[0].column(1, 1), building.frames[0].beam(1, 1)
        moments = column.yield_moment_kNm, beam.yield_moment_kNm
        lesson.says(f"| {building.name} | {{}} kN·m | {{}} kN·m |", *moments)
        lesson.says(
            "can turn {} rad before it loses its strength, and a beam's hinge {} rad",
            column.capacity_rotation_rad,
            beam.capacity_rotation_rad,
        )
    lesson.says("0.01 rad is about {}°", np.degrees(0.01))
    lesson.says(r"= 3 \times 100 = {} \text{ kN}", lesson.weak.yield_shears_kN[0])
    height_m = np.average(lesson.weak.levels_m, weights=[1, 2, 3])
    lesson.says("one force $V$ at a height of {} m", height_m)
    work = 3 * 150 + 12 * 250
    lesson.says(r"(3 \times 150 + 12 \times 250)\,\theta_p = {}\,", work)
    lesson.says("$V = {} / {} = {}$ kN. ### Which one", work, height_m, work / height_m)
    lesson.says(
        "The story mechanism needs {} kN, and the beam mechanism needs {} kN",
        strength_kN(lesson, 3, 2, 3, 300, 10_000),
        lesson.strong.yield_shears_kN[0],
    )
    lesson.says("The two frames have the same period and the same strength")
    assert lesson.weak.first_period_s == pytest.approx(lesson.strong.first_period_s)
    assert lesson.weak.yield_shears_kN[0] == pytest.approx(lesson.strong.yield_shears_kN[0])
    lesson.says("$(150 + 150) / (250 + 250) = {}$. With strong columns, it is {}", 300 / 500, 600 / 200)


def test_the_function_is_an_upper_bound_and_exact_where_one_mechanism_clearly_governs(lesson):
    right = EXERCISES["13.2"].right
    for shape in product((1, 3, 7), (1, 4), (2.8, 4)):
        for beam_kNm in (5, 10_000):
            assert right(*shape, 200, beam_kNm) == pytest.approx(strength_kN(lesson, *shape, 200, beam_kNm))
        for beam_kNm in (80, 150, 260):
            assert right(*shape, 200, beam_kNm) >= strength_kN(lesson, *shape, 200, beam_kNm) - 1e-6


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        (lambda n, b, h, c, m: min(2 * b * c / h, (b * c + 2 * n * b * m) * 3 / (2 * n + 1) / h), "one more"),
        (lambda n, b, h, c, m: min(2 * (b + 1) * c / h, 6 * n * b * m / (2 * n + 1) / h), "at the base"),
        (lambda n, b, h, c, m: min(2 * (b + 1) * c / h, ((b + 1) * c + 2 * n * b * m) / n / h), "the roof"),
        (lambda n, b, h, c, m: 2 * (b + 1) * c / h, "only the story mechanism"),
    ],
)
def test_typical_slips_in_the_function_are_named(wrong, named):
    verdict = check("13.2", wrong)
    assert verdict.right is False and named in verdict.remark


def test_the_third_mechanism(lesson):
    lesson.says(
        "still needs {} kN, and the beam mechanism now needs {} kN",
        lesson.my_strength_kN(3, 2, 3, 150, 200),
        (3 * 150 + 12 * 200) / 7,
    )
    height_m, moments = np.average([3, 6, 6], weights=[1, 2, 3]), 450 + 400 + 300 + 450
    lesson.says("add up to {} kN·m, so $V = {} / {} = {}$", moments, moments, height_m, moments / height_m)
    assert lesson.mixed.yield_shears_kN[0] == pytest.approx(moments / height_m)
    lesson.says("With the beams of 250 kN·m, this mechanism needs {} kN", (moments + 2 * 50) / height_m)
    lesson.says("the Düzce record formed the hinges of both")
    columns, beams = (yielded(lesson.response, kind) for kind in ("column", "beam"))
    places = [(hinge.story, hinge.position) for hinge in columns]
    assert [places.count(place) for place in ((1, "bottom"), (1, "top"), (2, "top"))] == [3, 3, 3]
    lesson.says("You saw marks there, and in two beams")
    assert (2, "bottom") in places and [hinge.story for hinge in beams] == [1, 1]


def test_the_marks_change_at_the_stated_shares_of_the_capacity(lesson):
    shares = {"past minimum damage": 10, "past safety limit": 60, "past collapse limit": 90}
    for state, share in shares.items():
        lesson.says(f"{state} | over {{}}%", share)
    for building, record in product((lesson.weak, lesson.strong), lesson.records.values()):
        for hinge in lesson.shake(building, record).buildings[0].hinges:
            used = 100 * hinge.peak_rotation_rad / {"column": 0.02, "beam": 0.025}[hinge.kind]
            passed = [state for state, share in ({"yielded": 0} | shares).items() if used > share]
            assert hinge.state == ["elastic", *passed][-1]


def test_weak_against_strong_columns(lesson):
    def both(record):
        return [lesson.shake(b, lesson.records[record]).buildings[0] for b in (lesson.weak, lesson.strong)]

    weak, strong = both("Düzce 1999")
    lesson.says("{} mm with weak columns, and {} mm with strong", weak.peak_roof_mm, strong.peak_roof_mm)
    lesson.says(
        "the lowest story drifts {} mm. The hinges of its columns turn up to {} rad, which is more than",
        weak.envelope.drift_mm[0],
        worst(weak).peak_rotation_rad,
    )
    assert worst(weak).story == 1 and worst(weak).capacity_time_s is not None
    lesson.says(
        "no story drifts more than {} mm. The largest rotation is {} rad, and it is in a beam",
        strong.peak_story_drift_mm,
        worst(strong).peak_rotation_rad,
    )
    lesson.says("No hinge passes the safety limit")
    assert strong.worst_hinge_state == "past minimum damage"
    assert lesson.answer_to("damage_guess") == "The frame with weak columns"
    factor = worst(weak).peak_rotation_rad / worst(strong).peak_rotation_rad
    lesson.says("less than this factor of three, partly because the weak frame's second story also yields")
    assert 1.5 < factor < 3 and weak.yield_times_s[1] is not None
    lesson.says("0.06 / 3 = {}$ rad", 0.06 / 3)
    lesson.says("0.06 / 9 = {}$ rad", 0.06 / 9)
    for column in weak.columns[:3]:
        lesson.says("Each column reaches the {} kN that we found by hand", column.peak_shear_kN)
        lesson.says("this gives $V = {}$ kN", column.peak_shear_kN)

    lesson.says("the roofs move less, and the largest rotations of the two frames are closer together")
    for record in lesson.records:
        one, other = both(record)
        assert (worst(one).kind, worst(other).kind) == ("column", "beam")
        if "Kocaeli" in record:
            assert max(one.peak_roof_mm, other.peak_roof_mm) < strong.peak_roof_mm
            assert worst(one).peak_rotation_rad / worst(other).peak_rotation_rad == pytest.approx(1, abs=0.3)
    lesson.says("At İzmit, the frame with strong columns even has the larger one")
    one, other = both("Kocaeli 1999, at İzmit")
    assert worst(one).peak_rotation_rad < worst(other).peak_rotation_rad


def test_the_column_to_beam_ratio(lesson):
    low, code, high = (lesson.tall_alone(ratio).buildings[0] for ratio in RATIOS)
    lesson.says("At a ratio of 0.7, only columns yield. At 1.2, the beams yield on every floor")
    assert yielded(low, "column") and not yielded(low, "beam")
    assert {hinge.story for hinge in yielded(code, "beam")} == set(range(1, 8))
    lesson.says("At 2, the columns yield only at the ground and in the two highest stories")
    places = {(hinge.story, hinge.position) for hinge in yielded(high, "column")}
    assert {story for story, _ in places} == {1, 6, 7} and (1, "top") not in places
    lesson.says("The picture at 0.9 is the same as at 0.7")
    rotations = [hinge.peak_rotation_rad for hinge in lesson.tall_alone(0.9).buildings[0].hinges]
    assert rotations == pytest.approx([hinge.peak_rotation_rad for hinge in low.hinges])
    lesson.says("At 3, they yield only in the top story")
    assert {hinge.story for hinge in yielded(lesson.tall_alone(3).buildings[0], "column")} == {7}
    lesson.says(
        "has {} hinges in its columns, and {} of them have yielded",
        sum(hinge.kind == "column" for hinge in code.hinges),
        len(yielded(code, "column")),
    )
    tall = lesson.twins(lesson.chains).buildings[1]
    lesson.says("has four equal frames")
    assert tall.frames[0].count == 4
    lesson.says(
        "The top story has large rotations at every ratio. In this building the stories become weaker"
    )
    assert {worst(response).story for response in (low, code, high)} == {7}
    assert (np.diff(tall.yield_shears_kN) < 0).all()


def test_pounding_and_dampers_under_one_record(lesson):
    lesson.says("With a gap of 110 mm the buildings do not touch")
    assert pk.simulate(lesson.street(110)).joints[0].impact_count == 0
    pounding, damped = pk.simulate(lesson.street(0)), pk.simulate(lesson.street(0, 2800))
    before, after = lesson.rotations_rad(lesson.alone), lesson.rotations_rad(pounding)
    lesson.says("in the top story grows from {} to {} rad", before[-1], after[-1])
    lesson.says("In the lowest story it falls from {} to {} rad", before[0], after[0])
    assert lesson.answer_to("pounding_guess") == "In the stories above the impact"
    assert (after - before)[3:].min() > (after - before)[:3].max()
    lesson.says(
        "With $C$ = 2,800, only {} hinges of the tall building's frame yield, in place of {}",
        *(result.buildings[1].yielded_hinge_count for result in (damped, pounding)),
    )
    lesson.says("The buildings still collide")
    assert damped.joints[0].impact_count


def test_pounding_and_dampers_under_all_records(lesson):
    lesson.says("under {} Turkish records", len(lesson.TURKISH))
    lesson.says("the mean of these {} runs", len(lesson.cases["Alone"]))
    alone, pounding, damped = (rotations.mean(axis=0) for rotations in lesson.cases.values())
    growth = 100 * (pounding / alone - 1)
    lesson.says("in stories 4 to 7, by {}% to {}%", growth[3:].min(), growth[3:].max())
    lesson.says("It does not raise it in stories 1 to 3")
    assert growth[:3].max() < 0
    lesson.says("The dampers lower the mean rotation in every story. What is left is mostly in the lowest")
    assert (damped < alone / 2).all() and damped[0] > damped[1:].sum()


def test_where_a_chain_is_good_enough(lesson, quotients):
    counts = np.array([(abs(each - 1) <= 0.2).sum(axis=0) for each in quotients.values()])
    for name, row in zip(("Roof displacement", "Required gap", "Drift of story 1"), counts.T, strict=True):
        lesson.says(f"| {name} | {{}} | {{}} | {{}} |", *row)
    lesson.says("its lowest story typically drifts {} times as far", np.median(quotients[2][:, 2]))
    lesson.says("Under the worst record, its gap is {} times the frame's", quotients[2][:, 1].max())
    narrowest = min(each[:, 1].min() for each in quotients.values())
    lesson.says("never more than about {}% too narrow", round(100 * (1 - narrowest), -1))


def test_the_frames_lowest_story_is_stiffer_before_anything_yields(lesson):
    lesson.says("fixed to the ground, which makes its lowest story stiffer")
    gentle = replace(lesson.chains, scale=0.01)
    assert lesson.chain_over_frame(gentle, 2)[:, 2].min() > 1.2


def test_with_dampers_a_chain_gives_the_gap(lesson):
    pair = pk.paper_pair()
    damped = np.concatenate([lesson.chain_over_frame(pair, ratio) for ratio in RATIOS])
    lesson.says("within 20% under every record and at all three ratios, and their gap is always a little too")
    assert damped[:, 1].min() > 1 and damped[:, 1].max() < 1.2
    lesson.says("up to {} times the frame's drift in the lowest story", damped[:, 2].max())
    lesson.says("too little drift in some other stories, such as the fourth")
    chain, frame = (pk.simulate(each, contact=False).buildings[1] for each in (pair, lesson.twins(pair)))
    assert chain.envelope.drift_mm[3] < frame.envelope.drift_mm[3]
