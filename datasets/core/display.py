"""What results share at the prompt and in a notebook: finding a pipe by its id, and showing a table."""

import html
import operator
from collections.abc import Collection, Sequence

import pandas as pd

MOST_ROWS = 20
_MOST_NAMED = 5


def place_of(key: int | str, ids: Collection[str]) -> int:
    """The row of a pipe, given by its id, which is always text, or by its place, which may count from the end.

    Raises `IndexError` for a place beyond the rows, and `KeyError` unless exactly one row has the id: of two rows
    with one id, the first could be FV and the second VB.

    >>> place_of("b", ["a", "b"]), place_of(-2, ["a", "b"])
    (1, 0)
    """
    if not isinstance(key, str):
        place = operator.index(key)
        if not -len(ids) <= place < len(ids):
            raise IndexError(f"there are {len(ids)} rows, and none at place {place}; give an id as text: '{place}'")
        return place % len(ids)
    places = [place for place, name in enumerate(ids) if name == key]
    if len(places) > 1:
        raise KeyError(f"{len(places)} rows have the id {key!r}; take one by its place: {places[:_MOST_NAMED]}")
    if not places:
        stretches = [name for name in ids if name.startswith(f"{key}/")][:_MOST_NAMED]
        raise KeyError(f"no pipe has the id {key!r}" + (f"; its stretches are {stretches}" if stretches else ""))
    return places[0]


def verdict_counts(verdicts: Sequence[str]) -> str:
    """How many pipes there are, and how many of each verdict.

    >>> verdict_counts(["FV", "VB", "VB"])
    '3 pipes: 1 FV, 2 VB'
    """
    total, cleared = len(verdicts), sum(verdict == "FV" for verdict in verdicts)
    return f"{total:,} {'pipe' if total == 1 else 'pipes'}: {cleared:,} FV, {total - cleared:,} VB"


def notebook_html(title: str, table: pd.DataFrame, remarks: Sequence[object] = ()) -> str:
    """A title, a table's first and last rows, and remarks under it. Users' text stays text."""
    items = "".join(f"<li>{html.escape(str(remark))}</li>" for remark in remarks[:MOST_ROWS])
    rows = table.to_html(index=False, max_rows=MOST_ROWS, na_rep="", escape=True)
    return f"<p><strong>{html.escape(title)}</strong></p>{rows}" + (f"<ul>{items}</ul>" if items else "")
