"""A pipe table against the rules: every position that a row can be at, through its tree."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.columns.definitions import NUMBER_COLUMNS
from ...datasets.core.notes import INPUT_REFUSALS, REFUSALS, Notes
from ...datasets.core.records import MATERIALS, MEDIA, Floats, Mask, Position
from ...datasets.core.settings import Settings
from ...datasets.core.text import translated
from ...datasets.pipes.checks import faulted
from ...datasets.pipes.held_back import note_stretches
from ...datasets.pipes.scope import note_missed_norm
from ...datasets.pipes.table import AT_CREST_LINE, PipeTable, type_pipes
from ...datasets.published.rate_tables import RateTable, rate_at_age
from ...datasets.tables.typed import Values
from ...rules import AdviceRules, RuleSet
from ...rules.schema import Node, routes
from .features import answers
from .foreland import note_foreland
from .lost_units import clear_in_any_unit
from .positions import Placement, possible_positions, zones
from .some_rows import SomeRows
from .spans import Span
from .trained_ranges import Ranges, input_spans, note_outside_training
from .walk import Walk, walk

_POSSIBLE_DECADES = range(1850, 2050, 10)  # in which a pipe with an unreadable year can have been laid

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
    """All that a screening rests on, apart from the pipes and dikes. `leak_rates` are the user's own, if any."""

    rules: RuleSet
    advice: AdviceRules
    leak_rates: RateTable | None = None


class Judgements:
    """The walks through the trees, gathered over every position that a row can be at. Each array has one cell a row."""

    def __init__(self, count: int) -> None:
        self.reaches_fv = np.zeros(count, bool)
        self.reaches_vb = np.zeros(count, bool)
        self.reaches_zones = np.zeros(count, bool)  # the crater surely reaches zone 1 or 2, at some position
        self.may_spare_zones = np.zeros(count, bool)  # it may stay clear of them, at some position
        self.least_room_m = np.full(count, np.inf)  # between the crater and the toe
        self.positions = np.zeros(count, np.int8)  # how many the row can be at
        self.blanks = np.zeros(count, np.int64)  # those that left a position or an answer in doubt
        # The walk to show for each row: the first that reaches VB, or else the first.
        self.position = np.zeros(count, np.intp)
        self.tree = np.full(count, None, object)
        self.leaf = np.zeros(count, np.intp)
        # Its answer to a question is `answers[batch[row]][question][place[row]]`.
        self.answers: list[dict[str, Span]] = []
        self.batch = np.zeros(count, np.intp)
        self.place = np.zeros(count, np.intp)

    def add(self, placement: Placement, tree: str, answers: dict[str, Span], walk: Walk) -> None:
        """Take in the walk of these rows through the tree of this name, and the answers that steered it."""
        rows = placement.rows
        is_shown = ~self.reaches_vb[rows] & (walk.reaches_vb | ~self.reaches_fv[rows])
        shown = rows[is_shown]
        self.position[shown] = placement.position
        self.tree[shown] = tree
        self.leaf[shown] = walk.leaf[is_shown]
        self.batch[shown] = len(self.answers)
        self.place[shown] = np.flatnonzero(is_shown)
        self.answers.append(answers)
        self.reaches_zones[rows] |= answers["zone_clearance_m"].high <= 0
        self.may_spare_zones[rows] |= ~(answers["zone_clearance_m"].high <= 0)
        self.least_room_m[rows] = np.minimum(self.least_room_m[rows], answers["toe_clearance_m"].low)
        self.positions[rows] += 1
        self.reaches_fv[rows] |= walk.reaches_fv
        self.reaches_vb[rows] |= walk.reaches_vb
        self.blanks[rows] |= walk.blanks | placement.blanks


@dataclass(frozen=True, eq=False)
class JudgedTable:
    """A typed table with its notes, its walks, and the leak rates per metre a year of each pipe's class and age."""

    table: PipeTable
    walks: Judgements
    class_rate: Floats
    aged_rate: Floats

    @property
    def is_fv(self) -> Mask:
        return _cleared(self.walks, self.table.notes)


