"""What the chances of a set of scenarios are good for."""

import math
from collections.abc import Sequence

_ROUNDING = 0.0021  # three times 0.333, or six times 0.167


def missing_chance(chances: Sequence[float | None]) -> float:
    """The chance that none of these scenarios accounts for. One without a chance may account for any.

    >>> missing_chance([0.5, 0.25]), missing_chance([0.5, None]), missing_chance([0.333] * 3)
    (0.25, 0.0, 0.0)
    """
    total = _total(chances)
    return 1 - total if total is not None and total < 1 - _ROUNDING else 0.0


def are_usable(chances: Sequence[float | None]) -> bool:
    """Whether every scenario has a chance, and they add up to 1."""
    total = _total(chances)
    return total is not None and abs(total - 1) <= _ROUNDING


def weights(chances: Sequence[float | None], values: Sequence[float]) -> list[float]:
    """How much each scenario's value counts: by its chance, or else only the highest.

    What the rounding of the chances leaves over goes to the highest value too.

    >>> weights([0.75, 0.25], [1, 2]), weights([None, None], [1, 2]), weights([1, 1], [1, 2])
    ([0.75, 0.25], [0.0, 1.0], [0.0, 1.0])
    """
    shares = [chance or 0.0 for chance in chances] if are_usable(chances) else [0.0] * len(chances)
    highest = max(range(len(values)), key=lambda place: values[place])
    shares[highest] += max(0.0, 1 - math.fsum(shares))
    return shares


def combined(chances: Sequence[float | None], values: Sequence[float]) -> float:
    """Σ chance × value, as WBI 2017 combines subsoil scenarios; the highest value if the chances are not usable."""
    return math.fsum(share * value for share, value in zip(weights(chances, values), values, strict=True))


def _total(chances: Sequence[float | None]) -> float | None:
    """Their sum, or None if one is not a chance."""
    known = [chance for chance in chances if chance is not None and chance >= 0]
    return math.fsum(known) if len(known) == len(chances) else None
