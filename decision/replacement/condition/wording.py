"""The names of the model's values, and where each comes from."""

from dataclasses import dataclass

from ....datasets.core.text import Text, translated, verbatim
from .settings import DEFAULT_CONDITION_SETTINGS, MATERIALS, SOILS, ConditionSettings

SOIL_NAMES = {"sand": translated("sand"), "clay": translated("clay"), "peat": translated("peat")}
LABELS = {
    "segment_m": translated("Segment (m)"),
    "draws": translated("Draws"),
    "horizon_years": translated("Horizon (years)"),
    "histories": translated("Histories"),
    "smoothing_years": translated("Years averaged on each side"),
    "seed": translated("Seed"),
    "wall_mm": translated("Catalogue wall (mm)"),
    "pressure_bar": translated("Pressure (bar)"),
    "depth_m": translated("Soil above the pipe (m)"),
    "length_m": translated("Length (m)"),
    "soil": translated("Soil"),
    "groundwater_depth_m": translated("Groundwater below ground (m)"),
    "road_distance_m": translated("Distance to the road (m)"),
    "traffic_class": translated("Traffic class"),
    "settlement_mm_year": translated("Differential settlement (mm a year)"),
    "trough_width_m": translated("Width i of the settlement trough (m)"),
    "conditioned_year": translated("Water conditioned since"),
    "depth_variation": translated("Variation of the depth"),
    "pressure_variation": translated("Variation of the pressure"),
    "soil_variation": translated("Variation of the soil values"),
    "bedding_deg": translated("Bedding angle (°)"),
    "wheel_loads_kn": translated("Wheel load in class 0 to 3 (kN)"),
    "modulus_mpa": translated("Modulus, short term (MPa)"),
    "lasting_modulus_mpa": translated("Modulus, long term (MPa)"),
    "strength_mpa": translated("Failure stress (MPa)"),
    "strength_variation": translated("Variation of the failure stress"),
    "poisson": translated("Poisson's ratio"),
    "density_kg_m3": translated("Density (kg/m³)"),
    "least_wall_mm": translated("Least wall (mm)"),
    "wall_per_diameter": translated("Wall over diameter"),
    "wall_variation": translated("Variation of the wall"),
    "diameter_is_bore": translated("The diameter is the inner one"),
    "joint_spacing_m": translated("Distance between joints (m)"),
    "allowed_rotation_deg": translated("Allowed joint rotation (°)"),
    "rotation_variation": translated("Variation of the allowed rotation"),
    "no_loss_share": translated("Share without wall loss"),
    "loss_shape": translated("Wall loss, Weibull shape"),
    "loss_scale_mm_year": translated("Wall loss, Weibull scale (mm a year)"),
    "conditioning_stops_share": translated("Share of the loss that conditioning stops"),
    "weakening_per_year": translated("Median fall of the strength, a year"),
    "weakening_log_deviation": translated("Deviation of its logarithm"),
    "dry_kn_m3": translated("Weight above groundwater (kN/m³)"),
    "wet_kn_m3": translated("Weight when saturated (kN/m³)"),
    "spring_kn_m3": translated("Modulus of subgrade reaction (kN/m³)"),
}

_KWR = verbatim("KWR BTO 2022.049")
_MAKER = translated("a maker's data for PVC-U")
_ASSUMED = translated("assumed")
_IN_VIEW = translated("assumed, with KWR's results in view")
_YOURS = translated("your setting")
# The settings that each source accounts for. All others are assumed.
_FROM_KWR = (
    "segment_m",
    "draws",
    "horizon_years",
    "histories",
    "depth_m",
    "depth_variation",
    "pressure_variation",
    "soil_variation",
    "pvc.wall_variation",
    "asbestos_cement.wall_variation",
    "asbestos_cement.no_loss_share",
    "asbestos_cement.loss_shape",
    "asbestos_cement.loss_scale_mm_year",
)
_FROM_MAKER = ("pvc.modulus_mpa", "pvc.lasting_modulus_mpa", "pvc.strength_mpa", "pvc.poisson")
_WITH_RESULTS_IN_VIEW = (
    "settlement_mm_year",
    "trough_width_m",
    "pvc.weakening_per_year",
    "pvc.weakening_log_deviation",
    "pvc.allowed_rotation_deg",
    "asbestos_cement.allowed_rotation_deg",
    "asbestos_cement.least_wall_mm",
    "asbestos_cement.conditioning_stops_share",
)
_SOURCES: dict[str, Text] = {
    **dict.fromkeys(_FROM_KWR, _KWR),
    **dict.fromkeys(_FROM_MAKER, _MAKER),
    **dict.fromkeys(_WITH_RESULTS_IN_VIEW, _IN_VIEW),
}


@dataclass(frozen=True)
class Basis:
    """One setting with its origin. `group` is a material or a soil, or empty for a general setting."""

    group: str
    name: str
    value: object
    source: Text

    @property
    def key(self) -> str:
        return _key(self.group, self.name)


def basis_of(settings: ConditionSettings) -> list[Basis]:
    """Every setting with its origin: a source, an assumption, or the user if it differs from the default."""
    defaults = _by_group(DEFAULT_CONDITION_SETTINGS)
    basis = []
    for group, values in _by_group(settings).items():
        for name, value in values.items():
            source = _SOURCES.get(_key(group, name), _ASSUMED) if value == defaults[group][name] else _YOURS
            basis.append(Basis(group, name, value, source))
    return basis


def _key(group: str, name: str) -> str:
    return f"{group}.{name}" if group else name


def _by_group(settings: ConditionSettings) -> dict[str, dict[str, object]]:
    general = settings.model_dump()
    groups = {group: general.pop(group) for group in (*MATERIALS, *SOILS)}
    return {"": general} | groups
