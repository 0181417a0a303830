"""A table's values against the ranges that the rules were trained on."""

from collections.abc import Mapping

import numpy as np

from ...datasets.columns.definitions import DITCH_COLUMNS
from ...datasets.core.notes import Notes
from ...datasets.core.records import Floats, Mask, Medium, Position
from ...datasets.core.text import Text, translated, unit_sign
from ...datasets.pipes.checks import foreland_level_share
from ...datasets.tables.typed import Values
from ...rules.questions import ONE_SIDED_RANGES, TWO_SIDED_RANGES, ranged
from ...rules.schema import Range, RuleSet
from .spans import FAR, Span

_DIKE_INPUTS = (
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
    *DITCH_COLUMNS,
)
# A pond is larger, and must be given.
USUAL_DITCH = {
    "ditch_distance_m": Range(min=0, max=70),
    "ditch_depth_m": Range(min=0, max=2),
    "ditch_width_m": Range(min=0, max=12),
}
# The columns that a verdict can do without, in the order of their bits in `Span.blanks`.
MAY_BE_BLANK = (*_DIKE_INPUTS, "offset_m")
OFFSET_BIT = 1 << MAY_BE_BLANK.index("offset_m")

_ATMOSPHERE_BAR = 1.0
_ROUNDING = 1e-9  # a value may miss its range by this share of the range's top

Ranges = Mapping[Medium, Mapping[str, Range]]

_OUTSIDE = translated("The {what} is {value}, outside the range that the rules were trained on ({low} to {high}).")
_CREST_TO_PIPE = translated("crest width up to the pipe")


def blank_columns(bits: int) -> tuple[str, ...]:
    """The input columns that the bits of one row's `Span.blanks` stand for."""
    names = (name for bit, name in enumerate(MAY_BE_BLANK) if bits & (1 << bit))
    return tuple("core" if name == "sand_core" else name for name in names)


def pdd(values: Values) -> Floats:
    """Each pipe's pressure times its diameter squared, in bar·m².

    The pressure is absolute for gas and gauge for water (Deltares 11205513-002, section 3.1).
    """
    pressure_bar = values["pressure_bar"] + np.where(values["medium"] == "gas", _ATMOSPHERE_BAR, 0.0)
    return pressure_bar * (values["diameter_mm"] / 1000) ** 2


def ranged_values(values: Values) -> dict[str, Floats]:
    """Every quantity that has a trained range, by name; NaN where it is blank or does not apply."""
    return {name: _ranged_value(values, name) for name in (*ONE_SIDED_RANGES, *TWO_SIDED_RANGES)}


def _ranged_value(values: Values, name: str) -> Floats:
    match name:
        case "pdd":
            return pdd(values)
        case "foreland_level_share":
            return foreland_level_share(values)
        case "sand_core":
            return np.where(values["core"] == "", np.nan, values["core"] == "sand")
        case "berm_height_m":
            return np.where(values["berm_width_m"] == 0, np.nan, values["berm_height_m"])
        case _:
            return values[name]


def blank_ditch(ranges: Mapping[str, Range]) -> dict[str, Range]:
    """What a ditch stands for of which nothing is given: a usual one, as far as these trained ranges hold it."""
    return {name: Range(min=0, max=min(usual.max, ranges.get(name, usual).max)) for name, usual in USUAL_DITCH.items()}


def limits_of(rules: RuleSet, medium: Medium) -> dict[str, Range]:
    """The ranges of one medium. Rules that name none for the depth or the ditch hold for the usual ones alone."""
    usual = {"depth_m": Range(min=rules.settings.depth_m, max=rules.settings.depth_m)}
    usual |= {name: trained for name, trained in USUAL_DITCH.items() if name in ONE_SIDED_RANGES}
    return usual | rules.ranges[medium]


def note_outside_training(values: Values, rules: RuleSet, notes: Notes) -> None:
    """Refuse, in `notes`, each row that has a value outside the trained range of its medium."""
    quantities = ranged_values(values)
    offset_m = values["offset_m"]
    # A pipe within the crest is judged as if the crest ended there.
    crest_to_pipe_m = np.where((offset_m > 0) | (values["position"] == Position.INNER_CREST), offset_m, np.nan)

    def refuse(rows: Mask, column: str, what: Text, value: Floats, trained: Range) -> None:
        notes.add("outside_training", rows, _OUTSIDE, column, what=what, value=value, low=trained.min, high=trained.max)

    for medium in rules.ranges:
        of_medium = values["medium"] == medium
        for name, trained in limits_of(rules, medium).items():
            slack = _ROUNDING * abs(trained.max)
            least, most = trained.min - slack, trained.max + slack
            value = quantities[name]
            outside = value > most
            if name in TWO_SIDED_RANGES:
                outside |= value < least
            refuse(of_medium & outside, name, _label(name), value, trained)
            if name == "depth_m":
                too_shallow = of_medium & ~outside & (values["least_depth_m"] < least)
                refuse(too_shallow, "least_depth_m", _label(name), values["least_depth_m"], trained)
            if name == "crest_width_m":
                too_narrow = of_medium & ~outside & (crest_to_pipe_m < least)
                refuse(too_narrow, "offset_m", _CREST_TO_PIPE, crest_to_pipe_m, trained)


def _label(name: str) -> Text:
    quantity = ranged(name)
    return Text.join([quantity.label, unit_sign(f"({quantity.unit})")], " ") if quantity.unit else quantity.label


def input_spans(values: Values, ranges: Mapping[str, Range]) -> dict[str, Span]:
    """The dike's columns as spans, given the trained `ranges` of one medium.

    A blank can be anything in its trained range, or anything from zero up if there is no such range.
    Where all of the ditch is blank, it stands only for a usual one.
    """
    spans, ranges = {}, {**USUAL_DITCH, **ranges}
    for bit, name in enumerate(_DIKE_INPUTS):
        trained = ranges.get(name, Range(min=0, max=1 if name == "sand_core" else FAR))
        value = _ranged_value(values, name)
        blank = np.isnan(value)
        spans[name] = Span.exact(value)
        if blank.any():
            low, high = np.where(blank, trained.min, value), np.where(blank, trained.max, value)
            spans[name] = Span(low, high, blank * np.int64(1 << bit))
    has_no_ditch_data = np.all([np.isnan(values[name]) for name in DITCH_COLUMNS], axis=0)
    for name, usual in blank_ditch(ranges).items():
        low, high = spans[name].low, spans[name].high
        low, high = np.where(has_no_ditch_data, usual.min, low), np.where(has_no_ditch_data, usual.max, high)
        spans[name] = Span(low, high, spans[name].blanks)
    no_berm = spans["berm_width_m"].high == 0
    berm_height = spans["berm_height_m"].at_most(spans["dike_height_m"])
    spans["berm_height_m"] = Span.choose(no_berm, Span.exact(0), berm_height)
    return spans
