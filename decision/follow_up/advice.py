"""Advice beside a verdict: the size of the pipe's valve section, and whether it is due for renewal."""

import datetime
from collections.abc import Iterator, Mapping
from typing import Any

from ...datasets.core.text import Text, translated, translated_in
from ...rules.advice import AdviceRules, SectionLimits
from ..replacement.economics import critical_break_rate

_M_PER_KM = 1000

_BAND = translated("Connections in its valve section: {count}, {where} the advised {fewest} to {most}.")
_BELOW = translated("fewer than")
_WITHIN = translated("within")
_ABOVE = translated_in("of a count", "more than")
_OVER_CAP = translated("That is over the usual cap of {cap}; consider a further valve.")
_LENGTH = translated("Its valve section is {length} m long: {where} the usual cap of {cap} m.")
_WINDOW = translated("At an age of {age}, it is {where} its renewal window, {start} to {end}{example}.")
_BEFORE = translated("before")
_IN = translated("in")
_PAST = translated("past")
_EXAMPLE = translated(" (an example window)")
_NO_WINDOW = translated("No renewal window is known for its material.")
_REPAIR = translated("The rate used, {rate} breaks per km a year, is under the critical {critical}: repair costs less.")
_RENEW = translated(
    "The rate used, {rate} breaks per km a year, has reached the critical {critical}: renewal costs less."
)
_AGED = translated("Pipes of this kind from {decade} leak more than their class: {aged} against {usual} per km a year.")


def advice_for(pipe: Mapping[str, Any], rules: AdviceRules, class_rate: float, aged_rate: float) -> tuple[Text, ...]:
    """The sentences of advice for one pipe. They never change its verdict.

    `pipe` holds the known values of its row. The leak rates are those of its class and of its age, per metre a year,
    and NaN if there is none.
    """
    advice: list[Text] = []
    if pipe.get("medium") == "water":
        advice += _on_valve_section(pipe, rules.valve_sections)
    if "medium" in pipe and "year_laid" in pipe and (age_years := _age_years(pipe)) >= 0:
        advice.append(_on_window(pipe, age_years, rules))
        advice += _on_leak_rate(pipe, rules, class_rate * _M_PER_KM, aged_rate * _M_PER_KM)
    return tuple(advice)


def _age_years(pipe: Mapping[str, Any]) -> int:
    return datetime.date.today().year - int(pipe["year_laid"])


def _on_valve_section(pipe: Mapping[str, Any], limits: SectionLimits) -> Iterator[Text]:
    if (count := pipe.get("section_connections")) is not None:
        fewest, most = limits.fewest_connections, limits.most_connections
        where = _BELOW if count < fewest else _ABOVE if count > most else _WITHIN
        over = [_OVER_CAP.format(cap=limits.cap_connections)] if count > limits.cap_connections else []
        yield Text.join([_BAND.format(count=count, where=where, fewest=fewest, most=most), *over], " ")
    if (length_m := pipe.get("section_length_m")) is not None:
        where = _ABOVE if length_m > limits.cap_length_m else _WITHIN
        yield _LENGTH.format(length=length_m, where=where, cap=limits.cap_length_m)


def _on_window(pipe: Mapping[str, Any], age_years: int, rules: AdviceRules) -> Text:
    """Where the pipe stands in the first renewal window that fits its material and year."""
    laid = int(pipe["year_laid"])
    for window in rules.windows:
        if window.material in (None, pipe.get("material")) and laid <= window.laid_to:
            where = _BEFORE if age_years < window.from_years else _PAST if age_years > window.to_years else _IN
            example = _EXAMPLE if rules.windows_are_examples else ""
            years = {"start": laid + window.from_years, "end": laid + window.to_years}
            return _WINDOW.format(age=age_years, where=where, example=example, **years)
    return _NO_WINDOW


def _on_leak_rate(
    pipe: Mapping[str, Any], rules: AdviceRules, class_per_km_year: float, aged_per_km_year: float
) -> Iterator[Text]:
    """Whether its decade leaks more than its class, and whether repair or renewal costs less."""
    rate = class_per_km_year
    if aged_per_km_year > class_per_km_year:
        rate = aged_per_km_year
        decade = int(pipe["year_laid"]) // 10 * 10
        years = Text(en=f"the {decade}s", nl=f"{decade}–{decade + 9}")
        yield _AGED.format(decade=years, aged=aged_per_km_year, usual=class_per_km_year)
    if class_per_km_year > 0:
        costs = rules.costs.get(pipe["material"], rules.usual_costs) if pipe.get("material") else rules.usual_costs
        break_eur = costs.repair_eur + rules.social_cost_eur
        critical = critical_break_rate(costs.replace_eur_per_km, break_eur, interest=rules.interest, years=rules.years)
        yield (_RENEW if rate >= critical else _REPAIR).format(rate=rate, critical=float(f"{critical:.2g}"))
