"""The guard on columns that are not read: what they say against a row holds back its FV."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns.definitions import DIKE_HEADERS, PIPE_HEADERS, SIDE_CHOICES, further_depth_unit
from ..columns.headers import is_ignored
from ..columns.headings import earlier_results, heading_of
from ..columns.layout import OVERFLOW
from ..core.notes import REFUSALS, NoteKind, Notes
from ..core.records import Mask
from ..core.text import InputError, Text, translated
from ..tables.typed import Values, misnamed_columns
from ..values import cues
from ..values.numbers import BLANKS, NO, YES, distinct_texts, holds_numbers
from ..values.quantities import parse_quantities
from .depths import GREATEST_DEPTH, not_in_trench
from .held_back import HELD_BACK
from .places import outside_the_dike, sides_of

TITLE = "table_title"  # the lines above a table and the name of its sheet, which hold for every row

# What our own readers add, and what is found from a pipe's line.
_OURS = {OVERFLOW, "geometry", "klic_fault", "broken_line", HELD_BACK, "fragments", "offset_from_m", "offset_to_m"}
_OURS |= {f"{name}_given" for name in ("dike", "offset_m", "toe_distance_m")}
# These are read for one thing, and may say more.
_PARTLY_READ = ("theme", "status", "label", "profile", "material", "position", "position_given", TITLE)

_SETTLE = translated('If it does not matter, give --ignore-column "{header}".')
_MAY_TELL = translated(
    "Column '{header}' is not read, but its '{cell}' may tell {subject}. Say how it is in a column {heading}."
)
_MAY_TELL_DEPTH = translated(
    "Column '{header}' is not read, but its '{cell}' may tell how deep the pipe lies. If it holds the soil above the"
    ' pipe, give --column "depth_m={header}"; if a level in NAP, --column "pipe_level_m_nap={header}".'
)
_MAY_COUNT_ON = translated(
    "Column '{header}' says '{cell}', so the dike is taken to count on all of its foreland; give entry_distance_m."
)
_MAY_BE_DRILLED = translated(
    "Column '{header}' says '{cell}', so the pipe may lie much deeper than usual. Give its greatest depth in depth_m."
)
_SAYS_CROSSING = translated(
    "Column '{header}' says '{cell}': the pipe crosses the dike, and the method covers only pipes along it."
)
_SAYS_PRODUCT = translated("Column '{header}' says '{cell}', and the method covers only water and natural gas.")
_SUBJECTS = {
    "crossing": translated("that the pipe crosses the dike"),
    "medium": translated("that the pipe carries something else"),
    "side": translated("that the pipe lies on the other side"),
    "position": translated("that the pipe lies in the dike itself"),
    "water_system": translated("that this is no river dike"),
    "meets_norm": translated("that the dike misses its norm"),
}
_HOLDS_BACK = translated(
    "column '{header}' is not read, but what it says rules out FV for some rows ({count}); each gives the reason."
    ' If it does not matter, give --ignore-column "{header}"'
)


@dataclass(frozen=True)
class UnusedColumn:
    """A column of a user's file that is not read. `rows_in_doubt` counts the rows of that file that it keeps VB."""

    file: str
    column: str
    rows_in_doubt: int = 0
    ignored: bool = False  # on the user's word

    @property
    def warning(self) -> Text:
        return InputError(_HOLDS_BACK.format(header=self.column, count=self.rows_in_doubt), self.file).text


