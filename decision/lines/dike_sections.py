"""The dike sections that pipe lines are laid along: each line, with its dike's columns and its river side."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from ...analysis.mechanisms.zones import zone_limits_m
from ...datasets.columns.definitions import DIKE_COLUMNS, SHAPE_COLUMNS
from ...datasets.core.notes import Notes
from ...datasets.core.records import DikeShape, Floats, Position
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, column_name, row_number, translated
from ...datasets.pipes.dike_join import parse_dikes
from ...datasets.pipes.unread_columns import UnusedColumn
from ...datasets.tables.typed import UNKNOWN, Values, misnamed_columns, parse_cells, texts_of, written_in
from ...datasets.values.numbers import parse_choices
from .dike_lines import DikeLine, dike_lines
from .siting import Siting

# By the side of the line that the river is on: 1 if the land lies on its right, and -1 if on its left.
_LAND_SIDES = {"left": 1, "links": 1, "l": 1, "right": -1, "rechts": -1, "r": -1}
# By the line's name: how far across the crest it lies.
_CREST_SHARES = {
    "outer_crest": 0.0,
    "centre": 0.5,
    "inner_crest": 1.0,
    "buitenkruin": 0.0,
    "buitenkruinlijn": 0.0,
    "center": 0.5,
    "as": 0.5,
    "hartlijn": 0.5,
    "binnenkruin": 1.0,
    "binnenkruinlijn": 1.0,
}
# For a blank crest width: the one to cut by, and the one that bounds where the line can lie.
_USUAL_CREST_M = 5.0
_WIDEST_CREST_M = 16.0

_NO_CHOICE = translated("'{cell}' is not known; choose from: {names}")
_OPPOSED = translated(
    "this line meets that of {other} head-on, so the river cannot be on the same side of both; reverse one, or give "
    "each section its own river_side"
)
_NO_LINE = translated("holds no line, so the pipes along this section cannot be found")


@dataclass(frozen=True, eq=False)
class DikeSections:
    """The dike sections on a map. Each array has a row for each section; `dikes` is the table to screen with."""

    names: NDArray[Any]
    geometry: NDArray[Any]
    dikes: pd.DataFrame
    lines: list[DikeLine]
    land: Floats  # 1 if the land lies on the line's right, -1 if on its left, and 0 if that is not known
    line_m: Floats  # the least and the most offset that the line itself can have
    edges_m: Floats  # the offsets between the positions
    own_columns: pd.DataFrame  # the dike columns of a layer that comes with a dike table
    unused_columns: tuple[UnusedColumn, ...]  # of such a layer

    def alongside(self, pipes: pd.DataFrame, section: NDArray[np.intp]) -> pd.DataFrame:
        """The pipes with the name of each one's `section`, and the layer's dike columns to hold against the table's."""
        pipes = pipes.assign(dike=self.names[section])
        for name, cells in self.own_columns.items():
            of_layer = cells.to_numpy(object)[section]
            is_blank = written_in(pipes, str(name)) == ""
            pipes[name] = np.where(is_blank, of_layer, np.asarray(pipes.get(name, of_layer), object))
        return pipes


def sections_on_map(
    layer: pd.DataFrame, dikes: pd.DataFrame | None, siting: Siting, settings: Settings
) -> DikeSections:
    """The dike sections whose lines are in `layer`.

    The dike columns stand in `dikes`, joined on the name, or else in the layer itself. Raises `InputError` for a
    section without a line, an unknown `river_side` or `reference_line`, and river sides that contradict each other.
    """
    names = texts_of(layer, "dike")
    names = np.where(names == "", np.array([f"#{row}" for row in layer.index], object), names)
    if dikes is None:
        own_columns, unused_columns = layer.filter([]), ()
        dikes = layer.drop(columns="geometry").assign(dike=names)
    else:
        own_columns, unused_columns = _beside_table(layer)
        names = _matched(names, texts_of(dikes, "dike"))
    geometry = layer["geometry"].to_numpy(object)
    lines = _lines_of_every_section(layer, geometry)
    dike_rows = _rows_named(dikes, names)

    land = np.nan_to_num(_choice(layer, dike_rows, "river_side", _LAND_SIDES, siting.river_side))
    _check_sides_agree(layer, names, lines, land)
    crest_share = _choice(layer, dike_rows, "reference_line", _CREST_SHARES, siting.reference_line)
    values = parse_cells(dike_rows.filter(DIKE_COLUMNS), Notes(len(dike_rows)))
    line_m = _line_offsets_m(crest_share, values["crest_width_m"])
    edges_m = np.array([_edges_m(_shape(values, row), settings) for row in range(len(dike_rows))])
    return DikeSections(names, geometry, dikes, lines, land, line_m, edges_m, own_columns, unused_columns)


