"""Cross-sections drawn to scale. One figure without axes is reused, which keeps hundreds of them quick."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text as Label
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from ...analysis.ground.lines import between, level, lower_of
from ...analysis.mechanisms.zones import crater_line, zone1_line, zone2_end_m
from ...datasets.core.records import Floats
from ...datasets.core.settings import Settings
from ...datasets.core.text import Language, format_number, translated
from ..drawing.figures import ACCENT, ALERT, INK, MUTED, POINTS_PER_INCH, as_svg, report_style
from .cross_section import CrossSection

_WIDTH_PT = 500.0
_TALLEST_PT = 62.0
_ABOVE_PT = 11.0  # room for the labels
_BELOW_PT = 11.0  # room for the ruler
_PIPE_LABEL_MARGIN_PT = 32.0
_LABELS_APART_PT = 54
_BESIDE_M = 4  # the least ground shown beyond the toes and the crater
_UNDER_M = 0.8  # the soil shown under the lowest point
_FAR_M = 1000.0  # the ground runs on this far, so that it fills any drawing
_MOST_TICKS = 9
_MOST_LABELS = _MOST_TICKS + 5  # with the pipe, two sides and two zones
_RIVER = translated("river side")
_LAND = translated("land side")
_PIPE = translated("pipe and crater")


class _Words(NamedTuple):
    x_pt: float
    y_pt: float
    text: str
    colour: str


class CrossSectionDrawer:
    """Draws cross-sections as SVG, each distinct one once."""

    def __init__(self, settings: Settings, language: Language) -> None:
        self._settings = settings
        self._language: Language = language
        self._drawn: dict[CrossSection, str] = {}
        self._to_points = Affine2D()
        with report_style():
            self._figure = Figure(dpi=POINTS_PER_INCH, frameon=False)
            self._soil = self._area("#efe9dc", "none")
            self._zone2 = self._area("#dbe6f0", ACCENT, dashed=True)
            self._zone1 = self._area("#a9c0d4", ACCENT)
            self._ground = self._line(color=INK, linewidth=0.7)
            self._crater = self._area("#ffffffb0", ALERT)  # what it takes from a zone shows through
            self._leader = self._line(color=ALERT, linewidth=0.4)
            self._pipe = self._line(color=INK, marker="o", markersize=2.6, markeredgewidth=0)
            self._ruler = self._line(color=MUTED, linewidth=0.4)
            self._labels = [Label(ha="center", fontsize=6, transform=Affine2D()) for _ in range(_MOST_LABELS)]
            for label in self._labels:
                self._figure.add_artist(label)

    def svg(self, cross_section: CrossSection) -> str:
        if cross_section not in self._drawn:
            self._draw(cross_section)
            self._drawn[cross_section] = as_svg(self._figure)
        return self._drawn[cross_section]

    def _area(self, fill: str, edge: str, *, dashed: bool = False) -> Polygon:
        area = Polygon([(0, 0)], facecolor=fill, edgecolor=edge, linewidth=0.6, linestyle="--" if dashed else "-")
        area.set(transform=self._to_points, zorder=2, joinstyle="round")
        self._figure.add_artist(area)
        return area

    def _line(self, **style: Any) -> Line2D:
        line = Line2D([], [], transform=self._to_points, zorder=2, **style)
        self._figure.add_artist(line)
        return line

    def _draw(self, cross_section: CrossSection) -> None:
        shape, marks = cross_section.shape, cross_section.shape.landmarks
        offset_m = cross_section.offset_m
        surface = shape.surface(margin_m=_FAR_M)
        hole = crater_line(surface, offset_m, cross_section.crater, self._settings)
        zone1 = zone1_line(surface, marks, shape.core, self._settings)

        top_m = surface[:, 1].max()
        bottom_m = min(surface[:, 1].min(), hole[:, 1].min()) - _UNDER_M
        from_m = min(marks.outer_toe_m, hole[0, 0]) - _BESIDE_M
        to_m = max(marks.inner_toe_m, hole[-1, 0]) + _BESIDE_M
        points_per_m = min(_WIDTH_PT / (to_m - from_m), _TALLEST_PT / (top_m - bottom_m))
        spare_m = (_WIDTH_PT / points_per_m - (to_m - from_m)) / 2
        ground = between(surface, from_m - spare_m, to_m + spare_m)
        self._to_points.clear().translate(-ground[0, 0], -bottom_m).scale(points_per_m).translate(0, _BELOW_PT)
        height_pt = (top_m - bottom_m) * points_per_m + _ABOVE_PT + _BELOW_PT
        self._figure.set_size_inches(_WIDTH_PT / POINTS_PER_INCH, height_pt / POINTS_PER_INCH)

        self._soil.set_xy(_down_to(ground, bottom_m))
        self._ground.set_data(*ground.T)
        self._crater.set_xy(np.vstack([hole, between(surface, hole[0, 0], hole[-1, 0])[::-1]]))
        pipe_level_m = float(level(surface, offset_m)) - cross_section.pipe_depth_m
        self._pipe.set_data([offset_m], [pipe_level_m])
        self._leader.set_data([offset_m, offset_m], [pipe_level_m, top_m + 2 / points_per_m])

        labels = self._mark_ruler(ground[0, 0], ground[-1, 0], bottom_m, points_per_m)
        labels += self._top_labels(offset_m, top_m)
        labels += self._mark_zone1(zone1, ground, top_m)
        labels += self._mark_zone2(cross_section, zone1, ground)
        self._write(labels)

    def _top_labels(self, offset_m: float, top_m: float) -> list[_Words]:
        pipe_x, top_y = self._to_points.transform((offset_m, top_m))
        pipe_x = min(max(pipe_x, _PIPE_LABEL_MARGIN_PT), _WIDTH_PT - _PIPE_LABEL_MARGIN_PT)
        labels = [_Words(pipe_x, top_y + 4, _PIPE.say(self._language), ALERT)]
        for x, side in ((20.0, _RIVER), (_WIDTH_PT - 18.0, _LAND)):
            if abs(x - pipe_x) > _LABELS_APART_PT:  # a side's name gives way to the pipe's
                labels.append(_Words(x, top_y + 4, side.say(self._language), MUTED))
        return labels

    def _mark_zone1(self, zone1: Floats, ground: Floats, top_m: float) -> list[_Words]:
        base_m = min(zone1[0, 1], 0.0)
        self._zone1.set_xy(_down_to(_in_soil(zone1, ground), base_m))
        x, y = self._to_points.transform((0.0, top_m / 4))
        return [_Words(x, y - 2, "zone 1", INK)]

    def _mark_zone2(self, cross_section: CrossSection, zone1: Floats, ground: Floats) -> list[_Words]:
        """Zone 2 is a strip of crest, which counts only for a pipe in the crest. Its side is drawn like zone 1's."""
        in_crest = 0 < cross_section.offset_m <= cross_section.shape.landmarks.inner_crest_m
        self._zone2.set_visible(in_crest)
        if not in_crest:
            return []
        width_m = zone2_end_m(cross_section.crater.depth_m, self._settings) - self._settings.zone1_crest_m
        zone1_side = zone1[-2:]  # from the crest down toward the land
        zone2_side = zone1_side + np.array([width_m, 0.0])
        zone2 = np.vstack([zone1_side[0], zone2_side])
        self._zone2.set_xy(_down_to(_in_soil(zone2, ground), 0.0))
        x, y = self._to_points.transform(zone2_side.mean(axis=0))
        return [_Words(min(x + 13, _WIDTH_PT - 14), y + 1.5, "zone 2", INK)]

    def _mark_ruler(self, from_m: float, to_m: float, level_m: float, points_per_m: float) -> list[_Words]:
        edge_m = 14 / points_per_m
        ticks = MaxNLocator(_MOST_TICKS - 1, steps=[1, 2, 5, 10]).tick_values(from_m, to_m)
        ticks = [
            float(tick) + 0.0 for tick in ticks if from_m + edge_m < tick < to_m - edge_m
        ]  # + 0.0 makes -0 plain 0
        notches = [(tick, level_m - drop / points_per_m) for tick in ticks for drop in (0, 2.5, 0)]
        self._ruler.set_data(*np.array([(from_m, level_m), *notches, (to_m, level_m)]).T)
        return [
            _Words((tick - from_m) * points_per_m, 2.0, f"{format_number(tick, self._language)} m", MUTED)
            for tick in ticks
        ]

    def _write(self, labels: list[_Words]) -> None:
        for number, label in enumerate(self._labels):
            label.set_visible(number < len(labels))
        for label, (x, y, words, colour) in zip(self._labels, labels, strict=False):
            label.set_position((x, y))
            label.set_text(words)
            label.set_color(colour)


def _in_soil(line: Floats, ground: Floats) -> Floats:
    """The top of a zone, kept under the ground and within the drawing."""
    return between(lower_of(line, ground), min(line[0, 0], ground[-1, 0]), min(line[-1, 0], ground[-1, 0]))


def _down_to(line: Floats, level_m: float) -> Floats:
    """The outline of the area between the line and this level."""
    return np.vstack([line, (line[-1, 0], level_m), (line[0, 0], level_m)])
