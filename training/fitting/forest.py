"""The trees of all media and positions, fitted side by side."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from joblib import Parallel, delayed

from .examples import Examples
from .labels import Labelling, labellings, within_budget

_DIKES_PER_CANDIDATE = 5  # the best of many trees fits chance too, so few dikes get few trees to choose from
_CANDIDATES = (12, 1000)
_MIN_DIKES = (3, 30)
_ROWS_FOR_WORKERS = 100_000


def usual_min_dikes(dikes: int) -> int:
    """The dikes that an FV leaf needs, out of this many."""
    return int(np.clip(dikes // 4, *_MIN_DIKES))


def fitted(
    examples: Sequence[Examples],
    budgets: Sequence[float],
    *,
    margin: float,
    min_dikes: int,
    workers: int = -1,
    progress: Callable[[int, int], None] | None = None,
) -> list[list[Labelling]]:
    """For each budget, a labelled tree for each of the `examples`. A budget is a share of all their unsafe cases."""
    dikes = len(np.unique(np.concatenate([one.dike for one in examples])))
    candidates = int(np.clip(dikes // _DIKES_PER_CANDIDATE, *_CANDIDATES))
    is_large = sum(len(one.ratio) for one in examples) > _ROWS_FOR_WORKERS
    parallel: Any = Parallel(n_jobs=workers if is_large else 1, return_as="generator")
    jobs = (delayed(labellings)(one, trees=candidates, margin=margin, min_dikes=min_dikes) for one in examples)
    options = []
    for of_tree in parallel(jobs):
        options.append(of_tree)
        if progress:
            progress(len(options), len(examples))
    unsafe = sum(int((~one.safe).sum()) for one in examples)
    return [within_budget(options, budget * unsafe) for budget in budgets]
