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
FACTORS = (0.5, 2.0)  # the sensitivity halves and doubles each of `VARIED`
_LEAST_DOUBLING_YEARS = 1.0  # `growth_rate` refuses less


class PipeEconomics(Record):
    """What a pipe costs to replace and to repair, and how its breaks grow with age.

    A new pipe has `breaks_per_km_year`. That holds until `constant_until_years`, and has doubled at `doubled_at_years`.
    The repair and social costs are per break, and the interest is net of inflation. The defaults for breaks and finance
    are those of asbestos cement in table 2 of Kiwa BTO 2005.047. A value that is out of range is refused.
    """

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

    # Only Walski's formula takes these. Without `growth_percent` its growth follows from the two ages above.
    growth_percent: float | None = Field(default=None, ge=0, le=100)
    valve_cost_eur: Amount = 0.0
    valves_per_km_year: Amount = 0.0
    water_cost_eur_per_m3: Amount = 0.0
    leakage_m3_per_km_year: Amount = 0.0
    detection_eur_per_km_year: Amount = 0.0

    @model_validator(mode="after")
    def _breaks_grow(self) -> Self:
        growth_rate(self.constant_until_years, self.doubled_at_years)  # raises if they do not
        return self

    @property
    def break_cost_eur(self) -> float:
        """The expected cost of one break."""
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
    """What each method finds for one pipe. One that finds no optimum gives None, and `reasons` says why."""

    break_cost_eur: float
    annuity_eur_per_km_year: float
    critical_breaks_per_km_year: float
    walski_years: float | None
    life_cycle: Optimum | None
    repeated: Optimum | None
    reasons: dict[str, Text]

    def as_row(self) -> dict[str, float | None]:
        """The figures under the names that the JSON and the workbook use."""
        row = {
            "critical_breaks_per_km_year": self.critical_breaks_per_km_year,
            "break_cost_eur": self.break_cost_eur,
            "annuity_eur_per_km_year": self.annuity_eur_per_km_year,
            "walski_years": self.walski_years,
        }
        for prefix, best, cost in (("", self.life_cycle, "present_eur"), ("repeated_", self.repeated, "yearly_eur")):
            row[f"{prefix}optimum_years"] = best.age_years if best else None
            row[f"{prefix}near_optimal_from_years"] = best.from_years if best else None
            row[f"{prefix}near_optimal_to_years"] = best.to_years if best else None
            row[f"{prefix}least_{cost}_per_km"] = best.cost_eur if best else None
        return row


@dataclass(frozen=True)
class Variation:
    """The answers with the input `name` multiplied by `factor`, which makes it `value`."""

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
        """A flat row for each variant, input and factor."""
        rows = []
        for variant, variations in self.sensitivity.items():
            for variation in variations:
                row = {
                    "variant": variant,
                    "input": variation.name,
                    "factor": variation.factor,
                    "value": variation.value,
                }
                rows.append(row | variation.answers.as_row())
        return rows

    @property
    def warnings(self) -> list[Text]:
        return [
            verbatim("{method} ({variant}): {why}").format(method=METHODS[method], variant=VARIANTS[name], why=why)
            for name, answers in self.variants.items()
            for method, why in answers.reasons.items()
        ]


def study_economics(pipe: PipeEconomics) -> EconomicsStudy:
    """The critical break rate, Walski's year and the life-cycle optimum of a pipe (Kiwa BTO 2005.047, chapter 4).

    Each is found with the cost of repair alone, and again with the social cost and the cost of failure if those are
    given. A method that finds no optimum raises nothing; the result's `warnings` say why.
    """
    pipes = {"repair_only": pipe.model_copy(update={"social_cost_eur": 0.0, "failure_cost_eur": 0.0})}
    if pipe.social_cost_eur:
        pipes["with_social_cost"] = pipe.model_copy(update={"failure_cost_eur": 0.0})
    if pipe.failure_cost_eur:
        pipes["with_failure_cost"] = pipe
    return EconomicsStudy(
        pipe,
        variants={name: _answers(variant) for name, variant in pipes.items()},
        sensitivity={name: _variations(variant) for name, variant in pipes.items()},
    )


def _answers(pipe: PipeEconomics) -> Answers:
    cost_eur = pipe.cost_per_km_eur
    interest = pipe.interest_percent / 100
    breaks_eur = pipe.breaks_per_km_year * pipe.break_cost_eur
    valves_eur = pipe.valve_cost_eur * pipe.valves_per_km_year
    lost_water_eur = pipe.water_cost_eur_per_m3 * pipe.leakage_m3_per_km_year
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
            breaks_eur + (valves_eur + lost_water_eur),
            pipe.growth_per_year,
            interest=interest,
            detection_eur_per_km_year=pipe.detection_eur_per_km_year,
        )

    def life_cycle(*, repeated: bool) -> Optimum:
        return life_cycle_optimum(
            cost_eur, breaks_eur, pipe.constant_until_years, pipe.doubled_at_years, interest=interest, repeated=repeated
        )

    return Answers(
        break_cost_eur=pipe.break_cost_eur,
        annuity_eur_per_km_year=annuity(cost_eur, interest=interest, years=pipe.depreciation_years),
        critical_breaks_per_km_year=critical_break_rate(
            cost_eur, pipe.break_cost_eur, interest=interest, years=pipe.depreciation_years
        ),
        walski_years=attempt("walski", walski),
        life_cycle=attempt("life_cycle", lambda: life_cycle(repeated=False)),
        repeated=attempt("repeated", lambda: life_cycle(repeated=True)),
        reasons=reasons,
    )


def _variations(pipe: PipeEconomics) -> list[Variation]:
    """An input that is 0 stays 0 under any factor, and is passed over."""
    return [_variation(pipe, name, factor) for name in VARIED if getattr(pipe, name) for factor in FACTORS]


def _variation(pipe: PipeEconomics, name: str, factor: float) -> Variation:
    value = factor * getattr(pipe, name)
    if name == "constant_until_years":  # the growth starts at another age, and keeps its pace
        changes = {name: value, "doubled_at_years": value + max(pipe.doubling_years, _LEAST_DOUBLING_YEARS)}
    elif name == "doubling_years":
        value = max(value, _LEAST_DOUBLING_YEARS)
        changes = {"doubled_at_years": pipe.constant_until_years + value}
    else:
        changes = {name: value}
    return Variation(name, factor, value, _answers(pipe.model_copy(update=changes)))
