"""What to do with the VB pipes: in which order to take them, and what would make each FV."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.columns.definitions import DIKE_COLUMNS
from ...datasets.core.records import Mask
from ...datasets.pipes.table import PipeTable
from ..trees.judge import Basis, JudgedTable, is_fv
from .futile import futile_columns
from .remedies import Remedy, changed, for_stretch, smallest
from .remedy_search import remedies_for

if TYPE_CHECKING:
    from ..lines.stretches import Layout


# The columns that describe a pipe, wherever it lies.
OF_PIPE = (
    "medium", "material", "diameter_mm", "pressure_bar", "depth_m", "least_depth_m",
    "leak_rate_per_m_year", "year_laid",
)  # fmt: skip

# The tiers of the order of work, from first to last
_URGENT, _ORDINARY, _OTHER_MEDIUM, _CLEARED = range(4)
# What a blank counts as in that order
_USUAL_LENGTH_M = 50.0
_STRICTEST_NORM_YEARS = 1e5
_HIGH_RATE_PER_M_YEAR = 1e-4


class _Offer(NamedTuple):
    """A remedy for the row `stretch` of the table, which is row `place` among the pipes that were tried."""

    place: int
    stretch: int
    remedy: Remedy


def typed_pipes(table: PipeTable, rows: NDArray[np.intp]) -> pd.DataFrame:
    """These rows with their dikes, as a pipe table that gives the same verdicts."""
    names = [*OF_PIPE, "position", "offset_m", *(name for name in DIKE_COLUMNS if name != "trajectory")]
    pipes = pd.DataFrame({name: table.values[name][rows] for name in names})
    pipes["leak_rate_per_m_year"] = pipes["leak_rate_per_m_year"].where(table.rate_is_given[rows])
    return pipes.assign(position=pipes["position"].where(pipes["position"] > 0))


def remedies(
    judged: JudgedTable, basis: Basis, layout: "Layout | None", rows: NDArray[np.intp]
) -> dict[int, list[Remedy]]:
    """The smallest remedies of each kind, by row, for those of these VB `rows` that the rules could pass at all.

    With a `layout` the rows are stretches, which must pass all along.
    """
    rows = rows[~_is_beyond_remedy(judged.table)[rows]]
    if not len(rows):
        return {}
    pipes = typed_pipes(judged.table, rows)
    futile = futile_columns(pipes, judged.walks, rows, basis)
    found = remedies_for(pipes, basis, futile, only_smallest=layout is None)
    passing = dict(zip(rows.tolist(), found, strict=True))
    if layout is None:
        return passing
    _drop_failing_along_stretch(passing, pipes, layout, basis)
    return {row: smallest(options) for row, options in passing.items()}


def _is_beyond_remedy(table: PipeTable) -> Mask:
    """Crossings, rows that are faulty or in doubt, other media, and pipes whose dike was not found."""
    beyond = table.notes.rows("crossing", "invalid_input", "in_doubt") | (table.values["medium"] == "")
    for note in table.notes.items:
        if note.kind == "missing_input" and note.column == "dike":
            beyond = beyond | note.rows
    return beyond


def _drop_failing_along_stretch(
    passing: dict[int, list[Remedy]], pipes: pd.DataFrame, layout: "Layout", basis: Basis
) -> None:
    """A remedy that fails somewhere along its stretch makes way for the next larger one, which is then tried too."""
    tried: set[tuple[int, int]] = set()
    while True:
        offers = [
            _Offer(place, stretch, remedy)
            for place, (stretch, options) in enumerate(passing.items())
            for remedy in smallest(options)
            if (stretch, id(remedy)) not in tried
        ]
        if not offers:
            return
        for offer, holds in zip(offers, _holds_along_stretch(offers, pipes, layout, basis), strict=True):
            tried.add((offer.stretch, id(offer.remedy)))
            if not holds:
                passing[offer.stretch].remove(offer.remedy)


def _holds_along_stretch(offers: list[_Offer], pipes: pd.DataFrame, layout: "Layout", basis: Basis) -> Mask:
    """For each offer, whether it gives FV at every probe of its stretch. Without a probe it does not hold."""
    probes = pd.DataFrame(offers).reset_index(names="offer").merge(layout.probes)
    holds = np.zeros(len(offers), bool)
    if len(probes):
        points = pipes[list(OF_PIPE)].iloc[probes["place"]].assign(offset_m=probes["offset_m"].to_numpy())
        points = changed(points, list(map(for_stretch, probes["remedy"], probes["offset_m"])))
        points = layout.sections.alongside(points, probes["section"].to_numpy())
        passes = is_fv(points, layout.sections.dikes, basis=basis)
        holds[probes["offer"]] = True
        holds[probes["offer"][~passes]] = False
    return holds


def priorities(table: PipeTable, is_vb: Mask, reason: NDArray[np.object_], reaches_zones: Mask) -> NDArray[np.intp]:
    """1 for the VB pipe to begin with, and so on; 0 for FV.

    First come crossings, pipes beyond the method's sizes, and craters that reach zone 1 or 2. Then the rest, and last
    other media. Within each, the pipes with the highest leak rate × norm × length come first.
    """
    values = table.values
    is_urgent = reaches_zones | np.isin(reason, ("crossing", "out_of_scope"))
    is_other = (values["medium"] == "") & table.notes.rows("out_of_scope")
    tier = np.select([~is_vb, is_other, is_urgent], [_CLEARED, _OTHER_MEDIUM, _URGENT], _ORDINARY)
    highest_rate = np.nanmax(values["leak_rate_per_m_year"], initial=_HIGH_RATE_PER_M_YEAR)
    rate = np.nan_to_num(values["leak_rate_per_m_year"], nan=highest_rate)
    exposure = rate * np.nan_to_num(values["norm_years"], nan=_STRICTEST_NORM_YEARS)
    exposure *= np.nan_to_num(values["length_m"], nan=_USUAL_LENGTH_M)
    rank = np.empty(len(tier), np.intp)
    rank[np.lexsort((-exposure, tier))] = np.arange(1, len(tier) + 1)
    return np.where(is_vb, rank, 0)
