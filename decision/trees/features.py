"""The answer to every question that a tree may ask, for pipes of one medium at one position.

`rules/questions.py` says what each question means. Apart from PDD, the formulas here are this project's own.
Lengths are in metres, and an offset runs from the outer crest line towards the land.
"""

import math
from dataclasses import replace

import numpy as np

from ...analysis.mechanisms.craters import crater_size_m
from ...datasets.core.records import Floats, Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.dikes.profile import DITCH_BANK_SLOPE
from ...datasets.tables.typed import Values
from .positions import Zones, zones
from .spans import FAR, Span, given_or
from .trained_ranges import OFFSET_BIT, pdd

# The freeboard, in wave heights, between an overtopping of 10 and of 0.1 l/s/m. It follows from the two discharge
# formulas of "Technisch Rapport Golfoploop en Golfoverslag bij Dijken" (TAW, 2002).
OVERTOPPING_SLOPE = 4.8  # breaking waves of steepness 0.05: ln(100) / (4.3 · √0.05), to be divided by the outer slope
OVERTOPPING_CAP = 2.0  # waves that do not break: ln(100) / 2.3
_GRASS_MARGIN_M = 1.0  # a crater this near the inner toe damages the grass
_MOST_DECADES = 30  # keeps the overtopping factor finite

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
    values: Values, dike: dict[str, Span], medium: Medium, position: Position, settings: Settings, *, own_crater: bool
) -> dict[str, Span]:
    """The least and the most that each answer can be, by the name of its question.

    `values` has the pipes, and `dike` their dikes as `input_spans` gives them.
    Without `own_crater`, every crater is that of the usual depth, on level land.
    """
    height = dike["dike_height_m"]
    limits = zones(values, dike, settings)
    offset = _offset(values, dike, position, limits)
    toe_distance = _toe_distance(values, offset, position, limits, settings)
    ditch_distance = _ditch_distance(toe_distance, dike, position)
    reach, depth = crater_spans(values, medium, None if own_crater else settings.depth_m)
    cover_left = dike["cover_layer_m"] - depth  # the cover layer is measured under the ditch
    # A crater hangs from the ditch's bed, and its wall climbs on to a rim at the level of the land.
    sunk = Span.exact(0)
    if own_crater and position >= Position.INNER_TOE:
        sunk = (-ditch_distance / DITCH_BANK_SLOPE).at_most(dike["ditch_depth_m"]).at_least(0)
    depth = depth + sunk
    size = (reach * depth).root()
    rim = reach + sunk / math.tan(math.radians(settings.crater_wall_deg))
    toe_clearance = toe_distance - rim

    if position <= Position.OUTER_CREST:
        zone_clearance = toe_clearance
        crest_distance = -offset
        width_to_toe = -_outer_toe(limits)
        seepage_ratio = Span.exact(0 * depth.low)
        side_slope = dike["outer_slope"]
        drop = width_to_toe / side_slope
    else:
        drop = _drop(offset, dike, position)
        zone_clearance = _zone_clearance(offset, rim, depth, drop, dike, position, settings)
        crest_distance = offset
        width_to_toe = _inner_toe(limits)
        side_slope = width_to_toe / height
        seepage_ratio = _seepage_ratio(offset - reach, drop + depth, height, limits)

    # A pipe within the crest is judged as if the crest ended there.
    crest_width = dike["crest_width_m"].at_most(offset) if position == Position.INNER_CREST else dike["crest_width_m"]
    rate = values["leak_rate_per_m_year"]
    rate_x_norm = dike["norm_years"] * rate
    overtopping = _overtopping_factor(dike) * rate if position >= Position.INNER_CREST else Span.exact(0 * rate)
    crest_clearance = (crest_distance - reach).at_least(0)
    return {
        "pdd": Span.exact(pdd(values)),
        **{name: Span.exact(values[name]) for name in ("diameter_mm", "pressure_bar", "leak_rate_per_m_year")},
        **{name: dike[name] for name in _ASKED_AS_GIVEN},
        "crest_width_m": crest_width,
        "rate_x_norm": rate_x_norm,
        "rate_x_overtopping": overtopping if position <= Position.INNER_TOE else Span.exact(0 * rate),
        "rate_x_grass": overtopping.only_if(toe_clearance, at_most=_GRASS_MARGIN_M),
        "crater_reach_m": reach,
        "crater_depth_m": depth,
        "crater_size_m": size,
        "depth_to_height": depth / height,
        "toe_distance_m": toe_distance,
        "toe_clearance_m": toe_clearance,
        "toe_clearance_depths": toe_clearance.at_least(0) / depth,
        "toe_clearance_sizes": toe_clearance.at_least(0) / size,
        "crest_clearance_depths": crest_clearance / depth,
        "crest_clearance_sizes": crest_clearance / size,
        "crest_clearance_weighted": crest_clearance / (size * rate_x_norm.root().root().root()),
        "ditch_clearance_m": ditch_distance - reach,
        "zone_clearance_m": zone_clearance,
        "zone_clearance_depths": zone_clearance.at_least(0) / depth,
        "seepage_ratio": seepage_ratio,
        "slope_ratio": crest_clearance / (drop + depth) / side_slope,
        "cover_left_m": cover_left,
        "cover_to_height": dike["cover_layer_m"] / height,
        "width_to_height": width_to_toe / height,
    }


