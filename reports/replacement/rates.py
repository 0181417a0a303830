"""The report, the workbook and the rate table of `replace rates`."""

import math
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, Text, translated
from ...decision.replacement.break_matching import APART
from ...decision.replacement.rates import ObservedRates
from ..document.blocks import Block, Column, Document, Figure, Heading, Items, KeyFigure, KeyFigures, Paragraph, Table
from ..document.formatting import dated, one_line, whole
from ..document.render import document_files
from ..document.sheets import frames_as_workbook
from ..drawing.charts import LINE_STYLES, chart
from ..drawing.figures import ACCENT, ALERT
from .rates_wording import HEADERS, METHOD, NUMERIC, SUMMARY, cell, material_name

_MOST_PLOTTED = 12
_MOST_ROWS = 600
_LONGEST_LABEL = 30

_TITLE = translated("Leak rates from own records")
_RATE = translated("breaks per km a year")
_BREAKS = translated("breaks")
_COUNTED = translated("counted")
_NOT_COUNTED = translated("counted apart")
_IN_ALL = translated("with those listed above")
_BY_MATERIAL = translated("By material")
_BY_DIAMETER = translated("By diameter class, and the rate table")
_BY_DECADE = translated("By decade laid")
_WHICH = translated("Which breaks count")
_OF_MATERIALS = translated(
    "Rate with its 95% interval, for the materials with a break. An open mark is under 10 breaks."
)
_OF_DECADES = translated("Rate with its 95% interval by decade laid, where there are at least 10 breaks.")
_OF_YEARS = translated("Breaks by year. The shaded band is the recorded period.")
_WITH_BREAKS = translated("These are the classes with a break; the workbook has them all.")
_FIRST_ROWS = translated("The workbook has the other rows.")
_OF_CLASS = ("breaks", "rate_per_km_year", "interval", "confidence")


def rates_files(rates: ObservedRates, *, language: Language = "en") -> dict[str, bytes]:
    """The content of rates.html, rates.pdf, rates.xlsx and leak_rates.yaml, by name."""
    footer = f"dijkfilter {version('dijkfilter')}"
    document = Document(
        _TITLE.say(language), language, list(_blocks(rates, language)), dated(language, rates.source), footer
    )
    sheets = {
        "materials": rates.groups,
        "diameters": rates.by_diameter,
        "decades": rates.by_decade.astype({"decade": float}),
        "years": rates.years,
        "apart": rates.apart,
        "breaks": rates.breaks.reset_index(names="row"),
    }
    about = [text.say(language) for text in (_TITLE, rates.period.text, *METHOD, *rates.warnings)]
    return document_files("rates", document) | {
        "rates.xlsx": frames_as_workbook(sheets, [*about, footer]),
        "leak_rates.yaml": rates.table.as_yaml(),
    }


def _blocks(rates: ObservedRates, language: Language) -> Iterator[Block]:
    totals = {name: float(rates.groups[name].sum()) for name in ("length_km", "km_years", "breaks")}
    totals["rate_per_km_year"] = totals["breaks"] / totals["km_years"]
    yield KeyFigures([KeyFigure(HEADERS[name].say(language), cell(totals, name, language)) for name in totals])
    yield Paragraph(Text.join([rates.period.text, SUMMARY], " ").say(language))
    if rates.warnings:
        title = translated("Warnings").say(language)
        yield Items([one_line(warning.say(language)) for warning in rates.warnings], title)

    yield Heading(_BY_MATERIAL.say(language))
    if rates.counted:
        yield _material_plot(rates.groups, language)
    yield from _table(rates.groups, ("material", "length_km", "km_years", *_OF_CLASS), language)

    yield Heading(_WHICH.say(language))
    if len(rates.years):
        yield _year_plot(rates, language)
    rows = [(_COUNTED, rates.counted, rates.counted)]
    rows += [(APART[reason], count, in_all) for reason, count, in_all in rates.apart.itertuples(index=False)]
    yield Table(
        [Column("", 3), *(Column(title.say(language), numeric=True) for title in (_BREAKS, _IN_ALL))],
        [(label.say(language), whole(count, language), whole(in_all, language)) for label, count, in_all in rows],
    )

    yield Heading(_BY_DIAMETER.say(language))
    names = ("material", "diameter_mm", *_OF_CLASS, "published_per_km_year", "table_per_km_year", "basis")
    yield from _table(rates.by_diameter, names, language)

    yield Heading(_BY_DECADE.say(language))
    well_founded = rates.by_material_decade.query("confidence != 'low'").dropna(subset="decade")
    if len(well_founded):
        yield _decade_plot(well_founded, language)
    yield Paragraph(_WITH_BREAKS.say(language), small=True)
    names = ("material", "diameter_mm", "decade", "km_years", *_OF_CLASS, "table_per_km_year")
    yield from _table(rates.by_decade.query("breaks > 0"), names, language)

    yield Heading(translated("Method and assumptions").say(language))
    yield Items([text.say(language) for text in METHOD])


