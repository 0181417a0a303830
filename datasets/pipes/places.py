"""A pipe's place from its distance to a toe, and whether all that is said of its side agrees."""

import numpy as np

from ..core.notes import Notes
from ..core.records import Floats, Mask, Position
from ..core.settings import Settings
from ..core.text import translated
from ..tables.typed import Values

_AGREEMENT_M = 0.5  # how far a distance from the toe may miss the offset that is given with it

_OTHER_SIDE = translated(
    "side: the pipe's place is not on the side that this column gives. An offset on the river side is negative."
)
_NO_SIDE = translated("toe_distance_m needs side: land or river.")
_ELSEWHERE = translated("toe_distance_m: {distance} m from the toe is not where position or offset_m puts the pipe.")


def sides_of(values: Values) -> tuple[Mask, Mask]:
    """The rows whose offset or position is on the river side, and those on the land side."""
    offset_m, position = values["offset_m"], values["position"]
    on_river = (offset_m < 0) | ((position > 0) & (position <= Position.OUTER_CREST))
    return on_river, (offset_m > 0) | (position > Position.OUTER_CREST)


def outside_the_dike(values: Values) -> Mask:
    """The rows whose offset or position lies beyond a toe."""
    outer_toe_m, inner_toe_m = _toes_m(values)
    position = values["position"]
    is_beyond = (position > 0) & ((position < Position.OUTER_CREST) | (position > Position.BERM_EDGE))
    return is_beyond | (values["offset_m"] < outer_toe_m) | (values["offset_m"] > inner_toe_m)


def place_by_toe(values: Values, notes: Notes, settings: Settings) -> None:
    """Fill `position` from `toe_distance_m` and `side`, and `offset_m` too where the dike's columns fix that toe.

    A given offset goes first, and the distance is then only held against it.
    """
    distance_m, side = values["toe_distance_m"], values["side"]
    on_river, on_land = sides_of(values)
    wrong_side = ((side == "river") & on_land) | ((side == "land") & on_river)
    notes.add("invalid_input", wrong_side, _OTHER_SIDE, "side")
    measured = ~np.isnan(distance_m) & ~wrong_side
    if not measured.any():
        return
    on_river, on_land = measured & (on_river | (side == "river")), measured & (on_land | (side == "land"))
    notes.add("missing_input", measured & ~on_river & ~on_land, _NO_SIDE, "side")

    outer_toe_m, inner_toe_m = _toes_m(values)
    offset_m = np.select([on_river, on_land], [outer_toe_m - distance_m, inner_toe_m + distance_m], np.nan).round(9)
    zones = {
        Position.FORELAND: on_river & (distance_m >= settings.foreland_from_m),
        Position.OUTER_TOE: on_river,
        Position.HINTERLAND: on_land & (distance_m >= settings.hinterland_from_m),
        Position.NEAR_HINTERLAND: on_land & (distance_m >= settings.near_hinterland_from_m),
        Position.INNER_TOE: on_land,
    }
    position = np.select(list(zones.values()), [int(one) for one in zones], 0)

    has_offset, has_position = ~np.isnan(values["offset_m"]), values["position"] > 0
    elsewhere = np.abs(offset_m - values["offset_m"]) > _AGREEMENT_M
    elsewhere |= has_position & (position > 0) & (position != values["position"])
    notes.add("invalid_input", elsewhere, _ELSEWHERE, "toe_distance_m", distance=distance_m)
    values["toe_distance_m"] = np.where(has_offset, np.nan, distance_m)
    values["position"] = np.where(has_offset | has_position, values["position"], position)
    values["offset_m"] = np.where(has_offset, values["offset_m"], offset_m)


def _toes_m(values: Values) -> tuple[Floats, Floats]:
    """The offsets of the outer and the inner toe; NaN where a blank column leaves one open."""
    height_m = values["dike_height_m"]
    outer_m = -height_m * values["outer_slope"]
    inner_m = values["crest_width_m"] + height_m * values["inner_slope"] + values["berm_width_m"]
    return (
        np.where(np.isnan(values["outer_toe_m"]), outer_m, values["outer_toe_m"]),
        np.where(np.isnan(values["inner_toe_m"]), inner_m, values["inner_toe_m"]),
    )
