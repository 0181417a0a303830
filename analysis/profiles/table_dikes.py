"""The dike that each row of a pipe table is analysed on: the user's own profile, or one drawn up from its columns."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ...datasets.columns.definitions import DITCH_COLUMNS
from ...datasets.core.notes import REFUSALS, Notes
from ...datasets.core.records import Mask
from ...datasets.core.text import InputError, translated
from ...datasets.dikes.profile import DikeDesign, Ditch, Norm, Profile, Waves
from ...datasets.pipes.scope import note_missed_norm
from ...datasets.pipes.table import PipeTable
from ...datasets.tables.typed import Values
from ..mechanisms.foreland import with_foreland
from .own_profiles import with_norm, with_worse
from .profile_names import ProfileNames, Scenarios

_NEEDED = ("norm_years", "crest_width_m", "cover_layer_m", "berm_width_m")
# Past these, the rules by which a dike is drawn up describe no river dike.
_DRAWABLE = {
    "crest_width_m": (1, 100),
    "cover_layer_m": (0.01, 40),
    "berm_width_m": (0, 200),
    "dike_height_m": (1, 15),
    "inner_slope": (1, 20),
    "outer_slope": (1, 20),
    "outer_toe_m": (-300, -0.5),
    "inner_toe_m": (1, 600),
    "norm_years": (10, 1e7),
    "wave_height_m": (0.05, 3),
    "decimation_height_m": (0.05, 3),
    "ditch_distance_m": (0, 500),
    "ditch_depth_m": (0, 10),
    "ditch_width_m": (0, 500),
}
_DEPTHS = {"depth_m": (0.1, 5.0), "least_depth_m": (0.1, 5.0)}

_BLANK = translated("{column} is blank.")
_UNLIKE = translated("{column}: {value} lies outside what can be analysed ({low} to {high}).")
_NO_SHAPE = translated("The dike's columns make no cross-section.")
_PROFILE_COUNTS = translated("The shape and the cover layer are the profile's, not the table's.")
_NO_PROFILE = translated("No profile is named '{name}'.")


def dikes_of(table: PipeTable, profiles: Sequence[Profile]) -> dict[int, Scenarios | DikeDesign]:
    """The dike of each row that can be analysed, by row number. The other rows get a refusal in `table.notes`."""
    _note_outside(_DEPTHS, table.values, table.notes, np.ones(len(table), bool))
    own = _own_profiles(table, profiles) if profiles else {}
    drawn_up = ~np.isin(np.arange(len(table)), list(own))
    note_missed_norm(table.values, table.notes, drawn_up)
    dikes = own | _designs(table, drawn_up)
    refused = table.notes.rows(*REFUSALS)
    return {row: dike for row, dike in dikes.items() if not refused[row]}


def undrawable(table: PipeTable, rows: Mask) -> Notes:
    """Refusals for those `rows` whose depth or dike lies beyond what can be drawn up. The table gets no notes."""
    notes = Notes(len(table))
    _note_outside(_DEPTHS | _DRAWABLE, table.values, notes, rows)
    return notes


def _note_outside(limits: Mapping[str, tuple[float, float]], values: Values, notes: Notes, rows: Mask) -> None:
    for name, (low, high) in limits.items():
        outside = (values[name] < low) | (values[name] > high)
        notes.add("out_of_scope", rows & outside, _UNLIKE, name, value=values[name], low=low, high=high)


def own_rows(table: PipeTable, profiles: Sequence[Profile]) -> Mask:
    """The rows whose dike has a profile among `profiles`, whether or not they are refused. It adds no notes."""
    named = ProfileNames(profiles)
    return np.array(list(map(named.has, named.of_rows(table), table.values["trajectory"])), bool)


def _own_profiles(table: PipeTable, profiles: Sequence[Profile]) -> dict[int, Scenarios]:
    named, asked = ProfileNames(profiles), table.named_profiles()
    names, matched = named.of_rows(table), own_rows(table, profiles)
    table.notes.add("warning", ~matched, _NO_PROFILE, name=names)
    table.notes.add("warning", (asked != "") & (asked != names), _NO_PROFILE, name=asked)
    # Rows with the same values get the very same profile, so that its craters are computed only once.
    shared_with_norm = cache(_with_table_norm)
    shared_with_worse: Callable[[Profile, str, Waves | None], Profile] = cache(with_worse)  # type: ignore
    shared_with_foreland = cache(with_foreland)
    on_its_own = cache(lambda profile: replace(profile, dike_section=None, chance=None))

    def under_row(profile: Profile, row: int) -> Profile:
        values = table.values
        if profile.has_ground and not np.isnan(values["norm_years"][row]):
            profile = shared_with_norm(profile, float(values["norm_years"][row]))
        if not profile.has_ground:
            return profile
        profile = shared_with_worse(profile, values["core"][row], _waves(table, row))
        foreland_m = (float(values[name][row]) for name in ("entry_distance_m", "foreland_cover_m"))
        return shared_with_foreland(profile, *(None if math.isnan(size_m) else size_m for size_m in foreland_m))

    found = {}
    for row in np.flatnonzero(matched).tolist():
        if scenarios := named.section(names[row], table.values["trajectory"][row]):
            found[row] = tuple(under_row(profile, row) for profile in scenarios)
        elif profile := named.single(names[row]):
            found[row] = (on_its_own(under_row(profile, row)),)
    sizes = [table.values[name] for name in ("cover_layer_m", "crest_width_m", "berm_width_m", "ditch_depth_m")]
    table.notes.add("assumption", matched & ~np.isnan(sizes).all(axis=0), _PROFILE_COUNTS)
    return found


def _with_table_norm(profile: Profile, norm_years: float) -> Profile:
    """A stricter norm can lift the river over the crest. In a scenario, that fails only its own section."""
    try:
        return with_norm(profile, norm_years)
    except InputError as error:
        if profile.dike_section is None:
            raise
        return Profile.unusable(profile.name, error.text, profile.dike_section, profile.chance)


def _waves(table: PipeTable, row: int) -> Waves | None:
    cells = {
        "height_m": table.values["wave_height_m"][row],
        "decimation_height_m": table.values["decimation_height_m"][row],
    }
    stated = {name: value for name, value in cells.items() if not np.isnan(value)}
    return Waves(**stated) if stated else None


def _ditch(table: PipeTable, row: int) -> Ditch | None:
    distance_m, depth_m, width_m = (table.values[name][row] for name in DITCH_COLUMNS)
    if not depth_m > 0:
        return None
    width = {} if np.isnan(width_m) else {"bottom_width_m": width_m}
    return Ditch(distance_m=distance_m, depth_m=depth_m, **width)


def _designs(table: PipeTable, rows: Mask) -> dict[int, DikeDesign]:
    """A dike from the columns of each of these rows. A row whose columns make none is refused."""
    values, notes = table.values, table.notes
    sound = rows & ~notes.rows(*REFUSALS)
    for name in _NEEDED:
        notes.add("missing_input", sound & np.isnan(values[name]), _BLANK, name)
    # Half a ditch can be neither drawn nor left out.
    distance_m, depth_m, width_m = (values[name] for name in DITCH_COLUMNS)
    has_other_sizes = ~np.isnan(distance_m) | ~np.isnan(width_m)
    notes.add("missing_input", sound & np.isnan(depth_m) & has_other_sizes, _BLANK, "ditch_depth_m")
    notes.add("missing_input", sound & (depth_m > 0) & np.isnan(distance_m), _BLANK, "ditch_distance_m")
    _note_outside(_DRAWABLE, values, notes, rows)
    designs = {}
    shapeless = np.zeros(len(table), bool)
    for row in np.flatnonzero(rows & ~notes.rows(*REFUSALS)).tolist():
        try:
            shape = table.shape(row)
        except ValueError:
            shapeless[row] = True
            continue
        norm = Norm(norm_years=values["norm_years"][row])
        waves = _waves(table, row) or Waves()
        designs[row] = DikeDesign(
            name=values["dike"][row],
            norm=norm,
            shape=shape,
            cover_layer_m=values["cover_layer_m"][row],
            ditch=_ditch(table, row),
            waves=waves,
        )
    notes.add("invalid_input", shapeless, _NO_SHAPE)
    return designs
