"""The calculations of a .stix file, with their surfaces, searches and stored results."""

from collections.abc import Iterator
from functools import cache
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..core.limits import too_large
from ..core.text import InputError, Text, translated
from ..dikes.cross_section import Method, Section
from .archive import Archive, Node, by_id
from .calculation import Calculation
from .stages import NOT_MODELLED, StageReader
from .surfaces import fixed_surface, search_areas, stored_surface

MAX_STAGES = 50
MAX_CALCULATIONS = 200

_METHODS: dict[str, Method] = {
    "Bishop": "bishop",
    "BishopBruteForce": "bishop",
    "UpliftVan": "uplift_van",
    "UpliftVanParticleSwarm": "uplift_van",
}
_LARGEST_FACTOR = 1e300

_EMPTY = translated("holds no D-Stability scenario or stage")
_NEWER = translated("only content versions 1 and 2 can be read")


class _Entry(NamedTuple):
    """A calculation as the file lists it. `links` and each of the `stages` hold the ids of their documents."""

    name: str
    label: str
    links: Node
    stages: list[Node]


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
    # Calculations share their stages, so each is read once. A node cannot be hashed, and goes by its identity.
    stage_nodes = {id(stage): stage for entry in entries for stage in entry.stages}

    @cache
    def read_stage(identity: int, design: bool, analysed: bool) -> StageReader:
        return StageReader(archive, stage_nodes[identity], soils, design=design, analysed=analysed)

    calculations = []
    for entry in entries:
        settings = archive.linked("calculationsettings", entry.links["CalculationSettingsId"])
        design = settings["CalculationType"].text() == "Design"
        stages = [read_stage(id(stage), design, analysed=stage is entry.stages[-1]) for stage in entry.stages]
        calculations.append(_calculation(entry, settings, archive.find("results", entry.links["ResultId"]), stages))
    return tuple(calculations)


def _entries(archive: Archive) -> Iterator[_Entry]:
    return _scenario_entries(archive) if archive.names("scenarios") else _stage_entries(archive)


def _scenario_entries(archive: Archive) -> Iterator[_Entry]:
    """A scenario has its stages, and any number of calculations on the last."""
    for name, label, scenario in _documents(archive, "scenarios"):
        stages = scenario["Stages"].items(MAX_STAGES)
        if not stages:
            raise scenario.error(_EMPTY)
        for number, links in enumerate(scenario["Calculations"].items(MAX_CALCULATIONS)):
            distinct_labels = dict.fromkeys(filter(None, (label, links["Label"].text())))
            yield _Entry(f"{name}/calc{number}", ": ".join(distinct_labels), links, stages)


def _stage_entries(archive: Archive) -> Iterator[_Entry]:
    """In a file from before 2023 each stage is a calculation, with the earlier stages as its history."""
    history: list[Node] = []
    for name, label, stage in _documents(archive, "stages"):
        history.append(stage)
        if len(history) > MAX_STAGES:
            raise InputError(too_large(MAX_STAGES, translated("stages")), archive.path)
        yield _Entry(name, label, stage, history.copy())


def _documents(archive: Archive, folder: str) -> Iterator[tuple[str, str, Node]]:
    """The name, the label and the content of each document in a folder."""
    for member in archive.names(folder):
        document = archive.document(member)
        if document["ContentVersion"].text() not in ("", "1", "2"):
            raise document["ContentVersion"].error(_NEWER)
        yield PurePosixPath(member).stem, document["Label"].text(), document


def _calculation(entry: _Entry, settings: Node, result: Node | None, stages: list[StageReader]) -> Calculation:
    analysis_type = settings["AnalysisType"].text()
    calculation_type = settings["CalculationType"].text()
    method = _METHODS.get(analysis_type)
    section = Section(tuple(stage.stage for stage in stages))
    analysed = stages[-1]
    phreatic = analysed.stage.phreatic

    setting_problems = _unsupported_settings(analysis_type, calculation_type)
    section_problems = [problem for stage in stages for problem in stage.problems]

    own = settings[analysis_type]
    fixed = fixed_surface(analysis_type, own)
    search = search_areas(analysis_type, own, analysed.forbidden_lines)
    has_spencer_plane = method is None and bool(own["SlipPlane"].value or own["SlipPlaneA"].value)
    return Calculation(
        name=entry.name,
        label=entry.label,
        analysis_type=analysis_type,
        calculation_type=calculation_type,
        method=method,
        section=None if section_problems or analysed.unknown_strengths else section,
        partial_section=None if section_problems or setting_problems else section,
        unsupported=tuple(dict.fromkeys([*setting_problems, *section_problems, *analysed.unknown_strengths])),
        min_effective_stress_kpa=settings["MinimumEffectiveStress"].number(0),
        water_level_m=None if phreatic is None else float(phreatic[[0, -1], 1].max()),
        stored_factor=_stored_factor(result["FactorOfSafety"]) if result else None,
        stored_surface=stored_surface(method, result) if method and result else None,
        fixed_surface=fixed,
        search=search,
        is_set_up=bool(result or fixed or search or has_spencer_plane),
    )


def _unsupported_settings(analysis_type: str, calculation_type: str) -> list[Text]:
    found = []
    if analysis_type not in _METHODS:
        found.append(translated("the method {name}").format(name=analysis_type or "None"))
    if calculation_type not in ("Deterministic", "Design"):
        found.append(translated("calculation type {name}").format(name=calculation_type or "None"))
    return [NOT_MODELLED.format(what=what) for what in found]


def _stored_factor(node: Node) -> float | None:
    """A calculation that failed may leave anything here."""
    return float(node.value) if type(node.value) in (int, float) and 0 <= node.value < _LARGEST_FACTOR else None
