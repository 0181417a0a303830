"""The check on river-side pipes that stands before the trees, which were trained with water entering at the toe."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...analysis.mechanisms.craters import crater_size_m
from ...analysis.mechanisms.foreland import (
    COVER_CUT,
    COVER_UNKNOWN,
    ENTRY_AT_TOE,
    leaves_cover,
    reaches_counted_foreland,
)
from ...datasets.core.records import Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.pipes.table import PipeTable
from .features import before_outer_toe
from .trained_ranges import Ranges, input_spans


def note_foreland(
    table: PipeTable, placed: Iterable[tuple[Medium, Position, NDArray[np.intp]]], ranges: Ranges, settings: Settings
) -> None:
    """Refuse the pipes whose crater may let the river in nearer than their dike counts on.

    `placed` has the rows that can be at each position. Where the entry point is blank, an FV gets a condition.
    """
    values = table.values
    entry_m, cover_m = values["entry_distance_m"], values["foreland_cover_m"]
    on_river, reaches, crater_depth_m = np.zeros(len(table), bool), np.zeros(len(table), bool), np.zeros(len(table))
    for medium, position, rows in placed:
        if position > Position.OUTER_CREST:
            continue
        on_river[rows] = True
        rows = rows[entry_m[rows] > 0]
        part = {name: column[rows] for name, column in values.items()}
        distance = before_outer_toe(part, input_spans(part, ranges.get(medium, {})), position, settings)
        size = part["diameter_mm"], part["pressure_bar"]
        # A gas crater is widest where the pipe is shallowest.
        radius_m = crater_size_m(medium, *size, np.fmin(part["least_depth_m"], part["depth_m"]))[0]
        reach_m = radius_m + part["diameter_mm"] / 2000
        reaches[rows] |= reaches_counted_foreland(distance.low - reach_m, distance.high + reach_m, entry_m[rows])
        crater_depth_m[rows] = crater_size_m(medium, *size, part["depth_m"])[1]
    opens = reaches & ~np.asarray(leaves_cover(cover_m, crater_depth_m, settings))
    gaps = {"left": np.maximum(cover_m - crater_depth_m, 0).round(2), "needed": settings.foreland_cover_left_m}
    table.notes.add("missing_input", opens & np.isnan(cover_m), COVER_UNKNOWN, "foreland_cover_m", **gaps)
    table.notes.add("out_of_scope", opens & ~np.isnan(cover_m), COVER_CUT, "foreland_cover_m", **gaps)
    table.notes.add("condition", on_river & np.isnan(entry_m), ENTRY_AT_TOE)
