"""A column by which a copy of a table keeps the doubts that only its source showed."""

import numpy as np
import pandas as pd

from ..core.notes import Notes
from ..core.records import Mask
from ..core.text import translated
from ..tables.typed import written_in

HELD_BACK = "held_back"
BY_OWN_PROFILE = "own_profile"  # the mark of a row that the trees clear and its dike's own profile does not
AS_STRETCH = "stretch"  # the mark of a VB stretch, whose row keeps only one of its offsets

_HELD_BACK = translated(
    "held_back: in the file that this row was copied from, '{cell}' was in doubt. Settle that, and clear this cell."
)
_STRETCH = translated(
    "This row was VB as a stretch, and gives only one of its offsets. Screen the original lines again instead."
)
_OVERRULED = translated(
    "held_back: the dike's own profile did not clear this pipe. Clear this cell only to analyse it on that again."
)


def note_held_back(table: pd.DataFrame, notes: Notes) -> None:
    """Put in doubt the rows that an earlier run has marked."""
    if HELD_BACK in table:
        cells = written_in(table, HELD_BACK)
        notes.add("in_doubt", ~np.isin(cells, ("", BY_OWN_PROFILE, AS_STRETCH)), _HELD_BACK, cell=cells)
        notes.add("in_doubt", cells == BY_OWN_PROFILE, _OVERRULED)


def note_stretches(table: pd.DataFrame, notes: Notes, passing: Mask) -> None:
    """Put in doubt the `passing` rows that an earlier run left VB as a stretch. It may fail at its other offsets."""
    if HELD_BACK in table:
        notes.add("in_doubt", passing & (written_in(table, HELD_BACK) == AS_STRETCH), _STRETCH)


def with_held_back(table: pd.DataFrame, doubts: list[tuple[str, Mask]]) -> pd.DataFrame:
    """The table with these rows marked, each with the name of what is in doubt. Without any, it gets no column."""
    if not any(rows.any() for _, rows in doubts):
        return table
    cells = written_in(table, HELD_BACK)
    for name, rows in doubts:
        cells = np.where(rows & (cells == ""), name, cells)
    return table.assign(**{HELD_BACK: cells})
