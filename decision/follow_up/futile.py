"""The changes that surely cannot make a pipe FV, and so are left untried.

A mistake here could hide a remedy, but could never give an FV. A test holds it against trying them all.
"""

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import WAVE_COLUMNS
from ...datasets.core.records import Mask
from ...rules.common_sense import is_proved
from ...rules.questions import ONE_SIDED_RANGES
from ...rules.schema import RuleSet, routes
from ..trees.judge import Basis, Judgements, is_fv
from .ladders import DIAMETERS_MM, DIKE_TRIALS, PRESSURES_BAR, Rows

_ON_WAVES = frozenset({"rate_x_overtopping", "rate_x_grass"})
ON_LEAK_RATE = _ON_WAVES | {"leak_rate_per_m_year", "rate_x_norm", "crest_clearance_weighted"}

_SET_LEAK_RATE = ("material", "year_laid", "leak_rate_per_m_year")
_SET_CRATER = ("diameter_mm", "pressure_bar")
_LOWEST_RATE_PER_M_YEAR = 1e-7  # that a pipe table can hold


def futile_columns(pipes: pd.DataFrame, walks: Judgements, rows: Rows, basis: Basis) -> dict[str, Mask]:
    """For some columns, which of these `pipes` stay VB whatever is tried there. `rows` are their places in `walks`."""
    no_blank_helps = walks.reaches_vb[rows] & ~walks.reaches_fv[rows] & _blanks_span_the_trials(basis.rules)
    no_pipe_passes = _mildest_pipe_fails(pipes, basis)
    waves_not_asked = _is_vb_without(_ON_WAVES, walks, rows, basis.rules)
    rate_not_asked = _is_vb_without(ON_LEAK_RATE, walks, rows, basis.rules)
    return {
        **dict.fromkeys(DIKE_TRIALS, no_blank_helps),
        **dict.fromkeys(WAVE_COLUMNS, no_blank_helps | waves_not_asked),
        **dict.fromkeys(_SET_CRATER, no_pipe_passes),
        **dict.fromkeys(_SET_LEAK_RATE, no_pipe_passes | rate_not_asked),
    }


def _blanks_span_the_trials(rules: RuleSet) -> bool:
    """A blank stood for its whole trained range. Only under a one-sided range could a trial pass outside that."""
    return all(
        min(DIKE_TRIALS[name]) >= trained.min
        for ranges in rules.ranges.values()
        for name, trained in ranges.items()
        if name in DIKE_TRIALS and name in ONE_SIDED_RANGES
    )


def _mildest_pipe_fails(pipes: pd.DataFrame, basis: Basis) -> Mask:
    """Rules that never favour a worse pipe pass no pipe where the smallest, which hardly leaks, fails."""
    if not is_proved(basis.rules):
        return np.zeros(len(pipes), bool)
    lowest_bar = np.where(pipes["medium"] == "gas", min(PRESSURES_BAR["gas"]), min(PRESSURES_BAR["water"]))
    mildest = pipes.assign(
        diameter_mm=pipes["diameter_mm"].clip(upper=min(DIAMETERS_MM)),
        pressure_bar=np.minimum(pipes["pressure_bar"], lowest_bar),
        leak_rate_per_m_year=_LOWEST_RATE_PER_M_YEAR,
    )
    return ~is_fv(mildest, None, basis=basis)


def _is_vb_without(questions: frozenset[str], walks: Judgements, rows: Rows, rules: RuleSet) -> Mask:
    """The rows that reach a VB leaf by a route that asks none of these questions."""
    found = np.zeros(len(rows), bool)
    for name, tree in rules.trees.items():
        asked = ({condition.question for condition, _ in route} for route, _ in routes(tree.rule))
        leaves = [number for number, on_route in enumerate(asked) if questions.isdisjoint(on_route)]
        found |= (walks.tree[rows] == name) & np.isin(walks.leaf[rows], leaves)
    return found & walks.reaches_vb[rows]
