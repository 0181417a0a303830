"""A water board's folder, sorted by dike section: its scenarios, their chances, its water levels and piping input."""

import math
import os
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..core.text import InputError, Text, first_few, translated
from ..core.yaml_files import read_yaml
from ..dikes.profile_files import DEFAULTS_NAME, ProfileFile, SubsoilEntry
from .file_names import files_under, owner_of
from .guess import Guess
from .headers import Kind
from .locate import holds_profiles, locate, mapping_file_of
from .mapping import KEY_MARK, TableEntry, within
from .piping_rows import PipingRow, piping_row
from .tables import Row, Table

_PER_CENT = 100
_PER_CENT_ROUNDING = 0.21
_MOST_NAMED = 60
_WHOLE_NUMBER = re.compile(r"^([0-9]+)[.,]0+$")  # as a column with blanks is often saved

_RIVALS = translated(
    "{key} could be any of {names}. Draft a mapping file with `dijkfilter dikes FOLDER --out DIR`, and choose there"
)
_NO_TABLES = translated(
    "has no table that says which .stix files serve which dike section. Name one in a mapping file, which "
    "`dijkfilter dikes FOLDER --out DIR` drafts, or give the folder that holds the .stix files themselves"
)
_NOTHING_SERVED = translated("none of its .stix files belongs to a dike section of {table}")
_NOT_KNOWN = translated("'{name}' is not known; choose from: {names}")
_OTHER_ROW = translated("section {name} has another row, with other values")
_NO_FILE = translated("the folder has no file '{name}'")
_SAME_NAME = translated("the folder has several files named '{name}'; give its subfolder too")
_GUESSED = translated("In {folder}, this was guessed: {what}. A mapping file can say otherwise.")
_UNUSED_TABLES = translated("In {folder}, these tables are not used: {names}.")
_UNUSED_COLUMNS = translated("In {folder}, these columns of piping input are not used: {names}.")
_UNUSED_ROWS = translated("In {folder}, the rows of these belong to no section: {names}.")
_NO_STIX = translated("In {folder}, {count} sections have no .stix file, and so no profile of their own: {names}.")
_UNUSED_FILES = translated("In {folder}, {count} .stix files serve no section: {names}.")
_NO_LEVELS = translated("In {folder}, these sections have no table of water levels: {names}.")
_NO_PIPING = translated("In {folder}, these sections have no rows of piping input: {names}.")


@dataclass(frozen=True)
class ScenarioFile:
    """A subsoil scenario's .stix file and its chance. Without a `path`, `fault` says why there is none."""

    name: str
    path: Path | None
    chance: float | None = None
    fault: Text | None = None


@dataclass(frozen=True)
class DikeSection:
    """What the folder holds for one dike section. A `fault` in its rows fails the section, and no other."""

    name: str
    cross_section: str
    scenarios: tuple[ScenarioFile, ...] = ()
    piping: tuple[PipingRow, ...] = ()
    water_levels: Path | None = None
    subsoil: SubsoilEntry | None = None
    fault: Text | None = None


@dataclass(frozen=True)
class BoardFolder:
    """A folder's sections, as its `tables` give them. `defaults` serve all its .stix files but the `spare_files`."""

    tables: tuple[Path, ...]
    sections: tuple[DikeSection, ...]
    defaults: ProfileFile
    spare_files: tuple[Path, ...]
    remarks: tuple[Text, ...]


def read_board_folder(path: Path) -> BoardFolder | None:
    """The folder that this path is, or that this mapping file names. No .stix file is opened.

    Returns None for a profile, and for a plain folder of them. Raises `InputError` if it cannot be told which file
    holds what, or if a table as a whole cannot be used.
    """
    is_mapped = mapping_file_of(path) is not None
    if not is_mapped and not path.is_dir():
        return None
    folder, guess = locate(path)
    is_plain = not is_mapped and holds_profiles(folder)
    if not (guess.mapping.sections or guess.mapping.scenarios or guess.rivals):
        if is_mapped or (not is_plain and stix_files(folder)):
            raise InputError(_NO_TABLES, path)
        return None
    for key, names in guess.rivals.items():
        raise InputError(_RIVALS.format(key=key, names=", ".join(names)), path)
    reader = _Reader(folder, guess)
    found = reader.board_folder()
    if any(section.scenarios for section in found.sections):
        return found
    if is_plain:
        return None
    raise InputError(_NOTHING_SERVED.format(table=reader.sections.path.name), path)


