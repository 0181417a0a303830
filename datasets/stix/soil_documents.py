"""The JSON documents that describe the soils in a .stix file of content version 2."""

from collections.abc import Collection, Iterator, Mapping
from itertools import cycle

import shapely
from shapely.geometry.base import BaseGeometry

from ..core.records import Floats
from ..dikes.cross_section import MohrCoulomb, Shansep, Soil, Strength
from .json_values import Json, parameters
from .polygons import FAR_M

_COLOURS = ("#8000A000", "#80B08040", "#80FFCC00", "#804080C0", "#80A05050", "#80808080", "#80C080C0", "#8040B0A0")


def soil_documents(soil_ids: Mapping[Soil, str]) -> dict[str, Json]:
    """The documents for these soils, by their name in the zip."""
    soils: dict[str, Json] = {}
    for soil, soil_id in soil_ids.items():
        name = _free_name(soil.name or "soil", taken=soils)
        soils[name] = {"Id": soil_id, **_soil(soil, name)}
    looks = [
        {"SoilId": soil_id, "Color": colour, "PersistableShadingType": "None"}
        for soil_id, colour in zip(soil_ids.values(), cycle(_COLOURS))
    ]
    no_nails = {"CompressionRatio": 1.0, "RheologicalCoefficient": 0.0, "AreBondStressesActive": False}
    nails = [{"SoilId": soil_id, **no_nails, "BondStresses": []} for soil_id in soil_ids.values()]
    return {
        "soils.json": {"Soils": list(soils.values())},
        "soilvisualizations.json": {"SoilVisualizations": looks},
        "soilcorrelations.json": {"SoilCorrelations": []},
        "nailpropertiesforsoils.json": {"NailPropertiesForSoils": nails},
    }


def _free_name(wanted: str, taken: Collection[str]) -> str:
    name = wanted.strip()
    number = 1
    while name in taken:
        number += 1
        name = f"{wanted} {number}".strip()
    return name


def _model(strength: Strength) -> str:
    if isinstance(strength, Shansep):
        return "Su"
    return "MohrCoulombClassic" if strength.dilatancy_deg == strength.friction_deg else "MohrCoulombAdvanced"


def _soil(soil: Soil, name: str) -> Json:
    """A soil lists the values of every strength model. Those that it does not use get no strength."""
    used = {_model(strength): strength for strength in (soil.above, soil.below)}

    def drained(model: str, *, dilatancy: bool) -> Json:
        strength = used.get(model)
        if not isinstance(strength, MohrCoulomb):
            strength = MohrCoulomb(friction_deg=0)
        values = parameters(Cohesion=strength.cohesion_kpa, FrictionAngle=strength.friction_deg)
        if dilatancy:
            values |= parameters(Dilatancy=strength.dilatancy_deg)
        return values | {"CohesionAndFrictionAngleCorrelated": False}

    su = used.get("Su")
    if not isinstance(su, Shansep):
        su = Shansep(ratio=0, exponent=1)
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
            **parameters(ShearStrengthRatio=su.ratio, StrengthIncreaseExponent=su.exponent),
            "ShearStrengthRatioAndShearStrengthExponentCorrelated": False,
        },
        "SuTable": {
            **parameters(StrengthIncreaseExponent=1.0),
            "SuTablePoints": [],
            "IsSuTableProbabilistic": False,
            "SuTableVariationCoefficient": 0.0,
        },
    }


def split_by_side(soil: Soil, shape: BaseGeometry, phreatic: Floats | None) -> Iterator[tuple[Soil, BaseGeometry]]:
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
