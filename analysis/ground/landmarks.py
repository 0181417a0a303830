"""Finding the crest, the berm and the toes in a surveyed ground line. The thresholds are this project's own."""

import numpy as np

from ...datasets.core.records import Floats, Landmarks
from ...datasets.core.text import InputError, translated
from ...datasets.dikes.profile_files import Points
from .lines import between, level, mirrored, runs_of, simplified

_NOISE_M = 0.12  # smaller bumps are the survey's, not the dike's
_STEEP = 1 / 8  # a steeper fall is a slope; a gentler one is crest, berm or land
_NEARLY_LEVEL = _STEEP / 4
_LEAST_DROP_M = 0.5  # a lower slope is not the dike's
_LEDGE_M = 1.0  # a level step this narrow does not end a slope
_DRY_TOP_M = 0.01  # this much of the highest ground counts as dry, however high the river
_LEAST_CREST_M = 0.5
_LEAST_BERM_M = 2.0
_WIDEST_OUTER_BERM_M = 15.0  # wider level ground is foreland
_TOE_MARGIN_M = 0.25  # ground this near the level of the land has reached it

# The level of the land is a percentile of the ground over a reach beyond the slope's foot.
# The foreland's is its median, as the river bed lies lower; the hinterland's is low, as a berm lies higher.
_FORELAND_REACH_M = 15.0
_FORELAND_PERCENTILE = 50
_HINTERLAND_REACH_M = 70.0
_HINTERLAND_PERCENTILE = 30
_LAND_SAMPLES = 200

_NOT_FOUND = translated("no dike was found in the ground line; give its toes and crest under `points`")
_DISORDER = translated(
    "outer toe, outer crest, inner crest, berm and inner toe must follow from river to land, within the ground line"
)


def find_landmarks(
    surface: Floats, river_level_m: float, polder_level_m: float, given: Points
) -> tuple[float, Landmarks]:
    """The x of the outer crest line, and the landmarks as offsets from there. The river lies at low x.

    A point that is `given` is kept. Raises `InputError` if no dike is found, or if the points are out of order.
    """
    line = simplified(surface, _NOISE_M)
    turned = mirrored(line)  # the river's side is searched as if it were a land side
    peak_x = _peak_x(line, river_level_m)
    outer_crest = given.outer_crest_x
    if outer_crest is None:
        outer_crest = -_edge_x(turned, -peak_x)
    inner_crest = given.inner_crest_x
    if inner_crest is None:
        inner_crest = max(_edge_x(line, peak_x), outer_crest + _LEAST_CREST_M)
    outer_toe = given.outer_toe_x
    if outer_toe is None:
        outer_toe = -_outer_toe_x(turned, -outer_crest, river_level_m)
    inner_toe = given.inner_toe_x
    if inner_toe is None:
        inner_toe = _toe_x(line, inner_crest, _HINTERLAND_REACH_M, _HINTERLAND_PERCENTILE, water_z=polder_level_m)
    berm_start, berm_end = _berm_x(line, inner_crest, inner_toe, given)

    try:
        marks = Landmarks(
            outer_toe_m=outer_toe - outer_crest,
            inner_crest_m=inner_crest - outer_crest,
            berm_start_m=berm_start - outer_crest,
            berm_end_m=berm_end - outer_crest,
            inner_toe_m=inner_toe - outer_crest,
        )
    except ValueError as error:
        raise InputError(_DISORDER, "points") from error
    highest_toe_z = level(surface, [outer_toe, inner_toe]).max()
    lowest_crest_z = level(surface, [outer_crest, inner_crest]).min()
    if outer_toe < surface[0, 0] or inner_toe > surface[-1, 0] or highest_toe_z >= lowest_crest_z:
        raise InputError(_DISORDER, "points")
    return outer_crest, marks


def _peak_x(line: Floats, river_level_m: float) -> float:
    """The top of the first ground that stands above the river; a higher bank may lie further inland."""
    x, z = line.T
    first, after = runs_of(z > min(river_level_m, z.max() - _DRY_TOP_M))[0]
    return float(x[first + z[first:after].argmax()])


def _slopes(line: Floats, from_x: float) -> list[tuple[float, float]]:
    """The top and the foot of each stretch beyond this x that falls steeply and far enough to be the dike's."""
    x, z = between(line, from_x, max(line[-1, 0], from_x + 1)).T
    steep = -np.diff(z) > _STEEP * np.diff(x)
    return [(float(x[top]), float(x[foot])) for top, foot in runs_of(steep) if z[top] - z[foot] >= _LEAST_DROP_M]


