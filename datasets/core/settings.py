"""The choices behind an analysis that a user may change. docs/method/assumptions.md gives the origin of each."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from .records import Record
from .yaml_files import read_yaml

Fraction = Annotated[float, Field(gt=0, le=1)]


class Settings(Record):
    """Every default is the published method's value, or this project's choice where the method is silent."""

    # The requirement: P_eis = share / (norm * length_effect)
    share: Fraction = 0.01
    length_effect: float = Field(default=10.0, ge=1)

    # Leaks
    pipe_length_m: PositiveFloat = 50.0
    gaping_share: Fraction = 0.25
    high_water_days: PositiveFloat = 10.0
    repair_days: NonNegativeFloat = 8.0
    depth_m: PositiveFloat = 1.25
    crater_wall_deg: float = Field(default=30.0, gt=0, lt=90)
    gas_overlap_bar: float = Field(default=0.2, ge=0.1, le=1)

    # Zones
    zone1_crest_m: PositiveFloat = 3.0
    zone1_slope_clay: PositiveFloat = 2.0
    zone1_slope_sand: PositiveFloat = 4.0
    zone2_crater_depths: NonNegativeFloat = 1.5
    foreland_from_m: PositiveFloat = 10.0
    near_hinterland_from_m: PositiveFloat = 10.0
    hinterland_from_m: PositiveFloat = 25.0

    # The foreland: a crater that leaves this much cover opens no entry point for piping
    foreland_cover_left_m: PositiveFloat = 1.0

    # Slope stability
    model_factor_uplift_van: PositiveFloat = 1.06
    model_factor_bishop: PositiveFloat = 1.11
    min_slip_depth_m: NonNegativeFloat = 1.0
    clay_drop_entry_m: NonNegativeFloat = 1.0
    clay_drop_crest_m: NonNegativeFloat = 1.5
    sand_head_entry: Fraction = 0.5
    sand_head_toe: Fraction = 0.25
    drawdown_share: Fraction = 1.0

    @model_validator(mode="after")
    def _zones_in_order(self) -> Self:
        if self.hinterland_from_m <= self.near_hinterland_from_m:
            raise ValueError("hinterland_from_m must be more than near_hinterland_from_m")
        return self

    def changes(self) -> dict[str, float]:
        """The settings that differ from their defaults."""
        return self.model_dump(exclude_defaults=True)


DEFAULT_SETTINGS = Settings()


def read_settings(path: Path | str) -> Settings:
    """Settings from a YAML file that names those to change. Raises `InputError` for an unknown name or a bad value."""
    return read_yaml(path, Settings)
