"""Writing a command's files: all of them or none, and never over a file that the command reads."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from ...datasets.core.text import InputError, translated
from ...datasets.input_files import files_behind


class Outputs:
    """What every command writes its files through.

    `inputs` are the paths that the command reads, with None for an option that was not given.
    Each method raises `InputError` for an output that is one of them, or that cannot be written.
    """

    def __init__(self, inputs: Iterable[Path | None] = ()) -> None:
        self._inputs = list(inputs)
        self._checked: set[Path] = set()

    def check(self, paths: Iterable[Path], *, try_writing: bool = False) -> None:
        """Refuse now, before a long computation, a path that would overwrite an input.

        With `try_writing`, also refuse one whose folder takes no new file.
        """
        from ...datasets.core.files import check_writable

        paths = list(paths)
        protect_inputs([path for path in paths if path not in self._checked], self._inputs)
        self._checked.update(paths)
        if try_writing:
            for path in paths:
                check_writable(path)

    def write(self, files: Mapping[Path, bytes]) -> list[Path]:
        """Write all of these files or none, and return their paths."""
        from ...datasets.core.files import write_files

        self.check(files)
        write_files(files)
        return list(files)

    def write_into(self, folder: Path, files: Mapping[str, bytes]) -> list[Path]:
        """The same as `write`, for files that are given by their names in one folder."""
        return self.write({folder / name: content for name, content in files.items()})


def paths_in(folder: Path | None, names: Iterable[str]) -> list[Path]:
    """The paths of these files in the folder of --out, or none if that option was not given."""
    return [folder / name for name in names] if folder else []


def existing(path: Path) -> Path | None:
    """What lies at this path now, even by way of a folder that writing would make first, as in `new/..`."""
    real = os.path.realpath(path)
    return Path(real) if os.path.exists(real) else None  # noqa: PTH110 (pathlib's raises on a name that is too long)


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    """Raise `InputError` if one of `outputs` is a file that is being read, by whatever name or link it is reached.

    An input also stands for the files that are read with it, such as a shapefile's side files.
    """
    targets = {output: target for output in outputs if (target := existing(output))}
    if not targets:
        return
    read = {file for path in inputs if path for file in files_behind(path)}
    sources = [source for file in read if (source := existing(file))]
    for output, target in targets.items():
        if any(target.samefile(source) for source in sources):
            cause = translated("is an input file, which the output would overwrite; choose another --out")
            raise InputError(cause, output)
