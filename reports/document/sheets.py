"""Columns as CSV or as a workbook, in which no text can act as a formula."""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from .formatting import cell_text

ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the header
CELL_UNITS = 32_767  # Excel's limit, in units of UTF-16: a rare character takes two
CUT_MARK = " […] (cut at Excel's limit / afgekapt op de limiet van Excel)"

_BYTES_PER_UNIT = 2
_LARGEST_EXACT = 1e15  # a workbook keeps 15 digits, so a longer whole number stays text
_WIDEST_COLUMN = 60  # in characters
_WIDEST_NUMBER = 16
_LINE_CHARACTERS = 54  # fewer than the widest column holds, as a line breaks between words
_LINE_PT = 15
_MOST_LINES = 8
_ALERT = "#a8321e"
_ROWS_MEASURED = 200  # for a column's width

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_HARMLESS = re.compile(r"\s*[-+]([0-9.,]+([eE][-+]?[0-9]+)?)?\s*")  # a signed number, or a dash for a blank


@dataclass(frozen=True)
class SheetColumn:
    """A column of a CSV file or a workbook. `numbers` holds each cell as a number, and NaN where it is none.

    The other fields say how a workbook shows it. A `number_format` rounds only what is seen, never what is stored.
    """

    name: str
    texts: list[str]
    numbers: list[float]
    number_format: str = "General"
    wraps: bool = False
    is_centred: bool = False
    alert: str = ""  # a cell with this very text stands out


def sheet_column(name: str, cells: list[Any]) -> SheetColumn:
    """A column from cells of any type."""
    return SheetColumn(name, list(map(cell_text, cells)), list(map(stored_number, cells)))


def stored_number(cell: object) -> float:
    """The cell as a number for a workbook, or NaN if it must be stored as text."""
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < _LARGEST_EXACT:
        return float(cell)
    return math.nan


def as_csv(columns: Sequence[SheetColumn]) -> bytes:
    """The columns as a CSV file, in UTF-8 with the mark by which Excel knows it."""
    buffer = io.StringIO()
    inert_columns = [map(_inert, (column.name, *column.texts)) for column in columns]
    csv.writer(buffer).writerows(zip(*inert_columns, strict=True))
    return buffer.getvalue().encode("utf-8-sig", errors="replace")


def frame_columns(table: pd.DataFrame) -> list[SheetColumn]:
    return [sheet_column(str(name), cells.tolist()) for name, cells in table.items()]


def frame_as_csv(table: pd.DataFrame) -> bytes:
    """The table as a CSV file, without its index."""
    return as_csv(frame_columns(table))


def _inert(text: str) -> str:
    """An apostrophe before what Excel would compute. Dutch Excel also starts a cell at each semicolon.

    >>> _inert("=1+1"), _inert("-25,5"), _inert("a;@b")
    ("'=1+1", '-25,5', "a;'@b")
    """
    if ";" in text:
        return ";".join(map(_inert, text.split(";")))
    return f"'{text}" if _FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text


def frames_as_workbook(tables: Mapping[str, pd.DataFrame], about: Sequence[str]) -> bytes:
    """An xlsx file with a sheet for each table, under its title, and a last sheet with the lines of `about`."""
    return as_workbook({title: frame_columns(table) for title, table in tables.items()}, about)


def as_workbook(sheets: Mapping[str, Sequence[SheetColumn]], about: Sequence[str]) -> bytes:
    """Each sheet's columns under a frozen header with a filter, and a last sheet with the lines of `about`."""
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True, "use_zip64": True}) as book:
        header = book.add_format({"bold": True, "bg_color": "#eef2f6", "bottom": 1})
        for title, columns in sheets.items():
            row_count = max(len(columns[0].texts), 1)  # an empty table gets a sheet too
            for number, start in enumerate(range(0, row_count, ROWS_PER_SHEET), 1):
                sheet = book.add_worksheet(title if number == 1 else f"{title} {number}")
                sheet.set_row(0, None, header)
                _lay_out(book, sheet, columns)
                _fill(sheet, columns, slice(start, start + ROWS_PER_SHEET))
        sheet = book.add_worksheet("info")
        sheet.set_column(0, 0, 120, book.add_format({"text_wrap": True}))
        for row, line in enumerate(about):
            _write_text(sheet, row, 0, line)
    return buffer.getvalue()


def _lay_out(book: Workbook, sheet: Worksheet, columns: Sequence[SheetColumn]) -> None:
    for place, column in enumerate(columns):
        style = {"num_format": column.number_format, "text_wrap": column.wraps, "valign": "top"}
        style |= {"align": "center"} if column.is_centred else {}
        sheet.set_column(place, place, _width(column), book.add_format(style))
        if column.alert:
            alert = book.add_format({"bold": True, "font_color": _ALERT})
            rule = {"type": "cell", "criteria": "==", "value": f'"{column.alert}"', "format": alert}
            sheet.conditional_format(1, place, ROWS_PER_SHEET, place, rule)


def _width(column: SheetColumn) -> int:
    """Room for the header with its filter button, and for the first cells."""
    cells = zip(column.texts[:_ROWS_MEASURED], column.numbers, strict=False)
    widths = (len(text) if math.isnan(number) else min(len(text), _WIDEST_NUMBER) for text, number in cells)
    return min(max([len(column.name) + 3, *widths]) + 1, _WIDEST_COLUMN)


def _fill(sheet: Worksheet, columns: Sequence[SheetColumn], rows: slice) -> None:
    for place, column in enumerate(columns):
        texts = column.texts[rows]
        _write_text(sheet, 0, place, column.name)
        for row, (text, number) in enumerate(zip(texts, column.numbers[rows], strict=True), 1):
            if not math.isnan(number):
                sheet.write_number(row, place, number)
            elif text:
                _write_text(sheet, row, place, text)
    _heighten_rows(sheet, [column.texts[rows] for column in columns if column.wraps])
    sheet.freeze_panes(1, 2)
    sheet.autofilter(0, 0, len(columns[0].texts[rows]), len(columns) - 1)


def _heighten_rows(sheet: Worksheet, wrapping: Sequence[Sequence[str]]) -> None:
    """LibreOffice does not fit a row to its wrapped text by itself."""
    for row, texts in enumerate(zip(*wrapping, strict=True), 1):
        lines = math.ceil(max(map(len, texts)) / _LINE_CHARACTERS)
        if lines > 1:
            sheet.set_row(row, _LINE_PT * min(lines, _MOST_LINES) + 1)


def _fitted(text: str) -> str:
    """The text, or as much of it as a cell holds and then `CUT_MARK`."""
    if 2 * len(text) <= CELL_UNITS:  # it fits even if every character takes two units
        return text
    encoded = text.encode("utf-16-le", "replace")
    if len(encoded) <= _BYTES_PER_UNIT * CELL_UNITS:
        return text
    return encoded[: _BYTES_PER_UNIT * (CELL_UNITS - len(CUT_MARK))].decode("utf-16-le", "ignore") + CUT_MARK


def _write_text(sheet: Worksheet, row: int, place: int, text: str) -> None:
    text = _fitted(text)
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for XML of its own; in pieces it is escaped.
        sheet.write_rich_string(row, place, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, place, text)
