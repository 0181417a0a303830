"""The population of dikes and pipes: the file that describes it, and a seeded, space-filling draw from it."""

import warnings
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

import numpy as np
from pydantic import (
    AfterValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    ValidationError,
    model_validator,
)

from ..core.records import Core, DikeShape, Floats, Record
from ..core.yaml_files import explain, read_yaml
from .profile import Aquifer, CoverSoil, DikeDesign, Ditch, Norm, OuterBerm, RiverBank, Waves

SHIPPED_POPULATION = Path(__file__).parents[2] / "training" / "population.yaml"

_FLATTEST_WITH_BERM = 8.0  # a flatter way from the crest to the toe is foreland

Choice = TypeVar("Choice")


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if list(values) != sorted(values):
        raise ValueError("the values must rise from the least to the most")
    return values


Spread = Annotated[tuple[float, ...], Field(min_length=2), AfterValidator(_rising)]
Shares = Annotated[tuple[Annotated[float, Field(gt=0, lt=1)], ...], Field(min_length=2), AfterValidator(_rising)]
Limits = Annotated[tuple[PositiveFloat, PositiveFloat], AfterValidator(_rising)]
Weights = Annotated[dict[Choice, PositiveFloat], Field(min_length=1)]


class _Ranges(Record):
    """Fields that each hold what one property is drawn from; `population.yaml` explains them."""

    def pick(self, quantiles: Floats) -> dict[str, Any]:
        """The value of each field at its quantile."""
        picked = {}
        for (name, choices), quantile in zip(self, quantiles, strict=True):
            if isinstance(choices, dict):
                weights = np.cumsum(list(choices.values()))
                picked[name] = list(choices)[int(np.searchsorted(weights, quantile * weights[-1]))]
            else:
                picked[name] = round(float(np.interp(quantile, np.linspace(0, 1, len(choices)), choices)), 2)
        return picked


class DikeRanges(_Ranges):
    """The dike and its subsoil. The first fields matter most, and get the most even coverage."""

    cover_layer_m: Spread
    dike_height_m: Spread
    norm_years: Weights[float]
    crest_width_m: Spread
    inner_slope: Spread
    has_berm: Weights[bool]
    berm_width_m: Spread
    wave_height_m: Spread
    decimation_height_m: Spread
    lower_soil: Weights[CoverSoil]
    upper_soil: Weights[CoverSoil]
    core: Weights[Core]
    damping: Spread
    has_ditch: Weights[bool]
    outer_slope: Spread
    foreland_level_share: Spread
    berm_height_share: Spread
    body_soil: Weights[Literal["drained_clay", "dike_clay"]]
    lower_share: Spread
    pop_kpa: Spread
    leakage_length_m: Spread
    ditch_distance_m: Spread
    ditch_depth_m: Spread
    ditch_bottom_width_m: Spread
    polder_depth_m: Spread
    aquifer_thickness_m: Spread
    d70_mm: Spread
    river_reach: Weights[Literal["upper", "lower"]]
    trajectory_length_m: Spread


class RiverSideRanges(_Ranges):
    """The ground on the river side, which the dike columns do not show. By default it is straight and level."""

    has_outer_berm: Weights[bool] = Field(default={False: 1})
    outer_berm_share: Shares = (0.3, 0.3)
    outer_berm_level_share: Shares = (0.3, 0.3)
    has_bank: Weights[bool] = Field(default={False: 1})
    bank_distance_m: Spread = (30.0, 30.0)
    bank_depth_m: Spread = (2.0, 2.0)
    bank_slope: Spread = (4.0, 4.0)


class PipeRanges(Record):
    """What the pipes on each dike are drawn from."""

    sizes_per_position: PositiveInt
    diameter_mm: Limits
    water_pressure_bar: Limits
    gas_pressure_bar: Limits
    shallowest_m: PositiveFloat
    deepest_m: Annotated[float, Field(gt=0, le=5)] | None = None  # None is the usual depth
    farthest_m: Annotated[NonNegativeFloat, Field(le=1000)]


