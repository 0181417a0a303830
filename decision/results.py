"""What a screening found: a table of verdicts, and each pipe's account on demand."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..datasets.columns.definitions import COLUMN_LABELS
from ..datasets.core.notes import INPUT_REFUSALS
from ..datasets.core.records import Position
from ..datasets.core.text import Language, Text, translated
from ..rules.schema import Route, routes
from ..rules.storage import fingerprint
from .follow_up.advice import advice_for
from .follow_up.remedies import Remedy
from .follow_up.work_order import priorities, remedies
from .pipe_result import PipeResult, SecondStep, Step, clears, step
from .trees.judge import Basis, JudgedTable, is_fv
from .trees.nen3651 import old_pipe_criterion, simple_criterion
from .trees.trained_ranges import OFFSET_BIT, blank_columns, pdd

if TYPE_CHECKING:
    from .lines.stretches import Layout

_REMEDY_ROWS = 4000

_TREE_SAYS = {
    "FV": translated("Tree {tree} clears this pipe."),
    "VB": translated("Tree {tree} does not clear this pipe."),
}
_LOOK_UP = translated("The verdict can change once this is known: {names}.")
_ANY_VALUE = translated("Not given: {names}. The verdict holds for any value in the trained range.")
_NEEDED_OF_A_DIKE = ("norm_years", "crest_width_m", "cover_layer_m", "berm_width_m")


class Screening:
    """`verdicts` has a row for each pipe, in the order given. Index or iterate for each pipe's `PipeResult`.

    `unused_columns` lists the columns of the input that were not read.
    """

    def __init__(self, found: JudgedTable, basis: Basis, layout: "Layout | None" = None) -> None:
        table, judged, class_rate, aged_rate = found.table, found.walks, found.class_rate, found.aged_rate
        self.table, self.basis, self.rules, self._judged = table, basis, basis.rules, judged
        self._class_rate, self._aged_rate, self.highest_rate = class_rate, aged_rate, np.fmax(class_rate, aged_rate)
        self._remedies: dict[int, dict[int, list[Remedy]]] = {}
        self.second_step: SecondStep | None = None  # set by `analyse_vb`
        self.geometry, self.unused_columns = table.geometry, table.unused_columns
        self.unused_columns += layout.sections.unused_columns if layout else ()
        self.layout = layout  # how pipe lines were cut into the rows
        refusal = table.notes.reasons()
        walked = refusal == ""
        self.is_fv = cleared = found.is_fv
        self._blanks = np.where(walked & judged.reaches_fv & judged.reaches_vb, judged.blanks, 0)
        # A position alone is a complete input, even where an offset might do better.
        undecided = self._blanks & ~OFFSET_BIT != 0
        values = table.values
        self._columns: dict[str, NDArray[Any]] = {
            "id": values["id"],
            "verdict": np.array(["VB", "FV"], object)[cleared.astype(int)],
            "reason": np.where(walked, np.array(["tree", "missing_input"], object)[undecided.astype(int)], refusal),
            "position": np.where(judged.position > 0, judged.position, values["position"]),
            "tree": np.where(walked, judged.tree, np.array(None)),
            "pdd": np.where(values["medium"] == "", np.nan, pdd(values)),
            "leak_rate_per_m_year": values["leak_rate_per_m_year"],
            "nen_3651": simple_criterion(values),
            "nen_3651_annex_e": old_pipe_criterion(values),
        }

    @cached_property
    def verdicts(self) -> pd.DataFrame:
        frame = pd.DataFrame(self._columns, index=self.table.given.index)
        return frame.assign(position=frame["position"].astype("Int64").mask(frame["position"] == 0))

    @cached_property
    def priority(self) -> NDArray[np.intp]:
        """Each VB pipe's place in the order to take them in, from 1; 0 for FV."""
        return priorities(self.table, ~self.is_fv, self._columns["reason"], self._judged.reaches_zones)

    def _remedies_of(self, row: int) -> tuple[Remedy, ...]:
        """Found when first asked for, for many rows at once."""
        block = row // _REMEDY_ROWS
        if block not in self._remedies:
            rows = block * _REMEDY_ROWS + np.flatnonzero(~self.is_fv[block * _REMEDY_ROWS :][:_REMEDY_ROWS])
            self._remedies[block] = remedies(self.table, self.layout, rows, partial(is_fv, basis=self.basis))
        return tuple(self._remedies[block].get(row, ()))

    def __len__(self) -> int:
        return len(self.table)

    def __iter__(self) -> Iterator[PipeResult]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: int) -> PipeResult:
        row = range(len(self))[row]
        cell = {name: column[row] for name, column in self._columns.items()}
        notes, inputs = self.table.notes, self.table.known(row)
        look_up = blank_columns(int(self._blanks[row]))
        analysis = self.second_step.of(row) if self.second_step else None
        conditions = notes.texts(row, "condition") if self.is_fv[row] or clears(analysis) else ()
        assumptions = conditions + notes.texts(row, "assumption")
        path: tuple[Step, ...] = ()
        if cell["tree"] is None:
            explanation = notes.texts(row, *INPUT_REFUSALS) or notes.texts(row, "outside_training")
            look_up = tuple(
                dict.fromkeys(note.column for note in notes.of(row, "in_doubt", "missing_input") if note.column)
            )
        else:
            path = self._path(row, cell["tree"])
            explanation = (_TREE_SAYS[cell["verdict"]].format(tree=cell["tree"]),)
            if look_up:
                explanation += (_LOOK_UP.format(names=_labels(look_up)),)
            blank = {*blank_columns(int(self._judged.blanks[row]) & ~OFFSET_BIT), *_NEEDED_OF_A_DIKE} - set(inputs)
            if blank and cell["verdict"] == "FV":
                assumptions += (_ANY_VALUE.format(names=_labels(tuple(sorted(blank)))),)
        features = {name: cell[name] for name in ("pdd", "leak_rate_per_m_year")}
        features |= {one.question: one.low if one.low == one.high else np.nan for one in path}
        return PipeResult(
            id=cell["id"],
            verdict=cell["verdict"],
            reason=cell["reason"],
            position=Position(cell["position"]) if cell["position"] else None,
            tree=cell["tree"],
            inputs=inputs,
            features={name: float(f"{value:.12g}") if np.isfinite(value) else None for name, value in features.items()},
            path=path,
            explanation=explanation,
            look_up=look_up,
            assumptions=assumptions,
            warnings=notes.texts(row, "invalid_input", "warning"),
            nen_3651=cell["nen_3651"],
            nen_3651_annex_e=cell["nen_3651_annex_e"],
            advice=advice_for(inputs, self.basis.advice, self._class_rate[row], self._aged_rate[row]),
            priority=int(self.priority[row]) or None,
            suggestions=() if self.is_fv[row] else self._remedies_of(row),
            analysis=analysis,
            conditions=conditions,
        )

    @cached_property
    def _routes(self) -> dict[str, list[Route]]:
        return {name: [route for route, _ in routes(tree.rule)] for name, tree in self.rules.trees.items()}

    def _path(self, row: int, tree: str) -> tuple[Step, ...]:
        judged = self._judged
        answers, place = judged.answers[judged.batch[row]], judged.place[row]
        route = self._routes[tree][judged.leaf[row]]
        steps = (step(condition, answer, answers[condition.question][place]) for condition, answer in route)
        # Of two limits on the same side of one value, the tighter says it all.
        latest: dict[tuple[str, str], Step] = {}
        for one in steps:
            key = one.question, one.operator[0]
            if key not in latest or (one.threshold < latest[key].threshold) == (one.operator[0] == "<"):
                latest[key] = one
        return tuple(latest.values())

    def summary(self) -> pd.DataFrame:
        """Pipes and metres by verdict and reason; `without_length` counts the pipes whose length is unknown."""
        length = self.table.values["length_m"]
        frame = self.verdicts[["verdict", "reason"]].assign(pipes=1, length_m=length, without_length=np.isnan(length))
        return frame.groupby(["verdict", "reason"], as_index=False).sum()

    def conditions(self) -> dict[Text, int]:
        """Each condition that an FV rests on, with the number of pipes that carry it."""
        is_cleared = self.is_fv.copy()
        if step := self.second_step:
            is_cleared[[row for row in step.rows if clears(step.of(row))]] = True
        return self.table.notes.tally("condition", is_cleared)

    def warnings(self) -> list[Text]:
        """What is wrong in the input, each with its file and row."""
        of_lines = self.layout.sections.unused_columns if self.layout else ()
        return [*(column.warning for column in of_lines if column.rows_in_doubt), *self.table.all_warnings()]

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        name, digest = fingerprint(self.rules)
        return {
            "rules": {"file": name, "sha256": digest},
            "summary": self.summary().to_dict("records"),
            "warnings": [warning.say(language) for warning in self.warnings()],
            "unused_columns": [asdict(column) for column in self.unused_columns],
            "pipes": [pipe.as_dict(language) | place for pipe, place in zip(self, self._places(), strict=True)],
        } | self._far()

    def _places(self) -> list[dict[Any, Any]]:
        """Where each row lies, as given or as found from its line."""
        places = pd.DataFrame({name: self.table.values[name] for name in ("dike", "offset_m", "length_m")})
        if self.layout is not None:
            places["fragments"] = self.table.given["fragments"].to_numpy()
        return places.astype(object).where(places.notna() & (places != ""), None).to_dict("records")

    def _far(self) -> dict[str, Any]:
        if self.layout is None:
            return {}
        far = self.layout.far
        totals = {"within_m": self.layout.within_m, "count": len(far), "length_m": float(far["length_m"].sum())}
        return {"far": totals | {"pipes": far[["id", "length_m"]].to_dict("records")}}


def _labels(columns: tuple[str, ...]) -> Text:
    return Text.join(Text.join([COLUMN_LABELS[name], f"({name})"], " ") for name in columns)
