"""What a run over possible subsoils has computed so far, kept on disk so that an interrupted run can resume."""

import hashlib
import json
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..datasets.dikes.population import SHIPPED_POPULATION

# Each pipe's P_f by the pipe's number; None for a subsoil that cannot be made to meet its norm.
Entry = dict[int, float] | None

_SUFFIX = ".journal"
_KEPT_S = 30 * 24 * 3600  # a run that is not resumed within this time is forgotten


class Journal:
    """A file with a line for each subsoil of each dike. A run that cannot write it goes on without.

    `run` is a text that holds all input of the run. The file's name and the checksum of each line rest on that and on
    the program, so a line that is damaged, cut short or of another run is never taken.
    """

    def __init__(self, folder: Path | None, run: str) -> None:
        self._key = _digest(_program_digest() + run)
        self._path = folder and folder / f"{self._key}{_SUFFIX}"
        self.entries = self._read()

    def _read(self) -> dict[tuple[int, int], Entry]:
        entries: dict[tuple[int, int], Entry] = {}
        with suppress(OSError):
            for line in self._path.read_text("ascii", "replace").splitlines() if self._path else ():
                checksum, _, content = line.partition(" ")
                if checksum == _digest(self._key + content):
                    dike, draw, pairs = json.loads(content)
                    entries[dike, draw] = None if pairs is None else dict(pairs)
        return entries

    def add(self, dike: int, draw: int, entry: Entry) -> None:
        """Keep the result of one subsoil."""
        if self._path is None:
            return
        content = json.dumps([dike, draw, None if entry is None else list(entry.items())])
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a", encoding="ascii") as file:
                # The line break comes first, as an interruption may have cut the last line short.
                file.write(f"\n{_digest(self._key + content)} {content}")

    def remove(self) -> None:
        """Delete the journal of a finished run, and those of runs that were left long ago."""
        if self._path is None:
            return
        with suppress(OSError):
            for path in self._path.parent.glob(f"*{_SUFFIX}"):
                if path == self._path or path.stat().st_mtime < time.time() - _KEPT_S:
                    path.unlink()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def _program_digest() -> str:
    """Changes with the code and the population that a subsoil's result is computed from."""
    root = Path(__file__).parents[1]
    patterns = ("analysis/**/*.py", "datasets/dikes/*.py", "datasets/core/records.py")
    files = [SHIPPED_POPULATION, *sorted(path for pattern in patterns for path in root.glob(pattern))]
    return _digest("".join(path.read_text(encoding="utf-8") for path in files))
