"""The JSON documents that describe the stages in a .stix file of content version 2."""

from itertools import count
from typing import NamedTuple

import numpy as np
import shapely

from ..core.records import Floats
from ..dikes.cross_section import Bounds, Soil, Stage, State, StateLine
from .json_values import Json, labelled, parameters, point, points
from .polygons import FAR_M, GRID_M, tiles, visible_shapes
from .soil_documents import soil_documents, split_by_side

_BLANK = "NaN"
_STATE_TYPES = {"pop": "Pop", "ocr": "Ocr", "yield_stress": "YieldStress"}
_ABOVE_GROUND_M = 0.01


class _Tile(NamedTuple):
    """A piece of one of the stage's layers, which the file holds as a layer of its own."""

    id: str
    layer_number: int
    soil: Soil
    polygon: shapely.Polygon


class Documents:
    """Gathers the documents of one file, and hands out their ids."""

    def __init__(self, extent: Bounds) -> None:
        self.members: dict[str, Json] = {}
        self._extent = extent
        self._ids = count()
        self._soil_ids: dict[Soil, str] = {}

    def new_id(self) -> str:
        return str(next(self._ids))

    def add(self, folder: str, content: Json, stem: str | None = None) -> str:
        """Adds a document and returns its id. Those in a folder are named x, x_1, x_2, after `stem` or the folder."""
        number = sum(name.startswith(f"{folder}/") for name in self.members)
        suffix = f"_{number}" if number else ""
        document_id = self.new_id()
        self.members[f"{folder}/{stem or folder}{suffix}.json"] = {"Id": document_id, **content}
        return document_id

    def add_soils(self) -> None:
        """Adds the soils of the stages so far."""
        self.members |= soil_documents(self._soil_ids)

    def add_stage(self, stage: Stage, label: str, forbidden_lines: tuple[Floats, ...]) -> Json:
        """Adds the documents of a stage, and returns its entry in the scenario."""
        stage_tiles, state_points = [], []
        for layer_number, soil, polygon in _pieces(stage, self._extent):
            tile = _Tile(self.new_id(), layer_number, soil, polygon)
            stage_tiles.append(tile)
            if soil not in self._soil_ids:
                self._soil_ids[soil] = self.new_id()
            if state := stage.layers[layer_number].state:
                state_points.append(self._state_point(state, tile))
        layers = [labelled(tile.soil.name, Id=tile.id, Points=_corners(tile.polygon)) for tile in stage_tiles]
        soils = [{"LayerId": tile.id, "SoilId": self._soil_ids[tile.soil]} for tile in stage_tiles]
        state_lines = [self._state_line(line) for line in stage.state_lines]
        polygons = [tile.polygon for tile in stage_tiles]
        excavations = [labelled(Points=points(_opened(line, polygons))) for line in stage.excavations]
        forbidden = [labelled(Start=point(*start), End=point(*end)) for start, end in forbidden_lines]
        return labelled(
            label,
            Id=self.new_id(),
            GeometryId=self.add("geometries", {"Layers": layers}, "geometry"),
            DecorationsId=self.add("decorations", {"Excavations": excavations, "Elevations": []}),
            SoilLayersId=self.add("soillayers", {"SoilLayers": soils}),
            WaternetId=self.add("waternets", self._waternet(stage)),
            WaternetCreatorSettingsId=self.add("waternetcreatorsettings", _NO_WATERNET_CREATOR),
            StateId=self.add("states", {"StatePoints": state_points, "StateLines": state_lines}),
            StateCorrelationsId=self.add("statecorrelations", {"StateCorrelations": []}),
            LoadsId=self.add("loads", _loads(stage, stage_tiles)),
            ReinforcementsId=self.add("reinforcements", {"ForbiddenLines": forbidden, "Geotextiles": [], "Nails": []}),
        )

    def _across(self, line: Floats) -> list[Json]:
        """The line from one end of the section to the other."""
        from_x, to_x = self._extent
        x = line[:, 0]
        x = np.concatenate([[from_x], x[(x > from_x) & (x < to_x)], [to_x]])
        return points(np.column_stack([x, np.interp(x, *line.T)]))

    def _waternet(self, stage: Stage) -> Json:
        heads: list[Json] = []

        def head_id(line: Floats, label: str) -> str:
            heads.append(labelled(label, Id=self.new_id(), Points=self._across(line)))
            return heads[-1]["Id"]

        phreatic_id = None if stage.phreatic is None else head_id(stage.phreatic, "Phreatic line")
        references = []
        for number, reference in enumerate(stage.reference_lines, 1):
            key = phreatic_id if reference.head is None else head_id(reference.head, f"Head {number}")
            line = labelled(f"Reference {number}", Id=self.new_id(), Points=self._across(reference.line))
            references.append(line | {"TopHeadLineId": key, "BottomHeadLineId": key})
        return {
            "UnitWeightWater": stage.water_weight_kn_m3,
            "PhreaticLineId": phreatic_id,
            "HeadLines": heads,
            "ReferenceLines": references,
        }

    def _state_point(self, state: State, tile: _Tile) -> Json:
        inside = tile.polygon.representative_point()
        at = point(state.x, state.z) if state.kind == "yield_stress" else point(inside.x, inside.y)
        stress = _stress(_STATE_TYPES[state.kind], state.value)
        return labelled(Id=self.new_id(), LayerId=tile.id, IsProbabilistic=False, Point=at, Stress=stress)

    def _state_line(self, line: StateLine) -> Json:
        values = [
            labelled(
                Id=self.new_id(),
                X=float(x),
                IsProbabilistic=False,
                IsAboveAndBelowCorrelated=False,
                Above=_stress("Pop", float(np.interp(x, *line.pop_above.T))),
                Below=_stress("Pop", float(np.interp(x, *line.pop_below.T))),
            )
            for x in np.union1d(line.pop_above[:, 0], line.pop_below[:, 0])
        ]
        return {"Points": self._across(line.line), "Values": values}


