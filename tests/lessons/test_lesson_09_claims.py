"""What lesson 09 says in words."""

import math

import numpy as np
import pytest
from lesson_runs import run_lesson
from scipy.stats import sem

from pounding_kit.teaching.exercises.lesson_09 import EXERCISES
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("09")


def test_the_floors_weigh_alike_and_the_buildings_do_not(lesson):
    five, fifteen = lesson.buildings[5], lesson.buildings[15]
    lesson.says("the single floors have nearly the same mass")
    assert fifteen.masses_t[0] == pytest.approx(five.masses_t[0], rel=0.1)
    lesson.says("weighs about three times as much as the 5-story building")
    assert fifteen.weight_kN / five.weight_kN == pytest.approx(3, abs=0.2)


def test_one_record_raises_the_sway_on_one_side_and_cuts_it_on_the_other(lesson):
    five, fifteen, record = lesson.buildings[5], lesson.buildings[15], lesson.RECORDS["Northridge 1994"]
    rows = ([five], 0), ([five, fifteen], 0), ([fifteen, five], 1)
    alone, left, right = (lesson.shake(row, *record).buildings[place] for row, place in rows)

    def numbers(response):
        both_ways_mm = response.envelope.leftward_mm[-1], response.envelope.rightward_mm[-1]
        return *both_ways_mm, response.peak_roof_mm / alone.peak_roof_mm

    lesson.says("alone | **{} mm** | {} mm |", *numbers(alone)[:2])
    lesson.says("on the left of its neighbour | **{} mm** | {} mm | {} |", *numbers(left))
    lesson.says("on the right of its neighbour | {} mm | **{} mm** | {} |", *numbers(right))
    lesson.says("the 5-story building has a ratio of {}", numbers(left)[-1])
    lesson.says("the largest swing. The ratio is {}", numbers(right)[-1])
    assert lesson.answer_to("side_guess") == "It will be below 1" and numbers(right)[-1] < 1


def test_the_exercises_ratio_is_the_studys(lesson):
    five, fifteen, study = lesson.buildings[5], lesson.buildings[15], lesson.study
    ratio = EXERCISES["09.2"].right(five, fifteen, *study.records.scaled[0])
    assert ratio == pytest.approx(study.ratios(5, 15, "right")[0], rel=0.01)

    def forgets_the_place(own, neighbour, record, scale):
        touching, alone = (lesson.shake(row, record, scale).buildings[0] for row in ([neighbour, own], [own]))
        return touching.peak_roof_mm / alone.peak_roof_mm

    remark = check("09.2", forgets_the_place).remark
    assert "own=buildings[5], neighbour=buildings[15]" in remark and "the neighbour's roof" in remark


def test_the_mean_ratios_beside_the_papers(lesson):
    study = lesson.study
    records, pairs = len(study.records.scaled), math.comb(len(lesson.buildings), 2)
    lesson.says("Five buildings make {} different pairs", pairs)
    lesson.says("With {} records, that makes {} × 3 × {} = {}", records, pairs, records, len(study.batch))
    lesson.says("is the mean of {} ratios", len(study.ratios(5, 15)))
    lesson.says("the 15-story building is hardly affected by its lighter neighbours")
    assert list(study.beta["15"].values()) == pytest.approx([1] * 4, abs=0.05)
    lesson.says("sways further on average, and more so beside a tall neighbour")
    assert 1 < study.beta["5"]["8"] < study.beta["5"]["15"]
    lesson.says("Beside the 8-story building, we find almost no effect on its mean")
    assert study.beta["5"]["8"] < 1.03
    for other, beta in study.beta["5"].items():
        lesson.says("is about {} lower than the paper's", lesson.paper["5", other] - beta)


def test_the_scatter_exceeds_the_effect(lesson):
    study = lesson.study
    ratios = np.array(study.ratios(5, 15))
    lesson.says("is {}, but its single ratios run from {} to {}", ratios.mean(), ratios.min(), ratios.max())
    lesson.says("The heavy building scatters much less")
    for other, beta in study.beta["5"].items():
        assert np.std(study.ratios(5, other)) > max(2 * (beta - 1), 1.5 * np.std(study.ratios(15, 5)))
    # The two sides of one record are not independent, so each record counts once.
    lesson.says("would typically change by about {}. That", sem(ratios.reshape(2, -1).mean(axis=0)))
    for own in study.beta:
        chart = lesson.show_ratios(own)[1]
        low, high = chart.layout.yaxis.range
        assert all(low < min(trace.y) and max(trace.y) < high for trace in chart.data)


def test_the_parabola(lesson):
    curve, five, fifteen = lesson.equation, lesson.buildings[5], lesson.buildings[15]
    lesson.says(r"\beta = {}\,r^2 + {}\,r + {}", curve.a, curve.b, curve.c)
    lesson.says("has $r$ = {} / {} = {}", fifteen.period_s, five.period_s, max(lesson.r))
    lesson.says("$r$ from {} to {}", curve.lowest_ratio, curve.highest_ratio)
    lesson.says(
        "Beyond $r = {}$ it even says that pounding helps", max(np.roots([curve.a, curve.b, curve.c - 1]))
    )
    lesson.says(r"$\beta$ is {} and the displacement is {} mm", curve(2), 120 * curve(2))
    with pytest.warns(UserWarning, match="outside"):
        curve(3.4)