def judge(pipes: pd.DataFrame, dikes: pd.DataFrame | None, basis: Basis) -> JudgedTable:
    """Type, check and walk each row of `pipes`, joined to `dikes`. Both have our column names already.

    Raises `InputError` if a table cannot be used.
    """
    in_any_unit = clear_in_any_unit(pipes, partial(is_fv, dikes=dikes, basis=basis))
    table = type_pipes(pipes, dikes, basis.rules.settings, leak_rates=basis.leak_rates, in_any_unit=in_any_unit)
    class_rate = table.values["leak_rate_per_m_year"]
    aged_rate = np.where(table.rate_is_given, np.nan, _aged_rate(table, basis.leak_rates))
    overturned = _overturned(table, aged_rate, basis.rules)
    table.values["leak_rate_per_m_year"] = np.where(overturned, aged_rate, class_rate)
    table.notes.add("assumption", overturned, _OVERTURNED)
    walks = _walk_trees(table, basis.rules)
    note_missed_norm(table.values, table.notes, np.ones(len(table), bool))
    note_stretches(table.given, table.notes, _cleared(walks, table.notes))
    _note_placement(table)
    return JudgedTable(table, walks, class_rate, aged_rate)


def is_fv(pipes: pd.DataFrame, dikes: pd.DataFrame | None, *, basis: Basis) -> Mask:
    """For each row, whether `judge` finds it FV."""
    return judge(pipes, dikes, basis).is_fv


class MovablePipes:
    """A pipe table that is typed and checked once, and can then be tried at many other offsets."""

    def __init__(self, pipes: pd.DataFrame, basis: Basis) -> None:
        self._rules = basis.rules
        self._table = table = type_pipes(pipes, None, basis.rules.settings, leak_rates=basis.leak_rates)
        note_missed_norm(table.values, table.notes, np.ones(len(table), bool))
        self._is_usable = ~table.notes.rows(*REFUSALS)
        self._aged_rate = np.where(table.rate_is_given, np.nan, _aged_rate(table, basis.leak_rates))
        self._leaks_more_by_age = self._aged_rate > table.values["leak_rate_per_m_year"]

    def is_fv_at(self, rows: NDArray[np.intp], offset_m: Floats) -> Mask:
        """For each of these rows, whether `judge` would find it FV at this offset."""
        place = {"offset_m": offset_m, "position": np.zeros(len(rows), np.intp)}

        def passes_with(tried: Mask, changes: Values) -> Mask:
            of_tried = {name: cells[tried] for name, cells in changes.items()}
            return _passes_with(of_tried, self._table, rows[tried], self._rules)

        passes = self._is_usable[rows] & (np.abs(offset_m) < NUMBER_COLUMNS["offset_m"].below)
        passes[passes] = passes_with(passes, place)
        by_age = passes & self._leaks_more_by_age[rows]
        passes[by_age] = passes_with(by_age, place | {"leak_rate_per_m_year": self._aged_rate[rows]})
        return passes


def _cleared(walks: Judgements, notes: Notes) -> Mask:
    """A pipe is FV if it reaches an FV leaf, can reach no VB leaf, and nothing refuses it."""
    return walks.reaches_fv & ~walks.reaches_vb & ~notes.rows(*REFUSALS)


def _aged_rate(table: PipeTable, leak_rates: RateTable | None) -> Floats:
    """An unknown material, or a year that cannot be read, takes the highest rate that it could have."""
    values = table.values
    rate = rate_at_age(values, leak_rates)
    no_material = values["material"] == ""
    bad_year = faulted(table.notes, "year_laid")
    rows = np.flatnonzero(bad_year | (no_material & ~np.isnan(values["year_laid"])))
    given = {name: values[name][rows] for name in ("medium", "material", "diameter_mm", "year_laid")}
    materials = [given["material"]]
    if no_material[rows].any():
        materials = [np.where(no_material[rows], material, given["material"]) for material in MATERIALS]
    years = [given["year_laid"]]
    if bad_year.any():
        years = [np.where(bad_year[rows], decade, given["year_laid"]) for decade in _POSSIBLE_DECADES]
    for material, year in product(materials, years):
        guess = given | {"material": material, "year_laid": year}
        rate[rows] = np.fmax(rate[rows], rate_at_age(guess, leak_rates))
    return rate


def _overturned(table: PipeTable, aged_rate: Floats, rules: RuleSet) -> Mask:
    """The pipes that pass at the leak rate of their class, but not at the higher one of their age."""
    class_rate = table.values["leak_rate_per_m_year"]
    rows = np.flatnonzero((aged_rate > class_rate) & ~table.notes.rows(*REFUSALS))
    passing = rows[_passes_at(class_rate, table, rows, rules)]
    overturned = passing[~_passes_at(aged_rate, table, passing, rules)]
    return _mask(overturned, len(table))


