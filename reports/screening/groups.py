"""A long list of pipes as a table of groups of like ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Language, Text, translated, translated_in, verbatim
from ...decision import Screening
from ...decision.pipe_result import REASONS
from ..common.verdicts import badge, pipe_anchor, position_name
from ..document.blocks import Cell, Header, Link, Table, table_columns
from ..document.formatting import BLANK, amount, whole
from .cards import short_name

MOST_GROUPS = 400

_ALWAYS = ["verdict", "reason", "medium", "position"]
# From fine to coarse: the first that gives few enough groups is used.
_LEVELS = (
    ["material", "diameter_mm", "pressure_bar", "dike"],
    ["material", "diameter_mm", "pressure_bar"],
    ["material"],
    [],
)
_COLUMNS = (
    Header(translated("Prio"), 8, numeric=True),
    Header(translated("Verdict"), 12),
    Header(translated("Reason"), 26),
    Header(translated("Medium, material"), 30),
    Header(verbatim("Ø (mm)"), 14, numeric=True),
    Header(translated("Pressure (bar)"), 14, numeric=True),
    Header(translated("Position"), 24),
    Header(translated("Dike"), 18),
    Header(translated_in("number in a group", "Pipes"), 11, numeric=True),
    Header(translated("Length (m)"), 13, numeric=True),
    Header(translated("First pipe"), 24),
)
_DIKES = translated("{count} sections")


def like_groups(screening: Screening) -> list[pd.DataFrame]:
    """Groups of rows, indexed by their place in the screening. The most urgent group and pipe come first."""
    names = ("id", "dike", "medium", "material", "diameter_mm", "pressure_bar", "length_m")
    pipes = pd.DataFrame({name: screening.table.values[name] for name in names})
    pipes["priority"] = screening.priority
    pipes["verdict"] = np.where(screening.is_cleared, "FV", "VB")
    pipes["reason"] = screening.final_reasons()
    pipes["position"] = screening.verdicts["position"].fillna(0).to_numpy(int)
    pipes = pipes.iloc[np.lexsort((screening.priority, screening.is_cleared))]  # VB first, and then by priority
    groupings = (pipes.groupby(_ALWAYS + level, sort=False, dropna=False) for level in _LEVELS)
    finest = next(grouping for grouping in groupings if grouping.ngroups <= MOST_GROUPS)
    return [group for _, group in finest]


def group_table(groups: Sequence[pd.DataFrame], detailed: Sequence[int], language: Language) -> Table:
    """A row for each group. Its first pipe links to its card, if that pipe's row is among those `detailed`."""
    rows = [_group_row(group, detailed, language) for group in groups]
    return Table(table_columns(_COLUMNS, language), rows, interactive=True)


def _group_row(group: pd.DataFrame, detailed: Sequence[int], language: Language) -> list[Cell]:
    first = group.iloc[0]
    row = int(group.index[0])
    name = short_name(first["id"]) or BLANK
    kinds = [first["medium"], first["material"] if group["material"].nunique() == 1 else ""]
    position = Position(first["position"]) if first["position"] else None
    dike_count = group["dike"].nunique()
    dikes = _DIKES.format(count=dike_count).say(language) if dike_count > 1 else short_name(first["dike"])
    return [
        str(first["priority"] or BLANK),
        badge(first["verdict"]),
        REASONS[first["reason"]].say(language),
        Text.join(LABELS[kind] for kind in kinds if kind).say(language) or BLANK,
        _range(group["diameter_mm"], language),
        _range(group["pressure_bar"], language),
        position_name(position, language),
        dikes or BLANK,
        whole(len(group), language),
        whole(group["length_m"].sum(), language) if group["length_m"].notna().any() else BLANK,
        Link(name, pipe_anchor(row)) if row in detailed else name,
    ]


def _range(cells: pd.Series, language: Language) -> str:
    if cells.isna().all():
        return BLANK
    low, high = amount(cells.min(), "", language), amount(cells.max(), "", language)
    return low if low == high else f"{low}–{high}"
