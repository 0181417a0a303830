"""How observed leak rates are worded, in the report and on the terminal."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...datasets.core.records import LABELS, MATERIALS
from ...datasets.core.text import Language, format_number, translated, verbatim

HEADERS = {
    "material": translated("material"),
    "diameter_mm": translated("diameter, mm"),
    "decade": translated("laid"),
    "length_km": verbatim("km"),
    "km_years": translated("km-years"),
    "breaks": translated("breaks"),
    "rate_per_km_year": translated("per km a year"),
    "interval": translated("95% interval"),
    "confidence": translated("confidence"),
    "published_per_km_year": translated("published"),
    "table_per_km_year": translated("in rate table"),
    "basis": translated("basis"),
}
NUMERIC = (
    "length_km",
    "km_years",
    "breaks",
    "rate_per_km_year",
    "interval",
    "published_per_km_year",
    "table_per_km_year",
)

SUMMARY = translated("Only breaks on the mains of today count; the others are counted apart.")
METHOD = (
    translated(
        "A rate is the number of breaks over length times years in use within the recorded period, with the exact"
        " Poisson 95% interval, after Storingsfrequenties drinkwaterleidingen (KWR 2020.090). Confidence is low under"
        " 10 breaks, limited from 10 to 49, and higher from 50."
    ),
    translated(
        "The interval takes breaks to be independent and the record to be complete. Breaks cluster on bad mains, so"
        " one main can be far worse than its class. A rate is the mean over the period, and shows no ageing."
    ),
    translated("A main with only a year counts from the middle of that year, and a break in that year counts."),
    translated(
        "The rate table, leak_rates.yaml, holds the observed rate from 50 breaks, and the interval's upper bound below"
        " that. Under 10 breaks it is never below the published rate. A class without any break gets at most the"
        " highest known rate: that of any published class, or the upper bound of an own class with 10 breaks or more."
    ),
    translated(
        "A decade is in the rate table from 10 breaks. In a verdict it can raise its class's rate, never lower it."
    ),
)

_UNKNOWN = translated("unknown")
_WORDS = {
    "low": translated("low"),
    "limited": translated("limited"),
    "higher": translated("higher"),
    "observed": translated("observed"),
    "upper_bound": translated("upper bound"),
    "published": translated("published"),
    "highest_known": translated("highest known"),
}


def material_name(material: str, language: Language) -> str:
    """A known material in this language, and any other in the user's own words."""
    if material in MATERIALS:
        return LABELS[material].say(language)
    return material or _UNKNOWN.say(language)


def cell(row: Mapping[Any, Any], name: str, language: Language) -> str:
    """The text of one cell. `row` comes from any table of rates, and `name` is one of `HEADERS`."""
    if name == "interval":
        return f"{cell(row, 'low', language)} – {cell(row, 'high', language)}"
    value = row[name]
    if name == "material":
        return material_name(value, language)
    if pd.isna(value) or value == "":
        return _UNKNOWN.say(language) if name in ("diameter_mm", "decade") else ""
    if name == "diameter_mm":
        return value.replace("over", ">")
    if name == "decade":
        return f"{value}-{(value + 9) % 100:02}"  # such as 1960-69
    if name in ("confidence", "basis"):
        return _WORDS[value].say(language)
    if value >= 100:
        return format_number(round(value), language, digits=5)
    return format_number(value, language, digits=3)
