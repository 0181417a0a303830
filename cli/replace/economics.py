"""The `replace economics` and `replace window` commands."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import InputError, Language, Text, translated
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    refusing_bad_input,
    say,
    say_written,
    warn,
)

if TYPE_CHECKING:
    from ...decision.replacement.windows import RenewalWindow

OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report and the workbook here.")]

_NOT_A_NUMBER = translated("'{cell}' is not a clear number")
_SHARE_OR_PERCENT = translated("is in percent; for {cell} write {percent}% or {cell}%")
_LIMITS = {
    "greater_than_equal": translated("must be at least {ge}, not {given}"),
    "less_than_equal": translated("must be at most {le}, not {given}"),
    "finite_number": translated("must be a finite number"),
}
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
    from ...decision.replacement import economics_wording as wording
    from ...decision.replacement.economics_study import VARIANTS, PipeEconomics, study_economics

    typed = {
        "cost_per_km_eur": ("--cost-per-km", cost_per_km),
        "repair_cost_eur": ("--repair-cost", repair_cost),
        "social_cost_eur": ("--social-cost", social_cost),
        "failure_cost_eur": ("--failure-cost", failure_cost),
        "failure_probability": ("--failure-probability", failure_probability),
        "interest_percent": ("--interest", interest),
        "depreciation_years": ("--years", years),
        "breaks_per_km_year": ("--break-rate", break_rate),
        "constant_until_years": ("--constant-until", constant_until),
        "doubled_at_years": ("--doubled-at", doubled_at),
        "growth_percent": ("--growth", growth),
        "valve_cost_eur": ("--valve-cost", valve_cost),
        "valves_per_km_year": ("--valve-rate", valve_rate),
        "water_cost_eur_per_m3": ("--water-cost", water_cost),
        "leakage_m3_per_km_year": ("--leakage", leakage),
        "detection_eur_per_km_year": ("--detection-cost", detection_cost),
    }
    written = []
    with refusing_bad_input(output_format, language):
        given = {name: _number(text, flag, name) for name, (flag, text) in typed.items() if text is not None}
        if failure_probability and not failure_cost:
            raise InputError(_NEEDS_COST, "--failure-probability")
        with naming_options({name: flag for name, (flag, _) in typed.items()}, "--doubled-at"):
            study = study_economics(PipeEconomics(**given))
        if out:
            from ...reports.document.output import write_into
            from ...reports.replacement.economics import economics_files

            written = write_into(out, economics_files(study, language=language))
    warn(study.warnings, language)
    assumed = wording.assumptions(study.pipe)
    if output_format == "json":
        variants = {name: answers.as_row() for name, answers in study.variants.items()}
        told = {"variants": variants, "sensitivity": study.sensitivity_rows(), "inputs": study.pipe.model_dump()}
        print_json(
            variants[study.fullest]
            | told
            | {"assumptions": [one.say(language) for one in assumed]}
            | {"warnings": [one.say(language) for one in study.warnings], "files": written}
        )
        return
    print_table(["", *(VARIANTS[name] for name in study.variants)], wording.summary(study), language, right=(1, 2, 3))
    if assumed:
        say()
        say(_ASSUMED.format(values=Text.join(assumed, "; ")), language)
    say_written(written, language)


def window(
    lives: Annotated[list[str], typer.Argument(metavar="LIFE...", help="Residual lives of single pipes, in years.")],
    deviation: Annotated[str, typer.Option(metavar="YEARS", help="The standard deviation of each life.")] = "5",
    coverage: Annotated[str, typer.Option(metavar="PERCENT", help="The share that the window holds.")] = "90",
    out: OutOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give the renewal window of a group from the residual lives of some of its pipes."""
    from ...decision.replacement.windows import WINDOW_HEADERS, WINDOW_NAMES, renewal_window

    written = []
    with refusing_bad_input(output_format, language):
        found = renewal_window(
            [_number(life.rstrip(",;"), "LIFE") for life in lives],
            deviation_years=_number(deviation, "--deviation"),
            coverage=_number(coverage, "--coverage", "_percent") / 100,
        )
        if out:
            from ...reports.document.output import write_into
            from ...reports.replacement.window import window_files

            written = write_into(out, window_files(found, language=language))
    warn(found.warnings, language)
    trimmed = found.without_extremes()
    if output_format == "json":
        told = {"without_extremes": trimmed and _ends(trimmed), "deviation_years": found.deviation_years}
        warnings = [one.say(language) for one in found.warnings]
        print_json(_ends(found) | told | {"coverage": found.coverage, "warnings": warnings, "files": written})
        return
    rows = [
        (name, len(one.lives_years), _tenths(one.from_years, language), _tenths(one.to_years, language))
        for name, one in zip(WINDOW_NAMES, (found, trimmed), strict=True)
        if one
    ]
    print_table(WINDOW_HEADERS, rows, language, right=(1, 2, 3))
    say_written(written, language)


@contextmanager
def naming_options(flags: Mapping[str, str], otherwise: str = "") -> Iterator[None]:
    """Tell what a record refuses under the name of the option that gave it."""
    from pydantic import ValidationError

    try:
        yield
    except ValidationError as error:
        detail = error.errors()[0]
        context = detail.get("ctx", {})
        if isinstance(context.get("error"), InputError):
            cause = context["error"].text
        elif detail["type"] in _LIMITS:
            cause = _LIMITS[detail["type"]].format(given=detail["input"], **context)
        else:
            cause = Text(detail["msg"], detail["msg"])
        raise InputError(cause, flags.get(str(next(iter(detail["loc"]), "")), otherwise)) from error


def _number(typed: str, option: str, name: str = "") -> float:
    """With either decimal mark. In a sum of money, 170.000 and 170,000 are both thousands."""
    from ...datasets.values.numbers import parse_number

    is_percent, is_money = name.endswith("_percent"), name.endswith(("_eur", "_eur_per_km_year"))
    text = typed.strip().removesuffix("%" if is_percent else "").removeprefix("€" if is_money else "").strip()
    number = parse_number(text, plausible=(1000, 1e15) if is_money else (0, 1e6) if "leakage" in name else (0, 999))
    if number is None:
        raise InputError(_NOT_A_NUMBER.format(cell=typed), option)
    if is_percent and "%" not in typed and 0 < abs(number) < 0.2:  # 0.03 is as often meant as a share
        raise InputError(_SHARE_OR_PERCENT.format(cell=text, percent=100 * number), option)
    return number


def _ends(found: "RenewalWindow") -> dict[str, float]:
    return {"from_years": found.from_years, "to_years": found.to_years, "lives": len(found.lives_years)}


def _tenths(years: float, language: Language) -> str:
    return f"{years:z.1f}".replace(".", "," if language == "nl" else ".")
