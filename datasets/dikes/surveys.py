"""Surveyed cross-sections, turned to face the land and measured in the dike columns."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..columns.definitions import DITCH_COLUMNS, SHAPE_COLUMNS
from ..core.records import DikeShape, Floats
from ..core.text import InputError, Text, translated
from .ditches import ditch_in, marked_ditch
from .survey_files import SIX_POINTS, Entry, Point, points_beside, read_entries, survey_form
from .survey_headers import LINE_FORMS, POINT_FORMS, POINT_NAMES
from .survey_shape import dike_columns

SURVEY_COLUMNS = (*(name for name in SHAPE_COLUMNS if name != "core"), *DITCH_COLUMNS)

_NEEDED = ("BUT", "BUK", "BIK", "BIT")
_BERM = ("BBL", "EBL")
_NAMES_SHOWN = 3

# These tolerances are our own choice.
_ASIDE_M = 2.0  # in plan; local files put their points at Y = -1 and their line at Y = 0
_OFF_LINE_M = 0.3  # how far a characteristic point may lie from the line, in offset and level
_OUTER_BERM_M = 0.5  # a wider outer berm is worth a remark
_HOLLOW_M = 0.5  # ground this far under the straight slopes is worth a remark
_BACKWARD_M = 0.3  # a line may double back by this much, as at a wall

_NO_POINTS = translated("no characteristic points")
_INCOMPLETE = translated("these characteristic points are missing: {names}")
_BENT = translated("the characteristic points do not lie on one straight section")
_OFF_LINE = translated("{names} not on the surface line")
_DOUBLES_BACK = translated("the surface line doubles back")
_NO_LINE = translated("no surface line; measured from the points alone")
_OUTER_BERM = translated("the outer slope is the mean over an outer berm")
_HOLLOW = translated("at offset {offset} m the ground lies {depth} m lower than these columns say")
_HOLLOWS = translated(
    "{count} cross-sections lie over {depth} m lower in places than their columns say; check the drawings"
    " of `dikes --out`"
)
_NO_POINTS_FILE = translated(
    "no characteristic points lie beside this file ({name} or characteristicpoints.csv); name them with --points"
)
_NOT_POINTS = translated("holds surface lines, not characteristic points")
_POINTS_TWICE = translated(
    "holds characteristic points itself; name the surface lines, or leave out the second file of points"
)
_UNMEASURED = translated("no dimensions for {count} of {total} cross-sections ({names}): {why}")


@dataclass(frozen=True, eq=False)
class Survey:
    """One cross-section as (offset, level). Without `columns` it could not be measured, and `remark` says why.

    `surface` is the ground, `points` has the characteristic points by their code, and `columns` the dike's shape.
    `ditch` has the ditch columns, if the points or the ground show one.
    Only with `columns` do offsets count from the outer crest line toward the land.
    """

    name: str
    surface: Floats = field(default_factory=lambda: np.empty((0, 2)))
    points: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    columns: Mapping[str, float] = field(default_factory=dict)
    remark: Text | None = None
    ditch: Mapping[str, float] = field(default_factory=dict)

    def shape(self) -> Floats:
        """The dike that `columns` describe, from toe to toe, at the survey's levels."""
        without_margins = DikeShape.model_validate(self.columns).surface(margin_m=0)[1:-1]
        _, inner_toe_level_m = self.points["BIT"]
        return without_margins + np.array([0, inner_toe_level_m])


class _Hollow(NamedTuple):
    offset_m: float
    depth_m: float


def is_survey(path: Path | str) -> bool:
    """Whether the header is that of surface lines, characteristic points or a six-point table."""
    return survey_form(Path(path)) is not None


