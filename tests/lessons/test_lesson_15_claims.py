"""What lesson 15 says in words."""

from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

import pounding_kit as pk
from pounding_kit.teaching.self_check import all_exercises
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("15")


def test_the_buildings_and_the_numbers_by_hand(lesson):
    lesson.says("which is {} m long and {} m wide", *lesson.low.plan_m)
    lesson.says("moved the mass centre to $y = {}$ m", lesson.eccentric.mass_centre_m[1])
    arms = [np.array(frame.at_m) - np.mean(frame.at_m) for frame in lesson.low.frames]
    lesson.says("have arms of {}, {}, {} and {} m", *abs(arms[0]))
    lesson.says(
        "have arms of {}, {} and {} m. The squares add up to {} m²", *abs(arms[1]), sum(a @ a for a in arms)
    )
    factor = lesson.twist_factor(
        np.array(lesson.along_frames.at_m), np.array(lesson.across_frames.at_m), 12, 18
    )
    lesson.says("/ 252 = {}. So that edge moves {}% further", factor, 100 * (factor - 1))
    lesson.says("the solver gives {}, and we found {}", lesson.factors["Back edge"][1], factor)
    assert lesson.factors["Front edge"][1] < 1 and lesson.twisted.yielded_hinge_count == 0
    lesson.says(
        "The closure is {} mm at the front corner and {} mm at the back corner",
        *(lesson.left_mm - lesson.right_mm),
    )


@pytest.mark.parametrize(("along_m", "mass_y_m"), [([0, 6, 12, 18], 12), ([0, 3, 18], 11)])
def test_the_twist_factor_is_exact_when_all_frames_are_equal(lesson, along_m, mass_y_m):
    lesson.says("have one more bay than the others, so they are stiffer than we assumed")
    frames = [
        replace(lesson.along_frames, at_m=along_m),
        replace(lesson.across_frames, bays_m=lesson.along_frames.bays_m),
    ]
    centred, twisted = (
        pk.simulate(
            pk.Scenario(lesson.slow_push, [replace(lesson.low, frames=frames, mass_centre_m=[6, y_m])])
        ).buildings[0]
        for y_m in (np.mean(along_m), mass_y_m)
    )
    for y_m in (0, 18):
        found = lesson.displacement_at_mm(twisted, mass_y_m, y_m)[-1, -1] / centred.displacement_mm[-1, -1]
        by_hand = all_exercises()["15.2"].right(
            np.array(along_m), np.array(lesson.across_frames.at_m), mass_y_m, y_m
        )
        assert found == pytest.approx(by_hand, abs=0.003)


def test_the_corner_needs_more_than_the_mass_centres(lesson):
    lesson.says("The solver's required gap is that of the worse corner")
    assert max(lesson.corner_gaps_mm.values()) == pytest.approx(
        lesson.kocaeli.joints[0].required_gap_mm, rel=0.002
    )
    gap_mm = lesson.gap_at_centres_mm(lesson.kocaeli)
    lesson.says("would choose {} mm, and the buildings would collide", gap_mm)
    assert (
        pk.simulate(replace(lesson.kocaeli.scenario, joint=pk.Joint(gap_mm=np.ceil(gap_mm))))
        .joints[0]
        .impact_count
    )
    lesson.says("That makes {} **runs**", len(lesson.runs))
    more = 100 * (lesson.corner_mm / lesson.centre_mm - 1)
    lesson.says("from {}% to {}% more, and {}% more on average", more.min(), more.max(), more.mean())
    lesson.says("needed {}% more gap than the mass centres", more.mean())
    more = 100 * (lesson.corner_mm / lesson.no_twist_mm - 1)
    lesson.says("The corner needs from {}% less to {}% more", -more.min(), more.max())
    lesson.says("is about right on average")
    assert abs(more.mean()) < 5
    assert lesson.answer_to("corner_guess") == "It depends on the record"
    worse = [run.joints[0].corner_closure_mm.max(axis=(0, 1)).argmax() for run in lesson.runs]
    assert set(worse[::2]) == {0, 1}


def test_the_second_component(lesson):
    gaps_mm = lesson.sideways_gaps_mm
    assert lesson.answer_to("across_guess").endswith("(in x)")
    assert gaps_mm[6, 9] < 0.01 and gaps_mm[6, 12] < 0.01
    lesson.says("shaking across the row closes the gap by {} mm", gaps_mm[8, 9])
    more = 100 * (lesson.both_mm / lesson.one_mm - 1)
    lesson.says(
        "anything from {}% less to {}% more. On average it adds only {}%",
        -more.min(),
        more.max(),
        more.mean(),
    )


def test_one_blow_by_hand_and_by_the_solver(lesson):
    radius_m2 = lesson.low.inertias[-1] / lesson.low.masses_t[-1]
    lesson.says("/ 12 = {} m²", radius_m2)
    by_hand, found = 1 + 8.5 * 9 / radius_m2, lesson.moved_by_blow_mm(18) / lesson.moved_by_blow_mm(9)
    lesson.says("1 + 8.5 × 9 / 39 = {}", by_hand)
    lesson.says("The solver gives {}, which is close to our {}", found, by_hand)
    assert found == pytest.approx(by_hand, rel=0.05)
    lesson.says("The ratio is −{}, so the front edge moves to the right", -lesson.ratio)
    lesson.says("Its velocity changes by +{} m/s", lesson.front_change_m_per_s)


def test_an_offset_neighbour_twists_a_symmetric_building(lesson):
    lesson.says("The twist begins with the first blow")
    twist = lesson.hit.buildings[0].twist_rad
    assert abs(twist[lesson.hit.time_s < lesson.blow.time_s]).max() < 1e-9 < 1e-4 < abs(twist).max()
    runs = {
        m: lesson.all_runs(lesson.low, replace(lesson.tall, offset_m=m), 20, contact=True) for m in (0, 9)
    }
    assert lesson.edge_mm[0].max() == 0 and all(run.joints[0].impact_count for run in runs[0])
    sway_mm = {m: np.mean([run.buildings[0].peak_roof_mm for run in runs[m]]) for m in runs}
    lesson.says("The sway of the mass centre hardly changes with the offset")
    assert sway_mm[9] == pytest.approx(sway_mm[0], rel=0.07)
    lesson.says(
        "moves the edges by {} mm on average. That is almost a third of the sway", lesson.edge_mm[9].mean()
    )
    assert 0.28 < lesson.edge_mm[9].mean() / sway_mm[9] < 1 / 3
    lesson.says("An offset does not change the required gap of two symmetric buildings")
    assert lesson.required_gaps_mm(runs[9]) == pytest.approx(lesson.no_twist_mm, rel=0.002)


def test_the_balanced_building(lesson):
    lesson.says("the corners need the same gap as the mass centres. But the gap is not smaller in every run")
    centres_mm = [lesson.gap_at_centres_mm(run) for run in lesson.balanced_runs]
    assert lesson.balanced_mm == pytest.approx(centres_mm, rel=0.002)
    assert (lesson.balanced_mm > 1.05 * lesson.corner_mm).any()
    lesson.says("The new frames also shorten the low building's period")
    assert lesson.balanced.first_period_s < lesson.eccentric.first_period_s


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda a, b, m, y: 1 + (m - a.mean()) * (y - a.mean()) / a.var(), "resist the turn too"),
        (
            lambda a, b, m, y: 1 + (m - a.mean()) * (y - a.mean()) / (len(a) * a.var() + len(b) * b.var()),
            "n is missing",
        ),
    ],
)
def test_a_typical_slip_is_named(wrong, words):
    assert words in check("15.2", wrong).remark
