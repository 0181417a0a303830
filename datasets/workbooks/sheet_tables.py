"""The table on one sheet, with what is written beside its cells: notes and subheadings."""

from bisect import bisect
from collections.abc import Iterator, Mapping
from pathlib import Path

import pandas as pd

from ..columns.layout import KnownColumns, find_header, table_of
from ..core.text import InputError, Text, first_few, row_number, translated
from .merged_cells import lines_in, unmerge
from .sheet import Place, Sheet, cell_name

# Extra columns, added only to a table that has such text.
CELL_NOTES, SUBHEADING = "cell_notes", "subheading"

_MOST_NAMED = 5
_HIDDEN = translated("is hidden, and was read because no visible sheet holds such a table; check that it is up to date")
_SUBHEADINGS = translated("a row with only one merged cell is taken as a heading for the rows under it: {cells}")
_COVERED = translated("values that lie out of sight under a merged cell are not read: {cells}")
_LOOSE_NOTES = translated("notes on the header or outside the table are not read: {cells}")


class SheetTable:
    """A sheet, and what its header names of the `known` columns.

    `columns` has our names for those, and `has_rows` tells whether anything stands under the header.
    """

    def __init__(self, sheet: Sheet, known: KnownColumns, path: Path) -> None:
        self.name, self.is_visible = sheet.name, sheet.is_visible
        self._sheet, self._known, self._path = sheet, known, path
        self._unmerged = unmerge(sheet, known, path)
        self.rows = self._unmerged.rows
        score, place = find_header(self.rows, known)
        self.header = self.rows[place][1] if score else []
        self.columns = {column for cell in self.header if (column := known.column(cell))}
        self.has_rows = any("".join(cells).strip() for _, cells in self.rows[place + 1 :])

    def read(self) -> pd.DataFrame:
        """The table under its own headers, with `attrs` "sheet" and "warnings". Raises InputError if it has none."""
        table = table_of(self.rows, self._path, self._known)
        lines = sorted(table.index)
        notes, loose_notes = self._notes(lines)
        _add_column(table, CELL_NOTES, notes)
        _add_column(table, SUBHEADING, self._subheadings(lines))
        place = translated("sheet {name}").format(name=self.name)
        warnings = tuple(InputError(cause, self._path, place).text for cause in self._warnings(loose_notes))
        table.attrs |= {"sheet": self.name, "warnings": warnings, "hides_errors": self._sheet.hides_errors}
        table.attrs["titles"] = (self.name, *table.attrs["titles"])
        return table

    def _notes(self, lines: list[int]) -> tuple[dict[int, str], dict[Place, str]]:
        """The notes of each record, each after its column's header; and the notes that belong to no record."""
        areas, records = {area.corner: area for area in self._sheet.merged}, set(lines)
        by_line: dict[int, list[str]] = {}
        loose = {}
        for place, note in sorted(self._sheet.notes.items()):
            if not note:
                continue
            holds_for = lines_in(areas[place], lines) if place in areas else records & {place.line}
            header = self.header[place.column].strip() if place.column < len(self.header) else ""
            for line in holds_for:
                by_line.setdefault(line, []).append(f"{header}: {note}" if header else note)
            if not holds_for:
                loose[place] = note
        return {line: " | ".join(notes) for line, notes in by_line.items()}, loose

    def _subheadings(self, lines: list[int]) -> dict[int, str]:
        """For each record, the subheadings between it and the group of records before it."""
        by_first_record: dict[int, list[str]] = {}
        for line, text in sorted(self._unmerged.subheadings.items()):
            by_first_record.setdefault(bisect(lines, line), []).append(text)
        headings, heading = {}, ""
        for place, line in enumerate(lines):
            heading = " | ".join(by_first_record.get(place, ())) or heading
            if heading:
                headings[line] = heading
        return headings

    def _warnings(self, loose_notes: Mapping[Place, str]) -> Iterator[Text]:
        if not self.is_visible:
            yield _HIDDEN
        yield from self._sheet.warnings
        if subheadings := self._unmerged.subheadings:
            # The last ones are kept: a closing remark has no rows under it, so it shows nowhere else.
            rows = [Text.join([row_number(line), f"'{text}'"], " ") for line, text in sorted(subheadings.items())]
            shown = rows if len(rows) <= _MOST_NAMED else ["...", *rows[-_MOST_NAMED:]]
            yield _SUBHEADINGS.format(cells=Text.join(shown))
        for cause, texts in ((_COVERED, self._unmerged.covered), (_LOOSE_NOTES, loose_notes)):
            if cells := [f"{cell_name(place)} '{text}'" for place, text in texts.items()]:
                yield cause.format(cells=first_few(cells))


def _add_column(table: pd.DataFrame, name: str, texts: Mapping[int, str]) -> None:
    """Add a column of texts by row number. A column that the file has under that name is left as it is."""
    if texts:
        while name in table:
            name += "_2"
        table[name] = pd.array([texts.get(line, "") for line in table.index], dtype="str")
