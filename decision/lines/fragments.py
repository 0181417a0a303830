"""From the fragments in which pipes are drawn to the rows of a table: which are alike, and what they have in common."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.notes import add_remark
from ...datasets.core.records import Mask
from ...datasets.core.text import translated
from ...datasets.pipes.held_back import HELD_BACK
from ...datasets.pipes.unread_columns import telling_cells
from ...datasets.tables.typed import misnamed_columns, texts_of
from .pieces import Indices, Pieces

# These columns follow from the line, as does the length; what a file gives in them does not place the pipe.
_FOUND = ("dike", "position", "offset_m", "toe_distance_m", "fragments", "offset_from_m", "offset_to_m")
_FLAGS = ("crossing", "status", "remark", "klic_fault", "broken_line", HELD_BACK)
_SAME_POINT_M = 1e-6
_STRAIGHT_M = 1e-4  # a point this near the line through its neighbours is left out of a drawing

_NO_LINE = translated("It has no line on the map, so it cannot be placed.")


def fragment_ids(pipes: pd.DataFrame) -> NDArray[Any]:
    """Each fragment's id, or its row's label if it has none."""
    given = texts_of(pipes, "id")
    return np.where(given == "", pipes.index.astype(str).to_numpy(object), given)


def fragment_kinds(pipes: pd.DataFrame) -> Indices:
    """A number for each fragment, the same for those that agree in every column that can bear on a verdict."""
    described = [name for name in pipes.columns if name in COLUMN_LABELS and name not in ("id", "length_m", *_FOUND)]
    telling = telling_cells(pipes)
    described += [*misnamed_columns(pipes), *_FLAGS]
    cells = pd.DataFrame(telling | dict(pipes.filter(described).items()), pipes.index)
    return kinds_by(cells, [*described, *telling])


def kinds_by(pipes: pd.DataFrame, columns: list[str]) -> Indices:
    """A number for each row, the same for rows that agree in those of these columns that the table has."""
    codes = {name: pd.factorize(pipes[name])[0] for name in columns if name in pipes}
    if not codes:
        return np.zeros(len(pipes), np.intp)
    return pd.DataFrame(codes).groupby(list(codes)).ngroup().to_numpy().astype(np.intp)


def stretch_rows(pipes: pd.DataFrame, pieces: Pieces, stretch: Indices) -> pd.DataFrame:
    """A row for each stretch, given the `stretch` of each piece. Stretches with one id get /1, /2 and so on."""
    table, fragment_names = _gathered(pipes, pieces, stretch)
    ids = pd.Series(table["id"].to_numpy(object), dtype=object)
    suffix = "/" + (ids.groupby(ids).cumcount() + 1).astype(str)
    table["id"] = (ids + suffix.where(ids.duplicated(keep=False), "")).to_numpy(object)
    table["fragments"] = [" ".join(dict.fromkeys(names)) for names in fragment_names]
    table["geometry"] = _drawn(pieces, stretch)
    return table


def far_rows(pipes: pd.DataFrame, pieces: Pieces) -> pd.DataFrame:
    """A row for each fragment that these pieces come from, with their length and their line."""
    group = pd.factorize(pieces.fragment)[0]
    table, _ = _gathered(pipes, pieces, group)
    table["geometry"] = _drawn(pieces, group)
    return table


def placeless_rows(pipes: pd.DataFrame, has_line: Mask) -> pd.DataFrame:
    """Rows for pipes that get no place along the dike, and must not be lost."""
    rows = pipes.drop(columns=list(_FOUND), errors="ignore")
    rows = rows.assign(geometry=np.where(has_line, rows["geometry"], np.array(None)), id=fragment_ids(rows))
    rows["length_m"] = np.where(has_line, shapely.length(rows["geometry"].to_numpy()), rows.get("length_m", np.nan))
    add_remark(rows, ~has_line, _NO_LINE)
    return rows


def _gathered(pipes: pd.DataFrame, pieces: Pieces, group: Indices) -> tuple[pd.DataFrame, list[NDArray[Any]]]:
    """A row for each group of pieces, under its first fragment's id, and the ids of all its fragments.

    A cell in which its fragments differ is blank.
    """
    members = pd.DataFrame({"group": group, "fragment": pieces.fragment}).drop_duplicates()
    members = members.sort_values(["group", "fragment"])
    fragment = members["fragment"].to_numpy()
    starts = np.flatnonzero(np.diff(members["group"], prepend=-1))  # where each group begins in `fragment`
    given = pipes.drop(columns=["id", "geometry", "length_m", "length_m_given"], errors="ignore")
    given = given.rename(columns={name: f"{name}_given" for name in _FOUND})
    table = given.iloc[fragment[starts]].copy()
    if len(starts) < len(fragment):
        for name in given:
            codes = pd.factorize(given[name])[0][fragment]
            all_agree = np.minimum.reduceat(codes, starts) == np.maximum.reduceat(codes, starts)
            table[name] = table[name].where(all_agree)
    ids = fragment_ids(pipes)[fragment]
    table.insert(0, "id", ids[starts])
    # A cut can leave a sliver, and a length of 0 would be refused as the user's fault.
    table["length_m"] = np.bincount(group, pieces.length_m).round(3).clip(min=0.001)
    return table, [ids[start:stop] for start, stop in pairwise([*starts.tolist(), len(ids)])]


def _drawn(pieces: Pieces, group: Indices) -> Any:
    """A multi-line for each group, in which pieces that follow one another are one run."""
    if not len(group):
        return np.array([], object)
    order = np.argsort(group, kind="stable")
    ends, group = pieces.ends[order], group[order]
    jumps = (np.abs(ends[1:, 0] - ends[:-1, 1]) > _SAME_POINT_M).any(axis=1)
    starts_run = np.append(True, (np.diff(group) != 0) | jumps)
    # A run has the start of its first piece, and the end of every piece.
    kept = np.column_stack([starts_run, np.ones(len(group), bool)])
    runs = shapely.linestrings(ends[kept], indices=np.repeat(np.cumsum(starts_run) - 1, kept.sum(axis=1)))
    runs = np.asarray(shapely.simplify(runs, _STRAIGHT_M, preserve_topology=False))
    return shapely.multilinestrings(runs, indices=group[starts_run])
