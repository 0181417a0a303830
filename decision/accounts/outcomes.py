"""Each row's reason and next step, from the step that had the last word on it."""

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.notes import REFUSALS
from ...datasets.core.records import DIAMETER_LIMIT_MM, MAX_PRESSURE_BAR, Floats
from ...datasets.klic.defaults import assumed_high_pressure
from ...datasets.tables.typed import texts_of
from ..follow_up.futile import ON_LEAK_RATE
from ..trees.trained_ranges import OFFSET_BIT, blank_columns
from . import sentences
from .distinct import each_distinct
from .screened_rows import ScreenedRows
from .sentences import Outcome
from .tree_reasons import Place, why_cleared, why_not_cleared

Rows = NDArray[np.intp]

_WHOLE_METRES_FROM_M = 10
_MAIN_SIZES = ("dike_height_m", "inner_slope", "outer_slope", "crest_width_m", "berm_width_m", "cover_layer_m")


def outcomes(screening: ScreenedRows) -> list[Outcome]:
    """The outcome of every row. A later step overrules the trees."""
    is_refused = screening.table.notes.rows(*REFUSALS)
    refused, walked = np.flatnonzero(is_refused), np.flatnonzero(~is_refused)
    found = dict(zip(refused.tolist(), _of_refused(screening, refused), strict=True))
    found.update(zip(walked.tolist(), _of_trees(screening, walked), strict=True))
    found.update(_of_later_steps(screening))
    for row in _held_by_assumed_pressure(screening):
        found[row] = sentences.of_blanks(("pressure_bar",))
    for row in _held_by_unknown_side(screening):
        found[row] = found[row]._replace(next_step=sentences.GIVE_RIVER_SIDE)
    return [found[row] for row in range(len(screening))]


def _held_by_assumed_pressure(screening: ScreenedRows) -> list[int]:
    """The rows that are beyond the method only by a pressure that their delivery does not give."""
    values, remark = screening.table.values, assumed_high_pressure().en
    is_small = (values["pressure_bar"] > MAX_PRESSURE_BAR) & ~(values["diameter_mm"] >= DIAMETER_LIMIT_MM)
    rows = np.flatnonzero(is_small & (screening.columns["reason"] == "out_of_scope")).tolist()
    return [row for row in rows if any(remark in text.en for text in screening.table.notes.texts(row, "assumption"))]


def _held_by_unknown_side(screening: ScreenedRows) -> list[int]:
    """The VB stretches that were tried with the river on either side. Whatever else they lack, that comes first."""
    if (layout := screening.layout) is None:
        return []
    rows = layout.probes["stretch"][layout.sections.land[layout.probes["section"]] == 0].unique()
    could_pass = np.isin(screening.columns["reason"][rows], ("tree", "missing_input", "outside_training"))
    return rows[could_pass & ~screening.is_cleared[rows]].tolist()


def _of_refused(screening: ScreenedRows, rows: Rows) -> list[Outcome]:
    notes = [note for note in screening.table.notes.items if note.kind in REFUSALS]

    def outcome(*applies: bool) -> Outcome:
        own = [note for note, has_it in zip(notes, applies, strict=True) if has_it]
        first_kind = min((note.kind for note in own), key=REFUSALS.index)
        first = [note for note in own if note.kind == first_kind]
        return sentences.of_refusal(first, is_analysed=screening.second_step is not None)

    return each_distinct(outcome, *(note.rows[rows] for note in notes)) if notes else []


def _of_trees(screening: ScreenedRows, rows: Rows) -> list[Outcome]:
    walks = screening.judged.walks
    analyse = sentences.RUN_SUBSOILS if screening.second_step is None else sentences.USE_OWN_PROFILE

    def outcome(is_fv: bool, blanks: int, lacks_material: bool, tree: str, leaf: int, *where: object) -> Outcome:
        route, medium = screening.routes[tree][leaf], screening.rules.trees[tree].medium
        place = Place._make(where)
        if is_fv:
            return Outcome(why_cleared(route, medium, place, is_stretch=screening.layout is not None))
        if blanks & ~OFFSET_BIT:
            return sentences.of_blanks(blank_columns(blanks & ~OFFSET_BIT))
        if blanks:
            step = sentences.MEASURE_PLACE
        elif place.cuts_dike:
            step = sentences.MOVE_OR_ASSESS
        elif lacks_material and any(asked.question in ON_LEAK_RATE for asked, _ in route):
            step = sentences.ASK_MATERIAL
        else:
            step = analyse
        return Outcome(why_not_cleared(route, medium, place), step)

    room_m = _rounded_m(walks.least_room_m, down=screening.is_fv)
    table = screening.table
    lacks_material = (texts_of(table.given, "material") == "") & ~table.rate_is_given  # so it has the highest rate
    columns = (screening.is_fv, screening.deciding_blanks, lacks_material, walks.tree, walks.leaf)
    place = (walks.position, walks.positions == 1, room_m, ~walks.may_spare_zones)
    return each_distinct(outcome, *(column[rows] for column in (*columns, *place)))


def _rounded_m(room_m: Floats, *, down: NDArray[np.bool_]) -> Floats:
    """Rounded so that "at least" stays true of an FV, and "within" of a VB."""
    steps_per_m = np.where(room_m < _WHOLE_METRES_FROM_M, 10, 1)
    steps = (room_m.clip(min=0) * steps_per_m).round(6)
    return np.where(down, np.floor(steps), np.ceil(steps)) / steps_per_m


def _of_later_steps(screening: ScreenedRows) -> dict[int, Outcome]:
    step = screening.second_step
    if step is None:
        return {}
    found = {}
    for row, cleared_by in enumerate(screening.cleared_by.tolist()):
        if cleared_by == "tree":
            continue
        if cleared_by:
            found[row] = sentences.of_later_fv(cleared_by)
        elif row in step.subsoils:
            found[row] = sentences.of_subsoils(step.subsoils[row])
            # No soil fact is worth finding out while the dike itself is a guess.
            if blanks := tuple(name for name in _MAIN_SIZES if np.isnan(screening.table.values[name][row])):
                found[row] = found[row]._replace(next_step=sentences.of_blanks(blanks).next_step)
        elif row in step.own_rows or screening.is_fv[row]:
            found[row] = sentences.of_own_profile(step.of(row))
    return found
