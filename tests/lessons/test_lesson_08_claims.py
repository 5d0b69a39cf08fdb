"""What lesson 08 says in words."""

import numpy as np
import pytest
from lesson_runs import run_lesson
from scipy.stats import sem

import pounding_kit as pk
from pounding_kit.codes import gap_rules
from pounding_kit.frames.hinge import DAMAGE_LIMITS
from pounding_kit.model.edits import base_strength_ratio
from pounding_kit.studies.papers.ozer.inputs import PRINTED_SPECTRUM, PUBLISHED_CODE_GAP_MM
from pounding_kit.teaching.exercises.lesson_08 import EXERCISES
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("08")


def reduction_percent(fixed_mm, damped_mm):
    return 100 * (1 - damped_mm.mean() / fixed_mm.mean())


def test_the_papers_table(lesson):
    fixed, damped = lesson.paper_fixed, lesson.paper_damped
    lesson.says("for which the code asks for a gap of {} mm", PUBLISHED_CODE_GAP_MM)
    for phrase in ("On average, the buildings need {} mm", "until our mean is exactly {} mm"):
        lesson.says(phrase, fixed.mean())
    for phrase in ("they need only {} mm", "the paper's {} mm for another building", 'such as "{} mm"'):
        lesson.says(phrase, damped.mean())
    lesson.says("The paper prints all {} results", fixed.size + damped.size)
    lesson.says("abstract says that dampers reduce the mean gap by 43.6%")
    assert "43.6%" in " ".join(lesson.study.report.notes)
    lesson.says("The table gives {}%", reduction_percent(fixed, damped))
    lesson.says("Half of the gaps without dampers lie between 85 and 88 mm, and none is larger")
    assert (fixed > 85).sum() == 11 and fixed.max() < 88
    lesson.says("In the paper, dampers help under every record")
    assert (damped < fixed).all()
    lesson.says("three records need more than the code's gap even with dampers")
    assert (damped > PUBLISHED_CODE_GAP_MM).sum() == 3


def test_what_the_repeat_assumes(lesson):
    short, tall = lesson.study.scenario.buildings
    lesson.says("| {} and {} s, assumed", short.period_s, tall.period_s)
    lesson.says("| {} and {}, assumed", short.strength_ratio, tall.strength_ratio)
    lesson.says("four in each story at {}°, assumed", tall.dampers.angle_deg)
    assert short.dampers.per_story == tall.dampers.per_story == 4
    lesson.says("| {} other records", len(lesson.fixed))
    lesson.says("runs the {} analyses", len(lesson.study.batch))


def test_the_means_come_back_and_the_scatter_does_not(lesson):
    fixed, damped = lesson.fixed, lesson.damped
    for ours, paper in ((fixed, lesson.paper_fixed), (damped, lesson.paper_damped)):
        assert (
            lesson.answer_to("repeat_guess") == f"About {round(abs(ours.mean() / paper.mean() - 1), 1):.0%}"
        )
    lesson.says("the mean is above the code's gap. With dampers, it is well below")
    assert damped.mean() < 0.75 * PUBLISHED_CODE_GAP_MM < PUBLISHED_CODE_GAP_MM < fixed.mean()
    lesson.says("our gaps run from {} to {} mm", fixed.min(), fixed.max())
    assert fixed.std() > 1.5 * lesson.paper_fixed.std()


def test_the_standard_error(lesson):
    savings_mm = lesson.fixed - lesson.damped
    assert EXERCISES["08.2"].right(lesson.fixed, lesson.damped) == pytest.approx(sem(savings_mm))
    lesson.says("mean saving is {} mm, and its standard error is {} mm", savings_mm.mean(), sem(savings_mm))
    lesson.says("the standard error is {} / √3 = {} mm", np.std([10, 20, 30], ddof=1), sem([10, 20, 30]))


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda a, b: (a - b).std() / len(a) ** 0.5, "ddof=1"),
        (lambda a, b: (a - b).std(ddof=1) / len(a), "its square root"),
        (lambda a, b: (a + b).std(ddof=1) / len(a) ** 0.5, "sign"),
    ],
)
def test_a_slip_in_the_standard_error_is_named(wrong, words):
    assert words in check("08.2", wrong).remark


def test_the_frames_and_their_collapses(lesson):
    framed, chain = lesson.framed, lesson.study.scenario.buildings[1]
    tall = framed.scenario.buildings[1]
    lesson.says("square plans with three bays in each direction")
    assert {len(frame.bays_m) for frame in tall.frames} == {3} and tall.plan_m[0] == tall.plan_m[1]
    lesson.says("a period of {} s, where we assumed {} s", tall.period_along_row_s, chain.period_s)
    lesson.says("is {} of its weight, where we assumed {}", base_strength_ratio(tall), chain.strength_ratio)
    lesson.says("runs all {} analyses with frames, under the same records", len(framed.batch))
    assert framed.chains.fixed_mm == lesson.study.fixed_mm
    lesson.says("drifts by more than {}% of its height", 100 * tall.collapse_drift_ratio)
    lesson.says("the two records that we left out. Both come from one station in the Landers earthquake")
    lost = [run for run in framed.batch.runs if not run.ok]
    records = [pk.bundled_record(name) for name in {run.record for run in lost}]
    assert [(record.event, record.station) for record in records] == [("Landers 1992", "Lucerne")] * 2
    assert all("(7-story) collapsed" in run.message for run in lost)


def test_all_three_models_agree_on_the_dampers(lesson):
    reductions = [reduction_percent(*gaps) for gaps in lesson.compared.values()]
    lesson.says("by {}% in the paper, by {}% in our story chains, and by {}% in our frames", *reductions)
    assert "by about half" in lesson.answer_to("frames_guess") and reductions == pytest.approx(
        [50] * 3, abs=6
    )


