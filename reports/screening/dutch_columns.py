"""The columns of the verdicts under Dutch headers and with Dutch values, in words that are read back the same."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...analysis.mechanisms.reliability import MECHANISMS
from ...datasets.columns.definitions import CHOICES, PIPE_HEADERS
from ...datasets.columns.header_names import meaning_of
from ...datasets.columns.headings import INPUT_HEADINGS, MARK_HEADINGS, RESULT_HEADINGS, heading_of
from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Text, translated, translated_in
from ...decision import Screening
from ...decision.pipe_result import REASONS
from ..common.given_columns import free_names
from ..document.sheets import SheetColumn

_PIPE = translated("Pipe")
# Meeting a criterion of NEN 3651 is not enough: the code also sets a condition that is not checked.
_NEN = {"passes": translated_in("NEN 3651", "not fully checked"), "fails": translated_in("NEN 3651", "fails")}
# Scripts read these in English. To a reader they only repeat the verdict and the step that gave it.
_FOR_SCRIPTS = ("final_verdict", "analysis_verdict", "analysis_indicative")


def dutch_headers(names: Sequence[str]) -> dict[str, str]:
    """The Dutch header of each of our columns among these. The user's other columns have none."""
    headers = {name: heading.nl for name, heading in (RESULT_HEADINGS | MARK_HEADINGS).items()}
    inputs = {name: heading.nl for name, heading in INPUT_HEADINGS.items()} | {"id": _PIPE.nl}
    theirs = [name for name in names if name not in PIPE_HEADERS]
    headers |= {name: header for name, header in inputs.items() if _is_read_back(header, name, theirs)}
    return {name: headers[name] for name in names if name in headers}


def _is_read_back(header: str, column: str, others: Sequence[str]) -> bool:
    """Not so if another column could be read in its stead. The column then keeps its code, which always wins."""
    ours = meaning_of(header, PIPE_HEADERS)
    if ours is None or ours.column != column:
        return False
    rivals = (meaning_of(other, PIPE_HEADERS) for other in others)
    return not any(rival and rival.column == column and rival.rank <= ours.rank for rival in rivals)


def in_dutch(columns: Sequence[SheetColumn], screening: Screening) -> list[SheetColumn]:
    """The columns of `shown_columns` as a Dutch workbook has them."""
    columns = [column for column in columns if column.name not in _FOR_SCRIPTS]
    names = [column.name for column in columns]
    headers = dutch_headers(names)
    theirs = [name for name in names if name not in headers]
    # Also the headers that this run does not use, as a second screening would pass over a column that had one.
    ours = [*headers.values(), *(heading.nl for heading in RESULT_HEADINGS.values())]
    headers |= zip(theirs, free_names(theirs, ours), strict=True)
    words = _dutch_words(screening)
    return [replace(_worded(column, words), name=headers[column.name]) for column in columns]


def _dutch_words(screening: Screening) -> dict[str, dict[str, str]]:
    """For each column that holds codes, their Dutch."""

    def dutch(labels: Mapping[Any, Text]) -> dict[str, str]:
        return {code: label.nl for code, label in labels.items()}

    words = {name: {code: LABELS[code].nl for code in codes} for name, codes in CHOICES.items()}
    positions = {code: f"{one.value} {one.label.nl}" for one in Position for code in (str(one.value), one.name.lower())}
    subsoils = screening.second_step.subsoils.values() if screening.second_step else ()
    return words | {
        "position": positions,
        "position_used": positions,
        "reason": dutch(REASONS),
        "cleared_by": dutch(REASONS),
        "nen_3651": dutch(_NEN),
        "nen_3651_annex_e": dutch(_NEN),
        "mechanism": dutch(MECHANISMS),
        "soil_fact": {found.soil_fact.name: found.soil_fact.label.nl for found in subsoils if found.soil_fact},
    }


def _worded(column: SheetColumn, words: Mapping[str, Mapping[str, str]]) -> SheetColumn:
    """A cell that holds anything but one of our codes stays as it was typed."""
    if column.name == "look_up":
        texts = [", ".join(heading_of(name).nl for name in text.split(", ")) for text in column.texts]
        return replace(column, texts=texts)
    if not (dutch := words.get(column.name)):
        return column
    numbers = [math.nan if text in dutch else number for text, number in zip(column.texts, column.numbers, strict=True)]
    return replace(column, texts=[dutch.get(text, text) for text in column.texts], numbers=numbers)
