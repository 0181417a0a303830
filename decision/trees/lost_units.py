"""Diameters and pressures under a name that may have lost its unit."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import NUMBER_COLUMNS
from ...datasets.core.records import Mask
from ...datasets.tables.typed import numbers_of
from ...datasets.values.quantities import bare_numbers
from ...datasets.values.units import factor, unit_of

USUAL_UNITS = {"diameter_mm": ("mm", "cm", "inch"), "pressure_bar": ("bar", "mbar", "kPa", "MPa")}


def clear_in_any_unit(pipes: pd.DataFrame, is_fv: Callable[[pd.DataFrame], Mask]) -> Mask | None:
    """The rows that are FV in each usual unit that their values could be in; None if no unit is in doubt.

    `is_fv` screens a table. The reader lists the columns in doubt in the table's `attrs`, under "cut_units".
    """
    names = [name for name in pipes.attrs.get("cut_units", ()) if name in pipes]
    if not names:
        return None
    certain = pipes.copy(deep=False)
    del certain.attrs["cut_units"]
    cleared = np.ones(len(pipes), bool)
    for units in product(*(USUAL_UNITS[name] for name in names)):
        read = {name: _read_in(pipes[name], name, unit) for name, unit in zip(names, units, strict=True)}
        cleared &= is_fv(certain.assign(**read))
    return cleared


def _read_in(cells: pd.Series, name: str, unit: str) -> pd.Series:
    """The cells with each bare number taken to be in `unit`, unless no pipe has such a value."""
    numbers = numbers_of(cells, name)[0] * (factor(unit, unit_of(name)) or 1)
    could_be = bare_numbers(cells) & (numbers >= NUMBER_COLUMNS[name].plausible[0])
    return cells.astype(object).mask(could_be, pd.Series(numbers, cells.index, object).to_numpy())
