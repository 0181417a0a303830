"""The inputs and answers of an economics study in words, for the terminal and the report."""

from ...datasets.core.text import Text, translated, verbatim
from .economics import MAX_AGE_YEARS, Optimum
from .economics_study import METHODS, Answers, EconomicsStudy, PipeEconomics

INPUTS = {
    "cost_per_km_eur": translated("replacement, €/km"),
    "repair_cost_eur": translated("repair, €"),
    "social_cost_eur": translated("social cost of a break, €"),
    "failure_cost_eur": translated("cost of failure, €"),
    "failure_probability": translated("probability of that cost per break"),
    "interest_percent": translated("net interest, %"),
    "depreciation_years": translated("years of depreciation"),
    "breaks_per_km_year": translated("breaks per km per year when new"),
    "constant_until_years": translated("breaks constant until age"),
    "doubled_at_years": translated("breaks doubled at age"),
    "doubling_years": translated("years in which breaks double"),
    "growth_percent": translated("growth for Walski, % a year"),
    "valve_cost_eur": translated("replacing a valve, €"),
    "valves_per_km_year": translated("valves replaced per km per year"),
    "water_cost_eur_per_m3": translated("water, €/m³"),
    "leakage_m3_per_km_year": translated("leakage, m³ per km per year"),
    "detection_eur_per_km_year": translated("leak detection, € per km per year"),
}
CRITICAL_RATE = translated("Critical break rate, per km per year")
NONE = translated("none")

_NEAR = translated("  within 10% of the least cost")
_AGE = translated("{method}, age")
_GROWING = translated("{method}, from the start of growth")
_RANGE = translated("{first} to {last}")
_ONWARD = translated("{first} and up")


def stated_inputs(pipe: PipeEconomics) -> dict[str, float]:
    """The inputs that play a part."""
    values = {name: value for name, value in pipe.model_dump().items() if value or name in pipe.model_fields_set}
    if not pipe.failure_cost_eur:
        del values["failure_probability"]
    return {name: value for name, value in values.items() if value is not None}


def assumptions(pipe: PipeEconomics) -> list[Text]:
    """A line for each input that plays a part and was left at its default."""
    return [
        verbatim("{what}: {value}").format(what=INPUTS[name], value=value)
        for name, value in stated_inputs(pipe).items()
        if name not in pipe.model_fields_set
    ]


def summary(study: EconomicsStudy) -> list[tuple[Text, ...]]:
    """Rows of a label and a cell for each variant."""
    labels = (
        translated("Cost of a break, €"),
        CRITICAL_RATE,
        _GROWING.format(method=METHODS["walski"]),
        _AGE.format(method=METHODS["life_cycle"]),
        _NEAR,
        _AGE.format(method=METHODS["repeated"]),
        _NEAR,
    )
    return list(zip(labels, *map(_cells, study.variants.values()), strict=True))


def number(value: float | None) -> Text:
    """A number as each language writes it, or "none"."""
    return NONE if value is None else verbatim("{value}").format(value=value)


def rate(answers: Answers) -> Text:
    """The critical break rate, to three digits."""
    return number(float(f"{answers.critical_breaks_per_km_year:.3g}"))


def age(optimum: Optimum | None) -> Text:
    """The best age to replace at, or "none"."""
    return number(optimum.age_years if optimum else None)


def near_range(optimum: Optimum | None) -> Text:
    """The ages that cost at most 10% more than the best one; empty if there is no optimum."""
    if not optimum:
        return verbatim("")
    wording = _ONWARD if optimum.to_years == MAX_AGE_YEARS else _RANGE
    return wording.format(first=optimum.from_years, last=optimum.to_years)


def _cells(answers: Answers) -> tuple[Text, ...]:
    return (
        number(answers.break_cost_eur),
        rate(answers),
        number(None if answers.walski_years is None else round(answers.walski_years)),
        age(answers.life_cycle),
        near_range(answers.life_cycle),
        age(answers.repeated),
        near_range(answers.repeated),
    )
