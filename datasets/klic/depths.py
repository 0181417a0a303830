"""The soil above a KLIC pipe, from its own depths, the depth points on it, and its network's standard depth."""

import math
from collections.abc import Sequence

from ..columns.definitions import DEEPEST_PIT_M
from ..core.text import Text, translated
from .values import MM_PER_UNIT, measure, number_in, unit_name
from .xml import DEPTH_TYPES, Delivery, Feature, Value

_MM_PER_M = MM_PER_UNIT["m"]
_HIGHEST_LEVEL_MM = 500_000

_DEPTH = translated("depth")
_DEPTHS = translated("depths from {low} to {high} m are given")
_STANDARD = translated("the standard depth of its network is {depth} m")
_DANGLING = translated("it has a depth of its own, which is not in the delivery")
_NO_VALUE = translated("a depth is marked on it, but gives no soil above the pipe")
_NO_LEVELS = translated("its depth is given in NAP, without both the pipe's level and the ground's")
_NOT_OF_BORE = translated("the depths on it, of at most {depth} m, may be those of a bore's ends")


def depths_m(
    pipe: Feature,
    marks: Sequence[Feature],
    delivery: Delivery,
    *,
    diameter_mm: float,
    is_drilled: bool,
    remarks: list[Text],
    faults: list[Text],
) -> tuple[float, float]:
    """The least and the greatest soil above the pipe; NaN if the delivery does not tell.

    A pipe's own depth takes the place of its network's. A depth point holds only where it lies, so beside it the
    network's still counts. A depth is given only where it is not the standard one, so one that is lost is a fault.
    Neither the network's depth nor a shallow depth point tells how deep a pipe lies that `is_drilled`.
    """
    own = [name for name in pipe.references("dieptelegging") if name]
    of_casings = [name for mark in marks for name in mark.references("dieptelegging") if name]
    if any(name not in delivery.depths for name in own + of_casings):
        faults.append(_DANGLING)
    given = [delivery.depths[name] for name in own + of_casings if name in delivery.depths]
    given += [mark for mark in marks if mark.type in DEPTH_TYPES]
    covers_m = [_cover_m(feature, diameter_mm, faults) for feature in given]
    depths = [cover_m for cover_m in covers_m if cover_m > 0]
    if not own and is_drilled and depths and max(depths) <= DEEPEST_PIT_M:
        remarks.append(_NOT_OF_BORE.format(depth=max(depths)))
        depths = []
    if not own and not is_drilled:
        for network in delivery.networks_of(pipe):
            standard_m = measure(network["standaardDieptelegging"], MM_PER_UNIT, _DEPTH, faults) / _MM_PER_M
            if standard_m > 0:
                remarks.append(_STANDARD.format(depth=standard_m))
                depths.append(standard_m)
    if len(set(depths)) > 1:
        remarks.append(_DEPTHS.format(low=min(depths), high=max(depths)))
    return min(depths, default=math.nan), max(depths, default=math.nan)


def _cover_m(depth: Feature, diameter_mm: float, faults: list[Text]) -> float:
    """One depth feature as soil above the pipe. If it gives none, that is added to `faults`."""
    known_faults = len(faults)
    if depth.type == "DiepteNAP":
        depth_mm = _level_mm(depth["maaiveldPeil"]) - _level_mm(depth["dieptePeil"])
        if math.isnan(depth_mm):
            faults.append(_NO_LEVELS)
    else:
        depth_mm = measure(depth["dieptePeil"], MM_PER_UNIT, _DEPTH, faults)
    if "onderkant" in depth["diepteAangrijpingspunt"].text.lower() and diameter_mm > 0:
        depth_mm -= diameter_mm
    if not depth_mm > 0 and len(faults) == known_faults:
        faults.append(_NO_VALUE)
    return round(depth_mm / _MM_PER_M, 6)


def _level_mm(level: Value) -> float:
    """A level can be zero or negative. NaN if it cannot be read."""
    level_mm = number_in(level.text) * MM_PER_UNIT.get(unit_name(level).lower(), math.nan)
    return level_mm if abs(level_mm) < _HIGHEST_LEVEL_MM else math.nan
