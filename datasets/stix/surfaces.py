"""The slip surfaces and the searches in a .stix file. One that is not filled in whole is None."""

import math

from ..core.records import Floats
from ..dikes.cross_section import ANYWHERE, Bounds, Method, SearchLimits, SlipSurface
from .archive import Node
from .calculation import EVERYWHERE, Area, SearchAreas


def stored_surface(method: Method, result: Node) -> SlipSurface | None:
    """The critical surface in the `result` that D-Stability saved."""
    if method == "bishop":
        return _circle(result["Circle"])
    left, right = result["LeftCenter"].point(math.nan), result["RightCenter"].point(math.nan)
    return _surface(left, right, result["TangentLine"].number(math.nan))


def fixed_surface(analysis_type: str, own: Node) -> SlipSurface | None:
    """The one surface that the calculation is set to. `own` holds the settings of its `analysis_type`."""
    if analysis_type == "Bishop":
        return _circle(own["Circle"])
    if analysis_type != "UpliftVan":
        return None
    plane = own["SlipPlane"]
    first, second = plane["FirstCircleCenter"].point(math.nan), plane["SecondCircleCenter"].point(math.nan)
    return _surface(first, second, first[1] - plane["FirstCircleRadius"].number(math.nan))


def search_areas(analysis_type: str, own: Node, forbidden_lines: tuple[Floats, ...]) -> SearchAreas | None:
    """Where the calculation searches. `own` holds the settings of its `analysis_type`."""
    if analysis_type == "BishopBruteForce":
        centres, tangent_z = _grid_search(own)
    elif analysis_type == "UpliftVanParticleSwarm":
        centres, tangent_z = _swarm_search(own)
    else:
        return None
    if any(math.isnan(low + high) for low, high in (tangent_z, *centres[0], *centres[1])):
        return None
    if own["GridEnhancements"]["ExtrapolateSearchSpace"].flag():
        centres = EVERYWHERE, EVERYWHERE
    constraints = own["SlipPlaneConstraints"]
    common = SearchLimits(
        tangent_z=tangent_z,
        min_depth_m=_least_m(constraints, "Depth"),
        min_length_m=_least_m(constraints, "Length"),
        forbidden_lines=forbidden_lines,
    )
    return SearchAreas(centres, (_zone(constraints, "A"), _zone(constraints, "B")), common)


def _surface(one: tuple[float, float], other: tuple[float, float], tangent_z: float) -> SlipSurface | None:
    if math.isnan(sum((*one, *other, tangent_z))):
        return None
    left, right = sorted((one, other))
    return SlipSurface(*left, *right, tangent_z)


def _circle(node: Node) -> SlipSurface | None:
    centre = node["Center"].point(math.nan)
    return _surface(centre, centre, centre[1] - node["Radius"].number(math.nan))


def _span(start: float, length: float) -> Bounds:
    return (start, start + length) if length >= 0 else (start + length, start)


def _grid_search(own: Node) -> tuple[tuple[Area, Area], Bounds]:
    """The area of Bishop's one centre, twice, and the tangent levels."""

    def steps(start: float, node: Node, count_key: str) -> Bounds:
        return _span(start, node["Space"].number(math.nan) * max(node[count_key].number(1) - 1, 0))

    grid, lines = own["SearchGrid"], own["TangentLines"]
    x, z = grid["BottomLeft"].point(math.nan)
    area = steps(x, grid, "NumberOfPointsInX"), steps(z, grid, "NumberOfPointsInZ")
    return (area, area), steps(lines["BottomTangentLineZ"].number(math.nan), lines, "NumberOfTangentLines")


def _swarm_search(own: Node) -> tuple[tuple[Area, Area], Bounds]:
    """The areas of Uplift-Van's two centres, and the tangent levels."""

    def area(node: Node) -> Area:
        x, z = node["TopLeft"].point(math.nan)
        return _span(x, node["Width"].number(math.nan)), _span(z, -node["Height"].number(math.nan))

    centres = area(own["SearchAreaA"]), area(own["SearchAreaB"])
    tangents = own["TangentArea"]
    return centres, _span(tangents["TopZ"].number(math.nan), -tangents["Height"].number(math.nan))


def _zone(constraints: Node, letter: str) -> Bounds:
    if not constraints[f"IsZone{letter}ConstraintsEnabled"].flag():
        return ANYWHERE
    return _span(constraints[f"XLeftZone{letter}"].number(), constraints[f"WidthZone{letter}"].number())


def _least_m(constraints: Node, size: str) -> float:
    if not constraints["IsSizeConstraintsEnabled"].flag():
        return 0.0
    return max(0.0, constraints[f"MinimumSlipPlane{size}"].number(0))
