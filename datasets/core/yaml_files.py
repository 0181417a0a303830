"""YAML read safely into a record, with errors that name the line."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from .files import decode, read_bytes
from .text import InputError, Text, line_number, translated, verbatim

Model = TypeVar("Model", bound=BaseModel)

# YAML 1.1 reads 1e-5 as text. A writer needs this too, to know which text to quote.
EXPONENT_RESOLVER = ("tag:yaml.org,2002:float", re.compile(r"^[-+]?\d+\.?\d*[eE][-+]?\d+$"), "-+0123456789")

_NO_BREAK_SPACE = "\xa0"
_INDENT_AND_KEY = re.compile(r"^[ \xa0]*(\w+:\xa0)?", re.MULTILINE)  # where a space has a meaning in YAML
_MAX_DEPTH = 64
_MOST_ERRORS_LISTED = 10
_CAUSES = {
    "missing": translated("is missing"),
    "extra_forbidden": translated("is not a known key"),
    "model_type": translated("must be a list of `key: value` lines"),
    "float_parsing": translated("must be a number, with a decimal point"),
}


class _Loader(yaml.SafeLoader):
    """Refuses what plain YAML lets slip: a key given twice, and aliases, which can loop or explode."""

    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        if self.check_event(yaml.AliasEvent):
            raise yaml.MarkedYAMLError(problem="aliases (*name) are not allowed", problem_mark=self.get_mark())
        if self.depth > _MAX_DEPTH:
            raise yaml.MarkedYAMLError(problem=f"nested over {_MAX_DEPTH} deep", problem_mark=self.get_mark())
        self.depth += 1
        node = super().compose_node(parent, index)
        self.depth -= 1
        if isinstance(node, yaml.MappingNode):
            seen = set()
            for key, _ in node.value:
                if str(key.value) in seen:
                    raise yaml.MarkedYAMLError(problem=f"{key.value} is given twice", problem_mark=key.start_mark)
                seen.add(str(key.value))
        return node

    def construct_number(self, node: yaml.ScalarNode) -> int | float | str:
        """Plain YAML reads a slope of 1:3 as 63, and 010 as 8."""
        if ":" in node.value:
            return node.value
        if re.fullmatch(r"[-+]?[0-9]+", node.value):
            return int(node.value)
        return self.construct_yaml_float(node) if node.tag.endswith("float") else self.construct_yaml_int(node)


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:float", _Loader.construct_number)
_Loader.add_implicit_resolver(*EXPONENT_RESOLVER)


class _QuickLoader(_Loader):
    """The same on libyaml's parser, which is five times as fast but words its errors less well."""

    def __init__(self, text: str) -> None:
        super().__init__("")
        parser: Any = yaml.CSafeLoader(_with_plain_spaces(text))
        self.check_event, self.peek_event, self.get_event = parser.check_event, parser.peek_event, parser.get_event


def _with_plain_spaces(text: str) -> str:
    """Lines pasted from a web page or a document come with spaces that YAML does not count as such."""
    return _INDENT_AND_KEY.sub(lambda found: found[0].replace(_NO_BREAK_SPACE, " "), text)


def _composed(text: str) -> tuple[_Loader, yaml.Node | None]:
    """The tree of a YAML text, and the loader that can turn it into values."""
    if yaml.__with_libyaml__:
        with suppress(yaml.YAMLError, UnicodeError):  # the plain loader then says what is wrong
            quick = _QuickLoader(text)
            return quick, quick.get_single_node()
    loader = _Loader(_with_plain_spaces(text))
    return loader, loader.get_single_node()


def read_yaml(path: Path | str, model: type[Model]) -> Model:
    """The file at `path` as a record of class `model`. Raises `InputError` if it cannot be read or does not fit."""
    path = Path(path)
    return parse_yaml(decode(read_bytes(path), path), model, path)


def parse_yaml(text: str, model: type[Model], source: Path | str) -> Model:
    """The same for a file's `text`. `source` names the file in the `InputError`."""
    try:
        loader, root = _composed(text)
        content = loader.construct_document(root) if root else {}
    except (yaml.YAMLError, ValueError, LookupError, AttributeError, TypeError) as error:  # the rest from !!tags
        mark = getattr(error, "problem_mark", None)
        cause = translated("not valid YAML: {why}").format(why=getattr(error, "problem", error))
        line = line_number(mark.line + 1) if mark else None
        raise InputError(cause, source, line) from error
    try:
        return model.model_validate(content)
    except ValidationError as error:
        raise explain(error, source, root) from error


def explain(error: ValidationError, source: object = None, root: yaml.Node | None = None) -> InputError:
    """One error that lists what a record refused, each with its place.

    `source` names the file. With `root`, the file's parsed YAML, the place includes the line.
    """
    lines = []
    for detail in error.errors()[:_MOST_ERRORS_LISTED]:
        raised = detail.get("ctx", {}).get("error")
        if isinstance(raised, InputError):
            cause = raised.text
        else:
            pydantic_message = verbatim(detail["msg"].removeprefix("Value error, "))
            cause = _CAUSES.get(detail["type"], pydantic_message)
        line = line_number(_line_of(root, detail["loc"])) if root else None
        keys = [str(key) for key in detail["loc"] if not str(key).startswith(("<", "["))]  # not the tags of unions
        lines.append(InputError(cause, source, line, ".".join(keys)).text)
    return InputError(Text.join(lines, "\n"))


def line_finder(text: str) -> Callable[[Sequence[str | int]], int]:
    """For valid YAML, a callable that gives the line to which some keys lead."""
    _, root = _composed(text)
    return lambda keys: _line_of(root, keys) if root else 1


def _line_of(node: yaml.Node, keys: Sequence[str | int]) -> int:
    """The line, from 1, of the last of these keys that the file has. Keys that it lacks are passed over."""
    line = node.start_mark.line
    for key in keys:
        if isinstance(node, yaml.MappingNode):
            for name, value in node.value:
                if name.value == str(key):
                    line, node = name.start_mark.line, value
                    break
        elif isinstance(node, yaml.SequenceNode) and isinstance(key, int) and key < len(node.value):
            node = node.value[key]
            line = node.start_mark.line
    return line + 1
