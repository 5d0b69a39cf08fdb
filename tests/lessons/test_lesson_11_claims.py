"""What lesson 11 says in words."""

import numpy as np
import pytest
from lesson_runs import run_lesson

from pounding_kit.capacity import performance_limits
from pounding_kit.frames.hinge import DAMAGE_LIMITS
from pounding_kit.motions import response_spectrum
from pounding_kit.studies.papers.stock.inputs import published_exceedance
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("11")


def test_how_each_defect_does_harm(lesson):
    lesson.says("limits are at {}, {} and {}%", *(100 * share for share in DAMAGE_LIMITS.values()))
    regular, demand_mm, capacity_mm = lesson.assess("reference")
    shops, shops_demand_mm, shops_mm = lesson.assess("open ground story")
    weaker, shorter = 1 - shops.base_shear_kN.max() / regular.base_shear_kN.max(), 1 - shops_mm / capacity_mm
    assert lesson.answer_to("shop_guess") == "A little strength, and a larger share of its capacity"
    lesson.says("lowers the strength by {}%", 100 * weaker)
    lesson.says("capacity at CP by {}%, from {} to {} mm", 100 * shorter, capacity_mm, shops_mm)
    lesson.says("It also makes the period longer")
    assert shops.period_s > regular.period_s and performance_limits(shops)[2].story == 1
    lesson.says("the demand rises from {} to {} mm", demand_mm, shops_demand_mm)
    lesson.says("even the reference building is past Collapse Prevention under this record")
    assert demand_mm > capacity_mm
    lesson.says('Frame 1 is an inner frame, and "×{}"', regular.frames[0].count)
    _, life, last = performance_limits(lesson.assess("short columns")[0])
    lesson.says("break in shear when the roof has moved only {} mm, and that ends Life Safety", life.roof_mm)
    assert "fails in shear" in life.criterion
    lesson.says("Collapse Prevention lasts until {} mm", last.roof_mm)
    lesson.says("The building has five frames")
    assert sum(frame.count for frame in regular.frames) == 5
    lesson.says("The ratio is {}. With", lesson.times)


def test_two_overhangs_help_along_the_street_and_harm_across_it(lesson):
    at_cp = {(m.variant, m.direction): m.limits[2].roof_mm for m in lesson.study.group(4, 100)}
    lesson.says(
        "along the street rises to {} mm. Across the street, they lower it", at_cp["two overhangs", "x"]
    )
    assert at_cp["two overhangs", "x"] > at_cp["reference", "x"]
    assert at_cp["two overhangs", "y"] < at_cp["reference", "y"]


def test_a_soft_story_gathers_the_sway(lesson):
    def peaks_mm(variant, scale):
        return np.abs(lesson.shake(variant, scale).buildings[0].drift_mm).max(axis=0)

    lesson.says(
        "Its ground story drifts {} mm, and the story above it {} mm", *peaks_mm("reference", 0.5)[:2]
    )
    lesson.says(
        "the ground story drifts {} mm and the next one only {} mm", *peaks_mm("tall and open", 0.5)[:2]
    )
    lesson.says("gathers in its ground story too, which drifts {} mm", peaks_mm("reference", 1)[0])
    peak_mm = peaks_mm("tall and open", 1)[0]
    lesson.says("story drifts {} mm, and still leans when the shaking ends", peak_mm)
    assert abs(lesson.shake("tall and open", 1).buildings[0].drift_mm[-1, 0]) > peak_mm / 2


def test_the_students_sum_gives_the_packages_table(lesson):
    demands, capacities, shares = np.array([[60, 70, 90], [80, 50, 40], [0.5, 0.3, 0.2]])
    for row in zip((1, 2, 3), 100 * shares, demands, capacities, strict=True):
        lesson.says(f"| {row[0]} | {{}}% | {{}} mm | {{}} mm |", *row[1:])
    lesson.says("30% + 20% = {}% of this town", 100 * lesson.share_past(demands, capacities, shares))
    lesson.says("the result for the small town is {}", lesson.share_past(demands, capacities, shares))
    models = lesson.study.group(4, 200)
    capacities, shares = np.array([(m.limits[2].roof_mm, m.share) for m in models]).T
    ours = [lesson.share_past(row, capacities, shares) for row in np.array([m.demands_mm for m in models]).T]
    assert ours == pytest.approx([row[9] for row in lesson.study.exceedance().values()])
    assert lesson.mean_share_past(models, 2) == pytest.approx(np.mean(ours))


