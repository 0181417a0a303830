"""Slope stability by limit equilibrium: Bishop and Uplift-Van, with Mohr-Coulomb and SHANSEP."""

from .columns import Columns, build_columns
from .search import find_weakest
from .slips import Slip, StabilityError, evaluate_surface

__all__ = ["Columns", "Slip", "StabilityError", "build_columns", "evaluate_surface", "find_weakest"]
