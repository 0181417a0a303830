"""The pipe table: read, joined to its dikes, typed and checked. No row is dropped."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns.definitions import DIKE_COLUMNS, DIKE_HEADERS, PIPE_HEADERS, SHAPE_COLUMNS
from ..columns.headers import standard_headers
from ..core.notes import Notes, take_remarks
from ..core.records import DikeShape, Mask
from ..core.settings import DEFAULT_SETTINGS, Settings
from ..core.text import InputError, Text, column_name, row_number, translated, verbatim
from ..published.rate_tables import RateTable
from ..tables.typed import Values, parse_cells, texts_of
from ..values.quantities import bare_numbers
from ..values.units import unit_of
from .checks import check_together
from .depths import fill_depth, measure_depth
from .dike_join import join_dikes, names_any
from .held_back import note_held_back, with_held_back
from .leak_rates import fill_leak_rates
from .places import place_by_toe
from .scope import check_water_system, note_crossings
from .unread_columns import TITLE, UnusedColumn, doubted_by_title, guard_pipes

_KLIC_FAULT = translated("The delivery gives a pressure or a depth that cannot be read.")
_BROKEN_LINE = translated("A piece of the pipe's line cannot be read, and may lie anywhere.")
_LOST_UNIT = translated(
    "A shapefile cuts names short, so '{header}' may have lost its unit. If it is {unit}, give --column"
    ' "{column}={header} [{unit}]"; if not, put its own unit between those brackets.'
)
_NEEDS_LINES = translated("is missing; to place these lines, give the dike's line with --dikes or --dike-lines")
_NO_PLACE = translated("position and offset_m are both blank.")
_NOT_PLACED = translated("The pipe has no place along the dike.")
_UNREAD_SHEETS = translated("these sheets were not read: {names}")
_NO_DIKES = translated(
    "Nothing is given about the dikes, so each is taken to lie within the trained range. Was --dikes left out?"
)
AT_CREST_LINE = translated(
    "The pipe is taken to lie at the inner crest line or below it; give offset_m for a pipe within the crest."
)
_REPEATED_IDS = translated("Several rows share an id, and each has its own verdict: {names}.")


@dataclass(frozen=True)
class PipeTable:
    """Pipes with their dikes. In `values` an unknown number is NaN, an unknown name empty, an unknown position 0."""

    given: pd.DataFrame
    values: Values
    rate_is_published: Mask
    rate_is_given: Mask
    depth_is_assumed: Mask
    notes: Notes
    warnings: tuple[Text, ...]
    unused_columns: tuple[UnusedColumn, ...]
    geometry: NDArray[np.object_] | None = None

    def __len__(self) -> int:
        return len(self.given)

    def place(self, row: int) -> Text:
        """Where a row stands in the user's file."""
        source = [self.given.attrs["source"]] if "source" in self.given.attrs else []
        return Text.join([*source, row_number(self.given.index[row])])

    def all_warnings(self) -> list[Text]:
        """What is wrong in the input, each with its place."""
        rows = np.flatnonzero(self.notes.rows("invalid_input", "warning")).tolist()
        texts = ((row, text) for row in rows for text in self.notes.texts(row, "invalid_input", "warning"))
        return [*self.warnings, *(Text.join([self.place(row), text], ", ") for row, text in texts)]

    def known(self, row: int) -> dict[str, Any]:
        """The values of one row that are not blank."""
        cells = {name: column[row : row + 1].tolist()[0] for name, column in self.values.items()}
        return {name: cell for name, cell in cells.items() if not _is_missing(name, cell)}

    def shape(self, row: int) -> DikeShape:
        """The row's dike, with defaults for what is blank. Raises ValueError if its columns make no dike."""
        shape = DikeShape(**{name: value for name, value in self.known(row).items() if name in SHAPE_COLUMNS})
        _ = shape.landmarks
        return shape


def _is_missing(name: str, cell: Any) -> bool:
    return cell == 0 if name == "position" else cell == "" or (isinstance(cell, float) and math.isnan(cell))