def test_other_right_sums_pass_and_slips_are_named():
    assert check("11.2", lambda d, c, p: np.average(d >= c, weights=p)).right
    assert "equally common" in check("11.2", lambda d, c, p: (d > c).sum() / len(d)).remark
    assert "stays within" in check("11.2", lambda d, c, p: p[d < c].sum()).remark
    assert "does not add them up" in check("11.2", lambda d, c, p: p[d > c]).remark


def test_the_shares_of_the_town(lesson):
    shares = np.zeros((2, 2))
    for m in lesson.study.group(4, 100):
        if m.variant != "short columns":
            shares[int("tall" in m.variant or "open" in m.variant), int("overhang" in m.variant)] += m.share
    lesson.says(
        "{}% regular buildings, {}% with overhangs, {}% with a soft story, {}% with both",
        *100 * shares.flatten(),
    )
    short = [m.share for m in lesson.study.group(4, 100) if m.variant == "short columns"]
    lesson.says("and {}% with short columns", 100 * sum(short))
    lesson.says("each town has {} models", len(lesson.study.group(4, 100)))
    lesson.says("make {} variants", len(lesson.severity))
    for phrase in ("11 × 2 × 2 × 2 = {} models", "pushes all {} models"):
        lesson.says(phrase, len(lesson.study.models))
    lesson.says("The paper uses {} records", len(published_exceedance()))
    for phrase in (
        "we have {} of them",
        "these {} records",
        "the same {} records",
        "these {} strong records",
    ):
        lesson.says(phrase, len(lesson.study.records))


def test_most_of_the_stock_fails_and_tall_open_ground_stories_fail_worst(lesson):
    table = 100 * np.array(list(lesson.study.exceedance().values()))
    assert lesson.answer_to("town_guess") == "More than half" and table[:, 8:].mean(axis=0).min() > 50
    lesson.says("Almost no building can be used at once")
    assert table[:, :4].mean() > 95
    lesson.says("With hoops at 100 mm, {}% of the buildings", table[:, 8::2].mean())
    lesson.says("With hoops at 200 mm, it is {}%", table[:, 9::2].mean())
    lesson.says("even the reference building has a ratio of {}", lesson.severity["reference"])
    lesson.says("One overhang alone does no harm in our models")
    assert lesson.severity["one overhang"] < lesson.severity["reference"]
    lesson.says("The three worst variants all have a ground story that is both tall and open")
    lesson.says("They are the worst with either set of capacities")
    for ranking in (lesson.severity, lesson.by_paper):
        assert all("tall and open" in variant for variant in sorted(ranking, key=ranking.get)[-3:])
    lesson.says("The share falls only from {}% to {}%", table[:, 9].mean(), 100 * lesson.regular_share)
    lesson.says("4-story buildings with hoops at {} mm", lesson.regular[0].hoop_spacing_mm)


def test_the_disagreement_lies_in_the_capacities(lesson):
    study, table = lesson.study, published_exceedance()
    lesson.says("Most are among the paper's strongest records")
    strongest = sorted(table, key=lambda name: np.mean(table[name][8:]))[-len(study.records) :]
    assert len(set(strongest) & set(study.records)) >= 8
    paper = 100 * np.array([table[name] for name in study.records])[:, 8:].mean(axis=0)
    ours, lenient, swapped = (
        100 * np.array(list(study.exceedance(capacities).values()))[:, 8:].mean(axis=0)
        for capacities in ("computed", "without both-ends rule", "published")
    )
    lesson.says("finds that {}% of the buildings are past", paper.mean())
    lesson.says("We find {}%", ours.mean())
    lesson.says("our share falls to {}%, which is close to the paper's", swapped.mean())
    assert lesson.percent_past_cp == pytest.approx([ours.mean(), swapped.mean(), paper.mean()])
    lesson.says("removes part of the difference, mostly for the 4-story buildings")
    assert ours.mean() > lenient.mean() > swapped.mean()
    assert (ours - lenient)[:2].sum() > 3 * (ours - lenient)[2:].sum()
    lesson.says("You saw this in our reference building. In the paper's tables they never do")
    _, life, last = performance_limits(lesson.assess("reference")[0])
    assert life.roof_mm == last.roof_mm and "both ends" in last.criterion
    assert all(m.published_drift_ratios[1] < m.published_drift_ratios[2] for m in study.models)


