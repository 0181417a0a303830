"""Uploaded own profiles: loose files, or one zip of a water board's folder. They lie on disk only during their job."""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from werkzeug.datastructures import FileStorage

from ...datasets.core.limits import zip_members
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, translated
from ...datasets.dikes.profile import Profile
from .profile_bounds import check_self_contained
from .tables import NOT_STORED, UNSAFE, named_files, renamed

_LOOSE_FOLDER = "profiles"

_ONE_ZIP = translated("choose either one zip or loose files here")
_EMPTY = translated("holds no files")
_BAD_NAME = translated("this name is not allowed for a file; rename it")
_TWICE = translated("there is another file or folder of this name")


class Upload(NamedTuple):
    name: str
    content: bytes


def held(files: Sequence[FileStorage]) -> list[Upload]:
    """The files in memory, as a job outlives its request. Raises `InputError` for a zip beside other files."""
    uploads = [Upload(name, file.read()) for name, file in named_files(files)]
    if len(uploads) > 1 and any(map(_is_zip, uploads)):
        raise InputError(_ONE_ZIP, "--profiles")
    return uploads


@contextmanager
def own_profiles(
    uploads: Sequence[Upload], settings: Settings, between_files: Callable[[], None]
) -> Iterator[list[Profile]]:
    """The profiles in the uploads. `between_files` is called while a zip is unpacked, and may raise to cancel.

    They hold within the block, since a profile may read its files again. Raises `InputError` if a file cannot be used,
    or names one outside the upload. All messages call the files by the user's names.
    """
    from ...analysis import read_profiles  # loads numba, which the trees do without

    if not uploads:
        yield []
        return
    with tempfile.TemporaryDirectory(prefix="dijkfilter-", ignore_cleanup_errors=True) as scratch:
        received, unpacked = Path(scratch, _LOOSE_FOLDER), Path(scratch, "unpacked")
        own_names = {f"{folder}{os.sep}": "" for folder in (received, unpacked, scratch)}
        try:
            for name, content in uploads:
                _write(received, [name], [content])
            folder = _unpack(received / uploads[0].name, unpacked, between_files) if _is_zip(uploads[0]) else received
            check_self_contained(folder)
            profiles = read_profiles([folder], settings)
            yield [replace(one, doubt=renamed(one.doubt, own_names)) if one.doubt else one for one in profiles]
        except InputError as error:
            raise InputError(renamed(error.text, own_names)) from error


def _is_zip(upload: Upload) -> bool:
    return upload.name.lower().endswith(".zip")


def _unpack(archive: Path, into: Path, between_files: Callable[[], None]) -> Path:
    """The folder that was zipped. It keeps its name, which may tell the trajectory."""
    with zip_members(archive) as members:
        members = [member for member in members if member.name.name != ".DS_Store"]  # macOS adds it to any folder
        if not members:
            raise InputError(_EMPTY, archive)
        # A zip holds either the folder itself, or its content.
        top = _shared_folder([member.name for member in members])
        prefix = () if top else (archive.stem,)
        for member in members:
            between_files()
            _write(into, (*prefix, *member.name.parts), member.chunks())
    return into / (top or archive.stem)


def _shared_folder(names: Sequence[PurePosixPath]) -> str | None:
    tops = {name.parts[0] if len(name.parts) > 1 else None for name in names}
    return tops.pop() if len(tops) == 1 else None


def _write(folder: Path, parts: Sequence[str], chunks: Iterable[bytes]) -> None:
    """An unsafe name is refused, not mended: under another name a profile would no longer find its dike."""
    shown = "/".join(parts)
    if any(UNSAFE.search(part) for part in parts):  # this holds for .. and for a drive as well
        raise InputError(_BAD_NAME, shown)
    path = folder.joinpath(*parts)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as stream:
            stream.writelines(chunks)
    except (FileExistsError, NotADirectoryError) as error:
        raise InputError(_TWICE, shown) from error
    except (OSError, UnicodeError) as error:
        raise InputError(NOT_STORED.format(cause=getattr(error, "strerror", "Unicode")), shown) from error
