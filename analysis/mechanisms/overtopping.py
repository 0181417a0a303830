"""Wave overtopping (GEKB), by "Technisch Rapport Golfoploop en Golfoverslag bij Dijken" (TAW, 2002).

Deltares 11205513-002 (2020), section 2.3.2, takes the two chances of overtopping from Hydra-NL. Estimating them from a
water level whose chance falls tenfold per decimation height is this project's own choice.
Throughout, `slope` is the outer slope's run per metre of rise, and a freeboard is the crest's height above the river.
"""

import math
from typing import NamedTuple

from ...datasets.dikes.profile import Overtopping, Waves

# The discharge that grass bears without a crater and with one (Deltares 11205513-002, table 8)
WHOLE_GRASS_M3_S_M = 10e-3
DAMAGED_GRASS_M3_S_M = 0.1e-3

# TAW 2002
_GRAVITY_M_S2 = 9.80665
_BREAKING_FACTOR = 0.067
_BREAKING_DECAY = 4.3
_SURGING_FACTOR = 0.2
_SURGING_DECAY = 2.3
_REDUCTION_PER_DEG = 0.0033
_MOST_OBLIQUE_DEG = 80

# Limits on powers of ten, which keep a chance within what a float can hold
_MOST_DECADES_MORE_OFTEN = 300
_MOST_DECADES_FROM_NORM = 30


class _Curve(NamedTuple):
    """The discharge against the freeboard Rc: q = q_at_crest·exp(−Rc / decay_m)."""

    at_crest_m3_s_m: float
    decay_m: float


def _curves(
    wave_height_m: float,
    period_s: float,
    slope: float,
    reduction: float = 1.0,
    breaking: float = _BREAKING_DECAY,
    surging: float = _SURGING_DECAY,
) -> tuple[_Curve, _Curve]:
    """The curves for breaking and for surging waves. The lower of the two counts."""
    steepness = 2 * math.pi * wave_height_m / (_GRAVITY_M_S2 * period_s**2)
    breaker_parameter = 1 / slope / math.sqrt(steepness)  # ξ
    scale_m3_s_m = math.sqrt(_GRAVITY_M_S2 * wave_height_m**3)
    breaking_waves = _Curve(
        at_crest_m3_s_m=scale_m3_s_m * _BREAKING_FACTOR * math.sqrt(slope) * breaker_parameter,
        decay_m=wave_height_m * breaker_parameter * reduction / breaking,
    )
    surging_waves = _Curve(at_crest_m3_s_m=scale_m3_s_m * _SURGING_FACTOR, decay_m=wave_height_m * reduction / surging)
    return breaking_waves, surging_waves


def taw_discharge_m3_s_m(
    freeboard_m: float,
    wave_height_m: float,
    period_s: float,
    slope: float,
    *,
    roughness: float = 1.0,
    angle_deg: float = 0.0,
    breaking: float = _BREAKING_DECAY,
    surging: float = _SURGING_DECAY,
) -> float:
    """The mean discharge q over a metre of crest, for waves of height H and period T.

        q / √(g·H³) = min(0.067/√tan α·ξ·exp(−4.3·Rc / (H·ξ·γ_f·γ_β)), 0.2·exp(−2.3·Rc / (H·γ_f·γ_β)))

    `roughness` is γ_f, which is 1 for grass. `angle_deg` is 0 for waves that come head-on, and sets γ_β.
    `breaking` and `surging` take the place of the 4.3 and the 2.3.
    """
    obliqueness = 1 - _REDUCTION_PER_DEG * min(abs(angle_deg), _MOST_OBLIQUE_DEG)  # γ_β
    curves = _curves(wave_height_m, period_s, slope, roughness * obliqueness, breaking, surging)
    return min(curve.at_crest_m3_s_m * math.exp(-freeboard_m / curve.decay_m) for curve in curves)


def freeboard_m(discharge_m3_s_m: float, waves: Waves, slope: float) -> float:
    """How far under the crest the river stands when this much comes over, with waves head-on against grass."""
    period_s = math.sqrt(2 * math.pi * waves.height_m / (_GRAVITY_M_S2 * waves.steepness))
    curves = _curves(waves.height_m, period_s, slope)
    return min(curve.decay_m * math.log(curve.at_crest_m3_s_m / discharge_m3_s_m) for curve in curves)


def overtopping_chances(over_10_l_s_m: float, waves: Waves, slope: float) -> Overtopping:
    """The yearly chances of more than 10 and more than 0.1 l/s/m, given the first of them."""
    lower_by_m = freeboard_m(DAMAGED_GRASS_M3_S_M, waves, slope) - freeboard_m(WHOLE_GRASS_M3_S_M, waves, slope)
    times_as_often = 10 ** min(lower_by_m / waves.decimation_height_m, _MOST_DECADES_MORE_OFTEN)
    return Overtopping(over_10_l_s_m=over_10_l_s_m, over_0_1_l_s_m=min(1.0, over_10_l_s_m * times_as_often))


def chances_at_freeboard(design_freeboard: float, norm_years: float, waves: Waves, slope: float) -> Overtopping:
    """Both yearly chances, for a crest this many metres above the level that is exceeded as often as the norm."""
    spare_m = design_freeboard - freeboard_m(WHOLE_GRASS_M3_S_M, waves, slope)
    decades_rarer = min(max(spare_m / waves.decimation_height_m, -_MOST_DECADES_FROM_NORM), _MOST_DECADES_FROM_NORM)
    return overtopping_chances(min(1.0, 10**-decades_rarer / norm_years), waves, slope)


def design_freeboard_m(over_10_l_s_m: float, norm_years: float, waves: Waves, slope: float) -> float:
    """The freeboard at the level that is exceeded as often as the norm, given the yearly chance of over 10 l/s/m."""
    decades_rarer = -math.log10(over_10_l_s_m * norm_years)
    return freeboard_m(WHOLE_GRASS_M3_S_M, waves, slope) + waves.decimation_height_m * decades_rarer
