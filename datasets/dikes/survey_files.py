"""The files of a survey: surface lines, characteristic points and the six-point table, as they stand."""

import codecs
import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from ..core.files import decode, read_bytes
from ..core.text import InputError, Text, row_number, translated
from ..values.numbers import parse_number
from .survey_headers import ID_HEADERS, LINE_FORMS, POINT_FORMS, POINT_NAMES, Form, find_header, plain_header

Point = tuple[float, float, float]  # x, y and z
_PointColumns = dict[str, list[int | None]]  # the columns of each point's x, y and z; a table may have no y

# The outer toe, the outer and the inner crest line, the start and the edge of the berm, and the inner toe.
SIX_POINTS = ("BUT", "BUK", "BIK", "BBL", "EBL", "BIT")

_CODES = POINT_NAMES | {code.lower(): code for code in SIX_POINTS}
_HEAD_BYTES = 16_384
_ZIP_AND_PARQUET_SIGNATURES = (b"PK\x03\x04", b"PAR1")
_MARK = re.compile(r"[.,'\s]")
# A lone comma or point is the decimal mark. A thousands mark is beyond doubt only before another decimal mark.
_CLEAR_MARKS = {"", ".", ",", ".,", ",.", " .", " ,"}
_ABSENT = -1  # as each coordinate of a point that the cross-section does not have
_LARGEST_COORDINATE_M = 1e8
_HIGHEST_M = 500.0  # a level beyond this has lost its decimal mark

_NO_SURVEY = translated("holds no surface lines (LOCATIONID;X1;Y1;Z1) or characteristic points (X_Kruin buitentalud)")
_NO_ROWS = translated("has no rows under its header")
_NO_NUMBER = translated("'{cell}' is not a clear number")
_NO_LEVEL = translated("{cell} is not a level in metres")
_MISFIT = translated("the row does not have the header's cells")
_NO_TRIPLES = translated("the row does not hold X, Y and Z for each point")
_NO_NAMES = translated("no column LOCATIONID names the rows")
_NO_NAME = translated("the row has no name")
_TWICE = translated("the name occurs twice, with other values")
_COLUMNS = translated("{name} needs one column each for X, Y and Z")
_OPEN_QUOTE = translated('a quotation mark (") is not closed')


@dataclass
class Entry:
    """What one file says of one cross-section. With a `fault`, none of it can be relied on."""

    name: str
    line: list[Point] = field(default_factory=list)
    points: dict[str, Point] = field(default_factory=dict)
    fault: Text | None = None


