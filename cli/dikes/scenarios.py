"""The `dikes` command for a water board's folder of scenarios, and for a D-Soil Model file."""

import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...datasets.core.text import InputError, Language, Text, translated
from ..shared.outputs import Outputs
from ..shared.terminal import Format, print_json, print_table, refusing_bad_input, say, say_each, say_written, warn

if TYPE_CHECKING:
    from ...datasets.scenarios.folders import DikeSection
    from ...datasets.scenarios.soil_files import SoilScenario

_SECTION_HEADERS = ("dike", "cross_section", "scenarios", "piping_scenarios", "water_levels", "remark")
_SOIL_HEADERS = ("segment", "mechanism", "scenario", "chance", "layers", "aquifer_top_m")

_SECTIONS = translated("Dike sections: {count}, of which {served} have .stix files.")
_SEGMENTS = translated(
    "Segments: {count}, with {scenarios} scenarios. To use one, name it under `subsoil` in a profile or a mapping file."
)
_PLAIN = translated("No table ties the profiles in {folder} to dike sections, so each goes by its own name.")
_NO_STIX = translated("holds no .stix file")
_EDITED = translated("is there already, and may hold your changes; remove it, or choose another --out")
_NOTHING_TO_WRITE = translated("has nothing to write for a D-Soil Model file")
_WORST = translated("The worst of the {scenarios} counts, as their chances are absent or do not add up to 1.")
_UNCOVERED = translated("The chances of the {scenarios} leave {chance} uncovered, so no pipe can be cleared.")
_SUBSOIL, _PIPING = translated("subsoil scenarios"), translated("piping scenarios")


def is_board_folder(path: Path) -> bool:
    """Whether this is a folder that is no map, or a mapping file."""
    from ...datasets.dikes.profile_files import is_mapping

    return is_mapping(path) or (os.path.isdir(path) and path.suffix.lower() != ".gdb")  # noqa: PTH112


def show_folder(path: Path, out: Path | None, output_format: Format, language: Language) -> None:
    """Print what each section has, and draft a mapping file in `out`. A draft is also made of what cannot be read."""
    from ...datasets.core.files import read_bytes
    from ...datasets.scenarios.draft import MAPPING_NAME, draft_mapping
    from ...datasets.scenarios.folders import read_board_folder, stix_files
    from ...datasets.scenarios.locate import locate

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        folder, guess = locate(path)
        if not stix_files(folder):
            raise InputError(_NO_STIX, folder)
        try:
            found = read_board_folder(path)
            warnings = found.remarks if found else (_PLAIN.format(folder=str(folder)),)
        except InputError as error:
            if out is None:
                raise
            found, warnings = None, (error.text,)
        if out:
            draft = draft_mapping(folder, guess, found.spare_files if found else (), out, language)
            if os.path.isfile(out / MAPPING_NAME) and read_bytes(out / MAPPING_NAME) != draft:  # noqa: PTH113
                raise InputError(_EDITED, out / MAPPING_NAME)
            written = Outputs(inputs=[path]).write_into(out, {MAPPING_NAME: draft})
    sections = found.sections if found else ()
    warn(warnings, language)
    if output_format == "json":
        dikes = [_section_as_json(section, language) for section in sections]
        print_json({"dikes": dikes, "warnings": say_each(warnings, language), "unused_columns": [], "files": written})
        return
    served = [section for section in sections if section.scenarios]
    if served:
        print_table(_SECTION_HEADERS, [_section_row(section) for section in served], language, right=(2, 3))
    say(_SECTIONS.format(count=len(sections), served=len(served)), language)
    say_written(written, language)


def show_soil(path: Path, out: Path | None, output_format: Format, language: Language) -> None:
    """Print the segments of a D-Soil Model file, with their scenarios."""
    from ...datasets.scenarios.soil_files import read_soil

    with refusing_bad_input(output_format, language):
        if out:
            raise InputError(_NOTHING_TO_WRITE, "--out")
        segments = read_soil(path)
    if output_format == "json":
        found = [asdict(segment) for segment in segments]
        print_json({"dikes": [], "segments": found, "warnings": [], "unused_columns": [], "files": []})
        return
    rows = [
        (segment.name, segment.mechanism, scenario.name, scenario.chance, len(scenario.layers), _sand_top_m(scenario))
        for segment in segments
        for scenario in segment.scenarios
    ]
    print_table(_SOIL_HEADERS, rows, language, right=(3, 4, 5))
    say(_SEGMENTS.format(count=len(segments), scenarios=len(rows)), language)


def _sand_top_m(scenario: "SoilScenario") -> float | None:
    return next((layer.top_m for layer in scenario.layers if layer.is_aquifer), None)


def _section_row(section: "DikeSection") -> tuple[object, ...]:
    piping = len(section.piping) or (section.subsoil and section.subsoil.segment)
    levels = section.water_levels and section.water_levels.name
    return section.name, section.cross_section, len(section.scenarios), piping, levels, _remark(section)


def _section_as_json(section: "DikeSection", language: Language) -> dict[str, Any]:
    return {
        "dike": section.name,
        "cross_section": section.cross_section or None,
        "scenarios": [{"name": one.name, "file": one.path, "chance": one.chance} for one in section.scenarios],
        "piping_scenarios": [{"name": one.name, "chance": one.chance} for one in section.piping],
        "segment": section.subsoil and section.subsoil.segment,
        "water_levels": section.water_levels,
        "remark": _remark(section).say(language) or None,
    }


def _remark(section: "DikeSection") -> Text:
    faults = dict.fromkeys(filter(None, (section.fault, *(scenario.fault for scenario in section.scenarios))))
    subsoil = _on_chances(_SUBSOIL, [scenario.chance for scenario in section.scenarios])
    piping = _on_chances(_PIPING, [scenario.chance for scenario in section.piping])
    return Text.join(faults, "; ") if faults else Text.join([*subsoil, *piping], " ")


def _on_chances(scenarios: Text, chances: Sequence[float | None]) -> list[Text]:
    from ...datasets.scenarios.chances import are_usable, missing_chance

    if chances and (missing := missing_chance(chances)):
        return [_UNCOVERED.format(scenarios=scenarios, chance=missing)]
    return [_WORST.format(scenarios=scenarios)] if len(chances) > 1 and not are_usable(chances) else []
