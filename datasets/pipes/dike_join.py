"""Joining a dike table to the pipes that name its dikes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns.definitions import DIKE_COLUMNS
from ..columns.headings import heading_of
from ..columns.layout import OVERFLOW
from ..core.notes import Notes, take_remarks
from ..core.records import Mask
from ..core.text import InputError, column_name, row_number, translated, verbatim
from ..tables.typed import Values, misnamed_columns, parse_cells
from .checks import is_blank
from .unread_columns import UnusedColumn, guard_dikes

_NO_DIKE = translated("dike: '{cell}' is not in the dike table.")
_TWICE = translated("'{name}' occurs twice, with other values")
_CONFLICT = translated("{heading}: the pipe table gives {own}, the dike table {other}.")


def parse_dikes(dikes: pd.DataFrame, notes: Notes) -> tuple[Values, list[UnusedColumn]]:
    """The typed columns of a dike table with standard headers, and the columns that are not read."""
    misnamed = [header for header, name in misnamed_columns(dikes).items() if name in DIKE_COLUMNS]
    values = parse_cells(dikes.filter(["dike", *DIKE_COLUMNS, OVERFLOW, *misnamed]), notes)
    return values, guard_dikes(take_remarks(dikes, notes), values, notes, misnamed)


def join_dikes(values: Values, dikes: pd.DataFrame, notes: Notes, has_own: Mask) -> list[UnusedColumn]:
    """Put each dike's values and notes with its pipes', and return the dike table's unread columns.

    The rows in `has_own` have a profile, and need no dike. Raises `InputError` if one name stands for two dikes.
    """
    dike_notes, source = Notes(len(dikes)), dikes.attrs.get("source")
    theirs, unused = parse_dikes(dikes, dike_notes)
    keys = _folded(theirs["dike"])
    distinct = pd.DataFrame({name: theirs[name] for name in DIKE_COLUMNS} | {"dike": keys, "bad": dike_notes.reasons()})
    distinct = distinct[keys != ""].drop_duplicates()
    if len(twice := distinct.index[distinct["dike"].duplicated()]):
        cause = _TWICE.format(name=theirs["dike"][twice[0]])
        raise InputError(cause, source, row_number(dikes.index[twice[0]]), column_name("dike"))
    match = pd.Index(distinct["dike"]).get_indexer(pd.Index(_folded(values["dike"])))
    found = match >= 0
    rows = np.append(distinct.index.to_numpy(), 0)[match]  # each pipe's row of `dikes`; 0 where none is found
    # A row that carries a dike of its own needs none from the dike table.
    self_contained = has_own | ~np.isnan(values["crest_width_m"] + values["cover_layer_m"] + values["berm_width_m"])
    notes.add("missing_input", ~found & ~self_contained, _NO_DIKE, "dike", cell=values["dike"])
    for note in dike_notes.items:
        texts = np.full(len(dikes), None, object)
        for row in np.flatnonzero(note.rows).tolist():
            texts[row] = InputError(note.text(row), source, row_number(dikes.index[row])).text
        notes.add(note.kind, found & note.rows[rows], verbatim("{text}"), note.column, text=texts[rows])
    for name in (name for name in DIKE_COLUMNS if not is_blank(theirs[name]).all()):
        own, other = values[name], theirs[name][rows]
        given = found & ~is_blank(other)
        differs = given & ~is_blank(own) & (own != other)
        notes.add("invalid_input", differs, _CONFLICT, name, heading=heading_of(name), own=own, other=other)
        values[name] = np.where(given, other, own)
    return unused


def names_any(cells: NDArray[Any], names: Sequence[str]) -> Mask:
    """The cells that hold one of these names, in any letter case."""
    return pd.Index(_folded(cells)).isin([name.casefold() for name in names])


def _folded(names: NDArray[Any]) -> NDArray[np.object_]:
    codes, distinct = pd.factorize(names)
    return np.array([name.casefold() for name in distinct], object)[codes]
