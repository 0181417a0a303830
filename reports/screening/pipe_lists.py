"""The tables of the screening report: the pipes, the dike sections, and what lies too far to screen."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.records import LABELS
from ...datasets.core.text import Language, Text, row_number, translated, verbatim
from ...datasets.tables.typed import texts_of
from ...decision import Screening
from ..common.caveats import ON_CONDITION
from ..common.verdicts import badge, pipe_anchor, short_name
from ..document.blocks import Block, Cell, Header, Heading, Link, OnlyIn, Paragraph, Table, table_columns
from ..document.formatting import BLANK, amount, cell_text, first_names, one_line, whole

# These keep the PDF of any screening under forty pages.
MOST_IN_PRINT = 200  # of the VB pipes, and again of the FV pipes
MOST_SECTIONS = 200
MOST_FAR = 50
MOST_ON_SCREEN = 2000

_FEW_SECTIONS = 20  # these need no filter
_MOST_DIKES = 3  # named beside a pipe
_MOST_STEPS = 2  # beside a pipe whose stretches ask for different ones

_PRIORITY = Header(translated("Priority"), 13, numeric=True)
_PIPE = Header(translated("Pipe"), 21)
_VERDICT = Header(translated("Verdict"), 11)
_KIND = Header(translated("Kind"), 23)
_DIKE = Header(translated("Dike section"), 14)
_LENGTH = Header(translated("Length (m)"), 11, numeric=True)
_VB_LENGTH = Header(translated("VB (m)"), 10, numeric=True)
_REASON = Header(translated("Reason"), 44)
_NEXT_STEP = Header(translated("Next step"), 42)
_SECTION_COLUMNS = (
    Header(translated("Dike section"), 2.2),
    Header(translated("Pipes"), 1.7, numeric=True),
    Header(translated("With VB"), 1.4, numeric=True),
    Header(translated("FV (m)"), 1.4, numeric=True),
    Header(translated("VB (m)"), 1.4, numeric=True),
    Header(translated("Highest priority"), 1.7, numeric=True),
)
_FAR_COLUMNS = {
    "id": _PIPE,
    "medium": Header(translated("Medium"), 11),
    "diameter_mm": Header(verbatim("Ø (mm)"), 11, numeric=True),
}
_ORDER = translated(
    "Priority 1 is the pipe to begin with. First come crossings, pipes outside the method's scope, and craters that "
    "reach zone 1 or 2; within each group, the highest leak rate × norm × length. This is an order of work, not a "
    "risk figure. The reason is that of the pipe's most urgent stretch, and a VB pipe's dike sections are those where "
    "it is VB."
)
_FIRST_OF = translated("These are the first {shown} of {count}. The workbook verdicts.xlsx has them all.")
_OF_STRETCH = translated("All stretches are FV. Of {stretch}: {why}")
_MORE_STEPS = translated("The workbook has further steps.")
_BY_SECTION = translated("A pipe counts in each dike section that it lies along, with the verdict that it has there.")
_MOST_VB = translated("These are the {shown} of the {count} dike sections with most VB.")
_FAR_LIST = translated("The longest, up to {count}. The layer “far” of verdicts.gpkg has them all.")


def known_metres(lengths_m: Any, language: Language) -> str:
    """The sum of the lengths that are known, in whole metres; a dash if none is. A sliver does not read as 0."""
    lengths_m = np.atleast_1d(lengths_m)
    if len(lengths_m) and np.isnan(lengths_m).all():
        return BLANK
    total_m = np.nansum(lengths_m)
    return "< 1" if 0 < total_m < 1 else whole(total_m, language)


def in_report_order(pipes: pd.DataFrame) -> pd.DataFrame:
    """The VB pipes by priority, and then the FV pipes as they were given."""
    return pipes.iloc[np.lexsort((pipes["priority"], pipes["final_verdict"] == "FV"))]


_OTHER_MEDIA = {  # as the KLIC reader names them
    "sewer": translated("sewer"),
    "heat": translated("heat"),
    "hazardous": translated("hazardous content"),
}


class PipeLists:
    """Words the pipes of one screening, a row for each. `pipes` is its `by_pipe()`, in the report's order."""

    def __init__(self, screening: Screening, pipes: pd.DataFrame, language: Language) -> None:
        self._screening, self._pipes = screening, pipes
        self._language: Language = language
        self._values, self._is_vb = screening.table.values, ~screening.is_cleared
        self._typed_media = [short_name(name) for name in texts_of(screening.table.given, "medium")]
        self._whys, self._next_steps = screening.whys(), screening.next_steps()
        self._has_condition = screening.table.notes.rows("condition") & (screening.cleared_by == "tree")
        if step := screening.second_step:
            self._has_condition[[row for row, texts in step.conditions.items() if texts]] = True

    def on_screen(self) -> OnlyIn:
        """One table of all pipes, to sort and filter."""
        headers = (_PRIORITY, _PIPE, _VERDICT, _KIND, _DIKE, _LENGTH, _VB_LENGTH, _REASON, _NEXT_STEP)
        return OnlyIn("html", self._part(translated("Verdicts"), [_ORDER], self._pipes, headers, MOST_ON_SCREEN))

    def in_print(self) -> OnlyIn:
        """The VB pipes with their next steps, and then the FV pipes."""
        is_vb = self._pipes["final_verdict"] == "VB"
        of_vb = (_PRIORITY, _PIPE, _KIND, _DIKE, _VB_LENGTH, _REASON, _NEXT_STEP)
        of_fv = (_PIPE, _KIND, _DIKE, _LENGTH, _REASON)
        vb = self._part(translated("Pipes to assess further (VB)"), [_ORDER], self._pipes[is_vb], of_vb, MOST_IN_PRINT)
        fv = self._part(translated("Pipes that are cleared (FV)"), [], self._pipes[~is_vb], of_fv, MOST_IN_PRINT)
        return OnlyIn("pdf", [*vb, *fv])

    def _part(
        self, title: Text, notes: Sequence[Text], pipes: pd.DataFrame, headers: Sequence[Header], most: int
    ) -> list[Block]:
        if pipes.empty:
            return []
        if len(pipes) > most:
            notes = [
                *notes,
                _FIRST_OF.format(shown=whole(most, self._language), count=whole(len(pipes), self._language)),
            ]
        all_cells = map(self._cells, pipes.head(most).to_dict("records"))
        rows = [[cells[header] for header in headers] for cells in all_cells]
        return [
            Heading(title.say(self._language)),
            *([Paragraph(self._say(notes), small=True)] if notes else []),
            Table(table_columns(headers, self._language), rows, interactive=True),
        ]

    def _cells(self, pipe: Mapping[Any, Any]) -> dict[Header, Cell]:
        row, is_vb = pipe["shown_row"], pipe["final_verdict"] == "VB"
        deciding = [one for one in pipe["rows"] if self._is_vb[one] == is_vb]
        dikes = [short_name(name) for name in dict.fromkeys(self._values["dike"][deciding]) if name]
        why = [self._whys[row] if is_vb else self._why_cleared(pipe)]
        if not is_vb and self._has_condition[deciding].any():
            why.append(ON_CONDITION)
        name = short_name(pipe["pipe"]) or row_number(self._screening.table.given.index[row]).say(self._language)
        return {
            _PRIORITY: str(pipe["priority"] or BLANK),
            _PIPE: Link(name, pipe_anchor(row)),
            _VERDICT: badge(pipe["final_verdict"]),
            _KIND: self._kind(row),
            _DIKE: first_names(dikes, _MOST_DIKES) or BLANK,
            _LENGTH: known_metres(pipe["length_m"], self._language),
            _VB_LENGTH: known_metres(pipe["vb_length_m"], self._language),
            _REASON: self._say(why),
            _NEXT_STEP: self._steps([row, *deciding]) or BLANK,
        }

    def _why_cleared(self, pipe: Mapping[Any, Any]) -> Text:
        """The reason of the longest stretch that needed the pipe's last step. Its distances hold for that one only."""
        if len({self._whys[row] for row in pipe["rows"]}) == 1:
            return self._whys[pipe["shown_row"]]
        last = [row for row in pipe["rows"] if self._screening.cleared_by[row] == pipe["cleared_by"]]
        row = max(last, key=lambda row: self._values["length_m"][row])
        return _OF_STRETCH.format(stretch=short_name(self._values["id"][row]), why=self._whys[row])

    def _kind(self, row: int) -> str:
        """Such as "gas, PE, 110 mm, 4 bar"."""
        names = [self._values[name][row] for name in ("medium", "material")]
        names[0] = names[0] or self._typed_media[row]  # another medium has no name of ours
        sizes = [(self._values["diameter_mm"][row], "mm"), (self._values["pressure_bar"][row], "bar")]
        parts = [(LABELS | _OTHER_MEDIA).get(name, verbatim(name)).say(self._language) for name in names if name]
        parts += [amount(size, unit, self._language).replace(" ", "\xa0") for size, unit in sizes if np.isfinite(size)]
        return ", ".join(parts) or BLANK

    def _steps(self, rows: Sequence[int]) -> str:
        """One stretch's step may leave another VB, so each different one is named."""
        steps = list(dict.fromkeys(step for row in rows if (step := self._next_steps[row])))
        return self._say(steps if len(steps) <= _MOST_STEPS else [*steps[:_MOST_STEPS], _MORE_STEPS])

    def _say(self, texts: Iterable[Text]) -> str:
        return one_line(Text.join(texts, " ").say(self._language))


