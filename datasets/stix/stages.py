"""One stage of a .stix file: layers, water, states and loads, and what it uses that we do not model."""

import math
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from ..core.limits import too_large
from ..core.records import Floats
from ..core.text import Text, translated
from ..dikes.cross_section import WATER_WEIGHT_KN_M3, Layer, ReferenceLine, Stage, State, StateLine, UniformLoad
from .archive import MAX_POINTS, Archive, Node, by_id
from .soils import parameter, read_soil

MAX_LAYERS = 500
MAX_LINES = 100
MAX_STACKED_EDGES = 400
STEP_M = 1e-6  # the width that a vertical step in a line is given
_LEAST_SIZE_M = 0.01  # of a cross-section, and of a gap in it
_SAME_HEAD_M = 1e-4
_STATE_KINDS: dict[str, Literal["pop", "ocr", "yield_stress"]] = {
    "Pop": "pop",
    "Ocr": "ocr",
    "YieldStress": "yield_stress",
}

NOT_MODELLED = translated("not modelled: {what}")
_NO_SOIL = translated("a stage has no layers, or a layer has no soil")
_BAD_STATE = translated("a state is blank or out of range")
_BAD_LOAD = translated("a uniform load is out of range")
_BAD_WATER = translated("the weight of water is out of range")


def rising(points: Floats) -> Floats:
    """A line with strictly rising x. It may have been drawn from the right, out of order, or with vertical steps."""
    if len(points) and points[0, 0] > points[-1, 0]:
        points = points[::-1]
    points = points[np.argsort(points[:, 0], kind="stable")]
    x, z = points.T
    # Each point comes to lie at least one step past the one before it. Mere rounding moves none.
    steps = STEP_M * np.arange(len(points))
    least_x = np.maximum.accumulate(x - steps) + steps
    return np.column_stack([np.where(least_x - x > STEP_M / 100, least_x, x), z])


