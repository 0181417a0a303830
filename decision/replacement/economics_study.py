"""One pipe's economics by all three methods, with and without the costs that others bear, and their sensitivity."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Self, TypeVar

from pydantic import Field, model_validator

from ...datasets.core.records import Record
from ...datasets.core.text import Text, translated, verbatim
from .economics import (
    MAX_AGE_YEARS,
    NoOptimumError,
    Optimum,
    annuity,
    critical_break_rate,
    growth_rate,
    life_cycle_optimum,
    walski_years,
)

Amount = Annotated[float, Field(ge=0, le=1e12)]
Price = Annotated[float, Field(ge=0.01, le=1e12)]
Age = Annotated[float, Field(ge=0, le=MAX_AGE_YEARS)]
Found = TypeVar("Found")

VARIANTS = {
    "repair_only": translated("repair only"),
    "with_social_cost": translated("with social cost"),
    "with_failure_cost": translated("with cost of failure"),
}
METHODS = {
    "walski": translated("Walski's year"),
    "life_cycle": translated("Life-cycle optimum"),
    "repeated": translated("Optimum with every generation renewed"),
}
VARIED = (
    "constant_until_years",
    "doubling_years",
    "breaks_per_km_year",
    "cost_per_km_eur",
    "repair_cost_eur",
    "social_cost_eur",
    "failure_cost_eur",
    "interest_percent",
    "depreciation_years",
)
FACTORS = (0.5, 2.0)


class PipeEconomics(Record):
    """The defaults for breaks and finance are those of asbestos cement in table 2 of Kiwa BTO 2005.047."""

    cost_per_km_eur: Price
    repair_cost_eur: Price
    social_cost_eur: Amount = 0.0
    failure_cost_eur: Amount = 0.0  # the damage if a break does its worst, such as breaching a dike
    failure_probability: float = Field(default=1.0, ge=0, le=1)  # of that damage, given a break
    interest_percent: float = Field(default=3.0, ge=-10, le=50)
    depreciation_years: float = Field(default=30.0, ge=1, le=MAX_AGE_YEARS)
    breaks_per_km_year: Amount = 0.1
    constant_until_years: Age = 80.0
    doubled_at_years: Age = 100.0

    # Only Walski's formula takes these.
    growth_percent: float | None = Field(default=None, ge=0, le=100)
    valve_cost_eur: Amount = 0.0
    valves_per_km_year: Amount = 0.0
    water_cost_eur_per_m3: Amount = 0.0
    leakage_m3_per_km_year: Amount = 0.0
    detection_eur_per_km_year: Amount = 0.0

    @model_validator(mode="after")
    def _breaks_grow(self) -> Self:
        growth_rate(self.constant_until_years, self.doubled_at_years)
        return self

    @property
    def break_cost_eur(self) -> float:
        return self.repair_cost_eur + self.social_cost_eur + self.failure_probability * self.failure_cost_eur

    @property
    def doubling_years(self) -> float:
        return self.doubled_at_years - self.constant_until_years

    @property
    def growth_per_year(self) -> float:
        if self.growth_percent is None:
            return growth_rate(self.constant_until_years, self.doubled_at_years)
        return self.growth_percent / 100


@dataclass(frozen=True)
class Answers:
    """A method that finds no optimum gives None, and `reasons` says why under its name."""

    break_cost_eur: float
    annuity_eur_per_km_year: float
    critical_breaks_per_km_year: float
    walski_years: float | None
    life_cycle: Optimum | None
    repeated: Optimum | None
    reasons: dict[str, Text]

    def as_row(self) -> dict[str, float | None]:
        row = {
            "critical_breaks_per_km_year": self.critical_breaks_per_km_year,
            "break_cost_eur": self.break_cost_eur,
            "annuity_eur_per_km_year": self.annuity_eur_per_km_year,
            "walski_years": self.walski_years,
        }
        for prefix, best, cost in (("", self.life_cycle, "present_eur"), ("repeated_", self.repeated, "yearly_eur")):
            row[f"{prefix}optimum_years"] = best and best.age_years
            row[f"{prefix}near_optimal_from_years"] = best and best.from_years
            row[f"{prefix}near_optimal_to_years"] = best and best.to_years
            row[f"{prefix}least_{cost}_per_km"] = best and best.cost_eur
        return row


@dataclass(frozen=True)
class Variation:
    name: str
    factor: float
    value: float
    answers: Answers


@dataclass(frozen=True)
class EconomicsStudy:
    """`variants` adds the costs of a break one by one. `sensitivity` has each input halved and doubled, by variant."""

    pipe: PipeEconomics
    variants: dict[str, Answers]
    sensitivity: dict[str, list[Variation]]

    @property
    def fullest(self) -> str:
        """The variant with every cost that was given."""
        return list(self.variants)[-1]

    def sensitivity_rows(self) -> list[dict[str, object]]:
        return [
            {"variant": variant, "input": one.name, "factor": one.factor, "value": one.value, **one.answers.as_row()}
            for variant, variations in self.sensitivity.items()
            for one in variations
        ]

    @property
    def warnings(self) -> list[Text]:
        return [
            verbatim("{method} ({variant}): {why}").format(method=METHODS[method], variant=VARIANTS[name], why=why)
            for name, answers in self.variants.items()
            for method, why in answers.reasons.items()
        ]


def study_economics(pipe: PipeEconomics) -> EconomicsStudy:
    pipes = {"repair_only": pipe.model_copy(update={"social_cost_eur": 0.0, "failure_cost_eur": 0.0})}
    if pipe.social_cost_eur:
        pipes["with_social_cost"] = pipe.model_copy(update={"failure_cost_eur": 0.0})
    if pipe.failure_cost_eur:
        pipes["with_failure_cost"] = pipe
    variants = {name: _answers(one) for name, one in pipes.items()}
    return EconomicsStudy(pipe, variants, {name: _variations(one) for name, one in pipes.items()})


def _answers(pipe: PipeEconomics) -> Answers:
    cost_eur, interest = pipe.cost_per_km_eur, pipe.interest_percent / 100
    breaks_eur = pipe.breaks_per_km_year * pipe.break_cost_eur
    others_eur = pipe.valve_cost_eur * pipe.valves_per_km_year
    others_eur += pipe.water_cost_eur_per_m3 * pipe.leakage_m3_per_km_year
    reasons: dict[str, Text] = {}

    def attempt(method: str, compute: Callable[[], Found]) -> Found | None:
        try:
            return compute()
        except NoOptimumError as error:
            reasons[method] = error.text
            return None

    def walski() -> float:
        return walski_years(
            cost_eur,
            breaks_eur + others_eur,
            pipe.growth_per_year,
            interest=interest,
            detection_eur_per_km_year=pipe.detection_eur_per_km_year,
        )

    cycle = (cost_eur, breaks_eur, pipe.constant_until_years, pipe.doubled_at_years)
    return Answers(
        pipe.break_cost_eur,
        annuity(cost_eur, interest=interest, years=pipe.depreciation_years),
        critical_break_rate(cost_eur, pipe.break_cost_eur, interest=interest, years=pipe.depreciation_years),
        attempt("walski", walski),
        attempt("life_cycle", lambda: life_cycle_optimum(*cycle, interest=interest)),
        attempt("repeated", lambda: life_cycle_optimum(*cycle, interest=interest, repeated=True)),
        reasons,
    )


def _variations(pipe: PipeEconomics) -> list[Variation]:
    found = []
    for name in (name for name in VARIED if getattr(pipe, name)):
        for factor in FACTORS:
            value = factor * getattr(pipe, name)
            changes = {name: value}
            if name == "constant_until_years":  # the growth starts at another age, and keeps its pace
                changes["doubled_at_years"] = value + max(pipe.doubling_years, 1.0)
            elif name == "doubling_years":
                value = max(value, 1.0)
                changes = {"doubled_at_years": pipe.constant_until_years + value}
            found.append(Variation(name, factor, value, _answers(pipe.model_copy(update=changes))))
    return found
