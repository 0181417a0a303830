"""The account of a trial on possible subsoils: the pipe on its worst subsoil, and what would settle a failure."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from joblib import Parallel, delayed

from ..datasets.columns.definitions import COLUMN_LABELS
from ..datasets.core.records import Position
from ..datasets.core.settings import Settings
from ..datasets.core.text import Language, Text, translated
from .findings import DikeAnalysis
from .mechanisms.reliability import LEAKS, MECHANISMS, Mechanism
from .mechanisms.zones import position_at
from .outcomes import Outcome
from .profiles.subsoil_draws import Subsoil
from .stability import StabilityError
from .subsoil_facts import Fact, FactFinder
from .subsoil_leaks import GROUND_MARGIN_M, CalibratedSubsoil, TriedPipe
from .subsoil_trials import Progress, Trial, processes_for

_CALIBRATIONS_PER_ACCOUNT = 3  # about, with the facts that are tried

_PASSES = translated("Safe on all {needed} possible subsoils. On the worst of them, P_f is {ratio} times P_eis.")
_FAILS = translated(
    "On possible subsoil {tried} of {needed}, P_f is {ratio} times P_eis, mostly by {what} after a {leak}."
)
_NOT_COMPUTED = translated("The analysis failed on possible subsoil {tried} of {needed}: {why}.")
_NO_PLACE = translated("that dike has no such position")
_TOO_FEW = translated(
    "Only {tried} of the {needed} possible subsoils that are needed could be made to meet the norm. This dike may well"
    " miss it; only its own profile can clear the pipe."
)
_FIND_OUT = translated("Most likely to settle it: {fact}.")
_NO_FACT = translated(
    "No soil fact can settle it: the crater takes away a part that the dike needs, or comes within {margin} m of it."
)
_DRAWN = translated("The subsoil and the water levels are drawn, and each dike is made to just meet its norm.")
_BLANKS = translated("Not given, and so drawn too: {names}.")
_WORST = translated(
    "The worst subsoil has {cover} m of cover, of {upper} on {lower}, and a damping of {damping} at the inner toe."
)
_SOIL_LABELS = {
    "sandy_clay": translated("sandy clay"),
    "silty_clay": translated("silty clay"),
    "soft_clay": translated("soft clay"),
    "organic_clay": translated("organic clay"),
    "peat": translated("peat"),
}


@dataclass(frozen=True, eq=False)
class SubsoilResult:
    """What the possible subsoils say of one pipe.

    Attributes:
        needed, tried: How many subsoils the pipe must pass on, and how many it was tried on.
        dike, outcome: The worst of those, and the pipe on it. None where that could not be computed, or where too few
            subsoils could be made to meet the norm.
        mechanism, soil_fact: What makes a pipe fail, and the one fact that would most likely settle it.
        position: Where the worst leak lies on that dike.
    """

    needed: int
    tried: int
    explanation: tuple[Text, ...]
    assumptions: tuple[Text, ...] = ()
    dike: DikeAnalysis | None = None
    outcome: Outcome | None = None
    mechanism: Mechanism | None = None
    soil_fact: Fact | None = None
    position: Position | None = None

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The result as plain values for JSON."""
        return {
            "needed": self.needed,
            "tried": self.tried,
            "worst_ratio": self.outcome and self.outcome.p_f / self.outcome.p_eis,
            "mechanism": self.mechanism,
            "soil_fact": self.soil_fact and self.soil_fact.name,
            "explanation": Text.join(self.explanation, " ").say(language),
        }


