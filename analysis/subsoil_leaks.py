"""Pipes on one possible subsoil: the dike made to just meet its norm, and the worst leak of each pipe."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from functools import cache, cached_property

import numpy as np

from ..datasets.core.records import Floats, Medium, Position
from ..datasets.core.settings import Settings
from .failure import FailureAnalysis
from .leak_places import leak_offsets_m
from .mechanisms.craters import Crater, crater
from .outcomes import Outcome
from .profiles.calibrate import CalibrationError, calibrate_with_slips
from .profiles.subsoil_draws import Subsoil
from .stability import StabilityError

FAILED = math.inf  # the P_f of a pipe that could not be computed

# Real ground is not as straight as the dike columns, so a crater must keep this clear of the zones and the outer grass.
GROUND_MARGIN_M = 0.5

_ON_KNOT_M = 1e-6


@dataclass(frozen=True)
class TriedPipe:
    """A pipe, with every depth and offset that it can have. One without offsets can lie anywhere in its position."""

    medium: Medium
    diameter_mm: float
    pressure_bar: float
    depths_m: tuple[float, ...]
    leak_rate_per_m_year: float
    offsets_m: tuple[float, ...] = ()
    position: Position | None = None
    toe_distance_m: float | None = None

    @cached_property
    def craters(self) -> list[Crater]:
        return [crater(self.medium, self.diameter_mm, self.pressure_bar, depth_m=depth_m) for depth_m in self.depths_m]


class CalibratedSubsoil:
    """A possible subsoil that just meets its norm.

    Raises `CalibrationError` if it cannot be made to, and `StabilityError` if one of its slopes cannot be computed.
    """

    def __init__(self, subsoil: Subsoil, settings: Settings) -> None:
        profile, slips = calibrate_with_slips(subsoil.profile(settings), settings)
        self.analysis = FailureAnalysis(profile, settings, short_cuts=True, slips=slips)
        self._knots_m = subsoil.known.knots_m
        self._counted = cache(self._counted_crater)

    def worst_outcome(self, pipe: TriedPipe, *, stop_at_failure: bool = True) -> Outcome | None:
        """The pipe at its worst place and depth; None if this dike has no such place. Raises `StabilityError`."""
        worst = None
        for outcome in self._outcomes(pipe):
            if worst is None or outcome.p_f > worst.p_f:
                worst = outcome
            if stop_at_failure and not outcome.safe:
                break
        return worst

    def _outcomes(self, pipe: TriedPipe) -> Iterator[Outcome]:
        for offset_m in sorted(self._offsets_m(pipe), key=abs):  # the nearest is the likeliest to fail
            for size in pipe.craters:
                yield self.analysis.outcome(
                    pipe.medium, self._counted(size, offset_m), offset_m, pipe.leak_rate_per_m_year
                )

    def _counted_crater(self, size: Crater, offset_m: float) -> Crater:
        """The crater; or the crater with its margin, if that takes away a part that the dike needs."""
        larger = Crater(*(length_m + GROUND_MARGIN_M for length_m in astuple(size)))
        return larger if self.analysis.fails_for_certain(larger, offset_m) else size

    def _offsets_m(self, pipe: TriedPipe) -> list[float]:
        analysis, position = self.analysis, pipe.position
        if not pipe.offsets_m:
            return leak_offsets_m(analysis, position, None, pipe.toe_distance_m)
        offsets_m = knots_around_m(self._knots_m, pipe.offsets_m)
        if position is None:
            return offsets_m
        # A drawn shape can put the position elsewhere than the offset. Either may be right, so both are tried.
        [offset_m] = pipe.offsets_m
        in_position_m = leak_offsets_m(analysis, position, offset_m, None)
        in_position_m = in_position_m or leak_offsets_m(analysis, position, None, None)
        return [*offsets_m, *(at_m for at_m in in_position_m if at_m != offset_m)]


def knots_around_m(knots_m: Floats, offsets_m: Sequence[float]) -> list[float]:
    """The knots on either side of each offset; or the one that it lies on.

    >>> knots_around_m(np.arange(5.0), [0.5, 3.0])
    [0.0, 1.0, 3.0]
    """
    at_m = np.array(offsets_m)
    before = np.searchsorted(knots_m, at_m + _ON_KNOT_M) - 1
    after = np.searchsorted(knots_m, at_m - _ON_KNOT_M)
    return knots_m[np.union1d(before, after).clip(0, len(knots_m) - 1)].tolist()


def flood_probabilities(
    subsoil: Subsoil, pipes: Sequence[TriedPipe], settings: Settings, *, stop_at_failure: bool
) -> list[float] | None:
    """Each pipe's P_f on this subsoil, or `FAILED`. None if the subsoil cannot be made to meet its norm."""
    try:
        calibrated = CalibratedSubsoil(subsoil, settings)
    except CalibrationError:
        return None
    except StabilityError:  # which does not show that the dike cannot exist, so it is not replaced
        return [FAILED] * len(pipes)
    return [_p_f(calibrated, pipe, stop_at_failure) for pipe in pipes]


def _p_f(calibrated: CalibratedSubsoil, pipe: TriedPipe, stop_at_failure: bool) -> float:
    try:
        worst = calibrated.worst_outcome(pipe, stop_at_failure=stop_at_failure)
    except StabilityError:
        return FAILED
    return FAILED if worst is None else worst.p_f
