"""What the steps after the trees found for a whole screening."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.core.text import Text

if TYPE_CHECKING:
    from ...analysis import Analysis, PipeAnalysis
    from ...analysis.subsoil_accounts import SubsoilResult


@dataclass(frozen=True, eq=False)
class SecondStep:
    """What `analyse_vb` found.

    Attributes:
        analysis, pipes: The pipes that were analysed, each on its own profile or on its worst possible subsoil.
        rows: The place among those of each row of the screening that was analysed.
        cleared_by: For every row of the screening, the step that cleared it, or None.
        subsoils: What the possible subsoils say, by row of the screening.
        conditions: What each FV of the possible subsoils or an own profile rests on, by row of the screening.
        own_rows: The rows of the screening that lie along a dike with its own profile.
        subsoil_count: How many subsoils were asked of a dike without blanks.
    """

    analysis: "Analysis"
    pipes: pd.DataFrame
    rows: dict[int, int]
    cleared_by: NDArray[np.object_] | None = None
    subsoils: dict[int, "SubsoilResult"] = field(default_factory=dict)
    conditions: dict[int, tuple[Text, ...]] = field(default_factory=dict)
    own_rows: frozenset[int] = frozenset()
    subsoil_count: int | None = None

    def of(self, row: int) -> "PipeAnalysis | None":
        """The analysis of this row of the screening; None if it was not analysed."""
        return self.analysis.pipes[self.rows[row]] if row in self.rows else None


def ratio_of(pipe: "PipeAnalysis") -> float:
    """P_f over P_eis; infinite for a pipe that could not be computed."""
    return pipe.outcome.p_f / pipe.outcome.p_eis if pipe.outcome else np.inf
