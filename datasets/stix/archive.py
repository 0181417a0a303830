"""Opening a .stix within limits, and taking typed values from its JSON documents."""

import io
import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

import numpy as np

from ..core.files import decode, read_bytes
from ..core.limits import ZIP_ERRORS, too_large
from ..core.records import Floats
from ..core.text import InputError, Text, translated

MAX_FILE_MB = 100
MAX_UNPACKED_MB = 400
MAX_MEMBER_MB = 80
MAX_MEMBERS = 5_000
MAX_MEMBER_VALUES = 4_000_000  # parsed JSON takes many times the memory of its text
MAX_VALUES = 16_000_000
MAX_ITEMS_READ = 500_000  # many stages can point to one long list
MAX_POINTS = 20_000
MAX_NUMBER = 1e7

_ZIP_ENTRY_SIGNATURE = b"PK\x01\x02"  # opens each entry in the list of a zip's members
_RESULT_KEYS = ("Id", "FactorOfSafety", "Circle", "LeftCenter", "RightCenter", "TangentLine")

_DAMAGED = translated("is not a .stix file, or is damaged")
_NOT_JSON = translated("is not valid JSON, or is nested too deeply")
_MISSING = translated("is missing")
_UNPACKED = translated("MB when unpacked")
_VALUES = translated("values")
_ITEMS = translated("items")
_NO_NUMBER = translated("must be a number between -{limit} and {limit}")


