"""The XML parts of a zipped workbook, read bit by bit and without entities or the network."""

import re
from collections.abc import Iterator, Sequence
from typing import Any
from zipfile import ZipFile

from lxml import etree

Element = Any  # lxml's own type is private

_CHUNK_BYTES = 1 << 22
_OVERLAP_BYTES = 500  # longer than any mark that is looked for


def elements(archive: ZipFile, part: str, *names: str) -> Iterator[Element]:
    """The elements of a part that have one of these names, in any namespace. Each is emptied after its turn."""
    tags = [f"{{*}}{name}" for name in names]
    with archive.open(part) as stream:
        for _, element in etree.iterparse(
            stream, tag=tags, resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        ):
            yield element
            element.clear()
            parent = element.getparent()
            while parent is not None and element.getprevious() is not None:
                del parent[0]


def local_name(name: str) -> str:
    """The name of an element or an attribute, without its namespace."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes by their local names."""
    return {local_name(name): value for name, value in element.items()}


def holds_any(archive: ZipFile, part: str, marks: Sequence[bytes]) -> bool:
    """Whether one of these regular expressions occurs in a part. That is far quicker to tell than to parse it."""
    patterns, tail = [re.compile(mark) for mark in marks], b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            window = tail + chunk
            # In UTF-16, which has zero bytes, no mark would match.
            if b"\0" in window or any(pattern.search(window) for pattern in patterns):
                return True
            tail = window[-_OVERLAP_BYTES:]
    return False
