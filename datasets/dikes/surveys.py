"""Surveyed cross-sections, turned to face the land and measured in the dike columns."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from ..columns.definitions import SHAPE_COLUMNS
from ..core.records import DikeShape, Floats
from ..core.text import InputError, Text, translated
from .survey_files import POINT_NAMES, SIX_POINTS, Entry, points_beside, read_entries, survey_form
from .survey_shape import dike_columns

SURVEY_COLUMNS = tuple(name for name in SHAPE_COLUMNS if name != "core")

_NEEDED = ("BUT", "BUK", "BIK", "BIT")
_ASIDE_M = 2.0  # in plan; local files put their points at Y = -1 and their line at Y = 0
_OFF_LINE_M = 0.3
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

    Only with `columns` do offsets count from the outer crest line toward the land.
    """

    name: str
    surface: Floats = field(default_factory=lambda: np.empty((0, 2)))
    points: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    columns: Mapping[str, float] = field(default_factory=dict)
    remark: Text | None = None

    def shape(self) -> Floats:
        """The dike that `columns` describe, from toe to toe, at the survey's levels."""
        return DikeShape.model_validate(self.columns).surface(margin_m=0)[1:-1] + np.array([0, self.points["BIT"][1]])


def is_survey(path: Path | str) -> bool:
    """Whether the header is that of surface lines, characteristic points or a six-point table."""
    return survey_form(Path(path)) is not None


def read_surveys(path: Path | str, points: Path | str | None = None) -> list[Survey]:
    """Every cross-section that either file names, in the order given."""
    path = Path(path)
    form, entries = read_entries(path)
    if form in ("points", "six_points"):
        if points is not None and Path(points).resolve() != path.resolve():
            raise InputError(_POINTS_TWICE, path)
        return [_survey(None, entry) for entry in entries.values()]
    marked: dict[str, Entry] = {}
    if points := points or points_beside(path):
        form, marked = read_entries(Path(points))
        if form not in ("points", "six_points"):
            raise InputError(_NOT_POINTS, points)
    names = {key: entry.name for key, entry in (marked | entries).items()}
    return [
        _survey(entries.get(key, Entry(names[key])), marked.get(key, Entry(names[key]))) for key in entries | marked
    ]


def read_surveyed_dikes(path: Path | str, points: Path | str | None = None) -> pd.DataFrame:
    """A row for each cross-section, in the dike columns. One that cannot be measured has NaN and a `remark`."""
    path = Path(path)
    surveys = read_surveys(path, points)
    index = pd.RangeIndex(1, len(surveys) + 1)
    table = pd.DataFrame([dict(survey.columns) for survey in surveys], index, list(SURVEY_COLUMNS), dtype=float)
    table.insert(0, "dike", [survey.name for survey in surveys])
    table["remark"] = pd.Series([survey.remark for survey in surveys], index, dtype=object)
    warnings = _unmeasured(surveys)
    if hollow := sum(_hollow(survey)[1] > _HOLLOW_M for survey in surveys if survey.columns):
        warnings.append(_HOLLOWS.format(count=hollow, depth=_HOLLOW_M))
    if points is None and survey_form(path) in ("lines", "line_by_point") and points_beside(path) is None:
        warnings.insert(0, _NO_POINTS_FILE.format(name=f"{path.stem}.krp.csv"))
    table.attrs = {"source": str(path), "warnings": tuple(InputError(text, path).text for text in warnings)}
    return table


def _unmeasured(surveys: Sequence[Survey]) -> list[Text]:
    by_cause: dict[Text | None, list[str]] = defaultdict(list)
    for survey in surveys:
        if not survey.columns:
            by_cause[survey.remark].append(survey.name)
    return [
        _UNMEASURED.format(
            count=len(names), total=len(surveys), names=", ".join(names[:3] + ["..."] * (len(names) > 3)), why=cause
        )
        for cause, names in by_cause.items()
    ]


