"""Dike sections as lines on the map: how far a point lies from one, and on which side."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from ...datasets.core.records import Floats, Mask

_SPACING_M = 2.0
_JOINT_M = 5.0  # ends this close together belong to one dike
_OVERHANG_M = 1.0


@dataclass(frozen=True)
class DikeLine:
    """One unbroken line of the section numbered `section`, drawn on to any line that it joins.

    `beyond` is the direction of the dike before its start and after its end; zero where the dike stops.
    `opposed` are the sections that go on from it alone, but were drawn the other way.
    """

    section: int
    line: shapely.LineString
    beyond: Floats
    opposed: tuple[int, ...]

    def measure(self, points: Floats) -> tuple[Floats, Mask, Mask]:
        """The distance, positive on the right; whether each point is square to the line; whether it can be placed."""
        nodes = shapely.get_coordinates(shapely.segmentize(self.line, _SPACING_M))
        steps = np.diff(nodes, axis=0)
        lengths = np.hypot(*steps.T)
        along = steps / lengths[:, None]
        nearest = KDTree(nodes).query(points)[1]
        sides = np.clip(np.array([nearest - 1, nearest]), 0, len(steps) - 1)
        from_start = points - nodes[sides]
        run = (from_start * along[sides]).sum(axis=-1)
        away = from_start - np.clip(run, 0, lengths[sides])[..., None] * along[sides]
        chosen = np.hypot(*away.T).argmin(axis=1), np.arange(len(points))
        step, run, away = sides[chosen], run[chosen], away[chosen]
        # Round the outside of a bend, the two directions that meet there decide the side together.
        turns = (run > lengths[step]).astype(int) - (run < 0)
        direction = along[step] + np.vstack([self.beyond[0], along, self.beyond[1]])[step + 1 + turns]
        across = direction[:, 1] * away[:, 0] - direction[:, 0] * away[:, 1]
        before, past = np.where(step == 0, -run, 0), np.where(step == len(steps) - 1, run - lengths[step], 0)
        overhang = np.maximum(before, past)
        goes_on = np.where(before > 0, self.beyond[0].any(), self.beyond[1].any())
        has_side = np.hypot(*direction.T) > 1e-3  # not so where the line doubles back
        return (
            np.copysign(np.hypot(*away.T), across),
            overhang <= 1e-9,
            has_side & (goes_on | (overhang <= _OVERHANG_M)),
        )


def dike_lines(geometries: NDArray[Any]) -> list[DikeLine]:
    """The parts of each section's line, each in the direction in which it was drawn."""
    parts, sections = line_parts(geometries)
    drawn = [shapely.get_coordinates(part) for part in shapely.remove_repeated_points(parts)]
    # End 2i is the start of line i, and end 2i + 1 its finish.
    ends = np.array([points[at] for points in drawn for at in (0, -1)])
    inward = np.array([points[inner] - points[at] for points in drawn for at, inner in ((0, 1), (-1, -2))])
    inward /= np.hypot(*inward.T)[:, None]
    near, lines = KDTree(ends).query_ball_point(ends, _JOINT_M), []
    for number, points in enumerate(drawn):
        beyond, opposed, is_ring = np.zeros((2, 2)), [], parts[number].length > 10 * _JOINT_M
        for finish, end in enumerate((2 * number, 2 * number + 1)):
            others = [other for other in near[end] if other != end and (is_ring or other // 2 != number)]
            if not others:
                continue
            other = min(others, key=lambda other: np.hypot(*(ends[other] - ends[end])))
            beyond[finish] = inward[other] if finish else -inward[other]
            opposed += [int(sections[other // 2])] if len(others) == 1 and other % 2 == finish else []
            # A gap is closed, or a pipe could cross through it; an overlap needs nothing.
            if (ends[other] - ends[end]) @ inward[end] < -0.01:
                points = np.vstack([points, ends[other]] if finish else [ends[other], points])
        lines.append(DikeLine(int(sections[number]), shapely.LineString(points), beyond, tuple(opposed)))
    return lines


def line_parts(geometries: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """The lines of some length in these geometries, and the place of the geometry that each came from."""
    parts, owners = shapely.get_parts(geometries, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)  # a collection may hold multi-lines
    length = shapely.length(parts)
    usable = (shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & (length > 0) & np.isfinite(length)
    return parts[usable], owners[inner][usable]
