"""From pipe lines to a pipe table: fragments merged, cut by section and position, each stretch at its worst offset.

A *fragment* is a row of the pipe layer. Its line is cut into short straight *pieces*. Pieces of one kind of pipe that
touch, and lie at one position along one dike section, make a *stretch*.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from ...datasets.core.notes import add_remark
from ...datasets.core.records import Floats, Mask
from ...datasets.core.text import translated
from ...datasets.tables.typed import texts_of, written_in
from .dike_sections import DikeSections
from .fragments import far_rows, fragment_ids, fragment_kinds, kinds_by, placeless_rows, stretch_rows
from .gaps import crosses_in_gap
from .pieces import Indices, Pieces, connected, crossing, cut_at, measured_pieces
from .worst_offsets import offset_ranges, worst_offsets

# The strips between a section's edges are numbered from 0. These stand for pieces that lie in none.
_UNPLACED, _CROSSING = -2, -1
_ON_EDGE_M = 1e-6

_PAST_THE_END = translated("It lies near the dike but past the end of its line, so it cannot be placed.")
_IN_GAP = translated("Its line has a gap that spans the dike, so it is taken to cross there.")
_TWICE = translated("Pipes with the same line and columns as another, whose metres count twice: {count}.")
_EITHER_SIDE = translated("The river may be on either side of the line, and the worse counts; give --river-side.")
_IN_CREST = translated("The dike's line is taken to lie anywhere in the crest; give --reference-line.")


@dataclass(frozen=True, eq=False)
class Layout:
    """How pipe lines were cut into the rows of a screening.

    `stretches` is a pipe table, and `far` holds each fragment's metres beyond `within_m`; both have a `geometry`.
    `probes` has the `section` and `offset_m` of each point at which a `stretch` was tried.
    """

    stretches: pd.DataFrame
    far: pd.DataFrame
    sections: DikeSections
    within_m: float
    probes: pd.DataFrame


def lay_out(
    pipes: pd.DataFrame, sections: DikeSections, within_m: float, is_fv: Callable[[pd.DataFrame], Mask]
) -> Layout:
    """Cut the lines in the `geometry` of `pipes` into stretches, as far as `within_m` from the dike's line.

    `is_fv` screens a pipe table; it is called to find each stretch's worst offset.
    """
    geometry = pipes["geometry"].to_numpy(object)
    pieces, others = measured_pieces(geometry, sections.lines, within_m)
    edges_m = _edges_from_line_m(sections, within_m)
    pieces = cut_at(pieces, edges_m[:, ~np.isnan(edges_m).all(axis=0)])
    strip = _strips(pieces, edges_m, kinds_by(pipes, ["medium"]))
    in_gap = crosses_in_gap(geometry, fragment_ids(pipes), sections.lines)
    if in_gap.any():
        strip[in_gap[pieces.fragment]] = _CROSSING
        pipes = pipes.assign(crossing=np.where(in_gap, "yes", written_in(pipes, "crossing")))
        add_remark(pipes, in_gap, _IN_GAP)

    is_far = np.abs(pieces.across_m).mean(axis=1) > within_m
    near, strip = pieces[~is_far], strip[~is_far]
    kinds = fragment_kinds(pipes)
    stretch = _stretch_numbers(near, kinds, strip)
    table, probes = _placed(stretch_rows(pipes, near, stretch), near, others, stretch, strip, sections, is_fv)

    # What is missing of a broken line may lie at the dike, so it is not far, even if all that is drawn of it is.
    is_broken = in_gap | (texts_of(pipes, "broken_line") != "")
    is_adrift = is_broken & ~np.isin(np.arange(len(pipes)), near.fragment)
    has_line = np.isin(np.arange(len(pipes)), pieces.fragment)
    is_placeless = is_adrift | ~has_line
    if is_placeless.any():
        table = pd.concat([table, placeless_rows(pipes[is_placeless], has_line[is_placeless])])

    table.attrs = dict(pipes.attrs)
    if twice := _count_drawn_twice(pipes, kinds):
        table.attrs["warnings"] = (*pipes.attrs.get("warnings", ()), _TWICE.format(count=twice))
    far = far_rows(pipes, pieces[is_far & ~is_adrift[pieces.fragment]])
    return Layout(table, far, sections, within_m, probes)


def _edges_from_line_m(sections: DikeSections, within_m: float) -> Floats:
    """For each section, the distances from its line at which to cut, positive on the right; NaN fills the row.

    Where the river's side is not known, the edges of the positions are laid out to both sides.
    """
    side_unknown = (sections.land == 0)[:, None]
    side = np.where(side_unknown, 1, sections.land[:, None])
    least_line_m = sections.line_m[:, :1]
    edges_m = side * (sections.edges_m - least_line_m)
    mirrored_m = np.where(side_unknown, -edges_m, np.nan)
    return np.hstack([edges_m, mirrored_m, np.tile([-within_m, within_m], (len(edges_m), 1))])


def _strips(pieces: Pieces, edges_m: Floats, medium_of_fragment: Indices) -> Indices:
    """For each piece, how many of its section's edges lie on its left; or `_CROSSING` or `_UNPLACED`."""
    middle_m = pieces.across_m.mean(axis=1)
    strip = np.zeros(len(middle_m), np.intp)
    for edge_m in edges_m.T:
        strip += middle_m > edge_m[pieces.section] + _ON_EDGE_M
    strip[crossing(pieces, medium_of_fragment[pieces.fragment])] = _CROSSING
    strip[~pieces.placed] = _UNPLACED
    return strip


def _stretch_numbers(pieces: Pieces, kind_of_fragment: Indices, strip: Indices) -> Indices:
    """The stretch of each piece, numbered from 0. A crossing is one stretch, even where two sections meet."""
    section = np.where(strip == _CROSSING, 0, pieces.section)
    keys = pd.DataFrame({"kind": kind_of_fragment[pieces.fragment], "section": section, "strip": strip})
    alike = keys.groupby(list(keys)).ngroup().to_numpy().astype(np.intp)
    return pd.factorize(connected(pieces, alike))[0]


def _placed(
    table: pd.DataFrame,
    near: Pieces,
    others: Pieces,
    stretch: Indices,
    strip: Indices,
    sections: DikeSections,
    is_fv: Callable[[pd.DataFrame], Mask],
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table of stretches with the dike and the worst offset of each, and the offsets that were tried."""
    _, first_piece = np.unique(stretch, return_index=True)
    section, strip_of_row = near.section[first_piece], strip[first_piece]
    table["crossing"] = np.where(strip_of_row == _CROSSING, "yes", written_in(table, "crossing"))
    worst, probes = worst_offsets(table, offset_ranges(near, others, stretch, strip >= 0, sections), sections, is_fv)
    section[worst.index] = worst.pop("section")
    table = sections.alongside(table, section)
    for name, cells in worst.reindex(range(len(table))).items():
        table[name] = cells.to_numpy(float)

    has_offset = strip_of_row >= 0
    least_line_m, most_line_m = sections.line_m[section].T
    add_remark(table, strip_of_row == _UNPLACED, _PAST_THE_END)
    add_remark(table, has_offset & (sections.land[section] == 0), _EITHER_SIDE)
    add_remark(table, has_offset & (most_line_m > least_line_m), _IN_CREST)
    return table, probes


def _count_drawn_twice(pipes: pd.DataFrame, kinds: Indices) -> int:
    drawn = pd.DataFrame({"line": shapely.to_wkb(pipes["geometry"]), "kind": kinds})
    return int(drawn.dropna().duplicated().sum())
