"""The integrated failure analysis of one profile: what a leak at any place adds to the chance of a flood.

Equations and sections are those of Deltares 11205513-002 (2020). An offset counts from the outer crest line toward
the land.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..datasets.core.records import Floats, Medium, Position
from ..datasets.core.settings import DEFAULT_SETTINGS, Settings
from ..datasets.core.text import translated
from ..datasets.dikes.profile import Profile
from .mechanisms.craters import Crater
from .mechanisms.foreland import opens_entry, with_entry_at
from .mechanisms.piping import piping_probability
from .mechanisms.reliability import Leak, Mechanism, allowed_probability, any_of, exposures_m, mechanism_requirements
from .mechanisms.slopes import SIDES, Side, Slope, extent_m
from .mechanisms.zones import ROUNDING_M, crater_line, cuts_zone1, position_at, zone1_line, zone2_end_m
from .stability import Slip, StabilityError
from .stability.columns import ground_line

FARTHEST_M = 80.0  # a pipe further than this beyond a toe is judged as if it lay here


@dataclass(frozen=True, eq=False)
class Effect:
    """What one kind of leak does.

    `extra` is the yearly chance that it adds to each mechanism that applies, given that the leak is there.
    `slips` are the weakest slips with the leak, and `hole` is its crater's line from rim to rim.
    """

    extra: dict[Mechanism, float]
    slips: dict[Side, Slip] = field(default_factory=dict)
    hole: Floats | None = None

    @property
    def p_extra(self) -> float:
        """The chance that it adds over all mechanisms, which are taken to be independent (equation 11)."""
        return any_of(self.extra.values())


@dataclass(frozen=True)
class FailurePath:
    """One kind of leak, followed by one mechanism.

    `p_extra` is the added chance of the mechanism given the leak. `p_year` counts in the leak's chance (equation 9).
    """

    leak: Leak
    mechanism: Mechanism
    p_extra: float
    p_year: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """What one pipe at one place adds to the yearly chance of a flood, `p_f`, and what it may add, `p_eis`."""

    offset_m: float
    p_f: float
    p_eis: float
    paths: tuple[FailurePath, ...]
    effects: dict[Leak, Effect]

    @property
    def safe(self) -> bool:
        return self.p_f <= self.p_eis


def _added(with_leak: float, without: float) -> float:
    """The chance that a leak adds to a mechanism (equations 2, 4 and 7). A leak never counts as a help."""
    if math.isnan(with_leak - without):
        raise StabilityError(translated("a probability could not be computed"))
    return max(0.0, with_leak - without)


class FailureAnalysis:
    """The analysis of any number of pipes on one profile.

    Each distinct crater is computed once, and shared by all pipes that make it.
    Methods and properties raise `StabilityError` if a slip or a chance cannot be computed.
    """

    def __init__(self, profile: Profile, settings: Settings = DEFAULT_SETTINGS) -> None:
        self.profile = profile
        self.settings = settings
        self.surface = ground_line(profile.high_water.stages[-1], extent_m(profile))
        self.zone1 = zone1_line(self.surface, profile.landmarks, profile.core, settings)
        self.slopes: dict[Side, Slope] = {side: Slope.of(profile, side, settings) for side in SIDES}
        self.p_eis = allowed_probability(
            profile.norm.norm_years, share=settings.share, length_effect=settings.length_effect
        )
        self._craters: dict[tuple[float, Crater], Effect] = {}

    @cached_property
    def slips(self) -> dict[Side, Slip]:
        """The weakest slips without a leak."""
        return {side: slope.without_leak() for side, slope in self.slopes.items()}

    @cached_property
    def without_leak(self) -> dict[Mechanism, float]:
        """The yearly chance of each mechanism for the dike as it is."""
        return {
            "GEKB": self.profile.overtopping.over_10_l_s_m,
            "STBI": self.slopes["STBI"].probability(self.slips["STBI"]),
            "STBU": self.slopes["STBU"].probability(self.slips["STBU"]),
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
        marks = self.profile.landmarks
        piping_by_new_entry = self._piping_by_new_entry(offset_m, crater)  # at the pipe's true distance
        offset_m = min(max(offset_m, marks.outer_toe_m - FARTHEST_M), marks.inner_toe_m + FARTHEST_M)
        if (offset_m, crater) not in self._craters:
            self._craters[offset_m, crater] = self._gaping(offset_m, crater)
        gaping = self._craters[offset_m, crater]
        if piping_by_new_entry is not None:
            gaping = replace(gaping, extra=gaping.extra | {"STPH": piping_by_new_entry})
        effects: dict[Leak, Effect] = {"gaping": gaping}
        if medium == "water" and self._lies_in_dike(offset_m):
            effects["creeping"] = self._creeping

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
        profile, seepage = self.profile, self.profile.seepage
        before_toe_m = profile.landmarks.outer_toe_m - offset_m
        cover_m = math.nan if seepage.foreland_cover_m is None else seepage.foreland_cover_m
        if offset_m > 0 or not opens_entry(before_toe_m, crater, seepage.entry_distance_m, cover_m, self.settings):
            return None
        moved = with_entry_at(profile, max(before_toe_m - crater.half_width_m, 0.0))
        return _added(piping_probability(moved, self.surface), self._baseline["STPH"])

    def _slip_extra(self, slips: dict[Side, Slip]) -> dict[Mechanism, float]:
        return {side: _added(self.slopes[side].probability(slip), self._baseline[side]) for side, slip in slips.items()}

    @cached_property
    def _creeping(self) -> Effect:
        slips: dict[Side, Slip] = {side: slope.with_creeping_leak() for side, slope in self.slopes.items()}
        return Effect(self._slip_extra(slips), slips)

    def _gaping(self, offset_m: float, crater: Crater) -> Effect:
        position = position_at(offset_m, self.profile.landmarks, self.settings)
        hole = crater_line(self.surface, offset_m, crater, self.settings)
        # Section 2.3.6. Its equation 8 has the sign reversed.
        fails_directly = self._cuts_zone2(offset_m, crater, hole) or cuts_zone1(hole, self.surface, self.zone1)
        extra: dict[Mechanism, float] = {"direct": 1.0 if fails_directly else 0.0}
        if position in (Position.OUTER_TOE, Position.OUTER_CREST):
            extra["GEBU"] = 1.0  # section 2.3.3, which says inner toe for outer toe
        if Position.INNER_CREST <= position <= Position.INNER_TOE:
            # Section 2.3.2. Its text swaps the 0.1 l/s/m of damaged grass and the 10 l/s/m of whole grass.
            extra["GEKB"] = _added(self.profile.overtopping.over_0_1_l_s_m, self._baseline["GEKB"])
        # Once failure is certain the other mechanisms add nothing, and zone 1 is no longer there to slide from.
        if max(extra.values()) == 1:
            return Effect(extra, hole=hole)

        on_land_side = offset_m > 0
        slips: dict[Side, Slip] = {}
        if not self._lies_in_crest(offset_m):  # a crater in the crest only unloads the slope (section 2.3.4.2)
            side: Side = "STBI" if on_land_side else "STBU"
            slips[side] = self.slopes[side].with_crater(hole)
        extra |= self._slip_extra(slips)
        if on_land_side:
            extra["STPH"] = _added(piping_probability(self.profile, hole, dry=True), self._baseline["STPH"])
        return Effect(extra, slips, hole)

    def _lies_in_crest(self, offset_m: float) -> bool:
        return 0 <= offset_m <= self.profile.landmarks.inner_crest_m + ROUNDING_M

    def _cuts_zone2(self, offset_m: float, crater: Crater, hole: Floats) -> bool:
        """A crater that reaches up into the crest from the inner slope must spare zone 2 as well."""
        river_side_rim_m = offset_m - crater.half_width_m if self._lies_in_crest(offset_m) else hole[0, 0]
        end_m = min(zone2_end_m(crater.depth_m, self.settings), self.profile.landmarks.inner_crest_m)
        return offset_m >= 0 and river_side_rim_m < end_m
