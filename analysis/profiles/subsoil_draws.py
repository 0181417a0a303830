"""The possible subsoils of a dike: all that its columns give is kept, and the rest is drawn from the population.

The draws are one fixed low-discrepancy sequence, so a verdict can be repeated, and a longer run begins as a shorter
one does. All of this is this project's own.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, fields, replace
from functools import cache
from typing import Any, Self

import numpy as np

from ...datasets.columns.definitions import DITCH_COLUMNS, SHAPE_COLUMNS, WAVE_COLUMNS
from ...datasets.core.records import Core, DikeShape, Floats
from ...datasets.core.settings import Settings
from ...datasets.dikes.population import DikeRanges, Population, RiverSideRanges, design_from, read_population
from ...datasets.dikes.profile import DITCH_BANK_SLOPE, DikeDesign, Profile
from .schematise import build_profile

Picked = dict[str, Any]  # a value for each field of the population

_SEED = 15
_SEQUENCE_LENGTH = 4096
_TRIES_OF_EACH_EXTREME = 3  # as some subsoils cannot bear such a dike
_FIELDS = (*DikeRanges.model_fields, *RiverSideRanges.model_fields)

# The end of its range at which each property is worse for a leak: 0 for the first value, 1 for the last.
_WORSE_END = {
    "upper_soil": 0,  # drained, so that it loses its strength with the soil that a crater takes
    "lower_soil": 1,  # light
    # These are drawn only where their column is blank.
    "norm_years": 1,
    "crest_width_m": 0,
    "core": 1,
    "wave_height_m": 1,
    "decimation_height_m": 0,
}
_LEAN = 1.5  # a quantile's distance from that end is raised to this power

# A ditch of which nothing is given is a usual one, as it is for the trees.
_USUAL_DITCH_DEPTH_M = 2.0
_USUAL_DITCH_WIDTH_M = 12.0

# Each of these groups that has a blank adds this share to the number of subsoils.
_MORE_DRAWS = {
    ("norm_years",): 0.5,
    ("cover_layer_m",): 1.0,  # neither end of its range is the worst
    ("crest_width_m", "berm_width_m"): 0.5,
    ("dike_height_m", "inner_slope", "outer_slope", "berm_height_m"): 0.5,
    DITCH_COLUMNS: 0.5,
    WAVE_COLUMNS: 0.25,
    ("core", "outer_toe_m"): 0.25,
}

# Up to each distance from the outer crest line, the knots lie this far apart.
_KNOT_SPACINGS_M = {25.0: 0.25, 150.0: 0.5, 1000.0: 5.0}


@dataclass(frozen=True)
class KnownDike:
    """The name and the dike columns of one dike section. None is blank."""

    dike: str = ""
    norm_years: float | None = None
    cover_layer_m: float | None = None
    crest_width_m: float | None = None
    berm_width_m: float | None = None
    core: Core | None = None
    dike_height_m: float | None = None
    inner_slope: float | None = None
    outer_slope: float | None = None
    berm_height_m: float | None = None
    outer_toe_m: float | None = None
    inner_toe_m: float | None = None
    wave_height_m: float | None = None
    decimation_height_m: float | None = None
    ditch_distance_m: float | None = None
    ditch_depth_m: float | None = None
    ditch_width_m: float | None = None
    entry_distance_m: float | None = None
    foreland_cover_m: float | None = None

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> Self:
        """From the known values of a row. An infinite value stands for "unknown" there."""
        names = [field.name for field in fields(cls)]
        return cls(**{name: row[name] for name in names if row.get(name, math.inf) != math.inf})

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value is not None}

    @property
    def blanks(self) -> tuple[str, ...]:
        """The columns that are drawn. A berm or a ditch that is not there has no sizes to draw."""
        settled = set(self.given)
        if self.berm_width_m == 0:
            settled.add("berm_height_m")
        if self.ditch_depth_m == 0:
            settled.update(DITCH_COLUMNS)
        return tuple(name for group in _MORE_DRAWS for name in group if name not in settled)

    def subsoils_needed(self, subsoils: int) -> int:
        """How many subsoils a pipe must pass on, where a dike without blanks needs `subsoils`."""
        blanks = set(self.blanks)
        more = sum(share for group, share in _MORE_DRAWS.items() if blanks.intersection(group))
        return math.ceil(subsoils * (1 + more))

    @property
    def knots_m(self) -> Floats:
        """The offsets at which leaks are computed: a grid, with the corners of the dike and of its ditch.

        A pipe is judged by the knots on either side of it. So pipes share their craters, and a verdict is the same
        everywhere between two knots, whatever the noise of the search for a slip.
        """
        grids = [np.arange(-reach_m, reach_m + step_m / 2, step_m) for reach_m, step_m in _KNOT_SPACINGS_M.items()]
        return np.unique(np.concatenate([*grids, self._corners_m()]))

    def _corners_m(self) -> list[float]:
        try:
            marks = DikeShape(**{name: value for name, value in self.given.items() if name in SHAPE_COLUMNS}).landmarks
        except ValueError:
            return []
        corners_m = list(marks.model_dump().values())
        if self.ditch_depth_m and self.ditch_distance_m is not None:
            bank_m = self.ditch_depth_m * DITCH_BANK_SLOPE
            widths_m = [self.ditch_distance_m, bank_m, self.ditch_width_m or 0.0, bank_m]
            corners_m += (marks.inner_toe_m + np.cumsum(widths_m)).tolist()
        return corners_m


@dataclass(frozen=True, eq=False)
class Subsoil:
    """One dike that fits the columns of `known`. `picked` holds what was drawn for it."""

    known: KnownDike
    picked: Picked

    def changed(self, changes: Picked) -> "Subsoil":
        """The same draw with other values for some properties. What is known stays as it is."""
        return Subsoil(self.known, self.picked | changes)

    @property
    def design(self) -> DikeDesign:
        """Raises `ValueError` if the drawn values make no dike together with the known ones."""
        given = self.known.given
        design = design_from(self.known.dike, _with_known(self.picked, self.known))
        shape = design.shape.model_copy(update={name: given[name] for name in SHAPE_COLUMNS if name in given})
        _ = shape.landmarks  # raises if they are out of order
        # A high foreland is the river's deposit, like the top of the cover, and no part of the dike.
        return design.model_copy(update={"shape": shape, "foreland_soil": design.upper_soil})

    def profile(self, settings: Settings) -> Profile:
        """The dike, which has yet to be calibrated. It counts on its foreland as far as its columns say."""
        profile, known = build_profile(self.design, settings), self.known
        foreland = {"entry_distance_m": known.entry_distance_m or 0.0, "foreland_cover_m": known.foreland_cover_m}
        return replace(profile, seepage=replace(profile.seepage, **foreland))


def possible_subsoils(known: KnownDike) -> Iterator[Subsoil]:
    """The subsoils that this dike may have, always the same and in the same order."""
    has_open_shape = None in (known.dike_height_m, known.inner_slope, known.outer_slope)
    extremes = iter(_extreme_shapes() if has_open_shape else [])
    for quantiles in _quantiles():
        subsoil = Subsoil(known, _picked(quantiles) | next(extremes, {}))
        with suppress(ValueError):
            _ = subsoil.design
            yield subsoil


def _extreme_shapes() -> list[Picked]:
    """The shapes of the first draws, where the height or a slope is blank.

    They set where the toes and zone 1 lie, and so whether a crater fails for certain. Chance alone would miss the few
    dikes that are widest, and those that are both high and steep.
    """
    ranges = population().dikes
    highest = {"dike_height_m": ranges.dike_height_m[-1], "core": "sand", "has_outer_berm": False}
    widest = {"inner_slope": ranges.inner_slope[-1], "outer_slope": ranges.outer_slope[-1]}
    widest["foreland_level_share"] = ranges.foreland_level_share[0]
    steep = {"inner_slope": ranges.inner_slope[1], "body_soil": "dike_clay"}
    return [highest | widest, highest | steep] * _TRIES_OF_EACH_EXTREME


@cache
def population() -> Population:
    """The population that the shipped rules were trained on."""
    return read_population()


@cache
def _quantiles() -> Floats:
    """A row for each draw, and a column for each of `_FIELDS`, leaning to its worse end."""
    from scipy.stats import qmc  # here, as it takes a second to load

    quantiles = qmc.Sobol(len(_FIELDS), rng=_SEED).random(_SEQUENCE_LENGTH)
    for name, end in _WORSE_END.items():
        column = _FIELDS.index(name)
        from_end = quantiles[:, column] ** _LEAN
        quantiles[:, column] = 1 - from_end if end else from_end
    return quantiles


def _picked(quantiles: Floats) -> Picked:
    of_dike, of_river_side = np.split(quantiles, [len(DikeRanges.model_fields)])
    return population().dikes.pick(of_dike) | population().river_side.pick(of_river_side)


def _with_known(drawn: Picked, known: KnownDike) -> Picked:
    """The drawn values, with the known ones in their place."""
    picked = drawn | known.given | _ditch(drawn, known)
    if known.berm_width_m is not None or known.berm_height_m is not None:
        picked["has_berm"] = 0 not in (known.berm_width_m, known.berm_height_m) or bool(known.berm_width_m)
    if known.outer_toe_m is not None:
        picked["foreland_level_share"] = _foreland_level_share(picked, known)
    if known.outer_slope is not None and picked["has_outer_berm"]:
        # The column runs from the crest to the toe, so the slope beside a berm is steeper.
        beside_berm = known.outer_slope * (1 - picked["outer_berm_share"])
        slopes = population().dikes.outer_slope
        picked["has_outer_berm"] = beside_berm >= slopes[0] and known.outer_slope <= slopes[-1]
        picked["outer_slope"] = beside_berm if picked["has_outer_berm"] else known.outer_slope
    elif known.outer_toe_m is not None:
        picked["has_outer_berm"] = False
    return picked


def _ditch(drawn: Picked, known: KnownDike) -> Picked:
    if all(getattr(known, name) is None for name in DITCH_COLUMNS):
        return {
            "ditch_depth_m": min(drawn["ditch_depth_m"], _USUAL_DITCH_DEPTH_M),
            "ditch_bottom_width_m": min(drawn["ditch_bottom_width_m"], _USUAL_DITCH_WIDTH_M),
        }
    width = {} if known.ditch_width_m is None else {"ditch_bottom_width_m": known.ditch_width_m}
    return {"has_ditch": known.ditch_depth_m != 0, **width}


def _foreland_level_share(picked: Picked, known: KnownDike) -> float:
    """The level that a known outer toe has. Raises `ValueError` if a drawn height or slope makes that unheard of."""
    share = 1 + picked["outer_toe_m"] / (picked["outer_slope"] * picked["dike_height_m"])
    shares = population().dikes.foreland_level_share
    if None in (known.dike_height_m, known.outer_slope) and not shares[0] <= share <= shares[-1]:
        raise ValueError("the outer toe does not fit the drawn height and slope")
    return share