@dataclass(frozen=True, eq=False)
class _Column:
    """One unread column. Each distinct text is looked at once."""

    header: str
    cells: pd.Series

    @cached_property
    def _name(self) -> str:
        return cues.header_words(self.header)

    @cached_property
    def _distinct(self) -> tuple[NDArray[np.intp], list[str]]:
        return distinct_texts(self.cells, BLANKS)

    @cached_property
    def _words(self) -> pd.Series:
        return cues.as_words(pd.Series(self._distinct[1], dtype="str"))

    def texts(self) -> NDArray[np.object_]:
        codes, texts = self._distinct
        return np.array([text[:80] for text in texts], object)[codes]

    def is_named(self, cue: str, unless: str = "^$") -> bool:
        return bool(re.search(cue, self._name)) and not re.search(unless, self._name)

    def says(self, cue: str) -> Mask:
        if holds_numbers(self.cells) or self.is_named(cues.PLACE_NAME):
            return np.zeros(len(self.cells), bool)
        return self._words.str.contains(cue).to_numpy(bool)[self._distinct[0]]

    def is_one_of(self, words: Collection[str]) -> Mask:
        return self._words.isin(list(words)).to_numpy(bool)[self._distinct[0]]

    @property
    def is_filled(self) -> Mask:
        """With more than a denial, such as "geen boring"."""
        return ~self.is_one_of(["", "geen"])


@dataclass(frozen=True)
class _Doubt:
    rows: Mask
    column: str  # ours, which would settle it
    kind: NoteKind = "in_doubt"
    wording: Text = _MAY_TELL


_Check = Callable[[_Column, Values], Iterator[_Doubt]]


def _depth(column: _Column, values: Values) -> Iterator[_Doubt]:
    rows = column.says(cues.DEPTH)
    if column.is_named(cues.DEPTH_NAME, unless=cues.NOT_DEPTH_NAME):
        unit = further_depth_unit(column.header) or ""
        numbers = parse_quantities(column.cells, "m", given_in=unit, mark=None, plausible=(0, 999))[0]
        # A GIS fills a field that nobody uses with zeros.
        says_nothing = column.is_one_of(NO - {"0"} if np.nan_to_num(numbers).any() else NO)
        least_m = np.fmin(values["least_depth_m"], values["depth_m"])
        repeats_ours = (least_m <= numbers) & (numbers <= values["depth_m"]) & (not column.is_named("nap"))
        rows = column.is_filled & ~says_nothing & ~repeats_ours & ~column.says(cues.USUAL_DEPTH)
    yield _Doubt(rows, "depth_m", wording=_MAY_TELL_DEPTH)


def _laying_method(column: _Column, values: Values) -> Iterator[_Doubt]:
    rows = column.says(cues.DRILLED)
    if column.is_named(cues.DRILLED):
        rows = rows | (column.is_filled & ~column.is_one_of(NO))
    elif column.is_named(cues.METHOD_NAME):
        rows = rows | (column.is_filled & ~column.says(cues.OPEN_TRENCH))
    elif column.is_named(cues.TRENCH_NAME):
        rows = rows | column.is_one_of(NO)
    if rows.any():
        is_asked_for = not_in_trench(values["laying_method"])  # the depth is, without this column
        yield _Doubt(rows & np.isnan(values["depth_m"]) & ~is_asked_for, "depth_m", wording=_MAY_BE_DRILLED)
        yield _Doubt(rows & ~np.isnan(values["depth_m"]) & ~is_asked_for, "depth_m", "condition", GREATEST_DEPTH)


def _crossing(column: _Column, values: Values) -> Iterator[_Doubt]:
    declared, possible = column.says(cues.CROSSES_DIKE), column.says(cues.CROSSING)
    if column.is_named(cues.CROSSING_NAME):
        possible = possible | (column.is_filled & ~column.is_one_of(NO) & ~column.says(cues.ALONG))
        declared = declared | (column.is_one_of(YES) & column.is_named(cues.CROSSES_DIKE))
    elif column.is_named(cues.ALONG):
        possible = possible | (column.is_filled & ~column.is_one_of(YES) & ~column.says(cues.ALONG))
    yield _Doubt(declared, "crossing", "crossing", _SAYS_CROSSING)
    yield _Doubt(possible & ~declared, "crossing")


