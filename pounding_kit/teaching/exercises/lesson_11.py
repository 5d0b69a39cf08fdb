"""The building stock."""

from functools import cache

import numpy as np

from ...capacity import equivalent_oscillator, performance_limits, pushover
from ...motions import bundled_record
from ...studies.papers.stock.analysis import analyse_model
from ...studies.papers.stock.buildings import BAY_M, VARIANTS, stock_frames
from ...studies.papers.stock.inputs import PAPER_RECORDS
from ...units import Array
from . import Exercise, FunctionExercise


def _demand_over_limit(level: int, hoop_spacing_mm: int = 200) -> float:
    push = pushover(stock_frames(4, "tall and open", hoop_spacing_mm=hoop_spacing_mm))
    demand_mm = equivalent_oscillator(push).roof_demand_mm("RSN1158-DZC180")
    return demand_mm / performance_limits(push)[level].roof_mm


def _share_past(demands_mm: Array, capacities_mm: Array, shares: Array) -> float:
    past = demands_mm > capacities_mm
    return float(np.sum(shares[past]))


@cache
def _past(variant: str) -> float:
    """How often a 4-story variant with wide hoops passes Collapse Prevention, over records and directions."""
    motions = [(bundled_record(name), 1.0) for name in PAPER_RECORDS.values()]
    models = [analyse_model((4, 200, direction, variant), motions) for direction in BAY_M]
    return float(np.mean([model.demands_mm > model.limits[2].roof_mm for model in models]))


EXERCISES = {
    "11.1": Exercise(
        expected=lambda: _demand_over_limit(2),
        tolerance=0.025,
        slips={
            "The ratio is upside down.": lambda: 1 / _demand_over_limit(2),
            "That is against Immediate Occupancy.": lambda: _demand_over_limit(0),
        },
    ),
    "11.2": FunctionExercise(
        right=_share_past,
        # The shares add up to 1 and no demand equals its capacity, so `np.average` and `>=` pass too.
        inputs={
            ("demands_mm", "capacities_mm", "shares"): [
                ([60, 70], [80, 50], [0.7, 0.3]),
                ([60, 70, 90], [80, 50, 40], [0.5, 0.3, 0.2]),
                ([30, 40], [80, 50], [0.7, 0.3]),
                ([113, 101, 123, 95, 47], [82, 132, 53, 53, 78], [0.35, 0.25, 0.15, 0.13, 0.12]),
            ]
        },
        slips={
            "It treats all models as equally common. Add up their `shares` instead.": (
                lambda demands, capacities, shares: np.mean(demands > capacities)
            ),
            "It counts the models. Add up their `shares` instead.": (
                lambda demands, capacities, shares: np.sum(demands > capacities)
            ),
            "That is the share that stays within the level. Turn the comparison round.": (
                lambda demands, capacities, shares: shares @ (demands <= capacities)
            ),
            "It takes a mean over the models. The shares already add up to 1, so take their sum.": (
                lambda demands, capacities, shares: np.mean(shares * (demands > capacities))
            ),
            "It picks the right shares, but it does not add them up.": (
                lambda demands, capacities, shares: shares[demands > capacities]
            ),
            "It keeps the right shares, but it does not add them up.": (
                lambda demands, capacities, shares: shares * (demands > capacities)
            ),
            "It adds ratios of demand to capacity. Add the whole share of each model that is past.": (
                lambda demands, capacities, shares: shares @ (demands / capacities)
            ),
        },
    ),
    "11.3": Exercise(
        expected=lambda: _past("reference"),
        tolerance=0.01,
        slips={
            "That is the town as it is, with its defects.": lambda: sum(
                variant.share * _past(name) for name, variant in VARIANTS.items()
            ),
            "That uses the reference building's old share. It now stands for the whole town.": lambda: (
                VARIANTS["reference"].share * _past("reference")
            ),
        },
    ),
}
