"""What calamine does not tell of an .ods file: errors, formulas without a result, shown units, merges and notes."""

import re
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from zipfile import ZipFile

from .limits import check_range
from .sheet import NO_RESULT, Area, Place, Sheet, number_text
from .zipped_xml import Element, attributes, elements, holds_any

CONTENT = "content.xml"

_MARKS = (
    rb"""value-type=["']error""",
    rb":formula=",
    rb"-spanned=",
    rb":annotation",
    rb"""value-type=["']float[^<]*<[^<>/]*>[-0-9.,]*(?:[^-0-9.,<]|<[^/])""",  # shows more than a number
)
_LAST_NUMBER = re.compile(r"(.*?)([0-9]+(?:[., \xa0][0-9]+)*)([^0-9]*)")
_NO_WORDS = re.compile(r"[-+−0-9.,()\s#]*(e[-+]?[0-9]+)?|.*[€$£].*", re.IGNORECASE)
_ROUNDING = 0.5


def complete_ods(sheets: Mapping[str, Sheet], archive: ZipFile, path: Path) -> None:
    """Add to the `sheets`, given by name, what calamine leaves out. Raises InputError if one outgrows the limits."""
    if not holds_any(archive, CONTENT, _MARKS):
        return
    next_lines: dict[str, int] = {}
    for row in elements(archive, CONTENT, "table-row"):
        name = attributes(next(row.iterancestors("{*}table"))).get("name", "")
        first = next_lines.get(name, 1)
        next_lines[name] = first + int(attributes(row).get("number-rows-repeated", 1))
        if name in sheets:
            _read_row(sheets[name], row, range(first, next_lines[name]), path)


def _read_row(sheet: Sheet, row: Element, lines: range, path: Path) -> None:
    columns = range(0)
    for cell in row.iterchildren("{*}table-cell", "{*}covered-table-cell"):
        given = attributes(cell)
        columns = range(columns.stop, columns.stop + int(given.get("number-columns-repeated", 1)))
        text, note = _text(cell, given), " ".join(map(_paragraphs, cell.iterchildren("{*}annotation")))
        down, across = (int(given.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if not (text or note or (len(cell) and (down or across))):
            continue
        check_range(lines.stop - 1, max(sheet.width, columns.stop), path)
        for line, column in product(lines, columns):
            if text:
                sheet.put(Place(line, column), text)
            if note:
                sheet.notes[Place(line, column)] = note
            if down or across:
                sheet.merged.append(Area(line, column, line + down, column + across))


def _paragraphs(element: Element) -> str:
    return " ".join(" ".join("".join(part.itertext()) for part in element.iterchildren("{*}p")).split())


def _text(cell: Element, given: dict[str, str]) -> str:
    """The cell's text, if it is not what calamine gives; otherwise empty."""
    # LibreOffice adds a value type of its own beside the standard one.
    kinds = {value for name, value in cell.items() if name.endswith("}value-type")}
    if "error" in kinds:
        return "#" + (_paragraphs(cell).removeprefix("#") or "VALUE!")
    if "formula" in given and not kinds and cell.find("{*}p") is None:
        return NO_RESULT
    if "float" in kinds and not _NO_WORDS.fullmatch(shown := _paragraphs(cell)):
        return _with_whole_number(shown, float(given["value"]))
    return ""


def _with_whole_number(shown: str, stored: float) -> str:
    """What a cell shows, with the stored number in place of the rounded one. A scaled number stays as it is shown."""
    if not (found := _LAST_NUMBER.fullmatch(shown)):
        return shown
    before, number, after = found.groups()
    *groups, last = re.split(r"[^0-9]", number)
    readings = (float("".join(groups) + last), float(f"{''.join(groups)}.{last}") if groups else float(last))
    if all(abs(reading - abs(stored)) > _ROUNDING for reading in readings):
        return shown
    return f"{before.rstrip('-−') if stored < 0 else before}{number_text(stored)}{after}"
