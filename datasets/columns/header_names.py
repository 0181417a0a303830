"""What people call our columns, and which column and unit a header names."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from ..core.spelling import plain_name
from ..values.units import factor, is_unit, plain_unit, stem_of, unit_of

# Left out on purpose, since they have two meanings: afstand, kruinhoogte, diepteligging, cover, drukklasse, type.
SYNONYMS = {
    "id": "leidingnummer, leidingnr, leiding id, leidingcode, pipe id, pipe number",
    "medium": "soort leiding, leidingsoort, fluid",
    "material": "materiaal, leidingmateriaal, buismateriaal, materiaalsoort, pipe material",
    "diameter_mm": "diameter, diam, middellijn, leidingdiameter, buisdiameter, pipe diameter, buitendiameter,"
    " uitwendige diameter, diameter uitwendig, nominale diameter, outer diameter, nominal diameter",
    "pressure_bar": "druk, werkdruk, bedrijfsdruk, overdruk, maximale druk, max druk, operating pressure",
    "position": "ligging, positie",
    "offset_m": "afstand tot buitenkruinlijn, afstand tot de buitenkruinlijn, afstand buitenkruinlijn,"
    " afstand tot buitenkruin, offset from the outer crest line",
    "depth_m": "gronddekking, dekking, diepte, soil cover, burial depth, soil above the pipe",
    "leak_rate_per_m_year": "lekfrequentie, faalfrequentie",
    "length_m": "lengte, leidinglengte, pipe length",
    "year_laid": "jaar van aanleg, aanlegjaar, jaar aanleg, legjaar, bouwjaar, installation year, year installed,"
    " aanlegdatum, datum aanleg, legdatum, installation date, date laid",
    "pipe_id": "main id, asset id, leiding id, leidingnummer, leidingnr, leidingcode, pipe number",
    "break_date": "incident date, failure date, date of break, storingsdatum, datum storing, lekdatum",
    "break_type": "soort leiding, leidingsoort, soort storing",
    "main_exists": "asset exists, leiding bestaat",
    "data_set": "gegevensset, deelgebied",
    "section_connections": "aansluitingen, aantal aansluitingen, aansluitingen in de sectie, connections",
    "section_length_m": "sectielengte, lengte sectie",
    "dike": "dijkvak, vaknaam, dijkvaknaam, dike section",
    "trajectory": "dijktraject, traject, normtraject, traject id",
    "norm_years": "norm, signaleringswaarde, signaleringsnorm, terugkeertijd, return period",
    "crest_width_m": "kruinbreedte, breedte kruin",
    "cover_layer_m": "dikte deklaag, deklaagdikte, deklaag, cover layer thickness",
    "berm_width_m": "bermbreedte, breedte berm",
    "core": "kern, kernmateriaal, dijkkern, core material",
    "dike_height_m": "dijkhoogte, hoogte dijk",
    "inner_slope": "binnentalud, helling binnentalud, taludhelling binnen",
    "outer_slope": "buitentalud, helling buitentalud, taludhelling buiten",
    "berm_height_m": "bermhoogte, hoogte berm",
    "outer_toe_m": "ligging buitenteen, offset of the outer toe",
    "inner_toe_m": "ligging binnenteen, offset of the inner toe",
    "wave_height_m": "golfhoogte, significante golfhoogte",
    "decimation_height_m": "decimeringshoogte",
    "ditch_distance_m": "slootafstand, afstand sloot, afstand tot sloot, afstand tot de sloot, distance to the ditch",
    "ditch_depth_m": "slootdiepte, diepte sloot, depth of the ditch",
    "ditch_width_m": "bodembreedte sloot, slootbodembreedte, breedte slootbodem, ditch bottom width",
    "crossing": "kruising, kruist",
    "river_side": "rivierzijde, waterzijde",
    "reference_line": "referentielijn",
}
# Looser words, which count only when no better header is there; the first of them wins.
_FALLBACKS = {
    "id": "leiding, pipe, nummer, nr",
    "medium": "product, thema",
    "dike": "dijk, vak",
    "pipe_id": "leiding, pipe, main",
    "break_date": "date, datum, break year, storingsjaar, year, jaar",
    "diameter_mm": "dn, ø",
    "depth_m": "maximale diepte, max diepte, diepte max, maximale dekking, max dekking, dekking max,"
    " maximale gronddekking, max gronddekking, gronddekking max, grootste diepte, max depth, depth max, aanlegdiepte,"
    " legdiepte, leidingdiepte, diepte leiding, diepte mv, diepte tov mv, diepte tov maaiveld, diepte onder maaiveld",
    "least_depth_m": "minimale diepte, min diepte, diepte min, minimale dekking, min dekking, dekking min,"
    " minimale gronddekking, min gronddekking, gronddekking min, kleinste gronddekking, min depth, depth min",
    "pipe_level_m_nap": "bovenkant buis, bovenkant leiding, hoogte bovenkant buis, hoogte bovenkant leiding",
    "ground_level_m_nap": "maaiveldhoogte, maaiveldpeil, maaiveldniveau, hoogte maaiveld, maaiveld",
    "laying_method": "aanlegmethode, aanlegwijze, wijze van aanleg, legmethode, legwijze, aanlegtechniek,"
    " uitvoeringsmethode, installation method",
    "crossing": "dijkkruising, kruisend, dijkkruisend, kruist dijk, kruist de dijk, kruising dijk,"
    " kruising waterkering, kruist waterkering, kruist kering, crosses dike",
    "toe_distance_m": "afstand tot teen, afstand tot de teen, afstand tot dijkteen, afstand teen, teenafstand",
    "side": "dijkzijde, zijde dijk, zijde van de dijk, zijde",
    "water_system": "watersysteem, buitenwater",
    "meets_norm": "voldoet aan norm, voldoet aan de norm",
    "ditch_depth_m": "diepte van de sloot",
    # The last two may be at the top; as the bottom's that is on the safe side.
    "ditch_width_m": "bodembreedte van de sloot, slootbreedte, breedte sloot",
    "entry_distance_m": "afstand intredepunt, afstand tot intredepunt, intredeafstand, intredepunt voor de buitenteen",
    "foreland_cover_m": "deklaag voorland, dikte deklaag voorland, deklaagdikte voorland, kleidikte voorland,"
    " deklaag op het voorland",
}
# A rate is as often per km as per m.
_NEEDS_UNIT = {"leak_rate_per_m_year"}
SHAPEFILE_NAME_LENGTH = 10
_LONGEST_HEADER = 200
_REMARKS = re.compile(
    r"uitw(endig)?|nominaal|nominal|outer|gauge|overdruk|max|terugkeertijd|return_period|(tov|onder)?(mv|maaiveld)|"
)
# In "m-NAP" a level counts downward, or the hyphen only parts two words.
_MINUS_DATUM = re.compile(r"-\s*n\.?a\.?p|n\.?a\.?p\.?\s*-", re.IGNORECASE)
_BRACKETS = re.compile(r"(.*?\S)\s*[(\[](.*)[)\]]")


class Rank(IntEnum):
    """Of several headers for one column, the lowest counts."""

    MAPPED = 0
    EXACT = 1
    SYNONYM = 2
    FALLBACK = 3


@dataclass(frozen=True)
class Meaning:
    """The column that a header names, and how surely."""

    column: str
    rank: int
    unit: str = ""  # as the header gives it
    is_cut: bool = False  # the header is the start of a longer name


def _key(name: str) -> str:
    return re.sub(r"[_.:*]", "", plain_name(name))


def words_for(column: str) -> list[str]:
    """What a column is called without its unit, and its synonyms."""
    return [stem_of(column), *filter(None, SYNONYMS.get(column, "").split(", "))]


@lru_cache(maxsize=32)
def _vocabulary(known: tuple[str, ...]) -> tuple[dict[str, Meaning], dict[str, str]]:
    """Each word with its meaning, and each name that a shapefile cuts short with its column."""
    words: dict[str, Meaning] = {}
    cut: dict[str, set[str]] = {}
    for column in known:
        for place, word in enumerate(filter(None, _FALLBACKS.get(column, "").split(", "))):
            words.setdefault(_key(word), Meaning(column, Rank.FALLBACK + place))
        for word in (column, *words_for(column)):
            words[_key(word)] = Meaning(column, Rank.SYNONYM)
        for word in [column] if column in _NEEDS_UNIT else (column, *words_for(column)):
            whole = f"{plain_name(word)}_{unit_of(column)}" if word != column and unit_of(column) else plain_name(word)
            if len(whole) > SHAPEFILE_NAME_LENGTH:
                cut.setdefault(whole[:SHAPEFILE_NAME_LENGTH], set()).add(column)
    # These could be the start of a name for something else, such as afstand_tot_teen.
    doubtful = ("afstand_", "ligging_", "offset_", "helling_", "maximale_", "uitwendige", "nominal", "operating")
    return words, {name: min(found) for name, found in cut.items() if len(found) == 1 and not name.startswith(doubtful)}


def _readings(header: str) -> list[tuple[str, str]]:
    """The ways to part a header into a name and a unit."""
    if found := _BRACKETS.fullmatch(header):
        inside = [part for part in re.split(r"[)\]]\s*[(\[]|, ", found[2]) if not _REMARKS.fullmatch(_key(part))]
        unit = " ".join(inside)
        return [(found[1], unit)] if unit else _readings(found[1])
    parts = plain_name(header.replace(",", " ")).split("_")
    ends = [("_".join(parts[:place]), "_".join(parts[place:])) for place in range(1, len(parts))]
    return [(header, ""), *((name, unit) for name, unit in ends if is_unit(unit))]


def _lists_choices(remark: str) -> bool:
    """As in "Medium (water/gas)". "Ligging (m)" holds a distance, and must not pass for a position."""
    return bool(re.search(r"/|1\W+9", remark)) and not any(map(is_unit, re.split(r"[/ ]", remark)))


def _unit_in(header: str) -> str:
    """The unit in a header of which the name tells us nothing."""
    readings = _readings(header)
    if unit := next((unit for _, unit in readings if unit), ""):
        return unit
    words = re.findall(r"[a-z]+", f"{header} {re.sub('(?<=[a-z]{2})(?=[A-Z])', ' ', header)}".lower())
    return next((word for word in words[1:] if len(word) > 1 and word != "in" and is_unit(word)), "")


def _mapped(header: str, column: str, theirs: str) -> Meaning | None:
    if plain_name(header) == plain_name(theirs):
        return Meaning(column, Rank.MAPPED, _unit_in(header) if unit_of(column) else "")
    found = re.fullmatch(r"(.*\S)\s*\[(.+)\]", theirs)  # the user adds the unit
    if found and plain_name(found[1]) == plain_name(header):
        return Meaning(column, Rank.MAPPED, found[2])
    return None


def _gives_a_level(column: str, unit: str) -> bool:
    return (column == "depth_m" or unit_of(column) == "m_nap") and plain_unit(unit).endswith("nap")


def _level(header: str, meaning: Meaning, unit: str, known: Collection[str]) -> Meaning | None:
    """A header that gives a level in NAP, unless its sign is in doubt. A "depth" in NAP is the pipe's level."""
    column = "pipe_level_m_nap" if meaning.column == "depth_m" else meaning.column
    is_clear = column in known and not _MINUS_DATUM.search(header) and factor(unit, "m_nap") is not None
    return Meaning(column, meaning.rank, unit) if is_clear else None


