"""A shapefile, in whatever encoding, and without the records that are marked as deleted."""

import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from ..core.text import translated
from .code_pages import BYTEWISE, decoded_texts
from .gdal_layers import has_lines, read_features, using_gdal
from .layers import Content, Layer, Source, scratch_copy
from .paths import SIDE_SUFFIXES

_SIGNATURE = b"\0\0\x27\x0a"
_SHX_HEADER_BYTES = 100
_SHX_RECORD_BYTES = 8  # a shape's offset and its length
_SHP_RECORD_HEADER_BYTES = 8
_WORD_BYTES = 2  # the unit of the offsets and lengths in a .shx file

# Of the 32 bytes that open a .dbf file: the records, the header's size, a record's size and the language driver.
_DBF_HEADER = struct.Struct("<4xIHH17xB2x")
_DBF_FIELD_BYTES, _DBF_NAME_BYTES = 32, 11
_DBF_END_OF_FIELDS = b"\r"
_DBF_DELETED = ord("*")
_LANGUAGE_DRIVERS = {0x01: "cp437", 0x02: "cp850", 0x09: "cp437", 0x0A: "cp850", 0xC8: "cp1250", 0xC9: "cp1251"}

_NO_COMPANION = translated("needs its {suffix} file beside it")
_CUT_SHORT = translated("is damaged: its {suffix} file is cut short; copy or export it again")
_UNEQUAL = translated("is damaged: it has {shapes} shapes, but its .dbf file has {records} records")
_DELETED = translated("Records that the shapefile marks as deleted, and that are left out: {count}.")


@dataclass(frozen=True)
class _Dbf:
    """The header of a .dbf file."""

    records: int
    header_bytes: int
    record_bytes: int
    encoding: str | None
    fields: list[str]


@contextmanager
def shapefile_layers(source: Source) -> Iterator[list[Layer]]:
    """The one layer of a shapefile, readable within this context. Raises `InputError` unless it is whole."""
    import pyogrio

    if not source.head().startswith(_SIGNATURE):
        raise source.damaged()
    parts = source.companions(SIDE_SUFFIXES[".shp"]) | {".shp": source.name}
    for suffix in (".shx", ".dbf"):
        if suffix not in parts:
            raise source.error(_NO_COMPANION.format(suffix=suffix))
    stated = _cpg_encoding(source.head(parts[".cpg"])) if ".cpg" in parts else None
    dbf = _dbf_header(source.head(parts[".dbf"]), stated, source)
    contents = {f"layer{suffix}": source.files[name]() for suffix, name in parts.items()}
    # The stated encoding is often wrong, so GDAL hands over the bytes and we decode them.
    with scratch_copy(source, contents | {"layer.cpg": [BYTEWISE.encode()]}) as folder:
        copy = folder / "layer.shp"
        with using_gdal(source, dbf.fields):
            geometry_type = pyogrio.list_layers(copy)[0][1]
        read = partial(_read, copy, dbf, source)
        yield [Layer(source.name.stem, dbf.fields, has_lines(geometry_type), read)] if geometry_type else []


def _cpg_encoding(content: bytes) -> str:
    """Python's name for what a .cpg file says.

    >>> [_cpg_encoding(text) for text in (b"ANSI 1252", b"88592", b"UTF-8")]
    ['cp1252', 'iso8859-2', 'utf-8']
    """
    text = content[:40].decode("ascii", "ignore").strip().lower()
    if iso := re.search(r"8859\D?(\d+)", text):
        return f"iso8859-{iso[1]}"
    number = re.search(r"\d{3,}", text)
    return f"cp{number[0]}" if number else text


def _dbf_header(head: bytes, stated: str | None, source: Source) -> _Dbf:
    if len(head) < _DBF_HEADER.size:
        raise source.error(_CUT_SHORT.format(suffix=".dbf"))
    records, header_bytes, record_bytes, driver = _DBF_HEADER.unpack_from(head)
    encoding = stated or _LANGUAGE_DRIVERS.get(driver)
    names: list[str] = []
    for start in range(_DBF_HEADER.size, min(header_bytes, len(head)) - _DBF_FIELD_BYTES + 1, _DBF_FIELD_BYTES):
        if head.startswith(_DBF_END_OF_FIELDS, start):
            break
        names.append(head[start : start + _DBF_NAME_BYTES].partition(b"\0")[0].decode(BYTEWISE))
    decoded = decoded_texts(names, encoding)
    return _Dbf(records, header_bytes, record_bytes, encoding, [decoded.get(name, name) for name in names])


def _read(copy: Path, dbf: _Dbf, source: Source) -> Content:
    _check_complete(copy, dbf, source)
    deleted = _deleted_count(copy.with_suffix(".dbf"), dbf)
    with using_gdal(source, dbf.fields):
        content = read_features(copy)
    if len(content.shapes) != dbf.records - deleted:
        raise source.damaged(dbf.fields)
    warnings = (_DELETED.format(count=deleted),) if deleted else ()
    return Content(_decoded(content.table, dbf.encoding), content.shapes, content.crs, warnings, {"cut_names": True})


def _check_complete(copy: Path, dbf: _Dbf, source: Source) -> None:
    """GDAL reads what there is of a file that is cut short, and says nothing of the rest."""
    index = copy.with_suffix(".shx").read_bytes()[_SHX_HEADER_BYTES:]
    shape_count = len(index) // _SHX_RECORD_BYTES
    words = np.frombuffer(index, ">u4", count=2 * shape_count).reshape(-1, 2)
    ends = words.sum(axis=1, dtype=np.int64) * _WORD_BYTES + _SHP_RECORD_HEADER_BYTES
    needed = {".shp": ends.max(initial=0), ".dbf": dbf.header_bytes + dbf.records * dbf.record_bytes}
    for suffix, size in needed.items():
        if copy.with_suffix(suffix).stat().st_size < size:
            raise source.error(_CUT_SHORT.format(suffix=suffix), dbf.fields)
    if shape_count != dbf.records:
        raise source.error(_UNEQUAL.format(shapes=shape_count, records=dbf.records), dbf.fields)


def _deleted_count(path: Path, dbf: _Dbf) -> int:
    """An editor deletes a record by marking its first byte, until the file is packed."""
    records = np.fromfile(path, np.uint8, count=dbf.records * dbf.record_bytes, offset=dbf.header_bytes)
    return int((records[:: dbf.record_bytes or 1] == _DBF_DELETED).sum())


def _decoded(table: pd.DataFrame, stated: str | None) -> pd.DataFrame:
    """The table with its names and cells decoded together, as more text tells the encoding better."""
    places = [place for place, dtype in enumerate(table.dtypes) if pd.api.types.is_string_dtype(dtype)]
    cells = [cell for place in places for cell in table.iloc[:, place].dropna().unique()]
    decoded = decoded_texts([*table.columns, *cells], stated)
    result = table.rename(columns=decoded)
    if not decoded:
        return result
    for place in places:
        result.iloc[:, place] = table.iloc[:, place].map(lambda cell: decoded.get(str(cell), cell))
    return result