def _table(rows: pd.DataFrame, names: tuple[str, ...], language: Language) -> Iterator[Block]:
    widths = {"material": 1.6, "interval": 1.7, "basis": 1.4, "confidence": 1.3, "published_per_km_year": 1.3}
    columns = [Column(HEADERS[name].say(language), widths.get(name, 1.05), numeric=name in NUMERIC) for name in names]
    shown = rows.head(_MOST_ROWS).to_dict("records")
    yield Table(columns, [[one_line(cell(row, name, language)) for name in names] for row in shown])
    if len(rows) > _MOST_ROWS:
        yield Paragraph(_FIRST_ROWS.say(language), small=True)


def _label(material: Any, language: Language) -> str:
    """A material's name for a chart. Matplotlib would hide one that starts with an underscore."""
    return one_line(material_name(material, language))[:_LONGEST_LABEL].lstrip("_")


def _error_bars(rows: pd.DataFrame) -> np.ndarray:
    """The distances from each rate to the low and the high end of its interval."""
    return np.abs(rows[["low", "high"]].to_numpy().T - rows["rate_per_km_year"].to_numpy())


def _material_plot(groups: pd.DataFrame, language: Language) -> Figure:
    shown = groups.query("breaks > 0").nlargest(_MOST_PLOTTED, "km_years").sort_values("rate_per_km_year")
    place = np.arange(len(shown))
    rate = shown["rate_per_km_year"]
    with chart(language, _RATE, "", size_in=(7, 0.7 + 0.2 * len(shown))) as plot:
        plot.axes.errorbar(rate, place, xerr=_error_bars(shown), fmt="none", color=ACCENT, linewidth=0.8, capsize=2)
        fills = ["white" if confidence == "low" else ACCENT for confidence in shown["confidence"]]
        plot.axes.scatter(rate, place, s=16, c=fills, edgecolors=ACCENT, zorder=3)
        plot.axes.set_yticks(place, [_label(name, language) for name in shown["material"]])
        # Rates differ a hundredfold. A new scale comes with its own labels, so ours go back on.
        labels = plot.axes.xaxis.get_major_formatter()
        plot.axes.set(xscale="log", ylim=(-0.6, len(shown) - 0.4))
        powers = np.log10(shown[["low", "high"]].to_numpy(float))
        plot.axes.set_xlim(10.0 ** math.floor(powers.min()), 10.0 ** math.ceil(powers.max()))
        plot.axes.xaxis.set_major_formatter(labels)
        plot.axes.tick_params(axis="x", which="minor", labelbottom=False)
        return plot.figure(_OF_MATERIALS)


def _year_plot(rates: ObservedRates, language: Language) -> Figure:
    years, period = rates.years, rates.period
    with chart(language, translated("year"), _BREAKS, size_in=(7, 2)) as plot:
        plot.axes.axvspan(period.start - 0.5, period.end - 0.5, color="#eef2f6", linewidth=0)
        plot.axes.bar(years["year"], years["counted"], color=ACCENT, label=plot.say(_COUNTED))
        outlined: dict[str, Any] = {"color": "white", "edgecolor": ALERT, "linewidth": 0.5}
        plot.axes.bar(years["year"], years["apart"], bottom=years["counted"], label=plot.say(_NOT_COUNTED), **outlined)
        plot.axes.locator_params(integer=True, min_n_ticks=1)
        plot.axes.set_ylim(0, 1.05 * (years["counted"] + years["apart"]).max())
        return plot.figure(_OF_YEARS)


def _decade_plot(well_founded: pd.DataFrame, language: Language) -> Figure:
    materials = well_founded.groupby("material")["breaks"].sum().nlargest(len(LINE_STYLES)).index
    with chart(language, translated("decade laid"), _RATE) as plot:
        for number, material in enumerate(materials):
            rows = well_founded[well_founded["material"] == material]
            decade, rate = rows["decade"].to_numpy(float), rows["rate_per_km_year"]
            plot.line(decade, rate, number, _label(material, language))
            colour, _ = LINE_STYLES[number]
            plot.axes.errorbar(decade, rate, _error_bars(rows), fmt="o", color=colour, markersize=2.5, linewidth=0.6)
        plot.axes.set_xticks(well_founded["decade"].unique().astype(float))
        plot.axes.set_ylim(bottom=0)
        return plot.figure(_OF_DECADES)
