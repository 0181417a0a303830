"""A dike table from any source as it is understood, for the user to check."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns.definitions import DIKE_COLUMNS
from ..columns.layout import OVERFLOW
from ..core.notes import Notes
from ..core.records import Floats
from ..core.spelling import plain_name
from ..core.text import InputError, Text, row_number, translated
from ..pipes.dike_join import parse_dikes
from ..pipes.table import unread_sheets
from ..published.tables import signal_norms
from ..tables.typed import UNKNOWN, UNKNOWN_NAME, misnamed_columns, written_in
from ..values.numbers import parse_choices

_NO_ROWS = translated("has a header but no rows")
_NO_NAMES = translated("no column names the dikes; choose one with --column dike=NAME from: {found}")


def list_dikes(dikes: pd.DataFrame) -> pd.DataFrame:
    """The dike columns as numbers and names, NaN where unknown, with `length_m` for lines and a `remark`.

    `dikes` comes from `read_dikes`. `norm_years` is the stricter of the given norm and the trajectory's.
    `attrs["warnings"]` has each fault with its place, and `attrs["as_typed"]` the faulty cells, as
    {column: {row label: text}}. `attrs["unused_columns"]` lists what was not read.
    Raises `InputError` if the table has no rows.
    """
    source = dikes.attrs.get("source")
    if dikes.empty:
        raise InputError(_NO_ROWS, source)
    notes = Notes(len(dikes))
    values, unused = parse_dikes(dikes, notes)
    values["norm_years"] = _stricter_norms(values["norm_years"], values["trajectory"], notes)

    table = pd.DataFrame({name: values[name] for name in ("dike", *DIKE_COLUMNS)}, dikes.index)
    table = table.mask(table == "")
    if "geometry" in dikes:
        table["length_m"] = [np.nan if pd.isna(line) else round(line.length, 2) for line in dikes["geometry"]]
    faults = [notes.texts(row, "invalid_input", "warning") for row in range(len(dikes))]
    own_remarks = dikes["remark"] if "remark" in dikes else [None] * len(dikes)
    remarks = [_remark(own, texts) for own, texts in zip(own_remarks, faults, strict=True)]
    table["remark"] = pd.Series(remarks, table.index, object)

    warnings = list(dikes.attrs.get("warnings", ()))
    if "dike" not in dikes:
        warnings.append(InputError(_NO_NAMES.format(found=", ".join(map(str, dikes.columns))), source).text)
    for label, texts in zip(dikes.index, faults, strict=True):
        warnings += [InputError(text, source, row_number(label)).text for text in texts]
    warnings += [column.warning for column in unused if column.rows_in_doubt]
    warnings += unread_sheets(dikes)
    table.attrs = {
        "source": source,
        "warnings": tuple(warnings),
        "as_typed": _as_typed(dikes, notes),
        "unused_columns": tuple(unused),
    }
    return table


def _stricter_norms(given_years: Floats, trajectories: NDArray[Any], notes: Notes) -> Floats:
    """A trajectory that the law does not list is a fault, unless its row gives a norm."""
    norms = {plain_name(name): norm for name, norm in signal_norms().items()}
    legal_years, unlisted = parse_choices(pd.Series(trajectories), norms, np.nan)
    notes.add("invalid_input", unlisted & np.isnan(given_years), UNKNOWN_NAME, "trajectory", cell=trajectories)
    return np.fmax(given_years, legal_years)


def _remark(own: object, faults: Sequence[Text]) -> Text | None:
    """Only a reader's remark is kept: a user's column of that name holds plain strings."""
    texts = [own, *faults] if isinstance(own, Text) else faults
    return Text.join(texts, " ") if texts else None


def _as_typed(dikes: pd.DataFrame, notes: Notes) -> dict[str, dict[object, str]]:
    """What a copy must keep: one that turned a fault or a doubt into a blank could be FV where the original is VB."""
    layout = [OVERFLOW, *(header for header, name in misnamed_columns(dikes).items() if name in DIKE_COLUMNS)]
    kept = [(name, notes.rows("invalid_input"), written_in(dikes, name)) for name in layout if name in dikes]
    for note in notes.items:
        if note.kind == "invalid_input" and note.column and note.column in dikes:
            kept.append((note.column, note.rows, written_in(dikes, note.column)))
        elif note.kind == "in_doubt" and note.column:
            kept.append((note.column, note.rows, np.full(len(dikes), UNKNOWN, object)))
    as_typed: dict[str, dict[object, str]] = {}
    for name, rows, texts in kept:
        as_typed.setdefault(name, {}).update(zip(dikes.index[rows], texts[rows], strict=True))
    return as_typed
