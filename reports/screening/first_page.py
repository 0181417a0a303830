"""The first page of the screening report: what is cleared, on what conditions, and what to do next."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.text import Language, Text, translated
from ...decision import Screening
from ...decision.pipe_result import REASONS
from ..common import basis, caveats
from ..common.verdicts import VERDICTS, badge, pipe_count
from ..document.blocks import Block, Cell, Header, Heading, KeyFigure, KeyFigures, Paragraph, Table, table_columns
from ..document.formatting import BLANK, cell_text, first_names, one_line, whole
from .budgets import budget_conclusion
from .later_steps import step_warnings
from .pipe_lists import known_metres

MOST_STEPS = 8

_MOST_URGENT = 5
_MOST_PRIORITIES = 3  # named beside a next step
_NEARLY_ALL = 0.9  # the share of the rows that a remark must hold for, to be quoted

_CONCLUSION = translated(
    "Of {pipes} screened, the verdict is FV for {fv} and VB for {vb}. FV: a leak adds a negligible amount to the "
    "chance of a flood. VB: the screening cannot show that, so the pipe needs further assessment; it does not mean "
    "that the pipe is unsafe."
)
_STRETCHES = translated(
    "{pipes}, {stretches} stretches: a pipe is cut where its dike section or its position changes. It is FV only if "
    "all its stretches are."
)
_FV_IN_VB = translated("The metres count by stretch, so {metres} m of the FV lies in pipes that are VB elsewhere.")
_FAR = translated("More than {within} m from the dike's line, and not screened: {metres} m ({pipes}).")
_NO_LENGTH = translated("length unknown")
_PART_LENGTH = translated("{metres} m, plus {pipes} of unknown length")
_SUMMARY_COLUMNS = (
    Header(translated("Verdict"), 1),
    Header(translated("Why"), 7),
    Header(translated("Pipes"), 1.3, numeric=True),
    Header(translated("Length (m)"), 1.5, numeric=True),
)
_WHY = {
    ("FV", "tree"): translated("The decision tree clears the pipe"),
    ("VB", "tree"): translated("The decision tree does not clear the pipe"),
    ("FV", "subsoils"): translated("The pipe is safe on every possible subsoil"),
    ("VB", "subsoils"): translated("Neither the tree nor the possible subsoils clear the pipe"),
    ("FV", "own_profile"): translated("The dike's own profile clears the pipe"),
    ("VB", "own_profile"): translated("The dike's own profile does not clear the pipe"),
}
_FROM_INPUT = translated("The input says {remarks}.")
_REMARK = translated("“{name}: {cell}” of nearly every pipe")
_REMARK_ON_ALL = translated("“{name}: {cell}” of every pipe")
_WARNED = translated("Warnings about the input: {count}. They are listed after the starting points.")
_STEP_COLUMNS = (
    Header(translated("Next step"), 6.5),
    Header(translated("Pipes"), 1.2, numeric=True),
    Header(translated("VB (m)"), 1.2, numeric=True),
    Header(translated("Priorities"), 2.1, numeric=True),
)
_OTHER_STEPS = translated("Other steps; see the list of pipes.")


def screening_conclusion(screening: Screening, language: Language) -> list[Block]:
    """The conclusion, counted by pipe, with what a reader must know to read its figures."""
    pipes = screening.by_pipe()
    notes = []
    if len(pipes) < len(screening):
        in_vb_pipes = pipes[pipes["final_verdict"] == "VB"]
        fv_m = (in_vb_pipes["length_m"] - in_vb_pipes["vb_length_m"]).sum()
        counts = {"pipes": pipe_count(len(pipes), language), "stretches": whole(len(screening), language)}
        mixed = [_FV_IN_VB.format(metres=whole(fv_m, language))] if round(fv_m) else []
        notes.append(Text.join([_STRETCHES.format(**counts), *mixed], " "))
    if (layout := screening.layout) and len(layout.far):
        far_m, far_pipes = whole(layout.far["length_m"].sum(), language), pipe_count(len(layout.far), language)
        notes.append(_FAR.format(within=layout.within_m, metres=far_m, pipes=far_pipes))
    notes += _shared_remarks(screening.table.given)
    words = [Paragraph(one_line(note.say(language))) for note in notes]
    return [*conclusion(_summary_by_pipe(screening, pipes), language), *words]


def conclusion(summary: pd.DataFrame, language: Language) -> list[Block]:
    """The part that counts pipes and metres by verdict and by reason. `summary` is a screening's."""
    groups = summary.to_dict("records")
    figures = []
    for verdict, meaning in VERDICTS.items():
        count, length_m, unknown = (_total(groups, verdict, name) for name in ("pipes", "length_m", "without_length"))
        length = _length(count, length_m, unknown, language)
        figures.append(KeyFigure(meaning.say(language), pipe_count(count, language), length, badge(verdict)))
    sentence = _CONCLUSION.format(
        pipes=pipe_count(sum(group["pipes"] for group in groups), language),
        fv=whole(_total(groups, "FV", "pipes"), language),
        vb=whole(_total(groups, "VB", "pipes"), language),
    )
    blocks: list[Block] = [
        Heading(translated("Conclusion").say(language)),
        Paragraph(sentence.say(language)),
        KeyFigures(figures),
    ]
    if groups:
        groups.sort(key=lambda group: (group["verdict"], -group["pipes"]))
        rows = [_summary_row(group, language) for group in groups]
        blocks.append(Table(table_columns(_SUMMARY_COLUMNS, language), rows))
    return blocks


