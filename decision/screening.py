"""From a pipe table to a verdict for every row."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..datasets.columns import DIKE_HEADERS, PIPE_HEADERS
from ..datasets.headers import standard_headers
from ..datasets.notes import INPUT_REFUSALS, REFUSALS, Notes
from ..datasets.pipe_checks import faulted
from ..datasets.pipe_table import (
    AT_CREST_LINE,
    PipeTable,
    Values,
    has_lines,
    parse_pipes,
    require_columns,
    with_flat_lines,
)
from ..datasets.rate_tables import RateTable, rate_at_age
from ..datasets.records import MATERIALS, MEDIA, Floats, Mask, Medium, Position
from ..datasets.scope import note_missed_norm
from ..datasets.settings import Settings
from ..datasets.text import InputError, Text
from ..rules import AdviceRules, RuleSet, load_advice, load_rules
from ..rules.schema import Range, routes
from .evaluate import walk
from .features import answers
from .foreland import note_foreland
from .inputs import Ranges, input_spans, note_outside_training
from .locate import possible_positions, zones
from .lost_units import clear_in_any_unit
from .results import Basis, Judgements, Screening
from .siting import Siting
from .spans import Span
from .unknowns import with_cautious_values

_CONTRADICTS = Text(
    "offset_m: {offset} m does not lie in position {position} of this dike.",
    "offset_m: {offset} m ligt bij deze dijk niet in ligging {position}.",
)
_NO_LINES = Text(
    "holds no lines; --dike-lines needs both the pipes and the dike on the map",
    "bevat geen lijnen; voor --dike-lines moeten de leidingen en de dijk beide op de kaart staan",
)
_ALL_FAR = Text(
    "every pipe lies more than {within} m from the dike's line, so none is screened; are both files of the same place?",
    "er is niets gescreend: alle leidingen liggen meer dan {within} m van de dijklijn;"
    " gaan beide bestanden over dezelfde plek?",
)
_OVERTURNED = Text(
    "It would be FV at the leak rate of its class; the higher rate of its age is used, and makes it VB.",
    "Met de lekfrequentie van haar klasse zou ze FV zijn; de hogere bij haar leeftijd is gebruikt, en geeft VB.",
)
_NO_TREE = Text(
    "The rules hold no tree for {medium} at position {position}.",
    "De regels bevatten geen boom voor {medium} in ligging {position}.",
)
_LEVEL_TOES = Text(
    "The outer toe is taken to be as low as the inner toe; give outer_toe_m where the foreland is lower.",
    "Aangenomen is dat de buitenteen even laag ligt als de binnenteen; geef outer_toe_m bij een lager voorland.",
)
_BERM_EDGE = Text(
    "The berm's edge is taken to be as steep as the inner slope; give inner_toe_m where it is flatter.",
    "Aangenomen is dat het bermtalud even steil is als het binnentalud; geef inner_toe_m als het flauwer is.",
)


def screen(
    pipes: pd.DataFrame,
    dikes: pd.DataFrame | None = None,
    *,
    rules: RuleSet | None = None,
    dike_lines: pd.DataFrame | None = None,
    siting: Siting | None = None,
    water_pressure_bar: float | None = None,
    leak_rates: RateTable | None = None,
    advice: AdviceRules | None = None,
) -> Screening:
    """FV or VB for each row of a pipe table, by these rules or the shipped ones.

    If the pipes have lines, and so has `dike_lines` or `dikes`, the result has a row for each stretch instead.

    >>> pipe = {"medium": "gas", "diameter_mm": 600, "pressure_bar": 4, "position": 9}
    >>> screen(pd.DataFrame([pipe])).verdicts[["verdict", "reason"]].values.tolist()
    [['VB', 'out_of_scope']]
    """
    rules = load_rules() if rules is None else rules
    basis = Basis(rules, advice or load_advice(), leak_rates)
    pipes = with_cautious_values(with_flat_lines(standard_headers(pipes, PIPE_HEADERS)), water_pressure_bar)
    if dike_lines is not None and not (has_lines(dike_lines) and has_lines(pipes)):
        raise InputError(_NO_LINES, (pipes if has_lines(dike_lines) else dike_lines).attrs.get("source"))
    lines = dike_lines if dike_lines is not None else dikes
    if lines is None or not (has_lines(lines) and has_lines(pipes)):
        return screen_table(pipes, dikes, basis)
    require_columns(pipes, ("medium",), ("diameter_mm",), ("pressure_bar",))
    # These load shapely and scipy, which a plain table does without.
    from .sections_on_map import sections_on_map
    from .stretches import lay_out

    siting = siting or Siting()
    columns = None if dike_lines is None or dikes is None else standard_headers(dikes, DIKE_HEADERS)
    sections = sections_on_map(standard_headers(lines, DIKE_HEADERS), columns, siting, rules.settings)

    layout = lay_out(pipes, sections, siting.within_m, partial(is_fv, dikes=sections.dikes, basis=basis))
    if layout.stretches.empty:
        warning = InputError(_ALL_FAR.format(within=siting.within_m), pipes.attrs.get("source")).text
        layout.stretches.attrs |= {"all_far": True, "warnings": (*pipes.attrs.get("warnings", ()), warning)}
    screening = screen_table(layout.stretches, sections.dikes, basis)
    screening.unused_columns += sections.unused_columns
    screening.layout = layout
    return screening


def screen_table(pipes: pd.DataFrame, dikes: pd.DataFrame | None, basis: Basis) -> Screening:
    in_any_unit = clear_in_any_unit(pipes, partial(is_fv, dikes=dikes, basis=basis))
    table = parse_pipes(pipes, dikes, basis.rules.settings, leak_rates=basis.leak_rates, in_any_unit=in_any_unit)
    class_rate = table.values["leak_rate_per_m_year"]
    aged_rate = np.where(table.rate_is_given, np.nan, _aged_rate(table, basis.leak_rates))
    overturned = _overturned(table, aged_rate, basis.rules)
    table.values["leak_rate_per_m_year"] = np.where(overturned, aged_rate, class_rate)
    table.notes.add("assumption", overturned, _OVERTURNED)
    judged = _judge(table, basis.rules)
    note_missed_norm(table.values, table.notes, np.ones(len(table), bool))
    _note_placement(table)
    return Screening(table, basis, judged, class_rate, aged_rate)


def is_fv(pipes: pd.DataFrame, dikes: pd.DataFrame | None, *, basis: Basis) -> Mask:
    return screen_table(pipes, dikes, basis).is_fv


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
            judged = _judge(part, rules)
            rows = rows[(judged.reaches_fv & ~judged.reaches_vb & ~part.notes.rows(*REFUSALS)) == passes]
    return _mask(rows, len(table))


def _judge(table: PipeTable, rules: RuleSet) -> Judgements:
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
