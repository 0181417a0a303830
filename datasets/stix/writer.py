"""A section as a .stix file, with one calculation on a given slip surface and one that searches around it."""

import io
import json
from dataclasses import replace
from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from ..dikes.cross_section import ANYWHERE, Bounds, Method, SearchLimits, Section, SlipSurface
from .calculation import EVERYWHERE, Area
from .documents import Documents
from .json_values import Json, labelled, point
from .polygons import GRID_M

_MARGIN_M = 1.0  # of soil past the furthest limit or excavation
_LEAST_REACH_M = 2.0  # of a search area, on each side of the given surface's centres and tangent level
_GRID_STEPS = 20


def stix_bytes(section: Section, method: Method, limits: SearchLimits, surface: SlipSurface, *, title: str) -> bytes:
    """The bytes of a .stix file of content version 2, without results. The soil may slide either way.

    Its scenario is called `title`, and has two calculations by `method`: one on `surface`, and a search within
    `limits`. The layers run on level as far as the limits and the excavations reach. `allows_tension` is not written.
    """
    extent = _extent(section, limits)
    surface = _on_same_side(surface, section)
    documents = Documents(extent)
    stages = []
    for number, stage in enumerate(section.stages, 1):
        is_last = number == len(section.stages)
        stages.append(documents.add_stage(stage, f"Stage {number}", limits.forbidden_lines if is_last else ()))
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
    """From where to where the file's layers must run."""
    layers_x = np.concatenate([layer.polygon[:, 0] for stage in section.stages for layer in stage.layers])
    left, right = layers_x.min(), layers_x.max()
    needed = [x for x in (*limits.entry_x, *limits.exit_x) if x not in ANYWHERE]
    for stage in section.stages:
        for excavation in stage.excavations:
            needed += [excavation[0, 0], excavation[-1, 0]]
    from_x = min((x - _MARGIN_M for x in needed if x < left), default=left)
    to_x = max((x + _MARGIN_M for x in needed if x > right), default=right)
    return float(from_x), float(to_x)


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
    high = max(value, low) + reach if limit[1] == ANYWHERE[1] else limit[1]
    return low, high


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
    constraints = _constraints(limits, extent)
    centre = point(surface.active_x, surface.active_z)
    radius = centre["Z"] - surface.tangent_z
    no_spencer = {"IsEnabled": False, "MinimumAngleBetweenSlices": 0.0, "MinimumThrustLinePercentageInsideSlices": 0.0}
    return {
        "CalculationType": "Deterministic",
        "ModelFactorMean": 1.0,
        "ModelFactorStandardDeviation": 0.0,
        "Bishop": labelled(Circle={"Center": centre, "Radius": radius}),
        "BishopBruteForce": {
            "SearchGrid": _search_grid(active),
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


def _search_grid(area: Area) -> Json:
    """A square grid of centres over the area, with `_GRID_STEPS` along its longer side."""
    (left, right), (bottom, top) = area
    space = max(right - left, top - bottom, GRID_M) / _GRID_STEPS

    def point_count(length: float) -> int:
        return int(length / space + 1e-6) + 1  # rounding must not lose the last point

    return labelled(
        BottomLeft=point(left, bottom),
        Space=space,
        NumberOfPointsInX=point_count(right - left),
        NumberOfPointsInZ=point_count(top - bottom),
    )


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
