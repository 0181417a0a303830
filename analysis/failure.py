"""The integrated failure analysis of one profile: what a leak at any place adds to the chance of a flood."""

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
from .mechanisms.zones import crater_line, cuts_zone1, position_at, zone1_line, zone2_end_m
from .stability import Slip, StabilityError
from .stability.columns import ground_line

FARTHEST_M = 80.0  # a pipe further than this beyond a toe is judged as if it lay here


@dataclass(frozen=True, eq=False)
class Effect:
    """What one kind of leak does: the chance that it adds to each mechanism that applies."""

    extra: dict[Mechanism, float]
    slips: dict[Side, Slip] = field(default_factory=dict)
    hole: Floats | None = None

    @property
    def p_extra(self) -> float:
        return any_of(self.extra.values())


@dataclass(frozen=True)
class FailurePath:
    """`p_extra` is the added chance of this mechanism given the leak; `p_year` counts in the chance of the leak."""

    leak: Leak
    mechanism: Mechanism
    p_extra: float
    p_year: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """One pipe at one place."""

    offset_m: float
    p_f: float
    p_eis: float
    paths: tuple[FailurePath, ...]
    effects: dict[Leak, Effect]

    @property
    def safe(self) -> bool:
        return self.p_f <= self.p_eis


def _added(with_leak: float, without: float) -> float:
    if math.isnan(with_leak - without):
        raise StabilityError(translated("a probability could not be computed"))
    return max(0.0, with_leak - without)


class FailureAnalysis:
    """Each distinct crater is computed once, and shared by all pipes that make it. Methods raise `StabilityError`."""

    def __init__(self, profile: Profile, settings: Settings = DEFAULT_SETTINGS) -> None:
        self.profile, self.settings = profile, settings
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
        return {
            "GEKB": self.profile.overtopping.over_10_l_s_m,
            "STBI": self.slopes["STBI"].probability(self.slips["STBI"]),
            "STBU": self.slopes["STBU"].probability(self.slips["STBU"]),
            "STPH": piping_probability(self.profile, self.surface),
        }

    @cached_property
    def _allowed_for(self) -> dict[Mechanism, float]:
        """What is taken off the chance with a leak. A weak spot elsewhere must not hide what the leak adds."""
        required = mechanism_requirements(self.profile.norm)
        return {mechanism: min(chance, required[mechanism]) for mechanism, chance in self.without_leak.items()}

    def outcome(self, medium: Medium, crater: Crater, offset_m: float, leak_rate_per_m_year: float) -> Outcome:
        marks = self.profile.landmarks
        new_entry = self._new_entry(offset_m, crater)
        offset_m = min(max(offset_m, marks.outer_toe_m - FARTHEST_M), marks.inner_toe_m + FARTHEST_M)
        if (offset_m, crater) not in self._craters:
            self._craters[offset_m, crater] = self._gaping(offset_m, crater)
        effects: dict[Leak, Effect] = {"gaping": self._craters[offset_m, crater]}
        if new_entry is not None:
            effects["gaping"] = replace(effects["gaping"], extra=effects["gaping"].extra | {"STPH": new_entry})
        if (
            medium == "water"
            and Position.OUTER_CREST <= position_at(offset_m, marks, self.settings) <= Position.BERM_EDGE
        ):
            effects["creeping"] = self._creeping
        chances = {
            leak: leak_rate_per_m_year * length_m for leak, length_m in exposures_m(medium, self.settings).items()
        }
        paths = tuple(
            FailurePath(leak, mechanism, extra, chances[leak] * extra)
            for leak, effect in effects.items()
            for mechanism, extra in effect.extra.items()
        )
        p_f = sum(chances[leak] * effect.p_extra for leak, effect in effects.items())
        return Outcome(offset_m, p_f, self.p_eis, paths, effects)

    def _new_entry(self, offset_m: float, crater: Crater) -> float | None:
        """What a river-side crater adds to the chance of piping by letting water in nearer; None if it does not."""
        profile, seepage = self.profile, self.profile.seepage
        before_toe_m = profile.landmarks.outer_toe_m - offset_m
        cover_m = math.nan if seepage.foreland_cover_m is None else seepage.foreland_cover_m
        if offset_m > 0 or not opens_entry(before_toe_m, crater, seepage.entry_distance_m, cover_m, self.settings):
            return None
        moved = with_entry_at(profile, max(before_toe_m - crater.half_width_m, 0.0))
        return _added(piping_probability(moved, self.surface), self._allowed_for["STPH"])

    def _slip_extra(self, slips: dict[Side, Slip]) -> dict[Mechanism, float]:
        return {
            side: _added(self.slopes[side].probability(slip), self._allowed_for[side]) for side, slip in slips.items()
        }

    @cached_property
    def _creeping(self) -> Effect:
        slips: dict[Side, Slip] = {side: slope.with_creeping_leak() for side, slope in self.slopes.items()}
        return Effect(self._slip_extra(slips), slips)

    def _gaping(self, offset_m: float, crater: Crater) -> Effect:
        profile, marks, settings = self.profile, self.profile.landmarks, self.settings
        position = position_at(offset_m, marks, settings)
        hole = crater_line(self.surface, offset_m, crater, settings)
        in_crest = 0 <= offset_m <= marks.inner_crest_m + 1e-9
        # A crater that reaches up into the crest from the slope must spare zone 2 as well.
        rim_m = offset_m - crater.half_width_m if in_crest else hole[0, 0]
        in_zone2 = offset_m >= 0 and rim_m < min(zone2_end_m(crater.depth_m, settings), marks.inner_crest_m)
        extra: dict[Mechanism, float] = {"direct": float(in_zone2 or cuts_zone1(hole, self.surface, self.zone1))}
        if position in (Position.OUTER_TOE, Position.OUTER_CREST):
            extra["GEBU"] = 1.0
        if Position.INNER_CREST <= position <= Position.INNER_TOE:
            extra["GEKB"] = _added(profile.overtopping.over_0_1_l_s_m, self._allowed_for["GEKB"])
        # Once failure is certain the other mechanisms add nothing, and zone 1 is no longer there to slide from.
        if max(extra.values()) == 1:
            return Effect(extra, hole=hole)
        side: Side = "STBI" if offset_m > 0 else "STBU"
        slips: dict[Side, Slip] = {} if in_crest else {side: self.slopes[side].with_crater(hole)}
        extra |= self._slip_extra(slips)
        if offset_m > 0:
            in_crater = piping_probability(profile, hole, dry=True)
            extra["STPH"] = _added(in_crater, self._allowed_for["STPH"])
        return Effect(extra, slips, hole)
