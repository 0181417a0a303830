"""Uplift, heave and backward erosion (STPH), by the semi-probabilistic rules of WBI 2017.

Deltares 11205513-002 (2020), section 2.3.5, refers for these to the detailed assessment in Bijlage III of the
Ministeriële Regeling. Throughout, `cover_m` is the thickness d of the cover layer at the exit point, and
`excess_head_m` is the head in the sand less the level of the exit, φ − e.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...datasets.core.records import Floats, Landmarks
from ...datasets.dikes.cross_section import WATER_WEIGHT_KN_M3
from ...datasets.dikes.profile import Aquifer, Profile, Seepage
from ..ground.lines import level
from .reliability import probability, reliability_index


class _Calibration(NamedTuple):
    """The coefficients of β = (ln(F / b) + c·β_norm) / a, which turns a safety factor into a reliability index."""

    a: float
    b: float
    c: float


_CALIBRATIONS = {
    "uplift": _Calibration(a=0.46, b=0.48, c=0.27),
    "heave": _Calibration(a=0.48, b=0.37, c=0.30),
    "sellmeijer": _Calibration(a=0.37, b=1.04, c=0.43),
}

_CRITICAL_HEAVE_GRADIENT = 0.3
_HEAD_LOSS_PER_M_OF_COVER = 0.3  # in the channel through the cover: the 0.3d rule

# Sellmeijer's rule
_GRAVITY_M_S2 = 9.81
_WATER_VISCOSITY_M2_S = 1.33e-6
_WHITE_COEFFICIENT = 0.25
_BEDDING_ANGLE_DEG = 37
_SUBMERGED_GRAIN_WEIGHT_KN_M3 = 16.19
_REFERENCE_D70_M = 2.08e-4

# This project's own
_EXIT_STEP_M = 0.25  # between the exit points that are tried
_ENDLESS_LAYER_M = 1e4
_THINNEST_COVER_M = 1e-9
_NEAR_ONE = 1e-7
_LEAST_LOAD = 1e-300


def _safety_factor(strength: ArrayLike, load: ArrayLike) -> Floats:
    """Strength over load. It is infinite where no head drives the water."""
    load = np.asarray(load, float)
    return np.where(load > 0, np.asarray(strength) / np.maximum(load, _LEAST_LOAD), np.inf)


def uplift_factor(cover_m: ArrayLike, cover_weight_kn_m3: ArrayLike, excess_head_m: ArrayLike) -> Floats:
    """F = d·(γ_sat − γ_w)/γ_w / (φ − e), for a cover whose wet weight is γ_sat."""
    submerged_ratio = np.maximum(np.asarray(cover_weight_kn_m3) / WATER_WEIGHT_KN_M3 - 1, 0)
    return _safety_factor(np.asarray(cover_m) * submerged_ratio, excess_head_m)


def heave_factor(cover_m: ArrayLike, excess_head_m: ArrayLike) -> Floats:
    """F = 0.3·d / (φ − e)."""
    return _safety_factor(_CRITICAL_HEAVE_GRADIENT * np.asarray(cover_m), excess_head_m)


def sellmeijer_factor(critical_head_m: ArrayLike, head_m: ArrayLike, cover_m: ArrayLike) -> Floats:
    """F = H_c / (h − e − 0.3·d), where `head_m` is the river's level less that of the exit, h − e."""
    return _safety_factor(critical_head_m, np.asarray(head_m) - _HEAD_LOSS_PER_M_OF_COVER * np.asarray(cover_m))


def sellmeijer_head_m(
    seepage_length_m: ArrayLike, aquifer: Aquifer, *, grain_weight_kn_m3: float = _SUBMERGED_GRAIN_WEIGHT_KN_M3
) -> Floats:
    """The critical head H_c, above which backward erosion works its way through to the river.

        H_c = L·F_resistance·F_scale·F_geometry
        F_resistance = 0.25·γ_grain/γ_w·tan 37°
        F_scale = d70_ref / (κ·L)^(1/3)·(d70 / d70_ref)^0.4
        F_geometry = 0.91·(D/L)^(0.28 / ((D/L)^2.8 − 1) + 0.04)

    L is the seepage length, D the aquifer's thickness and κ its intrinsic permeability.
    `grain_weight_kn_m3` is the weight of the grains under water.
    """
    length_m = np.asarray(seepage_length_m, float)
    intrinsic_permeability_m2 = _WATER_VISCOSITY_M2_S * aquifer.permeability_m_s / _GRAVITY_M_S2
    bedding = math.tan(math.radians(_BEDDING_ANGLE_DEG))
    resistance = _WHITE_COEFFICIENT * grain_weight_kn_m3 / WATER_WEIGHT_KN_M3 * bedding
    relative_d70 = aquifer.d70_m / _REFERENCE_D70_M
    scale = _REFERENCE_D70_M / np.cbrt(intrinsic_permeability_m2 * length_m) * relative_d70**0.4
    depth_ratio = aquifer.thickness_m / length_m
    # The exponent divides by zero at D = L, though F_geometry is smooth there.
    depth_ratio = np.where(np.abs(depth_ratio - 1) < _NEAR_ONE, 1 + _NEAR_ONE, depth_ratio)
    geometry_exponent = 0.28 / (depth_ratio**2.8 - 1) + 0.04
    return length_m * resistance * scale * 0.91 * depth_ratio**geometry_exponent


