"""A YAML profile that takes its ground and its landmarks from a survey."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from ..core.text import InputError, Text, translated
from .profile_files import Points, ProfileFile
from .surveys import Survey

_STEP_M = 1e-3  # a wall leans by this much, as a ground line needs a rising x

_NOT_FOUND = translated("no cross-section is named '{name}'; it has: {names}")
_SOURCE = translated("The ground is {name} of {file}, surveyed from {start} to {end} m; beyond that it runs on level.")


def with_survey(
    given: ProfileFile, name: str, read: Callable[[Path, Path | None], Sequence[Survey]]
) -> tuple[ProfileFile, list[Text]]:
    """The profile with `surface`, `river_side` and `points` from its `survey`, if any, and what to say of that."""
    if given.survey is None:
        return given, []
    file = given.survey.file
    survey = _named(read(file, given.survey.points), name if given.survey.id is None else given.survey.id, file)
    if not survey.columns:
        raise InputError(survey.remark or _NOT_FOUND, "survey", file, survey.name)
    x = {code: offset for code, (offset, _) in survey.points.items()}
    ground = survey.surface.copy()
    ground[0, 0], ground[-1, 0] = min(ground[0, 0], x["BUT"]), max(ground[-1, 0], x["BIT"])
    ground = ground[np.append(True, np.diff(ground, axis=0).any(axis=1))]
    lean = _STEP_M * np.arange(len(ground))
    ground[:, 0] = np.maximum(ground[:, 0], np.maximum.accumulate(ground[:, 0] - lean) + lean)
    ground[0, 0] -= _STEP_M  # so that rounding cannot leave the outer toe outside
    has_berm = survey.columns["berm_width_m"] > 0
    points = Points(
        outer_toe_x=x["BUT"],
        outer_crest_x=0.0,
        inner_crest_x=x["BIK"],
        berm_start_x=x["BBL"] if has_berm else None,
        berm_end_x=min(x["EBL"], x["BIT"]) if has_berm else None,
        inner_toe_x=x["BIT"],
        berm=has_berm,
    )
    start, end = ground[[0, -1], 0].round(1)
    note = _SOURCE.format(name=survey.name, file=file.name, start=start, end=end)
    surface = tuple(map(tuple, ground.tolist()))
    return given.model_copy(update={"surface": surface, "river_side": "left", "points": points}), [note]


def _named(surveys: Sequence[Survey], name: str | int, file: Path) -> Survey:
    if isinstance(name, int):  # YAML reads 12_2_00100 and 007 as numbers
        found = [one for one in surveys if one.name.replace("_", "").lstrip("0") == str(name).lstrip("0")]
    else:
        found = [one for one in surveys if one.name.casefold() == name.strip().casefold()]
    if len(found) != 1:
        names = [one.name for one in found or surveys]
        cause = _NOT_FOUND.format(name=str(name), names=", ".join(names[:5] + ["..."] * (len(names) > 5)))
        quote = translated("put the id in quotation marks")
        raise InputError(Text.join([cause, quote], "; ") if found else cause, "survey.id", file)
    return found[0]
