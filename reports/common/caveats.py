"""What a reader must know before relying on the verdicts: the conditions on FVs, and the columns that were not used."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from ...datasets.core.text import Language, Text, translated
from ...datasets.pipes.unread_columns import UnusedColumn
from ...decision.second_step import USUAL_SUBSOILS
from ..document.blocks import Block, Cell, Header, Heading, Notice, Paragraph, Table, table_columns
from ..document.formatting import first_names, one_line, whole

MOST_CONDITIONS = 10
MOST_NAMES = 100

CONDITION = translated("FV only if this holds")
ON_CONDITION = translated("This FV holds only on a condition; see the conclusion.")

_CARRIED_BY = translated("Condition on {count} of the FVs.")
_MORE_CONDITIONS = translated("There are {count} more conditions. The workbook verdicts.xlsx gives those of each pipe.")
_FEW_SUBSOILS = translated(
    "Only {count} possible subsoils were asked for. With fewer than {usual}, more unsafe pipes pass."
)
_UNUSED = translated("Columns that were not used")
_UNUSED_IN = translated("Columns that were not used: {names}.")
_CHECK = translated(
    "Check that none of these tells of a depth, a crossing, a bore, a side or a product in words that were missed."
)
_HEADERS = (Header(translated("File"), 3), Header(translated("Columns"), 5), Header(translated("Effect"), 5))
_NO_EFFECT = translated("None: nothing in them was found against a pipe")
_IGNORED = translated("None: set aside on the author's word")
_HOLDS_BACK = translated("Rows kept from FV: {count}")


def condition_notices(conditions: Mapping[Text, int], language: Language) -> list[Block]:
    """A notice for each of the commonest conditions. `conditions` gives the number of FVs that carry each."""
    common_first = sorted(conditions.items(), key=lambda pair: -pair[1])[:MOST_CONDITIONS]
    notices: list[Block] = [
        Notice(_CARRIED_BY.format(count=whole(count, language)).say(language), one_line(text.say(language)))
        for text, count in common_first
    ]
    if (more := len(conditions) - MOST_CONDITIONS) > 0:
        notices.append(Paragraph(_MORE_CONDITIONS.format(count=more).say(language)))
    return notices


def condition_lines(conditions: Mapping[Text, int]) -> list[Text]:
    """A sentence for every condition. `conditions` gives the number of FVs that carry each."""
    return [Text.join([_CARRIED_BY.format(count=count), text], " ") for text, count in conditions.items()]


def few_subsoils_line(count: int) -> list[Text]:
    """A warning if fewer possible subsoils were asked for than the published figures hold for."""
    return [_FEW_SUBSOILS.format(count=count, usual=USUAL_SUBSOILS)] if count < USUAL_SUBSOILS else []


def unused_columns_line(columns: Sequence[UnusedColumn]) -> list[Text]:
    """One sentence that names them all; none if every column was used."""
    names = list(dict.fromkeys(column.column for column in columns))
    return [_UNUSED_IN.format(names=", ".join(names))] if names else []


def unused_columns_table(columns: Sequence[UnusedColumn], language: Language) -> list[Block]:
    """A row for each column that holds pipes back, and one for the rest of each file."""
    if not columns:
        return []
    groups: dict[tuple[str, Text, str], list[str]] = {}
    for column in sorted(columns, key=lambda column: -column.rows_in_doubt):
        own_row = column.column if column.rows_in_doubt else ""
        key = (PurePath(column.file).name, _effect(column, language), own_row)
        groups.setdefault(key, []).append(column.column)
    rows: list[list[Cell]] = [
        [one_line(file), one_line(first_names(names, MOST_NAMES)), effect.say(language)]
        for (file, effect, _), names in groups.items()
    ]
    return [
        Heading(_UNUSED.say(language)),
        Paragraph(_CHECK.say(language), small=True),
        Table(table_columns(_HEADERS, language), rows),
    ]


def _effect(column: UnusedColumn, language: Language) -> Text:
    if column.rows_in_doubt:
        return _HOLDS_BACK.format(count=whole(column.rows_in_doubt, language))
    return _IGNORED if column.ignored else _NO_EFFECT