def _with_unit(meaning: Meaning, name: str, unit: str) -> Meaning | None:
    """The meaning of a known `name` that is followed by `unit`; None if the two do not go together."""
    column, our_unit = meaning.column, unit_of(meaning.column)
    if not our_unit:
        says_year = column == "year_laid" and plain_unit(unit) in ("jaar", "year")
        return meaning if not unit or _lists_choices(unit) or says_year else None
    if unit:
        # A loose word with a strange unit holds something else.
        is_something_else = meaning.rank >= Rank.FALLBACK and factor(unit, our_unit) is None
        return None if is_something_else else Meaning(column, meaning.rank, unit)
    if column in _NEEDS_UNIT or (column not in SYNONYMS and column not in _FALLBACKS):
        return None
    # Without its underscores "diameter mm" is the whole of our name, unit included.
    return Meaning(column, meaning.rank, our_unit if _key(name) == _key(column) else "")


def meaning_of(header: str, known: Collection[str], mapping: Mapping[str, str] | None = None) -> Meaning | None:
    """Which of the `known` columns a header names, if any. `mapping` is the user's own, as {ours: theirs}.

    >>> meaning_of("Druk [mbar]", ["pressure_bar"]).unit, meaning_of("crest_widt", ["crest_width_m"]).column
    ('mbar', 'crest_width_m')
    """
    header = " ".join(header.split())
    if header == "geometry" or len(header) > _LONGEST_HEADER:
        return None
    for column, theirs in (mapping or {}).items():
        if column in known and (meaning := _mapped(header, column, theirs)):
            return meaning
    if (name := plain_name(header)) in known:
        return Meaning(name, Rank.EXACT)
    words, cut = _vocabulary(tuple(known))
    for name, unit in _readings(header):
        if not (meaning := words.get(_key(name))):
            continue
        if _gives_a_level(meaning.column, unit):
            return _level(header, meaning, unit, known)
        if found := _with_unit(meaning, name, unit):
            return found
    if column := cut.get(header.lower()):
        return Meaning(column, Rank.SYNONYM, is_cut=True)
    return None
