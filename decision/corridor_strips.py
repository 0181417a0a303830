"""From runs of one outcome to the strips that a user sees: merged, rounded inward, and put in words."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ..datasets.core.text import translated
from .corridor_results import Strip, each_once
from .pipe_result import PipeResult

_MM_PER_CM = 10
_CM_PER_M = 100

_NOT_BY_TREES = translated("The decision trees do not clear the pipe here.")
_NOT_BY_ANALYSIS = translated("The analysis does not clear the pipe here.")


class Run(NamedTuple):
    """The first and last offset that have one outcome, and the account of a pipe halfway between them."""

    from_mm: int
    to_mm: int
    cleared_by: str  # empty for VB
    pipe: PipeResult


def strips_of(runs: Sequence[Run], within_cm: int, *, analysed: bool) -> tuple[Strip, ...]:
    """One section's strips from the river to the land, which together cover `within_cm` on both sides."""
    within_mm = within_cm * _MM_PER_CM
    shown = [run for run in runs if run.to_mm >= -within_mm and run.from_mm <= within_mm]
    groups = [list(group) for _, group in groupby(shown, _kind)]
    strips, from_cm = [], -within_cm
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        if following is None:
            to_cm = within_cm
        elif not group[0].cleared_by:  # VB reaches up to the first whole centimetre of what follows
            to_cm = -(-following[0].from_mm // _MM_PER_CM)
        else:
            to_cm = group[-1].to_mm // _MM_PER_CM
        if to_cm > from_cm:
            strips.append(_strip(group, from_cm / _CM_PER_M, to_cm / _CM_PER_M, analysed))
            from_cm = to_cm
    return tuple(strips)


def _kind(run: Run) -> str:
    return run.cleared_by or f"VB: {run.pipe.reason}"


def _strip(runs: Sequence[Run], from_m: float, to_m: float, analysed: bool) -> Strip:
    pipes = [run.pipe for run in runs]
    if cleared_by := runs[0].cleared_by:
        conditions = each_once(pipe.conditions for pipe in pipes)
        assumptions = tuple(text for text in each_once(pipe.assumptions for pipe in pipes) if text not in conditions)
        return Strip(from_m, to_m, cleared_by, conditions=conditions, assumptions=assumptions)
    # A tree's own explanation only names it, and there is another at each position.
    not_cleared = (_NOT_BY_ANALYSIS if analysed else _NOT_BY_TREES,)
    explanation = each_once(not_cleared if pipe.tree else pipe.explanation for pipe in pipes)
    return Strip(from_m, to_m, None, pipes[0].reason, explanation, each_once(pipe.look_up for pipe in pipes))
