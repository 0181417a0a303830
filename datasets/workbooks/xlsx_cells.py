"""What calamine does not tell of an .xlsx sheet: errors, formulas without a result, units in formats, and notes."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .limits import check_covered, check_range
from .number_formats import NumberFormat
from .sheet import NO_RESULT, Area, Place, Sheet, area_of, column_number
from .xlsx_parts import XlsxParts
from .zipped_xml import Element, elements, holds_any, local_name

# Each starts with fixed bytes, which makes the search quick.
_ERROR_OR_FORMULA = (rb'"e"', rb"'e'", rb"<f[\s/>]", rb":f[\s/>]")
_TYPED_NUMBER = re.compile(r"[-+]?[0-9.,]*[0-9]")
_TEXT_TYPES = ("s", "str", "inlineStr")
_LAST_COLUMN = 16_384

_column_number = cache(column_number)


def complete_xlsx(sheet: Sheet, parts: XlsxParts, path: Path) -> None:
    """Add to `sheet` what its owner sees and calamine leaves out. Raises InputError if it outgrows the limits."""
    sheet.notes = parts.notes(sheet.name)
    if holds_any(parts.archive, parts.sheets[sheet.name], _marks(parts)):
        _Walk(sheet, parts, path).run()


def _marks(parts: XlsxParts) -> list[bytes]:
    """The bytes without which a sheet holds nothing for us to add."""
    marks: list[bytes] = list(_ERROR_OR_FORMULA)
    for name, formats in (("s", parts.formats), ("style", parts.formats), ("dxfId", parts.conditional_formats)):
        if formats:
            numbers = "|".join(map(str, formats))
            marks.append(rf"""{name}\s*=\s*["'](?:{numbers})["']""".encode())
    if 0 in parts.formats:  # the style of every cell that names none
        marks.append(rb"<")
    return marks


class _Walk:
    """One pass over a sheet's XML."""

    def __init__(self, sheet: Sheet, parts: XlsxParts, path: Path) -> None:
        self.sheet, self.parts, self.path = sheet, parts, path
        self.line = 0
        self.last_line = max(sheet.rows, default=0)
        self.column_formats: dict[int, NumberFormat] = {}
        self.uncomputed: list[Area] = []
        self.conditional: list[tuple[Area, NumberFormat]] = []

    def run(self) -> None:
        readers = {"col": self._read_columns, "row": self._read_row, "conditionalFormatting": self._read_conditions}
        for element in elements(self.parts.archive, self.parts.sheets[self.sheet.name], *readers):
            readers[local_name(element.tag)](element)
        check_covered(self.sheet, [*self.uncomputed, *(area for area, _ in self.conditional)], self.path)
        for area in self.uncomputed:
            for place in self._places(area):
                self.sheet.put(place, NO_RESULT)
        # Whether a condition is met would take computing it.
        for area, shown in self.conditional:
            for place in self._places(area):
                self._put_doubt(place, shown)

    def _places(self, area: Area) -> Iterator[Place]:
        """The cells of an area, as far as they lie in filled rows and columns."""
        for line in range(area.top, min(area.bottom, self.last_line) + 1):
            if line in self.sheet.rows:
                yield from (Place(line, column) for column in area.columns[: max(self.sheet.width - area.left, 0)])

    def _read_columns(self, columns: Element) -> None:
        if shown := self.parts.formats.get(int(columns.get("style", -1))):
            span = range(int(columns.get("min")) - 1, min(int(columns.get("max")), _LAST_COLUMN))
            self.column_formats |= dict.fromkeys(span, shown)

    def _read_conditions(self, conditions: Element) -> None:
        for rule in conditions.iterfind("{*}cfRule"):
            if shown := self.parts.conditional_formats.get(int(rule.get("dxfId", -1))):
                self.conditional += [(area_of(name), shown) for name in conditions.get("sqref", "").split()]

    def _read_row(self, row: Element) -> None:
        self.line = int(row.get("r", self.line + 1))
        row_format = self.parts.formats.get(int(row.get("s", -1)))
        with_formula = {formula.getparent(): formula for formula in row.iter("{*}f")}
        line, column = self.line, -1
        for cell in row.iterchildren("{*}c"):
            # A cell without a name follows the one before it.
            if name := cell.get("r"):
                letters = name.rstrip("0123456789")
                line, column = int(name[len(letters) :]), _column_number(letters) - 1
            else:
                column += 1
            style = cell.get("s")
            if cell in with_formula and not self._has_result(cell):
                self._put_no_result(Place(line, column), with_formula[cell])
            elif cell.get("t") == "e":
                self._put_error(Place(line, column), cell.findtext("{*}v", "").strip() or NO_RESULT)
            elif shown := self.parts.formats.get(int(style or 0)):
                self._put_shown(Place(line, column), cell, shown)
            elif style is None and (shown := row_format or self.column_formats.get(column)):
                # A cell with no style of its own need not take that of its row or column: that is up to the program.
                self._put_doubt(Place(line, column), shown)

    def _has_result(self, cell: Element) -> bool:
        stored, kind = cell.findtext("{*}v"), cell.get("t", "n")
        if stored is None:
            return cell.find("{*}is") is not None
        if not stored.strip():
            return kind == "str"
        return self.parts.is_computed or kind != "n" or float(stored) != 0

    def _put_no_result(self, place: Place, formula: Element) -> None:
        self._put_error(place, NO_RESULT)
        # Only the first cell of an array has the formula. The cells of a shared formula each have their own.
        if formula.get("t") in ("array", "dataTable") and formula.get("ref"):
            self.uncomputed.append(area_of(formula.get("ref")))

    def _put_error(self, place: Place, text: str) -> None:
        self.last_line = max(self.last_line, place.line)
        check_range(self.last_line, max(self.sheet.width, place.column + 1), self.path)
        self.sheet.put(place, text)

    def _put_doubt(self, place: Place, shown: NumberFormat) -> None:
        text = self.sheet.text_at(place)
        if _TYPED_NUMBER.match(text) and not text.endswith(shown.words):
            self.sheet.put(place, shown.doubt(text))

    def _put_shown(self, place: Place, cell: Element, shown: NumberFormat) -> None:
        kind = cell.get("t", "n")
        if kind == "n" and (stored := cell.findtext("{*}v", "").strip()):
            self.sheet.put(place, shown.show(float(stored)))
        elif kind in _TEXT_TYPES and _TYPED_NUMBER.fullmatch(text := self.sheet.text_at(place).strip()):
            self.sheet.put(place, shown.show_text(text))
