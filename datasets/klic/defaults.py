"""Cautious values for what a KLIC delivery leaves out."""

import numpy as np
import pandas as pd

from ..columns.definitions import MEDIUM_CHOICES
from ..core.notes import add_remark
from ..core.text import InputError, Text, translated
from ..tables.typed import texts_of
from ..values.numbers import parse_choices

WATER_PRESSURE_BAR = 6.0
_IMPOSSIBLE_BAR = 100
# Appendix D of Deltares 11205513-002 counts 200 mbar as low pressure, and NEN 7244 lets distribution go to 16 bar.
THEME_TOPS_BAR = {"gasLageDruk": 0.2, "gasHogeDruk": 16.0}

_WATER = translated("The pressure is not given; {bar} bar is assumed (--water-pressure).")
_GAS = translated("The pressure is not given; {bar} bar is assumed, the top of theme {theme}.")
_STATUSES = {
    "disused": translated("It is out of use, and is judged as if in use."),
    "projected": translated("It is planned, and is judged as if in use."),
}


def assumed_high_pressure() -> Text:
    """The remark on a gas pipe whose unknown pressure is taken to lie beyond the method's scope."""
    return _GAS.format(bar=THEME_TOPS_BAR["gasHogeDruk"], theme="gasHogeDruk")


def with_cautious_values(pipes: pd.DataFrame, water_pressure_bar: float | None = None) -> pd.DataFrame:
    """The pipes with a cautious pressure where they have none, and a remark that says so.

    A table with a `theme` column comes from KLIC: its gas pipes take the top of their theme, and its water pipes
    `water_pressure_bar` or else 6 bar. Any other table gets only a `water_pressure_bar` that is given.
    Raises `InputError` if that is no possible pressure.
    """
    if water_pressure_bar is not None and not 0 < water_pressure_bar < _IMPOSSIBLE_BAR:
        raise InputError(translated("must be a pressure in bar"), "--water-pressure")
    if water_pressure_bar is None and "theme" not in pipes:
        return pipes
    pipes, theme = pipes.copy(), texts_of(pipes, "theme")
    medium = parse_choices(pd.Series(texts_of(pipes, "medium")), MEDIUM_CHOICES, "")[0]
    water_bar = water_pressure_bar or WATER_PRESSURE_BAR
    fills = [(medium == "water", water_bar, _WATER.format(bar=water_bar))]
    fills += [
        ((medium == "gas") & (theme == name), bar, _GAS.format(bar=bar, theme=name))
        for name, bar in THEME_TOPS_BAR.items()
    ]
    blank = texts_of(pipes, "pressure_bar") == ""
    blank &= texts_of(pipes, "klic_fault") == ""
    pressure = (
        pipes["pressure_bar"].to_numpy(object, copy=True) if "pressure_bar" in pipes else np.full(len(pipes), None)
    )
    for rows, bar, remark in fills:
        pressure[rows & blank] = bar
        add_remark(pipes, rows & blank, remark)
    for status, remark in _STATUSES.items():
        add_remark(pipes, texts_of(pipes, "status") == status, remark)
    return pipes.assign(pressure_bar=pd.Series(pressure, pipes.index).infer_objects())
