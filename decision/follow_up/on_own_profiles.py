"""The points of a screening on their dikes' own profiles."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from ...analysis.assess import analyse
from ...analysis.findings import Analysis
from ...analysis.profiles.profile_names import ProfileNames
from ...analysis.profiles.table_dikes import own_rows
from ...datasets.core.records import Mask
from ...datasets.core.settings import Settings
from ...datasets.core.text import Text, first_few, translated
from ...datasets.dikes.profile import Profile
from ...datasets.pipes.table import PipeTable
from .points import Points, Rows

_STEP_M = 0.5  # between the points at which a stretch is analysed

_NO_SUCH_PROFILE = translated(
    "The column profile names profiles that were not given: {names}. Those pipes go by their dike."
)
_MISS_NORM = translated(
    "Dikes with own profiles that miss their norm even without a pipe: {count} of {total} ({names}). If a dike without"
    " a profile misses it too, its FVs do not hold: give it meets_norm no."
)
_NOT_USED = translated("No pipe names one of the own profiles ({names}) as its dike or its profile, so none was used.")


def on_own_profile(points: Points, profiles: Sequence[Profile]) -> Mask:
    """The points whose dike has a profile."""
    return own_rows(points.table, profiles) if profiles else np.zeros(len(points.table), bool)


def profile_warnings(table: PipeTable, profiles: Sequence[Profile], is_own: Mask) -> list[Text]:
    """What reading the profiles found, and the names that match none."""
    if not profiles:
        return []
    warnings = [remark for profile in profiles for remark in profile.remarks]
    known, rows = ProfileNames(profiles), zip(table.named_profiles(), table.values["trajectory"], strict=True)
    if unknown := list(dict.fromkeys(name for name, trajectory in rows if name and not known.has(name, trajectory))):
        warnings.append(_NO_SUCH_PROFILE.format(names=first_few(unknown)))
    if not is_own.any():
        names = list(dict.fromkeys(profile.dike_section or profile.name for profile in profiles))
        warnings.append(_NOT_USED.format(names=first_few(names)))
    return warnings


def analysis_warnings(on_own: Analysis) -> list[Text]:
    """The warnings of the analysis, with one for all the dikes that miss their norm, which bodes ill for the others."""
    dikes = [pipe.dike for pipe in on_own.pipes if pipe.dike]
    of_dikes = {warning for dike in dikes for warning in dike.warnings}
    warnings = [warning for warning in on_own.warnings if warning not in of_dikes]
    misses_norm = {dike.profile.dike_section or dike.profile.name: bool(dike.shortfalls) for dike in dikes}
    if names := [name for name, misses in misses_norm.items() if misses]:
        warnings.append(_MISS_NORM.format(count=len(names), total=len(misses_norm), names=first_few(names)))
    return warnings


def analyse_points(
    points: Points,
    chosen: Mask,
    profiles: Sequence[Profile],
    settings: Settings,
    workers: int,
    progress: Callable[[int, int], None],
) -> tuple[Rows, Analysis]:
    """Those of the `chosen` points that were analysed, and their results. A stretch has one every half metre."""
    taken = _thinned(points, np.flatnonzero(chosen))
    if not len(taken):
        return taken, Analysis((), settings, ())
    pipes = points.as_pipe_table(taken).assign(id=taken)  # as the points of a stretch share its id
    return taken, analyse(pipes, profiles=profiles, settings=settings, workers=workers, progress=progress)


def _thinned(points: Points, chosen: Rows) -> Rows:
    values = points.table.values
    offset_m = pd.Series(values["offset_m"][chosen])
    parts = pd.DataFrame({"row": points.owner[chosen], "dike": values["dike"][chosen], "on_land": offset_m > 0})
    spans = offset_m.groupby([parts[name] for name in parts])
    is_end = (offset_m == spans.transform("min")) | (offset_m == spans.transform("max"))
    is_first_of_step = ~parts.assign(step=offset_m // _STEP_M).duplicated()
    return chosen[(is_end | is_first_of_step).to_numpy()]
