"""A dike with all that a failure analysis needs, and the few numbers from which one can be drawn up."""

from dataclasses import dataclass, field
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ..core.records import Core, DikeShape, Landmarks, Record
from ..core.settings import Fraction
from ..core.text import Text
from .cross_section import Section
from .water_levels import WaterLevels

DITCH_BANK_SLOPE = 1.5  # run per metre of rise

CoverSoil = Literal["sandy_clay", "silty_clay", "soft_clay", "organic_clay", "peat"]
Chance = Annotated[float, Field(ge=0, le=1)]


class Norm(Record):
    """The trajectory's norm, and what sets the share of it that each mechanism may take at one cross-section.

    `norm_years` is a return period: 30,000 allows a flood probability of 1/30,000 a year.
    """

    norm_years: float = Field(ge=10)
    river_reach: Literal["upper", "lower"] = "upper"
    trajectory_length_m: PositiveFloat = 20_000.0


class Aquifer(Record):
    """The sand under the cover layer.

    `d70_m` is the grain size that 70% of the sand is finer than. `damping` is the share of the river's rise that
    reaches the inner toe. Further inland, that share falls by a factor e over each `leakage_length_m`.
    """

    thickness_m: PositiveFloat = 30.0
    permeability_m_s: PositiveFloat = 5e-4
    d70_m: float = Field(default=2.8e-4, gt=0, lt=0.01)
    damping: Fraction = 0.8
    leakage_length_m: PositiveFloat = 150.0


class Waves(Record):
    """Waves at high water, and the rise in water level that makes it ten times rarer.

    `steepness` is a wave's height over its length in deep water.
    """

    height_m: PositiveFloat = 0.45
    steepness: PositiveFloat = 0.05
    decimation_height_m: PositiveFloat = 0.5


class Overtopping(Record):
    """Yearly chances of more than 10 l/s/m, which whole grass bears, and of more than 0.1 l/s/m."""

    over_10_l_s_m: Chance
    over_0_1_l_s_m: Chance

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.over_0_1_l_s_m < self.over_10_l_s_m:
            raise ValueError("over_0_1_l_s_m cannot be less than over_10_l_s_m")
        return self


class Ditch(Record):
    """A ditch behind the dike. `distance_m` runs from the inner toe to the near bank; the banks slope at 1:1.5."""

    distance_m: NonNegativeFloat
    depth_m: PositiveFloat
    bottom_width_m: NonNegativeFloat = 1.5


class OuterBerm(Record):
    """A level step in the outer slope, at `level_share` of the way up. The slopes beside it are the steeper."""

    width_m: PositiveFloat
    level_share: float = Field(gt=0, lt=1)


class RiverBank(Record):
    """Where the foreland falls away: `distance_m` before the outer toe, by `depth_m`, at a slope of 1:`slope`."""

    distance_m: PositiveFloat
    depth_m: PositiveFloat
    slope: PositiveFloat


class DikeDesign(Record):
    """A dike in a few numbers, from which a `Profile` can be drawn up.

    `cover_layer_m` is the thinnest cover, under the ditch if there is one. The cover is `upper_soil` on `lower_soil`,
    which takes `lower_share` of its thickness. `pop_kpa` is the pre-overburden pressure, and `polder_depth_m` how far
    the polder level lies under the inner toe. A foreland that stands above that toe is of `foreland_soil`, or else of
    the same soil as the dike.
    """

    name: str
    norm: Norm
    shape: DikeShape
    cover_layer_m: PositiveFloat
    body_soil: Literal["drained_clay", "dike_clay"] = "drained_clay"
    upper_soil: CoverSoil = "silty_clay"
    lower_soil: CoverSoil = "soft_clay"
    lower_share: Chance = 0.5
    pop_kpa: NonNegativeFloat = 15.0
    polder_depth_m: NonNegativeFloat = 0.3
    ditch: Ditch | None = None
    outer_berm: OuterBerm | None = None
    river_bank: RiverBank | None = None
    aquifer: Aquifer = Aquifer()
    waves: Waves = Waves()
    foreland_soil: CoverSoil | None = None


