"""The ditch behind a dike, measured in the dike columns. The thresholds are this project's own.

Points are (offset toward the land, level). The columns describe a ditch in level land, with banks of 1:1.5.
"""

from collections.abc import Mapping

import numpy as np

from ..core.records import Floats
from .profile import DITCH_BANK_SLOPE

_REACH_M = 80.0  # a ditch further behind the toe than this is not the dike's
_LEAST_DEPTH_M = 0.4  # a shallower hollow is a furrow
_STEP_M = 0.02
_MARKS = ("ditch_near_bank", "ditch_near_bed", "ditch_far_bed")


def marked_ditch(points: Mapping[str, tuple[float, float]]) -> dict[str, float]:
    """The columns of the ditch that a survey's characteristic points mark; none if they mark none behind the toe."""
    if not all(name in points for name in _MARKS):
        return {}
    (toe_x, toe_z), (bank_x, bank_z) = points["BIT"], points["ditch_near_bank"]
    (near_x, near_z), (far_x, far_z) = points["ditch_near_bed"], points["ditch_far_bed"]
    depth_m = max(toe_z, bank_z) - min(near_z, far_z)
    if depth_m <= 0 or not toe_x <= near_x <= far_x:
        return {}
    return _columns(bank_x - toe_x, depth_m, far_x - near_x)


def ditch_in(surface: Floats, toe_x: float) -> dict[str, float]:
    """The columns of the first ditch in a ground line behind the inner toe; none if the line shows none.

    The ditch that they describe has its bed at the same level, and is as wide at half its depth.
    """
    x = np.arange(toe_x, surface[-1, 0], _STEP_M)
    z = np.interp(x, *surface.T)
    # The level to which water would fill each place, between the highest ground before it and behind it.
    brim_z = np.minimum(np.maximum.accumulate(z), np.maximum.accumulate(z[::-1])[::-1])
    deep = np.flatnonzero((brim_z - z >= _LEAST_DEPTH_M) & (x <= toe_x + _REACH_M))
    if not len(deep):
        return {}
    first = deep[0]
    end = first + int(np.argmax(brim_z[first:] - z[first:] < _LEAST_DEPTH_M / 2))
    bed = first + int(z[first:end].argmin())
    above_half_depth = np.flatnonzero(z >= (z[bed] + brim_z[bed]) / 2)
    near_x, far_x = x[above_half_depth[above_half_depth < bed][-1]], x[above_half_depth[above_half_depth > bed][0]]
    depth_m = max(z[0], brim_z[bed]) - z[bed]
    half_bank_m = DITCH_BANK_SLOPE * depth_m / 2
    return _columns(near_x - half_bank_m - toe_x, depth_m, far_x - near_x - 2 * half_bank_m)


def _columns(distance_m: float, depth_m: float, width_m: float) -> dict[str, float]:
    sizes = {"ditch_distance_m": distance_m, "ditch_depth_m": depth_m, "ditch_width_m": width_m}
    return {name: round(max(float(size), 0.0), 2) for name, size in sizes.items()}
