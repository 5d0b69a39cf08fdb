"""What the prose of lesson 03 states."""

import numpy as np
import pytest
from lesson_runs import run_lesson

import pounding_kit as pk
from pounding_kit.paths import NOTEBOOKS
from pounding_kit.solver import collide, laws
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("03")


def hit(lesson, step_s=None, **joint):
    return collide(pk.Joint(gap_mm=0, **joint), speed_m_per_s=0.5, step_s=step_s, **lesson.FLOORS)


def roofs_mm(result):
    return [building.peak_roof_mm for building in result.buildings]


def test_the_packages_defaults(lesson):
    joint = pk.Joint(gap_mm=0)
    lesson.says("often take {} for concrete", joint.restitution)
    lesson.says("The package's default is $k_c = 10^{}$ kN/m", np.log10(joint.stiffness_kN_per_m))
    lesson.says("Kelvin's law is still the package's default")
    assert joint.law == "kelvin"


def test_the_worked_numbers_of_one_collision(lesson):
    impulse = np.trapezoid(lesson.exact.force_kN, lesson.exact.time_s)
    changes = impulse / lesson.m_left, impulse / lesson.m_right
    lesson.says("lighter floor changes by {} m/s, and that of the heavier floor by only {} m/s", *changes)
    lesson.says("the collision turns {}% of that energy", 100 * (1 - lesson.exact.restitution**2))
    spring = hit(lesson, law="linear")
    lesson.says("our floors touch for {} ms", 1000 * spring.duration_s)
    lesson.says(
        "They overlap by {} mm, and the peak force is about {} kN",
        spring.overlap_mm.max(),
        round(spring.peak_force_kN, -3),
    )
    at_rest, moving = lesson.my_kelvin(0.001, 0), lesson.my_kelvin(0.001, 0.3)
    lesson.says(
        "1 mm that grows at 0.3 m/s. The spring gives {} kN, and the dashpot adds about {} kN",
        at_rest,
        round(moving - at_rest, -2),
    )
    assert lesson.zeta_c == pytest.approx(laws.kelvin_damping_ratio(0.65))
    assert np.exp(-np.pi * lesson.zeta_c / np.sqrt(1 - lesson.zeta_c**2)) == pytest.approx(0.65)


def test_the_students_collision_is_the_packages(lesson):
    restitution, forces = lesson.throw(lesson.my_kelvin)
    lesson.says("The floors part with $e = {}$, as we asked", restitution)
    assert forces.max() == pytest.approx(lesson.exact.peak_force_kN, rel=0.01)
    lesson.says("The peak force is lower than with the spring alone")
    assert forces.max() < hit(lesson, law="linear").peak_force_kN
    assert lesson.throw(lesson.my_kelvin, dt=0.005)[0] > 1  # the prediction holds for this loop too
    assert [curve.name for curve in lesson.compare_collisions().data] == ["The package", "Your law"]


def test_the_students_hertzdamp_is_the_packages(lesson):
    overlap, rate = np.meshgrid([0.0002, 0.001], [0.4, -0.2, -1])
    forces = laws.hertzdamp(overlap, rate, 3e8, laws.hertzdamp_constant(0.65), 0.5)
    assert np.vectorize(lesson.my_hertzdamp, otypes=[float])(overlap, rate) == pytest.approx(forces)
    lesson.says("The law gives a restitution of {}, because", lesson.throw(lesson.my_hertzdamp)[0])
    assert check("03.3", lambda d, rate: max(3e8 * d**1.5 * (1 + 0.9 * rate / 0.5), 0)).right


@pytest.mark.parametrize(
    "number, function, words",
    [
        ("03.6", lambda d, rate, k, c: k * d if d > 0 else 0, "`c * rate` is missing"),
        ("03.6", lambda d, rate, k, c: k * d - c * rate if d > 0 else 0, "has the wrong sign"),
        ("03.6", lambda d, rate, k, c: k * d + c * rate, "while the floors are apart"),
        ("03.3", lambda d, rate: max(3e8 * d * (1 + 2.8 / 3.25 * rate / 0.5), 0), "power `1.5`"),
    ],
)
def test_a_typical_slip_is_named(number, function, words):
    verdict = check(number, function)
    assert verdict.right is False and words in verdict.remark


