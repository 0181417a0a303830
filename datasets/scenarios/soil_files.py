"""D-Soil Model's .soil files: the subsoil scenarios of each segment, with their layers and piping values."""

import math
import sqlite3
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import NormalDist
from typing import Any

from ..core.files import read_bytes
from ..core.text import InputError, first_few, translated

_SIGNATURE = b"SQLite format 3\0"
_NORMAL, _LOGNORMAL = 2, 3  # D-Soil Model's codes for a distribution
_MOST_STEPS = 200_000_000  # of SQLite's machine; a real file takes well under a million

# Each parameter's quantile on the unfavourable side, as the semi-probabilistic piping rules ask, and its limits
_PARAMETERS = {
    "BelowPhreaticLevel": (0.05, 5.0, 30.0),
    "PermeabKx": (0.95, 1e-12, 1.0),
    "DiameterD70": (0.05, 1e-6, 9e-3),
}

_SCENARIOS = """
    SELECT SE_ID, SE_Name, ME_Name, Probability, SP1D_ID, SP1D_Name, BottomLevel FROM Segment
    LEFT JOIN Mechanism USING (ME_ID) JOIN StochasticSoilProfile USING (SSM_ID) LEFT JOIN SoilProfile1D USING (SP1D_ID)
    ORDER BY SE_ID, SSP_ID"""
_LAYERS = """
    SELECT SP1D_ID, SL1D_ID, MA_ID, MA_Name, TopLevel FROM SoilLayer1D LEFT JOIN Materials USING (MA_ID)
    ORDER BY TopLevel DESC"""
_AQUIFERS = """
    SELECT SL1D_ID FROM LayerParameterValues JOIN ParameterNames USING (PN_ID)
    WHERE PN_Name = 'IsAquifer' AND PV_Value = 1"""
_VALUES = "SELECT MA_ID, PN_Name, PV_Value FROM ParameterValues JOIN ParameterNames USING (PN_ID)"
_STOCHASTS = """
    SELECT MA_ID, PN_Name, ST_Dist_Type, ST_Mean, ST_Deviation, ST_Variation, ST_Shift
    FROM Stochast JOIN ParameterNames USING (PN_ID)"""

_NOT_SOIL = translated("is not a D-Soil Model file that can be read ({why})")
_NO_DATABASE = translated("it is no SQLite database")
_NO_SEGMENTS = translated("holds no segment with subsoil scenarios")
_NO_SEGMENT = translated("has no segment '{name}'; it has {names}")
_TWICE = translated("has several segments named '{name}'")
_NOT_1D = translated("is not a one-dimensional profile with layers from the top down")
_NO_CHANCE = translated("has no chance from 0 to 1")


@dataclass(frozen=True)
class SoilLayer:
    """A level layer. Its values are characteristic ones, and None where the file has none that is realistic."""

    material: str
    top_m: float
    bottom_m: float
    is_aquifer: bool
    weight_kn_m3: float | None
    permeability_m_s: float | None
    d70_m: float | None


@dataclass(frozen=True)
class SoilScenario:
    """One subsoil, from the top down. The first top is a dummy, far above any ground.

    A scenario that is not a stack of level layers has none. `chance` is None if the file's is not valid.
    """

    name: str
    chance: float | None
    layers: tuple[SoilLayer, ...]


@dataclass(frozen=True)
class Segment:
    """A stretch of dike with one set of scenarios, drawn up for one `mechanism`."""

    name: str
    mechanism: str
    scenarios: tuple[SoilScenario, ...]


def read_soil(path: Path) -> list[Segment]:
    """The segments of a .soil file, which is left as it is. Raises `InputError` if it cannot be read."""
    content = read_bytes(path)
    if not content.startswith(_SIGNATURE):
        raise InputError(_NOT_SOIL.format(why=_NO_DATABASE), path)
    try:
        # A copy in memory takes no lock, and leaves no journal beside the file.
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(content[:18] + b"\1\1" + content[20:])  # these two bytes switch a write-ahead log off
            database.set_progress_handler(lambda: 1, _MOST_STEPS)
            segments = _segments(database)
    except (sqlite3.Error, ValueError, MemoryError) as error:
        raise InputError(_NOT_SOIL.format(why=str(error)), path) from error
    if not segments:
        raise InputError(_NO_SEGMENTS, path)
    return segments


