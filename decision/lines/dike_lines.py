"""Dike sections as lines on the map: how far a point lies from one, and on which side."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from ...datasets.core.records import Floats, Mask

_SPACING_M = 2.0  # between the nodes of a line, of which a point finds the nearest
_JOINT_M = 5.0  # ends this close together belong to one dike
_RING_M = 10 * _JOINT_M  # a longer line can join its own other end
_GAP_M = 0.01  # joined ends that are further apart than this have a gap between them
_OVERHANG_M = 1.0  # a point this far past the end of a dike can still be placed
_ROUNDING_M = 1e-9
_DOUBLES_BACK = 1e-3  # two unit directions whose sum is shorter than this are opposite
_START, _FINISH = 0, 1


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
        lengths_m = length_of(steps)
        directions = steps / lengths_m[:, None]
        step, run_m, away = _nearest_steps(points, nodes, directions, lengths_m)

        # Round the outside of a bend, the two directions that meet there decide the side together.
        neighbour = step + np.select([run_m > lengths_m[step], run_m < 0], [1, -1], 0)
        with_beyond = np.vstack([self.beyond[0], directions, self.beyond[1]])
        direction = directions[step] + with_beyond[neighbour + 1]
        to_the_right = direction[:, 1] * away[:, 0] - direction[:, 0] * away[:, 1]
        has_side = length_of(direction) > _DOUBLES_BACK

        before_start_m = np.where(step == 0, -run_m, 0)
        past_end_m = np.where(step == len(steps) - 1, run_m - lengths_m[step], 0)
        overhang_m = np.maximum(before_start_m, past_end_m)
        dike_goes_on = np.where(before_start_m > 0, self.beyond[0].any(), self.beyond[1].any())
        is_square = overhang_m <= _ROUNDING_M
        can_be_placed = has_side & (dike_goes_on | (overhang_m <= _OVERHANG_M))
        return np.copysign(length_of(away), to_the_right), is_square, can_be_placed


def length_of(vectors: Floats) -> Floats:
    """The length of each vector; x and y are on the last axis."""
    return np.hypot(vectors[..., 0], vectors[..., 1])


def _nearest_steps(
    points: Floats, nodes: Floats, directions: Floats, lengths_m: Floats
) -> tuple[NDArray[np.intp], Floats, Floats]:
    """For each point: the nearest step of the line, how far along that step it lies, and the vector from the step."""
    nearest_node = KDTree(nodes).query(points)[1]
    candidates = np.clip(np.array([nearest_node - 1, nearest_node]), 0, len(directions) - 1)  # the steps at that node
    from_start = points - nodes[candidates]
    run_m = (from_start * directions[candidates]).sum(axis=-1)
    away = from_start - np.clip(run_m, 0, lengths_m[candidates])[..., None] * directions[candidates]
    nearer = length_of(away).argmin(axis=0), np.arange(len(points))
    return candidates[nearer], run_m[nearer], away[nearer]


def dike_lines(geometries: NDArray[Any]) -> list[DikeLine]:
    """The parts of each section's line, each in the direction in which it was drawn."""
    parts, sections = line_parts(geometries)
    drawn = [shapely.get_coordinates(part) for part in shapely.remove_repeated_points(parts)]
    # End 2i is the start of line i, and end 2i + 1 its finish.
    ends = np.concatenate([[points[0], points[-1]] for points in drawn])
    inward = np.concatenate([[points[1], points[-2]] for points in drawn]) - ends
    inward /= length_of(inward)[:, None]
    near = KDTree(ends).query_ball_point(ends, _JOINT_M)
    lines = []
    for number, points in enumerate(drawn):
        beyond = np.zeros((2, 2))
        opposed = []
        can_be_ring = parts[number].length > _RING_M
        for side in (_START, _FINISH):
            end = 2 * number + side
            joined = [other for other in near[end] if other != end and (can_be_ring or other // 2 != number)]
            if not joined:
                continue
            other = joined[length_of(ends[joined] - ends[end]).argmin()]
            other_line, other_side = divmod(other, 2)
            beyond[side] = inward[other] if side == _FINISH else -inward[other]
            if len(joined) == 1 and other_side == side:
                opposed.append(int(sections[other_line]))
            # A gap is closed, or a pipe could cross through it; an overlap needs nothing.
            if (ends[other] - ends[end]) @ inward[end] < -_GAP_M:
                points = np.vstack([points, ends[other]] if side == _FINISH else [ends[other], points])
        lines.append(DikeLine(int(sections[number]), shapely.LineString(points), beyond, tuple(opposed)))
    return lines


def line_parts(geometries: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """The lines of some length in these geometries, and the place of the geometry that each came from."""
    parts, owners = geometries, np.arange(len(geometries))
    # Splitting copies every shape, so it is done only as long as some have parts. A collection may hold multi-lines.
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts, whole = shapely.get_parts(parts, return_index=True)
        owners = owners[whole]
    length = shapely.length(parts)
    usable = (shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & (length > 0) & np.isfinite(length)
    return parts[usable], owners[usable]
