"""Advice beside a verdict: the size of the pipe's valve section, and whether it is due for renewal."""

import datetime
from collections.abc import Iterator, Mapping
from typing import Any

from ...datasets.core.text import Text, translated, translated_in
from ...rules.advice import AdviceRules, SectionLimits
from ..replacement.economics import critical_break_rate

_BAND = translated("Connections in its valve section: {count}, {where} the advised {fewest} to {most}.")
_BELOW, _WITHIN, _ABOVE = translated("fewer than"), translated("within"), translated_in("of a count", "more than")
_OVER_CAP = translated("That is over the usual cap of {cap}; consider a further valve.")
_LENGTH = translated("Its valve section is {length} m long: {where} the usual cap of {cap} m.")
_WINDOW = translated("At an age of {age}, it is {where} its renewal window, {start} to {end}{example}.")
_BEFORE, _IN, _PAST = translated("before"), translated("in"), translated("past")
_EXAMPLE = translated(" (an example window)")
_NO_WINDOW = translated("No renewal window is known for its material.")
_REPAIR = translated("The rate used, {rate} breaks per km a year, is under the critical {critical}: repair costs less.")
_RENEW = translated(
    "The rate used, {rate} breaks per km a year, has reached the critical {critical}: renewal costs less."
)
_AGED = translated(
    "Pipes of this kind from the {decade}s leak more than their class: {aged} against {usual} per km a year."
)


def advice_for(pipe: Mapping[str, Any], rules: AdviceRules, class_rate: float, aged_rate: float) -> tuple[Text, ...]:
    """`pipe` holds the known values of one row. The rates are per metre a year, and NaN if there is none."""
    sections = _on_section(pipe, rules.valve_sections) if pipe.get("medium") == "water" else ()
    renewal = _on_renewal(pipe, rules, class_rate, aged_rate) if "year_laid" in pipe and "medium" in pipe else ()
    return (*sections, *renewal)


def _on_section(pipe: Mapping[str, Any], limits: SectionLimits) -> Iterator[Text]:
    if (count := pipe.get("section_connections")) is not None:
        fewest, most = limits.fewest_connections, limits.most_connections
        where = _BELOW if count < fewest else _ABOVE if count > most else _WITHIN
        over = [_OVER_CAP.format(cap=limits.cap_connections)] if count > limits.cap_connections else []
        yield Text.join([_BAND.format(count=count, where=where, fewest=fewest, most=most), *over], " ")
    if (length_m := pipe.get("section_length_m")) is not None:
        where = _ABOVE if length_m > limits.cap_length_m else _WITHIN
        yield _LENGTH.format(length=length_m, where=where, cap=limits.cap_length_m)


def _on_renewal(pipe: Mapping[str, Any], rules: AdviceRules, class_rate: float, aged_rate: float) -> Iterator[Text]:
    laid, material = int(pipe["year_laid"]), pipe.get("material")
    if (age := datetime.date.today().year - laid) < 0:
        return
    window = next((one for one in rules.windows if one.material in (None, material) and laid <= one.laid_to), None)
    if window is None:
        yield _NO_WINDOW
    else:
        where = _BEFORE if age < window.from_years else _PAST if age > window.to_years else _IN
        years = {"start": laid + window.from_years, "end": laid + window.to_years}
        yield _WINDOW.format(age=age, where=where, example=_EXAMPLE if rules.windows_are_examples else "", **years)
    if aged_rate > class_rate:
        decade = laid // 10 * 10
        yield _AGED.format(decade=decade, last=decade + 9, aged=1000 * aged_rate, usual=1000 * class_rate)
    if class_rate > 0:
        costs = rules.costs.get(material, rules.usual_costs) if material else rules.usual_costs
        break_eur = costs.repair_eur + rules.social_cost_eur
        critical = critical_break_rate(costs.replace_eur_per_km, break_eur, interest=rules.interest, years=rules.years)
        rate = 1000 * (aged_rate if aged_rate > class_rate else class_rate)
        yield (_RENEW if rate >= critical else _REPAIR).format(rate=rate, critical=float(f"{critical:.2g}"))