@dataclass(frozen=True)
class Seepage:
    """The input for piping. `polder_level_m` is the head in the sand that the river's rise is counted from.

    `cover` holds the thickness (m) and the wet weight (kN/m³) of each layer from the sand up; the last has no top.
    Water enters the sand `entry_distance_m` before the outer toe, under `foreland_cover_m` of clay if that is known.
    `uncounted_m` is taken off the seepage length: a berm or a river bank, which may not keep the water out.
    The ground at an exit point is taken `ground_drop_m` lower than the profile shows it.
    """

    aquifer: Aquifer
    aquifer_top_m: float
    cover: tuple[tuple[float, float], ...]
    river_level_m: float
    polder_level_m: float
    entry_distance_m: float = 0.0
    foreland_cover_m: float | None = None
    uncounted_m: float = 0.0
    ground_drop_m: float = 0.0


@dataclass(frozen=True)
class PipingScenario:
    """One subsoil that a dike may have, as far as piping goes. `chance` is None where the user gave none.

    It has a `Seepage` for each of its aquifers, of which the worst counts. `unknown` names the fields of `Aquifer`
    that the user did not give. It `has_entry` if it says itself where water enters the sand.
    """

    name: str
    chance: float | None
    seepages: tuple[Seepage, ...]
    unknown: tuple[str, ...] = ()
    has_entry: bool = False


@dataclass(frozen=True, eq=False)
class Gaps:
    """What the user's files leave open. `analyse` draws these values from the population.

    `aquifer` and `waves` name fields of `Aquifer` and `Waves`. The other values of the waves are those of
    `given_waves`, on the table `water_levels` if there is one. Where the soil's strengths are not known, `sections`
    holds a pair of sections, for high water and for drawdown, for each draw.
    """

    aquifer: tuple[str, ...] = ()
    waves: tuple[str, ...] = ()
    given_waves: Waves = field(default_factory=Waves)
    water_levels: WaterLevels | None = None
    sections: tuple[tuple[Section, Section], ...] = ()


@dataclass(frozen=True, eq=False)
class Profile:
    """One cross-section, with x from the outer crest line toward the land.

    `high_water` ends at the design level and serves the inner slope; `drawdown` ends after it and serves the outer.
    `assumptions` tells the reader which defaults were taken, and `assumed` names the parts that rest on one.
    A `doubt` says why no result on this profile can be trusted.

    The profiles that share a `dike_section` are its subsoil scenarios, each with its `chance` if the user gave one.
    `piping` scenarios take the place of `seepage`. `remarks` are about the folder that the profile came from.
    """

    name: str
    norm: Norm
    core: Core
    landmarks: Landmarks
    high_water: Section
    drawdown: Section
    seepage: Seepage
    overtopping: Overtopping
    assumptions: tuple[Text, ...] = ()
    assumed: frozenset[Literal["norm", "overtopping", "aquifer"]] = frozenset()
    doubt: Text | None = None
    dike_section: str | None = None
    chance: float | None = None
    piping: tuple[PipingScenario, ...] = ()
    gaps: Gaps = Gaps()
    remarks: tuple[Text, ...] = ()

    @staticmethod
    def unusable(name: str, why: Text, dike_section: str, chance: float | None = None) -> "Profile":
        """What stands for a scenario that was not read, so that its section fails. It has no ground."""
        marks = DikeShape(crest_width_m=1).landmarks
        seepage = Seepage(Aquifer(), 0.0, (), 0.0, 0.0)
        certain = Overtopping(over_10_l_s_m=1, over_0_1_l_s_m=1)
        parts = Norm(norm_years=10), "clay", marks, Section(()), Section(()), seepage, certain
        return Profile(name, *parts, doubt=why, dike_section=dike_section, chance=chance)

    @property
    def has_ground(self) -> bool:
        """False for one that is `unusable`."""
        return bool(self.high_water.stages)
