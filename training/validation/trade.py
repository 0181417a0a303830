"""The trade between false FV and cleared: what trees give at each budget, and what no filter is likely to beat."""

from typing import NamedTuple

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

from ...datasets.core.records import Floats, Mask
from ...datasets.pipes.table import parse_pipes
from ..fitting.examples import COLUMNS, Examples, examples_by_tree
from ..fitting.forest import fitted, usual_min_dikes
from .scores import Validation

_BUDGETS = (0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03)
_FOLDS = 3
_LEAST_DIKES = 30  # of fewer, the curves show only chance


class Point(NamedTuple):
    """The share of the unsafe cases that a filter passes, and the share of the safe ones."""

    false_fv_rate: float
    cleared_rate: float


def trade_curves(checked: Validation, *, workers: int = -1) -> dict[str, list[Point]]:
    """The curves "trees" and "gradient_boosting", from little false FV to much. There are none under 30 dikes.

    Both learn from the cases of `checked` alone, with the same questions, and judge each dike without having seen it.
    So they show how the trade runs, but lie lower than what many more dikes would give.
    """
    dikes, settings = checked.total.profiles, checked.rules.settings
    if dikes < _LEAST_DIKES or not checked.total.safe_cases or not checked.total.unsafe_cases:
        return {}
    examples = examples_by_tree(parse_pipes(checked.cases, settings=settings), settings)
    is_safe, by_trees, log_odds = [], [], []
    for fold in range(_FOLDS):
        seen = [one[one.dike % _FOLDS != fold].without_blanked() for one in examples]
        unseen = [one[one.dike % _FOLDS == fold] for one in examples]
        by_budget = fitted(seen, _BUDGETS, margin=1, min_dikes=usual_min_dikes(dikes), workers=workers)
        for number, (learned, judged) in enumerate(zip(seen, unseen, strict=True)):
            is_safe.append(judged.safe)
            by_trees.append([chosen[number].clears(judged) for chosen in by_budget])
            log_odds.append(_log_odds_of_safe(learned, judged))
    safe, odds = np.concatenate(is_safe), np.concatenate(log_odds)
    # Chosen with hindsight, as befits a ceiling.
    thresholds = np.quantile(odds[~safe], 1 - np.array(_BUDGETS), method="higher")
    return {
        "trees": sorted(_point(is_fv, safe) for is_fv in np.hstack(by_trees)),
        "gradient_boosting": [_point(odds > threshold, safe) for threshold in thresholds],
    }


def _log_odds_of_safe(learned: Examples, judged: Examples) -> Floats:
    """By gradient boosting, which like the trees never favours a worse pipe."""
    if learned.safe.all() or not learned.safe.any() or not len(judged.ratio):
        return np.full(len(judged.ratio), np.inf if learned.safe.any() else -np.inf)
    model = HistGradientBoostingClassifier(monotonic_cst=[-1] * len(COLUMNS), l2_regularization=1, random_state=0)
    return model.fit(learned.bins, learned.safe).decision_function(judged.bins)


def _point(is_fv: Mask, safe: Mask) -> Point:
    return Point(float(is_fv[~safe].mean()), float(is_fv[safe].mean()))
