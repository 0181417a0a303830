"""The cells of a pipe or dike table, typed and checked one by one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns import definitions as columns
from ..columns.definitions import NUMBER_COLUMNS
from ..columns.headers import is_ignored
from ..columns.layout import ABOVE_HEADER, OVERFLOW, TOO_SHORT
from ..core.notes import NoteKind, Notes
from ..core.records import MEDIA, Floats, Mask, Position
from ..core.text import Text, translated
from ..values.materials import material_of
from ..values.numbers import BLANKS, decimal_mark, distinct_texts, holds_error, parse_choices, says_unknown
from ..values.quantities import bare_numbers, parse_quantities, return_periods
from ..values.units import unit_of
from ..workbooks.sheet import NO_RESULT

Values = dict[str, NDArray[Any]]

UNKNOWN = "unknown"  # a choice that its cell says is not known

# A blank in these takes a usual value. Someone who writes "unknown" does not vouch for that.
_BLANK_IS_USUAL = ("depth_m", "least_depth_m", "outer_toe_m", "inner_toe_m")

_UNREADABLE = translated("{column}: '{cell}' is not a clear number.")
_IMPOSSIBLE = translated("{column}: {cell} is not possible.")
_SAID_UNKNOWN = translated("{column}: the file says that this is not known, so the usual value is not assumed.")
_ERROR = translated("{column}: the cell holds the error {cell}.")
_NO_RESULT = translated("{column}: the cell holds a formula with no stored result; open the file in Excel and save it.")
_OR_IGNORE = translated("If that column holds something else, give --ignore-column {column}.")
_NO_SIDE = Text.join(
    [
        translated("side: '{cell}' is neither land nor river."),
        _OR_IGNORE,
    ],
    " ",
)
UNKNOWN_NAME = translated("{column}: '{cell}' is not known.")
_OTHER_MEDIUM = translated("The method covers water and gas, not '{cell}'.")
_ASSUMED_UNIT = translated("Column '{header}' names no unit; {unit} is assumed.")
_TOO_LONG = translated("The row runs on past the header's last name, so its values may have shifted.")
_TOO_SHORT = translated(
    "The row has fewer cells than the header, so its values may have shifted; keep the separators of blank cells."
)
_ABOVE_HEADER = translated("The row stands above the header.")
_HIDDEN_ERRORS = translated(
    "In this kind of workbook a blank cell may hide an error or a merged value; save the file as .xlsx."
)
_LOOKALIKE = translated(
    "Column '{header}' is not read. If it holds {what}, in the unit of {column}, give"
    ' --column "{column}={header}"; if it does not matter, --ignore-column "{header}".'
)


def _cells(table: pd.DataFrame, name: str) -> pd.Series:
    return table.loc[:, name] if name in table else pd.Series(np.nan, index=table.index)


def texts_of(table: pd.DataFrame, name: str) -> NDArray[np.object_]:
    """A column as tidy text, which is empty for a cell that gives no value and for a column that is absent."""
    if name not in table:
        return np.full(len(table), "", object)
    codes, texts = distinct_texts(table[name])
    return np.array(texts, object)[codes]


def written_in(table: pd.DataFrame, name: str) -> NDArray[np.object_]:
    """The same, but "unknown" stays as it was written."""
    codes, texts = distinct_texts(_cells(table, name), BLANKS)
    return np.array(texts, object)[codes]


def misnamed_columns(table: pd.DataFrame) -> dict[str, str]:
    """The table's `lookalikes`, except those that the user has said do not matter."""
    found = columns.lookalikes([str(header) for header in table.columns])
    return {header: name for header, name in found.items() if not is_ignored(header, table)}


def numbers_of(cells: pd.Series, name: str, mark: str | None = None) -> tuple[Floats, Mask]:
    """One of `NUMBER_COLUMNS` in its own unit, NaN where there is no number, and which cells are unreadable."""
    numbers, unreadable = parse_quantities(cells, unit_of(name), mark=mark, plausible=NUMBER_COLUMNS[name].plausible)
    return return_periods(numbers) if name == "norm_years" else numbers, unreadable


def parse_cells(table: pd.DataFrame, notes: Notes) -> Values:
    """Every column that we know, typed; one that the table lacks is blank. Each faulty cell gets a note."""
    table = _without_errors(table, notes)
    values: Values = {name: texts_of(table, name) for name in ("dike", "trajectory")}
    values["id"] = _cells(table, "id").astype("str").fillna("").to_numpy(object)
    values |= _parse_numbers(table, notes) | _parse_names(table, notes)
    _note_assumed_units(table, notes)
    _note_layout(table, notes)
    return values


