"""What the full analysis of a pipe table found."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

import pandas as pd

from ..datasets.core.display import notebook_html, place_of, verdict_counts
from ..datasets.core.notes import Refusal
from ..datasets.core.records import Floats, Position, Verdict
from ..datasets.core.settings import Settings
from ..datasets.core.text import Language, Text, translated
from ..datasets.dikes.profile import Profile
from ..datasets.pipes.unread_columns import UnusedColumn
from .mechanisms.reliability import MECHANISMS, Mechanism, mechanism_requirements, misses
from .mechanisms.slopes import Side
from .outcomes import FailurePath, Outcome
from .stability import Slip

# The user's data, that with some drawn values, or drawn values that were made to just meet the norm
Source = Literal["own", "partly_drawn", "drawn"]

_BELOW_NORM = translated(
    "Dike {name} does not meet its norm even without the pipe, for {what}. The method assumes that it does; "
    "an FV means only that the pipe adds little."
)


@dataclass(frozen=True, eq=False)
class DikeAnalysis:
    """A dike without a leak: its ground line, the top of zone 1, its weakest slips and its yearly chances of failure.

    It is `indicative` if it was drawn up from the dike columns alone. For a subsoil scenario, the `probabilities` are
    those of its whole section.
    """

    profile: Profile
    indicative: bool
    surface: Floats
    zone1: Floats
    slips: dict[Side, Slip]
    probabilities: dict[Mechanism, float]

    @property
    def name(self) -> str:
        """That of its dike section, or else of its profile."""
        return self.profile.dike_section or self.profile.name

    @property
    def shortfalls(self) -> list[Mechanism]:
        """The mechanisms that miss their requirement by more than a calibration leaves over."""
        required = mechanism_requirements(self.profile.norm)
        return [name for name, chance in self.probabilities.items() if misses(chance, required[name])]

    @property
    def warnings(self) -> tuple[Text, ...]:
        if not self.shortfalls:
            return ()
        mechanisms = Text.join(MECHANISMS[name] for name in self.shortfalls)
        return (_BELOW_NORM.format(name=self.name, what=mechanisms),)


@dataclass(frozen=True)
class ScenarioResult:
    """A pipe's P_f on one subsoil scenario, which is None if it was not computed."""

    name: str
    chance: float | None
    p_f: float | None


@dataclass(frozen=True)
class PipingResult:
    """The yearly chance of piping in one piping scenario without a leak, and what the pipe's crater adds to it."""

    name: str
    chance: float | None
    p_without_leak: float
    p_extra: float


