"""Every input row with its verdict, in a form that can be screened again."""

from typing import Any

from ...datasets.core.text import Language, Text
from ...decision import PipeResult, Screening
from ..common.given_columns import LEADING, around_given
from ..document.sheets import SheetColumn

_OF_SECOND_STEP = (
    *("analysis_verdict", "analysis_ratio", "analysis_indicative", "analysis_explanation"),
    *("final_verdict", "cleared_by", "mechanism", "soil_fact"),
)


def verdict_columns(screening: Screening, language: Language) -> list[SheetColumn]:
    """The verdict, the user's own columns as they were given, and then the account of the verdict."""
    is_analysed = screening.second_step is not None
    rows = (_results(pipe, language) | (_second_step(pipe, language) if is_analysed else {}) for pipe in screening)
    return around_given(rows, screening.table.given, _OF_SECOND_STEP)


def _second_step(pipe: PipeResult, language: Language) -> dict[str, Any]:
    analysis, subsoils = pipe.analysis, pipe.subsoils
    outcome = analysis.outcome if analysis else None
    indicative = None
    if analysis:
        indicative = "yes" if analysis.indicative else "no"
    return {
        "analysis_verdict": analysis.verdict if analysis else None,
        "analysis_ratio": outcome.p_f / outcome.p_eis if outcome else None,
        "analysis_indicative": indicative,
        "final_verdict": pipe.final_verdict,
        "cleared_by": pipe.cleared_by,
        "analysis_explanation": analysis and Text.join([*analysis.explanation, *analysis.basis], " ").say(language),
        "mechanism": subsoils and subsoils.mechanism,
        "soil_fact": subsoils and subsoils.soil_fact and subsoils.soil_fact.name,
    }


def _results(pipe: PipeResult, language: Language) -> dict[str, Any]:
    told = pipe.as_dict(language)
    return {
        **{name: told[name] for name in (*LEADING, "priority", "tree", "explanation")},
        "suggestions": " ".join(suggestion["text"] for suggestion in told["suggestions"]),
        "path": " ".join(told["path"]),
        "look_up": ", ".join(told["look_up"]),
        **{name: " ".join(told[name]) for name in ("assumptions", "warnings", "advice")},
        # Under the input's names, these two would be taken for the user's own in a second screening.
        "position_used": told["position"],
        "leak_rate_used_per_m_year": pipe.features["leak_rate_per_m_year"],
        "pdd": pipe.features["pdd"],
        **{name: told[name] for name in ("nen_3651", "nen_3651_annex_e")},
        "conditions": " ".join(told["conditions"]),
    }
