"""Pipe lines as short straight pieces, each with its distance from the dike line that it lies along."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...datasets.core.records import Floats, Mask
from .dike_lines import DikeLine, line_parts

Indices = NDArray[np.intp]

_PIECE_M = 2.0
_LONG_M = 200.0
_TOUCHING_M = 0.05
GAP_M = 0.5  # a crossing goes on over such a gap
_JOG_M = 10.0  # and over so short a run along the dike
_TRANSVERSE = 0.05  # of its length: a piece that moves away faster than this does not run along the dike


@dataclass(frozen=True)
class Pieces:
    """`ends` is (piece, start or end, x or y). `across_m` is each end's distance from the line, positive on its right.

    `section` is -1 for a piece that is near no dike. `origin` stays the same when a piece is cut.
    """

    fragment: Indices
    ends: Floats
    section: Indices
    across_m: Floats
    placed: Mask
    origin: Indices

    def __getitem__(self, rows: Any) -> "Pieces":
        return Pieces(*(column[rows] for column in vars(self).values()))

    @property
    def length_m(self) -> Floats:
        return np.hypot(*(self.ends[:, 1] - self.ends[:, 0]).T)


def measured_pieces(geometries: NDArray[Any], lines: Sequence[DikeLine], within_m: float) -> tuple[Pieces, Pieces]:
    """Every piece along its nearest line; and pieces again for each other line that they lie square to."""
    parts, owners = line_parts(geometries)
    points, part = shapely.get_coordinates(shapely.segmentize(parts, _LONG_M), return_index=True)
    starts = np.flatnonzero((part[:-1] == part[1:]) & (points[:-1] != points[1:]).any(axis=1))
    segments = np.stack([points[starts], points[starts + 1]], axis=1)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(segments)))
    near = [np.sort(tree.query(one.line.simplify(1).buffer(within_m * 1.01 + 2), "intersects")) for one in lines]
    counts = np.ones(len(segments), np.intp)
    for some in near:
        counts[some] = np.ceil(np.hypot(*(segments[some, 1] - segments[some, 0]).T) / _PIECE_M)
    segment, number = repeated(counts)
    shares = (number[:, None] + np.array([0, 1])) / counts[segment, None]
    ends = segments[segment, :1] * (1 - shares[..., None]) + segments[segment, 1:] * shares[..., None]
    count, first = len(ends), np.cumsum(counts) - counts
    fragment = owners[part[starts]][segment]

    far = np.full((count, 2), np.inf)
    found: list[tuple[Any, ...]] = [
        (np.arange(count), np.full(count, -1), far, np.zeros(count, bool), np.zeros(count, bool))
    ]
    for line, some in zip(lines, near, strict=True):
        owner, number = repeated(counts[some])
        rows = first[some][owner] + number
        if len(rows):
            across, square, placed = (one.reshape(-1, 2) for one in line.measure(ends[rows].reshape(-1, 2)))
            found.append((rows, np.full(len(rows), line.section), across, square.any(axis=1), placed.any(axis=1)))
    rows, section, across, square, placed = (np.concatenate(column) for column in zip(*found, strict=True))
    distance = np.abs(across).mean(axis=1)
    order = np.lexsort((distance - 1e-6 * square, rows))
    is_nearest = np.diff(rows[order], prepend=-1) > 0
    every = Pieces(fragment[rows], ends[rows], section, across, placed, rows)[order]
    return every[is_nearest], every[~is_nearest & (square & (distance <= within_m))[order]]


def repeated(counts: Indices) -> tuple[Indices, Indices]:
    """For counts 2, 1: the owners 0, 0, 1 and the numbers 0, 1, 0."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def cut_at(pieces: Pieces, edges_m: Floats) -> Pieces:
    """Cut where a piece passes one of its section's edges, which is a row of distances from the line."""
    for edge in edges_m.T:
        with np.errstate(invalid="ignore", divide="ignore"):
            share = (edge[pieces.section] - pieces.across_m[:, 0]) / np.diff(pieces.across_m)[:, 0]
        cut = pieces.placed & (share > 1e-9) & (share < 1 - 1e-9)
        owner, number = repeated(1 + cut)
        pieces, share, cut = pieces[owner], share[owner], np.flatnonzero(cut[owner])
        for column in (pieces.ends, pieces.across_m[..., None]):
            column[cut, 1 - number[cut]] = column[cut, 0] + share[cut, None] * (column[cut, 1] - column[cut, 0])
    return pieces


def connected(pieces: Pieces, kind: Indices, touching_m: float = _TOUCHING_M) -> Indices:
    """A number for each group of pieces of one kind whose ends touch. Ends up to four times as far apart may count."""
    count = len(kind)
    links = []
    # Ends that nearly touch share a cell in at least one of three shifted grids.
    for shift in (0.1, 0.1 + 1 / 3, 0.1 + 2 / 3):
        cells = np.floor(pieces.ends.reshape(-1, 2) / (3 * touching_m) + shift).astype(np.int64)
        keys = np.array([cells[:, 0] << 32 ^ cells[:, 1], np.repeat(kind, 2)])
        order = np.lexsort(keys)
        same = (np.diff(keys[:, order]) == 0).all(axis=0)
        links.append(np.array([order[:-1][same], order[1:][same]]) // 2)
    pairs = np.hstack(links)
    return connected_components(coo_array((np.ones(pairs.shape[1], bool), pairs), (count, count)), directed=False)[1]


def crossing(pieces: Pieces, medium: Indices) -> Mask:
    """The pieces that meet the dike line, and all that follow on either side until the pipe turns along the dike."""
    (first, last), length_m = pieces.across_m.T, pieces.length_m
    with np.errstate(invalid="ignore"):
        moved_m = np.abs(last - first)
        is_transverse = pieces.placed & (moved_m > _TRANSVERSE * length_m)
        # The side also flips, far from the line, straight ahead of its end.
        meets = pieces.placed & (first * last <= 0) & (moved_m > 0) & (moved_m <= 1.5 * length_m)
    meets |= is_transverse & (np.abs(pieces.across_m).min(axis=1) <= GAP_M)
    along = np.flatnonzero(pieces.placed & ~is_transverse)
    run = connected(pieces[along], medium[along])
    follows = meets | is_transverse
    follows[along] |= np.bincount(run, length_m[along])[run] < _JOG_M
    rows = np.flatnonzero(follows)
    group, crosses = connected(pieces[rows], medium[rows], GAP_M), np.zeros(len(first), bool)
    crosses[rows] = np.isin(group, group[meets[rows]])
    return crosses
