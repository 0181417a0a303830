"""The columns of the pipe table: what they are called and what they can hold."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches

from ..core.records import LABELS, MATERIALS, MEDIA, Position
from ..core.spelling import plain_name
from ..core.text import Text, translated
from ..values.numbers import NO, YES
from ..values.units import factor
from .header_names import meaning_of, words_for


@dataclass(frozen=True)
class NumberColumn:
    """What a column of numbers is called and what it can hold."""

    label: Text
    unit: str
    above: float = 0.0  # this value, or less, is impossible
    allows_zero: bool = False
    below: float = 1e8  # this value, or more, is impossible
    plausible: tuple[float, float] = (0, 999)  # tells a thousands mark from a decimal mark
    decides: bool = True  # whether a verdict can depend on it


# No pipe along a dike is this far from it, and GIS exports write 999 or -9999 for an unknown value.
_REACH_M = 999
LOWEST_LAND_M_NAP = -7.0  # no ground in the Netherlands lies lower
DEEPEST_PIT_M = 3.0  # a bore begins and ends in a pit, so a depth up to this may be that of its end

NUMBER_COLUMNS = {
    # Under 5 is no pipe: such a diameter was typed in metres or inches.
    "diameter_mm": NumberColumn(translated("diameter"), "mm", above=5, plausible=(5, 5000)),
    "pressure_bar": NumberColumn(translated("pressure"), "bar", above=0.004, plausible=(0.01, 99)),
    "offset_m": NumberColumn(translated("offset from the outer crest line"), "m", -_REACH_M, below=_REACH_M),
    "toe_distance_m": NumberColumn(translated("distance from the toe"), "m", allows_zero=True, below=_REACH_M),
    "depth_m": NumberColumn(translated("soil above the pipe"), "m"),
    "least_depth_m": NumberColumn(translated("least soil above the pipe"), "m"),
    "pipe_level_m_nap": NumberColumn(translated("top of the pipe"), "m NAP", -_REACH_M, below=_REACH_M),
    "ground_level_m_nap": NumberColumn(
        translated("ground level"), "m NAP", LOWEST_LAND_M_NAP, below=_REACH_M, decides=False
    ),
    "z_lowest_m": NumberColumn(translated("lowest z of the line"), "m", -1e8),
    "z_fall_m": NumberColumn(translated("fall of the line"), "m", allows_zero=True),
    # No pipe is twenty times better than the best published class; such a rate is in the wrong unit.
    "leak_rate_per_m_year": NumberColumn(translated("leak rate"), "/m/yr", above=0.99e-7),
    "length_m": NumberColumn(translated("length"), "m", plausible=(0, 1e6)),
    "year_laid": NumberColumn(translated("year laid"), "", 1500, below=2200, plausible=(1500, 2200), decides=False),
    "section_connections": NumberColumn(
        translated("connections in the section"),
        "",
        allows_zero=True,
        plausible=(1000, 1e6),  # a count has no decimals
        decides=False,
    ),
    "section_length_m": NumberColumn(translated("section length"), "m", plausible=(0, 1e6), decides=False),
    # Under 100 is no norm, but a misread 30.000. That would loosen the requirement, as would reading 100.000 as 100.
    "norm_years": NumberColumn(translated("norm (return period)"), "yr", 99, plausible=(1000, 1e7)),
    "crest_width_m": NumberColumn(translated("crest width"), "m"),
    "cover_layer_m": NumberColumn(translated("cover layer"), "m"),
    "berm_width_m": NumberColumn(translated("berm width"), "m", allows_zero=True),
    "dike_height_m": NumberColumn(translated("dike height"), "m"),
    "inner_slope": NumberColumn(translated("inner slope (1:n)"), ""),
    "outer_slope": NumberColumn(translated("outer slope (1:n)"), ""),
    "berm_height_m": NumberColumn(translated("berm height"), "m", allows_zero=True),
    "outer_toe_m": NumberColumn(translated("offset of the outer toe"), "m", -_REACH_M, below=0),
    "inner_toe_m": NumberColumn(translated("offset of the inner toe"), "m", below=_REACH_M),
    "wave_height_m": NumberColumn(translated("wave height"), "m", below=10),
    "decimation_height_m": NumberColumn(translated("decimation height"), "m", below=10),
    "ditch_distance_m": NumberColumn(translated("distance to the ditch"), "m", allows_zero=True, below=_REACH_M),
    "ditch_depth_m": NumberColumn(translated("depth of the ditch"), "m", allows_zero=True, below=20),
    "ditch_width_m": NumberColumn(translated("width of the ditch's bottom"), "m", allows_zero=True, below=_REACH_M),
    "entry_distance_m": NumberColumn(
        translated("entry point before the outer toe"),
        "m",
        allows_zero=True,
        plausible=(0, 9999),
    ),
    "foreland_cover_m": NumberColumn(translated("cover on the foreland"), "m", allows_zero=True, below=99),
}

COLUMN_LABELS = {
    "id": translated("pipe"),
    "medium": translated("medium"),
    "material": translated("material"),
    "position": translated("position"),
    "dike": translated("dike"),
    "trajectory": translated("trajectory"),
    "core": translated("core"),
    "side": translated("side of the dike"),
    "laying_method": translated("laying method"),
    "water_system": translated("water system"),
    "meets_norm": translated("meets its norm"),
} | {name: column.label for name, column in NUMBER_COLUMNS.items()}

# What to offer in a list; each has its wording in `LABELS`.
CHOICES: dict[str, tuple[str, ...]] = {
    "medium": MEDIA,
    "material": MATERIALS,
    "core": ("clay", "sand"),
    "side": ("land", "river"),
    "crossing": ("no", "yes"),
    "water_system": ("river", "sea", "lake", "regional"),
    "meets_norm": ("yes", "no"),
}

SHAPE_COLUMNS = (
    "crest_width_m",
    "berm_width_m",
    "dike_height_m",
    "inner_slope",
    "outer_slope",
    "berm_height_m",
    "outer_toe_m",
    "inner_toe_m",
    "core",
)
WAVE_COLUMNS = ("wave_height_m", "decimation_height_m")
DITCH_COLUMNS = ("ditch_distance_m", "ditch_depth_m", "ditch_width_m")
FORELAND_COLUMNS = ("entry_distance_m", "foreland_cover_m")
DIKE_COLUMNS = (
    *("norm_years", "trajectory", "cover_layer_m"),
    *SHAPE_COLUMNS,
    *WAVE_COLUMNS,
    *DITCH_COLUMNS,
    *FORELAND_COLUMNS,
    *("water_system", "meets_norm"),
)
PIPE_HEADERS = (*COLUMN_LABELS, "crossing")
Z_NAME = "z"  # by which a user can have the z of 3D lines ignored
DIKE_HEADERS = ("dike", *DIKE_COLUMNS, "river_side", "reference_line")


def _spellings(names: tuple[str, ...]) -> dict[str, str]:
    return {plain_name(spelling): name for name in names for spelling in (name, LABELS[name].nl)}


_WATER = "drinkwater drinking_water potable_water leidingwater waterleiding drinkwaterleiding"
_GAS = "aardgas natural_gas gasleiding gaslagedruk gashogedruk gas_lage_druk gas_hoge_druk gas_ld gas_hd"
MEDIUM_CHOICES = _spellings(MEDIA) | dict.fromkeys(_WATER.split(), "water") | dict.fromkeys(_GAS.split(), "gas")
# A clay dike widened with sand on the land side counts as clay.
CORE_CHOICES = _spellings(("clay", "sand")) | {"clay_and_sand": "clay", "kleidijk": "clay", "zanddijk": "sand"}
# Users' tables hold these names, whatever the catalogue calls the positions.
_DUTCH_POSITIONS = {
    Position.OUTER_CREST: ("buitentalud", "buitenkruin"),
    Position.INNER_CREST: ("kruin en binnentalud", "binnenkruin"),
    Position.NEAR_HINTERLAND: ("nabij achterland", "achterland nabij"),
}


def _position_spellings(position: Position) -> list[str]:
    number, dutch = position.value, (position.label.nl, *_DUTCH_POSITIONS.get(position, ()))
    names = (position.name, *dutch)
    return [
        *(f"{number}{tail}" for tail in ("", ".0", ",0", ".00", ",00")),
        *names,
        *(name.replace(" ", "") for name in dutch),
        *(f"{word} {number}" for word in ("position", "positie", "ligging")),
        *(f"{number}{mark} {name}" for mark in ("", ".", ":") for name in names),
    ]


POSITION_CHOICES = {
    plain_name(spelling): position.value for position in Position for spelling in _position_spellings(position)
} | {"outer_slope": 3, "binnenkruinlijn": 4, "binnenberm": 5}


def _choices(words: dict[str, str]) -> dict[str, str]:
    return {word: choice for choice, spellings in words.items() for word in (choice, *spellings.split())}


SIDE_CHOICES = _choices(
    {
        "land": "landzijde landside land_side landward binnendijks binnen binnenzijde polder polderzijde",
        "river": "rivier rivierzijde riverside river_side riverward buitendijks buiten buitenzijde waterzijde",
    }
)
WATER_SYSTEM_CHOICES = _choices(
    {
        "river": "rivier rivieren rivierdijk bovenrivier bovenrivieren benedenrivier benedenrivieren",
        "sea": "zee zeedijk kust coast duin duinen dune dunes waddenzee noordzee estuary estuarium",
        "lake": "meer meren meerdijk ijsselmeer markermeer",
        "regional": "regionaal regionale regionale_kering boezem boezemkade kanaal canal",
        "other": "anders overig",
    }
)
MEETS_NORM_CHOICES = _choices({"yes": " ".join(YES) + " voldoet", "no": " ".join(NO) + " voldoet_niet"})


def _stem(name: str) -> str:
    return re.sub(r"_(in_)?(m|cm|mm|meters?|metres?|years?|yr|jaar|per_.*|1_n)$|[^a-z]", "", plain_name(name))


# A verdict does without these columns, so one under another name must not pass for absent.
_OPTIONAL = ("offset_m", "depth_m", "leak_rate_per_m_year", *DIKE_COLUMNS)
_STEMS = {_stem(word): name for name in _OPTIONAL for word in (*words_for(name), COLUMN_LABELS[name].en)}
_STEMS |= {"diepteligging": "depth_m", "pipedepth": "depth_m", "afstand": "offset_m"}
_STARTS = {
    "depth_m": r"(aanleg|leiding|leg|pipe|burial)?(diepte|depth)|(grond)?dekking",
    "leak_rate_per_m_year": r"(lek|faal|storings)freq",
    "entry_distance_m": r"intrede|entry(point|dist)|lvoor$",
}


_AT_A_PLACE = re.compile(r"[ _-]*(begin|einde?|start|end|midden|gem\.?|gemiddelde?|mean)(?![a-z])[ _-]*", re.IGNORECASE)


def further_depth_unit(header: str) -> str | None:
    """The unit of a column that gives the soil above one point of the pipe; None for any other column.

    >>> further_depth_unit("Dekking eind (cm)"), further_depth_unit("diepte_begin"), further_depth_unit("BOB eind")
    ('cm', 'm', None)
    """
    plain, count = _AT_A_PLACE.subn(" ", header)
    meaning = meaning_of(plain.strip(), ("depth_m",)) if count else None
    return (meaning.unit or "m") if meaning and factor(meaning.unit or "m", "m") else None


def lookalikes(headers: Collection[str]) -> dict[str, str]:
    """Headers that seem to mean an optional column which the table lacks, each with that column.

    >>> lookalikes(["Afstand", "crest_widht_m", "dike_length_m"])
    {'Afstand': 'offset_m', 'crest_widht_m': 'crest_width_m'}
    """
    others = [header for header in headers if header not in PIPE_HEADERS and not further_depth_unit(header)]
    meant = {header: _STEMS[stem] for header in others for stem in get_close_matches(_stem(header), _STEMS, 1, 0.9)}
    meant |= {header: name for header in others for name, start in _STARTS.items() if re.match(start, _stem(header))}
    return {header: name for header, name in meant.items() if name not in headers}