def crater_spans(values: Values, medium: Medium, soil_m: float | None = None) -> tuple[Span, Span]:
    """The reach and the depth of each pipe's crater, under `soil_m` of soil or else over the pipe's own depths."""
    diameter_mm, pressure_bar = values["diameter_mm"], values["pressure_bar"]
    most_soil_m = soil_m or values["depth_m"]
    least_soil_m = soil_m or np.fmin(values["least_depth_m"], most_soil_m)
    # A gas crater is widest where the pipe is shallowest.
    widest_m, shallowest_m = crater_size_m(medium, diameter_mm, pressure_bar, least_soil_m)
    narrowest_m, deepest_m = crater_size_m(medium, diameter_mm, pressure_bar, most_soil_m)
    no_blanks = np.zeros(len(diameter_mm), np.int64)
    reach = Span(crater_reach_m(narrowest_m, diameter_mm), crater_reach_m(widest_m, diameter_mm), no_blanks)
    return reach, Span(shallowest_m, deepest_m, no_blanks)


def crater_reach_m(radius_m: Floats, diameter_mm: Floats) -> Floats:
    """How far a crater reaches from the pipe's axis: its radius plus half the pipe's diameter."""
    return radius_m + diameter_mm / 1000 / 2


def before_outer_toe(values: Values, dike: dict[str, Span], position: Position, settings: Settings) -> Span:
    """How far in front of the outer toe a river-side pipe lies; negative for one in the outer slope."""
    limits = zones(values, dike, settings)
    offset = _offset(values, dike, position, limits)
    if position == Position.OUTER_CREST:
        return (_outer_toe(limits) - offset).at_most(0)
    return _toe_distance(values, offset, position, limits, settings)


def _outer_toe(limits: Zones) -> Span:
    return limits[Position.OUTER_TOE].land_end


def _inner_toe(limits: Zones) -> Span:
    return limits[Position.INNER_TOE].river_end


def _offset(values: Values, dike: dict[str, Span], position: Position, limits: Zones) -> Span:
    """The offset as given, or else as it follows from the distance to the toe.

    A pipe with neither can be anywhere in its position; at position 4, from the inner crest line down.
    """
    start = dike["crest_width_m"] if position == Position.INNER_CREST else limits[position].river_end
    end = limits[position].land_end
    estimate = Span(start.low, end.high, start.blanks | end.blanks | OFFSET_BIT)
    from_toe_m = values["toe_distance_m"]
    if not np.isnan(from_toe_m).all():
        on_river = position <= Position.OUTER_TOE
        placed = _outer_toe(limits) - from_toe_m if on_river else _inner_toe(limits) + from_toe_m
        estimate = Span.choose(np.isnan(from_toe_m), estimate, placed)
    return given_or(values["offset_m"], estimate)


def _toe_distance(values: Values, offset: Span, position: Position, limits: Zones, settings: Settings) -> Span:
    """From the nearest toe outward; zero for a pipe in the dike."""
    least_m, most_m = {
        Position.FORELAND: (settings.foreland_from_m, FAR),
        Position.OUTER_TOE: (0.0, settings.foreland_from_m),
        Position.INNER_TOE: (0.0, settings.near_hinterland_from_m),
        Position.NEAR_HINTERLAND: (settings.near_hinterland_from_m, settings.hinterland_from_m),
        Position.HINTERLAND: (settings.hinterland_from_m, FAR),
    }.get(position, (0.0, 0.0))
    measured = _outer_toe(limits) - offset if position <= Position.OUTER_TOE else offset - _inner_toe(limits)
    anywhere = Span(np.array(least_m), np.array(most_m), np.array(OFFSET_BIT))
    without_offset = given_or(values["toe_distance_m"], anywhere)
    return Span.choose(np.isnan(values["offset_m"]), without_offset, measured.at_least(least_m).at_most(most_m))


