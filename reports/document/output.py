"""What the writers of a screening and of an analysis share."""

from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path

from ...datasets.core.files import write_files

Progress = Callable[[int, int], None]


def stepper(progress: Progress | None, total: int) -> Callable[[], None]:
    """A callable for the end of each step, which tells `progress` the steps done and their total."""
    done = count(1)
    return lambda: progress(next(done), total) if progress else None


def write_into(folder: Path | str, files: Mapping[str, bytes]) -> list[Path]:
    contents = {Path(folder, name): content for name, content in files.items()}
    write_files(contents)
    return list(contents)
