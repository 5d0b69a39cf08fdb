"""What lesson 14 says in words."""

from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

from pounding_kit.capacity import shear_capacity_kN
from pounding_kit.teaching.self_check import all_exercises
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("14")


def limit_kN(lesson, slab_m):
    return all_exercises()["14.2"].right(lesson.yield_moment_kNm, lesson.clear_height_m, slab_m)


def failures(lesson, remedy):
    return np.sum(next(ratios for name, ratios in lesson.ratios.items() if name.startswith(remedy)) > 1)


def test_the_buildings_are_those_described(lesson):
    column, flats = lesson.column, lesson.flats
    lesson.says("holds shops, so it is {} m high", flats.heights_m[0])
    lesson.says(
        "is {} m above the ground, and only {} mm from", lesson.garage.levels_m[0], lesson.street.joint.gap_mm
    )
    lesson.says("The columns are {} mm square", column.width_mm)
    lesson.says("has a strength of {} MPa in compression", column.concrete_MPa)
    lesson.says("Here the hoops are {} mm apart", column.hoop_spacing_mm)
    lesson.says("**bars**, each {} mm thick", column.bar_mm)
    lesson.says("and ours are {} mm thick", column.hoop_mm)
    lesson.says("opposite face. Here it is {} mm", column.effective_depth_mm)
    lesson.says("which is {} MPa", column.steel.yield_MPa)
    lesson.says("gives {} records that are scaled", len(lesson.motions) / 2)
    lesson.says("which makes {} **runs**", len(lesson.motions))
    lesson.says(
        "They are {} mm apart, in place of {} mm", lesson.more_hoops.hoop_spacing_mm, column.hoop_spacing_mm
    )
    lesson.says("They are {} mm thick, in place of {} mm", lesson.thicker_bars.bar_mm, column.bar_mm)
    top = next(
        hinge for hinge in lesson.shake(lesson.motions[0]).buildings[1].hinges if hinge.position == "top"
    )
    lesson.says("so $L$ is {} m", top.point_m[1])
    assert top.point_m[1] == lesson.clear_height_m


def test_the_capacity_and_the_shears_by_hand(lesson):
    assert lesson.capacity_kN == pytest.approx(lesson.struck.capacity_kN)
    lesson.says("The column's capacity is {} kN", lesson.capacity_kN)
    lesson.says("The demand is at most {} kN, which is half of the capacity", lesson.sway_shear_kN)
    assert lesson.sway_shear_kN / lesson.capacity_kN == pytest.approx(0.5, abs=0.02)
    lesson.says("TS 500 writes the {} as 0.8 × 0.65", 0.8 * 0.65)
    lesson.says("Our column stays well below it")
    crushing_kN = shear_capacity_kN(replace(lesson.column, hoop_mm=16, hoop_spacing_mm=50))
    assert shear_capacity_kN(lesson.more_hoops, axial_kN=lesson.axial_kN) < 0.6 * crushing_kN
    lesson.says("Our columns would fail in shear before they reached this limit")
    assert limit_kN(lesson, 2.5) > lesson.capacity_kN
    moment = lesson.yield_moment_kNm
    lesson.says("2 × {} / 3 = {} kN", moment, 2 * moment / 3)
    lesson.says("2 × {} / 1.25 = {} kN", moment, limit_kN(lesson, 3))
    lesson.says("far above the capacity of {} kN", lesson.capacity_kN)
    for phrase in ("you should get {} kN", "the shear cannot pass {} kN"):
        lesson.says(phrase, limit_kN(lesson, 3))
    lesson.says(
        "finds {} kN, a little below our limit of {} kN", lesson.struck.peak_shear_kN, limit_kN(lesson, 3)
    )


def test_level_floors_strike_harder_and_spare_the_column(lesson):
    struck, level = ([lesson.shake(m, lesson.garage_with(h)) for m in lesson.motions] for h in (3, 4.5))
    on_column, on_floor = (
        np.array([run.joints[0].peak_force_kN for run in runs]) for runs in (struck, level)
    )
    assert lesson.answer_to("force_guess") == "It becomes several times larger"
    assert np.median(on_floor[on_column > 0] / on_column[on_column > 0]) > 3
    lesson.says(
        "about {} kN when the slab strikes the columns, and about {} kN",
        round(on_column[0], -2),
        round(on_floor[0], -2),
    )
    lesson.says("our column carries only {} kN", level[0].buildings[1].columns[0].peak_shear_kN)
    lesson.says("gives the struck column only {} kN", lesson.by_height[3][1])
    lesson.says("the slab's force on one column is the sum of the two shears")
    assert 0.7 < on_column.max() / (3 * (limit_kN(lesson, 3) + 2 * lesson.yield_moment_kNm / 3)) < 1


