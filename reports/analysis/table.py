"""Every row of an analysis with its result and its failure paths."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...analysis.mechanisms.reliability import MECHANISMS
from ...datasets.core.text import Language
from ...datasets.pipes.table import parse_pipes
from ..common.given_columns import LEADING, around_given
from ..document.sheets import SheetColumn
from .cards import governing_path

if TYPE_CHECKING:
    from ...analysis.findings import Analysis, PipeAnalysis

_SLOPES = ("STBI", "STBU")
_PATHS = (*(("gaping", mechanism) for mechanism in MECHANISMS), *(("creeping", slope) for slope in _SLOPES))
_SLIDING_PATHS = [(leak, mechanism) for leak, mechanism in _PATHS if mechanism in _SLOPES]


def analysis_columns(
    analysis: "Analysis", pipes: pd.DataFrame, language: Language, stix_names: Mapping["PipeAnalysis", str]
) -> list[SheetColumn]:
    """The verdict, the user's own columns as they were given, and then the figures behind the verdict."""
    rows = (_results(pipe, language) | {"stix_file": stix_names.get(pipe)} for pipe in analysis.pipes)
    return around_given(rows, parse_pipes(pipes).given)


def _results(pipe: "PipeAnalysis", language: Language) -> dict[str, Any]:
    told = pipe.as_dict(language)
    outcome = pipe.outcome
    governing = governing_path(outcome) if outcome else None
    paths = {(path["leak"], path["mechanism"]): path for path in told["paths"]}
    slips = pipe.dike.slips if pipe.dike else {}
    return {
        **{name: told[name] for name in (*LEADING, "indicative", "p_f", "p_eis")},
        "ratio": outcome.p_f / outcome.p_eis if outcome else None,
        "clears": pipe.clears,
        "dike_meets_norm": not pipe.dike.shortfalls if pipe.dike else None,
        "governing_leak": governing.leak if governing else None,
        "governing_mechanism": governing.mechanism if governing else None,
        # Under the input's names, these two would be taken for the user's own in a second analysis.
        "position_used": told["position"],
        "offset_used_m": told["offset_m"],
        **{f"p_year_{leak}_{name}": paths.get((leak, name), {}).get("p_year") for leak, name in _PATHS},
        **{f"factor_without_leak_{side}": slips[side].factor if slips else None for side in _SLOPES},
        **{f"factor_{leak}_{name}": paths.get((leak, name), {}).get("factor") for leak, name in _SLIDING_PATHS},
        **{f"factor_over_width_{side}": paths.get(("gaping", side), {}).get("factor_over_width") for side in _SLOPES},
        "governing_scenario": pipe.dike.profile.name if pipe.dike and len(pipe.scenarios) > 1 else None,
        "explanation": told["explanation"],
        **{name: " ".join(told[name]) for name in ("basis", "assumptions", "warnings")},
    }
