"""What puts a row outside the method, apart from the pipe's size: a crossing, and the kind and state of the dike."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..core.notes import Notes
from ..core.records import LABELS, Mask
from ..core.text import Text, translated
from ..published.tables import trajectory_waters
from ..tables.typed import UNKNOWN, UNKNOWN_NAME, Values, note_errors, texts_of
from ..values import cues
from ..values.numbers import NO, YES, holds_error, parse_choices, says_unknown

# Regional dikes have norms from 1/10 to 1/1,000. So do the dikes along the Maas in Limburg, which the method covers.
REGIONAL_NORM_YEARS = 1000

_CROSSES = dict.fromkeys([*YES, "kruisend", "kruising", "kruist", "dijkkruising", "crossing", "haaks", "dwars"], True)
_CROSSES |= dict.fromkeys([*NO, "geen", "parallel", "langs", "evenwijdig", "niet_kruisend", "geen_kruising"], False)
_TRAJECTORY_IN_NAME = re.compile(r"([0-9]+[ab]?-[0-9]+)[/_]")

_CROSSING = translated("The pipe crosses the dike, and the method covers only pipes along it.")
_MAY_CROSS = translated("crossing: it is not known whether the pipe crosses the dike; give yes or no.")
_OTHER_WATER = translated("The method covers river dikes; this dike's water system is '{system}'.")
_OTHER_TRAJECTORY = translated(
    "The method covers river dikes, and trajectory {name} is listed as lying along the sea, a lake or an estuary."
    " If this part of it is a river dike, give water_system river."
)
_OVERRULED = translated("This is a river dike, as water_system says, although trajectory {name} is not listed as one.")
_NO_TRAJECTORY = translated("'{name}' is no statutory trajectory, so this may be no river dike; give water_system.")
_UNKNOWN_WATER = translated("water_system: it is not known whether this is a river dike.")
_TAKEN_AS_RIVER = translated("The dike is taken to be a river dike; give trajectory or water_system.")
_NOT_REGIONAL = translated(
    "The dike is a primary river dike. Its norm fits a regional dike too, and those are not covered."
)
_MAY_BE_REGIONAL = translated(
    "Regional dikes are not covered. Rows with a norm of 1/{norm} or looser, and no trajectory or water_system, are"
    " taken to be of a primary river dike: {count}."
)
_OWN_PROFILE = translated("Only an analysis on the dike's own profile can clear the pipe.")
_MISSES_NORM = translated("The dike does not meet its norm.")
_MAY_MISS_NORM = translated("It is not known whether the dike meets its norm.")


def note_crossings(pipes: pd.DataFrame, notes: Notes) -> None:
    """Refuse the rows that the column `crossing` does not show to run along the dike. A blank does."""
    if "crossing" not in pipes:
        return
    crosses, unclear = parse_choices(pipes["crossing"], _CROSSES, False)
    texts = texts_of(pipes, "crossing")
    crosses[unclear] = cues.speaks_of(cues.CROSSES_DIKE, list(texts[unclear]))
    notes.add("crossing", crosses, _CROSSING)
    errors = holds_error(pipes["crossing"])
    note_errors(errors, texts, "crossing", notes, "invalid_input")
    notes.add("invalid_input", unclear & ~crosses & ~errors, UNKNOWN_NAME, "crossing", cell=texts)
    notes.add("in_doubt", says_unknown(pipes["crossing"]), _MAY_CROSS, "crossing")


def check_water_system(values: Values, notes: Notes) -> Iterator[Text]:
    """Refuse the rows of any dike but a river dike, and yield what to warn of for the whole table.

    A blank `water_system` takes its trajectory's. With neither, it is taken as river, and that is said.
    """
    given = values["water_system"]
    trajectory = trajectories_of(values)
    waters = {name.replace("-", "_"): water for name, water in trajectory_waters().items()}
    listed, unlisted = parse_choices(pd.Series(trajectory), waters, "")
    is_open = (given == "") | (given == UNKNOWN)
    is_other = ~is_open & (given != "river")
    if is_other.any():
        systems = np.array([LABELS.get(name, name) for name in given], object)
        notes.add("out_of_scope", is_other, _OTHER_WATER, "water_system", system=systems)
    notes.add("out_of_scope", is_open & (listed == "other"), _OTHER_TRAJECTORY, "water_system", name=trajectory)
    notes.add("condition", (given == "river") & (listed == "other"), _OVERRULED, name=trajectory)
    notes.add("in_doubt", (given == UNKNOWN) & (listed == ""), _UNKNOWN_WATER, "water_system")
    has_norm = ~np.isnan(values["norm_years"])  # without one, the trajectory is refused as not known
    notes.add("in_doubt", (given == "") & unlisted & has_norm, _NO_TRAJECTORY, "water_system", name=trajectory)
    assumed = (given == "") & (trajectory == "")
    notes.add("assumption", assumed, _TAKEN_AS_RIVER)
    may_be_regional = assumed & (values["norm_years"] <= REGIONAL_NORM_YEARS)
    notes.add("condition", may_be_regional, _NOT_REGIONAL)
    if may_be_regional.any():
        yield _MAY_BE_REGIONAL.format(norm=REGIONAL_NORM_YEARS, count=may_be_regional.sum())
    values["water_system"] = np.where(is_open & (listed != ""), listed, given)


def trajectories_of(values: Values) -> np.ndarray:
    """Each row's trajectory, as given or as its dike's name tells; otherwise the empty text."""
    return np.where(values["trajectory"] == "", _trajectory_in(values["dike"]), values["trajectory"])


def _trajectory_in(dikes: np.ndarray) -> np.ndarray:
    """The statutory trajectory that a dike's name starts with, as in 13-4/02; otherwise the empty text."""
    codes, names = pd.factorize(dikes)
    starts = [found[1] if (found := _TRAJECTORY_IN_NAME.match(name)) else "" for name in names]
    return np.array([start if start in trajectory_waters() else "" for start in starts], object)[codes]


def note_missed_norm(values: Values, notes: Notes, rows: Mask) -> None:
    """Refuse those of these rows whose dike is not said to meet its norm. A blank is taken to."""
    said = values["meets_norm"]
    notes.add("out_of_scope", rows & (said == "no"), Text.join([_MISSES_NORM, _OWN_PROFILE], " "), "meets_norm")
    notes.add("in_doubt", rows & (said == UNKNOWN), Text.join([_MAY_MISS_NORM, _OWN_PROFILE], " "), "meets_norm")
