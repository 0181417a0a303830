"""Why the trees give FV or VB, in one sentence that names what they asked about."""

from typing import Literal, NamedTuple

from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Text, translated
from ...rules.questions import QUESTIONS
from ...rules.schema import Condition, Route

Topic = Literal["room", "zone", "ditch", "grass", "leaks", "size", "seepage", "cover", "shape"]

_ASKED_BY: dict[Topic, tuple[str, ...]] = {
    "room": (
        *("toe_distance_m", "toe_clearance_m", "toe_clearance_depths", "toe_clearance_sizes", "slope_ratio"),
        *("crest_clearance_depths", "crest_clearance_sizes", "crest_clearance_weighted"),
    ),
    "zone": ("zone_clearance_m", "zone_clearance_depths"),
    "ditch": ("ditch_clearance_m",),
    "grass": ("rate_x_grass", "rate_x_overtopping"),
    "leaks": ("leak_rate_per_m_year", "norm_years", "rate_x_norm"),
    "size": (
        *("pdd", "diameter_mm", "pressure_bar"),
        *("crater_reach_m", "crater_depth_m", "crater_size_m", "depth_to_height"),
    ),
    "seepage": ("seepage_ratio",),
    "cover": ("cover_left_m", "cover_to_height", "cover_layer_m"),
    "shape": (
        *("width_to_height", "crest_width_m", "berm_width_m", "dike_height_m"),
        *("inner_slope", "outer_slope", "sand_core"),
    ),
}
TOPICS: dict[str, Topic] = {question: topic for topic, questions in _ASKED_BY.items() for question in questions}

_ROOM = translated("the room between a leak's crater and the dike")
_SUBJECTS: dict[Topic, Text] = {
    "room": _ROOM,
    "zone": _ROOM,
    "ditch": translated("the distance to the ditch"),
    "grass": translated("the chance of damage to the grass"),
    "leaks": translated("the chance of a leak against the dike's norm"),
    "size": translated("the size of the pipe and its crater"),
    "seepage": translated("the seepage path under the dike"),
    "cover": translated("the thickness of the cover layer"),
    "shape": translated("the build of the dike"),
}
# Each says "can", as a blank stands for its worst value.
_FAILS_ON: dict[Topic, Text] = {
    "room": translated("The crater of a leak can reach the dike itself, which is too near for this pipe."),
    "zone": translated("The crater of a leak can come too near to the part of the dike that must stay intact."),
    "ditch": translated("The crater of a leak can come too near to the ditch."),
    "grass": translated("A leak can damage the grass on the land side, where overtopping water then erodes the dike."),
    "leaks": translated("The chance of a leak can be too high for this place and this dike's norm."),
    "size": translated("The pipe, or the crater of its leak, can be too large for this place."),
    "seepage": translated("The crater of a leak can shorten the seepage path under the dike too much."),
    "cover": translated("The cover layer can be too thin for the crater of a leak at this place."),
}
_FAR_ENOUGH = translated(
    "The crater of a leak stays at least {room} m from the {toe}, which is enough for this pipe and this dike."
)
_FAR_ENOUGH_AT_NEAREST = translated(
    "At this stretch's nearest point, the crater of a leak stays at least {room} m from the {toe}, which is enough."
)
_TOO_NEAR = translated(
    "The crater of a leak can come within {room} m of the {toe}, which is too near for this pipe and this dike."
)
_CUTS_DIKE = translated("The crater of a leak cuts into the part of the dike that must stay intact.")
_PASSES_ON = translated("The added flood risk is negligible, given {subjects}.")
_NOT_CLEARED_ON = translated("The decision trees do not clear the pipe, given {subjects}.")
_ALL_PASS = translated("The decision trees clear every {medium} pipe of this size at this place.")
_NONE_PASS = translated("The decision trees clear no {medium} pipe at this position ({position}).")
_NONE_MAY_PASS = translated("The pipe may lie at a position ({position}) where the decision trees clear no such pipe.")
_AND = translated("{first} and {last}")


class Place(NamedTuple):
    """Where a pipe's crater lies. `room_m` is the least room to the toe that it can leave, and 0 for none."""

    position: int
    is_certain: bool
    room_m: float
    cuts_dike: bool


def listed(parts: list[Text]) -> Text:
    """The parts with commas between them, and "and" before the last."""
    parts = list(dict.fromkeys(parts))
    return _AND.format(first=Text.join(parts[:-1]), last=parts[-1]) if len(parts) > 1 else parts[0]


def why_cleared(route: Route, medium: str, place: Place, *, is_stretch: bool) -> Text:
    """The reason of an FV at the end of this route. A stretch has the `place` of its nearest point."""
    if not route:
        return _ALL_PASS.format(medium=LABELS[medium])
    kept_away = any(_is_about_room(asked) and not _is_worse(asked, answer) for asked, answer in route)
    if kept_away and place.room_m > 0:
        return (_FAR_ENOUGH_AT_NEAREST if is_stretch else _FAR_ENOUGH).format(room=place.room_m, toe=_toe(place))
    return _PASSES_ON.format(subjects=listed([_SUBJECTS[TOPICS[asked.question]] for asked, _ in route]))


def why_not_cleared(route: Route, medium: str, place: Place) -> Text:
    """The reason of a VB at the end of this route, whose last question decided."""
    if place.cuts_dike and (not route or any(_is_about_room(asked) for asked, _ in route)):
        return _CUTS_DIKE
    if not route:
        wording = _NONE_PASS if place.is_certain else _NONE_MAY_PASS
        return wording.format(medium=LABELS[medium], position=Position(place.position).label)
    asked, answer = route[-1]
    topic = TOPICS[asked.question]
    if not _is_worse(asked, answer):  # a user's own rules may ask anything
        return _NOT_CLEARED_ON.format(subjects=_SUBJECTS[topic])
    if topic == "room" and place.room_m > 0:
        return _TOO_NEAR.format(room=place.room_m, toe=_toe(place))
    return _FAILS_ON[topic]


def _is_about_room(asked: Condition) -> bool:
    return TOPICS[asked.question] in ("room", "zone")


def _is_worse(asked: Condition, answer: bool) -> bool:
    """Whether this answer is the one that a more dangerous pipe would give."""
    is_higher = answer == (asked.operator in (">", ">="))
    return QUESTIONS[asked.question].worse == ("higher" if is_higher else "lower")


def _toe(place: Place) -> Text:
    return (Position.OUTER_TOE if place.position <= Position.OUTER_CREST else Position.INNER_TOE).label
