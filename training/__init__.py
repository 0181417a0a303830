"""Generate dikes, compute their cases, fit rules, and validate them."""

from ..datasets.case_sets import CaseSet, load_cases, save_cases
from .cases.compute import compute_cases
from .cases.population import read_population
from .trainer import Training, train
from .validation.baselines import baseline_verdicts
from .validation.changes import Changes, compare_rules
from .validation.report import validation_files
from .validation.scores import Score, Validation, validate, with_requirement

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
    "train",
    "validate",
    "validation_files",
    "with_requirement",
]
