"""The JSON documents that describe soils and stages in a .stix file of content version 2."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.records import Floats
from ..dikes.cross_section import Bounds, MohrCoulomb, Shansep, Soil, Stage, State, StateLine, Strength
from .polygons import FAR_M, GRID_M, tiles, visible_shapes

Json = dict[str, Any]

_BLANK = "NaN"
_FIXED = {"IsProbabilistic": False, "Mean": 1.0, "StandardDeviation": 0.0}
_STATE_TYPES = {"pop": "Pop", "ocr": "Ocr", "yield_stress": "YieldStress"}
_COLOURS = ("#8000A000", "#80B08040", "#80FFCC00", "#804080C0", "#80A05050", "#80808080", "#80C080C0", "#8040B0A0")
_ABOVE_GROUND_M = 0.01


def point(x: float, z: float) -> Json:
    return {"X": round(float(x), 6), "Z": round(float(z), 6)}


def labelled(label: str = "", **content: Any) -> Json:
    return {"Label": label, "Notes": "", **content}


def _points(line: Floats) -> list[Json]:
    found = [point(x, z) for x, z in line]
    return [one for one, before in zip(found, [None, *found], strict=False) if one != before]


def _parameters(**values: float) -> Json:
    return values | {f"{key}StochasticParameter": _FIXED for key in values}


def _stress(kind: str, value: float) -> Json:
    return {"StateType": kind, **_parameters(Pop=0.0), "Ocr": 1.0, "YieldStress": 0.0, kind: float(value)}


def _model(strength: Strength) -> str:
    if isinstance(strength, Shansep):
        return "Su"
    return "MohrCoulombClassic" if strength.dilatancy_deg == strength.friction_deg else "MohrCoulombAdvanced"


def _soil(soil: Soil, name: str) -> Json:
    used = {_model(strength): strength for strength in (soil.above, soil.below)}

    def drained(model: str, *, dilatancy: bool) -> Json:
        strength = used.get(model)
        strength = strength if isinstance(strength, MohrCoulomb) else MohrCoulomb(friction_deg=0)
        values = _parameters(Cohesion=strength.cohesion_kpa, FrictionAngle=strength.friction_deg)
        values |= _parameters(Dilatancy=strength.dilatancy_deg) if dilatancy else {}
        return values | {"CohesionAndFrictionAngleCorrelated": False}

    su = used.get("Su")
    su = su if isinstance(su, Shansep) else Shansep(ratio=0, exponent=1)
    return {
        "Name": name,
        "Notes": "",
        "Code": name,
        "IsProbabilistic": False,
        "VolumetricWeightAbovePhreaticLevel": soil.weight_above_kn_m3,
        "VolumetricWeightBelowPhreaticLevel": soil.weight_below_kn_m3,
        "ShearStrengthModelTypeAbovePhreaticLevel": _model(soil.above),
        "ShearStrengthModelTypeBelowPhreaticLevel": _model(soil.below),
        "MohrCoulombClassicShearStrengthModel": drained("MohrCoulombClassic", dilatancy=False),
        "MohrCoulombAdvancedShearStrengthModel": drained("MohrCoulombAdvanced", dilatancy=True),
        "SuShearStrengthModel": {
            **_parameters(ShearStrengthRatio=su.ratio, StrengthIncreaseExponent=su.exponent),
            "ShearStrengthRatioAndShearStrengthExponentCorrelated": False,
        },
        "SuTable": {
            **_parameters(StrengthIncreaseExponent=1.0),
            "SuTablePoints": [],
            "IsSuTableProbabilistic": False,
            "SuTableVariationCoefficient": 0.0,
        },
    }


def _by_side(soil: Soil, shape: BaseGeometry, phreatic: Floats | None) -> Iterator[tuple[Soil, BaseGeometry]]:
    """A soil holds one set of values for each model. One that needs two is split along the phreatic line."""
    if soil.above == soil.below or _model(soil.above) != _model(soil.below):
        yield soil, shape
        return
    wet = shapely.Polygon()
    if phreatic is not None:
        ends = [(FAR_M, phreatic[-1, 1]), (FAR_M, -FAR_M), (-FAR_M, -FAR_M), (-FAR_M, phreatic[0, 1])]
        wet = shapely.Polygon([*phreatic, *ends])
    yield soil.model_copy(update={"below": soil.above}), shape.difference(wet)
    yield soil.model_copy(update={"above": soil.below}), shapely.intersection(shape, wet).buffer(0)


class Documents:
    """Gathers the documents of one file, and hands out their ids."""

    def __init__(self, extent: Bounds) -> None:
        self.members: dict[str, Json] = {}
        self._extent, self._ids = extent, count()
        self._soil_ids: dict[Soil, str] = {}

    def new_id(self) -> str:
        return str(next(self._ids))

    def add(self, folder: str, content: Json, stem: str | None = None) -> str:
        number = sum(name.startswith(f"{folder}/") for name in self.members)
        name = f"{folder}/{stem or folder}{f'_{number}' if number else ''}.json"
        self.members[name] = {"Id": self.new_id(), **content}
        return self.members[name]["Id"]

    def add_soils(self) -> None:
        """The soils of the stages added so far."""
        soils: dict[str, Json] = {}
        for soil, key in self._soil_ids.items():
            options = (f"{soil.name or 'soil'} {number if number > 1 else ''}".strip() for number in count(1))
            name = next(option for option in options if option not in soils)
            soils[name] = {"Id": key, **_soil(soil, name)}
        keys = list(self._soil_ids.values())
        looks = [
            {"SoilId": key, "Color": _COLOURS[number % len(_COLOURS)], "PersistableShadingType": "None"}
            for number, key in enumerate(keys)
        ]
        nail = {"CompressionRatio": 1.0, "RheologicalCoefficient": 0.0, "AreBondStressesActive": False}
        self.members |= {
            "soils.json": {"Soils": list(soils.values())},
            "soilvisualizations.json": {"SoilVisualizations": looks},
            "soilcorrelations.json": {"SoilCorrelations": []},
            "nailpropertiesforsoils.json": {
                "NailPropertiesForSoils": [{"SoilId": key, **nail, "BondStresses": []} for key in keys]
            },
        }

    def add_stage(self, stage: Stage, label: str, forbidden_lines: tuple[Floats, ...]) -> Json:
        """Returns the stage's entry in its scenario."""
        parts = [
            (number, *part)
            for number, shape in enumerate(visible_shapes(stage.layers, self._extent))
            for part in _by_side(stage.layers[number].soil, shape, stage.phreatic)
        ]
        layers, soils, states, layer_of, faces = [], [], [], {}, []
        for part, face in tiles([shape for *_, shape in parts]):
            (number, soil, _), key = parts[part], self.new_id()
            if soil not in self._soil_ids:
                self._soil_ids[soil] = self.new_id()
            layers.append(labelled(soil.name, Id=key, Points=_points(shapely.get_coordinates(face)[:-1])))
            soils.append({"LayerId": key, "SoilId": self._soil_ids[soil]})
            if state := stage.layers[number].state:
                states.append(self._state_point(state, key, face))
            layer_of[key] = number
            faces.append(face)
        lines = [self._state_line(line) for line in stage.state_lines]
        excavations = [labelled(Points=_points(_opened(line, faces))) for line in stage.excavations]
        forbidden = [labelled(Start=point(*start), End=point(*end)) for start, end in forbidden_lines]
        return labelled(
            label,
            Id=self.new_id(),
            GeometryId=self.add("geometries", {"Layers": layers}, "geometry"),
            DecorationsId=self.add("decorations", {"Excavations": excavations, "Elevations": []}),
            SoilLayersId=self.add("soillayers", {"SoilLayers": soils}),
            WaternetId=self.add("waternets", self._waternet(stage)),
            WaternetCreatorSettingsId=self.add("waternetcreatorsettings", _NO_WATERNET_CREATOR),
            StateId=self.add("states", {"StatePoints": states, "StateLines": lines}),
            StateCorrelationsId=self.add("statecorrelations", {"StateCorrelations": []}),
            LoadsId=self.add("loads", _loads(stage, layer_of)),
            ReinforcementsId=self.add("reinforcements", {"ForbiddenLines": forbidden, "Geotextiles": [], "Nails": []}),
        )

    def _across(self, line: Floats) -> list[Json]:
        """The line from one end of the section to the other."""
        (from_x, to_x), x = self._extent, line[:, 0]
        x = np.concatenate([[from_x], x[(x > from_x) & (x < to_x)], [to_x]])
        return _points(np.column_stack([x, np.interp(x, *line.T)]))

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

    def _state_point(self, state: State, layer_id: str, face: shapely.Polygon) -> Json:
        inside = face.representative_point()
        at = point(state.x, state.z) if state.kind == "yield_stress" else point(inside.x, inside.y)
        stress = _stress(_STATE_TYPES[state.kind], state.value)
        return labelled(Id=self.new_id(), LayerId=layer_id, IsProbabilistic=False, Point=at, Stress=stress)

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


