"""The entities of a DXF file, sorted into lines and the rest.

GDAL skips what it does not know without a word, and draws dimensions and hatches as if they were lines. So it is
given a drawing of the lines alone, numbered, and the rest is counted here.
"""

import codecs
import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..core.limits import too_large
from ..core.text import InputError, line_number, translated
from .code_pages import BYTEWISE
from .splines import spline_points

MAX_BLOCK_DEPTH = 30

LINE = "line"  # in a tally, beside the names of the entities that are left out
PAPER_SPACE = "paper space"
ABSENT_BLOCK = "absent block"

_LINE_KINDS = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "ELLIPSE", "SPLINE", "MLINE")
_READ_KINDS = frozenset([*_LINE_KINDS, "INSERT", "BLOCK"])
_PART_KINDS = ("VERTEX", "ATTRIB", "SEQEND")  # these belong to the entity before them
_DEFAULT_LAYER = "0"  # in a block, it stands for the layer on which the block is inserted
_LARGEST_NUMBER = 1e100  # its square must still be a number

# Group codes, which say what the value on the next line is.
_KIND = 0
_NAME = 2
_HANDLE = 5
_LAYER = 8
_X, _Y, _Z = 10, 20, 30
_KNOT, _WEIGHT, _DEGREE = 40, 41, 71  # of a spline
_IN_PAPER_SPACE = 67
_FLAGS = 70
_COLUMN_COUNT, _ROW_COUNT = 70, 71  # of an INSERT
_COMMENT = 999
_NUMBER_CODES = frozenset([*range(10, 60), *range(70, 100), 210, 220, 230])  # all that shapes an entity

# Bits of the value under `_FLAGS`.
_POLYLINE_3D = 8
_POLYLINE_MESH = 16 | 64
_VERTEX_3D = 32
_BLOCK_EXTERNAL = 4

_DAMAGED = translated("is not a DXF drawing, or is damaged")
_CUT_SHORT = translated("is damaged: the drawing is cut short; copy or export it again")
_NESTED = translated("blocks inside each other")

_Tags = list[tuple[int, str]]


@dataclass(frozen=True, slots=True)
class Entity:
    """`kind` is `LINE`, INSERT, or the name of what is left out. `text` is its DXF, without its type and names."""

    kind: str
    handle: str = ""
    layer: str = ""
    dxf_type: str = ""
    text: str = ""
    block: str = ""
    copies: int = 1


@dataclass
class Block:
    header: str
    entities: list[Entity] = field(default_factory=list)


@dataclass
class Drawing:
    """Texts are still `BYTEWISE`. Blocks go by their name in capitals; `external` has those kept in other files."""

    entities: list[Entity] = field(default_factory=list)
    blocks: dict[str, Block] = field(default_factory=dict)
    external: dict[str, str] = field(default_factory=dict)
    _tallies: dict[str, Counter[str]] = field(default_factory=dict)

    def tally(self, entity: Entity, depth: int = 0) -> Counter[str]:
        """How many entities of each kind this one puts on the drawing. Raises `InputError` if blocks nest too deep."""
        if entity.kind != "INSERT":
            return Counter({entity.kind: 1})
        if entity.block not in self.blocks:
            return Counter({ABSENT_BLOCK: 1})
        if depth >= MAX_BLOCK_DEPTH:
            raise InputError(too_large(MAX_BLOCK_DEPTH, _NESTED))
        if entity.block not in self._tallies:
            total: Counter[str] = Counter()
            for inner in self.blocks[entity.block].entities:
                total.update(self.tally(inner, depth + 1))
            self._tallies[entity.block] = total
        return Counter({kind: count * entity.copies for kind, count in self._tallies[entity.block].items()})


def lines_only(drawing: Drawing) -> tuple[list[str], dict[str, str]]:
    """The DXF text of a drawing of the lines alone, in pieces, and the name of each layer by its number there.

    An entity's handle is its place in `drawing.entities`. Layers and blocks go by numbers, so that no text of the
    user's can make GDAL take the copy for another format.
    """
    layers = {_DEFAULT_LAYER: _DEFAULT_LAYER}
    blocks: dict[str, int] = {}
    block_texts: list[str] = []

    def texts(entities: list[Entity]) -> Iterator[str]:
        for place, entity in enumerate(entities):
            if entity.text and drawing.tally(entity)[LINE]:
                layer = layers.setdefault(entity.layer, str(len(layers)))
                block = f"{_NAME}\n{block_number(entity.block)}\n" if entity.kind == "INSERT" else ""
                yield f"{_KIND}\n{entity.dxf_type}\n{_HANDLE}\n{place}\n{_LAYER}\n{layer}\n{block}{entity.text}"

    def block_number(key: str) -> int:
        """A block is written when it is first used."""
        if key not in blocks:
            blocks[key] = len(blocks)
            block = drawing.blocks[key]
            inside = list(texts(block.entities))
            block_texts.extend([f"0\nBLOCK\n{_NAME}\n{blocks[key]}\n{block.header}", *inside, "0\nENDBLK\n"])
        return blocks[key]

    sections = {"HEADER": [], "BLOCKS": block_texts, "ENTITIES": list(texts(drawing.entities))}
    pieces = []
    for name, content in sections.items():
        pieces += [f"0\nSECTION\n{_NAME}\n{name}\n", *content, "0\nENDSEC\n"]
    return [*pieces, "0\nEOF\n"], {number: name for name, number in layers.items()}