def named_segment(segments: list[Segment], name: str, path: Path) -> Segment:
    """The segment of this name. Raises `InputError` unless there is one, and all its scenarios can be used."""
    found = [segment for segment in segments if segment.name.casefold() == name.casefold()]
    if not found:
        names = first_few([segment.name for segment in segments], most=10)
        raise InputError(_NO_SEGMENT.format(name=name, names=names), path)
    if len(found) > 1:
        raise InputError(_TWICE.format(name=name), path)
    for scenario in found[0].scenarios:
        if not scenario.layers or scenario.chance is None:
            raise InputError(_NO_CHANCE if scenario.layers else _NOT_1D, path, name, scenario.name)
    return found[0]


def characteristic_value(kind: int, mean: float, deviation: float, shift: float, quantile: float) -> float:
    """The quantile of a normal or a shifted lognormal distribution; the mean of any other kind.

    >>> round(characteristic_value(3, mean=18, deviation=1, shift=10, quantile=0.05), 2)
    16.47
    """
    z = NormalDist().inv_cdf(quantile)
    if kind == _NORMAL:
        return mean + z * deviation
    if kind != _LOGNORMAL or mean <= shift:
        return mean
    sigma = math.sqrt(2 * math.log(math.hypot(1, deviation / (mean - shift))))
    return shift + (mean - shift) * math.exp(z * sigma - sigma**2 / 2)


def _segments(database: sqlite3.Connection) -> list[Segment]:
    values = _material_values(database)
    aquifers = {layer for (layer,) in database.execute(_AQUIFERS)}
    stacks: dict[int, list[tuple[Any, ...]]] = defaultdict(list)
    for profile, *layer in database.execute(_LAYERS):
        stacks[profile].append(tuple(layer))

    def layers(profile: int | None, bottom_m: object) -> tuple[SoilLayer, ...]:
        stack = [] if profile is None else stacks[profile]
        levels = [_number(level) for level in (*(top_m for *_, top_m in stack), bottom_m)]
        if not all(upper >= lower for upper, lower in pairwise(levels)):  # nor is a NaN in order
            return ()
        return tuple(
            SoilLayer(str(name), top, bottom, layer in aquifers, *(values.get((material, one)) for one in _PARAMETERS))
            for (layer, material, name, _), (top, bottom) in zip(stack, pairwise(levels), strict=True)
            if top > bottom
        )

    scenarios: dict[tuple[int, str, str], list[SoilScenario]] = defaultdict(list)
    for key, segment, mechanism, chance, profile, name, bottom_m in database.execute(_SCENARIOS):
        valid = float(chance) if 0 <= _number(chance) <= 1 else None
        scenario = SoilScenario(str(name or "2D"), valid, layers(profile, bottom_m))
        scenarios[key, str(segment), str(mechanism or "")].append(scenario)
    return [Segment(name, mechanism, tuple(found)) for (_, name, mechanism), found in scenarios.items()]


def _material_values(database: sqlite3.Connection) -> dict[tuple[int, str], float]:
    """By material and parameter. A value from a distribution goes before a fixed one."""
    fixed = {(material, name): _number(value) for material, name, value in database.execute(_VALUES)}
    drawn = {}
    for material, stochast, kind, *numbers in database.execute(_STOCHASTS):
        name = str(stochast).removesuffix("Stochast")
        mean, deviation, variation, shift = map(_number, numbers)
        if name in _PARAMETERS and mean > 0:
            # The file holds the spread in both forms, of which the user typed one.
            spread = max(one for one in (0.0, deviation, variation * mean) if one >= 0)
            shift = 0.0 if math.isnan(shift) else shift
            drawn[material, name] = characteristic_value(kind, mean, spread, shift, _PARAMETERS[name][0])
    return {
        (material, name): value
        for (material, name), value in (fixed | drawn).items()
        if name in _PARAMETERS and _PARAMETERS[name][1] <= value <= _PARAMETERS[name][2]
    }


def _number(cell: object) -> float:
    """NaN for anything but a finite number: SQLite lets any cell hold any type."""
    return float(cell) if isinstance(cell, int | float) and math.isfinite(cell) else math.nan
