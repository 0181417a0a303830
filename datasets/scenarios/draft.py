"""Drafting the mapping file of a water board's folder, for its owner to check."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..core.text import InputError, Language, Text, translated
from .guess import Guess
from .headers import KINDS, NAMES, Kind
from .mapping import TableEntry, within
from .tables import Table

MAPPING_NAME = "mapping.yaml"

_TITLE = translated("Check this file, and give it to --profiles. A key that is left out is guessed; null means none.")
_CHOOSE = translated("Choose one:")
_ABSENT = translated("Not in this table: {names}")
_ABOUT = {
    "trajectory": translated("It gives the norm, and a pipe table may put it before a section's name."),
    "trajectory_length_m": translated("The length of the whole trajectory."),
    "sections": translated("A row for each dike section, which names its cross-section."),
    "scenarios": translated("A row for each subsoil scenario, with its .stix file and its chance."),
    "piping": translated("A row for each piping scenario."),
    "water_levels": translated("The tables of water levels. The braces stand for each section's location."),
    "subsoil": translated("A D-Soil Model file, for the sections that have no rows of piping input."),
    "file_prefixes": translated("For a cross-section whose .stix files start with another name."),
    "defaults": translated("Any key of the YAML file beside a .stix file."),
}
_SPARE = translated("Serves no section: {name}")
_EXAMPLES = {
    "trajectory": "38-1",
    "trajectory_length_m": "20000",
    "sections": "{file: FILE, columns: {section: HEADER, cross_section: HEADER}}",
    "scenarios": "{file: FILE, columns: {cross_section: HEADER, file: HEADER, chance: HEADER}}",
    "piping": "{file: FILE, columns: {cross_section: HEADER, chance: HEADER, d70_m: HEADER}}",
    "water_levels": '"levels/{}.txt"',
    "subsoil": "{file: FILE.soil, segments: {SECTION: SEGMENT}}",
    "file_prefixes": "{CROSS_SECTION: START_OF_FILE_NAMES}",
    "defaults": "{waves: {height_m: 0.45, decimation_height_m: 0.5}}",
}


def draft_mapping(folder: Path, guess: Guess, spare_files: Sequence[Path], out: Path, language: Language) -> bytes:
    """A mapping file for the folder `out`, with all that is known or guessed. What is not stands there as a comment."""

    def comment(text: Text) -> str:
        return "# " + " ".join(text.say(language).split())

    lines = [comment(_TITLE), "format_version: 1", f"folder: {_yaml(_relative(folder, out))}"]
    values = guess.mapping.model_dump(mode="json", exclude_unset=True)
    for key, about in _ABOUT.items():
        lines += ["", comment(about)]
        if key == "file_prefixes":
            lines += [comment(_SPARE.format(name=file.name)) for file in spare_files]
        if key in guess.rivals:
            lines += [comment(_CHOOSE), *(f"# {key}: {_option(key, name)}" for name in guess.rivals[key])]
        elif key not in values:
            lines.append(f"# {key}: {_EXAMPLES[key]}")
        elif key in KINDS and (entry := getattr(guess.mapping, key)):
            columns = _columns(folder, key, entry)
            lines += [f"{key}:", f"  file: {_yaml(entry.file)}", *(["  columns:"] if columns else [])]
            lines += [f"    {ours}: {_yaml(theirs)}" for ours, theirs in columns.items()]
            if absent := [name for name in NAMES[key] if name not in columns]:
                lines.append("    " + comment(_ABSENT.format(names=", ".join(absent))))
        else:
            lines.append(f"{key}: {_yaml(values[key])}")
    return "\n".join([*lines, ""]).encode()


def _columns(folder: Path, kind: Kind, entry: TableEntry) -> dict[str, str]:
    with suppress(InputError):  # the command warns of it
        return Table(within(folder, entry.file), kind, entry.columns).headers
    return entry.columns


def _option(key: str, name: str) -> str:
    return _yaml({"file": name} if key == "subsoil" else name)


def _yaml(value: object) -> str:
    """JSON is YAML too, and its quotes keep any name from being read as something else."""
    return json.dumps(value, ensure_ascii=False)


def _relative(folder: Path, start: Path) -> str:
    try:
        return Path(os.path.relpath(folder.resolve(), start.resolve())).as_posix()
    except ValueError:  # on another drive
        return folder.resolve().as_posix()