def _product(column: _Column, values: Values) -> Iterator[_Doubt]:
    other = column.says(cues.OTHER_PRODUCT)
    if column.is_named(cues.PRODUCT_NAME):
        agrees = [(values["medium"] == medium) & column.says(words) for medium, words in cues.MEDIUM_WORDS.items()]
        yield _Doubt(other, "medium", "out_of_scope", _SAYS_PRODUCT)
        yield _Doubt(column.is_filled & ~np.any(agrees, axis=0) & ~other, "medium")
    elif column.is_named(cues.OTHER_PRODUCT, unless=cues.NOT_PRODUCT_NAME):
        yield _Doubt(other | column.is_one_of(YES), "medium")
    else:
        yield _Doubt(other, "medium")


def _side(column: _Column, values: Values) -> Iterator[_Doubt]:
    said = {side: column.says(words) for side, words in cues.SIDE_WORDS.items()}
    unclear = np.zeros(len(column.cells), bool)
    named = [side for side, words in cues.SIDE_WORDS.items() if column.is_named(words, unless=cues.NOT_SIDE_NAME)]
    if len(named) == 1:  # a yes or no under "Buitendijks"
        opposite = "land" if named == ["river"] else "river"
        said[named[0]] = said[named[0]] | column.is_one_of(YES)
        said[opposite] = said[opposite] | column.is_one_of(NO)
    if column.is_named(cues.SIDE_NAME, unless=cues.NOT_SIDE_NAME):
        for side in said:
            said[side] = said[side] | column.is_one_of([word for word, one in SIDE_CHOICES.items() if one == side])
        unclear = column.is_filled & ~said["land"] & ~said["river"]
    if (unclear | said["land"] | said["river"]).any():
        on_river, on_land = sides_of(values)
        elsewhere = (said["river"] & ~said["land"] & on_land) | (said["land"] & ~said["river"] & on_river)
        yield _Doubt(unclear | elsewhere, "side")
    if (in_dike := column.says(cues.IN_DIKE)).any():
        yield _Doubt(in_dike & outside_the_dike(values), "position")


def _dike(column: _Column, values: Values, *, is_of_dike: bool = False) -> Iterator[_Doubt]:
    is_of_dike = is_of_dike or column.is_named(cues.DIKE_NAME)
    other_water = column.says(f"{cues.OTHER_DIKE}|{cues.OTHER_WATER}" if is_of_dike else cues.OTHER_DIKE)
    if column.is_named(cues.PRIMARY_NAME):
        other_water = other_water | column.is_one_of(NO)
    yield _Doubt(other_water & (values["water_system"] == ""), "water_system")
    if is_of_dike or column.is_named("norm"):
        fails = column.says(cues.FAILS_NORM)
        if column.is_named(cues.NORM_NAME):
            fails = fails | column.is_one_of([*NO, *cues.FAILING_GRADES])
        elif column.is_named(cues.FAILS_NORM):
            fails = fails | column.is_one_of(YES)
        yield _Doubt(fails & (values["meets_norm"] == ""), "meets_norm")
    if column.is_named(cues.FORELAND_NAME):
        counts_on_it = column.is_filled & ~column.is_one_of(NO) & np.isnan(values["entry_distance_m"])
        values["entry_distance_m"] = np.where(counts_on_it, np.inf, values["entry_distance_m"])
        yield _Doubt(counts_on_it, "entry_distance_m", "assumption", _MAY_COUNT_ON)


_OF_PIPES: tuple[_Check, ...] = (_depth, _laying_method, _crossing, _product, _side, _dike)
_ANY_NAME = (cues.DEPTH_NAME, cues.DRILLED, cues.METHOD_NAME, cues.CROSSING_NAME, cues.ALONG, cues.PRODUCT_NAME)
_ANY_NAME += (cues.OTHER_PRODUCT, cues.SIDE_NAME, *cues.SIDE_WORDS.values(), cues.DIKE_NAME, "norm")
_ANY_NAME += (cues.TRENCH_NAME, cues.PRIMARY_NAME, cues.FORELAND_NAME)
_ANY_VALUE = (cues.DEPTH, cues.DRILLED, cues.CROSSES_DIKE, cues.CROSSING, cues.OTHER_PRODUCT, cues.OTHER_DIKE)
_ANY_VALUE += (cues.IN_DIKE, *cues.SIDE_WORDS.values())