def parse_pipes(
    pipes: pd.DataFrame,
    dikes: pd.DataFrame | None = None,
    settings: Settings = DEFAULT_SETTINGS,
    *,
    own_dikes: Sequence[str] = (),
    leak_rates: RateTable | None = None,
    in_any_unit: Mask | None = None,
) -> PipeTable:
    """Type and check every row. A bad row gets a note; a table that cannot be used raises `InputError`.

    A row that names one of `own_dikes` needs no row in the dike table. `leak_rates` goes before the published rates.
    A header that may have lost its unit puts its rows in doubt, except those in `in_any_unit`.
    """
    pipes = with_flat_lines(standard_headers(pipes, PIPE_HEADERS))
    require_columns(pipes, ("medium",), ("diameter_mm",), ("pressure_bar",), ("position", "offset_m", "toe_distance_m"))
    notes, unused = Notes(len(pipes)), []
    geometry = pipes["geometry"].to_numpy(object) if has_lines(pipes) else None
    pipes = take_remarks(pipes if geometry is None else pipes.drop(columns="geometry"), notes)
    values = parse_cells(pipes, notes)
    note_crossings(pipes, notes)
    notes.add("invalid_input", texts_of(pipes, "klic_fault") != "", _KLIC_FAULT)
    notes.add("invalid_input", texts_of(pipes, "broken_line") != "", _BROKEN_LINE)
    note_held_back(pipes, notes)
    of_the_file: list[tuple[str, Mask]] = []  # doubts that the row's cells do not show
    for name, text in lost_units(pipes).items():
        rows = bare_numbers(pipes[name]) if in_any_unit is None else bare_numbers(pipes[name]) & ~in_any_unit
        notes.add("in_doubt", rows, verbatim("{text}"), name, text=text)
        of_the_file.append((name, rows))
    if dikes is not None:
        dikes = standard_headers(dikes, DIKE_HEADERS)
        require_columns(pipes, ("dike",))
        require_columns(dikes, ("dike",))
        has_own = names_any(values["dike"], own_dikes) | names_any(texts_of(pipes, "profile"), own_dikes)
        unused = join_dikes(values, dikes, notes, has_own)
    place_by_toe(values, notes, settings)
    measure_depth(pipes, values, notes)
    unused = [*guard_pipes(pipes, values, notes), *unused]
    pipes = with_held_back(pipes, [*of_the_file, (TITLE, doubted_by_title(notes))])
    check_together(values, notes, _NO_PLACE if geometry is None else _NOT_PLACED)
    warnings = [*_table_warnings(pipes, values, dikes), *check_water_system(values, notes)]
    warnings += [column.warning for column in unused if column.rows_in_doubt]
    is_given = ~np.isnan(values["leak_rate_per_m_year"])
    is_published = fill_leak_rates(values, texts_of(pipes, "material"), notes, settings, leak_rates)
    is_assumed = fill_depth(values, notes, settings)
    if "id" not in pipes:
        values["id"] = np.array([str(number) for number in pipes.index], object)
    return PipeTable(pipes, values, is_published, is_given, is_assumed, notes, tuple(warnings), tuple(unused), geometry)


def with_flat_lines(pipes: pd.DataFrame) -> pd.DataFrame:
    """The table with the z of any 3D lines moved into columns."""
    if not has_lines(pipes):
        return pipes
    from .z_values import with_z_columns  # loads shapely, which a plain table does without

    return with_z_columns(pipes)


def has_lines(table: pd.DataFrame | None) -> bool:
    """Whether the table has a `geometry` column that holds shapes, and not text."""
    if table is None or "geometry" not in table or table["geometry"].dtype != object:
        return False
    return all(hasattr(cell, "geom_type") for cell in table["geometry"].dropna().head(100))


def lost_units(pipes: pd.DataFrame) -> dict[str, Text]:
    """Each column whose header may have lost its unit, with what to do about that."""
    return {
        name: _LOST_UNIT.format(header=header, unit=unit_of(name), column=name)
        for name, header in pipes.attrs.get("cut_units", {}).items()
        if name in pipes
    }


def unread_sheets(table: pd.DataFrame) -> list[Text]:
    """A warning that names the other sheets of the table's workbook, if it has any."""
    names = table.attrs.get("unread_sheets")
    return [InputError(_UNREAD_SHEETS.format(names=", ".join(names)), table.attrs.get("source")).text] if names else []


def _table_warnings(pipes: pd.DataFrame, values: Values, dikes: pd.DataFrame | None) -> Iterator[Text]:
    for table in (pipes,) if dikes is None else (pipes, dikes):
        yield from table.attrs.get("warnings", ())
        yield from unread_sheets(table)
    if dikes is None and not any(name in pipes for name in DIKE_COLUMNS):
        yield _NO_DIKES
    ids = pd.Index(values["id"])
    if repeated := [str(name) for name in ids[ids.duplicated()].unique() if name]:
        yield _REPEATED_IDS.format(names=", ".join(repeated[:5] + ["..."] * (len(repeated) > 5)))


def require_columns(table: pd.DataFrame, *alternatives: tuple[str, ...]) -> None:
    """Raise `InputError` unless the table has one column of each of these groups, and was given with rows."""
    source = table.attrs.get("source")
    for names in alternatives:
        if not any(name in table for name in names):
            cause = translated("is missing; the header row has: {found}")
            cause = _NEEDS_LINES if names[0] == "position" and has_lines(table) else cause
            raise InputError(cause.format(found=", ".join(table.columns)), source, column_name(" / ".join(names[:2])))
    if table.empty and not table.attrs.get("all_far"):
        raise InputError(translated("has a header but no rows"), source)