def conditions(screening: Screening, language: Language) -> list[Block]:
    """All that someone must check, or know, before relying on an FV."""
    warnings = step_warnings(screening)
    if count := len(screening.warnings()):
        warnings.append(_WARNED.format(count=whole(count, language)))
    return [
        basis.norm_notice(language),
        *caveats.condition_notices(screening.conditions(), language),
        *budget_conclusion(screening.budgets or (), language),
        *([Paragraph(Text.join(warnings, " ").say(language))] if warnings else []),
    ]


def what_to_do(screening: Screening, pipes: pd.DataFrame, language: Language) -> list[Block]:
    """The VB pipes by the next step of the stretch that decides. The step of the most urgent pipe comes first."""
    vb = pipes[pipes["final_verdict"] == "VB"].sort_values("priority")
    if vb.empty:
        return []
    next_steps = screening.next_steps()
    steps = [next_steps[row] or _OTHER_STEPS for row in vb["shown_row"]]
    counts = Counter(steps)
    # The steps of the most urgent pipes are named, however few pipes they are for.
    named = list(dict.fromkeys([*steps[:_MOST_URGENT], *(step for step, _ in counts.most_common())]))
    named = named if len(named) <= MOST_STEPS + 1 else named[:MOST_STEPS]
    words = np.array([(step if step in named else _OTHER_STEPS).say(language) for step in steps], object)
    rows: list[list[Cell]] = [
        [
            one_line(step),
            whole(len(group), language),
            known_metres(group["vb_length_m"], language),
            first_names([str(priority) for priority in group["priority"]], _MOST_PRIORITIES),
        ]
        for step, group in vb.groupby(words, sort=False)
    ]
    title = translated("What to do next")
    return [Heading(title.say(language)), Table(table_columns(_STEP_COLUMNS, language), rows)]


def _summary_by_pipe(screening: Screening, pipes: pd.DataFrame) -> pd.DataFrame:
    """A pipe counts once, under the reason of its whole verdict; its metres count with each stretch's own."""
    reasons = screening.final_reasons()
    counted = pd.DataFrame(
        {
            "verdict": pipes["final_verdict"],
            "reason": np.where(pipes["final_verdict"] == "FV", pipes["cleared_by"], reasons[pipes["shown_row"]]),
            "pipes": 1,
            "without_length": pipes["length_m"].isna().astype(int),
        }
    )
    metres = screening.final_summary()[["verdict", "reason", "length_m"]]
    return pd.concat([counted, metres]).groupby(["verdict", "reason"], as_index=False).sum()


def _total(groups: Sequence[Mapping[Any, Any]], verdict: str, column: str) -> Any:
    return sum(group[column] for group in groups if group["verdict"] == verdict)


def _summary_row(group: Mapping[Any, Any], language: Language) -> list[Cell]:
    why = _WHY.get((group["verdict"], group["reason"]), REASONS[group["reason"]]).say(language)
    has_length = group["length_m"] > 0 or not group["without_length"]
    return [
        badge(group["verdict"]),
        why[0].upper() + why[1:],
        whole(group["pipes"], language) if group["pipes"] else BLANK,  # these metres lie in pipes of another row
        whole(group["length_m"], language) if has_length else BLANK,
    ]


def _length(count: int, length_m: float, unknown: int, language: Language) -> str:
    if not unknown:
        return f"{whole(length_m, language)} m"
    partly = _PART_LENGTH.format(metres=whole(length_m, language), pipes=pipe_count(unknown, language))
    return (_NO_LENGTH if unknown == count else partly).say(language)


def _shared_remarks(given: pd.DataFrame) -> list[Text]:
    """What the user's own columns say of nearly every pipe, such as that it is made up, belongs on the first page."""
    if given.empty:
        return []
    remarks = []
    for name in given.columns.difference([*COLUMN_LABELS, "status", "theme", "crossing", "fragments"], sort=False):
        [(cell, count)] = Counter(map(cell_text, given[name].tolist())).most_common(1)
        if cell and count >= max(2, _NEARLY_ALL * len(given)):
            remarks.append((_REMARK_ON_ALL if count == len(given) else _REMARK).format(name=name, cell=cell))
    return [_FROM_INPUT.format(remarks=Text.join(remarks, "; "))] if remarks else []
