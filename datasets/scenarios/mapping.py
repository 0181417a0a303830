"""The mapping file, format version 1: which file of a water board's folder holds what."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, PositiveFloat, field_validator, model_validator

from ..core.records import Record
from ..core.text import InputError, translated
from ..dikes.profile_files import Name, ProfileFile
from ..published.tables import signal_norms
from .headers import KINDS, NAMES

KEY_MARK = "{}"  # in the name of a water-level table, this stands for a section's own location


class TableEntry(Record):
    """A table, by its path within the folder. `columns` gives its own name for some of ours."""

    file: str
    columns: dict[str, Name] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _file_alone(cls, given: object) -> object:
        return {"file": given} if isinstance(given, str) else given


class SegmentsEntry(Record):
    """A D-Soil Model file, and the segment of each dike section for which the table of sections names none."""

    file: str
    segments: dict[Name, Name] = Field(default_factory=dict)


class MappingFile(Record):
    """The keys of a mapping file. One that is left out is guessed, and one that is null is not used.

    `folder` is relative to the mapping file, and the other paths to that folder. `file_prefixes` gives the start of the
    file names of a cross-section whose files go by another name. `defaults` serve every .stix file.
    """

    format_version: Literal[1] = 1
    folder: Name
    trajectory: str | None = None
    trajectory_length_m: PositiveFloat | None = None
    sections: TableEntry | None = None
    scenarios: TableEntry | None = None
    piping: TableEntry | None = None
    water_levels: str | None = None
    subsoil: SegmentsEntry | None = None
    file_prefixes: dict[Name, Name] = Field(default_factory=dict)
    defaults: ProfileFile = ProfileFile()

    @field_validator("trajectory")
    @classmethod
    def _listed(cls, name: str | None) -> str | None:
        if name is not None and name.lower() not in signal_norms():
            raise InputError(translated("'{name}' is not known").format(name=name))
        return name

    @model_validator(mode="after")
    def _our_columns(self) -> Self:
        for kind in KINDS:
            entry: TableEntry | None = getattr(self, kind)
            for column in entry.columns if entry else ():
                if column not in NAMES[kind]:
                    cause = translated("'{name}' is not known; choose from: {names}")
                    raise InputError(cause.format(name=column, names=", ".join(NAMES[kind])), f"{kind}.columns")
        return self


def within(folder: Path, name: str) -> Path:
    """The path of a file that a mapping file or a table names, as it may have been typed on Windows."""
    return folder / name.replace("\\", "/")
