"""A file's pipes as they were read, for a user to check."""

import numpy as np
import pandas as pd

from .cells import parse_cells, texts_of
from .notes import Notes, take_remarks
from .pipe_depths import measure_depth
from .pipe_table import has_lines, lost_units, unread_sheets
from .records import MEDIA
from .text import InputError, Language, Text, column_name, row_number
from .unread_columns import guard_pipes

_ALWAYS = ("id", "medium", "material", "diameter_mm", "pressure_bar", "length_m", "year_laid", "depth_m")


def list_pipes(pipes: pd.DataFrame, language: Language = "en") -> tuple[pd.DataFrame, pd.DataFrame, list[Text]]:
    """The water and gas pipes, the other pipes, and warnings. What is unknown is null: nothing is assumed.

    Each table's `attrs["unused_columns"]` lists the columns that a screening would not read.
    """
    source, notes = pipes.attrs.get("source"), Notes(len(pipes))
    if "medium" not in pipes:
        raise InputError(Text("is missing", "ontbreekt"), source, column_name("medium"))
    values = parse_cells(pipes, notes)
    measure_depth(values, notes)
    unused = guard_pipes(take_remarks(pipes, Notes(len(pipes))), values, Notes(len(pipes)))
    if has_lines(pipes):
        import shapely

        drawn_m = shapely.length(pipes["geometry"].to_numpy(object))
        values["length_m"] = np.where(np.isnan(values["length_m"]), drawn_m, values["length_m"])
    for name in ("medium", "material"):  # a name that we do not know stays as it was given
        values[name] = np.where(values[name] == "", texts_of(pipes, name), values[name])
    values["position"] = np.where(values["position"] > 0, values["position"].astype(object), np.nan)
    if "id" not in pipes:
        values["id"] = pipes.index.astype(str).to_numpy(object)
    listed = pd.DataFrame({name: values[name] for name in dict.fromkeys([*_ALWAYS, *pipes.columns]) if name in values})
    for name in pipes.columns.difference([*values, "geometry"], sort=False):
        listed[name] = [cell.say(language) if isinstance(cell, Text) else cell for cell in pipes[name]]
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
