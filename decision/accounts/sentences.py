"""The reason and the next step of a row that the trees did not decide: it was refused, or it was analysed."""

import re
from typing import TYPE_CHECKING, NamedTuple

from ...datasets.columns.definitions import COLUMN_LABELS, DIKE_COLUMNS, DITCH_COLUMNS
from ...datasets.core.notes import Note
from ...datasets.core.text import Text, translated
from ...datasets.pipes.checks import DIAMETER_LIMIT_MM, MAX_PRESSURE_BAR
from ...rules.questions import ONE_SIDED_RANGES, TWO_SIDED_RANGES, ranged
from .tree_reasons import listed

if TYPE_CHECKING:
    from ...analysis import PipeAnalysis
    from ...analysis.subsoil_accounts import SubsoilResult


class Outcome(NamedTuple):
    """Why a row has its final verdict, and for a VB what to do next."""

    why: Text
    next_step: Text | None = None


RUN_SUBSOILS = translated("Have the pipe analysed on the possible subsoils of this dike.")
USE_OWN_PROFILE = translated("Have the pipe analysed on the dike's own profiles.")
GIVE_RIVER_SIDE = translated("Say on which side of the dike's line the river lies, and screen again.")
MOVE_OR_ASSESS = translated("Move the pipe further from the dike, or have it assessed in detail under NEN 3651.")
MEASURE_PLACE = translated("Ask the pipe's operator for its exact distance to the dike.")
_ASSESS = translated("Have the pipe assessed in detail under NEN 3651.")
_ASK_OPERATOR = translated("Ask the pipe's operator for this: {names}.")
ASK_MATERIAL = _ASK_OPERATOR.format(names=COLUMN_LABELS["material"])
_LOOK_UP = translated("Look this up in the dike's records, and screen again: {names}.")
_DEPENDS = translated("The verdict depends on what is not known: {names}.")
_DITCH = translated("details of the ditch")

_CROSSING = Outcome(
    translated("The pipe crosses the dike, and the method covers only pipes along it."),
    translated("Have the pipe assessed as a crossing under NEN 3651."),
)
_TOO_LARGE = Outcome(
    translated(
        "The pipe is too large for the method, which covers pipes under {mm} mm and of at most {bar} bar."
    ).format(mm=DIAMETER_LIMIT_MM, bar=MAX_PRESSURE_BAR),
    _ASSESS,
)
_OUT_OF_SCOPE = {
    None: _TOO_LARGE,
    "medium": Outcome(translated("The method covers only pipes for gas and drinking water."), _ASSESS),
    "water_system": Outcome(translated("The method covers only river dikes, and this is not listed as one."), _ASSESS),
    "meets_norm": Outcome(translated("The dike does not meet its norm, which the method assumes."), USE_OWN_PROFILE),
    "foreland_cover_m": Outcome(
        translated("The crater of a leak can let the river into foreland that the dike counts on against piping."),
        USE_OWN_PROFILE,
    ),
}
_BEYOND_METHOD = Outcome(translated("The pipe or its dike lies outside the scope of the method."), _ASSESS)
_NOT_KNOWN = {
    "crossing": Outcome(
        translated("It is not known whether the pipe crosses the dike."),
        translated("Find out whether the pipe crosses the dike, and screen again."),
    ),
    "dike": Outcome(
        translated("The pipe's dike section is not among the dikes that were given."),
        translated("Add the dike section to the dike data, or correct its name, and screen again."),
    ),
    "position": Outcome(
        translated("The pipe could not be placed along the dike."),
        translated("Check where the pipe lies, and whether the dike data reach that far."),
    ),
    "meets_norm": Outcome(translated("It is not known whether the dike meets its norm."), USE_OWN_PROFILE),
    "water_system": Outcome(
        translated("It is not known whether this is a river dike."),
        translated("Give the dike's trajectory or its water system, and screen again."),
    ),
}
_MEND = translated("Correct the input as the warning on this pipe says, and screen again.")
_UNUSABLE = translated("The input has a value that cannot be right: {names}.")
_FAULTY = Outcome(translated("The input for this pipe cannot be read, or contradicts itself."), _MEND)
_IN_DOUBT = Outcome(
    translated("The file says something about this pipe that could not be taken into account."),
    translated("Check what the file says about this pipe, settle how it is to be read, and screen again."),
)
_UNTRAINED = translated("The decision trees were not made for such a pipe or dike, because of this: {names}.")
_NO_TREE = translated("The rules have no decision tree for this kind of pipe at this place.")