def test_twelve_models_hold_most_of_the_rest(lesson):
    kinds = "reference, along x", "short columns, along x", "short columns, along y"
    twelve = [m for m in lesson.study.models if f"{m.variant}, along {m.direction}" in kinds]
    lesson.says("comes from {} models: the reference building along x, and the buildings", len(twelve))
    assert set(sorted(lesson.extra, key=lesson.extra.get)[-3:]) == set(kinds)
    assert sum(lesson.extra[kind] for kind in kinds) > 0.7 * sum(lesson.extra.values())
    lesson.says("In each of them, the ground-story columns fail at a smaller sway than in the paper")
    for m in twelve:
        limit = m.limits_without_both_ends[2]
        assert limit.story == 1 and limit.criterion.startswith("columns past the collapse limit")
        assert limit.roof_drift_ratio < m.published_drift_ratios[2]


def test_weaker_beams_spare_the_columns(lesson):
    sized, thinner = (lesson.push_with_beam_bars(change_mm) for change_mm in (0, -2))
    assert lesson.answer_to("bar_guess") == "It rises"
    capacities_mm = [performance_limits(push)[2].roof_mm for push in (sized, thinner)]
    lesson.says("a little weaker, but its capacity rises from {} to {} mm", *capacities_mm)
    assert 0.8 < thinner.base_shear_kN.max() / sized.base_shear_kN.max() < 1
    before = performance_limits(sized)[2].roof_drift_ratio

    def turned(push, ends):
        """The sum of these hinges' plastic rotations, at the sway that ends the building as sized."""
        rotations = np.abs(push.hinge_deformations[:, [site.position in ends for site in push.hinges]])
        return np.interp(push.step_at(before), np.arange(len(rotations)), rotations.sum(axis=1))

    lesson.says("so the columns' hinges turn less at the same sway")
    assert turned(thinner, ("bottom", "top")) < turned(sized, ("bottom", "top"))
    assert turned(thinner, ("left", "right")) > turned(sized, ("left", "right"))
    table = next(table for table in lesson.study.report.tables if table.title.endswith("other members"))
    at_cp = {row[0]: 100 * row[table.columns.index("CP")] for row in table.rows}
    lesson.says(
        "at Collapse Prevention falls from {} to {}", at_cp["As assumed"], at_cp["Beam bars 2 mm thinner"]
    )


def test_the_record_matters_more_than_the_hoops(lesson):
    at = list(lesson.pgas_g).index(0.25)
    close, wide = (
        np.array([lesson.fragility(r, s)[at, 2] for r in lesson.records.values()]) for s in (100, 200)
    )
    lesson.says("PGA of 0.25 g, one record takes {}% of the town", 100 * close.min())
    lesson.says("and another takes {}%", 100 * close.max())
    lesson.says("These are the first and the third record in the menu")
    assert (close.argmin(), close.argmax()) == (0, 2)
    lesson.says("curve for Collapse Prevention to the left. But the choice of record matters more")
    assert 0 < np.mean(wide - close) < np.ptp(close) / 2
    lesson.says("a building responds most to shaking near its own period")
    periods_s = [m.period_s for m in lesson.study.group(4, 100)]
    shaking = [
        response_spectrum(r, periods_s).psa_g.mean() / r.pga_g for r, _ in lesson.study.records.values()
    ]
    assert np.corrcoef(shaking, close)[0, 1] > 0.5
