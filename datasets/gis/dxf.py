"""A DXF drawing as a layer of lines in RD New."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from ..core.limits import too_large
from ..core.text import InputError, Text, translated
from .cad_layer_names import LayerPipe, read_layer_name
from .code_pages import decoded_texts
from .dxf_entities import ABSENT_BLOCK, LINE, PAPER_SPACE, Drawing, lines_only, parse_drawing
from .gdal_layers import read_features, using_gdal
from .layers import Content, Layer, Source, scratch_copy
from .projection import RD_NEW, in_rd_range

MAX_DXF_BYTES = 500_000_000
MAX_DRAWING_LINES = 1_000_000  # blocks within blocks multiply

COLUMNS = ("id", "layer")

_BINARY_SIGNATURE = b"AutoCAD Binary DXF"
_DWG_SIGNATURE = re.compile(rb"AC\d[\d.]\d\d")
_UNICODE_ESCAPE = re.compile(r"\\U\+(?![dD][89a-fA-F])([0-9a-fA-F]{4})")
_GDAL_SETTINGS = {
    "DXF_INLINE_BLOCKS": "TRUE",
    "DXF_MERGE_BLOCK_GEOMETRIES": "FALSE",  # a block can hold water and gas, each on its own layer
    "DXF_FEATURE_LIMIT_PER_BLOCK": "-1",  # GDAL would stop at 10,000
    "DXF_CLOSED_LINE_AS_POLYGON": "FALSE",
    "OGR_ARC_MAX_GAP": "0",
}
# These cannot be a pipe. Anything else that is left out may be one, such as an object of Civil 3D.
_ANNOTATION = frozenset(
    {PAPER_SPACE, "TEXT", "MTEXT", "ATTDEF", "POINT", "CIRCLE", "HATCH", "SOLID", "WIPEOUT", "IMAGE", "VIEWPORT"}
    | {"DIMENSION", "ARC_DIMENSION", "LEADER", "MLEADER", "MULTILEADER", "TOLERANCE", "ACAD_TABLE", "OLE2FRAME"}
    | {"XLINE", "RAY", "SHAPE", "3DFACE"}
)
_KIND_NAMES = {
    PAPER_SPACE: translated("in paper space"),
    ABSENT_BLOCK: translated("blocks that the file does not hold"),
}

_DWG = translated("is a DWG drawing, which cannot be read; save it as DXF (ASCII) in the CAD program")
_BINARY = translated("is a binary DXF drawing, which cannot be read; save it as DXF (ASCII) in the CAD program")
_NO_LINES = translated("the drawing holds no lines in model space")
_LINES = translated("lines in the drawing")
_NOT_RD = translated(
    "the drawing is not in RD New: it has lines at x = {x}, y = {y}. Save it in RD New coordinates, in metres"
)
_SOME_NOT_RD = translated(
    "Lines of the drawing outside RD New, such as a frame or a legend, which are listed without a place: {count}."
)
_LEFT_OUT = translated("Entities of the drawing that are left out: {count} ({kinds}).")
_MAY_BE_PIPES = translated(
    "Entities of the drawing that cannot be read as lines: {count} ({kinds}). Any pipes among them are not listed; "
    "bind or explode them in the CAD program."
)
_EXTERNAL = translated("The drawing refers to other drawings, which are not read: {names}.")
_FROM_NAME = translated("Taken from the name of the drawing's layer '{layer}': {what}.")
_NOT_IN_NAME = translated("The name of the drawing's layer '{layer}' does not plainly say water or gas.")
_MEDIUM, _MATERIAL, _DIAMETER = translated("medium"), translated("material"), translated("diameter")


class _Line(NamedTuple):
    id: str
    layer: str
    shape: shapely.Geometry | None


@contextmanager
def drawing_layers(source: Source) -> Iterator[list[Layer]]:
    """A drawing as one layer, with the `COLUMNS`. Reading it raises `InputError` unless it is a DXF text in RD New."""
    yield [Layer(source.name.stem, COLUMNS, True, partial(_read, source))]


def dwg_refusal(*place: PurePath) -> InputError:
    """What to say of a DWG file at this place."""
    return InputError(_DWG, *place)


def with_pipe_columns(table: pd.DataFrame) -> pd.DataFrame:
    """A drawing's `table`, from `read_layer`, with what the names in its `layer` column say of the pipes.

    Returns a copy that also has `medium`, `material`, `diameter_mm` and `pressure_bar`, blank where the name leaves
    doubt, and a `remark` that says what was taken from it. The pressure is always blank.
    """
    result, layers = table.copy(), table["layer"].to_numpy(object)
    told = {layer: read_layer_name(layer) for layer in dict.fromkeys(layers)}
    result["medium"] = pd.Series([told[layer].medium for layer in layers], table.index, dtype="str")
    result["material"] = pd.Series([told[layer].material for layer in layers], table.index, dtype="str")
    result["diameter_mm"] = pd.Series([told[layer].diameter_mm for layer in layers], table.index, dtype=float)
    result["pressure_bar"] = np.nan
    remarks = {layer: _remark(layer, pipe) for layer, pipe in told.items()}
    result["remark"] = pd.Series([remarks[layer] for layer in layers], table.index, dtype=object)
    return result


def _remark(layer: str, pipe: LayerPipe) -> Text:
    values = {_MEDIUM: pipe.medium, _MATERIAL: pipe.material, _DIAMETER: pipe.diameter_mm}
    taken = [what for what, value in values.items() if value]
    return _FROM_NAME.format(layer=layer, what=Text.join(taken)) if taken else _NOT_IN_NAME.format(layer=layer)


def _read(source: Source) -> Content:
    head = source.head()
    if _DWG_SIGNATURE.match(head):
        raise dwg_refusal(*source.place)
    if head.startswith(_BINARY_SIGNATURE):
        raise source.error(_BINARY)
    content = source.whole(MAX_DXF_BYTES, "DXF")
    try:
        drawing = parse_drawing(content)
        tally: Counter[str] = Counter()
        for entity in drawing.entities:
            tally.update(drawing.tally(entity))
    except InputError as error:
        raise source.error(error.text) from error
    warnings = _left_out(tally, drawing)
    if not tally[LINE]:
        raise source.error(Text.join([_NO_LINES, Text.join(warnings, " ")], ". ") if warnings else _NO_LINES)
    if tally[LINE] > MAX_DRAWING_LINES:
        raise source.error(too_large(MAX_DRAWING_LINES, _LINES))
    lines = _lines(drawing, source)
    table = pd.DataFrame({"id": _unique([line.id for line in lines]), "layer": _legible(line.layer for line in lines)})
    shapes = np.array([line.shape for line in lines], dtype=object)
    warnings += _unplace_outside_rd(shapes, source)
    return Content(table, _flat_at_zero(shapes), RD_NEW, tuple(warnings), {"is_drawing": True})


def _lines(drawing: Drawing, source: Source) -> list[_Line]:
    """Every line in the order of the drawing. One that GDAL does not give is still listed, without a shape."""
    pieces, layer_names = lines_only(drawing)
    chunks = (piece.encode() for piece in pieces)
    with scratch_copy(source, {"layer.dxf": chunks}) as folder, using_gdal(source, settings=_GDAL_SETTINGS):
        content = read_features(folder / "layer.dxf", columns=["Layer", "EntityHandle"])
        places = [int(handle) for handle in content.table["EntityHandle"]]
        layers = [layer_names[layer] for layer in content.table["Layer"]]
    shapes = np.where(shapely.get_dimensions(content.shapes) == 1, content.shapes, np.array(None))
    found: dict[int, list[tuple[str, Any]]] = defaultdict(list)
    for place, layer, shape in zip(places, layers, shapes, strict=True):
        found[place].append((layer, shape))
    lines = []
    for place, entity in enumerate(drawing.entities):
        lost_count = drawing.tally(entity)[LINE] - len(found[place])
        lost = [(entity.layer, None)] * lost_count
        lines += [_Line(entity.handle or f"#{place + 1}", layer, shape) for layer, shape in found[place] + lost]
    return lines


def _unique(handles: list[str]) -> list[str]:
    """The lines of one block share its handle, and are numbered after it.

    >>> _unique(["2A", "2B", "2B"])
    ['2A', '2B.1', '2B.2']
    """
    totals = Counter(handles)
    seen: Counter[str] = Counter()
    names = []
    for handle in handles:
        seen[handle] += 1
        names.append(handle if totals[handle] == 1 else f"{handle}.{seen[handle]}")
    return names


def _legible(names: Iterable[str]) -> list[str]:
    """Names are in UTF-8 since AutoCAD 2007, and in a code page with escapes before."""
    names = list(names)
    decoded = decoded_texts(names)
    return [_UNICODE_ESCAPE.sub(lambda code: chr(int(code[1], 16)), decoded.get(name, name)) for name in names]


def _left_out(tally: Counter[str], drawing: Drawing) -> list[Text]:
    harmless = {kind: count for kind, count in tally.items() if kind in _ANNOTATION}
    doubtful = {kind: count for kind, count in tally.items() if kind not in _ANNOTATION and kind != LINE}
    warnings = []
    for template, counts in ((_MAY_BE_PIPES, doubtful), (_LEFT_OUT, harmless)):
        if counts:
            kinds = Text.join(
                Text.join([str(count), _KIND_NAMES.get(kind, kind)], " ") for kind, count in counts.items()
            )
            warnings.append(template.format(count=sum(counts.values()), kinds=kinds))
    if drawing.external:
        warnings.append(_EXTERNAL.format(names=", ".join(_legible(drawing.external.values()))))
    return warnings


def _unplace_outside_rd(shapes: NDArray[Any], source: Source) -> list[Text]:
    """Take the shape from a line outside RD New, which would else pass as far from any dike.

    A drawing states no projection. A local one can reach into RD's range by chance, so most lines must lie in it.
    """
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    is_outside = ~in_rd_range(points)
    outside = np.unique(owners[is_outside])
    if not len(outside):
        return []
    if 2 * len(outside) >= len(np.unique(owners)):
        x, y = points[is_outside][0]
        raise source.error(_NOT_RD.format(x=f"{x:.0f}", y=f"{y:.0f}"))
    shapes[outside] = None
    return [_SOME_NOT_RD.format(count=len(outside))]


def _flat_at_zero(shapes: NDArray[Any]) -> NDArray[Any]:
    """A CAD program writes z = 0 for a line that has no level."""
    points, owners = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    has_level = np.zeros(len(shapes), bool)
    has_level[owners[np.nan_to_num(points[:, 2]) != 0]] = True
    return np.where(has_level, shapes, shapely.force_2d(shapes))
