"""The verdicts on the rows of a table, from which their accounts are made."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.core.records import Floats, Mask
from ...datasets.core.text import Text
from ...datasets.pipes.table import PipeTable
from ...rules.schema import Route, routes
from ..follow_up.findings import SecondStep
from ..follow_up.remedies import Remedy
from ..follow_up.work_order import priorities, remedies
from ..trees.judge import Basis, JudgedTable, Judgements
from ..trees.nen3651 import old_pipe_criterion, simple_criterion
from ..trees.trained_ranges import OFFSET_BIT, pdd

if TYPE_CHECKING:
    from ..follow_up.budget import Budget
    from ..lines.stretches import Layout


class ScreenedRows:
    """What the steps decided for each row, as arrays. `Screening` adds the words."""

    def __init__(
        self,
        table: PipeTable,
        basis: Basis,
        judged: Judgements,
        class_rate: Floats,
        aged_rate: Floats,
        layout: "Layout | None" = None,
    ) -> None:
        self.judged, self._walks = JudgedTable(table, judged, class_rate, aged_rate), judged
        self.table, self.geometry = table, table.geometry
        self.basis, self.rules = basis, basis.rules
        self.layout = layout  # how pipe lines were cut into the rows
        self.is_fv = self.judged.is_fv
        self.highest_rate = np.fmax(class_rate, aged_rate)
        self.unused_columns = (*self.table.unused_columns, *(layout.sections.unused_columns if layout else ()))
        self.cleared_by: NDArray[np.object_] = self._by_tree()
        self.budgets: tuple[Budget, ...] | None = None  # set by `sum_budgets`
        self._second_step: SecondStep | None = None
        refusal = self.table.notes.reasons()
        could_go_either_way = (refusal == "") & self._walks.reaches_fv & self._walks.reaches_vb
        self.deciding_blanks = np.where(could_go_either_way, self._walks.blanks, 0)
        self.columns = self._verdict_columns(refusal)  # those of `verdicts`, as plain arrays

    def _verdict_columns(self, refusal: NDArray[np.object_]) -> dict[str, NDArray[Any]]:
        values, walks, reached_a_tree = self.table.values, self._walks, refusal == ""
        # A position alone is a complete input, even where an offset might do better.
        lacks_input = (self.deciding_blanks & ~OFFSET_BIT) != 0
        reason = refusal.copy()
        reason[reached_a_tree] = "tree"
        reason[lacks_input] = "missing_input"
        verdict = np.full(len(self), "VB", object)
        verdict[self.is_fv] = "FV"
        return {
            "id": values["id"],
            "verdict": verdict,
            "reason": reason,
            "position": np.where(walks.position > 0, walks.position, values["position"]),
            "tree": np.where(reached_a_tree, walks.tree, np.array(None)),
            "pdd": np.where(values["medium"] == "", np.nan, pdd(values)),
            "leak_rate_per_m_year": values["leak_rate_per_m_year"],
            "nen_3651": simple_criterion(values),
            "nen_3651_annex_e": old_pipe_criterion(values),
        }

    @cached_property
    def verdicts(self) -> pd.DataFrame:
        """A row for each pipe, with its `id`, `verdict`, `reason`, `position` and `tree`, and the NEN 3651 criteria."""
        frame = pd.DataFrame(self.columns, index=self.table.given.index)
        return frame.assign(position=frame["position"].astype("Int64").mask(frame["position"] == 0))

    def _by_tree(self) -> NDArray[np.object_]:
        cleared_by = np.full(len(self), None, object)
        cleared_by[self.is_fv] = "tree"
        return cleared_by

    @property
    def is_cleared(self) -> Mask:
        return self.cleared_by.astype(bool)

    @property
    def second_step(self) -> SecondStep | None:
        """What `analyse_vb` found. It adds `final_verdict` and `cleared_by` to `verdicts`."""
        return self._second_step

    @second_step.setter
    def second_step(self, step: SecondStep | None) -> None:
        self._second_step = step
        self.cleared_by = self._by_tree() if step is None or step.cleared_by is None else step.cleared_by
        final_verdict = np.where(self.is_cleared, "FV", "VB")
        self.verdicts = self.verdicts.assign(final_verdict=final_verdict, cleared_by=self.cleared_by)
        for stale in ("priority", "_outcomes", "_remedies"):
            vars(self).pop(stale, None)

    def __len__(self) -> int:
        return len(self.table)

    @cached_property
    def priority(self) -> NDArray[np.intp]:
        """The place of each pipe that is finally VB in the order to take them in, from 1; 0 for FV."""
        return priorities(self.table, ~self.is_cleared, self.columns["reason"], self._walks.reaches_zones)

    def remedies_of(self, rows: NDArray[np.intp]) -> dict[int, list[Remedy]]:
        """The remedies of those of these rows that are finally VB, by row. Each call searches anew."""
        # On an own profile the trees decide nothing, so a change that they would pass is no remedy.
        own_rows = list(self.second_step.own_rows) if self.second_step else []
        rows = rows[~self.is_fv[rows] & ~self.is_cleared[rows] & ~np.isin(rows, own_rows)]
        return remedies(self.judged, self.basis, self.layout, rows)

    @cached_property
    def routes(self) -> dict[str, list[Route]]:
        """For each tree, the way to each of its leaves."""
        return {name: [route for route, _ in routes(tree.rule)] for name, tree in self.rules.trees.items()}

    @property
    def later_conditions(self) -> dict[int, tuple[Text, ...]]:
        """What each FV of a later step rests on, by row."""
        return self.second_step.conditions if self.second_step else {}

    def places(self) -> dict[str, NDArray[Any]]:
        """The columns that say where each row lies, as given or as found from its line."""
        places = {name: self.table.values[name] for name in ("dike", "offset_m", "length_m")}
        if self.layout is not None:
            places["fragments"] = self.table.given["fragments"].to_numpy(object)
        return places
