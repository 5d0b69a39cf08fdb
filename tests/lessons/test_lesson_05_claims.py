"""What lesson 05 says in words."""

import json
from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

from pounding_kit import paper_pair
from pounding_kit.codes import gap_rules, lateral_forces, tbec_gap
from pounding_kit.codes.gaps import correlation
from pounding_kit.plots.gap import rules_figure
from pounding_kit.solver.levels import DRIFT_LIMITS, LIFE_SAFETY
from pounding_kit.studies import gap_study
from pounding_kit.studies.design.runs_in_words import runs_past
from pounding_kit.teaching.exercises.lesson_05 import EXERCISES
from pounding_kit.widgets import check
from pounding_kit.widgets.pages.design.page import DesignPage

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("05")


def required_mm(lesson, period_s, strength_ratio=None, record="RSN1158-DZC180"):
    result = lesson.apart(record, lesson.frame(0.6, strength_ratio), lesson.frame(period_s, strength_ratio))
    return result.joints[0].peak_closure_mm, result


def test_near_twins_need_most_of_their_sway_and_less_if_they_yield(lesson):
    gap = lesson.run.joints[0].peak_closure_mm
    left, right = (building.peak_roof_mm for building in lesson.run.buildings)
    for peak in (left, right):
        lesson.says("are 0.60 and 0.66 s, and each roof moves about {} mm", round(peak, -1))
    assert lesson.answer_to("twins_guess") == f"About {round(gap, -1):.0f} mm"
    lesson.says("With a difference of only {}%, they need {} mm", 100 * (0.66 / 0.6 - 1), gap)
    lesson.says("takes {} s longer than the left one. After five cycles it is {} s late", 0.06, 5 * 0.06)
    lesson.says("gives {} + {} = {} mm for this pair, but {} mm is enough", left, right, left + right, gap)
    lesson.says("The solver found {} mm, and the absolute sum gave {} mm", gap, left + right)
    lesson.says("With equal periods, the buildings need no gap at all")
    assert required_mm(lesson, 0.6)[0] == pytest.approx(0, abs=1e-6)
    lesson.says("Go back to 0.66 s and to the first record, and let the stories yield")
    assert required_mm(lesson, 0.66, 0.15)[0] < gap / 2


def test_the_four_steps(lesson):
    lesson.says("values 3, −1, 1 and −5 mm")
    size = lesson.rms(np.array([3, -1, 1, -5]))
    lesson.says("The mean of the squares is {}, so the RMS is {} mm", size**2, size)
    lesson.says("so this equation is exact")
    assert np.sqrt(lesson.square) == pytest.approx(lesson.rms(lesson.closure))
    factors = (lesson.peaks[name] / lesson.rms(u) for name, u in lesson.motions.items())
    lesson.says("The peaks are {}, {} and {} times their RMS values", *factors)
    rho = lesson.correlation(0.66 / 0.6)
    lesson.says(r"gives $\rho$ = {}, which is close to the {} of step 2", rho, lesson.rho_of_run)
    left, right = (round(building.peak_roof_mm) for building in lesson.run.buildings)
    by_hand = np.sqrt(left**2 + right**2 - 2 * round(rho, 2) * left * right)
    lesson.says(
        r"{}^2 + {}^2 - 2 \times {} \times {} \times {}} \approx {}", left, right, rho, left, right, by_hand
    )
    lesson.says("is almost zero once the period ratio reaches 1.5")
    assert lesson.correlation(1.5) < 0.1


@pytest.mark.parametrize("periods_and_zeta", [(0.6, 0.66, 0.05), (1.2, 0.5, 0.02), (0.6, 0.8, 0.2)])
def test_the_exercises_rule_is_the_packages(lesson, periods_and_zeta):
    *periods_s, zeta = periods_and_zeta
    rho = correlation(*(replace(lesson.frame(period_s), damping_ratio=zeta) for period_s in periods_s))
    gap = EXERCISES["05.2"].right(50, 90, *periods_and_zeta)
    assert gap == pytest.approx(np.sqrt(50**2 + 90**2 - 2 * rho * 50 * 90))


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("np.sqrt", "", "The square root is missing"),
        ("left_period_s, zeta)", "left_period_s)", "`zeta` is forgotten"),
        ("right_period_s / left_period_s", "right_mm / left_mm", "the ratio of the periods"),
        ("right_period_s / left_period_s, zeta", "left_period_s, right_period_s", "given both periods"),
        ("right_period_s / left_period_s", "right_period_s * left_period_s", "should divide"),
        ("- 2 * rho", "+ 2 * rho", "wrong sign"),
        ("2 * rho", "rho", "factor of 2"),
        ("right_mm**2", "right_mm", "square of `right_mm` is missing"),
    ],
)
def test_a_slip_in_the_rule_is_named(lesson, right, wrong, words):
    code = next(cell.source for cell in lesson.answers if "05.2" in cell.source).partition("check(")[0]
    names = {"np": np, "correlation": lesson.correlation}
    exec(code.replace(right, wrong), names)
    verdict = check("05.2", names["double_difference_mm"])
    assert verdict.right is False and words in verdict.remark


