"""The amplification study."""

from dataclasses import fields, replace

from ...model import Building, Joint, Scenario
from ...solver import simulate
from ...studies import paper_buildings, published_beta
from . import Exercise, FunctionExercise


class _LessonBuilding(Building):
    """Prints as the lesson names it, so that a student can copy a failing call and run it."""

    def __repr__(self) -> str:
        return f"buildings[{self.stories}]"


_BUILDINGS = {
    b.stories: _LessonBuilding(**{field.name: getattr(b, field.name) for field in fields(b) if field.init})
    for b in paper_buildings()
}


def _roof_mm(row: list[Building], place: int, record: str, scale: float) -> float:
    scenario = Scenario(record, row, Joint(gap_mm=0), scale)
    return simulate(scenario, histories=False).buildings[place].peak_roof_mm


def _on_the_right(own: Building, neighbour: Building, record: str, scale: float) -> float:
    return _roof_mm([neighbour, own], 1, record, scale) / _roof_mm([own], 0, record, scale)


def _on_the_left(own: Building, neighbour: Building, record: str, scale: float) -> float:
    return _roof_mm([own, neighbour], 0, record, scale) / _roof_mm([own], 0, record, scale)


def _beside_weight(factor: float) -> float:
    five, fifteen = _BUILDINGS[5], _BUILDINGS[15]
    assert fifteen.weight_kN is not None
    return _on_the_left(five, replace(fifteen, weight_kN=factor * fifteen.weight_kN), "RSN68-PEL090", 2.0)


EXERCISES = {
    "09.1": Exercise(
        expected=lambda: 120 * published_beta(5)(1.5 / 0.75),
        tolerance=0.005,
        slips={
            "That is beta. Multiply the displacement by it.": lambda: published_beta(5)(1.5 / 0.75),
            "That uses the neighbour's period as r. Divide it by the building's own period first.": lambda: (
                120 * published_beta(5)(1.5)
            ),
        },
    ),
    "09.2": FunctionExercise(
        right=_on_the_right,
        inputs={
            ("own", "neighbour", "record", "scale"): [
                (_BUILDINGS[5], _BUILDINGS[15], "RSN960-LOS000", 0.9),  # the lesson's table has this ratio
                (_BUILDINGS[5], _BUILDINGS[15], "RSN68-PEL090", 2.0),
                (_BUILDINGS[8], _BUILDINGS[13], "RSN1602-BOL090", 0.8),
            ]
        },
        tolerance=0.02,
        mutate=False,
        slips={
            "That has the building on the left. List the row from left to right.": _on_the_left,
            "The ratio is upside down. Divide the peak when touching by the peak when alone.": (
                lambda own, neighbour, record, scale: 1 / _on_the_right(own, neighbour, record, scale)
            ),
            "That is the neighbour's roof. The building on the right is .buildings[1].": (
                lambda own, neighbour, record, scale: (
                    _roof_mm([neighbour, own], 0, record, scale) / _roof_mm([own], 0, record, scale)
                )
            ),
            "The row is in the wrong order, so .buildings[1] is the neighbour. Write [neighbour, own].": (
                lambda own, neighbour, record, scale: (
                    _roof_mm([own, neighbour], 1, record, scale) / _roof_mm([own], 0, record, scale)
                )
            ),
            "That leaves the record unscaled. Give `scale` to `shake` in both analyses.": (
                lambda own, neighbour, record, scale: _on_the_right(own, neighbour, record, 1.0)
            ),
            "The building that stands alone gets the unscaled record. Give `scale` to `shake` there too.": (
                lambda own, neighbour, record, scale: (
                    _roof_mm([neighbour, own], 1, record, scale) / _roof_mm([own], 0, record, 1.0)
                )
            ),
            "That is the peak when touching, in mm. Divide it by the peak when alone.": (
                lambda own, neighbour, record, scale: _roof_mm([neighbour, own], 1, record, scale)
            ),
        },
    ),
    "09.3": Exercise(
        expected=lambda: _beside_weight(0.1),
        slips={"That is still the heavy neighbour.": lambda: _beside_weight(1)},
    ),
}
