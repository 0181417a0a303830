"""The report on the valve sections of a real network."""

from collections.abc import Iterable
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, Text, format_number, translated
from ...decision.sections.findings import NetworkAnalysis
from ...decision.sections.wording import rankings, summary
from ..document.blocks import Block, Column, Document, Figure, Heading, Items, KeyFigure, KeyFigures, Paragraph, Table
from ..document.formatting import dated, one_line, whole
from ..document.render import document_files
from ..document.sheets import frame_as_csv, frames_as_workbook
from ..drawing.charts import chart
from ..drawing.figures import ALERT
from .map import section_maps
from .size import METHOD, WARNINGS, size_blocks

_RANKED = 12
_LONGEST_NARROW_CELL = 11  # characters
_NAME_COLUMNS = 2  # in a ranking, the columns after these hold numbers
_TITLE = translated("Valve sections and minutes lost")
_CURVE = translated("The OLM against the chance that a valve closes. Bars give the sampling error (95%).")


def network_files(found: NetworkAnalysis, *, language: Language = "en") -> dict[str, bytes]:
    """The content of network.html, network.pdf, network.xlsx and sections.csv, by name.

    If the analysis found an optimal size, size.yaml holds its inputs, for the command `sections size`.
    """
    footer = f"dijkfilter {version('dijkfilter')}"
    document = Document(
        _TITLE.say(language), language, _blocks(found, language), dated(language, found.network.source), footer
    )
    tables = _tables(found)
    about = _said([*summary(found), *found.warnings, *found.assumptions], language)
    files = document_files("network", document)
    files["network.xlsx"] = frames_as_workbook(tables, about)
    files["sections.csv"] = frame_as_csv(tables["elements"])
    if found.size:
        files["size.yaml"] = found.size.inputs.as_yaml().encode()
    return files


def _said(texts: Iterable[Text], language: Language) -> list[str]:
    return [one_line(text.say(language)) for text in texts]


def _blocks(found: NetworkAnalysis, language: Language) -> list[Block]:
    figures = (
        (translated("OLM (minutes a year)"), format_number(found.olm_minutes, language)),
        (translated("sections"), whole(len(found.sections), language)),
        (translated("connections"), whole(found.connections, language)),
        (translated("km of main"), format_number(found.length_km, language)),
    )
    blocks: list[Block] = [
        KeyFigures([KeyFigure(label.say(language), value) for label, value in figures]),
        Paragraph(" ".join(_said(summary(found), language))),
    ]
    if found.warnings:
        blocks.append(Items(_said(found.warnings, language), WARNINGS.say(language)))
    blocks.append(Items(_said(found.assumptions, language), translated("Assumptions").say(language)))
    blocks += section_maps(found, language)
    blocks += _rankings(found, language)
    if found.size:
        heading = Heading(translated("The optimal size for this network").say(language))
        blocks += [heading, *size_blocks(found.size, language), _curve(found, language)]
    blocks.append(Paragraph(METHOD.say(language), small=True))
    return blocks


def _rankings(found: NetworkAnalysis, language: Language) -> list[Block]:
    blocks: list[Block] = []
    for title, headers, rows in rankings(found, _RANKED, language):
        columns = []
        for place, header in enumerate(headers):
            is_wide = any(len(row[place]) > _LONGEST_NARROW_CELL for row in rows)
            columns.append(Column(header.say(language), 1.7 if is_wide else 1, numeric=place >= _NAME_COLUMNS))
        blocks += [Heading(title.say(language)), Table(columns, [list(map(one_line, row)) for row in rows])]
    return blocks


def _tables(found: NetworkAnalysis) -> dict[str, pd.DataFrame]:
    network = found.network
    kinds = ["node"] * len(network.nodes) + ["link"] * len(network.links)
    # As counts: the lists themselves can be longer than a cell holds.
    counts = {name: found.sections[name].map(len) for name in ("links", "nodes", "dependent_sections")}
    return {
        "sections": found.sections.assign(**counts).sort_values("olm_minutes", ascending=False, kind="stable"),
        "valves": found.valves.sort_values("olm_minutes", ascending=False, kind="stable"),
        "new_valves": found.new_valves,
        "elements": pd.DataFrame({"kind": kinds, "id": network.nodes + network.links, "section": found.section_of + 1}),
        "reliability": found.curve,
    }


def _curve(found: NetworkAnalysis, language: Language) -> Figure:
    """The computed OLM, and the fitted power law OLM(B) = OLM(1) · B^exponent."""
    reliability, minutes, error = found.curve.to_numpy().T
    smooth = np.linspace(reliability[0], 1, 40)
    with chart(language, translated("valve reliability B"), "OLM (min)", size_in=(7, 2)) as plot:
        plot.line(smooth, minutes[-1] * smooth**found.exponent, 0, translated("fitted"))
        label = plot.say(translated("computed"))
        plot.axes.errorbar(
            reliability, minutes, error, fmt="o", color=ALERT, markersize=2.5, linewidth=0.8, label=label
        )
        return plot.figure(_CURVE)
