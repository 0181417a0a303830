"""The points of a screening on their dikes' possible subsoils."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...analysis.findings import PipeAnalysis
from ...analysis.profiles.subsoil_draws import KnownDike
from ...analysis.subsoil_accounts import SubsoilResult
from ...analysis.subsoil_leaks import TriedPipe
from ...analysis.subsoil_trials import Trial, try_subsoils
from ...datasets.core.notes import REFUSALS, Notes
from ...datasets.core.records import Mask, Position
from ...datasets.core.settings import Settings
from .points import Points


@dataclass(frozen=True)
class Effort:
    """How possible subsoils are computed; `analyse_vb` explains these."""

    subsoils: int
    workers: int
    resume_folder: Path | None


class Tried(NamedTuple):
    """The trial of those `points` of one row of the screening that lie along one dike."""

    row: int
    points: list[int]
    pipe: TriedPipe
    trial: Trial


def try_points(
    points: Points,
    chosen: Mask,
    settings: Settings,
    effort: Effort,
    progress: Callable[[int, int], None],
    *,
    stop_at_failure: bool = True,
) -> list[Tried]:
    """Try the `chosen` points, none of which may be `undrawable`."""
    groups: dict[tuple[int, str], list[int]] = defaultdict(list)
    for point in np.flatnonzero(chosen).tolist():
        groups[int(points.owner[point]), points.table.values["dike"][point]].append(point)
    leak_rate = points.leak_rate
    # Pipes that are alike, along one dike, are computed once.
    numbers: dict[KnownDike, dict[TriedPipe, int]] = defaultdict(dict)
    listed = []
    for (row, _), group in groups.items():
        inputs = points.table.known(group[0])
        dike = KnownDike.of(inputs)
        pipe = _tried_pipe(inputs, points.table.values["offset_m"][group].tolist(), float(leak_rate[group[0]]))
        listed.append((row, group, pipe, dike, numbers[dike].setdefault(pipe, len(numbers[dike]))))
    trials = try_subsoils(
        {dike: list(pipes) for dike, pipes in numbers.items()},
        settings,
        subsoils=effort.subsoils,
        stop_at_failure=stop_at_failure,
        workers=effort.workers,
        progress=progress,
        resume_folder=effort.resume_folder,
    )
    return [Tried(row, group, pipe, trials[dike][number]) for row, group, pipe, dike, number in listed]


def _tried_pipe(inputs: dict[str, Any], offsets_m: list[float], leak_rate: float) -> TriedPipe:
    by_offset = "offset_m" in inputs and "toe_distance_m" not in inputs  # a drawn toe need not be the table's
    return TriedPipe(
        inputs["medium"],
        inputs["diameter_mm"],
        inputs["pressure_bar"],
        depths_m=tuple(inputs[name] for name in ("depth_m", "least_depth_m") if name in inputs),
        leak_rate_per_m_year=leak_rate,
        offsets_m=tuple(offsets_m) if by_offset else (),
        position=Position(inputs["position"]) if "position" in inputs else None,
        toe_distance_m=inputs.get("toe_distance_m"),
    )


def not_analysed(points: Points, point: int, notes: Notes) -> PipeAnalysis:
    """The analysis of a point that these notes refuse."""
    reason = "out_of_scope" if notes.of(point, "out_of_scope") else "missing_input"
    return replace(_bare_analysis(points, point), reason=reason, explanation=notes.texts(point, *REFUSALS))


def worst_point(points: Points, tried: Tried, result: SubsoilResult) -> int:
    """The point of a trial that lies nearest to its worst leak."""
    if result.outcome is None or len(tried.points) == 1:
        return tried.points[0]
    return tried.points[np.abs(points.table.values["offset_m"][tried.points] - result.outcome.offset_m).argmin()]


def as_analysis(points: Points, point: int, result: SubsoilResult) -> PipeAnalysis:
    """The pipe on its worst subsoil, in the form that the report of an analysis takes."""
    bare = _bare_analysis(points, point)
    return replace(
        bare,
        reason="analysis" if result.outcome else "failed",
        position=result.position or bare.position,
        explanation=result.explanation,
        assumptions=(*result.assumptions, *bare.assumptions),
        dike=result.dike,
        outcome=result.outcome,
    )


def _bare_analysis(points: Points, point: int) -> PipeAnalysis:
    row, inputs = int(points.owner[point]), points.table.known(point)
    notes = points.rows.notes
    return PipeAnalysis(
        id=points.rows.values["id"][row],
        inputs=inputs | {"leak_rate_per_m_year": float(points.leak_rate[point])},
        reason="failed",
        position=Position(inputs["position"]) if "position" in inputs else None,
        explanation=(),
        assumptions=notes.texts(row, "condition"),
        warnings=notes.texts(row, "warning"),
    )
