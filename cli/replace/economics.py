"""The `replace economics` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import InputError, Language, Text, translated
from ..shared.numbers import typed_number
from ..shared.outputs import Outputs
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    refusing_bad_input,
    say,
    say_each,
    say_written,
    warn,
)
from .options import OutOption, naming_options, typed_percent

if TYPE_CHECKING:
    from ...decision.replacement.economics_study import EconomicsStudy

_ASSUMED = translated("Assumed: {values}.")
_NEEDS_COST = translated("has no effect without --failure-cost")
_WALSKI = "For Walski's year: "


def _option(metavar: str, about: str) -> Any:
    return typer.Option(metavar=metavar, help=about, show_default=False)


def economics(
    cost_per_km: Annotated[str, _option("EUR", "To replace a km of pipe.")],
    repair_cost: Annotated[str, _option("EUR", "To repair one break.")],
    social_cost: Annotated[str | None, _option("EUR", "What one break costs others.")] = None,
    failure_cost: Annotated[str | None, _option("EUR", "The damage that a break may do, as to a dike.")] = None,
    failure_probability: Annotated[str | None, _option("P", "That a break does that damage. [default: 1]")] = None,
    interest: Annotated[str | None, _option("PERCENT", "Net of inflation. [default: 3]")] = None,
    years: Annotated[str | None, _option("N", "The term of depreciation. [default: 30]")] = None,
    break_rate: Annotated[str | None, _option("F", "Breaks per km per year when new. [default: 0.1]")] = None,
    constant_until: Annotated[str | None, _option("AGE", "Breaks grow from this age, T. [default: 80]")] = None,
    doubled_at: Annotated[str | None, _option("AGE", "They have doubled at this age, T*. [default: 100]")] = None,
    growth: Annotated[str | None, _option("PERCENT", _WALSKI + "yearly growth. [default: from T and T*]")] = None,
    valve_cost: Annotated[str | None, _option("EUR", _WALSKI + "to replace one valve.")] = None,
    valve_rate: Annotated[str | None, _option("F", _WALSKI + "valves replaced per km per year.")] = None,
    water_cost: Annotated[str | None, _option("EUR", _WALSKI + "the cost of a m3.")] = None,
    leakage: Annotated[str | None, _option("M3", _WALSKI + "water lost per km per year.")] = None,
    detection_cost: Annotated[str | None, _option("EUR", _WALSKI + "leak detection per km per year.")] = None,
    out: OutOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give the break rate and the age at which replacing a pipe costs less than repairing it."""
    from ...decision.replacement.economics_study import PipeEconomics, study_economics

    # For each field of `PipeEconomics`: its option, what was typed there, and how that is read.
    options = {
        "cost_per_km_eur": ("--cost-per-km", cost_per_km, _typed_euros),
        "repair_cost_eur": ("--repair-cost", repair_cost, _typed_euros),
        "social_cost_eur": ("--social-cost", social_cost, _typed_euros),
        "failure_cost_eur": ("--failure-cost", failure_cost, _typed_euros),
        "failure_probability": ("--failure-probability", failure_probability, typed_number),
        "interest_percent": ("--interest", interest, typed_percent),
        "depreciation_years": ("--years", years, typed_number),
        "breaks_per_km_year": ("--break-rate", break_rate, typed_number),
        "constant_until_years": ("--constant-until", constant_until, typed_number),
        "doubled_at_years": ("--doubled-at", doubled_at, typed_number),
        "growth_percent": ("--growth", growth, typed_percent),
        "valve_cost_eur": ("--valve-cost", valve_cost, _typed_euros),
        "valves_per_km_year": ("--valve-rate", valve_rate, typed_number),
        "water_cost_eur_per_m3": ("--water-cost", water_cost, typed_number),
        "leakage_m3_per_km_year": ("--leakage", leakage, _typed_volume),
        "detection_eur_per_km_year": ("--detection-cost", detection_cost, _typed_euros),
    }
    flags = {name: flag for name, (flag, _, _) in options.items()}
    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        given = {name: read(typed, flag) for name, (flag, typed, read) in options.items() if typed is not None}
        if failure_probability and not failure_cost:
            raise InputError(_NEEDS_COST, "--failure-probability")
        with naming_options(flags, otherwise="--doubled-at"):
            study = study_economics(PipeEconomics(**given))
        if out:
            from ...reports.replacement.economics import economics_files

            written = Outputs().write_into(out, economics_files(study, language=language))
    warn(study.warnings, language)
    if output_format == "json":
        print_json(_as_json(study, language) | {"files": written})
    else:
        _print(study, language)
        say_written(written, language)


def _typed_euros(typed: str, option: str) -> float:
    """In a sum of money, 170.000 and 170,000 are both thousands."""
    return typed_number(typed, option, plausible=(1000, 1e15), prefix="€")


def _typed_volume(typed: str, option: str) -> float:
    """A leakage of 1.250 m³ may be meant either way, so it is refused."""
    return typed_number(typed, option, plausible=(0, 1e6))


def _as_json(study: "EconomicsStudy", language: Language) -> dict[str, Any]:
    from ...decision.replacement.economics_wording import assumptions

    variants = {name: answers.as_row() for name, answers in study.variants.items()}
    return {
        **variants[study.fullest],
        "variants": variants,
        "sensitivity": study.sensitivity_rows(),
        "inputs": study.pipe.model_dump(),
        "assumptions": say_each(assumptions(study.pipe), language),
        "warnings": say_each(study.warnings, language),
    }


def _print(study: "EconomicsStudy", language: Language) -> None:
    from ...decision.replacement.economics_study import VARIANTS
    from ...decision.replacement.economics_wording import assumptions, summary

    print_table(["", *(VARIANTS[name] for name in study.variants)], summary(study), language, right=(1, 2, 3))
    if assumed := assumptions(study.pipe):
        say()
        say(_ASSUMED.format(values=Text.join(assumed, "; ")), language)
