"""Workbooks and Parquet files, unpacked within the limits."""

import datetime
import io
import re
from pathlib import Path

import pandas as pd

from .table_limits import check_parquet, check_range, check_workbook
from .text import InputError, Text

_DAMAGED = Text("is damaged, or not a {kind} file ({cause})", "is beschadigd, of geen {kind}-bestand ({cause})")
# These are about the values. The rest is about an earlier run, whose options must not carry over unseen.
_KEPT_ATTRS = ("assumed_units", "cut_units")

Rows = list[tuple[int, list[str]]]


def read_parquet(content: bytes, path: Path) -> pd.DataFrame:
    try:
        check_parquet(content, path)
        table = pd.read_parquet(io.BytesIO(content))
    except InputError:
        raise
    except Exception as error:  # damage surfaces as any kind of error
        raise InputError(_DAMAGED.format(kind="Parquet", cause=error), path) from error
    named = [name for name in table.index.names if name is not None and name not in table]
    table = table.reset_index(named) if named else table
    table.attrs = {name: kept for name, kept in table.attrs.items() if name in _KEPT_ATTRS}
    return table.set_axis(pd.RangeIndex(1, len(table) + 1))


def read_sheets(content: bytes, path: Path) -> dict[str, Rows]:
    """The rows of each sheet that are not empty."""
    from python_calamine import CalamineWorkbook

    sheets = {}
    try:
        check_workbook(content, path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            check_range(last_row + 1, last_column + 1, path)
            rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
            sheets[name] = [(line, list(map(_cell_text, row))) for line, row in rows if row.count("") < len(row)]
    except InputError:
        raise
    except Exception as error:  # damage surfaces as any kind of error
        raise InputError(_DAMAGED.format(kind="Excel", cause=error), path) from error
    return sheets


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        # A stored 1.125 is a number, so it must not look like a typed 1.125 with a thousands mark.
        return re.sub(r"(?<=\.\d{3})$", "0", f"{cell:.15g}")
    return cell.isoformat() if isinstance(cell, datetime.date | datetime.time) else str(cell)
