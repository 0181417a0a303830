"""The path of a map layer: the layer that it names, and the files that belong to it."""

import os
from pathlib import Path

# The files of the same name that are read with a file of this suffix.
SIDE_SUFFIXES = {".gpkg": (".gpkg-wal",), ".shp": (".shx", ".dbf", ".prj", ".cpg")}


def split_layer(path: Path) -> tuple[Path, str | None]:
    """The file and the layer in `file|layer`, or in QGIS's `file|layername=layer`.

    A name may itself hold a `|`, so the longest part that names an existing file or folder is the file.
    """
    text = str(path)
    bars = [place for place, sign in enumerate(text) if sign == "|"]
    # Unlike pathlib's, this test does not raise on a name that the system cannot have.
    ends = (end for end in (len(text), *reversed(bars)) if os.path.exists(text[:end]))  # noqa: PTH110
    end = next(ends, bars[0] if bars else len(text))
    return Path(text[:end]), text[end + 1 :].removeprefix("layername=") or None


def files_in(folder: Path) -> list[Path]:
    """The files directly in a folder; none if it cannot be listed."""
    try:
        return sorted(file for file in folder.iterdir() if file.is_file())
    except (OSError, ValueError):
        return []


def side_files(path: Path) -> list[Path]:
    """The files that exist beside a shapefile or GeoPackage and are part of it."""
    suffixes = SIDE_SUFFIXES.get(path.suffix.lower(), ())
    beside = (path.with_suffix(spelling) for suffix in suffixes for spelling in (suffix, suffix.upper()))
    return [file for file in beside if os.path.isfile(file)]  # noqa: PTH113 (see split_layer)
