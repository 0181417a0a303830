"""One table of a water board's folder, as rows whose cells are known by our column names."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ..columns.layout import OVERFLOW
from ..core.spelling import plain_name
from ..core.text import InputError, column_name, row_number, translated
from ..tables.read import read_cells
from ..values.numbers import decimal_mark, distinct_texts, holds_error, parse_number
from .headers import NEEDED, Kind, find_columns, spellings, unit_factor

PLAIN_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet")
LAYER_SUFFIXES = (".geojson", ".gpkg", ".shp")

_PER_CENT = 100

_MISSING = translated("is missing; the header row has: {found}")
_NO_NUMBER = translated("'{cell}' is not a number from {low} to {high}")
_BLANK = translated("is blank")
_SHIFTED = translated("does not line up with the header")
_ERROR = translated("holds a spreadsheet's error, {cell}")


@dataclass(frozen=True, eq=False)
class Row:
    """A row of a table. `cells` holds the text of each of our columns that the table has."""

    table: "Table"
    number: int
    cells: dict[str, str]

    def text(self, column: str) -> str:
        """The cell, which is empty if the table has no such column."""
        return self.cells.get(column, "")

    def value(self, column: str, low: float, high: float) -> float | None:
        """The cell's number in our unit, or None if it is blank. Raises `InputError` unless it is within the limits."""
        cell = self.text(column)
        if not cell:
            return None
        factor = self.table.factors[column]
        if column == "chance" and cell.endswith("%"):
            factor = 1 / _PER_CENT
        plausible = max(low, 0) / factor, high / factor
        typed = parse_number(cell.removesuffix("%").strip(), mark=self.table.mark, plausible=plausible)
        if typed is None or not low <= typed * factor <= high:
            cause = _NO_NUMBER.format(cell=cell, low=low / factor, high=high / factor)
            raise InputError(cause, *self.place(column))
        return typed * factor

    def needed_value(self, column: str, low: float, high: float) -> float:
        """The same for a cell that may not be blank."""
        value = self.value(column, low, high)
        if value is None:
            raise InputError(_BLANK, *self.place(column))
        return value

    def place(self, column: str | None = None) -> tuple[object, ...]:
        """Where the row or its cell stands, for an `InputError`."""
        return self.table.path.name, row_number(self.number), column and column_name(self.table.headers[column])


class Table:
    """A table of this `kind`. `headers` gives the file's name for each of our columns that it has.

    `chosen` are the user's own names, as {ours: theirs}. Raises `InputError` if the file cannot be read or lacks a
    column, or if it cannot be told which section or cross-section a row is about.
    """

    def __init__(self, path: Path, kind: Kind, chosen: Mapping[str, str]) -> None:
        self.path = path
        self.cells = cells = table_cells(path, kind, chosen)
        try:
            self.headers = find_columns(kind, [str(header) for header in cells.columns], chosen)
            self.factors = {column: unit_factor(column, header) for column, header in self.headers.items()}
        except InputError as error:
            raise InputError(error.text, path) from error
        for group in NEEDED[kind]:
            if not self.headers.keys() & set(group):
                found = ", ".join(map(str, cells.columns))
                raise InputError(_MISSING.format(found=found), path, column_name(" / ".join(group)))
        self.mark = decimal_mark(cells.loc[:, header] for header in self.headers.values())
        texts = {column: _texts(cells.loc[:, header]) for column, header in self.headers.items()}
        rows = (
            Row(self, number, {column: texts[column][place] for column in texts})
            for place, number in enumerate(cells.index.tolist())
        )
        self.rows = [row for row in rows if any(row.cells.values())]
        self._check(NEEDED[kind][0])

    @property
    def unused_headers(self) -> list[str]:
        return [str(header) for header in self.cells.columns if header not in self.headers.values()]

    def _check(self, key_columns: tuple[str, ...]) -> None:
        """A row that belongs nowhere may be any section's worst scenario, so it cannot be passed over."""
        cells = self.cells
        shifted = set(cells.index[cells[OVERFLOW] != ""]) if OVERFLOW in cells else set()
        key = next(column for column in key_columns if column in self.headers)
        errors = set(cells.index[holds_error(cells.loc[:, self.headers[key]])])
        for row in self.rows:
            if row.number in shifted:
                raise InputError(_SHIFTED, self.path, row_number(row.number))
            place = self.path, *row.place(key)[1:]
            if row.number in errors:
                raise InputError(_ERROR.format(cell=row.text(key)), *place)
            if not row.text(key):
                raise InputError(_BLANK, *place)


def table_cells(path: Path, kind: Kind, chosen: Mapping[str, str]) -> pd.DataFrame:
    """The cells of a table or a map layer under the file's own headers. Of a workbook, the fitting sheet is read."""
    known = [*spellings(kind), *map(plain_name, chosen.values())]
    if path.suffix.lower() not in LAYER_SUFFIXES:
        return read_cells(path, known)
    from ..gis.read import read_layer  # here, as the libraries that read maps take long to load

    return read_layer(path, prefer=known)


def _texts(cells: pd.Series) -> list[str]:
    codes, texts = distinct_texts(cells)
    return [texts[code] for code in codes]
