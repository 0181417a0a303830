"""One pass over an IMKL file, keeping the text of the few features that describe pipes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..core.limits import too_large
from ..core.text import InputError, line_number, translated

MAX_FEATURE_BYTES = 20_000_000

PIPE_TYPES = ("Waterleiding", "OlieGasChemicalienPijpleiding", "Rioolleiding", "ThermischePijpleiding", "Overig")
DEPTH_TYPES = ("DiepteTovMaaiveld", "DiepteNAP")
_MARK_TYPES = (*DEPTH_TYPES, "Mantelbuis", "Annotatie", "ExtraDetailinfo")

_HREF = "{http://www.w3.org/1999/xlink}href"
_GML_IDS = ("{http://www.opengis.net/gml/3.2}id", "{http://www.opengis.net/gml}id")
_SAFE: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False, "huge_tree": False}

NOT_KLIC = translated("is not a KLIC delivery (IMKL)")
_DOCTYPE = translated("has a DOCTYPE, which no KLIC delivery has; XML entities are not read")
_BROKEN = translated("is not valid XML, or is cut short ({cause})")
_IN_FEATURE = translated("MB in one feature")


class Value(NamedTuple):
    """A property's text, or the end of its reference, and its unit. Nil is empty."""

    text: str = ""
    unit: str = ""


class Segment(NamedTuple):
    """A piece of geometry, with its coordinates and their stated dimension still as text."""

    numbers: str
    dimension: str
    kind: str  # such as LineStringSegment or Arc


@dataclass(slots=True)
class Feature:
    """A feature's properties by their name. `feature[name]` is the first of that name, or an empty `Value`."""

    type: str
    id: str
    values: dict[str, list[Value]]
    place: Sequence[Segment] = ()  # of a mark that has a geometry of its own

    def __getitem__(self, name: str) -> Value:
        return self.values[name][0] if name in self.values else Value()

    def references(self, name: str) -> list[str]:
        return list(dict.fromkeys(value.text for value in self.values.get(name, ())))

    def free_text(self, names: Sequence[str] = ("label", "omschrijving", "toelichting")) -> str:
        return "; ".join(dict.fromkeys(text for name in names if (text := self[name].text)))


@dataclass
class Delivery:
    """References can point forward, so they are followed only when all is read."""

    pipes: list[Feature] = field(default_factory=list)
    links: dict[str, list[Segment]] = field(default_factory=dict)
    networks: dict[str, Feature] = field(default_factory=dict)
    marks: list[Feature] = field(default_factory=list)  # features that can say something of a pipe near them
    depths: dict[str, Feature] = field(default_factory=dict)
    header: dict[str, str] = field(default_factory=dict)

    def networks_of(self, pipe: Feature) -> list[Feature]:
        """The pipe's networks, as far as the delivery holds them."""
        return [self.networks[name] for name in pipe.references("inNetwork") if name in self.networks]


def parse_delivery(chunks: Iterable[bytes], *place: object) -> Delivery:
    """The delivery in these chunks of XML. `place` names the file in messages.

    Raises `InputError` if it is not IMKL, is damaged or too large, or has a DOCTYPE.
    """
    found = Delivery()
    for element in _features(chunks, place):
        name = _local(element.tag)
        if name == "UtilityLink":
            # An id that is used twice keeps both lines: no metre is lost.
            segments = found.links.setdefault(_id(element), [])
            segments += [segment for segment in _segments(element) if segment not in segments]
        elif name in PIPE_TYPES:
            found.pipes.append(_feature(element))
        elif name == "Utiliteitsnet":
            found.networks[_id(element)] = _feature(element)
        elif name in _MARK_TYPES:
            mark = _feature(element)
            if name != "Annotatie" or mark.free_text():
                mark.place = _segments(element)
                found.marks.append(mark)
            if name in DEPTH_TYPES:
                found.depths[mark.id] = mark
        elif name in ("GebiedsinformatieLevering", "GebiedsinformatieAanvraag"):
            found.header |= {key: values[0].text for key, values in _feature(element).values.items()}
    if not (found.header or found.networks or found.pipes):
        raise InputError(NOT_KLIC, *place)
    return found


class _Prolog:
    """Sees each chunk up to the root before the real parser does, so a DOCTYPE is refused in any encoding."""

    def __init__(self, place: tuple[object, ...]) -> None:
        self.place = place
        self.is_over = False

    def doctype(self, *_: object) -> None:
        raise InputError(_DOCTYPE, *self.place)

    def start(self, tag: str, _: object) -> None:
        if not self.is_over and _local(tag) != "FeatureCollection":
            raise InputError(NOT_KLIC, *self.place)
        self.is_over = True

    def close(self) -> None:
        """lxml asks this of every target."""


def _features(chunks: Iterable[bytes], place: tuple[object, ...]) -> Iterator[Any]:
    from lxml import etree

    prolog: Any = _Prolog(place)
    guard = etree.XMLParser(target=prolog, **_SAFE)
    tags = ("{*}featureMember", "{*}member")
    parser = etree.XMLPullParser(("end",), tag=tags, remove_comments=True, remove_pis=True, **_SAFE)
    held_bytes = 0
    try:
        for chunk in chunks:
            if not prolog.is_over:
                guard.feed(chunk)
            parser.feed(chunk)
            if fatal := parser.feed_error_log.filter_from_fatals():  # lxml does not raise for an unknown entity
                first = next(iter(fatal))
                raise InputError(_BROKEN.format(cause=first.message), *place, line_number(first.line))
            held_bytes += len(chunk)
            member: Any
            for _, member in parser.read_events():
                held_bytes = 0
                yield from member
                member.clear()
                while member.getprevious() is not None:
                    del member.getparent()[0]
            if held_bytes > MAX_FEATURE_BYTES:
                raise InputError(too_large(MAX_FEATURE_BYTES / 1e6, _IN_FEATURE), *place)
        parser.close()
    except etree.XMLSyntaxError as error:
        raise InputError(_BROKEN.format(cause=error.msg), *place) from error


def _local(tag: object) -> str:
    return str(tag).rpartition("}")[2]


def _id(element: Any) -> str:
    return (element.get(_GML_IDS[0]) or element.get(_GML_IDS[1]) or "").strip()


def _feature(element: Any) -> Feature:
    values: dict[str, list[Value]] = {}
    for child in element:
        reference_end = child.get(_HREF, "").rstrip("/").rpartition("/")[2].rpartition("#")[2]
        text = reference_end or child.text or ""
        values.setdefault(_local(child.tag), []).append(Value(text.strip(), child.get("uom", "")))
    return Feature(_local(element.tag), _id(element), values)


def _segments(link: Any) -> list[Segment]:
    texts: dict[Any, list[str]] = {}
    dimensions: dict[Any, str] = {}
    for points in link.iter("{*}posList", "{*}pos", "{*}coordinates"):
        line, text = points.getparent(), points.text or ""
        if _local(line.tag) == "Envelope":
            continue
        texts.setdefault(line, []).append(text.replace(",", " ") if _local(points.tag) == "coordinates" else text)
        stated = (at.get("srsDimension") for at in (points, *points.iterancestors()))
        dimensions[line] = next(filter(None, stated), "2")
    return [Segment(" ".join(parts), dimensions[line], _local(line.tag)) for line, parts in texts.items()]
