"""How a dike's line lies, and how far from it to look."""

from dataclasses import dataclass
from typing import Literal

RiverSide = Literal["left", "right"]
Reference = Literal["outer_crest", "centre", "inner_crest"]

WITHIN_M = 150.0


@dataclass(frozen=True)
class Siting:
    """What a line does not tell. A dike's own `river_side` and `reference_line` columns go before these.

    `river_side` is seen in the direction in which the line was drawn. Pipes beyond `within_m` are listed apart.
    """

    river_side: RiverSide | None = None
    reference_line: Reference | None = None
    within_m: float = WITHIN_M
