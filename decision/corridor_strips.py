"""From runs of one outcome to the strips that a user sees: merged, rounded inward, and put in words."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..datasets.columns.definitions import COLUMN_LABELS
from ..datasets.core.text import Text, translated
from .corridor_results import Strip, each_once
from .corridor_search import MM_PER_M, Analyser, in_section_with, middle_mm
from .corridor_sections import Prober
from .follow_up.conditions import subsoil_conditions
from .pipe_result import PipeResult
from .results import Screening

_MM_PER_CM = 10
_CM_PER_M = 100

_NOT_BY_TREES = translated("The decision trees do not clear the pipe here.")
_NOT_BY_SUBSOILS = translated("Neither the decision trees nor the possible subsoils clear the pipe here.")
_NOT_BY_OWN_PROFILE = translated("The dike's own profile does not clear the pipe here.")
_DRAWN_TOO = translated("Not given, and so drawn too: {names}.")
_FOR_EXAMPLE = translated("At {offset} m: {why}")


class Run(NamedTuple):
    """The first and last offset that have one outcome, and the account of a pipe halfway between them."""

    from_mm: int
    to_mm: int
    cleared_by: str  # empty for VB
    reason: str
    pipe: PipeResult


def with_accounts(prober: Prober, runs: pd.DataFrame, explain: Analyser | None) -> tuple[list[list[Run]], list[Text]]:
    """The runs of each section, and the warnings about the dikes that have own profiles.

    The accounts of the analysis, which `explain` makes, take time. So they are asked only on own profiles, and where a
    section must say why it allows nothing.
    """
    section, offset_m = runs["section"].to_numpy(), middle_mm(runs) / MM_PER_M
    by_trees, cleared_by = prober.screened(section, offset_m), runs["cleared_by"].tolist()
    pipes = [
        _on_subsoils(by_trees, row) if step == "subsoils" else by_trees[row] for row, step in enumerate(cleared_by)
    ]
    rows = np.flatnonzero((runs["reason"] == "own_profile") | ~in_section_with(runs, runs["cleared_by"] != ""))
    warnings = []
    if explain and len(rows):
        screening = prober.screened(section[rows], offset_m[rows])
        explain(screening)
        for row, pipe in zip(rows.tolist(), screening, strict=True):
            pipes[row] = pipe
            if pipe.analysis and pipe.analysis.dike and not pipe.subsoils:
                warnings += pipe.analysis.dike.warnings
            if not pipe.cleared_by:  # this point was not tried before, and a run is FV only if all its points are
                cleared_by[row] = ""
    by_section: list[list[Run]] = [[] for _ in range(len(prober.dikes.columns))]
    for run, step, pipe in zip(runs.to_dict("records"), cleared_by, pipes, strict=True):
        by_section[run["section"]].append(Run(run["from_mm"], run["to_mm"], step, run["reason"], pipe))
    return by_section, warnings


def _on_subsoils(by_trees: Screening, row: int) -> PipeResult:
    """The account of a row that the trees leave VB, with what its FV on the possible subsoils rests on."""
    from ..analysis.profiles.subsoil_draws import KnownDike  # which the trees alone do without

    pipe = by_trees[row]
    blanks = [COLUMN_LABELS[name] for name in KnownDike.of(pipe.inputs).blanks]
    drawn = [_DRAWN_TOO.format(names=Text.join(blanks))] if blanks else []
    conditions = subsoil_conditions(by_trees.table).texts(row, "condition")
    return replace(pipe, conditions=conditions, assumptions=(*pipe.assumptions, *drawn))


def strips_of(runs: Sequence[Run], within_cm: int, *, analysed: bool) -> tuple[Strip, ...]:
    """One section's strips from the river to the land, which together cover `within_cm` on both sides."""
    within_mm = within_cm * _MM_PER_CM
    groups = [list(group) for _, group in groupby(runs, lambda run: (run.cleared_by, run.reason))]
    strips, from_cm = [], -within_cm
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        if following is None:
            to_cm = within_cm
        elif group[0].cleared_by and following[0].cleared_by != "tree":
            to_cm = min(group[-1].to_mm // _MM_PER_CM, within_cm)
        else:  # up to the first whole centimetre of what follows
            to_cm = min(-(-following[0].from_mm // _MM_PER_CM), within_cm)
        if to_cm > from_cm:
            shown = [run for run in group if run.to_mm >= -within_mm and run.from_mm <= within_mm] or group
            ends_m = from_cm / _CM_PER_M, to_cm / _CM_PER_M
            strips.append(_fv_strip(shown, *ends_m) if group[0].cleared_by else _vb_strip(shown, *ends_m, analysed))
            from_cm = to_cm
    return tuple(strips)


def _fv_strip(runs: Sequence[Run], from_m: float, to_m: float) -> Strip:
    pipes = [run.pipe for run in runs]
    conditions = each_once(pipe.conditions for pipe in pipes)
    assumed = each_once(
        (*pipe.analysis.basis, *pipe.analysis.assumptions) if pipe.analysis else pipe.assumptions for pipe in pipes
    )
    assumptions = tuple(text for text in assumed if text not in conditions)
    return Strip(from_m, to_m, runs[0].cleared_by, conditions=conditions, assumptions=assumptions)


def _vb_strip(runs: Sequence[Run], from_m: float, to_m: float, analysed: bool) -> Strip:
    reason, pipes = runs[0].reason, [run.pipe for run in runs]
    if reason == "own_profile":
        explanation, look_up = (_NOT_BY_OWN_PROFILE,), ()
    else:
        # A tree's own explanation only names it, and there is another at each position.
        not_cleared = (_NOT_BY_SUBSOILS if analysed else _NOT_BY_TREES,)
        explanation = each_once(not_cleared if pipe.tree else pipe.explanation for pipe in pipes)
        look_up = each_once(pipe.look_up for pipe in pipes)
    widest = max(runs, key=lambda run: run.to_mm - run.from_mm).pipe
    if widest.analysis:
        why = Text.join(widest.analysis.explanation, " ")
        explanation += (_FOR_EXAMPLE.format(offset=widest.inputs["offset_m"], why=why),)
    return Strip(from_m, to_m, None, reason, explanation, look_up)
