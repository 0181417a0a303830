"""The corridor for the very pipe of a memo, by the same steps that gave its verdict."""

from collections.abc import Sequence

import pandas as pd

from ...datasets.columns.definitions import DIKE_COLUMNS, FORELAND_COLUMNS
from ...datasets.core.text import InputError, Text, translated
from ...datasets.dikes.profile import Profile
from ...decision import Corridor, Screening, corridor
from ...decision.corridor import MOST_WITHIN_M

_LEAST_WITHIN_M = 150.0
_BEYOND_PIPE_M = 25.0

_SETTLE_FIRST = translated("No corridor is given, as this pipe crosses the dike or its data are not settled.")
_NEEDS_PROFILES = translated("No corridor is given, as it needs the dike's own profiles.")


def corridor_at(screening: Screening, row: int, profiles: Sequence[Profile]) -> Corridor | Text:
    """The corridor of one section for the pipe in this row, or why there is none."""
    table, step = screening.table, screening.second_step
    # What the row says against the pipe would be lost on the way, but for the foreland, which is the dike's.
    doubts = table.notes.of(row, "crossing", "invalid_input", "in_doubt", "missing_input")
    if any(note.column not in FORELAND_COLUMNS for note in doubts):
        return _SETTLE_FIRST
    is_own = step is not None and row in step.own_rows
    if is_own and not profiles:
        return _NEEDS_PROFILES
    inputs = table.known(row)
    dike = {name: table.values[name][row] for name in DIKE_COLUMNS}
    dike |= {"dike": inputs.get("dike", "-"), "profile": table.named_profiles()[row]}
    try:
        return corridor(
            pd.DataFrame([dike]),
            medium=inputs.get("medium", ""),
            material=inputs.get("material"),
            diameter_mm=inputs["diameter_mm"],
            pressure_bar=inputs["pressure_bar"],
            depth_m=inputs["depth_m"],
            least_depth_m=inputs.get("least_depth_m"),
            leak_rate_per_m_year=float(screening.highest_rate[row]),
            within_m=min(max(abs(inputs.get("offset_m", 0)) + _BEYOND_PIPE_M, _LEAST_WITHIN_M), MOST_WITHIN_M),
            rules=screening.rules,
            analyse=step is not None,
            profiles=profiles if is_own else (),
            subsoils=step and step.subsoil_count,
        )
    except (InputError, KeyError):
        return _SETTLE_FIRST
