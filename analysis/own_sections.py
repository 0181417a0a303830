"""A dike section on the user's own profiles: one result from its subsoil scenarios, and whether that clears a pipe."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..datasets.core.settings import Settings
from ..datasets.core.text import Text, translated
from ..datasets.dikes.profile import Profile
from ..datasets.scenarios.chances import combined, missing_chance, weights
from ..datasets.tables.typed import UNKNOWN
from .findings import DikeAnalysis, PipeAnalysis, PipingResult, ScenarioResult
from .mechanisms.reliability import MECHANISMS, Leak, Mechanism
from .outcomes import FailurePath, Outcome
from .own_basis import basis, rests_on
from .own_failure import OwnAnalysis
from .profiles.calibrate import CalibrationError
from .profiles.gaps import drawn_strengths
from .stability import StabilityError

_IN_SCENARIO = translated("scenario {name}: {why}")
_MISSING = translated("the chances of the subsoil scenarios leave {chance} uncovered, which counts as failed")
_MISSING_PIPING = translated("the chances of the piping scenarios leave {chance} uncovered, which counts as failed")
_FALLS_SHORT = translated("The dike itself falls short of its norm, for {what}.")
_SAID_TO_MISS = translated("The dike itself falls short of its norm, or may do so, as meets_norm says.")
_OUTSIDE_SLIPS = translated("The crater lies outside every slip that misses the requirement without a leak.")
_IN_SLIP = translated(
    "That does not clear the pipe: the {slope} misses its requirement without a leak, and its slips reach the crater. "
    "Such a slip could break the pipe."
)
_JUST_MEETS = translated(
    "That does not clear the pipe: the dike is not said to meet its norm, but was taken to for {what}. Give the dike's "
    "own data for that."
)

Scenario = list[tuple[OwnAnalysis, DikeAnalysis]]  # one for each draw of its strengths, or just one


class OwnSection:
    """The analysis of the `profiles` that are one section's subsoil scenarios, or of a single profile.

    Raises `StabilityError` if one of them cannot be computed, or if their chances leave part of the subsoil uncovered.
    """

    def __init__(self, profiles: Sequence[Profile], settings: Settings) -> None:
        self._profiles = profiles
        self._chances = [profile.chance for profile in profiles]
        analyses = [_analyses(profile, settings) for profile in profiles]
        if missing := missing_chance(self._chances):
            raise StabilityError(_MISSING.format(chance=missing))
        of_section: dict[Mechanism, float] = {
            name: combined(self._chances, [max(one.without_leak[name] for one in draws) for draws in analyses])
            for name in analyses[0][0].without_leak
        }
        self._scenarios: list[Scenario] = [
            [(one, DikeAnalysis(one.profile, False, one.surface, one.zone1, one.slips, of_section)) for one in draws]
            for draws in analyses
        ]
        self._rests_on, self._basis = rests_on(profiles), basis(profiles)

    def result(self, analyse_on: Callable[[OwnAnalysis, DikeAnalysis], PipeAnalysis]) -> PipeAnalysis:
        """One pipe's result, from `analyse_on`, which gives its result on one profile.

        Its dike, its place and its slips are those of the scenario that adds most to P_f.
        """
        tried = [[analyse_on(*draw) for draw in draws] for draws in self._scenarios]
        worst = [max(draws, key=_p_f) for draws in tried]
        scenarios = tuple(
            ScenarioResult(profile.name, profile.chance, pipe.outcome and pipe.outcome.p_f)
            for profile, pipe in zip(self._profiles, worst, strict=True)
        )
        told = {"scenarios": scenarios, "rests_on": self._rests_on, "basis": self._basis}
        outcomes = [pipe.outcome for pipe in worst if pipe.outcome]
        if len(outcomes) < len(worst):
            return replace(max(worst, key=_p_f), **told)
        shares = weights(self._chances, [outcome.p_f for outcome in outcomes])
        governing = max(range(len(worst)), key=lambda place: shares[place] * outcomes[place].p_f)
        pipe = replace(
            worst[governing],
            **told,
            outcome=_summed(outcomes, shares, outcomes[governing]),
            piping_scenarios=_piping_results(self._scenarios[governing][0][0], outcomes[governing]),
        )
        return self._judged(pipe, tried)

    def _judged(self, pipe: PipeAnalysis, tried: list[list[PipeAnalysis]]) -> PipeAnalysis:
        """The pipe with what its dike's own shortfall means for it."""
        assert pipe.dike and pipe.outcome
        shortfalls = [MECHANISMS[name] for name in pipe.dike.shortfalls]
        said_to_miss = pipe.inputs.get("meets_norm") in ("no", UNKNOWN)
        pipe = replace(pipe, explanation=(pipe.outcome.conclusion,))
        if not (said_to_miss or shortfalls):
            return replace(pipe, dike_allows=True)
        told = (*pipe.basis, _FALLS_SHORT.format(what=Text.join(shortfalls)) if shortfalls else _SAID_TO_MISS)
        if pipe.verdict == "VB":
            return replace(pipe, basis=told)
        if objection := (said_to_miss and self._taken_to_meet(tried)) or self._in_weak_slip(tried):
            return replace(pipe, basis=told, explanation=(*pipe.explanation, objection))
        return replace(pipe, basis=(*told, _OUTSIDE_SLIPS), dike_allows=True)

    def _taken_to_meet(self, tried: list[list[PipeAnalysis]]) -> Text | None:
        """An objection, if a mechanism that bears on the pipe was made to just meet the norm.

        The slopes always bear on it: where their slips reach cannot be told from strengths that were made to fit.
        """
        bearing = {"STBI", "STBU"}.union(*(pipe.mechanisms for draws in tried for pipe in draws))
        names = [MECHANISMS[name] for name, source in self._rests_on.items() if source == "drawn" and name in bearing]
        return _JUST_MEETS.format(what=Text.join(names)) if names else None

    def _in_weak_slip(self, tried: list[list[PipeAnalysis]]) -> Text | None:
        """An objection, if in any scenario a crater touches a slip that misses its requirement without a leak."""
        for draws, pipes in zip(self._scenarios, tried, strict=True):
            for (analysis, _), pipe in zip(draws, pipes, strict=True):
                for side, (from_x, to_x) in analysis.weak_stretches_m.items():
                    if pipe.craters_m[0] <= to_x and pipe.craters_m[1] >= from_x:
                        return _IN_SLIP.format(slope=MECHANISMS[side])
        return None


