"""A table's values against the ranges that the rules were trained on."""

from collections.abc import Mapping

import numpy as np

from ...datasets.core.notes import Notes
from ...datasets.core.records import Floats, Medium, Position
from ...datasets.core.text import Text, translated, unit_sign
from ...datasets.pipes.checks import foreland_level_share
from ...datasets.tables.typed import Values
from ...rules.questions import ONE_SIDED_RANGES, TWO_SIDED_RANGES, ranged
from ...rules.schema import Range
from .spans import FAR, Span

# The columns that a verdict can do without, in the order of their bits in `Span.blanks`.
MAY_BE_BLANK = (
    "norm_years",
    "crest_width_m",
    "cover_layer_m",
    "berm_width_m",
    "sand_core",
    "dike_height_m",
    "inner_slope",
    "outer_slope",
    "berm_height_m",
    "wave_height_m",
    "decimation_height_m",
    "offset_m",
)
OFFSET_BIT = 1 << MAY_BE_BLANK.index("offset_m")

Ranges = Mapping[Medium, Mapping[str, Range]]

_OUTSIDE = translated("The {what} is {value}, outside the range that the rules were trained on ({low} to {high}).")


def blank_columns(bits: int) -> tuple[str, ...]:
    names = (name for bit, name in enumerate(MAY_BE_BLANK) if bits >> bit & 1)
    return tuple("core" if name == "sand_core" else name for name in names)


def pdd(values: Values) -> Floats:
    """Pressure in bar times diameter in m squared; absolute for gas, gauge for water (Deltares 11205513-002, 3.1)."""
    return (values["pressure_bar"] + (values["medium"] == "gas")) * (values["diameter_mm"] / 1000) ** 2


def ranged_values(values: Values) -> dict[str, Floats]:
    """Every quantity that has a trained range."""
    derived = {
        "pdd": pdd(values),
        "foreland_level_share": foreland_level_share(values),
        "sand_core": np.where(values["core"] == "", np.nan, values["core"] == "sand"),
        "berm_height_m": np.where(values["berm_width_m"] == 0, np.nan, values["berm_height_m"]),
    }
    return {name: derived[name] if name in derived else values[name] for name in (*ONE_SIDED_RANGES, *TWO_SIDED_RANGES)}


def note_outside_training(values: Values, ranges: Ranges, notes: Notes) -> None:
    quantities = ranged_values(values)
    offset = values["offset_m"]
    # A pipe within the crest is judged as if the crest ended there.
    in_crest = np.where((offset > 0) | (values["position"] == Position.INNER_CREST), offset, np.nan)
    for medium, of_medium in ranges.items():
        rows = values["medium"] == medium
        for name, trained in of_medium.items():
            value, slack = quantities[name], 1e-9 * abs(trained.max)
            outside = value > trained.max + slack
            if name in TWO_SIDED_RANGES:
                outside |= value < trained.min - slack
            what, unit = ranged(name).label, ranged(name).unit
            what = Text.join([what, unit_sign(f"({unit})")], " ") if unit else what
            limits = {"low": trained.min, "high": trained.max}
            notes.add("outside_training", rows & outside, _OUTSIDE, name, what=what, value=value, **limits)
            if name == "depth_m":
                least_m = values["least_depth_m"]
                shallow = rows & ~outside & (least_m < trained.min - slack)
                notes.add("outside_training", shallow, _OUTSIDE, "least_depth_m", what=what, value=least_m, **limits)
            if name == "crest_width_m":
                what = translated("crest width up to the pipe")
                narrow = rows & ~outside & (in_crest < trained.min - slack)
                notes.add("outside_training", narrow, _OUTSIDE, "offset_m", what=what, value=in_crest, **limits)


def input_spans(values: Values, ranges: Mapping[str, Range]) -> dict[str, Span]:
    """The columns that may be blank; a blank can be anything in its trained range."""
    quantities = ranged_values(values)
    spans = {}
    for bit, name in enumerate(MAY_BE_BLANK[:-1]):
        trained = ranges.get(name, Range(min=0, max=1 if name == "sand_core" else FAR))
        value = quantities[name]
        blank = np.isnan(value)
        spans[name] = Span(
            np.where(blank, trained.min, value), np.where(blank, trained.max, value), blank.astype(np.int64) << bit
        )
    no_berm = spans["berm_width_m"].high == 0
    berm_height = spans["berm_height_m"].at_most(spans["dike_height_m"])
    spans["berm_height_m"] = Span.choose(no_berm, Span.exact(0), berm_height)
    return spans
