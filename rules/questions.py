"""What a tree may ask. A dike manager can answer each from a drawing or a register."""

from dataclasses import dataclass
from typing import Literal

from ..datasets.columns.definitions import NUMBER_COLUMNS
from ..datasets.core.text import Text, translated

Worse = Literal["higher", "lower"] | None


@dataclass(frozen=True)
class Question:
    """A quantity that a tree may set against a threshold. `meaning` says how to work it out, if the label does not.

    `worse` says which way the answer moves for a larger crater, a higher leak rate, a stricter norm, a thinner cover
    or a place nearer to the dike; None if none of these moves it.
    """

    label: Text
    unit: str
    worse: Worse
    meaning: Text | None = None


def _column(name: str, worse: Worse = None) -> dict[str, Question]:
    """The entry of `QUESTIONS` that asks for a column as it stands."""
    return {name: Question(NUMBER_COLUMNS[name].label, NUMBER_COLUMNS[name].unit, worse)}


QUESTIONS: dict[str, Question] = {
    "pdd": Question(
        translated("PDD (pressure × diameter²)"),
        "bar·m²",
        "higher",
        translated("Absolute pressure for gas, gauge for water."),
    ),
    **_column("diameter_mm", "higher"),
    **_column("pressure_bar", "higher"),
    **_column("leak_rate_per_m_year", "higher"),
    **_column("norm_years", "higher"),
    "rate_x_norm": Question(
        translated("leak rate × norm"),
        "/m",
        "higher",
        translated("Leaks per metre a year × the norm in years."),
    ),
    "rate_x_overtopping": Question(
        translated("leak rate × overtopping factor"),
        "/m/yr",
        "higher",
        translated(
            "The factor is 10^(k × wave height ÷ decimation height) − 1, where k is 4.8 ÷ the outer slope and at most "
            "2: how much more often damaged grass fails. It is 0 outside positions 4 to 7."
        ),
    ),
    "rate_x_grass": Question(
        translated("leak rate × grass factor"),
        "/m/yr",
        "higher",
        translated(
            "The grass factor is 0 on the river side, and where the crater stays over 1 m behind the inner toe. "
            "Elsewhere it is 10^(k × wave height ÷ decimation height) − 1, where k is 4.8 ÷ the outer slope and at "
            "most 2: how much more often damaged grass fails."
        ),
    ),
    "crater_reach_m": Question(
        translated("crater reach"),
        "m",
        "higher",
        translated("The crater's radius plus half the diameter."),
    ),
    "crater_depth_m": Question(
        translated("crater depth"),
        "m",
        "higher",
        translated("1.2 × (diameter + soil above the pipe) for water; 1.6 × diameter + that soil for gas."),
    ),
    "crater_size_m": Question(
        translated("crater size"),
        "m",
        "higher",
        translated("The square root of the crater's reach on level land × its depth."),
    ),
    "depth_to_height": Question(translated("crater depth ÷ dike height"), "", "higher"),
    "toe_distance_m": Question(translated("distance from pipe to toe"), "m", "lower"),
    "toe_clearance_m": Question(
        translated("room between crater and toe"),
        "m",
        "lower",
        translated("From the nearest toe outward to the pipe (0 in the dike), less the crater's reach."),
    ),
    "toe_clearance_depths": Question(
        translated("room to the toe ÷ crater depth"),
        "",
        "lower",
        translated("The room between the crater's edge and the toe, in crater depths; 0 if there is none."),
    ),
    "toe_clearance_sizes": Question(
        translated("room to the toe ÷ crater size"),
        "",
        "lower",
        translated("The room between the crater's edge and the toe, in crater sizes; 0 if there is none."),
    ),
    "crest_clearance_depths": Question(
        translated("room to the outer crest ÷ crater depth"),
        "",
        "lower",
        translated(
            "The room between the crater's edge and the outer crest line, in crater depths; 0 if there is none."
        ),
    ),
    "crest_clearance_sizes": Question(
        translated("room to the outer crest ÷ crater size"),
        "",
        "lower",
        translated("The room between the crater's edge and the outer crest line, in crater sizes; 0 if there is none."),
    ),
    "crest_clearance_weighted": Question(
        translated("room to the outer crest ÷ weighted crater size"),
        "",
        "lower",
        translated(
            "The weighted size is the crater size × the eighth root of leak rate × norm: take the square root three "
            "times. So a leakier pipe, or a stricter norm, needs a little more room."
        ),
    ),
    "ditch_clearance_m": Question(
        translated("room between crater and ditch"),
        "m",
        "lower",
        translated(
            "From the pipe to the nearer bank of the ditch, less the crater's reach. With no ditch it is endless."
        ),
    ),
    "zone_clearance_m": Question(
        translated("room between crater and zone 1 or 2"),
        "m",
        "lower",
        translated("Level from the crater to zone 1; to zone 2 at position 4, and to the outer toe on the river side."),
    ),
    "zone_clearance_depths": Question(
        translated("room to zone 1 or 2 ÷ crater depth"),
        "",
        "lower",
        translated("The room between the crater and zone 1 or 2, in crater depths; 0 if there is none."),
    ),
    "seepage_ratio": Question(
        translated("seepage length per metre of head, crater ÷ toe"),
        "",
        "lower",
        translated(
            "(Outer toe to the crater's edge ÷ crest down to the crater's floor) ÷ (toe to toe ÷ dike height). It is 0 "
            "on the river side."
        ),
    ),
    "slope_ratio": Question(
        translated("slope (1:n) from the crest, to crater floor ÷ to toe"),
        "",
        "lower",
        translated(
            "(Room to the outer crest ÷ crest down to the crater's floor) ÷ (outer crest to the toe ÷ crest down to "
            "the toe), on the pipe's side. Over 1, the crater's floor stays above the dike's slope drawn on."
        ),
    ),
    "cover_left_m": Question(
        translated("cover left under the crater"),
        "m",
        "lower",
        translated("The cover layer less the crater's depth."),
    ),
    "cover_to_height": Question(translated("cover layer ÷ dike height"), "", "lower"),
    "width_to_height": Question(
        translated("width to the toe ÷ dike height"),
        "",
        None,
        translated("From the outer crest line to the toe on the pipe's side, over the height above the inner toe."),
    ),
    **_column("cover_layer_m", "lower"),
    **_column("crest_width_m"),
    **_column("berm_width_m"),
    **_column("dike_height_m"),
    **_column("inner_slope"),
    **_column("outer_slope"),
    "sand_core": Question(translated("sand core (1) or clay (0)"), "", None),
}

# Less of these is safer, so their trained range refuses only from above.
ONE_SIDED_RANGES = (
    "diameter_mm",
    "pressure_bar",
    "pdd",
    "leak_rate_per_m_year",
    "norm_years",
    "wave_height_m",
    "ditch_depth_m",
    "ditch_width_m",
)
TWO_SIDED_RANGES = (
    "depth_m",
    "crest_width_m",
    "cover_layer_m",
    "berm_width_m",
    "berm_height_m",
    "dike_height_m",
    "inner_slope",
    "outer_slope",
    "sand_core",
    "decimation_height_m",
    "foreland_level_share",
)
_FORELAND = Question(translated("foreland level ÷ dike height"), "", None)


def ranged(name: str) -> Question:
    """The label and unit of anything that has a trained range."""
    if name == "foreland_level_share":
        return _FORELAND
    if name in QUESTIONS:
        return QUESTIONS[name]
    return _column(name)[name]
