"""The size of the crater that a burst pipe washes or blows out.

Formulas from "Bepalen ontgrondingskraters gas- en waterleidingen", appendix C of Deltares 11205513-002 (2020).
"""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...datasets.core.records import MEDIA, Floats, Medium
from ...datasets.core.text import InputError, translated

Number = TypeVar("Number", float, Floats)

GRAVITY_M_S2 = 9.81
HEAD_M_PER_BAR = 10.0


@dataclass(frozen=True)
class Crater:
    """`radius_m` is the formula's R; `half_width_m` is how far a hole in the pipe's side reaches across the pipe."""

    radius_m: float
    depth_m: float
    half_width_m: float


def water_crater_radius_m(diameter_m: Number, pressure_bar: Number) -> Number:
    """NEN 3651's extended formula, with the flow capped at 10 m/s in the pipe."""
    pipe_velocity_m_s = 10.0
    head_m = HEAD_M_PER_BAR * pressure_bar
    capped_m = np.minimum(head_m, 50.0)
    discharge_coefficient = 0.0002 * capped_m**2 - 0.02 * capped_m + 1
    jet_m_s = discharge_coefficient * np.sqrt(2 * GRAVITY_M_S2 * head_m)
    hole_m = diameter_m * np.minimum(np.sqrt(pipe_velocity_m_s / jet_m_s), 1.0)
    power_per_density = GRAVITY_M_S2 * head_m * math.pi / 4 * diameter_m**2 * pipe_velocity_m_s
    return 7.8 * hole_m * (power_per_density / (GRAVITY_M_S2**1.5 * discharge_coefficient * hole_m**3.5)) ** 0.243


def simple_water_crater_radius_m(diameter_m: float, pressure_bar: float) -> float:
    """NEN 3651's simple radius. The report prints a cube root; its table needs the eighth."""
    return 8 * ((HEAD_M_PER_BAR * pressure_bar) ** 3 * diameter_m**5) ** (1 / 8)


def gas_crater_radius_m(diameter_m: Number, pressure_bar: Number, crater_depth_m: Number) -> Number:
    """The radius after two hours of choked outflow."""
    kappa, gas_density_kg_m3, ambient_pa, duration_s = 1.33, 0.833, 1e5, 7200.0
    throat_pa = (pressure_bar * 1e5 + ambient_pa) * (2 / (kappa + 1)) ** (kappa / (kappa - 1))
    thrust_n = ((kappa + 1) * throat_pa - ambient_pa) * math.pi / 4 * diameter_m**2
    volume_m3 = thrust_n / (gas_density_kg_m3 * GRAVITY_M_S2)
    return 0.025 * (GRAVITY_M_S2 / crater_depth_m**2 * volume_m3**3 * duration_s**2) ** (1 / 8)


def crater_size_m(
    medium: Medium, diameter_mm: Number, pressure_bar: Number, cover_m: Number | float
) -> tuple[Number, Number]:
    """Radius and depth, for one pipe or an array of them."""
    diameter_m = diameter_mm / 1000
    if medium == "water":
        return water_crater_radius_m(diameter_m, pressure_bar), 1.2 * (diameter_m + cover_m)
    depth_m = 1.6 * diameter_m + cover_m
    return gas_crater_radius_m(diameter_m, pressure_bar, depth_m), depth_m


def crater(medium: Medium, diameter_mm: float, pressure_bar: float, *, depth_m: float = 1.25) -> Crater:
    """The crater of a pipe under `depth_m` of soil; the pressure is gauge.

    >>> round(crater("gas", 125, 0.1).radius_m, 1)
    1.3
    """
    if medium not in MEDIA:
        raise InputError(translated("must be water or gas"), "medium")
    for name, value in (("diameter_mm", diameter_mm), ("pressure_bar", pressure_bar), ("depth_m", depth_m)):
        if not 1e-6 <= value <= 1e6:
            cause = translated("{value} is not possible; give a positive number")
            raise InputError(cause.format(value=value), name)
    radius_m, crater_depth_m = crater_size_m(medium, diameter_mm, pressure_bar, depth_m)
    return Crater(float(radius_m), float(crater_depth_m), float(radius_m) + diameter_mm / 2000)