def test_the_codes_gap_is_too_narrow_only_for_the_story_chains(lesson):
    chains_mm, frames_mm = (lesson.compared[name][0].mean() for name in ("Our story chains", "Our frames"))
    chains_code_mm, frames_code_mm = (study.rules.tbec.gap_mm for study in (lesson.study, lesson.framed))
    lesson.says("story chains need {} mm on average, and the code asks for {} mm", chains_mm, chains_code_mm)
    lesson.says("frames need {} mm on average, and the code asks for {} mm", frames_mm, frames_code_mm)
    assert chains_code_mm < chains_mm and frames_mm < frames_code_mm
    unlimited = gap_rules(*lesson.framed.scenario.buildings, lesson.study.spectrum, limits=False)
    lesson.says("Without these two limits, the code would ask for {} mm", unlimited.tbec.gap_mm)
    assert unlimited.tbec.gap_mm < frames_mm


def test_where_the_hinges_form(lesson):
    def yielded(result):
        return [
            [h for h in response.hinges if h.state != "elastic" and b.frames[h.frame - 1].direction == "x"]
            for b, response in zip(result.scenario.buildings, result.buildings, strict=True)
        ]

    examples = lesson.framed.examples
    lesson.says("one typical record, from Kobe")
    assert examples["Fixed-base"].scenario.record.event == "Kobe 1995"
    (short, tall), (damped_short, damped_tall) = map(yielded, examples.values())
    lesson.says("Nearly all the hinges are at the ends of beams, or at the feet of the lowest columns")
    assert np.mean([h.kind == "beam" or (h.story, h.position) == (1, "bottom") for h in short + tall]) > 0.95
    lesson.says("have no hinge at all, and the 7-story frames have less than half as many")
    assert not damped_short and len(damped_tall) < len(tall) / 2
    minimum, safety, collapse = (100 * share for share in DAMAGE_LIMITS.values())
    lesson.says("past minimum damage | {}% to {}%", minimum, safety)
    lesson.says("past safety limit | {}% to {}%", safety, collapse)


def test_what_the_result_rests_on(lesson):
    study, reruns = lesson.study, lesson.reruns
    lesson.says("dampers reduce the mean gap under every one of these assumptions")
    assert all(rerun.damped.mean < rerun.fixed.mean for rerun in reruns.values())
    means_mm = {name: rerun.damped.mean for name, rerun in reruns.items()}
    lesson.says("the mean lies between {} and {} mm", min(means_mm.values()), max(means_mm.values()))
    moved_mm = {name: abs(mean_mm - study.damped.mean) for name, mean_mm in means_mm.items()}
    assert lesson.answer_to("assumption_guess").startswith(max(moved_mm, key=moved_mm.get))
    lesson.says("the mean grows by {} mm", moved_mm["One damper in each story"])
    lesson.says("moves by only about {} mm", max(mm for name, mm in moved_mm.items() if "period" in name))
    lesson.says("moves by less than 1 mm")
    assert max(mm for name, mm in moved_mm.items() if "25%" in name) < 1
    lesson.says("rises from {} to {} mm", study.fixed.mean, reruns["The buildings change places"].fixed.mean)
    lesson.says("swapping the buildings is the same as reversing every record")
    mirrored = [(record, -scale) for record, scale in study.records.scaled]
    swapped = lesson.gap_study(records=mirrored, sensitivity=False, progress=False)
    assert swapped.fixed_mm == pytest.approx(reruns["The buildings change places"].fixed_mm, rel=0.01)


def test_where_dampers_do_most_harm_the_bare_pair_leans_apart(lesson):
    lesson.says("under {} of the {} records. How", (lesson.damped > lesson.fixed).sum(), len(lesson.fixed))
    bare, damped = lesson.show_record(lesson.order[0])[0].values()
    assert bare.joints[0].peak_closure_mm < 10 < damped.joints[0].peak_closure_mm
    lesson.says("end up {} mm further apart", -bare.joints[0].closure_mm[-1, -1])
    lesson.says("With dampers, no story yields")
    assert not any(time for building in damped.buildings for time in building.yield_times_s)


def test_two_changes_at_once(lesson):
    mine = lesson.mine
    lesson.says("The dampers still help, but the mean is now above the code's gap")
    assert PUBLISHED_CODE_GAP_MM < mine.damped.mean < mine.fixed.mean
    lesson.says("half of the records need less than 40 mm. Two records need more than 250 mm each")
    assert mine.damped.median < 40 and sum(gap_mm > 250 for gap_mm in mine.damped_mm) == 2


def test_the_two_spectra(lesson):
    site = lesson.study.spectrum
    lesson.says("prints $S_{DS} = {}$ g and $S_{D1} = {}$ g", PRINTED_SPECTRUM.sds_g, PRINTED_SPECTRUM.sd1_g)
    lesson.says("the code's formulas give {} g and {} g", site.sds_g, site.sd1_g)
    lesson.says("the printed spectrum is more than 1.5 times as strong as ours")
    assert (PRINTED_SPECTRUM.sa_g([0.61, 1.3]) > 1.5 * site.sa_g([0.61, 1.3])).all()
    lesson.says("One analysis collapses")
    assert lesson.printed.batch.counts["collapsed"] == 1
    lesson.says("the mean is now about as large as the paper's code gap")
    assert lesson.printed.damped.mean == pytest.approx(PUBLISHED_CODE_GAP_MM, rel=0.05)
