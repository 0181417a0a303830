"""Which remedies pass: the rungs of all ladders are screened together, and none that can no longer matter."""

from collections.abc import Callable, Iterator, Mapping
from itertools import zip_longest

import numpy as np
import pandas as pd

from ...datasets.core.records import Floats, Mask
from ..trees.judge import Basis, MovablePipes, is_fv
from .ladders import Ladder, Rows, Rung, ladders, moved_m
from .remedies import Remedy

_TRIALS_AT_ONCE = 60_000  # fewer would spend the time on starting screenings, and more on trials that are not needed
_WORDS = ("medium", "material", "core", "water_system", "meets_norm")


class _Climb:
    """The trials on one ladder. `passed` has the rungs that passed, each with the rows for which it did.

    A place is only worth naming if all beyond it pass too, so moves are tried from the farthest inward, until one
    fails. Any other ladder is tried from the smallest change up, until one passes, unless all are wanted.
    """

    def __init__(self, ladder: Ladder, pipe_count: int, *, only_smallest: bool) -> None:
        self.is_move = ladder[0].remedy.kind == "move"
        self.rungs = ladder[::-1] if self.is_move else ladder
        self.is_open = np.ones(pipe_count, bool)
        self.passed: list[Rung] = []
        self.only_smallest = only_smallest

    def take_in(self, rung: Rung, passes: Mask) -> None:
        still_open = self.is_open[rung.rows]
        self.passed.append(Rung(rung.remedy, rung.rows[passes & still_open]))
        if self.is_move:
            self.is_open[rung.rows[~passes]] = False
        elif self.only_smallest:
            self.is_open[rung.rows[passes]] = False

    def passing(self) -> Iterator[Rung]:
        """What passed, from small to large."""
        is_named = np.zeros(len(self.is_open), bool)
        for remedy, rows in reversed(self.passed) if self.is_move else self.passed:
            yield Rung(remedy, rows[~is_named[rows]])
            is_named[rows] = self.only_smallest


def remedies_for(
    pipes: pd.DataFrame, basis: Basis, futile: Mapping[str, Mask], *, only_smallest: bool
) -> list[list[Remedy]]:
    """For each row of a typed pipe table, the remedies that pass, from small to large within each kind.

    `futile` has, for some columns, the rows that no value of that column can help.
    """
    # Categories are far quicker to screen than text, and only a float can be made blank.
    pipes = pipes.astype({name: "category" if name in _WORDS else float for name in pipes})
    alike = pipes.groupby(list(pipes), dropna=False, sort=False, observed=True).ngroup().to_numpy()
    _, first_rows, alike = np.unique(alike, return_index=True, return_inverse=True)
    distinct = pipes.iloc[first_rows].reset_index(drop=True)

    futile = {name: rows[first_rows] for name, rows in futile.items()}
    hopeful = ([_without_futile(rung, futile) for rung in ladder] for ladder in ladders(distinct) if ladder)
    climbs = [_Climb(ladder, len(distinct), only_smallest=only_smallest) for ladder in hopeful]
    offset_m, movable = distinct["offset_m"].to_numpy(), MovablePipes(distinct, basis)
    moves, others = [one for one in climbs if one.is_move], [one for one in climbs if not one.is_move]
    _climb(moves, lambda rungs: movable.is_fv_at(_rows_of(rungs), _places_m(offset_m, rungs)))
    _climb(others, lambda rungs: is_fv(_changed(distinct, rungs), None, basis=basis))

    found: list[list[Remedy]] = [[] for _ in first_rows]
    for remedy, rows in (rung for climb in climbs for rung in climb.passing()):
        for row, own in zip(rows.tolist(), _of_each_row(remedy, offset_m[rows]), strict=True):
            found[row].append(own)
    return [found[number].copy() for number in alike.tolist()]


def _without_futile(rung: Rung, futile: Mapping[str, Mask]) -> Rung:
    if not all(name in futile for name in rung.remedy.changes):
        return rung
    is_futile = np.all([futile[name][rung.rows] for name in rung.remedy.changes], axis=0)
    return Rung(rung.remedy, rung.rows[~is_futile])


def _climb(climbs: list[_Climb], try_out: Callable[[list[Rung]], Mask]) -> None:
    """Take these climbs to their end. `try_out` screens the rows of some rungs, under one another."""
    for batch in _batches(climbs):
        rungs = [rung for _, rung in batch]
        ends = np.cumsum([len(rung.rows) for rung in rungs])
        for (climb, rung), passes in zip(batch, np.split(try_out(rungs), ends[:-1]), strict=True):
            climb.take_in(rung, passes)


def _batches(climbs: list[_Climb]) -> Iterator[list[tuple[_Climb, Rung]]]:
    """The next rungs of every ladder, without the rows that the batches before have settled."""
    batch, size = [], 0
    for rungs in zip_longest(*(climb.rungs for climb in climbs)):
        for climb, rung in zip(climbs, rungs, strict=True):
            if rung is not None and len(rows := rung.rows[climb.is_open[rung.rows]]):
                batch.append((climb, Rung(rung.remedy, rows)))
                size += len(rows)
            if size >= _TRIALS_AT_ONCE:
                yield batch
                batch, size = [], 0
    if batch:
        yield batch


def _rows_of(rungs: list[Rung]) -> Rows:
    return np.concatenate([rung.rows for rung in rungs])


def _places_m(offset_m: Floats, moves: list[Rung]) -> Floats:
    """The offset to which each row of these rungs is moved."""
    places_m = [
        moved_m(offset_m[rows], move.move_m) if move.move_m else np.full(len(rows), float(move.changes["offset_m"]))
        for move, rows in moves
    ]
    return np.concatenate(places_m)


def _changed(pipes: pd.DataFrame, rungs: list[Rung]) -> pd.DataFrame:
    """The rows of these rungs under one another, each with its rung's change."""
    rows = _rows_of(rungs)
    changed_names = {name for rung in rungs for name in rung.remedy.changes}
    columns = {name: pipes[name].array.take(rows) for name in pipes}
    for name in changed_names.intersection(_WORDS):
        words = {rung.remedy.changes[name] for rung in rungs if name in rung.remedy.changes}
        columns[name] = pipes[name].cat.set_categories(sorted({*pipes[name].cat.categories, *words})).array.take(rows)
    start = 0
    for remedy, own_rows in rungs:
        part, start = slice(start, start + len(own_rows)), start + len(own_rows)
        for name, cell in remedy.changes.items():
            columns[name][part] = np.nan if cell is None else cell
    nameless = pd.Categorical.from_codes(np.zeros(len(rows), np.int8), pd.Index([""]))  # or each row would be named
    return pd.DataFrame(columns | {"id": nameless}, copy=False)


def _of_each_row(remedy: Remedy, offset_m: Floats) -> list[Remedy]:
    """The remedy for pipes at these offsets."""
    if not remedy.move_m:
        return [remedy] * len(offset_m)
    places_m = moved_m(offset_m, remedy.move_m).tolist()
    moves = {at_m: Remedy("move", remedy.changes | {"offset_m": at_m}, remedy.move_m) for at_m in set(places_m)}
    return [moves[at_m] for at_m in places_m]
