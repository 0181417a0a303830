"""The files of a survey: surface lines, characteristic points and the six-point table, as they stand."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ..core.files import decode, read_bytes
from ..core.text import InputError, Text, row_number, translated

Form = Literal["lines", "line_by_point", "points", "six_points"]
Point = tuple[float, float, float]

# From the water to the land. The traffic load's points are left out: they need not lie on the ground.
POINT_NAMES = {
    "maaiveldbuitenwaarts": "foreland",
    "teengeul": "channel_toe",
    "insteekgeul": "channel_edge",
    "teendijkbuitenwaarts": "BUT",
    "kruinbuitenberm": "outer_berm_edge",
    "insteekbuitenberm": "outer_berm_start",
    "kruinbuitentalud": "BUK",
    "kruinbinnentalud": "BIK",
    "insteekbinnenberm": "BBL",
    "kruinbinnenberm": "EBL",
    "teendijkbinnenwaarts": "BIT",
    "insteekslootdijkzijde": "ditch_near_bank",
    "slootbodemdijkzijde": "ditch_near_bed",
    "slootbodempolderzijde": "ditch_far_bed",
    "insteekslootpolderzijde": "ditch_far_bank",
    "maaiveldbinnenwaarts": "hinterland",
}
SIX_POINTS = ("BUT", "BUK", "BIK", "BBL", "EBL", "BIT")

_CODES = POINT_NAMES | {code.lower(): code for code in SIX_POINTS}
_PROFILE_HEADERS = (
    *("locationid", "profielnaam", "rflnaam", "prflnaam", "prfnaam", "profiel", "profile", "profilename"),
    *("dwarsprofiel", "dwarsprofielnaam", "profielcode", "profielid", "profielnummer", "profielnr", "raai"),
)
_ID_HEADERS = (*_PROFILE_HEADERS, "naam", "name", "id")  # the first that a file has names its rows
# What a surveyor notes with a point, beside its place.
_POINT_HEADERS = frozenset(
    {"code", "subcode", "puntcode", "punt", "puntnr", "puntnummer", "volgnr", "volgnummer", "nr", "fid", "objectid"}
    | {"afstand", "datum", "meetdatum", "omschrijving", "opmerking"}
)
_HEAD_BYTES, _HEAD_ROWS = 16_384, 20
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9]+)?", re.IGNORECASE)
# Thousands marks are beyond doubt only before another decimal mark.
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}([.,\s])[0-9]{3}(?!\1)[.,][0-9]+")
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
    """Told from the header alone; None for any other file, or one that cannot be opened."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return None
    # Headers are ASCII, so this serves every encoding, even where the cut falls inside a character.
    text = head.removeprefix(codecs.BOM_UTF8).replace(b"\0", b"").decode("ascii", "ignore")
    found = None if head.startswith((b"PK\x03\x04", b"PAR1")) else _find_header(text)
    return found[0] if found else None


def points_beside(path: Path) -> Path | None:
    """The characteristic points that belong to a file of surface lines by their name."""
    if survey_form(path) not in ("lines", "line_by_point"):
        return None
    beside = {file.name.lower(): file for file in path.parent.glob("*.[cC][sS][vV]")}
    return beside.get(f"{path.stem.lower()}.krp.csv") or beside.get("characteristicpoints.csv")


def read_entries(path: Path) -> tuple[Form, dict[str, Entry]]:
    """The cross-sections in the order of the file, by their name in lower case."""
    text = decode(read_bytes(path), path)
    found = _find_header(text[:_HEAD_BYTES])
    if found is None:
        raise InputError(_NO_SURVEY, path)
    form, separator, header_line = found
    rows = [(line, cells) for line, cells in _rows(text, separator, path) if line >= header_line]
    headers = [cells for _, cells in rows[: 2 if form == "six_points" else 1]]
    names = [_letters("".join(parts)) for parts in zip(*map(_filled_on, headers[::-1]), strict=False)]
    if form != "six_points":
        names = list(map(_letters, headers[0]))
    name_at = next((names.index(name) for name in _ID_HEADERS if name in names), 0)
    columns = _point_columns(names, path) if form in ("points", "six_points") else {}
    if names[name_at] == "x1" or any(name_at in places for places in columns.values()):
        raise InputError(_NO_NAMES, path, row_number(header_line))
    entries: dict[str, Entry] = {}
    by_point: set[str] = set()
    for line, cells in rows[len(headers) :]:
        if cells in headers:
            continue
        name = unicodedata.normalize("NFC", " ".join(cells[name_at].split())) if name_at < len(cells) else ""
        entry = Entry(name or f"#{line}")
        try:
            if not name:
                raise InputError(_NO_NAME)
            if columns:
                entry.points = _points(cells, names, columns)
            else:
                entry.line = _line(cells, names, form)
        except InputError as error:
            entry.fault = InputError(error.text, path.name, row_number(line)).text
        key = entry.name.casefold()
        first = entries.setdefault(key, entry)
        if first is entry:
            by_point |= {key} if len(entry.line) == 1 else set()
        elif entry.fault or first.fault:
            first.fault = first.fault or entry.fault
        elif key in by_point and len(entry.line) == 1:
            first.line += entry.line
        elif (first.line, first.points) != (entry.line, entry.points):
            first.fault = InputError(_TWICE, path.name, row_number(line)).text
    if not entries:
        raise InputError(_NO_ROWS, path)
    return form, entries


