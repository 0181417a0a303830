"""Advice for the pipe's operator, only where it asks for action: a further valve, or renewal."""

import datetime
from collections.abc import Iterator, Mapping
from typing import Any

from ...datasets.core.text import Text, translated
from ...rules.advice import AdviceRules, SectionLimits
from ..replacement.economics import critical_break_rate

# All that the advice reads of a pipe
ADVICE_COLUMNS = ("medium", "material", "year_laid", "section_connections", "section_length_m")

_M_PER_KM = 1000

_OVER_BAND = translated(
    "Its valve section has {count} connections, more than the advised {fewest} to {most}; consider a further valve."
)
_OVER_CAP = translated("That is also over the usual cap of {cap}.")
_TOO_LONG = translated(
    "Its valve section is {length} m long, more than the usual cap of {cap} m; consider a further valve."
)
_IN_WINDOW = translated("At an age of {age}, it is in its renewal window, {start} to {end}; plan its renewal.")
_PAST_WINDOW = translated("At an age of {age}, it is past its renewal window, {start} to {end}; consider renewing it.")
_RENEW = translated(
    "The rate used, {rate} breaks per km a year, has reached the critical {critical}: renewal costs less."
)
_AGED = translated("Pipes of this kind from {decade} leak more than their class: {aged} against {usual} per km a year.")


def advice_for(pipe: Mapping[str, Any], rules: AdviceRules, class_rate: float, aged_rate: float) -> tuple[Text, ...]:
    """The sentences of advice for one pipe; none if nothing needs doing. They never change its verdict.

    `pipe` holds the known values of its row. The leak rates are those of its class and of its age, per metre a year,
    and NaN if there is none.
    """
    advice: list[Text] = []
    if pipe.get("medium") == "water":
        advice += _on_valve_section(pipe, rules.valve_sections)
    if "medium" in pipe and "year_laid" in pipe and (age_years := _age_years(pipe)) >= 0:
        if not rules.windows_are_examples:
            advice += _on_window(pipe, age_years, rules)
        advice += _on_leak_rate(pipe, rules, class_rate * _M_PER_KM, aged_rate * _M_PER_KM)
    return tuple(advice)


def _age_years(pipe: Mapping[str, Any]) -> int:
    return datetime.date.today().year - int(pipe["year_laid"])


def _on_valve_section(pipe: Mapping[str, Any], limits: SectionLimits) -> Iterator[Text]:
    if (count := pipe.get("section_connections", 0)) > limits.most_connections:
        band = _OVER_BAND.format(count=count, fewest=limits.fewest_connections, most=limits.most_connections)
        over = [_OVER_CAP.format(cap=limits.cap_connections)] if count > limits.cap_connections else []
        yield Text.join([band, *over], " ")
    if (length_m := pipe.get("section_length_m", 0)) > limits.cap_length_m:
        yield _TOO_LONG.format(length=length_m, cap=limits.cap_length_m)


def _on_window(pipe: Mapping[str, Any], age_years: int, rules: AdviceRules) -> Iterator[Text]:
    """Whether the pipe has reached the first renewal window that fits its material and year."""
    laid = int(pipe["year_laid"])
    fitting = (one for one in rules.windows if one.material in (None, pipe.get("material")) and laid <= one.laid_to)
    window = next(fitting, None)
    if window and age_years >= window.from_years:
        wording = _PAST_WINDOW if age_years > window.to_years else _IN_WINDOW
        yield wording.format(age=age_years, start=laid + window.from_years, end=laid + window.to_years)


def _on_leak_rate(
    pipe: Mapping[str, Any], rules: AdviceRules, class_per_km_year: float, aged_per_km_year: float
) -> Iterator[Text]:
    """Whether renewal costs less than repair, and whether it is the pipe's decade that makes it so."""
    is_aged = aged_per_km_year > class_per_km_year
    rate = aged_per_km_year if is_aged else class_per_km_year
    costs = rules.costs.get(pipe["material"], rules.usual_costs) if pipe.get("material") else rules.usual_costs
    break_eur = costs.repair_eur + rules.social_cost_eur
    critical = critical_break_rate(costs.replace_eur_per_km, break_eur, interest=rules.interest, years=rules.years)
    if not rate >= critical:
        return
    if is_aged:
        decade = int(pipe["year_laid"]) // 10 * 10
        years = Text(en=f"the {decade}s", nl=f"{decade}–{decade + 9}")
        yield _AGED.format(decade=years, aged=aged_per_km_year, usual=class_per_km_year)
    yield _RENEW.format(rate=rate, critical=float(f"{critical:.2g}"))
