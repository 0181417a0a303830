"""Generate dikes, compute their cases, fit rules, and validate them."""

from typing import TYPE_CHECKING

from ..datasets.case_sets import CaseSet, load_cases, save_cases
from ..datasets.core.lazy import on_first_use
from ..datasets.dikes.population import read_population

if TYPE_CHECKING:
    from .cases.compute import compute_cases
    from .trainer import Training, train
    from .validation.baselines import baseline_verdicts
    from .validation.changes import Changes, compare_rules
    from .validation.report import validation_files
    from .validation.scores import Score, Validation, validate, with_requirement
    from .validation.trade import trade_curves

__all__ = [
    "CaseSet",
    "Changes",
    "Score",
    "Training",
    "Validation",
    "baseline_verdicts",
    "compare_rules",
    "compute_cases",
    "load_cases",
    "read_population",
    "save_cases",
    "trade_curves",
    "train",
    "validate",
    "validation_files",
    "with_requirement",
]

# A worker that computes cases then waits for neither scikit-learn nor matplotlib.
__getattr__ = on_first_use(
    __name__,
    {
        "cases.compute": "compute_cases",
        "trainer": "Training train",
        "validation.baselines": "baseline_verdicts",
        "validation.changes": "Changes compare_rules",
        "validation.report": "validation_files",
        "validation.scores": "Score Validation validate with_requirement",
        "validation.trade": "trade_curves",
    },
)
