"""The full analysis of the pipes that screened VB."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..datasets.columns.definitions import FORELAND_COLUMNS
from ..datasets.core.notes import Notes
from ..datasets.core.records import Mask
from ..datasets.dikes.profile import Profile
from ..datasets.pipes.table import type_pipes
from ..datasets.tables.typed import texts_of
from .follow_up.work_order import OF_PIPE, typed_pipes
from .pipe_result import SecondStep
from .results import Screening

if TYPE_CHECKING:
    from ..analysis import PipeAnalysis

_STEP_M = 2.0  # between the points at which a stretch is analysed


def analyse_vb(
    screening: Screening,
    *,
    profiles: Sequence[Profile] = (),
    workers: int = -1,
    progress: Callable[[int, int], None] | None = None,
) -> SecondStep:
    """Analyse each VB pipe that is within scope and soundly given, and attach the result to the screening.

    A pipe takes the higher of the leak rates of its class and its age. A stretch counts at its worst point.

    Args:
        screening: The result of `screen`. Its pipes then have an `analysis` and a `final_verdict`.
        profiles: The user's own dikes. Only an analysis on one of these can clear a pipe.
        workers: The number of processes; -1 takes all cores.
        progress: Called with the number of dikes done and their total.

    Returns:
        The analysed pipes, also kept as `screening.second_step`. One that cannot be computed stays VB.
    """
    from ..analysis import Analysis, analyse

    settings, rows = screening.rules.settings, _rows_to_analyse(screening)
    pipes = _as_pipe_table(screening, rows)
    analysis = Analysis((), settings, ())
    if len(rows):
        points, owners = _along_stretches(screening, pipes, rows) if screening.layout else (pipes, np.arange(len(rows)))
        points = points.assign(id=np.arange(len(points)))
        every = analyse(points, profiles=profiles, settings=settings, workers=workers, progress=progress)
        by_pipe: list[list[PipeAnalysis]] = [[] for _ in rows]
        for owner, point in zip(owners.tolist(), every.pipes, strict=True):
            by_pipe[owner].append(point)
        # Of equally bad points the last is shown, as it is one of the stretch's own.
        worst = [max(reversed(group), key=ratio_of) for group in by_pipe]
        found = tuple(replace(point, id=name) for point, name in zip(worst, pipes["id"], strict=True))
        analysis = Analysis(found, settings, tuple(dict.fromkeys(every.warnings)))
    screening.second_step = SecondStep(analysis, pipes, {row: place for place, row in enumerate(rows.tolist())})
    return screening.second_step


def _rows_to_analyse(screening: Screening) -> NDArray[np.intp]:
    values = screening.table.values
    is_whole = ~np.isnan(values["leak_rate_per_m_year"] + values["diameter_mm"] + values["pressure_bar"])
    is_placed = (values["position"] > 0) | ~np.isnan(values["offset_m"])
    return np.flatnonzero(~screening.is_fv & is_whole & is_placed & ~_beyond_analysis(screening.table.notes))


def _as_pipe_table(screening: Screening, rows: NDArray[np.intp]) -> pd.DataFrame:
    table, values = screening.table, screening.table.values
    names = {"id": values["id"][rows], "dike": values["dike"][rows], "profile": texts_of(table.given, "profile")[rows]}
    pipes = pd.concat([pd.DataFrame(names), typed_pipes(table, rows)], axis=1).set_axis(table.given.index[rows])
    pipes["leak_rate_per_m_year"] = screening.highest_rate[rows]
    from_toe_m = values["toe_distance_m"][rows]
    if not np.isnan(from_toe_m).all():  # a profile's toes need not be the table's
        pipes = pipes.assign(toe_distance_m=from_toe_m, offset_m=pipes["offset_m"].where(np.isnan(from_toe_m)))
    pipes.attrs = {"source": table.given.attrs.get("source", "")}
    return pipes


def _beyond_analysis(notes: Notes) -> Mask:
    """The rows that no analysis may clear. The dike's own profile can settle a doubt about its norm or its foreland."""
    rows = notes.rows("crossing", "invalid_input")
    for note in notes.items:
        if note.kind in ("out_of_scope", "in_doubt") and note.column not in ("meets_norm", *FORELAND_COLUMNS):
            rows |= note.rows
    return rows


def _along_stretches(
    screening: Screening, pipes: pd.DataFrame, rows: NDArray[np.intp]
) -> tuple[pd.DataFrame, NDArray[np.intp]]:
    """Points along each stretch, for every section that it faces and each side that the river can be on.

    They come after the `pipes` themselves, and with each point the place of its pipe.
    """
    layout = screening.layout
    assert layout is not None
    probes = layout.probes.merge(pd.DataFrame({"stretch": rows, "owner": np.arange(len(rows))}))
    probes = probes.assign(side=probes["offset_m"] > 0, step=probes["offset_m"] // _STEP_M)
    spans = probes.groupby(["owner", "section", "side"])["offset_m"]
    is_end = (probes["offset_m"] == spans.transform("min")) | (probes["offset_m"] == spans.transform("max"))
    probes = probes[is_end | ~probes.duplicated(["owner", "section", "step"])]
    probes = probes.drop_duplicates(["owner", "section", "offset_m"])
    owners = probes["owner"].to_numpy(np.intp)
    points = pipes[["profile", *OF_PIPE]].iloc[owners].assign(offset_m=probes["offset_m"].to_numpy())
    points = layout.sections.alongside(points, probes["section"].to_numpy())
    table = type_pipes(points, layout.sections.dikes, screening.rules.settings)
    typed = typed_pipes(table, np.arange(len(table))).set_axis(points.index).assign(dike=points["dike"].to_numpy())
    typed["profile"] = points["profile"].to_numpy()
    typed.loc[_beyond_analysis(table.notes), "offset_m"] = np.nan  # which the analysis refuses in turn
    return pd.concat([pipes, typed]), np.append(np.arange(len(rows)), owners)


def ratio_of(pipe: "PipeAnalysis") -> float:
    """P_f over P_eis; infinite for a pipe that could not be computed."""
    return pipe.outcome.p_f / pipe.outcome.p_eis if pipe.outcome else np.inf
