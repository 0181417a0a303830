"""The words by which a header or free text speaks of something that a verdict depends on.

Each pattern is looked for in the result of `as_words`. None looks ahead or behind, so that Arrow can run them.
"""

import re

import pandas as pd


def _any_word(*words: str) -> str:
    """A digit may follow the word, as in HDD12."""
    return rf"\b(?:{'|'.join(words)})(?:\b|\d)"


_DIKE = r"(?:dijk|(?:water)?kering|dike|dyke|levee)"

DEPTH_NAME = (
    r"diep|depth|\b(?:grond)?dek(?:king|k|\b)|(?:leiding|buis|min|max|gem)dekking|\b(?:soil ?)?cover\b|burial|"
    r"hoogteligging|liggingshoogte|(?:buis|leiding|aanleg|leg)(?:hoogte|niveau|peil)|(?:boven|onder)kant|invert|"
    r"elevation|bovengronds|vertica|(?:tov|onder) maaiveld|"
    + _any_word("bob", "bok", "bkb", "bbb", "n ?a ?p", "mnap", "m?mv", "z", "z(?:min|max|begin|eind|waarde|coord\\w*)")
    + r"|^(?:hoogte|niveau|peil|level|height)(?: (?:m|cm|begin|eind|start|end|min|max|buis|leiding|hart|as|\d))*$"
)
# The depth of something else, or a fact about a depth.
NOT_DEPTH_NAME = r"sloot|ditch|water ?(?:diep|depth|stand|peil|gang)|kruin|crest|deklaag|layer|krater|crater|"
NOT_DEPTH_NAME += r"polder|grondwater|maaiveld(?:hoogte|peil)|nauwk|accura|datum|\bdate\b|\bbron\b|source|aangrijp|"
NOT_DEPTH_NAME += r"bekend|known"
DEPTH = (
    _any_word("diep", "dieper?", "deep", "verdiept", "bovengronds", "above ground")
    + r"|(?:diepte\w*|depth|dekking)\D{0,20}\d|\d ?c?m?(?:eter)? ?(?:-? ?mv\b|diep|deep|(?:grond)?dekking)|"
    + r"(?:onder|beneden) (?:het )?(?:maaiveld|mv)|below (?:the )?(?:ground|surface)|"
    + r"\bnap ?[-+]? ?\d|\d ?m? ?[-+]? ?nap\b|\b(?:tot|op|to|at) -\d"
)
USUAL_DEPTH = r"^(?:standaard|standard|normaal|normal|ondergronds|underground)$"

DRILLED = _any_word(
    # Any compound but grondboring (a soil test), aanboring (a tapping) and the English neighboring.
    r"(?:\w*[^dnh\W]|\w*[^n\W]d|\w*[^a\W]n|\w*[^g\W]h)?boring(?:en)?",
    r"boor(?:lengte|nummer|nr|profiel|plan|trac|gat|methode|techniek|staat|rapport|code)\w*",
    *(
        "geboord",
        "gestuurde?",
        r"\w*persing(?:en)?",
        "(?:door)?geperst",
        "raket",
        "avegaar",
        "(?:open|gesloten) ?front",
    ),
    *("hdd", "gfb", "oft", "gft", "sleufloos", "sleufloze", r"\w*zinkers?", "sifon", "direct pipe"),
    *("bored?", r"\w*drill\w*", "trenchless", "no[ -]?dig", "(?:pipe ?)?jack(?:ed|ing)", r"(?:micro)?tunnel\w*"),
    r"(?:geen|niet|zonder|no|not) (?:in )?(?:een )?(?:open )?(?:sleuf|ontgraving|gegraven|trench)",
)
METHOD_NAME = (
    r"(?:aanleg|leg|uitvoerings?|installat\w+|laying|construction|bouw) ?(?:meth|wijze|techn|type|soort)|"
    r"(?:wijze|methode?|type|soort) (?:van |of )?(?:aanleg|legging|uitvoering|laying|install)|plaatsingswijze"
)
OPEN_TRENCH = _any_word(
    *("(?:open ?)?sleuf", "(?:open ?)?ontgraving", "(?:in|ont|ge)graven", "ingeploegd", "ploegen", "^open$"),
    *("veldstrekking", "conventioneel", "traditioneel", "standaard", "normaal", "trench(?:ed)?", "dug", r"excavat\w+"),
)
TRENCH_NAME = r"^(?:in )?(?:open )?(?:sleuf|ontgraving|trench)(?: j ?n)?$"

CROSSING_NAME = r"kruis(?:ing|end|t\b|i\b|$)|kruis$|\bcross(?:ing|es|$)|dwars(?:\b|lig|leid)|haaks|doorvoer|orientat"
CROSSES_DIKE = (
    rf"^(?:kruisende?(?: leiding)?|kruist|crossing|crosses)$|{_DIKE}s? ?(?:kruisi|kruisend|crossing|doorvoer)|"
    rf"(?:kruist|kruisend|kruising|crosses|crossing) (?:met |van |of )?(?:de |the )?(?:primaire )?\w*{_DIKE}\b"
)
CROSSING = r"kruising|kruisend|" + _any_word(
    *("kruist", "kruisen", "crossing", "crosses", "haaks", "dwars", "loodrecht", "perpendicular", "doorvoer\\w*"),
    rf"(?:door|onder|over|through|under|across) (?:de |the )?\w*{_DIKE}",
    r"(?:niet|not|non)[ -]?(?:parall?el|evenwijdig|langs)",
)
ALONG = _any_word("parall?el\\w*", "langs\\w*", "evenwijdig", "along")

