"""Limits on users' files, far above real use, and reading a zip within them."""

import io
import stat
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from .text import InputError, Text, translated

MAX_FILE_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_ZIP_MEMBERS = 20_000
MAX_ZIP_DEPTH = 3  # a zip in a zip in a zip
MAX_ZIP_RATIO = 500  # only one byte or word, repeated, packs tighter
RATIO_FROM_BYTES = 50_000_000
CHUNK_BYTES = 1 << 16

ZIP_ERRORS = (BadZipFile, EOFError, OverflowError, RuntimeError, ValueError, zlib.error)

_TOO_LARGE = translated("is too large: more than {limit} {what}")
_UNPACKED = translated("MB when unpacked")
_MEMBERS = translated("files in the zip")
_RATIO = translated("times its packed size")
_DEPTH = translated("zips inside each other")
_UNREADABLE = translated("cannot be read ({cause})")
_NO_FILE = translated("is a folder or a device, not a file")
_DAMAGED = translated("is not a zip file, or is damaged")
_LOCKED = translated("has a password or an unusual compression; unpack it first")


def too_large(limit: float, what: Text | str) -> Text:
    """The cause for a file that has more than `limit` of `what`."""
    return _TOO_LARGE.format(limit=limit, what=what)


def check_size(path: Path) -> None:
    """Refuse a file that is absent, too large, or not a file: a device has no end."""
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(_UNREADABLE.format(cause=error.strerror), path) from error
    if not stat.S_ISREG(status.st_mode):
        raise InputError(_NO_FILE, path)
    if status.st_size > MAX_FILE_BYTES:
        raise InputError(too_large(MAX_FILE_BYTES / 1e6, "MB"), path)


def check_total_size(files: Iterable[Path], folder: Path) -> None:
    """Refuse a `folder` whose `files` are together larger than an unpacked zip may be."""
    try:
        size = sum(file.stat().st_size for file in files)
    except OSError as error:
        raise InputError(_UNREADABLE.format(cause=error.strerror), folder) from error
    if size > MAX_UNPACKED_BYTES:
        raise InputError(too_large(MAX_UNPACKED_BYTES / 1e6, "MB"), folder)


@contextmanager
def open_file(path: Path) -> Iterator[IO[bytes]]:
    """A user's file, opened for reading within the size limit. Raises `InputError` if that fails."""
    check_size(path)
    try:
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise InputError(_UNREADABLE.format(cause=error.strerror), path) from error


def file_chunks(path: Path) -> Iterator[bytes]:
    """The bytes of a file, a part at a time. Raises as `open_file` does."""
    with open_file(path) as stream:
        yield from iter(lambda: stream.read(CHUNK_BYTES), b"")


@dataclass(frozen=True)
class Member:
    """A file in a zip. Its name is for matching and for messages, never for a path to write to."""

    archive: ZipFile
    info: ZipInfo
    name: PurePosixPath  # through any inner zips
    path: Path

    def chunks(self) -> Iterator[bytes]:
        """No more than its declared size: a member that is in truth larger fails its checksum."""
        # The other methods cannot be unpacked bit by bit.
        if self.info.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or self.info.flag_bits & 1:
            raise InputError(_LOCKED, self.path, self.name)
        try:
            with self.archive.open(self.info) as stream:
                yield from iter(lambda: stream.read(CHUNK_BYTES), b"")
        except (*ZIP_ERRORS, OSError) as error:
            raise InputError(_DAMAGED, self.path, self.name) from error


@contextmanager
def zip_members(path: Path) -> Iterator[list[Member]]:
    """The files in a zip and in the zips that it holds. The limits count all of them together."""
    with open_file(path) as stream:
        yield _Walk(path).members(stream, PurePosixPath(), 1)


@dataclass
class _Walk:
    path: Path
    count: int = 0
    unpacked_bytes: int = 0

    def members(self, stream: IO[bytes], within: PurePosixPath, depth: int) -> list[Member]:
        # Counted first, as opening reads the whole list.
        entries = sum(chunk.count(b"PK\x01\x02") for chunk in iter(lambda: stream.read(CHUNK_BYTES), b""))
        if self.count + entries > MAX_ZIP_MEMBERS:
            raise InputError(too_large(MAX_ZIP_MEMBERS, _MEMBERS), self.path)
        try:
            archive = ZipFile(stream)
        except (*ZIP_ERRORS, OSError) as error:
            raise InputError(_DAMAGED, self.path, within.name) from error
        self.count += len(archive.infolist())
        self.unpacked_bytes += sum(info.file_size for info in archive.infolist())
        if self.unpacked_bytes > MAX_UNPACKED_BYTES:
            raise InputError(too_large(MAX_UNPACKED_BYTES / 1e6, _UNPACKED), self.path)
        found = []
        for info in archive.infolist():
            name = within / info.filename.replace("\\", "/").lstrip("/")
            if info.file_size > max(RATIO_FROM_BYTES, MAX_ZIP_RATIO * info.compress_size):
                raise InputError(too_large(MAX_ZIP_RATIO, _RATIO), self.path, name)
            if info.filename.endswith(("/", "\\")) or name.name.startswith("._"):  # macOS adds one beside each file
                continue
            member = Member(archive, info, name, self.path)
            if name.suffix.lower() != ".zip":
                found.append(member)
            elif depth == MAX_ZIP_DEPTH:
                raise InputError(too_large(MAX_ZIP_DEPTH, _DEPTH), self.path)
            else:
                inner = io.BytesIO()
                inner.writelines(member.chunks())
                inner.seek(0)
                found += self.members(inner, name, depth + 1)
        return found
