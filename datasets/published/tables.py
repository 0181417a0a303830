"""Leak rates, legal norms and the report's dikes. README.md names the sources."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.records import MATERIALS, Floats, Mask, Medium
from ..core.settings import DEFAULT_SETTINGS, Settings

GAS_CLASS_TOPS_BAR = (0.1, 1.0, 4.0, 8.0)


def published_table(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"))


@cache
def signal_norms() -> dict[str, float]:
    """The legal signal value of each trajectory, as a return period in years."""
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

    Deltares 11205513-002 (2020), tables 2-1 and 2-2. NaN for another medium, or with no diameter or pressure.

    >>> leak_rates(["gas"], ["pe"], [125], [0.1])[0].tolist()
    [5e-05]
    """
    medium, diameter, pressure = np.asarray(medium), np.asarray(diameter_mm, float), np.asarray(pressure_bar, float)
    row = pd.Index(MATERIALS).get_indexer(pd.Index(np.asarray(material, dtype=object)))  # -1 is the empty last row
    rate, borrowed = np.full(len(diameter), np.nan), np.zeros(len(diameter), bool)

    def take(name: Medium, rows: Mask, size_class: ArrayLike, pressure_class: ArrayLike) -> None:
        table, size, level = _rate_table(name), np.asarray(size_class)[rows], np.asarray(pressure_class)[rows]
        own = table[row[rows], size, level]
        rate[rows] = np.fmax(rate[rows], np.where(np.isnan(own), np.nanmax(table, axis=0)[size, level], own))
        borrowed[rows] |= np.isnan(own)

    known = ~np.isnan(diameter) & ~np.isnan(pressure)
    lowest = np.zeros(len(diameter), int)
    water_size = lowest + (diameter >= 90) + (diameter >= 125) + (diameter > 200) + (diameter > 400)
    take("water", known & (medium == "water"), water_size, lowest)
    gas, gas_size = known & (medium == "gas"), lowest + (diameter >= 125) + (diameter > 200)
    take("gas", gas, gas_size, np.searchsorted(GAS_CLASS_TOPS_BAR[:-1], pressure))
    take("gas", gas & (pressure <= settings.gas_overlap_bar), gas_size, lowest)
    return rate, borrowed


@cache
def _rate_table(medium: Medium) -> Floats:
    """Rates by material, diameter class and pressure class; NaN where the source has none."""
    table = published_table(f"leak_rate_{medium}")
    sizes = np.unique(table["diameter_from_mm"], return_inverse=True)[1]
    levels = np.unique(table.get("pressure_class_bar", np.zeros(len(table))), return_inverse=True)[1]
    rates = np.full((len(MATERIALS) + 1, sizes.max() + 1, levels.max() + 1), np.nan)
    rates[[MATERIALS.index(name) for name in table["material"]], sizes, levels] = table["leaks_per_m_year"]
    return rates
