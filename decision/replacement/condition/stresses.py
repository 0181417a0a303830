"""Loads on a buried pipe and what they do to its wall and joints. Lengths in mm, forces in N, stresses in MPa.

KWR BTO 2022.049 lists these loads (section 2.2.1, table 1) but gives no formulas. Those below are our choice, from
textbook mechanics, and have not been checked against NEN 3650-1, to which that table refers.

D is the outer diameter, t the wall, r the mean radius, p the pressure, E the modulus and H the cover above the pipe.
`groundwater_mm` is the depth of the water table below the ground.
"""

from functools import cache
from typing import Any

import numpy as np

Value = Any  # a number, or an array with one for each draw

WATER_N_MM3 = 9.81e-6
WATER_KG_M3 = 1000

# Thin-ring theory for an even load on top and an even reaction over the bedding angle.
_BEDDING_DEG = (0, 30, 60, 90, 120, 180)
_MOMENT_COEFFICIENTS = (0.294, 0.234, 0.189, 0.157, 0.138, 0.125)
_DEFLECTION_COEFFICIENTS = (0.116, 0.113, 0.105, 0.097, 0.089, 0.083)


def ring_coefficients(bedding_deg: float) -> tuple[float, float]:
    """The moment coefficient K and the deflection coefficient k."""
    moment = np.interp(bedding_deg, _BEDDING_DEG, _MOMENT_COEFFICIENTS)
    deflection = np.interp(bedding_deg, _BEDDING_DEG, _DEFLECTION_COEFFICIENTS)
    return float(moment), float(deflection)


def hoop_stress(pressure_mpa: Value, outer_mm: Value, wall_mm: Value) -> Value:
    """Barlow's formula on the mean diameter: p · (D − t) / 2t.

    >>> hoop_stress(0.5, 110, 10)
    2.5
    """
    return pressure_mpa * (outer_mm - wall_mm) / (2 * wall_mm)


def soil_load(outer_mm: Value, cover_mm: Value, groundwater_mm: Value, dry_n_mm3: Value, wet_n_mm3: Value) -> Value:
    """The effective weight of the soil above the pipe, in N/mm: γ · H · D, with γ submerged below the water table."""
    dry_mm = np.minimum(cover_mm, groundwater_mm)
    submerged_n_mm3 = np.maximum(wet_n_mm3 - WATER_N_MM3, 0)
    return outer_mm * (dry_n_mm3 * dry_mm + submerged_n_mm3 * (cover_mm - dry_mm))


def own_weight(outer_mm: Value, wall_mm: Value, density_kg_m3: float) -> Value:
    """The weight of the pipe full of water, in N/mm."""
    bore_mm = outer_mm - 2 * wall_mm
    return np.pi / 4 * WATER_N_MM3 * (density_kg_m3 / WATER_KG_M3 * (outer_mm**2 - bore_mm**2) + bore_mm**2)


def buoyancy(outer_mm: Value, cover_mm: Value, groundwater_mm: Value) -> Value:
    """The weight of the groundwater that the pipe displaces, in N/mm."""
    # The part under water is a circular segment with this central angle, of area D² / 8 · (angle − sin angle).
    angle = 2 * np.arccos(np.clip(2 * (groundwater_mm - cover_mm) / outer_mm - 1, -1, 1))
    return WATER_N_MM3 * outer_mm**2 / 8 * (angle - np.sin(angle))


def traffic_load(wheel_n: float, outer_mm: Value, cover_mm: Value, distance_mm: float) -> Value:
    """Boussinesq's vertical stress under one wheel, times the width of the pipe, in N/mm.

    For a wheel load P at a horizontal distance x, that stress is 3 · P · H³ / (2π · (H² + x²)^(5/2)).
    """
    return outer_mm * 3 * wheel_n * cover_mm**3 / (2 * np.pi * (cover_mm**2 + distance_mm**2) ** 2.5)


