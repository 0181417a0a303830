"""What a KLIC delivery says of a pipe in other features: depth points, casings, annotations and profile drawings."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from ..values import cues
from .lines import line_of, points_of
from .xml import DEPTH_TYPES, Delivery, Feature

_ON_PIPE_M = 0.5  # every pipe this near is meant
# Failing that, the nearest pipe is. A text is set well beside its pipe.
_BESIDE_M = 5.0
_TEXT_BESIDE_M = 10.0


def marks_by_pipe(delivery: Delivery, lines: Sequence[shapely.Geometry | None]) -> tuple[dict[int, list[Feature]], int]:
    """The marks of each pipe, by its place in `delivery.pipes`, and how many depth points lie on no pipe of theirs.

    A mark belongs to the pipes that refer to it or that it refers to, and to those of its own network where it lies.
    """
    marks = _telling(delivery)
    found: dict[int, list[Feature]] = defaultdict(list)
    if not marks:
        return found, 0
    by_id = {mark.id: mark for mark in marks}
    places = {pipe.id: place for place, pipe in enumerate(delivery.pipes)}
    for place, pipe in enumerate(delivery.pipes):
        found[place] += [by_id[name] for name in pipe.references("heeftExtraInformatie") if name in by_id]
    networks = [set(pipe.references("inNetwork")) for pipe in delivery.pipes]
    linked = {name for feature in (*delivery.pipes, *marks) for name in feature.references("dieptelegging")}
    networks_with_pipes = set().union(*networks)
    tree = shapely.STRtree(np.array(lines, object))
    stray_count = 0
    for mark in marks:
        own_networks = set(mark.references("inNetwork")) - {""}
        meant = [places[name] for name in mark.references("pipes") if name in places]
        if (spot := _spot(mark, delivery)) is not None:
            reach_m = _TEXT_BESIDE_M if mark.type == "Annotatie" else _BESIDE_M
            near = tree.query(spot, "dwithin", reach_m).tolist()
            if own_networks:
                near = [place for place in near if own_networks & networks[place]]
            distance_m = shapely.distance(tree.geometries[near], spot)
            is_meant = distance_m <= max(_ON_PIPE_M, distance_m.min(initial=reach_m))
            meant += np.array(near, int)[is_meant].tolist()
        for place in dict.fromkeys(meant):
            found[place].append(mark)
        if mark.type in DEPTH_TYPES and not meant and mark.id not in linked and own_networks & networks_with_pipes:
            stray_count += 1
    return found, stray_count


def _telling(delivery: Delivery) -> list[Feature]:
    """The marks that tell of a depth, a bore or a crossing."""
    speaks = cues.speaks_of(
        f"{cues.DRILLED}|{cues.DEPTH}|{cues.CROSSES_DIKE}", [mark.free_text() for mark in delivery.marks]
    )
    return [
        mark
        for mark, has_words in zip(delivery.marks, speaks, strict=True)
        if has_words or mark.type in DEPTH_TYPES or is_profile_drawing(mark) or mark.references("dieptelegging")
    ]


def is_profile_drawing(mark: Feature) -> bool:
    """Operators deliver the long section of a bore as such a drawing."""
    return mark["extraInfoType"].text.lower() == "profielschets"


def _spot(mark: Feature, delivery: Delivery) -> shapely.Geometry | None:
    """Where a mark lies: its point, or the middle of its line."""
    shape = line_of(mark, delivery, [], [])
    if shape is None and mark.place and (points := points_of(mark.place[0])) is not None:
        shape = shapely.LineString(points[:, :2]) if len(points) > 1 else shapely.Point(points[0, :2])
    if shape is None or isinstance(shape, shapely.Point):
        return shape
    return shapely.line_interpolate_point(shape, 0.5, normalized=True)
