"""Finding the crest, the berm and the toes in a surveyed ground line."""

import numpy as np

from ...datasets.core.records import Floats, Landmarks
from ...datasets.core.text import InputError, translated
from ...datasets.dikes.profile_files import Points
from .lines import between, level, mirrored, simplified

_NOISE_M = 0.12  # smaller bumps are the survey's, not the dike's
_STEEP = 1 / 8
_LEAST_DROP_M = 0.5
_LEDGE_M = 1.0  # a level step this narrow does not end a slope
_LEAST_BERM_M = 2.0
_TOE_MARGIN_M = 0.25

_NOT_FOUND = translated("no dike was found in the ground line; give its toes and crest under `points`")
_DISORDER = translated(
    "outer toe, outer crest, inner crest, berm and inner toe must follow from river to land, within the ground line"
)


def find_landmarks(
    surface: Floats, river_level_m: float, polder_level_m: float, given: Points
) -> tuple[float, Landmarks]:
    """The x of the outer crest line, and the landmarks from there. The river lies at low x."""
    line = simplified(surface, _NOISE_M)
    turned, peak_x = mirrored(line), _peak_x(line, river_level_m)
    outer_crest = -_edge_x(turned, -peak_x) if given.outer_crest_x is None else given.outer_crest_x
    inner_crest = _edge_x(line, peak_x) if given.inner_crest_x is None else given.inner_crest_x
    inner_crest = max(inner_crest, outer_crest + 0.5) if given.inner_crest_x is None else inner_crest
    # The foreland's level is its median, as the river bed lies lower; the hinterland's is low, as a berm lies higher.
    outer_toe = -_toe_x(turned, -outer_crest, 15.0, 50, -np.inf) if given.outer_toe_x is None else given.outer_toe_x
    inner_toe = _toe_x(line, inner_crest, 70.0, 30, polder_level_m) if given.inner_toe_x is None else given.inner_toe_x
    start, end = _berm_x(line, inner_crest, inner_toe) if given.berm else (inner_toe, inner_toe)
    start = start if given.berm_start_x is None else given.berm_start_x
    end = end if given.berm_end_x is None else given.berm_end_x
    names = "outer_toe_m", "inner_crest_m", "berm_start_m", "berm_end_m", "inner_toe_m"
    offsets = (
        x - outer_crest
        for x in (outer_toe, inner_crest, *((start, end) if start != end else [inner_toe] * 2), inner_toe)
    )
    try:
        marks = Landmarks(**dict(zip(names, offsets, strict=True)))
    except ValueError as error:
        raise InputError(_DISORDER, "points") from error
    toes_z = level(surface, [outer_toe, inner_toe])
    if (
        outer_toe < surface[0, 0]
        or inner_toe > surface[-1, 0]
        or toes_z.max() >= level(surface, [outer_crest, inner_crest]).min()
    ):
        raise InputError(_DISORDER, "points")
    return outer_crest, marks


def _peak_x(line: Floats, river_level_m: float) -> float:
    """The top of the first ground that stands above the river; a higher bank may lie further inland."""
    dry = np.flatnonzero(line[:, 1] > min(river_level_m, line[:, 1].max() - 0.01))
    first = np.split(dry, np.flatnonzero(np.diff(dry) > 1) + 1)[0]
    return float(line[first[line[first, 1].argmax()], 0])


def _first_slope(line: Floats, from_x: float) -> tuple[float, float]:
    """The top and the foot of the first stretch beyond this x that falls steeply and far enough to be the dike's."""
    part = between(line, from_x, max(line[-1, 0], from_x + 1))
    steep = -np.diff(part[:, 1]) > _STEEP * np.diff(part[:, 0])
    runs = np.flatnonzero(np.diff(np.concatenate([[0], steep, [0]]))).reshape(-1, 2)
    found = [(float(part[a, 0]), float(part[b, 0])) for a, b in runs if part[a, 1] - part[b, 1] >= _LEAST_DROP_M]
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
    land_z = np.percentile(level(line, np.linspace(foot_x, min(foot_x + reach_m, line[-1, 0]), 200)), percentile)
    land_z = max(float(land_z), water_z)  # behind a pond, the dike ends at the water line
    part = between(line, crest_x, line[-1, 0])
    corner = max(int(np.argmax(part[:, 1] <= land_z + _TOE_MARGIN_M)), 1)
    (x0, z0), (x1, z1) = part[corner - 1], part[corner]
    if z1 < land_z - _TOE_MARGIN_M:  # the slope runs on into a ditch
        return float(x0 + (x1 - x0) * (z0 - land_z) / (z0 - z1))
    # A long, gentle fall that begins near the level of the land is hinterland, not berm.
    return float(x0 if z0 - z1 < _STEEP / 4 * (x1 - x0) and z0 < land_z + 2 * _TOE_MARGIN_M else x1)


def _berm_x(line: Floats, crest_x: float, toe_x: float) -> tuple[float, float]:
    """The longest gentle stretch between the inner slope and the toe."""
    part = between(line, crest_x, max(toe_x, crest_x + 0.1))
    gentle = -np.diff(part[:, 1]) <= _STEEP * np.diff(part[:, 0])
    runs = np.flatnonzero(np.diff(np.concatenate([[0], gentle, [0]]))).reshape(-1, 2)
    berms = [
        (float(part[a, 0]), float(part[b, 0])) for a, b in runs if a > 0 and part[b, 0] - part[a, 0] >= _LEAST_BERM_M
    ]
    return max(berms, key=lambda berm: berm[1] - berm[0], default=(toe_x, toe_x))
