"""A column by which a copy of a table keeps the doubts that only its source showed."""

import numpy as np
import pandas as pd

from ..core.notes import Notes
from ..core.records import Mask
from ..core.text import translated
from ..tables.typed import written_in

HELD_BACK = "held_back"
BY_OWN_PROFILE = "own_profile"  # the mark of a row that the trees clear and its dike's own profile does not

_HELD_BACK = translated(
    "held_back: in the file that this row was copied from, '{cell}' was in doubt. Settle that, and clear this cell."
)
_OVERRULED = translated(
    "held_back: the dike's own profile did not clear this pipe. Clear this cell only to analyse it on that again."
)


def note_held_back(table: pd.DataFrame, notes: Notes) -> None:
    """Put in doubt the rows that an earlier run has marked."""
    if HELD_BACK in table:
        cells = written_in(table, HELD_BACK)
        notes.add("in_doubt", (cells != "") & (cells != BY_OWN_PROFILE), _HELD_BACK, cell=cells)
        notes.add("in_doubt", cells == BY_OWN_PROFILE, _OVERRULED)


def with_held_back(table: pd.DataFrame, doubts: list[tuple[str, Mask]]) -> pd.DataFrame:
    """The table with these rows marked, each with the name of what is in doubt. Without any, it gets no column."""
    if not any(rows.any() for _, rows in doubts):
        return table
    cells = written_in(table, HELD_BACK)
    for name, rows in doubts:
        cells = np.where(rows & (cells == ""), name, cells)
    return table.assign(**{HELD_BACK: cells})
