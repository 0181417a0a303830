"""The size of the crater that a burst pipe washes or blows out.

The formulas are from "Bepaling ontgrondingskraters gas- en waterleidingen", appendix C of Deltares 11205513-002 (2020).
Its equations have no numbers, so its sections are cited. Pressures are gauge, unless they are named absolute.
The source takes the inner diameter for the radius and the outer for the depth. Here one D serves both, and the outer
diameter is the cautious one to give.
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
_PA_PER_BAR = 1e5
_MM_PER_M = 1000

# Water
_PIPE_VELOCITY_M_S = 10.0  # U, the fastest flow in a main (table 3.1)
_HEAD_OF_LEAST_DISCHARGE_M = 50.0  # above this head, μ stays at 0.5 (section 3.2.5)
_WATER_RADIUS_FACTOR = 7.8  # from model tests in fine sand, of which 5% exceed it (section 3.2.5)
_WATER_RADIUS_EXPONENT = 0.243
_SIMPLE_RADIUS_FACTOR = 8  # section 3.2.4
_WATER_DEPTH_FACTOR = 1.2  # section 3.2.3

# Natural gas (section 4.2.4)
_HEAT_CAPACITY_RATIO = 1.33  # κ
_GAS_DENSITY_KG_M3 = 0.833  # ρ_omg, at ambient pressure
_AMBIENT_PA = 1e5  # p_omg
_OUTFLOW_DURATION_S = 7200.0  # t (table 4.1)
_WET_SAND_FACTOR = 0.025  # R(w), the 95% upper bound
_GAS_DEPTH_DIAMETERS = 1.6  # in soil that holds more than 5% of water (section 4.2.3)

# The sizes and pressures that `crater` accepts, in any of its units
_SMALLEST_INPUT = 1e-6
_LARGEST_INPUT = 1e6


@dataclass(frozen=True)
class Crater:
    """The size of one crater.

    `radius_m` is its reach in the direction of the jet, R. `half_width_m` is its reach across the pipe from a hole in
    the pipe's side, R + D/2, which is what a cross-section shows. `depth_m` counts from the ground.
    """

    radius_m: float
    depth_m: float
    half_width_m: float


def water_crater_radius_m(diameter_m: Number, pressure_bar: Number) -> Number:
    """NEN 3651's extended formula (section 3.2.5), for the hole that lets out the most power (section 3.2.6).

    R = 7.8·d·(P / (ρ·g^1.5·μ·d^3.5))^0.243, where the power P = ρ·g·h·(π/4)·D²·U at head h.
    The hole d = D·√(U / (μ·√(2gh))), and is at most the pipe's diameter D.
    """
    head_m = HEAD_M_PER_BAR * pressure_bar
    capped_head_m = np.minimum(head_m, _HEAD_OF_LEAST_DISCHARGE_M)
    discharge_coefficient = 0.0002 * capped_head_m**2 - 0.02 * capped_head_m + 1  # μ (section 3.2.5)
    jet_m_s = discharge_coefficient * np.sqrt(2 * GRAVITY_M_S2 * head_m)
    hole_m = diameter_m * np.minimum(np.sqrt(_PIPE_VELOCITY_M_S / jet_m_s), 1.0)
    power_per_density = GRAVITY_M_S2 * head_m * math.pi / 4 * diameter_m**2 * _PIPE_VELOCITY_M_S
    relative_power = power_per_density / (GRAVITY_M_S2**1.5 * discharge_coefficient * hole_m**3.5)
    return _WATER_RADIUS_FACTOR * hole_m * relative_power**_WATER_RADIUS_EXPONENT


def simple_water_crater_radius_m(diameter_m: float, pressure_bar: float) -> float:
    """NEN 3651's simple formula, R = 8·(h³·D⁵)^(1/8).

    Section 3.2.4 prints a cube root, but the report's own tables need the eighth root.
    """
    head_m = HEAD_M_PER_BAR * pressure_bar
    return _SIMPLE_RADIUS_FACTOR * (head_m**3 * diameter_m**5) ** (1 / 8)


def gas_crater_radius_m(diameter_m: Number, pressure_bar: Number, crater_depth_m: Number) -> Number:
    """The radius after two hours of choked outflow through a hole as wide as the pipe (section 4.2.4).

    R = R(w)·(g/η²·(I / (ρ_omg·g))³·t²)^(1/8). The report does not define η; the crater's depth reproduces its tables.
    Its momentum flux I = Q·u* + (p* − p_omg)·A is written out here as ((κ + 1)·p* − p_omg)·A.
    """
    kappa = _HEAT_CAPACITY_RATIO
    absolute_pa = pressure_bar * _PA_PER_BAR + _AMBIENT_PA
    in_hole_pa = absolute_pa * (2 / (kappa + 1)) ** (kappa / (kappa - 1))  # p*
    momentum_flux_n = ((kappa + 1) * in_hole_pa - _AMBIENT_PA) * math.pi / 4 * diameter_m**2
    volume_m3 = momentum_flux_n / (_GAS_DENSITY_KG_M3 * GRAVITY_M_S2)
    return _WET_SAND_FACTOR * (GRAVITY_M_S2 / crater_depth_m**2 * volume_m3**3 * _OUTFLOW_DURATION_S**2) ** (1 / 8)


def crater_size_m(
    medium: Medium, diameter_mm: Number, pressure_bar: Number, cover_m: Number | float
) -> tuple[Number, Number]:
    """The crater's radius and depth, for one pipe or an array of them. The input is not checked.

    `cover_m` is the soil on top of the pipe, H. The depth is 1.2·(D + H) for water and 1.6·D + H for gas.
    """
    diameter_m = diameter_mm / _MM_PER_M
    if medium == "water":
        return water_crater_radius_m(diameter_m, pressure_bar), _WATER_DEPTH_FACTOR * (diameter_m + cover_m)
    depth_m = _GAS_DEPTH_DIAMETERS * diameter_m + cover_m
    return gas_crater_radius_m(diameter_m, pressure_bar, depth_m), depth_m


def crater(medium: Medium, diameter_mm: float, pressure_bar: float, *, depth_m: float = 1.25) -> Crater:
    """The crater of a "water" or "gas" pipe, by appendix C of Deltares 11205513-002 (2020).

    `pressure_bar` is the gauge pressure, and `depth_m` the soil on top of the pipe.
    Raises `InputError` for another medium, or for a number that is not positive or is far beyond any real pipe.

    >>> round(crater("gas", 125, 0.1).radius_m, 1)
    1.3
    """
    if medium not in MEDIA:
        raise InputError(translated("must be water or gas"), "medium")
    for name, value in (("diameter_mm", diameter_mm), ("pressure_bar", pressure_bar), ("depth_m", depth_m)):
        if not _SMALLEST_INPUT <= value <= _LARGEST_INPUT:
            cause = translated("{value} is not possible; give a positive number")
            raise InputError(cause.format(value=value), name)
    radius_m, crater_depth_m = crater_size_m(medium, diameter_mm, pressure_bar, depth_m)
    half_width_m = float(radius_m) + diameter_mm / _MM_PER_M / 2
    return Crater(float(radius_m), float(crater_depth_m), half_width_m)