def test_kobe_needs_more_than_the_srss(lesson):
    lesson.says("Under Kobe at 0.90 s, the closure is larger than the SRSS")
    gap, result = required_mm(lesson, 0.9, record=lesson.RECORDS["Kobe 1995"])
    assert gap > lesson.estimates_mm(result)["SRSS"]


def test_the_double_difference_is_a_mean_for_elastic_buildings_and_too_wide_for_yielding_ones(lesson):
    solver, rule = lesson.elastic.mean(axis=1).T
    lesson.says("under {} of the records", len(lesson.names))
    lesson.says("the dashed line of the rule follows the solver's curve well")
    assert solver == pytest.approx(rule, abs=0.15)
    lesson.says("From a period ratio of about {}, the rule is almost the same as the SRSS", lesson.ratios[5])
    assert rule[5:] == pytest.approx(1, abs=0.03)
    lesson.says("about half of the runs need more than the SRSS")
    assert 0.4 < np.mean(lesson.elastic[5:, :, 0] > 1) < 0.6
    lesson.says("Yielding buildings of equal strength need less than the rule says")
    assert (lesson.yielding[1:, :, 0].mean(axis=1) < 0.8 * rule[1:]).all()


def test_correlation_is_symmetric_and_grows_with_damping(lesson):
    lesson.says("`correlation(r)` equals `correlation(1 / r)`")
    assert lesson.correlation(1.3) == pytest.approx(lesson.correlation(1 / 1.3))
    lesson.says("more damping gives a larger correlation")
    assert lesson.correlation(1.3, 0.2) > 4 * lesson.correlation(1.3)


@pytest.mark.parametrize(("floors", "story_height_m"), [("level", 3.2), ("not level", 4.0)])
def test_each_code_is_a_share_of_the_srss(lesson, floors, story_height_m):
    neighbour = replace(lesson.short, story_height_m=story_height_m)
    given = {"left_reduced_mm": [30] * 3, "right_reduced_mm": [40] * 3, "unanalysed": "neither"}
    gaps = gap_rules(lesson.short, neighbour, **given).gap_mm
    tbec, eurocode, asce = (gaps[code] / gaps["SRSS"] for code in ("TBEC-2018", "Eurocode 8", "ASCE 7"))
    lesson.says(f"| TBEC-2018 | {floors} | {{}} × 8 | {{}} |", tbec, tbec)
    lesson.says("each kind of building, which is {} for ours", 8 * asce)
    lesson.says("| ASCE 7 | level or not | {} | {} |", 8 * asce, asce)
    if floors == "level":
        lesson.says("| Eurocode 8 | level | {} × 8 | {} |", eurocode, eurocode)
        lesson.says("its factor of {} only if the floors of the two buildings are level", eurocode)
        lesson.says(r"$\eta = {}\,R/I$ if the floors are **level**", tbec)
        lesson.says("240 and 320 mm, and the SRSS of these is {} mm", gaps["SRSS"])
        lesson.says("2 × √(30² + 40²) = {} mm", gaps["TBEC-2018"])
    else:
        lesson.says("| Eurocode 8 | not level | {} | {} |", 8 * eurocode, eurocode)
        lesson.says(r"and ${}\,R/I$ if they are not", tbec)


def test_the_turkish_codes_gap_for_the_pair(lesson):
    gaps = lesson.rules.gap_mm
    low, between, higher = (tbec_gap(0, 0, height_m).gap_mm for height_m in (6, 7.5, 9))
    lesson.says("{} mm up to a height of 6 m, and {} mm more for every further 3 m", low, higher - low)
    lesson.says("a floor at 7.5 m needs {} mm", between)
    lesson.says("= 0.25 × 8 = {}. The highest", lesson.rules.tbec.alpha)
    lesson.says("the third floors, {} m above the ground", lesson.rules.levels_m[-1])
    lesson.says("so our code gap is {} mm", gaps["TBEC-2018"])
    assert lesson.eta * np.sqrt(2) * lesson.larger_mm == pytest.approx(gaps["TBEC-2018"])
    lesson.says("Lesson 00 used {} mm", lesson.pair.joint.gap_mm)
    peaks_mm = (lateral_forces(building, lesson.site).elastic_mm[2] for building in lesson.pair.buildings)
    lesson.says("under the design spectrum, which are {} and {} mm", *peaks_mm)
    lesson.says("For this pair, TBEC-2018 asks for {} of the SRSS", gaps["TBEC-2018"] / gaps["SRSS"])
    lesson.says("First, condition 2 decides the gap")
    assert lesson.rules.tbec.governs == "unanalysed neighbour"
    lesson.says("This minimum raises the reduced displacement of the tall building")
    assert "minimum base shear governs the 7-story" in lesson.rules.notes[0]


