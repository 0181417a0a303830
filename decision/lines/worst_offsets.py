"""The offset at which a stretch is judged: the worst of all that it can have."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.records import Floats, Mask
from .dike_sections import DikeSections
from .pieces import Indices, Pieces, repeated

_STEP_M = 0.25  # between the offsets that are tried
_BESIDE_EDGE_M = 0.01
_INSET_M = 0.001


def offset_ranges(near: Pieces, others: Pieces, stretch: Indices, judged: Mask, sections: DikeSections) -> pd.DataFrame:
    """The `low` and `high` offset of each `stretch`, for each `section` that it faces and each side the river can be.

    `stretch` and `judged` run parallel to `near`. `others` are the same pieces, measured from other dike lines.
    """
    owners = pd.DataFrame({"origin": near.origin, "stretch": stretch})[judged].drop_duplicates()
    also = owners.merge(pd.DataFrame({"origin": others.origin, "row": np.arange(len(others.origin))}))
    from_nearest = _distances(near[judged], stretch[judged])
    from_others = _distances(others[also["row"].to_numpy()], also["stretch"].to_numpy())
    ranges = pd.concat([from_nearest, from_others])
    ranges = ranges.groupby(["stretch", "section"], as_index=False, sort=False).agg({"low": "min", "high": "max"})
    # A distance is positive on the line's right, and an offset on the land side. An unknown side (0) gets both.
    land = sections.land[ranges["section"]]
    mirrored = ranges.assign(low=-ranges["high"], high=-ranges["low"])
    ranges = pd.concat([ranges[land >= 0], mirrored[land <= 0]], ignore_index=True)
    ranges[["low", "high"]] += sections.line_m[ranges["section"]]
    return ranges


def _distances(pieces: Pieces, stretch: Indices) -> pd.DataFrame:
    low_m, high_m = pieces.across_m.min(axis=1), pieces.across_m.max(axis=1)
    return pd.DataFrame({"stretch": stretch, "section": pieces.section, "low": low_m, "high": high_m})


def worst_offsets(
    stretches: pd.DataFrame, ranges: pd.DataFrame, sections: DikeSections, is_fv: Callable[[pd.DataFrame], Mask]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The worst offset of each stretch in `ranges`, indexed by stretch, and all the offsets that were tried.

    The worst is the VB offset nearest to the outer crest line, or the nearest of all if none is VB.
    """
    if ranges.empty:
        none = pd.DataFrame({"section": np.array([], np.intp), "offset_m": []}, np.array([], np.intp))
        return none, none.assign(stretch=none["section"])
    low_m, high_m = ranges["low"].to_numpy(), ranges["high"].to_numpy()
    # A cut lies on the edge between two positions, so each end is tried just inside.
    inset_m = np.minimum(_INSET_M, (high_m - low_m) / 2)
    low_m, high_m = low_m + inset_m, high_m - inset_m
    of_range, offset_m = _offsets_to_try(low_m, high_m, sections.edges_m[ranges["section"].to_numpy()])
    stretch = ranges["stretch"].to_numpy()[of_range]
    section = ranges["section"].to_numpy()[of_range]

    pipes = stretches.filter([name for name in COLUMN_LABELS if name != "id"]).iloc[stretch]
    cleared = is_fv(sections.alongside(pipes, section).assign(offset_m=offset_m))
    order = np.lexsort((np.abs(offset_m), cleared, stretch))  # by stretch, then VB first, then nearest first
    worst = order[np.diff(stretch[order], prepend=-1) > 0]
    found = {
        "section": section[worst],
        "offset_m": offset_m[worst],
        "offset_from_m": low_m[of_range[worst]].round(2),
        "offset_to_m": high_m[of_range[worst]].round(2),
    }
    probes = pd.DataFrame({"stretch": stretch, "section": section, "offset_m": offset_m})
    return pd.DataFrame(found, stretch[worst]), probes


def _offsets_to_try(low_m: Floats, high_m: Floats, edges_m: Floats) -> tuple[Indices, Floats]:
    """The range that each offset to try belongs to, and that offset.

    A verdict need not get steadily better outward, so the whole range is tried, and each edge in it from both sides.
    """
    steps = np.ceil((high_m - low_m) / _STEP_M).astype(np.intp)
    step_m = (high_m - low_m) / np.maximum(steps, 1)
    of_step, number = repeated(steps + 1)
    stepped_m = low_m[of_step] + number * step_m[of_step]
    at_edges_m = (edges_m[..., None] + (-_BESIDE_EDGE_M, 0, _BESIDE_EDGE_M)).reshape(len(low_m), -1)
    inside = (at_edges_m >= low_m[:, None]) & (at_edges_m <= high_m[:, None])
    of_edge, _ = np.nonzero(inside)
    return np.append(of_step, of_edge), np.append(stepped_m, at_edges_m[inside]).round(3)
