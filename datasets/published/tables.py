"""Leak rates, legal norms and the report's dikes. README.md names the sources."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.records import MATERIALS, Floats, Mask, Medium
from ..core.settings import DEFAULT_SETTINGS, Settings

# The pressure classes of gas pipes in Deltares 11205513-002 (2020), table 2-2.
_GAS_CLASS_TOPS_BAR = (0.1, 1.0, 4.0)  # the last class, of 8 bar, takes all that is higher


def published_table(name: str) -> pd.DataFrame:
    """The CSV file of this name beside this module."""
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"))


@cache
def signal_norms() -> dict[str, float]:
    """The legal signal value of each trajectory, as a return period in years, by its name in lower case."""
    table = published_table("trajectory_norms")
    return dict(zip(table["trajectory"].str.lower(), table["signal_norm_years"].astype(float), strict=True))


@cache
def trajectory_waters() -> dict[str, str]:
    """For each trajectory, `river` if it is a plain river dike, and otherwise `other`."""
    table = published_table("trajectory_waters")
    return dict(zip(table["trajectory"].str.lower(), table["water_system"], strict=True))


def leak_rates(
    medium: ArrayLike,
    material: ArrayLike,
    diameter_mm: ArrayLike,
    pressure_bar: ArrayLike,
    settings: Settings = DEFAULT_SETTINGS,
) -> tuple[Floats, Mask]:
    """Leaks per metre a year, and where the highest rate of the class had to stand in for the material's own.

    Deltares 11205513-002 (2020), tables 2-1 and 2-2. Each array has a value for each pipe. The rate is NaN for another
    medium than water or gas, and for a pipe with no diameter or pressure.

    Where the table has no rate for a material, the highest of the class is our own choice. So is the higher rate of
    the two lowest gas classes up to `settings.gas_overlap_bar`, as appendix D puts 200 mbar in the lowest.

    >>> leak_rates(["gas"], ["pe"], [125], [0.1])[0].tolist()
    [5e-05]
    """
    medium = np.asarray(medium)
    diameter = np.asarray(diameter_mm, float)
    pressure = np.asarray(pressure_bar, float)
    material_row = pd.Index(MATERIALS).get_indexer(pd.Index(np.asarray(material, dtype=object)))  # -1 if unknown
    rate = np.full(len(diameter), np.nan)
    borrowed = np.zeros(len(diameter), bool)

    def raise_to_class(name: Medium, rows: Mask, size_class: ArrayLike, pressure_class: ArrayLike) -> None:
        table = _rate_table(name)
        sizes, pressures = np.asarray(size_class)[rows], np.asarray(pressure_class)[rows]
        own = table[material_row[rows], sizes, pressures]
        highest = np.nanmax(table, axis=0)[sizes, pressures]
        rate[rows] = np.fmax(rate[rows], np.where(np.isnan(own), highest, own))
        borrowed[rows] |= np.isnan(own)

    known = ~np.isnan(diameter) & ~np.isnan(pressure)
    water = known & (medium == "water")
    gas = known & (medium == "gas")
    # A diameter's class is the number of class limits, in mm, that it has passed.
    lowest_class = np.zeros(len(diameter), int)
    water_size = lowest_class + (diameter >= 90) + (diameter >= 125) + (diameter > 200) + (diameter > 400)
    gas_size = lowest_class + (diameter >= 125) + (diameter > 200)
    raise_to_class("water", water, water_size, lowest_class)
    raise_to_class("gas", gas, gas_size, np.searchsorted(_GAS_CLASS_TOPS_BAR, pressure))
    raise_to_class("gas", gas & (pressure <= settings.gas_overlap_bar), gas_size, lowest_class)
    return rate, borrowed


@cache
def _rate_table(medium: Medium) -> Floats:
    """Rates by material, diameter class and pressure class; NaN where the source has none.

    An empty last row, at -1, is for an unknown material. Water has one pressure class.
    """
    table = published_table(f"leak_rate_{medium}")
    materials = [MATERIALS.index(name) for name in table["material"]]
    _, sizes = np.unique(table["diameter_from_mm"], return_inverse=True)
    _, pressures = np.unique(table.get("pressure_class_bar", np.zeros(len(table))), return_inverse=True)
    rates = np.full((len(MATERIALS) + 1, sizes.max() + 1, pressures.max() + 1), np.nan)
    rates[materials, sizes, pressures] = table["leaks_per_m_year"]
    return rates
