"""The points at which the rows of a screening are analysed, and which step may take each of them.

A row of a pipe table is one point. A stretch on the map has a point at every offset at which the trees tried it.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.columns.definitions import DIKE_COLUMNS, FORELAND_COLUMNS
from ...datasets.core.notes import INPUT_REFUSALS
from ...datasets.core.records import Floats, Mask
from ...datasets.pipes.table import PipeTable
from ...datasets.tables.typed import texts_of
from ..lines.stretches import Layout
from ..trees.judge import Basis, JudgedTable, judge
from .work_order import OF_PIPE, typed_pipes

Rows = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Points:
    """A pipe table of points with the trees' verdicts. `owner` has the screening's row for each, in `rows`."""

    judged: JudgedTable
    owner: Rows
    rows: PipeTable

    @property
    def table(self) -> PipeTable:
        return self.judged.table

    @property
    def leak_rate(self) -> Floats:
        """The higher of the rates of each pipe's class and its age."""
        return np.fmax(self.judged.class_rate, self.judged.aged_rate)

    @property
    def suit_own_profile(self) -> Mask:
        """The points that an analysis on the dike's own profile may clear."""
        return _is_analysable(self.table) & _is_analysable(self.rows)[self.owner]

    @property
    def suit_subsoils(self) -> Mask:
        """The points that possible subsoils may clear: those that passed every check that stands before the trees."""
        is_refused = self.table.notes.rows(*INPUT_REFUSALS) | self.rows.notes.rows(*INPUT_REFUSALS)[self.owner]
        return self.suit_own_profile & ~is_refused

    @property
    def stand_for_stretch(self) -> Mask:
        """The rows of an earlier screening's verdicts that hold a whole stretch, at the trees' worst offset alone."""
        return texts_of(self.table.given, "offset_from_m") != ""

    def as_pipe_table(self, points: Rows) -> pd.DataFrame:
        """These points with their dikes, as `analyse` takes them."""
        table, values = self.table, self.table.values
        names = {
            "id": self.rows.values["id"][self.owner[points]],
            "dike": values["dike"][points],
            "profile": table.named_profiles()[points],
        }
        pipes = pd.concat([pd.DataFrame(names), typed_pipes(table, points)], axis=1)
        pipes["leak_rate_per_m_year"] = self.leak_rate[points]
        from_toe_m = values["toe_distance_m"][points]
        if not np.isnan(from_toe_m).all():  # a profile's toes need not be the table's
            pipes = pipes.assign(toe_distance_m=from_toe_m, offset_m=pipes["offset_m"].where(np.isnan(from_toe_m)))
        pipes = pipes.set_axis(self.rows.given.index[self.owner[points]])
        pipes.attrs = {"source": self.rows.given.attrs.get("source", "")}
        return pipes


def points_of(rows: JudgedTable, layout: Layout | None, basis: Basis, wanted: Mask) -> Points:
    """The points of at least the `wanted` rows. A stretch that crosses the dike or has no place has none."""
    table = rows.table
    probes = None if layout is None else layout.probes[wanted[layout.probes["stretch"].to_numpy()]]
    if layout is None or probes is None or probes.empty:
        return Points(rows, np.arange(len(table)), table)
    probes = probes.drop_duplicates()
    owner, section = probes["stretch"].to_numpy(np.intp), probes["section"].to_numpy(np.intp)
    of_dike = layout.stretches.filter(["profile", *DIKE_COLUMNS]).iloc[owner].reset_index(drop=True)
    # A stretch carries the layer's columns of its own section, which do not hold for another that it faces.
    faces_other = layout.sections.names[section] != table.values["dike"][owner]
    for name in layout.sections.own_columns.columns.intersection(of_dike.columns):
        of_dike[name] = of_dike[name].mask(faces_other)
    # The rate is fixed here, as typed values no longer show a year that could not be read.
    rate = np.fmax(rows.class_rate, rows.aged_rate)[owner]
    of_pipe = typed_pipes(table, owner)[list(OF_PIPE)].assign(leak_rate_per_m_year=rate)
    pipes = pd.concat([of_pipe, of_dike], axis=1)
    pipes = layout.sections.alongside(pipes.assign(offset_m=probes["offset_m"].to_numpy()), section)
    return Points(judge(pipes, layout.sections.dikes, basis), owner, table)


def _is_analysable(table: PipeTable) -> Mask:
    """The rows that are whole, placed and within scope. A profile can settle a doubt about its norm or its foreland."""
    values, notes = table.values, table.notes
    is_whole = ~np.isnan(values["leak_rate_per_m_year"] + values["diameter_mm"] + values["pressure_bar"])
    is_placed = (values["position"] > 0) | ~np.isnan(values["offset_m"])
    is_beyond = notes.rows("crossing", "invalid_input")
    for note in notes.items:
        if note.kind in ("out_of_scope", "in_doubt") and note.column not in ("meets_norm", *FORELAND_COLUMNS):
            is_beyond |= note.rows
    return is_whole & is_placed & ~is_beyond
