"""A replacement plan: groups of pipes with their lives, costs by diameter, and finance."""

import math
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Self

import yaml
from pydantic import BeforeValidator, ConfigDict, Field, field_validator, model_validator

from ...datasets.core.records import Medium, Record
from ...datasets.core.text import InputError, translated
from ...datasets.core.yaml_files import read_yaml
from .economics import MAX_AGE_YEARS, growth_rate
from .lives import Life, Window

FORMAT_VERSION = 1
MAX_HORIZON_YEARS = 500
EXAMPLE_PLAN = Path(__file__).with_name("example_plan.yaml")


def _as_list(given: Any) -> Any:
    """One name may stand without brackets."""
    return given if isinstance(given, list | tuple) else [given]


def _as_successors(given: Any) -> Any:
    """A bare group name stands for one rule that holds for every diameter."""
    return [{"group": given}] if isinstance(given, str | int) else given


Names = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
Amount = Annotated[float, Field(ge=0, le=1e9)]
Factor = Annotated[float, Field(ge=0, le=1e6)]
Age = Annotated[float, Field(ge=0, le=MAX_AGE_YEARS)]
Year = Annotated[int, Field(ge=1500, le=2500)]
Percent = Annotated[float, Field(ge=-10, le=50)]

_VERSION = translated("this release reads format {ours}, not {theirs}")
_YEARS = translated("laid_to ({last}) lies before laid_from ({first})")
_RISING = translated("up_to_mm must rise from line to line; only the last line may go without")
_TWICE = translated("two groups are named '{name}'")
_NO_GROUP = translated("replace_with: there is no group '{name}'")


class _Named(Record):
    model_config = ConfigDict(coerce_numbers_to_str=True)  # groups and data sets are often numbered


class _ByDiameter(_Named):
    up_to_mm: float | None = Field(default=None, gt=0)  # without it, the line holds for every diameter

    def covers(self, diameter_mm: float) -> bool:
        return diameter_mm <= (self.up_to_mm or math.inf)


class CostBand(_ByDiameter):
    """The prices for pipes up to a diameter. The breaks and the upkeep are those of a new pipe."""

    replace_eur_per_m: Amount
    repair_eur: Amount = 0.0
    breaks_per_km_year: Amount = 0.0
    upkeep_eur_per_km_year: Amount = 0.0


class Successor(_ByDiameter):
    """The group in which a pipe up to this diameter is relaid."""

    group: str


def _rising(lines: tuple[Any, ...]) -> tuple[Any, ...]:
    for limit_mm, next_limit_mm in pairwise(line.up_to_mm for line in lines):
        if limit_mm is None or (next_limit_mm is not None and next_limit_mm <= limit_mm):
            raise InputError(_RISING)
    return lines


Successors = Annotated[tuple[Successor, ...], BeforeValidator(_as_successors)]


class Group(Life, _Named):
    """Pipes that age alike. A condition that is left out holds for every pipe."""

    name: str = Field(min_length=1)
    material: Names = ()
    data_set: Names = ()
    medium: Medium | None = None
    laid_from: Year | None = None
    laid_to: Year | None = None
    only_new: bool = False  # takes no pipe of the inventory

    # T and T*, and the three corrections, default to those of new PVC in Kiwa BTO 2005.047, figure 4.
    constant_until_years: Age = 80.0
    doubled_at_years: Age = 160.0
    replace_factor: Factor = 1.0
    repair_factor: Factor = 1.0
    break_factor: Factor = 1.0
    replace_with: Successors = ()

    _successors_rise = field_validator("replace_with")(_rising)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        growth_rate(self.constant_until_years, self.doubled_at_years)  # raises if the ages give no growth
        if self.laid_from and self.laid_to and self.laid_to < self.laid_from:
            raise InputError(_YEARS.format(first=self.laid_from, last=self.laid_to))
        return self


class Finance(Record):
    inflation_percent: Percent = 2.0
    interest_percent: Percent = 3.0  # net of inflation
    depreciation_years: int = Field(default=30, ge=1, le=MAX_AGE_YEARS)