def test_frames_do_not_explain_the_lower_beta(lesson):
    framed, chains = lesson.framed, lesson.study.beta
    lesson.says("That is {} of the 660 analyses", sum(part.batch.counts["ok"] for part in framed.values()))
    (frame,) = framed[15].buildings["5"].frames
    lesson.says("Each frame has five bays")
    assert len(frame.bays_m) == 5
    columns_kNm = frame.columns[0][1].yield_moment_kNm + frame.columns[1][1].yield_moment_kNm
    beams_kNm = 2 * np.ravel(frame.beams[0])[0].yield_moment_kNm
    lesson.says("the columns are {} times as strong as the beams", columns_kNm / beams_kNm)
    lesson.says("β = {} with story chains, and {} in the paper", chains["5"]["15"], lesson.paper["5", "15"])
    assert lesson.answer_to("frames_guess").startswith(f"About {framed[15].beta['5']['15']:.2f}")
    lesson.says("our two models differ by 0.03 or less. For the 5-story building, both stay below the paper")
    for stories, part in framed.items():
        other = str(stories)
        assert part.chains.beta["5"][other] == chains["5"][other]  # so the records are the same
        assert part.beta["5"][other] == pytest.approx(chains["5"][other], abs=0.03)
        assert part.beta[other]["5"] == pytest.approx(chains[other]["5"], abs=0.03)
        assert part.beta["5"][other] < lesson.paper["5", other] - 0.05


def test_pounding_damages_the_tall_frame_above_the_low_roof(lesson):
    examples = lesson.framed[15].examples
    (low_alone, tall_alone), (low, tall) = (
        sorted(r.buildings, key=lambda b: b.period_s) for r in examples.values()
    )
    lesson.says("the analysis in which the 5-story frames have their largest ratio")
    assert low.peak_roof_mm / low_alone.peak_roof_mm == pytest.approx(max(lesson.framed[15].ratios(5, 15)))

    def growth_percent(stories):
        alone, touching = (np.array(lesson.rotations_rad(case, stories)) for case in examples)
        assert max(*alone, *touching) < 0.02  # the end of the plot's axis
        return 100 * (touching / alone - 1)

    lesson.says("the rotation in the first story by {}%", growth_percent(5)[0])
    lesson.says("Its roof moves only {}% further", 100 * (tall.peak_roof_mm / tall_alone.peak_roof_mm - 1))
    growth = growth_percent(15)
    lesson.says(
        "story {}, just above the roof of its neighbour, the rotation grows by {}%",
        growth.argmax() + 1,
        growth.max(),
    )
    lesson.says("The rotations at the top are large in both cases")
    assert all(np.argmax(lesson.rotations_rad(case, 15)) == 14 for case in examples)


def test_what_beta_hides(lesson):
    beta, away, towards, acceleration = lesson.ours[15].mean(axis=0)
    assert beta == pytest.approx(lesson.study.beta["5"]["15"], abs=0.005)
    lesson.says("the 5-story roof moves {}% further on average", 100 * (beta - 1))
    lesson.says("of {} sounds like a small change", beta)
    lesson.says("grows by {}%, and the sway towards it falls by {}%", 100 * (away - 1), 100 * (1 - towards))
    lesson.says("becomes about {} times as large", acceleration)
    assert "several times" in lesson.answer_to("acceleration_guess") and acceleration > 3


def test_softer_stories_widen_the_difference_from_the_paper(lesson):
    paper, bilinear, soft = (
        lesson.paper["5", "15"],
        lesson.ours[15][:, 0].mean(),
        lesson.cracking[:, 0].mean(),
    )
    lesson.says("| The paper | {} |", paper)
    lesson.says("Our bilinear stories | {} | {} lower", bilinear, paper - bilinear)
    lesson.says("Our peak-oriented stories | {} | {} lower", soft, paper - soft)
    lesson.says("by {}. That is nearly as much as the {}", bilinear - soft, paper - bilinear)


def test_the_optional_answers(lesson):
    ratios = lesson.ours[15][:, 0]
    lesson.says("falls from {} to {}, although", ratios.mean(), lesson.beta_light)
    heavy = lesson.shake([lesson.buildings[5], lesson.buildings[15]], "RSN68-PEL090", 2).buildings[0]
    alone_mm = lesson.alone.peak_roof_mm
    lesson.says("still above 1, but it is far smaller than beside the heavy neighbour")
    assert 0 < lesson.touching.peak_roof_mm - alone_mm < (heavy.peak_roof_mm - alone_mm) / 2
    lesson.says("holds the {} ratios", len(ratios))
    lesson.says("About half of the ratios are larger than the mean")
    assert np.mean(ratios > ratios.mean()) == pytest.approx(0.5, abs=0.12)
    lesson.says("A factor of {} covers about five analyses in six", lesson.cautious)
