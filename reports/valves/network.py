"""The report on the sections of a real network."""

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
_TITLE = translated("Valve sections and minutes lost")
_CURVE = translated("The OLM against the chance that a valve closes. Bars give the sampling error (95%).")


def network_files(found: NetworkAnalysis, *, language: Language = "en") -> dict[str, bytes]:
    """The content of network.html, .pdf and .xlsx, of sections.csv, and of size.yaml for `sections size`, by name."""

    def said(texts: "tuple[Text, ...] | list[Text]") -> list[str]:
        return [one_line(text.say(language)) for text in texts]

    figures = (
        (translated("OLM (minutes a year)"), format_number(found.olm_minutes, language)),
        (translated("sections"), whole(len(found.sections), language)),
        (translated("connections"), whole(found.connections, language)),
        (translated("km of main"), format_number(found.length_km, language)),
    )
    blocks: list[Block] = [
        KeyFigures([KeyFigure(label.say(language), value) for label, value in figures]),
        Paragraph(" ".join(said(summary(found)))),
        *[Items(said(found.warnings), WARNINGS.say(language))] * bool(found.warnings),
        Items(said(found.assumptions), translated("Assumptions").say(language)),
        *section_maps(found, language),
    ]
    for title, headers, rows in rankings(found, _RANKED, language):
        widths = [1.7 if max(len(row[place]) for row in rows) > 11 else 1 for place in range(len(headers))]
        columns = [Column(header.say(language), widths[place], place > 1) for place, header in enumerate(headers)]
        blocks += [Heading(title.say(language)), Table(columns, [list(map(one_line, row)) for row in rows])]
    if found.size:
        heading = Heading(translated("The optimal size for this network").say(language))
        blocks += [heading, *size_blocks(found.size, language), _curve(found, language)]
    blocks.append(Paragraph(METHOD.say(language), small=True))
    footer = f"dijkfilter {version('dijkfilter')}"
    document = Document(_TITLE.say(language), language, blocks, dated(found.network.source), footer)

    network = found.network
    kinds = ["node"] * len(network.nodes) + ["link"] * len(network.links)
    elements = pd.DataFrame({"kind": kinds, "id": network.nodes + network.links, "section": found.section_of + 1})
    # As counts: the lists themselves can be longer than a cell holds.
    counts = {name: found.sections[name].map(len) for name in ("links", "nodes", "dependent_sections")}
    tables = {
        "sections": found.sections.assign(**counts).sort_values("olm_minutes", ascending=False, kind="stable"),
        "valves": found.valves.sort_values("olm_minutes", ascending=False, kind="stable"),
        "new_valves": found.new_valves,
        "elements": elements,
        "reliability": found.curve,
    }
    files = document_files("network", document)
    files["network.xlsx"] = frames_as_workbook(tables, said([*summary(found), *found.warnings, *found.assumptions]))
    files["sections.csv"] = frame_as_csv(elements)
    return files | ({"size.yaml": found.size.inputs.as_yaml().encode()} if found.size else {})


def _curve(found: NetworkAnalysis, language: Language) -> Figure:
    reliability, minutes, error = found.curve.to_numpy().T
    smooth = np.linspace(reliability[0], 1, 40)
    with chart(language, translated("valve reliability B"), "OLM (min)", size_in=(7, 2)) as plot:
        plot.line(smooth, minutes[-1] * smooth**found.exponent, 0, translated("fitted"))
        label = plot.say(translated("computed"))
        plot.axes.errorbar(
            reliability, minutes, error, fmt="o", color=ALERT, markersize=2.5, linewidth=0.8, label=label
        )
        return plot.figure(_CURVE)
