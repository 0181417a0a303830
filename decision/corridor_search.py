"""Where along a cross-section the verdict changes. Every verdict here comes from `screen` or `analyse_vb`.

A *point* is a row with a `section`, an `offset_mm` and the `OUTCOME` of a pipe there. Offsets are whole millimetres,
so that no rounding can move a point over an edge. A *run* is a range of points with one outcome.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .corridor_sections import Indices, Prober
from .follow_up.progress import Progress
from .results import Screening
from .second_step import knots_m

Analyser = Callable[[Screening], object]  # `analyse_vb`, with the user's options

MM_PER_M = 1000
OUTCOME = ["cleared_by", "reason", "position"]  # `cleared_by` is empty for VB

GRID_MM = 50
_OWN_PROFILE_MM = 10  # how closely an edge is found on own profiles, where each point takes a calculation
_PARTS = 25  # a gap between two outcomes is cut into so many at a time
_CHUNK_POINTS = 100_000  # screened at once, which bounds the memory


def tree_runs(prober: Prober, reach_mm: int, progress: Progress) -> pd.DataFrame:
    """The runs of the trees' outcome up to this far on both sides of the outer crest line, to the millimetre."""
    half_mm = np.append(np.arange(0, reach_mm, GRID_MM), reach_mm)
    grid_mm = np.union1d(-half_mm, half_mm)
    count = len(prober.dikes.columns)
    at_once = max(_CHUNK_POINTS // len(grid_mm), 1)
    runs = []
    for first in range(0, count, at_once):
        progress(first, count)
        sections = np.arange(first, min(first + at_once, count))
        points = _tried(prober, np.repeat(sections, len(grid_mm)), np.tile(grid_mm, len(sections)))
        while len((between := _between_changes(points, OUTCOME, step_mm=1))[0]):
            points = _in_order(points, _tried(prober, *between))
        runs.append(_runs(points))
    progress(count, count)
    return pd.concat(runs, ignore_index=True)


def analysed_runs(prober: Prober, by_trees: pd.DataFrame, analyse: Analyser) -> pd.DataFrame:
    """The runs of the final outcome, given those of the trees."""
    pieces = _cut_at_knots(prober, by_trees)
    middles = _tried(prober, pieces["section"].to_numpy(), middle_mm(pieces), analyse)
    on_own_profile = in_section_with(middles, middles["reason"] == "own_profile")

    # On the possible subsoils, what holds in the middle of a piece holds all over it.
    ends = [middles.assign(offset_mm=pieces[end])[~on_own_profile] for end in ("from_mm", "to_mm")]

    # On own profiles a pipe is computed at its very offset, so the edges must be looked for.
    points = middles[on_own_profile]
    if len(points):
        limits = pieces[on_own_profile].groupby("section").agg({"from_mm": "min", "to_mm": "max"})
        section, offset_mm = _between_changes(points, ["cleared_by"], _OWN_PROFILE_MM)
        section = np.append(section, np.repeat(limits.index, 2))
        offset_mm = np.append(offset_mm, limits.to_numpy().ravel())
        while len(section):
            points = _in_order(points, _tried(prober, section, offset_mm, analyse))
            section, offset_mm = _between_changes(points, ["cleared_by"], _OWN_PROFILE_MM)
    return _runs(_in_order(points, *ends))


def in_section_with(rows: pd.DataFrame, chosen: pd.Series) -> pd.Series:
    """For each point or run, whether its section has one that is `chosen`."""
    return rows["section"].isin(rows["section"][chosen])


def middle_mm(runs: pd.DataFrame) -> NDArray[np.int64]:
    """The offset halfway along each run."""
    return (runs["from_mm"].to_numpy() + runs["to_mm"].to_numpy()) // 2


def _tried(prober: Prober, section: Indices, offset_mm: NDArray[Any], analyse: Analyser | None = None) -> pd.DataFrame:
    """These points, each with its outcome."""
    screening = prober.screened(section, offset_mm / MM_PER_M)
    if analyse:
        analyse(screening)
    return pd.DataFrame(
        {
            "section": section,
            "offset_mm": offset_mm,
            "cleared_by": np.where(screening.is_cleared, screening.cleared_by, ""),
            "reason": screening.final_reasons(),
            "position": screening.verdicts["position"].to_numpy(int, na_value=0),
        }
    )


def _in_order(*points: pd.DataFrame) -> pd.DataFrame:
    return pd.concat(points).sort_values(["section", "offset_mm"], ignore_index=True)


def _differs_from_last(points: pd.DataFrame, columns: list[str]) -> NDArray[np.bool_]:
    return points[columns].ne(points[columns].shift()).any(axis=1).to_numpy()


def _between_changes(points: pd.DataFrame, columns: list[str], step_mm: int) -> tuple[Indices, NDArray[np.int64]]:
    """The section and offset of new points, on multiples of the step, between neighbours that differ in `columns`."""
    section, offset_mm = points["section"].to_numpy(), points["offset_mm"].to_numpy()
    new: list[tuple[int, int]] = []
    for row in np.flatnonzero(_differs_from_last(points, columns) & ~_differs_from_last(points, ["section"])):
        untried_mm = range((offset_mm[row - 1] // step_mm + 1) * step_mm, offset_mm[row], step_mm)
        every = len(untried_mm) // _PARTS + 1
        new += [(section[row], at_mm) for at_mm in untried_mm[every - 1 :: every]]
    found = np.array(new, np.int64).reshape(-1, 2)
    return found[:, 0], found[:, 1]


def _runs(points: pd.DataFrame) -> pd.DataFrame:
    """A row for each run, with its `section`, its outcome, and its first and last point in `from_mm` and `to_mm`."""
    is_first = _differs_from_last(points, ["section", *OUTCOME])
    is_last = np.append(is_first[1:], True)
    runs = points[is_first].rename(columns={"offset_mm": "from_mm"})
    return runs.assign(to_mm=points["offset_mm"].to_numpy()[is_last]).reset_index(drop=True)


def _cut_at_knots(prober: Prober, runs: pd.DataFrame) -> pd.DataFrame:
    """The `section`, `from_mm` and `to_mm` of the pieces of each run that lie strictly between two knots."""
    count = len(prober.dikes.columns)
    one_each = prober.screened(np.arange(count), np.zeros(count))
    knots_mm = [(knots_m(one_each, row) * MM_PER_M).round(6) for row in range(count)]
    pieces = []
    for section, from_mm, to_mm, cleared_by in runs[["section", "from_mm", "to_mm", "cleared_by"]].to_numpy().tolist():
        # What the trees clear keeps its ends, even if they lie on a knot.
        is_cut = pd.Series(knots_mm[section]).between(from_mm, to_mm, "neither" if cleared_by else "both")
        cuts = pairwise([from_mm - 1, *knots_mm[section][is_cut], to_mm + 1])
        inside = [(int(np.floor(left_mm)) + 1, int(np.ceil(right_mm)) - 1) for left_mm, right_mm in cuts]
        # A run that is nothing but a knot must still be tried.
        inside = [(first_mm, last_mm) for first_mm, last_mm in inside if first_mm <= last_mm] or [(from_mm, to_mm)]
        pieces += [(section, *ends_mm) for ends_mm in inside]
    return pd.DataFrame(pieces, columns=["section", "from_mm", "to_mm"])