def _ditch_distance(toe_distance: Span, dike: dict[str, Span], position: Position) -> Span:
    """From the pipe to the nearer bank of the ditch; negative between the banks. Only pipes behind the toe have one."""
    none = Span.exact(np.full(len(toe_distance.low), FAR))
    if position < Position.INNER_TOE:
        return none
    depth, near_bank = dike["ditch_depth_m"], dike["ditch_distance_m"]
    far_bank = near_bank + dike["ditch_width_m"] + depth * (2 * DITCH_BANK_SLOPE)
    distance = (near_bank - toe_distance).at_least(toe_distance - far_bank)
    if_ditch_possible = Span.choose(depth.low == 0, distance.or_else(replace(none, blanks=depth.blanks)), distance)
    return Span.choose(depth.high == 0, none, if_ditch_possible)


def _drop(offset: Span, dike: dict[str, Span], position: Position) -> Span:
    """From the crest down to the ground at the pipe; the berm's edge counts at its foot."""
    height = dike["dike_height_m"]
    if position == Position.INNER_CREST:
        return ((offset - dike["crest_width_m"]) / dike["inner_slope"]).at_least(0).at_most(height)
    if position == Position.BERM:
        return (height - dike["berm_height_m"]).at_least(0)
    return height


def _seepage_ratio(crater_edge: Span, crest_to_floor: Span, height: Span, limits: Zones) -> Span:
    """The seepage length per metre of head to the crater, over that to the inner toe, with the river at the crest."""
    length_to_crater = (crater_edge - _outer_toe(limits)).at_least(0)
    toe_to_toe = _inner_toe(limits) - _outer_toe(limits)
    return length_to_crater / crest_to_floor * height / toe_to_toe


def _overtopping_factor(dike: dict[str, Span]) -> Span:
    """How much more often damaged grass fails than sound grass: P(q > 0.1 l/s/m) / P(q > 10 l/s/m) − 1.

    The chance of a water level falls tenfold with each decimation height.
    """
    in_wave_heights = (Span.exact(OVERTOPPING_SLOPE) / dike["outer_slope"]).at_most(OVERTOPPING_CAP)
    decades = (in_wave_heights * dike["wave_height_m"] / dike["decimation_height_m"]).at_most(_MOST_DECADES)
    return Span(10**decades.low - 1, 10**decades.high - 1, decades.blanks)


def _zone_clearance(
    offset: Span, reach: Span, depth: Span, drop: Span, dike: dict[str, Span], position: Position, settings: Settings
) -> Span:
    """The level distance from the crater to zone 1; at position 4 also to zone 2, a strip along the slope of zone 1.

    Zone 1 is the part of the dike that must survive: the outer slope, some crest, and a slope down from there.
    """
    slope = dike["sand_core"] * (settings.zone1_slope_sand - settings.zone1_slope_clay) + settings.zone1_slope_clay
    if position == Position.INNER_CREST:
        spare_crest = dike["crest_width_m"].at_most(offset) - settings.zone1_crest_m
        pipe_to_zone1 = spare_crest + (dike["inner_slope"] - slope) * drop
    else:
        pipe_to_zone1 = offset - settings.zone1_crest_m - slope * drop
    if position > Position.BERM:
        return pipe_to_zone1 - reach
    # Zone 1 runs on under the ground, down to the level of the toe, and the crater can touch it there. A half ellipse
    # touches a slope that meets the ground at √(reach² + (slope · depth)²) from its centre.
    run = slope * depth
    touching = Span(np.hypot(reach.low, run.low), np.hypot(reach.high, run.high), run.blanks)
    if position == Position.BERM:
        return pipe_to_zone1 - touching.at_most(reach + slope * dike["berm_height_m"])
    return pipe_to_zone1 - touching.at_least(reach + depth * settings.zone2_crater_depths)