def _survey(surveyed: Entry | None, marked: Entry) -> Survey:
    """`surveyed` is None where the user gave no surface lines at all."""
    name, line = (surveyed or marked).name, np.array(surveyed.line if surveyed else []).reshape(-1, 3)
    if fault := (surveyed and surveyed.fault) or marked.fault:
        return Survey(name, remark=fault)
    if not marked.points:
        return Survey(name, remark=_NO_POINTS)
    codes = [code for code in POINT_NAMES.values() if code in marked.points]
    spots = np.array([marked.points[code] for code in codes])
    main = np.isin(codes, SIX_POINTS)
    # The names of the points alone tell the water from the land.
    first, last = (spots[main] if main.sum() > 1 else spots)[[0, -1], :2]
    length = np.hypot(*(last - first))
    along = (last - first) / length if length else np.array([1.0, 0.0])
    origin = spots[codes.index("BUK"), :2] if "BUK" in codes else first

    def seen(xyz: Floats) -> Floats:
        """As offset, level and distance aside."""
        plan = xyz[:, :2] - origin
        return np.column_stack([plan @ along, xyz[:, 2], plan @ (-along[1], along[0])])

    spots, line = seen(spots), seen(line)
    line = line[::-1] if len(line) and line[0, 0] > line[-1, 0] else line
    has_line = len(line) > 1
    points = {code: (float(x), float(z)) for code, (x, z, _) in zip(codes, spots, strict=True)}
    ground = line[:, :2] if has_line else spots[np.argsort(spots[:, 0], kind="stable"), :2]
    survey = Survey(name, ground, points)
    try:
        berm = ("BBL", "EBL") if "BBL" in points or "EBL" in points else ()
        if missing := [code for code in (*_NEEDED, *berm) if code not in points]:
            raise InputError(_INCOMPLETE.format(names=", ".join(missing)))
        if np.abs(spots[main, 2]).max() > _ASIDE_M:
            raise InputError(_BENT)
        columns = dike_columns(points)
        if has_line:
            _check_line(line, {code: spot for code, spot in zip(codes, spots, strict=True) if code in SIX_POINTS})
    except InputError as error:
        return replace(survey, remark=error.text)
    remarks = [_NO_LINE] * (surveyed is not None and not has_line)
    if "outer_berm_edge" in points and "outer_berm_start" in points:
        remarks += [_OUTER_BERM] * (points["outer_berm_start"][0] - points["outer_berm_edge"][0] > 0.5)
    survey = replace(survey, columns=columns)
    offset, depth = _hollow(survey)
    remarks += [_HOLLOW.format(offset=round(offset, 1), depth=round(depth, 1))] * (depth > _HOLLOW_M)
    return replace(survey, remark=Text.join(remarks, "; ") if remarks else None)


def _hollow(survey: Survey) -> tuple[float, float]:
    """Where between the toes the ground lies furthest under the shape of the columns, and how far."""
    shape = survey.shape()
    x = np.clip(np.append(survey.surface[:, 0], shape[:, 0]), shape[0, 0], shape[-1, 0])
    depth = np.interp(x, *shape.T) - np.interp(x, *survey.surface.T)
    return float(x[depth.argmax()]), float(depth.max())


def _check_line(line: Floats, spots: Mapping[str, Floats]) -> None:
    """Points from another survey, or from before a reinforcement, would give the wrong dike."""
    scaled = line / (_OFF_LINE_M, _OFF_LINE_M, _ASIDE_M)
    starts, steps = scaled[:-1], np.diff(scaled, axis=0)
    off = []
    for code, spot in spots.items():
        gaps = spot / (_OFF_LINE_M, _OFF_LINE_M, _ASIDE_M) - starts
        share = np.clip((gaps * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12), 0, 1)
        if np.linalg.norm(gaps - share[:, None] * steps, axis=1).min() > 1:
            off.append(code)
    if off:
        raise InputError(_OFF_LINE.format(names=", ".join(off)))
    if (np.maximum.accumulate(line[:, 0]) - line[:, 0]).max() > _BACKWARD_M:
        raise InputError(_DOUBLES_BACK)
