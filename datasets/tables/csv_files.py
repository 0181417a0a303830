"""CSV files as people save them: any separator, titles above the header, and stray quotation marks."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from ..columns.layout import (
    HEADER_SEARCH_ROWS,
    KnownColumns,
    Rows,
    find_header,
    header_spellings,
    holds_units,
    is_total,
    record_rows,
    table_of,
)
from ..core.text import InputError, row_number, translated

_SEPARATORS = ",;\t|"
_HEAD_CHARACTERS = 100_000
_LARGE_CHARACTERS = 200_000
_OPEN_QUOTE = translated('a quotation mark (") is not closed, so rows would run together ({cause})')


def read_csv(text: str, path: Path, known: KnownColumns) -> pd.DataFrame:
    """The records in `text`, which was read from `path`. Raises `InputError` for no header or an open quote."""
    head = text[:_HEAD_CHARACTERS].splitlines()[:HEADER_SEARCH_ROWS]
    separator = max(_SEPARATORS, key=lambda mark: find_header(list(enumerate(_split(head, mark))), known)[0])
    if len(text) >= _LARGE_CHARACTERS and (table := _read_regular(text, separator, path, known)) is not None:
        return table
    reader = _reader(io.StringIO(text, newline=""), separator)
    rows: Rows = []
    line = 1
    try:
        for cells in reader:
            # An open quote swallows the rows after it; a cell with a real line break has no row of cells inside.
            if reader.line_num > line and _holds_rows(cells, separator, rows):
                raise csv.Error(f"{line}-{reader.line_num}")
            rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(_OPEN_QUOTE.format(cause=error), path, row_number(line)) from error
    return table_of(_without_closing_separator(rows, known) if separator != "," else rows, path, known)


def _reader(lines: Iterable[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")


def _read_regular(text: str, separator: str, path: Path, known: KnownColumns) -> pd.DataFrame | None:
    """What `table_of` gives, if the first line is a full header and every row lines up with it; otherwise None."""
    from .regular_csv import regular_cells

    lines = text.removesuffix("\n").split("\n")
    try:
        head = list(enumerate(islice(_reader(lines, separator), HEADER_SEARCH_ROWS), 1))
    except csv.Error:
        return None
    (score, start), header = find_header(head, known), head[0][1]
    if not score or start or len(head) < 2 or not all(map(str.strip, header)) or holds_units(head[1][1]):
        return None
    if not (found := regular_cells(text, separator, len(header), header_spellings(header, known))):
        return None
    table, doubtful = found[0].iloc[1:], found[1][1:]
    numbers = table.index[doubtful].tolist()
    rows = zip(numbers, _reader((lines[number - 1] for number in numbers), separator), strict=True)
    table = table.loc[~doubtful | table.index.isin([line for line, _ in record_rows(rows, header, path, known)])]
    if len(table) > 1 and is_total(table.iloc[-1].tolist()):
        table = table.iloc[:-1]
    return table.set_axis([cell.strip() for cell in header], axis="columns") if len(table) else None


def _without_closing_separator(rows: Rows, known: KnownColumns) -> Rows:
    """Some programs end every row but the header with a separator. With commas, a decimal comma looks the same."""
    start = find_header(rows, known)[1] + 1
    body = [(line, cells) for line, cells in rows[start:] if "".join(cells).strip()]
    if all(len(cells) == len(rows[start - 1][1]) + 1 and not cells[-1].strip() for _, cells in body):
        return rows[:start] + [(line, cells[:-1]) for line, cells in body]
    return rows


def _split(lines: Sequence[str], separator: str) -> list[list[str]]:
    return [[cell.strip().strip('"') for cell in line.split(separator)] for line in lines]


def _holds_rows(record: list[str], separator: str, earlier: Rows) -> bool:
    width = max((len(cells) for _, cells in earlier[:HEADER_SEARCH_ROWS]), default=0)
    width = width if width > 2 else len(record)  # no header yet, so this may be it
    inside = sum(cell.count(separator) for cell in record if len(cell.splitlines()) > 1)
    return inside + len(record) - 1 >= max(2 * (width - 1), 1)
