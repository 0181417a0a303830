"""Where a kind of pipe may lie: the strips of each dike section, and why."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from itertools import groupby
from typing import Any, TypeVar

import pandas as pd

from ..datasets.core.display import notebook_html
from ..datasets.core.records import DikeShape
from ..datasets.core.text import Language, Text
from ..datasets.pipes.unread_columns import UnusedColumn
from ..rules import RuleSet
from ..rules.storage import fingerprint

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class PipeKind:
    """The pipe that a corridor is for, under the names of the pipe table. None is a blank."""

    medium: str
    material: str | None
    diameter_mm: float
    pressure_bar: float
    depth_m: float | None = None
    year_laid: float | None = None
    least_depth_m: float | None = None
    leak_rate_per_m_year: float | None = None


@dataclass(frozen=True)
class Strip:
    """A range of offsets with one final verdict, in m from the outer crest line, positive toward the land.

    Attributes:
        from_m, to_m: Whole centimetres. An FV strip includes both; a VB strip is what lies between FV strips.
        cleared_by: `tree`, `subsoils` or `own_profile`; None for VB.
        reason: For VB, the reason that `screen` gives, or `own_profile` if that decided. `explanation` has it in words.
        look_up: The blank columns that could change a VB.
        conditions: What someone must check before relying on an FV.
        assumptions: What else an FV takes for granted.
    """

    from_m: float
    to_m: float
    cleared_by: str | None
    reason: str | None = None
    explanation: tuple[Text, ...] = ()
    look_up: tuple[str, ...] = ()
    conditions: tuple[Text, ...] = ()
    assumptions: tuple[Text, ...] = ()

    @property
    def verdict(self) -> str:
        return "FV" if self.cleared_by else "VB"

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The strip as `--format json` prints it."""
        return {
            "from_m": self.from_m,
            "to_m": self.to_m,
            "verdict": self.verdict,
            "cleared_by": self.cleared_by,
            "reason": self.reason,
            "explanation": Text.join(self.explanation, " ").say(language),
            "look_up": list(self.look_up),
            "conditions": [text.say(language) for text in self.conditions],
            "assumptions": [text.say(language) for text in self.assumptions],
        }


@dataclass(frozen=True)
class SectionCorridor:
    """One dike section.

    Attributes:
        strips: From the river to the land, over all that was examined.
        inputs: The values of the pipe and the dike that were known or assumed.
        shape: The dike to draw, with defaults for its blanks; None if its columns make no dike.
    """

    dike: str
    strips: tuple[Strip, ...]
    inputs: dict[str, Any]
    shape: DikeShape | None

    @property
    def allowed(self) -> list[tuple[float, float]]:
        """The offsets, from and to, between which the pipe is FV by whichever step."""
        return allowed_ranges(self.strips)

    @property
    def conditions(self) -> tuple[Text, ...]:
        return each_once(strip.conditions for strip in self.strips)

    @property
    def assumptions(self) -> tuple[Text, ...]:
        return each_once(strip.assumptions for strip in self.strips)

    @property
    def look_up(self) -> tuple[str, ...]:
        return each_once(strip.look_up for strip in self.strips)

    @property
    def why_none(self) -> tuple[Text, ...]:
        """Why nothing is allowed; empty if something is. The widest strip speaks first."""
        widest_first = sorted(self.strips, key=lambda strip: strip.from_m - strip.to_m)
        return () if self.allowed else each_once(strip.explanation for strip in widest_first)

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The section as `--format json` prints it."""
        return {
            "dike": self.dike,
            "allowed": [list(pair) for pair in self.allowed],
            "why_none": Text.join(self.why_none, " ").say(language) or None,
            "conditions": [text.say(language) for text in self.conditions],
            "strips": [strip.as_dict(language) for strip in self.strips],
        }


@dataclass(frozen=True, eq=False, repr=False)
class Corridor:
    """The result of `corridor`.

    Attributes:
        sections: In the order of the dike table.
        within_m: How far from the outer crest line, on both sides, was examined. Nothing is said of what lies beyond.
        subsoils: How many possible subsoils were asked of a dike without blanks; None if only the trees were asked.
        sources: The files of the dikes and their lines.
        areas: The allowed ground in RD New: a row for each line and range of `allowed` that has any, with the
            number of its `section`, its `dike`, `from_m`, `to_m` and `geometry`. None if no section has a line.
        lines: The `dike` and the `geometry` of each line, or None.
        map_notes: Why the areas may be narrower than the ranges.
    """

    pipe: PipeKind
    sections: tuple[SectionCorridor, ...]
    within_m: float
    subsoils: int | None
    rules: RuleSet
    warnings: tuple[Text, ...]
    unused_columns: tuple[UnusedColumn, ...]
    sources: tuple[str, ...]
    areas: pd.DataFrame | None = None
    lines: pd.DataFrame | None = None
    map_notes: tuple[Text, ...] = ()

    @property
    def analysed(self) -> bool:
        """Whether the possible subsoils and any own profiles had their say, after the trees."""
        return self.subsoils is not None

    def conditions(self) -> dict[Text, int]:
        """Each condition that an FV rests on, with the number of sections that carry it."""
        return dict(Counter(text for section in self.sections for text in section.conditions))

    def table(self, language: Language = "en") -> pd.DataFrame:
        """A row for each strip, FV or VB, with its `dike` and the keys of `Strip.as_dict`."""
        rows = [{"dike": one.dike} | strip.as_dict(language) for one in self.sections for strip in one.strips]
        separators = {"look_up": ", ", "conditions": " ", "assumptions": " "}
        return pd.DataFrame([row | {name: mark.join(row[name]) for name, mark in separators.items()} for row in rows])

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        name, digest = fingerprint(self.rules)
        return {
            "rules": {"file": name, "sha256": digest},
            "pipe": asdict(self.pipe),
            "examined": [-self.within_m, self.within_m],
            "analysed": self.analysed,
            "subsoils": self.subsoils,
            "warnings": [warning.say(language) for warning in self.warnings],
            "unused_columns": [asdict(column) for column in self.unused_columns],
            "map_notes": [note.say(language) for note in self.map_notes],
            "sections": [section.as_dict(language) for section in self.sections],
        }

    def __repr__(self) -> str:
        with_room = sum(bool(section.allowed) for section in self.sections)
        return f"<Corridor with room at {with_room} of {len(self.sections)} dike sections>"

    def _repr_html_(self) -> str:
        table = self.table()[["dike", "from_m", "to_m", "verdict", "cleared_by", "reason"]].fillna("")
        return notebook_html(repr(self).strip("<>"), table, [*self.conditions(), *self.warnings])


def allowed_ranges(strips: Iterable[Strip]) -> list[tuple[float, float]]:
    """The first and last offset of each group of FV strips that touch."""
    groups = [list(group) for verdict, group in groupby(strips, lambda strip: strip.verdict) if verdict == "FV"]
    return [(group[0].from_m, group[-1].to_m) for group in groups]


def each_once(groups: Iterable[Iterable[_Item]]) -> tuple[_Item, ...]:
    """The items of all these groups, in order and without repeats."""
    return tuple(dict.fromkeys(item for group in groups for item in group))
