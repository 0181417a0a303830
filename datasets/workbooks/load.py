"""A workbook's sheets, unpacked within the limits."""

import datetime
import io
from pathlib import Path
from zipfile import ZipFile

from ..core.text import InputError, translated
from .limits import check_range, check_sheets, check_unpacked
from .ods_cells import CONTENT, complete_ods
from .sheet import Area, Sheet, number_text
from .xls_errors import complete_xls
from .xlsx_cells import complete_xlsx
from .xlsx_parts import XlsxParts

DAMAGED = translated("is damaged, or not a {kind} file ({cause})")
_XLS_UNSEEN = translated(
    "in an .xls file, notes and units that a number format shows are not read, and a formula that was never computed"
    " is read as blank; open the file in Excel and save it as .xlsx"
)
_UNSEEN = translated(
    "in this kind of workbook, errors such as #REF! and merged cells may be read as blank, and notes and units that a"
    " number format shows are not read; save the file as .xlsx"
)


def read_sheets(content: bytes, path: Path, *, besides: str | None = None) -> list[Sheet]:
    """The sheets of a workbook, other than the one named `besides`, with each cell as the text that its owner sees.

    Raises InputError if the file is damaged or over a limit.
    """
    try:
        if not content.startswith(b"PK"):
            return [sheet for sheet in _read_xls(content, path) if sheet.name != besides]
        with ZipFile(io.BytesIO(content)) as archive:
            return _read_zipped(content, archive, path, besides)
    except InputError:
        raise
    except Exception as error:  # damage surfaces as any kind of error
        raise InputError(DAMAGED.format(kind="Excel", cause=error), path) from error


def _read_xls(content: bytes, path: Path) -> list[Sheet]:
    sheets = _load(content, path)  # at most 65,536 rows by 256 columns each
    complete_xls(sheets, content, path)
    for sheet in sheets:
        sheet.warnings.append(_XLS_UNSEEN)
    return sheets


def _read_zipped(content: bytes, archive: ZipFile, path: Path, besides: str | None) -> list[Sheet]:
    check_unpacked(sum(member.file_size for member in archive.infolist()), path)
    parts = XlsxParts(archive)
    check_sheets(archive, path, besides=parts.sheets.get(besides or ""))
    sheets = _load(content, path, besides)
    if not parts.sheets and CONTENT in archive.namelist():
        complete_ods({sheet.name: sheet for sheet in sheets}, archive, path)
        return sheets
    for sheet in sheets:
        if sheet.name in parts.sheets:
            complete_xlsx(sheet, parts, path)
        else:
            sheet.warnings.append(_UNSEEN)
            sheet.hides_errors = True
    return sheets


def _load(content: bytes, path: Path, besides: str | None = None) -> list[Sheet]:
    """The worksheets as calamine tells them."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in book.sheets_metadata:
        if about.name == besides or about.typ != SheetTypeEnum.WorkSheet:
            continue
        stored = book.get_sheet_by_name(about.name)
        last_row, last_column = stored.end or (0, 0)
        check_range(last_row + 1, last_column + 1, path)
        lines = enumerate(stored.to_python(skip_empty_area=False), 1)
        rows = {line: list(map(_cell_text, row)) for line, row in lines if row.count("") < len(row)}
        corners = stored.merged_cell_ranges or []
        merged = [Area(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in corners]
        sheets.append(Sheet(about.name, about.visible == SheetVisibleEnum.Visible, last_column + 1, rows, merged))
    return sheets


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return number_text(cell)
    return cell.isoformat() if isinstance(cell, datetime.date | datetime.time) else str(cell)
