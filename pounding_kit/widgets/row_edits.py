"""The controls of each building, and what they do to the row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from ..checks import InputError
from ..model import Building, edits, remodel
from ..model.building import HYSTERESES
from ..model.remodel import CHAIN, FRAMES, model_of
from ..model.scenario import MAX_BUILDINGS, floors_are_level
from ..model.twin import COLUMN_TO_BEAM_RATIO
from .controls import Control, checkbox, log_slider, menu, slider

_NOT_LEVEL = "Only the model Frames lets a slab strike a column. Story chains and plans need level floors."
Row = Sequence[Building]
# A control, the function that reads its value from a row, and the function that gives the changed row.
Bound = tuple[Control, Callable[[Row], Any], Callable[[Row, Any], Row]]


class RowEdits:
    """Changes to a row that remember what the user has set. `note` tells of any change not asked for."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        """Start again, with another scenario."""
        self.note, self._ratio = "", COLUMN_TO_BEAM_RATIO
        self._set_by_user: list[set[str]] = [set() for _ in range(MAX_BUILDINGS)]
        self._before: dict[tuple[Building, str], Building] = {}  # so that a switch back loses nothing
        self._made: Building | None = None  # by the last edit that makes frames anew

    def remodelled(self, row: Row, model: str) -> Row:
        """Every building as this kind of model."""
        known = all((replace(building, dampers=None), model) in self._before for building in row)
        if model != FRAMES and not known and not all(floors_are_level(*pair) for pair in pairwise(row)):
            raise InputError(_NOT_LEVEL)
        changed = []
        for building in row:
            bare = replace(building, dampers=None)
            if model_of(bare) != model:
                self._ratio = remodel.twin_ratio(bare) if bare.frames else self._ratio
                new = self._before.get((bare, model)) or remodel.remodelled(bare, model, self._ratio)
                self._before[new, model_of(bare)] = bare
                building = replace(new, dampers=building.dampers)
            changed.append(building)
        return changed

    def swapped(self, row: Row) -> Row:
        self._set_by_user[: len(row)] = self._set_by_user[len(row) - 1 :: -1]
        return row[::-1]

    def with_third(self, row: Row, wanted: bool) -> Row:
        self._set_by_user[2:] = [set() for _ in self._set_by_user[2:]]
        if not wanted:
            return row[:2]
        added = replace(remodel.with_stories(row[0], 5, _upper_story_m(row, 0), []), name="")
        return [*row, added, added][:3]

    def stories(self, index: int) -> Bound:
        def change(row: Row, stories: int) -> Row:
            keep = list(self._set_by_user[index])
            edit = partial(remodel.with_stories, upper_m=_upper_story_m(row, index), keep=keep)
            return self._with_new_frames(index, edit, row, stories)

        control = slider(f"Stories, building {index + 1}", 1, 1, 20)
        control.add_class(f"pk-building-{index + 1}")
        control.field.tooltip = "Floors keep their weight, and the period grows, unless you have set them."
        return control, partial(_read, index, lambda b: b.stories), change

    def ground_story(self, index: int) -> Bound:
        def change(row: Row, height_m: float) -> Row:
            if row[1:] and row[0].plan_m:
                raise InputError(_NOT_LEVEL)
            if row[1:] and not all(building.frames for building in row):
                row = self.remodelled(row, FRAMES)
                self.note = "A story chain has no column for a slab to strike, so the model is now frames."
            return _edited(index, remodel.with_ground_story, row, height_m)

        label = f"Ground story, building {index + 1} (m)"
        control = slider(label, 3.0, 2.5, 6, 0.1, "If floors are not level, slabs strike columns.")
        return control, partial(_read, index, lambda b: float(b.heights_m[0])), change

    def details(self, index: int, with_dampers: Callable[[Building, int], Building]) -> list[Bound]:
        """The other controls of one building. Those that its model has no use for read as None."""

        def bind(
            control: Control, read: Callable[..., Any], edit: Callable[..., Any], pin: str = ""
        ) -> Bound:
            def change(row: Row, value: Any) -> Row:
                changed = _edited(index, edit, row, value)
                self._set_by_user[index].add(pin)
                return changed

            return control, partial(_read, index, read), change

        period = slider("Period (s)", 1.0, 0.1, 4, 0.01, "The time of one free sway, without dampers.")
        weight = log_slider("Weight (kN)", 1e4, 500, 200_000, "The whole building's seismic weight.")
        strength = slider(
            "Strength ratio", 0.0, 0, 0.6, 0.01, "Yield shear over weight. At 0 it never yields."
        )
        hysteresis = menu("Hysteresis", HYSTERESES, help="Peak-oriented stories soften, as concrete does.")
        count = slider("Dampers per story", 0, 0, 12, help="At 0 this building has none.")
        p_delta = checkbox("P-Delta", help="Gravity pushes a leaning story further.")
        centre = slider("Mass centre (m across)", 0.0, 0, 15, 0.1, "Away from the middle, the floors twist.")
        offset = slider("Offset (m)", 0.0, -10, 10, 0.5, "It moves the whole plan across the row.")
        return [
            *([self.ground_story(index)] if index else []),
            bind(period, lambda b: b.first_period_s, edits.with_period, "period_s"),
            bind(weight, edits.total_weight_kN, edits.with_weight, "weight_kN"),
            bind(strength, _strength, lambda b, value: remodel.with_strength(b, value or None)),
            self._column_strength(index),
            bind(hysteresis, _for_model(CHAIN, lambda b: b.hysteresis), _setter("hysteresis")),
            bind(count, lambda b: max(b.dampers.counts(b.stories)) if b.dampers else 0, with_dampers),
            bind(p_delta, lambda b: b.p_delta, _setter("p_delta")),
            bind(centre, _for_model(remodel.PLAN, lambda b: b.centre_m[1]), _with_centre),
            bind(offset, _for_model(remodel.PLAN, lambda b: b.offset_m), _setter("offset_m")),
        ]

    def _column_strength(self, index: int) -> Bound:
        def edit(building: Building, ratio: float) -> Building:
            return remodel.on_grid_of(building, remodel.chain_of(building), ratio)

        words = "Their strengths at a joint. Below 1, the columns yield first."
        control = slider("Columns over beams", 1.2, 0.5, 3, 0.05, words)
        change = partial(self._with_new_frames, index, edit)
        return control, partial(_read, index, remodel.column_to_beam_ratio), change

    def _with_new_frames(self, index: int, edit: Callable[..., Building], row: Row, value: Any) -> Row:
        # Testing for a twin takes as long as making one, so a drag tests only its first building.
        if row[index].frames and row[index] != self._made and not remodel.is_twin(row[index]):
            self.note = (
                f"Building {index + 1} now has regular frames in place of its own members. Load its file "
                "again to get them back."
            )
        changed = _edited(index, edit, row, value)
        self._made = changed[index]
        return changed


def _read(index: int, read: Callable[[Building], Any], row: Row) -> Any:
    return read(row[index]) if index < len(row) else None


def _edited(index: int, edit: Callable[..., Building], row: Row, value: Any) -> Row:
    return [*row[:index], edit(row[index], value), *row[index + 1 :]]


def _setter(field: str) -> Callable[[Building, Any], Building]:
    return lambda building, value: replace(building, **{field: value})


def _for_model(model: str, read: Callable[[Building], Any]) -> Callable[[Building], Any]:
    return lambda building: read(building) if model_of(building) == model else None


def _strength(building: Building) -> float:
    return edits.base_strength_ratio(building) or 0


def _with_centre(building: Building, across_m: float) -> Building:
    return replace(building, mass_centre_m=(building.centre_m[0], across_m))


def _upper_story_m(row: Row, index: int) -> float:
    """The height of a building's upper stories. One with a single story takes its neighbours'."""
    heights_m = next((b.heights_m[1:] for b in (row[index], *row) if b.stories > 1), row[index].heights_m)
    return round(float(heights_m.mean()), 9)
