"""Remarks on the rows of a table, kept as masks so that a million rows cost no million strings."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .records import Mask
from .text import Text, verbatim

Refusal = Literal["crossing", "out_of_scope", "invalid_input", "missing_input", "outside_training"]
# `in_doubt`: the file says something against the row that its values do not show. Its reason is `missing_input`.
# `condition`: an FV holds only if this is so.
NoteKind = Refusal | Literal["in_doubt", "condition", "assumption", "warning"]

# A row that is refused on several grounds gets the first of these as its reason.
INPUT_REFUSALS: tuple[NoteKind, ...] = ("crossing", "out_of_scope", "invalid_input", "in_doubt", "missing_input")
REFUSALS: tuple[NoteKind, ...] = (*INPUT_REFUSALS, "outside_training")


@dataclass(frozen=True)
class Note:
    """One remark on some rows. `column` is the one that it is about, and `values` fill the gaps of `template`."""

    kind: NoteKind
    rows: Mask
    template: Text
    column: str | None
    values: dict[str, Any]

    def text(self, row: int) -> Text:
        """The remark as it reads for this row."""
        values = {name: value[row] if isinstance(value, np.ndarray) else value for name, value in self.values.items()}
        return self.template.format(column=self.column, **values)


@dataclass
class Notes:
    """All remarks on a table of `row_count` rows."""

    row_count: int
    items: list[Note] = field(default_factory=list)

    def add(self, kind: NoteKind, rows: Mask, template: Text, column: str | None = None, **values: Any) -> None:
        """Remark on these rows; a value that is an array gives each row its own."""
        if rows.any():
            self.items.append(Note(kind, rows, template, column, values))

    def rows(self, *kinds: NoteKind) -> Mask:
        """The rows that have a note of any of these kinds."""
        found = np.zeros(self.row_count, bool)
        for note in self.items:
            if note.kind in kinds:
                found |= note.rows
        return found

    def of(self, row: int, *kinds: NoteKind) -> list[Note]:
        """The notes of these kinds on one row."""
        return [note for note in self.items if note.kind in kinds and note.rows[row]]

    def texts(self, row: int, *kinds: NoteKind) -> tuple[Text, ...]:
        """The same, in words."""
        return tuple(note.text(row) for note in self.of(row, *kinds))

    def tally(self, kind: NoteKind, rows: Mask) -> dict[Text, int]:
        """Each text of this kind, with the number of these rows that have it."""
        counts: Counter[Text] = Counter()
        for note in (note for note in self.items if note.kind == kind):
            found = np.flatnonzero(note.rows & rows).tolist()
            if note.values:  # its words differ from row to row
                counts.update(map(note.text, found))
            elif found:
                counts[note.text(0)] += len(found)
        return dict(counts)

    def reasons(self) -> NDArray[np.object_]:
        """The ground on which each row is refused, or the empty text."""
        reasons = np.full(self.row_count, "", object)
        for kind in reversed(REFUSALS):
            reasons[self.rows(kind)] = "missing_input" if kind == "in_doubt" else kind
        return reasons


def as_sentence(remark: Text | str) -> Text:
    """The remark with a capital letter and a full stop."""
    remark = remark if isinstance(remark, Text) else verbatim(remark)
    english, dutch = (text[:1].upper() + text[1:].removesuffix(".") + "." for text in (remark.en, remark.nl))
    return Text(english, dutch)


def take_remarks(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Move what `add_remark` wrote from the table to `notes`. A user's own column of that name stays."""
    if "remark" not in table or table["remark"].dtype != object:
        return table
    remarks = table["remark"].to_numpy()
    ours = np.array([isinstance(cell, Text) for cell in remarks], bool)
    sentences = {cell: as_sentence(cell) for cell in set(remarks[ours])}
    texts = np.array(
        [sentences[cell] if is_ours else None for cell, is_ours in zip(remarks, ours, strict=True)], object
    )
    notes.add("assumption", ours, verbatim("{text}"), text=texts)
    theirs = table["remark"].mask(ours)
    return table.assign(remark=theirs) if theirs.notna().any() else table.drop(columns="remark")


def add_remark(table: pd.DataFrame, rows: Mask, text: Text) -> None:
    """A `Text` in a table's `remark` column becomes an assumption beside that row's verdict."""
    if not rows.any():
        return
    if "remark" in table and any(isinstance(cell, str) and cell for cell in table["remark"]):
        # The user's own remarks must stay theirs, to be guarded as any other column is.
        theirs = table["remark"].map(lambda cell: isinstance(cell, str)).to_numpy(bool)
        table["remark_given"], table["remark"] = table["remark"].where(theirs), table["remark"].mask(theirs)
    remarks = table["remark"].to_numpy(object, copy=True) if "remark" in table else np.full(len(table), None, object)
    joined = {old: Text.join([as_sentence(old), text], " ") for old in set(remarks[rows]) if isinstance(old, Text)}
    remarks[rows] = [joined.get(old, text) for old in remarks[rows]]
    table["remark"] = remarks
