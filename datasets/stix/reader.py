"""The calculations of a .stix file, with their surfaces, searches and stored results."""

import math
from collections.abc import Iterator
from functools import cache
from os import PathLike
from pathlib import Path, PurePosixPath

from ..core.limits import too_large
from ..core.records import Floats
from ..core.text import InputError, translated
from ..dikes.cross_section import ANYWHERE, Bounds, Method, SearchLimits, Section, SlipSurface
from .archive import Archive, Node, by_id
from .calculation import EVERYWHERE, Area, Calculation, SearchAreas
from .stages import NOT_MODELLED, StageReader

MAX_STAGES = 50
MAX_CALCULATIONS = 200

_METHODS: dict[str, Method] = {
    "Bishop": "bishop",
    "BishopBruteForce": "bishop",
    "UpliftVan": "uplift_van",
    "UpliftVanParticleSwarm": "uplift_van",
}
_EMPTY = translated("holds no D-Stability scenario or stage")
_NEWER = translated("only content versions 1 and 2 can be read")


def read_stix(path: str | PathLike[str]) -> tuple[Calculation, ...]:
    """Every calculation in the file, in the file's order. A damaged or oversized file raises `InputError`."""
    path = Path(path)
    try:
        archive = Archive(path)
    except OSError as error:
        raise InputError(translated("cannot be read"), path) from error
    entries = []
    for entry in _entries(archive):
        entries.append(entry)
        if len(entries) > MAX_CALCULATIONS:
            raise InputError(too_large(MAX_CALCULATIONS, translated("calculations")), path)
    if not entries:
        raise InputError(_EMPTY, path)
    soils = by_id(archive.document("soils.json")["Soils"].items())
    links = {id(stage): stage for *_, stages in entries for stage in stages}

    @cache
    def read_stage(key: int, design: bool, analysed: bool) -> StageReader:
        return StageReader(archive, links[key], soils, design=design, analysed=analysed)

    calculations = []
    for name, label, node, stages in entries:
        settings = archive.linked("calculationsettings", node["CalculationSettingsId"])
        design = settings["CalculationType"].text() == "Design"
        read = [read_stage(id(stage), design, stage is stages[-1]) for stage in stages]
        calculations.append(_calculation(name, label, settings, archive.find("results", node["ResultId"]), read))
    return tuple(calculations)


def _entries(archive: Archive) -> Iterator[tuple[str, str, Node, list[Node]]]:
    """The name, label, links and stages of each calculation."""
    scenarios, history = archive.names("scenarios"), []
    for member in scenarios or archive.names("stages"):
        document, name = archive.document(member), PurePosixPath(member).stem
        if document["ContentVersion"].text() not in ("", "1", "2"):
            raise document["ContentVersion"].error(_NEWER)
        label = document["Label"].text()
        if not scenarios:
            history = [*history, document]
            if len(history) > MAX_STAGES:
                raise InputError(too_large(MAX_STAGES, translated("stages")), archive.path)
            yield name, label, document, history
            continue
        stages = document["Stages"].items(MAX_STAGES)
        if not stages:
            raise document.error(_EMPTY)
        for number, node in enumerate(document["Calculations"].items(MAX_CALCULATIONS)):
            labels = dict.fromkeys(filter(None, (label, node["Label"].text())))
            yield f"{name}/calc{number}", ": ".join(labels), node, stages


def _calculation(name: str, label: str, settings: Node, result: Node | None, stages: list[StageReader]) -> Calculation:
    analysis_type, calculation_type = settings["AnalysisType"].text(), settings["CalculationType"].text()
    method, own = _METHODS.get(analysis_type), settings[analysis_type]
    of_section = [problem for stage in stages for problem in stage.problems]
    others = []
    if method is None:
        others.append(translated("the method {name}").format(name=analysis_type or "None"))
    if calculation_type not in ("Deterministic", "Design"):
        others.append(translated("calculation type {name}").format(name=calculation_type or "None"))
    section, unknown = Section(tuple(stage.stage for stage in stages)), stages[-1].unknown_strengths
    phreatic = section.stages[-1].phreatic
    fixed, search = _fixed_surface(analysis_type, own), _search(analysis_type, own, stages[-1].forbidden_lines)
    has_spencer_plane = method is None and bool(own["SlipPlane"].value or own["SlipPlaneA"].value)
    return Calculation(
        name=name,
        label=label,
        analysis_type=analysis_type,
        calculation_type=calculation_type,
        method=method,
        section=None if of_section or unknown else section,
        partial_section=None if of_section or others else section,
        unsupported=tuple(dict.fromkeys([*(NOT_MODELLED.format(what=what) for what in others), *of_section, *unknown])),
        min_effective_stress_kpa=settings["MinimumEffectiveStress"].number(0),
        water_level_m=None if phreatic is None else float(phreatic[[0, -1], 1].max()),
        stored_factor=_stored_factor(result["FactorOfSafety"]) if result else None,
        stored_surface=_stored_surface(method, result) if method and result else None,
        fixed_surface=fixed,
        search=search,
        is_set_up=bool(result or fixed or search or has_spencer_plane),
    )


