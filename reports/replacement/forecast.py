"""The report on an investment forecast."""

from collections.abc import Iterable, Sequence
from importlib.metadata import version

import numpy as np

from ...datasets.core.text import Language, Text, translated, verbatim
from ...decision.replacement.forecast import Forecast, band_name
from ...decision.replacement.forecast_groups import LEFT_OUT
from ...decision.replacement.forecast_wording import assumptions, headline, period_table, rounded
from ...decision.replacement.plan import Plan
from ..document.blocks import Block, Column, Document, Heading, Items, KeyFigure, KeyFigures, Paragraph, Table
from ..document.formatting import dated, in_language, one_line
from ..document.render import document_files
from ..document.sheets import frames_as_workbook
from .forecast_charts import future_charts, network_charts

_MOST_DATA_SETS = 100

_TITLE = translated("Investment forecast")
_METHOD = translated(
    "After the program IPL (Kiwa BTO 2005.047). Unlike there, new pipes are renewed in their turn, and the share that "
    "should have been replaced before the first year is kept as a backlog. Of the length taken out, {relaid}% is "
    "relaid. Investments are written off in {years} years at {interest}% net interest; inflation is {inflation}%. "
    "Total cost is depreciation, interest and maintenance; earlier investments are not in it."
)
_GROUP = translated("group")
_PIPES = translated("pipes")
_BACKLOG = translated("backlog, km")
_REPLACED = translated("replaced, km")
_INVESTED = translated("investment, €")
_GROUP_RULES = (
    _GROUP,
    translated("life, years"),
    translated("replaced by"),
    "T / T*",
    translated("factors: replace / repair / breaks"),
)
_COSTS = (
    "diameter, mm",
    translated("replacement, €/m"),
    translated("repair, €"),
    translated("breaks per km per year"),
    translated("upkeep, € per km per year"),
)
_SHEETS = ("years", "group_years", "groups", "diameters", "laid", "new_pipes", "data_sets", "left_out")


def forecast_files(found: Forecast, *, language: Language = "en", source: str = "") -> dict[str, bytes]:
    """The content of forecast.html, forecast.pdf, forecast.xlsx and plan_used.yaml, by name.

    `source` names the input file, for the subtitle.
    """
    plan, finance = found.plan, found.plan.finance
    method = _METHOD.format(
        relaid=plan.relaid_percent,
        years=finance.depreciation_years,
        interest=finance.interest_percent,
        inflation=finance.inflation_percent,
    ).say(language)
    notes = [one_line(note.say(language)) for note in (*headline(found), *assumptions(plan), *found.warnings)]
    blocks: list[Block] = [
        _key_figures(found, language),
        Items(notes),
        _table(*period_table(found), language),
        Paragraph(method, small=True),
        Heading(translated("Year by year").say(language)),
        *future_charts(found, language),
        Heading(translated("Today's network").say(language)),
        *_network(found, language),
        *network_charts(found, language),
        Heading(one_line(plan.name) or "Plan"),
        *_plan(plan, language),
    ]
    document = Document(
        _TITLE.say(language), language, blocks, dated(language, source), f"dijkfilter {version('dijkfilter')}"
    )
    workbook = frames_as_workbook({name: getattr(found, name) for name in _SHEETS}, [method, *notes])
    return document_files("forecast", document) | {"forecast.xlsx": workbook, "plan_used.yaml": plan.as_yaml().encode()}


def _key_figures(found: Forecast, language: Language) -> KeyFigures:
    years = found.years
    span = f"{years['year'].min()}–{years['year'].max()}"
    figures = (
        (translated("Backlog, km"), found.backlog_km, f"{years['year'].min()}"),
        (translated("To replace, km"), years["replaced_km"].sum(), span),
        (translated("Investment, million €"), years["investment_eur"].sum() / 1e6, span),
        (translated("Present value, million €"), years["investment_present_eur"].sum() / 1e6, span),
    )
    return KeyFigures(
        [
            KeyFigure(name.say(language), rounded(float(np.asarray(value)), 1).say(language), when)
            for name, value, when in figures
        ]
    )


def _network(found: Forecast, language: Language) -> list[Block]:
    def sizes(row: dict) -> list[Text]:
        return [rounded(row["pipes"]), rounded(row["length_km"], 2)]

    groups = [
        [
            row["group"],
            *sizes(row),
            rounded(row["backlog_km"], 2),
            rounded(row["replaced_km"], 2),
            rounded(row["investment_eur"]),
        ]
        for row in found.groups.to_dict("records")
    ]
    sets = [[row["data_set"], *sizes(row)] for row in found.data_sets.head(_MOST_DATA_SETS).to_dict("records")]
    left_out = [[LEFT_OUT[row["reason"]], *sizes(row)] for row in found.left_out_by_reason.to_dict("records")]
    tables = (
        ([_GROUP, _PIPES, "km", _BACKLOG, _REPLACED, _INVESTED], groups),
        ([translated("data set, as read"), _PIPES, "km"], sets),
        ([translated("left out"), _PIPES, "km"], left_out),
    )
    return [_table(headers, rows, language) for headers, rows in tables if rows]


def _plan(plan: Plan, language: Language) -> list[Block]:
    def numbers(*values: float) -> Text:
        return Text.join((verbatim("{x}").format(x=value) for value in values), " / ")

    groups = [
        [
            group.name,
            group.label,
            ", ".join(
                rule.group + (f" (≤ {rule.up_to_mm:g} mm)" if rule.up_to_mm else "")
                for rule in plan.successor_rules(group)
            ),
            numbers(group.constant_until_years, group.doubled_at_years),
            numbers(group.replace_factor, group.repair_factor, group.break_factor),
        ]
        for group in plan.groups
    ]
    costs = [
        [band_name(plan, band.up_to_mm or float("inf")), *map(numbers, band.model_dump(exclude={"up_to_mm"}).values())]
        for band in plan.costs
    ]
    return [_table(_GROUP_RULES, groups, language, word_columns=3), _table(_COSTS, costs, language)]


def _table(
    headers: Sequence[Text | str], rows: Iterable[Sequence[Text | str]], language: Language, *, word_columns: int = 1
) -> Table:
    """The first `word_columns` hold words, and the rest numbers."""

    def cell(value: Text | str) -> str:
        return one_line(in_language(value, language))

    columns = [Column(cell(title), 1.4) for title in headers[:word_columns]]
    columns += [Column(cell(title), 1, numeric=True) for title in headers[word_columns:]]
    return Table(columns, [list(map(cell, row)) for row in rows])
