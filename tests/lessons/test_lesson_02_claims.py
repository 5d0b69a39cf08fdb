"""What the prose of lesson 02 states."""

from dataclasses import replace

import numpy as np
import pytest
from lesson_runs import run_lesson

import pounding_kit as pk
from pounding_kit.motions import response_spectrum
from pounding_kit.paths import NOTEBOOKS
from pounding_kit.solver import laws
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("02")


def shaken(lesson, **changes):
    return pk.simulate(pk.Scenario(lesson.duzce, [replace(lesson.tall, **changes)])).buildings[0]


def velocity_first_step(u, v, ground, next_ground, dt, omega, zeta):
    next_v = v - dt * (ground + 2 * zeta * omega * v + omega**2 * u)
    return u + dt * next_v, next_v


def yielding(lesson, strength_ratio, hysteresis="bilinear"):
    return lesson.shake(strength_ratio, hysteresis).buildings[0]


def ductility(lesson, strength_ratio):
    weak = replace(lesson.tall, strength_ratio=strength_ratio)
    yield_mm = 1000 * weak.yield_shears_kN[0] / weak.stiffnesses_kN_per_m[0]
    return yield_mm, yielding(lesson, strength_ratio).envelope.drift_mm[0] / yield_mm


def remark_with_slip(lesson, number, right, wrong):
    """What `check` says of the lesson's worked answer, once `right` in it is replaced by `wrong`."""
    answer = next(cell.source for cell in lesson.answers if f'check("{number}"' in cell.source)
    definition, _, call = answer.strip().rpartition("\n")
    assert right in definition
    names = {"np": np, "check": check, "my_story": lesson.my_story}
    exec(definition.replace(right, wrong), names)
    verdict = eval(call, names)
    assert verdict.right is False and "simplest input" in verdict.remark
    return verdict.remark


def newmark_step(u, v, ground, next_ground, dt, omega, zeta):
    a = -ground - 2 * zeta * omega * v - omega**2 * u
    u, v = u + dt * v + dt**2 * a / 4, v + dt * a / 2
    next_a = (-next_ground - 2 * zeta * omega * v - omega**2 * u) / (
        1 + zeta * omega * dt + (omega * dt) ** 2 / 4
    )
    return u + dt**2 * next_a / 4, v + dt * next_a / 2


def settled_shape_mm(lesson, period_s):
    return np.array(lesson.show_resonance(period_s)[2].data[0].x[1:])


