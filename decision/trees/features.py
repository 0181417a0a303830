"""The answer to every question that a tree may ask, for pipes of one medium at one position."""

import numpy as np

from ...analysis.mechanisms.craters import crater_size_m
from ...datasets.core.records import Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.tables.typed import Values
from .positions import Zones, zones
from .spans import FAR, Span
from .trained_ranges import OFFSET_BIT, pdd

OVERTOPPING_SLOPE, OVERTOPPING_CAP = 4.8, 2.0

_ASKED_AS_GIVEN = (
    "norm_years",
    "cover_layer_m",
    "berm_width_m",
    "dike_height_m",
    "inner_slope",
    "outer_slope",
    "sand_core",
)


def answers(
    values: Values, dike: dict[str, Span], medium: Medium, position: Position, settings: Settings
) -> dict[str, Span]:
    """Craters are those of the usual depth; the trained range of depths is what the trees hold for."""
    radius_m, depth_m = crater_size_m(medium, values["diameter_mm"], values["pressure_bar"], settings.depth_m)
    reach, depth = Span.exact(radius_m + values["diameter_mm"] / 2000), Span.exact(depth_m)
    limits = zones(values, dike, settings)
    offset = _offset(values, dike, position, limits)
    toe_distance = _toe_distance(values, offset, position, limits, settings)
    crest = dike["crest_width_m"].at_most(offset) if position == Position.INNER_CREST else dike["crest_width_m"]
    drop, height = _drop(offset, dike, position), dike["dike_height_m"]
    outer_toe, inner_toe = limits[Position.OUTER_TOE][1], limits[Position.INNER_TOE][0]
    if position <= Position.OUTER_CREST:
        clearance, from_crest, width, seepage = toe_distance - reach, -offset, -outer_toe, Span.exact(0 * depth_m)
    else:
        clearance = _zone_clearance(offset, reach, depth, drop, dike, position, settings)
        from_crest, width = offset, inner_toe
        seepage = (offset - reach - outer_toe).at_least(0) / (drop + depth) * height / (inner_toe - outer_toe)
    rate = values["leak_rate_per_m_year"]
    overtopped = Position.INNER_CREST <= position <= Position.INNER_TOE
    return {
        "pdd": Span.exact(pdd(values)),
        **{name: Span.exact(values[name]) for name in ("diameter_mm", "pressure_bar", "leak_rate_per_m_year")},
        **{name: dike[name] for name in _ASKED_AS_GIVEN},
        "crest_width_m": crest,
        "rate_x_norm": dike["norm_years"] * rate,
        "rate_x_overtopping": _overtopping_factor(dike) * rate if overtopped else Span.exact(0 * rate),
        "crater_reach_m": reach,
        "crater_depth_m": depth,
        "depth_to_height": depth / height,
        "toe_distance_m": toe_distance,
        "toe_clearance_m": toe_distance - reach,
        "toe_clearance_depths": (toe_distance - reach).at_least(0) / depth,
        "crest_clearance_depths": (from_crest - reach).at_least(0) / depth,
        "zone_clearance_m": clearance,
        "seepage_ratio": seepage,
        "cover_left_m": dike["cover_layer_m"] - depth,
        "cover_to_height": dike["cover_layer_m"] / height,
        "width_to_height": width / height,
    }


def before_outer_toe(values: Values, dike: dict[str, Span], position: Position, settings: Settings) -> Span:
    """How far in front of the outer toe a river-side pipe lies; negative for one in the outer slope."""
    limits = zones(values, dike, settings)
    offset = _offset(values, dike, position, limits)
    if position == Position.OUTER_CREST:
        return (limits[Position.OUTER_TOE][1] - offset).at_most(0)
    return _toe_distance(values, offset, position, limits, settings)


