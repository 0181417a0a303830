"""What a filter is set beside: the published recipe, and NEN 3651's simple criterion."""

import numpy as np
import pandas as pd
from sklearn.tree import DecisionTreeClassifier

from ...datasets.case_sets import CaseSet
from ...datasets.core.records import Mask
from ...datasets.core.settings import Settings
from ...datasets.pipes.table import parse_pipes
from ...decision.trees.nen3651 import simple_criterion
from ...decision.trees.trained_ranges import pdd
from ..cases.compute import compute_cases
from .scores import Validation, with_requirement

_RECIPE_COLUMNS = ("leak_rate_per_m_year", "cover_layer_m", "berm_width_m", "crest_width_m")


def baseline_verdicts(checked: Validation, *, reference: CaseSet | None = None, workers: int = -1) -> dict[str, Mask]:
    """Which of the validated cases each baseline gives FV. `reference` saves computing the report's dikes."""
    settings = checked.rules.settings
    reference = reference or compute_cases(reference=True, settings=settings, workers=workers)
    known = with_requirement(reference, share=settings.share, length_effect=settings.length_effect).cases
    return {"report_recipe": _recipe(known, checked.cases, settings), "nen_3651": _nen_3651(checked.cases, settings)}


def _recipe(known: pd.DataFrame, cases: pd.DataFrame, settings: Settings) -> Mask:
    """Deltares 11205513-002, chapter 3: its 12 dikes, its five questions, a plain tree for each medium and position."""

    def questions(table: pd.DataFrame) -> pd.DataFrame:
        values = parse_pipes(table, settings=settings).values
        return pd.DataFrame({"pdd": pdd(values)} | {name: values[name] for name in ("medium", *_RECIPE_COLUMNS)})

    taught, asked = questions(known), questions(cases)
    # scikit-learn takes values within 1e-7 for equal, and leak rates differ by little more.
    scale = pd.Series({"pdd": 1.0} | dict.fromkeys(_RECIPE_COLUMNS, 1.0) | {"leak_rate_per_m_year": 1e6})
    is_fv, position = np.zeros(len(cases), bool), cases["position_used"].to_numpy()
    for (medium, at), rows in known.groupby(["medium", "position"]).indices.items():  # type: ignore
        here = ((asked["medium"] == medium) & asked.notna().all(axis=1)).to_numpy() & (position == at)
        if here.any():
            tree = DecisionTreeClassifier(random_state=0)
            tree.fit(taught.iloc[rows][scale.index] * scale, known["safe"].iloc[rows])
            is_fv[here] = tree.predict(asked[here][scale.index] * scale)
    return is_fv


def _nen_3651(cases: pd.DataFrame, settings: Settings) -> Mask:
    """A small pipe whose burst spares the design profile, for which zone 1 stands in."""
    small = simple_criterion(parse_pipes(cases, settings=settings).values) == "passes"
    return small & (cases["share_direct"] == 0).to_numpy() if "share_direct" in cases else small