def test_stiffness_sets_the_force_and_not_the_impulse(lesson):
    lesson.says("A hundred times the stiffness gives ten times the force, for a tenth of the time")
    soft, stiff = hit(lesson, stiffness_kN_per_m=1e6), hit(lesson, stiffness_kN_per_m=1e8)
    assert stiff.peak_force_kN == pytest.approx(10 * soft.peak_force_kN, rel=0.01)
    assert lesson.answer_to("force_guess") == f"It grows {stiff.peak_force_kN / soft.peak_force_kN:.0f} times"
    assert soft.duration_s == pytest.approx(10 * stiff.duration_s, rel=0.01)
    for impulse in (lesson.impulse, *(np.trapezoid(one.force_kN, one.time_s) for one in (soft, stiff))):
        lesson.says("impulse stays at {} kN·s", impulse)


def test_kelvin_jumps_and_pulls_and_the_other_laws_never_pull(lesson):
    lesson.says("The force jumps at the first touch")
    assert lesson.exact.force_kN[0] > 0.25 * lesson.exact.peak_force_kN
    lesson.says("Just before the floors part, the force is negative")
    assert [law for law in lesson.LAWS if hit(lesson, law=law).force_kN.min() < 0] == ["kelvin"]
    lesson.says("the floors part a little faster than you asked")
    assert 0.66 < hit(lesson, law="kelvin-no-tension").restitution < 0.7
    lesson.says("The two laws without damping ignore the restitution that you ask for")
    assert [hit(lesson, law=law).restitution for law in ("linear", "hertz")] == pytest.approx(
        [1, 1], abs=0.005
    )


def test_the_stiffness_changes_the_force_and_hardly_the_sway(lesson):
    runs = [lesson.shake(stiffness) for stiffness in lesson.STIFFNESSES.values()]
    forces = [run.joints[0].peak_force_kN for run in runs]
    short = np.array([roofs_mm(run)[0] for run in runs])
    drift = np.array([run.buildings[1].envelope.drift_mm[3] for run in runs])
    lesson.says("The largest of these four forces is more than 30 times the smallest")
    assert len(runs) == 4 and max(forces) > 30 * min(forces)
    lesson.says("the roof's sway and the story's drift each change by less than 15%")
    assert short.max() < 1.15 * short.min() and drift.max() < 1.15 * drift.min()
    lesson.says("the short building needs {} s for one cycle", lesson.pair.buildings[0].first_period_s)


def test_the_law_changes_the_force_more_than_the_sway(lesson):
    runs = [lesson.shake(law=law) for law in lesson.LAWS]
    forces, short = np.array([(run.joints[0].peak_force_kN, roofs_mm(run)[0]) for run in runs]).T
    lesson.says("Across the six laws, the short roof's peak differs by less than 15%")
    assert len(runs) == 6 and short.max() / short.min() < 1.15 < forces.max() / forces.min()


def test_a_long_step_makes_energy(lesson):
    lesson.says("The Düzce record has one value every {} ms", 1000 * lesson.pair.record.dt_s)
    lesson.says("our whole collision lasts only {} ms", 1000 * lesson.exact.duration_s)
    lesson.says(
        "almost right. At 5 ms the floors part faster than they met, and at 10 ms about {} times",
        hit(lesson, 0.010).restitution,
    )
    assert hit(lesson, 0.001).restitution == pytest.approx(0.65, abs=0.01)
    assert hit(lesson, 0.005).restitution > 1.1
    assert lesson.answer_to("step_guess") == "Faster than they approached"


def test_one_long_step_by_hand(lesson):
    spring, long_step = hit(lesson, law="linear"), hit(lesson, 0.010, law="linear")
    lesson.says("the overlap becomes {} mm", long_step.overlap_mm[0])
    lesson.says("stopped them at {} mm", spring.overlap_mm.max())
    stored_kJ, brought_kJ = long_step.force_kN[0] * long_step.overlap_mm[0] / 2000, lesson.m_eff * 0.5**2 / 2
    lesson.says("d^2 = {}$ kJ", stored_kJ)
    lesson.says("v_0^2 = {}$ kJ", brought_kJ)
    sketch = (NOTEBOOKS / "sketches" / "03-long-step.svg").read_text(encoding="utf-8")
    assert f">{stored_kJ:.0f} kJ<" in sketch and f">{brought_kJ:.1f} kJ<" in sketch
    lesson.says("the limit here is {} ms", 2000 * np.sqrt(lesson.m_eff / lesson.k_c))