def test_the_solver_reaches_the_limit_by_hand_and_never_passes_it(lesson):
    lesson.says(
        "the largest shear is {} kN. That is just under the limit of {} kN",
        lesson.alone_kN.max(),
        lesson.sway_shear_kN,
    )
    reached = {h: shears.max() / limit_kN(lesson, h) for h, shears in lesson.by_height.items()}
    lesson.says("No dot lies above the curve. At 1.5, 2 and 2.5 m the highest dots reach it")
    assert (
        max(reached.values()) < 1.001
        and min(reached[1.5], reached[2], reached[2.5]) > 0.99
        and reached[3.5] < 0.8
    )
    lesson.says("At 3 m they come close to it")
    assert 0.9 < reached[3] < 0.99
    lesson.says("so the upper hinge never reaches $M_y$")
    for motion in lesson.motions:
        hinges = lesson.shake(motion, lesson.garage_with(3.5)).buildings[1].hinges
        assert next(hinge for hinge in hinges if hinge.position == "top").state == "elastic"
    counts = {h: np.sum(shears > lesson.capacity_kN) for h, shears in lesson.by_height.items()}
    lesson.says("The column fails in some runs at every height. It fails most often when one piece is short")
    assert min(counts.values()) > 0 and set(sorted(counts, key=counts.get)[-2:]) == {1.5, 3.5}
    lesson.says("it fails in {} of the {} runs", counts[3], len(lesson.motions))


def test_the_remedies(lesson):
    assert lesson.answer_to("remedy_guess") == "More hoops"
    lesson.says("Three cases have no failure")
    assert [name for name in lesson.ratios if not failures(lesson, name)] == [
        "Level floors",
        "Wide gap, 110 mm",
        "More hoops",
    ]
    needed_mm = max(lesson.shake(motion).joints[0].required_gap_mm for motion in lesson.motions)
    lesson.says("prevents every collision. The worst run needs {} mm", needed_mm)
    assert needed_mm < 110
    lesson.says(
        "of {} mm lowers the number of failures from {} to {}",
        lesson.code_gap_mm,
        failures(lesson, "As built"),
        failures(lesson, "Code"),
    )
    lesson.says("But the largest shear does not fall")
    assert lesson.column_shears_kN(gap_mm=lesson.code_gap_mm).max() >= lesson.by_height[3].max()
    lesson.says("**Thicker bars** leave {} failures", failures(lesson, "Thicker"))
    assert shear_capacity_kN(lesson.thicker_bars, axial_kN=lesson.axial_kN) <= lesson.capacity_kN
    lesson.says("In these runs the largest shear is a little lower")
    thicker_kN = lesson.column_shears_kN(right=lesson.flats_with(lesson.thicker_bars))
    assert 0.85 < thicker_kN.max() / lesson.by_height[3].max() < 1
    lesson.says("in the flats leave {} failures. The flats sway less", failures(lesson, "Dampers"))
    damped = lesson.flats_with(lesson.column, lesson.dampers)
    for motion in lesson.motions:
        bare_mm, damped_mm = (
            lesson.shake(motion, right=b).buildings[1].peak_roof_mm for b in (lesson.flats, damped)
        )
        assert damped_mm < bare_mm


def test_the_answers(lesson):
    lesson.says("The answer is {} mm, so we would choose 60 mm", lesson.spacing_mm)
    hooped = replace(lesson.column, hoop_spacing_mm=lesson.spacing_mm)
    assert shear_capacity_kN(hooped, axial_kN=lesson.axial_kN) == pytest.approx(limit_kN(lesson, 3))
    lesson.says("Dampers in the flats alone are not enough, but dampers in both buildings are")
    one, both = (shears.max() for shears in lesson.designed.values())
    assert one > lesson.capacity_kN > both
    lesson.says("a stronger earthquake can still close the gap and break the column")
    stronger = [
        lesson.shake((record, 2 * scale), *lesson.designs["Dampers in both"], 30)
        for record, scale in lesson.motions
    ]
    assert max(run.buildings[1].columns[0].peak_shear_kN for run in stronger) > lesson.capacity_kN


def test_both_buildings_are_struck_and_bending_does_damage_too(lesson):
    lesson.says("Columns fail in both buildings, and in more than one story")
    failed = [name for (name, _), count in lesson.house_failures.items() if count]
    assert failed.count("house") > 1 and failed.count("flats") > 1
    lesson.says("Its floors are at {}, {} and {} m", *lesson.house.levels_m)
    lesson.says("The floors of the flats are at {}, {}, {} and {} m", *lesson.flats.levels_m)
    lesson.says("hinges of the flats pass their collapse limit even without a collision")
    states = [lesson.shake(motion, gap_mm=1000).buildings[1].worst_hinge_state for motion in lesson.motions]
    assert "past collapse limit" in states


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda m, h, s: 2 * m / (h - s), "always the piece above"),
        (lambda m, h, s: min(2 * m / s, 2 * m / (h - s)), "longer piece"),
        (lambda m, h, s: max(m / s, m / (h - s)), "one hinge"),
    ],
)
def test_a_typical_slip_is_named(wrong, words):
    assert words in check("14.2", wrong).remark
