"""The physics: craters, the six mechanisms, slope stability, and P_f against P_eis."""

from typing import TYPE_CHECKING

from ..datasets.core.lazy import on_first_use
from .mechanisms.craters import Crater, crater
from .mechanisms.reliability import allowed_probability

if TYPE_CHECKING:
    from .assess import analyse
    from .findings import Analysis, PipeAnalysis
    from .profiles.reading import read_profiles
    from .stability.calculations import FileStability, Recalculation, stix_stability

__all__ = [
    "Analysis",
    "Crater",
    "FileStability",
    "PipeAnalysis",
    "Recalculation",
    "allowed_probability",
    "analyse",
    "crater",
    "read_profiles",
    "stix_stability",
]

__getattr__ = on_first_use(
    __name__,
    {
        "assess": "analyse",
        "findings": "Analysis PipeAnalysis",
        "profiles.reading": "read_profiles",
        "stability.calculations": "FileStability Recalculation stix_stability",
    },
)