def piping_index(part: Literal["uplift", "heave", "sellmeijer"], factor: ArrayLike, norm_years: float) -> Floats:
    """The reliability index β that goes with the safety factor of one part, under a norm of 1/`norm_years`."""
    calibration = _CALIBRATIONS[part]
    norm_index = reliability_index(1 / norm_years)
    with np.errstate(divide="ignore"):  # with no cover left the factor is 0, and β is −∞
        return (np.log(np.asarray(factor) / calibration.b) + calibration.c * norm_index) / calibration.a


def aquifer_head_m(seepage: Seepage, marks: Landmarks, x: Floats) -> Floats:
    """The head φ in the sand at each x, at high water. Its shape is this project's choice.

    It runs straight from the river's level at the outer toe to the damped level at the inner toe, and dies away
    inland with the leakage length.
    """
    aquifer = seepage.aquifer
    under_dike = np.interp(x, [marks.outer_toe_m, marks.inner_toe_m], [1.0, aquifer.damping])
    damping = under_dike * np.exp(-np.maximum(x - marks.inner_toe_m, 0) / aquifer.leakage_length_m)
    return seepage.polder_level_m + damping * (seepage.river_level_m - seepage.polder_level_m)


def cover_weight_kn_m3(seepage: Seepage, cover_m: Floats) -> Floats:
    """The mean wet weight of the lowest `cover_m` of the cover. What a crater leaves is often the lightest part."""
    _, top_weight_kn_m3 = seepage.cover[-1]
    thicknesses_m, weights_kn_m3 = np.array([*seepage.cover, (_ENDLESS_LAYER_M, top_weight_kn_m3)]).T
    layer_tops_m = np.append(0, thicknesses_m.cumsum())
    weight_below_kpa = np.append(0, (thicknesses_m * weights_kn_m3).cumsum())
    height_m = np.maximum(cover_m, _THINNEST_COVER_M)
    return np.interp(height_m, layer_tops_m, weight_below_kpa) / height_m


def piping_probability(profile: Profile, ground: Floats, *, dry: bool = False, filled_by_boil: bool = False) -> float:
    """The yearly chance of piping at the worst exit point of the line `ground`, behind the inner crest.

    Water leaves a `dry` hollow, such as a crater, at its floor. It leaves a ditch at the polder level.
    A boil that carries sand has filled even a dry hollow, so with `filled_by_boil` Sellmeijer's rule takes the polder
    level there too. Uplift and heave come before the boil, and keep the floor.
    """
    seepage, marks, norm_years = profile.seepage, profile.landmarks, profile.norm.norm_years
    from_x = max(ground[0, 0], marks.inner_crest_m)
    corners_x = ground[ground[:, 0] >= from_x, 0]
    exit_x = np.append(np.arange(from_x, ground[-1, 0], _EXIT_STEP_M), corners_x)
    floor_z = level(ground, exit_x) - seepage.ground_drop_m
    water_z = np.maximum(floor_z, seepage.polder_level_m)
    exit_z = floor_z if dry else water_z
    boil_z = water_z if filled_by_boil else exit_z
    cover_m = np.maximum(floor_z - seepage.aquifer_top_m, 0)
    excess_head_m = aquifer_head_m(seepage, marks, exit_x) - exit_z
    entry_x = marks.outer_toe_m + seepage.uncounted_m - seepage.entry_distance_m
    critical_head_m = sellmeijer_head_m(exit_x - entry_x, seepage.aquifer)

    uplift = uplift_factor(cover_m, cover_weight_kn_m3(seepage, cover_m), excess_head_m)
    heave = heave_factor(cover_m, excess_head_m)
    sellmeijer = sellmeijer_factor(critical_head_m, seepage.river_level_m - boil_z, cover_m)
    indices = (
        piping_index("uplift", uplift, norm_years),
        piping_index("heave", heave, norm_years),
        piping_index("sellmeijer", sellmeijer, norm_years),
    )
    # Piping needs all three parts, so the least likely one counts (Deltares 11205513-002, equation 6).
    index_at_exit = np.max(indices, axis=0)
    return probability(float(index_at_exit.min(initial=np.inf)))
