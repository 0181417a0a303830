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

_RECIPE_COLUMNS = ("leak_rate_per_m_year", "cover_layer_m", "berm_width_m", "crest_width_m")  # asked after the PDD
_LEAK_RATE_SCALE = 1e6  # scikit-learn takes values within 1e-7 for equal, and leak rates differ by little more


def baseline_verdicts(checked: Validation, *, reference: CaseSet | None = None, workers: int = -1) -> dict[str, Mask]:
    """For each baseline, "report_recipe" and "nen_3651", which of the cases of `checked` it gives FV.

    `reference` holds the cases of the 12 dikes of Deltares 11205513-002. Without it, `workers` processes compute them;
    -1 takes every core.
    """
    settings = checked.rules.settings
    reference = reference or compute_cases(reference=True, settings=settings, workers=workers)
    known = with_requirement(reference, share=settings.share, length_effect=settings.length_effect).cases
    return {"report_recipe": _recipe(known, checked.cases, settings), "nen_3651": _nen_3651(checked.cases, settings)}


def _recipe(known: pd.DataFrame, cases: pd.DataFrame, settings: Settings) -> Mask:
    """Deltares 11205513-002, chapter 3: its 12 dikes, its five questions, a plain tree for each medium and position.

    The trees are fitted to the `known` cases and applied to `cases`. One that lacks an answer is VB.
    """

    known_answers, _ = _recipe_answers(known, settings)
    answers, media = _recipe_answers(cases, settings)
    is_answered = answers.notna().all(axis=1).to_numpy()
    positions = cases["position_used"].to_numpy()
    is_fv = np.zeros(len(cases), bool)
    for (medium, position), rows in known.groupby(["medium", "position"]).indices.items():  # type: ignore
        here = is_answered & (media == medium) & (positions == position)
        if here.any():
            tree = DecisionTreeClassifier(random_state=0)
            tree.fit(known_answers.iloc[rows], known["safe"].iloc[rows])
            is_fv[here] = tree.predict(answers[here])
    return is_fv


def _recipe_answers(cases: pd.DataFrame, settings: Settings) -> tuple[pd.DataFrame, np.ndarray]:
    """Each case's answers to the recipe's five questions, and its medium."""
    values = parse_pipes(cases, settings=settings).values
    answers = pd.DataFrame({"pdd": pdd(values)} | {name: values[name] for name in _RECIPE_COLUMNS})
    answers["leak_rate_per_m_year"] = answers["leak_rate_per_m_year"] * _LEAK_RATE_SCALE
    return answers, values["medium"]


def _nen_3651(cases: pd.DataFrame, settings: Settings) -> Mask:
    """A small pipe whose burst spares the design profile, for which zone 1 stands in."""
    is_small = simple_criterion(parse_pipes(cases, settings=settings).values) == "passes"
    if "share_direct" not in cases:
        return is_small
    spares_zone_1 = (cases["share_direct"] == 0).to_numpy()
    return is_small & spares_zone_1
