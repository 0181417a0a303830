"""What a screening found: a table of verdicts, and each pipe's account on demand."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..datasets.core.display import notebook_html, place_of, verdict_counts
from ..datasets.core.records import Position
from ..datasets.core.text import Language, Text
from ..rules.storage import fingerprint
from .accounts.json_rows import json_rows, rounded
from .accounts.outcomes import outcomes
from .accounts.paths import Step, step, tightest
from .accounts.remarks import remarks_on
from .accounts.screened_rows import ScreenedRows
from .accounts.sentences import Outcome
from .accounts.whole_pipes import by_pipe
from .follow_up.advice import advice_for
from .follow_up.remedies import Remedy
from .pipe_result import PipeResult

_REMEDY_ROWS = 4000


class Screening(ScreenedRows):
    """The result of `screen`.

    `verdicts` has a row for each pipe, in the order given. `result["id"]` and `result[place]` give one pipe's whole
    account as a `PipeResult`, and iterating gives all. `unused_columns` lists the input columns that were not read.
    `is_fv` marks the rows that the trees clear, and `is_cleared` those that the step in `cleared_by` finally does.
    """

    @cached_property
    def _outcomes(self) -> list[Outcome]:
        return outcomes(self)

    @cached_property
    def _remedies(self) -> dict[int, dict[int, list[Remedy]]]:
        """Those found so far, by the first row of their batch."""
        return {}

    def whys(self) -> list[Text]:
        """For each row, one plain sentence of reason for its final verdict."""
        return [outcome.why for outcome in self._outcomes]

    def next_steps(self) -> list[Text | None]:
        """For each row that is finally VB, what to do next; None for FV."""
        return [outcome.next_step for outcome in self._outcomes]

    def by_pipe(self) -> pd.DataFrame:
        """A row for each pipe, in the order given. The stretches of one line on the map are one pipe.

        `pipe` is its name, and `rows` lists its places in the screening. `final_verdict` is VB if any stretch is, and
        `cleared_by` is the last step that any needed, or None. `length_m` and `vb_length_m` are NaN where not known.
        `priority` ranks the VB pipes from 1, and is 0 for FV. `shown_row` is the stretch that speaks for the pipe: its
        most urgent VB stretch, if possible of a metre or more, or else its longest.
        """
        return by_pipe(self)

    def _suggestions(self, row: int) -> tuple[Remedy, ...]:
        """Found when first asked for, for many rows at once."""
        start = row - row % _REMEDY_ROWS
        if start not in self._remedies:
            self._remedies[start] = self.remedies_of(np.arange(start, min(start + _REMEDY_ROWS, len(self))))
        return tuple(self._remedies[start].get(row, ()))

    def __iter__(self) -> Iterator[PipeResult]:
        return (self[row] for row in range(len(self)))

    def __contains__(self, pipe: object) -> bool:
        """Whether a row has this id, or gives this `PipeResult`."""
        return pipe in self.columns["id"] if isinstance(pipe, str) else any(pipe == one for one in self)

    def __repr__(self) -> str:
        return f"<Screening of {verdict_counts(self.columns['verdict'].tolist())}>"

    def _repr_html_(self) -> str:
        conditions = [f"Condition on {count} of the FVs: {text}" for text, count in self.conditions().items()]
        table = self.verdicts[["id", "verdict", "reason", "position", "tree"]].astype(object).fillna("")
        return notebook_html(repr(self).strip("<>"), table, [*conditions, *self.warnings()])

    def __getitem__(self, key: int | str) -> PipeResult:
        """One pipe, by its id or its place. Raises `KeyError` or `IndexError` unless exactly one row is meant."""
        row = place_of(key, self.columns["id"])
        cell = {name: column[row] for name, column in self.columns.items()}
        inputs, second_step, cleared_by = self.table.known(row), self.second_step, self.cleared_by[row]
        path = self._path(row, cell["tree"]) if cell["tree"] else ()
        features = {name: cell[name] for name in ("pdd", "leak_rate_per_m_year")}
        features |= {one.question: one.low if one.low == one.high else np.nan for one in path}
        return PipeResult(
            id=cell["id"],
            verdict=cell["verdict"],
            reason=cell["reason"],
            position=Position(cell["position"]) if cell["position"] else None,
            tree=cell["tree"],
            inputs=inputs,
            features={name: rounded(value) for name, value in features.items()},
            path=path,
            **remarks_on(self, row)._asdict(),
            nen_3651=cell["nen_3651"],
            nen_3651_annex_e=cell["nen_3651_annex_e"],
            advice=advice_for(inputs, self.basis.advice, self.judged.class_rate[row], self.judged.aged_rate[row]),
            priority=int(self.priority[row]) or None,
            suggestions=() if cleared_by else self._suggestions(row),
            analysis=second_step and second_step.of(row),
            subsoils=second_step and second_step.subsoils.get(row),
            cleared_by=cleared_by,
            why=self._outcomes[row].why,
            next_step=self._outcomes[row].next_step,
        )

    def _path(self, row: int, tree: str) -> tuple[Step, ...]:
        walks = self._walks
        answers, place = walks.answers[walks.batch[row]], walks.place[row]
        shown = tightest(self.routes[tree][walks.leaf[row]])
        return tuple(step(condition, answer, answers[condition.question][place]) for condition, answer in shown)

    def summary(self) -> pd.DataFrame:
        """Pipes and metres by the trees' verdict and reason; `without_length` counts the pipes of unknown length."""
        return self._totals(self.columns["verdict"], self.columns["reason"])

    def final_summary(self) -> pd.DataFrame:
        """The same by final verdict, with `final_reasons` as the reason."""
        return self._totals(np.where(self.is_cleared, "FV", "VB"), self.final_reasons())

    def final_reasons(self) -> NDArray[np.object_]:
        """For each row, `subsoils` or `own_profile` if that step had the last word, and else the screening's reason."""
        reasons = np.where(self.is_cleared, self.cleared_by, self.columns["reason"])
        if self.second_step:
            reasons[[row for row in self.second_step.subsoils if not self.cleared_by[row]]] = "subsoils"
            reasons[list(self.second_step.own_rows)] = "own_profile"
        return reasons

    def _totals(self, verdict: NDArray[Any], reason: NDArray[Any]) -> pd.DataFrame:
        length = self.table.values["length_m"]
        rows = {
            "verdict": verdict,
            "reason": reason,
            "pipes": 1,
            "length_m": length,
            "without_length": np.isnan(length),
        }
        return pd.DataFrame(rows).groupby(["verdict", "reason"], as_index=False).sum()

    def conditions(self) -> dict[Text, int]:
        """Each condition that an FV rests on, with the number of pipes that carry it."""
        counts = Counter(self.table.notes.tally("condition", self.cleared_by == "tree"))
        counts.update(text for texts in self.later_conditions.values() for text in texts)
        return dict(counts)

    def warnings(self) -> list[Text]:
        """What is wrong in the input, each with its file and row."""
        of_lines = self.layout.sections.unused_columns if self.layout else ()
        warnings = [*(column.warning for column in of_lines if column.rows_in_doubt), *self.table.all_warnings()]
        of_profiles = self.second_step.analysis.warnings if self.second_step else ()
        return list(dict.fromkeys([*warnings, *of_profiles]))  # the stretches of one line share its row

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        places = pd.DataFrame(self.places())
        cells = places.astype(object).where(places.notna() & (places != ""), None).to_dict("records")
        pipes = [pipe.as_dict(language) | place for pipe, place in zip(self, cells, strict=True)]
        return self.overview(language) | {"pipes": pipes}

    def json_rows(self, language: Language = "en") -> Iterator[str]:
        """Each of the `pipes` of `as_dict` as JSON text. This is far quicker, and holds few of them at a time."""
        return json_rows(self, self._outcomes, language)

    def overview(self, language: Language = "en") -> dict[str, Any]:
        """All of `as_dict` but its `pipes`."""
        name, digest = fingerprint(self.rules)
        found = {
            "rules": {"file": name, "sha256": digest},
            "summary": self.summary().to_dict("records"),
            "warnings": [warning.say(language) for warning in self.warnings()],
            "unused_columns": [asdict(column) for column in self.unused_columns],
        }
        return found | self._on_map() | self._later_steps()

    def _later_steps(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        if self.second_step:
            found["final_summary"] = self.final_summary().to_dict("records")
        if self.budgets is not None:
            found["budgets"] = [budget.as_dict() for budget in self.budgets]
        return found

    def _on_map(self) -> dict[str, Any]:
        if self.layout is None:
            return {}
        far = self.layout.far
        totals = {"within_m": self.layout.within_m, "count": len(far), "length_m": float(far["length_m"].sum())}
        far_pipes = far[["id", "length_m"]].to_dict("records")
        return {"by_pipe": self.by_pipe().to_dict("records"), "far": totals | {"pipes": far_pipes}}