def guard_pipes(table: pd.DataFrame, values: Values, notes: Notes) -> list[UnusedColumn]:
    """Note the rows of a pipe table on which an unread column casts doubt, and list every unread column.

    `values` are the table's own, before a blank depth is filled. A row of another medium is left alone.
    """
    return _guard(table, PIPE_HEADERS, misnamed_columns(table), values, notes, _OF_PIPES, values["medium"] != "")


def guard_dikes(table: pd.DataFrame, values: Values, notes: Notes, misnamed: Collection[str]) -> list[UnusedColumn]:
    """The same for a dike table, whose columns can tell only of the dike. The `misnamed` have been refused."""

    def check(column: _Column, values: Values) -> Iterator[_Doubt]:
        return _dike(column, values, is_of_dike=True)

    return _guard(table, DIKE_HEADERS, misnamed, values, notes, (check,), np.ones(len(table), bool))


def doubted_by_title(notes: Notes) -> Mask:
    """The rows that the table's title speaks against."""
    of_title = [note.rows for note in notes.items if note.kind in REFUSALS and note.values.get("header") == TITLE]
    return np.any([np.zeros(notes.row_count, bool), *of_title], axis=0)


def telling_cells(table: pd.DataFrame) -> dict[str, pd.Series]:
    """The cells of unread columns that the guard may act on, and NaN for the rest: they must outlast any merging."""
    telling = {}
    for column in _unread(table, PIPE_HEADERS):
        if column.header not in table:
            continue
        if column.is_named("|".join(_ANY_NAME)):
            telling[column.header] = column.cells
        elif (rows := column.says("|".join(_ANY_VALUE))).any():
            telling[column.header] = column.cells.where(rows)
    return telling


def _unread(table: pd.DataFrame, known: Collection[str]) -> Iterator[_Column]:
    passed_over = {*known, *_OURS, *earlier_results(table.columns)} - set(_PARTLY_READ)
    for header, cells in table.items():
        if header not in passed_over:
            yield _Column(str(header), cells)
    if TITLE not in table and (titles := table.attrs.get("titles")):
        yield _Column(TITLE, pd.Series("; ".join(titles), table.index, dtype="str"))


def _guard(
    table: pd.DataFrame,
    known: Collection[str],
    misnamed: Collection[str],
    values: Values,
    notes: Notes,
    checks: Collection[_Check],
    rows: Mask,
) -> list[UnusedColumn]:
    unused = []
    for column in _unread(table, known):
        ignored, in_doubt = is_ignored(column.header, table), np.zeros(len(table), bool)
        if column.header in misnamed:  # `parse_cells` has refused its rows
            in_doubt = column.is_filled
        elif not ignored:
            for doubt in (doubt for check in checks for doubt in check(column, values)):
                _note(doubt, doubt.rows & rows, column, notes)
                in_doubt |= doubt.rows & rows & (doubt.kind in REFUSALS)
        is_read = column.header in _PARTLY_READ or (
            further_depth_unit(column.header) and "medium" in known and not ignored
        )
        if in_doubt.any() or not is_read:
            unused.append(UnusedColumn(table.attrs.get("source", ""), column.header, int(in_doubt.sum()), ignored))
    return unused


def _note(doubt: _Doubt, rows: Mask, column: _Column, notes: Notes) -> None:
    if rows.any():
        gaps: dict[str, Any] = {"header": column.header, "cell": column.texts(), "subject": _SUBJECTS.get(doubt.column)}
        gaps["heading"] = heading_of(doubt.column)
        if doubt.kind == "condition":
            notes.add(doubt.kind, rows, doubt.wording)
        else:
            notes.add(doubt.kind, rows, Text.join([doubt.wording, _SETTLE], " "), doubt.column, **gaps)
