"""What the full analysis of a pipe table found."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

import pandas as pd

from ..datasets.core.notes import Refusal
from ..datasets.core.records import Floats, Position, Verdict
from ..datasets.core.settings import Settings
from ..datasets.core.text import Language, Text, translated
from ..datasets.dikes.profile import Profile
from ..datasets.pipes.unread_columns import UnusedColumn
from .failure import Outcome
from .mechanisms.reliability import MECHANISMS, Mechanism, mechanism_requirements
from .mechanisms.slopes import Side
from .stability import Slip

_BELOW_NORM = translated(
    "Dike {name} does not meet its norm even without the pipe, for {what}. The method assumes that it does; "
    "an FV means only that the pipe adds little."
)


@dataclass(frozen=True, eq=False)
class DikeAnalysis:
    """A dike without a leak. It is `indicative` if it was drawn up from the dike columns alone."""

    profile: Profile
    indicative: bool
    surface: Floats
    zone1: Floats
    slips: dict[Side, Slip]
    probabilities: dict[Mechanism, float]

    @property
    def shortfalls(self) -> list[Mechanism]:
        """The mechanisms that miss their requirement by more than a calibration leaves over."""
        required = mechanism_requirements(self.profile.norm)
        return [name for name, chance in self.probabilities.items() if chance > required[name] * 1.001]

    @property
    def warnings(self) -> tuple[Text, ...]:
        short = Text.join(MECHANISMS[name] for name in self.shortfalls)
        return (_BELOW_NORM.format(name=self.profile.name, what=short),) if self.shortfalls else ()


@dataclass(frozen=True, eq=False)
class PipeAnalysis:
    """`outcome` is None where nothing could be computed; `reason` and `explanation` then say why."""

    id: str
    inputs: dict[str, Any]
    reason: Refusal | Literal["analysis", "failed"]
    position: Position | None
    explanation: tuple[Text, ...]
    assumptions: tuple[Text, ...]
    warnings: tuple[Text, ...]
    dike: DikeAnalysis | None = None
    outcome: Outcome | None = None

    @property
    def verdict(self) -> Verdict:
        return "FV" if self.outcome and self.outcome.safe else "VB"

    @property
    def indicative(self) -> bool:
        """Whether there is a result, and it rests on a dike that was drawn up from the dike columns."""
        return bool(self.outcome and self.dike and self.dike.indicative)

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        outcome, dike = self.outcome, self.dike
        paths = []
        for path in outcome.paths if outcome else ():
            paths.append(asdict(path))
            if outcome and dike and (path.mechanism == "STBI" or path.mechanism == "STBU"):
                paths[-1]["factor"] = outcome.effects[path.leak].slips[path.mechanism].factor
                paths[-1]["factor_without_leak"] = dike.slips[path.mechanism].factor
        return {
            "id": self.id,
            "verdict": self.verdict,
            "reason": self.reason,
            "explanation": Text.join(self.explanation, " ").say(language),
            "dike": dike.profile.name if dike else self.inputs.get("dike"),
            "indicative": dike and dike.indicative,
            "position": self.position and self.position.value,
            "offset_m": outcome and outcome.offset_m,
            "p_f": outcome and outcome.p_f,
            "p_eis": outcome and outcome.p_eis,
            "paths": paths,
            "assumptions": [text.say(language) for text in self.assumptions],
            "warnings": [text.say(language) for text in self.warnings],
        }


@dataclass(frozen=True, eq=False)
class Analysis:
    """One result for each pipe, in the order given."""

    pipes: tuple[PipeAnalysis, ...]
    settings: Settings
    warnings: tuple[Text, ...]
    unused_columns: tuple[UnusedColumn, ...] = ()

    @property
    def verdicts(self) -> pd.DataFrame:
        names = ["id", "verdict", "reason", "indicative", "position", "offset_m", "p_f", "p_eis"]
        return pd.DataFrame([pipe.as_dict() for pipe in self.pipes], columns=names)

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "settings": self.settings.model_dump(),
            "warnings": [warning.say(language) for warning in self.warnings],
            "unused_columns": [asdict(column) for column in self.unused_columns],
            "pipes": [pipe.as_dict(language) for pipe in self.pipes],
        }
