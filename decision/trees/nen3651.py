"""NEN 3651's simple criteria, as quoted in section 3.4 of Deltares 11205513-002 (2020). They never set a verdict."""

import numpy as np
from numpy.typing import NDArray

from ...analysis.mechanisms.craters import HEAD_M_PER_BAR
from ...datasets.core.records import Mask
from ...datasets.tables.typed import Values

# Section 7.3.5
_GAS_PRESSURE_BAR = 1
_GAS_DIAMETER_MM = 200
_LIQUID_LIMIT_M8 = 40  # of H³·D⁵, with the head H and the diameter D in m

# Annex E
_LAID_BEFORE = 1972
_OLD_DIAMETER_MM = 125
_OLD_STEEL_DIAMETER_MM = 500
_LOW_PRESSURE_BAR = 10  # the annex is for low-pressure pipes, which the report takes to end here

_OUTCOMES = np.array([None, "fails", "passes"], object)
_NOT_KNOWN, _FAILS, _PASSES = range(3)


def simple_criterion(values: Values) -> NDArray[np.object_]:
    """Section 7.3.5: whether each pipe is small enough to lie in a dike, if a burst spares the design profile.

    Each row gets "passes" or "fails", or None if its medium, diameter or pressure is not known.
    """
    diameter_mm, pressure_bar = values["diameter_mm"], values["pressure_bar"]
    gas_passes = (pressure_bar < _GAS_PRESSURE_BAR) & (diameter_mm < _GAS_DIAMETER_MM)
    with np.errstate(over="ignore"):
        liquid_passes = (HEAD_M_PER_BAR * pressure_bar) ** 3 * (diameter_mm / 1000) ** 5 < _LIQUID_LIMIT_M8
    passes = np.where(values["medium"] == "gas", gas_passes, liquid_passes)
    return _outcome(passes, (values["medium"] != "") & ~np.isnan(diameter_mm + pressure_bar))


def old_pipe_criterion(values: Values) -> NDArray[np.object_]:
    """Annex E: whether each low-pressure pipe laid before 1972 is small enough.

    Each row gets "passes" or "fails", or None if the annex is not known to apply to it.
    """
    limit_mm = np.where(values["material"] == "steel", _OLD_STEEL_DIAMETER_MM, _OLD_DIAMETER_MM)
    known = (values["medium"] != "") & ~np.isnan(values["diameter_mm"])
    applies = (values["pressure_bar"] <= _LOW_PRESSURE_BAR) & (values["year_laid"] < _LAID_BEFORE)
    return _outcome(values["diameter_mm"] < limit_mm, known & applies)


def _outcome(passes: Mask, applies: Mask) -> NDArray[np.object_]:
    return _OUTCOMES[np.where(applies, np.where(passes, _PASSES, _FAILS), _NOT_KNOWN)]
