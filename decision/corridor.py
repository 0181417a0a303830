"""Where a kind of pipe may lie along a dike. This holds no rule of its own: it asks `screen`, point by point."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..datasets.core.records import DikeShape, Position
from ..datasets.core.text import InputError, Text, translated
from ..datasets.dikes.profile import Profile
from ..datasets.published.rate_tables import RateTable
from ..rules import RuleSet, load_advice, load_rules
from .corridor_results import Corridor, PipeKind, SectionCorridor, allowed_ranges
from .corridor_search import analysed_runs, tree_runs
from .corridor_sections import Prober, corridor_dikes
from .corridor_strips import strips_of, with_accounts
from .follow_up.findings import SecondStep
from .follow_up.progress import Progress, in_stages
from .lines.siting import Reference, RiverSide, Siting
from .results import Screening
from .screening import screen
from .second_step import USUAL_SUBSOILS, analyse_vb

if TYPE_CHECKING:
    from .lines.dike_sections import DikeSections

WITHIN_M = 300.0
LEAST_WITHIN_M, MOST_WITHIN_M = 10.0, 900.0

_STAGE_SIZES = (1, 40, 1, 1, 1, 1)  # of the time: the trees, the analysis, and its later and smaller rounds

_NO_PROFILE_USED = translated("No profile was used: none has the name of a dike section that can be analysed.")
_NO_RANGE = translated("{value} is not possible; give {least} to {most} m")
_UNKNOWN_MATERIAL = translated("'{name}' is not a known material, so the highest leak rate of any is used.")


def corridor(
    dikes: pd.DataFrame,
    *,
    medium: str,
    material: str | None,
    diameter_mm: float,
    pressure_bar: float,
    depth_m: float | None = None,
    year_laid: float | None = None,
    least_depth_m: float | None = None,
    leak_rate_per_m_year: float | None = None,
    within_m: float = WITHIN_M,
    dike_lines: pd.DataFrame | None = None,
    river_side: RiverSide | None = None,
    reference_line: Reference | None = None,
    rules: RuleSet | None = None,
    leak_rates: RateTable | None = None,
    analyse: bool = False,
    profiles: Sequence[Profile] = (),
    subsoils: int | None = None,
    workers: int = -1,
    progress: Progress | None = None,
    resume_folder: Path | None = None,
) -> Corridor:
    """Give the offsets at which one kind of pipe is FV, for each section of a dike table.

    Args:
        dikes: The dike table, with or without lines.
        medium, material, diameter_mm, pressure_bar, depth_m, year_laid: The pipe, as in the pipe table.
        least_depth_m, leak_rate_per_m_year: Likewise; without the rate, the published one counts.
        within_m: How far from the outer crest line to look, on both sides.
        dike_lines: The dike sections on the map, if `dikes` has no lines.
        river_side, reference_line: How the lines lie, as in `Siting`. They narrow or widen only the map's areas.
        rules, leak_rates: As for `screen`.
        analyse: Whether the final verdict of `analyse_vb` counts, instead of the trees' alone.
        profiles, subsoils, workers, resume_folder: As for `analyse_vb`.
        progress: Called with the work done and its total. It may raise to cancel.

    Returns:
        The corridor. Each edge is rounded inward to the centimetre. A pipe outside the method's scope is allowed
        nowhere, and neither is any pipe at a section whose row is faulty; each section says why.

    Raises:
        InputError: The pipe is not possible, or a table cannot be used.

    >>> dikes = pd.DataFrame([{"dike": "A", "norm_years": 3000, "crest_width_m": 5}])
    >>> [section] = corridor(dikes, medium="gas", material="steel", diameter_mm=600, pressure_bar=4).sections
    >>> section.allowed, section.why_none[0].en
    ([], 'The method covers pipes under 500 mm; this one is 600 mm.')
    """
    if not LEAST_WITHIN_M <= within_m <= MOST_WITHIN_M:
        raise InputError(_NO_RANGE.format(value=within_m, least=LEAST_WITHIN_M, most=MOST_WITHIN_M), "within_m")
    if not analyse and (profiles or subsoils is not None):
        raise InputError(translated("needs --analyse"), "--profiles" if profiles else "--subsoils")
    within_cm = round(within_m * 100)
    rules = load_rules() if rules is None else rules
    kind = PipeKind(
        medium, material, diameter_mm, pressure_bar, depth_m, year_laid, least_depth_m, leak_rate_per_m_year
    )
    pipe, of_pipe = _checked(kind, rules)
    found = corridor_dikes(dikes, dike_lines, Siting(river_side, reference_line, within_m), rules)
    prober = Prober(pipe, found, rules, load_advice(), leak_rates)

    reach_cm = within_cm
    if found.on_map:
        from .lines.allowed_ground import offsets_needed_m  # loads shapely, which a plain table does without

        reach_cm = round(offsets_needed_m(within_m) * 100)
    stages = in_stages(progress, _STAGE_SIZES if analyse else [1])
    runs, later_stages = tree_runs(prober, reach_cm * 10, stages[0]), iter(stages[1:])

    def analyser(screening: Screening, *, explain: bool = False) -> SecondStep:
        return analyse_vb(
            screening,
            profiles=profiles,
            subsoils=subsoils,
            workers=workers,
            progress=next(later_stages, stages[-1]),
            resume_folder=resume_folder,
            explain=explain,
        )

    if analyse:
        runs = analysed_runs(prober, runs, analyser)
    by_section, of_analysis = with_accounts(prober, runs, partial(analyser, explain=True) if analyse else None)
    of_analysis += [remark for profile in profiles for remark in profile.remarks]
    if profiles and "own_profile" not in set(runs["reason"]):
        of_analysis.append(_NO_PROFILE_USED)
    stages[-1](1, 1)

    # With one pipe for each section, a fault of the dike table is told once.
    one_each = prober.screened(np.arange(len(by_section)), np.zeros(len(by_section)))
    sections = tuple(
        SectionCorridor(name, strips_of(own, within_cm, analysed=analyse), *_dike_of(one_each, row))
        for row, (name, own) in enumerate(zip(found.columns["dike"], by_section, strict=True))
    )
    of_lines = found.on_map.unused_columns if found.on_map else ()
    doubts = [column.warning for column in of_lines if column.rows_in_doubt]
    sources = [str(table.attrs.get("source", "")) for table in (dikes, dike_lines) if table is not None]
    result = Corridor(
        pipe=pipe,
        sections=sections,
        within_m=within_cm / 100,
        subsoils=(USUAL_SUBSOILS if subsoils is None else subsoils) if analyse else None,
        rules=rules,
        warnings=tuple(dict.fromkeys([*of_pipe, *found.warnings, *doubts, *_warnings(one_each), *of_analysis])),
        unused_columns=(*one_each.unused_columns, *of_lines),
        sources=tuple(filter(None, sources)),
    )
    if found.on_map is None:
        return result
    allowed = [allowed_ranges(strips_of(own, reach_cm, analysed=analyse)) for own in by_section]
    return _with_map(result, found.on_map, found.section_of_line, allowed)


def _with_map(
    result: Corridor, on_map: "DikeSections", section_of_line: Sequence[int], allowed: list[list[tuple[float, float]]]
) -> Corridor:
    from .lines.allowed_ground import allowed_ground, map_notes

    ground = allowed_ground(on_map, [allowed[section] for section in section_of_line], result.within_m)
    section = [section_of_line[number] for number in ground.pop("line")]
    ground.insert(0, "section", section)
    ground.insert(1, "dike", [result.sections[number].dike for number in section])
    lines = pd.DataFrame({"dike": on_map.names, "geometry": on_map.geometry})
    return replace(result, areas=ground, lines=lines, map_notes=map_notes(on_map))


def _checked(pipe: PipeKind, rules: RuleSet) -> tuple[PipeKind, list[Text]]:
    """The pipe as `screen` reads it, and any warning. Raises `InputError` if it cannot be read."""
    table = screen(pd.DataFrame([asdict(pipe) | {"position": Position.HINTERLAND.value}]), rules=rules).table
    if faults := table.notes.texts(0, "invalid_input", "in_doubt", "missing_input", "warning"):
        raise InputError(Text.join(faults, " "))
    known = table.known(0)
    is_unknown = pipe.material and "material" not in known
    as_read = {name: known[name] for name, cell in asdict(pipe).items() if name in known and not pd.isna(cell)}
    return replace(pipe, **as_read), [_UNKNOWN_MATERIAL.format(name=pipe.material)] if is_unknown else []


def _dike_of(screening: Screening, row: int) -> tuple[dict[str, Any], DikeShape | None]:
    """The `inputs` and the `shape` of a `SectionCorridor`."""
    inputs = {name: cell for name, cell in screening.table.known(row).items() if name not in ("id", "offset_m")}
    if screening.table.notes.of(row, "invalid_input"):
        return inputs, None
    try:
        return inputs, screening.table.shape(row)
    except ValueError:
        return inputs, None


def _warnings(screening: Screening) -> list[Text]:
    """As `Screening.warnings`, but a row of our own making is no place to name: its dike is."""
    table = screening.table
    rows = np.flatnonzero(table.notes.rows("invalid_input", "warning")).tolist()
    of_rows = ((row, text) for row in rows for text in table.notes.texts(row, "invalid_input", "warning"))
    return [*table.warnings, *(Text.join([table.values["dike"][row], text], ": ") for row, text in of_rows)]
