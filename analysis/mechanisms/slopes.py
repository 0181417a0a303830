"""The inner slope (STBI) and the outer slope (STBU) of a profile, without a leak and with one."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.core.settings import Settings
from ...datasets.core.text import translated
from ...datasets.dikes.cross_section import Bounds, Method, SearchLimits, Section
from ...datasets.dikes.profile import Profile
from ..ground.lines import MARGIN_M, level, mirrored
from ..ground.water_lines import cratered, soaked
from ..stability import Columns, Slip, StabilityError, build_columns, find_weakest
from ..stability.search import refactored
from .reliability import slip_probability

Side = Literal["STBI", "STBU"]
SIDES: tuple[Side, ...] = ("STBI", "STBU")

_WIDE_EFFORT = 4  # with no crater to leave through, there is far more ground to search
_RIM_M = 0.25
_EXIT_REACH_M = 45.0  # without a crater, slips may leave the ground up to this far beyond the toe


def extent_m(profile: Profile) -> Bounds:
    return profile.landmarks.outer_toe_m - MARGIN_M, profile.landmarks.inner_toe_m + MARGIN_M


@dataclass(frozen=True, eq=False)
class Slope:
    """One side of a dike. Its columns slide toward +x; all that goes in and out is in the profile's own x."""

    side: Side
    profile: Profile
    settings: Settings
    columns: Columns
    effort: int = 1

    @staticmethod
    def of(profile: Profile, side: Side, settings: Settings) -> "Slope":
        marks, (from_x, to_x) = profile.landmarks, extent_m(profile)
        if side == "STBI":
            columns = build_columns(profile.high_water, (marks.outer_toe_m - 1, to_x))
        else:
            columns = build_columns(profile.drawdown.mirrored(), (-marks.inner_toe_m - 1, -from_x))
        return Slope(side, profile, settings, columns)

    @property
    def method(self) -> Method:
        return "uplift_van" if self.side == "STBI" else "bishop"

    @property
    def model_factor(self) -> float:
        return self.settings.model_factor_uplift_van if self.side == "STBI" else self.settings.model_factor_bishop

    def probability(self, slip: Slip) -> float:
        return slip_probability(slip.factor, self.model_factor)

    def limits(self, hole: Floats | None = None) -> SearchLimits:
        """Slips enter in zone 1 or on its far side. With a crater they leave through it."""
        marks = self.profile.landmarks
        if self.side == "STBI":
            entry = marks.outer_toe_m / 2, self.settings.zone1_crest_m
            leave = marks.inner_crest_m, marks.inner_toe_m + _EXIT_REACH_M
        else:
            entry = marks.outer_toe_m, (marks.inner_crest_m + marks.berm_start_m) / 2
            leave = marks.outer_toe_m - _EXIT_REACH_M, 0.0
        if hole is not None:
            # A slip that meets the near rim skims the ground up to there, and has in truth left it long before.
            surface = self.columns.table.surface if self.side == "STBI" else mirrored(self.columns.table.surface)
            x = np.linspace(hole[0, 0], hole[-1, 0], 400)
            depth = level(surface, x) - level(hole, x)
            deep = x[depth >= min(_RIM_M, depth.max() / 2)]
            leave = (deep[0], x[-1]) if self.side == "STBI" else (x[0], deep[-1])
        return SearchLimits(entry_x=entry, exit_x=leave, min_depth_m=self.settings.min_slip_depth_m)

    def without_leak(self) -> Slip:
        return self._search(self.columns, self.limits(), _WIDE_EFFORT)

    def factor_of(self, slip: Slip) -> float:
        """The factor that a known surface has in these columns."""
        return refactored(self.columns, slip if self.side == "STBI" else slip.mirrored()).factor

    def with_creeping_leak(self) -> Slip:
        surface, stage, marks = self.columns.table.surface, self.columns.stage, self.profile.landmarks
        if self.side == "STBI":
            stage = soaked(stage, surface, marks)
        else:
            stage = soaked(stage.shifted(mirror=True), mirrored(surface), marks).shifted(mirror=True)
        # Shallow clay is stronger undrained than drained, but a slow leak cannot be trusted to make it so.
        wet = self.columns.followed_by(stage)
        slips = (
            self._search(columns, self.limits(), _WIDE_EFFORT) for columns in (wet, wet.with_soils_of(self.columns))
        )
        return min(slips, key=lambda slip: slip.factor)

    def with_crater(self, hole: Floats) -> Slip:
        turned = hole if self.side == "STBI" else mirrored(hole)
        columns = self.columns.followed_by(cratered(self.columns.stage, turned), (turned[0, 0], turned[-1, 0]))
        return self._search(columns, self.limits(hole))

    def section(self, hole: Floats | None = None) -> Section:
        """The stages of this calculation, ending with the crater if there is one."""
        section = self.profile.high_water if self.side == "STBI" else self.profile.drawdown
        return (
            section if hole is None else replace(section, stages=(*section.stages, cratered(section.stages[-1], hole)))
        )

    def _search(self, columns: Columns, limits: SearchLimits, effort: int = 1) -> Slip:
        inward = self.side == "STBI"
        slip = find_weakest(columns, self.method, limits if inward else limits.mirrored(), effort=effort * self.effort)
        if math.isinf(slip.factor):  # a dike always drives some slip, so the search has missed it
            raise StabilityError(translated("no slip surface was found"))
        return slip if inward else slip.mirrored()
