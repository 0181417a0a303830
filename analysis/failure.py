"""The integrated failure analysis of one profile: what a leak at any place adds to the chance of a flood.

Equations and sections are those of Deltares 11205513-002 (2020). An offset counts from the outer crest line toward
the land.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from ..datasets.core.records import Floats, Medium, Position
from ..datasets.core.settings import DEFAULT_SETTINGS, Settings
from ..datasets.core.text import translated
from ..datasets.dikes.profile import Profile
from .mechanisms.craters import Crater
from .mechanisms.foreland import with_entry_at_crater
from .mechanisms.piping import piping_probability
from .mechanisms.reliability import Leak, Mechanism, allowed_probability, exposures_m, mechanism_requirements
from .mechanisms.slopes import SIDES, Side, Slope, extent_m, factor_over_width
from .mechanisms.zones import (
    ROUNDING_M,
    crater_line,
    cuts_zone1,
    distance_to_toe_m,
    position_at,
    strips_grass,
    zone1_line,
    zone2_end_m,
)
from .outcomes import Effect, FailurePath, Outcome
from .stability import Slip, StabilityError
from .stability.columns import ground_line

# The short cut of a rough search
ROUGH_FACTOR_SHARE = 0.85  # the true safety factor is taken to be at least this share of the rough one
_PASSES_BY_FAR = 0.3  # times P_eis
_FAILS_BY_FAR = 20
_NEGLIGIBLE_SHARE_OF_P_F = 0.05

_BEYOND_CRATER_M = 100.0  # no crater or crater wall reaches this far from its pipe


def added_chance(with_leak: float, without: float) -> float:
    """The chance that a leak adds to a mechanism (equations 2, 4 and 7). A leak never counts as a help."""
    if math.isnan(with_leak - without):
        raise StabilityError(translated("a probability could not be computed"))
    return max(0.0, with_leak - without)


class FailureAnalysis:
    """The analysis of any number of pipes on one profile.

    Each distinct crater is computed once, and shared by all pipes that make it.
    With `short_cuts`, a crater gets only a rough search wherever the full one could not change the verdict. A P_f that
    lies far from P_eis is then less exact. `slips` spares the search for the weakest slips without a leak.
    Methods and properties raise `StabilityError` if a slip or a chance cannot be computed.
    """

    def __init__(
        self,
        profile: Profile,
        settings: Settings = DEFAULT_SETTINGS,
        *,
        short_cuts: bool = False,
        slips: dict[Side, Slip] | None = None,
    ) -> None:
        if profile.doubt:
            raise StabilityError(profile.doubt)
        self.short_cuts = short_cuts
        self._known_slips = slips
        self.profile = profile
        self.settings = settings
        self.surface = ground_line(profile.high_water.stages[-1], extent_m(profile))
        self.zone1 = zone1_line(self.surface, profile.landmarks, profile.core, settings)
        self.slopes: dict[Side, Slope] = {side: Slope.of(profile, side, settings) for side in SIDES}
        self.p_eis = allowed_probability(
            profile.norm.norm_years, share=settings.share, length_effect=settings.length_effect
        )
        self._craters: dict[tuple[float, Crater], CraterEffects] = {}

    @cached_property
    def slips(self) -> dict[Side, Slip]:
        """The weakest slips without a leak."""
        return self._known_slips or {side: slope.without_leak() for side, slope in self.slopes.items()}

    @cached_property
    def without_leak(self) -> dict[Mechanism, float]:
        """The yearly chance of each mechanism for the dike as it is."""
        return {
            "GEKB": self.profile.overtopping.over_10_l_s_m,
            "STBI": self.slopes["STBI"].probability(self.slips["STBI"].factor),
            "STBU": self.slopes["STBU"].probability(self.slips["STBU"].factor),
            "STPH": piping_probability(self.profile, self.surface),
        }

    @cached_property
    def _baseline(self) -> dict[Mechanism, float]:
        """What is taken off the chance with a leak: the chance without it, but no more than the requirement.

        That limit is this project's own, so that a weak spot elsewhere does not hide what the leak adds.
        """
        required = mechanism_requirements(self.profile.norm)
        return {mechanism: min(chance, required[mechanism]) for mechanism, chance in self.without_leak.items()}

    def outcome(self, medium: Medium, crater: Crater, offset_m: float, leak_rate_per_m_year: float) -> Outcome:
        """P_f (equation 10) and its failure paths, for a pipe at `offset_m` whose gaping leak makes this crater."""
        if (offset_m, crater) not in self._craters:
            self._craters[offset_m, crater] = self._crater_effects(offset_m, crater)
        gaping = self._craters[offset_m, crater]
        creeping = self._creeping if medium == "water" and gaping.lies_in_dike else None

        def outcome_of(effect: Effect) -> Outcome:
            effects: dict[Leak, Effect] = {"gaping": effect, "creeping": creeping} if creeping else {"gaping": effect}
            return self._summed(medium, gaping.offset_m, leak_rate_per_m_year, effects)

        if self.short_cuts and gaping.has_rough_search:
            estimate = outcome_of(gaping.rough)
            exposure = leak_rate_per_m_year * exposures_m(medium, self.settings)["gaping"]
            most_p_f = estimate.p_f + exposure * (gaping.rough_at_worst.p_extra - gaping.rough.p_extra)
            if _settles_verdict(estimate, most_p_f):
                return estimate
        return outcome_of(gaping.full)

    def fails_for_certain(self, crater: Crater, offset_m: float) -> bool:
        """Whether this crater takes away zone 1, zone 2 or the outer grass. It needs no search for a slip."""
        hole = crater_line(self._ground_around(offset_m), offset_m, crater, self.settings)
        strips_outer_grass = offset_m <= 0 and strips_grass(offset_m, hole, self.profile.landmarks, self.settings)
        return strips_outer_grass or self._fails_directly(offset_m, crater, hole)

    def _fails_directly(self, offset_m: float, crater: Crater, hole: Floats) -> bool:
        """Section 2.3.6. Its equation 8 has the sign reversed."""
        return self._cuts_zone2(offset_m, crater, hole) or cuts_zone1(hole, self.surface, self.zone1)

    def _summed(
        self, medium: Medium, offset_m: float, leak_rate_per_m_year: float, effects: dict[Leak, Effect]
    ) -> Outcome:
        leak_chances = {
            leak: leak_rate_per_m_year * length_m for leak, length_m in exposures_m(medium, self.settings).items()
        }
        paths = tuple(
            FailurePath(leak, mechanism, extra, leak_chances[leak] * extra)
            for leak, effect in effects.items()
            for mechanism, extra in effect.extra.items()
        )
        p_f = sum(leak_chances[leak] * effect.p_extra for leak, effect in effects.items())
        return Outcome(offset_m, p_f, self.p_eis, paths, effects)

    def _lies_in_dike(self, offset_m: float) -> bool:
        """Whether a pipe lies between the toes, where a creeping leak soaks the dike (section 2.2.3)."""
        position = position_at(offset_m, self.profile.landmarks, self.settings)
        return Position.OUTER_CREST <= position <= Position.BERM_EDGE

    def _piping_by_new_entry(self, offset_m: float, crater: Crater) -> float | None:
        """What a river-side crater adds to the chance of piping by letting water in nearer; None if it does not."""
        moved = with_entry_at_crater(self.profile, offset_m, crater, self.settings)
        return moved and added_chance(piping_probability(moved, self.surface), self._baseline["STPH"])

    def slip_extra(self, side: Side, factor: float) -> float:
        """The yearly chance that a leak adds by giving a slope this safety factor."""
        return added_chance(self.slopes[side].probability(factor), self._baseline[side])

    @cached_property
    def _creeping(self) -> Effect:
        slips: dict[Side, Slip] = {side: slope.with_creeping_leak() for side, slope in self.slopes.items()}
        factors: dict[Side, float] = {side: slip.factor for side, slip in slips.items()}
        return Effect({side: self.slip_extra(side, factors[side]) for side in slips}, slips, factors=factors)

    def _crater_effects(self, offset_m: float, crater: Crater) -> "CraterEffects":
        """All that a crater does but for its slip, which is searched for only when it is needed."""
        marks, reach_m = self.profile.landmarks, self.settings.slip_reach_m
        piping_by_new_entry = self._piping_by_new_entry(offset_m, crater)
        if self.settings.far_craters_slip:
            offset_m = min(max(offset_m, marks.outer_toe_m - reach_m), marks.inner_toe_m + reach_m)
        on_land_side = offset_m > 0
        hole = crater_line(self._ground_around(offset_m), offset_m, crater, self.settings)
        extra: dict[Mechanism, float] = {"direct": 1.0 if self._fails_directly(offset_m, crater, hole) else 0.0}
        if strips_grass(offset_m, hole, marks, self.settings):
            if on_land_side:
                # Section 2.3.2. Its text swaps the 0.1 l/s/m of damaged grass and the 10 l/s/m of whole grass.
                extra["GEKB"] = added_chance(self.profile.overtopping.over_0_1_l_s_m, self._baseline["GEKB"])
            else:
                extra["GEBU"] = 1.0  # section 2.3.3, which says inner toe for outer toe

        side: Side | None = None
        # Once failure is certain the other mechanisms add nothing, and zone 1 is no longer there to slide from.
        if max(extra.values()) < 1:
            # A crater in the crest only unloads the slope (section 2.3.4.2).
            if not self._lies_in_crest(offset_m) and distance_to_toe_m(offset_m, hole, marks) <= reach_m:
                side = "STBI" if on_land_side else "STBU"
                extra[side] = math.nan  # until its search
            if on_land_side:
                chance = piping_probability(
                    self.profile, hole, dry=True, filled_by_boil=self.settings.boil_fills_crater
                )
                extra["STPH"] = added_chance(chance, self._baseline["STPH"])
        if piping_by_new_entry is not None:
            extra["STPH"] = piping_by_new_entry
        return CraterEffects(self, offset_m, crater, hole, extra, side, self._lies_in_dike(offset_m))

    def _ground_around(self, offset_m: float) -> Floats:
        """The ground line, drawn on for a pipe that lies further out than slips are sought."""
        marks, reach_m = self.profile.landmarks, self.settings.slip_reach_m
        if marks.outer_toe_m - reach_m <= offset_m <= marks.inner_toe_m + reach_m:
            return self.surface
        return ground_line(
            self.profile.high_water.stages[-1], (offset_m - _BEYOND_CRATER_M, offset_m + _BEYOND_CRATER_M)
        )

    def _lies_in_crest(self, offset_m: float) -> bool:
        return 0 <= offset_m <= self.profile.landmarks.inner_crest_m + ROUNDING_M

    def _cuts_zone2(self, offset_m: float, crater: Crater, hole: Floats) -> bool:
        """A crater that reaches up into the crest from the inner slope must spare zone 2 as well."""
        river_side_rim_m = offset_m - crater.half_width_m if self._lies_in_crest(offset_m) else hole[0, 0]
        end_m = min(zone2_end_m(crater.depth_m, self.settings), self.profile.landmarks.inner_crest_m)
        return offset_m >= 0 and river_side_rim_m < end_m


@dataclass(frozen=True, eq=False)
class CraterEffects:
    """One crater's effect, by the full search for its slip or by a rough one. With no `side` it has no slip."""

    analysis: FailureAnalysis
    offset_m: float
    crater: Crater
    hole: Floats
    extra: dict[Mechanism, float]
    side: Side | None
    lies_in_dike: bool

    @cached_property
    def full(self) -> Effect:
        if self.side is None:
            return Effect(self.extra, hole=self.hole)
        return self._with(self.side, self.analysis.slopes[self.side].with_crater(self.hole))

    @cached_property
    def has_rough_search(self) -> bool:
        return self.side is not None and self.analysis.slopes[self.side].suits_rough_search(self.hole)

    @cached_property
    def rough(self) -> Effect:
        if self.side is None:
            return self.full
        try:
            return self._with(self.side, self.analysis.slopes[self.side].with_crater(self.hole, rough=True))
        except StabilityError:
            return self.full

    @cached_property
    def rough_at_worst(self) -> Effect:
        """As if the rough search had missed a far weaker slip, and one so short that the crater takes most of it."""
        [(side, slip)] = self.rough.slips.items()
        length_m = self.analysis.slopes[side].shortest_slip_m(self.hole)
        return self._with(side, replace(slip, factor=slip.factor * ROUGH_FACTOR_SHARE, entry_x=0.0, exit_x=length_m))

    def _with(self, side: Side, slip: Slip) -> Effect:
        analysis = self.analysis
        factor = factor_over_width(
            slip.factor,
            analysis.slips[side].factor,
            crater_width_m=max(2 * self.crater.radius_m, float(self.hole[-1, 0] - self.hole[0, 0])),
            slip_length_m=abs(slip.exit_x - slip.entry_x),
            slide_width_m=analysis.settings.slide_width_m,
        )
        extra = self.extra.copy()
        extra[side] = analysis.slip_extra(side, factor)
        return Effect(extra, {side: slip}, self.hole, {side: factor})


def _settles_verdict(estimate: Outcome, most_p_f: float) -> bool:
    """Whether a P_f that lies somewhere from the estimate up to `most_p_f` is known well enough."""
    if most_p_f <= _PASSES_BY_FAR * estimate.p_eis or estimate.p_f > _FAILS_BY_FAR * estimate.p_eis:
        return True
    hardly_matters = most_p_f <= estimate.p_f * (1 + _NEGLIGIBLE_SHARE_OF_P_F)
    return hardly_matters and estimate.safe == (most_p_f <= estimate.p_eis)
