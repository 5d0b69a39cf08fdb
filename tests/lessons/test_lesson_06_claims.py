"""What the prose of lesson 06 states."""

import ast
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

import pounding_kit as pk
from pounding_kit.motions import pulse_motion
from pounding_kit.solver import laws
from pounding_kit.studies import added_damping_ratio
from pounding_kit.widgets import bring, check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("06")


def apart(lesson, record, c_kN):
    return pk.simulate(lesson.design(lesson.RECORDS[record], c_kN), contact=False)


def needs_mm(lesson, record, c_kN, **options):
    return lesson.required_gap_mm(lesson.design(lesson.RECORDS[record], c_kN, **options))


def test_the_area_of_a_loop_and_the_fuse(lesson):
    phase = np.linspace(0, 2 * np.pi, 2001)
    linear, root, friction = (
        np.trapezoid(laws.dashpot(np.cos(phase), 1, a), np.sin(phase)) for a in (1, 0.5, 0.001)
    )
    assert linear == pytest.approx(np.pi, abs=0.005)
    lesson.says(
        r"near 0) has $\lambda = {}$. Between them, $\alpha = 0.5$ has $\lambda = {}$", friction, root
    )
    lesson.says("that gave {} × 500 kN × 0.020 m = {} kJ", root, root * 500 * 0.020)
    assert f"{root * 10:.1f} kJ" in lesson.show_loop(0.5, 20)[0]
    lesson.says("$E_D$ becomes only {} times as large", 2**1.5)

    def peaks_kN(stroke_mm):
        return np.array([max(curve.y) for curve in lesson.show_loop(0.5, stroke_mm)[1].data[::2]])

    for peak_kN in peaks_kN(20):
        lesson.says("both give {} kN at a stroke of ±20 mm", peak_kN)
    linear, root = peaks_kN(40) / peaks_kN(20)
    assert linear == pytest.approx(2)
    lesson.says(r"doubles its force, and one with $\alpha = 0.5$ adds only {}%", 100 * (root - 1))


def test_added_damping_peaks_near_three_thousand_and_favours_the_light_building(lesson):
    lesson.says(
        r"The study's dampers have $C$ = {} and $\alpha = {}$", lesson.dampers.c_kN, lesson.dampers.alpha
    )
    lesson.says("four of them in each story, at {}°", lesson.dampers.angle_deg)
    assert lesson.dampers.per_story == 4
    lesson.says("on a rigid brace, such dampers add *less* damping when the shaking is harder")
    short, tall = lesson.pair.buildings
    for building in (short, tall):
        trials = [replace(building, dampers=replace(lesson.dampers, c_kN=c_kN)) for c_kN in lesson.sizes_kN]
        best_kN = lesson.sizes_kN[np.argmax([added_damping_ratio(b, roof_mm=50) for b in trials])]
        lesson.says("is largest when $C$ is near {}, and then falls", round(best_kN, -3))
        hard, mild = (added_damping_ratio(building, roof_mm=mm, rigid_brace=True) for mm in (100, 50))
        assert hard < mild
    lesson.says("has about {}% damping of its own", 100 * short.damping_ratio)
    lesson.says("Our dampers, with $C$ = {}, are near the top", lesson.dampers.c_kN)
    lesson.says("add more than 50% to each building")
    lesson.says("The same dampers add more to the light building than to the heavy one")
    assert added_damping_ratio(short, roof_mm=50) > added_damping_ratio(tall, roof_mm=50) > 0.5


def test_required_gaps_without_and_with_dampers(lesson):
    sizes_kN, gap_mm = (0, lesson.dampers.c_kN), lesson.pair.joint.gap_mm
    lesson.says("cut the required gap from {} mm to {} mm", *(needs_mm(lesson, "Düzce", c) for c in sizes_kN))
    bare, damped = (needs_mm(lesson, "Bolu", c) for c in sizes_kN)
    lesson.says("Under the Bolu record, the pair needs {} mm without dampers", bare)
    assert damped > 100 and lesson.answer_to("bolu_guess") == "More than 100 mm"
    lesson.says("With dampers the pair needs {} mm, {} times as much as without", damped, damped / bare)
    lesson.says("its real gap of {} mm", gap_mm)
    lesson.says("They stand {} mm apart", gap_mm)
    lesson.says("it stops the closure long before {} mm", damped)
    lesson.says("since {} mm is twice the real gap", damped)
    assert damped == pytest.approx(2 * gap_mm, rel=0.05)
    mirrored = [needs_mm(lesson, "Bolu", c, scale=-1) for c in sizes_kN]
    lesson.says("Reverse Bolu, and the pair needs {} mm without dampers and {} mm with them", *mirrored)
    lesson.says("worse direction needs {} mm without dampers, and {} mm with them", mirrored[0], damped)


