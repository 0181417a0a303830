"""Every input row with its verdict, in a form that can be screened again."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from ...datasets.core.text import Language, Text
from ...datasets.pipes.held_back import AS_STRETCH, BY_OWN_PROFILE, with_held_back
from ...decision import PipeResult, Screening
from ..common.given_columns import LEADING, around_given
from ..document.sheets import SheetColumn, sheet_column

_OF_SECOND_STEP = (
    *("analysis_verdict", "analysis_ratio", "analysis_indicative", "analysis_explanation"),
    *("cleared_by", "mechanism", "soil_fact"),
)
_SHOWN_FIRST = ("id", "dike", "verdict", "priority", "why", "next_step", "conditions")


def verdict_columns(screening: Screening, language: Language) -> list[SheetColumn]:
    """The verdict, the user's own columns as they were given, and then the account of the verdict."""
    is_analysed = screening.second_step is not None
    rows = (_results(pipe, language) | (_second_step(pipe, language) if is_analysed else {}) for pipe in screening)
    columns = around_given(rows, _given(screening), (*_OF_SECOND_STEP, "tree_verdict"))
    return [column for column in columns if is_analysed or column.name != "final_verdict"]


def shown_columns(columns: Sequence[SheetColumn]) -> list[SheetColumn]:
    """The `verdict_columns` as a workbook or a map shows them to a reader: what matters most comes first.

    Here every verdict is the final one, but for `tree_verdict`, which is there if a later step was taken.
    """
    named = {column.name: column for column in columns}
    final, by_trees = named.get("final_verdict", named["verdict"]), named["verdict"]
    named["verdict"] = replace(final, name="verdict")
    named.setdefault("dike", sheet_column("dike", [None] * len(final.texts)))
    if analysed := named.get("analysis_verdict"):
        texts = [verdict if text else "" for text, verdict in zip(analysed.texts, final.texts, strict=True)]
        named["analysis_verdict"] = replace(analysed, texts=texts)
        named["tree_verdict"] = replace(by_trees, name="tree_verdict")
    first = [named.pop(name) for name in _SHOWN_FIRST if name in named]
    last = [named.pop(name) for name in ("reason", "tree_verdict", "final_verdict") if name in named]
    return [*first, *named.values(), *last]


def _given(screening: Screening) -> pd.DataFrame:
    """The rows, with a mark on those that a second screening could clear on less than this one knew."""
    marks = [(BY_OWN_PROFILE, screening.is_fv & ~screening.is_cleared)]
    if screening.layout is not None:
        marks.append((AS_STRETCH, ~screening.is_fv))
    return with_held_back(screening.table.given, marks)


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
        "cleared_by": pipe.cleared_by,
        "analysis_explanation": analysis and Text.join([*analysis.explanation, *analysis.basis], " ").say(language),
        "mechanism": subsoils and subsoils.mechanism,
        "soil_fact": subsoils and subsoils.soil_fact and subsoils.soil_fact.name,
    }


def _results(pipe: PipeResult, language: Language) -> dict[str, Any]:
    told = pipe.as_dict(language)
    return {
        **{name: told[name] for name in (*LEADING, "priority", "why", "next_step", "tree", "explanation")},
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
