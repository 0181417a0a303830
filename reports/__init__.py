"""Reports as HTML and PDF from one document model, and results as CSV, workbooks, map layers and D-Stability files."""

from typing import TYPE_CHECKING

from ..datasets.core.lazy import on_first_use

if TYPE_CHECKING:
    from .analysis.files import analysis_files, write_analysis
    from .corridor.files import corridor_files
    from .dikes.profile_report import profile_files
    from .dikes.survey_report import dike_files
    from .memo.memo import memo_files
    from .of_screening import screening_files, write_screening
    from .replacement.condition import condition_files
    from .replacement.economics import economics_files
    from .replacement.forecast import forecast_files
    from .replacement.rates import rates_files
    from .replacement.window import window_files
    from .rules.report import rules_files
    from .screening.report import Cover
    from .valves.network import network_files
    from .valves.size import size_files

__all__ = [
    "Cover",
    "analysis_files",
    "condition_files",
    "corridor_files",
    "dike_files",
    "economics_files",
    "forecast_files",
    "memo_files",
    "network_files",
    "profile_files",
    "rates_files",
    "rules_files",
    "screening_files",
    "size_files",
    "window_files",
    "write_analysis",
    "write_screening",
]

__getattr__ = on_first_use(
    __name__,
    {
        "analysis.files": "analysis_files write_analysis",
        "corridor.files": "corridor_files",
        "memo.memo": "memo_files",
        "replacement.condition": "condition_files",
        "replacement.economics": "economics_files",
        "replacement.forecast": "forecast_files",
        "dikes.profile_report": "profile_files",
        "replacement.rates": "rates_files",
        "rules.report": "rules_files",
        "of_screening": "screening_files write_screening",
        "screening.report": "Cover",
        "valves.network": "network_files",
        "valves.size": "size_files",
        "dikes.survey_report": "dike_files",
        "replacement.window": "window_files",
    },
)