def survey_form(path: Path) -> Form | None:
    """The form of a survey's file, told from its header. None for any other file, or one that cannot be opened."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return None
    if head.startswith(_ZIP_AND_PARQUET_SIGNATURES):
        return None
    # Headers are ASCII, so this serves every encoding, even where the cut falls inside a character.
    text = head.removeprefix(codecs.BOM_UTF8).replace(b"\0", b"").decode("ascii", "ignore")
    header = find_header(text)
    return header.form if header else None


def points_beside(path: Path) -> Path | None:
    """The file of characteristic points that belongs, by its name, to the surface lines at `path`; else None."""
    if survey_form(path) not in LINE_FORMS:
        return None
    beside = {file.name.lower(): file for file in path.parent.glob("*.[cC][sS][vV]")}
    return beside.get(f"{path.stem.lower()}.krp.csv") or beside.get("characteristicpoints.csv")


def read_entries(path: Path) -> tuple[Form, dict[str, Entry]]:
    """The file's form, and its cross-sections in their order, by their name in lower case.

    A row that cannot be read gives its entry a `fault`. Raises `InputError` if the file as a whole cannot be read.
    """
    text = decode(read_bytes(path), path)
    header = find_header(text[:_HEAD_BYTES])
    if header is None:
        raise InputError(_NO_SURVEY, path)
    rows = [(line, cells) for line, cells in _rows(text, header.separator, path) if line >= header.line_number]
    header_count = 2 if header.form == "six_points" else 1
    header_rows = [cells for _, cells in rows[:header_count]]
    names = _column_names(header_rows, header.form)
    name_column = next((names.index(name) for name in ID_HEADERS if name in names), 0)
    columns = _point_columns(names, path) if header.form in POINT_FORMS else {}
    if names[name_column] == "x1" or any(name_column in places for places in columns.values()):
        raise InputError(_NO_NAMES, path, row_number(header.line_number))

    def read_row(line: int, cells: list[str]) -> Entry:
        name = unicodedata.normalize("NFC", " ".join(cells[name_column].split())) if name_column < len(cells) else ""
        if not name:
            return Entry(f"#{line}", fault=_in_row(_NO_NAME, path, line))
        try:
            if columns:
                return Entry(name, points=_points(cells, names, columns))
            return Entry(name, line=_line(cells, names, header.form))
        except InputError as error:
            return Entry(name, fault=_in_row(error.text, path, line))

    entries = _merged(((line, read_row(line, cells)) for line, cells in rows if cells not in header_rows), path)
    if not entries:
        raise InputError(_NO_ROWS, path)
    return header.form, entries


def _merged(rows: Iterable[tuple[int, Entry]], path: Path) -> dict[str, Entry]:
    """One entry for each name. Rows of a single point make up a line; other rows of one name must be the same."""
    entries: dict[str, Entry] = {}
    given_by_point: set[str] = set()
    for line, entry in rows:
        key = entry.name.casefold()
        is_one_point = len(entry.line) == 1
        first = entries.setdefault(key, entry)
        if first is entry:
            if is_one_point:
                given_by_point.add(key)
        elif entry.fault or first.fault:
            first.fault = first.fault or entry.fault
        elif key in given_by_point and is_one_point:
            first.line += entry.line
        elif (first.line, first.points) != (entry.line, entry.points):
            first.fault = _in_row(_TWICE, path, line)
    return entries


def _in_row(cause: Text, path: Path, line: int) -> Text:
    return InputError(cause, path.name, row_number(line)).text


def _column_names(header_rows: list[list[str]], form: Form) -> list[str]:
    """The six-point table has the point in one row and the axis in the next: BUT above X gives `xbut`."""
    if form != "six_points":
        return [plain_header(cell) for cell in header_rows[0]]
    axis_first = [_filled_on(cells) for cells in reversed(header_rows)]
    return [plain_header("".join(parts)) for parts in zip(*axis_first, strict=False)]


def _filled_on(cells: list[str]) -> list[str]:
    """A merged header cell is saved in its first column only."""
    return [cell or before for before, cell in pairwise(["", *cells])]


def _rows(text: str, separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """The number and the cells of each line that is not empty."""
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        try:
            if line.count('"') % 2:
                raise csv.Error
            cells = next(csv.reader([line.rstrip("\n")], delimiter=separator, skipinitialspace=separator != "\t"))
        except csv.Error as error:
            raise InputError(_OPEN_QUOTE, path, row_number(number)) from error
        cells = [cell.strip() for cell in cells]
        if any(cells):
            yield number, cells


def _point_columns(names: list[str], path: Path) -> _PointColumns:
    columns: _PointColumns = {}
    has_y = any(name.startswith("y") for name in names)
    for name, code in _CODES.items():
        counts = [names.count(axis + name) for axis in "xyz"]
        if counts == [1, 1, 1] or (counts == [1, 0, 1] and not has_y):
            columns[code] = [names.index(axis + name) if axis + name in names else None for axis in "xyz"]
        elif any(counts):
            raise InputError(_COLUMNS.format(name=code), path)
    if not columns:
        raise InputError(_NO_SURVEY, path)
    return columns


def _coordinate(cell: str) -> float:
    text = cell if cell.isascii() else re.sub(r"\s", " ", cell)  # thousands may be set apart by a no-break space
    marks = "".join(_MARK.findall(text))
    decimal_mark = "," if marks.endswith(",") else "."
    number = parse_number(text, mark=decimal_mark, plausible=(0, math.inf))
    if marks not in _CLEAR_MARKS or number is None or abs(number) >= _LARGEST_COORDINATE_M:
        raise InputError(_NO_NUMBER.format(cell=cell[:40]))
    return number


def _point(cells: list[str]) -> Point:
    x, y, z = map(_coordinate, cells)
    if abs(z) > _HIGHEST_M:
        raise InputError(_NO_LEVEL.format(cell=cells[2]))
    return x, y, z


def _check_width(cells: list[str], names: list[str]) -> None:
    width = max(place for place, name in enumerate(names, 1) if name)
    if len(cells) < width or any(cells[len(names) :]):
        raise InputError(_MISFIT)


def _points(cells: list[str], names: list[str], columns: _PointColumns) -> dict[str, Point]:
    if sum(map(bool, cells)) == 1:  # only a name
        return {}
    _check_width(cells, names)
    points = {}
    for code, places in columns.items():
        if any(cells[place] for place in places if place is not None):
            point = _point(["0" if place is None else cells[place] for place in places])
            if any(value != _ABSENT for value, place in zip(point, places, strict=True) if place is not None):
                points[code] = point
    return points


def _line(cells: list[str], names: list[str], form: Form) -> list[Point]:
    if form == "line_by_point":
        _check_width(cells, names)
        return [_point([cells[names.index(axis)] for axis in "xyz"])]
    values = cells[names.index("x1") :]
    while values and not values[-1]:
        values.pop()
    if len(values) % 3:
        raise InputError(_NO_TRIPLES)
    return [_point(values[start : start + 3]) for start in range(0, len(values), 3)]
