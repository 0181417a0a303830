"""Every row of an analysis with its result and its failure paths."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...analysis.mechanisms.reliability import MECHANISMS
from ...datasets.core.text import Language
from ...datasets.pipes.table import parse_pipes
from ..common.given_columns import around_given
from ..document.sheets import SheetColumn
from .cards import governing_path

if TYPE_CHECKING:
    from ...analysis.findings import Analysis, PipeAnalysis

_PATHS = (*(("gaping", mechanism) for mechanism in MECHANISMS), ("creeping", "STBI"), ("creeping", "STBU"))


def analysis_columns(
    analysis: "Analysis", pipes: pd.DataFrame, language: Language, stix_names: Mapping["PipeAnalysis", str]
) -> list[SheetColumn]:
    """The verdict, the user's own columns as they were given, and then the figures behind the verdict."""
    rows = (_results(pipe, language) | {"stix_file": stix_names.get(pipe)} for pipe in analysis.pipes)
    return around_given(rows, parse_pipes(pipes).given)


def _results(pipe: "PipeAnalysis", language: Language) -> dict[str, Any]:
    told, outcome = pipe.as_dict(language), pipe.outcome
    governing = outcome and governing_path(outcome)
    paths = {(path["leak"], path["mechanism"]): path for path in told["paths"]}
    slips = pipe.dike.slips if pipe.dike else {}
    return {
        **{name: told[name] for name in ("id", "verdict", "reason", "indicative", "p_f", "p_eis")},
        "ratio": outcome and outcome.p_f / outcome.p_eis,
        "dike_meets_norm": pipe.dike and not pipe.dike.shortfalls,
        "governing_leak": governing and governing.leak,
        "governing_mechanism": governing and governing.mechanism,
        # Under the input's names, these two would be taken for the user's own in a second analysis.
        "position_used": told["position"],
        "offset_used_m": told["offset_m"],
        **{f"p_year_{leak}_{name}": paths.get((leak, name), {}).get("p_year") for leak, name in _PATHS},
        **{f"factor_without_leak_{side}": slips[side].factor if slips else None for side in ("STBI", "STBU")},
        **{
            f"factor_{leak}_{name}": paths.get((leak, name), {}).get("factor")
            for leak, name in _PATHS
            if name in ("STBI", "STBU")
        },
        "explanation": told["explanation"],
        **{name: " ".join(told[name]) for name in ("assumptions", "warnings")},
    }
