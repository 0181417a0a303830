"""The leak rate that each pipe is judged by: its own, that of the utility's table, or the published one."""

import numpy as np
from numpy.typing import NDArray

from ..core.notes import Notes
from ..core.records import Mask
from ..core.settings import Settings
from ..core.text import translated
from ..published.rate_tables import RateTable, own_rates
from ..published.tables import leak_rates
from ..tables.typed import Values

_HIGHEST_RATE = translated(
    "No leak rate is published for this material ({cell}) at this size and pressure; the highest of any is used."
)
_NO_MATERIAL = translated(
    "The material is not known, so the highest leak rate of any at this size and pressure is used."
)
_FROM_TABLE = translated("The leak rate, {rate} per m a year, comes from rate table '{name}'.")
_HIGHEST_IN_TABLE = translated(
    "Where the material or the year laid is not known, the table's highest rate that could apply is used."
)
_NOT_FROM_TABLE = translated(
    "The published leak rate is used: rate table '{name}' does not cover this pipe, or cannot justify a lower one."
)
_OWN_FIRST = translated("The pipe's own leak rate is used, and not the rate table.")


def fill_leak_rates(
    values: Values, material: NDArray[np.object_], notes: Notes, settings: Settings, table: RateTable | None
) -> Mask:
    """Fill the blank rates in `values`, and tell which rows took a published one. `material` is as it was typed."""
    pipe = (values[name] for name in ("medium", "material", "diameter_mm", "pressure_bar"))
    rate, borrowed = leak_rates(*pipe, settings=settings)
    published = blank = np.isnan(values["leak_rate_per_m_year"])
    if table is not None:
        rate, in_table = own_rates(values | {"material": material}, table, rate)
        published = blank & ~in_table
        undated = np.isnan(values["year_laid"]) & any(one.decade for one in table.rates)
        notes.add("assumption", blank & in_table, _FROM_TABLE, rate=rate, name=table.name)
        notes.add("assumption", blank & in_table & (undated | (material == "")), _HIGHEST_IN_TABLE)
        notes.add("assumption", published & ~np.isnan(rate), _NOT_FROM_TABLE, name=table.name)
        notes.add("assumption", ~blank, _OWN_FIRST)
    values["leak_rate_per_m_year"] = np.where(blank, rate, values["leak_rate_per_m_year"])
    notes.add("assumption", published & borrowed & (material != ""), _HIGHEST_RATE, cell=material)
    notes.add("assumption", published & borrowed & (material == ""), _NO_MATERIAL)
    return published
