"""From the rows of a screening to its pipes. A line on the map is one pipe, however many stretches it was cut into."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .screened_rows import ScreenedRows

SLIVER_M = 1.0  # a shorter stretch is a by-product of cutting
_STEPS = ("tree", "subsoils", "own_profile", None)  # in the order in which they are taken; None is not cleared


def by_pipe(screening: ScreenedRows) -> pd.DataFrame:
    """The table that `Screening.by_pipe` describes."""
    names, pipe = _pipe_of_rows(screening)
    length_m, is_vb = screening.table.values["length_m"], ~screening.is_cleared
    last_step = np.zeros(len(names), np.intp)
    np.maximum.at(last_step, pipe, np.array([_STEPS.index(step) for step in screening.cleared_by], np.intp))
    cleared_by = np.array(_STEPS, object)[last_step]
    has_vb = ~cleared_by.astype(bool)

    # Within each pipe: VB first, then no slivers, then the most urgent, then the longest.
    order = np.lexsort((-length_m, screening.priority, length_m < SLIVER_M, ~is_vb, pipe))
    starts = np.flatnonzero(np.diff(pipe[order], prepend=-1))
    shown_row = order[starts]
    priority = np.zeros(len(names), np.intp)
    priority[has_vb] = screening.priority[shown_row[has_vb]].argsort().argsort() + 1

    rows: list[list[int]] = [[] for _ in names]
    for row, number in enumerate(pipe.tolist()):
        rows[number].append(row)
    return pd.DataFrame(
        {
            "pipe": names,
            "rows": pd.Series(rows, dtype=object),
            "final_verdict": np.where(has_vb, "VB", "FV"),
            "cleared_by": pd.Series(cleared_by, dtype=object),
            "length_m": np.bincount(pipe, length_m).round(3),
            "vb_length_m": np.bincount(pipe, np.where(is_vb, length_m, 0)).round(3),
            "priority": priority,
            "shown_row": shown_row,
        }
    )


def _pipe_of_rows(screening: ScreenedRows) -> tuple[NDArray[np.object_], NDArray[np.intp]]:
    """The names of the pipes, and for each row the number of its pipe."""
    ids = screening.table.values["id"]
    if screening.layout is None:
        return ids, np.arange(len(ids))
    fragments = screening.table.given.get("fragments", [None] * len(ids))
    pipe, names = pd.factorize(np.array(list(map(_line_name, ids, fragments)), object))
    return np.asarray(names, object), pipe


def _line_name(stretch_id: str, fragments: object) -> str:
    """A stretch is named for its first fragment, with /1, /2 after it. The user's own id may end like that too."""
    if not isinstance(fragments, str) or f"{fragments} ".startswith(f"{stretch_id} "):
        return stretch_id
    name, _, number = stretch_id.rpartition("/")
    return name if name and number.isdigit() else stretch_id
