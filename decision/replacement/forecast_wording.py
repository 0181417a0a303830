"""A forecast in a few words, for the terminal and the report."""

import math

from ...datasets.core.text import Text, translated, translated_in, verbatim
from .forecast import Forecast
from .plan import EXAMPLE_PLAN, Plan, read_plan

_PERIOD_YEARS = (1, 2, 5, 10, 20, 50)
_MOST_PERIODS = 15
_PERIOD_COLUMNS = {
    "replaced_km": translated("replaced, km"),
    "investment_eur": translated("investment, €"),
    "investment_inflated_eur": translated("with inflation, €"),
    "maintenance_eur": translated("maintenance, €"),
    "total_cost_eur": translated("total cost, €"),
    "breaks": translated_in("in a forecast", "breaks"),
}
_LENGTH = translated("In the forecast: {km} km. Left out: {out} km (pipes: {count}).")
_BACKLOG = translated("Backlog: {km} km, of which {past} km is past its whole window. It is replaced in {years} years.")
_UNFINISHED = translated("Part of the backlog is still in the ground when the forecast ends.")
_EXAMPLE_COSTS = translated(
    "Costs and break rates are the example of Kiwa BTO 2005.047, in euros of 2005; give your own in a plan."
)
_ASSUMED = translated("Assumed: {values}.")
_FINANCE = {
    "inflation_percent": translated("{value}% inflation"),
    "interest_percent": translated("{value}% net interest"),
    "depreciation_years": translated("depreciation in {value} years"),
}
_GROWTH = translated("where a group gives no growth, breaks are constant until age {constant} and doubled at {doubled}")


def rounded(value: float, decimals: int = 0) -> Text:
    """A number to so many decimals, with its thousands marked as each language does.

    >>> rounded(1234.56, 1).nl
    '1.234,6'
    """
    text = f"{value:z,.{decimals}f}" if abs(value) < 1e15 else f"{value:.2e}"
    return Text(text, text.translate(str.maketrans(",.", ".,")))


def period_table(found: Forecast) -> tuple[list[Text], list[list[Text]]]:
    """Headers and at most 15 rows of yearly means."""
    years = next(years for years in _PERIOD_YEARS if math.ceil(len(found.years) / years) <= _MOST_PERIODS)
    periods = found.periods(years)
    decimals = {name: _decimals(name, max(periods[name])) for name in _PERIOD_COLUMNS}
    rows = []
    for period in periods.to_dict("records"):
        first, last = period["from_year"], period["to_year"]
        label = verbatim(str(first) if first == last else f"{first}–{last}")
        rows.append([label, *(rounded(period[name], decimals[name]) for name in _PERIOD_COLUMNS)])
    return [translated("a year, in"), *_PERIOD_COLUMNS.values()], rows


def _decimals(column: str, largest: float) -> int:
    """Euros are whole. The lengths and breaks of a small network need their decimals."""
    if column.endswith("_eur"):
        return 0
    return 1 if largest >= 10 else 3


def headline(found: Forecast) -> list[Text]:
    """A few sentences on the length in the forecast and on its backlog."""
    plan = found.plan
    lines = [_LENGTH.format(km=found.length_km, out=found.left_out_km, count=len(found.left_out))]
    if not found.backlog_km:
        return [*lines, translated("There is no backlog.")]
    lines.append(_BACKLOG.format(km=found.backlog_km, past=found.past_window_km, years=plan.backlog_years))
    if plan.backlog_years > plan.horizon_years:
        lines.append(_UNFINISHED)
    return lines


def assumptions(plan: Plan) -> list[Text]:
    """What the plan does not state, or takes from the example."""
    finance = plan.finance
    values = [
        wording.format(value=getattr(finance, name))
        for name, wording in _FINANCE.items()
        if name not in finance.model_fields_set
    ]
    for group in plan.groups:
        if not {"constant_until_years", "doubled_at_years"} & group.model_fields_set:
            values.append(_GROWTH.format(constant=group.constant_until_years, doubled=group.doubled_at_years))
            break
    lines = []
    if plan.costs == read_plan(EXAMPLE_PLAN).costs:
        lines.append(_EXAMPLE_COSTS)
    if values:
        lines.append(_ASSUMED.format(values=Text.join(values, "; ")))
    return lines
