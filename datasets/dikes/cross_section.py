"""A cross-section for slope stability: any layer polygons and water lines, in one or more stages.

Lines are arrays of (x, z) points with rising x, and run on level past their ends. Units are m, kN and kPa.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from pydantic import Field, NonNegativeFloat

from ..core.records import Floats, Record

WATER_WEIGHT_KN_M3 = 9.81


class MohrCoulomb(Record):
    """Drained strength. Dike practice takes no dilatancy, and no tension on the base of a slice.

    Textbooks take the dilatancy equal to the friction angle, and let tension lower the strength.
    """

    cohesion_kpa: NonNegativeFloat = 0.0
    friction_deg: float = Field(ge=0, lt=90)
    dilatancy_deg: float = Field(default=0.0, ge=0, lt=90)
    allows_tension: bool = False


class Shansep(Record):
    """Undrained strength by the SHANSEP model: ratio · σ′ · (yield stress / σ′) ^ exponent.

    σ′ is the effective vertical stress. In the usual notation, `ratio` is S and `exponent` is m.
    """

    ratio: NonNegativeFloat
    exponent: float = Field(ge=0, le=1)


Strength = MohrCoulomb | Shansep


class Soil(Record):
    """A soil's unit weights and its strengths, `above` and `below` the phreatic line."""

    name: str
    weight_above_kn_m3: NonNegativeFloat
    weight_below_kn_m3: NonNegativeFloat
    above: Strength
    below: Strength


@dataclass(frozen=True)
class State:
    """A layer's yield stress in the stage that holds it.

    `value` is the pre-overburden pressure (`pop`, kPa), the overconsolidation ratio (`ocr`) or the yield stress itself
    (kPa). Only a `yield_stress` needs its point (`x`, `z`).
    """

    kind: Literal["pop", "ocr", "yield_stress"]
    value: float
    x: float = 0.0
    z: float = 0.0


@dataclass(frozen=True, eq=False)
class Layer:
    """A polygon of one soil. Where polygons overlap, the smallest one wins."""

    polygon: Floats
    soil: Soil
    state: State | None = None


@dataclass(frozen=True, eq=False)
class ReferenceLine:
    """A line along which the head is known; a `head` of None is the phreatic line."""

    line: Floats
    head: Floats | None = None


@dataclass(frozen=True, eq=False)
class StateLine:
    """The pre-overburden pressure just above and below a line, each as (x, kPa) points."""

    line: Floats
    pop_above: Floats
    pop_below: Floats


@dataclass(frozen=True)
class UniformLoad:
    """A pressure on the ground between two x.

    `consolidation` is the share of the load that the grains carry, for each layer of the stage.
    """

    from_x: float
    to_x: float
    pressure_kpa: float
    consolidation: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Stage:
    """The soil, the water and the loads at one moment in a dike's history.

    Each of the `excavations` removes the soil above its line, between its ends.
    """

    layers: tuple[Layer, ...]
    phreatic: Floats | None = None
    reference_lines: tuple[ReferenceLine, ...] = ()
    state_lines: tuple[StateLine, ...] = ()
    loads: tuple[UniformLoad, ...] = ()
    excavations: tuple[Floats, ...] = ()
    water_weight_kn_m3: float = WATER_WEIGHT_KN_M3

    def following(self) -> "Stage":
        """The same stage without its states, to come after this one and keep its yield stresses."""
        layers = tuple(replace(layer, state=None) if layer.state else layer for layer in self.layers)
        return replace(self, layers=layers, state_lines=())

    def shifted(self, by_m: float = 0.0, *, mirror: bool = False) -> "Stage":
        """The stage moved by `by_m` toward +x. With `mirror`, x is first turned into -x."""
        sign = -1 if mirror else 1

        def line(points: Floats) -> Floats:
            in_order = points[::-1] if mirror else points  # x must still rise
            return np.array(in_order * (sign, 1.0) + (by_m, 0.0))

        def layer(old: Layer) -> Layer:
            state = None if old.state is None else replace(old.state, x=sign * old.state.x + by_m)
            return Layer(line(old.polygon), old.soil, state)

        def load(old: UniformLoad) -> UniformLoad:
            from_x, to_x = sorted((sign * old.from_x + by_m, sign * old.to_x + by_m))
            return replace(old, from_x=from_x, to_x=to_x)

        return replace(
            self,
            layers=tuple(map(layer, self.layers)),
            phreatic=None if self.phreatic is None else line(self.phreatic),
            reference_lines=tuple(
                ReferenceLine(line(old.line), None if old.head is None else line(old.head))
                for old in self.reference_lines
            ),
            state_lines=tuple(
                StateLine(line(old.line), line(old.pop_above), line(old.pop_below)) for old in self.state_lines
            ),
            loads=tuple(map(load, self.loads)),
            excavations=tuple(map(line, self.excavations)),
        )


@dataclass(frozen=True, eq=False)
class Section:
    """A cross-section in stages. The last stage is analysed; the earlier ones leave their yield stresses."""

    stages: tuple[Stage, ...]

    def mirrored(self) -> "Section":
        return Section(tuple(stage.shifted(mirror=True) for stage in self.stages))


@dataclass(frozen=True)
class SlipSurface:
    """An active circle, a level bar and a passive circle, which all touch `tangent_z`. Bishop's circles are one.

    The soil slides from the active circle toward the passive one.
    """

    active_x: float
    active_z: float
    passive_x: float
    passive_z: float
    tangent_z: float

    @staticmethod
    def circle(x: float, z: float, radius: float) -> "SlipSurface":
        """Bishop's circle around the centre (`x`, `z`)."""
        return SlipSurface(x, z, x, z, z - radius)

    def mirrored(self) -> "SlipSurface":
        return replace(self, active_x=-self.active_x, passive_x=-self.passive_x)


Method = Literal["bishop", "uplift_van"]
Bounds = tuple[float, float]  # the lowest and the highest
ANYWHERE: Bounds = (-1e9, 1e9)


@dataclass(frozen=True, eq=False)
class SearchLimits:
    """Which slip surfaces count.

    A surface enters the ground within `entry_x`, on the active side, and leaves it within `exit_x`. A centre area is
    (x bounds, z bounds). A forbidden line is two (x, z) points, and no surface may cross it.
    """

    entry_x: Bounds = ANYWHERE
    exit_x: Bounds = ANYWHERE
    tangent_z: Bounds = ANYWHERE
    active_centre: tuple[Bounds, Bounds] = (ANYWHERE, ANYWHERE)
    passive_centre: tuple[Bounds, Bounds] = (ANYWHERE, ANYWHERE)
    min_depth_m: float = 0.0
    min_length_m: float = 0.0
    forbidden_lines: tuple[Floats, ...] = ()

    def mirrored(self) -> "SearchLimits":
        def flip(bounds: Bounds) -> Bounds:
            return -bounds[1], -bounds[0]

        return replace(
            self,
            entry_x=flip(self.entry_x),
            exit_x=flip(self.exit_x),
            active_centre=(flip(self.active_centre[0]), self.active_centre[1]),
            passive_centre=(flip(self.passive_centre[0]), self.passive_centre[1]),
            forbidden_lines=tuple(line * (-1.0, 1.0) for line in self.forbidden_lines),
        )