def test_the_rules_on_trial(lesson):
    gaps, share, needed = lesson.rules.gap_mm, lesson.trial.pounding_share, lesson.needed_mm
    assert {rule: np.mean(needed > gap) for rule, gap in gaps.items()} == pytest.approx(share)
    lesson.says("chooses {} records", len(lesson.chosen.suite))
    lesson.says("That makes {} runs", len(needed))
    lesson.says(
        "In {} of the {} runs, a story drifts by more than {}% of its height",
        runs_past(lesson.trial.batch.runs, LIFE_SAFETY),
        len(needed),
        100 * DRIFT_LIMITS[LIFE_SAFETY],
    )
    lesson.says("The grey lines are far apart")
    assert needed.max() > 3 * needed.min()
    lesson.says("is below the mean required gap, and {}% of the runs pound", 100 * share["TBEC-2018"])
    assert gaps["TBEC-2018"] < needed.mean()
    assert lesson.answer_to("code_guess") == "In most runs" and share["TBEC-2018"] > 0.55
    lesson.says("near the mean. At Eurocode 8's gap, {}% of the runs still pound", 100 * share["Eurocode 8"])
    lesson.says("Their gaps are almost twice as wide as that of TBEC-2018")
    for code in ("Eurocode 8", "ASCE 7"):
        assert gaps[code] == pytest.approx(needed.mean(), rel=0.2)
        assert 1.7 < gaps[code] / gaps["TBEC-2018"] < 2
        assert 0.25 < share[code] < 0.45
    lesson.says("Even the absolute sum can be too small, although it is more than three times the gap of")
    assert share["Absolute sum"] > 0 and gaps["Absolute sum"] > 3 * gaps["TBEC-2018"]


def test_the_dashboard_gives_the_same_shares_under_the_same_name(lesson):
    page = DesignPage(paper_pair())
    page.runner.wait()
    shown = json.loads(page.tabs[0].plot.figure_json)
    own = rules_figure(lesson.trial, suite=lesson.chosen.name)
    assert [trace["name"] for trace in shown["data"]] == [trace.name for trace in own.data]
    assert page.tabs[0].saved.rows == lesson.trial.floor_table.rows
    assert shown["layout"]["title"]["subtitle"]["text"] == own.layout.title.subtitle.text
    assert "suite=chosen.name" in "".join(cell.source for cell in lesson.notebook.cells)


def test_the_gap_studys_suite_gives_another_share(lesson):
    share = gap_study(sensitivity=False, progress=False).fixed_check.pounding_share["Eurocode 8"]
    lesson.says("With those records, only {}% of the runs pound at Eurocode 8's gap", 100 * share)


def test_the_answers(lesson):
    lesson.says("peaks of 30 and 50 mm need a gap of {} mm", lesson.double_difference_mm(30, 50, 1, 1, 0.05))
    lesson.says("12.8 m above the ground. At that height, their reduced displacements are 14 and 26 mm")
    gap = tbec_gap(14, 26, 12.8, level_floors=False)
    lesson.says(
        "0.5 × 8 = {}. Condition 1 gives {} mm and condition 3 gives {} mm",
        gap.alpha,
        gap.srss_mm,
        gap.height_mm,
    )
    lesson.says("The share is about {}, and each floor loses about {} m² more", lesson.factor, lesson.lost_m2)
    lesson.says("face each other along 20 m")
    new, old = (building.strength_ratio for building in lesson.twins.scenario.buildings)
    lesson.says("with a strength ratio of {}, and the right one is old, with {}", new, old)
    lesson.says("They move together until the weaker one yields")
    lesson.says("both have a period of {} s", lesson.twins.buildings[0].period_s)
    first_yield_s = min(time for time in lesson.twins.buildings[1].yield_times_s if time)
    closure = lesson.twins.joints[0].closure_mm[:, -1]
    assert np.abs(closure[lesson.twins.time_s < first_yield_s]).max() < 0.01
    assert abs(closure[-1]) > 5
