"""Numbers typed with a unit, a sign for the diameter, or as a ratio."""

import re

import numpy as np
import pandas as pd

from ..core.records import Floats, Mask
from .numbers import distinct_texts, holds_numbers, parse_number, stored_numbers
from .units import factor

_WITH_UNIT = re.compile(r"([-+−]?[0-9.,][0-9.,' ]*?(?:e[-+]?[0-9]+)?) ?((?:[a-z\"”″/]|'').*)?")
_DIAMETER_SIGN = re.compile(r"(dn|[ø⌀∅φ]|rond|d(?=[ 0-9]))[ .=]*")
_INCH_FRACTION = re.compile(r"(?:([0-9]{1,2})[ -])?([1357])/([248]) ?(\"|''|”|″|inch|duim)")
_ONE_IN = re.compile(r"1 ?(?:[:/]|op|in) ?(.+)")
# Excel takes 1:3 for three minutes past one, and 1:2,5 for a minute and 2.5 seconds.
_SLOPE_AS_TIME = re.compile(r"0?1:([0-5][0-9])(?::00)?(?: am)?|(?:0?0:)?01:([0-5][0-9][.,][0-9]+)")
_KEPT_DIGITS = 12
_CUT_SHORT_SHARE = 0.0011  # how far 3.33e-5 lies from 1/30,000
_HIGHEST_CHANCE = 0.01
_NORM_CLASSES = np.array([300, 3000, 30_000, 300_000])


def parse_quantity(
    text: str, unit: str, *, given_in: str = "", mark: str | None = None, plausible: tuple[float, float] = (0, 999)
) -> float | None:
    """A cell as a number of `unit`, or None if it has no single reading. A bare number is in `given_in`, if set.

    >>> [parse_quantity(text, "mm") for text in ("Ø110", "10 cm", '4"', "110x6.6", "100/150")]
    [110.0, 100.0, 101.6, None, None]
    """
    text = text.lower().removeprefix("'")
    if unit == "1:n" and (time := _SLOPE_AS_TIME.fullmatch(text)):
        return float((time[1] or time[2]).replace(",", "."))
    if unit in ("1:n", "yr") and (ratio := _ONE_IN.fullmatch(text)):
        text = ratio[1]
    if unit == "mm" and (sign := _DIAMETER_SIGN.match(text)):
        text, given_in = text[sign.end() :], "mm" if sign[1] == "dn" else given_in
    if unit == "mm" and (inches := _INCH_FRACTION.fullmatch(text)):
        text = f"{int(inches[1] or 0) + int(inches[2]) / int(inches[3]):.4f} inch"
    if found := _WITH_UNIT.fullmatch(text):
        text, given_in = found[1].strip(), found[2] or given_in
    scale = factor(given_in, unit) if given_in else 1.0
    if scale is None:
        return None
    # In a small unit 1.000 may well be a thousand, whatever the other cells use: too little is the unsafe reading.
    number = parse_number(
        text, mark=mark if scale >= 1 else None, plausible=(plausible[0] / scale, plausible[1] / scale)
    )
    return number if number is None or scale == 1 else float(f"{number * scale:.{_KEPT_DIGITS}g}")


def parse_quantities(
    cells: pd.Series, unit: str, *, given_in: str = "", mark: str | None, plausible: tuple[float, float]
) -> tuple[Floats, Mask]:
    """A column as numbers of `unit`, NaN where there is none, and which cells hold something unreadable."""
    numbers, unreadable = stored_numbers(cells), np.zeros(len(cells), bool)
    if given_in and (scale := factor(given_in, unit)) != 1:
        numbers = _rounded(numbers * (scale or np.nan))
    if not holds_numbers(cells):
        typed = np.isnan(numbers)
        codes, texts = distinct_texts(cells.loc[typed])
        read = [parse_quantity(text, unit, given_in=given_in, mark=mark, plausible=plausible) for text in texts]
        numbers[typed] = np.array(read, float)[codes]
        unreadable[typed] = np.isnan(numbers[typed]) & np.array([bool(text) for text in texts])[codes]
    return numbers, unreadable


def bare_numbers(cells: pd.Series) -> Mask:
    """The cells that hold a number with no unit or sign of their own."""
    if holds_numbers(cells):
        return cells.notna().to_numpy()
    codes, texts = distinct_texts(cells)
    return np.array([parse_number(text) is not None for text in texts])[codes]


def _rounded(numbers: Floats) -> Floats:
    """Without the last bits that a conversion leaves, which could carry a value across a threshold."""
    with np.errstate(all="ignore"):
        power = 10.0 ** np.clip(_KEPT_DIGITS - 1 - np.floor(np.log10(np.abs(numbers))), 0, 22)
        return np.round(numbers * power) / power


def return_periods(norms: Floats) -> Floats:
    """Norms in years, of which some were given as a yearly chance. 3.33e-5 is 1/30,000, cut short.

    >>> return_periods(np.array([1e-4, 3.33e-5, 3e-5, 3000])).round().tolist()
    [10000.0, 30000.0, 33333.0, 3000.0]
    """
    chance = (norms > 1e-12) & (norms <= _HIGHEST_CHANCE)
    years = _rounded(1 / norms[chance])
    near = np.abs(years[:, None] / _NORM_CLASSES - 1) < _CUT_SHORT_SHARE
    periods = norms.copy()
    periods[chance] = np.where(near.any(axis=1), _NORM_CLASSES[near.argmax(axis=1)], years)
    return periods