def accounts_of(
    trials: Sequence[tuple[TriedPipe, Trial]], settings: Settings, *, workers: int, progress: Progress
) -> list[SubsoilResult]:
    """The result of each trial. The worst subsoils are computed again, each once for all the pipes that share it."""
    results: dict[int, SubsoilResult] = {}
    by_subsoil: dict[Subsoil, list[int]] = defaultdict(list)
    for number, (_, trial) in enumerate(trials):
        if trial.worst_subsoil and (trial.passes or trial.has_failed):
            by_subsoil[trial.worst_subsoil].append(number)
        else:
            explanation = _TOO_FEW.format(tried=len(trial.ratios), needed=trial.needed)
            results[number] = SubsoilResult(trial.needed, len(trial.ratios), (explanation,))
    jobs = (
        delayed(_accounts_on)(subsoil, [trials[number] for number in numbers], settings)
        for subsoil, numbers in by_subsoil.items()
    )
    processes = processes_for(_CALIBRATIONS_PER_ACCOUNT * len(by_subsoil), workers)
    parallel: Any = Parallel(n_jobs=processes, return_as="generator")
    for done, (numbers, found) in enumerate(zip(by_subsoil.values(), parallel(jobs), strict=True), 1):
        results |= zip(numbers, found, strict=True)
        progress(done, len(by_subsoil))
    return [results[number] for number in range(len(trials))]


def _accounts_on(
    subsoil: Subsoil, trials: Sequence[tuple[TriedPipe, Trial]], settings: Settings
) -> list[SubsoilResult]:
    try:
        calibrated = CalibratedSubsoil(subsoil, settings)
        analysis = calibrated.analysis
        dike = DikeAnalysis(
            analysis.profile, True, analysis.surface, analysis.zone1, analysis.slips, analysis.without_leak
        )
    except StabilityError as error:
        return [_not_computed(trial, error.text) for _, trial in trials]
    finder, assumptions = FactFinder(subsoil, settings), _assumptions(subsoil)
    return [
        replace(_account(calibrated, finder, pipe, trial), dike=dike, assumptions=assumptions) for pipe, trial in trials
    ]


def _account(calibrated: CalibratedSubsoil, finder: FactFinder, pipe: TriedPipe, trial: Trial) -> SubsoilResult:
    try:
        outcome = calibrated.worst_outcome(pipe, stop_at_failure=False)
    except StabilityError as error:
        return _not_computed(trial, error.text)
    if outcome is None:
        return _not_computed(trial, _NO_PLACE)
    needed, tried = trial.needed, len(trial.ratios)
    ratio = float(f"{outcome.p_f / outcome.p_eis:.3g}")
    position = position_at(outcome.offset_m, calibrated.analysis.profile.landmarks, calibrated.analysis.settings)
    result = SubsoilResult(needed, tried, (), outcome=outcome, position=position)
    if trial.passes:
        return replace(result, explanation=(_PASSES.format(needed=needed, ratio=ratio),))
    path = max(outcome.paths, key=lambda path: path.p_year)
    fact = finder.settling(pipe, path.mechanism)
    explanation = (
        _FAILS.format(tried=tried, needed=needed, ratio=ratio, what=MECHANISMS[path.mechanism], leak=LEAKS[path.leak]),
        _FIND_OUT.format(fact=fact.label) if fact else _NO_FACT.format(margin=GROUND_MARGIN_M),
    )
    return replace(result, explanation=explanation, mechanism=path.mechanism, soil_fact=fact)


def _not_computed(trial: Trial, why: Text) -> SubsoilResult:
    tried = len(trial.ratios)
    return SubsoilResult(trial.needed, tried, (_NOT_COMPUTED.format(tried=tried, needed=trial.needed, why=why),))


def _assumptions(subsoil: Subsoil) -> tuple[Text, ...]:
    design, blanks = subsoil.design, subsoil.known.blanks
    soils = {"upper": _SOIL_LABELS[design.upper_soil], "lower": _SOIL_LABELS[design.lower_soil]}
    worst = _WORST.format(cover=design.cover_layer_m, damping=design.aquifer.damping, **soils)
    drawn_too = [_BLANKS.format(names=Text.join(COLUMN_LABELS[name] for name in blanks))] if blanks else []
    return (_DRAWN, *drawn_too, worst)
