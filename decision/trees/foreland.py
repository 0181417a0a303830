"""The check on river-side pipes that stands before the trees, which were trained with water entering at the toe."""

from collections.abc import Iterable

import numpy as np

from ...analysis.mechanisms.craters import crater_size_m
from ...analysis.mechanisms.foreland import (
    COVER_CUT,
    COVER_UNKNOWN,
    ENTRY_AT_TOE,
    leaves_cover,
    reaches_counted_foreland,
)
from ...datasets.core.records import Mask, Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.pipes.table import PipeTable
from ...datasets.tables.typed import Values
from .features import before_outer_toe, crater_spans
from .positions import Placement
from .some_rows import SomeRows
from .trained_ranges import Ranges, input_spans


def note_foreland(table: PipeTable, placed: Iterable[Placement], ranges: Ranges, settings: Settings) -> None:
    """Refuse the pipes whose crater may let the river in nearer than their dike counts on.

    Where the entry point is blank, an FV gets a condition instead.
    """
    entry_m, cover_m = table.values["entry_distance_m"], table.values["foreland_cover_m"]
    on_river = np.zeros(len(table), bool)
    in_counted_foreland = np.zeros(len(table), bool)
    crater_depth_m = np.zeros(len(table))
    for medium, position, rows, _ in placed:
        if position > Position.OUTER_CREST:
            continue
        on_river[rows] = True
        with_entry = rows[entry_m[rows] > 0]
        part = SomeRows(table.values, with_entry)
        in_counted_foreland[with_entry] |= _crater_in_counted_foreland(part, medium, position, ranges, settings)
        _, depth_m = crater_size_m(medium, part["diameter_mm"], part["pressure_bar"], part["depth_m"])
        crater_depth_m[with_entry] = depth_m
    opens_entry = in_counted_foreland & ~np.asarray(leaves_cover(cover_m, crater_depth_m, settings))
    cover = {"left": np.maximum(cover_m - crater_depth_m, 0).round(2), "needed": settings.foreland_cover_left_m}
    table.notes.add("missing_input", opens_entry & np.isnan(cover_m), COVER_UNKNOWN, "foreland_cover_m", **cover)
    table.notes.add("out_of_scope", opens_entry & ~np.isnan(cover_m), COVER_CUT, "foreland_cover_m", **cover)
    table.notes.add("condition", on_river & np.isnan(entry_m), ENTRY_AT_TOE)


def _crater_in_counted_foreland(
    values: Values, medium: Medium, position: Position, ranges: Ranges, settings: Settings
) -> Mask:
    distance = before_outer_toe(values, input_spans(values, ranges.get(medium, {})), position, settings)
    reach_m = crater_spans(values, medium)[0].high
    near_edge_m, far_edge_m = distance.low - reach_m, distance.high + reach_m
    return np.asarray(reaches_counted_foreland(near_edge_m, far_edge_m, values["entry_distance_m"]))
