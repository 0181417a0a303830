"""How the coming failures of a group of pipes change with one input at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....datasets.core.records import Floats
from ....datasets.core.text import Text, translated, translated_in
from .lives import Segment
from .outlook import outlook_of
from .settings import ConditionSettings

YEARS_AHEAD = 50
SAMPLE_POINTS = 16

Change = Callable[[Segment], Segment]


@dataclass(frozen=True)
class Factor:
    """An input with the two changes that are tried on it. The label names the lower one first."""

    label: Text
    lower: Change
    higher: Change


def _scaled(name: str, what: Text, lower: float, higher: float) -> Factor:
    def times(factor: float) -> Change:
        return lambda segment: replace(segment, **{name: factor * getattr(segment, name)})

    label = translated("{name} ×{lower}, ×{higher}")
    return Factor(label.format(name=what, lower=lower, higher=higher), times(lower), times(higher))


FACTORS = {
    "wall": _scaled("wall_mm", translated("wall"), 0.8, 1.2),
    "ageing": _scaled("ageing_factor", translated("ageing"), 0.5, 1.5),
    "pressure": _scaled("pressure_bar", translated("pressure"), 0.7, 1.3),
    "depth": _scaled("depth_m", translated_in("of a main", "depth"), 0.5, 2),
    "settlement": _scaled("settlement_mm_year", translated("settlement"), 0, 2),
    "traffic": Factor(
        translated("traffic class 0, 3"),
        lambda segment: replace(segment, traffic_class=0),
        lambda segment: replace(segment, traffic_class=3),
    ),
    "conditioning": Factor(
        translated("conditioned never, always"),
        lambda segment: replace(segment, conditioned_age=np.inf),
        lambda segment: replace(segment, conditioned_age=0.0),
    ),
}


def sensitivity(
    segments: Sequence[Segment], ages: Floats, lengths_m: Floats, settings: ConditionSettings
) -> list[dict[str, object]]:
    """For pipes of one material, breaks per km a year over the coming years: as given, and with each factor changed.

    It is computed at `SAMPLE_POINTS` points, evenly spaced along the pipes laid end to end in order of age.
    """
    order = np.argsort(ages, kind="stable")
    points_m = (np.arange(SAMPLE_POINTS) + 0.5) / SAMPLE_POINTS * lengths_m.sum()
    pipe_at_point = order[np.searchsorted(np.cumsum(lengths_m[order]), points_m)]
    places, counts = np.unique(pipe_at_point, return_counts=True)

    def rate(change: Change) -> float:
        curves = (outlook_of(change(segments[place]), settings).breaks_per_km_year for place in places)
        coming = [curve[int(age) :][:YEARS_AHEAD].mean() for curve, age in zip(curves, ages[places], strict=True)]
        return float(np.average(coming, weights=counts))

    material = segments[0].material
    as_given = rate(lambda segment: segment)
    return [
        {
            "material": material,
            "factor": name,
            "as_given": as_given,
            "lower": rate(factor.lower),
            "higher": rate(factor.higher),
        }
        for name, factor in FACTORS.items()
        if name != "conditioning" or getattr(settings, material).conditioning_stops_share
    ]
