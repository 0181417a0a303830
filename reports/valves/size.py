"""The report on the optimal section size."""

from dataclasses import asdict
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, format_number, translated
from ...decision.sections import Regime, SectionSize, section_costs, sensitivity
from ...decision.sections.size import SENSITIVITY_FACTORS
from ...decision.sections.wording import INPUTS, OPTION_HEADERS, advice, option_rows
from ..document.blocks import Block, Column, Document, Facts, Figure, Heading, Items, Paragraph, Table
from ..document.formatting import BLANK, dated, one_line, whole
from ..document.render import document_files
from ..document.sheets import frames_as_workbook
from ..drawing.charts import chart
from ..drawing.figures import ACCENT, INK

WARNINGS = translated("Take note")
METHOD = translated(
    "Method DPW2013, from “Methode voor bepalen optimale sectiegrootte” (KWR 2013.048). OLM is the minutes without "
    "water per connection per year. The method holds for branched networks without dependent sections."
)
_TITLE = translated("Optimal section size")
_SIZE = translated("connections a section")
_COST = translated("€ per connection a year")
_TOTALS = translated(
    "Total cost for each valve reliability B and inspection interval. Dots mark the sizes in the table."
)
_REGIME = translated("B {reliability}, {years} yr")
_SHARES = translated("The costs of the best pair; the advised band is shaded.")
_PARTS = {
    "fixed_cost_eur": translated("valves, fixed"),
    "variable_cost_eur": translated("notice and operating"),
    "olm_cost_eur": translated("value of the OLM"),
}
_SENSITIVITY = translated("Connections a section under the best pair, when one input is multiplied.")


def size_files(size: SectionSize, *, language: Language = "en") -> dict[str, bytes]:
    """The content of size.html, size.pdf and size.xlsx, by name."""
    varied = sensitivity(size)
    columns = [Column(translated("input").say(language), 4), Column(translated("value").say(language), 1, numeric=True)]
    columns += [Column(f"× {factor}", numeric=True) for factor in ("¼", "½", "1", "2", "4")]
    values = {
        name: format_number(value, language) for name in INPUTS if (value := getattr(size.inputs, name)) is not None
    }
    rows = [
        [INPUTS[name].say(language), values[name], *(_connections(count, language) for count in sizes)]
        for name, sizes in varied.items()
    ]
    blocks = [
        *size_blocks(size, language),
        _cost_parts_chart(size, language),
        Heading(translated("Sensitivity").say(language)),
        Paragraph(_SENSITIVITY.say(language)),
        Table(columns, rows),
        Facts([(INPUTS[name].say(language), value) for name, value in values.items() if name not in varied]),
        Paragraph(METHOD.say(language), small=True),
    ]
    factors = pd.DataFrame(list(varied.values()), columns=[f"times_{factor:g}" for factor in SENSITIVITY_FACTORS])
    factors.insert(0, "input", list(varied))
    tables = {"options": pd.DataFrame(map(asdict, size.options)), "sensitivity": factors}
    about = [text.say(language) for text in (advice(size), *size.warnings, METHOD)]
    document = Document(_TITLE.say(language), language, blocks, dated(language), f"dijkfilter {version('dijkfilter')}")
    return document_files("size", document) | {"size.xlsx": frames_as_workbook(tables, about)}


def size_blocks(size: SectionSize, language: Language) -> list[Block]:
    """The advice, its warnings, the table of options and their cost curves."""
    blocks: list[Block] = [Paragraph(advice(size).say(language))]
    if size.warnings:
        blocks.append(Items([one_line(text.say(language)) for text in size.warnings], WARNINGS.say(language)))
    columns = [Column(header.say(language), numeric=True) for header in OPTION_HEADERS]
    return [*blocks, Table(columns, option_rows(size, language)), _total_cost_chart(size, language)]


def _connections(count: float | None, language: Language) -> str:
    return BLANK if count is None else whole(count, language)


def _plotted_sizes(size: SectionSize) -> list[float]:
    """The sizes at which the cost curves are drawn: from well under the smallest option to well over the largest."""
    found = [option.connections for option in size.options]
    return np.linspace(min(found) / 3, 2.2 * max(found), 120).tolist()


def _total_cost_chart(size: SectionSize, language: Language) -> Figure:
    sizes = _plotted_sizes(size)
    with chart(language, _SIZE, _COST) as plot:
        for number, option in enumerate(size.options):
            regime = Regime(option.reliability, option.inspection_years)
            costs = [section_costs(connections, regime, size.inputs).cost_per_connection for connections in sizes]
            plot.line(
                sizes, costs, number, _REGIME.format(reliability=regime.reliability, years=regime.inspection_years)
            )
            plot.axes.plot(option.connections, option.cost_per_connection, "o", color=INK, markersize=2.5)
        if highest := max(option.cost_per_connection for option in size.options):
            plot.axes.set_ylim(0.8 * size.best.cost_per_connection, 1.5 * highest)
        return plot.figure(_TOTALS)


def _cost_parts_chart(size: SectionSize, language: Language) -> Figure:
    sizes = _plotted_sizes(size)
    regime = Regime(size.best.reliability, size.best.inspection_years)
    costs = [section_costs(connections, regime, size.inputs) for connections in sizes]
    with chart(language, _SIZE, _COST) as plot:
        plot.axes.axvspan(*size.band, color=ACCENT, alpha=0.12, linewidth=0)
        plot.line(sizes, [cost.cost_per_connection for cost in costs], 0, translated("total"))
        for number, (name, label) in enumerate(_PARTS.items(), 1):
            plot.line(sizes, [getattr(cost, name) / size.inputs.connections for cost in costs], number, label)
        plot.axes.set(xlim=(sizes[0], sizes[-1]), ylim=(0, None))
        return plot.figure(_SHARES)
