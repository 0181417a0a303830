"""The water lines of a dike: on a usual day, at high water, after drawdown, soaked by a leak, and with a crater."""

from dataclasses import replace

import numpy as np

from ...datasets.core.records import Core, Floats, Landmarks
from ...datasets.core.settings import Settings
from ...datasets.dikes.cross_section import ReferenceLine, Stage
from .lines import between, flat, higher_of, level, lower_of, spliced


def entry_point_m(surface: Floats, marks: Landmarks, river_level_m: float) -> float:
    """Where the river meets the outer slope."""
    slope = between(surface, marks.outer_toe_m, 0.0)
    return float(np.interp(river_level_m, np.maximum.accumulate(slope[:, 1]), slope[:, 0]))


def design_phreatic(
    surface: Floats, marks: Landmarks, core: Core, river_level_m: float, polder_level_m: float, settings: Settings
) -> Floats:
    entry_x, toe_level = entry_point_m(surface, marks, river_level_m), float(level(surface, marks.inner_toe_m))
    head_m = river_level_m - toe_level
    if core == "clay":
        inside = [(entry_x + 1, head_m - settings.clay_drop_entry_m)]
        inside += [
            (max(marks.inner_crest_m, entry_x + 2), head_m - settings.clay_drop_crest_m),
            (marks.inner_toe_m, 0.0),
        ]
    else:
        inside = [
            (entry_x + 1, settings.sand_head_entry * head_m),
            (marks.inner_toe_m, settings.sand_head_toe * head_m),
        ]
    points = np.array([(entry_x, head_m), *inside]).clip([-np.inf, 0]) + np.array([0, toe_level])
    in_dike = lower_of(points, between(surface, entry_x, marks.inner_toe_m))
    # The line is back at polder level within a few metres of the toe, and never stands above dry ground.
    to_polder = np.array([(marks.inner_toe_m + 1e-3, toe_level), (marks.inner_toe_m + 5, polder_level_m)])
    land = higher_of(lower_of(to_polder, surface), flat(polder_level_m))
    return np.vstack([in_dike, between(land, to_polder[0, 0], to_polder[1, 0])])


def daily_phreatic(marks: Landmarks, river_level_m: float, polder_level_m: float, mound_m: float) -> Floats:
    """Rain keeps a mound of water in a clay dike."""
    top = max(river_level_m, polder_level_m) + mound_m
    points = [(marks.outer_toe_m, river_level_m), (0.0, top), (marks.inner_crest_m, top)]
    return np.array([*points, (marks.inner_toe_m, polder_level_m)])


def fallen_river_m(surface: Floats, marks: Landmarks, river_level_m: float, settings: Settings) -> float:
    return river_level_m - settings.drawdown_share * (river_level_m - float(level(surface, marks.outer_toe_m)))


def drawdown_phreatic(surface: Floats, marks: Landmarks, design_line: Floats, river_level_m: float) -> Floats:
    """The design line stays inside the dike, and follows the outer slope down to the fallen river."""
    river_side = higher_of(lower_of(design_line, surface), flat(river_level_m))
    return spliced(design_line, between(river_side, min(surface[0, 0], marks.outer_toe_m), 0.0))


def soaked(stage: Stage, surface: Floats, marks: Landmarks) -> Stage:
    """The stage after a creeping leak has lifted the phreatic line to the surface between the toes."""
    phreatic = flat(surface[:, 1].min() - 1e3) if stage.phreatic is None else stage.phreatic
    lifted = between(higher_of(phreatic, surface), marks.outer_toe_m, marks.inner_toe_m)
    return replace(stage.following(), phreatic=spliced(phreatic, lifted))


def cratered(stage: Stage, hole: Floats) -> Stage:
    """The stage with a dry crater. The heads below it stay, also where it cuts through their reference line."""

    def under_floor(line: Floats, by_m: float) -> Floats:
        return spliced(line, lower_of(between(line, hole[0, 0], hole[-1, 0]), hole - (0, by_m)))

    def lowered(reference: ReferenceLine, rank: int) -> ReferenceLine:
        return ReferenceLine(under_floor(reference.line, 1e-3 * (rank + 1)), reference.head)

    middle = float(hole[:, 0].mean())
    from_top = sorted(stage.reference_lines, key=lambda reference: -float(level(reference.line, middle)))
    return replace(
        stage.following(),
        excavations=(*stage.excavations, hole),
        phreatic=None if stage.phreatic is None else under_floor(stage.phreatic, 0.0),
        reference_lines=tuple(lowered(reference, rank) for rank, reference in enumerate(from_top)),
    )