@dataclass(slots=True)
class Node:
    """A JSON value that knows its place. A missing key gives an empty node; a wrong type raises `InputError`."""

    value: Any
    archive: "Archive"
    member: str
    place: str = ""

    def error(self, cause: Text) -> InputError:
        return InputError(cause, self.archive.path, self.member, self.place.lstrip("."))

    def __bool__(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Node":
        if not isinstance(self.value, dict | None):
            raise self.error(translated("must be a JSON object"))
        return Node((self.value or {}).get(key), self.archive, self.member, f"{self.place}.{key}")

    def items(self, limit: int = MAX_POINTS) -> list["Node"]:
        """The items of a list, which may have at most `limit` of them."""
        if not isinstance(self.value, list | None):
            raise self.error(translated("must be a list"))
        values = self.value or []
        if len(values) > limit:
            raise self.error(too_large(limit, _ITEMS))
        self.archive.items_read += len(values)
        if self.archive.items_read > MAX_ITEMS_READ:
            raise InputError(too_large(MAX_ITEMS_READ, _ITEMS), self.archive.path)
        return [Node(value, self.archive, self.member, f"{self.place}[{at}]") for at, value in enumerate(values)]

    def text(self) -> str:
        if not isinstance(self.value, str | int | None):
            raise self.error(translated("must be text"))
        return "" if self.value is None else str(self.value).encode(errors="replace").decode()

    def flag(self) -> bool:
        if not isinstance(self.value, bool | None):
            raise self.error(translated("must be true or false"))
        return bool(self.value)

    def is_blank(self) -> bool:
        return self.value in (None, "NaN") or (isinstance(self.value, float) and math.isnan(self.value))

    def number(self, default: float | None = None) -> float:
        """The number here, or `default` for a blank. Without a default, a blank is refused."""
        if default is not None and self.is_blank():
            return default
        if type(self.value) not in (int, float) or not abs(self.value) <= MAX_NUMBER:
            raise self.error(_NO_NUMBER.format(limit=MAX_NUMBER))
        return float(self.value)

    def point(self, default: float | None = None) -> tuple[float, float]:
        return self["X"].number(default), self["Z"].number(default)

    def points(self) -> Floats:
        return np.array([item.point() for item in self.items()]).reshape(-1, 2)


class Archive:
    """An open .stix file. Its members are unpacked in memory, and only when they are asked for.

    Opening it and reading from it raise `InputError` if it is damaged or past the limits.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.items_read = 0
        self._values_read = 0
        self._by_id: dict[str, dict[str, Node]] = {}
        if path.exists() and not path.is_file():
            raise InputError(_DAMAGED, path)
        if path.exists() and path.stat().st_size > MAX_FILE_MB * 1e6:
            raise InputError(too_large(MAX_FILE_MB, "MB"), path)
        content = read_bytes(path)
        if content.count(_ZIP_ENTRY_SIGNATURE) > MAX_MEMBERS:  # counted first, as opening reads the whole list
            raise InputError(too_large(MAX_MEMBERS, translated("files in the zip")), path)
        try:
            self._zip = ZipFile(io.BytesIO(content))
            members = self._zip.infolist()
            for member in members:  # this checks its name: a damaged one would hide a stage without a trace
                self._zip.open(member).close()
        except ZIP_ERRORS as error:
            raise InputError(_DAMAGED, path) from error
        if sum(member.file_size for member in members) > MAX_UNPACKED_MB * 1e6:
            raise InputError(too_large(MAX_UNPACKED_MB, _UNPACKED), path)
        self._members = {member.filename.replace("\\", "/").lower(): member for member in members}
        if len(self._members) < len(members):
            raise InputError(translated("holds two files of the same name"), path)

    def names(self, folder: str) -> list[str]:
        """The documents in a folder, in D-Stability's order: x, x_1, x_2 … x_10."""

        def suffix(name: str) -> tuple[int, str]:
            found = re.search(r"_([0-9]{1,9})\.json$", name)
            return int(found[1]) if found else 0, name

        names = (name for name in self._members if name.startswith(f"{folder}/") and name.endswith(".json"))
        return sorted(names, key=suffix)

    def document(self, name: str) -> Node:
        """The parsed member of this name, which is in lower case."""
        if name not in self._members:
            raise InputError(_MISSING, self.path, name)
        text = decode(self._unpacked(name, self._members[name]), self.path / name)
        values = sum(map(text.count, ",[{"))  # an estimate that needs no parsing
        self._values_read += values
        if values > MAX_MEMBER_VALUES:
            raise InputError(too_large(MAX_MEMBER_VALUES, _VALUES), self.path, name)
        if self._values_read > MAX_VALUES:
            raise InputError(too_large(MAX_VALUES, _VALUES), self.path, name)
        try:
            content = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(_NOT_JSON, self.path, name) from error
        if name.startswith("results/") and isinstance(content, dict):
            content = {key: content.get(key) for key in _RESULT_KEYS}  # the slices are large, and never used
        return Node(content, self, name)

    def find(self, folder: str, link: Node) -> Node | None:
        """The document in `folder` whose id is the value of `link`, if there is one."""
        if not link.text():
            return None
        if folder not in self._by_id:
            self._by_id[folder] = by_id(list(map(self.document, self.names(folder))))
        return self._by_id[folder].get(link.text())

    def linked(self, folder: str, link: Node) -> Node:
        """As `find`, but the document must be there."""
        document = self.find(folder, link)
        if document is None:
            raise link.error(translated("points to nothing in {at}").format(at=folder))
        return document

    def _unpacked(self, name: str, member: ZipInfo) -> bytes:
        if member.file_size > MAX_MEMBER_MB * 1e6:
            raise InputError(too_large(MAX_MEMBER_MB, _UNPACKED), self.path, name)
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others cannot be unpacked bit by bit
            raise InputError(_DAMAGED, self.path)
        try:
            with self._zip.open(member) as stream:
                # No more than was declared: a member that is in truth larger then fails its checksum.
                return stream.read(member.file_size + 1)
        except ZIP_ERRORS as error:
            raise InputError(_DAMAGED, self.path) from error


def by_id(nodes: list[Node], key: str = "Id") -> dict[str, Node]:
    """The nodes by the text under their `key`. Raises `InputError` if two have the same id."""
    found: dict[str, Node] = {}
    for node in nodes:
        first = found.setdefault(node[key].text(), node)
        if first is not node and node[key]:
            raise node[key].error(translated("is used twice"))
    return found