class Population(Record):
    """A population file: the dikes to draw, and the pipes to try on each."""

    format_version: Literal[1]
    dikes: DikeRanges
    river_side: RiverSideRanges = RiverSideRanges()
    pipes: PipeRanges

    @model_validator(mode="after")
    def _makes_dikes(self) -> Self:
        for quantile in (0.0, 1.0):
            picked = {"has_berm": True, "has_ditch": True, "has_outer_berm": True, "has_bank": True}
            for ranges in (self.dikes, self.river_side):
                picked = ranges.pick(np.full(len(type(ranges).model_fields), quantile)) | picked
            try:
                _ = design_from("", picked).shape.landmarks
            except ValidationError as error:
                raise explain(error) from error
        return self


def read_population(path: Path | str | None = None) -> Population:
    """The population in this file, or the shipped one. Raises `InputError` if the file cannot be used."""
    return read_yaml(path or SHIPPED_POPULATION, Population)


def draw_dikes(population: Population, count: int, seed: int) -> list[DikeDesign]:
    """This many dikes, spread evenly over the population.

    They are the start of a scrambled Sobol sequence, so a longer draw with the same `seed` begins with the same dikes.
    """
    from scipy.stats import qmc  # here, as it takes a second to load

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")
        dikes = qmc.Sobol(len(DikeRanges.model_fields), rng=seed).random(count)
    river_sides = np.random.default_rng([seed, 1]).random((count, len(RiverSideRanges.model_fields)))
    return [
        design_from(f"generated-{seed}-{number}", population.dikes.pick(dike) | population.river_side.pick(river_side))
        for number, (dike, river_side) in enumerate(zip(dikes, river_sides, strict=True), 1)
    ]


def design_from(name: str, picked: dict[str, Any]) -> DikeDesign:
    """The dike that has these values for the fields of `DikeRanges` and `RiverSideRanges`."""

    def fields(*names: str) -> dict[str, Any]:
        return {name: picked[name] for name in names}

    height, has_berm = picked["dike_height_m"], picked["has_berm"]
    outer_height_m = height * (1 - picked["foreland_level_share"])
    # The column `outer_slope` runs from the crest to the toe, so a berm makes it flatter than the slope itself.
    mean_slope, outer_berm = picked["outer_slope"], None
    if picked["has_outer_berm"] and mean_slope < _FLATTEST_WITH_BERM:
        mean_slope = round(min(mean_slope / (1 - picked["outer_berm_share"]), _FLATTEST_WITH_BERM), 2)
        width_m = (mean_slope - picked["outer_slope"]) * outer_height_m
        outer_berm = OuterBerm(width_m=width_m, level_share=picked["outer_berm_level_share"])
    shape = DikeShape(
        **fields("crest_width_m", "dike_height_m", "inner_slope", "core"),
        outer_slope=mean_slope,
        berm_width_m=picked["berm_width_m"] if has_berm else 0.0,
        berm_height_m=round(height * picked["berm_height_share"], 2) if has_berm else 0.0,
        outer_toe_m=round(-outer_height_m * mean_slope, 2),
    )
    bank = {name: picked[f"bank_{name}"] for name in RiverBank.model_fields}
    return DikeDesign(
        name=name,
        norm=Norm(**fields("norm_years", "river_reach", "trajectory_length_m")),
        shape=shape,
        **fields("cover_layer_m", "body_soil", "upper_soil", "lower_soil", "lower_share", "pop_kpa", "polder_depth_m"),
        ditch=Ditch(**{name: picked[f"ditch_{name}"] for name in Ditch.model_fields}) if picked["has_ditch"] else None,
        outer_berm=outer_berm,
        river_bank=RiverBank(**bank) if picked["has_bank"] else None,
        aquifer=Aquifer(
            thickness_m=picked["aquifer_thickness_m"],
            d70_m=picked["d70_mm"] / 1000,
            **fields("damping", "leakage_length_m"),
        ),
        waves=Waves(height_m=picked["wave_height_m"], decimation_height_m=picked["decimation_height_m"]),
    )
