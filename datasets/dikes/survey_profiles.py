"""A YAML profile that takes its ground and its landmarks from a survey."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from ..core.records import Floats
from ..core.text import InputError, Text, translated
from .profile_files import Points, ProfileFile
from .surveys import Survey, first_names

_STEP_M = 1e-3  # a wall leans by this much, as a ground line needs a rising x
_NAMES_SHOWN = 5

_NOT_FOUND = translated("no cross-section is named '{name}'; it has: {names}")
_SOURCE = translated("The ground is {name} of {file}, surveyed from {start} to {end} m; beyond that it runs on level.")


def with_survey(
    given: ProfileFile, name: str, read: Callable[[Path, Path | None], Sequence[Survey]]
) -> tuple[ProfileFile, list[Text]]:
    """The profile with `surface`, `river_side` and `points` from its `survey`, if any, and what to say of that.

    `name` is the profile's, and picks the cross-section unless the survey has an `id`. `read` is `read_surveys`, or a
    cached form of it. Raises `InputError` if that cross-section is not found, or cannot be measured.
    """
    if given.survey is None:
        return given, []
    file = given.survey.file
    survey = _named(read(file, given.survey.points), name if given.survey.id is None else given.survey.id, file)
    if not survey.columns:
        raise InputError(survey.remark or _NOT_FOUND, "survey", file, survey.name)
    x = {code: offset for code, (offset, _) in survey.points.items()}
    ground = _ground_line(survey.surface, x["BUT"], x["BIT"])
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


def _ground_line(surface: Floats, outer_toe_x: float, inner_toe_x: float) -> Floats:
    """The surveyed line with a strictly rising x, and long enough to hold both toes."""
    ground = surface.copy()
    ground[0, 0] = min(ground[0, 0], outer_toe_x)
    ground[-1, 0] = max(ground[-1, 0], inner_toe_x)
    differs_from_previous = np.append(True, np.diff(ground, axis=0).any(axis=1))
    ground = ground[differs_from_previous]
    # Each point comes to lie at least one step past the one before it.
    steps = _STEP_M * np.arange(len(ground))
    ground[:, 0] = np.maximum(ground[:, 0], np.maximum.accumulate(ground[:, 0] - steps) + steps)
    ground[0, 0] -= _STEP_M  # so that rounding cannot leave the outer toe outside
    return ground


def _named(surveys: Sequence[Survey], name: str | int, file: Path) -> Survey:
    if isinstance(name, int):  # YAML reads 12_2_00100 and 007 as numbers
        found = [one for one in surveys if one.name.replace("_", "").lstrip("0") == str(name).lstrip("0")]
    else:
        found = [one for one in surveys if one.name.casefold() == name.strip().casefold()]
    if len(found) == 1:
        return found[0]
    cause = _NOT_FOUND.format(name=str(name), names=first_names([one.name for one in found or surveys], _NAMES_SHOWN))
    if found:
        cause = Text.join([cause, translated("put the id in quotation marks")], "; ")
    raise InputError(cause, "survey.id", file)