class _Reader:
    """Joins the tables and the files. Without a table of sections, that of the scenarios names them."""

    def __init__(self, folder: Path, guess: Guess) -> None:
        self.folder, self.guess, self.mapping = folder, guess, guess.mapping
        self.scenarios, self.piping = self._table("scenarios"), self._table("piping")
        sections = self._table("sections") or self.scenarios
        assert sections
        self.sections = sections
        self.scenario_rows, self.piping_rows = self._by_key(self.scenarios), self._by_key(self.piping)
        self.used_rows: set[Row] = set()
        self.files = stix_files(folder)
        self.by_name = {file.relative_to(folder).as_posix().casefold(): file for file in files_under(folder)}
        self.by_stem: dict[str, list[Path]] = defaultdict(list)
        for file in self.files:
            self.by_stem[file.stem.casefold()].append(file)
        # All cross-sections that any table knows take part, so that RW162 does not take the files of RW162_2.
        rows = [*sections.rows, *(self.scenarios.rows if self.scenarios else ())]
        names = {_cross_section(row, self.scenarios) for row in rows} - {""}
        _check_known(self.mapping.file_prefixes, names, "file_prefixes")
        prefixes = names | set(self.mapping.file_prefixes.values())
        self.by_prefix: dict[str, list[Path]] = defaultdict(list)
        for file in self.files:
            if owner := owner_of(file.relative_to(folder), prefixes):
                self.by_prefix[owner.casefold()].append(file)

    def board_folder(self) -> BoardFolder:
        by_name: dict[str, DikeSection] = {}
        if self.mapping.subsoil:
            _check_known(self.mapping.subsoil.segments, set(map(_section, self.sections.rows)), "subsoil.segments")
        for row in self.sections.rows:
            section = self._section(row)
            first = by_name.setdefault(section.name.casefold(), section)
            if first != replace(section, name=first.name):
                fault = InputError(_OTHER_ROW.format(name=section.name), *row.place()).text
                scenarios = first.scenarios or section.scenarios
                by_name[section.name.casefold()] = replace(first, scenarios=scenarios, fault=fault)
        sections = tuple(by_name.values())
        used = {scenario.path for section in sections for scenario in section.scenarios}
        spare = tuple(file for file in self.files if file not in used)
        tables = tuple(table.path for table in (self.sections, self.scenarios, self.piping) if table)
        return BoardFolder(tables, sections, self._defaults(), spare, self._remarks(sections, spare))

    def _table(self, kind: Kind) -> Table | None:
        entry: TableEntry | None = getattr(self.mapping, kind)
        return Table(within(self.folder, entry.file), kind, entry.columns) if entry else None

    def _full_name(self, row: Row) -> str:
        """The row's section, with its trajectory before it if that is known."""
        name, trajectory = _section(row), self.mapping.trajectory
        if trajectory is None:
            return name
        return f"{trajectory}/{name.removeprefix(f'{trajectory}/').removeprefix(f'{trajectory}_')}"

    def _by_key(self, table: Table | None) -> dict[str, list[Row]]:
        """The rows by their section, or by their cross-section if the table names no sections."""
        rows: dict[str, list[Row]] = defaultdict(list)
        for row in table.rows if table else ():
            rows[_key_into(table, self._full_name(row), row.text("cross_section"))].append(row)
        return rows

    def _section(self, row: Row) -> DikeSection:
        name = self._full_name(row)
        cross_section = _cross_section(row, self.scenarios)
        section = DikeSection(name, cross_section, water_levels=self._water_levels(row), subsoil=self._subsoil(row))
        listed = self.scenario_rows.get(_key_into(self.scenarios, name, cross_section), [])
        piping_key = row.text("piping") if "piping" in self.sections.headers else cross_section
        piping = self.piping_rows.get(_key_into(self.piping, name, piping_key), [])
        self.used_rows.update(listed, piping)
        section = replace(section, scenarios=self._scenario_files(listed, cross_section))
        try:
            if any(map(self._names_file, listed)):
                files = zip(section.scenarios, _chances(listed), strict=True)
                section = replace(section, scenarios=tuple(replace(file, chance=chance) for file, chance in files))
            return replace(section, piping=tuple(map(piping_row, piping, _chances(piping))))
        except InputError as error:
            return replace(section, fault=error.text)

    def _scenario_files(self, listed: list[Row], cross_section: str) -> tuple[ScenarioFile, ...]:
        """The files that the table lists. If it names none, as beside a summed result, they go by their own names."""
        if any(map(self._names_file, listed)):
            return tuple(map(self._listed_file, listed))
        prefix = self.mapping.file_prefixes.get(cross_section, cross_section)
        return tuple(ScenarioFile(file.stem, file) for file in self.by_prefix.get(prefix.casefold(), ()))

    def _names_file(self, row: Row) -> bool:
        return bool(row.text("file")) or row.text("scenario").casefold() in self.by_stem

    def _listed_file(self, row: Row) -> ScenarioFile:
        typed = (row.text("file") or row.text("scenario")).replace("\\", "/")
        path = typed.casefold().removesuffix(".stix")
        # A path from another computer still ends in the right name.
        exact = self.by_name.get(f"{path}.stix")
        found = [exact] if exact else self.by_stem.get(path.rpartition("/")[2], [])
        if len(found) == 1:
            return ScenarioFile(found[0].stem, found[0])
        fault = InputError((_SAME_NAME if found else _NO_FILE).format(name=typed), *row.place())
        return ScenarioFile(typed.rpartition("/")[2].removesuffix(".stix") or str(row.number), None, fault=fault.text)

    def _water_levels(self, row: Row) -> Path | None:
        pattern = self.mapping.water_levels
        if pattern is None or KEY_MARK not in pattern:
            return None if pattern is None else within(self.folder, pattern)
        location = row.text("water_levels") if "water_levels" in self.sections.headers else _section(row)
        name = pattern.replace(KEY_MARK, location).replace("\\", "/")
        path = self.by_name.get(name.casefold(), self.folder / name)
        return path if location and os.path.isfile(path) else None  # noqa: PTH113 (pathlib's raises on an odd name)

    def _subsoil(self, row: Row) -> SubsoilEntry | None:
        entry = self.mapping.subsoil
        segment = entry and entry.segments.get(_section(row), row.text("segment"))
        return SubsoilEntry(file=within(self.folder, entry.file), segment=segment) if entry and segment else None

    def _defaults(self) -> ProfileFile:
        """The mapping's `defaults`, over the folder's own, over the trajectory."""
        of_trajectory = self.mapping.model_dump(include={"trajectory", "trajectory_length_m"}, exclude_none=True)
        file = self.by_name.get(f"{DEFAULTS_NAME}.yaml") or self.by_name.get(f"{DEFAULTS_NAME}.yml")
        shared = read_yaml(file, ProfileFile) if file else ProfileFile()
        return self.mapping.defaults.over(shared.over(ProfileFile(**of_trajectory))).seen_from(self.folder)

    def _remarks(self, sections: Sequence[DikeSection], spare: Sequence[Path]) -> tuple[Text, ...]:
        folder, mapping = self.folder.resolve().name, self.mapping
        served = [section for section in sections if section.scenarios]
        without_piping = [one.name for one in served if not (one.piping or one.subsoil or one.fault)]
        rows = (row for table in (self.scenarios, self.piping) if table for row in table.rows)
        strays = dict.fromkeys(f"{_section(row)} ({row.table.path.name})" for row in rows if row not in self.used_rows)
        lists = {
            _UNUSED_TABLES: self.guess.unused,
            _UNUSED_COLUMNS: self.piping.unused_headers if self.piping else [],
            _UNUSED_ROWS: list(strays),
            _NO_STIX: [section.name for section in sections if not section.scenarios],
            _UNUSED_FILES: [file.name for file in spare],
            _NO_LEVELS: [section.name for section in served if not section.water_levels and mapping.water_levels],
            _NO_PIPING: without_piping if self.piping else [],
        }
        values = {key: getattr(mapping, key) for key in self.guess.guessed}
        guessed = [Text.join([key, getattr(value, "file", value)], " = ") for key, value in values.items()]
        remarks = [_GUESSED.format(folder=folder, what=Text.join(guessed, "; "))] if guessed else []
        for text, names in lists.items():
            if names:
                remarks.append(text.format(folder=folder, count=len(names), names=first_few(names, _MOST_NAMED)))
        return tuple(remarks)


