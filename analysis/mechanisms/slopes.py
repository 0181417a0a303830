"""The inner slope (STBI) and the outer slope (STBU) of a profile, without a leak and with one.

The method is that of Deltares 11205513-002 (2020), section 2.3.4. The distances and efforts are this project's own.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.core.settings import Settings
from ...datasets.core.text import translated
from ...datasets.dikes.cross_section import Bounds, Method, SearchLimits, Section
from ...datasets.dikes.profile import Profile
from ..ground.lines import MARGIN_M, between, level, mirrored
from ..ground.water_lines import cratered, soaked
from ..stability import Columns, Slip, StabilityError, build_columns, find_weakest
from ..stability.search import estimate_weakest
from ..stability.slips import refactored
from .reliability import slip_probability

Side = Literal["STBI", "STBU"]
SIDES: tuple[Side, ...] = ("STBI", "STBU")

_WIDE_EFFORT = 3  # with no crater to leave through, there is far more ground to search
_RIM_M = 0.25  # a crater is still rim where it is shallower than this
_CRATER_SAMPLES = np.linspace(0, 1, 400)
_PAST_FAR_TOE_M = 1  # a slope's columns begin this far beyond the toe on the other side
_CLEAR_OF_ENTRIES_M = 12.0
_UNDER_WATER_M = 0.25  # a rim must lie this far under the river, whose level is only assumed


def extent_m(profile: Profile) -> Bounds:
    """The x at which the cross-section begins in the river, and at which it ends on land."""
    return profile.landmarks.outer_toe_m - MARGIN_M, profile.landmarks.inner_toe_m + MARGIN_M


def factor_over_width(
    crater_factor: float, intact_factor: float, crater_width_m: float, slip_length_m: float, slide_width_m: float
) -> float:
    """The safety factor of a slide that is wider along the dike than the crater that sets it off.

        1/F = s/F_crater + (1 − s)/F_intact        s = min(1, w/B)

    Sections are weighted by width, after Sherard as described in "End effects on stability of cohesive slopes"
    (Baligh and Azzouz, 1975). That the slide's width B is `slide_width_m`, or the slip's length if that is less, is
    this project's own. A `slide_width_m` of 0 gives the crater's own factor, as in section 2.3.4.2.

    >>> round(factor_over_width(0.8, 1.2, crater_width_m=10, slip_length_m=40, slide_width_m=30), 3)
    1.029
    """
    slide_m = min(slide_width_m, slip_length_m)
    if crater_factor >= intact_factor or crater_width_m >= slide_m or crater_factor <= 0:
        return crater_factor
    share = crater_width_m / slide_m
    return 1 / (share / crater_factor + (1 - share) / intact_factor)


@dataclass(frozen=True, eq=False)
class Slope:
    """One side of a dike. Its columns slide toward +x; all that goes in and out is in the profile's own x.

    A `hole` is a crater's line from rim to rim. `effort` multiplies the work of each search.
    The methods that give a slip or a factor raise `StabilityError` if they find none.
    """

    side: Side
    profile: Profile
    settings: Settings
    columns: Columns
    effort: int = 1

    @staticmethod
    def of(profile: Profile, side: Side, settings: Settings) -> "Slope":
        """The inner slope at high water, or the outer slope after drawdown."""
        marks = profile.landmarks
        from_x, to_x = extent_m(profile)
        if side == "STBI":
            columns = build_columns(profile.high_water, (marks.outer_toe_m - _PAST_FAR_TOE_M, to_x))
        else:
            columns = build_columns(profile.drawdown.mirrored(), (-marks.inner_toe_m - _PAST_FAR_TOE_M, -from_x))
        return Slope(side, profile, settings, columns)

    @property
    def method(self) -> Method:
        return "uplift_van" if self.side == "STBI" else "bishop"

    @property
    def model_factor(self) -> float:
        return self.settings.model_factor_uplift_van if self.side == "STBI" else self.settings.model_factor_bishop

    def probability(self, factor: float) -> float:
        """The yearly chance of a slip with this safety factor, by equation 5."""
        return slip_probability(factor, self.model_factor)

    def limits(self, hole: Floats | None = None) -> SearchLimits:
        """Slips enter in zone 1 or on its far side. With a crater they leave through it."""
        marks = self.profile.landmarks
        reach_m = self.settings.slip_reach_without_leak_m
        if self.side == "STBI":
            entry_x = marks.outer_toe_m / 2, self.settings.zone1_crest_m
            exit_x = marks.inner_crest_m, marks.inner_toe_m + reach_m
        else:
            entry_x = marks.outer_toe_m, (marks.inner_crest_m + marks.berm_start_m) / 2
            exit_x = marks.outer_toe_m - reach_m, 0.0
        if hole is not None:
            exit_x = self._exits_through(hole)
        return SearchLimits(entry_x=entry_x, exit_x=exit_x, min_depth_m=self.settings.min_slip_depth_m)

    def _exits_through(self, hole: Floats) -> Bounds:
        """The crater without its near rim. A slip that ends there skims the ground, and has in truth left it before."""
        surface = self._turned(self.columns.table.surface)
        x = hole[0, 0] + (hole[-1, 0] - hole[0, 0]) * _CRATER_SAMPLES
        depth_m = level(surface, x) - level(hole, x)
        deep_x = x[depth_m >= min(_RIM_M, depth_m.max() / 2)]
        return (deep_x[0], x[-1]) if self.side == "STBI" else (x[0], deep_x[-1])

    def _turned(self, line: Floats) -> Floats:
        """A line in the columns' x if it was in the profile's, and the other way round."""
        return line if self.side == "STBI" else mirrored(line)

    def without_leak(self, *, light: bool = False) -> Slip:
        """The weakest slip of the dike as it is. A `light` search does a crater's work, and can miss it."""
        return self._search(self.columns, self.limits(), 1 if light else _WIDE_EFFORT)

    def leaving_within(self, exit_x: Bounds) -> Slip:
        """The weakest slip of the dike as it is, among those that leave the ground between these x."""
        return self._search(self.columns, replace(self.limits(), exit_x=exit_x), _WIDE_EFFORT)

    def same_surface(self, slip: Slip) -> Slip:
        """A known slip, with the factor that it has in these columns."""
        if self.side == "STBI":
            return refactored(self.columns, slip)
        return refactored(self.columns, slip.mirrored()).mirrored()

    def with_creeping_leak(self) -> Slip:
        """The weakest slip once the phreatic line has risen to the ground between the toes (figure 2.8)."""
        surface, stage, marks = self.columns.table.surface, self.columns.stage, self.profile.landmarks
        if self.side == "STBI":
            stage = soaked(stage, surface, marks)
        else:
            stage = soaked(stage.shifted(mirror=True), mirrored(surface), marks).shifted(mirror=True)
        # Shallow clay is stronger undrained than drained, but a slow leak cannot be trusted to make it so.
        wet = self.columns.followed_by(stage)
        wet_with_former_strengths = wet.with_soils_of(self.columns)
        slips = [self._search(columns, self.limits(), _WIDE_EFFORT) for columns in (wet, wet_with_former_strengths)]
        return min(slips, key=lambda slip: slip.factor)

    def with_crater(self, hole: Floats, *, rough: bool = False) -> Slip:
        """The weakest slip that leaves through a crater (figure 2.9). A `rough` search can end too high."""
        turned = self._turned(hole)
        stage = cratered(self.columns.stage, turned, self._water_in(hole))
        limits = self.limits(hole)
        needed = self.columns.within(min(self._turned_entry_x[0], turned[0, 0]), turned[-1, 0])
        return self._search(needed.followed_by(stage, (turned[0, 0], turned[-1, 0])), limits, rough=rough)

    def suits_rough_search(self, hole: Floats) -> bool:
        """Not where slips may enter just beside the crater: a short one can then be the weakest by far."""
        return self.shortest_slip_m(hole) > _CLEAR_OF_ENTRIES_M

    def shortest_slip_m(self, hole: Floats) -> float:
        """From the last place at which a slip may enter to the crater's near rim."""
        return float(self._turned(hole)[0, 0] - self._turned_entry_x[1])

    @cached_property
    def _turned_entry_x(self) -> Bounds:
        return (self.limits() if self.side == "STBI" else self.limits().mirrored()).entry_x

    def _water_in(self, hole: Floats) -> float | None:
        """The level of the fallen river, if a rim of the crater still lies under it. Any other crater is dry."""
        phreatic = self.profile.drawdown.stages[-1].phreatic
        if self.side == "STBI" or phreatic is None or not self.settings.river_fills_crater:
            return None
        # The line follows any foreland that stands above the river, so only its lowest point is the river's.
        river_z = float(between(phreatic, extent_m(self.profile)[0], self.profile.landmarks.outer_toe_m)[:, 1].min())
        return river_z if min(hole[0, 1], hole[-1, 1]) < river_z - _UNDER_WATER_M else None

    def section(self, hole: Floats | None = None) -> Section:
        """The stages of this calculation, ending with the crater if there is one."""
        section = self.profile.high_water if self.side == "STBI" else self.profile.drawdown
        if hole is None:
            return section
        return replace(section, stages=(*section.stages, cratered(section.stages[-1], hole, self._water_in(hole))))

    def _search(self, columns: Columns, limits: SearchLimits, effort: int = 1, *, rough: bool = False) -> Slip:
        inward = self.side == "STBI"
        limits = limits if inward else limits.mirrored()
        if rough:
            slip = estimate_weakest(columns, self.method, limits)
        else:
            slip = find_weakest(columns, self.method, limits, effort=effort * self.effort)
        if math.isinf(slip.factor):  # a dike always drives some slip, so the search has missed it
            raise StabilityError(translated("no slip surface was found"))
        return slip if inward else slip.mirrored()
