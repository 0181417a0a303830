"""What the writers of a screening and of an analysis share."""

from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path

from ...datasets.core.files import write_files

Progress = Callable[[int, int], None]  # is given the steps done, and their total


def no_progress(done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


def stepper(progress: Progress | None, total: int) -> Callable[[], None]:
    """A callable for the end of each step, which tells `progress` the steps done and their total."""
    tell = progress or no_progress
    done = count(1)
    return lambda: tell(next(done), total)


def write_into(folder: Path | str, files: Mapping[str, bytes]) -> list[Path]:
    """Write all of these files, given by name, into the folder, or none of them, and return their paths.

    Raises `InputError` if a file cannot be written.
    """
    contents = {Path(folder, name): content for name, content in files.items()}
    write_files(contents)
    return list(contents)
