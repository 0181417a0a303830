"""A forecast in a few words, for the terminal and the report."""

import math

from ...datasets.core.text import Text, translated, translated_in
from .forecast import Forecast
from .plan import EXAMPLE_PLAN, Plan, read_plan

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
    """With its thousands marked.

    >>> rounded(1234.56, 1).nl
    '1.234,6'
    """
    text = f"{value:z,.{decimals}f}" if abs(value) < 1e15 else f"{value:.2e}"
    return Text(text, text.translate(str.maketrans(",.", ".,")))


def period_table(found: Forecast) -> tuple[list[Text], list[list[Text]]]:
    """Headers and at most 15 rows of yearly means."""
    years = next(years for years in (1, 2, 5, 10, 20, 50) if math.ceil(len(found.years) / years) <= 15)
    periods = found.periods(years)
    # A small network needs its decimals.
    decimals = {name: 0 if name.endswith("_eur") else 1 if max(periods[name]) >= 10 else 3 for name in _PERIOD_COLUMNS}
    rows = [
        [
            Text.join(dict.fromkeys(str(row[end]) for end in ("from_year", "to_year")), "–"),
            *(rounded(row[name], decimals[name]) for name in _PERIOD_COLUMNS),
        ]
        for row in periods.to_dict("records")
    ]
    return [translated("a year, in"), *_PERIOD_COLUMNS.values()], rows


def headline(found: Forecast) -> list[Text]:
    plan = found.plan
    lines = [
        _LENGTH.format(km=found.length_km, out=found.left_out_km, count=len(found.left_out)),
        _BACKLOG.format(km=found.backlog_km, past=found.past_window_km, years=plan.backlog_years),
    ]
    if not found.backlog_km:
        return [lines[0], translated("There is no backlog.")]
    return lines + [_UNFINISHED] * (plan.backlog_years > plan.horizon_years)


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
    lines = [_EXAMPLE_COSTS] * (plan.costs == read_plan(EXAMPLE_PLAN).costs)
    return lines + [_ASSUMED.format(values=Text.join(values, "; "))] * bool(values)
