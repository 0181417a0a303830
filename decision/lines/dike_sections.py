"""The dike sections that pipe lines are laid along: each line, with its dike's columns and its river side."""

from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd
import shapely

from ...analysis.mechanisms.zones import zone_limits_m
from ...datasets.columns.definitions import DIKE_COLUMNS, SHAPE_COLUMNS
from ...datasets.core.notes import Notes
from ...datasets.core.records import DikeShape, Floats
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, column_name, row_number, translated
from ...datasets.pipes.dike_join import parse_dikes
from ...datasets.pipes.unread_columns import UnusedColumn
from ...datasets.tables.typed import UNKNOWN, misnamed_columns, parse_cells, texts_of, written_in
from ...datasets.values.numbers import parse_choices
from .dike_lines import DikeLine, dike_lines
from .siting import Reference, Siting

_SIDES = {"left": 1, "links": 1, "l": 1, "right": -1, "rechts": -1, "r": -1}
_SHARES = dict(zip(get_args(Reference), (0.0, 0.5, 1.0), strict=True))
_SHARES |= {"buitenkruin": 0.0, "buitenkruinlijn": 0.0, "center": 0.5, "as": 0.5, "hartlijn": 0.5}
_SHARES |= {"binnenkruin": 1.0, "binnenkruinlijn": 1.0}
_USUAL_CREST_M, _WIDEST_CREST_M = 5.0, 16.0
_NO_CHOICE = translated("'{cell}' is not known; choose from: {names}")
_OPPOSED = translated(
    "this line meets that of {other} head-on, so the river cannot be on the same side of both; reverse one, or give "
    "each section its own river_side"
)
_NO_LINE = translated("holds no line, so the pipes along this section cannot be found")


@dataclass(frozen=True, eq=False)
class Sections:
    """A row for each section. `land` is 1 if the land lies on the line's right, -1 on its left, and 0 if not known.

    `line_m` is the least and the most offset that the line itself can have. `edges_m` lie between the positions.
    """

    names: Any
    geometry: Any
    dikes: pd.DataFrame
    lines: list[DikeLine]
    land: Floats
    line_m: Floats
    edges_m: Floats
    own_columns: pd.DataFrame
    unused_columns: tuple[UnusedColumn, ...]  # of a layer that has only the lines

    def alongside(self, pipes: pd.DataFrame, section: Any) -> pd.DataFrame:
        """The pipes with their sections' names, and with the layer's dike columns to be held against the table's."""
        pipes = pipes.assign(dike=self.names[section])
        for name, cells in self.own_columns.items():
            given, theirs = written_in(pipes, str(name)), cells.to_numpy(object)[section]
            pipes[name] = np.where(given == "", theirs, np.asarray(pipes.get(name, theirs), object))
        return pipes


def sections_on_map(layer: pd.DataFrame, dikes: pd.DataFrame | None, siting: Siting, settings: Settings) -> Sections:
    """`layer` has the lines. The dike columns stand in `dikes`, joined on the name, or else in the layer itself."""
    source, geometry = layer.attrs.get("source"), layer["geometry"].to_numpy(object)
    names = texts_of(layer, "dike")
    names = np.where(names == "", np.array([f"#{row}" for row in layer.index], object), names)
    own_columns, unused = (layer.filter([]), ()) if dikes is None else _beside_table(layer)
    if dikes is None:
        dikes = layer.drop(columns="geometry").assign(dike=names)
    else:
        names = _matched(names, texts_of(dikes, "dike"))
    lines = dike_lines(geometry) if (shapely.get_dimensions(geometry) == 1).any() else []
    for row in sorted(set(range(len(layer))) - {line.section for line in lines}):
        raise InputError(_NO_LINE, source, row_number(layer.index[row]))
    keys = pd.Series(texts_of(dikes, "dike")).str.casefold()
    known = dikes.set_axis(keys)[~keys.duplicated().to_numpy()].reindex([name.casefold() for name in names])

    def choice(column: str, choices: dict[str, Any], given: str | None) -> Floats:
        cells = np.where(texts_of(layer, column) == "", texts_of(known, column), texts_of(layer, column))
        found, unknown = parse_choices(pd.Series(cells), choices, np.nan)
        for row in np.flatnonzero(unknown).tolist():
            cause = _NO_CHOICE.format(cell=cells[row], names=", ".join(choices))
            raise InputError(cause, source, row_number(layer.index[row]), column_name(column))
        return np.where(np.isnan(found), choices[given] if given else np.nan, found)

    land = np.nan_to_num(choice("river_side", _SIDES, siting.river_side))
    for line in lines:
        for other in (other for other in line.opposed if land[other] == land[line.section] != 0):
            raise InputError(_OPPOSED.format(other=names[other]), source, row_number(layer.index[line.section]))
    share = choice("reference_line", _SHARES, siting.reference_line)
    values = parse_cells(known.filter(DIKE_COLUMNS), Notes(len(known)))
    crest_m = values["crest_width_m"]
    least_m = np.nan_to_num(share * crest_m)
    most_m = np.nan_to_num(share, nan=1.0) * np.nan_to_num(crest_m, nan=_WIDEST_CREST_M)
    shapes = [_shape({name: values[name][row] for name in SHAPE_COLUMNS}) for row in range(len(known))]
    edges_m = np.array([_edges_m(shape, settings) for shape in shapes])
    return Sections(
        names, geometry, dikes, lines, land, np.column_stack([least_m, most_m]), edges_m, own_columns, unused
    )


def _beside_table(layer: pd.DataFrame) -> tuple[pd.DataFrame, tuple[UnusedColumn, ...]]:
    """The columns of a layer of lines that go with the pipes along them, and the layer's unread columns.

    Where an unread one casts doubt on a section, what it casts doubt on is set to unknown.
    """
    notes = Notes(len(layer))
    unused = parse_dikes(layer, notes)[1]
    own_columns = layer.filter(
        [*DIKE_COLUMNS, *(one for one, name in misnamed_columns(layer).items() if name in DIKE_COLUMNS)]
    )
    for note in notes.items:
        if note.column and (note.kind == "in_doubt" or (note.kind, note.column) == ("assumption", "entry_distance_m")):
            own_columns[note.column] = np.where(note.rows, UNKNOWN, written_in(own_columns, note.column))
    return own_columns, tuple(unused)


def _matched(names: Any, listed: Any) -> Any:
    """A line named 01A belongs to 38-1/01A, if that is the only dike so named."""
    full = {name.casefold() for name in listed}
    by_tail = pd.Series(listed, [name.casefold().rpartition("/")[2] for name in listed]).drop_duplicates()
    by_tail = by_tail[~by_tail.index.duplicated(keep=False)]
    return np.array([name if name.casefold() in full else by_tail.get(name.casefold(), name) for name in names], object)


def _shape(cells: dict[str, Any]) -> DikeShape:
    """The shape to cut by. Defaults only move the cuts, never a verdict."""
    given = {name: cell for name, cell in cells.items() if cell == cell and cell != ""}
    try:
        shape = DikeShape.model_validate({"crest_width_m": _USUAL_CREST_M} | given)
        _ = shape.landmarks
    except ValueError:
        return DikeShape(crest_width_m=_USUAL_CREST_M)
    return shape


def _edges_m(shape: DikeShape, settings: Settings) -> list[float]:
    marks = shape.landmarks
    outside = [start for position, (start, _) in zone_limits_m(marks, settings).items() if position not in (4, 5, 6)]
    return sorted([*outside, marks.berm_start_m, marks.berm_end_m])
