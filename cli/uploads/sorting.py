"""Files that were dropped in together, each given its role."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from werkzeug.datastructures import FileStorage

from ...datasets.core.text import InputError, translated
from .kinds import role_of
from .tables import ROLES, SIDE_FILES, Uploads, named_files, on_disk

TOGETHER = "files"  # the field that takes files of any kind
LEFT_OUT = "unknown"

_SAME_KIND = translated("these files hold the same kind of data, and only one can be used; remove the others")


@dataclass(frozen=True)
class Dropped:
    """A file by its user's name. Its `role` is one of `ROLES` or `LEFT_OUT`; None if the user must still say."""

    name: str
    role: str | None

    @property
    def field(self) -> str:
        """The field in which the user says what it is. A file's name may hold signs that a browser would change."""
        return "answer-file-" + hashlib.sha256(self.name.encode(errors="replace")).hexdigest()[:12]


def recognise(files: Sequence[FileStorage], answers: Mapping[str, str]) -> list[Dropped]:
    """The role of each file but the side files. The user's word in `answers` goes before the content.

    Raises `InputError` for a file that cannot be stored, or that is useless without another.
    """
    dropped = []
    for name, parts in _with_side_files(files).items():
        said = answers.get(Dropped(name, None).field)
        dropped.append(Dropped(name, said if said in (*ROLES, LEFT_OUT) else _role_of_upload(parts)))
    doubled = _doubled_roles(dropped)
    return [Dropped(one.name, None) if one.role in doubled and one.field not in answers else one for one in dropped]


def by_role(uploads: Uploads, dropped: Sequence[Dropped]) -> Uploads:
    """The uploads as if each dropped file had been given in its own field. Raises `InputError` if two share one."""
    if doubled := _doubled_roles(dropped):
        raise InputError(_SAME_KIND, ", ".join(one.name for one in dropped if one.role == doubled[0]))
    parts = _with_side_files(uploads[TOGETHER])
    files = {role: [file for _, file in named_files(uploads[role])] for role in ROLES}
    for one in dropped:
        if one.role in files:
            files[one.role] += parts[one.name]
    if not files["dikes"]:  # the lines are then the dikes, with whatever columns they have
        files["dikes"], files["dike_lines"] = files["dike_lines"], []
    return files


def _doubled_roles(dropped: Sequence[Dropped]) -> list[str]:
    counts = Counter(one.role for one in dropped if not _is_side_file(one.name))
    return [role for role in ("pipes", "dikes", "dike_lines") if counts[role] > 1]


def _is_side_file(name: str) -> bool:
    return name.lower().endswith(SIDE_FILES)


def _with_side_files(files: Sequence[FileStorage]) -> dict[str, list[FileStorage]]:
    """The files under the name of the main one: net.dbf goes with net.shp, and not with net.csv."""
    named = named_files(files)
    mains = [name for name, _ in named if not _is_side_file(name)]
    groups: dict[str, list[FileStorage]] = {}
    for name, file in named:
        owner = next((main for main in mains if _belongs_to(name, main)), name)
        groups.setdefault(owner, []).append(file)
    return groups


def _belongs_to(side_file: str, main: str) -> bool:
    path = PurePath(main.lower())
    if path.suffix == ".shp":
        return side_file.lower() in (path.stem + ending for ending in SIDE_FILES)
    return side_file.lower() in (f"{path.name}-wal", f"{path.name}-shm", f"{path.stem}.krp.csv")


def _role_of_upload(parts: Sequence[FileStorage]) -> str | None:
    with on_disk({TOGETHER: parts}, [TOGETHER], {}) as (path,):
        role = role_of(path) if path else None
    for file in parts:
        file.stream.seek(0)  # to be read again in its role
    return role