def _overtopping_factor(dike: dict[str, Span]) -> Span:
    """TAW 2002 for waves of the usual steepness: the level that gives 0.1 l/s/m lies this much under that of 10."""
    per_wave_height = (Span.exact(OVERTOPPING_SLOPE) / dike["outer_slope"]).at_most(OVERTOPPING_CAP)
    decades = (per_wave_height * dike["wave_height_m"] / dike["decimation_height_m"]).at_most(30)
    return Span(10**decades.low - 1, 10**decades.high - 1, decades.blanks)


def _offset(values: Values, dike: dict[str, Span], position: Position, limits: Zones) -> Span:
    """A pipe with no distance can be anywhere in its zone; in zone 4, from the inner crest line down."""
    start, end = limits[position]
    start = dike["crest_width_m"] if position == Position.INNER_CREST else start
    anywhere = Span(start.low, end.high, start.blanks | end.blanks | OFFSET_BIT)
    if not np.isnan(from_toe_m := values["toe_distance_m"]).all():
        on_river = position <= Position.OUTER_TOE
        placed = limits[Position.OUTER_TOE][1] - from_toe_m if on_river else limits[Position.INNER_TOE][0] + from_toe_m
        anywhere = Span.choose(np.isnan(from_toe_m), anywhere, placed)
    return Span.choose(np.isnan(values["offset_m"]), anywhere, Span.exact(values["offset_m"]))


def _toe_distance(values: Values, offset: Span, position: Position, limits: Zones, settings: Settings) -> Span:
    """From the nearest toe outward; zero for a pipe in the dike."""
    least_m, most_m = {
        Position.FORELAND: (settings.foreland_from_m, FAR),
        Position.OUTER_TOE: (0.0, settings.foreland_from_m),
        Position.INNER_TOE: (0.0, settings.near_hinterland_from_m),
        Position.NEAR_HINTERLAND: (settings.near_hinterland_from_m, settings.hinterland_from_m),
        Position.HINTERLAND: (settings.hinterland_from_m, FAR),
    }.get(position, (0.0, 0.0))
    if position <= Position.OUTER_TOE:
        measured = limits[Position.OUTER_TOE][1] - offset
    else:
        measured = offset - limits[Position.INNER_TOE][0]
    anywhere = Span(np.array(least_m), np.array(most_m), np.array(OFFSET_BIT))
    anywhere = Span.choose(np.isnan(values["toe_distance_m"]), anywhere, Span.exact(values["toe_distance_m"]))
    return Span.choose(np.isnan(values["offset_m"]), anywhere, measured.at_least(least_m).at_most(most_m))


def _drop(offset: Span, dike: dict[str, Span], position: Position) -> Span:
    """From the crest down to the ground at the pipe; the berm's edge counts at its foot."""
    height = dike["dike_height_m"]
    if position == Position.INNER_CREST:
        return ((offset - dike["crest_width_m"]) / dike["inner_slope"]).at_least(0).at_most(height)
    return (height - dike["berm_height_m"]).at_least(0) if position == Position.BERM else height


def _zone_clearance(
    offset: Span, reach: Span, depth: Span, drop: Span, dike: dict[str, Span], position: Position, settings: Settings
) -> Span:
    """Level from the crater to zone 1; at position 4 also to zone 2, as a strip along the slope of zone 1."""
    slope = dike["sand_core"] * (settings.zone1_slope_sand - settings.zone1_slope_clay) + settings.zone1_slope_clay
    in_crest = dike["crest_width_m"].at_most(offset) - settings.zone1_crest_m
    if position == Position.INNER_CREST:
        to_zone1 = in_crest + (dike["inner_slope"] - slope) * drop
    else:
        to_zone1 = offset - settings.zone1_crest_m - slope * drop
    if position > Position.BERM:
        return to_zone1 - reach
    # Zone 1 runs on under the ground, down to the level of the toe, and the half ellipse can touch it there.
    run = slope * depth
    touching = Span(np.hypot(reach.low, run.low), np.hypot(reach.high, run.high), run.blanks)
    if position == Position.BERM:
        return to_zone1 - touching.at_most(reach + slope * dike["berm_height_m"])
    return to_zone1 - touching.at_least(reach + depth * settings.zone2_crater_depths)
