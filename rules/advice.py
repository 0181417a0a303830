"""The advice file, format version 1."""

from functools import cache
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ..datasets.core.records import Material, Record
from ..datasets.core.text import InputError, translated
from ..datasets.core.yaml_files import read_yaml

SHIPPED_ADVICE = Path(__file__).parent / "advice.yaml"

_BACKWARD = translated("ends before it starts")


class SectionLimits(Record):
    fewest_connections: PositiveFloat
    most_connections: PositiveFloat
    cap_connections: PositiveFloat
    cap_length_m: PositiveFloat

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.most_connections < self.fewest_connections:
            raise InputError(_BACKWARD)
        return self


class Window(Record):
    """Without a material it fits any."""

    material: Material | None = None
    laid_to: int = 9999
    from_years: int = Field(ge=0)
    to_years: int

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.to_years < self.from_years:
            raise InputError(_BACKWARD)
        return self


class Costs(Record):
    replace_eur_per_km: PositiveFloat
    repair_eur: PositiveFloat


class AdviceRules(Record):
    format_version: Literal[1]
    valve_sections: SectionLimits
    windows_are_examples: bool = False
    windows: tuple[Window, ...]
    interest: float = Field(ge=0, le=0.5)
    years: float = Field(ge=1, le=1000)
    social_cost_eur: NonNegativeFloat
    usual_costs: Costs
    costs: dict[Material, Costs] = Field(default_factory=dict)


def load_advice(path: Path | str | None = None) -> AdviceRules:
    """The thresholds in this file, or the shipped ones."""
    return _shipped() if path is None else read_yaml(path, AdviceRules)


@cache
def _shipped() -> AdviceRules:
    return read_yaml(SHIPPED_ADVICE, AdviceRules)
