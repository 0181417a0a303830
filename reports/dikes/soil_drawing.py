"""A stage of a profile drawn to scale: soils, water and zone 1, with rulers and a legend."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ...analysis.ground.lines import between, higher_of, level, lower_of
from ...datasets.core.records import Floats
from ...datasets.core.text import Language, format_number, translated
from ...datasets.dikes.cross_section import Bounds, Stage
from ...datasets.dikes.profile import Profile
from ..drawing.canvas import LETTER_PT, Canvas
from ..drawing.figures import ACCENT, ALERT, INK, MUTED
from .soil_areas import SoilArea, soil_areas

WIDTH_PT = 500.0
LEFT_PT = 24.0
WATER = "#1f78c8"

_RULER_PT = 14.0
_ROW_PT = 9.0
_SAMPLE_PT = 16.0  # a legend's sample of a line or a soil, with the gap after it
_LEAST_ROOM_PT = 1.5  # a thinner soil gets no number
_ABOVE_GROUND_M = 0.3
_SOIL_EDGE = "#8b8f86"

_PHREATIC = translated("phreatic line")
_RIVER = translated("river side")
_LAND = translated("land side")


@dataclass(frozen=True, eq=False)
class Stroke:
    """A line and its words in the legend. `style` is for `Canvas.line`."""

    points: Floats
    words: str
    style: dict[str, Any]


@dataclass(frozen=True)
class View:
    """What must show. The drawing widens it to fill the page, and leaves `above_pt` free for labels."""

    x_m: Bounds
    bottom_m: float
    tallest_pt: float
    above_pt: float


class SoilDrawing:
    """Draws the soil at once; callers add their own marks to `canvas`, and `finish` draws the lines on top.

    `surface`, `zone1` and `hole` are the ground, the top of zone 1 and the crater, as (offset, level) points in metres.
    `strokes` are further lines, each of which gets a place in the legend.
    """

    def __init__(
        self,
        profile: Profile,
        stage: Stage,
        surface: Floats,
        zone1: Floats,
        view: View,
        strokes: Sequence[Stroke],
        language: Language,
        *,
        hole: Floats | None = None,
    ) -> None:
        self._language: Language = language
        from_m, to_m = view.x_m
        self._bottom_m = view.bottom_m
        self._top_m = float(between(surface, from_m, to_m)[:, 1].max()) + _ABOVE_GROUND_M
        room_pt = WIDTH_PT - LEFT_PT - 1
        self._pt_per_m = min(room_pt / (to_m - from_m), view.tallest_pt / (self._top_m - self._bottom_m))
        spare_m = (room_pt / self._pt_per_m - (to_m - from_m)) / 2
        self.ground = between(surface, from_m - spare_m, to_m + spare_m)
        self._soils = soil_areas(profile, stage, self.ground, self._bottom_m, language)

        water = None if stage.phreatic is None else between(stage.phreatic, *self.ground[[0, -1], 0])
        zone1_top = _in_soil(zone1, self.ground)
        self._strokes = [Stroke(zone1_top, "zone 1", {"color": ACCENT, "width_pt": 0.9}), *strokes]
        if water is not None:
            self._strokes.insert(0, Stroke(water, _PHREATIC.say(language), {"color": WATER, "width_pt": 0.8}))
        self._places = _legend_places([stroke.words for stroke in self._strokes], list(map(_soil_words, self._soils)))
        _, last_row = self._places[-1]
        self._legend_pt = (last_row + 1) * _ROW_PT
        self._base_pt = self._legend_pt + _RULER_PT
        self.top_pt = self._base_pt + (self._top_m - self._bottom_m) * self._pt_per_m
        self.canvas = Canvas(WIDTH_PT, self.top_pt + view.above_pt)
        self._draw_areas(surface, water, zone1_top, hole)

    def _draw_areas(self, surface: Floats, water: Floats | None, zone1_top: Floats, hole: Floats | None) -> None:
        if water is not None:
            self.area(np.vstack([higher_of(water, self.ground), self.ground[::-1]]), fill="#dcecf8")
        for soil in self._soils:
            self.canvas.area(*map(self.at, soil.rings), fill=soil.colour, edge=_SOIL_EDGE, width_pt=0.25)
        (from_m, from_level_m), (to_m, to_level_m) = zone1_top[0], zone1_top[-1]
        base_m = min(from_level_m, to_level_m)
        self.area(np.vstack([zone1_top, (to_m, base_m), (from_m, base_m)]), fill=f"{ACCENT}26")  # 26: see-through
        self.canvas.line(self.at(self.ground), width_pt=0.7)
        if hole is not None:
            # What the crater takes from zone 1 shows through.
            self.area(np.vstack([hole, between(surface, *hole[[0, -1], 0])[::-1]]), fill="#ffffffd0", edge=ALERT)

    def at(self, points_m: ArrayLike) -> Floats:
        """Metres as points on the canvas, kept within the drawing."""
        corner = np.array([self.ground[0, 0], self._bottom_m])
        points = (np.asarray(points_m) - corner) * self._pt_per_m + (LEFT_PT, self._base_pt)
        return points.clip((LEFT_PT, self._base_pt), (WIDTH_PT, self.canvas.height_pt))

    def area(self, ring_m: Floats, **style: Any) -> None:
        """Fill a ring that is given in metres. `style` is for `Canvas.area`."""
        self.canvas.area(self.at(ring_m), **style)

    def on_ground(self, x_m: float, depth_m: float = 0.0) -> Floats:
        """The point on the canvas at this offset, and this far under the ground."""
        return self.at((x_m, float(level(self.ground, x_m)) - depth_m))

    def finish(self) -> str:
        """Add the lines, the soils' numbers, the rulers and the legend, and return the drawing as SVG."""
        for stroke in self._strokes:
            self.canvas.line(self.at(stroke.points), **stroke.style)
        for soil in self._soils:
            if soil.room_m * self._pt_per_m > _LEAST_ROOM_PT:
                x, y = self.at(soil.middle)
                self.canvas.label(min(max(x, LEFT_PT + 5), WIDTH_PT - 5), y, str(soil.number), color=INK)
        self._rulers()
        self._legend()
        return self.canvas.svg()

    def _rulers(self) -> None:
        canvas, base_pt = self.canvas, self._base_pt
        canvas.line([(LEFT_PT, self.top_pt), (LEFT_PT, base_pt), (WIDTH_PT - 1, base_pt)], color=MUTED)
        for tick in _ticks(self.ground[0, 0], self.ground[-1, 0], most=12):
            x = self.at((tick, 0.0))[0]
            canvas.line([(x, base_pt), (x, base_pt - 2.5)], color=MUTED)
            if LEFT_PT + 42 < x < WIDTH_PT - 46:  # clear of the sides' names
                canvas.label(x, base_pt - 7, self._metres(tick), color=MUTED)
        canvas.label(LEFT_PT - 8, base_pt - 7, _RIVER.say(self._language), align="left", color=MUTED)
        canvas.label(WIDTH_PT - 1, base_pt - 7, _LAND.say(self._language), align="right", color=MUTED)
        for tick in _ticks(self._bottom_m, self._top_m, max(1, int((self.top_pt - base_pt) / 14))):
            y = self.at((0.0, tick))[1]
            canvas.line([(LEFT_PT, y), (LEFT_PT - 2.5, y)], color=MUTED)
            canvas.label(LEFT_PT - 3.5, y, self._metres(tick), align="right", color=MUTED)

    def _metres(self, value_m: float) -> str:
        return f"{format_number(value_m, self._language)} m"

    def _legend(self) -> None:
        for (x, row), entry in zip(self._places, [*self._strokes, *self._soils], strict=True):
            y = self._legend_pt - (row + 0.5) * _ROW_PT
            if isinstance(entry, Stroke):
                self.canvas.line([(x, y), (x + _SAMPLE_PT - 3, y)], **entry.style)
            else:
                self.canvas.box(x, y - 3, _SAMPLE_PT - 3, 6, fill=entry.colour, edge=_SOIL_EDGE)
            words = entry.words if isinstance(entry, Stroke) else _soil_words(entry)
            self.canvas.label(x + _SAMPLE_PT, y, words, align="left")


def _soil_words(soil: SoilArea) -> str:
    return f"{soil.number} {soil.name}"


def _in_soil(line: Floats, ground: Floats) -> Floats:
    """The line, kept under the ground and within the drawing."""
    return between(lower_of(line, ground), max(line[0, 0], ground[0, 0]), min(line[-1, 0], ground[-1, 0]))


def _ticks(low: float, high: float, most: int) -> list[float]:
    ticks = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [float(tick) + 0.0 for tick in ticks if low <= tick <= high]  # + 0.0 makes -0 plain 0


def _legend_places(*groups: Sequence[str]) -> list[tuple[float, int]]:
    """The x and the row of each entry of a legend; each group starts a row."""
    places = []
    row = -1
    for group in groups:
        x = math.inf  # nothing more fits on this row
        for words in group:
            width_pt = _SAMPLE_PT + LETTER_PT * (len(words) + 0.3 * sum(map(str.isupper, words))) + 8
            if x + width_pt > WIDTH_PT:
                x, row = LEFT_PT, row + 1
            places.append((x, row))
            x += width_pt
    return places
