"""The pipe table: read, joined to its dikes, typed and checked. No row is dropped."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns.definitions import DIKE_COLUMNS, SHAPE_COLUMNS
from ..core.notes import Notes, take_remarks
from ..core.records import DikeShape, Mask
from ..core.settings import DEFAULT_SETTINGS, Settings
from ..core.text import InputError, Text, column_name, first_few, row_number, translated, verbatim
from ..published.rate_tables import RateTable
from ..tables.typed import Values, parse_cells, texts_of
from ..values.quantities import bare_numbers
from ..values.units import unit_of
from .checks import check_together
from .depths import fill_depth, measure_depth
from .dike_join import join_dikes, names_any
from .held_back import note_held_back, with_held_back
from .leak_rates import fill_leak_rates
from .naming import has_lines, name_dikes, name_pipes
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
    """Pipes with their dikes, typed and checked.

    `given` has the cells as they were read, and `values` an array for each of our columns. There an unknown number is
    NaN, an unknown name is empty and an unknown position is 0. `notes` says what is wrong with or assumed for each row,
    and `warnings` what is so for the whole table.
    """

    given: pd.DataFrame
    values: Values
    rate_is_published: Mask
    rate_is_given: Mask
    depth_is_assumed: Mask
    notes: Notes
    warnings: tuple[Text, ...]
    unused_columns: tuple[UnusedColumn, ...]
    geometry: NDArray[np.object_] | None = None
    dike_profiles: Mapping[str, str] = field(default_factory=dict)  # the dike table's `profile`, by lower-case dike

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

    def named_profiles(self) -> NDArray[np.object_]:
        """The profile that each row names, or else its dike does; otherwise the empty text."""
        of_dike = [self.dike_profiles.get(name.casefold(), "") for name in self.values["dike"]]
        named = texts_of(self.given, "profile")
        return np.where(named == "", np.array(of_dike, object), named)

    def shape(self, row: int) -> DikeShape:
        """The row's dike, with defaults for what is blank. Raises ValueError if its columns make no dike."""
        shape = DikeShape(**{name: value for name, value in self.known(row).items() if name in SHAPE_COLUMNS})
        _ = shape.landmarks  # raises if they are out of order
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
    """`type_pipes` for tables that may still have a user's own headers."""
    pipes, dikes = name_pipes(pipes), None if dikes is None else name_dikes(dikes)
    return type_pipes(pipes, dikes, settings, own_dikes=own_dikes, leak_rates=leak_rates, in_any_unit=in_any_unit)


def type_pipes(
    pipes: pd.DataFrame,
    dikes: pd.DataFrame | None = None,
    settings: Settings = DEFAULT_SETTINGS,
    *,
    own_dikes: Sequence[str] = (),
    leak_rates: RateTable | None = None,
    in_any_unit: Mask | None = None,
) -> PipeTable:
    """Type and check every row of a pipe table that has our column names.

    Args:
        pipes: The pipe table.
        dikes: The dike table, joined on `dike`, unless the dike's columns stand with the pipes.
        settings: They give the usual depth, the zones and the classes of leak rates.
        own_dikes: The names of dikes that have a profile, and so need no row in `dikes`.
        leak_rates: A utility's rate table, which goes before the published rates.
        in_any_unit: The rows that a header which may have lost its unit does not put in doubt.

    Returns:
        The typed table. A bad row stays in it, with a note.

    Raises:
        InputError: A table lacks a needed column or has no rows, or one name stands for two dikes.
    """
    require_columns(pipes, ("medium",), ("diameter_mm",), ("pressure_bar",), ("position", "offset_m", "toe_distance_m"))
    notes = Notes(len(pipes))
    geometry = pipes["geometry"].to_numpy(object) if has_lines(pipes) else None
    pipes = take_remarks(pipes if geometry is None else pipes.drop(columns="geometry"), notes)

    # What each row says.
    values = parse_cells(pipes, notes)
    note_crossings(pipes, notes)
    _note_marks(pipes, notes)
    in_lost_unit = _note_lost_units(pipes, notes, in_any_unit)
    unused_of_dikes = [] if dikes is None else _join(pipes, dikes, values, notes, own_dikes)
    place_by_toe(values, notes, settings)
    measure_depth(pipes, values, notes)

    # What speaks against it.
    unused = (*guard_pipes(pipes, values, notes), *unused_of_dikes)
    pipes = with_held_back(pipes, [*in_lost_unit, (TITLE, doubted_by_title(notes))])
    check_together(values, notes, _NO_PLACE if geometry is None else _NOT_PLACED)
    warnings = [*_table_warnings(pipes, values, dikes), *check_water_system(values, notes)]
    warnings += [column.warning for column in unused if column.rows_in_doubt]

    # What its blanks take.
    rate_is_given = ~np.isnan(values["leak_rate_per_m_year"])
    rate_is_published = fill_leak_rates(values, texts_of(pipes, "material"), notes, settings, leak_rates)
    depth_is_assumed = fill_depth(values, notes, settings)
    if "id" not in pipes:
        values["id"] = np.array([str(number) for number in pipes.index], object)
    filled = rate_is_published, rate_is_given, depth_is_assumed
    return PipeTable(pipes, values, *filled, notes, tuple(warnings), unused, geometry, _dike_profiles(dikes))


def _dike_profiles(dikes: pd.DataFrame | None) -> dict[str, str]:
    if dikes is None or "profile" not in dikes:
        return {}
    named = zip(texts_of(dikes, "dike"), texts_of(dikes, "profile"), strict=True)
    return {dike.casefold(): profile for dike, profile in named if dike and profile}


def _note_marks(pipes: pd.DataFrame, notes: Notes) -> None:
    """Refuse the rows that the KLIC reader or an earlier run has marked."""
    notes.add("invalid_input", texts_of(pipes, "klic_fault") != "", _KLIC_FAULT)
    notes.add("invalid_input", texts_of(pipes, "broken_line") != "", _BROKEN_LINE)
    note_held_back(pipes, notes)


def _note_lost_units(pipes: pd.DataFrame, notes: Notes, in_any_unit: Mask | None) -> list[tuple[str, Mask]]:
    """Put in doubt the bare numbers under a header that may have lost its unit, and return them by column."""
    doubts = []
    for name, text in lost_units(pipes).items():
        rows = bare_numbers(pipes[name])
        if in_any_unit is not None:
            rows = rows & ~in_any_unit
        notes.add("in_doubt", rows, verbatim("{text}"), name, text=text)
        doubts.append((name, rows))
    return doubts


def _join(
    pipes: pd.DataFrame, dikes: pd.DataFrame, values: Values, notes: Notes, own_dikes: Sequence[str]
) -> list[UnusedColumn]:
    require_columns(pipes, ("dike",))
    require_columns(dikes, ("dike",))
    has_own = np.zeros(len(pipes), bool)
    if own_dikes:
        has_own = names_any(values["dike"], own_dikes) | names_any(texts_of(pipes, "profile"), own_dikes)
    return join_dikes(values, dikes, notes, has_own)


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
        yield _REPEATED_IDS.format(names=first_few(repeated))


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
