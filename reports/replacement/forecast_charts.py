"""The plots of an investment forecast."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import FormatStrFormatter, MaxNLocator

from ...datasets.core.text import Language, Text, translated
from ...decision.replacement.forecast import Forecast
from ..document.blocks import Figure
from ..document.formatting import one_line
from ..drawing.charts import Chart, chart
from ..drawing.figures import ACCENT, ALERT, INK

_COLOURS = (ACCENT, "#e0a458", "#2f7d4f", "#9cc3e0", ALERT, "#b9d6a3", "#7a5195", "#a9b0b8")
_SIZE_IN = (7, 2.3)
_LONGEST_LABEL = 22
_MILLION = 1e6

_YEAR = translated("year")
_KM = translated("km a year")
_MILLIONS = translated("million € a year")
_OTHERS = translated("other groups")
_DIAMETERS = translated("Today's pipes by diameter.")
_LAID = translated("Today's pipes by the year they were laid.")
_REPLACED = translated(
    "Length to replace, by today's group. The lines give the parts that are backlog and later generations."
)
_PARTS = {
    "backlog_replaced_km": translated("backlog"),
    "replaced_again_km": translated("later generations"),
}
_INVESTED = translated("Investment by group, without inflation.")
_EXISTING = translated("existing pipes")
_REPLACEMENTS = translated("replacement pipes")
_TOTAL = translated("total")
_MONEY = {
    translated("Investment with and without inflation."): {
        "investment_eur": translated("without inflation"),
        "investment_inflated_eur": translated("with inflation"),
    },
    translated("Yearly costs, without inflation."): {
        "total_cost_eur": _TOTAL,
        "depreciation_eur": translated("depreciation"),
        "interest_eur": translated("interest"),
        "maintenance_eur": translated("maintenance"),
    },
}
_UPKEEP = translated("Maintenance by today's group, replacements included, without inflation.")
_BREAKS = translated("Breaks by today's group, replacements included.")


def network_charts(found: Forecast, language: Language) -> list[Figure]:
    """The length of today's network by diameter, and by the year laid."""
    lengths = _by_group(found, found.diameters, "band_mm", "length_km", language)
    with chart(language, "diameter, mm", "km", size_in=_SIZE_IN) as plot:
        places = np.arange(len(lengths))
        below = np.zeros(len(lengths))
        for colour, (name, km) in zip(_COLOURS, lengths.items(), strict=False):
            plot.axes.bar(places, km, 0.6, bottom=below, color=colour, label=_label(name))
            below = below + km.to_numpy()
        plot.axes.set_xticks(places, list(lengths.index))
        diameters = plot.figure(_DIAMETERS)
    with chart(language, _YEAR, _KM, size_in=_SIZE_IN) as plot:
        _stack(plot, _by_group(found, found.laid, "year_laid", "length_km", language))
        return [diameters, plot.figure(_LAID)]


def future_charts(found: Forecast, language: Language) -> list[Figure]:
    """The length to replace, the money and the breaks, year by year."""
    upkeep_parts = {"existing_maintenance_eur": _EXISTING, "replacement_maintenance_eur": _REPLACEMENTS}
    break_parts = {"existing_breaks": _EXISTING, "replacement_breaks": _REPLACEMENTS}
    return [
        _group_chart(found, "replaced_km", _KM, _PARTS, _REPLACED, language),
        _group_chart(found, "investment_eur", _MILLIONS, {}, _INVESTED, language, unit=_MILLION),
        *(_money_chart(found, lines, caption, language) for caption, lines in _MONEY.items()),
        _group_chart(found, "maintenance_eur", _MILLIONS, upkeep_parts, _UPKEEP, language, unit=_MILLION),
        _group_chart(found, "breaks", translated("breaks a year"), break_parts, _BREAKS, language),
    ]


def _group_chart(
    found: Forecast,
    column: str,
    y_label: Text,
    lines: dict[str, Text],
    caption: Text,
    language: Language,
    *,
    unit: float = 1,
) -> Figure:
    """One column stacked by group, in multiples of `unit`. `lines` labels the yearly totals that are drawn over it."""
    edges = _edges(found.years["year"])
    with chart(language, _YEAR, y_label, size_in=_SIZE_IN) as plot:
        _stack(plot, _by_group(found, found.group_years, "year", column, language) / unit)
        for (name, label), pattern in zip(lines.items(), ("--", ":"), strict=False):
            amounts = found.years[name] / unit
            plot.axes.stairs(amounts, edges, baseline=None, color=INK, ls=pattern, label=plot.say(label))
        return plot.figure(caption)


def _money_chart(found: Forecast, lines: dict[str, Text], caption: Text, language: Language) -> Figure:
    with chart(language, _YEAR, _MILLIONS, size_in=_SIZE_IN) as plot:
        for number, (name, label) in enumerate(lines.items()):
            plot.line(found.years["year"], found.years[name] / _MILLION, number, label)
        _as_years(plot)
        return plot.figure(caption)


def _by_group(found: Forecast, table: pd.DataFrame, index: str, column: str, language: Language) -> pd.DataFrame:
    """A column for each group, the longest first. Those for which no colour is left go together."""
    wide = table.pivot_table(values=column, index=index, columns="group", aggfunc="sum", fill_value=0, sort=False)
    wide = wide.reindex(columns=found.groups.sort_values("length_km", ascending=False)["group"], fill_value=0)
    if wide.shape[1] <= len(_COLOURS):
        return wide
    kept = len(_COLOURS) - 1
    return pd.concat([wide.iloc[:, :kept], wide.iloc[:, kept:].sum(axis=1).rename(_OTHERS.say(language))], axis=1)


def _stack(plot: Chart, by_year: pd.DataFrame) -> None:
    by_year = by_year.reindex(range(min(by_year.index), max(by_year.index) + 1), fill_value=0)
    below = np.zeros(len(by_year))
    edges = _edges(by_year.index)
    for colour, (name, amounts) in zip(_COLOURS, by_year.items(), strict=False):
        above = below + amounts.to_numpy()
        plot.axes.stairs(above, edges, baseline=below, fill=True, color=colour, alpha=0.8, label=_label(name))
        below = above
    _as_years(plot)


def _edges(years: Iterable[Any]) -> np.ndarray:
    return np.arange(min(years), max(years) + 2) - 0.5


def _as_years(plot: Chart) -> None:
    plot.axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    plot.axes.xaxis.set_major_formatter(FormatStrFormatter("%d"))
    plot.axes.set_ylim(bottom=0)


def _label(name: object) -> str:
    text = one_line(name).replace("_", " ")  # matplotlib hides a label that starts with an underscore
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
