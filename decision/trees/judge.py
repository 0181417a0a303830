"""A pipe table against the rules: every position that a row can be at, through its tree."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.core.notes import INPUT_REFUSALS, REFUSALS, Notes
from ...datasets.core.records import MATERIALS, MEDIA, Floats, Mask, Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.core.text import translated
from ...datasets.pipes.checks import faulted
from ...datasets.pipes.scope import note_missed_norm
from ...datasets.pipes.table import AT_CREST_LINE, PipeTable, parse_pipes
from ...datasets.published.rate_tables import RateTable, rate_at_age
from ...datasets.tables.typed import Values
from ...rules import AdviceRules, RuleSet
from ...rules.schema import Range, routes
from .features import answers
from .foreland import note_foreland
from .lost_units import clear_in_any_unit
from .positions import possible_positions, zones
from .spans import Span
from .trained_ranges import Ranges, input_spans, note_outside_training
from .walk import Walk, walk

_CONTRADICTS = translated("offset_m: {offset} m does not lie in position {position} of this dike.")
_OVERTURNED = translated(
    "It would be FV at the leak rate of its class; the higher rate of its age is used, and makes it VB."
)
_NO_TREE = translated("The rules hold no tree for {medium} at position {position}.")
_LEVEL_TOES = translated(
    "The outer toe is taken to be as low as the inner toe; give outer_toe_m where the foreland is lower."
)
_BERM_EDGE = translated(
    "The berm's edge is taken to be as steep as the inner slope; give inner_toe_m where it is flatter."
)


@dataclass(frozen=True)
class Basis:
    """All that a screening rests on, apart from the pipes and dikes."""

    rules: RuleSet
    advice: AdviceRules
    leak_rates: RateTable | None = None


class Judgements:
    """The walks through the trees, gathered over every position that a row can be at."""

    def __init__(self, count: int) -> None:
        self.reaches_fv, self.reaches_vb = np.zeros(count, bool), np.zeros(count, bool)
        self.blanks, self.reaches_zones = np.zeros(count, np.int64), np.zeros(count, bool)
        # The walk to show for each row: the first that reaches VB, or else the first.
        self.position, self.tree = np.zeros(count, np.intp), np.full(count, None, object)
        self.leaf, self.batch, self.place = (np.zeros(count, np.intp) for _ in range(3))
        self.answers: list[dict[str, Span]] = []

    def add(
        self,
        rows: NDArray[np.intp],
        position: Position,
        tree: str,
        answers: dict[str, Span],
        walk: Walk,
        located_by: NDArray[np.int64],
    ) -> None:
        show = ~self.reaches_vb[rows] & (walk.reaches_vb | ~self.reaches_fv[rows])
        shown = rows[show]
        self.position[shown], self.tree[shown], self.leaf[shown] = position, tree, walk.leaf[show]
        self.batch[shown], self.place[shown] = len(self.answers), np.flatnonzero(show)
        self.answers.append(answers)
        self.reaches_zones[rows] |= answers["zone_clearance_m"].high <= 0
        self.reaches_fv[rows] |= walk.reaches_fv
        self.reaches_vb[rows] |= walk.reaches_vb
        self.blanks[rows] |= walk.blanks | located_by


@dataclass(frozen=True, eq=False)
class JudgedTable:
    """A typed table with its notes, its walks, and the leak rates per metre a year of each pipe's class and age."""

    table: PipeTable
    walks: Judgements
    class_rate: Floats
    aged_rate: Floats

    @property
    def is_fv(self) -> Mask:
        return self.walks.reaches_fv & ~self.walks.reaches_vb & ~self.table.notes.rows(*REFUSALS)


def judge(pipes: pd.DataFrame, dikes: pd.DataFrame | None, basis: Basis) -> JudgedTable:
    """Type, check and walk each row of `pipes`, joined to `dikes`. Raises `InputError` if a table cannot be used."""
    in_any_unit = clear_in_any_unit(pipes, partial(is_fv, dikes=dikes, basis=basis))
    table = parse_pipes(pipes, dikes, basis.rules.settings, leak_rates=basis.leak_rates, in_any_unit=in_any_unit)
    class_rate = table.values["leak_rate_per_m_year"]
    aged_rate = np.where(table.rate_is_given, np.nan, _aged_rate(table, basis.leak_rates))
    overturned = _overturned(table, aged_rate, basis.rules)
    table.values["leak_rate_per_m_year"] = np.where(overturned, aged_rate, class_rate)
    table.notes.add("assumption", overturned, _OVERTURNED)
    walks = _walk_trees(table, basis.rules)
    note_missed_norm(table.values, table.notes, np.ones(len(table), bool))
    _note_placement(table)
    return JudgedTable(table, walks, class_rate, aged_rate)


def is_fv(pipes: pd.DataFrame, dikes: pd.DataFrame | None, *, basis: Basis) -> Mask:
    """Only the verdicts of `judge`."""
    return judge(pipes, dikes, basis).is_fv


