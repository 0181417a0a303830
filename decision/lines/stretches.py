"""From pipe lines to a pipe table: fragments merged, cut by section and position, each stretch at its worst offset."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.notes import add_remark
from ...datasets.core.records import Mask
from ...datasets.core.text import translated
from ...datasets.pipes.held_back import HELD_BACK
from ...datasets.pipes.unread_columns import telling_cells
from ...datasets.tables.typed import misnamed_columns, texts_of, written_in
from .dike_sections import Sections
from .gaps import crosses_in_gap
from .pieces import Indices, Pieces, connected, crossing, cut_at, measured_pieces, repeated

_UNPLACED, _CROSSING = -2, -1  # beside the numbers of the zones
_FOUND = ("dike", "position", "offset_m", "toe_distance_m", "length_m", "fragments", "offset_from_m", "offset_to_m")
_STEP_M = 0.25
_HAIR_M = 0.01

_NO_LINE = translated("It has no line on the map, so it cannot be placed.")
_PAST_THE_END = translated("It lies near the dike but past the end of its line, so it cannot be placed.")
_IN_GAP = translated("Its line has a gap that spans the dike, so it is taken to cross there.")
_TWICE = translated("Pipes with the same line and columns as another, whose metres count twice: {count}.")
_EITHER_SIDE = translated("The river may be on either side of the line, and the worse counts; give --river-side.")
_IN_CREST = translated("The dike's line is taken to lie anywhere in the crest; give --reference-line.")


@dataclass(frozen=True, eq=False)
class Layout:
    """`stretches` is a pipe table. `far` holds each fragment's metres beyond `within_m`. Both have a `geometry`.

    `probes` has the `section` and `offset_m` of each point at which a `stretch` was tried.
    """

    stretches: pd.DataFrame
    far: pd.DataFrame
    sections: Sections
    within_m: float
    probes: pd.DataFrame


def lay_out(pipes: pd.DataFrame, sections: Sections, within_m: float, is_fv: Callable[[pd.DataFrame], Mask]) -> Layout:
    """`is_fv` screens a table, to find each stretch's worst offset."""
    pieces, others = measured_pieces(pipes["geometry"].to_numpy(object), sections.lines, within_m)
    side = np.where(sections.land == 0, 1, sections.land)[:, None]
    edges = side * (sections.edges_m - sections.line_m[:, :1])
    mirrored = np.where(sections.land[:, None] == 0, -edges, np.nan)
    edges = np.hstack([edges, mirrored, np.tile([-within_m, within_m], (len(edges), 1))])
    pieces = cut_at(pieces, edges[:, ~np.isnan(edges).all(axis=0)])
    middle = pieces.across_m.mean(axis=1)
    zone = sum(middle > edge[pieces.section] + 1e-6 for edge in edges.T) + np.zeros(len(middle), np.intp)
    zone[crossing(pieces, _kinds(pipes, ["medium"])[pieces.fragment])] = _CROSSING
    zone[~pieces.placed] = _UNPLACED
    in_gap = crosses_in_gap(pipes["geometry"].to_numpy(object), _ids(pipes), sections.lines)
    zone[in_gap[pieces.fragment]] = _CROSSING
    if in_gap.any():
        pipes = pipes.assign(crossing=np.where(in_gap, "yes", written_in(pipes, "crossing")))
        add_remark(pipes, in_gap, _IN_GAP)
    is_far = np.abs(pieces.across_m).mean(axis=1) > within_m
    # What is missing of these may lie at the dike, so they are not far, whatever is drawn of them.
    is_broken = in_gap | (texts_of(pipes, "broken_line") != "")
    is_adrift = is_broken & ~np.isin(np.arange(len(pipes)), pieces.fragment[~is_far])

    described = [name for name in pipes.columns if name in COLUMN_LABELS and name not in ("id", *_FOUND)]
    telling = telling_cells(pipes)
    described += [*misnamed_columns(pipes), "crossing", "status", "remark", "klic_fault", "broken_line", HELD_BACK]
    kinds = _kinds(pd.DataFrame(telling | dict(pipes.filter(described).items()), pipes.index), [*described, *telling])
    near, zone = pieces[~is_far], zone[~is_far]
    keys = pd.DataFrame({"kind": kinds[near.fragment], "section": near.section * (zone != _CROSSING), "zone": zone})
    stretch = pd.factorize(connected(near, keys.groupby(list(keys)).ngroup().to_numpy().astype(np.intp)))[0]
    first = np.unique(stretch, return_index=True)[1]

    table = _gathered(pipes, near, stretch)
    table["crossing"] = np.where(zone[first] == _CROSSING, "yes", written_in(table, "crossing"))
    section, judged = near.section[first], zone[first] >= 0
    found, probes = _worst_offsets(table, _offset_ranges(near, others, stretch, zone >= 0, sections), sections, is_fv)
    section[found.index] = found.pop("section")
    table = sections.alongside(table, section)
    for name, cells in found.reindex(range(len(table))).items():
        table[name] = cells.to_numpy(float)
    add_remark(table, zone[first] == _UNPLACED, _PAST_THE_END)
    add_remark(table, judged & (sections.land[section] == 0), _EITHER_SIDE)
    add_remark(table, judged & (np.diff(sections.line_m)[section, 0] > 0), _IN_CREST)

    has_line = np.isin(np.arange(len(pipes)), pieces.fragment)
    if (is_placeless := is_adrift | ~has_line).any():
        table = pd.concat([table, _placeless(pipes[is_placeless], has_line[is_placeless])])
    table.attrs = dict(pipes.attrs)
    if twice := int(
        pd.DataFrame({"line": shapely.to_wkb(pipes["geometry"]), "kind": kinds}).dropna().duplicated().sum()
    ):
        table.attrs["warnings"] = (*pipes.attrs.get("warnings", ()), _TWICE.format(count=twice))
    far = pieces[is_far & ~is_adrift[pieces.fragment]]
    return Layout(
        table, _gathered(pipes, far, pd.factorize(far.fragment)[0], numbered=False), sections, within_m, probes
    )