def stix_files(folder: Path) -> list[Path]:
    """The D-Stability files in a folder and its subfolders."""
    return [file for file in files_under(folder) if file.suffix.lower() == ".stix"]


def _section(row: Row) -> str:
    return row.text("section") or row.text("cross_section")


def _cross_section(row: Row, scenarios: Table | None) -> str:
    """A table of scenarios that has no cross-sections takes each section to be its own."""
    return row.text("section" if row.table is scenarios and "cross_section" not in row.cells else "cross_section")


def _key_into(table: Table | None, section: str, cross_section: str) -> str:
    """Under which of its two names `_by_key` has the rows of a section."""
    if table and "section" in table.headers:
        return section.casefold()
    return _WHOLE_NUMBER.sub(r"\1", cross_section).casefold()


def _chances(rows: Sequence[Row]) -> list[float | None]:
    """The chances of these scenarios. Those that add up to 100 are percentages."""
    chances = [row.value("chance", 0, _PER_CENT) for row in rows]
    if abs(math.fsum(chance or 0.0 for chance in chances) - _PER_CENT) <= _PER_CENT_ROUNDING:
        return [chance and chance / _PER_CENT for chance in chances]
    return [row.value("chance", 0, 1) for row in rows]


def _check_known(given: dict[str, str], names: set[str], key: str) -> None:
    for name in given:
        if name not in names:
            raise InputError(_NOT_KNOWN.format(name=name, names=first_few(sorted(names))), key)