def _stored_factor(node: Node) -> float | None:
    """A calculation that failed may leave anything here."""
    return float(node.value) if type(node.value) in (int, float) and 0 <= node.value < 1e300 else None


def _surface(one: tuple[float, float], other: tuple[float, float], tangent_z: float) -> SlipSurface | None:
    if math.isnan(sum((*one, *other, tangent_z))):
        return None
    left, right = sorted((one, other))
    return SlipSurface(*left, *right, tangent_z)


def _circle(node: Node) -> SlipSurface | None:
    centre = node["Center"].point(math.nan)
    return _surface(centre, centre, centre[1] - node["Radius"].number(math.nan))


def _stored_surface(method: Method, result: Node) -> SlipSurface | None:
    if method == "bishop":
        return _circle(result["Circle"])
    left, right = result["LeftCenter"].point(math.nan), result["RightCenter"].point(math.nan)
    return _surface(left, right, result["TangentLine"].number(math.nan))


def _fixed_surface(analysis_type: str, own: Node) -> SlipSurface | None:
    if analysis_type == "Bishop":
        return _circle(own["Circle"])
    if analysis_type != "UpliftVan":
        return None
    plane = own["SlipPlane"]
    first, second = plane["FirstCircleCenter"].point(math.nan), plane["SecondCircleCenter"].point(math.nan)
    return _surface(first, second, first[1] - plane["FirstCircleRadius"].number(math.nan))


def _span(start: float, length: float) -> Bounds:
    return (start, start + length) if length >= 0 else (start + length, start)


def _search(analysis_type: str, own: Node, forbidden_lines: tuple[Floats, ...]) -> SearchAreas | None:
    def steps(start: float, node: Node, count_key: str) -> Bounds:
        return _span(start, node["Space"].number(math.nan) * max(node[count_key].number(1) - 1, 0))

    def area(node: Node) -> Area:
        x, z = node["TopLeft"].point(math.nan)
        return _span(x, node["Width"].number(math.nan)), _span(z, -node["Height"].number(math.nan))

    if analysis_type == "BishopBruteForce":
        grid, lines = own["SearchGrid"], own["TangentLines"]
        x, z = grid["BottomLeft"].point(math.nan)
        centres = ((steps(x, grid, "NumberOfPointsInX"), steps(z, grid, "NumberOfPointsInZ")),) * 2
        tangent_z = steps(lines["BottomTangentLineZ"].number(math.nan), lines, "NumberOfTangentLines")
    elif analysis_type == "UpliftVanParticleSwarm":
        centres = area(own["SearchAreaA"]), area(own["SearchAreaB"])
        tangent_z = _span(own["TangentArea"]["TopZ"].number(math.nan), -own["TangentArea"]["Height"].number(math.nan))
    else:
        return None
    if math.isnan(sum((*tangent_z, *(edge for centre in centres for bounds in centre for edge in bounds)))):
        return None
    if own["GridEnhancements"]["ExtrapolateSearchSpace"].flag():
        centres = EVERYWHERE, EVERYWHERE
    constraints = own["SlipPlaneConstraints"]

    def zone(letter: str) -> Bounds:
        if not constraints[f"IsZone{letter}ConstraintsEnabled"].flag():
            return ANYWHERE
        return _span(constraints[f"XLeftZone{letter}"].number(), constraints[f"WidthZone{letter}"].number())

    def least_m(size: str) -> float:
        enabled = constraints["IsSizeConstraintsEnabled"].flag()
        return max(0.0, constraints[f"MinimumSlipPlane{size}"].number(0)) if enabled else 0.0

    common = SearchLimits(
        tangent_z=tangent_z,
        min_depth_m=least_m("Depth"),
        min_length_m=least_m("Length"),
        forbidden_lines=forbidden_lines,
    )
    return SearchAreas((centres[0], centres[1]), (zone("A"), zone("B")), common)
