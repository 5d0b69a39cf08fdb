"""What the prose of lesson 01 states."""

import zipfile

import numpy as np
import pytest
from lesson_runs import Lesson, run_lesson
from nbformat.v4 import new_code_cell, new_notebook
from record_samples import DT, PEAK, afad, dyna
from scipy.integrate import cumulative_simpson, cumulative_trapezoid

import pounding_kit as pk
from pounding_kit.motions import measure, response_spectrum
from pounding_kit.widgets import check

pytestmark = pytest.mark.slow

AFAD_FILE = "20230206011734_4615_mp_RawAcc_E.asc"
PERIODS_S = np.array([0.61, 1.3])


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("01")


def sway_mm(lesson, record, period_s):
    return lesson.shake(record, period_s).buildings[0].displacement_mm[:, 0]


def over_design(lesson, record):
    return response_spectrum(record, PERIODS_S).psa_g / lesson.design.sa_g(PERIODS_S)


def test_the_same_pga_comes_with_twice_the_velocity(lesson):
    lesson.says("the same peak acceleration, half of g")
    assert [lesson.kobe.pga_g, lesson.erzincan.pga_g] == pytest.approx([0.5, 0.5], abs=0.02)
    kobe, erzincan = (measure(record).pgv_mm_per_s for record in (lesson.kobe, lesson.erzincan))
    lesson.says("The PGV is {} mm/s at Kobe, and {} mm/s at Erzincan", kobe, erzincan)
    assert erzincan > 2 * kobe


def test_the_table_of_velocities(lesson):
    accelerations = np.array([0, 2, -3, -4, 0, 1])
    lesson.says("with a time step of 0.1 s")
    for row in (accelerations, 0.1 * accelerations, np.cumsum(0.1 * accelerations)):
        lesson.says("| " + " | ".join(f"{value:g}".replace("-", "−") for value in row) + " |")
    pgv = lesson.my_pgv_mm_per_s(accelerations / lesson.G, 0.1)
    lesson.says("In the example it is {} m/s, or {} mm/s", pgv / 1000, pgv)


@pytest.mark.parametrize("integral", [np.cumsum, cumulative_trapezoid, cumulative_simpson])
def test_any_sound_rule_of_integration_gives_the_pgv(integral):
    assert check("01.2", lambda a, dt: 9810 * dt * np.abs(integral(a)).max()).right


def test_a_pgv_without_its_absolute_value_is_shown_a_short_record():
    remark = check("01.2", lambda a, dt: 9810 * dt * max(np.cumsum(a))).remark
    assert "acceleration_g=[0, -1, 0], dt_s=1" in remark and "The peak may be negative" in remark


def test_the_oscillators_worked_numbers(lesson):
    short, tall = pk.paper_pair().buildings
    assert lesson.building_periods_s == [short.period_s, tall.period_s]
    lesson.says("a period of {} s, which is that of the tall building", tall.period_s)
    zeta = lesson.shake(lesson.kobe, 1.3).scenario.buildings[0].damping_ratio
    lost = 1 - np.exp(-2 * np.pi * zeta / np.sqrt(1 - zeta**2))
    lesson.says("codes assume {}%. Each swing is then about {}% smaller", 100 * zeta, 100 * lost)
    omega = np.sqrt(10_000 / 100)
    lesson.says("√(10,000 / 100) = {} rad/s, and the period is {} s", omega, 2 * np.pi / omega)

    spectrum, omega = response_spectrum(lesson.erzincan, [1.3]), 2 * np.pi / 1.3
    sd_m, psa_g = spectrum.sd_mm[0] / 1000, spectrum.psa_g[0]
    lesson.says("2π / 1.3 = {} rad/s", omega)
    lesson.says("The spectrum gives {} mm, which is {} m", 1000 * sd_m, sd_m)
    lesson.says("the PSA is {}² × {} = {} m/s², or {} g", omega, sd_m, psa_g * lesson.G, psa_g)
    lesson.says("a PSA of {} g means that the columns carry a horizontal force of {} times", psa_g, psa_g)


def test_which_record_is_stronger_depends_on_the_period(lesson):
    for period_s in (0.2, 0.6, 1.3):
        kobe, erzincan = (
            lesson.shake(record, period_s).buildings[0].peak_roof_mm for record in lesson.RECORDS.values()
        )
        lesson.says(f"| {period_s} s | {{}} mm | {{}} mm |", kobe, erzincan)
    assert lesson.answer_to("sway_guess").startswith("More than three times") and erzincan > 3 * kobe


def test_the_loop_gives_the_spectrum(lesson):
    lesson.says("The dots lie on the lines")
    for record, peaks_mm in ((lesson.kobe, lesson.kobe_mm), (lesson.erzincan, lesson.erzincan_mm)):
        assert peaks_mm == pytest.approx(response_spectrum(record, lesson.periods_s).sd_mm, rel=0.02)


@pytest.mark.parametrize("name", ["kobe", "erzincan"])
def test_crests_come_about_one_period_apart(lesson, name):
    lesson.says("its highest points come about one period apart")
    record = getattr(lesson, name)
    upward = np.flatnonzero(np.diff(np.sign(sway_mm(lesson, record, 1.3))) > 0)
    assert np.median(np.diff(upward)) * record.dt_s == pytest.approx(1.3, rel=0.1)


