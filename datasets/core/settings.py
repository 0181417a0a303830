"""The choices behind an analysis that a user may change. docs/method/assumptions.md gives the origin of each."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from .records import Record
from .yaml_files import read_yaml

Fraction = Annotated[float, Field(gt=0, le=1)]
SlipReach = Annotated[float, Field(ge=10, le=80)]  # a cross-section ends 110 m beyond each toe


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

    # Where this project departs from the published method; `PLAIN_METHOD` turns each of these off.
    grass_by_reach: bool = True  # else by the pipe's position
    grass_margin_m: NonNegativeFloat = 1.0
    slip_reach_m: SlipReach = 80.0
    slip_reach_without_leak_m: SlipReach = 80.0
    far_craters_slip: bool = False  # as if they lay at `slip_reach_m`
    slide_width_m: NonNegativeFloat = 30.0  # 0 takes a crater to be endless along the dike
    head_dies_away: bool = True
    boil_fills_crater: bool = True
    river_fills_crater: bool = True
    most_permeability_m_s: float = Field(default=1.2e-3, gt=1e-5, le=0.1)

    @model_validator(mode="after")
    def _zones_in_order(self) -> Self:
        if self.hinterland_from_m <= self.near_hinterland_from_m:
            raise ValueError("hinterland_from_m must be more than near_hinterland_from_m")
        return self

    def changes(self) -> dict[str, float | bool]:
        """The settings that differ from their defaults."""
        return self.model_dump(exclude_defaults=True)


DEFAULT_SETTINGS = Settings()
# Deltares 11205513-002 as it is written. Where it is silent, this is what case sets of physics 1 were made with.
PLAIN_METHOD = Settings(
    grass_by_reach=False,
    slip_reach_without_leak_m=45.0,
    far_craters_slip=True,
    slide_width_m=0.0,
    head_dies_away=False,
    boil_fills_crater=False,
    river_fills_crater=False,
    most_permeability_m_s=2e-3,
)


def read_settings(path: Path | str) -> Settings:
    """Settings from a YAML file that names those to change. Raises `InputError` for an unknown name or a bad value.

    The name `plain`, unless there is a file of that name, stands for `PLAIN_METHOD`.
    """
    if str(path) == "plain" and not Path(path).exists():
        return PLAIN_METHOD
    return read_yaml(path, Settings)
