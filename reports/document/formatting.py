"""Numbers, units and users' cells as a report writes them."""

import datetime
import math
import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ...datasets.core.text import Language, Text, format_number, unit_sign

BLANK = "–"

_LONGEST_TEXT = 500
_LARGEST_IN_FULL = 1e12  # a larger number gets an exponent
_SMALLEST_RATIO = 0.001
_MOST_DIGITS = 17  # enough to tell any two floats apart
_DUTCH_MARKS = str.maketrans(",.", ".,")
# Not the computer's own locale: a Dutch report is often made on an English laptop, and the other way round.
_MONTHS = {
    "en": "January February March April May June July August September October November December",
    "nl": "januari februari maart april mei juni juli augustus september oktober november december",
}
_UNPRINTABLE = re.compile(r"[\x00-\x20\x7f-\xa0\u2028-\u202e\u2066-\u2069\ud800-\udfff]+")


def with_marks_of(language: Language, number: str) -> str:
    """A number written in English, with the decimal and thousands marks of this language.

    >>> with_marks_of("nl", "1,234.5")
    '1.234,5'
    """
    return number.translate(_DUTCH_MARKS) if language == "nl" else number


def amount(value: float, unit: str, language: Language) -> str:
    """A value and its unit, with all the digits that were typed, so that 499.99 mm does not read as 500.

    >>> amount(499.99, "mm", "nl"), amount(30000, "yr", "nl")
    ('499,99 mm', '30.000 jaar')
    """
    unit = unit_sign(unit).say(language)
    return f"{format_number(value, language, digits=10)} {unit}".strip()


def whole(value: float, language: Language) -> str:
    """A count or a total, with its thousands marked.

    >>> whole(1234.4, "en"), whole(1234.4, "nl")
    ('1,234', '1.234')
    """
    if abs(value) < _LARGEST_IN_FULL:
        return with_marks_of(language, f"{value:,.0f}")
    return format_number(value)


def fixed(value: float, language: Language, decimals: int = 2) -> str:
    """A value with a fixed number of decimals, so that a column lines up.

    >>> fixed(-0.001, "en"), fixed(1.5, "nl"), fixed(float("inf"), "en")
    ('0.00', '1,50', '∞')
    """
    text = f"{value:z.{decimals}f}".replace("inf", "∞")
    return with_marks_of(language, text)


def probability(value: float, language: Language) -> str:
    """A small number in two digits.

    >>> probability(3.333e-8, "nl"), probability(1, "en"), probability(0, "en")
    ('3,3e-8', '1', '0')
    """
    text = f"{value:g}" if value in (0, 1) else f"{value:.1e}".replace("e-0", "e-").replace("e+00", "")
    return with_marks_of(language, text)


def ratio(value: float, language: Language) -> str:
    """A value over its limit. It never reads as 1 unless it is, as the verdict turns there.

    >>> ratio(0.004321, "en"), ratio(1.0004, "nl"), ratio(1234.5, "en"), ratio(1e-9, "en")
    ('0.0043', '1,0004', '1,234', '< 0.001')
    """
    if 0 < value < _SMALLEST_RATIO:
        return f"< {format_number(_SMALLEST_RATIO, language)}"
    if value >= 10:
        return whole(value, language)
    for digits in range(2, _MOST_DIGITS + 1):
        if float(f"{value:.{digits}g}") != 1:
            return format_number(value, language, digits=digits)
    return "1"


def percent(share: float | None, language: Language) -> str:
    """A share in three digits.

    >>> percent(0.00031234, "nl"), percent(None, "en")
    ('0,0312%', '–')
    """
    return BLANK if share is None else f"{format_number(100 * share, language, digits=3)}%"


def one_line(value: object) -> str:
    """Text that a user had a hand in, without control characters and of a length that a page can hold."""
    text = _UNPRINTABLE.sub(" ", str(value)).strip()
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"


def in_language(words: Text | str, language: Language) -> str:
    """A message in this language; a plain string stays as it is."""
    return words.say(language) if isinstance(words, Text) else words


def first_names(names: Sequence[str], most: int) -> str:
    """At most this many names, with a mark if there are more.

    >>> first_names(["a", "b", "c"], 2)
    'a, b, …'
    """
    return ", ".join(names if len(names) <= most else [*names[:most], "…"])


def long_date(date: datetime.date, language: Language) -> str:
    """A date with its month in words.

    >>> long_date(datetime.date(2026, 3, 1), "en"), long_date(datetime.date(2026, 3, 1), "nl")
    ('1 March 2026', '1 maart 2026')
    """
    return f"{date.day} {_MONTHS[language].split()[date.month - 1]} {date.year}"


def dated(language: Language, source: str = "") -> str:
    """A subtitle: the name of the input file, if there is one, and today's date."""
    return " · ".join(filter(None, [one_line(Path(source).name), long_date(datetime.date.today(), language)]))


def cell_text(cell: object) -> str:
    """A cell of any type as text that reads back the same; a blank is the empty text.

    >>> cell_text(4.0), cell_text(1.125), cell_text(float("nan"))
    ('4', '1.1250', '')
    """
    if isinstance(cell, str):
        return cell
    if cell is None or cell is pd.NA or cell is pd.NaT or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, float):
        return avoid_three_decimals(repr(float(cell)).removesuffix(".0"))
    return str(cell)


def avoid_three_decimals(number: str) -> str:
    """The number with a fourth decimal if it has three, as 1.125 could be read back as 1125."""
    return re.sub(r"(?<=\.\d{3})$", "0", number)
