"""Growing plain `DecisionTreeClassifier`s, and writing one out as a rule."""

from collections.abc import Collection, Iterator

import numpy as np
from sklearn.tree import DecisionTreeClassifier

from ...rules.schema import Condition, Leaf, Node, branch, routes
from .examples import CLEAR_OF_ZONES, COLUMNS, ZONE_COLUMN, Bins, Examples, condition_for

_GROWN_LEAVES = 40  # most of these end beside one of the same verdict, and the two are then merged
_SAFE_ROWS = 20_000
_UNSAFE_ROWS = 60_000
_LEAST_LEAF_SHARE = 0.001  # of those rows
_UNSAFE_WEIGHTS = (5, 400)
_QUESTION_COUNTS = (2, 5)  # beside those on the zones and the grass
_WEIGHT_IN_ZONES = 10  # times that of all other rows


def grown_trees(examples: Examples, count: int, margin: float) -> Iterator[DecisionTreeClassifier]:
    """This many trees. Growth is greedy, so each gets other rows, other questions and another weight on unsafe cases.

    A case counts as unsafe here if `margin` times its P_f exceeds P_eis.
    """
    random = np.random.default_rng(0)
    examples = examples[examples.bins[:, ZONE_COLUMN] <= CLEAR_OF_ZONES]
    is_safe = margin * examples.ratio <= 1
    all_safe, all_unsafe = np.vstack([examples.bins[is_safe], examples.blanked]), examples.bins[~is_safe]
    for _ in range(count if is_safe.any() else 0):
        safe, unsafe = _sample(all_safe, _SAFE_ROWS, random), _sample(all_unsafe, _UNSAFE_ROWS, random)
        # Direct failure follows from geometry, and is left to no sample: safe cases are shown again inside the zones.
        in_zones = safe[: len(safe) // 10 + 1].copy()
        in_zones[:, ZONE_COLUMN] = CLEAR_OF_ZONES + 1
        unsafe_weight = len(all_unsafe) * np.exp(random.uniform(*np.log(_UNSAFE_WEIGHTS)))
        zone_weight = _WEIGHT_IN_ZONES * (len(all_safe) + unsafe_weight)
        parts = ((safe, len(all_safe)), (unsafe, unsafe_weight), (in_zones, zone_weight))
        bins = np.vstack([rows for rows, _ in parts])
        weights = np.concatenate([np.full(len(rows), weight) / len(rows) for rows, weight in parts])

        estimator = DecisionTreeClassifier(
            criterion="gini" if random.random() < 0.5 else "entropy",
            max_leaf_nodes=_GROWN_LEAVES,
            min_samples_leaf=int(_LEAST_LEAF_SHARE * len(bins)) + 1,
            random_state=0,
        )
        yield estimator.fit(
            _only_some_questions(bins, examples.questions, random),
            np.arange(len(bins)) < len(safe),
            sample_weight=weights,
        )


def _sample(bins: Bins, most: int, random: np.random.Generator) -> Bins:
    return bins[random.choice(len(bins), min(len(bins), most), replace=False)]


def _only_some_questions(bins: Bins, questions: tuple[str, ...], random: np.random.Generator) -> Bins:
    """The bins with the other questions' answers wiped out. Whether the zones and the grass are spared always stays."""
    chosen = random.choice(questions, random.integers(*_QUESTION_COUNTS, endpoint=True), replace=False)
    wiped = bins * np.isin(COLUMNS, [*chosen, "rate_x_grass"])
    if "zone_clearance_m" not in chosen:
        wiped[:, ZONE_COLUMN] = np.maximum(bins[:, ZONE_COLUMN], CLEAR_OF_ZONES)
    return wiped


def as_rule(
    estimator: DecisionTreeClassifier, fv_leaves: Collection[int], examples: Examples | None, node: int = 0
) -> Node:
    """The tree under `node`, without the questions that change no verdict. FV leaves show their `examples`."""
    tree = estimator.tree_
    under = _leaves_under(estimator, node)
    if under.isdisjoint(fv_leaves):
        return Leaf(verdict="VB")
    if under.issubset(fv_leaves):
        return _fv_leaf(examples) if examples else Leaf(verdict="FV")
    column = int(tree.feature[node])
    lower = upper = None
    if examples:
        holds = examples.bins[:, column] <= tree.threshold[node]
        lower, upper = examples[holds], examples[~holds]
    then = as_rule(estimator, fv_leaves, lower, tree.children_left[node])
    otherwise = as_rule(estimator, fv_leaves, upper, tree.children_right[node])
    condition = condition_for(column, int(tree.threshold[node]))
    is_needless = otherwise == Leaf(verdict="VB") and _asks_again(then, condition)
    return then if is_needless else branch(condition, then, otherwise)


def _leaves_under(estimator: DecisionTreeClassifier, node: int) -> set[int]:
    left, right = estimator.tree_.children_left[node], estimator.tree_.children_right[node]
    return {node} if left < 0 else _leaves_under(estimator, left) | _leaves_under(estimator, right)


def _asks_again(rule: Node, condition: Condition) -> bool:
    """Whether each way to FV in the rule passes the same question. Further down a tree, its threshold is tighter."""
    return all(
        any(asked.question == condition.question and holds for asked, holds in route)
        for route, leaf in routes(rule)
        if leaf.verdict == "FV"
    )


def _fv_leaf(examples: Examples) -> Leaf:
    computed = examples.ratio[np.isfinite(examples.ratio)]
    return Leaf(
        verdict="FV",
        cases=len(examples.ratio),
        dikes=len(np.unique(examples.dike)),
        unsafe=int((~examples.safe).sum()),
        mean_ratio=float(f"{computed.mean():.2g}"),
    )