class StageReader:
    """Reads the stage whose documents `links` names into `stage`. `soils` has the file's soils by their id.

    With `design`, stochastic parameters take their design values. Strength, wind, quakes and reinforcement count only
    in the stage that is `analysed`. `problems` says why the stage cannot be used; `unknown_strengths` does the same for
    soils of which only the weight can. A damaged stage raises `InputError`.
    """

    def __init__(self, archive: Archive, links: Node, soils: dict[str, Node], *, design: bool, analysed: bool) -> None:
        self._archive = archive
        self._links = links
        self._soils = soils
        self._design = design
        self._analysed = analysed
        self.problems: list[Text] = []
        self.unknown_strengths: list[Text] = []
        self._polygons = self._read_polygons()
        phreatic, reference_lines, water_weight = self._water()
        states, loads = self._part("states", "StateId"), self._part("loads", "LoadsId")
        self.stage = Stage(
            layers=self._layers(phreatic, self._state_points(states)),
            phreatic=phreatic,
            reference_lines=reference_lines,
            state_lines=self._state_lines(states),
            loads=self._uniform_loads(loads),
            excavations=self._excavations(),
            water_weight_kn_m3=water_weight,
        )
        self._check_other_loads(loads)
        self.forbidden_lines = self._reinforcements() if analysed else ()

    def _part(self, folder: str, key: str) -> Node:
        return self._archive.linked(folder, self._links[key])

    def _not_modelled(self, what: Text) -> None:
        self.problems.append(NOT_MODELLED.format(what=what))

    def _read_polygons(self) -> dict[str, Floats]:
        layers = self._part("geometries", "GeometryId")["Layers"]
        polygons = {key: layer["Points"].points() for key, layer in by_id(layers.items(MAX_LAYERS)).items()}
        if len(polygons) < len(layers.value or ()):
            raise layers.error(translated("each layer needs an Id"))
        if sum(map(len, polygons.values())) > MAX_POINTS:
            raise layers.error(too_large(MAX_POINTS, translated("points")))
        if any(len(points) < 3 for points in polygons.values()):
            raise layers.error(translated("each layer needs three points"))
        if not polygons or np.ptp(np.vstack([*polygons.values()]), axis=0).min() < _LEAST_SIZE_M:
            self.problems.append(_NO_SOIL)
            return {}
        starts, ends = _edge_spans(list(polygons.values()))
        most_stacked = _edges_across(starts, ends, starts).max()
        if most_stacked > MAX_STACKED_EDGES:
            raise layers.error(too_large(MAX_STACKED_EDGES, translated("edges above each other")))
        inner_ends = ends[ends < ends[-1] - _LEAST_SIZE_M]
        if most_stacked == 0 or (_edges_across(starts, ends, inner_ends, reach_m=_LEAST_SIZE_M) == 0).any():
            self._not_modelled(translated("layers with a gap between them"))
        return polygons

    def _layers(self, phreatic: Floats | None, states: dict[str, State]) -> tuple[Layer, ...]:
        soil_of = by_id(self._part("soillayers", "SoilLayersId")["SoilLayers"].items(), "LayerId")
        layers = []
        for key, polygon in self._polygons.items():
            node = self._soils.get(soil_of[key]["SoilId"].text()) if key in soil_of else None
            dry, wet = _sides(polygon, phreatic) if self._analysed else (False, False)
            soil = _NO_SOIL if node is None else read_soil(node, design=self._design, dry=dry, wet=wet)
            if node is not None and isinstance(soil, Text):  # its weight may still serve
                self.unknown_strengths.append(soil)
                soil = read_soil(node, design=self._design, dry=False, wet=False)
            if isinstance(soil, Text):
                self.problems.append(soil)
            else:
                layers.append(Layer(polygon, soil, states.get(key)))
        return tuple(layers)

    def _water(self) -> tuple[Floats | None, tuple[ReferenceLine, ...], float]:
        """The phreatic line, the reference lines and the unit weight of water."""
        if self._links["WaterDefinitionType"].text() not in ("", "WaterLines"):
            self._not_modelled(translated("pore pressures from a water mesh"))
            return None, (), WATER_WEIGHT_KN_M3
        net = self._part("waternets", "WaternetId")
        head_nodes = by_id(net["HeadLines"].items(MAX_LINES))
        heads = {key: rising(node["Points"].points()) for key, node in head_nodes.items()}

        def head(link: Node) -> Floats | None:
            key = link.text()
            if not key:
                return None
            if key not in heads:
                raise link.error(translated("points to no head line"))
            return heads[key] if len(heads[key]) else None

        phreatic = head(net["PhreaticLineId"])
        references = []
        for node in net["ReferenceLines"].items(MAX_LINES):
            line = rising(node["Points"].points())
            top, bottom = head(node["TopHeadLineId"]), head(node["BottomHeadLineId"])
            own_head = bottom if top is None else top
            if own_head is None or not len(line):
                continue
            if top is not None and bottom is not None and _heads_differ(top, bottom):
                self._not_modelled(translated("different heads above and below a reference line"))
            references.append(ReferenceLine(line, None if own_head is phreatic else own_head))
        if references and phreatic is None:
            self._not_modelled(translated("heads without a phreatic line"))
        water_weight = net["UnitWeightWater"].number(WATER_WEIGHT_KN_M3)
        if water_weight <= 0 and phreatic is not None:
            self.problems.append(_BAD_WATER)
        return phreatic, tuple(references), water_weight

    def _stress(self, holder: Node, key: str) -> tuple[str, float]:
        """The kind of a state, in the file's words, and its value."""
        kind = holder[key]["StateType"].text()
        design = self._design and holder["IsProbabilistic"].flag()
        value = parameter(holder[key], kind, design=design) if kind in _STATE_KINDS else math.nan
        if not value >= 0 or (kind == "Ocr" and value == 0):
            self.problems.append(_BAD_STATE)
            return "Pop", 0.0
        return kind, value

    def _state_points(self, states: Node) -> dict[str, State]:
        found: dict[str, State] = {}
        for node in states["StatePoints"].items(MAX_LAYERS):
            x, z = node["Point"].point()
            key = node["LayerId"].text()
            if key not in self._polygons:
                key = self._layer_at(x, z)
            if key is None:
                continue  # a point in the air holds for no layer
            kind, value = self._stress(node, "Stress")
            state = State(_STATE_KINDS[kind], value, x, z)
            first = found.setdefault(key, state)
            # Only for a yield stress does the place of the point matter.
            agrees = first == state if kind == "YieldStress" else (first.kind, first.value) == (state.kind, value)
            if not agrees:
                self._not_modelled(translated("different state points in one layer"))
        return found

    def _layer_at(self, x: float, z: float) -> str | None:
        shapes = {key: shapely.Polygon(points) for key, points in self._polygons.items()}
        around = [key for key, shape in shapes.items() if shapely.intersects_xy(shape, x, z)]
        return min(around, key=lambda key: shapes[key].area, default=None)

    def _state_lines(self, states: Node) -> tuple[StateLine, ...]:
        def pops(values: list[Node], side: str) -> Floats:
            stresses = [self._stress(value, side) for value in values]
            if any(kind != "Pop" for kind, _ in stresses):
                self._not_modelled(translated("a state line with other values than POP"))
            x = [value["X"].number() for value in values]
            return rising(np.column_stack([x, [pop_kpa for _, pop_kpa in stresses]]))

        found = []
        for node in states["StateLines"].items(MAX_LINES):
            line, values = rising(node["Points"].points()), node["Values"].items()
            if len(line) and values:
                found.append(StateLine(line, pops(values, "Above"), pops(values, "Below")))
        return tuple(found)

    def _degrees(self, load: Node) -> dict[str, float]:
        """The share of a load that the grains carry in each layer: all of it, unless the file says otherwise."""
        given = {node["LayerId"].text(): node["Degree"].number(100) / 100 for node in load["Consolidations"].items()}
        return {key: given.get(key, 1.0) for key in self._polygons}

    def _uniform_loads(self, loads: Node) -> tuple[UniformLoad, ...]:
        found = []
        for node in loads["UniformLoads"].items(MAX_LINES):
            if (pressure_kpa := node["Magnitude"].number()) == 0:
                continue
            from_x, to_x = sorted((node["Start"].number(), node["End"].number()))
            degrees = tuple(self._degrees(node).values())
            if pressure_kpa < 0 or not all(0 <= degree <= 1 for degree in degrees):
                self.problems.append(_BAD_LOAD)
            if node["Spread"].number(0) != 0:
                self._not_modelled(translated("the spread of a load"))
            found.append(UniformLoad(from_x, to_x, pressure_kpa, degrees))
        return tuple(found)

    def _check_other_loads(self, loads: Node) -> None:
        """Notes the loads that we do not model. One whose size is blank counts as present."""
        for node in loads["LayerLoads"].items():
            own = node["LayerId"].text()
            if own in self._polygons and any(share != 1 for key, share in self._degrees(node).items() if key != own):
                self._not_modelled(translated("a layer load that is not consolidated"))
        if any(node["Magnitude"].number(1) != 0 for node in loads["LineLoads"].items()):
            self._not_modelled(translated("line loads"))
        if not self._analysed:
            return
        if any(node["Force"].number(1) != 0 for node in loads["Trees"].items()):
            self._not_modelled(translated("trees"))
        quake = loads["Earthquake"]
        factors = ("HorizontalFactor", "VerticalFactor", "FreeWaterFactor")
        if quake["IsEnabled"].flag() and any(quake[key].number(0) != 0 for key in factors):
            self._not_modelled(translated("an earthquake"))

    def _excavations(self) -> tuple[Floats, ...]:
        decorations = self._part("decorations", "DecorationsId")
        # D-Stability adds each elevation to the geometry as a layer; a script may not have.
        for node in decorations["Elevations"].items() + decorations["Berms"].items():
            if node["Points"].items() and node["AddedLayerId"].text() not in self._polygons:
                self._not_modelled(translated("an elevation that has no layer"))
        lines = (rising(node["Points"].points()) for node in decorations["Excavations"].items(MAX_LINES))
        return tuple(line for line in lines if len(line) > 1)

    def _reinforcements(self) -> tuple[Floats, ...]:
        """The forbidden lines. Other reinforcements are noted as not modelled."""
        found = self._part("reinforcements", "ReinforcementsId")
        if any(node["TensileStrength"].number(1) != 0 for node in found["Geotextiles"].items()):
            self._not_modelled(translated("geotextiles"))
        if found["Nails"].items():
            self._not_modelled(translated("nails"))
        lines = found["ForbiddenLines"].items(MAX_LINES)
        return tuple(np.array([line["Start"].point(), line["End"].point()]) for line in lines)


