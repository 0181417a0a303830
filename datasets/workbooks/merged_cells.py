"""A sheet's rows, with each merged cell holding for all the cells that it covers."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..columns.layout import KnownColumns, Rows
from ..values.units import is_unit
from .limits import check_covered
from .merged_headers import Header, read_header
from .sheet import Area, Place, Sheet


@dataclass
class Unmerged:
    """`rows` has the header as one row. It leaves out the `subheadings`, which are kept by row number.

    `covered` has the values that lay out of sight under a merged cell, where they differ from it.
    """

    rows: Rows
    subheadings: dict[int, str] = field(default_factory=dict)
    covered: dict[Place, str] = field(default_factory=dict)


def unmerge(sheet: Sheet, known: KnownColumns, path: Path) -> Unmerged:
    """The rows of `sheet`, whose cells are changed in place. `known` tells which row is the header.

    Raises InputError if the merged cells overlap beyond the limit for a sheet.
    """
    areas = [
        area._replace(right=min(area.right, sheet.width - 1))
        for area in sheet.merged
        if sheet.text_at(area.corner).strip()
    ]
    if not areas:
        return Unmerged(sorted(sheet.rows.items()))
    check_covered(sheet, areas, path)
    covered = _clear_covered(sheet, areas)
    # A row with nothing of its own only makes the row above it taller; filled in, it would count that pipe twice.
    rows = {line: cells for line, cells in sorted(sheet.rows.items()) if any(map(str.strip, cells))}
    if not (header := read_header(rows, areas, known)):
        return Unmerged(list(rows.items()))
    above = [(line, cells) for line, cells in rows.items() if line < header.top]
    body = {line: cells for line, cells in rows.items() if line > header.bottom}
    areas = [area for area in areas if area.top in body]
    subheadings = {area.top: body[area.top][area.left].strip() for area in _subheadings(body, areas, header)}
    body = {line: cells for line, cells in body.items() if line not in subheadings}
    _spread(body, [area for area in areas if area.top in body], header)
    names = list(header.names)
    for columns in header.shared:
        names[columns.start + 1 : columns.stop] = [""] * (len(columns) - 1)
        for cells in body.values():
            _gather(cells, columns)
    return Unmerged([*above, (header.top, names), *body.items()], subheadings, covered)


def lines_in(area: Area, lines: Sequence[int]) -> Sequence[int]:
    """Those of the sorted row numbers that an area covers. The area itself may span a million empty rows."""
    return lines[bisect_left(lines, area.top) : bisect_right(lines, area.bottom)]


def _clear_covered(sheet: Sheet, areas: list[Area]) -> dict[Place, str]:
    covered, lines = {}, sorted(sheet.rows)
    for area in areas:
        shown = sheet.text_at(area.corner)
        for line in lines_in(area, lines):
            cells = sheet.rows[line]
            for column in area.columns:
                if cells[column].strip() not in ("", shown.strip()):
                    covered[Place(line, column)] = cells[column]
                cells[column] = ""
        sheet.put(area.corner, shown)
    return covered


def _subheadings(body: dict[int, list[str]], areas: list[Area], header: Header) -> list[Area]:
    """The cells that are merged across a row which holds nothing else."""
    lines = list(body)
    continued = {line for area in areas for line in lines_in(area, lines)[1:]}
    half_the_table = sum(map(bool, header.names)) / 2
    return [
        area
        for area in areas
        if len(area.columns) > 1
        and sum(bool(cell.strip()) for cell in body[area.top]) == 1
        # A row that takes its other values from merged cells above it is a record.
        and (area.top not in continued or len(area.columns) > half_the_table)
        and len(lines_in(area, lines)) == 1
    ]


def _spread(body: dict[int, list[str]], areas: list[Area], header: Header) -> None:
    lines = list(body)
    for area in areas:
        shown = body[area.top][area.left]
        # A remark that is widened into columns without a name adds no column.
        columns = [column for column in area.columns if header.names[column] or column == area.left]
        for line in lines_in(area, lines):
            for column in columns:
                body[line][column] = shown


def _gather(cells: list[str], columns: range) -> None:
    """Put the cells under one name in the first. A number joins its unit; two values stay two, so neither is lost."""
    values = list(dict.fromkeys(filter(None, (cells[column].strip() for column in columns))))
    separator = " " if len(values) == 2 and is_unit(values[1]) else " | "
    cells[columns.start : columns.stop] = [separator.join(values)] + [""] * (len(columns) - 1)