def section_table(screening: Screening, pipes: pd.DataFrame, language: Language) -> list[Block]:
    """A row for each dike section that has pipes; nothing if no pipe names one."""
    values = screening.table.values
    if not (values["dike"] != "").any():
        return []
    of_rows = pipes[["rows", "priority"]].explode("rows").rename_axis("pipe").reset_index().sort_values("rows")
    rows = of_rows.assign(dike=values["dike"], length_m=values["length_m"], is_vb=~screening.is_cleared)
    vb = rows[rows["is_vb"]].groupby("dike")
    names = sorted(rows["dike"].unique(), key=_by_number)
    if screening.layout:  # in the order along the dike
        along = {name: place for place, name in enumerate(screening.layout.sections.names)}
        names.sort(key=lambda name: along.get(name, len(along)))
    notes = [_BY_SECTION]
    if len(names) > MOST_SECTIONS:
        notes.append(_MOST_VB.format(shown=MOST_SECTIONS, count=len(names)))
        most_vb = vb["length_m"].agg(["sum", "size"]).reindex(names).sort_values(["sum", "size"], ascending=False)
        kept = set(most_vb.index[:MOST_SECTIONS])
        names = [name for name in names if name in kept]
    by_section = rows.groupby("dike")
    cells = [_section_row(name, by_section.get_group(name), language) for name in names]
    return [
        Paragraph(Text.join(notes, " ").say(language), small=True),
        Table(table_columns(_SECTION_COLUMNS, language), cells, interactive=len(cells) > _FEW_SECTIONS, narrow=True),
    ]


