"""What a row's values must be when taken together: within scope, complete enough, and of one dike."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns.headings import heading_of
from ..core.notes import Notes
from ..core.records import DIAMETER_LIMIT_MM, MAX_PRESSURE_BAR, Floats, Mask, Position
from ..core.spelling import plain_name
from ..core.text import Text, translated
from ..published.tables import signal_norms
from ..tables.typed import UNKNOWN_NAME, Values
from ..values.numbers import parse_choices

_LEAST_SLOPE_SHARE = 0.75  # of the width that height and slope give; a real slope is not straight
_HIGHEST_FORELAND = 0.85  # of the dike's height
_OUTER_TOE_IN_DIKE = translated(
    "outer_toe_m: at this slope the toe would lie just under the crest; give its offset, not its level."
)
_BLANK = translated("{heading} is blank.")
_TOO_WIDE = translated("The method covers pipes under {limit} mm; this one is {value} mm.")
_TOO_HIGH = translated("The method covers at most {limit} bar; this pipe has {value} bar.")
_NO_BERM = translated("position: the dike has no berm.")
_HIGH_BERM = translated("berm_height_m: the berm is not lower than the crest.")
_TOE_IN_DIKE = translated("inner_toe_m: the toe lies within the dike; measure it from the outer crest line.")
_WIDE_BUT_NO_DITCH = translated("ditch_depth_m: 0 stands for no ditch, but the ditch has a width.")
_STRICTER_NORM = translated("norm_years and the trajectory's legal norm differ; the stricter one, 1/{norm}, is used.")


def is_blank(column: NDArray[Any]) -> Mask:
    """The rows in which a typed column has no value."""
    return np.isnan(column) if column.dtype.kind == "f" else column == ""


def foreland_level_share(values: Values) -> Floats:
    """How far up the dike the outer toe lies, from the level of the inner toe; NaN if that is not known."""
    return 1 + values["outer_toe_m"] / (values["outer_slope"] * values["dike_height_m"])


def check_together(values: Values, notes: Notes, no_place: Text) -> None:
    """Note the rows whose values, taken together, are out of scope, contradictory or incomplete.

    This also gives `norm_years` the trajectory's norm. `no_place` is what to say of a row with no place.
    """
    diameter_mm, pressure_bar = values["diameter_mm"], values["pressure_bar"]
    notes.add("out_of_scope", diameter_mm >= DIAMETER_LIMIT_MM, _TOO_WIDE, value=diameter_mm, limit=DIAMETER_LIMIT_MM)
    notes.add("out_of_scope", pressure_bar > MAX_PRESSURE_BAR, _TOO_HIGH, value=pressure_bar, limit=MAX_PRESSURE_BAR)
    _check_shape(values, notes)
    _take_legal_norm(values, notes)
    # Without these three, nobody can tell whether the pipe is within scope.
    for name in ("medium", "diameter_mm", "pressure_bar"):
        notes.add(
            "missing_input", is_blank(values[name]) & ~faulted(notes, name), _BLANK, name, heading=heading_of(name)
        )
    unplaced = (values["position"] == 0) & np.isnan(values["offset_m"]) & ~notes.rows("crossing")
    is_explained = faulted(notes, "position", "offset_m", "toe_distance_m", "side")
    notes.add("missing_input", unplaced & ~is_explained, no_place, "position")


def _check_shape(values: Values, notes: Notes) -> None:
    berm_m, height_m = values["berm_width_m"], values["dike_height_m"]
    on_berm = np.isin(values["position"], (Position.BERM, Position.BERM_EDGE))
    notes.add("invalid_input", on_berm & (berm_m == 0), _NO_BERM, "position")
    notes.add("invalid_input", (berm_m > 0) & (values["berm_height_m"] >= height_m), _HIGH_BERM)
    slope_height_m = height_m - np.where(berm_m == 0, 0, values["berm_height_m"])
    least_slope_m = _LEAST_SLOPE_SHARE * slope_height_m * values["inner_slope"]
    nearest_toe_m = np.nansum([values["crest_width_m"], berm_m, least_slope_m], axis=0)
    notes.add("invalid_input", values["inner_toe_m"] <= nearest_toe_m, _TOE_IN_DIKE)
    notes.add("invalid_input", foreland_level_share(values) > _HIGHEST_FORELAND, _OUTER_TOE_IN_DIKE, "outer_toe_m")
    has_width_only = (values["ditch_depth_m"] == 0) & (values["ditch_width_m"] > 0)
    notes.add("invalid_input", has_width_only, _WIDE_BUT_NO_DITCH, "ditch_depth_m")


def _take_legal_norm(values: Values, notes: Notes) -> None:
    """Of the given norm and the trajectory's, the stricter counts."""
    norms = {plain_name(name): norm for name, norm in signal_norms().items()}
    legal, unlisted = parse_choices(pd.Series(values["trajectory"]), norms, np.nan)
    given = values["norm_years"]
    values["norm_years"] = np.fmax(given, legal)
    notes.add("invalid_input", unlisted & np.isnan(given), UNKNOWN_NAME, "trajectory", cell=values["trajectory"])
    notes.add("assumption", np.abs(given - legal) > 0, _STRICTER_NORM, norm=values["norm_years"])


def faulted(notes: Notes, *names: str) -> Mask:
    """The rows that already have a note about one of these columns."""
    rows = np.zeros(notes.row_count, bool)
    for note in notes.items:
        if note.column in names:
            rows |= note.rows
    return rows
