"""The units that people write in a header or after a number."""

import re

from ..core.spelling import plain_name


def _sizes(spellings: dict[str, float]) -> dict[str, float]:
    return {spelling: size for words, size in spellings.items() for spelling in words.split()}


_LENGTH = _sizes(
    {
        "mm millimeter millimetre": 0.001,
        "cm centimeter centimetre": 0.01,
        "dm": 0.1,
        "m m1 meter meters metre metres": 1,
        "km kilometer kilometre": 1000,
        "inch inches in duim \" '' ” ″": 0.0254,
    }
)
# Gauge pressure only, so `bara` is not here. `mwk` is a metre of water column.
_PRESSURE = _sizes(
    {
        "bar barg baro bar_g bar_o": 1,
        "mbar millibar mbarg mbar_g hpa": 0.001,
        "kpa": 0.01,
        "mpa": 10,
        "pa": 1e-5,
        "mwk": 0.0980665,
        "psi": 0.0689476,
    }
)
_YEARS = ("year", "yr", "jaar", "jr", "j")
_RATE = {f"{top}/{per}/{year}": 1 / _LENGTH[per] for top in ("", "1") for per in ("m", "km") for year in _YEARS}
# A norm shows by its own size whether it is a return period or a yearly chance.
_PERIOD = dict.fromkeys([*_YEARS, "years", "jaren", *(f"{top}/{year}" for top in ("", "1") for year in _YEARS)], 1.0)
_RATIO = _sizes({"1:n 1:x 1/n 1/x 1_op_n 1_op_x n": 1})
_LEVEL = _sizes({"m_nap m nap": 1, "cm_nap cm": 0.01, "mm_nap mm": 0.001})
_KINDS = {"/m/yr": _RATE, "yr": _PERIOD | _RATIO, "1:n": _RATIO, "bar": _PRESSURE, "m": _LENGTH, "m_nap": _LEVEL}
_SUFFIXES = {"_per_m_year": "/m/yr", "_per_km_year": "/km/yr", "_years": "yr", "_slope": "1:n", "_bar": "bar"}
_SUFFIXES |= {f"_{unit}": unit for unit in ("mm", "cm", "km", "m", "m_nap")}
# Recognised so that they are refused, and not taken for part of a name.
_NOT_CONVERTED = {"ft", "feet", "voet", "atm", "ato", "bara", "graden", "degrees", "deg", "%"}
_FROM = r"(t\.?o\.?v\.?_)?"
_BELOW_GROUND = re.compile(rf"(?<=m)_?{_FROM}(onder_|beneden_|below_)?(mv|maaiveld|ground)$")
_ABOVE_DATUM = re.compile(rf"_?(\+_?)?{_FROM}n\.?a\.?p(_?\+)?$")


def plain_unit(text: str) -> str:
    """One spelling of a unit.

    >>> plain_unit("per km per jaar"), plain_unit("in mm"), plain_unit("bar(g)")
    ('/km/jaar', 'mm', 'bar_g')
    >>> plain_unit("cm -mv"), plain_unit("m t.o.v. NAP"), plain_unit("m+NAP")
    ('cm', 'm_nap', 'm_nap')
    """
    unit = re.sub(r"_?(per_|/_?)", "/", plain_name(text).removeprefix("in_").removesuffix("."))
    unit = _ABOVE_DATUM.sub("_nap", _BELOW_GROUND.sub("", unit)).removeprefix("_")
    return re.sub(r"(?<=m)[_.*·](?=[jy])", "/", unit)


def unit_of(column: str) -> str:
    """The unit that one of our column names ends in; empty if it has none."""
    return next((unit for suffix, unit in _SUFFIXES.items() if column.endswith(suffix)), "")


def stem_of(column: str) -> str:
    """One of our column names without its unit."""
    suffix = next((suffix for suffix in _SUFFIXES if column.endswith(suffix) and suffix != "_slope"), "")
    return column.removesuffix(suffix)


def is_unit(text: str) -> bool:
    """Whether the text names a unit, also one that we refuse to convert."""
    unit = plain_unit(text)
    return unit in _NOT_CONVERTED or any(unit in sizes for sizes in _KINDS.values())


def factor(unit: str, to: str) -> float | None:
    """What to multiply by, or None if `unit` is unknown or measures something else.

    >>> factor("mbar", "bar"), factor("cm", "mm"), factor("kg", "mm")
    (0.001, 10.0, None)
    """
    unit = plain_unit(unit)
    sizes = _KINDS.get(to) or next((sizes for sizes in _KINDS.values() if to in sizes), {})
    return float(f"{sizes[unit] / sizes[to]:.12g}") if unit in sizes else None
