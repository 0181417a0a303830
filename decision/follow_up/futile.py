"""The changes that cannot make a pipe FV, because its way to a VB leaf asks nothing that they alter.

They are left untried. A mistake here could hide a remedy, but could never give an FV.
"""

import numpy as np
from numpy.typing import NDArray

from ...datasets.columns.definitions import WAVE_COLUMNS
from ...datasets.core.records import Mask
from ...rules.questions import QUESTIONS
from ...rules.schema import RuleSet, routes
from ..trees.judge import Judgements

_ON_WAVES = frozenset({"rate_x_overtopping", "rate_x_grass"})
ON_LEAK_RATE = _ON_WAVES | {"leak_rate_per_m_year", "rate_x_norm", "crest_clearance_weighted"}
# The questions whose answer can change with a column. None of these columns moves a pipe to another position.
_ALTERED_BY = {
    **dict.fromkeys(WAVE_COLUMNS, _ON_WAVES),
    **dict.fromkeys(("material", "year_laid", "leak_rate_per_m_year"), ON_LEAK_RATE),
    **dict.fromkeys(("diameter_mm", "pressure_bar"), frozenset(QUESTIONS)),
}


def futile_columns(walks: Judgements, rules: RuleSet, rows: NDArray[np.intp]) -> dict[str, Mask]:
    """For some columns, which of these `rows` still reach a VB leaf whatever that column holds."""
    futile = {column: np.zeros(len(rows), bool) for column in _ALTERED_BY}
    for name, tree in rules.trees.items():
        in_tree = walks.reaches_vb[rows] & (walks.tree[rows] == name)
        for number, (route, _) in enumerate(routes(tree.rule)):
            at_leaf = in_tree & (walks.leaf[rows] == number)
            asked = {condition.question for condition, _ in route}
            for column, altered in _ALTERED_BY.items():
                if asked.isdisjoint(altered):
                    futile[column] |= at_leaf
    return futile
