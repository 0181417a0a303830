"""The failure analysis of one of the user's own profiles, with its piping scenarios and draws for what it lacks."""

from dataclasses import replace
from functools import cached_property

from ..datasets.core.records import Floats, Medium
from ..datasets.core.settings import Settings
from ..datasets.dikes.cross_section import Bounds
from ..datasets.dikes.profile import PipingScenario, Profile
from ..datasets.scenarios.chances import combined
from .failure import CraterEffects, FailureAnalysis, added_chance
from .mechanisms.craters import Crater
from .mechanisms.foreland import with_entry_at_crater
from .mechanisms.piping import piping_probability
from .mechanisms.reliability import Mechanism, mechanism_requirements, misses
from .mechanisms.slopes import SIDES, Side
from .mechanisms.weak_slips import weak_stretch_m
from .outcomes import Outcome
from .profiles.gaps import drawn_overtopping, drawn_seepages
from .stability import Slip


def piping_scenarios(profile: Profile) -> tuple[PipingScenario, ...]:
    """The profile's piping scenarios. Without any, its own piping input is the only one."""
    return profile.piping or (PipingScenario(profile.name, None, (profile.seepage,), profile.gaps.aquifer),)


class OwnAnalysis(FailureAnalysis):
    """A `FailureAnalysis` in which piping is summed over its scenarios, and the worst of any drawn values counts.

    The profile's own defaults count beside the draws, as they are. They alone give the chances without a leak.
    """

    def __init__(self, profile: Profile, settings: Settings, *, slips: dict[Side, Slip] | None = None) -> None:
        super().__init__(profile, settings, slips=slips)
        self._required = mechanism_requirements(profile.norm)
        self._overtopping = drawn_overtopping(profile)
        scenarios = piping_scenarios(profile)
        self._chances = [scenario.chance for scenario in scenarios]
        self._piping_cases = [self._cases(profile, scenario) for scenario in scenarios]
        self._piping_extras: dict[tuple[float, Crater], tuple[float, ...]] = {}
        stated = [[replace(profile, seepage=seepage) for seepage in scenario.seepages] for scenario in scenarios]
        weakest = [max(profiles, key=self._piping_chance) for profiles in stated]
        self.piping_without_leak = [self._piping_chance(one) for one in weakest]
        self.profile = max(weakest, key=self._piping_chance)  # the one that is drawn in the report

    @cached_property
    def without_leak(self) -> dict[Mechanism, float]:
        return {**super().without_leak, "STPH": combined(self._chances, self.piping_without_leak)}

    @cached_property
    def weak_stretches_m(self) -> dict[Side, Bounds]:
        """For each slope that misses its requirement without a leak, the ground that its slips may take along."""
        weak: list[Side] = [side for side in SIDES if misses(self.without_leak[side], self._required[side])]
        return {side: weak_stretch_m(self.slopes[side], self.slips[side], self._required[side]) for side in weak}

    def outcome(self, medium: Medium, crater: Crater, offset_m: float, leak_rate_per_m_year: float) -> Outcome:
        found = super().outcome(medium, crater, offset_m, leak_rate_per_m_year)
        return replace(found, piping_extras=self._piping_extras[offset_m, crater])

    def _cases(self, profile: Profile, scenario: PipingScenario) -> list[tuple[Profile, float]]:
        """The profile with each aquifer and each draw of a scenario, and the chance of piping that is taken off."""
        seepages = list(scenario.seepages)
        for seepage in scenario.seepages:
            seepages += drawn_seepages(profile, seepage, scenario.unknown, self.settings)
        cases = [replace(profile, seepage=seepage) for seepage in seepages]
        return [(case, min(self._piping_chance(case), self._required["STPH"])) for case in cases]

    def _piping_chance(self, profile: Profile) -> float:
        return piping_probability(profile, self.surface)

    def _crater_effects(self, offset_m: float, crater: Crater) -> CraterEffects:
        effects = super()._crater_effects(offset_m, crater)
        extra = dict(effects.extra)
        if "GEKB" in extra:
            for chances in self._overtopping:
                baseline = min(chances.over_10_l_s_m, self._required["GEKB"])
                extra["GEKB"] = max(extra["GEKB"], added_chance(chances.over_0_1_l_s_m, baseline))
        by_scenario = tuple(
            max(self._piping_extra(case, baseline, offset_m, crater, effects.hole) for case, baseline in cases)
            for cases in self._piping_cases
        )
        # On the river's side, only some scenarios may count on the foreland that the crater opens.
        applies = "STPH" in extra or (offset_m <= 0 and any(by_scenario))
        if applies:
            extra["STPH"] = min(1.0, combined(self._chances, by_scenario))
        self._piping_extras[offset_m, crater] = by_scenario if applies else ()
        return replace(effects, extra=extra)

    def _piping_extra(self, case: Profile, baseline: float, offset_m: float, crater: Crater, hole: Floats) -> float:
        if offset_m > 0:
            chance = piping_probability(case, hole, dry=True, filled_by_boil=self.settings.boil_fills_crater)
            return added_chance(chance, baseline)
        moved = with_entry_at_crater(case, offset_m, crater, self.settings)
        return 0.0 if moved is None else added_chance(self._piping_chance(moved), baseline)
