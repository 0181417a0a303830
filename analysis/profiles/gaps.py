"""Values for what the user's own profile leaves open, drawn from the population. The sample is this project's own.

It holds every combination of a low and a high value, as the worst dike mostly lies in such a corner.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from ...datasets.core.settings import Settings
from ...datasets.dikes.population import DikeRanges, read_population
from ...datasets.dikes.profile import Overtopping, Profile, Seepage
from ..mechanisms.overtopping import chances_at_freeboard, overtopping_chances
from ..mechanisms.reliability import mechanism_requirements
from ..mechanisms.slopes import Side
from ..stability import Slip
from ..stability.columns import ground_line
from .calibrate import CalibrationError, calibrate_strengths, calibrated_aquifer
from .level_tables import chances_from_levels, crest_and_slope

LOW, HIGH = 0.05, 0.95  # quantiles of the population

# The population's name for a field of `Aquifer` or `Waves`, where it has another, and the factor to that field's unit
_IN_POPULATION = {
    "thickness_m": ("aquifer_thickness_m", 1.0),
    "d70_m": ("d70_mm", 1e-3),
    "height_m": ("wave_height_m", 1.0),
}


def drawn_value(name: str, quantile: float) -> float:
    """The population's value for a field of `Aquifer`, `Waves` or `DikeDesign`, at this quantile."""
    name, factor = _IN_POPULATION.get(name, (name, 1.0))
    return _picked(quantile)[name] * factor


@cache
def _picked(quantile: float) -> dict[str, Any]:
    return read_population().dikes.pick(np.full(len(DikeRanges.model_fields), quantile))


def corners(names: Sequence[str]) -> list[dict[str, float]]:
    """Every combination of a low and a high value for these fields."""
    choices = [[(name, drawn_value(name, quantile)) for quantile in (LOW, HIGH)] for name in names]
    return [dict(corner) for corner in product(*choices)]


def drawn_seepages(profile: Profile, seepage: Seepage, unknown: Sequence[str], settings: Settings) -> list[Seepage]:
    """The piping input with each draw of the aquifer's `unknown` fields.

    An unknown permeability is the highest at which the dike meets its norm. Where none is low enough, the dike is not
    what it was taken for, and gets the highest that is realistic.
    """
    if not unknown:
        return []
    allowed = mechanism_requirements(profile.norm)["STPH"]
    found = []
    for values in corners([name for name in unknown if name != "permeability_m_s"]):
        aquifer = seepage.aquifer.model_copy(update=values)
        if "permeability_m_s" in unknown:
            aquifer = aquifer.model_copy(update={"permeability_m_s": settings.most_permeability_m_s})
            with suppress(CalibrationError):
                drawn = replace(profile, seepage=replace(seepage, aquifer=aquifer))
                aquifer = calibrated_aquifer(drawn, allowed, settings)
        found.append(replace(seepage, aquifer=aquifer))
    return found


def overtopping_just_meets(profile: Profile) -> bool:
    """Whether so little is known of the waves and the water that overtopping is taken to just meet its norm."""
    return "height_m" in profile.gaps.waves and profile.gaps.water_levels is None


def drawn_overtopping(profile: Profile) -> list[Overtopping]:
    """The chances of overtopping with each draw of the waves."""
    gaps = profile.gaps
    if not gaps.waves:
        return []
    crest_z, slope = crest_and_slope(ground_line(profile.high_water.stages[-1]), profile.landmarks)
    draws = [gaps.given_waves.model_copy(update=values) for values in corners(gaps.waves)]
    if gaps.water_levels:
        return [chances_from_levels(gaps.water_levels, crest_z, waves, slope)[0] for waves in draws]
    if overtopping_just_meets(profile):
        return [overtopping_chances(mechanism_requirements(profile.norm)["GEKB"], waves, slope) for waves in draws]
    freeboard_m = crest_z - profile.seepage.river_level_m
    return [chances_at_freeboard(freeboard_m, profile.norm.norm_years, waves, slope) for waves in draws]


def drawn_strengths(profile: Profile, settings: Settings) -> list[tuple[Profile, dict[Side, Slip]]]:
    """The profile and its weakest slips, for each draw of its soils that can be made to just meet the norm.

    Raises `CalibrationError` if none can, and `StabilityError` if a slope cannot be computed.
    """
    found, errors = [], []
    for high_water, drawdown in profile.gaps.sections:
        try:
            found.append(calibrate_strengths(replace(profile, high_water=high_water, drawdown=drawdown), settings))
        except CalibrationError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found
