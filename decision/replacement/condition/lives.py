"""The condition number of a segment as it ages, and its life, for many draws of what is uncertain.

    C = max(von Mises stress / failure stress, joint rotation / allowed rotation)

A segment has failed from C = 1 (KWR BTO 2022.049, section 2.2.2). What is drawn follows section 3.2.2 of that report;
`wording.basis_of` tells which values are the report's and which are ours.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....datasets.core.records import Floats
from . import stresses
from .settings import ConditionSettings, MaterialValues, SoilValues
from .stresses import Value

_MM_PER_M = 1000
_N_PER_KN = 1000
_BAR_PER_MPA = 10
_N_MM3_PER_KN_M3 = 1e-6

_CATALOGUE_DEVIATIONS = 2  # a catalogue wall lies this many deviations under the mean (the report's figure 4)
_NO_WALL_MM = 1e-3  # what is left of a wall that is gone, so that stresses stay finite
_LEAST_FACTOR = 0.05  # a normal draw must not make a wall or a strength negative
_MAX_WEAKENING_EXPONENT = 50  # long since failed, and short of overflow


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
    ageing_factor: float = 1.0  # scales the speed of wall loss and of weakening, for the sensitivity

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
    """The wall that is assumed for a pipe whose own is not given."""
    return np.maximum(material.least_wall_mm, material.wall_per_diameter * diameter_mm)


class _Chance(NamedTuple):
    """The random numbers behind each uncertain value, one for each draw."""

    # Standard normal.
    wall: Floats
    depth: Floats
    pressure: Floats
    soil_weight: Floats
    soil_stiffness: Floats
    strength: Floats
    allowed_rotation: Floats
    weakening: Floats
    # Uniform from 0 to 1.
    wall_loss: Floats
    time_of_year: Floats


@lru_cache(maxsize=2)
def _chance(seed: int, draws: int) -> _Chance:
    """All segments share their draws, so that two results differ by their input and not by luck."""
    generator = np.random.default_rng(seed)
    return _Chance(*generator.standard_normal((8, draws)), *generator.random((2, draws)))


def _factor(normal: Floats, variation: float) -> Floats:
    """Normal draws with a mean of 1 and this coefficient of variation."""
    return np.maximum(1 + variation * normal, _LEAST_FACTOR)


class Draws:
    """A segment's draws. Stiffness is that of the wall as laid, so the condition number never falls with age."""

    def __init__(self, segment: Segment, settings: ConditionSettings) -> None:
        material: MaterialValues = getattr(settings, segment.material)
        soil: SoilValues = getattr(settings, segment.soil)
        chance = _chance(settings.seed, settings.draws)
        self._material = material
        self._horizon_years = settings.horizon_years
        self._conditioned_age = segment.conditioned_age
        self._time_of_year = chance.time_of_year

        # The pipe and its surroundings.
        wall_mm, outer_mm = _wall_and_outer_mm(segment, material, chance)
        self._wall_mm, self._outer_mm = wall_mm, outer_mm
        cover_mm = _MM_PER_M * segment.depth_m * _factor(chance.depth, settings.depth_variation)
        pressure_mpa = segment.pressure_bar / _BAR_PER_MPA * _factor(chance.pressure, settings.pressure_variation)
        spring_n_mm3 = soil.spring_kn_m3 * (_N_MM3_PER_KN_M3 * _factor(chance.soil_stiffness, settings.soil_variation))
        trough_mm = _MM_PER_M * segment.trough_width_m

        # What the loads do to it. The material creeps under those that last, but not under a passing wheel.
        lasting_n_mm = _lasting_load(segment, settings, chance, outer_mm, wall_mm, cover_mm)
        wheel_n = _N_PER_KN * settings.wheel_loads_kn[segment.traffic_class]
        traffic_n_mm = stresses.traffic_load(wheel_n, outer_mm, cover_mm, _MM_PER_M * segment.road_distance_m)
        lasting_moment = stresses.ring_moment(
            lasting_n_mm, pressure_mpa, outer_mm, wall_mm, material.lasting_modulus_mpa, settings.bedding_deg
        )
        traffic_moment = stresses.ring_moment(
            traffic_n_mm, pressure_mpa, outer_mm, wall_mm, material.modulus_mpa, settings.bedding_deg
        )
        bending_mpa_year = stresses.bending_stress(
            segment.settlement_mm_year, trough_mm, outer_mm, wall_mm, material.lasting_modulus_mpa, spring_n_mm3
        )
        rotation_rad_year = stresses.joint_rotation(
            segment.settlement_mm_year, trough_mm, _MM_PER_M * segment.joint_spacing_m
        )

        # Each is kept as a share of what the segment bears when new.
        strength_mpa = material.strength_mpa * _factor(chance.strength, material.strength_variation)
        allowed_rad = np.radians(material.allowed_rotation_deg) * _factor(
            chance.allowed_rotation, material.rotation_variation
        )
        self._pressure = pressure_mpa / strength_mpa
        self._lasting_moment = lasting_moment / strength_mpa
        self._traffic_moment = traffic_moment / strength_mpa
        self._bending_per_year = bending_mpa_year / strength_mpa
        self._rotation_per_year = rotation_rad_year / allowed_rad

        # How fast it ages.
        self.loss_mm_year = segment.ageing_factor * _loss_speed(material, chance.wall_loss)
        lognormal = np.exp(material.weakening_log_deviation * chance.weakening)
        self._weakening_per_year = segment.ageing_factor * material.weakening_per_year * lognormal

    def parts(self, age_years: Value) -> tuple[Floats, Floats]:
        """Stress over failure stress, and joint rotation over allowed rotation."""
        wall_mm = self._wall_left_mm(age_years)
        weakening = self._weakening(age_years)
        hoop = stresses.hoop_stress(self._pressure * weakening, self._outer_mm, wall_mm)
        # A passing wheel meets the short-term strength, which does not fall.
        ring = stresses.ring_stress(self._lasting_moment * weakening + self._traffic_moment, wall_mm)
        bending = self._bending_per_year * age_years * weakening
        return stresses.von_mises(hoop, ring, bending, self._material.poisson), self._rotation_per_year * age_years

    def condition(self, age_years: Value) -> Floats:
        """The condition number C of each draw."""
        return np.maximum(*self.parts(age_years))

    def lives(self) -> Floats:
        """The age at which each draw fails: its year by bisection, any moment in it. Infinite past the horizon."""
        survived_years = np.zeros(len(self._wall_mm))
        for power in reversed(range(self._horizon_years.bit_length())):
            step_years = 2.0**power
            survives_step = self.condition(survived_years + step_years) < 1
            survived_years += step_years * survives_step
        return np.where(survived_years < self._horizon_years, survived_years + self._time_of_year, np.inf)

    def _wall_left_mm(self, age_years: Value) -> Floats:
        """The wall thins evenly with time, and more slowly once the water is conditioned."""
        if not self._material.loss_scale_mm_year:
            return self._wall_mm
        spared_years = self._material.conditioning_stops_share * np.maximum(age_years - self._conditioned_age, 0)
        return np.maximum(self._wall_mm - self.loss_mm_year * (age_years - spared_years), _NO_WALL_MM)

    def _weakening(self, age_years: Value) -> Value:
        """The strength when new over the strength under lasting load at this age. The exponential is our choice."""
        if not self._material.weakening_per_year:
            return 1.0
        return np.exp(np.minimum(self._weakening_per_year * age_years, _MAX_WEAKENING_EXPONENT))


