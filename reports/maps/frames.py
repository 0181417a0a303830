"""The ground that a map shows, and how the pipes are divided over sheets."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ...datasets.core.records import Mask
from .svg import WIDTH_PT

LEFT_PT = 10.0  # room for the RD ticks
FRAME_PT = WIDTH_PT - LEFT_PT - 1
SHEET_M = 2600.0  # on a wider sheet, the positions in a dike can no longer be told apart

_TALLEST_PT = 300.0
_MARGIN_PT = 26.0  # room for the names around the pipes
_NARROWEST_M = 150.0
_TOLERANCE_PT = 0.15  # a bend smaller than this is left out


@dataclass(frozen=True)
class Frame:
    """A rectangle in RD New, north up, with its scale on the page."""

    west_m: float
    north_m: float
    points_per_m: float
    height_pt: float

    @classmethod
    def around(cls, lines: Any, narrowest_m: float = _NARROWEST_M) -> "Frame":
        """The frame that holds these lines, and is no taller than they need."""
        west, south, east, north = shapely.total_bounds(lines).tolist()
        across = (FRAME_PT - 2 * _MARGIN_PT) / max(east - west, narrowest_m)
        points_per_m = min(across, (_TALLEST_PT - 2 * _MARGIN_PT) / max(north - south, 1.0))
        height_pt = (north - south) * points_per_m + 2 * _MARGIN_PT
        west_m = (west + east - FRAME_PT / points_per_m) / 2
        return cls(west_m, north + _MARGIN_PT / points_per_m, points_per_m, height_pt)

    @property
    def east_m(self) -> float:
        return self.west_m + FRAME_PT / self.points_per_m

    @property
    def south_m(self) -> float:
        return self.north_m - self.height_pt / self.points_per_m

    def to_points(self, coordinates: Any) -> Any:
        """Pairs of x and y in RD New as places on the page."""
        from_corner_m = np.asarray(coordinates) - (self.west_m, self.north_m)
        return from_corner_m * (self.points_per_m, -self.points_per_m) + (LEFT_PT, 0)

    def on_page(self, lines: Any) -> Any:
        """The part of each line that lies in the frame, in points."""
        clipped = shapely.clip_by_rect(lines, self.west_m, self.south_m, self.east_m, self.north_m)
        return shapely.simplify(shapely.transform(clipped, self.to_points), _TOLERANCE_PT, preserve_topology=False)


def sheets(lines: Any, is_vb: Mask, most: int) -> tuple[list[Frame], bool]:
    """Frames from west to east, and whether they hold all the lines. If too many, those with most VB metres stay."""
    west, south, east, north = shapely.bounds(lines).T
    tallest_m = SHEET_M * (_TALLEST_PT - 2 * _MARGIN_PT) / (FRAME_PT - 2 * _MARGIN_PT)
    lengths_m = np.nan_to_num(shapely.length(lines))
    groups: list[list[int]] = []
    extents: list[tuple[float, float, float]] = []  # the west, south and north of each group
    for row in np.argsort(west, kind="stable").tolist():
        if not lengths_m[row]:
            continue
        for number, (left, low, high) in enumerate(extents):
            low, high = min(low, south[row]), max(high, north[row])
            if east[row] - left <= SHEET_M and high - low <= tallest_m:
                groups[number].append(row)
                extents[number] = left, low, high
                break
        else:
            groups.append([row])
            extents.append((west[row], south[row], north[row]))
    vb_m = np.array([(lengths_m * is_vb)[group].sum() for group in groups])
    kept = sorted(np.argsort(-vb_m, kind="stable")[:most])
    narrowest_m = SHEET_M if len(groups) > 1 else _NARROWEST_M  # sheets of one series share a scale
    return [Frame.around(lines[groups[number]], narrowest_m) for number in kept], len(groups) <= most