def _opened(excavation: Floats, faces: list[shapely.Polygon]) -> Floats:
    """The line with both its ends in the air."""

    def rim(x: float, z: float) -> Floats:
        soil = shapely.get_coordinates(shapely.intersection(shapely.LineString([(x, z), (x, FAR_M)]), faces))
        return np.array([(x, soil[:, 1].max() + _ABOVE_GROUND_M)]) if len(soil) else np.empty((0, 2))

    return np.vstack([rim(*excavation[0] - (GRID_M, 0)), excavation, rim(*excavation[-1] + (GRID_M, 0))])


def _loads(stage: Stage, layer_of: dict[str, int]) -> Json:
    def consolidated(but: str | None = None) -> list[Json]:
        return [{"LayerId": key, "Degree": 100.0} for key in layer_of if key != but]

    uniform = [
        labelled(
            Start=load.from_x,
            End=load.to_x,
            Magnitude=load.pressure_kpa,
            Spread=0.0,
            Consolidations=[{"LayerId": key, "Degree": 100 * load.consolidation[at]} for key, at in layer_of.items()],
        )
        for load in stage.loads
    ]
    calm = dict.fromkeys(("HorizontalFactor", "VerticalFactor", "FreeWaterFactor"), 0.0)
    return {
        "LayerLoads": [{"LayerId": key, "Consolidations": consolidated(but=key)} for key in layer_of],
        "UniformLoads": uniform,
        "LineLoads": [],
        "Trees": [],
        "Earthquake": labelled(IsEnabled=False, **calm, Consolidations=consolidated()),
    }


_NO_WATERNET_CREATOR: Json = {
    "EmbankmentCharacteristics": {
        **{f"Embankment{at}{side}Side": _BLANK for at in ("Toe", "Top") for side in ("Water", "Land")},
        "ShoulderBaseLandSide": _BLANK,
    },
    "DitchCharacteristics": {
        f"Ditch{at}{side}Side": _BLANK for at in ("", "Bottom") for side in ("Embankment", "Land")
    },
    "IsDitchPresent": False,
    "EmbankmentSoilScenario": "ClayEmbankmentOnClay",
    "UseDefaultOffsets": True,
    "IsDrainageConstructionPresent": False,
    "DrainageConstruction": {"X": _BLANK, "Z": _BLANK},
}
