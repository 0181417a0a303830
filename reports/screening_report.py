"""The screening report: the conclusion, the pipes, and what the verdicts rest on."""

import datetime
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from ..datasets.columns import COLUMN_LABELS
from ..datasets.text import Language, Text
from ..decision import Screening
from ..decision.account import REASONS
from ..rules import load_advice
from . import basis, caveats, follow_up
from .document import Block, Cell, Column, Document, Facts, Heading, Items, KeyFigure, KeyFigures, Paragraph, Table
from .pipe_cards import VERDICTS, PipePages, badge
from .pipe_groups import group_table, like_groups
from .wording import BLANK, cell_text, one_line, whole

MOST_PIPES = 300
MOST_CARDS = 60  # of a longer list
MOST_WARNINGS = 50
MOST_FAR = 100

_TITLE = Text("Screening of pipes along the dike", "Screening van leidingen langs de dijk")
_FOOTER = Text(
    "dijkfilter {version} · a screening, not an approved statutory assessment",
    "dijkfilter {version} · een screening, geen goedgekeurde wettelijke beoordeling",
)
_PIPE, _PIPES = Text("{count} pipe", "{count} leiding"), Text("{count} pipes", "{count} leidingen")
_CONCLUSION = Text(
    "Of {pipes} screened, the verdict is FV for {fv} and VB for {vb}. FV: a leak adds a negligible amount to the "
    "chance of a flood. VB: the screening cannot show that, so the pipe needs further assessment; it does not mean "
    "that the pipe is unsafe.",
    "Gescreend: {pipes}, waarvan {fv} met oordeel FV en {vb} met VB. FV: een lek draagt verwaarloosbaar bij aan de "
    "overstromingskans. VB: de screening kan dat niet aantonen, dus de leiding moet verder worden beoordeeld; het "
    "betekent niet dat de leiding onveilig is.",
)
_STRETCHES = Text(
    "Each pipe here is a stretch: joined fragments of one kind, along one dike section and in one position, judged at "
    "its worst offset. More than {within} m from the dike's line, and not screened: {metres} m ({pipes}).",
    "Elke leiding is hier een strekking: aansluitende delen van één soort, langs één dijkvak en in één ligging, "
    "beoordeeld op de ongunstigste afstand. Verder dan {within} m van de dijklijn, niet gescreend: "
    "{metres} m ({pipes}).",
)
_FAR_LIST = Text(
    "The longest, up to {count}. The layer `far` of verdicts.gpkg has them all.",
    "De langste, tot {count}. De laag `far` in verdicts.gpkg bevat ze allemaal.",
)
_OWN_ADVICE = Text(
    "The advice rests on the author's own bands, renewal windows and costs, not on the shipped ones.",
    "Het advies rust op eigen bandbreedtes, saneringsvensters en kosten van de opsteller, niet op de meegeleverde.",
)
_NO_LENGTH = Text("length unknown", "lengte onbekend")
_PART_LENGTH = Text("{metres} m, plus {pipes} of unknown length", "{metres} m, plus {pipes} met onbekende lengte")
_SUMMARY_COLUMNS = (
    (Text("Verdict", "Oordeel"), 1, False),
    (Text("Why", "Waarom"), 7, False),
    (Text("Pipes", "Leidingen"), 1.3, True),
    (Text("Length (m)", "Lengte (m)"), 1.5, True),
    (Text("Pipes of unknown length", "Leidingen zonder lengte"), 1.8, True),
)
_WHY = {
    ("FV", "tree"): Text("The decision tree clears the pipe", "Volgens de beslisboom is de bijdrage verwaarloosbaar"),
    ("VB", "tree"): Text(
        "The decision tree does not clear the pipe", "Volgens de beslisboom is verder beoordelen nodig"
    ),
}
_FROM_INPUT = Text("The input says {remarks}.", "De invoer vermeldt {remarks}.")
_REMARK = Text("“{name}: {cell}” for {pipes}", "“{name}: {cell}” bij {pipes}")
_MORE_WARNINGS = Text(
    "And {count} more; verdicts.xlsx gives the warnings of each pipe.",
    "En nog {count}; verdicts.xlsx geeft de waarschuwingen per leiding.",
)
_GROUPED = Text(
    "The {count} pipes are listed in {groups} groups of like ones, the most urgent first, and {shown} are shown in "
    "detail. The workbook verdicts.xlsx has every pipe.",
    "De {count} leidingen staan in {groups} groepen van gelijksoortige, de dringendste eerst; {shown} zijn uitgewerkt. "
    "De werkmap verdicts.xlsx bevat elke leiding.",
)
_NEN_NOTE = Text(
    "The last column is NEN 3651's simple criterion, for comparison: gas under 1 bar and 200 mm, or water with "
    "h³·D⁵ < 40 m⁸ (pressure head h and diameter D in m). A pass counts only if a burst spares the design profile, "
    "which is not checked here. It never sets the verdict.",
    "De laatste kolom is het eenvoudige criterium van NEN 3651, ter vergelijking: gas onder 1 bar en 200 mm, of water "
    "met h³·D⁵ < 40 m⁸ (drukhoogte h en diameter D in m). ‘Voldoet’ geldt alleen als een breuk het ontwerpprofiel "
    "spaart; dat is hier niet getoetst. Het bepaalt nooit het oordeel.",
)
_DRAWING_NOTE = Text(
    "Cross-sections are schematic and to scale, with offsets from the outer crest line, positive toward the land. "
    "The dot is the pipe, and the pale bowl the crater of a burst. Zone 1 is the part of the dike that must survive; "
    "the crater of a pipe in the crest must also spare zone 2. The verdict follows from the tree, not the drawing: a "
    "crater clear of zone 1 can still cause piping, sliding or erosion.",
    "De dwarsprofielen zijn schematisch en op schaal, met afstanden vanaf de buitenkruinlijn, positief landwaarts. De "
    "stip is de leiding en de lichte kom de krater bij een breuk. Zone 1 is het deel van de dijk dat moet blijven "
    "staan; bij een leiding in de kruin moet de krater ook zone 2 sparen. Het oordeel volgt uit de boom, niet uit de "
    "tekening: ook een krater buiten zone 1 kan piping, afschuiving of erosie veroorzaken.",
)


