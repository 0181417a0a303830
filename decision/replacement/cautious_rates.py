"""From observed rates to the values that a verdict may rest on. These rules are our own choice."""

import math
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.records import Floats, Medium
from ...datasets.published.rate_tables import (
    DIAMETER_CLASSES,
    FORMAT_VERSION,
    LOWEST_RATE_PER_M_YEAR,
    Basis,
    Rate,
    RateTable,
)
from ...datasets.published.tables import leak_rates, published_table

_M_PER_KM = 1000
_DIGITS = 4
# A diameter within each class, by which to look up its published rate.
_WITHIN_CLASS_MM = dict(zip(DIAMETER_CLASSES, (63, 110, 160, 315, 500, 800), strict=True))


def with_table_rates(by_diameter: pd.DataFrame, by_decade: pd.DataFrame, medium: Medium) -> list[pd.DataFrame]:
    """Both tables with `table_per_km_year` and its `basis`, which are blank for a class that the rate table omits."""
    founded_bounds = by_diameter.loc[by_diameter["confidence"] != "low", "high"]
    highest_published = _M_PER_KM * published_table(f"leak_rate_{medium}")["leaks_per_m_year"].max()
    highest_known = max([highest_published, *founded_bounds])
    by_diameter = by_diameter.assign(published_per_km_year=_published(by_diameter, medium))
    tables = []
    for table in (by_diameter, by_decade):
        values, bases = [], []
        for row in table.to_dict("records"):
            value, basis = _cautious_rate(row, highest_known) if _is_listed(row) else (np.nan, None)
            values.append(value)
            bases.append(basis)
        tables.append(table.assign(table_per_km_year=np.array(values, float), basis=np.array(bases, object)))
    return tables


def rate_table(by_diameter: pd.DataFrame, by_decade: pd.DataFrame, medium: Medium, name: str) -> RateTable:
    """The table that screening reads, per metre a year, from the two tables of `with_table_rates`."""
    rows = [row for table in (by_diameter, by_decade) for row in table.to_dict("records") if _is_listed(row)]
    rates = [
        Rate(
            material=row["material"],
            diameter_mm=row["diameter_mm"],
            decade=row.get("decade"),
            leaks_per_m_year=max(_rounded_up(row["table_per_km_year"] / _M_PER_KM), LOWEST_RATE_PER_M_YEAR),
            # Published gas rates differ by pressure, which these classes lump together.
            at_least_published=row["confidence"] == "low" or medium == "gas",
            basis=row["basis"],
            breaks=row["breaks"],
            km_years=float(f"{row['km_years']:.6g}"),
        )
        for row in rows
    ]
    return RateTable(format_version=FORMAT_VERSION, name=name, medium=medium, rates=tuple(rates))


def _is_listed(row: dict[Any, Any]) -> bool:
    """Whether the rate table has a line for this class."""
    if not row["material"] or not row["diameter_mm"]:
        return False
    if "decade" not in row:
        return True
    # A decade with few breaks says nothing that its class does not.
    return not pd.isna(row["decade"]) and row["confidence"] != "low"


def _cautious_rate(row: dict[Any, Any], highest_known: float) -> tuple[float, Basis]:
    """A class's rate per km a year, and what it rests on. The fewer its breaks, the more cautious it is."""
    if row["confidence"] == "higher":
        return row["rate_per_km_year"], "observed"
    if row["confidence"] == "limited":
        return row["high"], "upper_bound"
    basis: Basis
    # With no break at all, a huge bound shows only that the class is a few metres long.
    if row["breaks"] == 0 and row["high"] > highest_known:
        rate, basis = highest_known, "highest_known"
    else:
        rate, basis = row["high"], "upper_bound"
    if row["published_per_km_year"] > rate:
        return row["published_per_km_year"], "published"
    return rate, basis


def _published(classes: pd.DataFrame, medium: Medium) -> Floats:
    """What `screen` takes without a table, per km a year. For gas that depends on the pressure, so there is none."""
    diameter = classes["diameter_mm"].map(_WITHIN_CLASS_MM).to_numpy(float)
    pressure = np.full(len(classes), 1.0 if medium == "water" else np.nan)
    material = classes["material"].to_numpy(object)
    per_m_year = leak_rates(np.full(len(classes), medium), material, diameter, pressure)[0]
    return _M_PER_KM * per_m_year


def _rounded_up(value: float) -> float:
    """To four digits, and never down.

    >>> _rounded_up(0.00012341), _rounded_up(0.00009)
    (0.0001235, 9e-05)
    """
    power = math.floor(math.log10(value)) - (_DIGITS - 1)
    # The 1e-9 keeps a value that has four digits already from rising by a rounding error.
    return float(f"{math.ceil(value / 10**power - 1e-9)}e{power}")
