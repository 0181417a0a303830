"""What a row's values must be when taken together: within scope, complete enough, and of one dike."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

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
_BLANK = translated("{column} is blank.")
_TOO_WIDE = translated("The method covers pipes under {limit} mm; this one is {value} mm.")
_TOO_HIGH = translated("The method covers at most {limit} bar; this pipe has {value} bar.")
_NO_BERM = translated("position: the dike has no berm.")
_HIGH_BERM = translated("berm_height_m: the berm is not lower than the crest.")
_TOE_IN_DIKE = translated("inner_toe_m: the toe lies within the dike; measure it from the outer crest line.")
_STRICTER_NORM = translated("norm_years and the trajectory's legal norm differ; the stricter one, 1/{norm}, is used.")


def is_blank(column: NDArray[Any]) -> Mask:
    return np.isnan(column) if column.dtype.kind == "f" else column == ""


def foreland_level_share(values: Values) -> Floats:
    """How far up the dike the outer toe lies, from the level of the inner toe; NaN if that is not known."""
    return 1 + values["outer_toe_m"] / (values["outer_slope"] * values["dike_height_m"])


def check_together(values: Values, notes: Notes, no_place: Text) -> None:
    diameter, pressure, berm = values["diameter_mm"], values["pressure_bar"], values["berm_width_m"]
    notes.add("out_of_scope", diameter >= DIAMETER_LIMIT_MM, _TOO_WIDE, value=diameter, limit=DIAMETER_LIMIT_MM)
    notes.add("out_of_scope", pressure > MAX_PRESSURE_BAR, _TOO_HIGH, value=pressure, limit=MAX_PRESSURE_BAR)
    on_berm = np.isin(values["position"], (Position.BERM, Position.BERM_EDGE))
    notes.add("invalid_input", on_berm & (berm == 0), _NO_BERM, "position")
    notes.add("invalid_input", (berm > 0) & (values["berm_height_m"] >= values["dike_height_m"]), _HIGH_BERM)
    drop = values["dike_height_m"] - np.where(berm == 0, 0, values["berm_height_m"])
    parts = values["crest_width_m"], berm, _LEAST_SLOPE_SHARE * drop * values["inner_slope"]
    notes.add("invalid_input", values["inner_toe_m"] <= np.nansum(parts, axis=0), _TOE_IN_DIKE)
    notes.add("invalid_input", foreland_level_share(values) > _HIGHEST_FORELAND, _OUTER_TOE_IN_DIKE, "outer_toe_m")

    legal, unlisted = parse_choices(
        pd.Series(values["trajectory"]), {plain_name(name): norm for name, norm in signal_norms().items()}, np.nan
    )
    given = values["norm_years"]
    values["norm_years"] = np.fmax(given, legal)
    notes.add("invalid_input", unlisted & np.isnan(given), UNKNOWN_NAME, "trajectory", cell=values["trajectory"])
    notes.add("assumption", np.abs(given - legal) > 0, _STRICTER_NORM, norm=values["norm_years"])

    # Without these three, nobody can tell whether the pipe is within scope.
    for name in ("medium", "diameter_mm", "pressure_bar"):
        notes.add("missing_input", is_blank(values[name]) & ~faulted(notes, name), _BLANK, name)
    unplaced = (values["position"] == 0) & np.isnan(values["offset_m"]) & ~notes.rows("crossing")
    notes.add(
        "missing_input",
        unplaced & ~faulted(notes, "position", "offset_m", "toe_distance_m", "side"),
        no_place,
        "position",
    )


def faulted(notes: Notes, *names: str) -> Mask:
    return np.any([np.zeros(notes.row_count, bool), *(note.rows for note in notes.items if note.column in names)], 0)
