"""Frames in time against OpenSees."""

from dataclasses import replace

import pytest
from frame_references import OPENSEES, reference_case, result_share

import pounding_kit as pk

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", OPENSEES)
def test_opensees_peaks_of_frames(name):
    result = pk.simulate(reference_case(name))
    assert result_share(result, OPENSEES[name]) < 0.3
    assert result.energy.error < 0.001


@pytest.mark.parametrize("name", OPENSEES)
def test_round_off_does_not_move_the_peaks(name):
    """Another processor, or a browser, rounds differently. A change in the last digits stands for that."""
    case = reference_case(name)
    first, *others = (
        [b.peak_roof_mm for b in result.buildings] + [j.peak_force_kN for j in result.joints]
        for result in (pk.simulate(replace(case, scale=case.scale * (1 + i * 1e-15))) for i in range(8))
    )
    assert others == [pytest.approx(first, rel=2e-5)] * len(others)
