"""Reading users' files, and writing so that a failure leaves earlier output whole."""

import codecs
import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from .limits import open_file
from .text import InputError, translated

_UNWRITABLE = translated("cannot be written ({cause}); earlier output is unchanged. Is it open in another program?")
_NOT_TEXT = translated("is not a text file, or holds a zero byte or an unknown encoding; save it as UTF-8")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    """All of a file. Raises `InputError` if it is absent, unreadable or over the size limit."""
    with open_file(path) as stream:
        return stream.read()


def decode(content: bytes, path: Path) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or the Western Windows code page. Raises `InputError`, naming `path`, if not."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        with suppress(UnicodeDecodeError):
            text = content.decode(encoding)
            if "\0" not in text:
                return text.lstrip("\ufeff").rstrip("\x1a")
    raise InputError(_NOT_TEXT, path)


def check_writable(path: Path) -> None:
    """Raise now the `InputError` that `write_files` would raise for `path` after a long computation."""
    try:
        folder = next(parent for parent in path.absolute().parents if parent.exists())
        if path.is_dir() or not folder.is_dir():
            raise OSError(0, "it is a folder, or lies in a file")
        # One attempt: on Windows, `tempfile` takes a refusal for a name in use and tries two billion others.
        probe = folder / f".{secrets.token_hex(8)}.new"
        probe.open("xb").close()
        with suppress(OSError):  # a virus scanner may still hold it
            probe.unlink()
    except (OSError, StopIteration) as error:
        raise InputError(_UNWRITABLE.format(cause=getattr(error, "strerror", "")), path) from error


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write all of these files or none of them. Raises `InputError` if one cannot be written."""
    staged: dict[Path, Path] = {}
    replaced: dict[Path, Path | None] = {}
    path = None
    try:
        for path, content in contents.items():
            if path.exists() and not path.is_file():
                raise OSError(0, "it is a folder or a device")
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path] = path.with_name(f".{path.name}.{os.getpid()}.new")
            staged[path].write_bytes(content)
        for path, new in staged.items():
            replaced[path] = path.replace(new.with_suffix(".old")) if path.exists() else None
            new.replace(path)
    except BaseException as error:
        for target, old in replaced.items():
            if old:
                old.replace(target)
            else:
                target.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise InputError(_UNWRITABLE.format(cause=error.strerror), path) from error
        raise
    finally:
        for leftover in staged.values():
            with suppress(OSError):
                leftover.unlink()
    for old in filter(None, replaced.values()):
        with suppress(OSError):  # the new files are in place
            old.unlink()
