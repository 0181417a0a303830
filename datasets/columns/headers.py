"""A table's headers turned into our column names, and its values into our units."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches

import numpy as np
import pandas as pd

from ..core.spelling import plain_name
from ..core.text import InputError, column_name, translated
from ..values.numbers import decimal_mark, distinct_texts, says_unknown
from ..values.quantities import bare_numbers, parse_quantities
from ..values.units import factor, plain_unit, unit_of
from .definitions import NUMBER_COLUMNS
from .header_names import SHAPEFILE_NAME_LENGTH, Meaning, Rank, meaning_of

_TWICE = translated("occurs twice in the header")
_TWO_HEADERS = translated("both '{first}' and '{second}' could hold it; choose one with --column \"{column}={first}\"")
_UNKNOWN_UNIT = translated(
    "'{unit}' is not a unit that can be turned into {ours}. If the values are in {ours}, give --column"
    ' "{column}={header} [{ours}]"; if not, convert them, or rename the column if it holds something else'
)
_NOT_A_DEPTH = translated('a level in NAP is not the soil above the pipe; give --column "pipe_level_m_nap={header}"')
_TWO_UNITS = translated("names two units; keep one")
_NO_UNIT = translated(
    "names no unit, and values this small could be mm, cm, m or inches. Put the unit in the header, or give it as in"
    ' --column "diameter_mm={header} [mm]"'
)
_NOT_A_PAIR = translated("'{pair}' is not of the form ours=theirs, as in diameter_mm=D")
_NOT_OURS = translated("'{name}' is not one of our columns; the name before = is one of: {names}")
_MAPPED_TWICE = translated("'{name}' is given twice")

# The smallest common main. A column with nothing this wide could as well be in cm or inches.
_SURELY_MM = 63
# Read in too small a unit, these two would shrink the crater.
_SIZES = ("diameter_mm", "pressure_bar")


def parse_mapping(pairs: Sequence[str], known: Collection[str]) -> dict[str, str]:
    """The `--column ours=theirs` options as {ours: theirs}. Raises `InputError` unless each of ours is `known`.

    >>> parse_mapping(["Diameter_mm = D (cm)"], ["diameter_mm"])
    {'diameter_mm': 'D (cm)'}
    """
    mapping: dict[str, str] = {}
    for pair in pairs:
        name, _, theirs = (part.strip() for part in pair.partition("="))
        ours = plain_name(name)
        if not ours or not theirs:
            raise InputError(_NOT_A_PAIR.format(pair=pair), "--column")
        if ours not in known:
            names = get_close_matches(ours, list(known), 3) or known
            raise InputError(_NOT_OURS.format(name=name, names=", ".join(names)), "--column")
        for other, header in mapping.items():
            same_column, same_header = other == ours, plain_name(header) == plain_name(theirs)
            if same_column != same_header:  # the very same pair may be given twice
                raise InputError(_MAPPED_TWICE.format(name=ours if other == ours else theirs), "--column")
        mapping[ours] = theirs
    return mapping


def standard_headers(
    table: pd.DataFrame, known: Collection[str], mapping: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """The table with the `known` columns under our names and in our units. The rest is carried through.

    `mapping` gives the table's own name for some of ours. The headers in `attrs["ignored"]` are not read. Raises
    `InputError` if two headers could hold one column, or if a unit cannot be converted or told.

    | in the result's `attrs` | holds |
    |---|---|
    | "mapped", "unmapped" | the part of `mapping` that was found, and the headers of it that were not |
    | "assumed_units" | the header of a diameter or pressure that names no unit |
    | "cut_units" | those of them that a shapefile may have cut short |

    >>> standard_headers(pd.DataFrame({"Druk [mbar]": [100]}), ["pressure_bar"]).to_dict("list")
    {'pressure_bar': [0.1]}
    """
    table = with_index_columns(table)
    headers = [str(header) for header in table.columns]
    mapped = {ours: theirs for ours, theirs in table.attrs.get("mapped", {}).items() if ours in headers}
    to_map = {ours: theirs for ours, theirs in (mapping or {}).items() if mapped.get(ours) != theirs}
    meanings = [meaning_of(header, known, to_map) for header in headers]
    ignored = _ignored_places(table, headers, meanings)
    usable = [None if place in ignored else meaning for place, meaning in enumerate(meanings)]
    chosen = _choose(headers, usable, table.attrs.get("source"))
    names = _names(headers, chosen, known)

    result = table.set_axis(names, axis="columns")
    result.attrs = dict(table.attrs)
    _convert_units(table, chosen, result)
    if ignored:  # under the names that they have now
        result.attrs["ignored"] = tuple(dict.fromkeys([*table.attrs["ignored"], *(names[place] for place in ignored)]))
    if mapping:
        mapped |= {one.column: to_map[one.column] for one in chosen.values() if one.rank == Rank.MAPPED}
        result.attrs["mapped"] = mapped
        result.attrs["unmapped"] = [theirs for ours, theirs in mapping.items() if mapped.get(ours) != theirs]
    return result


def with_index_columns(table: pd.DataFrame) -> pd.DataFrame:
    """The table with each named level of its index as a column too, so that what stands there is not passed over."""
    levels = [name for name in table.index.names if name is not None and name not in table]
    return table.reset_index(levels).set_axis(table.index) if levels else table


def _ignored_places(table: pd.DataFrame, headers: list[str], meanings: list[Meaning | None]) -> list[int]:
    """A message names our column, so that name serves to ignore a header too."""
    return [
        place
        for place, (header, meaning) in enumerate(zip(headers, meanings, strict=True))
        if is_ignored(header, table) or (meaning and is_ignored(meaning.column, table))
    ]


def _convert_units(table: pd.DataFrame, chosen: dict[int, Meaning], result: pd.DataFrame) -> None:
    """Put the `chosen` columns of `table` in `result` in our units, and record the sizes that name none."""
    source = table.attrs.get("source")
    for place, meaning in chosen.items():
        column, header, cells = meaning.column, str(table.columns[place]), table.iloc[:, place]
        unit = _unit(cells, header, meaning, source)
        if unit and factor(unit, unit_of(column)) != 1:
            with_units = (table.iloc[:, other] for other in chosen if unit_of(chosen[other].column))
            result[column] = _converted(cells, column, unit, decimal_mark(with_units))
        elif not unit and column in _SIZES and meaning.rank > Rank.EXACT and not _tells_unit(header):
            _check_bare(cells, header, column, source)
            result.attrs["assumed_units"] = result.attrs.get("assumed_units", {}) | {column: header}
            if _may_have_lost_unit(header, meaning, table):
                result.attrs["cut_units"] = result.attrs.get("cut_units", {}) | {column: header}


def is_ignored(header: object, table: pd.DataFrame) -> bool:
    """Whether the user has said that this column of the table does not matter."""
    return plain_name(header) in map(plain_name, table.attrs.get("ignored", ()))


def _may_have_lost_unit(header: str, meaning: Meaning, table: pd.DataFrame) -> bool:
    """A shapefile makes `bedrijfsdr` of `bedrijfsdruk_MPa`, and a table that was saved from one keeps that name."""
    return len(header) == SHAPEFILE_NAME_LENGTH and (meaning.is_cut or table.attrs.get("cut_names", False))


def _choose(headers: list[str], meanings: list[Meaning | None], source: str | None) -> dict[int, Meaning]:
    """The place of the one header that is read for each column."""
    named = [(place, meaning) for place, meaning in enumerate(meanings) if meaning]
    best: dict[str, tuple[int, Meaning]] = {}
    for place, meaning in sorted(named, key=lambda pair: pair[1].rank):
        first, winner = best.setdefault(meaning.column, (place, meaning))
        if first != place and winner.rank == meaning.rank:
            same = plain_name(headers[first]) == plain_name(headers[place])
            cause = _TWO_HEADERS.format(first=headers[first], second=headers[place], column=meaning.column)
            raise InputError(_TWICE if same else cause, source, column_name(meaning.column))
    return dict(best.values())


def _names(headers: list[str], chosen: dict[int, Meaning], known: Collection[str]) -> list[str]:
    names: list[str] = []
    for place, header in enumerate(headers):
        if place in chosen:
            names.append(chosen[place].column)
            continue
        # Only a mapping can take a column's name away from the header that has it.
        name = f"{header}_given" if header != "geometry" and plain_name(header) in known else header
        while name in names or (name != header and name in headers):
            name = f"{name}_{place + 1}"
        names.append(name)
    return names


def _tells_unit(header: str) -> bool:
    return plain_name(header) in ("dn", "ø") or header.lower().endswith("_b")  # bar, cut short


def _unit(cells: pd.Series, header: str, meaning: Meaning, source: str | None) -> str:
    """The unit of a column's bare numbers; empty if its header names none."""
    column, unit, ours = meaning.column, meaning.unit, unit_of(meaning.column)
    if not unit or not ours:
        return ""
    if (scale := factor(unit, ours)) is None:
        wording = _NOT_A_DEPTH if column == "depth_m" and plain_unit(unit).endswith("nap") else _UNKNOWN_UNIT
        cause = wording.format(unit=unit, ours=ours, column=column, header=header)
        raise InputError(cause, source, column_name(header))
    if scale != 1 and meaning.rank != Rank.MAPPED and plain_name(header).startswith(f"{column}_"):
        raise InputError(_TWO_UNITS, source, column_name(header))
    # A shapefile cuts diameter_mm to diameter_m. No pipe is 5 mm or 5 m wide, so the values tell which it is.
    if header.lower() == "diameter_m" and unit == "m" and _widest(cells) > NUMBER_COLUMNS["diameter_mm"].above:
        return "mm"
    return unit