def test_under_bolu_both_sway_less_but_the_tall_one_swings_into_a_still_neighbour(lesson):
    bare, damped = (apart(lesson, "Bolu", c_kN) for c_kN in (0, lesson.dampers.c_kN))
    short, tall = zip(bare.buildings, damped.buildings, strict=True)
    roofs_mm = [building.peak_roof_mm for building in short + tall]
    lesson.says("roof sway from {} to {} mm, and the tall one's from {} to {} mm", *roofs_mm)
    lesson.says("further to the left: {} mm against {} mm", *(b.envelope.leftward_mm[2] for b in tall[::-1]))
    worst = damped.joints[0].closure_mm[:, 2].argmax()
    for phrase in ("Just after {} s, one strong swing", "Find the moment near {} s"):
        lesson.says(phrase, damped.time_s[worst])
    assert 11 < damped.time_s[worst] < 11.3
    lesson.says("the short one yields and goes {} mm", short[0].envelope.leftward_mm[2])
    assert short[0].displacement_mm[worst, 2] < -180
    lesson.says("it keeps leaning towards its neighbour afterwards")
    assert tall[1].displacement_mm[-1, 2] < -40


def test_no_c_suits_both_records(lesson):
    sizes_kN, gap_mm = lesson.sizes_kN, lesson.pair.joint.gap_mm
    duzce, bolu = (np.array([needs_mm(lesson, record, c) for c in sizes_kN]) for record in ("Düzce", "Bolu"))
    lesson.says("No $C$ on this plot suits both records")
    assert np.maximum(duzce, bolu).min() > gap_mm
    lesson.says("Under Bolu, only a narrow range of small dampers works")
    lesson.says("and lower **C** to 400")
    assert 200 < sizes_kN[bolu <= gap_mm].min() < 400 < sizes_kN[bolu <= gap_mm].max() < 800
    lesson.says("Under Düzce the curve falls until the dampers begin to lock, and then rises a little")
    assert (np.diff(duzce[: duzce.argmin() + 1]) < 0).all()
    assert duzce.min() + 10 < duzce[-1] < gap_mm < duzce[0]


def test_dampers_mostly_help_and_least_in_the_short_building_alone(lesson):
    def harmful(where):
        designs = [lesson.design(name, lesson.dampers.c_kN, where) for name in pk.record_names()]
        return np.mean([lesson.required_gap_mm(design) for design in designs] > bare)

    bare, damped = lesson.bare_mm[:, 0], lesson.damped_mm[:, 0]
    lesson.says("we now run all {} records", len(bare))
    lesson.says("In the median, they cut the required gap to under 40%")
    assert 1 / 3 < np.median(damped / bare) < 0.4
    lesson.says("As recorded, dampers do harm under about one record in ten")
    lesson.says("Counted in that way, they do harm under only a single record")
    assert np.mean(damped > bare) == pytest.approx(0.1, abs=0.015)
    assert np.count_nonzero(lesson.damped_mm.max(axis=1) > lesson.bare_mm.max(axis=1)) == 1
    lesson.says("short building alone do harm about three times in ten")
    lesson.says("in the tall building alone do harm half as often")
    assert [harmful("left"), harmful("right")] == pytest.approx([0.3, 0.15], abs=0.015)
    lesson.says("The ratio is above 1, so these dampers widen the required gap")
    lesson.says("fits the dampers, with $C$ = {}, and", lesson.dampers.c_kN)
    assert lesson.one_owner_mm > bare[pk.record_names().index("RSN821-ERZ000")]


def test_designs_for_both_earthquakes(lesson):
    lesson.says("no more than its {} mm under both Düzce and Bolu", lesson.pair.joint.gap_mm)
    lesson.says("with $C$ from about 3,000 to 4,000. Dampers across the gap need about a tenth of that")
    for answer in (("right", 3000), ("right", 4000), ("link", 300)):
        assert check("06.4", answer).right is True, answer
    for answer in (("both", 2791), ("both", 400), ("roof", 400), ("link", -1), (300, "link")):
        assert check("06.4", answer).right is False, answer


def test_large_dampers_cost_force_and_acceleration_for_no_better_gap(lesson):
    bare, light, paper, locked = (apart(lesson, "Düzce", c_kN) for c_kN in (0, 1000, 2791, 20_000))
    light_kN, paper_kN, locked_kN = (run.buildings[1].peak_damper_force_kN for run in (light, paper, locked))
    lesson.says(
        "With $C$ = 1,000 the real gap is just wide enough, and a damper in the tall building takes {} kN",
        round(light_kN, -1),
    )
    assert 50 < light.joints[0].peak_closure_mm < lesson.pair.joint.gap_mm
    lesson.says("With 2,791 the gap has a good margin, and the force is {} kN", round(paper_kN, -1))
    lesson.says("With 20,000 the gap is no better, and the force is {} kN", round(locked_kN, -2))
    assert locked.joints[0].peak_closure_mm > paper.joints[0].peak_closure_mm
    lesson.says("peak floor acceleration is then more than twice that without dampers")
    stiff_g, bare_g = (run.buildings[1].envelope.acceleration_g.max() for run in (locked, bare))
    assert stiff_g > 2 * bare_g


