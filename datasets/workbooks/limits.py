"""Refuse a workbook that is small on disk but would not fit in memory."""

import re
import zipfile
from collections.abc import Iterable
from pathlib import Path

from ..core.limits import MAX_UNPACKED_BYTES, too_large
from ..core.text import InputError, translated
from .sheet import Area, Sheet, column_number

MAX_SHEET_CELLS = 30_000_000

_UNPACKED = translated("MB when unpacked")
_RANGE = translated(
    "a sheet is filled up to row {rows} and column {columns}, over the limit of {limit} cells; clear any stray cell"
    " far from the table"
)
_COVERED = translated("cells in ranges that overlap")
# A cell that only has a format closes its own tag, and takes no memory.
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})([0-9]{1,10})["'][^<>]*(?<!/)>""")
_CHUNK_BYTES = 1 << 22


def check_unpacked(size_bytes: int, path: Path) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        raise InputError(too_large(MAX_UNPACKED_BYTES / 1e6, _UNPACKED), path)


def check_range(rows: int, columns: int, path: Path) -> None:
    if rows * columns > MAX_SHEET_CELLS:
        raise InputError(_RANGE.format(rows=rows, columns=columns, limit=MAX_SHEET_CELLS), path)


def check_covered(sheet: Sheet, areas: Iterable[Area], path: Path) -> None:
    """Refuse areas that together cover more of a sheet's filled part than the limit, as only overlapping ones can."""
    last_line = max(sheet.rows, default=0)
    cells = sum(
        max(min(area.bottom, last_line) - area.top + 1, 0) * max(min(area.right + 1, sheet.width) - area.left, 0)
        for area in areas
    )
    if cells > MAX_SHEET_CELLS:
        raise InputError(too_large(MAX_SHEET_CELLS, _COVERED), path)


def check_sheets(archive: zipfile.ZipFile, path: Path, *, besides: str | None = None) -> None:
    """Look before the sheets are loaded: the reader sets memory aside for every cell up to the last filled one.

    `besides` is the part of a sheet that will not be loaded.
    """
    for member in archive.infolist():
        if "worksheets/" not in member.filename.lower() or member.filename == besides:
            continue
        rows, columns, tail = 0, 0, b""
        with archive.open(member) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                cells, tail = _FILLED_CELL.findall(tail + chunk), chunk[-500:]
                rows = max([rows, *map(int, {row for _, row in cells})])
                columns = max([columns, *(column_number(name.decode()) for name in {name for name, _ in cells})])
                check_range(rows, columns, path)