def test_the_two_ends_of_a_spectrum(lesson):
    lesson.says("its PSA is the PGA")
    assert lesson.ends.psa_g[0] == pytest.approx(lesson.erzincan.pga_g, rel=0.01)
    lesson.says("its $S_d$ is the PGD")
    assert lesson.ends.sd_mm[1] == pytest.approx(measure(lesson.erzincan).pgd_mm, rel=0.02)


def test_the_design_spectrum_pushes_the_short_building_and_moves_the_tall_one(lesson):
    lesson.says("takes about twice the force for its weight, and the tall one moves about twice as far")
    short, tall = lesson.design.sa_g(PERIODS_S)
    assert [short / tall, tall * 1.3**2 / (short * 0.61**2)] == pytest.approx([2, 2], abs=0.15)
    lesson.says("a period of 0.8 s has a PSA of {} g", lesson.design.sa_g([0.8])[0])
    lesson.says("by hand: {} / 1.3 = {} g", lesson.design.sd1_g, tall)


@pytest.mark.parametrize("name", ["kobe", "erzincan", "duzce", "el_centro"])
def test_no_record_follows_the_design_spectrum_and_damping_lowers_each(lesson, name):
    record = getattr(lesson, name)
    lesson.says("None of the four records is within 10% of the design spectrum at both periods")
    assert np.abs(over_design(lesson, record) - 1).max() > 0.1
    lesson.says("More damping lowers a record's spectrum, and makes it smoother")
    light, heavy = (response_spectrum(record, damping_ratio=ratio).psa_g for ratio in (0.05, 0.2))
    assert heavy.max() < 0.8 * light.max()
    assert np.median(heavy / light) < 1


def test_scaling_to_the_tall_building_overloads_the_short_one(lesson):
    short, tall = lesson.factor * over_design(lesson, lesson.duzce)
    lesson.says("Keep 5% damping")
    lesson.says("at the tall building's period, 1.3 s?")
    assert tall == pytest.approx(1)
    lesson.says("The short building now gets nearly {} times", short)
    assert short < 1.5


def test_pga_foretells_a_stiff_building_and_pgv_a_flexible_one(lesson):
    lesson.says(
        "the PGV predicts the displacement much better. If you repeat it at 0.1 s, the PGA is the better"
    )
    lesson.says("For each record, find its Sd at 1.3 s")
    stiff = np.log([response_spectrum(record, [0.1]).sd_mm[0] for record in lesson.records])
    table = np.corrcoef([lesson.log_pga, lesson.log_pgv, stiff, lesson.log_sd])
    (pga_stiff, pga_flexible), (pgv_stiff, pgv_flexible) = table[:2, 2:]
    assert pga_stiff > pgv_stiff + 0.3
    assert pgv_flexible > pga_flexible + 0.3


def test_the_difference_of_two_histories_lies_between_the_bounds_from_their_peaks(lesson):
    lesson.says("find Sd at {} s and at {} s", *PERIODS_S)
    short, tall = (sway_mm(lesson, lesson.duzce, period_s) for period_s in PERIODS_S)
    short_mm, tall_mm, difference_mm = np.abs([short, tall, short - tall]).max(axis=1)
    lesson.says("The peaks are {} and {} mm", short_mm, tall_mm)
    lesson.says("their sum, {} mm", round(short_mm) + round(tall_mm))
    lesson.says("as little as {} mm", round(tall_mm) - round(short_mm))
    lesson.says("The true value is {} mm", difference_mm)


def loading(lesson, name):
    """The cells that load and draw a record, run again with this file's name in them."""
    code = [cell.source for cell in lesson.notebook.cells if cell.cell_type == "code"]
    cells = [source.replace(AFAD_FILE, name) for source in code if AFAD_FILE in source or "(mine)" in source]
    earlier = "from lesson_runs import run_lesson\nglobals().update(run_lesson('01')._names)"
    return Lesson(new_notebook(cells=[*map(new_code_cell, [earlier, *cells])]))


def test_without_a_file_the_lesson_says_so_and_goes_on(lesson):
    printed = "".join(o.get("text", "") for cell in lesson.notebook.cells for o in cell.get("outputs", []))
    assert f"{AFAD_FILE} was not found" in printed and lesson.mine is lesson.erzincan


@pytest.mark.parametrize(
    ("name", "vertical"),
    [(AFAD_FILE, [False]), ("station.zip", [False, False, True]), ("older.txt", [False, False, True])],
)
def test_a_file_from_afad_is_loaded(lesson, name, vertical, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / AFAD_FILE).write_text(dyna(), encoding="utf-8")
    (tmp_path / "older.txt").write_text(afad(), encoding="utf-8")
    with zipfile.ZipFile("station.zip", "w") as archive:
        for direction in "ENZ":
            archive.writestr(f"station_{direction}.asc", dyna(stream=f"HN{direction}"))
    loaded = loading(lesson, name)
    assert [bool(component.vertical) for component in loaded.components] == vertical
    assert loaded.mine.dt_s == DT
    lesson.says("Divide it by {} to get g", PEAK / loaded.found.pga_g)
