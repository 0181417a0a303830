"""What the readers of map formats share: a source of files, and a layer that can be read from it."""

import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from ..core.limits import too_large
from ..core.text import InputError, Text, translated

MAX_LAYERS = 500

Files = Mapping[PurePath, Callable[[], Iterable[bytes]]]

_DAMAGED = translated("is not a {kind} file, or is damaged")
_ITS_FIELDS = translated("its fields are {names}")
_NO_SCRATCH = translated("cannot be copied to a temporary folder ({cause})")


@dataclass(frozen=True)
class Content:
    """A layer's attributes and shapes, in the projection that the file states."""

    table: pd.DataFrame
    shapes: NDArray[Any]
    crs: str | None
    warnings: tuple[Text, ...] = ()
    attrs: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Layer:
    """Enough of a layer to choose among several. Only the chosen one is read."""

    name: str
    fields: Collection[str]
    has_lines: bool
    read: Callable[[], Content]


@dataclass(frozen=True)
class Source:
    """One data set: `name` among `files`, which lie on disk or in a zip. `path` is what the user gave."""

    name: PurePath
    files: Files
    path: Path

    @property
    def place(self) -> tuple[PurePath, ...]:
        """What a message calls it."""
        return (self.path, self.name) if self.name.name and self.name != self.path else (self.path,)

    def error(self, cause: Text, fields: Collection[str] = ()) -> InputError:
        """The refusal of this source. Its `fields`, if known, help the user to tell which file is meant."""
        listed = [_ITS_FIELDS.format(names=", ".join(fields))] if fields else []
        return InputError(Text.join([cause, *listed], "; "), *self.place)

    def damaged(self, fields: Collection[str] = ()) -> InputError:
        return self.error(_DAMAGED.format(kind=self.name.suffix.lower() or ".gdb"), fields)

    def head(self, name: PurePath | None = None) -> bytes:
        """The first bytes of the source, or of another of `files`."""
        return next(iter(self.files[name or self.name]()), b"")

    def whole(self, limit_bytes: int, kind: str) -> bytes:
        """All its bytes. Raises `InputError` past the limit for this `kind` of file."""
        content = bytearray()
        for chunk in self.files[self.name]():
            content += chunk
            if len(content) > limit_bytes:
                raise self.error(too_large(limit_bytes / 1e6, f"MB {kind}"))
        return bytes(content)

    def companions(self, suffixes: Collection[str]) -> dict[str, PurePath]:
        """The files beside it that share its name, by their suffix in lower case."""
        stem = self.name.stem.lower()
        beside = (name for name in self.files if name.parent == self.name.parent and name.stem.lower() == stem)
        return {name.suffix.lower(): name for name in beside if name.suffix.lower() in suffixes}


@contextmanager
def scratch_copy(source: Source, contents: Mapping[str, Iterable[bytes]]) -> Iterator[Path]:
    """A temporary folder with these files, whose names must be our own.

    GDAL sees only such a copy: it reads addresses and archives into some characters of a path. It also picks a driver
    by a file's first bytes, and some drivers follow references to other files or to the network: check those first.
    """
    try:
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    except OSError as error:
        raise source.error(_NO_SCRATCH.format(cause=error.strerror)) from error
    with scratch as folder:
        try:
            for name, chunks in contents.items():
                copy = Path(folder, name)
                copy.parent.mkdir(exist_ok=True)
                with copy.open("wb") as stream:
                    stream.writelines(chunks)
        except OSError as error:
            raise source.error(_NO_SCRATCH.format(cause=error.strerror)) from error
        yield Path(folder)
