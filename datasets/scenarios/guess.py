"""Guessing which file of a water board's folder holds what, from the headers of its tables and the names of files."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..core.spelling import plain_name
from ..core.text import InputError
from ..published.tables import signal_norms
from .file_names import files_under, likeliest_patterns
from .headers import KINDS, NEEDED, Kind, candidates
from .mapping import MappingFile, SegmentsEntry, TableEntry, within
from .tables import LAYER_SUFFIXES, PLAIN_SUFFIXES, Table, table_cells

_OF_PIPES = {"medium", "diameter_mm", "verdict"}  # a table with such a column is one of pipes, or of results
_LEVEL_SUFFIXES = (".txt", ".dat", "")
_USUAL_TRAJECTORY_M = 20_000


@dataclass
class Guess:
    """A `mapping` with the keys filled in that the user left out, which are `guessed`.

    `rivals` holds the candidates for each key that has several, and that therefore stays open. `unused` are the tables
    that serve for nothing.
    """

    mapping: MappingFile
    guessed: list[str] = field(default_factory=list)
    rivals: dict[str, list[str]] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)

    def is_open(self, key: str) -> bool:
        return key not in self.mapping.model_fields_set

    def choose(self, key: str, options: dict[str, object]) -> None:
        """Take the one value that the key can have. `options` holds them by the name of their file."""
        if self.is_open(key) and len(options) > 1:
            self.rivals[key] = list(options)
        elif self.is_open(key) and options:
            self.mapping = self.mapping.model_copy(update={key: next(iter(options.values()))})
            self.guessed.append(key)


def guess_mapping(folder: Path, given: MappingFile, *, tables_depth: int = 1) -> Guess:
    """What the folder shows of the keys that `given` leaves out. Tables are sought `tables_depth` subfolders down."""
    guess = Guess(given)
    suffixes = PLAIN_SUFFIXES + LAYER_SUFFIXES
    tables = {
        _name(file, folder): file for file in files_under(folder, tables_depth) if file.suffix.lower() in suffixes
    }
    for kind in KINDS:
        if guess.is_open(kind):
            guess.choose(kind, {name: TableEntry(file=name) for name, file in tables.items() if _is_of(kind, file)})
    entries: list[TableEntry] = [entry for kind in KINDS if (entry := getattr(guess.mapping, kind))]
    used = {within(folder, entry.file) for entry in entries}
    guess.unused = [name for name, file in tables.items() if file not in used]
    guess.choose("trajectory", {name: name for name in _trajectories([folder.resolve().name])})
    if entry := guess.mapping.sections:
        with suppress(InputError):  # reading the folder will say what is wrong
            _guess_from_sections(guess, folder, Table(within(folder, entry.file), "sections", entry.columns))
    return guess


def _is_of(kind: Kind, file: Path) -> bool:
    if file.suffix.lower() in LAYER_SUFFIXES and kind != "sections":
        return False
    try:
        headers = [str(header) for header in table_cells(file, kind, {}).columns]
    except InputError:
        return False
    found = candidates(kind, headers)
    if _OF_PIPES & set(map(plain_name, headers)) or not all(found.keys() & set(group) for group in NEEDED[kind]):
        return False
    if kind == "sections":  # the other two may name both a section and its cross-section as well
        return not candidates("scenarios", headers).keys() & {"chance", "file", "scenario"}
    if kind == "scenarios":
        return "file" in found or ("chance" in found and "d70_m" not in candidates("piping", headers))
    return True


def _guess_from_sections(guess: Guess, folder: Path, sections: Table) -> None:
    files = files_under(folder)
    locations = {row.text("water_levels") for row in sections.rows} - {""}
    texts = (_name(file, folder) for file in files if file.suffix.lower() in _LEVEL_SUFFIXES)
    guess.choose("water_levels", {pattern: pattern for pattern in likeliest_patterns(texts, locations)})
    if "segment" in sections.headers:
        soils = (_name(file, folder) for file in files if file.suffix.lower() == ".soil")
        guess.choose("subsoil", {name: SegmentsEntry(file=name) for name in soils})
    names = [row.text("section") for row in sections.rows]
    prefixes = _trajectories(_prefixes_in_dike_tables([within(folder, name) for name in guess.unused], names))
    guess.choose("trajectory", {name: name for name in prefixes})
    if "geometry" in sections.cells:
        length_m = round(sum(line.length for line in sections.cells["geometry"] if line))
        # The folder may hold only part of the trajectory, and a shorter one has kinder requirements.
        if length_m > _USUAL_TRAJECTORY_M:
            guess.choose("trajectory_length_m", {sections.path.name: float(length_m)})


def _prefixes_in_dike_tables(files: list[Path], sections: list[str]) -> Iterator[str]:
    """What stands before the names of the sections in these tables, as 38-1 does in 38-1/01A."""
    for file in files:
        with suppress(InputError):
            cells = table_cells(file, "sections", {})
            for header in candidates("sections", [str(name) for name in cells.columns]).get("section", ()):
                parts = (str(cell).partition("/") for cell in cells[header])
                yield from (prefix for prefix, _, name in parts if name in sections)


def _trajectories(names: list[str] | Iterator[str]) -> list[str]:
    return sorted({name for name in names if name.lower() in signal_norms()})


def _name(file: Path, folder: Path) -> str:
    return file.relative_to(folder).as_posix()
