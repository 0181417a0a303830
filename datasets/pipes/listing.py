"""A file's pipes as they were read, for a user to check."""

import numpy as np
import pandas as pd

from ..core.notes import Notes, take_remarks
from ..core.records import MEDIA
from ..core.text import InputError, Language, Text, column_name, row_number, translated
from ..tables.typed import parse_cells, texts_of
from ..values.quantities import bare_numbers
from .depths import measure_depth
from .held_back import with_held_back
from .naming import has_lines
from .table import lost_units, unread_sheets
from .unread_columns import TITLE, doubted_by_title, guard_pipes

_ALWAYS = ("id", "medium", "material", "diameter_mm", "pressure_bar", "length_m", "year_laid", "depth_m")


def list_pipes(pipes: pd.DataFrame, language: Language = "en") -> tuple[pd.DataFrame, pd.DataFrame, list[Text]]:
    """The water and gas pipes, the other pipes, and warnings. What is unknown is null: nothing is assumed.

    Each table's `attrs["unused_columns"]` lists the columns that a screening would not read.
    """
    source, notes = pipes.attrs.get("source"), Notes(len(pipes))
    if "medium" not in pipes:
        raise InputError(translated("is missing"), source, column_name("medium"))
    values = parse_cells(pipes, notes)
    measure_depth(pipes, values, notes)
    # A faulty or unknown value is listed as null, which a screening of the list would take for a blank.
    doubts = [(note.column or "row", note.rows) for note in notes.items if note.kind in ("invalid_input", "in_doubt")]
    doubts += [(name, bare_numbers(pipes[name])) for name in lost_units(pipes)]
    guarded = Notes(len(pipes))
    unused = guard_pipes(take_remarks(pipes, guarded), values, guarded)
    doubts.append((TITLE, doubted_by_title(guarded)))
    if has_lines(pipes):
        import shapely

        drawn_m = shapely.length(pipes["geometry"].to_numpy(object))
        values["length_m"] = np.where(np.isnan(values["length_m"]), drawn_m, values["length_m"])
    for name in ("medium", "material"):  # a name that we do not know stays as it was given
        values[name] = np.where(values[name] == "", texts_of(pipes, name), values[name])
    values["position"] = np.where(values["position"] > 0, values["position"].astype(object), np.nan)
    if "id" not in pipes:
        values["id"] = pipes.index.astype(str).to_numpy(object)
    found = [name for name in ("least_depth_m", "entry_distance_m") if not np.isnan(values[name]).all()]
    names = dict.fromkeys([*_ALWAYS, *pipes.columns, *found])
    listed = pd.DataFrame({name: values[name] for name in names if name in values})
    for name in pipes.columns.difference([*values, "geometry"], sort=False):
        listed[name] = [cell.say(language) if isinstance(cell, Text) else cell for cell in pipes[name]]
    listed = with_held_back(listed, doubts)
    listed = listed.mask(listed.isin([""]))
    faults = [
        InputError(text, source, row_number(pipes.index[row])).text
        for row in np.flatnonzero(notes.rows("invalid_input", "warning")).tolist()
        for text in notes.texts(row, "invalid_input", "warning")
    ]
    is_ours = listed["medium"].isin(MEDIA)
    listed.attrs["unused_columns"] = tuple(unused)
    warnings = [*pipes.attrs.get("warnings", ()), *unread_sheets(pipes), *lost_units(pipes).values(), *faults]
    return listed[is_ours], listed[~is_ours], warnings
