"""One reader for tables: CSV, workbooks and Parquet, as people save them."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from .files import decode, read_bytes
from .header_names import meaning_of
from .headers import standard_headers
from .limits import check_size
from .packed_tables import Rows, read_parquet, read_sheets
from .spelling import plain_name as plain_name
from .text import InputError, Text, row_number
from .units import is_unit

# Filled for a row that does not line up with the header: one of the marks below, then any cells beyond the header.
OVERFLOW = "extra_cells"
TOO_LONG, TOO_SHORT, ABOVE_HEADER = "[long]", "[short]", "[above header]"

_Row = tuple[int, list[str]]

_SEPARATORS = ",;\t|"
_HEADER_SEARCH_ROWS = 50
_LARGE_CHARACTERS = 200_000
_STARTS_NUMBER = re.compile(r"\t-?[0-9]")
_NO_HEADER = Text(
    "no header row found; expected columns such as {names}", "geen kopregel gevonden; verwacht: kolommen als {names}"
)
_OPEN_QUOTE = Text(
    'a quotation mark (") is not closed, so rows would run together ({cause})',
    'een aanhalingsteken (") wordt niet gesloten, waardoor rijen zouden samenvloeien ({cause})',
)
_SECOND_HEADER = Text(
    "a second header with other columns; give each table a file of its own",
    "een tweede kopregel met andere kolommen; geef elke tabel een eigen bestand",
)


class _Known:
    """The columns that are looked for, and which of them a header cell names."""

    def __init__(self, names: Collection[str], mapping: Mapping[str, str] | None) -> None:
        def column(cell: str) -> str | None:
            return meaning.column if (meaning := meaning_of(cell, self.names, mapping)) else None

        self.names = tuple(names)
        self.column: Callable[[str], str | None] = cache(column)

    def count(self, cells: list[str]) -> int:
        return len(set(map(self.column, cells)) - {None})


def read_table(
    path: Path | str,
    known_columns: Collection[str],
    *,
    key_column: str | None = None,
    mapping: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
) -> pd.DataFrame:
    """A table indexed by its row numbers in the file, with the file's name in `attrs["source"]`.

    The header is the row that names the most known columns; `standard_headers` gives them our names and units.
    CSV and workbook cells stay text, except in a column that is converted.
    Of a workbook's sheets, the one with `key_column` is read, or else the one with the most known columns.
    `ignore` has the headers that the user wants left unread; they are kept in `attrs["ignored"]`.
    """
    path, known = Path(path), _Known(known_columns, mapping)
    check_size(path)
    content = read_bytes(path)
    if content.startswith(b"PAR1") or path.suffix.lower() == ".parquet":
        table = read_parquet(content, path)
    elif content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) or path.suffix.lower() in (".xlsx", ".xls"):
        table = _read_workbook(content, path, known, key_column)
    else:
        table = _read_csv(decode(content, path), path, known)
    table.attrs["source"] = str(path)
    table.attrs["ignored"] = tuple(ignore)
    return standard_headers(table, known_columns, mapping)


def _read_workbook(content: bytes, path: Path, known: _Known, key_column: str | None) -> pd.DataFrame:
    texts = read_sheets(content, path)
    scores = {name: _find_header(rows, known)[0] for name, rows in texts.items()}
    keyed = [name for name, rows in texts.items() if scores[name] > 2 and key_column in _header_names(rows, known)]
    best = keyed or [name for name, score in scores.items() if score == max(scores.values())]
    if len(best) > 1 and scores[best[0]]:
        cause = Text(
            "sheets {names} each hold such a table; put the rows on one sheet",
            "de bladen {names} bevatten elk zo'n tabel; zet de rijen op één blad",
        )
        raise InputError(cause.format(names=", ".join(best)), path)
    table = _frame(texts[best[0]] if best else [], path, known)
    table.attrs["unread_sheets"] = [name for name, score in scores.items() if score > 1 and name != best[0]]
    return table


def _read_csv(text: str, path: Path, known: _Known) -> pd.DataFrame:
    head = text[:100_000].splitlines()[:_HEADER_SEARCH_ROWS]
    separator = max(_SEPARATORS, key=lambda mark: _find_header(list(enumerate(_split(head, mark))), known)[0])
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
    return _frame(_without_closing_separator(rows, known) if separator != "," else rows, path, known)


def _reader(lines: Iterable[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")


def _read_regular(text: str, separator: str, path: Path, known: _Known) -> pd.DataFrame | None:
    """What `_frame` gives, if the first line is a full header and every row lines up with it; otherwise None."""
    from .regular_csv import regular_cells

    lines = text.removesuffix("\n").split("\n")
    try:
        head = list(enumerate(islice(_reader(lines, separator), _HEADER_SEARCH_ROWS), 1))
    except csv.Error:
        return None
    (score, start), header = _find_header(head, known), head[0][1]
    if not score or start or len(head) < 2 or not all(map(str.strip, header)) or _holds_units(head[1][1]):
        return None
    if not (found := regular_cells(text, separator, len(header), _spellings(header, known))):
        return None
    table, doubtful = found[0].iloc[1:], found[1][1:]
    numbers = table.index[doubtful].tolist()
    rows = zip(numbers, _reader((lines[number - 1] for number in numbers), separator), strict=True)
    table = table.loc[~doubtful | table.index.isin([line for line, _ in _records(rows, header, path, known)])]
    if len(table) > 1 and _is_total(table.iloc[-1].tolist()):
        table = table.iloc[:-1]
    return table.set_axis([cell.strip() for cell in header], axis="columns") if len(table) else None


def _without_closing_separator(rows: Rows, known: _Known) -> Rows:
    """Some programs end every row but the header with a separator. With commas, a decimal comma looks the same."""
    start = _find_header(rows, known)[1] + 1
    body = [(line, cells) for line, cells in rows[start:] if "".join(cells).strip()]
    if all(len(cells) == len(rows[start - 1][1]) + 1 and not cells[-1].strip() for _, cells in body):
        return rows[:start] + [(line, cells[:-1]) for line, cells in body]
    return rows


def _split(lines: Sequence[str], separator: str) -> list[list[str]]:
    return [[cell.strip().strip('"') for cell in line.split(separator)] for line in lines]


def _holds_rows(record: list[str], separator: str, earlier: Rows) -> bool:
    width = max((len(cells) for _, cells in earlier[:_HEADER_SEARCH_ROWS]), default=0)
    width = width if width > 2 else len(record)  # no header yet, so this may be it
    inside = sum(cell.count(separator) for cell in record if len(cell.splitlines()) > 1)
    return inside + len(record) - 1 >= max(2 * (width - 1), 1)


def _find_header(rows: Rows, known: _Known) -> tuple[int, int]:
    """How many known columns the best header row names, and its place."""
    scores = [known.count(cells) for _, cells in rows[:_HEADER_SEARCH_ROWS]]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _header_names(rows: Rows, known: _Known) -> list[str]:
    return [name for cell in rows[_find_header(rows, known)[1]][1] if (name := known.column(cell))]


def _frame(rows: Rows, path: Path, known: _Known) -> pd.DataFrame:
    score, start = _find_header(rows, known)
    if not score:
        raise InputError(_NO_HEADER.format(names=", ".join(known.names[:5])), path, row_number(1))
    header, below = rows[start][1], rows[start + 1 :]
    names = [cell.strip() or f"column_{place}" for place, cell in enumerate(header, 1)]
    if below and _holds_units(below[0][1]):
        units = [cell.strip(" ()[]-") for cell in below.pop(0)[1]] + [""] * len(names)
        names = [_with_unit(name, unit, known) for name, unit in zip(names, units, strict=False)]
    above = [(line, cells) for line, cells in rows[:start] if _is_data(cells, score)]
    body = above + _body(below, header, path, known)
    width = max(place for place, cell in enumerate(header, 1) if cell.strip())
    table = pd.DataFrame(
        [[cell.strip() for cell in cells[:width]] + [""] * (width - len(cells)) for _, cells in body],
        index=pd.Index([line for line, _ in body], dtype=int),
        columns=names[:width],
        dtype="str",
    )
    table = table.loc[:, [bool(header[place].strip() or (table.iloc[:, place] != "").any()) for place in range(width)]]
    # A header can end in separators that its rows lack.
    due = len(header) if any(len(cells) == len(header) for _, cells in body) else width
    faults = [ABOVE_HEADER] * len(above) + [_misfit(cells, width, due) for _, cells in body[len(above) :]]
    return table.assign(**{OVERFLOW: faults}) if any(faults) else table


def _holds_units(cells: list[str]) -> bool:
    """Whether the row under the header gives the units, rather than a record."""
    filled = [cell.strip() for cell in cells if cell.strip(" -")]
    return any(map(is_unit, filled)) and all(is_unit(cell) or cell[0] + cell[-1] in ("()", "[]") for cell in filled)


def _with_unit(name: str, unit: str, known: _Known) -> str:
    """A remark under a column that has no unit must not hide that column."""
    both = f"{name} [{unit}]"
    adds = unit and not plain_name(name).endswith(f"_{plain_name(unit)}")
    return both if adds and (is_unit(unit) or known.column(both) or not known.column(name)) else name


def _is_data(cells: list[str], known_count: int) -> bool:
    """Whether a row above the header is a record, as after sorting a sheet with its header, rather than a title."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) > max(2, known_count / 2) and any(re.fullmatch(r"-?[0-9][0-9.,]*", cell) for cell in filled)