def _placeless(pipes: pd.DataFrame, has_line: Mask) -> pd.DataFrame:
    """Rows for pipes that get no place along the dike, and must not be lost."""
    rows = pipes.drop(columns=[name for name in _FOUND if name != "length_m"], errors="ignore")
    rows = rows.assign(geometry=np.where(has_line, rows["geometry"], np.array(None)), id=_ids(rows))
    rows["length_m"] = np.where(has_line, shapely.length(rows["geometry"].to_numpy()), rows.get("length_m", np.nan))
    add_remark(rows, ~has_line, _NO_LINE)
    return rows


def _kinds(pipes: pd.DataFrame, columns: list[str]) -> Indices:
    codes = {name: pd.factorize(pipes[name])[0] for name in columns if name in pipes} or {"": np.zeros(len(pipes))}
    return pd.DataFrame(codes).groupby(list(codes)).ngroup().to_numpy().astype(np.intp)


def _ids(pipes: pd.DataFrame) -> Any:
    given = texts_of(pipes, "id")
    return np.where(given == "", pipes.index.astype(str).to_numpy(object), given)


def _gathered(pipes: pd.DataFrame, pieces: Pieces, group: Indices, *, numbered: bool = True) -> pd.DataFrame:
    """A row for each group of pieces, under its first fragment's id. A cell in which its fragments differ is blank."""
    members = (
        pd.DataFrame({"group": group, "fragment": pieces.fragment}).drop_duplicates().sort_values(["group", "fragment"])
    )
    starts = np.flatnonzero(np.diff(members["group"], prepend=-1))
    fragment = members["fragment"].to_numpy()
    given = pipes.drop(columns=["id", "geometry"], errors="ignore")
    given = given.rename(columns={name: f"{name}_given" for name in _FOUND}).drop(
        columns="length_m_given", errors="ignore"
    )
    table = given.iloc[fragment[starts]].copy()
    for name in given if len(starts) < len(fragment) else ():
        codes = pd.factorize(given[name])[0][fragment]
        table[name] = table[name].where(np.minimum.reduceat(codes, starts) == np.maximum.reduceat(codes, starts))
    ids = _ids(pipes)[fragment]
    own = pd.Series(ids[starts], dtype=object)
    number = "/" + (own.groupby(own).cumcount() + 1).astype(str)
    table.insert(0, "id", (own + number.where(own.duplicated(keep=False) & numbered, "")).to_numpy(object))
    table["length_m"] = np.bincount(group, pieces.length_m).round(3)
    if numbered:
        table["fragments"] = [" ".join(dict.fromkeys(some)) for some in np.split(ids, starts)[1:]]
    table["geometry"] = _drawn(pieces, group)
    return table


