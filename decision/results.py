"""What a screening found: a table of verdicts, and each pipe's account on demand."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..datasets.columns import COLUMN_LABELS
from ..datasets.notes import INPUT_REFUSALS
from ..datasets.pipe_table import PipeTable
from ..datasets.rate_tables import RateTable
from ..datasets.records import Floats, Position
from ..datasets.text import Language, Text
from ..rules import AdviceRules, RuleSet
from ..rules.schema import Route, routes
from ..rules.storage import fingerprint
from .account import PipeResult, Step, step
from .advice import advice_for
from .evaluate import Walk
from .follow_up import priorities, remedies
from .inputs import OFFSET_BIT, blank_columns, pdd
from .nen3651 import old_pipe_criterion, simple_criterion
from .remedies import Remedy
from .second_step import SecondStep, clears
from .spans import Span

if TYPE_CHECKING:
    from .stretches import Layout

_REMEDY_ROWS = 4000

_TREE_SAYS = {
    "FV": Text("Tree {tree} clears this pipe.", "Volgens boom {tree} is de bijdrage verwaarloosbaar."),
    "VB": Text("Tree {tree} does not clear this pipe.", "Volgens boom {tree} is verder beoordelen nodig."),
}
_LOOK_UP = Text("The verdict can change once this is known: {names}.", "Het oordeel kan veranderen met: {names}.")
_ANY_VALUE = Text(
    "Not given: {names}. The verdict holds for any value in the trained range.",
    "Niet opgegeven: {names}. Het oordeel geldt voor elke waarde binnen het getrainde bereik.",
)
_NEEDED_OF_A_DIKE = ("norm_years", "crest_width_m", "cover_layer_m", "berm_width_m")


@dataclass(frozen=True)
class Basis:
    """All that a screening rests on, apart from the pipes and dikes."""

    rules: RuleSet
    advice: AdviceRules
    leak_rates: RateTable | None = None


class Judgements:
    """The walks through the trees, gathered over every position that a row can be at."""

    def __init__(self, count: int) -> None:
        self.reaches_fv, self.reaches_vb = np.zeros(count, bool), np.zeros(count, bool)
        self.blanks, self.reaches_zones = np.zeros(count, np.int64), np.zeros(count, bool)
        # The walk to show for each row: the first that reaches VB, or else the first.
        self.position, self.tree = np.zeros(count, np.intp), np.full(count, None, object)
        self.leaf, self.batch, self.place = (np.zeros(count, np.intp) for _ in range(3))
        self.answers: list[dict[str, Span]] = []

    def add(
        self,
        rows: NDArray[np.intp],
        position: Position,
        tree: str,
        answers: dict[str, Span],
        walk: Walk,
        located_by: NDArray[np.int64],
    ) -> None:
        show = ~self.reaches_vb[rows] & (walk.reaches_vb | ~self.reaches_fv[rows])
        shown = rows[show]
        self.position[shown], self.tree[shown], self.leaf[shown] = position, tree, walk.leaf[show]
        self.batch[shown], self.place[shown] = len(self.answers), np.flatnonzero(show)
        self.answers.append(answers)
        self.reaches_zones[rows] |= answers["zone_clearance_m"].high <= 0
        self.reaches_fv[rows] |= walk.reaches_fv
        self.reaches_vb[rows] |= walk.reaches_vb
        self.blanks[rows] |= walk.blanks | located_by


class Screening:
    """`verdicts` has a row for each pipe, in the order given. Index or iterate for each pipe's `PipeResult`.

    `unused_columns` lists the columns of the input that were not read.
    """

    def __init__(
        self, table: PipeTable, basis: Basis, judged: Judgements, class_rate: Floats, aged_rate: Floats
    ) -> None:
        self.table, self.basis, self.rules, self._judged = table, basis, basis.rules, judged
        self._class_rate, self._aged_rate, self.highest_rate = class_rate, aged_rate, np.fmax(class_rate, aged_rate)
        self._remedies: dict[int, dict[int, list[Remedy]]] = {}
        self.second_step: SecondStep | None = None  # set by `analyse_vb`
        self.geometry, self.unused_columns = table.geometry, table.unused_columns
        self.layout: Layout | None = None  # how pipe lines were cut into the rows
        refusal = table.notes.reasons()
        walked = refusal == ""
        self.is_fv = cleared = walked & judged.reaches_fv & ~judged.reaches_vb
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
        from .screening import is_fv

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
