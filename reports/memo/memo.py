"""The memo for the permit file: one pipe on at most two pages."""

import datetime
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ...datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.display import place_of
from ...datasets.core.records import LABELS
from ...datasets.core.text import Language, Text, translated
from ...datasets.dikes.profile import Profile
from ...decision import PipeResult, Screening
from ...decision.pipe_result import REASONS
from ...rules.storage import fingerprint
from ..common import basis
from ..common.caveats import CONDITION, few_subsoils_line, unused_columns_line
from ..common.verdicts import VERDICTS, badge, position_name
from ..corridor.drawing import section_figure
from ..corridor.wording import allowed_words
from ..document.blocks import (
    Block,
    Document,
    Facts,
    Figure,
    Heading,
    Items,
    KeyFigure,
    KeyFigures,
    Notice,
    Paragraph,
)
from ..document.formatting import amount, first_names, long_date, one_line, whole
from ..document.render import document_files
from ..screening.budgets import budget_sentence
from ..screening.cross_section import caption, cross_section_at
from ..screening.cross_section_drawing import CrossSectionDrawer
from ..screening.report import Cover
from .allowed import corridor_at

# So that any pipe fits on two pages. Conditions are never cut.
_MOST_ASSUMPTIONS = 8
_MOST_WARNINGS = 3
_MOST_NAMES = 6
_LONGEST_NAME = 60

_TITLE = translated("Memo on a pipe along the dike")
_FOOTER = translated("dijkfilter {version} · rule file {name} ({digest})")
_BY_STEP = translated("cleared by: {step}")
_NEXT = translated("Next step.")
_STRETCHES = translated(
    "This pipe has {count} stretches, {total} m in all, of which {vb} m is VB. It lies along: {dikes}. The data and "
    "the drawings below are those of the stretch that decides, {name}."
)
_ALLOWED = translated(
    "At this dike section such a pipe is FV at these distances from the outer crest line, in m, negative toward the "
    "river: {ranges}. Examined: {within} m on both sides, by {steps}."
)
_BY_TREES = translated("the decision trees alone")
_BY_ALL = translated("the same steps as the verdict")
_MORE = translated("... and {count} more; the workbook has them all.")
_OF_PIPE = (
    *("medium", "material", "diameter_mm", "pressure_bar", "year_laid"),
    *("length_m", "depth_m", "offset_m", "toe_distance_m"),
)
_OF_DIKE = (
    *("dike", "trajectory", "norm_years", "dike_height_m", "crest_width_m", "inner_slope", "outer_slope"),
    *("berm_width_m", "berm_height_m", "outer_toe_m", "inner_toe_m", "core", "cover_layer_m"),
    *("ditch_distance_m", "ditch_depth_m", "ditch_width_m", "wave_height_m", "decimation_height_m"),
    *("entry_distance_m", "foreland_cover_m", "meets_norm"),
)
_NORM = translated("1/{years} a year")


def memo_files(
    screening: Screening,
    pipe: int | str = 0,
    *,
    language: Language = "en",
    cover: Cover | None = None,
    profiles: Sequence[Profile] = (),
) -> dict[str, bytes]:
    """The content of memo.html and memo.pdf, by name: a pipe's verdict, its corridor and its conditions.

    Args:
        screening: The result of `screen`. After `analyse_vb` the corridor is analysed too, which takes some seconds.
        pipe: The pipe's id, or its place among the pipes. On a map that is the whole pipe, with all its stretches.
        cover: The project, the author and the date.
        profiles: The own profiles that the screening was analysed on. Without them, a pipe on one gets no corridor.

    Raises:
        KeyError, IndexError: `pipe` is not exactly one pipe.
    """
    return document_files("memo", memo_document(screening, pipe, language, cover, profiles))


def memo_document(
    screening: Screening,
    pipe: int | str,
    language: Language,
    cover: Cover | None,
    profiles: Sequence[Profile] = (),
    *,
    has_corridor: bool = True,
) -> Document:
    """The whole memo."""
    pipes = screening.by_pipe()
    whole_pipe = pipes.iloc[place_of(pipe, pipes["pipe"].tolist())].to_dict()
    row = int(whole_pipe["shown_row"])
    stretches = [screening[int(place)] for place in whole_pipe["rows"]]
    shown = screening[row]
    conditions = dict.fromkeys(text for one in stretches for text in one.conditions)
    blocks = [
        _head(screening, whole_pipe["pipe"], cover or Cover(), language),
        *_verdict(whole_pipe, stretches, shown, language),
        *(Notice(CONDITION.say(language) + ".", one_line(text.say(language))) for text in conditions),
        basis.norm_notice(language),
        Heading(translated("The pipe and the dike").say(language)),
        Paragraph(
            _values(shown, _OF_PIPE, language, position_name(shown.position, language) if shown.position else "")
        ),
        Paragraph(_values(shown, _OF_DIKE, language)),
        *_drawing(screening, row, shown, language),
        *(_corridor(screening, row, profiles, language) if has_corridor else ()),
        *_starting_points(screening, shown, language),
        basis.disclaimer(language),
    ]
    name, digest = fingerprint(screening.rules)
    footer = _FOOTER.format(version=version("dijkfilter"), name=name[:_LONGEST_NAME], digest=digest[:12])
    return Document(_TITLE.say(language), language, blocks, "", one_line(footer.say(language)))


