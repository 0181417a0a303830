"""The Dutch catalogue against the English in the code. Babel is the independent reader of both."""

import ast
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from dijkfilter.datasets.core.catalogue import DUTCH_CATALOGUE, dutch_messages

ROOT = Path(__file__).parent.parent
LAYERS = ("datasets", "analysis", "rules", "decision", "reports", "training", "cli")
SOURCES = [ROOT / "api.py", *(path for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))]
KEYWORDS = {"translated": None, "translated_in": ((1, "c"), 2)}


@pytest.fixture(scope="module")
def catalogue():
    with DUTCH_CATALOGUE.open("rb") as stream:
        return [message for message in read_po(stream, abort_invalid=True) if message.id]


def placeholders(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


def test_every_message_in_the_code_has_its_dutch_and_none_is_left_over(catalogue):
    found = (one for path in SOURCES for one in extract_from_file("python", path, KEYWORDS))
    in_code = {(context, english) for _, english, _, context in found}
    in_dutch = {(message.context, message.id) for message in catalogue if message.string and not message.fuzzy}
    assert in_code == in_dutch, "run `make wording`, and fill in each empty msgstr"


def test_the_dutch_has_the_placeholders_of_the_english(catalogue):
    assert [message.id for message in catalogue if placeholders(message.string) != placeholders(message.id)] == []


def test_our_reader_reads_what_babel_reads(catalogue):
    assert dutch_messages() == {(message.context, message.id): message.string for message in catalogue}


def test_no_wording_passes_the_catalogue_by():
    """A message must be a literal for Babel to find it, and `Text` must not be given Dutch in the code."""
    stray = []
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
                is_literal = [isinstance(argument, ast.Constant) for argument in node.args]
                has_dutch = node.func.id == "Text" and len(node.args) == 2 and is_literal[1] and node.args[1].value
                if has_dutch or (node.func.id in KEYWORDS and not all(is_literal)):
                    stray.append(f"{path.name}:{node.lineno}")
    assert stray == []
