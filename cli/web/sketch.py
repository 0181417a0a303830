"""The sketch of the cross-section on the form for one pipe. It helps to fill in the offset, and decides nothing."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import SHAPE_COLUMNS
from ...datasets.core.notes import Notes
from ...datasets.core.records import DikeShape, Landmarks
from ...datasets.core.text import Text, translated
from ...datasets.tables.typed import parse_cells

WIDTH, HEIGHT = 1000, 190  # of the drawing, in its own units
_GROUND_FROM, _GROUND_TO = 35, 125  # the heights in the drawing of the highest and the lowest ground
_RIVER_SIDE_M, _LAND_SIDE_M = 25, 40  # how far it reaches beyond the toes
_USUAL_CREST_M = 5.0
_PIPE_BELOW_GROUND = 14  # in the drawing's units: the depth is not to scale
_SIZES = ("crest_width_m", "dike_height_m", "inner_slope", "outer_slope", "berm_width_m")

_NOT_PLACED = translated("No offset is given yet.")
_BEFORE_TOE = translated("Offset {offset} m: {distance} m from the outer toe, on the river side.")
_BEHIND_TOE = translated("Offset {offset} m: {distance} m from the inner toe, on the land side.")
_IN_DIKE = translated("Offset {offset} m: in the dike.")
_OUTER_TOE, _INNER_TOE = translated("outer toe"), translated("inner toe")
_CREST_LINE = translated("outer crest line")

Point = tuple[float, float]


@dataclass(frozen=True)
class Sketch:
    """A dike from offset `from_m` to `to_m`, in the drawing's units. It `is_guessed` if a size is blank or wrong."""

    from_m: int
    to_m: int
    ground: list[Point]
    water_level: float
    marks: list[tuple[Point, Text, float]]  # each with its name and its offset
    offset_m: float | None
    pipe: Point | None  # None if it has no offset, or lies outside the drawing
    place: Text
    is_guessed: bool
    width: int = WIDTH
    height: int = HEIGHT


def sketch_of(typed: Mapping[str, str]) -> Sketch:
    """The dike and the pipe as they were `typed`, read as the screening reads them."""
    cells = {name: typed.get(name, "") for name in (*SHAPE_COLUMNS, "offset_m")}
    values = parse_cells(pd.DataFrame([cells]), Notes(1))
    numbers = {name: float(values[name][0]) for name in cells if name != "core" and not np.isnan(values[name][0])}
    offset_m = numbers.pop("offset_m", None)
    shape, is_guessed = _shape(numbers)
    marks = shape.landmarks
    from_m, to_m = round(marks.outer_toe_m - _RIVER_SIDE_M), round(marks.inner_toe_m + _LAND_SIDE_M)
    ground_m, levels_m = shape.surface().T

    def on_ground(at_m: float, below: float = 0) -> Point:
        level_m = np.interp(at_m, ground_m, levels_m)
        y = np.interp(level_m, [levels_m.min(), levels_m.max()], [_GROUND_TO, _GROUND_FROM])
        return round(WIDTH * (at_m - from_m) / (to_m - from_m), 1), round(float(y) + below, 1)

    named = ((marks.outer_toe_m, _OUTER_TOE), (0.0, _CREST_LINE), (marks.inner_toe_m, _INNER_TOE))
    return Sketch(
        from_m,
        to_m,
        ground=[on_ground(at_m) for at_m in (from_m, *ground_m[1:-1].tolist(), to_m)],
        water_level=on_ground(marks.outer_toe_m / 3)[1],
        marks=[(on_ground(at_m), name, round(at_m, 1)) for at_m, name in named],
        offset_m=offset_m,
        pipe=on_ground(offset_m, _PIPE_BELOW_GROUND) if offset_m is not None and from_m <= offset_m <= to_m else None,
        place=_place(offset_m, None if is_guessed else marks),
        is_guessed=is_guessed,
    )


def _shape(sizes: Mapping[str, float]) -> tuple[DikeShape, bool]:
    """The dike to draw, and whether any of it is guessed."""
    try:
        shape = DikeShape.model_validate({"crest_width_m": _USUAL_CREST_M, **sizes})
        _ = shape.landmarks  # raises if the sizes make no cross-section
    except ValueError:
        return DikeShape(crest_width_m=_USUAL_CREST_M), True
    return shape, any(name not in sizes for name in _SIZES)


def _place(offset_m: float | None, marks: Landmarks | None) -> Text:
    """The pipe's place in words. Without `marks` the toes are a guess, so no distance to them is given."""
    if offset_m is None:
        return _NOT_PLACED
    if marks is None:
        return translated("Offset {offset} m.").format(offset=offset_m)
    if offset_m < marks.outer_toe_m:
        return _BEFORE_TOE.format(offset=offset_m, distance=round(marks.outer_toe_m - offset_m, 1))
    if offset_m > marks.inner_toe_m:
        return _BEHIND_TOE.format(offset=offset_m, distance=round(offset_m - marks.inner_toe_m, 1))
    return _IN_DIKE.format(offset=offset_m)