def _body(rows: Rows, header: list[str], path: Path, known: _Known) -> Rows:
    """The records, without a closing total."""
    body = list(_records(rows, header, path, known))
    return body[:-1] if len(body) > 1 and _is_total(body[-1][1]) else body


def _spellings(header: list[str], known: _Known) -> set[str]:
    return {*known.names, *filter(known.column, header)}


def _records(rows: Iterable[_Row], header: list[str], path: Path, known: _Known) -> Iterator[_Row]:
    """The rows that are not empty or a repeat of the header. `regular_cells` must doubt each that is left out."""
    spellings = _spellings(header, known)
    for line, cells in rows:
        # Only a row without a number is worth looking up word by word.
        wordy = not _STARTS_NUMBER.search("\t" + "\t".join(cells))
        if len(spellings.intersection(cells)) > 2 or cells == header or (wordy and known.count(cells) > 2):
            if list(map(plain_name, cells)) != list(map(plain_name, header)):
                raise InputError(_SECOND_HEADER, path, row_number(line))
        elif "".join(cells).strip():
            yield line, cells


def _is_total(cells: list[str]) -> bool:
    """Whether a last row only adds up the others; as a record it would double the metres."""
    label, *sums = (cell.strip() for cell in cells if cell.strip())
    is_label = re.fullmatch(r"(eind|grand )?(totaal|total|som|sum):?", label.lower())
    return bool(is_label) and all(re.fullmatch(r"[-0-9.,' ]+", cell) for cell in sums)


def _misfit(cells: list[str], named_width: int, due_width: int) -> str:
    """A cell too many or too few shifts the rest, even if the cell that falls off the end is empty."""
    if len(cells) <= due_width and not any(cell.strip() for cell in cells[named_width:]):
        return TOO_SHORT if len(cells) < due_width else ""
    beyond = " | ".join(filter(str.strip, cells[named_width:]))
    return f"{TOO_LONG} {beyond}".strip()
