"""From a pipe table to a verdict for every row."""

from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from ..datasets.core.text import InputError, translated
from ..datasets.klic.defaults import with_cautious_values
from ..datasets.pipes.naming import has_lines, name_dikes, name_pipes
from ..datasets.pipes.table import require_columns
from ..datasets.published.rate_tables import RateTable
from ..rules import AdviceRules, RuleSet, load_advice, load_rules
from .lines.siting import Siting
from .results import Screening
from .trees.judge import Basis, is_fv, judge

if TYPE_CHECKING:
    from .lines.stretches import Layout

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
    """Give FV or VB to each row of a pipe table. `dijkfilter.screen` does the same for files.

    Args:
        pipes: The pipe table. If it has lines, and so has `dike_lines` or `dikes`, they are cut into stretches first.
        dikes: The dike table, joined on `dike`, unless the dike's columns stand with the pipes.
        rules: Rules instead of the shipped ones.
        dike_lines: The dike sections on the map, if `dikes` has no lines.
        siting: How the dike's line lies, and how far from it to look.
        water_pressure_bar: The pressure of the water pipes that have none.
        leak_rates: A utility's rate table, which goes before the published rates.
        advice: Other thresholds for the advice.

    Returns:
        The screening, with a row for each pipe, or for each stretch.

    Raises:
        InputError: A table cannot be used. One bad row does not raise: it is VB.

    >>> pipe = {"medium": "gas", "diameter_mm": 600, "pressure_bar": 4, "position": 9}
    >>> screen(pd.DataFrame([pipe])).verdicts[["verdict", "reason"]].values.tolist()
    [['VB', 'out_of_scope']]
    """
    basis = Basis(load_rules() if rules is None else rules, advice or load_advice(), leak_rates)
    pipes = with_cautious_values(name_pipes(pipes), water_pressure_bar)
    dikes = None if dikes is None else name_dikes(dikes)
    if dike_lines is not None:
        for table in (dike_lines, pipes):
            if not has_lines(table):
                raise InputError(_NO_LINES, table.attrs.get("source"))
        return _screen_on_map(pipes, name_dikes(dike_lines), dikes, siting or Siting(), basis)
    if dikes is not None and has_lines(dikes) and has_lines(pipes):
        return _screen_on_map(pipes, dikes, None, siting or Siting(), basis)
    return _screen_table(pipes, dikes, basis)


def _screen_on_map(
    pipes: pd.DataFrame, lines: pd.DataFrame, dikes: pd.DataFrame | None, siting: Siting, basis: Basis
) -> Screening:
    """`lines` has the dike sections. Their columns stand in `dikes`, or else in `lines` itself."""
    # These load shapely and scipy, which a plain table does without.
    from .lines.dike_sections import sections_on_map
    from .lines.stretches import lay_out

    if not siting.within_m > 0:
        cause = translated("{value} is not possible; give a positive number")
        raise InputError(cause.format(value=siting.within_m), "within_m")
    require_columns(pipes, ("medium",), ("diameter_mm",), ("pressure_bar",))
    sections = sections_on_map(lines, dikes, siting, basis.rules.settings)
    layout = lay_out(pipes, sections, siting.within_m, partial(is_fv, dikes=sections.dikes, basis=basis))
    if layout.stretches.empty:
        warning = InputError(_ALL_FAR.format(within=siting.within_m), pipes.attrs.get("source")).text
        layout.stretches.attrs |= {"all_far": True, "warnings": (*pipes.attrs.get("warnings", ()), warning)}
    return _screen_table(layout.stretches, sections.dikes, basis, layout)


def _screen_table(
    pipes: pd.DataFrame, dikes: pd.DataFrame | None, basis: Basis, layout: "Layout | None" = None
) -> Screening:
    judged = judge(pipes, dikes, basis)
    return Screening(judged.table, basis, judged.walks, judged.class_rate, judged.aged_rate, layout)