def parse_drawing(content: bytes) -> Drawing:
    """The entities and blocks of a DXF text. Raises `InputError`, without the file's name, if it is not whole."""
    drawing = Drawing()
    section = ""
    entities: list[Entity] | None = None
    for tags in _records(content):
        kind = tags[0][1]
        if kind == "SECTION":
            section = _value(tags, _NAME).upper()
            entities = drawing.entities if section == "ENTITIES" else None
        elif kind in ("ENDSEC", "ENDBLK"):
            entities = None
        elif kind == "BLOCK" and section == "BLOCKS":
            entities = _add_block(drawing, tags)
        elif entities is not None:
            entities.append(_entity(tags, in_block=section == "BLOCKS"))
        elif section == "ENTITIES":
            raise InputError(_DAMAGED)
    return drawing


def _records(content: bytes) -> Iterator[_Tags]:
    """The tags from one type to the next, with those of an entity's parts."""
    lines = io.TextIOWrapper(io.BytesIO(content.removeprefix(codecs.BOM_UTF8)), BYTEWISE)
    record: _Tags = []
    for pair, (code_line, value_line) in enumerate(zip(lines, lines, strict=False)):
        value = value_line.strip(" \t\n\x1a")
        try:
            code = int(code_line)
            if code in _NUMBER_CODES and record and record[0][1] in _READ_KINDS:
                _check_number(value)
        except ValueError as error:
            raise InputError(_DAMAGED, line_number(2 * pair + 1)) from error
        if code == _KIND:
            value = value.upper()
            if record and value not in _PART_KINDS:
                yield record
                record = []
            if value == "EOF":
                return
        if code == _KIND or (record and code != _COMMENT):
            record.append((code, value))
    raise InputError(_CUT_SHORT if record else _DAMAGED)


def _check_number(value: str) -> None:
    """GDAL would take what is no number for zero."""
    if not abs(float(value)) < _LARGEST_NUMBER:
        raise ValueError(value)


def _value(tags: _Tags, code: int, default: str = "") -> str:
    return next((value for other, value in tags if other == code), default)


def _whole_number(tags: _Tags, code: int) -> int:
    return int(float(_value(tags, code, "0")))


def _numbers(tags: _Tags, code: int) -> list[float]:
    return [float(value) for other, value in tags if other == code]


def _text(tags: _Tags) -> str:
    return "".join(f"{code}\n{value}\n" for code, value in tags if code in _NUMBER_CODES or code == _KIND)


def _add_block(drawing: Drawing, tags: _Tags) -> list[Entity]:
    """Returns the list that its entities go into."""
    name = _value(tags, _NAME)
    key = name.upper()  # CAD programs ignore its case
    block = Block(_text(tags[1:]))
    if _whole_number(tags, _FLAGS) & _BLOCK_EXTERNAL:
        drawing.external[key] = name
    else:
        drawing.blocks[key] = block
    return block.entities


def _entity(tags: _Tags, *, in_block: bool) -> Entity:
    kind = tags[0][1]
    first_part = next((place for place, (code, _) in enumerate(tags) if place and code == _KIND), len(tags))
    own = tags[1:first_part]
    handle, layer = _value(own, _HANDLE), _value(own, _LAYER) or _DEFAULT_LAYER
    if not in_block and _value(own, _IN_PAPER_SPACE) == "1":
        return Entity(PAPER_SPACE)
    if kind == "INSERT":
        block = _value(own, _NAME).upper()
        copies = max(_whole_number(own, _COLUMN_COUNT), 1) * max(_whole_number(own, _ROW_COUNT), 1)
        return Entity(kind, handle, layer, kind, _text(own), block, copies)
    if kind == "POLYLINE" and _whole_number(own, _FLAGS) & _POLYLINE_MESH:
        return Entity("MESH")
    if kind == "SPLINE":
        return Entity(LINE, handle, layer, "POLYLINE", _spline_text(own))
    if kind in _LINE_KINDS:
        return Entity(LINE, handle, layer, kind, _text(tags[1:]))
    return Entity(kind)


def _spline_text(tags: _Tags) -> str:
    """The spline as a 3D polyline, as GDAL's eight points for each control point can stray metres. Empty if faulty."""
    x, y, z = (_numbers(tags, code) for code in (_X, _Y, _Z))
    try:
        controls = list(zip(x, y, z or [0.0] * len(x), strict=True))
        points = spline_points(controls, _numbers(tags, _KNOT), _numbers(tags, _WEIGHT), _whole_number(tags, _DEGREE))
    except ValueError:
        return ""
    polyline = [(_FLAGS, str(_POLYLINE_3D))]
    for point in points.tolist():
        polyline += [(_KIND, "VERTEX"), *zip((_X, _Y, _Z), map(repr, point), strict=True), (_FLAGS, str(_VERTEX_3D))]
    return _text([*polyline, (_KIND, "SEQEND")])
