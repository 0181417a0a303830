"""What a table of water levels gives a profile: its river level and its overtopping chances, each with its account."""

from ...datasets.core.records import Floats, Landmarks
from ...datasets.core.text import Text, translated
from ...datasets.dikes.profile import Overtopping, Waves
from ...datasets.dikes.water_levels import WaterLevels
from ..ground.lines import between
from ..mechanisms.overtopping import DAMAGED_GRASS_M3_S_M, WHOLE_GRASS_M3_S_M, freeboard_m

_STATED_ROUNDING_M = 0.05  # a river level is stated to the decimetre

_LEVEL = translated("The river level of {level} m is that of {file} at 1/{norm}.")
_LOWER_LEVEL = translated(
    "river_level_m ({given} m) is used, though {file} gives it 1/{years} a year, against a norm of 1/{norm}."
)
_OVERTOPPING = translated(
    "Overtopping takes waves of {height} m, and the chances in {file} of {low} m (0.1 l/s/m) and {high} m (10 l/s/m)."
)
_ABOVE = translated("Above {end} m, {file} is extrapolated: ten times rarer per {step} m.")
_BELOW = translated("Under {end} m, {file} is extrapolated: ten times more often per {step} m.")
_RAISED = translated("In {file}, levels that were rarer than a higher one ({count}) took that level's chance.")


def crest_and_slope(surface: Floats, marks: Landmarks) -> tuple[float, float]:
    """The level of the outer crest, and the run per metre of rise of the outer slope, which waves run up.

    It is the steepest line from the crest to the lower half of the slope, so an outer berm does not flatten it.
    """
    x, z = between(surface, marks.outer_toe_m, 0.0).T
    toe_z, crest_z = z[0], z[-1]
    lower_half = z <= (toe_z + crest_z) / 2
    return float(crest_z), float((-x[lower_half] / (crest_z - z[lower_half])).min())


def river_level_m(levels: WaterLevels, norm_years: float, stated_m: float | None) -> tuple[float, list[Text]]:
    """The level at the norm unless one is stated, and the notes that tell the user so."""
    file = levels.source.name
    if stated_m is None:
        level_m = levels.level_m(norm_years)
        return level_m, [_LEVEL.format(level=level_m, file=file, norm=norm_years), *_caveats(levels, level_m)]
    note = _LOWER_LEVEL.format(given=stated_m, file=file, years=round(1 / levels.chance(stated_m)), norm=norm_years)
    is_too_low = 1 / levels.chance(stated_m + _STATED_ROUNDING_M) < norm_years
    return stated_m, [note] if is_too_low else []


def chances_from_levels(
    levels: WaterLevels, crest_z: float, waves: Waves, slope: float
) -> tuple[Overtopping, list[Text]]:
    """The chances of the levels at which TAW 2002 gives 10 and 0.1 l/s/m over this crest, and notes that say so."""
    high_m = crest_z - freeboard_m(WHOLE_GRASS_M3_S_M, waves, slope)
    low_m = crest_z - freeboard_m(DAMAGED_GRASS_M3_S_M, waves, slope)
    note = _OVERTOPPING.format(height=waves.height_m, file=levels.source.name, low=low_m, high=high_m)
    chances = Overtopping(over_10_l_s_m=levels.chance(high_m), over_0_1_l_s_m=levels.chance(low_m))
    return chances, [note, *_caveats(levels, low_m, high_m)]


def _caveats(levels: WaterLevels, *used_m: float) -> list[Text]:
    file = levels.source.name
    lowest_m, highest_m = levels.levels_m[0], levels.levels_m[-1]
    notes = []
    if levels.raised_rows:
        notes.append(_RAISED.format(file=file, count=levels.raised_rows))
    if max(used_m) > highest_m:
        notes.append(_ABOVE.format(end=highest_m, file=file, step=round(levels.decimation_above_m, 2)))
    if min(used_m) < lowest_m:
        notes.append(_BELOW.format(end=lowest_m, file=file, step=round(levels.decimation_below_m, 2)))
    return notes