def test_the_numbers_given_in_the_exercises_by_hand_lead_to_their_answers(lesson):
    lesson.says(
        r"$C = 150$ kip·(s/in)$^{0.4}$ and $\alpha = 0.4$. What force, in kN, does it give at 0.3 m/s"
    )
    lesson.says("One kip is 4.448 kN, and one inch (in) is 0.0254 m")
    assert check("06.1", 150 * (0.3 / 0.0254) ** 0.4 * 4.448).right
    lesson.says("weighs {} kN and has a period of {} s", 9.80665 * lesson.mass_t, 2 * np.pi / lesson.omega)
    lesson.says("each with $C = 600$ kN·s/m, on rigid braces at 35°")
    assert check("06.2", 600 * np.cos(np.radians(35)) ** 2 / (lesson.mass_t * lesson.omega)).right


def test_the_damper_worked_by_hand(lesson):
    force_kN = laws.dashpot(0.04, 2000, 0.5)
    lesson.says("At 0.04 m/s, the force is 2,000 × √0.04 = {} kN", force_kN)
    next_kN = lesson.my_damper(force_kN, 0, 0.0001, 0.001, 2000, 0.5, 350_000)
    added_kN = next_kN - force_kN
    lesson.says(
        "stretches by {} mm, which adds {} kN. The new force is {} kN", added_kN / 350, added_kN, next_kN
    )
    lesson.says("350000)` must give {}", next_kN)
    lesson.says("a drift of 10 mm gives a stroke of {} mm", 10 * lesson.dampers.cosine)
    lesson.says("Four dampers with 400 kN each add {} kN", 4 * 400 * lesson.dampers.cosine)


def test_the_packages_own_step_of_a_damper_is_accepted_too():
    def implicit(force, stroke, next_stroke, dt, C, alpha, K):
        return laws.maxwell(force + K * (next_stroke - stroke), K * dt, C, alpha)[0]

    def rigid_brace(force, stroke, next_stroke, dt, C, alpha, K):
        return laws.dashpot((next_stroke - stroke) / dt, C, alpha)

    assert check("06.6", implicit).right is True
    assert check("06.6", rigid_brace).right is False


def test_the_students_solver_agrees_with_simulate_without_and_with_impacts(lesson):
    lesson.says("The peaks differ by less than 1%")
    lesson.says("the floors collide in your solver too. Again, the peaks differ by less than 1%")
    runs = (
        (lesson.time, lesson.mine_mm, lesson.package),
        (lesson.bolu_time, lesson.bolu_mm, lesson.bolu_package),
    )
    for time, mine_mm, package in runs:
        for own_mm, response in zip(mine_mm.T[[2, 9]], package.buildings, strict=True):
            assert abs(own_mm).max() == pytest.approx(response.peak_roof_mm, rel=0.01)
            apart_mm = np.interp(package.time_s, time, own_mm) - response.displacement_mm[:, -1]
            assert abs(apart_mm).max() < 0.03 * response.peak_roof_mm
    lesson.says("this case has yielding, dampers and impacts together")
    tall = lesson.pair.buildings[1]
    assert (lesson.bolu_package.buildings[1].envelope.shear_kN > tall.yield_shears_kN).any()
    assert lesson.bolu_package.joints[0].impact_count > 0 == lesson.package.joints[0].impact_count
    assert lesson.closure_mm.max() > lesson.pair.joint.gap_mm


def test_the_listing_is_a_whole_solver_that_needs_nothing_else(lesson, tmp_path):
    code, names = lesson.listing.data.removeprefix("```python").removesuffix("```"), {}
    exec(code, names)
    assert "pounding_kit" not in code
    assert check("06.7", names["my_solver"]).right is True
    (tmp_path / "my_solver.py").write_text(code, encoding="utf-8")
    printed = subprocess.check_output([sys.executable, "my_solver.py"], cwd=tmp_path, text=True)
    lesson.says("which is a little more than its gap of 20 mm")
    assert 20 < float(printed.split()[-2]) < 25


def test_a_power_without_its_brackets_is_named():
    def no_brackets(force, stroke, next_stroke, dt, C, alpha, K):
        return force + K * (next_stroke - stroke - dt * np.sign(force) * (abs(force) / C) ** 1 / alpha)

    assert "needs brackets" in check("06.6", no_brackets).remark


def test_four_lines_turn_the_solver_of_lesson_04_into_this_one(lesson):
    def statements(function):
        return set(ast.unparse(ast.parse(function.listing)).splitlines())

    lesson.says("The four new lines are those with `damper` or `stroke` in them")
    before, after = (statements(bring(number, ...)) for number in ("04.7", "06.7"))
    assert before < after and len(after - before) == 4
    assert all("damper" in line or "stroke" in line for line in after - before)
    assert "The dampers do nothing" in check("06.7", bring("04.7", ...)).remark


@pytest.mark.parametrize(("c_kN", "where"), [(0, "both"), (1000, "left")])
def test_the_students_solver_also_takes_a_building_without_dampers(lesson, c_kN, where):
    scenario = lesson.design(pulse_motion(period_s=1, pga_g=0.3, rest_s=1), c_kN, where)
    package = pk.simulate(scenario)
    assert package.joints[0].impact_count
    roofs_mm = abs(lesson.run(scenario)[1][:, [2, 9]]).max(axis=0)
    assert roofs_mm == pytest.approx([each.peak_roof_mm for each in package.buildings], rel=0.02)
