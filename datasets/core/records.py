"""The names and records that every package shares."""

from enum import IntEnum
from typing import Any, Literal, Self, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, NonNegativeFloat, PositiveFloat, model_validator

from .text import Text, translated, translated_in, verbatim

Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]

Medium = Literal["water", "gas"]
Material = Literal["asbestos_cement", "grey_cast_iron", "ductile_iron", "steel", "pe", "pvc"]
Core = Literal["clay", "sand"]
Verdict = Literal["FV", "VB"]
MEDIA: tuple[Medium, ...] = get_args(Medium)
MATERIALS: tuple[Material, ...] = get_args(Material)

DIAMETER_LIMIT_MM = 500.0  # the method covers pipes under this
MAX_PRESSURE_BAR = 10.0
USUAL_BERM_SHARE = 0.25  # of the dike's height; our choice for a berm whose height is not given


class Record(BaseModel):
    """A value that cannot change, and that refuses NaN and unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, populate_by_name=True)


class Position(IntEnum):
    """The nine zones of a cross-section, from the river to the land."""

    FORELAND = 1
    OUTER_TOE = 2
    OUTER_CREST = 3
    INNER_CREST = 4
    BERM = 5
    BERM_EDGE = 6
    INNER_TOE = 7
    NEAR_HINTERLAND = 8
    HINTERLAND = 9

    @property
    def label(self) -> Text:
        return _POSITION_LABELS[self - 1]


_POSITION_LABELS = (
    translated("foreland"),
    translated("outer toe"),
    translated_in("position", "outer crest"),
    translated_in("position", "inner crest"),
    translated("berm"),
    translated("berm edge"),
    translated("inner toe"),
    translated("near hinterland"),
    translated("hinterland"),
)

LABELS: dict[str, Text] = {
    "water": translated("water"),
    "gas": translated("gas"),
    "asbestos_cement": translated("asbestos cement"),
    "grey_cast_iron": translated("grey cast iron"),
    "ductile_iron": translated("ductile iron"),
    "steel": translated("steel"),
    "pe": verbatim("PE"),
    "pvc": verbatim("PVC"),
    "clay": translated("clay"),
    "sand": translated("sand"),
    "land": translated("land"),
    "river": translated("river"),
    "sea": translated("sea"),
    "lake": translated("lake"),
    "regional": translated("regional"),
    "other": translated("other"),
    "yes": translated("yes"),
    "no": translated("no"),
    "unknown": translated("unknown"),
}


class Landmarks(Record):
    """Where the parts of a dike begin, in m from the outer crest line, positive toward the land.

    With no berm, both berm points lie at the inner toe.
    """

    outer_toe_m: float
    inner_crest_m: float
    berm_start_m: float
    berm_end_m: float
    inner_toe_m: float

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.outer_toe_m < 0 < self.inner_crest_m < self.berm_start_m <= self.berm_end_m <= self.inner_toe_m:
            raise ValueError("outer toe, outer crest, inner crest, berm and inner toe must follow in that order")
        return self

    @property
    def has_berm(self) -> bool:
        return self.berm_end_m > self.berm_start_m


class DikeShape(Record):
    """A dike as the pipe table describes it. The defaults stand in where a drawing or an analysis needs a value."""

    crest_width_m: PositiveFloat
    berm_width_m: NonNegativeFloat = 0.0
    dike_height_m: PositiveFloat = 5.0
    inner_slope: PositiveFloat = 3.0
    outer_slope: PositiveFloat = 3.0
    berm_height_m: NonNegativeFloat | None = None  # None is a quarter of the height
    outer_toe_m: float | None = None  # None is at the level of the inner toe
    inner_toe_m: float | None = None  # None gives the berm's edge the inner slope
    core: Core = "clay"

    @property
    def berm_level_m(self) -> float:
        """The height of the berm above the inner toe; 0 for no berm."""
        if self.berm_width_m == 0:
            return 0.0
        return self.dike_height_m * USUAL_BERM_SHARE if self.berm_height_m is None else self.berm_height_m

    @property
    def landmarks(self) -> Landmarks:
        """Where the parts of this dike begin. Raises ValueError if they are out of order."""
        berm_start = self.crest_width_m + (self.dike_height_m - self.berm_level_m) * self.inner_slope
        berm_end = berm_start + self.berm_width_m
        toe = berm_end + self.berm_level_m * self.inner_slope if self.inner_toe_m is None else self.inner_toe_m
        return Landmarks(
            outer_toe_m=-self.dike_height_m * self.outer_slope if self.outer_toe_m is None else self.outer_toe_m,
            inner_crest_m=self.crest_width_m,
            berm_start_m=min(berm_start, toe) if self.berm_width_m else toe,
            berm_end_m=min(berm_end, toe) if self.berm_width_m else toe,
            inner_toe_m=toe,
        )

    def surface(self, *, margin_m: float = 80.0) -> Floats:
        """The ground as (x, z) points from the river to the land, with z = 0 at the inner toe."""
        marks, top = self.landmarks, self.dike_height_m
        foreland = top + marks.outer_toe_m / self.outer_slope
        points = [(marks.outer_toe_m - margin_m, foreland), (marks.outer_toe_m, foreland), (0.0, top)]
        points.append((self.crest_width_m, top))
        if marks.has_berm:
            points += [(marks.berm_start_m, self.berm_level_m), (marks.berm_end_m, self.berm_level_m)]
        return np.array([*points, (marks.inner_toe_m, 0.0), (marks.inner_toe_m + margin_m, 0.0)])
