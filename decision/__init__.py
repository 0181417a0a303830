"""Run time: locate each pipe, check the scope, and walk the rules."""

from .accounts.paths import Step
from .common_sense import CommonSense, check_common_sense
from .corridor import Corridor, corridor
from .follow_up.budget import Budget
from .follow_up.findings import SecondStep
from .follow_up.remedies import Remedy
from .lines.siting import Siting
from .pipe_result import PipeResult
from .results import Screening
from .screening import screen
from .second_step import analyse_vb, sum_budgets

__all__ = [
    "Budget",
    "CommonSense",
    "Corridor",
    "PipeResult",
    "Remedy",
    "Screening",
    "SecondStep",
    "Siting",
    "Step",
    "analyse_vb",
    "check_common_sense",
    "corridor",
    "screen",
    "sum_budgets",
]
