"""Materials, sections and hinges, against hand calculations and OpenSeesPy."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from capacity_cases import BEAM, COLUMN, SECTIONS, section_error

from pounding_kit import InputError
from pounding_kit.capacity import S220, S420, Section, moment_curvature, plastic_hinge, shear_capacity_kN
from pounding_kit.frames.materials import KentPark, Mander

OPENSEES = json.loads((Path(__file__).parents[1] / "support" / "capacity_opensees.json").read_bytes())


@pytest.mark.parametrize("name", SECTIONS)
def test_moment_curvature_matches_opensees(name):
    section, axial_kN = SECTIONS[name]
    curve = moment_curvature(section, axial_kN=axial_kN)
    assert section_error(curve, np.array(OPENSEES["sections"][name])) < 0.03


def test_steel_has_a_plateau_a_parabola_and_an_end():
    stresses = S420.stress_MPa([0.001, 0.005, 0.044, 0.08, 0.081, -0.044])
    assert stresses == pytest.approx([200, 420, 550 - 130 / 4, 550, 0, -517.5])
    assert S220.stress_MPa([0.01, 0.16]) == pytest.approx([220, 275])


def test_mander_concrete_by_hand():
    # A pressure of a tenth of the strength: 2.254·√1.794 − 0.2 − 1.254 = 1.565, at 0.002·(1 + 5·0.565).
    assert Mander(30, 3).stress_MPa(0.00765) == pytest.approx(30 * 1.565, rel=1e-3)
    assert Mander(30, spalls=True).stress_MPa([-0.001, 0.002, 0.005]) == pytest.approx([0, 30, 0], abs=1e-9)


def test_kent_park_concrete_by_hand():
    # K = 1 + 0.01·220/20 = 1.11. Half of the peak is lost at 8.8/1900 + 0.75·0.01·√4.
    core = KentPark(20, 0.01, 220, 4)
    assert core.stress_MPa([0.00111, 0.00222, 8.8 / 1900 + 0.015, 0.2]) == pytest.approx(
        [16.65, 22.2, 11.1, 4.44]
    )


def test_a_beam_yields_near_its_hand_moment():
    by_hand = 3 * np.pi * 8**2 * 220 * (459 - 25) / 1e6  # As·fy·lever arm, with a shallow compression zone
    assert plastic_hinge(BEAM, shear_span_m=2).yield_moment_kNm == pytest.approx(by_hand, rel=0.06)


def test_the_backbone_and_its_damage_limits():
    hinge = plastic_hinge(COLUMN, shear_span_m=1.4, axial_kN=300)
    assert hinge.length_m == pytest.approx(0.08 * 1.4 + 0.022 * 220 * 0.016)
    assert hinge.moments_kNm[3] == hinge.moments_kNm[4] == pytest.approx(0.2 * hinge.yield_moment_kNm)
    a, b, c, d, e = hinge.rotations_rad
    assert a == b == 0 < c == d < e
    assert list(hinge.damage_limits_rad.values()) == pytest.approx([0.1 * c, 0.6 * c, 0.9 * c])
    assert plastic_hinge(COLUMN, shear_span_m=0.3).length_m == pytest.approx(0.044 * 220 * 0.016)
    assert plastic_hinge(COLUMN, shear_span_m=1.4, hinge_length="half-depth").length_m == 0.175


def test_each_criterion_can_set_c():
    def at_c(section, axial_kN, name):
        hinge = plastic_hinge(section, shear_span_m=1.4, axial_kN=axial_kN)
        curve = hinge.curve
        value = np.interp(hinge.capacity_curvature_per_m, curve.curvature_per_m, getattr(curve, name))
        return hinge.capacity_cause, value / (curve.peak_moment_kNm if name == "moment_kNm" else 1)

    hoops = 2 * np.pi * 16 * 2 / 292 / 100
    crushing = 0.004 + 1.4 * hoops * 220 * 0.16 / (16 + hoops * 220)  # the paper's equation 2
    wide = replace(COLUMN, hoop_spacing_mm=200)
    assert crushing > 0.02
    assert at_c(COLUMN, 300, "core_strain") == ("core strain of 0.020", pytest.approx(0.02))
    assert at_c(wide, 100, "core_strain")[1] == pytest.approx(0.004 + 0.7 * hoops * 35.2 / (16 + hoops * 110))
    assert at_c(BEAM, 0, "steel_strain") == ("steel strain of 0.080", pytest.approx(0.08))
    assert at_c(wide, 900, "moment_kNm") == ("30% loss of moment", pytest.approx(0.7))


@pytest.mark.parametrize("model", ["mander", "kent-park"])
def test_wider_hoops_and_more_load_cost_rotation_and_wider_hoops_never_add_strength(model):
    def hinge(spacing, load):
        return plastic_hinge(
            replace(COLUMN, hoop_spacing_mm=spacing, concrete_model=model), shear_span_m=1.4, axial_kN=load
        )

    close, wide, loaded = hinge(100, 500), hinge(200, 500), hinge(200, 900)
    assert close.capacity_rotation_rad > wide.capacity_rotation_rad > loaded.capacity_rotation_rad
    assert close.yield_moment_kNm >= wide.yield_moment_kNm


def test_ts_500_shear_by_hand():
    concrete, hoops = 0.8 * 0.65 * 1.4 * 350 * 309 / 1000, 100.53 * 220 * 309 / 100 / 1000
    assert shear_capacity_kN(COLUMN, axial_kN=490) == pytest.approx(concrete * 1.28 + hoops, rel=1e-4)
    assert shear_capacity_kN(COLUMN, axial_kN=-122.5) == pytest.approx(concrete * 0.7 + hoops, rel=1e-4)
    crushes = replace(COLUMN, hoop_mm=16, hoop_spacing_mm=40, steel=S420)
    assert shear_capacity_kN(crushes) == pytest.approx(0.22 * 16 * 350 * 301 / 1000)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"top_bars": 9}, "bars do not fit.*width_mm is 350"),
        ({"side_bars": 7}, "bars do not fit.*depth_mm is 350"),
        ({"width_mm": 0.35}, "millimetres"),
        ({"concrete_MPa": float("nan")}, "concrete_MPa"),
        ({"top_bars": True}, "top_bars"),
        ({"hoop_legs": 4}, "hook round a bar"),
        ({"steel": "S420"}, "steel must be"),
        ({"concrete_model": "kent park"}, "Did you mean 'kent-park'"),
    ],
)
def test_impossible_sections(change, message):
    with pytest.raises(InputError, match=message):
        replace(COLUMN, **change)


def test_impossible_loads():
    assert COLUMN.squash_load_kN == pytest.approx((16 * 350**2 + 220 * 1608) / 1000, rel=0.07)
    with pytest.raises(InputError, match="above the squash load"):
        moment_curvature(COLUMN, axial_kN=1.001 * COLUMN.squash_load_kN)
    with pytest.raises(InputError, match="yields all the bars"):
        moment_curvature(COLUMN, axial_kN=-400)
    with pytest.raises(InputError, match="must be a Section"):
        moment_curvature("350x350")


def test_a_crushed_column_ends_at_no_moment():
    column = replace(COLUMN, hoop_spacing_mm=300, concrete_model="kent-park")
    curve = moment_curvature(column, axial_kN=1100)
    assert curve.moment_kNm[0] == curve.moment_kNm[-1] == 0 < curve.moment_kNm[1:-1].min()
    assert curve.curvature_per_m[0] == 0 and curve.core_strain[-1] < 0.03


@pytest.mark.parametrize("model", ["mander", "kent-park"])
@pytest.mark.parametrize("bars", [(3, 3), (2, 6), (6, 2)])
@pytest.mark.parametrize("spacing_mm", [50, 200, 600])
def test_no_load_gives_a_negative_moment(model, bars, spacing_mm):
    section = replace(
        COLUMN, concrete_model=model, top_bars=bars[0], bottom_bars=bars[1], hoop_spacing_mm=spacing_mm
    )
    for share in (-0.05, 0, 0.2, 0.4, 0.6, 0.8):
        curve = moment_curvature(section, axial_kN=share * section.squash_load_kN)
        assert curve.moment_kNm.min() >= 0 and (np.diff(curve.curvature_per_m) > 0).all()
        reach_m = section.core_depth_mm / 2000 - section.bar_levels_mm[0] / 1000
        assert curve.core_strain + curve.steel_strain == pytest.approx(curve.curvature_per_m * reach_m)


@pytest.mark.parametrize("share", [-0.14, -0.05, 0.5, 0.8, 0.95, 0.999])
@pytest.mark.parametrize(
    "section",
    [
        COLUMN,
        BEAM,
        Section(width_mm=200, depth_mm=900, concrete_MPa=60, top_bars=2, bottom_bars=2, bar_mm=30),
    ],
)
def test_any_load_gives_an_ordered_backbone_or_a_clear_error(section, share):
    try:
        hinge = plastic_hinge(section, shear_span_m=1.4, axial_kN=share * section.squash_load_kN)
    except InputError as error:
        assert not 0 <= share <= 0.8 and "kN" in str(error)
    else:
        assert (np.diff(hinge.curvatures_per_m) >= 0).all() and hinge.moments_kNm[1:].min() > 0
