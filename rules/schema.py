"""The rule file, format versions 1 and 2."""

import difflib
import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, PrivateAttr, Tag, field_validator, model_serializer, model_validator

from ..datasets.core.records import Medium, Position, Record, Verdict
from ..datasets.core.settings import Settings
from ..datasets.core.text import InputError, translated
from .questions import ONE_SIDED_RANGES, QUESTIONS, TWO_SIDED_RANGES

FORMAT_VERSION = 2
_READABLE_VERSIONS = (1, 2)
MAX_LEAVES = 24  # a larger tree loads, but no longer fits a page

Operator = Literal["<", "<=", ">", ">="]
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_CONDITION = re.compile(rf"\s*(?P<question>\w+)\s*(?P<operator><=|>=|<|>)\s*(?P<threshold>{_NUMBER})\s*")
_BAD_CONDITION = translated("'{text}' must read like `pdd < 0.02`, with <, <=, > or >= and a decimal point")
_UNKNOWN_NAME = translated("'{name}' is not known; choose from: {names}")


def _check_name(name: str, names: list[str]) -> None:
    if name not in names:
        suggestions = difflib.get_close_matches(name, names) or names
        raise InputError(_UNKNOWN_NAME.format(name=name, names=", ".join(suggestions)))


class Condition(Record):
    """A question and a threshold, written as `pdd < 0.02`."""

    question: str
    operator: Operator
    threshold: float

    @model_validator(mode="before")
    @classmethod
    def _parse(cls, value: Any) -> Any:
        if isinstance(value, dict | Condition):
            return value
        found = _CONDITION.fullmatch(str(value))
        if not found:
            raise InputError(_BAD_CONDITION.format(text=str(value)))
        return found.groupdict()

    @model_validator(mode="after")
    def _known(self) -> Self:
        _check_name(self.question, list(QUESTIONS))
        return self

    @model_serializer
    def __str__(self) -> str:
        return f"{self.question} {self.operator} {str(self.threshold).removesuffix('.0')}"


class Leaf(Record):
    """A verdict, with the training cases that ended here, and how many of them were `unsafe`.

    `mean_ratio` is their mean P_f / P_eis, and `worst_ratio` their highest.
    """

    verdict: Verdict
    cases: int | None = None
    dikes: int | None = None
    unsafe: int | None = None
    mean_ratio: float | None = None
    worst_ratio: float | None = None

    @model_validator(mode="before")
    @classmethod
    def _parse(cls, value: Any) -> Any:
        return value if isinstance(value, dict | Leaf) else {"verdict": value}


def _kind(node: Any) -> str:
    """Which record a node of the file is read as. `explain` keeps tags that start with < out of its messages."""
    is_branch = isinstance(node, Branch) or (isinstance(node, dict) and bool({"if", "then", "else"} & set(node)))
    return "<branch>" if is_branch else "<leaf>"


Node = Annotated[Annotated["Branch", Tag("<branch>")] | Annotated[Leaf, Tag("<leaf>")], Discriminator(_kind)]


class Branch(Record):
    """A fork in a tree: `then` where the condition holds, and `otherwise` where not. A file has `if` and `else`."""

    condition: Condition = Field(alias="if")
    then: Node
    otherwise: Node = Field(alias="else")


def branch(condition: Condition, then: Node, otherwise: Node) -> Branch:
    """A `Branch` made in code, where its keys `if` and `else` cannot be the names of arguments."""
    return Branch.model_validate({"if": condition, "then": then, "else": otherwise})


Route = tuple[tuple[Condition, bool], ...]  # the conditions from the top of a tree down, and whether each holds


def routes(node: Node, before: Route = ()) -> Iterator[tuple[Route, Leaf]]:
    """Each leaf under `node`, with the answers that lead to it. `before` is the route to `node` itself."""
    if isinstance(node, Leaf):
        yield before, node
    else:
        yield from routes(node.then, (*before, (node.condition, True)))
        yield from routes(node.otherwise, (*before, (node.condition, False)))


class Tree(Record):
    """The `rule` for pipes of one medium at some positions in the cross-section."""

    about: str = ""
    medium: Medium
    positions: tuple[Position, ...] = Field(min_length=1)
    rule: Node


class Range(Record):
    """The least and the most of a quantity that the trees were trained on."""

    min: float
    max: float

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min > self.max:
            raise InputError(translated("min is more than max"))
        return self


class RuleSet(Record):
    """Decision trees for each medium and position, with what they were trained on and how well they did."""

    format_version: int
    name: str
    settings: Settings
    training: dict[str, Any] = Field(default_factory=dict)
    holdout: dict[str, Any] = Field(default_factory=dict)
    ranges: dict[Medium, dict[str, Range]]
    trees: dict[str, Tree] = Field(min_length=1)

    _file: tuple[str, str] | None = PrivateAttr(None)  # the name and SHA-256 of the file that it was read from

    @property
    def asks_own_crater(self) -> bool:
        """Whether craters take the pipe's own depth and ditch. Version 1 takes the usual depth, on level land."""
        return self.format_version > 1

    @model_validator(mode="before")
    @classmethod
    def _readable(cls, content: Any) -> Any:
        version = content.get("format_version") if isinstance(content, dict) else None
        if version not in (*_READABLE_VERSIONS, *map(str, _READABLE_VERSIONS)):
            cause = translated("format_version is {found}; this program reads rule files up to version {version}")
            found = translated("missing") if version is None else str(version)
            raise InputError(cause.format(found=found, version=FORMAT_VERSION))
        return content

    @field_validator("ranges")
    @classmethod
    def _known_ranges(cls, ranges: dict[Medium, dict[str, Range]]) -> dict[Medium, dict[str, Range]]:
        for of_medium in ranges.values():
            for name in of_medium:
                _check_name(name, [*ONE_SIDED_RANGES, *TWO_SIDED_RANGES])
        return ranges

    @field_validator("trees")
    @classmethod
    def _one_tree_each(cls, trees: dict[str, Tree]) -> dict[str, Tree]:
        owners: dict[tuple[Medium, Position], str] = {}
        for name, tree in trees.items():
            for position in tree.positions:
                owner = owners.setdefault((tree.medium, position), name)
                if owner != name:
                    cause = translated("{one} and {other} both cover position {at}")
                    raise InputError(cause.format(one=owner, other=name, at=position))
        return trees

    @model_validator(mode="after")
    def _ranges_given(self) -> Self:
        without_ranges = {tree.medium for tree in self.trees.values()} - set(self.ranges)
        if without_ranges:
            raise InputError(translated("is missing"), f"ranges.{without_ranges.pop()}")
        return self
