"""Pipe lines as short straight pieces, each with its distance from the dike line that it lies along."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...datasets.core.records import Floats, Mask
from .dike_lines import DikeLine, length_of, line_parts

Indices = NDArray[np.intp]

_PIECE_M = 2.0  # the longest piece near a dike
_SEGMENT_M = 200.0  # and far from one
_TOUCHING_M = 0.05
GAP_M = 0.5  # a crossing goes on over such a gap
_JOG_M = 10.0  # and over so short a run along the dike
_TRANSVERSE = 0.05  # of its length: a piece that moves away faster than this does not run along the dike
_JUMP = 1.5  # of its length: a piece whose distance changes by more has changed sides without meeting the line
_SQUARE_FIRST_M = 1e-6  # of two lines that are equally near, the one that a piece is square to is taken
_AT_END = 1e-9  # of its length: a piece is not cut this near its end
_GRID_SHIFTS = (0.1, 0.1 + 1 / 3, 0.1 + 2 / 3)  # in cells; the 0.1 keeps round coordinates off the grid's lines


@dataclass(frozen=True)
class Pieces:
    """Straight pieces of pipe. Each array has a row for each piece."""

    fragment: Indices  # the row of the pipe layer that it comes from
    ends: Floats  # (piece, start or end, x or y)
    section: Indices  # the dike section that it is measured from; -1 if it is near none
    across_m: Floats  # each end's distance from that section's line, positive on the right
    placed: Mask  # whether it lies beside the dike, and not past its end
    origin: Indices  # a number that stays the same when a piece is cut

    def __getitem__(self, rows: Any) -> "Pieces":
        return Pieces(*(column[rows] for column in vars(self).values()))

    @property
    def length_m(self) -> Floats:
        return length_of(self.ends[:, 1] - self.ends[:, 0])


class _Measures(NamedTuple):
    """Some pieces, each measured from one dike line."""

    piece: Indices
    section: Indices
    across_m: Floats
    is_square: Mask
    placed: Mask


def measured_pieces(geometries: NDArray[Any], lines: Sequence[DikeLine], within_m: float) -> tuple[Pieces, Pieces]:
    """Every piece along its nearest line; and pieces again for each other line that they lie square to."""
    segments, fragment_of_segment = _segments(geometries)
    near_each_line = _near_each_line(segments, lines, within_m)
    counts = np.ones(len(segments), np.intp)
    for near in near_each_line:
        counts[near] = np.ceil(length_of(segments[near, 1] - segments[near, 0]) / _PIECE_M)
    ends, segment_of_piece = _divided(segments, counts)
    first_piece = np.cumsum(counts) - counts

    measures = [_infinitely_far(len(ends))]
    for line, near in zip(lines, near_each_line, strict=True):
        owner, number = repeated(counts[near])
        if len(owner):
            measures.append(_measured_from(line, ends, first_piece[near][owner] + number))
    piece, section, across_m, is_square, placed = (np.concatenate(column) for column in zip(*measures, strict=True))

    distance_m = np.abs(across_m).mean(axis=1)
    order = np.lexsort((distance_m - _SQUARE_FIRST_M * is_square, piece))  # by piece, then nearest first
    is_nearest = np.diff(piece[order], prepend=-1) > 0
    is_beside = (is_square & (distance_m <= within_m))[order]
    every = Pieces(fragment_of_segment[segment_of_piece[piece]], ends[piece], section, across_m, placed, piece)[order]
    return every[is_nearest], every[~is_nearest & is_beside]


def _segments(geometries: NDArray[Any]) -> tuple[Floats, Indices]:
    """The ends of each straight segment, and the place of the geometry that it came from."""
    parts, owners = line_parts(geometries)
    points, part = shapely.get_coordinates(shapely.segmentize(parts, _SEGMENT_M), return_index=True)
    starts = np.flatnonzero((part[:-1] == part[1:]) & (points[:-1] != points[1:]).any(axis=1))
    return np.stack([points[starts], points[starts + 1]], axis=1), owners[part[starts]]


def _near_each_line(segments: Floats, lines: Sequence[DikeLine], within_m: float) -> list[Indices]:
    """For each dike line, the segments that may come within this distance of it."""
    tree = shapely.STRtree(np.asarray(shapely.linestrings(segments)))
    # The margin makes up for the simplified line, and for the buffer's chords in place of arcs.
    tolerance_m = 1
    reach_m = within_m * 1.01 + 2 * tolerance_m
    return [np.sort(tree.query(dike.line.simplify(tolerance_m).buffer(reach_m), "intersects")) for dike in lines]


def _divided(segments: Floats, counts: Indices) -> tuple[Floats, Indices]:
    """The ends of the pieces when each segment is cut into its count of equal ones, and the segment of each."""
    segment, number = repeated(counts)
    shares = (np.column_stack([number, number + 1]) / counts[segment, None])[..., None]
    return segments[segment, :1] * (1 - shares) + segments[segment, 1:] * shares, segment


def _infinitely_far(count: int) -> _Measures:
    """What holds for each piece unless a line is nearer."""
    never = np.zeros(count, bool)
    return _Measures(np.arange(count), np.full(count, -1), np.full((count, 2), np.inf), never, never)


def _measured_from(line: DikeLine, ends: Floats, piece: Indices) -> _Measures:
    across_m, is_square, placed = line.measure(ends[piece].reshape(-1, 2))
    section = np.full(len(piece), line.section)
    return _Measures(piece, section, across_m.reshape(-1, 2), _at_either_end(is_square), _at_either_end(placed))


def _at_either_end(of_ends: Mask) -> Mask:
    return of_ends[0::2] | of_ends[1::2]


def repeated(counts: Indices) -> tuple[Indices, Indices]:
    """For counts 2, 1: the owners 0, 0, 1 and the numbers 0, 1, 0."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def cut_at(pieces: Pieces, edges_m: Floats) -> Pieces:
    """Cut where a piece passes one of its section's edges, which is a row of distances from the line."""
    for edge_m in edges_m.T:
        start_m, end_m = pieces.across_m.T
        with np.errstate(invalid="ignore", divide="ignore"):
            share = (edge_m[pieces.section] - start_m) / (end_m - start_m)
        is_cut = pieces.placed & (share > _AT_END) & (share < 1 - _AT_END)
        # A piece that is cut is listed twice. The first copy then ends at the edge, and the second starts there.
        original, copy = repeated(np.where(is_cut, 2, 1))
        pieces = pieces[original]
        halves = np.flatnonzero(is_cut[original])
        moved_end = np.where(copy[halves] == 0, 1, 0)
        share = share[original[halves], None]
        for column in (pieces.ends, pieces.across_m[..., None]):
            column[halves, moved_end] = column[halves, 0] + share * (column[halves, 1] - column[halves, 0])
    return pieces