PRODUCT_NAME = (
    r"^(?:\w+ )?(?:product|produkt)(?: ?(?:type|soort|naam|name))?$|medium|\b(?:vloei)?stof(?:naam|soort)?\b|"
    r"^inhoud$|fluid|substance|(?:gas|water) ?(?:soort|type)|(?:soort|type) (?:gas|water)"
)
OTHER_PRODUCT = "waterstof|" + _any_word(
    *("hydrogen", "h2", "co2", "kooldioxide", "stikstof", "nitrogen", "zuurstof", "oxygen", "propaan", "propane"),
    *("butaan", "lpg", "lng", "biogas", "stortgas", "etheen", "ethyleen", "ethylene", "ammoniak", "ammonia", "chloor"),
    *("(?:aard|ruwe ?)?olie", "oil", "kerosine", "nafta", "benzine", "diesel", "brandstof", "condensaat", "pekel"),
    *(r"\w*riool\w*", r"\w*riolering", r"\w*persleiding", r"(?:afval|vuil)water\w*"),
    *("(?:propaan|cokes(?:oven)?|hoogoven|zuur|syn(?:these)?)gas", "effluent", "influent", "sewage", "sewer", "slib"),
    *("waste ?water", "stadsverwarming", "warmte(?:net|leiding|transport\\w*)?", "district heating", "stoom", "steam"),
)
NOT_PRODUCT_NAME = r"geschikt|ready|suitable"  # what it could carry, and does not
MEDIUM_WORDS = {
    "water": _any_word("(?:drink|rein|ruw|leiding)?water(?:leiding)?", "potable", "^d?w$"),
    "gas": _any_word("(?:aard|groen)?gas(?:leiding)?", "methaan", "methane", "^g$", "[lmh]d", r"\w*calorisch"),
}

SIDE_NAME = r"zijde|\bside\b|(?:\b|dijk|water|land)kant\b|(?:binnen|buiten)dijk"
NOT_SIDE_NAME = r"straat|weg|road|street|^river side$|^reference"
SIDE_WORDS = {
    "river": _any_word("buitendijkse?", "rivierzijde", "waterzijde", "(?:river|water) ?side", "voorland", "uiterwaard"),
    "land": _any_word("binnendijkse?", "landzijde", "polderzijde", "land ?side", "achterland"),
}
IN_DIKE = r"\b(?:in|op) (?:het |de )?(?:(?:binnen|buiten|dijk)(?:talud|kruin)|kruin|dijklichaam)\b"

DIKE_NAME = rf"{_DIKE}|categorie|\bwater ?syst"
OTHER_DIKE = _any_word(
    *("zee ?(?:dijk|wering|kering)", "sea ?(?:dike|dyke|wall)", "(?:ijssel|marker)?meerdijk", "lake ?dike"),
    *("duin(?:water)?kering", "boezem ?(?:kade|kering|dijk)", "kanaal(?:dijk|kade)", "veen(?:dijk|kade)", "polderkade"),
    rf"(?:regionale?|secundaire?|overige|regional) ?{_DIKE}",
)
# In a column about the dike, one word is enough.
OTHER_WATER = _any_word(
    *("zee", "sea", "kust", "coast", "duin(?:en)?", "dunes?", "regiona\\w+", "secundaire?", "boezem", "kade", "lake"),
    *("waddenzee", "noordzee", "ijsselmeer", "markermeer", "(?:ooster|wester)schelde", "^meer$"),
    *("grevelingen(?:meer)?", "haringvliet", "volkerak", "(?:veerse |rand|ketel|veluwe|gooi|eem)me(?:er|ren)", "eems"),
)
NORM_NAME = r"voldoet|meets|oordeel|toets|beoordeling"
FAILS_NORM = r"voldoet niet|niet voldoet|afgekeurd|onvoldoende|does not meet|fails"
FAILING_GRADES = ("c", "d")  # of the statutory assessment: the dike misses its lower limit
PRIMARY_NAME = r"^(?:is )?prima(?:ir|ry)"
FORELAND_NAME = r"(?:reken|count|meege|lengte|length)\w* (?:op |on )?(?:voor|fore)land|(?:voor|fore)land ?(?:leng|mee)"

# A street can be called anything: Zeedijk, Boringweg, Het Diep.
PLACE_NAME = (
    r"^(?:naam )?(?:straat|street|adres|address|(?:woon)?plaats|gemeente|city|eigenaar|owner|"
    r"(?:net)?beheerder|operator)(?: ?(?:naam|name|nm))?$"
)

_DENIED = r"\b(?:geen|niet|non|not|no|zonder)[ -]+(?:gestuurde )?(?:kruis|cross|bor|geboord|drill|hdd|zinker|diep)\w*"


def as_words(texts: pd.Series) -> pd.Series:
    """Lower-case words without accents, and without what is denied.

    >>> as_words(pd.Series(["W_gestuurdeBoring", "PE, geen boring", "Oriëntatie"])).tolist()
    ['w gestuurde boring', 'pe,', 'orientatie']
    """
    words = texts.astype("str").str.replace(r"([a-z])([A-Z])", r"\1 \2", regex=True).str.lower()
    words = words.str.replace("[éë]", "e", regex=True).str.replace("₂", "2").str.replace(r"[\s_]+", " ", regex=True)
    return words.str.replace(_DENIED, "", regex=True).str.strip()


def header_words(header: object) -> str:
    """A header as `as_words` gives it, without signs: `B.O.B. (m-NAP)` is `bob m nap`."""
    words = as_words(pd.Series([str(header)])).iloc[0]
    return " ".join(re.findall(r"[a-z0-9]+", words.replace(".", "")))


def speaks_of(cue: str, texts: list[str]) -> list[bool]:
    """For each of these texts, whether it holds the cue."""
    return as_words(pd.Series(texts, dtype="str")).str.contains(cue).tolist()