def _by_number(name: str) -> str:
    """A key that sorts section 9 before section 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name)


def _section_row(name: str, rows: pd.DataFrame, language: Language) -> list[Cell]:
    pipe, priority, length_m, is_vb = (rows[key].to_numpy() for key in ("pipe", "priority", "length_m", "is_vb"))
    return [
        short_name(name) or BLANK,
        whole(len(set(pipe)), language),
        whole(len(set(pipe[is_vb])), language),
        known_metres(length_m[~is_vb], language),
        known_metres(length_m[is_vb], language),
        str(priority[is_vb].min()) if is_vb.any() else BLANK,
    ]


def far_list(screening: Screening, language: Language) -> list[Block]:
    """The part that lists the longest pipes beyond the distance that was screened."""
    if screening.layout is None or screening.layout.far.empty:
        return []
    far = screening.layout.far.sort_values("length_m", ascending=False, kind="stable").head(MOST_FAR)
    names = [name for name in _FAR_COLUMNS if name in far]
    headers = [*(_FAR_COLUMNS[name] for name in names), _LENGTH]
    rows = [
        [*(one_line(cell_text(row[name])) for name in names), known_metres(row["length_m"], language)]
        for row in far.to_dict("records")
    ]
    return [
        Heading(translated("Far from the dike: not screened").say(language)),
        Paragraph(_FAR_LIST.format(count=MOST_FAR).say(language), small=True),
        Table(table_columns(headers, language), rows),
    ]