def connected(pieces: Pieces, kind: Indices, touching_m: float = _TOUCHING_M) -> Indices:
    """A number for each group of pieces of one kind whose ends touch. Ends up to four times as far apart may count."""
    count = len(kind)
    links = []
    # Ends that nearly touch share a cell in at least one of three shifted grids.
    for shift in _GRID_SHIFTS:
        cell_x, cell_y = np.floor(pieces.ends.reshape(-1, 2) / (3 * touching_m) + shift).astype(np.int64).T
        cell = (cell_x << 32) ^ cell_y  # one number for both, which sorts faster
        keys = np.array([cell, np.repeat(kind, 2)])
        order = np.lexsort(keys)
        same_as_next = (np.diff(keys[:, order]) == 0).all(axis=0)
        touching_ends = np.array([order[:-1][same_as_next], order[1:][same_as_next]])
        links.append(touching_ends // 2)  # ends 2i and 2i + 1 are those of piece i
    pairs = np.hstack(links)
    graph = coo_array((np.ones(pairs.shape[1], bool), pairs), (count, count))
    return connected_components(graph, directed=False)[1]


def crossing(pieces: Pieces, medium: Indices) -> Mask:
    """The pieces that meet the dike line, and all that follow on either side until the pipe turns along the dike.

    `medium` has a number for each piece; a crossing is followed only through pieces with the same number.
    """
    start_m, end_m = pieces.across_m.T
    length_m = pieces.length_m
    with np.errstate(invalid="ignore"):
        moved_m = np.abs(end_m - start_m)
        is_transverse = pieces.placed & (moved_m > _TRANSVERSE * length_m)
        changes_side = (start_m * end_m <= 0) & (moved_m > 0)
        # The side also flips, far from the line, straight ahead of its end.
        meets_line = pieces.placed & changes_side & (moved_m <= _JUMP * length_m)
    meets_line |= is_transverse & (np.abs(pieces.across_m).min(axis=1) <= GAP_M)

    parallel = np.flatnonzero(pieces.placed & ~is_transverse)
    run = connected(pieces[parallel], medium[parallel])
    run_length_m = np.bincount(run, length_m[parallel])
    can_follow = meets_line | is_transverse
    can_follow[parallel] |= run_length_m[run] < _JOG_M

    rows = np.flatnonzero(can_follow)
    group = connected(pieces[rows], medium[rows], GAP_M)
    crosses = np.zeros(len(length_m), bool)
    crosses[rows] = np.isin(group, group[meets_line[rows]])
    return crosses