def _widest(cells: pd.Series) -> float:
    """The largest diameter with no unit of its own, which DN also is; 0 if there is none."""
    if not pd.api.types.is_numeric_dtype(cells):
        cells = pd.Series(
            [text for text in distinct_texts(cells)[1] if re.fullmatch(r"(?i)(?!dn).*[0-9]", text)], dtype="str"
        )
    numbers = parse_quantities(cells, "mm", mark=None, plausible=(0, 999))[0]
    # GIS exports write 999 or 9999 for an unknown value, which says nothing of the unit.
    return float(np.max(numbers[np.isfinite(numbers) & ~np.isin(numbers, (999, 9999, 99999))], initial=0))


def _check_bare(cells: pd.Series, header: str, column: str, source: str | None) -> None:
    if column == "diameter_mm" and 0 < _widest(cells) < _SURELY_MM and bare_numbers(cells).any():
        raise InputError(_NO_UNIT.format(header=header), source, column_name(header))


def _converted(cells: pd.Series, column: str, unit: str, mark: str | None) -> pd.Series:
    plausible = NUMBER_COLUMNS[column].plausible if column in NUMBER_COLUMNS else (0, np.inf)
    numbers, unreadable = parse_quantities(cells, unit_of(column), given_in=unit, mark=mark, plausible=plausible)
    unknown = says_unknown(cells)
    if not (unreadable | unknown).any():
        return pd.Series(numbers, index=cells.index)
    # Such a cell keeps its unit, in brackets, so that it cannot be read later on as a number of ours.
    mixed = numbers.astype(object)
    mixed[unreadable] = [f"{cell} [{unit}]" for cell in cells[unreadable]]
    mixed[unknown] = cells[unknown]
    return pd.Series(mixed, index=cells.index)
