"""Telling from its name what a file belongs to."""

import os
import re
from collections import Counter
from collections.abc import Collection, Iterable
from pathlib import Path

from .mapping import KEY_MARK

_SEPARATORS = "_ -"  # not a point or a plus, which are part of a name such as RW001.+096
_DEEPEST = 3  # levels of subfolders


def files_under(folder: Path, deepest: int = _DEEPEST) -> list[Path]:
    """The files in a folder and its subfolders, without hidden ones and the lock files of Office."""
    found = []
    for root, folders, names in os.walk(folder):
        is_deepest = len(Path(root).relative_to(folder).parts) >= deepest
        folders[:] = [] if is_deepest else [name for name in folders if not name.startswith(".")]
        found += [Path(root, name) for name in names if not name.startswith((".", "~$"))]
    return sorted(found, key=Path.as_posix)  # in one order on every system


def owner_of(file: Path, names: Collection[str]) -> str | None:
    """The longest of these names that the file's name starts with as a whole word, or else that of its folder.

    >>> names = ["RW16", "RW162", "RW162_2"]
    >>> [owner_of(Path(file), names) for file in ("rw162_1D2.stix", "RW162_2_1D2.stix", "RW16/a.stix", "RW1620.stix")]
    ['RW162', 'RW162_2', 'RW16', None]
    """
    stem, folder = file.stem.casefold() + "_", file.parent.name.casefold()
    starts = [name for name in names if stem.startswith(tuple(name.casefold() + sign for sign in _SEPARATORS))]
    return max(starts, key=len, default=next((name for name in names if name.casefold() == folder), None))


def likeliest_patterns(paths: Iterable[str], keys: Collection[str]) -> list[str]:
    """The patterns that give a file for most of the keys, in order of their names.

    >>> likeliest_patterns(["hr/T_a1.txt", "hr/T_a12.txt", "T_a1.txt", "notes.txt"], ["a1", "a12"])
    ['hr/T_{}.txt']
    """
    counts: Counter[str] = Counter()
    for path in paths:
        for key in keys:
            if key.casefold() in path.casefold():
                word = rf"(?<![^/{_SEPARATORS}]){re.escape(key)}(?=[/{_SEPARATORS}]|\.[a-z]+$|$)"
                pattern, found = re.subn(word, KEY_MARK, path, flags=re.IGNORECASE)
                counts[pattern] += bool(found)
    most = max(counts.values(), default=0)
    return sorted(pattern for pattern, count in counts.items() if count == most > 0)
