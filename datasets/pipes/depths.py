"""How deep a pipe lies, from all that its row says: a depth, levels in NAP, the z of its line, how it was laid."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..columns.definitions import DEEPEST_PIT_M, LOWEST_LAND_M_NAP, further_depth_unit
from ..columns.headers import is_ignored
from ..core.notes import Notes
from ..core.records import Floats, Mask
from ..core.settings import Settings
from ..core.text import translated
from ..tables.typed import Values
from ..values import cues
from ..values.quantities import parse_quantities
from .checks import faulted

LEVEL_LINE_M = 0.5  # a line that falls no more than this is taken to follow the ground

_FROM_LEVELS = translated("The pipe lies {depth} m under the ground level that is given.")
_ABOVE_GROUND = translated("ground_level_m_nap: the pipe, at {level} m, does not lie under the ground, at {ground} m.")
_NO_GROUND = translated(
    "The pipe lies at {level} m NAP, which tells its depth only with the ground level. Give ground_level_m_nap, or"
    " a depth_m that fits that level."
)
_DIVES = translated(
    "The pipe's line goes down to z = {lowest} m, {fall} m under its highest point, so it may lie deep. Give"
    " ground_level_m_nap; or, if z does not matter, --ignore-column z."
)
_LEVEL_LINE = translated(
    "The line's z, down to {lowest} m, is taken to follow the ground; give ground_level_m_nap to have it checked."
)
_NOT_IN_TRENCH = translated(
    "The laying method is '{method}', so the pipe may lie much deeper than usual. Give its greatest depth in depth_m."
)
_ONLY_LEAST = translated("The pipe lies at least {depth} m deep, which is more than usual. Give its greatest depth.")
GREATEST_DEPTH = translated(
    "The depth that is given is the greatest along the pipe, which may be drilled, and not a standard value."
)
_USUAL_DEPTH = translated("{depth} m of soil is assumed above the pipe.")


def measure_depth(table: pd.DataFrame, values: Values, notes: Notes) -> None:
    """Put the greatest depth that a row gives in `depth_m`, and the least, if it is another, in `least_depth_m`."""
    from_levels_m = _depth_from_levels_m(values, notes)
    of_whole_pipe_m = np.fmax(values["depth_m"], from_levels_m)
    depths_m = [values["depth_m"], from_levels_m, *_further_depths_m(table)]
    greatest_m = np.fmax.reduce(depths_m)
    may_be_of_pits = np.isnan(of_whole_pipe_m) & (greatest_m <= DEEPEST_PIT_M) & not_in_trench(values["laying_method"])
    greatest_m[may_be_of_pits] = np.nan
    least_m = np.fmin.reduce([values["least_depth_m"], *depths_m])
    values["depth_m"] = np.where(values["least_depth_m"] > greatest_m, values["least_depth_m"], greatest_m)
    values["least_depth_m"] = np.where(least_m == values["depth_m"], np.nan, least_m)


def _depth_from_levels_m(values: Values, notes: Notes) -> Floats:
    ground_m, level_m = values["ground_level_m_nap"], np.fmin(values["pipe_level_m_nap"], values["z_lowest_m"])
    depth_m = (ground_m - level_m).round(3)
    notes.add("invalid_input", depth_m <= 0, _ABOVE_GROUND, "depth_m", level=level_m, ground=ground_m)
    notes.add("assumption", depth_m > 0, _FROM_LEVELS, depth=depth_m)
    return np.where(depth_m > 0, depth_m, np.nan)


def _further_depths_m(table: pd.DataFrame) -> Iterator[Floats]:
    """Columns such as "Dekking eind". A cell that gives no depth is left to the guard on unread columns."""
    for header, cells in table.items():
        if (unit := further_depth_unit(str(header))) and not is_ignored(header, table):
            depth_m = parse_quantities(cells, "m", given_in=unit, mark=None, plausible=(0, 999))[0]
            yield np.where(np.isfinite(depth_m) & (depth_m > 0), depth_m, np.nan)


def fill_depth(values: Values, notes: Notes, settings: Settings) -> Mask:
    """Give the usual depth to the rows that have none, and tell which those are.

    A row that has a sign of lying deeper is put in doubt.
    """
    is_blank = np.isnan(values["depth_m"])
    no_ground = np.isnan(values["ground_level_m_nap"])
    level_m = values["pipe_level_m_nap"]
    is_unexplained = np.where(is_blank, ~np.isnan(level_m), level_m + values["depth_m"] < LOWEST_LAND_M_NAP)
    notes.add("in_doubt", no_ground & is_unexplained, _NO_GROUND, "depth_m", level=level_m)
    method = values["laying_method"]
    may_be_drilled = not_in_trench(method)
    notes.add("in_doubt", may_be_drilled & is_blank, _NOT_IN_TRENCH, "depth_m", method=method)
    notes.add("condition", may_be_drilled & ~is_blank, GREATEST_DEPTH)
    lies_deeper = is_blank & ~may_be_drilled & (values["least_depth_m"] > settings.depth_m)
    notes.add("in_doubt", lies_deeper, _ONLY_LEAST, "depth_m", depth=values["least_depth_m"])
    _note_z(values, notes, no_ground, settings)
    usual_m = np.fmax(settings.depth_m, values["least_depth_m"])
    notes.add("assumption", is_blank & ~faulted(notes, "depth_m"), _USUAL_DEPTH, depth=usual_m)
    values["depth_m"] = np.where(is_blank, usual_m, values["depth_m"])
    return is_blank


def not_in_trench(method: np.ndarray) -> Mask:
    """The rows whose laying method is given, and is not digging. One that we do not know may be a kind of drilling."""
    codes, names = pd.factorize(method)
    is_dug = np.array(cues.speaks_of(f"^$|{cues.OPEN_TRENCH}", list(names)), bool)
    return (~is_dug | np.array(cues.speaks_of(cues.DRILLED, list(names)), bool))[codes]


def _note_z(values: Values, notes: Notes, no_ground: Mask, settings: Settings) -> None:
    """Without a ground level, z gives no depth. It can still show that the depth given or assumed does not hold."""
    lowest_m, fall_m, depth_m = values["z_lowest_m"], values["z_fall_m"], values["depth_m"]
    has_depth = ~np.isnan(depth_m)
    falls = fall_m > np.fmax(depth_m, LEVEL_LINE_M)
    # A negative z may be a depth itself. Beside a given depth it is a level, and the ground must be able to lie there.
    lies_low = lowest_m < np.where(has_depth, LOWEST_LAND_M_NAP - depth_m, -settings.depth_m)
    dives = no_ground & (falls | lies_low)
    notes.add("in_doubt", dives, _DIVES, "depth_m", lowest=lowest_m, fall=fall_m)
    notes.add("assumption", no_ground & ~dives & ~np.isnan(lowest_m), _LEVEL_LINE, lowest=lowest_m)
