"""Compiling the engine once, before the work is spread over processes that would each do so."""

from collections.abc import Callable

import numpy as np

from ...datasets.dikes.cross_section import Layer, SearchLimits, Section, Stage
from ..ground.soils import SOILS
from .columns import build_columns
from .compiled import is_ready
from .optimiser import evolve
from .search import find_weakest


def compile_engine(announce: Callable[[], None] = lambda: None) -> None:
    """Compile the engine by searching a small slope, unless that has been done. `announce` is called just before."""
    if is_ready(evolve):  # a search needs this one last
        return
    announce()
    slope = np.array([(0, 2), (4, 2), (10, 0), (14, 0), (14, -2), (0, -2)], float)
    find_weakest(
        build_columns(Section((Stage((Layer(slope, SOILS["sand"]),)),))), "bishop", SearchLimits(min_depth_m=1)
    )