def _head(screening: Screening, name: str, cover: Cover, language: Language) -> Facts:
    facts = {
        translated("Pipe"): name,
        translated("Project"): cover.project,
        translated("Author"): cover.author,
        translated("Date"): cover.date or long_date(datetime.date.today(), language),
        translated("Input"): ", ".join(
            filter(None, [Path(screening.table.given.attrs.get("source", "")).name, *cover.inputs])
        ),
    }
    return Facts(
        [(label.say(language), one_line(value)[: 2 * _LONGEST_NAME]) for label, value in facts.items() if value]
    )


def _verdict(
    pipe: dict[Any, Any], stretches: Sequence[PipeResult], shown: PipeResult, language: Language
) -> list[Block]:
    verdict = pipe["final_verdict"]
    step = _BY_STEP.format(step=REASONS[pipe["cleared_by"]]).say(language) if verdict == "FV" else ""
    meaning = VERDICTS[verdict].say(language)
    blocks: list[Block] = [
        KeyFigures([KeyFigure(translated("Verdict").say(language), meaning, step, badge(verdict))]),
        Paragraph(one_line(shown.why.say(language))),
    ]
    if len(stretches) > 1:
        dikes = list(dict.fromkeys(one.inputs.get("dike", "")[:_LONGEST_NAME] for one in stretches))
        words = _STRETCHES.format(
            count=len(stretches),
            total=whole(pipe["length_m"], language),
            vb=whole(pipe["vb_length_m"], language),
            dikes=first_names(dikes, _MOST_NAMES),
            name=shown.id[-_LONGEST_NAME:],
        )
        blocks.append(Paragraph(one_line(words.say(language))))
    if shown.next_step:
        blocks.append(Notice(_NEXT.say(language), one_line(shown.next_step.say(language))))
    return blocks


def _values(pipe: PipeResult, names: Sequence[str], language: Language, position: str = "") -> str:
    """These inputs in one paragraph, as a table of them would take half a page."""
    pairs = [(COLUMN_LABELS[name], _value(name, pipe.inputs[name], language)) for name in names if name in pipe.inputs]
    if position:
        pairs.append((COLUMN_LABELS["position"], position))
    words = "; ".join(f"{label.say(language)}: {value}" for label, value in pairs)
    return words[:1].upper() + words[1:] + "." if words else translated("Nothing is given.").say(language)


def _value(name: str, value: Any, language: Language) -> str:
    if value == float("inf"):
        return LABELS["unknown"].say(language)
    if name == "norm_years":
        return _NORM.format(years=whole(value, language)).say(language)
    if name in NUMBER_COLUMNS:
        is_measured = name in ("length_m", "offset_m")  # from a line on the map, to the millimetre
        return amount(round(value, 1) if is_measured else value, NUMBER_COLUMNS[name].unit, language)
    is_free_text = name in ("dike", "trajectory")
    return one_line(value)[:_LONGEST_NAME] if is_free_text else LABELS[value].say(language)


def _drawing(screening: Screening, row: int, pipe: PipeResult, language: Language) -> list[Block]:
    settings = screening.rules.settings
    cross_section = cross_section_at(screening.table, row, pipe, settings)
    if isinstance(cross_section, Text):
        why = translated("No cross-section is drawn: {why}.").format(why=cross_section)
        return [Paragraph(why.say(language), small=True)]
    description = translated("Cross-section of the dike with the pipe and its crater").say(language)
    words = caption(cross_section, pipe, screening.rules).say(language)
    return [Figure(CrossSectionDrawer(settings, language).svg(cross_section), words, description)]


def _corridor(screening: Screening, row: int, profiles: Sequence[Profile], language: Language) -> list[Block]:
    heading = Heading(translated("Where such a pipe may lie").say(language))
    found = corridor_at(screening, row, profiles)
    if isinstance(found, Text):
        return [heading, Paragraph(found.say(language))]
    [section] = found.sections
    steps = _BY_ALL if found.analysed else _BY_TREES
    words = _ALLOWED.format(ranges=allowed_words(section), within=found.within_m, steps=steps)
    return [
        heading,
        Paragraph(one_line(words.say(language)) if section.allowed else one_line(section.why_none[0].say(language))),
        section_figure(section, found.within_m, language, screening.table.known(row).get("offset_m")),
        *(
            Paragraph(f"{CONDITION.say(language)}: {one_line(text.say(language))}", small=True)
            for text in section.conditions
        ),
    ]


def _starting_points(screening: Screening, pipe: PipeResult, language: Language) -> list[Block]:
    step = screening.second_step
    own = pipe.subsoils.assumptions if pipe.subsoils else pipe.analysis.basis if pipe.analysis else ()
    assumptions = [text for text in (*own, *pipe.assumptions) if text not in pipe.conditions]
    texts = [
        basis.SCOPE,
        *(few_subsoils_line(step.subsoil_count) if step and step.subsoil_count and pipe.subsoils else ()),
        *_first([*pipe.warnings, *screening.table.warnings], _MOST_WARNINGS),
        *_first(list(map(budget_sentence, screening.budgets or ())), 1),
        *_first(assumptions, _MOST_ASSUMPTIONS),
        *unused_columns_line(screening.unused_columns),
        translated("Screen again when the pipe, its pressure, the dike or the norm changes."),
    ]
    return [
        Heading(translated("Starting points").say(language)),
        Items([one_line(text.say(language)) for text in texts]),
    ]


def _first(texts: Sequence[Text], most: int) -> list[Text]:
    return [*texts[:most], _MORE.format(count=len(texts) - most)] if len(texts) > most else list(texts)
