"""The positions that a pipe can be in, given what is known of its offset and its dike."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Mask, Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.tables.typed import Values
from .spans import FAR, Span, given_or

AGREEMENT_M = 0.05  # how far an offset may miss the position that is given with it
_DECIMALS = 9  # an offset that misses a boundary by rounding alone lies on it


class Zone(NamedTuple):
    """The offsets at which a position begins and ends, in m from the outer crest line towards the land."""

    river_end: Span
    land_end: Span


Zones = dict[Position, Zone]


class Placement(NamedTuple):
    """The rows of one medium that can be at one position, each with the blanks that left its position open."""

    medium: Medium
    position: Position
    rows: NDArray[np.intp]
    blanks: NDArray[np.int64]


def zones(values: Values, dike: dict[str, Span], settings: Settings) -> Zones:
    """Where each position lies in each row's cross-section. A toe that is not given follows from the slopes."""
    height, crest, berm = dike["dike_height_m"], dike["crest_width_m"], dike["berm_width_m"]
    outer_toe = given_or(values["outer_toe_m"], -height * dike["outer_slope"])
    inner_toe = given_or(values["inner_toe_m"], crest + height * dike["inner_slope"] + berm)
    berm_start = _berm_start(dike, inner_toe)
    berm_end = (berm_start + berm).at_most(inner_toe)
    outer_crest = Span.exact(np.zeros(len(crest.low)))
    far = Span.exact(np.full(len(crest.low), FAR))
    foreland = outer_toe - settings.foreland_from_m
    near_hinterland = inner_toe + settings.near_hinterland_from_m
    hinterland = inner_toe + settings.hinterland_from_m
    return {
        Position.FORELAND: Zone(-far, foreland),
        Position.OUTER_TOE: Zone(foreland, outer_toe),
        Position.OUTER_CREST: Zone(outer_toe, outer_crest),
        Position.INNER_CREST: Zone(outer_crest, berm_start),
        Position.BERM: Zone(berm_start, berm_end),
        Position.BERM_EDGE: Zone(berm_end, inner_toe),
        Position.INNER_TOE: Zone(inner_toe, near_hinterland),
        Position.NEAR_HINTERLAND: Zone(near_hinterland, hinterland),
        Position.HINTERLAND: Zone(hinterland, far),
    }


def _berm_start(dike: dict[str, Span], inner_toe: Span) -> Span:
    """Where the inner slope ends: on the berm, or at the inner toe if there is no berm."""
    above_berm = (dike["dike_height_m"] - dike["berm_height_m"]).at_least(0)
    with_berm = (dike["crest_width_m"] + above_berm * dike["inner_slope"]).at_most(inner_toe)
    width = dike["berm_width_m"]
    if_berm_possible = Span.choose(width.low == 0, with_berm.or_else(inner_toe), with_berm)
    return Span.choose(width.high == 0, inner_toe, if_berm_possible)


def possible_positions(values: Values, dike: dict[str, Span], limits: Zones) -> tuple[dict[Position, Mask], Mask]:
    """The rows that can be at each position, and the rows whose offset contradicts their position."""
    offset_m = np.clip(values["offset_m"], -FAR / 2, FAR / 2)  # so that even an absurd offset lies in a zone
    at_m = offset_m.round(_DECIMALS)
    stated = values["position"]  # 0 if not given
    possible = {}
    contradicts = np.zeros(len(offset_m), bool)
    for position, zone in limits.items():
        from_m, to_m = zone.river_end.low.round(_DECIMALS), zone.land_end.high.round(_DECIMALS)
        # A boundary belongs to the zone that begins there, counted from the crest outward.
        inside = (at_m > from_m) if position <= Position.INNER_CREST else (at_m >= from_m)
        inside &= (at_m <= to_m) if position < Position.INNER_CREST else (at_m < to_m)
        if position in (Position.BERM, Position.BERM_EDGE):
            inside &= dike["berm_width_m"].high > 0
        possible[position] = np.where(stated > 0, stated == position, inside)
        well_outside = (offset_m < from_m - AGREEMENT_M) | (offset_m > to_m + AGREEMENT_M)
        contradicts |= (stated == position) & well_outside
    return possible, contradicts
