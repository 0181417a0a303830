"""What one leak does to a dike, and what one pipe adds to the chance of a flood.

Equations are those of Deltares 11205513-002 (2020).
"""

from dataclasses import dataclass, field
from functools import cached_property

from ..datasets.core.records import Floats
from ..datasets.core.text import Text, translated
from .mechanisms.reliability import LEAKS, MECHANISMS, Leak, Mechanism, any_of
from .mechanisms.slopes import Side
from .stability import Slip


@dataclass(frozen=True, eq=False)
class Effect:
    """What one kind of leak does.

    `extra` is the yearly chance that it adds to each mechanism that applies, given that the leak is there.
    `slips` are the weakest slips with the leak, and `hole` is its crater's line from rim to rim. `factors` are the
    safety factors that count, which for a crater take in the whole ground beside it.
    """

    extra: dict[Mechanism, float]
    slips: dict[Side, Slip] = field(default_factory=dict)
    hole: Floats | None = None
    factors: dict[Side, float] = field(default_factory=dict)

    @cached_property
    def p_extra(self) -> float:
        """The chance that it adds over all mechanisms, which are taken to be independent (equation 11)."""
        return any_of(self.extra.values())


@dataclass(frozen=True)
class FailurePath:
    """One kind of leak, followed by one mechanism.

    `p_extra` is the added chance of the mechanism given the leak. `p_year` counts in the leak's chance (equation 9).
    """

    leak: Leak
    mechanism: Mechanism
    p_extra: float
    p_year: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """What one pipe at one place adds to the yearly chance of a flood, `p_f`, and what it may add, `p_eis`.

    On the user's own profile, `piping_extras` is what the crater adds to the chance of piping in each piping scenario.
    """

    offset_m: float
    p_f: float
    p_eis: float
    paths: tuple[FailurePath, ...]
    effects: dict[Leak, Effect]
    piping_extras: tuple[float, ...] = ()

    @property
    def safe(self) -> bool:
        return self.p_f <= self.p_eis

    @property
    def conclusion(self) -> Text:
        """P_f against P_eis, and the path that adds most, in words."""
        ratio = float(f"{self.p_f / self.p_eis:.3g}")
        text = translated("P_f is {ratio} times P_eis.").format(ratio=ratio)
        if self.p_f == 0:
            return text
        path = max(self.paths, key=lambda path: path.p_year)
        largest = translated("The largest share: {what}, after a {leak}.")
        return Text.join([text, largest.format(what=MECHANISMS[path.mechanism], leak=LEAKS[path.leak])], " ")
