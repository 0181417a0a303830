"""From a cross-section's characteristic points to the dike columns."""

from collections.abc import Mapping
from itertools import pairwise

from ..columns.definitions import NUMBER_COLUMNS
from ..core.text import InputError, translated

_SAME_M = 0.05  # points this close are one point
_HIGHEST_FORELAND = 0.85  # of the dike's height: what the pipe table takes

_DISORDER = translated("the points do not follow from the water to the land as BUT, BUK, BIK, BBL, EBL, BIT")
_LEVELS = translated("the toes and the berm must lie under the crest, and the berm not under the inner toe")
_HIGH_FORELAND = translated("the outer toe lies just under the crest")
_NOT_METRES = translated("{name} would be {value}; are these metres?")


def dike_columns(points: Mapping[str, tuple[float, float]]) -> dict[str, float]:
    """The columns whose `DikeShape.landmarks` are these points, given as (offset from the outer crest line, level).

    The crest is level at its higher edge and the berm at its mean; slopes join those levels at the surveyed offsets.
    `SIX_POINTS` explains the codes. Raises `InputError` if the points do not make a dike that the columns can hold.

    >>> dike_columns({"BUT": (-12, 1), "BUK": (0, 5), "BIK": (4, 5), "BIT": (19, 0)})["inner_slope"]
    3.0
    """
    x = {code: round(offset, 2) for code, (offset, _) in points.items()}
    z = {code: level for code, (_, level) in points.items()}
    # Exports say "no berm" by laying both its points on one another, often at the crest or the toe.
    has_berm = "BBL" in x and abs(x["EBL"] - x["BBL"]) > _SAME_M
    _check_order(x, has_berm)
    _check_levels(z, has_berm)
    top = max(z["BUK"], z["BIK"])
    height = round(top - z["BIT"], 2)
    berm_height = 0.0
    if has_berm:
        berm_height = round((z["BBL"] + z["EBL"]) / 2 - z["BIT"], 2) + 0.0  # adding zero turns -0.0 into 0.0
    if berm_height < 0:
        raise InputError(_LEVELS)
    inner_slope_end = x["BBL"] if has_berm else x["BIT"]
    columns = {
        "crest_width_m": x["BIK"],
        "berm_width_m": round(x["EBL"] - x["BBL"], 2) if has_berm else 0.0,
        "dike_height_m": height,
        "inner_slope": round((inner_slope_end - x["BIK"]) / (height - berm_height), 3),
        "outer_slope": round(-x["BUT"] / (top - z["BUT"]), 3),
        "berm_height_m": berm_height,
        "outer_toe_m": x["BUT"],
        "inner_toe_m": x["BIT"],
    }
    for name, value in columns.items():
        column = NUMBER_COLUMNS[name]
        if not (column.above < value < column.below or (column.allows_zero and value == 0)):
            raise InputError(_NOT_METRES.format(name=name, value=value))
    foreland_share = 1 + x["BUT"] / (columns["outer_slope"] * height)
    if foreland_share > _HIGHEST_FORELAND:
        raise InputError(_HIGH_FORELAND)
    return {name: float(value) for name, value in columns.items()}


def _check_order(x: Mapping[str, float], has_berm: bool) -> None:
    """Each point lies clearly past the one before it. Only the berm's edge may lie at the inner toe."""
    codes = ("BUT", "BUK", "BIK", "BBL", "EBL") if has_berm else ("BUT", "BUK", "BIK", "BIT")
    offsets = [x[code] for code in codes]
    if any(after - before <= _SAME_M for before, after in pairwise(offsets)) or offsets[-1] > x["BIT"]:
        raise InputError(_DISORDER)


def _check_levels(z: Mapping[str, float], has_berm: bool) -> None:
    under_crest = ("BUT", "BIT", "BBL", "EBL") if has_berm else ("BUT", "BIT")
    if max(z[code] for code in under_crest) > min(z["BUK"], z["BIK"]) - _SAME_M:
        raise InputError(_LEVELS)
