"""NEN 3651's simple criteria, as quoted in section 3.4 of Deltares 11205513-002 (2020). They never set a verdict."""

import numpy as np
from numpy.typing import NDArray

from ...analysis.mechanisms.craters import HEAD_M_PER_BAR
from ...datasets.core.records import Mask
from ...datasets.tables.typed import Values


def simple_criterion(values: Values) -> NDArray[np.object_]:
    """Section 7.3.5: whether the pipe is small enough to lie in a dike, if a burst spares the design profile."""
    diameter, pressure = values["diameter_mm"], values["pressure_bar"]
    with np.errstate(over="ignore"):
        liquid = (HEAD_M_PER_BAR * pressure) ** 3 * (diameter / 1000) ** 5 < 40
    passes = np.where(values["medium"] == "gas", (pressure < 1) & (diameter < 200), liquid)
    return _outcome(passes, (values["medium"] != "") & ~np.isnan(diameter + pressure))


def old_pipe_criterion(values: Values) -> NDArray[np.object_]:
    """Annex E, for pipes laid before 1972: under 125 mm, or under 500 mm for steel."""
    passes = values["diameter_mm"] < np.where(values["material"] == "steel", 500, 125)
    known = (values["medium"] != "") & ~np.isnan(values["diameter_mm"]) & (values["pressure_bar"] <= 10)
    return _outcome(passes, known & (values["year_laid"] < 1972))


def _outcome(passes: Mask, known: Mask) -> NDArray[np.object_]:
    return np.array([None, "fails", "passes"], object)[known * (1 + passes)]