def _without_errors(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Note the cells that hold a spreadsheet's error, and blank them so that each is reported once."""
    for name in table.columns.intersection(list(columns.COLUMN_LABELS)).drop("id", errors="ignore"):
        if (errors := holds_error(table[name])).any():
            kind = "warning" if name in NUMBER_COLUMNS and not NUMBER_COLUMNS[name].decides else "invalid_input"
            note_errors(errors, texts_of(table, name), name, notes, kind)
            table = table.assign(**{name: table[name].mask(errors)})
    return table


def note_errors(rows: Mask, cells: NDArray[np.object_], name: str, notes: Notes, kind: NoteKind) -> None:
    """Say what is wrong with these cells of column `name`, each of which `holds_error`."""
    no_result = rows & pd.Series(cells).str.startswith(NO_RESULT).to_numpy(bool)
    notes.add(kind, no_result, _NO_RESULT, name)
    notes.add(kind, rows & ~no_result, _ERROR, name, cell=cells)


def _parse_numbers(table: pd.DataFrame, notes: Notes) -> Values:
    values: Values = {}
    mark = decimal_mark(table[name] for name in NUMBER_COLUMNS if name in table)
    for name, column in NUMBER_COLUMNS.items():
        if name not in table:
            values[name] = np.full(len(table), np.nan)
            continue
        numbers, unreadable = numbers_of(table[name], name, mark)
        possible = ((numbers > column.above) | (column.allows_zero & (numbers == 0))) & (numbers < column.below)
        if name == "entry_distance_m":  # one that is not known can lie anywhere in the foreland
            numbers[says_unknown(table[name])] = np.inf
            possible |= numbers == np.inf
        elif name in _BLANK_IS_USUAL:
            notes.add("in_doubt", says_unknown(table[name]), _SAID_UNKNOWN, name)
        impossible = ~np.isnan(numbers) & ~possible
        if unreadable.any() or impossible.any():
            kind, cells = "invalid_input" if column.decides else "warning", texts_of(table, name)
            notes.add(kind, unreadable, _UNREADABLE, name, cell=cells)
            notes.add(kind, impossible, _IMPOSSIBLE, name, cell=cells)
        values[name] = np.where(possible, numbers, np.nan)
    return values


def _parse_names(table: pd.DataFrame, notes: Notes) -> Values:
    codes, texts = distinct_texts(_cells(table, "material"))
    values: Values = {"material": np.array([material_of(text) or "" for text in texts])[codes]}
    values["laying_method"] = written_in(table, "laying_method")

    def choose(name: str, choices: Mapping[str, Any], blank: Any = "") -> Mask:
        """Fill the column, and tell which cells hold something else."""
        values[name], other = parse_choices(_cells(table, name), choices, blank)
        return other

    other_medium = choose("medium", columns.MEDIUM_CHOICES)
    notes.add("out_of_scope", other_medium, _OTHER_MEDIUM, "medium", cell=texts_of(table, "medium"))
    notes.add("in_doubt", choose("side", columns.SIDE_CHOICES), _NO_SIDE, "side", cell=texts_of(table, "side"))
    unclear = {
        "position": choose("position", columns.POSITION_CHOICES, 0),
        "core": choose("core", columns.CORE_CHOICES),
        "water_system": choose("water_system", columns.WATER_SYSTEM_CHOICES),
        "meets_norm": choose("meets_norm", columns.MEETS_NORM_CHOICES),
    }
    if unclear["position"].any():
        by_tree = _tree_positions(table["position"], values["medium"])
        values["position"] += by_tree
        unclear["position"] &= by_tree == 0
    for name, rows in unclear.items():
        notes.add("invalid_input", rows, Text.join([UNKNOWN_NAME, _OR_IGNORE], " "), name, cell=texts_of(table, name))
    for name in table.columns.intersection(["water_system", "meets_norm"]):
        values[name] = np.where(says_unknown(table[name]), UNKNOWN, values[name])
    return values


def _tree_positions(cells: pd.Series, medium: NDArray[Any]) -> NDArray[Any]:
    """Positions given as the name of a tree, such as G4, if its letter is that of the medium; 0 for the rest."""
    trees = {name: {f"{name[0]}{position.value}": position.value for position in Position} for name in MEDIA}
    return np.sum([parse_choices(cells, trees[name], 0)[0] * (medium == name) for name in MEDIA], axis=0)


def _note_assumed_units(table: pd.DataFrame, notes: Notes) -> None:
    for name, header in table.attrs.get("assumed_units", {}).items():
        bare = bare_numbers(_cells(table, name))
        notes.add("assumption", bare, _ASSUMED_UNIT, header=header, unit=unit_of(name))


def _note_layout(table: pd.DataFrame, notes: Notes) -> None:
    """Refuse the rows whose values may stand in another column than the one that is read."""
    if OVERFLOW in table:
        faults = texts_of(table, OVERFLOW)
        short, above = faults == TOO_SHORT, faults == ABOVE_HEADER
        notes.add("invalid_input", short, _TOO_SHORT)
        notes.add("invalid_input", above, _ABOVE_HEADER)
        notes.add("invalid_input", (faults != "") & ~short & ~above, _TOO_LONG)
    if table.attrs.get("hides_errors"):
        read = [name for name in table.columns.intersection(list(columns.PIPE_HEADERS)) if name != "id"]
        notes.add("in_doubt", np.any([written_in(table, name) == "" for name in read], axis=0), _HIDDEN_ERRORS)
    for header, name in misnamed_columns(table).items():
        notes.add(
            "invalid_input",
            written_in(table, header) != "",
            _LOOKALIKE,
            name,
            header=header,
            what=columns.COLUMN_LABELS[name],
        )