def _drawn(pieces: Pieces, group: Indices) -> Any:
    if not len(group):
        return np.array([], object)
    order = np.argsort(group, kind="stable")
    ends, group = pieces.ends[order], group[order]
    starts_run = np.append(True, (np.diff(group) != 0) | (np.abs(ends[1:, 0] - ends[:-1, 1]) > 1e-6).any(axis=1))
    kept = np.column_stack([starts_run, np.ones(len(group), bool)])
    runs = shapely.linestrings(ends[kept], indices=np.repeat(np.cumsum(starts_run) - 1, kept.sum(axis=1)))
    runs = np.asarray(shapely.simplify(runs, 1e-4, preserve_topology=False))
    return shapely.multilinestrings(runs, indices=group[starts_run])


def _offset_ranges(near: Pieces, others: Pieces, stretch: Indices, judged: Mask, sections: Sections) -> pd.DataFrame:
    """The offsets that each stretch can have, for each section that it faces and each side the river can be on."""
    owners = pd.DataFrame({"origin": near.origin, "stretch": stretch})[judged].drop_duplicates()
    also = owners.merge(pd.DataFrame({"origin": others.origin, "row": np.arange(len(others.origin))}))
    parts = (near[judged], stretch[judged]), (others[also["row"].to_numpy()], also["stretch"].to_numpy())
    spans = pd.concat(
        pd.DataFrame(
            {"stretch": owner, "section": part.section, "low": part.across_m.min(1), "high": part.across_m.max(1)}
        )
        for part, owner in parts
    )
    spans = spans.groupby(["stretch", "section"], as_index=False, sort=False).agg({"low": "min", "high": "max"})
    land = sections.land[spans["section"]]
    turned = spans.assign(low=-spans["high"], high=-spans["low"])
    spans = pd.concat([spans[land >= 0], turned[land <= 0]], ignore_index=True)
    spans[["low", "high"]] += sections.line_m[spans["section"]]
    return spans


def _worst_offsets(
    table: pd.DataFrame, spans: pd.DataFrame, sections: Sections, is_fv: Callable[[pd.DataFrame], Mask]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The worst offset by stretch, and all that were tried. The worst is the nearest VB one, or else the nearest."""
    if spans.empty:
        none = pd.DataFrame({"section": np.array([], np.intp), "offset_m": []}, np.array([], np.intp))
        return none, none.assign(stretch=none["section"])
    low, high, section = (spans[name].to_numpy() for name in ("low", "high", "section"))
    # A cut lies on the edge between two zones, so each end is tried just inside.
    inset = np.minimum(_HAIR_M / 10, (high - low) / 2)
    low, high = low + inset, high - inset
    # A verdict need not get steadily better outward, so the whole range is tried, and each edge in it from both sides.
    steps = np.ceil((high - low) / _STEP_M).astype(np.intp)
    stepped, number = repeated(steps + 1)
    edges = (sections.edges_m[section][..., None] + (-_HAIR_M, 0, _HAIR_M)).reshape(len(low), -1)
    inside = (edges >= low[:, None]) & (edges <= high[:, None])
    span = np.append(stepped, np.nonzero(inside)[0])
    tried = np.append(low[stepped] + number * ((high - low) / np.maximum(steps, 1))[stepped], edges[inside]).round(3)
    stretch = spans["stretch"].to_numpy()[span]
    asked = table.filter([name for name in COLUMN_LABELS if name != "id"]).iloc[stretch]
    cleared = is_fv(sections.alongside(asked, section[span]).assign(offset_m=tried))
    order = np.lexsort((np.abs(tried), cleared, stretch))
    worst = order[np.diff(stretch[order], prepend=-1) > 0]
    found = {"section": section[span], "offset_m": tried}
    found |= {"offset_from_m": low[span].round(2), "offset_to_m": high[span].round(2)}
    probes = pd.DataFrame({"stretch": stretch, "section": section[span], "offset_m": tried})
    return pd.DataFrame({name: column[worst] for name, column in found.items()}, stretch[worst]), probes