def _edge_spans(polygons: list[Floats]) -> tuple[Floats, Floats]:
    """The x at which the polygons' edges start, and those at which they end, each sorted."""
    edges = np.vstack([np.column_stack([polygon[:, 0], np.roll(polygon[:, 0], 1)]) for polygon in polygons])
    return np.sort(edges.min(axis=1)), np.sort(edges.max(axis=1))


def _edges_across(starts: Floats, ends: Floats, x: Floats, reach_m: float = 0.0) -> NDArray[np.intp]:
    """For each x, how many edges end past it and start no further than `reach_m` past it."""
    return np.searchsorted(starts, x + reach_m, "right") - np.searchsorted(ends, x, "right")


def _heads_differ(one: Floats, other: Floats) -> bool:
    x = np.union1d(one[:, 0], other[:, 0])
    return bool(np.abs(np.interp(x, *one.T) - np.interp(x, *other.T)).max() > _SAME_HEAD_M)


def _sides(polygon: Floats, phreatic: Floats | None) -> tuple[bool, bool]:
    """Whether a layer reaches above the phreatic line, and below it."""
    if phreatic is None:
        return True, False
    # The height above the line is greatest and least at a corner of the layer, or at a bend in the line.
    heights = [polygon[:, 1] - np.interp(polygon[:, 0], *phreatic.T)]
    for one, other in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
        left, right = (one, other) if one[0] < other[0] else (other, one)
        first, after = np.searchsorted(phreatic[:, 0], (left[0], right[0]))
        if first < after:
            x, z = phreatic[first:after].T
            heights.append(np.interp(x, (left[0], right[0]), (left[1], right[1])) - z)
    height = np.concatenate(heights)
    return bool(height.max() > 0), bool(height.min() < 0)