def _passes_at(leak_rate: Floats, table: PipeTable, rows: NDArray[np.intp], rules: RuleSet) -> Mask:
    """For each of these rows, whether it is FV at this leak rate."""
    return _passes_with({"leak_rate_per_m_year": leak_rate[rows]}, table, rows, rules)


def _passes_with(changes: Values, table: PipeTable, rows: NDArray[np.intp], rules: RuleSet) -> Mask:
    """For each of these rows, whether it is FV with its value in `changes`. The table gets no notes from the trial."""
    if not len(rows):
        return np.zeros(0, bool)
    values = SomeRows(table.values, rows)
    values.update(changes)
    trial = replace(table, given=table.given.iloc[rows, :0], values=values, notes=Notes(len(rows)))
    return _cleared(_walk_trees(trial, rules), trial.notes)


def _walk_trees(table: PipeTable, rules: RuleSet) -> Judgements:
    """Walk each row through the tree of each position that it can be at, and note what the trees do not hold for."""
    values, notes = table.values, table.notes
    note_outside_training(values, rules, notes)
    tree_at = {(tree.medium, position): name for name, tree in rules.trees.items() for position in tree.positions}
    judged = Judgements(len(table))
    placed = list(placements(table, rules.ranges, rules.settings))
    for placement in placed:
        medium, position, rows, _ = placement
        name = tree_at.get((medium, position))
        if name is None:
            notes.add("outside_training", _mask(rows, len(table)), _NO_TREE, medium=medium, position=position)
            judged.position[rows] = position
            continue
        rule = rules.trees[name].rule
        found = answers_for(values, placement, rules.ranges, rules.settings, own_crater=rules.asks_own_crater)
        # Only these are kept for the accounts, as all answers for a million rows would fill the memory.
        kept = {question: found[question] for question in ("zone_clearance_m", "toe_clearance_m", *_questions_in(rule))}
        judged.add(placement, name, kept, walk(rule, found))
    note_foreland(table, placed, rules.ranges, rules.settings)
    return judged


def _questions_in(rule: Node) -> Iterator[str]:
    for route, _ in routes(rule):
        yield from (condition.question for condition, _ in route)


def placements(table: PipeTable, ranges: Ranges, settings: Settings) -> Iterator[Placement]:
    """The usable rows that can be at each position. A blank dike column can be anything in its trained `ranges`.

    A row whose offset contradicts its position is placed nowhere, and is refused in the table's notes.
    """
    values = table.values
    usable = ~table.notes.rows(*INPUT_REFUSALS)
    for medium in MEDIA:
        rows = np.flatnonzero(usable & (values["medium"] == medium))
        part = SomeRows(values, rows)
        dike = input_spans(part, ranges.get(medium, {}))
        limits = zones(part, dike, settings)
        possible, contradicts = possible_positions(part, dike, limits)
        stated = {"offset": values["offset_m"], "position": values["position"]}
        table.notes.add("invalid_input", _mask(rows[contradicts], len(table)), _CONTRADICTS, "offset_m", **stated)
        has_several = np.sum(list(possible.values()), axis=0) > 1
        for position, zone in limits.items():
            here = possible[position] & ~contradicts
            if here.any():
                blanks = np.where(has_several, zone.river_end.blanks | zone.land_end.blanks, 0)
                yield Placement(medium, position, rows[here], blanks[here])


def answers_for(
    values: Values, placement: Placement, ranges: Ranges, settings: Settings, *, own_crater: bool = True
) -> dict[str, Span]:
    """The answer to each question, by its name, for the rows of a table that have this placement."""
    medium, position, rows, _ = placement
    part = SomeRows(values, rows)
    return answers(part, input_spans(part, ranges.get(medium, {})), medium, position, settings, own_crater=own_crater)


def _mask(rows: NDArray[np.intp], count: int) -> Mask:
    mask = np.zeros(count, bool)
    mask[rows] = True
    return mask


def _note_placement(table: PipeTable) -> None:
    """Say what was assumed to place a pipe in its cross-section."""
    values, notes = table.values, table.notes
    offset = values["offset_m"]
    notes.add("assumption", (values["position"] == Position.INNER_CREST) & np.isnan(offset), AT_CREST_LINE)
    notes.add("assumption", (offset < 0) & np.isnan(values["outer_toe_m"]), _LEVEL_TOES)
    beyond_berm = offset > values["crest_width_m"] + values["berm_width_m"]
    notes.add("assumption", beyond_berm & (values["berm_width_m"] > 0) & np.isnan(values["inner_toe_m"]), _BERM_EDGE)