@dataclass(frozen=True)
class Cover:
    """What the head of the report names, beside the input and the rules. The date is today's unless given."""

    project: str = ""
    author: str = ""
    date: str = ""


def screening_document(
    screening: Screening,
    language: Language = "en",
    *,
    cover: Cover | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Document:
    """Each pipe gets a row and a card. Of a long list, each group of like pipes gets a row, and its first a card."""
    pages, groups = PipePages(screening, language), like_groups(screening) if len(screening) > MOST_PIPES else []
    firsts = [*follow_up.first_rows(screening), *(int(group.index[0]) for group in groups)]
    rows = list(dict.fromkeys(firsts))[:MOST_CARDS] if groups else range(len(screening))
    pipes, cards = {row: screening[row] for row in rows}, []
    for done, (row, pipe) in enumerate(pipes.items(), 1):
        cards.append(pages.card(row, pipe))
        progress(done, len(pipes))
    if groups:
        counts = {"count": whole(len(screening), language), "groups": len(groups), "shown": len(pipes)}
        listed = [Paragraph(_GROUPED.format(**counts).say(language)), group_table(groups, rows, language)]
    else:
        listed = [Paragraph(_NEN_NOTE.say(language), small=True), pages.table(pipes)]
    of_pipes = [
        Heading(Text("Verdicts", "Oordelen").say(language)),
        *listed,
        *follow_up.second_step(screening, language),
        Heading(Text("Pipe by pipe", "Per leiding").say(language), new_page=len(pipes) > 10),
        Paragraph(_DRAWING_NOTE.say(language), small=True),
        *cards,
    ]
    second_step = follow_up.second_step_conclusion(screening)
    blocks = [
        _cover(screening, cover or Cover(), language),
        basis.disclaimer(language),
        *conclusion(screening.summary(), language),
        *([Paragraph(second_step.say(language))] if second_step else []),
        *caveats.condition_notices(screening.conditions(), language),
        *_far_note(screening, language),
        *_shared_remarks(screening.table.given, language),
        *input_warnings(screening.warnings(), language),
        *caveats.unused_columns_table(screening.unused_columns, language),
        *follow_up.where_to_begin(screening, language),
        *_map(screening, language),
        *(of_pipes if pipes else []),
        *_far_list(screening, language),
        *basis.assumptions(screening.rules.settings, language),
        *([Paragraph(_OWN_ADVICE.say(language))] if screening.basis.advice != load_advice() else []),
        *basis.conditions_of_use(language),
        *basis.rule_file(screening.rules, language),
    ]
    footer = _FOOTER.format(version=version("dijkfilter"))
    return Document(_TITLE.say(language), language, blocks, "", footer.say(language))


def _cover(screening: Screening, cover: Cover, language: Language) -> Facts:
    facts = {
        Text("Project", "Project"): cover.project,
        Text("Author", "Auteur"): cover.author,
        Text("Date", "Datum"): cover.date or datetime.date.today().isoformat(),
        Text("Input", "Invoer"): Path(screening.table.given.attrs.get("source", "")).name,
    }
    return Facts([(label.say(language), one_line(value)) for label, value in facts.items() if value])


def pipe_count(count: int, language: Language) -> str:
    return (_PIPE if count == 1 else _PIPES).format(count=whole(count, language)).say(language)


def conclusion(summary: pd.DataFrame, language: Language) -> list[Block]:
    groups = summary.to_dict("records")
    figures, counts = [], {}
    for verdict, meaning in VERDICTS.items():
        count, length_m, unknown = (
            sum(group[name] for group in groups if group["verdict"] == verdict)
            for name in ("pipes", "length_m", "without_length")
        )
        counts[verdict.lower()] = whole(count, language)
        length = _length(count, length_m, unknown, language)
        figures.append(KeyFigure(meaning.say(language), pipe_count(count, language), length, badge(verdict)))
    rows: list[list[Cell]] = []
    for group in sorted(groups, key=lambda group: (group["verdict"], -group["pipes"])):
        why = _WHY.get((group["verdict"], group["reason"]), REASONS[group["reason"]]).say(language)
        count, unknown = group["pipes"], group["without_length"]
        length = whole(group["length_m"], language) if unknown < count else BLANK
        rows.append(
            [
                badge(group["verdict"]),
                why[0].upper() + why[1:],
                whole(count, language),
                length,
                whole(unknown, language),
            ]
        )
    columns = [Column(title.say(language), width, numeric) for title, width, numeric in _SUMMARY_COLUMNS]
    total = pipe_count(sum(group["pipes"] for group in groups), language)
    return [
        Heading(Text("Conclusion", "Conclusie").say(language)),
        Paragraph(_CONCLUSION.format(pipes=total, **counts).say(language)),
        KeyFigures(figures),
        *([Table(columns, rows)] if rows else []),
    ]


def _map(screening: Screening, language: Language) -> list[Block]:
    if screening.geometry is None:
        return []
    from .map_drawing import map_section  # loads shapely

    return map_section(screening, language)


def _far_note(screening: Screening, language: Language) -> list[Block]:
    if screening.layout is None:
        return []
    far, within_m = screening.layout.far, screening.layout.within_m
    totals = {"metres": whole(far["length_m"].sum(), language), "pipes": pipe_count(len(far), language)}
    return [Paragraph(_STRETCHES.format(within=within_m, **totals).say(language))]


def _far_list(screening: Screening, language: Language) -> list[Block]:
    if screening.layout is None or screening.layout.far.empty:
        return []
    far = screening.layout.far.sort_values("length_m", ascending=False, kind="stable").head(MOST_FAR)
    names = [name for name in ("id", "medium", "diameter_mm") if name in far]
    columns = [Column(COLUMN_LABELS[name].say(language), 3 if name == "id" else 1) for name in names]
    rows = [
        [*(one_line(cell_text(row[name])) for name in names), whole(row["length_m"], language)]
        for row in far.to_dict("records")
    ]
    return [
        Heading(Text("Far from the dike: not screened", "Ver van de dijk: niet gescreend").say(language)),
        Paragraph(_FAR_LIST.format(count=MOST_FAR).say(language), small=True),
        Table([*columns, Column(Text("Length (m)", "Lengte (m)").say(language), numeric=True)], rows),
    ]


def _length(count: int, length_m: float, unknown: int, language: Language) -> str:
    if not unknown:
        return f"{whole(length_m, language)} m"
    partly = _PART_LENGTH.format(metres=whole(length_m, language), pipes=pipe_count(unknown, language))
    return (_NO_LENGTH if unknown == count else partly).say(language)


def _shared_remarks(given: pd.DataFrame, language: Language) -> list[Block]:
    """What the user's own columns say of nearly every pipe, such as that it is made up, belongs on the first page."""
    if given.empty:
        return []
    remarks = []
    for name in given.columns.difference([*COLUMN_LABELS, "status", "theme", "crossing"], sort=False):
        [(cell, count)] = Counter(map(cell_text, given[name].tolist())).most_common(1)
        if cell and count >= max(2, 0.9 * len(given)):
            remarks.append(_REMARK.format(name=name, cell=cell, pipes=pipe_count(count, language)))
    text = _FROM_INPUT.format(remarks=Text.join(remarks, "; "))
    return [Paragraph(one_line(text.say(language)))] if remarks else []


def input_warnings(warnings: Sequence[Text], language: Language, more: Text = _MORE_WARNINGS) -> list[Block]:
    if not warnings:
        return []
    items = [one_line(warning.say(language)) for warning in warnings[:MOST_WARNINGS]]
    if len(warnings) > MOST_WARNINGS:
        items.append(more.format(count=whole(len(warnings) - MOST_WARNINGS, language)).say(language))
    return [Heading(Text("Warnings about the input", "Waarschuwingen bij de invoer").say(language)), Items(items)]
