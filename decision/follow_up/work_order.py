"""What to do with the VB pipes: in which order to take them, and what would make each FV."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.columns.definitions import DIKE_COLUMNS
from ...datasets.core.records import Mask
from ...datasets.pipes.table import PipeTable
from .remedies import Remedy, changed, for_stretch, remedies_for, smallest

if TYPE_CHECKING:
    from ..lines.stretches import Layout

Rescreen = Callable[[pd.DataFrame, pd.DataFrame | None], Mask]

OF_PIPE = ("medium", "material", "diameter_mm", "pressure_bar", "depth_m", "least_depth_m")
OF_PIPE += ("leak_rate_per_m_year", "year_laid")
_USUAL_LENGTH_M, _STRICTEST_NORM_YEARS = 50.0, 1e5


def typed_pipes(table: PipeTable, rows: NDArray[np.intp]) -> pd.DataFrame:
    """These rows with their dikes, as a pipe table that gives the same verdicts."""
    names = [*OF_PIPE, "position", "offset_m", *(name for name in DIKE_COLUMNS if name != "trajectory")]
    pipes = pd.DataFrame({name: table.values[name][rows] for name in names})
    pipes["leak_rate_per_m_year"] = pipes["leak_rate_per_m_year"].where(table.rate_is_given[rows])
    return pipes.assign(position=pipes["position"].where(pipes["position"] > 0))


def remedies(
    table: PipeTable, layout: "Layout | None", rows: NDArray[np.intp], is_fv: Rescreen
) -> dict[int, list[Remedy]]:
    """For those of these VB rows that the rules could pass at all. A stretch must pass along its whole length."""
    faulty = table.notes.rows("crossing", "invalid_input", "in_doubt")[rows]
    no_dike = [note.rows[rows] for note in table.notes.items if note.kind == "missing_input" and note.column == "dike"]
    rows = rows[~np.any([faulty, table.values["medium"][rows] == "", *no_dike], axis=0)]
    pipes = typed_pipes(table, rows)
    passing = dict(zip(rows.tolist(), remedies_for(pipes, lambda tried: is_fv(tried, None)), strict=True))
    places, checked = {row: place for place, row in enumerate(passing)}, set[tuple[int, int]]()
    while layout is not None:  # a change that fails somewhere along its stretch makes way for the next larger one
        offered = [
            (places[row], row, one)
            for row in passing
            for one in smallest(passing[row])
            if (row, id(one)) not in checked
        ]
        if not offered:
            break
        checked |= {(row, id(one)) for _, row, one in offered}
        probes = pd.DataFrame(offered, columns=["place", "stretch", "remedy"]).reset_index().merge(layout.probes)
        holds = np.zeros(len(offered), bool)
        if len(probes):
            points = pipes[list(OF_PIPE)].iloc[probes["place"]].assign(offset_m=probes["offset_m"].to_numpy())
            points = changed(points, list(map(for_stretch, probes["remedy"], probes["offset_m"])))
            passes = is_fv(layout.sections.alongside(points, probes["section"].to_numpy()), layout.sections.dikes)
            holds[probes["index"]] = True
            holds[probes["index"][~passes]] = False
        for number in np.flatnonzero(~holds).tolist():
            passing[offered[number][1]].remove(offered[number][2])
    return {row: smallest(options) for row, options in passing.items()}


def priorities(table: PipeTable, is_vb: Mask, reason: NDArray[np.object_], reaches_zones: Mask) -> NDArray[np.intp]:
    """1 for the VB pipe to begin with, and so on; 0 for FV.

    First come crossings, pipes beyond the method's sizes, and craters that reach zone 1 or 2. Then the rest, and last
    other media. Within each, the pipes with the highest leak rate × norm × length come first.
    """
    values = table.values
    is_urgent = reaches_zones | np.isin(reason, ("crossing", "out_of_scope"))
    is_other = (values["medium"] == "") & table.notes.rows("out_of_scope")
    tier = np.select([~is_vb, is_other, is_urgent], [3, 2, 0], 1)
    rate = np.nan_to_num(values["leak_rate_per_m_year"], nan=np.nanmax(values["leak_rate_per_m_year"], initial=1e-4))
    exposure = rate * np.nan_to_num(values["norm_years"], nan=_STRICTEST_NORM_YEARS)
    exposure *= np.nan_to_num(values["length_m"], nan=_USUAL_LENGTH_M)
    rank = np.empty(len(tier), np.intp)
    rank[np.lexsort((-exposure, tier))] = np.arange(1, len(tier) + 1)
    return rank * is_vb
