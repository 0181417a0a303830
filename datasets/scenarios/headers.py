"""The three tables of a water board's folder: their columns, and what people call them."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal

from ..core.spelling import plain_name
from ..core.text import InputError, translated

Kind = Literal["sections", "scenarios", "piping"]
KINDS: tuple[Kind, ...] = ("sections", "scenarios", "piping")

# A word after the bar counts only in a table that has none of those before it.
_SECTION = "section dike_section section_name vaknaam dijkvak dijkvaknaam vak | dike dijk"
_CROSS_SECTION = "cross_section crosssection doorsnede dwarsdoorsnede dwarsprofiel"
_CHANCE = "chance probability scenario_chance scenario_probability scenariokans scenario_kans kans"

NAMES: dict[Kind, dict[str, str]] = {
    "sections": {
        "section": f"{_SECTION} name naam",
        "cross_section": f"stabiliteit stability stability_cross_section | {_CROSS_SECTION}",
        "piping": "piping piping_cross_section piping_doorsnede piping_id",
        "water_levels": "water_levels water_level_table overslag overtopping waterstanden hr_locatie",
        "segment": "segment soil_segment sos_segment ondergrondsegment",
    },
    "scenarios": {
        "section": _SECTION,
        "cross_section": f"stabiliteit stability | {_CROSS_SECTION}",
        "scenario": "scenarionaam scenario_naam scenario_name | scenario",
        "chance": _CHANCE,
        "file": "stixnaam stix stix_file stix_name stixbestand | file filename file_name bestand bestandsnaam",
    },
    "piping": {
        "section": _SECTION,
        "cross_section": f"piping piping_id | {_CROSS_SECTION}",
        "scenario": "scenarionaam scenario_naam scenario_name | scenario",
        "chance": _CHANCE,
        "thickness_m": "d_wvp aquifer_thickness dikte_watervoerend_pakket dikte_wvp | thickness",
        "permeability_m_s": "k permeability doorlatendheid",
        "d70_m": "d70 d_70",
        "cover_m": "d_cover cover cover_layer cover_thickness deklaagdikte d_deklaag",
        "exit_level_m": "h_exit exit_level uittredepeil",
        "cover_weight_kn_m3": "gamma_sat cover_weight volumegewicht_deklaag",
        "damping": "r_exit damping damping_factor dempingsfactor",
        "leakage_length_m": "leakage_length leklengte",
        "river_level_m": "wbn river_level design_water_level waterstand_bij_norm",
        "polder_level_m": "polderpeil polder_level",
        "seepage_length_m": "l_voor seepage_length kwelweglengte",
        "more_seepage_length_m": "l_achter more_seepage_length",
    },
}
# A table needs one column of each group.
NEEDED: dict[Kind, tuple[tuple[str, ...], ...]] = {
    "sections": (("section",), ("cross_section",)),
    "scenarios": (("section", "cross_section"), ("file", "scenario")),
    "piping": (("section", "cross_section"), ("thickness_m",), ("permeability_m_s",), ("d70_m",), ("cover_m",)),
}

_PER_DAY = 1 / 86_400
_METRES = {"m": 1.0, "m_nap": 1.0, "m+nap": 1.0, "m_+_nap": 1.0, "m_+nap": 1.0}
# What a header may end in, and the factor that gives our unit.
_UNITS: dict[str, dict[str, float]] = {
    "chance": {"%": 0.01},
    "permeability_m_s": {"m/s": 1.0, "m_s": 1.0}
    | {f"m{per}{day}": _PER_DAY for per in "/_" for day in ("d", "dag", "day")},
    "d70_m": {"m": 1.0, "mm": 1e-3, "um": 1e-6, "µm": 1e-6, "μm": 1e-6},
    "cover_weight_kn_m3": {"kn/m3": 1.0, "kn/m³": 1.0, "kn_m3": 1.0},
}

_TWO_HEADERS = translated("{names} could each be the column {column}; choose one under `columns` in a mapping file")
_NO_HEADER = translated("has no column '{name}'; the header row has: {found}")
_NO_UNIT = translated("'{name}' has a unit that is not known; choose from: {units}")


def spellings(kind: Kind) -> list[str]:
    """Every header that names a column of this kind of table, as `plain_name` writes it."""
    return [
        header
        for column, words in NAMES[kind].items()
        for word in words.replace("|", "").split()
        for header in _with_units(word, column)
    ]


def candidates(kind: Kind, headers: Sequence[str]) -> dict[str, list[str]]:
    """The headers that could be each of our columns.

    >>> candidates("sections", ["Name", "Vaknaam", "Stabiliteit", "m_start"])
    {'section': ['Vaknaam'], 'cross_section': ['Stabiliteit']}
    """
    found = {}
    for column, words in NAMES[kind].items():
        for group in words.split("|"):
            known = {header for word in group.split() for header in _with_units(word, column)}
            if matches := [header for header in headers if plain_name(header) in known]:
                found.setdefault(column, matches)
    return found


def find_columns(kind: Kind, headers: Sequence[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """The header of each column that the table has. `chosen` are the user's own, as {ours: theirs}.

    Raises `InputError` if a chosen header is not there, or if several could be one column.
    """
    taken = set(map(plain_name, chosen.values()))
    found = candidates(kind, [header for header in headers if plain_name(header) not in taken])
    for column, theirs in chosen.items():
        found[column] = [header for header in headers if plain_name(header) == plain_name(theirs)]
        if not found[column]:
            raise InputError(_NO_HEADER.format(name=theirs, found=", ".join(headers)))
    for column, matches in found.items():
        if len(matches) > 1:
            raise InputError(_TWO_HEADERS.format(names=", ".join(matches), column=column))
    return {column: header for column, [header] in found.items()}


def unit_factor(column: str, header: str) -> float:
    """What turns the numbers under this header into our unit. Raises `InputError` for an unknown unit in brackets.

    >>> unit_factor("d70_m", "d70 (mm)"), unit_factor("d70_m", "d70")
    (0.001, 1.0)
    """
    units = _units_of(column)
    for unit, factor in units.items():
        if plain_name(header).endswith(f"_{unit}"):
            return factor
    if units and re.search(r"[(\[][^-]+[)\]]\s*$", header):
        raise InputError(_NO_UNIT.format(name=header, units=", ".join(unit for unit in units if "_" not in unit)))
    return 1.0


def _units_of(column: str) -> dict[str, float]:
    return _UNITS.get(column, _METRES if column.endswith("_m") else {})


def _with_units(word: str, column: str) -> list[str]:
    return [word, *(f"{word}_{unit}" for unit in _units_of(column))]
