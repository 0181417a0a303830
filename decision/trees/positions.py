"""The positions that a pipe can be in, given what is known of its offset and its dike."""

import numpy as np

from ...datasets.core.records import Mask, Position
from ...datasets.core.settings import Settings
from ...datasets.tables.typed import Values
from .spans import FAR, Span

AGREEMENT_M = 0.05  # how far an offset may miss the position that is given with it

Zones = dict[Position, tuple[Span, Span]]


def zones(values: Values, dike: dict[str, Span], settings: Settings) -> Zones:
    """The offsets of the river end and the land end of each position."""
    height, crest, berm = dike["dike_height_m"], dike["crest_width_m"], dike["berm_width_m"]

    def given_or(name: str, estimate: Span) -> Span:
        return Span.choose(np.isnan(values[name]), estimate, Span.exact(values[name]))

    outer_toe = given_or("outer_toe_m", -height * dike["outer_slope"])
    inner_toe = given_or("inner_toe_m", crest + height * dike["inner_slope"] + berm)
    berm_start = (crest + (height - dike["berm_height_m"]).at_least(0) * dike["inner_slope"]).at_most(inner_toe)
    berm_start = Span.choose(
        berm.high == 0, inner_toe, Span.choose(berm.low == 0, berm_start.or_else(inner_toe), berm_start)
    )
    far = Span.exact(np.full(len(crest.low), FAR))
    edges = [
        -far,
        outer_toe - settings.foreland_from_m,
        outer_toe,
        far * 0,
        berm_start,
        (berm_start + berm).at_most(inner_toe),
        inner_toe,
        inner_toe + settings.near_hinterland_from_m,
        inner_toe + settings.hinterland_from_m,
        far,
    ]
    return {position: (edges[position - 1], edges[position]) for position in Position}


def possible_positions(values: Values, dike: dict[str, Span], limits: Zones) -> tuple[dict[Position, Mask], Mask]:
    """The rows that can be at each position, and the rows whose offset contradicts their position."""
    offset, stated = np.clip(values["offset_m"], -FAR / 2, FAR / 2), values["position"]
    possible, contradicts = {}, np.zeros(len(offset), bool)
    for position, (start, end) in limits.items():
        # A boundary belongs to the zone that begins there, counted from the crest outward.
        from_m, to_m, at_m = start.low.round(9), end.high.round(9), offset.round(9)
        inside = (at_m > from_m) if position <= Position.INNER_CREST else (at_m >= from_m)
        inside &= (at_m <= to_m) if position < Position.INNER_CREST else (at_m < to_m)
        if position in (Position.BERM, Position.BERM_EDGE):
            inside &= dike["berm_width_m"].high > 0
        possible[position] = np.where(stated > 0, stated == position, inside)
        contradicts |= (stated == position) & ((offset < from_m - AGREEMENT_M) | (offset > to_m + AGREEMENT_M))
    return possible, contradicts