class Plan(_Named):
    """All that a forecast needs besides the pipes. `read_plan` reads one from a file, and `window_plan` makes a simple
    one.

    A pipe falls in the first of `groups` that fits it, and takes its prices from the first line of `costs` that covers
    its diameter. What is overdue at the start is replaced over `backlog_years`. Of the length that is taken out,
    `relaid_percent` is laid again, in the group that `replace_with` names.
    """

    format_version: int
    name: str = ""
    start_year: Year | None = None  # this year, if left out
    horizon_years: int = Field(default=100, ge=1, le=MAX_HORIZON_YEARS)
    backlog_years: int = Field(default=10, ge=1, le=MAX_HORIZON_YEARS)
    relaid_percent: float = Field(default=100.0, ge=0, le=100)
    finance: Finance = Finance()
    costs: tuple[CostBand, ...]
    replace_with: Successors = ()
    groups: tuple[Group, ...]

    _diameters_rise = field_validator("costs", "replace_with")(_rising)

    # Not min_length, which also calls a list empty when its only line is faulty.
    @field_validator("costs", "groups")
    @classmethod
    def _not_empty(cls, lines: tuple[Any, ...]) -> tuple[Any, ...]:
        if not lines:
            raise InputError(translated("needs at least one line"))
        return lines

    @field_validator("format_version")
    @classmethod
    def _known_format(cls, version: int) -> int:
        if version != FORMAT_VERSION:
            raise InputError(_VERSION.format(ours=FORMAT_VERSION, theirs=version))
        return version

    @model_validator(mode="after")
    def _names_lead_somewhere(self) -> Self:
        names: set[str] = set()
        for group in self.groups:
            if group.name in names:
                raise InputError(_TWICE.format(name=group.name))
            names.add(group.name)
        for successor in self.successors:
            if successor.group not in names:
                raise InputError(_NO_GROUP.format(name=successor.group))
        return self

    @property
    def successors(self) -> list[Successor]:
        """Every `replace_with` rule, of the plan and of its groups."""
        rules = list(self.replace_with)
        for group in self.groups:
            rules += group.replace_with
        return rules

    def band(self, diameter_mm: float) -> CostBand:
        """The costs for this diameter. The last band also serves the pipes that are wider."""
        return next((band for band in self.costs if band.covers(diameter_mm)), self.costs[-1])

    def successor_rules(self, group: Group) -> list[Successor]:
        """What takes a pipe's place: by its group's rules, or else the plan's, or else its like."""
        rules = [*group.replace_with, *self.replace_with, Successor(group=group.name)]
        catch_all = next(place for place, rule in enumerate(rules) if rule.up_to_mm is None)
        return rules[: catch_all + 1]

    def successor(self, group: Group, diameter_mm: float) -> Group:
        """The group of the pipe that replaces one of this group and diameter."""
        name = next(rule.group for rule in self.successor_rules(group) if rule.covers(diameter_mm))
        return next(candidate for candidate in self.groups if candidate.name == name)

    def as_yaml(self) -> str:
        """The text of a file that `read_plan` reads back, with every default filled in."""
        content = self.model_dump(mode="json", by_alias=True, exclude_none=True)
        content["groups"] = [
            {"name": group["name"]} | {key: value for key, value in group.items() if value != []}
            for group in content["groups"]
        ]
        return yaml.safe_dump(content, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)


def read_plan(path: Path | str) -> Plan:
    """The plan in a YAML file. Raises `InputError` if the file cannot be read or is not a valid plan."""
    return read_yaml(path, Plan)


def window_plan(from_years: int, to_years: int, materials: Iterable[str] = ()) -> Plan:
    """A plan that replaces all pipes evenly between two ages, at the example costs of Kiwa BTO 2005.047.

    It has a group for each of `materials`, and one named "?" for the rest. Raises `ValueError` unless the ages lie in
    order from 1 to 1000 years.
    """
    window = Window.model_validate({"from": from_years, "to": to_years})
    groups = [Group(name=name, material=(name,), window=window) for name in dict.fromkeys(materials) if name != "?"]
    groups.append(Group(name="?", window=window))
    return Plan(format_version=FORMAT_VERSION, costs=read_plan(EXAMPLE_PLAN).costs, groups=tuple(groups))
