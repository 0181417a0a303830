"""The parts of the screening report on the steps after the trees: possible subsoils and own profiles."""

from collections import Counter

from ...analysis.mechanisms.reliability import MECHANISMS
from ...datasets.core.text import Language, Text, translated
from ...decision import PipeResult, Screening
from ...decision.follow_up.findings import ratio_of
from ...decision.pipe_result import REASONS
from ...decision.second_step import USUAL_SUBSOILS
from ..common.caveats import few_subsoils_line
from ..common.verdicts import badge, short_name
from ..document.blocks import Block, Cell, Header, Heading, Items, Paragraph, Table, table_columns
from ..document.formatting import BLANK, one_line, ratio, whole

MOST_ANALYSED = 25

_TITLE = translated("After the trees: possible subsoils and own profiles")
_FINAL = translated(
    "Finally FV: {fv} (by the trees {tree}, by possible subsoils {subsoils}, by own profiles {own_profile}). "
    "Finally VB: {vb}."
)
_OVERRULED = translated("An own profile overrules the trees' FV for {count} of the VBs.")
_HOW = translated(
    "A dike's own profiles decide on all its pipes. Along any other dike, a pipe that the trees leave VB is tried on "
    "possible subsoils: dikes that keep all that was given, draw the rest, and are made to just meet their norm. It is "
    "cleared if it is safe on all of them: at least {count}, and more where dike columns are blank."
)
_SEE = translated(
    "analysis.pdf gives the failure paths and slip surfaces. At most {most} pipes are listed here, the worst first."
)
_BY_STRETCH = translated("This part counts stretches, not whole pipes.")
_TO_FIND_OUT = translated("What would most likely settle the pipes that stay VB")
_FACT = translated("{fact}: {count}")
_COLUMNS = (
    Header(translated("Pipe"), 2.6),
    Header(translated("Verdict"), 1.3),
    Header(translated("Analysed on"), 2.6),
    Header(translated("P_f/P_eis"), 1.5, numeric=True),
    Header(translated("Mechanism"), 3),
    Header(translated("To find out, or remark"), 6),
)


def final_conclusion(screening: Screening) -> list[Text]:
    """How many pipes each step cleared, in words; nothing if the trees were the only step."""
    if screening.second_step is None:
        return []
    counts = Counter(screening.cleared_by.tolist())
    by_step = {step: counts[step] for step in ("tree", "subsoils", "own_profile")}
    final = _FINAL.format(fv=len(screening) - counts[None], vb=counts[None], **by_step)
    return [Text.join([_BY_STRETCH, final], " ") if screening.layout else final, *step_warnings(screening)]


def step_warnings(screening: Screening) -> list[Text]:
    """What a reader must know of the later steps: that they took back an FV, or rest on few subsoils."""
    if screening.second_step is None:
        return []
    overruled = int((screening.is_fv & ~screening.is_cleared).sum())
    few = few_subsoils_line(screening.second_step.subsoil_count or USUAL_SUBSOILS)
    return [_OVERRULED.format(count=overruled), *few] if overruled else few


def later_steps(screening: Screening, language: Language) -> list[Block]:
    """The part that lists the analysed pipes, the worst first; nothing if none was analysed."""
    step = screening.second_step
    if step is None or not step.rows:
        return []
    ratios = {row: ratio_of(step.analysis.pipes[place]) for row, place in step.rows.items()}
    worst_first = sorted(ratios, key=lambda row: (screening.cleared_by[row] is not None, -ratios[row]))
    rows = [_row(screening[row], row in step.own_rows, language) for row in worst_first[:MOST_ANALYSED]]
    facts = Counter(result.soil_fact.label for result in step.subsoils.values() if result.soil_fact)
    to_find_out = [_FACT.format(fact=fact, count=count).say(language) for fact, count in facts.most_common()]
    return [
        Heading(_TITLE.say(language)),
        Paragraph(_HOW.format(count=step.subsoil_count or USUAL_SUBSOILS).say(language)),
        Paragraph(final_conclusion(screening)[0].say(language)),
        *([Items(to_find_out, _TO_FIND_OUT.say(language))] if to_find_out else []),
        Paragraph(_SEE.format(most=whole(MOST_ANALYSED, language)).say(language), small=True),
        Table(table_columns(_COLUMNS, language), rows),
    ]


def _row(pipe: PipeResult, is_own: bool, language: Language) -> list[Cell]:
    outcome = pipe.analysis and pipe.analysis.outcome
    path = max(outcome.paths, key=lambda path: path.p_year) if outcome and outcome.p_f > 0 else None
    return [
        short_name(pipe.id),
        badge(pipe.final_verdict),
        REASONS["own_profile" if is_own else "subsoils"].say(language),
        ratio(outcome.p_f / outcome.p_eis, language) if outcome else BLANK,
        MECHANISMS[path.mechanism].say(language) if path else BLANK,
        one_line(Text.join(_remarks(pipe), " ").say(language)) or BLANK,
    ]


def _remarks(pipe: PipeResult) -> tuple[Text, ...]:
    if pipe.analysis is None:
        return ()
    if pipe.analysis.outcome is None:
        return pipe.analysis.explanation
    if pipe.subsoils is None:
        return (*pipe.analysis.explanation[1:], *pipe.analysis.basis)  # the ratio has its own column
    return (pipe.subsoils.soil_fact.label,) if pipe.subsoils.soil_fact else ()
