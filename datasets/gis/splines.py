"""A spline of a CAD drawing as a line of points."""

from collections.abc import Sequence

import numpy as np

from ..core.records import Floats

TOLERANCE_M = 0.005

_FIRST_STEPS = 4  # for each span between two knots
_MAX_HALVINGS = 8
_MAX_DEGREE = 25  # as in CAD programs


def spline_points(
    controls: Sequence[Sequence[float]], knots: Sequence[float], weights: Sequence[float], degree: int
) -> Floats:
    """Points (x, y, z) on a rational B-spline, so close that the line through them keeps within `TOLERANCE_M` of it.

    `controls` holds the control points. Without `weights` they weigh the same. Raises `ValueError` if the numbers
    do not make a spline.
    """
    from scipy.interpolate import BSpline

    weight = np.array(weights or [1.0] * len(controls))
    is_whole = len(weight) == len(controls) > degree and len(knots) == len(controls) + degree + 1
    if not (is_whole and 1 <= degree <= _MAX_DEGREE and (weight > 0).all()):
        raise ValueError("the control points, knots and weights do not fit together")
    spline = BSpline(knots, np.column_stack([np.array(controls) * weight[:, None], weight]), degree)

    def at(parameters: Floats) -> Floats:
        weighted = spline(parameters)
        return weighted[:, :3] / weighted[:, 3:]

    breaks = np.unique(knots[degree:-degree])
    parameters = np.unique(np.linspace(breaks[:-1], breaks[1:], _FIRST_STEPS + 1))
    for _ in range(_MAX_HALVINGS):
        points, halfway = at(parameters), (parameters[:-1] + parameters[1:]) / 2
        strays = np.linalg.norm(at(halfway) - (points[:-1] + points[1:]) / 2, axis=1) > TOLERANCE_M
        if not strays.any():
            break
        parameters = np.union1d(parameters, halfway[strays])
    return at(parameters)