def read_surveys(path: Path | str, points: Path | str | None = None) -> list[Survey]:
    """Every cross-section that either file names, in the order given.

    `path` holds surface lines, characteristic points or a six-point table. `points` holds the characteristic points
    of surface lines; without it, they are looked for beside `path`. Raises `InputError` if a file is not of its kind.
    """
    path = Path(path)
    form, entries = read_entries(path)
    if form in POINT_FORMS:
        if points is not None and Path(points).resolve() != path.resolve():
            raise InputError(_POINTS_TWICE, path)
        return [_survey(None, entry) for entry in entries.values()]
    marked: dict[str, Entry] = {}
    if points := points or points_beside(path):
        form, marked = read_entries(Path(points))
        if form not in POINT_FORMS:
            raise InputError(_NOT_POINTS, points)
    surveys = []
    for key, entry in (entries | marked).items():
        absent = Entry(entry.name)
        surveys.append(_survey(entries.get(key, absent), marked.get(key, absent)))
    return surveys


def read_surveyed_dikes(path: Path | str, points: Path | str | None = None) -> pd.DataFrame:
    """A row for each cross-section, in the dike columns. One that cannot be measured has NaN and a `remark`.

    The arguments and the errors are those of `read_surveys`. `attrs` holds `source` and `warnings`.
    """
    path = Path(path)
    surveys = read_surveys(path, points)
    index = pd.RangeIndex(1, len(surveys) + 1)
    rows = [{**survey.columns, **survey.ditch} for survey in surveys]
    table = pd.DataFrame(rows, index, list(SURVEY_COLUMNS), dtype=float)
    table.insert(0, "dike", [survey.name for survey in surveys])
    table["remark"] = pd.Series([survey.remark for survey in surveys], index, dtype=object)
    warnings = _unmeasured(surveys)
    if hollow := sum(_deepest_hollow(survey).depth_m > _HOLLOW_M for survey in surveys if survey.columns):
        warnings.append(_HOLLOWS.format(count=hollow, depth=_HOLLOW_M))
    if points is None and survey_form(path) in LINE_FORMS and points_beside(path) is None:
        warnings.insert(0, _NO_POINTS_FILE.format(name=f"{path.stem}.krp.csv"))
    table.attrs = {"source": str(path), "warnings": tuple(InputError(text, path).text for text in warnings)}
    return table


def first_names(names: list[str], limit: int) -> str:
    """The names for a message, with dots for those past the `limit`."""
    return ", ".join(names if len(names) <= limit else [*names[:limit], "..."])


def _unmeasured(surveys: Sequence[Survey]) -> list[Text]:
    by_cause: dict[Text | None, list[str]] = defaultdict(list)
    for survey in surveys:
        if not survey.columns:
            by_cause[survey.remark].append(survey.name)
    return [
        _UNMEASURED.format(count=len(names), total=len(surveys), names=first_names(names, _NAMES_SHOWN), why=cause)
        for cause, names in by_cause.items()
    ]


def _survey(surveyed: Entry | None, marked: Entry) -> Survey:
    """`surveyed` has the surface line, or is None if the user gave no such file. `marked` has the points."""
    name = (surveyed or marked).name
    line_fault = surveyed.fault if surveyed else None
    if fault := line_fault or marked.fault:
        return Survey(name, remark=fault)
    if not marked.points:
        return Survey(name, remark=_NO_POINTS)
    spots, line = _facing_the_land(marked.points, surveyed.line if surveyed else [])
    points = {code: (float(offset), float(level)) for code, (offset, level, _) in spots.items()}
    has_line = len(line) > 1
    ground = line[:, :2] if has_line else np.array(sorted(points.values(), key=lambda point: point[0]))
    main_spots = {code: spot for code, spot in spots.items() if code in SIX_POINTS}
    try:
        _check_points(main_spots)
        columns = dike_columns(points)
        if has_line:
            _check_line(line, main_spots)
    except InputError as error:
        return Survey(name, ground, points, remark=error.text)
    survey = Survey(name, ground, points, columns, ditch=marked_ditch(points) or ditch_in(ground, points["BIT"][0]))
    return replace(survey, remark=_remark(survey, lacks_line=surveyed is not None and not has_line))