def _aged_rate(table: PipeTable, leak_rates: RateTable | None) -> Floats:
    """An unknown material, or a year that cannot be read, takes the highest rate that it could have."""
    values = table.values
    rate, no_material = rate_at_age(values, leak_rates), values["material"] == ""
    bad_year = faulted(table.notes, "year_laid")
    rows = np.flatnonzero(bad_year | (no_material & ~np.isnan(values["year_laid"])))
    some = {name: values[name][rows] for name in ("medium", "material", "diameter_mm", "year_laid")}
    for material in MATERIALS if no_material[rows].any() else ("",):
        for decade in range(1850, 2050, 10) if bad_year.any() else (0,):
            guess = {"material": np.where(no_material[rows], material, some["material"])}
            guess["year_laid"] = np.where(bad_year[rows], decade, some["year_laid"])
            rate[rows] = np.fmax(rate[rows], rate_at_age(some | guess, leak_rates))
    return rate


def _overturned(table: PipeTable, aged_rate: Floats, rules: RuleSet) -> Mask:
    """The pipes that pass at the leak rate of their class, but not at the higher one of their age."""
    rate = table.values["leak_rate_per_m_year"]
    rows = np.flatnonzero((aged_rate > rate) & ~table.notes.rows(*REFUSALS))
    for rates, passes in ((rate, True), (aged_rate, False)):
        if len(rows):
            values = {name: column[rows] for name, column in table.values.items()} | {
                "leak_rate_per_m_year": rates[rows]
            }
            part = replace(table, given=table.given.iloc[rows, :0], values=values, notes=Notes(len(rows)))
            judged = _walk_trees(part, rules)
            rows = rows[(judged.reaches_fv & ~judged.reaches_vb & ~part.notes.rows(*REFUSALS)) == passes]
    return _mask(rows, len(table))


def _walk_trees(table: PipeTable, rules: RuleSet) -> Judgements:
    values, notes = table.values, table.notes
    # No tree asks the depth, so rules that name no range for it hold for the usual depth alone.
    usual = {"depth_m": Range(min=rules.settings.depth_m, max=rules.settings.depth_m)}
    note_outside_training(values, {medium: usual | ranges for medium, ranges in rules.ranges.items()}, notes)
    names = {(tree.medium, position): name for name, tree in rules.trees.items() for position in tree.positions}
    judged = Judgements(len(table))
    placed = list(placements(table, rules.ranges, rules.settings))
    for medium, position, rows, located_by in placed:
        name = names.get((medium, position))
        if name is None:
            notes.add("outside_training", _mask(rows, len(table)), _NO_TREE, medium=medium, position=position)
            judged.position[rows] = position
        else:
            found = answers_for(values, rows, medium, position, rules.ranges, rules.settings)
            rule = rules.trees[name].rule
            # Only these are kept for the accounts, as all answers for a million rows would fill the memory.
            asked = {"zone_clearance_m", *(condition.question for route, _ in routes(rule) for condition, _ in route)}
            judged.add(rows, position, name, {one: found[one] for one in asked}, walk(rule, found), located_by)
    note_foreland(table, [placement[:3] for placement in placed], rules.ranges, rules.settings)
    return judged


def placements(
    table: PipeTable, ranges: Ranges, settings: Settings
) -> Iterator[tuple[Medium, Position, NDArray[np.intp], NDArray[np.int64]]]:
    """The usable rows that can be at each position, with the blanks that left their position open."""
    values = table.values
    usable = ~table.notes.rows(*INPUT_REFUSALS)
    for medium in MEDIA:
        rows = np.flatnonzero(usable & (values["medium"] == medium))
        part = {name: column[rows] for name, column in values.items()}
        dike = input_spans(part, ranges.get(medium, {}))
        limits = zones(part, dike, settings)
        possible, contradicts = possible_positions(part, dike, limits)
        stated = {"offset": values["offset_m"], "position": values["position"]}
        table.notes.add("invalid_input", _mask(rows[contradicts], len(table)), _CONTRADICTS, "offset_m", **stated)
        is_open = np.sum(list(possible.values()), axis=0) > 1
        for position, (start, end) in limits.items():
            here = possible[position] & ~contradicts
            if here.any():
                yield medium, position, rows[here], np.where(is_open, start.blanks | end.blanks, 0)[here]


def answers_for(
    values: Values, rows: NDArray[np.intp], medium: Medium, position: Position, ranges: Ranges, settings: Settings
) -> dict[str, Span]:
    part = {name: column[rows] for name, column in values.items()}
    return answers(part, input_spans(part, ranges.get(medium, {})), medium, position, settings)


def _mask(rows: NDArray[np.intp], count: int) -> Mask:
    mask = np.zeros(count, bool)
    mask[rows] = True
    return mask


def _note_placement(table: PipeTable) -> None:
    values, notes = table.values, table.notes
    offset = values["offset_m"]
    notes.add("assumption", (values["position"] == Position.INNER_CREST) & np.isnan(offset), AT_CREST_LINE)
    notes.add("assumption", (offset < 0) & np.isnan(values["outer_toe_m"]), _LEVEL_TOES)
    beyond_berm = offset > values["crest_width_m"] + values["berm_width_m"]
    notes.add("assumption", beyond_berm & (values["berm_width_m"] > 0) & np.isnan(values["inner_toe_m"]), _BERM_EDGE)