def _lines_of_every_section(layer: pd.DataFrame, geometry: NDArray[Any]) -> list[DikeLine]:
    lines = dike_lines(geometry) if (shapely.get_dimensions(geometry) == 1).any() else []
    if without_line := set(range(len(layer))) - {line.section for line in lines}:
        raise InputError(_NO_LINE, layer.attrs.get("source"), row_number(layer.index[min(without_line)]))
    return lines


def _rows_named(dikes: pd.DataFrame, names: NDArray[Any]) -> pd.DataFrame:
    """For each name, the first row of the dike table that has it, or a blank row."""
    keys = pd.Series(texts_of(dikes, "dike")).str.casefold()
    return dikes.set_axis(keys)[~keys.duplicated().to_numpy()].reindex([name.casefold() for name in names])


def _choice(
    layer: pd.DataFrame, dike_rows: pd.DataFrame, column: str, choices: dict[str, Any], default: str | None
) -> Floats:
    """The number for each section's word in this column: the layer's, or else the table's, the default's or NaN."""
    cells = np.where(texts_of(layer, column) == "", texts_of(dike_rows, column), texts_of(layer, column))
    found, unknown = parse_choices(pd.Series(cells), choices, np.nan)
    if unknown.any():
        row = int(np.flatnonzero(unknown)[0])
        cause = _NO_CHOICE.format(cell=cells[row], names=", ".join(choices))
        raise InputError(cause, layer.attrs.get("source"), row_number(layer.index[row]), column_name(column))
    if default and default not in choices:
        raise InputError(_NO_CHOICE.format(cell=default, names=", ".join(choices)), column)
    return np.where(np.isnan(found), choices[default] if default else np.nan, found)


def _check_sides_agree(layer: pd.DataFrame, names: NDArray[Any], lines: list[DikeLine], land: Floats) -> None:
    for line in lines:
        for other in line.opposed:
            if land[other] != 0 and land[other] == land[line.section]:
                place = row_number(layer.index[line.section])
                raise InputError(_OPPOSED.format(other=names[other]), layer.attrs.get("source"), place)


def _line_offsets_m(crest_share: Floats, crest_width_m: Floats) -> Floats:
    """The least and the most offset of each line. One of which nothing is known can lie anywhere in the crest."""
    least_m = np.nan_to_num(crest_share * crest_width_m, nan=0.0)
    most_m = np.nan_to_num(crest_share, nan=1.0) * np.nan_to_num(crest_width_m, nan=_WIDEST_CREST_M)
    return np.column_stack([least_m, most_m])


def _beside_table(layer: pd.DataFrame) -> tuple[pd.DataFrame, tuple[UnusedColumn, ...]]:
    """The columns of a layer of lines that go with the pipes along them, and the layer's unread columns.

    Where an unread one casts doubt on a section, what it casts doubt on is set to unknown.
    """
    notes = Notes(len(layer))
    unused = parse_dikes(layer, notes)[1]
    misnamed = [header for header, meant in misnamed_columns(layer).items() if meant in DIKE_COLUMNS]
    own_columns = layer.filter([*DIKE_COLUMNS, *misnamed])
    for note in notes.items:
        doubts_entry = note.kind == "assumption" and note.column == "entry_distance_m"
        if note.column and (note.kind == "in_doubt" or doubts_entry):
            own_columns[note.column] = np.where(note.rows, UNKNOWN, written_in(own_columns, note.column))
    return own_columns, tuple(unused)


def _matched(names: NDArray[Any], listed: NDArray[Any]) -> NDArray[Any]:
    """A line named 01A belongs to 38-1/01A, if that is the only dike so named."""
    full = {name.casefold() for name in listed}
    by_tail = pd.Series(listed, [name.casefold().rpartition("/")[2] for name in listed]).drop_duplicates()
    by_tail = by_tail[~by_tail.index.duplicated(keep=False)]
    return np.array([name if name.casefold() in full else by_tail.get(name.casefold(), name) for name in names], object)


def _shape(values: Values, row: int) -> DikeShape:
    """The shape to cut by. Defaults only move the cuts, never a verdict."""
    cells = {name: values[name][row] for name in SHAPE_COLUMNS}
    given = {name: cell for name, cell in cells.items() if not pd.isna(cell) and cell != ""}
    try:
        shape = DikeShape.model_validate({"crest_width_m": _USUAL_CREST_M} | given)
        _ = shape.landmarks  # raises if the sizes make no cross-section
    except ValueError:
        return DikeShape(crest_width_m=_USUAL_CREST_M)
    return shape


def _edges_m(shape: DikeShape, settings: Settings) -> list[float]:
    """The offset at which each position begins, but for the inner crest: there the pipe meets the dike's line."""
    marks = shape.landmarks
    on_land_side = (Position.INNER_CREST, Position.BERM, Position.BERM_EDGE)
    limits = zone_limits_m(marks, settings)
    starts_m = [start_m for position, (start_m, _) in limits.items() if position not in on_land_side]
    return sorted([*starts_m, marks.berm_start_m, marks.berm_end_m])
