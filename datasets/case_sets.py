"""Case sets: pipe tables with the outcome of each analysis, stored as Parquet with how they were made."""

import io
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import ValidationError

from .core.files import write_files
from .core.records import Floats
from .core.settings import Settings
from .core.text import InputError, column_name, row_number, translated
from .pipes.naming import name_pipes
from .sources import read_pipes
from .values.numbers import parse_numbers

FORMAT_VERSION = 1
# Raise this whenever a change to the analysis changes the outcome of cases.
PHYSICS_VERSION = 2
_METADATA_KEY = b"dijkfilter"


@dataclass(frozen=True, eq=False)
class CaseSet:
    """Analysed pipes, a row each in `cases`, with the `settings` of the analysis.

    A case whose computation failed has no `p_f` and is not `safe`. `origin` says how each part was made.
    """

    cases: pd.DataFrame
    settings: Settings
    origin: tuple[dict[str, Any], ...] = ()

    @property
    def physics_versions(self) -> set[int]:
        """The versions of the analysis that computed its parts. Other software's tables have none."""
        return physics_versions_in(self.origin)


def physics_versions_in(origin: Iterable[dict[str, Any]]) -> set[int]:
    """The first version did not yet record its number."""
    return {part.get("physics_version", 1) for part in origin if "dijkfilter" in part}


def save_cases(case_set: CaseSet, path: Path | str) -> None:
    """Write the case set to a Parquet file. Raises `InputError` if it cannot be written."""
    write_files({Path(path): case_set_bytes(case_set)})


def case_set_bytes(case_set: CaseSet) -> bytes:
    """The content of the Parquet file, with the settings and the origin in its metadata."""
    about = {"format_version": FORMAT_VERSION, "settings": case_set.settings.model_dump(), "origin": case_set.origin}
    table = pa.Table.from_pandas(case_set.cases, preserve_index=False)
    content = io.BytesIO()
    pq.write_table(table.replace_schema_metadata({_METADATA_KEY: json.dumps(about)}), content, compression="zstd")
    return content.getvalue()


def load_cases(*paths: Path | str) -> CaseSet:
    """One or more case sets as one. A table that other software wrote counts as made with the default settings.

    Raises `InputError` if a file is no case set, or if the files were computed with different settings.
    """
    if not paths:
        raise TypeError("give at least one case set")
    sets = [_load(Path(path)) for path in paths]
    for path, other in zip(paths, sets, strict=True):
        if other.settings != sets[0].settings:
            cause = translated("was computed with other settings than {first}")
            raise InputError(cause.format(first=str(paths[0])), path)
    cases = pd.concat([one.cases for one in sets], ignore_index=True) if len(sets) > 1 else sets[0].cases
    return CaseSet(cases, sets[0].settings, tuple(part for one in sets for part in one.origin))


def case_set_of(cases: pd.DataFrame) -> CaseSet:
    """A pipe table with `profile`, `p_f` and `p_eis` as a case set, which counts as made with the default settings.

    Raises `InputError` if one of those columns is missing, or holds no probabilities.
    """
    return CaseSet(_checked(name_pipes(cases), cases.attrs.get("source")), Settings())


def _load(path: Path) -> CaseSet:
    cases = _checked(read_pipes(path), path)
    try:
        about = json.loads((pq.read_schema(path).metadata or {})[_METADATA_KEY])
    except (KeyError, pa.ArrowInvalid):
        return CaseSet(cases, Settings(), ({"file": path.name},))
    if about.get("format_version") != FORMAT_VERSION:
        raise InputError(translated("was made by a newer dijkfilter"), path)
    try:
        return CaseSet(cases, Settings(**about["settings"]), tuple(about["origin"]))
    except (KeyError, ValidationError) as error:
        raise InputError(translated("has damaged settings"), path) from error


def _checked(cases: pd.DataFrame, path: Path | None) -> pd.DataFrame:
    """A copy of the table, with its probabilities as numbers."""
    for name in ("profile", "p_f", "p_eis"):
        if name not in cases:
            raise InputError(translated("is missing; is this a case set?"), path, column_name(name))
    return cases.assign(p_f=_probabilities(cases, "p_f", path), p_eis=_probabilities(cases, "p_eis", path))


def _probabilities(cases: pd.DataFrame, name: str, path: Path | None) -> Floats:
    """P_f may be zero, or blank for a failed computation. P_eis is divided by, so it must be above zero."""
    numbers, unreadable = parse_numbers(cases[name], mark=None, plausible=(0, 999))
    out_of_range = (numbers < 0) if name == "p_f" else ~(numbers > 0)
    faulty_rows = cases.index[unreadable | out_of_range]
    if len(faulty_rows):
        raise InputError(translated("is not a probability"), path, row_number(faulty_rows[0]), column_name(name))
    return numbers
