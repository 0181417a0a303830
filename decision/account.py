"""One pipe's verdict, with its path through the tree in plain words."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from ..datasets.notes import Refusal
from ..datasets.records import Position, Verdict
from ..datasets.text import Language, Text, format_number
from ..rules.questions import QUESTIONS
from ..rules.schema import Condition
from ..rules.wording import quantity
from .evaluate import possible_answers
from .remedies import Remedy
from .second_step import clears
from .spans import FAR, Span

if TYPE_CHECKING:
    from ..analysis import PipeAnalysis

Reason = Refusal | Literal["tree"]

REASONS: dict[Reason, Text] = {
    "tree": Text("decision tree", "beslisboom"),
    "out_of_scope": Text("outside the method's scope", "buiten het toepassingsgebied"),
    "outside_training": Text("outside the trained range", "buiten het getrainde bereik"),
    "missing_input": Text("missing data", "gegevens ontbreken"),
    "invalid_input": Text("invalid data", "ongeldige gegevens"),
    "crossing": Text("crosses the dike", "kruist de dijk"),
}

_RELATIONS = {
    "<": Text("less than", "kleiner dan"),
    "<=": Text("at most", "hoogstens"),
    ">": Text("more than", "groter dan"),
    ">=": Text("at least", "minstens"),
}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_CERTAIN = Text("{what}: {value}, which is {relation} {limit}.", "{what}: {value}, dus {relation} {limit}.")
_IN_DOUBT = Text(
    "{what}: {value}, so it may be {relation} {limit}; both branches were followed.",
    "{what}: {value}, dus mogelijk {relation} {limit}; beide takken zijn gevolgd.",
)


@dataclass(frozen=True)
class Step:
    """One question on a pipe's path. Its value lies between `low` and `high`, which differ where input is blank."""

    question: str
    operator: str  # as it holds for the branch taken
    threshold: float
    low: float
    high: float
    in_doubt: bool

    @property
    def text(self) -> Text:
        question = QUESTIONS[self.question]
        what = Text(*(label[0].upper() + label[1:] for label in (question.label.en, question.label.nl)))
        template = _IN_DOUBT if self.in_doubt else _CERTAIN
        limit = self._amount(self.threshold, 6)
        return template.format(what=what, value=self._value(), relation=_RELATIONS[self.operator], limit=limit)

    def _value(self) -> Text:
        low, high = self._amount(self.low), self._amount(self.high)
        if self.low == self.high:
            return low
        if self.high < FAR / 1e3 and self.low > -FAR / 1e3:
            return Text("between {low} and {high}", "tussen {low} en {high}").format(low=low, high=high)
        if self.low > -FAR / 1e3:
            return Text("{low} or more", "{low} of meer").format(low=low)
        return Text("not known", "onbekend")

    def _amount(self, value: float, digits: int = 4) -> Text:
        # More digits where rounding would put the value on the threshold.
        if format_number(value, digits=digits) == format_number(self.threshold, digits=digits):
            digits = 9
        return quantity(self.question, value, digits)


def step(condition: Condition, answer: bool, value: Span) -> Step:
    yes, no = possible_answers(condition, value)
    operator = condition.operator if answer else _OPPOSITES[condition.operator]
    return Step(condition.question, operator, condition.threshold, float(value.low), float(value.high), bool(yes & no))


@dataclass(frozen=True)
class PipeResult:
    """`inputs` holds the values that were known or assumed; `look_up` names blank columns that could change a VB.

    `conditions` are those of the `assumptions` that someone must check before relying on an FV.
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

    @property
    def final_verdict(self) -> Verdict:
        """After the full analysis too, if there was one."""
        return "FV" if clears(self.analysis) else self.verdict

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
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
            "final_verdict": self.final_verdict,
            "nen_3651": self.nen_3651,
            "nen_3651_annex_e": self.nen_3651_annex_e,
        }
