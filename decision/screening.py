"""From a pipe table to a verdict for every row."""

from functools import partial

import pandas as pd

from ..datasets.columns.definitions import DIKE_HEADERS, PIPE_HEADERS
from ..datasets.columns.headers import standard_headers
from ..datasets.core.text import InputError, translated
from ..datasets.pipes.table import has_lines, require_columns, with_flat_lines
from ..datasets.published.rate_tables import RateTable
from ..rules import AdviceRules, RuleSet, load_advice, load_rules
from .klic_defaults import with_cautious_values
from .lines.siting import Siting
from .results import Screening
from .trees.judge import Basis, is_fv, judge

_NO_LINES = translated("holds no lines; --dike-lines needs both the pipes and the dike on the map")
_ALL_FAR = translated(
    "every pipe lies more than {within} m from the dike's line, so none is screened; are both files of the same place?"
)


def screen(
    pipes: pd.DataFrame,
    dikes: pd.DataFrame | None = None,
    *,
    rules: RuleSet | None = None,
    dike_lines: pd.DataFrame | None = None,
    siting: Siting | None = None,
    water_pressure_bar: float | None = None,
    leak_rates: RateTable | None = None,
    advice: AdviceRules | None = None,
) -> Screening:
    """FV or VB for each row of a pipe table, by these rules or the shipped ones.

    If the pipes have lines, and so has `dike_lines` or `dikes`, the result has a row for each stretch instead.

    >>> pipe = {"medium": "gas", "diameter_mm": 600, "pressure_bar": 4, "position": 9}
    >>> screen(pd.DataFrame([pipe])).verdicts[["verdict", "reason"]].values.tolist()
    [['VB', 'out_of_scope']]
    """
    rules = load_rules() if rules is None else rules
    basis = Basis(rules, advice or load_advice(), leak_rates)
    pipes = with_cautious_values(with_flat_lines(standard_headers(pipes, PIPE_HEADERS)), water_pressure_bar)
    if dike_lines is not None and not (has_lines(dike_lines) and has_lines(pipes)):
        raise InputError(_NO_LINES, (pipes if has_lines(dike_lines) else dike_lines).attrs.get("source"))
    lines = dike_lines if dike_lines is not None else dikes
    if lines is None or not (has_lines(lines) and has_lines(pipes)):
        return Screening(judge(pipes, dikes, basis), basis)
    require_columns(pipes, ("medium",), ("diameter_mm",), ("pressure_bar",))
    # These load shapely and scipy, which a plain table does without.
    from .lines.dike_sections import sections_on_map
    from .lines.stretches import lay_out

    siting = siting or Siting()
    columns = None if dike_lines is None or dikes is None else standard_headers(dikes, DIKE_HEADERS)
    sections = sections_on_map(standard_headers(lines, DIKE_HEADERS), columns, siting, rules.settings)

    layout = lay_out(pipes, sections, siting.within_m, partial(is_fv, dikes=sections.dikes, basis=basis))
    if layout.stretches.empty:
        warning = InputError(_ALL_FAR.format(within=siting.within_m), pipes.attrs.get("source")).text
        layout.stretches.attrs |= {"all_far": True, "warnings": (*pipes.attrs.get("warnings", ()), warning)}
    return Screening(judge(layout.stretches, sections.dikes, basis), basis, layout)