def _letters(cell: str) -> str:
    """A header without a unit, case and punctuation, which also mends the standard `Y_Insteek_sloot dijkzijde`."""
    return re.sub(r"[(\[]m[^)\]]*[)\]]|[^a-z0-9]", "", cell.lower())


def _filled_on(cells: list[str]) -> list[str]:
    """A merged header cell is saved in its first column only."""
    return [cell or (cells[place - 1] if place else "") for place, cell in enumerate(cells)]


def _find_header(text: str) -> tuple[Form, str, int] | None:
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text)[:_HEAD_ROWS], 1):
        for separator in ";,\t|":
            names = set(map(_letters, line.split(separator))) - {""}
            if {"x1", "y1", "z1"} <= names:
                return "lines", separator, number
            if any({f"x{name}", f"z{name}"} <= names for name in POINT_NAMES):
                return "points", separator, number
            if {"but", "buk", "bik", "bit"} <= names:
                return "six_points", separator, number
            if _has_a_point_a_row(names):
                return "line_by_point", separator, number
    return None


def _has_a_point_a_row(names: set[str]) -> bool:
    """With any column that is not a surveyor's, it may be a dike table that carries a coordinate."""
    others = names - {"x", "y", "z"}
    if not {"x", "y", "z"} <= names or others.isdisjoint(_ID_HEADERS):
        return False
    if len(others) == 1:
        return True
    speaks_of_a_survey = "subcode" in others or not others.isdisjoint(_PROFILE_HEADERS)
    return speaks_of_a_survey and others <= _POINT_HEADERS.union(_ID_HEADERS)


def _rows(text: str, separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        try:
            if line.count('"') % 2:
                raise csv.Error
            cells = next(csv.reader([line.rstrip("\n")], delimiter=separator, skipinitialspace=separator != "\t"))
        except csv.Error as error:
            raise InputError(_OPEN_QUOTE, path, row_number(number)) from error
        if any(cells := [cell.strip() for cell in cells]):
            yield number, cells


def _point_columns(names: list[str], path: Path) -> dict[str, list[int | None]]:
    columns: dict[str, list[int | None]] = {}
    for name, code in _CODES.items():
        counts = [names.count(axis + name) for axis in "xyz"]
        if counts == [1, 1, 1] or (counts == [1, 0, 1] and not any(other[:1] == "y" for other in names)):
            columns[code] = [names.index(axis + name) if axis + name in names else None for axis in "xyz"]
        elif any(counts):
            raise InputError(_COLUMNS.format(name=code), path)
    if not columns:
        raise InputError(_NO_SURVEY, path)
    return columns


def _point(cells: list[str]) -> Point:
    numbers = []
    for cell in cells:
        plain = cell.replace("−", "-")
        if grouped := _GROUPED.fullmatch(plain):
            plain = plain.replace(grouped[1], "")
        if not _NUMBER.fullmatch(plain) or not abs(number := float(plain.replace(",", "."))) < 1e8:
            raise InputError(_NO_NUMBER.format(cell=cell[:40]))
        numbers.append(number)
    if abs(numbers[2]) > _HIGHEST_M:
        raise InputError(_NO_LEVEL.format(cell=cells[2]))
    return numbers[0], numbers[1], numbers[2]


def _check_width(cells: list[str], names: list[str]) -> None:
    width = max(place for place, name in enumerate(names, 1) if name)
    if len(cells) < width or any(cells[len(names) :]):
        raise InputError(_MISFIT)


def _points(cells: list[str], names: list[str], columns: dict[str, list[int | None]]) -> dict[str, Point]:
    if sum(map(bool, cells)) == 1:  # only a name
        return {}
    _check_width(cells, names)
    points = {}
    for code, places in columns.items():
        if any(cells[place] for place in places if place is not None):
            point = _point(["0" if place is None else cells[place] for place in places])
            if any(value != -1 for value, place in zip(point, places, strict=True) if place is not None):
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
