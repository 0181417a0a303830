"""Wave overtopping (GEKB), by "Technisch Rapport Golfoploop en Golfoverslag bij Dijken" (TAW, 2002)."""

import math

from ...datasets.dikes.profile import Overtopping, Waves

_GRAVITY_M_S2 = 9.80665
WHOLE_GRASS_M3_S_M = 10e-3
DAMAGED_GRASS_M3_S_M = 0.1e-3


def _branches(
    wave_height_m: float, period_s: float, slope: float, reduction: float, breaking: float = 4.3, surging: float = 2.3
) -> list[tuple[float, float]]:
    """For breaking and surging waves: the discharge at no freeboard, and the freeboard that divides it by e."""
    breaker = 1 / slope / math.sqrt(2 * math.pi * wave_height_m / (_GRAVITY_M_S2 * period_s**2))
    scale = math.sqrt(_GRAVITY_M_S2 * wave_height_m**3)
    return [
        (scale * 0.067 * math.sqrt(slope) * breaker, wave_height_m * breaker * reduction / breaking),
        (scale * 0.2, wave_height_m * reduction / surging),
    ]


def taw_discharge_m3_s_m(
    freeboard_m: float,
    wave_height_m: float,
    period_s: float,
    slope: float,
    *,
    roughness: float = 1.0,
    angle_deg: float = 0.0,
    breaking: float = 4.3,
    surging: float = 2.3,
) -> float:
    """The mean discharge over a slope of 1:`slope`."""
    reduction = roughness * (1 - 0.0033 * min(abs(angle_deg), 80))
    branches = _branches(wave_height_m, period_s, slope, reduction, breaking, surging)
    return min(discharge * math.exp(-freeboard_m / decay_m) for discharge, decay_m in branches)


def freeboard_m(discharge_m3_s_m: float, waves: Waves, slope: float) -> float:
    """How far under the crest the river stands when this much comes over, with waves head-on against grass."""
    period_s = math.sqrt(2 * math.pi * waves.height_m / (_GRAVITY_M_S2 * waves.steepness))
    branches = _branches(waves.height_m, period_s, slope, 1.0)
    return min(decay_m * math.log(discharge / discharge_m3_s_m) for discharge, decay_m in branches)


def overtopping_chances(over_10_l_s_m: float, waves: Waves, slope: float) -> Overtopping:
    """Both chances from the first, for a water level whose chance falls tenfold per decimation height."""
    lower_m = freeboard_m(DAMAGED_GRASS_M3_S_M, waves, slope) - freeboard_m(WHOLE_GRASS_M3_S_M, waves, slope)
    more_often = 10 ** min(lower_m / waves.decimation_height_m, 300)
    return Overtopping(over_10_l_s_m=over_10_l_s_m, over_0_1_l_s_m=min(1.0, over_10_l_s_m * more_often))


def chances_at_freeboard(design_freeboard: float, norm_years: float, waves: Waves, slope: float) -> Overtopping:
    """Both chances for a crest this far above the level that is exceeded as often as the norm."""
    spare_m = design_freeboard - freeboard_m(WHOLE_GRASS_M3_S_M, waves, slope)
    rarer = min(max(spare_m / waves.decimation_height_m, -30), 30)
    return overtopping_chances(min(1.0, 10**-rarer / norm_years), waves, slope)


def design_freeboard_m(over_10_l_s_m: float, norm_years: float, waves: Waves, slope: float) -> float:
    """How far under the crest the level lies that is exceeded as often as the norm."""
    rarer = -math.log10(over_10_l_s_m * norm_years)
    return freeboard_m(WHOLE_GRASS_M3_S_M, waves, slope) + waves.decimation_height_m * rarer
