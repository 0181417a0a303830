"""A pipe's path through its tree: each question with its answer, in words."""

from dataclasses import dataclass
from functools import lru_cache

from ...datasets.core.text import Language, Text, format_number, translated, unit_sign
from ...rules.questions import QUESTIONS
from ...rules.schema import Condition, Route
from ..trees.spans import FAR, Span
from ..trees.walk import possible_answers

_UNBOUNDED = FAR / 1000  # an answer this large was computed from a bound that is not there
_RELATIONS = {
    "<": translated("less than"),
    "<=": translated("at most"),
    ">": translated("more than"),
    ">=": translated("at least"),
}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_CERTAIN = translated("{what}: {value}, which is {relation} {limit}.")
_IN_DOUBT = translated("{what}: {value}, so it may be {relation} {limit}; both branches were followed.")
_BETWEEN = translated("between {low} and {high}")
_OR_MORE = translated("{low} or more")
_NOT_KNOWN = translated("not known")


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
        """The question with its answer, as a sentence."""
        english, dutch = self._wording("en"), self._wording("nl")
        answer = self.low, self.high, self.in_doubt
        return Text(english.sentence(*answer), dutch.sentence(*answer))

    def _wording(self, language: Language) -> "StepWording":
        return step_wording(self.question, self.operator, self.threshold, language)

    @property
    def value(self) -> Text:
        """The answer alone, with its unit."""
        return Text(self._wording("en").value(self.low, self.high), self._wording("nl").value(self.low, self.high))


class StepWording:
    """The words of one step in one language, made once for all the pipes that take it."""

    def __init__(self, question: str, operator: str, threshold: float, language: Language) -> None:
        label, unit = QUESTIONS[question].label.say(language), QUESTIONS[question].unit
        self._language: Language = language
        self._unit = f" {unit_sign(unit).say(language)}" if unit else ""
        self._rounded_threshold = format_number(threshold, language)
        self._exact_threshold = format_number(threshold, language, digits=9) + self._unit
        fixed = {"what": label[0].upper() + label[1:], "relation": _RELATIONS[operator].say(language)}
        self._certain, self._in_doubt = (
            template.say(language).format(**fixed, limit=self._exact_threshold, value="{}")
            for template in (_CERTAIN, _IN_DOUBT)
        )

    def sentence(self, low: float, high: float, in_doubt: bool) -> str:
        """The question with an answer between `low` and `high`."""
        return (self._in_doubt if in_doubt else self._certain).format(self.value(low, high))

    def value(self, low: float, high: float) -> str:
        """That answer alone."""
        if low == high:
            return self._amount(low)
        if low > -_UNBOUNDED and high < _UNBOUNDED:
            return _BETWEEN.say(self._language).format(low=self._amount(low), high=self._amount(high))
        if low > -_UNBOUNDED:
            return _OR_MORE.say(self._language).format(low=self._amount(low))
        return _NOT_KNOWN.say(self._language)

    def _amount(self, value: float) -> str:
        value += 0.0  # which turns -0 into 0
        number = format_number(value, self._language)
        if number == self._rounded_threshold:  # more digits where rounding would put the value on the threshold
            number = format_number(value, self._language, digits=9)
        return number + self._unit


step_wording = lru_cache(maxsize=1024)(StepWording)


def operator_taken(condition: Condition, answer: bool) -> str:
    """The operator that holds on the branch of this answer."""
    return condition.operator if answer else _OPPOSITES[condition.operator]


def tightest(route: Route) -> list[tuple[Condition, bool]]:
    """The steps of a route that are shown: of two limits on the same side of one value, the tighter says it all."""
    shown: dict[tuple[str, bool], tuple[Condition, bool]] = {}
    for condition, answer in route:
        is_upper_limit = operator_taken(condition, answer) in ("<", "<=")
        earlier = shown.get((condition.question, is_upper_limit))
        if earlier is None or (condition.threshold < earlier[0].threshold) == is_upper_limit:
            shown[condition.question, is_upper_limit] = condition, answer
    return list(shown.values())


def step(condition: Condition, answer: bool, value: Span) -> Step:
    """The step of a path on which `condition` got this `answer`, for a pipe whose value lies in this span."""
    yes, no = possible_answers(condition, value)
    operator = operator_taken(condition, answer)
    return Step(condition.question, operator, condition.threshold, float(value.low), float(value.high), bool(yes & no))
