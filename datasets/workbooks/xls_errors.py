"""The error cells of an old .xls file, which calamine gives as empty.

Their records are found by their bytes ([MS-XLS]: BOF, BoolErr and Formula), without unpacking the container.
"""

import re
from bisect import bisect
from collections.abc import Sequence
from pathlib import Path

from ..core.text import InputError, translated
from .sheet import Place, Sheet, cell_name

_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
_CODE = b"([" + re.escape(bytes(_ERRORS)) + b"])"
_CELL = rb"(..)(.)\x00.."  # row, column and style
_ERROR_RECORDS = (
    re.compile(rb"\x05\x02\x08\x00" + _CELL + _CODE + rb"\x01", re.DOTALL),
    re.compile(rb"\x06\x00.." + _CELL + rb"\x02." + _CODE + rb"...\xff\xff", re.DOTALL),
)
_SHEET_START = re.compile(rb"\x09\x08(?:\x10\x00\x00\x06|\x08\x00\x00\x05)\x10\x00")

_UNPLACED = translated(
    "cell {cell} holds the error {error}, on a sheet that cannot be told in an .xls file; save the file as .xlsx"
)


def complete_xls(worksheets: Sequence[Sheet], content: bytes, path: Path) -> None:
    """Put the errors in the file's `worksheets`, given in order. Raises InputError if one cannot be placed."""
    starts = [found.start() for found in _SHEET_START.finditer(content)]
    for pattern in _ERROR_RECORDS:
        for found in pattern.finditer(content, starts[0] if starts else 0):
            place, error = Place(int.from_bytes(found[1], "little") + 1, found[2][0]), _ERRORS[found[3][0]]
            if len(starts) != len(worksheets):
                raise InputError(_UNPLACED.format(cell=cell_name(place), error=error), path)
            sheet = worksheets[bisect(starts, found.start()) - 1]
            if not sheet.text_at(place):
                sheet.put(place, error)
