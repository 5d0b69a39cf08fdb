"""What lesson 07 says in words, and that its exercises can tell good answers from bad."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

import pounding_kit as pk
from pounding_kit.motions import Scaled, check_suite, response_spectrum
from pounding_kit.paths import NOTEBOOKS
from pounding_kit.teaching.exercises.lesson_07 import EXERCISES
from pounding_kit.widgets import check

CORRALITOS, KOBE = "RSN753-CLS_128", "RSN1111-NIS090"

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("07")


def shaken(lesson, name, scale, **options):
    return pk.simulate(replace(lesson.pair, record=name, scale=scale), **options)


def test_the_records_of_loma_prieta(lesson):
    records = [r for r in map(pk.bundled_record, pk.record_names()) if r.event == "Loma Prieta 1989"]
    stronger = {record.station: record for record in sorted(records, key=lambda record: record.pga_g)}
    peaks_g = [record.pga_g for record in stronger.values()]
    lesson.says("an earthquake of magnitude {} struck", records[0].magnitude)
    lesson.says("the records of five of these stations")
    lesson.says("The five peaks lie between {} g and {} g", min(peaks_g), max(peaks_g))
    sketch = (NOTEBOOKS / "sketches" / "07-event.svg").read_text(encoding="utf-8")
    assert sorted(re.findall(r"peak ([\d.]+) g", sketch)) == sorted(f"{peak:.2f}" for peak in peaks_g)
    assert len(stronger) == 5
    lesson.says("need a gap of {} mm to stay apart", lesson.required_gap_mm(stronger["Corralitos"], 1))
    lesson.says("station BRAN, they need {} mm", lesson.required_gap_mm(stronger["BRAN"], 1))


def test_the_rules_are_those_of_the_lessons_code(lesson):
    rules, (shortest_s, longest_s) = lesson.rules, lesson.rules.period_range_s
    short_s, tall_s = (building.period_s for building in lesson.pair.buildings)
    down, up = shortest_s / short_s, longest_s / tall_s
    lesson.says("$V_{s30}$ of {} to {} m/s", *rules.vs30_m_per_s)
    lesson.says("have periods of {} and {} s", short_s, tall_s)
    lesson.says("from {} × {} = {} s to {} × {} = {} s", down, short_s, shortest_s, up, tall_s, longest_s)
    lesson.says(r"{}\,T_\text{short} \le T \le {}\,T_\text{tall}", down, up)
    lesson.says("the target at {} periods", len(lesson.periods_s))
    lesson.says("The suite has at least {} records", len(lesson.suite))
    lesson.says("the factors must lie between {} and {}", *rules.scale_bounds)
    lesson.says("must reach {} times the target", replace(rules, rule="srss").factor)
    lesson.says("{} g and {} g give {} g", 0.3, 0.4, math.hypot(0.3, 0.4))
    for building in lesson.pair.buildings:
        lesson.says("drifts by more than {}% of its height", 100 * building.collapse_drift_ratio)


def test_each_building_asks_for_its_own_factor(lesson):
    (target_g,), (kobe_g,) = lesson.site.sa_g([0.61]), response_spectrum(lesson.kobe, [0.61]).psa_g
    lesson.says("at 0.61 s the target is {} g", target_g)
    lesson.says("has {} g there. Its factor is {} / {} = {}", kobe_g, target_g, kobe_g, target_g / kobe_g)
    lesson.says("a factor of {}, and the short one needed {}", lesson.at_tall, target_g / kobe_g)


def test_scaling_cannot_mend_a_shape(lesson):
    manjil, chi_chi = lesson.RECORDS["Manjil 1990"], lesson.RECORDS["Chi-Chi 1999"]
    errors = lesson.shape_error[manjil], lesson.shape_error[chi_chi]
    lesson.says("The shape error is {} for Manjil, and {} for Chi-Chi", *errors)
    lesson.says("The Chi-Chi record is too weak at short periods and too strong at long periods")
    over_target = lesson.fit[chi_chi] * lesson.spectra_g[chi_chi] / lesson.target_g
    assert over_target[0] < 0.5 < 2 < over_target[-1]
    logarithms = np.log([1, 4])
    lesson.says("ln 1 = {} and ln 4 = {}", *logarithms)
    lesson.says("exp({}) = {}", logarithms.mean(), np.exp(logarithms.mean()))
    lesson.says("and {} in the example", logarithms.std())


def test_the_dotted_line_starts_from_an_elastic_run(lesson):
    lesson.says("The gap follows the dotted line only until a story yields")
    assert len(lesson.RECORDS) == 4
    for name in lesson.RECORDS.values():
        result = shaken(lesson, name, lesson.factors[0], contact=False)
        assert not any(time for building in result.buildings for time in building.yield_times_s)
    lesson.says("Where the solid curve stops")
    assert np.isnan(lesson.required_gap_mm(lesson.RECORDS["Chi-Chi 1999"], 2.5))


def test_a_stronger_record_can_need_less_because_the_buildings_lean_apart(lesson):
    growths = [
        lesson.required_gap_mm(name, 2) / lesson.required_gap_mm(name, 1) for name in (KOBE, CORRALITOS)
    ]
    assert lesson.answer_to("scale_guess").startswith("It may grow or shrink") and growths[0] < 1 < growths[1]
    lesson.says("the gap falls from {} to {} mm", *(lesson.required_gap_mm(KOBE, s) for s in (1, 2)))
    lesson.says("an early strong swing leaves the two buildings leaning away from each other")
    result = shaken(lesson, CORRALITOS, 1, contact=False)
    assert result.joints[0].closure_mm[result.time_s > 5, -1].mean() < -50


def test_the_mean_is_near_the_target_and_the_gaps_scatter(lesson):
    assert lesson.checked.met
    lesson.says("with a misfit of {}%", 100 * lesson.checked.misfit)
    gaps_mm = [lesson.required_gap_mm(*member) for member in lesson.suite]
    lesson.says("The required gaps run from {} to {} mm", min(gaps_mm), max(gaps_mm))


def test_a_mirrored_record_has_the_same_spectrum_and_another_gap(lesson):
    record = pk.bundled_record(CORRALITOS)
    mirrored = response_spectrum(replace(record, acceleration_g=-record.acceleration_g), lesson.periods_s)
    assert mirrored.psa_g == pytest.approx(lesson.spectra_g[CORRALITOS])
    lesson.says("their gap of {} mm from lesson 00", lesson.pair.joint.gap_mm)
    scenes, _, chart = lesson.show_mirror(next(iter(lesson.BOTH_WAYS.values())))
    as_recorded, mirrored = (scene.joints[0].impacts for scene in scenes.values())
    gaps_mm = [lesson.required_gap_mm(CORRALITOS, sign * lesson.fit[CORRALITOS]) for sign in (1, -1)]
    lesson.says("never touch. They need only {} mm", gaps_mm[0])
    lesson.says("collide many times. They need {} mm", gaps_mm[1])
    assert not as_recorded and len(mirrored) > 10
    assert "several times" in lesson.answer_to("mirror_guess") and gaps_mm[1] > 3 * gaps_mm[0]
    lesson.says("One curve is the other curve upside down")
    assert chart.data[0].y == pytest.approx(-chart.data[1].y, abs=0.01)
    lesson.says("Play the first ten seconds")
    assert mirrored[0].time_s < 10


def test_the_scenes_collide_when_their_curves_first_pass_the_gap(lesson):
    lesson.says("When a curve first rises above the dashed line")
    for name in lesson.BOTH_WAYS.values():
        scenes, _, chart = lesson.show_mirror(name)
        for scene, curve in zip(scenes.values(), chart.data, strict=False):
            above_s = curve.x[curve.y > lesson.pair.joint.gap_mm][:1].tolist()
            assert [i.time_s for i in scene.joints[0].impacts[:1]] == pytest.approx(above_s, abs=0.15)


def test_how_uncertain_a_mean_of_eleven_is(lesson):
    mean_mm, of_eleven = lesson.pool_mm.mean(), lesson.variation / 11**0.5
    lesson.says("Now imagine {} engineers", len(lesson.means_mm(11)))
    lesson.says("with a shape error under 0.5")
    assert 0.4 < max(map(lesson.shape_error.get, lesson.well_shaped)) < 0.5
    lesson.says("a CoV of {} / √11 = {}", lesson.variation, of_eleven)
    lesson.says("The means have a CoV of {}", of_eleven)
    lesson.says("1.65 × {} = {}, or {}% to either side", of_eleven, 1.65 * of_eleven, 165 * of_eleven)
    lesson.says("So our {}% is only an estimate", 165 * of_eleven)
    lesson.says("this would take about {} records", round((1.65 * lesson.variation / 0.1) ** 2, -1))
    lesson.says('report such a mean as "about {} mm"', round(mean_mm, -1))
    eleven, four_times = (100 * np.quantile(abs(lesson.means_mm(n) / mean_mm - 1), 0.9) for n in (11, 44))
    assert lesson.answer_to("mean_guess") == f"Within about {round(eleven, -1):.0f}%"
    lesson.says("uncertain by about {}% to either side", round(eleven, -1))
    lesson.says("To halve this uncertainty you need four times as many records")
    assert four_times == pytest.approx(eleven / 2, rel=0.1)


def test_the_lift_brings_a_suite_just_up_to_the_packages_rule(lesson):
    lesson.says("So the lift is {}", lesson.lift(np.array([[0.8, 0.2], [1.2, 0.4]]), np.array([1.1, 0.45])))
    spectra_g = np.array([lesson.fit[name] * lesson.spectra_g[name] for name in lesson.chosen])
    lift = EXERCISES["07.2"].right(spectra_g, lesson.target_g)
    for margin, met in ((0.99, False), (1.01, True)):
        assert check("07.3", {name: margin * lift * lesson.fit[name] for name in lesson.chosen}).right is met


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda spectra, target: max(target / np.mean(spectra, axis=1)), "mean of each row"),
        (lambda spectra, target: min(target / np.mean(spectra, axis=0)), "smallest of the factors"),
        (lambda spectra, target: target / np.mean(spectra, axis=0), "one factor for each period"),
        (lambda spectra, target: max(np.mean(spectra, axis=0) / target), "upside down"),
    ],
)
def test_a_slip_in_the_lift_is_named(wrong, words):
    assert words in check("07.2", wrong).remark


def test_the_optional_answers(lesson):
    lesson.says("The mean falls to less than half")
    assert lesson.picked_mm < lesson.pool_mm.mean() / 2
    lesson.says("its misfit is larger than the one that `select_records` found")
    members = [Scaled([pk.bundled_record(name)], scale) for name, scale in lesson.my_suite.items()]
    mine = check_suite(replace(lesson.suite, members=members))
    assert mine.met and mine.misfit > lesson.checked.misfit


def test_the_judge_takes_any_good_suite_and_names_what_a_bad_one_lacks(lesson):
    lesson.says("with a misfit of at most 25%")
    assert "25%" in check("07.3", {record.name: 2.0 for record, _ in lesson.suite}).remark
    good = {record.name: scale for record, scale in lesson.suite}
    assert check("07.3", good).right
    for suite, cause in (
        ({name: 0.9 * scale for name, scale in good.items()}, "Mean spectrum"),
        (dict(list(good.items())[:10]), "At least 11"),
        (good | {"RSN1158-DZC180": 1.0}, "Vs30"),
        (dict.fromkeys(good, 2.0), "better shape"),
        (good | {"Kobe": 1.0}, "No bundled record"),
        (dict.fromkeys(good, "one"), "scale"),
    ):
        verdict = check("07.3", suite)
        assert verdict.right is False
        assert cause in verdict.remark