def ring_moment(
    load_n_mm: Value, pressure_mpa: Value, outer_mm: Value, wall_mm: Value, modulus_mpa: float, bedding_deg: float
) -> Value:
    """The largest moment in the ring under a vertical load Q, in Nmm/mm: K · Q · r.

    Pressure rounds the pipe again, which divides the moment by 1 + 2 · p · k · r³ / (E · t³ / 12).
    """
    moment_coefficient, deflection_coefficient = ring_coefficients(bedding_deg)
    radius_mm = (outer_mm - wall_mm) / 2
    rerounding = 1 + 24 * pressure_mpa * deflection_coefficient * (radius_mm / wall_mm) ** 3 / modulus_mpa
    return moment_coefficient * np.abs(load_n_mm) * radius_mm / rerounding


def ring_stress(moment_n: Value, wall_mm: Value) -> Value:
    """The bending stress from a `ring_moment`: the moment over the wall's section modulus, t² / 6."""
    return 6 * moment_n / wall_mm**2


@cache
def _bending_table() -> tuple[Value, Value]:
    """ln R and ln f of `bending_share`. The sum runs over ln w, so that a stiff pipe's narrow peak is resolved too."""
    log_stiffness = np.linspace(-14, 28, 841)  # from a pipe that follows the soil to one that stays straight
    log_step = 0.05
    wavenumber = np.exp(np.arange(-16, 2.5, log_step))
    # dw = w · d(ln w), hence the third power.
    terms = wavenumber**3 * np.exp(-(wavenumber**2) / 2) / (1 + np.exp(log_stiffness)[:, None] * wavenumber**4)
    return log_stiffness, np.log(np.sqrt(2 / np.pi) * terms.sum(axis=1) * log_step)


def bending_share(stiffness: Value) -> Value:
    """The share f of a Gaussian trough's curvature that a beam on springs takes.

        f = √(2/π) ∫ w² exp(−w²/2) / (1 + R w⁴) dw, over w from 0 to ∞

    `stiffness` is R = EI / (k_s · i⁴), for springs k_s per length of pipe and a trough of width i.
    """
    return np.exp(np.interp(np.log(stiffness), *_bending_table()))


def bending_stress(
    settlement_mm: Value, trough_mm: float, outer_mm: Value, wall_mm: Value, modulus_mpa: float, spring_n_mm3: Value
) -> Value:
    """The stress along the pipe at the bottom of a trough S · exp(−x² / 2i²): E · (D / 2) · (S / i²) · f.

    S is `settlement_mm`, i is `trough_mm` and f is the `bending_share`. `spring_n_mm3` is the soil's modulus of
    subgrade reaction.
    """
    inertia_mm4 = np.pi / 64 * (outer_mm**4 - (outer_mm - 2 * wall_mm) ** 4)
    stiffness = modulus_mpa * inertia_mm4 / (spring_n_mm3 * outer_mm * trough_mm**4)
    return modulus_mpa * outer_mm / 2 * settlement_mm / trough_mm**2 * bending_share(stiffness)


def joint_rotation(settlement_mm: Value, trough_mm: float, spacing_mm: float) -> Value:
    """The turn of a joint at the bottom of the trough, where it is largest, in radians.

    Between rigid lengths L, which is `spacing_mm`, that is 2 · S · (1 − exp(−L² / 2i²)) / L.
    """
    return -2 * settlement_mm * float(np.expm1(-((spacing_mm / trough_mm) ** 2) / 2)) / spacing_mm


def von_mises(hoop: Value, ring: Value, bending: Value, poisson: float) -> Value:
    """The von Mises stress √(σ₁² − σ₁σ₂ + σ₂²), from the stresses around the pipe and along it.

    It is taken at the worst point of the wall, where ring bending adds to the hoop stress and the beam is in
    compression. A pipe that cannot shorten has `poisson` times the hoop stress along it.
    """
    around = hoop + ring
    along = poisson * hoop - bending
    return np.sqrt(around * (around - along) + along * along)