def _first_slope(line: Floats, from_x: float) -> tuple[float, float]:
    """The first of those, with any that follow it past a mere ledge."""
    found = _slopes(line, from_x)
    if not found:
        raise InputError(_NOT_FOUND)
    top_x, foot_x = found[0]
    for start_x, end_x in found[1:]:
        if start_x - foot_x <= _LEDGE_M:
            foot_x = end_x
    return top_x, foot_x


def _edge_x(line: Floats, peak_x: float) -> float:
    return _first_slope(line, peak_x)[0]


def _toe_x(line: Floats, crest_x: float, reach_m: float, percentile: float, water_z: float) -> float:
    """The first corner at which the ground has come down to the land beyond, or where a slope passes that level."""
    foot_x = _first_slope(line, crest_x)[1]
    land_z = np.percentile(
        level(line, np.linspace(foot_x, min(foot_x + reach_m, line[-1, 0]), _LAND_SAMPLES)), percentile
    )
    land_z = max(float(land_z), water_z)  # behind a pond, the dike ends at the water line
    part = between(line, crest_x, line[-1, 0])
    corner = max(int(np.argmax(part[:, 1] <= land_z + _TOE_MARGIN_M)), 1)
    (x0, z0), (x1, z1) = part[corner - 1], part[corner]
    if z1 < land_z - _TOE_MARGIN_M:  # the slope runs on into a ditch
        return float(x0 + (x1 - x0) * (z0 - land_z) / (z0 - z1))
    # A long, gentle fall that begins near the level of the land is hinterland, not berm.
    is_land = z0 - z1 < _NEARLY_LEVEL * (x1 - x0) and z0 < land_z + 2 * _TOE_MARGIN_M
    return float(x0 if is_land else x1)


def outer_berms_m(surface: Floats, marks: Landmarks) -> float:
    """How far the outer toe lies beyond the foot of the upper slope. In `surface` the outer crest lies at x = 0."""
    turned = mirrored(simplified(surface, _NOISE_M))
    return max(0.0, -marks.outer_toe_m - _toe_x(turned, 0.0, _FORELAND_REACH_M, _FORELAND_PERCENTILE, water_z=-np.inf))


def _outer_toe_x(turned: Floats, crest_x: float, river_level_m: float) -> float:
    """Where the outer slope ends, below any berms. In `turned` the river lies at high x."""

    def toe_beyond(x: float) -> float:
        return _toe_x(turned, x, _FORELAND_REACH_M, _FORELAND_PERCENTILE, water_z=-np.inf)

    toe_x = toe_beyond(crest_x)
    while slopes := _slopes(turned, toe_x):
        next_top_x, _ = slopes[0]
        if next_top_x - toe_x > _WIDEST_OUTER_BERM_M and level(turned, toe_x) < river_level_m:
            break  # this is foreland, which ground that stays dry is not
        lower_x = toe_beyond(toe_x)
        if level(turned, toe_x) - level(turned, lower_x) < _LEAST_DROP_M:  # only a ditch, with foreland beyond it
            break
        toe_x = lower_x
    return toe_x


def _berm_x(line: Floats, crest_x: float, toe_x: float, given: Points) -> tuple[float, float]:
    """Where the berm starts and ends. Without a berm, both lie at the toe."""
    start_x, end_x = _longest_gentle_stretch(line, crest_x, toe_x) if given.berm else (toe_x, toe_x)
    if given.berm_start_x is not None:
        start_x = given.berm_start_x
    if given.berm_end_x is not None:
        end_x = given.berm_end_x
    return (toe_x, toe_x) if start_x == end_x else (start_x, end_x)


def _longest_gentle_stretch(line: Floats, crest_x: float, toe_x: float) -> tuple[float, float]:
    x, z = between(line, crest_x, max(toe_x, crest_x + 0.1)).T
    gentle = -np.diff(z) <= _STEEP * np.diff(x)
    berms = [
        (float(x[start]), float(x[end]))
        for start, end in runs_of(gentle)
        if start > 0 and x[end] - x[start] >= _LEAST_BERM_M  # a stretch that starts at the crest is still crest
    ]
    return max(berms, key=lambda berm: berm[1] - berm[0], default=(toe_x, toe_x))