_SAFE_ON_SUBSOILS = translated("The added flood risk is negligible on every possible subsoil that was tried.")
_SAFE_ON_OWN = translated("The added flood risk is negligible on the dike's own profile.")
_FAILS_ON_SUBSOIL = translated(
    "On a subsoil that this dike may have, a leak adds too much flood risk, mainly by {way}."
)
_FAILS_ON_OWN = translated("On the dike's own profile, a leak adds too much flood risk, mainly by {way}.")
_FIND_OUT = translated("Find out {fact}, and have the pipe analysed with that.")
_SUBSOILS_UNDECIDED = Outcome(
    translated("The decision trees do not clear the pipe, and the possible subsoils could not all be computed."),
    USE_OWN_PROFILE,
)
_HELD_BACK = Outcome(
    translated("The pipe adds little on the dike's own profile, but that dike is not shown to meet its norm."),
    translated("Assess the pipe together with the dike's own assessment or reinforcement."),
)
_OWN_UNDECIDED = Outcome(
    translated("The dike's own profile decides here, and the analysis on it did not clear the pipe."),
    translated("Check the dike's profile and its input, or have the pipe assessed in detail under NEN 3651."),
)
_WAYS = {
    "direct": translated("washing away part of the dike"),
    "GEBU": translated("damage to the grass on the outer slope"),
    "GEKB": translated("erosion by overtopping water"),
    "STBI": translated("sliding of the inner slope"),
    "STBU": translated("sliding of the outer slope"),
    "STPH": translated("piping under the dike"),
}
_COLUMN_CODE = re.compile(r" \([a-z_]+\)$")


def of_blanks(columns: tuple[str, ...]) -> Outcome:
    """For a row whose verdict waits on these columns. Those of the pipe are asked for first, and never guessed."""
    of_pipe = [name for name in columns if name not in DIKE_COLUMNS]
    step = _ASK_OPERATOR.format(names=_names(of_pipe)) if of_pipe else _LOOK_UP.format(names=_names(list(columns)))
    return Outcome(_DEPENDS.format(names=_names(list(columns))), step)


def _names(columns: list[str]) -> Text:
    return listed([_DITCH if name in DITCH_COLUMNS else COLUMN_LABELS[name] for name in columns])


def of_refusal(notes: list[Note], *, is_analysed: bool) -> Outcome:
    """For a row that these notes, all of one kind, keep from the trees."""
    columns = [note.column for note in notes]
    named = [name for name in columns if name is not None and name in COLUMN_LABELS]
    match notes[0].kind:
        case "crossing":
            return _CROSSING
        case "out_of_scope":
            return _OUT_OF_SCOPE.get(columns[0], _BEYOND_METHOD)
        case "invalid_input":
            return Outcome(_UNUSABLE.format(names=_names(named)), _MEND) if named else _FAULTY
        case "outside_training":
            labels = [_trained_label(name) for name in columns if name]
            why = _UNTRAINED.format(names=listed(labels)) if labels else _NO_TREE
            return Outcome(why, USE_OWN_PROFILE if is_analysed else RUN_SUBSOILS)
        case _:
            if columns[0] in _NOT_KNOWN:
                return _NOT_KNOWN[columns[0]]
            blanks = tuple(name for name in named if name not in _NOT_KNOWN)
            return of_blanks(blanks) if blanks else _IN_DOUBT


def _trained_label(name: str) -> Text:
    plain = {"pdd": listed([COLUMN_LABELS["pressure_bar"], COLUMN_LABELS["diameter_mm"]])}
    plain |= {"sand_core": COLUMN_LABELS["core"], "foreland_level_share": translated("level of the foreland")}
    plain["offset_m"] = translated("crest width up to the pipe")
    is_ranged = name in (*ONE_SIDED_RANGES, *TWO_SIDED_RANGES)
    return plain.get(name) or (ranged(name).label if is_ranged else COLUMN_LABELS[name])


def of_later_fv(cleared_by: str) -> Outcome:
    """For a row that the possible subsoils or an own profile cleared."""
    return Outcome(_SAFE_ON_OWN if cleared_by == "own_profile" else _SAFE_ON_SUBSOILS)


def of_subsoils(result: "SubsoilResult") -> Outcome:
    """For a row that the possible subsoils did not clear."""
    if result.mechanism is None:
        return _SUBSOILS_UNDECIDED
    why = _FAILS_ON_SUBSOIL.format(way=_WAYS[result.mechanism])
    if result.soil_fact is None:
        return Outcome(why, MOVE_OR_ASSESS)
    label = result.soil_fact.label
    return Outcome(why, _FIND_OUT.format(fact=Text(_COLUMN_CODE.sub("", label.en), _COLUMN_CODE.sub("", label.nl))))


def of_own_profile(analysis: "PipeAnalysis | None") -> Outcome:
    """For a row that its dike's own profile did not clear."""
    if analysis is None or analysis.outcome is None or analysis.indicative:
        return _OWN_UNDECIDED
    if analysis.outcome.safe:
        return _HELD_BACK if analysis.is_held_back else _OWN_UNDECIDED
    path = max(analysis.outcome.paths, key=lambda path: path.p_year)
    return Outcome(_FAILS_ON_OWN.format(way=_WAYS[path.mechanism]), MOVE_OR_ASSESS)
