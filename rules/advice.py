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
    """The advised band of connections in a valve section, and the usual caps on its size."""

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
    """The ages between which pipes of a material, laid in the year `laid_to` or before, are renewed.

    Without a material it fits any.
    """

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
    """What it costs to replace a main, and to repair one break."""

    replace_eur_per_km: PositiveFloat
    repair_eur: PositiveFloat


class AdviceRules(Record):
    """The thresholds of the advice beside each verdict. Advice never turns VB into FV."""

    format_version: Literal[1]
    valve_sections: SectionLimits
    windows_are_examples: bool = False
    windows: tuple[Window, ...]  # the first that fits a pipe counts
    # For the critical break rate
    interest: float = Field(ge=0, le=0.5)
    years: float = Field(ge=1, le=1000)
    social_cost_eur: NonNegativeFloat  # of one break, on top of its repair
    usual_costs: Costs  # for a material that is not in `costs`
    costs: dict[Material, Costs] = Field(default_factory=dict)


def load_advice(path: Path | str | None = None) -> AdviceRules:
    """The thresholds in the file at `path`, or the shipped ones. Raises `InputError` if the file cannot be used."""
    return _shipped() if path is None else read_yaml(path, AdviceRules)


@cache
def _shipped() -> AdviceRules:
    return read_yaml(SHIPPED_ADVICE, AdviceRules)
