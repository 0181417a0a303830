"""The dike that each row of a pipe table is analysed on: the user's own profile, or one drawn up from its columns."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...datasets.columns.definitions import DITCH_COLUMNS
from ...datasets.core.notes import REFUSALS
from ...datasets.core.records import Mask
from ...datasets.core.text import translated
from ...datasets.dikes.profile import DikeDesign, Ditch, Norm, Profile, Waves
from ...datasets.pipes.scope import note_missed_norm
from ...datasets.pipes.table import PipeTable
from ...datasets.tables.typed import texts_of
from ..mechanisms.foreland import with_foreland
from .own_profiles import with_norm, with_worse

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
_LEAST_DEPTH_M = 0.1
_MOST_DEPTH_M = 5.0

_BLANK = translated("{column} is blank.")
_UNLIKE = translated("{column}: {value} lies outside what can be analysed ({low} to {high}).")
_NO_SHAPE = translated("The dike's columns make no cross-section.")
_PROFILE_COUNTS = translated("The shape and the cover layer are the profile's, not the table's.")
_NO_PROFILE = translated("No profile is named '{name}'.")


def dikes_of(table: PipeTable, profiles: Sequence[Profile]) -> dict[int, Profile | DikeDesign]:
    """The dike of each row that can be analysed, by row number. The other rows get a refusal in `table.notes`."""
    for name in ("depth_m", "least_depth_m"):
        depth_m = table.values[name]
        outside = (depth_m < _LEAST_DEPTH_M) | (depth_m > _MOST_DEPTH_M)
        table.notes.add("out_of_scope", outside, _UNLIKE, name, value=depth_m, low=_LEAST_DEPTH_M, high=_MOST_DEPTH_M)
    own = _own_profiles(table, profiles) if profiles else {}
    drawn_up = ~np.isin(np.arange(len(table)), list(own))
    note_missed_norm(table.values, table.notes, drawn_up)
    dikes = own | _designs(table, drawn_up)
    refused = table.notes.rows(*REFUSALS)
    return {row: dike for row, dike in dikes.items() if not refused[row]}


def own_rows(table: PipeTable, profiles: Sequence[Profile]) -> Mask:
    """The rows whose dike has a profile among `profiles`, whether or not they are refused. It adds no notes."""
    by_name = _by_name(profiles)
    return np.array([_key(name) in by_name for name in _profile_names(table)], bool)


def _profile_names(table: PipeTable) -> NDArray[np.object_]:
    """What each row calls its profile: the `profile` column, or else `dike`."""
    names = texts_of(table.given, "profile")
    return np.where(names == "", table.values["dike"], names)


def _key(name: str) -> str:
    return name.casefold().removesuffix(".stix").removesuffix(".yaml")


def _by_name(profiles: Sequence[Profile]) -> dict[str, Profile]:
    """The profiles by the names that a row can use. A single profile serves the rows that name none."""
    by_name = {profile.name.casefold(): profile for profile in profiles}
    if len(profiles) == 1:
        by_name[""] = profiles[0]
    return by_name


def _own_profiles(table: PipeTable, profiles: Sequence[Profile]) -> dict[int, Profile]:
    names, by_name = _profile_names(table), _by_name(profiles)
    keys = [_key(name) for name in names]
    matched = own_rows(table, profiles)
    table.notes.add("warning", ~matched, _NO_PROFILE, name=names)
    # Rows with the same values get the very same profile, so that its craters are computed only once.
    shared_with_norm = cache(with_norm)
    shared_with_worse: Callable[[Profile, str, Waves | None], Profile] = cache(with_worse)  # type: ignore
    shared_with_foreland = cache(with_foreland)
    found = {}
    for row in np.flatnonzero(matched).tolist():
        profile = by_name[keys[row]]
        norm_years = float(table.values["norm_years"][row])
        if not np.isnan(norm_years):
            profile = shared_with_norm(profile, norm_years)
        profile = shared_with_worse(profile, table.values["core"][row], _waves(table, row))
        given = table.known(row)
        found[row] = shared_with_foreland(profile, given.get("entry_distance_m"), given.get("foreland_cover_m"))
    sizes = [table.values[name] for name in ("cover_layer_m", "crest_width_m", "berm_width_m", "ditch_depth_m")]
    table.notes.add("assumption", matched & ~np.isnan(sizes).all(axis=0), _PROFILE_COUNTS)
    return found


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
    for name, (low, high) in _DRAWABLE.items():
        unlike = (values[name] < low) | (values[name] > high)
        notes.add("out_of_scope", rows & unlike, _UNLIKE, name, value=values[name], low=low, high=high)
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
