"""The condition number of a segment as it ages, and its life, for many draws of what is uncertain."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ....datasets.core.records import Floats
from . import stresses
from .settings import ConditionSettings, MaterialValues, SoilValues
from .stresses import Value

_NO_WALL_MM = 1e-3
_LEAST_FACTOR = 0.05  # a normal draw must not make a wall or a strength negative


@dataclass(frozen=True)
class Segment:
    """All that a segment's life depends on. `conditioned_age` is infinite if the water never is."""

    material: str
    diameter_mm: float
    wall_mm: float
    joint_spacing_m: float
    pressure_bar: float
    depth_m: float
    soil: str
    groundwater_depth_m: float
    road_distance_m: float
    traffic_class: int
    settlement_mm_year: float
    trough_width_m: float
    conditioned_age: float = np.inf
    ageing_factor: float = 1.0

    def repaired(self, settings: ConditionSettings) -> "Segment":
        """The PVC segment that takes its place."""
        if self.material == "pvc":
            return self
        return replace(
            self,
            material="pvc",
            wall_mm=float(catalogue_wall_mm(self.diameter_mm, settings.pvc)),
            joint_spacing_m=settings.pvc.joint_spacing_m,
            conditioned_age=np.inf,
        )


def catalogue_wall_mm(diameter_mm: Value, material: MaterialValues) -> Value:
    return np.maximum(material.least_wall_mm, material.wall_per_diameter * diameter_mm)


@lru_cache(maxsize=2)
def _chance(seed: int, draws: int) -> tuple[Floats, Floats]:
    """All segments share their draws, so that two results differ by their input and not by luck."""
    generator = np.random.default_rng(seed)
    return generator.standard_normal((8, draws)), generator.random((2, draws))


class Draws:
    """A segment's draws. Stiffness is that of the wall as laid, so the condition number never falls with age."""

    def __init__(self, segment: Segment, settings: ConditionSettings) -> None:
        material: MaterialValues = getattr(settings, segment.material)
        soil: SoilValues = getattr(settings, segment.soil)
        normal, (loss_chance, self._time_of_year) = _chance(settings.seed, settings.draws)
        self._horizon, self._material, self._conditioned_age = settings.horizon_years, material, segment.conditioned_age

        def vary(row: int, variation: float) -> Floats:
            return np.maximum(1 + variation * normal[row], _LEAST_FACTOR)

        wall = segment.wall_mm / (1 - 2 * material.wall_variation) * vary(0, material.wall_variation)
        outer = segment.diameter_mm + 2 * wall * material.diameter_is_bore
        wall = np.minimum(wall, outer / 2)
        cover, water = 1000 * segment.depth_m * vary(1, settings.depth_variation), 1000 * segment.groundwater_depth_m
        pressure = segment.pressure_bar / 10 * vary(2, settings.pressure_variation)
        heavy, stiff = (1e-6 * vary(row, settings.soil_variation) for row in (3, 4))
        strength = material.strength_mpa * vary(5, material.strength_variation)
        allowed = np.radians(material.allowed_rotation_deg) * vary(6, material.rotation_variation)

        lasting = stresses.soil_load(outer, cover, water, soil.dry_kn_m3 * heavy, soil.wet_kn_m3 * heavy)
        lasting += stresses.own_weight(outer, wall, material.density_kg_m3) - stresses.buoyancy(outer, cover, water)
        wheel_n = 1000 * settings.wheel_loads_kn[segment.traffic_class]
        passing = stresses.traffic_load(wheel_n, outer, cover, 1000 * segment.road_distance_m)
        sinking, trough = segment.settlement_mm_year, 1000 * segment.trough_width_m
        creeping, bedding = material.lasting_modulus_mpa, settings.bedding_deg
        bending = stresses.bending_stress(sinking, trough, outer, wall, creeping, soil.spring_kn_m3 * stiff)

        # Loads are kept as shares of the strength when new.
        self._wall, self._outer, self._pressure = wall, outer, pressure / strength
        self._lasting = stresses.ring_moment(lasting, pressure, outer, wall, creeping, bedding) / strength
        self._passing = stresses.ring_moment(passing, pressure, outer, wall, material.modulus_mpa, bedding) / strength
        self._bending_per_year = bending / strength
        self._turning_per_year = stresses.joint_rotation(sinking, trough, 1000 * segment.joint_spacing_m) / allowed
        self.loss_mm_year = segment.ageing_factor * _loss_speed(material, loss_chance)
        spread = np.exp(material.weakening_log_deviation * normal[7])
        self._weakening = segment.ageing_factor * material.weakening_per_year * spread

    def parts(self, age_years: Value) -> tuple[Floats, Floats]:
        """Stress over failure stress, and joint rotation over allowed rotation."""
        material, wall, weaker = self._material, self._wall, 1.0
        if material.loss_scale_mm_year:
            spared = material.conditioning_stops_share * np.maximum(age_years - self._conditioned_age, 0)
            wall = np.maximum(wall - self.loss_mm_year * (age_years - spared), _NO_WALL_MM)
        if material.weakening_per_year:
            weaker = np.exp(np.minimum(self._weakening * age_years, 50))
        hoop = stresses.hoop_stress(self._pressure * weaker, self._outer, wall)
        # A passing wheel meets the short-term strength, which does not fall.
        ring = stresses.ring_stress(self._lasting * weaker + self._passing, wall)
        stress = stresses.von_mises(hoop, ring, self._bending_per_year * age_years * weaker, material.poisson)
        return stress, self._turning_per_year * age_years

    def condition(self, age_years: Value) -> Floats:
        return np.maximum(*self.parts(age_years))

    def lives(self) -> Floats:
        """The age at which each draw fails: its year by bisection, any moment in it. Infinite past the horizon."""
        survived = np.zeros(len(self._wall))
        for power in reversed(range(self._horizon.bit_length())):
            survived += 2.0**power * (self.condition(survived + 2.0**power) < 1)
        return np.where(survived < self._horizon, survived + self._time_of_year, np.inf)


def _loss_speed(material: MaterialValues, chance: Floats) -> Floats:
    if not material.loss_scale_mm_year or material.no_loss_share == 1:
        return np.zeros_like(chance)
    exceeded = np.minimum((1 - chance) / (1 - material.no_loss_share), 1)
    return material.loss_scale_mm_year * np.abs(np.log(exceeded)) ** (1 / material.loss_shape)
