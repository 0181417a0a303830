"""Uplift, heave and backward erosion (STPH), by the semi-probabilistic rules of WBI 2017."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ...datasets.core.records import Floats, Landmarks
from ...datasets.dikes.cross_section import WATER_WEIGHT_KN_M3
from ...datasets.dikes.profile import Aquifer, Profile, Seepage
from ..ground.lines import level
from .reliability import probability, reliability_index

_CALIBRATIONS = {"uplift": (0.46, 0.48, 0.27), "heave": (0.48, 0.37, 0.30), "sellmeijer": (0.37, 1.04, 0.43)}
_EXIT_STEP_M = 0.25


def _ratio(strength: ArrayLike, load: ArrayLike) -> Floats:
    """With no driving head nothing fails."""
    load = np.asarray(load, float)
    return np.where(load > 0, np.asarray(strength) / np.maximum(load, 1e-300), np.inf)


def uplift_factor(cover_m: ArrayLike, cover_weight_kn_m3: ArrayLike, excess_head_m: ArrayLike) -> Floats:
    return _ratio(
        np.asarray(cover_m) * np.maximum(np.asarray(cover_weight_kn_m3) / WATER_WEIGHT_KN_M3 - 1, 0), excess_head_m
    )


def heave_factor(cover_m: ArrayLike, excess_head_m: ArrayLike) -> Floats:
    return _ratio(0.3 * np.asarray(cover_m), excess_head_m)


def sellmeijer_factor(critical_head_m: ArrayLike, head_m: ArrayLike, cover_m: ArrayLike) -> Floats:
    return _ratio(critical_head_m, np.asarray(head_m) - 0.3 * np.asarray(cover_m))


def sellmeijer_head_m(seepage_length_m: ArrayLike, aquifer: Aquifer, *, grain_weight_kn_m3: float = 16.19) -> Floats:
    """The critical head."""
    length_m, mean_d70_m = np.asarray(seepage_length_m, float), 2.08e-4
    intrinsic_m2 = 1.33e-6 * aquifer.permeability_m_s / 9.81
    resistance = 0.25 * grain_weight_kn_m3 / WATER_WEIGHT_KN_M3 * math.tan(math.radians(37))
    scale = mean_d70_m / np.cbrt(intrinsic_m2 * length_m) * (aquifer.d70_m / mean_d70_m) ** 0.4
    depth_ratio = aquifer.thickness_m / length_m
    depth_ratio = np.where(np.abs(depth_ratio - 1) < 1e-7, 1 + 1e-7, depth_ratio)  # 0/0 at exactly 1
    return length_m * resistance * scale * 0.91 * depth_ratio ** (0.28 / (depth_ratio**2.8 - 1) + 0.04)


def piping_index(part: Literal["uplift", "heave", "sellmeijer"], factor: ArrayLike, norm_years: float) -> Floats:
    """The reliability index that goes with a safety factor."""
    a, b, c = _CALIBRATIONS[part]
    with np.errstate(divide="ignore"):
        return (np.log(np.asarray(factor) / b) + c * reliability_index(1 / norm_years)) / a


def aquifer_head_m(seepage: Seepage, marks: Landmarks, x: Floats) -> Floats:
    """From the river level at the outer toe down to the damped level at the inner toe, and dying away inland."""
    aquifer = seepage.aquifer
    under_dike = np.interp(x, [marks.outer_toe_m, marks.inner_toe_m], [1.0, aquifer.damping])
    damping = under_dike * np.exp(-np.maximum(x - marks.inner_toe_m, 0) / aquifer.leakage_length_m)
    return seepage.polder_level_m + damping * (seepage.river_level_m - seepage.polder_level_m)


def cover_weight_kn_m3(seepage: Seepage, cover_m: Floats) -> Floats:
    """The mean weight of the lowest `cover_m` of the cover. What a crater leaves is often the lightest part."""
    thickness, weight = np.array([*seepage.cover, (1e4, seepage.cover[-1][1])]).T
    height_m = np.maximum(cover_m, 1e-9)
    return np.interp(height_m, np.append(0, thickness.cumsum()), np.append(0, (thickness * weight).cumsum())) / height_m


def piping_probability(profile: Profile, ground: Floats, *, dry: bool = False) -> float:
    """The chance at the worst exit point along this land-side stretch of ground. A crater is `dry`; a ditch is not."""
    seepage, marks, norm_years = profile.seepage, profile.landmarks, profile.norm.norm_years
    from_x = max(ground[0, 0], marks.inner_crest_m)
    x = np.union1d(np.arange(from_x, ground[-1, 0], _EXIT_STEP_M), ground[ground[:, 0] >= from_x, 0])
    floor = level(ground, x)
    cover_m = np.maximum(floor - seepage.aquifer_top_m, 0)
    exit_level = floor if dry else np.maximum(floor, seepage.polder_level_m)
    excess_m = aquifer_head_m(seepage, marks, x) - exit_level
    critical_m = sellmeijer_head_m(x - marks.outer_toe_m + seepage.entry_distance_m, seepage.aquifer)
    indices = (
        piping_index("uplift", uplift_factor(cover_m, cover_weight_kn_m3(seepage, cover_m), excess_m), norm_years),
        piping_index("heave", heave_factor(cover_m, excess_m), norm_years),
        piping_index(
            "sellmeijer", sellmeijer_factor(critical_m, seepage.river_level_m - exit_level, cover_m), norm_years
        ),
    )
    return probability(float(np.max(indices, axis=0).min(initial=np.inf)))