def race_ratio(lesson, step, step_ms):
    """The stepper's peak in the lesson's race, over the package's."""
    ground = lesson.G * lesson.duzce.acceleration_g[:: step_ms // 5]
    sway_m = lesson.march(step, ground, step_ms / 1000, 2 * np.pi / lesson.oscillator.period_s, 0.05)
    return 1000 * np.abs(sway_m).max() / np.abs(lesson.package_mm).max()


def damping_left(lesson, step, dt):
    """The damping ratio that a free vibration shows over 20 cycles, where 5% was asked for."""
    period_s = lesson.oscillator.period_s
    cycle = round(period_s / dt)
    sway = np.abs(lesson.march(step, np.eye(1, 22 * cycle)[0], dt, 2 * np.pi / period_s, 0.05))
    return np.log(sway[cycle : 2 * cycle].max() / sway[-cycle:].max()) / (2 * np.pi * 20)


def test_the_first_mode_is_straight_and_each_higher_one_crosses_once_more(lesson):
    omegas_squared = np.sort(np.linalg.eigvals(np.linalg.solve(lesson.m_matrix, lesson.k_matrix)))
    assert 2 * np.pi / np.sqrt(omegas_squared) == pytest.approx(lesson.modes.periods_s)
    lesson.says(
        "scaled to a largest displacement of {}", *set(np.abs(lesson.modes.shapes).max(axis=1).round(9))
    )
    lesson.says("the first mode is a straight line")
    assert lesson.modes.shapes[0] == pytest.approx(np.arange(1, 8) / 7)
    lesson.says("Each higher mode has a shorter period, and crosses the zero line once more")
    assert [np.count_nonzero(np.diff(np.sign(shape))) for shape in lesson.modes.shapes] == list(range(7))


@pytest.mark.parametrize("mode", [1, 2])
def test_a_sine_wakes_a_higher_mode_but_moves_the_roof_little(lesson, mode):
    periods_s = lesson.modes.periods_s
    lesson.says(
        "with a peak acceleration of {} g", lesson.show_resonance(1.3)[0]["Elastic"].scenario.record.pga_g
    )
    lesson.says("try {} s and {} s, which are the periods of modes 2 and 3", *periods_s[1:3])
    lesson.says("At {} s and {} s the building takes the shapes of modes 2 and 3", *periods_s[1:3])
    shape_mm = settled_shape_mm(lesson, round(periods_s[mode], 2))
    assert np.corrcoef(shape_mm, lesson.modes.shapes[mode])[0, 1] > 0.95
    lesson.says("moves the roof more than ten times as far at {} s", periods_s[0])
    assert settled_shape_mm(lesson, periods_s[0])[-1] > 10 * shape_mm[-1]


def test_ten_times_the_damping_takes_off_a_third(lesson):
    lesson.says("Ten times the damping removes only a third of the sway")
    light, heavy = (shaken(lesson, damping_ratio=ratio).peak_roof_mm for ratio in (0.02, 0.2))
    assert 1 - heavy / light == pytest.approx(1 / 3, abs=0.02)


def test_strength_changes_the_drift_and_hardly_the_roof(lesson):
    runs = elastic, weak, weaker = lesson.elastic.buildings[0], yielding(lesson, 0.12), yielding(lesson, 0.06)
    lesson.says("Their hardening is {}", lesson.tall.hardening)
    lesson.says("The elastic building's roof moves {} mm", elastic.peak_roof_mm)
    lesson.says(
        "must carry {} of the building's weight", elastic.envelope.shear_kN[0] / lesson.tall.weight_kN
    )
    lesson.says("At 0.12 the roof moves {} mm", weak.peak_roof_mm)
    lesson.says("At 0.06 it still moves {} mm", weaker.peak_roof_mm)
    drifts_mm = [run.envelope.drift_mm[0] for run in runs]
    lesson.says("drift grows from {} mm to {} mm at 0.12, and to {} mm at 0.06", *drifts_mm)
    lesson.says("**Strength ratio** starts at 0.5, where no story yields")
    assert yielding(lesson, 0.5).yield_times_s == (None,) * 7
    lesson.says("at 0.03 the sway doubles")
    assert yielding(lesson, 0.03).peak_roof_mm == pytest.approx(2 * elastic.peak_roof_mm, rel=0.1)
    softer_mm = yielding(lesson, 0.12, "peak-oriented").peak_roof_mm
    lesson.says("rule the roof moves {} mm, in place of {} mm", softer_mm, weak.peak_roof_mm)


def test_the_prediction_and_the_ductilities(lesson):
    shares = {"About half as far": 0.5, "About as far": 1, "About twice as far": 2}
    share = yielding(lesson, 0.12).peak_roof_mm / lesson.elastic.buildings[0].peak_roof_mm
    assert share == pytest.approx(shares[lesson.answer_to("roof_guess")], rel=0.05)
    lesson.says("At 0.12 the first story yields at {} mm, so its ductility is {}", *ductility(lesson, 0.12))
    lesson.says("At 0.06 its ductility is {}", ductility(lesson, 0.06)[1])


def test_the_first_mode_gives_the_roof_to_a_tenth(lesson):
    roof_mm = lesson.elastic.buildings[0].peak_roof_mm
    lesson.says("That is within a tenth of the full analysis, {} mm", roof_mm)
    assert 0.9 < lesson.gamma * lesson.phi[-1] * response_spectrum(lesson.duzce, [1.3]).sd_mm[0] / roof_mm < 1


def test_the_erzincan_pulse_triples_the_ductility(lesson):
    lesson.says("Give `tall` a strength ratio of {}", lesson.weak.strength_ratio)
    lesson.says("That is more than three times its ductility under Düzce")
    assert lesson.drift_mm > 3 * yielding(lesson, 0.12).envelope.drift_mm[0]


def test_euler_gains_energy_and_central_differences_do_not(lesson):
    lesson.says("an oscillator with a period of {} s", lesson.oscillator.period_s)
    lesson.says("In the Düzce record they are {} ms apart", 1000 * lesson.duzce.dt_s)
    lesson.says("the peak is too large even at 5 ms")
    lesson.says("At 20 ms the sway grows without limit")
    assert race_ratio(lesson, lesson.euler_step, 5) > 1.1
    assert race_ratio(lesson, lesson.euler_step, 20) > 1000
    lesson.says("the peak at 20 ms is still within 2% of the package's")
    assert race_ratio(lesson, lesson.my_step, 20) == pytest.approx(1, abs=0.02)
    kept, euler = (damping_left(lesson, step, 0.010) for step in (lesson.my_step, lesson.euler_step))
    assert kept == pytest.approx(0.05, abs=0.002)
    lesson.says("At 10 ms, the false energy cancels the whole {}% of damping", 100 * (kept - euler))


def test_one_step_by_hand(lesson):
    lesson.says(
        "$\\omega = 10$ rad/s, pull the mass to $u = 0.1$ m, and let it go. Then we take one step of 0.05 s"
    )
    start = (0.1, 0, 0, 0, 0.05, 10, 0)
    u, v = lesson.euler_step(*start)
    lesson.says("a velocity of −{} m/s, but it is still at {} m", -v, u)
    lesson.says("it is ${}^2 + {}^2 = {}$", -v, 10 * u, v**2 + (10 * u) ** 2)
    lesson.says("One step has added {}% to the energy", 100 * (v**2 + (10 * u) ** 2 - 1))
    u, v = lesson.my_step(*start)
    lesson.says("give $u' = {}$ m, $a' = {}$ m/s² and $v' = {}$ m/s", u, -100 * u, v)
    lesson.says("square brackets is now {}", v**2 + (10 * u) ** 2)


@pytest.mark.parametrize("share, stable", [(0.5, True), (0.98, True), (1.02, False)])
def test_central_differences_keep_the_energy_up_to_their_limit(lesson, share, stable):
    lesson.says("If the step is longer than about $T/\\pi$, the numbers grow without limit")
    lesson.says("For this oscillator the limit is {} s", lesson.oscillator.period_s / np.pi)
    sway = np.abs(lesson.march(lesson.my_step, np.eye(1, 400)[0], share / np.pi, 2 * np.pi, 0))
    assert (sway[200:].max() < 1.01 * sway[:200].max()) == stable


def test_the_worked_numbers_of_a_story(lesson):
    lesson.says("let floor 2 move 30 mm and floor 1 move 20 mm. The drift of story 2 is then {} mm", 30 - 20)
    lesson.says("10,000 kN/m, its shear is {} kN", lesson.my_story(0, 0, 0.01, 10_000, np.inf, 0))
    lesson.says("has $k = 10$ kN per mm, $V_y = 100$ kN and $b = 0.1$")
    sketch = (NOTEBOOKS / "sketches" / "02-yield.svg").read_text(encoding="utf-8")
    lesson.says("The upper line there is at 10 + 90 = {} kN", laws.bilinear(1e9, 10, 10, 100, 0.1))
    shear = 50
    for drift, next_drift in ((5, 30), (30, 20)):
        trial = shear + 10 * (next_drift - drift)
        lower, upper, new = (laws.bilinear(each, next_drift, 10, 100, 0.1) for each in (-1e9, 1e9, trial))
        row = f"| {drift} to {next_drift} | {{}} | {{}} | {{}} | {{}} and {{}} | {{}} |"
        lesson.says(row, shear, trial, (lower + upper) / 2, lower, upper, new)
        assert lesson.my_story(shear, drift, next_drift, 10, 100, 0.1) == pytest.approx(new)
        assert f"reach: {(upper - lower) / 2:.0f} kN" in sketch
        shear = new
    lesson.says("0.03, 10000, 100, 0.1)` must give {}", lesson.my_story(50, 0.005, 0.03, 10000, 100, 0.1))


def test_the_students_oscillator_is_the_packages(lesson):
    lesson.says("curve should lie exactly on the package's")
    sway_mm = 1000 * lesson.my_sway_m()
    assert sway_mm == pytest.approx(lesson.package.displacement_mm[:, 0], abs=1e-6)
    lesson.says("it ends about {} mm to one side", sway_mm[-1])
    building = lesson.one_story
    lesson.says("weighs {} kN, and yields at {} kN", building.weight_kN, building.yield_shears_kN[0])


def test_the_plots_show_the_students_curves_once_the_exercises_are_answered(lesson):
    assert [curve.name for curve in lesson.compare_oscillators().data] == ["The package", "Your oscillator"]
    assert [curve.name for curve in lesson.show_method("Your step", 20)[1].data] == [
        "The package",
        "Your step",
    ]


def test_another_good_stepper_passes_and_euler_does_not(lesson):
    assert check("02.3", newmark_step).right and check("02.3", velocity_first_step).right
    assert "forward Euler" in check("02.3", lesson.euler_step).remark
    assert "must return 2 numbers" in check("02.3", lambda *_: 0.0).remark


@pytest.mark.parametrize(
    "number, right, wrong, words",
    [
        ("02.3", "omega**2 * next_u", "omega**2 * u", "the old `u` is used where `next_u` belongs"),
        ("02.3", "return next_u", "return u", "he old `u` is used where `next_u` belongs"),
        ("02.3", "2 * zeta * omega", "2 * omega", "`zeta` is forgotten"),
        ("02.3", "zeta * omega * (v", "omega * (v", "`next_a`, the factor `zeta` is missing"),
        ("02.3", "2 * zeta * omega * ", "", "he factor `2 * zeta * omega` is missing"),
        ("02.3", "2 * zeta", "zeta", "half of what it should be"),
        ("02.3", "omega**2", "omega", "he square of `omega` is missing"),
        ("02.3", "(a + next_a) / 2", "(a + next_a)", "the division by `2` is missing"),
        ("02.6", "k * next_drift", "k * drift", "the old `drift` is used"),
        ("02.6", "shear + k * (next_drift - drift)", "k * next_drift", "forgets its past"),
        ("02.6", "(1 - hardening) * ", "", "too far apart"),
        ("02.7", "my_story(shear, u, next_u, k, yield_shear, hardening)", "k * next_u", "never yields"),
        ("02.7", "+ next_shear) / m", "+ shear) / m", "the old `shear` is used"),
        ("02.7", "+ next_shear) / m", "+ next_shear)", "not divided by the mass"),
    ],
)
def test_a_typical_slip_is_named(lesson, number, right, wrong, words):
    assert words in remark_with_slip(lesson, number, right, wrong)


def test_equal_displacement_holds_in_the_median_of_flexible_buildings_only(lesson):
    printed = (
        next(cell for cell in lesson.answers if "percentile" in cell.source)
        .outputs[0]
        .text.replace("[", " ")
        .replace("]", " ")
    )
    stiff, flexible = np.array(printed.split(), float).reshape(2, 4)  # period, least, median, most
    lesson.says("At {} s the median is {}, but single records", flexible[0], flexible[2])
    lesson.says("run from about a half to nearly four")
    assert flexible[1] == pytest.approx(0.5, abs=0.05) and 3.6 < flexible[3] < 4
    lesson.says("At {} s the median is {}. One push", stiff[0], stiff[2])


def test_rayleigh_damping_and_the_decay_of_a_free_vibration(lesson):
    ratios = lesson.a0 / (2 * lesson.omegas) + lesson.a1 * lesson.omegas / 2
    lesson.says("The package chooses modes {} and {}", *1 + np.flatnonzero(np.isclose(ratios, 0.05)))
    lesson.says("a building with {}% damping sways on freely", 100 * lesson.tall.damping_ratio)
    lesson.says("Mode 2 gets a little less than 5%, and the modes above the third get more")
    assert 0.04 < ratios[1] < 0.05 < ratios[3:].min()
    left = np.exp(-2 * np.pi * lesson.tall.damping_ratio)
    lesson.says("this factor is {}. So a peak of 100 mm is followed by one of {} mm", left, 100 * left)


def test_the_participation_factor_of_two_equal_floors(lesson):
    modes = pk.Building(stories=2, weight_kN=1000, period_s=0.5).modes
    lesson.says("two equal floors with the shape ({}, {})", *modes.shapes[0])
    lesson.says("(0.25 + 1) = {}$. So the roof moves {} times", *[modes.participation_factors[0]] * 2)


def test_the_sway_is_largest_at_the_first_period(lesson):
    lesson.says("The sway is largest when the ground's period equals that of mode 1")
    assert max((2, 1.3, 0.8), key=lambda period_s: settled_shape_mm(lesson, period_s)[-1]) == 1.3
