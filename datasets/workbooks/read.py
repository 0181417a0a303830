"""Which sheet of a workbook is read, and which are left."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import pandas as pd

from ..columns.layout import KnownColumns, table_of
from ..core.files import read_bytes
from ..core.limits import open_file
from ..core.text import InputError, translated
from .load import read_sheets
from .sheet_tables import SheetTable

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SUFFIXES = (".xlsx", ".xls")
# One known word can be chance; it takes two to make a header.
_FEWEST_COLUMNS = 2
# The sheets of one column that we write ourselves.
_OUR_SHEETS = ("lists", "lijsten", "info")
_OF_A_PIPE = KnownColumns(("medium", "diameter_mm", "pressure_bar"), None)

_SEVERAL = translated("sheets {names} each hold such a table; put the rows on one sheet")


def is_workbook(content: bytes, path: Path) -> bool:
    """Whether a table's file is a workbook, by its first bytes or else by its name."""
    return content.startswith(_SIGNATURES) or path.suffix.lower() in _SUFFIXES


def read_workbook(content: bytes, path: Path, known: KnownColumns, key_column: str | None) -> pd.DataFrame:
    """The table on the sheet that has `key_column`, or else the most `known` columns. A visible sheet goes first.

    `attrs` has "sheet", "unread_sheets" and "warnings". Raises InputError if no sheet has a header, or several tie.
    """
    sheets = [SheetTable(sheet, known, path) for sheet in read_sheets(content, path)]
    keyed = [sheet for sheet in sheets if key_column in sheet.columns and len(sheet.columns) > _FEWEST_COLUMNS]
    best = _visible_first(keyed) or _fullest(_visible_first(_likely(sheets, known)))
    return _read_only_one(best, sheets, path) if best else table_of([], path, known)


def read_other_sheet(
    path: Path | str,
    known_columns: Collection[str],
    *,
    besides: str,
    needs: Collection[str],
    mapping: Mapping[str, str] | None = None,
) -> pd.DataFrame | None:
    """A second table from a workbook of which the sheet `besides` is read already, such as the dikes beside the pipes.

    It is on the visible sheet that has rows, all of `needs`, and the most `known_columns`: at least two more.
    `mapping` and the result are as for `read_cells`; `attrs["unread_sheets"]` leaves out `besides`.
    Returns None if there is no such sheet, or the file is no workbook. Raises InputError if several sheets tie.
    """
    path, known = Path(path), KnownColumns(known_columns, mapping)
    if not _has_sheets(path):
        return None
    sheets = [SheetTable(sheet, known, path) for sheet in read_sheets(read_bytes(path), path, besides=besides)]
    fitting = [
        sheet
        for sheet in sheets
        if sheet.is_visible
        and sheet.has_rows
        and sheet.columns.issuperset(needs)
        and len(sheet.columns.difference(needs)) >= _FEWEST_COLUMNS
    ]
    if not fitting:
        return None
    table = _read_only_one(_fullest(fitting), sheets, path)
    table.attrs["source"] = str(path)
    return table


def _has_sheets(path: Path) -> bool:
    if path.is_dir() or path.suffix.lower() == ".zip":  # a map layer or a delivery
        return False
    with open_file(path) as stream:
        return is_workbook(stream.read(len(_SIGNATURES[0])), path)


def _likely(sheets: Sequence[SheetTable], known: KnownColumns) -> list[SheetTable]:
    """The sheets with a header of the kind that is looked for."""
    headed = [sheet for sheet in sheets if len(sheet.columns) >= _FEWEST_COLUMNS]
    if not set(_OF_A_PIPE.names) & set(known.names):
        # A pipe sheet may repeat what is known of each pipe's dike, and so name more columns than the dike sheet.
        others = [sheet for sheet in headed if sheet.has_rows and _OF_A_PIPE.count(sheet.header) < _FEWEST_COLUMNS]
        headed = others or headed
    return headed or [sheet for sheet in sheets if sheet.columns]


def _visible_first(sheets: list[SheetTable]) -> list[SheetTable]:
    return [sheet for sheet in sheets if sheet.is_visible] or sheets


def _fullest(sheets: list[SheetTable]) -> list[SheetTable]:
    most = max((len(sheet.columns) for sheet in sheets), default=0)
    return [sheet for sheet in sheets if len(sheet.columns) == most]


def _read_only_one(best: Sequence[SheetTable], sheets: Sequence[SheetTable], path: Path) -> pd.DataFrame:
    if len(best) > 1:
        raise InputError(_SEVERAL.format(names=", ".join(sheet.name for sheet in best)), path)
    table = best[0].read()
    table.attrs["unread_sheets"] = [sheet.name for sheet in sheets if sheet is not best[0] and _is_table_like(sheet)]
    return table


def _is_table_like(sheet: SheetTable) -> bool:
    """Whether a sheet has records, under whatever headers. An empty form or a line of text has none."""
    if len(sheet.columns) >= _FEWEST_COLUMNS and len(sheet.rows) == 1:
        return False
    if any(sum(bool(cell.strip()) for cell in cells) > 1 for _, cells in sheet.rows):
        return True
    return sheet.has_rows and bool(sheet.columns) and sheet.name not in _OUR_SHEETS
