"""How a dike's line lies, and how far from it to look."""

from dataclasses import dataclass
from typing import Literal

RiverSide = Literal["left", "right"]
Reference = Literal["outer_crest", "centre", "inner_crest"]

WITHIN_M = 150.0


@dataclass(frozen=True)
class Siting:
    """What a dike's line does not tell. A dike's own `river_side` and `reference_line` columns go before these.

    `river_side` is seen in the direction in which the line was drawn; without it, the worse side counts.
    `reference_line` is the part of the crest that the line follows; without it, the line can lie anywhere in the crest.
    Pipes further than `within_m` from the line are listed apart, and not screened.
    """

    river_side: RiverSide | None = None
    reference_line: Reference | None = None
    within_m: float = WITHIN_M