def _facing_the_land(points: Mapping[str, Point], line: Sequence[Point]) -> tuple[dict[str, Floats], Floats]:
    """The characteristic points and the line as (offset toward the land, level, distance aside).

    The names of the points alone tell the water from the land.
    """
    codes = [code for code in POINT_NAMES.values() if code in points]
    spots = np.array([points[code] for code in codes])
    is_main = np.isin(codes, SIX_POINTS)
    guides = spots[is_main] if is_main.sum() > 1 else spots
    water_end, land_end = guides[0, :2], guides[-1, :2]
    length = np.hypot(*(land_end - water_end))
    along = (land_end - water_end) / length if length else np.array([1.0, 0.0])
    aside = (-along[1], along[0])
    origin = spots[codes.index("BUK"), :2] if "BUK" in codes else water_end

    def turned(xyz: Floats) -> Floats:
        plan = xyz[:, :2] - origin
        return np.column_stack([plan @ along, xyz[:, 2], plan @ aside])

    turned_line = turned(np.array(line).reshape(-1, 3))
    if len(turned_line) and turned_line[0, 0] > turned_line[-1, 0]:
        turned_line = turned_line[::-1]
    return dict(zip(codes, turned(spots), strict=True)), turned_line


def _check_points(spots: Mapping[str, Floats]) -> None:
    needed = (*_NEEDED, *_BERM) if any(code in spots for code in _BERM) else _NEEDED
    if missing := [code for code in needed if code not in spots]:
        raise InputError(_INCOMPLETE.format(names=", ".join(missing)))
    if any(abs(aside_m) > _ASIDE_M for _, _, aside_m in spots.values()):
        raise InputError(_BENT)


def _check_line(line: Floats, spots: Mapping[str, Floats]) -> None:
    """Points from another survey, or from before a reinforcement, would give the wrong dike."""
    tolerances = (_OFF_LINE_M, _OFF_LINE_M, _ASIDE_M)
    scaled = line / tolerances  # so that a distance of 1 is the limit in every direction
    starts, pieces = scaled[:-1], np.diff(scaled, axis=0)
    squared_lengths = np.maximum((pieces**2).sum(axis=1), 1e-12)  # a repeated point makes a piece of no length
    off_line = []
    for code, spot in spots.items():
        to_spot = spot / tolerances - starts
        nearest_share = np.clip((to_spot * pieces).sum(axis=1) / squared_lengths, 0, 1)
        if np.linalg.norm(to_spot - nearest_share[:, None] * pieces, axis=1).min() > 1:
            off_line.append(code)
    if off_line:
        raise InputError(_OFF_LINE.format(names=", ".join(off_line)))
    offsets = line[:, 0]
    if (np.maximum.accumulate(offsets) - offsets).max() > _BACKWARD_M:
        raise InputError(_DOUBLES_BACK)


def _remark(survey: Survey, *, lacks_line: bool) -> Text | None:
    """What the user should know of a cross-section that could be measured."""
    remarks = [_NO_LINE] if lacks_line else []
    edge, start = survey.points.get("outer_berm_edge"), survey.points.get("outer_berm_start")
    if edge and start and start[0] - edge[0] > _OUTER_BERM_M:
        remarks.append(_OUTER_BERM)
    hollow = _deepest_hollow(survey)
    if hollow.depth_m > _HOLLOW_M:
        remarks.append(_HOLLOW.format(offset=round(hollow.offset_m, 1), depth=round(hollow.depth_m, 1)))
    return Text.join(remarks, "; ") if remarks else None


def _deepest_hollow(survey: Survey) -> _Hollow:
    """Where between the toes the ground lies furthest under the shape of the columns, and how far."""
    shape = survey.shape()
    x = np.clip(np.append(survey.surface[:, 0], shape[:, 0]), shape[0, 0], shape[-1, 0])
    depth = np.interp(x, *shape.T) - np.interp(x, *survey.surface.T)
    return _Hollow(float(x[depth.argmax()]), float(depth.max()))
