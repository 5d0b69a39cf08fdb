"""Inside the frame: mechanisms by hand, and the hinges of a shaken frame."""

from collections.abc import Callable

from ...model import Scenario, frame_twin, paper_pair
from ...solver import simulate
from ...solver.frame_result import HingeResult
from . import Exercise, FunctionExercise

Strength = Callable[[int, int, float, float, float], float]


def _my_strength_kN(
    stories: int, bays: int, story_height_m: float, column_kNm: float, beam_kNm: float
) -> float:
    columns = bays + 1
    story_kN = columns * 2 * column_kNm / story_height_m
    load_height_m = (2 * stories + 1) / 3 * story_height_m
    beam_kN = (columns * column_kNm + 2 * stories * bays * beam_kNm) / load_height_m
    return min(story_kN, beam_kN)


def _mechanisms_kN(
    stories: int,
    bays: int,
    story_height_m: float,
    column_kNm: float,
    beam_kNm: float,
    slip: str = "",
) -> tuple[float, float]:
    """The base shears of the story mechanism and of the beam mechanism, with one `slip` made on purpose."""
    columns = bays if slip == "columns" else bays + 1
    column_ends = 1 if slip == "column ends" else 2
    beam_ends = 1 if slip == "beam ends" else 2
    beams = bays if slip == "one floor" else stories * bays
    bases = 0 if slip == "bases" else columns
    load_stories = stories if slip == "roof" else (2 * stories + 1) / 3
    return (
        columns * column_ends * column_kNm / story_height_m,
        (bases * column_kNm + beam_ends * beams * beam_kNm) / (load_stories * story_height_m),
    )


_SLIPS = {
    "A story has one more column than it has bays.": "columns",
    "In a story mechanism, each column has a hinge at both ends. So it carries 2·M/h.": "column ends",
    "Each beam has two hinges, one at each end.": "beam ends",
    "In a beam mechanism the beams of every floor yield, and you have counted only one floor.": "one floor",
    "The beam mechanism also has a hinge at the base of each column.": "bases",
    "The forces do not all act at the roof. Use the height at which one force does the same work.": "roof",
}


def _strong_frame_kN(slip: str = "") -> Callable[[], tuple[float, float]]:
    return lambda: _mechanisms_kN(3, 2, 3, 300, 100, slip)


def _strength(slip: str = "", choose: Callable[[tuple[float, float]], float] = min) -> Strength:
    def strength_kN(
        stories: int, bays: int, story_height_m: float, column_kNm: float, beam_kNm: float
    ) -> float:
        return choose(_mechanisms_kN(stories, bays, story_height_m, column_kNm, beam_kNm, slip))

    return strength_kN


def _count(chosen: Callable[[HingeResult], bool]) -> Callable[[], int]:
    """What counts these hinges in the tall building's twin, shaken alone."""

    def count() -> int:
        pair = paper_pair().without_dampers()
        result = simulate(Scenario(pair.record, [frame_twin(pair.buildings[1])]))
        return sum(map(chosen, result.buildings[0].hinges))

    return count


EXERCISES: dict[str, Exercise | FunctionExercise] = {
    "13.1": Exercise(
        expected=_strong_frame_kN(),
        slips={remark: _strong_frame_kN(slip) for remark, slip in _SLIPS.items()}
        | {
            "Those are for the frame with weak columns.": lambda: _mechanisms_kN(3, 2, 3, 150, 250),
            "The two values have changed places.": lambda: _strong_frame_kN()()[::-1],
        },
    ),
    "13.2": FunctionExercise(
        right=_my_strength_kN,
        inputs={
            "stories": [1, 3, 7],
            "bays": [1, 2, 4],
            "story_height_m": [1, 3, 3.2],
            "column_kNm": [100, 300],
            "beam_kNm": [10, 100, 250],
        },
        slips={remark: _strength(slip) for remark, slip in _SLIPS.items()}
        | {
            "That is the larger base shear. The mechanism that needs less force forms.": _strength(
                choose=max
            ),
            "That is only the story mechanism. Try both.": _strength(choose=lambda both: both[0]),
            "That is only the beam mechanism. Try both.": _strength(choose=lambda both: both[1]),
        },
        tolerance=0.005,
    ),
    "13.3": Exercise(
        expected=_count(lambda hinge: hinge.kind == "column" and hinge.state != "elastic"),
        slips={
            "That counts the hinges in the beams too.": _count(lambda hinge: hinge.state != "elastic"),
            "That counts every hinge in the columns, also those that have not turned.": _count(
                lambda hinge: hinge.kind == "column"
            ),
            'A hinge that is past a damage limit has yielded too, though its state is not "yielded".': _count(
                lambda hinge: hinge.kind == "column" and hinge.state == "yielded"
            ),
        },
    ),
}