def _pieces(stage: Stage, extent: Bounds) -> list[tuple[int, Soil, shapely.Polygon]]:
    """The stage as simple polygons, each with the number of its layer and its soil."""
    owners, shapes = [], []
    for layer_number, visible in enumerate(visible_shapes(stage.layers, extent)):
        for soil, shape in split_by_side(stage.layers[layer_number].soil, visible, stage.phreatic):
            owners.append((layer_number, soil))
            shapes.append(shape)
    return [(*owners[shape_number], polygon) for shape_number, polygon in tiles(shapes)]


def _corners(polygon: shapely.Polygon) -> list[Json]:
    return points(shapely.get_coordinates(polygon)[:-1])  # shapely repeats the first corner at the end


def _stress(kind: str, value: float) -> Json:
    return {"StateType": kind, **parameters(Pop=0.0), "Ocr": 1.0, "YieldStress": 0.0, kind: float(value)}


def _opened(excavation: Floats, faces: list[shapely.Polygon]) -> Floats:
    """The line with both its ends in the air."""

    def rim(x: float, z: float) -> Floats:
        soil = shapely.get_coordinates(shapely.intersection(shapely.LineString([(x, z), (x, FAR_M)]), faces))
        return np.array([(x, soil[:, 1].max() + _ABOVE_GROUND_M)]) if len(soil) else np.empty((0, 2))

    before, after = excavation[0] - (GRID_M, 0), excavation[-1] + (GRID_M, 0)
    return np.vstack([rim(*before), excavation, rim(*after)])


def _loads(stage: Stage, stage_tiles: list[_Tile]) -> Json:
    def consolidated(but: str | None = None) -> list[Json]:
        return [{"LayerId": tile.id, "Degree": 100.0} for tile in stage_tiles if tile.id != but]

    uniform = [
        labelled(
            Start=load.from_x,
            End=load.to_x,
            Magnitude=load.pressure_kpa,
            Spread=0.0,
            Consolidations=[
                {"LayerId": tile.id, "Degree": 100 * load.consolidation[tile.layer_number]} for tile in stage_tiles
            ],
        )
        for load in stage.loads
    ]
    no_quake = dict.fromkeys(("HorizontalFactor", "VerticalFactor", "FreeWaterFactor"), 0.0)
    return {
        "LayerLoads": [{"LayerId": tile.id, "Consolidations": consolidated(but=tile.id)} for tile in stage_tiles],
        "UniformLoads": uniform,
        "LineLoads": [],
        "Trees": [],
        "Earthquake": labelled(IsEnabled=False, **no_quake, Consolidations=consolidated()),
    }


_NO_WATERNET_CREATOR: Json = {
    "EmbankmentCharacteristics": {
        "EmbankmentToeWaterSide": _BLANK,
        "EmbankmentToeLandSide": _BLANK,
        "EmbankmentTopWaterSide": _BLANK,
        "EmbankmentTopLandSide": _BLANK,
        "ShoulderBaseLandSide": _BLANK,
    },
    "DitchCharacteristics": {
        "DitchEmbankmentSide": _BLANK,
        "DitchLandSide": _BLANK,
        "DitchBottomEmbankmentSide": _BLANK,
        "DitchBottomLandSide": _BLANK,
    },
    "IsDitchPresent": False,
    "EmbankmentSoilScenario": "ClayEmbankmentOnClay",
    "UseDefaultOffsets": True,
    "IsDrainageConstructionPresent": False,
    "DrainageConstruction": {"X": _BLANK, "Z": _BLANK},
}