def test_a_long_step_spoils_the_earthquake_only_with_contact_and_the_balance_shows_it(lesson):
    fine, coarse = (pk.simulate(lesson.pair, step_s=step_s) for step_s in (0.001, 0.01))
    assert roofs_mm(fine) == pytest.approx(roofs_mm(lesson.trusted), rel=0.02)
    lesson.says(
        "the earthquake run still ends normally. At 10 ms the short building sways about twice as far"
    )
    assert roofs_mm(coarse)[0] == pytest.approx(2 * roofs_mm(lesson.trusted)[0], rel=0.2)
    assert not coarse.collapsed
    lesson.says("the roof's peak is still about right at 5 ms")
    middling = pk.simulate(lesson.pair, step_s=0.005)
    assert roofs_mm(middling) == pytest.approx(roofs_mm(lesson.trusted), rel=0.05)
    lesson.says("about a fifth of the energy cannot be explained")
    assert coarse.energy.error == pytest.approx(0.2, abs=0.02)
    lesson.says("the same step gives the sway of both roofs with an error below 1%")
    apart, coarse_apart = (pk.simulate(lesson.pair, contact=False, step_s=step_s) for step_s in (None, 0.01))
    assert roofs_mm(coarse_apart) == pytest.approx(roofs_mm(apart), rel=0.01)


def test_a_very_stiff_spring_needs_fifty_steps_to_a_sample(lesson):
    lesson.says("with a spring of 10⁹ kN/m")
    usual, stiff = hit(lesson, law="linear"), hit(lesson, law="linear", stiffness_kN_per_m=1e9)
    lesson.says("That is fifty steps for each value of the Düzce record")
    assert lesson.pair.record.dt_s / (stiff.duration_s / 10) == pytest.approx(50, rel=0.01)
    lesson.says("multiplies the force by ten")
    assert stiff.peak_force_kN == pytest.approx(10 * usual.peak_force_kN, rel=0.01)


def test_a_law_without_tension_must_be_asked_for_less(lesson):
    lesson.says("so you must ask for a lower $e$")
    lesson.says("so that the floors really part with 0.40")
    assert (lesson.tried < lesson.delivered).all()
    assert "part faster" in check("03.4", 0.4).remark


def test_the_force_of_a_blow_does_not_pass_through_the_columns(lesson):
    soft, stiff = lesson.shake(1e6), lesson.shake(1e8)
    force_kN, weight_kN = stiff.joints[0].peak_force_kN, lesson.pair.buildings[0].weight_kN
    lesson.says("a force of {} kN, nearly seven times the short building's weight", round(force_kN, -3))
    assert 6.5 < force_kN / weight_kN < 7
    lesson.says(
        "$k_c = 10^8$ kN/m. A stiffness of $10^6$ kN/m is just as reasonable, and gives a tenth of it"
    )
    assert soft.joints[0].peak_force_kN == pytest.approx(force_kN / 10, rel=0.1)
    lesson.says("differ by less than 5%, and stay below a third of the weight")
    shears_kN = stiff.buildings[0].envelope.shear_kN
    assert shears_kN == pytest.approx(soft.buildings[0].envelope.shear_kN, rel=0.05)
    assert shears_kN.max() < weight_kN / 3


def test_the_numbers_given_in_the_exercise_by_hand_lead_to_its_answer(lesson):
    lesson.says("Two floors of 3,000 kN each meet at 0.4 m/s, through a spring of 2 × 10⁶ kN/m")
    assert check("03.1", 0.4 * np.sqrt(2e6 * 3000 / lesson.G / 2)).right


def test_hertzs_spring_and_the_linear_one_agree_at_one_overlap(lesson):
    hertz, linear = hit(lesson, law="hertz"), hit(lesson, law="linear")
    k_h = hertz.force_kN.max() / hertz.overlap_mm.max() ** 1.5
    k = linear.force_kN.max() / linear.overlap_mm.max()
    lesson.says("give the same force at {} mm of overlap", (k / k_h) ** 2)