def _analyses(profile: Profile, settings: Settings) -> list[OwnAnalysis]:
    """The analysis of one scenario, for each draw of its strengths if it has none of its own."""
    try:
        if missing := missing_chance([scenario.chance for scenario in profile.piping] or [None]):
            raise StabilityError(_MISSING_PIPING.format(chance=missing))
        draws = drawn_strengths(profile, settings) if profile.gaps.sections else [(profile, None)]
        analyses = [OwnAnalysis(draw, settings, slips=slips) for draw, slips in draws]
        for analysis in analyses:
            _ = analysis.without_leak  # raises if a slope cannot be computed
    except (CalibrationError, StabilityError) as error:
        why = _IN_SCENARIO.format(name=profile.name, why=error.text) if profile.dike_section else error.text
        raise StabilityError(why) from error
    return analyses


def _p_f(pipe: PipeAnalysis) -> float:
    """What cannot be computed is the worst."""
    return pipe.outcome.p_f if pipe.outcome else float("inf")


def _summed(outcomes: Sequence[Outcome], shares: Sequence[float], governing: Outcome) -> Outcome:
    """P_f = Σ share × P_f, and the same for each failure path. The strictest P_eis counts."""
    sums: dict[tuple[Leak, Mechanism], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for outcome, share in zip(outcomes, shares, strict=True):
        for path in outcome.paths if share else ():
            sums[path.leak, path.mechanism][0] += share * path.p_extra
            sums[path.leak, path.mechanism][1] += share * path.p_year
    return replace(
        governing,
        p_f=sum(share * outcome.p_f for outcome, share in zip(outcomes, shares, strict=True)),
        p_eis=min(outcome.p_eis for outcome in outcomes),
        paths=tuple(FailurePath(*key, p_extra, p_year) for key, (p_extra, p_year) in sums.items()),
    )


def _piping_results(analysis: OwnAnalysis, outcome: Outcome) -> tuple[PipingResult, ...]:
    extras = outcome.piping_extras or [0.0] * len(analysis.piping_without_leak)
    return tuple(
        PipingResult(scenario.name, scenario.chance, analysis.piping_without_leak[place], extras[place])
        for place, scenario in enumerate(analysis.profile.piping)
    )
