"""What puts a row outside the method, apart from the pipe's size: a crossing, and the kind and state of the dike."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from . import cues
from .cells import UNKNOWN, UNKNOWN_NAME, Values, note_errors, texts_of
from .notes import Notes
from .published_tables import trajectory_waters
from .records import LABELS, Mask
from .text import Text
from .values import NO, YES, holds_error, parse_choices, says_unknown

# Regional dikes have norms from 1/10 to 1/1,000. So do the dikes along the Maas in Limburg, which the method covers.
REGIONAL_NORM_YEARS = 1000

_CROSSES = dict.fromkeys([*YES, "kruisend", "kruising", "kruist", "dijkkruising", "crossing", "haaks", "dwars"], True)
_CROSSES |= dict.fromkeys([*NO, "geen", "parallel", "langs", "evenwijdig", "niet_kruisend", "geen_kruising"], False)
_TRAJECTORY_IN_NAME = re.compile(r"([0-9]+[ab]?-[0-9]+)[/_]")

_CROSSING = Text(
    "The pipe crosses the dike, and the method covers only pipes along it.",
    "De leiding kruist de dijk; de methode geldt alleen voor parallelle leidingen.",
)
_MAY_CROSS = Text(
    "crossing: it is not known whether the pipe crosses the dike; give yes or no.",
    "crossing: het is onbekend of de leiding de dijk kruist; geef ja of nee op.",
)
_OTHER_WATER = Text(
    "The method covers river dikes; this dike's water system is '{system}'.",
    "De methode geldt voor rivierdijken; het watersysteem van deze dijk is '{system}'.",
)
_OTHER_TRAJECTORY = Text(
    "The method covers river dikes, and trajectory {name} is listed as lying along the sea, a lake or an estuary."
    " If this part of it is a river dike, give water_system river.",
    "De methode geldt voor rivierdijken; traject {name} staat te boek als gelegen aan zee, een meer of een"
    " estuarium. Is dit deel een rivierdijk, geef dan water_system rivier op.",
)
_OVERRULED = Text(
    "This is a river dike, as water_system says, although trajectory {name} is not listed as one.",
    "Dit is een rivierdijk, zoals water_system zegt, al staat traject {name} niet zo te boek.",
)
_NO_TRAJECTORY = Text(
    "'{name}' is no statutory trajectory, so this may be no river dike; give water_system.",
    "'{name}' is geen wettelijk dijktraject, dus dit is mogelijk geen rivierdijk; geef water_system op.",
)
_UNKNOWN_WATER = Text(
    "water_system: it is not known whether this is a river dike.",
    "water_system: het is onbekend of dit een rivierdijk is.",
)
_TAKEN_AS_RIVER = Text(
    "The dike is taken to be a river dike; give trajectory or water_system.",
    "Aangenomen is dat dit een rivierdijk is; geef trajectory of water_system op.",
)
_NOT_REGIONAL = Text(
    "The dike is a primary river dike. Its norm fits a regional dike too, and those are not covered.",
    "De dijk is een primaire rivierdijk. De norm past ook bij een regionale kering; daarvoor geldt de methode niet.",
)
_MAY_BE_REGIONAL = Text(
    "Regional dikes are not covered. Rows with a norm of 1/{norm} or looser, and no trajectory or water_system, are"
    " taken to be of a primary river dike: {count}.",
    "De methode geldt niet voor regionale keringen. Rijen met een norm van 1/{norm} of soepeler, zonder trajectory of"
    " water_system, zijn als primaire rivierdijk beoordeeld: {count}.",
)
_OWN_PROFILE = Text(
    "Only an analysis on the dike's own profile can clear the pipe.",
    "Alleen een analyse op het eigen dijkprofiel kan de leiding FV geven.",
)
_MISSES_NORM = Text("The dike does not meet its norm.", "De dijk voldoet niet aan de norm.")
_MAY_MISS_NORM = Text(
    "It is not known whether the dike meets its norm.", "Het is onbekend of de dijk aan de norm voldoet."
)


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
    trajectory = np.where(values["trajectory"] == "", _trajectory_in(values["dike"]), values["trajectory"])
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
