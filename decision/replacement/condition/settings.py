"""Every value that the condition model takes for granted. `wording.basis_of` gives the origin of each."""

from typing import Annotated, Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from ....datasets.core.records import Record

Share = Annotated[float, Field(ge=0, le=1)]
Variation = Annotated[float, Field(ge=0, le=0.3)]
Size = Annotated[float, Field(ge=1e-3, le=1e6)]
Amount = Annotated[float, Field(ge=0, le=1e3)]
SoilName = Literal["sand", "clay", "peat"]

MATERIALS = ("asbestos_cement", "grey_cast_iron", "pvc")
SOILS = ("sand", "clay", "peat")

# What a row may give for itself, with the least and the most that is believed.
SITE_LIMITS = {
    "pressure_bar": (0, 100),
    "depth_m": (0.1, 30),
    "length_m": (0.001, 1e6),
    "groundwater_depth_m": (0, 500),
    "road_distance_m": (0, 1e5),
    "traffic_class": (0, 3),
    "settlement_mm_year": (0, 100),
    "trough_width_m": (0.5, 1000),
    "conditioned_year": (1800, 2500),
}


def _site(name: str, default: float | None) -> Any:
    least, most = SITE_LIMITS[name]
    return Field(default=default, ge=least, le=most)


class MaterialValues(Record):
    """A pipe material. A `_variation` is a standard deviation over the mean; `lasting_` is under long-term load."""

    modulus_mpa: Size
    lasting_modulus_mpa: Size
    strength_mpa: Size
    strength_variation: Variation = 0.1
    poisson: float = Field(ge=0, le=0.5)
    density_kg_m3: Size
    # The catalogue wall is the larger of the least wall and a share of the diameter.
    least_wall_mm: Size
    wall_per_diameter: float = Field(ge=0, le=0.2)
    wall_variation: Variation
    diameter_is_bore: bool
    joint_spacing_m: Size
    allowed_rotation_deg: Size
    rotation_variation: Variation = 0.1
    # Leaching or graphitisation: none for a share of the segments, a Weibull speed for the rest.
    no_loss_share: Share = 0.0
    loss_shape: float = Field(default=1.0, ge=0.2, le=100)
    loss_scale_mm_year: Amount = 0.0
    conditioning_stops_share: Share = 0.0
    # Slow crack growth: the strength under lasting load falls exponentially, at a lognormal speed.
    weakening_per_year: Share = 0.0
    weakening_log_deviation: float = Field(default=0.0, ge=0, le=3)


class SoilValues(Record):
    """A soil's weight above and below the water table, and its modulus of subgrade reaction."""

    dry_kn_m3: float = Field(ge=1, le=30)
    wet_kn_m3: float = Field(ge=9.81, le=30)
    spring_kn_m3: Size


class ConditionSettings(Record):
    """The size of the simulation, the values that a blank cell takes, and those of each material and soil.

    A YAML file or a call names only what it changes, also within a material or a soil. A value that is out of range is
    refused.
    """

    segment_m: float = Field(default=7.0, ge=1, le=100)
    draws: int = Field(default=5000, ge=100, le=1_000_000)
    horizon_years: int = Field(default=300, ge=10, le=1000)
    histories: int = Field(default=100, ge=2, le=10_000)
    smoothing_years: int = Field(default=5, ge=0, le=50)
    seed: int = Field(default=0, ge=0)

    # For a row that does not give its own.
    pressure_bar: float = _site("pressure_bar", 3.5)
    depth_m: float = _site("depth_m", 1.0)
    length_m: float = _site("length_m", 1000.0)
    soil: SoilName = "sand"
    groundwater_depth_m: float = _site("groundwater_depth_m", 1.0)
    road_distance_m: float = _site("road_distance_m", 1.0)
    traffic_class: int = _site("traffic_class", 2)
    settlement_mm_year: float = _site("settlement_mm_year", 0.5)
    trough_width_m: float = _site("trough_width_m", 5.0)
    conditioned_year: int | None = _site("conditioned_year", None)

    depth_variation: Variation = 0.1
    pressure_variation: Variation = 0.1
    soil_variation: Variation = 0.1
    bedding_deg: float = Field(default=90.0, ge=0, le=180)
    wheel_loads_kn: tuple[Amount, Amount, Amount, Amount] = (0.0, 25.0, 50.0, 100.0)  # by traffic class

    asbestos_cement: MaterialValues = MaterialValues(
        modulus_mpa=22_500,
        lasting_modulus_mpa=22_500,
        strength_mpa=23.5,
        poisson=0.2,
        density_kg_m3=2000,
        least_wall_mm=10,
        wall_per_diameter=0.085,
        wall_variation=0.12,
        diameter_is_bore=True,
        joint_spacing_m=4,
        allowed_rotation_deg=4,
        no_loss_share=0.23,
        loss_shape=1.59,
        loss_scale_mm_year=0.094,
        conditioning_stops_share=0.5,
    )
    grey_cast_iron: MaterialValues = MaterialValues(
        modulus_mpa=105_000,
        lasting_modulus_mpa=105_000,
        strength_mpa=175,
        poisson=0.26,
        density_kg_m3=7200,
        least_wall_mm=8.5,
        wall_per_diameter=0.04,
        wall_variation=0.1,
        diameter_is_bore=True,
        joint_spacing_m=4,
        allowed_rotation_deg=3,
        loss_shape=1.5,
        loss_scale_mm_year=0.04,
    )
    pvc: MaterialValues = MaterialValues(
        modulus_mpa=3200,
        lasting_modulus_mpa=1200,
        strength_mpa=52,
        poisson=0.38,
        density_kg_m3=1400,
        least_wall_mm=2,
        wall_per_diameter=0.03,
        wall_variation=0.03,
        diameter_is_bore=False,
        joint_spacing_m=10,
        allowed_rotation_deg=4,
        weakening_per_year=0.01,
        weakening_log_deviation=0.65,
    )
    sand: SoilValues = SoilValues(dry_kn_m3=17, wet_kn_m3=20, spring_kn_m3=20_000)
    clay: SoilValues = SoilValues(dry_kn_m3=15, wet_kn_m3=17, spring_kn_m3=5000)
    peat: SoilValues = SoilValues(dry_kn_m3=10, wet_kn_m3=11, spring_kn_m3=1000)

    def __hash__(self) -> int:
        """Results are cached by their settings."""
        return hash(tuple(self.__dict__.values()))

    @field_validator(*MATERIALS, *SOILS, mode="before")
    @classmethod
    def _over_the_defaults(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, dict):
            return given
        defaults = cls.model_fields[str(info.field_name)].default
        return defaults.model_dump() | given


DEFAULT_CONDITION_SETTINGS = ConditionSettings()