@dataclass(frozen=True, eq=False)
class PipeAnalysis:
    """The result for one row of a pipe table. `inputs` holds the row's known values, by column.

    `outcome` holds P_f and P_eis at the worst place that was tried, and `reason` is then "analysis".
    It is None where nothing could be computed; `reason` and `explanation` then say why.
    `basis` says which mechanisms rested on the user's data and which did not, and whether the dike falls short.

    On the user's own profiles, `rests_on` says the first for each mechanism, and `scenarios` and `piping_scenarios` are
    the parts of P_f. There `dike_allows` an FV to stand if it meets its norm, or if its shortfall spares the pipe.
    Over all places that were tried, `mechanisms` are those that applied, and `craters_m` the outermost rims.

    `screened_as` is the pipe's final verdict in the screening that this analysis is a part of, if it is of one.
    """

    id: str
    inputs: dict[str, Any]
    reason: Refusal | Literal["analysis", "failed"]
    position: Position | None
    explanation: tuple[Text, ...]
    assumptions: tuple[Text, ...]
    warnings: tuple[Text, ...]
    dike: DikeAnalysis | None = None
    outcome: Outcome | None = None
    basis: tuple[Text, ...] = ()
    rests_on: dict[Mechanism, Source] = field(default_factory=dict)
    scenarios: tuple[ScenarioResult, ...] = ()
    piping_scenarios: tuple[PipingResult, ...] = ()
    dike_allows: bool = False
    mechanisms: frozenset[Mechanism] = frozenset(MECHANISMS)
    craters_m: tuple[float, float] = (-math.inf, math.inf)
    screened_as: Verdict | None = None

    def __repr__(self) -> str:
        return f"<PipeAnalysis {self.id!r}: {self.final_verdict} ({self.reason}). {Text.join(self.explanation, ' ')}>"

    def _repr_html_(self) -> str:
        paths = pd.DataFrame(self.as_dict()["paths"])
        return notebook_html(repr(self).strip("<>"), paths, [*self.basis, *self.assumptions, *self.warnings])

    @property
    def verdict(self) -> Verdict:
        """FV if P_f was computed and is at most P_eis, and else VB. What a reader is shown is `final_verdict`."""
        return "FV" if self.outcome and self.outcome.safe else "VB"

    @property
    def final_verdict(self) -> Verdict:
        """That of the screening, which has seen all the pipe's subsoils and points. Alone, FV only if this `clears`."""
        return self.screened_as or ("FV" if self.clears else "VB")

    @property
    def is_on_subsoil(self) -> bool:
        """Whether this is the worst of a pipe's possible subsoils, and not the one dike that `analyse` draws up."""
        return self.indicative and self.screened_as is not None

    @property
    def clears(self) -> bool:
        """Whether this result makes the pipe finally FV. Only one on the dike's own profile can."""
        return self.verdict == "FV" and self.dike_allows and not self.indicative

    @property
    def is_held_back(self) -> bool:
        """Whether the pipe is FV on its own dike, and yet is not cleared, because that dike falls short."""
        return self.verdict == "FV" and not self.indicative and not self.clears

    @property
    def indicative(self) -> bool:
        """Whether there is a result, and it rests on a dike that was drawn up from the dike columns."""
        return bool(self.outcome and self.dike and self.dike.indicative)

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The result as plain values for JSON, with its messages in this language."""
        outcome, dike = self.outcome, self.dike
        return {
            "id": self.id,
            "verdict": self.verdict,
            "final_verdict": self.final_verdict,
            "reason": self.reason,
            "explanation": Text.join(self.explanation, " ").say(language),
            "dike": dike.name if dike else self.inputs.get("dike"),
            "indicative": dike.indicative if dike else None,
            "position": self.position.value if self.position else None,
            "offset_m": outcome.offset_m if outcome else None,
            "p_f": outcome.p_f if outcome else None,
            "p_eis": outcome.p_eis if outcome else None,
            "paths": [self._path_as_dict(path, outcome) for path in outcome.paths] if outcome else [],
            "clears": self.clears,
            "rests_on": dict(self.rests_on),
            "basis": [text.say(language) for text in self.basis],
            "scenarios": [asdict(scenario) for scenario in self.scenarios],
            "piping_scenarios": [asdict(scenario) for scenario in self.piping_scenarios],
            "assumptions": [text.say(language) for text in self.assumptions],
            "warnings": [text.say(language) for text in self.warnings],
        }

    def _path_as_dict(self, path: FailurePath, outcome: Outcome) -> dict[str, Any]:
        fields = asdict(path)
        effect = outcome.effects.get(path.leak)  # a sum over scenarios can have a path that the governing one lacks
        if self.dike and effect and path.mechanism in effect.slips:
            fields["factor"] = effect.slips[path.mechanism].factor
            fields["factor_over_width"] = effect.factors[path.mechanism]
            fields["factor_without_leak"] = self.dike.slips[path.mechanism].factor
        return fields


@dataclass(frozen=True, eq=False)
class Analysis:
    """One result for each pipe, in the order given. `result["id"]` and `result[place]` give one of them.

    `warnings` are those about the dikes and the table as a whole.
    """

    pipes: tuple[PipeAnalysis, ...]
    settings: Settings
    warnings: tuple[Text, ...]
    unused_columns: tuple[UnusedColumn, ...] = ()

    def __getitem__(self, key: int | str) -> PipeAnalysis:
        """One pipe, by its id or its place. Raises `KeyError` or `IndexError` unless exactly one row is meant."""
        return self.pipes[place_of(key, [pipe.id for pipe in self.pipes])]

    def __len__(self) -> int:
        return len(self.pipes)

    def __bool__(self) -> bool:
        """An analysis of no pipes was still made."""
        return True

    def __contains__(self, name: object) -> bool:
        return any(pipe.id == name or pipe is name for pipe in self.pipes)

    def __repr__(self) -> str:
        return f"<Analysis of {verdict_counts([pipe.final_verdict for pipe in self.pipes])}>"

    def _repr_html_(self) -> str:
        table = self.verdicts.assign(verdict=self.verdicts["final_verdict"]).drop(columns="final_verdict")
        return notebook_html(repr(self).strip("<>"), table.astype(object).fillna(""), self.warnings)

    @property
    def verdicts(self) -> pd.DataFrame:
        """A table with a row for each pipe: its verdict, the reason, and P_f against P_eis."""
        names = ["id", "verdict", "reason", "indicative", "position", "offset_m", "p_f", "p_eis", "final_verdict"]
        return pd.DataFrame([pipe.as_dict() for pipe in self.pipes], columns=names)

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "settings": self.settings.model_dump(),
            "warnings": [warning.say(language) for warning in self.warnings],
            "unused_columns": [asdict(column) for column in self.unused_columns],
            "pipes": [pipe.as_dict(language) for pipe in self.pipes],
        }
