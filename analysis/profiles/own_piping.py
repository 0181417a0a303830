"""The user's piping scenarios, from a table or a D-Soil Model file, fitted to the ground of a profile."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ...datasets.core.records import Floats
from ...datasets.core.text import InputError, translated
from ...datasets.dikes.profile import Aquifer, PipingScenario, Profile, Seepage
from ...datasets.scenarios.piping_rows import PipingRow
from ...datasets.scenarios.soil_files import SoilLayer, SoilScenario
from ..ground.lines import between
from .gaps import drawn_value

_BARE_SAND_KN_M3 = 19.0
_NEAR_TOE_M = 50

_TOO_SHORT = translated("a seepage length of {length} m does not reach from the inner toe to the crest")
_NO_AQUIFER = translated("has no aquifer under the inner toe, at {level} m")
_NO_WEIGHT = translated("material {name} has no realistic weight under water (BelowPhreaticLevel)")


def from_row(row: PipingRow, profile: Profile, surface: Floats) -> PipingScenario:
    """A table's scenario on this profile, whose ground line is `surface`.

    The row's exit point is taken to lie at the inner toe, so the seepage length less the dike's base is the distance of
    the entry point. The higher of the two river levels counts. An exit point under all the land near the toe lies in a
    hollow that the profile lacks. Any pipe may lie in that, so all the ground is taken that much lower.
    """
    marks, seepage = profile.landmarks, profile.seepage
    land_z = between(surface, marks.inner_toe_m, marks.inner_toe_m + _NEAR_TOE_M)[:, 1]
    exit_z = float(land_z[0]) if row.exit_level_m is None else row.exit_level_m
    given = row.aquifer.model_dump(exclude_unset=True)
    unknown = tuple(name for name in profile.gaps.aquifer if name not in given and name != "leakage_length_m")
    if "leakage_length_m" in profile.gaps.aquifer:  # no table needs one; the longest keeps the head highest
        given = {"leakage_length_m": drawn_value("leakage_length_m", 1.0)} | given
    seepage = replace(
        seepage,
        aquifer=seepage.aquifer.model_copy(update=given),
        aquifer_top_m=exit_z - row.cover_m,
        ground_drop_m=max(float(land_z.min()) - exit_z, 0.0),
        cover=seepage.cover if row.cover_weight_kn_m3 is None else ((1.0, row.cover_weight_kn_m3),),
        polder_level_m=seepage.polder_level_m if row.polder_level_m is None else row.polder_level_m,
    )
    if row.river_level_m is not None:
        seepage = replace(seepage, river_level_m=max(row.river_level_m, seepage.river_level_m))
    if row.seepage_length_m is not None:
        if row.seepage_length_m <= marks.inner_toe_m - marks.inner_crest_m:
            raise InputError(_TOO_SHORT.format(length=row.seepage_length_m), row.name)
        before_toe_m = row.seepage_length_m - (marks.inner_toe_m - marks.outer_toe_m)
        seepage = replace(seepage, entry_distance_m=max(before_toe_m, 0.0), uncounted_m=max(-before_toe_m, 0.0))
    return PipingScenario(row.name, row.chance, (seepage,), unknown, has_entry=row.seepage_length_m is not None)


def from_soil(scenario: SoilScenario, seepage: Seepage, unknown: Sequence[str], toe_z: float) -> PipingScenario:
    """A D-Soil Model scenario under an inner toe at the level `toe_z`, with each of its aquifers from the top down.

    `seepage` gives the water and all else that such a file lacks, of which the fields `unknown` are only assumed.
    Layers of sand that touch are one aquifer, with their mean permeability and the grains of the top one.
    """
    seepages, lacking = [], set[str]()
    cover: list[tuple[float, float]] = []
    for is_aquifer, touching in groupby(layers_under(scenario, toe_z), key=lambda layer: layer.is_aquifer):
        layers = list(touching)
        if is_aquifer:
            values = _aquifer_values(layers)
            lacking |= set(Aquifer.model_fields) - set(values)
            aquifer = seepage.aquifer.model_copy(update=values)
            above = tuple(reversed(cover)) or ((1.0, _BARE_SAND_KN_M3),)
            seepages.append(replace(seepage, aquifer=aquifer, aquifer_top_m=layers[0].top_m, cover=above))
        cover += [(layer.top_m - layer.bottom_m, weight_kn_m3(layer)) for layer in layers]
    if not seepages:
        raise InputError(_NO_AQUIFER.format(level=toe_z), scenario.name)
    still_unknown = tuple(name for name in unknown if name in lacking)
    return PipingScenario(scenario.name, scenario.chance, tuple(seepages), still_unknown)


def layers_under(scenario: SoilScenario, level_m: float) -> list[SoilLayer]:
    """The scenario's layers, cut off at this level. The top one runs on upward if it does not reach it."""
    layers = [layer for layer in scenario.layers if layer.bottom_m < level_m]
    return [replace(layer, top_m=level_m) for layer in layers[:1]] + layers[1:]


def weight_kn_m3(layer: SoilLayer) -> float:
    """The layer's wet weight. Raises `InputError` if the file has none for a layer that is no sand."""
    if layer.weight_kn_m3 is None and not layer.is_aquifer:
        raise InputError(_NO_WEIGHT.format(name=layer.material))
    return layer.weight_kn_m3 or _BARE_SAND_KN_M3


def _aquifer_values(layers: Sequence[SoilLayer]) -> dict[str, float]:
    thickness_m = layers[0].top_m - layers[-1].bottom_m
    values = {"thickness_m": thickness_m}
    flows = [layer.permeability_m_s * (layer.top_m - layer.bottom_m) for layer in layers if layer.permeability_m_s]
    if len(flows) == len(layers):
        values["permeability_m_s"] = sum(flows) / thickness_m
    if layers[0].d70_m:
        values["d70_m"] = layers[0].d70_m
    return values
