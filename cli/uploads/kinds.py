"""What a file holds, told from its content."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from ...datasets.columns.definitions import DIKE_COLUMNS, DIKE_HEADERS
from ...datasets.core.limits import zip_members
from ...datasets.core.text import InputError
from ...datasets.dikes.surveys import is_survey
from ...datasets.klic.read import is_klic
from ...datasets.pipes.naming import has_lines
from ...datasets.sources import read_dikes, read_pipes
from ...datasets.tables.typed import texts_of

_OF_PROFILES = (".stix", ".yaml", ".yml", ".soil")
_OF_PIPES = ("medium", "diameter_mm", "pressure_bar")


def role_of(path: Path) -> str | None:
    """One of `ROLES`, or None if the file does not show which."""
    try:
        if is_klic(path):
            return "pipes"
        if _holds_profiles(path):
            return "profiles"
    except InputError:  # a damaged zip
        return None
    if is_survey(path):
        return "dikes"
    pipes = _read(read_pipes, path)
    signs_of_pipes = sum(bool((texts_of(pipes, name) != "").any()) for name in _OF_PIPES)
    if signs_of_pipes:
        # One such column proves little: a layer of dikes may have a "type" or a "druk" too.
        return "pipes" if signs_of_pipes > 1 else None
    dikes = _read(read_dikes, path)
    if has_lines(dikes):
        return "dike_lines" if any(name in dikes for name in DIKE_HEADERS) else None
    return "dikes" if any(name in dikes for name in DIKE_COLUMNS) else None


def _holds_profiles(path: Path) -> bool:
    if path.suffix.lower() != ".zip":
        return path.suffix.lower() in _OF_PROFILES
    with zip_members(path) as members:
        return any(member.name.suffix.lower() in _OF_PROFILES for member in members)


def _read(reader: Callable[[Path], pd.DataFrame], path: Path) -> pd.DataFrame:
    """An empty table if it cannot be read so. The cause is shown once the user has said what the file holds."""
    try:
        return reader(path)
    except InputError:
        return pd.DataFrame()