def _wall_and_outer_mm(segment: Segment, material: MaterialValues, chance: _Chance) -> tuple[Floats, Floats]:
    mean_wall_mm = segment.wall_mm / (1 - _CATALOGUE_DEVIATIONS * material.wall_variation)
    wall_mm = mean_wall_mm * _factor(chance.wall, material.wall_variation)
    if material.diameter_is_bore:
        outer_mm = segment.diameter_mm + 2 * wall_mm
    else:
        outer_mm = np.full_like(wall_mm, segment.diameter_mm)
    return np.minimum(wall_mm, outer_mm / 2), outer_mm


def _lasting_load(
    segment: Segment, settings: ConditionSettings, chance: _Chance, outer_mm: Floats, wall_mm: Floats, cover_mm: Floats
) -> Floats:
    """The weight of the soil and of the full pipe, less buoyancy, in N/mm."""
    material: MaterialValues = getattr(settings, segment.material)
    soil: SoilValues = getattr(settings, segment.soil)
    groundwater_mm = _MM_PER_M * segment.groundwater_depth_m
    to_n_mm3 = _N_MM3_PER_KN_M3 * _factor(chance.soil_weight, settings.soil_variation)
    dry_n_mm3, wet_n_mm3 = soil.dry_kn_m3 * to_n_mm3, soil.wet_kn_m3 * to_n_mm3
    soil_n_mm = stresses.soil_load(outer_mm, cover_mm, groundwater_mm, dry_n_mm3, wet_n_mm3)
    pipe_n_mm = stresses.own_weight(outer_mm, wall_mm, material.density_kg_m3)
    return soil_n_mm + (pipe_n_mm - stresses.buoyancy(outer_mm, cover_mm, groundwater_mm))


def _loss_speed(material: MaterialValues, uniform: Floats) -> Floats:
    """Wall loss in mm a year: none for a share of the draws, and Weibull for the rest (the report's figure 3)."""
    if not material.loss_scale_mm_year or material.no_loss_share == 1:
        return np.zeros_like(uniform)
    # A Weibull speed v is exceeded with chance exp(−(v / scale)^shape); this is solved for v.
    exceedance = np.minimum((1 - uniform) / (1 - material.no_loss_share), 1)
    return material.loss_scale_mm_year * np.abs(np.log(exceedance)) ** (1 / material.loss_shape)
