"""The header of a survey's file, which tells what form the file has."""

import re
from typing import Literal, NamedTuple

# Surface lines with a line a row or a point a row, characteristic points, and the six-point table.
Form = Literal["lines", "line_by_point", "points", "six_points"]
LINE_FORMS: tuple[Form, ...] = ("lines", "line_by_point")
POINT_FORMS: tuple[Form, ...] = ("points", "six_points")

# From the water to the land. The traffic load's points are left out: they need not lie on the ground.
POINT_NAMES = {
    "maaiveldbuitenwaarts": "foreland",
    "teengeul": "channel_toe",
    "insteekgeul": "channel_edge",
    "teendijkbuitenwaarts": "BUT",
    "kruinbuitenberm": "outer_berm_edge",
    "insteekbuitenberm": "outer_berm_start",
    "kruinbuitentalud": "BUK",
    "kruinbinnentalud": "BIK",
    "insteekbinnenberm": "BBL",
    "kruinbinnenberm": "EBL",
    "teendijkbinnenwaarts": "BIT",
    "insteekslootdijkzijde": "ditch_near_bank",
    "slootbodemdijkzijde": "ditch_near_bed",
    "slootbodempolderzijde": "ditch_far_bed",
    "insteekslootpolderzijde": "ditch_far_bank",
    "maaiveldbinnenwaarts": "hinterland",
}

_PROFILE_HEADERS = (
    *("locationid", "profielnaam", "rflnaam", "prflnaam", "prfnaam", "profiel", "profile", "profilename"),
    *("dwarsprofiel", "dwarsprofielnaam", "profielcode", "profielid", "profielnummer", "profielnr", "raai"),
)
ID_HEADERS = (*_PROFILE_HEADERS, "naam", "name", "id")  # the first that a file has names its rows
# What a surveyor notes with a point, beside its place.
_POINT_HEADERS = frozenset(
    {"code", "subcode", "puntcode", "punt", "puntnr", "puntnummer", "volgnr", "volgnummer", "nr", "fid", "objectid"}
    | {"afstand", "datum", "meetdatum", "omschrijving", "opmerking"}
)
_LINES_SEARCHED = 20


class Header(NamedTuple):
    form: Form
    separator: str
    line_number: int


def plain_header(cell: str) -> str:
    """A header without a unit, case and punctuation, which also mends the standard `Y_Insteek_sloot dijkzijde`."""
    return re.sub(r"[(\[]m[^)\]]*[)\]]|[^a-z0-9]", "", cell.lower())


def find_header(text: str) -> Header | None:
    """The first line near the top of `text` that is a survey's header, if there is one."""
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text)[:_LINES_SEARCHED], 1):
        for separator in ";,\t|":
            if form := _form(set(map(plain_header, line.split(separator))) - {""}):
                return Header(form, separator, number)
    return None


def _form(names: set[str]) -> Form | None:
    if {"x1", "y1", "z1"} <= names:
        return "lines"
    if any({f"x{name}", f"z{name}"} <= names for name in POINT_NAMES):
        return "points"
    if {"but", "buk", "bik", "bit"} <= names:
        return "six_points"
    return "line_by_point" if _has_a_point_a_row(names) else None


def _has_a_point_a_row(names: set[str]) -> bool:
    """With any column that is not a surveyor's, it may be a dike table that carries a coordinate."""
    others = names - {"x", "y", "z"}
    if not {"x", "y", "z"} <= names or others.isdisjoint(ID_HEADERS):
        return False
    if len(others) == 1:
        return True
    speaks_of_a_survey = "subcode" in others or not others.isdisjoint(_PROFILE_HEADERS)
    return speaks_of_a_survey and others <= _POINT_HEADERS.union(ID_HEADERS)
