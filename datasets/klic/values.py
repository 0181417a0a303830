"""A KLIC pipe's values, in our units. Each function adds to `remarks` what the reader should know."""

import math
import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache

from ..core.text import Text, translated
from ..values.labels import read_label
from ..values.materials import material_of
from ..values.numbers import parse_number
from .xml import Feature, Value

MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0}
_BAR_PER_UNIT = {"bar": 1.0, "mbar": 1e-3, "pa": 1e-5, "hpa": 1e-3, "kpa": 1e-2, "mpa": 10.0}
_LARGEST_MEASURE = 1e12
_UNCLEAR = re.compile(r"[^-+0-9.,eE]|[.,].*[.,]")  # an unusual sign, or a thousands mark

_UNKNOWN = ("", "onbekend", "onb", "unknown")
_VAGUE = (*_UNKNOWN, "overig", "other")
_OUR_PRODUCTS = (*_UNKNOWN, "naturalgas", "naturalgasandtetrahydrothiophene", "methane", "aardgas", "groengas")
_OUR_PRODUCTS += ("potable", "raw", "treated", "drinkwater")

_FIRST_YEAR = 1850
_EXPORT_DAYS = 31  # a date this shortly before the delivery is taken for that of the export
_NULL_DATES = (date(1899, 12, 30), date(1899, 12, 31), date(1900, 1, 1), date(1901, 1, 1))

_DIAMETER, _PRESSURE = translated("diameter"), translated("pressure")
_BAD_VALUE = translated("{what} '{value}' is not a possible value")
_BAD_UNIT = translated("{what} {value} has an unknown unit '{unit}'")
_FROM_LABEL = translated("{what} taken from the label '{label}'")
_TWO_DIAMETERS = translated("diameter {mm} mm disagrees with the label '{label}'; the larger is taken")
_TWO_MATERIALS = translated("material {code} disagrees with the label '{label}'")


def unit_name(value: Value) -> str:
    """The end of a unit's reference: mm for urn:ogc:def:uom:OGC::mm."""
    return re.split("[:/#]", value.unit)[-1].strip()


@lru_cache(maxsize=4096)
def number_in(text: str) -> float:
    """The number in a property's text, in which a lone comma or point is the decimal mark. NaN if there is none."""
    number = parse_number(text, mark="," if "," in text else ".", plausible=(0, math.inf))
    return math.nan if number is None or _UNCLEAR.search(text) else number


def measure(value: Value, units: dict[str, float], what: Text, remarks: list[Text]) -> float:
    """The value times its unit's factor in `units`. `what` names it in the remark, if it cannot be read.

    It is then NaN, as it is for nil and for 0, which network operators write for unknown.
    """
    number = number_in(value.text) if value.text else 0.0
    unit = unit_name(value)
    if not 0 <= number < _LARGEST_MEASURE:
        remarks.append(_BAD_VALUE.format(what=what, value=value.text))
    elif number and unit.lower() not in units:
        remarks.append(_BAD_UNIT.format(what=what, value=value.text, unit=unit))
    elif number:
        return round(number * units[unit.lower()], 9)
    return math.nan


def diameter_mm(pipe: Feature, remarks: list[Text]) -> float:
    """The larger of the stated diameter and the one in the label; NaN if there is neither."""
    label = pipe["label"].text
    stated = measure(pipe["pipeDiameter"], MM_PER_UNIT, _DIAMETER, remarks)
    labelled, _ = read_label(label)
    if math.isnan(labelled) or labelled == stated:
        return stated
    if math.isnan(stated):
        remarks.append(_FROM_LABEL.format(what=_DIAMETER, label=label))
        return labelled
    remarks.append(_TWO_DIAMETERS.format(mm=stated, label=label))
    return max(stated, labelled)


def pressure_bar(pipe: Feature, remarks: list[Text]) -> float:
    return measure(pipe["pressure"], _BAR_PER_UNIT, _PRESSURE, remarks)


def other_product(pipe: Feature, network: Feature | None) -> str | None:
    """What a pipe of a water or gas theme carries, if that is not fresh water or natural gas."""
    product = pipe["oilGasChemicalsProductType"].text or pipe["waterType"].text
    if product.lower() not in _OUR_PRODUCTS:
        return product
    said = f"{pipe.free_text()} {network.free_text() if network else ''}".lower()
    return "hydrogen" if pipe.type != "Waterleiding" and ("waterstof" in said or "hydrogen" in said) else None


_material_of = lru_cache(maxsize=256)(material_of)


def material(pipe: Feature, remarks: list[Text]) -> str | None:
    """The stated material, or the label's where that is vague. A code that we do not know is returned as it is."""
    code, label = pipe["buismateriaalType"].text, pipe["label"].text
    _, labelled = read_label(label)
    if code.lower() not in _VAGUE:
        stated = _material_of(code)
        if stated and labelled and stated != labelled:
            remarks.append(_TWO_MATERIALS.format(code=code, label=label))
        return stated or code
    if labelled:
        remarks.append(_FROM_LABEL.format(what=translated("material"), label=label))
        return labelled
    return None if code.lower() in _UNKNOWN else code


@lru_cache(maxsize=4096)
def year_laid(valid_from: str, delivered: str) -> float:
    """The year of `validFrom`, unless that is a null date, a time stamp or the day of the export.

    >>> year_laid("1957-01-01T00:00:00+01:00", "2022-03-25"), year_laid("2022-03-24T00:00:00+01:00", "2022-03-25")
    (1957.0, nan)
    """
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(valid_from)
        day = (moment + timedelta(hours=2)).date()  # Dutch midnight, written in UTC, is the day before
        latest = (date.fromisoformat(delivered[:10]) if delivered else date.today()) - timedelta(days=_EXPORT_DAYS)
        if not (moment.minute or moment.second or day in _NULL_DATES) and day.year >= _FIRST_YEAR and day < latest:
            return float(day.year)
    return math.nan
