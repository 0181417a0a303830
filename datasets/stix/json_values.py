"""The small JSON objects that recur in the documents of a .stix file."""

from itertools import groupby
from typing import Any

from ..core.records import Floats

Json = dict[str, Any]

_NOT_STOCHASTIC = {"IsProbabilistic": False, "Mean": 1.0, "StandardDeviation": 0.0}


def point(x: float, z: float) -> Json:
    return {"X": round(float(x), 6), "Z": round(float(z), 6)}


def points(line: Floats) -> list[Json]:
    """The points of a line, without those that repeat the one before."""
    return [one for one, _ in groupby(point(x, z) for x, z in line)]


def labelled(label: str = "", **content: Any) -> Json:
    return {"Label": label, "Notes": "", **content}


def parameters(**values: float) -> Json:
    """The values, each with the stochastic twin that the format asks for, switched off."""
    return values | {f"{key}StochasticParameter": _NOT_STOCHASTIC for key in values}
