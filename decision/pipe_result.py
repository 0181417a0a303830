"""One pipe's verdict, with its whole account."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from ..datasets.core.display import notebook_html
from ..datasets.core.notes import Refusal
from ..datasets.core.records import Position, Verdict
from ..datasets.core.text import Language, Text, translated
from .accounts.paths import Step
from .follow_up.remedies import Remedy

if TYPE_CHECKING:
    from ..analysis import PipeAnalysis
    from ..analysis.subsoil_accounts import SubsoilResult

Reason = Refusal | Literal["tree"]
ClearedBy = Literal["tree", "subsoils", "own_profile"]

REASONS: dict[Reason | ClearedBy, Text] = {
    "tree": translated("decision tree"),
    "subsoils": translated("possible subsoils"),
    "own_profile": translated("own profile"),
    "out_of_scope": translated("outside the method's scope"),
    "outside_training": translated("outside the trained range"),
    "missing_input": translated("missing data"),
    "invalid_input": translated("invalid data"),
    "crossing": translated("crosses the dike"),
}

_NOT_SAID = Text("", "")


@dataclass(frozen=True)
class PipeResult:
    """One pipe's verdict with its whole account.

    Attributes:
        reason: `tree`, or why the pipe reached none. `explanation` says so in words.
        inputs: The values that were known or assumed.
        features, path: The answers that the tree asked for, and its questions in order.
        look_up: The blank columns that could change a VB.
        conditions: Those of the `assumptions` that someone must check before relying on an FV.
        nen_3651, nen_3651_annex_e: That code's simple criteria, for comparison only.
        priority: A VB pipe's place in the order of work, from 1.
        suggestions: The smallest changes that would make it FV.
        analysis: After `analyse_vb`, the pipe on its dike's own profile, or on its worst possible subsoil.
        subsoils: After `analyse_vb`, what the possible subsoils say.
        cleared_by: The step that made the pipe finally FV; None for a VB.
        why: One plain sentence of reason for the final verdict.
        next_step: What to do with a pipe that is finally VB; None for FV.
    """

    id: str
    verdict: Verdict
    reason: Reason
    position: Position | None
    tree: str | None
    inputs: dict[str, Any]
    features: dict[str, float | None]
    path: tuple[Step, ...]
    explanation: tuple[Text, ...]
    look_up: tuple[str, ...]
    assumptions: tuple[Text, ...]
    warnings: tuple[Text, ...]
    nen_3651: Literal["passes", "fails"] | None
    nen_3651_annex_e: Literal["passes", "fails"] | None
    advice: tuple[Text, ...] = ()
    priority: int | None = None
    suggestions: tuple[Remedy, ...] = ()
    analysis: "PipeAnalysis | None" = None
    conditions: tuple[Text, ...] = ()
    subsoils: "SubsoilResult | None" = None
    cleared_by: ClearedBy | None = None
    why: Text = _NOT_SAID
    next_step: Text | None = None

    def __repr__(self) -> str:
        return f"<PipeResult {self.id!r}: {self.verdict} ({self.reason}). {Text.join(self.explanation, ' ')}>"

    def _repr_html_(self) -> str:
        steps = [one.text for one in (*self.path, *self.suggestions)]
        title = f"{self.id}: {self.verdict}. {Text.join(self.explanation, ' ')}"
        return notebook_html(title, pd.DataFrame([self.inputs]), [*steps, *self.assumptions, *self.warnings])

    @property
    def final_verdict(self) -> Verdict:
        """After all the steps that were taken. `verdict` is that of the trees alone."""
        return "FV" if self.cleared_by else "VB"

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The pipe as `--format json` prints it."""

        def say(texts: tuple[Text, ...]) -> list[str]:
            return [text.say(language) for text in texts]

        return {
            "id": self.id,
            "verdict": self.verdict,
            "reason": self.reason,
            "explanation": " ".join(say(self.explanation)),
            "position": self.position and self.position.value,
            "tree": self.tree,
            "features": self.features,
            "path": [one.text.say(language) for one in self.path],
            "look_up": list(self.look_up),
            "conditions": say(self.conditions),
            "assumptions": say(self.assumptions),
            "warnings": say(self.warnings),
            "advice": say(self.advice),
            "priority": self.priority,
            "suggestions": [remedy.as_dict(language) for remedy in self.suggestions],
            "analysis": self.analysis and self.analysis.as_dict(language),
            "subsoils": self.subsoils and self.subsoils.as_dict(language),
            "final_verdict": self.final_verdict,
            "cleared_by": self.cleared_by,
            "why": self.why.say(language),
            "next_step": self.next_step and self.next_step.say(language),
            "nen_3651": self.nen_3651,
            "nen_3651_annex_e": self.nen_3651_annex_e,
        }
