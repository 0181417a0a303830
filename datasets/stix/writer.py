"""A section as a .stix file, with one calculation on a given slip surface and one that searches around it."""

import io
import json
import math
from dataclasses import replace
from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from ..dikes.cross_section import ANYWHERE, Bounds, Method, SearchLimits, Section, SlipSurface
from .calculation import EVERYWHERE, Area
from .documents import Documents, Json, labelled, point
from .polygons import GRID_M

_MARGIN_M = 1.0
_LEAST_REACH_M = 2.0  # of a search area, on each side of the given surface's centres and tangent level
_GRID_STEPS = 20


def stix_bytes(section: Section, method: Method, limits: SearchLimits, surface: SlipSurface, *, title: str) -> bytes:
    """A file of content version 2, without results. The soil may slide either way.

    The layers run on level as far as the limits and the excavations reach. `allows_tension` is not written.
    """
    extent, surface = _extent(section, limits), _on_same_side(surface, section)
    documents = Documents(extent)
    stages = [
        documents.add_stage(stage, f"Stage {number}", limits.forbidden_lines if number == len(section.stages) else ())
        for number, stage in enumerate(section.stages, 1)
    ]
    documents.add_soils()
    settings = _settings(limits, surface, extent)
    types = ("Bishop", "BishopBruteForce") if method == "bishop" else ("UpliftVan", "UpliftVanParticleSwarm")
    calculations = [
        labelled(
            label,
            Id=documents.new_id(),
            CalculationSettingsId=documents.add("calculationsettings", {"AnalysisType": analysis_type, **settings}),
            ResultId=None,
        )
        for label, analysis_type in zip(("Given surface", "Search"), types, strict=True)
    ]
    documents.add("scenarios", labelled(title, Stages=stages, Calculations=calculations), "scenario")
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        for name, content in {"projectinfo.json": _project_info(title), **documents.members}.items():
            archive.writestr(name, json.dumps(content | {"ContentVersion": "2"}, allow_nan=False))
    return packed.getvalue()


def _project_info(title: str) -> Json:
    return {
        **dict.fromkeys(
            ("Path", "CrossSection", "Remarks", "Analyst", "ApplicationCreated", "ApplicationModified"), ""
        ),
        **dict.fromkeys(("Date", "Created", "LastModified"), f"{date.today():%d-%m-%Y}"),
        "Project": title,
        "LastModifier": "dijkfilter",
        "IsDataValidated": False,
    }


def _extent(section: Section, limits: SearchLimits) -> Bounds:
    own = np.concatenate([layer.polygon[:, 0] for stage in section.stages for layer in stage.layers])
    needed = [x for x in (*limits.entry_x, *limits.exit_x) if x not in ANYWHERE]
    needed += [x for stage in section.stages for line in stage.excavations for x in line[[0, -1], 0]]
    beyond = [x + math.copysign(_MARGIN_M, x - own.min()) for x in needed if not own.min() <= x <= own.max()]
    return float(min([own.min(), *beyond])), float(max([own.max(), *beyond]))


def _on_same_side(surface: SlipSurface, section: Section) -> SlipSurface:
    """The weakest bar often lies a hair above the sand, and rounding the layers must not put it in the sand."""
    levels = np.concatenate([layer.polygon[:, 1] for layer in section.stages[-1].layers])
    nearest = float(levels[np.abs(levels - surface.tangent_z).argmin()])
    if abs(surface.tangent_z - nearest) >= GRID_M:
        return surface
    return replace(surface, tangent_z=round(nearest, 3) + surface.tangent_z - nearest)


def _around(value: float, reach: float, limit: Bounds) -> Bounds:
    """The limit's own ends, or `reach` on a side where it has none."""
    low = min(value, limit[1]) - reach if limit[0] == ANYWHERE[0] else limit[0]
    return low, max(value, low) + reach if limit[1] == ANYWHERE[1] else limit[1]


def _settings(limits: SearchLimits, surface: SlipSurface, extent: Bounds) -> Json:
    """Both methods are filled in, so that the engineer can switch."""

    def area(x: float, z: float, limit: Area) -> Area:
        reach = max(_LEAST_REACH_M, (z - surface.tangent_z) / 2)
        return _around(x, reach, limit[0]), _around(z, reach, limit[1])

    def box(x: Bounds, z: Bounds) -> Json:
        return labelled(TopLeft=point(x[0], z[1]), Width=x[1] - x[0], Height=z[1] - z[0])

    active = area(surface.active_x, surface.active_z, limits.active_centre)
    passive = area(surface.passive_x, surface.passive_z, limits.passive_centre)
    low, high = _around(surface.tangent_z, _LEAST_REACH_M, limits.tangent_z)
    centre, constraints = point(surface.active_x, surface.active_z), _constraints(limits, extent)
    radius = centre["Z"] - surface.tangent_z
    (left, right), (bottom, top) = active
    space = max(right - left, top - bottom, GRID_M) / _GRID_STEPS
    no_spencer = {"IsEnabled": False, "MinimumAngleBetweenSlices": 0.0, "MinimumThrustLinePercentageInsideSlices": 0.0}
    return {
        "CalculationType": "Deterministic",
        "ModelFactorMean": 1.0,
        "ModelFactorStandardDeviation": 0.0,
        "Bishop": labelled(Circle={"Center": centre, "Radius": radius}),
        "BishopBruteForce": {
            "SearchGrid": labelled(
                BottomLeft=point(left, bottom),
                Space=space,
                NumberOfPointsInX=int((right - left) / space + 1e-6) + 1,
                NumberOfPointsInZ=int((top - bottom) / space + 1e-6) + 1,
            ),
            "TangentLines": labelled(
                BottomTangentLineZ=low,
                Space=max(high - low, GRID_M) / _GRID_STEPS,
                NumberOfTangentLines=_GRID_STEPS + 1,
            ),
            "GridEnhancements": {"ExtrapolateSearchSpace": limits.active_centre == EVERYWHERE},
            "SlipPlaneConstraints": constraints,
        },
        "UpliftVan": labelled(
            SlipPlane={
                "FirstCircleCenter": centre,
                "FirstCircleRadius": radius,
                "SecondCircleCenter": point(surface.passive_x, surface.passive_z),
            }
        ),
        "UpliftVanParticleSwarm": {
            "SearchAreaA": box(*active),
            "SearchAreaB": box(*passive),
            "TangentArea": labelled(TopZ=high, Height=high - low),
            "SlipPlaneConstraints": constraints,
            "OptionsType": "Thorough",
        },
        "Spencer": labelled(SlipPlane=None, SlipPlaneConstraints=no_spencer),
        "SpencerGenetic": labelled(
            SlipPlaneA=None, SlipPlaneB=None, SlipPlaneConstraints=no_spencer, OptionsType="Default"
        ),
    }


def _constraints(limits: SearchLimits, extent: Bounds) -> Json:
    constraints: Json = {
        "IsSizeConstraintsEnabled": bool(limits.min_depth_m > 0 or limits.min_length_m > 0),
        "MinimumSlipPlaneDepth": limits.min_depth_m,
        "MinimumSlipPlaneLength": limits.min_length_m,
    }
    for letter, zone in (("A", limits.entry_x), ("B", limits.exit_x)):
        left, right = max(zone[0], extent[0]), min(zone[1], extent[1])
        constraints |= {
            f"IsZone{letter}ConstraintsEnabled": tuple(zone) != ANYWHERE,
            f"XLeftZone{letter}": left,
            f"WidthZone{letter}": right - left,
        }
    return constraints
