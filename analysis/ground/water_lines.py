"""The water lines of a dike: on a usual day, at high water, after drawdown, soaked by a leak, and with a crater.

The shapes of the first three are this project's choice. `surface` is the ground line, with the outer crest at x = 0.
"""

from dataclasses import replace

import numpy as np

from ...datasets.core.records import Core, Floats, Landmarks
from ...datasets.core.settings import Settings
from ...datasets.dikes.cross_section import ReferenceLine, Stage
from .lines import between, flat, higher_of, level, lower_of, spliced

_ENTRY_DROP_RUN_M = 1  # the phreatic line makes its first drop within this distance of the entry point
_TO_POLDER_RUN_M = 5  # and is back at polder level this far behind the inner toe
_HAIR_M = 1e-3  # keeps points and lines apart that would otherwise coincide
_FAR_BELOW_M = 1e3


def entry_point_m(surface: Floats, marks: Landmarks, river_level_m: float) -> float:
    """Where the river meets the outer slope."""
    slope = between(surface, marks.outer_toe_m, 0.0)
    return float(np.interp(river_level_m, np.maximum.accumulate(slope[:, 1]), slope[:, 0]))


def design_phreatic(
    surface: Floats, marks: Landmarks, core: Core, river_level_m: float, polder_level_m: float, settings: Settings
) -> Floats:
    """The phreatic line at high water. `settings` holds how far it drops in a clay core and in a sand core."""
    entry_x = entry_point_m(surface, marks, river_level_m)
    toe_level = float(level(surface, marks.inner_toe_m))
    head_m = river_level_m - toe_level
    if core == "clay":
        above_toe = [
            (entry_x, head_m),
            (entry_x + _ENTRY_DROP_RUN_M, head_m - settings.clay_drop_entry_m),
            (max(marks.inner_crest_m, entry_x + 2 * _ENTRY_DROP_RUN_M), head_m - settings.clay_drop_crest_m),
            (marks.inner_toe_m, 0.0),
        ]
    else:
        above_toe = [
            (entry_x, head_m),
            (entry_x + _ENTRY_DROP_RUN_M, settings.sand_head_entry * head_m),
            (marks.inner_toe_m, settings.sand_head_toe * head_m),
        ]
    points = np.array([(x, toe_level + max(height_m, 0.0)) for x, height_m in above_toe])
    in_dike = lower_of(points, between(surface, entry_x, marks.inner_toe_m))
    to_polder = np.array(
        [(marks.inner_toe_m + _HAIR_M, toe_level), (marks.inner_toe_m + _TO_POLDER_RUN_M, polder_level_m)]
    )
    # The line never stands above dry ground.
    land = higher_of(lower_of(to_polder, surface), flat(polder_level_m))
    return np.vstack([in_dike, between(land, to_polder[0, 0], to_polder[1, 0])])


def daily_phreatic(marks: Landmarks, river_level_m: float, polder_level_m: float, mound_m: float) -> Floats:
    """The phreatic line on a usual day. Rain keeps it `mound_m` above the water outside, under the crest."""
    top = max(river_level_m, polder_level_m) + mound_m
    points = [(marks.outer_toe_m, river_level_m), (0.0, top), (marks.inner_crest_m, top)]
    return np.array([*points, (marks.inner_toe_m, polder_level_m)])


def fallen_river_m(surface: Floats, marks: Landmarks, river_level_m: float, settings: Settings) -> float:
    """The river's level after drawdown: `settings.drawdown_share` of the way down to the outer toe."""
    return river_level_m - settings.drawdown_share * (river_level_m - float(level(surface, marks.outer_toe_m)))


def drawdown_phreatic(surface: Floats, marks: Landmarks, design_line: Floats, river_level_m: float) -> Floats:
    """The phreatic line once the river has fallen to this level: the design line, cut off by the outer slope."""
    river_side = higher_of(lower_of(design_line, surface), flat(river_level_m))
    from_x = min(surface[0, 0], marks.outer_toe_m)
    line = spliced(design_line, between(river_side, from_x, 0.0))
    return line[line[:, 0] >= from_x]  # so that it runs on at the fallen level


def soaked(stage: Stage, surface: Floats, marks: Landmarks) -> Stage:
    """The stage after a creeping leak has lifted the phreatic line to the surface between the toes."""
    phreatic = flat(surface[:, 1].min() - _FAR_BELOW_M) if stage.phreatic is None else stage.phreatic
    lifted = between(higher_of(phreatic, surface), marks.outer_toe_m, marks.inner_toe_m)
    return replace(stage.following(), phreatic=spliced(phreatic, lifted))


def cratered(stage: Stage, hole: Floats, water_z: float | None = None) -> Stage:
    """The stage with a crater that is dry, or holds water up to the level `water_z`.

    The heads below it stay, also where it cuts through their reference line.
    """

    def under(line: Floats, ceiling: Floats) -> Floats:
        stretch = between(line, hole[0, 0], hole[-1, 0])
        if stretch[:, 1].max() <= ceiling[:, 1].min():
            return line
        return spliced(line, lower_of(stretch, ceiling))

    def lowered(reference: ReferenceLine, rank: int) -> ReferenceLine:
        """Each line goes a hair deeper than the one above it, so that they keep their order."""
        return ReferenceLine(under(reference.line, hole - (0, _HAIR_M * (rank + 1))), reference.head)

    highest_water = hole if water_z is None else between(higher_of(hole, flat(water_z)), hole[0, 0], hole[-1, 0])
    middle = float(hole[:, 0].mean())
    from_top = sorted(stage.reference_lines, key=lambda reference: -float(level(reference.line, middle)))
    return replace(
        stage.following(),
        excavations=(*stage.excavations, hole),
        phreatic=None if stage.phreatic is None else under(stage.phreatic, highest_water),
        reference_lines=tuple(lowered(reference, rank) for rank, reference in enumerate(from_top)),
    )
