"""A KLIC pipe's line, from the segments of its links."""

import math
from contextlib import suppress

import numpy as np
import shapely

from ..core.records import Floats
from ..core.text import Text, translated
from ..gis.projection import in_rd_range
from .xml import Delivery, Feature, Segment

ARC_TOLERANCE_M = 0.01  # how far a chord may lie from its arc
_MAX_CHORDS = 10_000  # for one arc
_LEAST_TURN_M2 = 1e-6  # three points with a smaller cross product lie on a straight line

_STRAIGHT = ("LineString", "LineStringSegment", "GeodesicString", "Geodesic")
_ARCS = ("Arc", "ArcString")

_DANGLING = translated("{count} of its {total} line pieces not in the delivery")
_NO_LINK = translated("the delivery gives no line")
_BAD_LINE = translated("a line piece is left out: its coordinates are not a line in RD New")
_BAD_CURVE = translated("a line piece is left out: its {kind} cannot be followed")


def line_of(
    pipe: Feature, delivery: Delivery, remarks: list[Text], faults: list[Text]
) -> shapely.LineString | shapely.MultiLineString | None:
    """The line, with a z if any piece has one. A piece that is there but cannot be read is added to `faults`.

    Pieces are joined only where one starts at the end of the last: a line across a gap would be made up.
    """
    links = [delivery.links.get(name) for name in pipe.references("link")]
    if not links:
        remarks.append(_NO_LINK)
    elif not all(links):  # the delivery is clipped to the area that was asked for
        remarks.append(_DANGLING.format(count=sum(not link for link in links), total=len(links)))
    segments = [segment for link in links if link for segment in link]
    joined = _joined([points for segment in segments if (points := _followed(segment, faults)) is not None])
    dimension = 3 if any(np.isfinite(points[:, 2]).any() for points in joined) else 2
    lines = [shapely.LineString(points[:, :dimension]) for points in joined]
    return shapely.MultiLineString(lines) if len(lines) > 1 else next(iter(lines), None)


def _joined(pieces: list[Floats]) -> list[Floats]:
    runs: list[list[Floats]] = []
    last_point = None
    for points in pieces:
        if last_point is not None and np.array_equal(last_point, points[0], equal_nan=True):
            runs[-1].append(points[1:])
        else:
            runs.append([points])
        last_point = points[-1]
    return [np.concatenate(run) for run in runs]


def points_of(segment: Segment) -> Floats | None:
    """Rows of x, y and z, which may be NaN; None if the numbers are not points in RD New.

    A list can claim three dimensions and hold two, or the reverse. Only one reading gives RD New's coordinates.
    """
    for dimension in (segment.dimension, "2", "3"):
        with suppress(ValueError):
            given = np.array(segment.numbers.split(), dtype=float).reshape(-1, int(dimension))
            if len(given) and given.shape[1] in (2, 3) and in_rd_range(given[:, :2]).all():
                points = np.full((len(given), 3), np.nan)
                points[:, : given.shape[1]] = given
                return points
    return None


def _followed(segment: Segment, faults: list[Text]) -> Floats | None:
    points = points_of(segment)
    if points is None or (len(points) < 2 and segment.kind in _STRAIGHT):
        faults.append(_BAD_LINE)
    elif segment.kind in _STRAIGHT:
        return points
    elif segment.kind in _ARCS and _makes_arcs(points):
        arcs = (arc_points(points[start : start + 3])[1:] for start in range(0, len(points) - 2, 2))
        return np.concatenate([points[:1], *arcs])
    else:
        faults.append(_BAD_CURVE.format(kind=segment.kind))
    return None


def _makes_arcs(points: Floats) -> bool:
    """Each arc takes two points more, and does not end where it began."""
    if len(points) < 3 or len(points) % 2 == 0:
        return False
    arc_ends = points[::2, :2]
    return bool((arc_ends[:-1] != arc_ends[1:]).any(axis=1).all())


def arc_points(three: Floats) -> Floats:
    """Points along the circular arc from the first of three (x, y, z) through the second to the last.

    >>> half_circle = arc_points(np.array([[-10.0, 0, 0], [0, 10, 0], [10, 0, 0]]))
    >>> round(shapely.LineString(half_circle).length, 1)
    31.4
    """
    start = three[0, :2]
    to_middle, to_end = three[1:, :2] - start
    turn = to_middle[0] * to_end[1] - to_middle[1] * to_end[0]  # positive if the arc runs anticlockwise
    if abs(turn) < _LEAST_TURN_M2:
        return three
    # The centre is as far from each of the three points.
    centre = start + np.linalg.solve(2 * np.array([to_middle, to_end]), [to_middle @ to_middle, to_end @ to_end])
    radius_m = math.dist(centre, start)
    angles = np.arctan2(three[:, 1] - centre[1], three[:, 0] - centre[0])
    swept = (np.sign(turn) * (angles - angles[0])) % math.tau
    # A chord over an angle θ lies r·(1 − cos(θ/2)) from its arc. On a vast radius, θ is rounded to zero.
    step = 2 * math.acos(max(1 - ARC_TOLERANCE_M / radius_m, 0)) or math.pi
    chords = min(math.ceil(swept[2] / step), _MAX_CHORDS)
    along = np.union1d(np.linspace(0, swept[2], chords + 1), swept)
    angle = angles[0] + np.sign(turn) * along
    plan = centre + radius_m * np.column_stack([np.cos(angle), np.sin(angle)])
    points = np.column_stack([plan, np.interp(along, swept, three[:, 2])])
    points[[0, -1]] = three[[0, 2]]  # exactly, so that the next piece joins
    return points
