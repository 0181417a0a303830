"""A long list of pipes as a table of groups of like ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Language, Text, translated, translated_in, verbatim
from ...decision import Screening
from ...decision.pipe_result import REASONS
from ..common.verdicts import badge
from ..document.blocks import Cell, Column, Link, Table
from ..document.formatting import BLANK, amount, whole
from .cards import anchor, short_name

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
    (translated("Prio"), 8, True),
    (translated("Verdict"), 12, False),
    (translated("Reason"), 26, False),
    (translated("Medium, material"), 30, False),
    (verbatim("Ø (mm)"), 14, True),
    (translated("Pressure (bar)"), 14, True),
    (translated("Position"), 24, False),
    (translated("Dike"), 18, False),
    (translated_in("number in a group", "Pipes"), 11, True),
    (translated("Length (m)"), 13, True),
    (translated("First pipe"), 24, False),
)
_DIKES = translated("{count} sections")


def like_groups(screening: Screening) -> list[pd.DataFrame]:
    """Groups of rows, indexed by their place in the screening. The most urgent group and pipe come first."""
    names = ("id", "dike", "medium", "material", "diameter_mm", "pressure_bar", "length_m")
    pipes = pd.DataFrame({name: screening.table.values[name] for name in names})
    pipes = pipes.assign(
        priority=screening.priority, **{name: screening.verdicts[name].to_numpy() for name in _ALWAYS[:2]}
    )
    pipes["position"] = screening.verdicts["position"].fillna(0).to_numpy(int)
    pipes = pipes.iloc[np.lexsort((screening.priority, screening.is_fv))]
    levels = (pipes.groupby(_ALWAYS + level, sort=False, dropna=False) for level in _LEVELS)
    return [group for _, group in next(groups for groups in levels if groups.ngroups <= MOST_GROUPS)]


def group_table(groups: Sequence[pd.DataFrame], detailed: Sequence[int], language: Language) -> Table:
    """The first pipe of a group links to its card, if its row is among those `detailed`."""

    def spread(cells: pd.Series) -> str:
        ends = dict.fromkeys(amount(end, "", language) for end in (cells.min(), cells.max()))
        return BLANK if cells.isna().all() else "–".join(ends)

    rows: list[list[Cell]] = []
    for group in groups:
        first, row, dikes = group.iloc[0], int(group.index[0]), group["dike"].nunique()
        kinds = [first["medium"], first["material"] if group["material"].nunique() == 1 else ""]
        name = short_name(first["id"]) or BLANK
        rows.append(
            [
                str(first["priority"] or BLANK),
                badge(first["verdict"]),
                REASONS[first["reason"]].say(language),
                Text.join(LABELS[kind] for kind in kinds if kind).say(language) or BLANK,
                spread(group["diameter_mm"]),
                spread(group["pressure_bar"]),
                f"{first['position']} {Position(first['position']).label.say(language)}"
                if first["position"]
                else BLANK,
                _DIKES.format(count=dikes).say(language) if dikes > 1 else short_name(first["dike"]) or BLANK,
                whole(len(group), language),
                whole(group["length_m"].sum(), language) if group["length_m"].notna().any() else BLANK,
                Link(name, anchor(row)) if row in detailed else name,
            ]
        )
    return Table([Column(title.say(language), *form) for title, *form in _COLUMNS], rows, interactive=True)  # type: ignore
