"""Wording in English and Dutch, and the error that carries it."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from .catalogue import dutch_messages

Language = Literal["en", "nl"]

_DUTCH_MARKS = str.maketrans(",.", ".,")


def format_number(value: float, language: Language = "en", *, digits: int = 4) -> str:
    """A number as a reader of that language writes it.

    >>> format_number(30000), format_number(0.0171875, "nl"), format_number(5e-05)
    ('30,000', '0,01719', '5e-5')
    """
    text = f"{value:,.0f}" if 9999.5 <= abs(value) < 1e12 else f"{value:.{digits}g}".replace("e-0", "e-")
    return text.translate(_DUTCH_MARKS) if language == "nl" else text


@dataclass(frozen=True)
class Text:
    """One message in both languages. Those of the product come from `translated`."""

    en: str
    nl: str

    def say(self, language: Language) -> str:
        """The message in this language."""
        return self.nl if language == "nl" else self.en

    def format(self, **values: object) -> "Text":
        """Fill the gaps; numbers and other `Text` take the form of each language.

        >>> Text("{x} m deep", "{x} m diep").format(x=1.25).nl
        '1,25 m diep'
        """

        english = self.en.format_map({name: _spell(value, "en") for name, value in values.items()})
        return Text(english, self.nl.format_map({name: _spell(value, "nl") for name, value in values.items()}))

    @staticmethod
    def join(parts: Iterable["Text | str"], separator: str = ", ") -> "Text":
        """The parts as one message, with `separator` between them."""
        parts = list(parts)
        english = separator.join([_spell(part, "en") for part in parts])
        return Text(english, separator.join([_spell(part, "nl") for part in parts]))

    def __str__(self) -> str:
        return self.en


def translated(english: str) -> Text:
    """A message with its Dutch from `translations/nl.po`. The argument must be a literal, for `make wording` to find.

    >>> translated("row {number}").nl
    'rij {number}'
    """
    return Text(english, dutch_messages().get((None, english), english))


def translated_in(context: str, english: str) -> Text:
    """The same, for English that has other Dutch elsewhere. `context` tells the two apart in the catalogue."""
    return Text(english, dutch_messages().get((context, english), english))


def verbatim(text: str) -> Text:
    """What is the same in every language, such as a symbol or a user's own words."""
    return Text(text, text)


def unit_sign(unit: str) -> Text:
    """A unit as a reader writes it. Only the year differs between the languages.

    >>> unit_sign("/m/yr").nl
    '/m/jaar'
    """
    return Text(unit, unit.replace("yr", translated("yr").nl))


def first_few(names: Sequence[str], most: int = 5) -> str:
    """A list for a message, cut short if it is long.

    >>> first_few(["a", "b", "c"], most=2)
    'a, b, ...'
    """
    return ", ".join(names if len(names) <= most else [*names[:most], "..."])


def _spell(value: object, language: Language) -> str:
    if isinstance(value, Text):
        return value.say(language)
    if isinstance(value, str):
        return value
    if isinstance(value, bool):  # as in a settings file
        return str(value).lower()
    if isinstance(value, float | int | Real):  # the plain types first, as they are far quicker to test
        return format_number(float(value), language)
    return str(value)


def json_text(content: object) -> str:
    """The content as JSON, in ASCII so that any console carries it, with null for NaN and infinity.

    >>> json_text({"ratio": math.inf})
    '{"ratio": null}'
    """
    return json.dumps(_plain(content), allow_nan=False)


def _plain(value: Any) -> Any:
    """The value in JSON's own types. Numpy's become numbers and lists, and anything else, such as a path, text."""
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return _plain(value.tolist()) if hasattr(value, "tolist") else str(value)


class InputError(ValueError):
    """Input that cannot be used. `text` has the message in both languages.

    The message names each part of `place`, such as the file, the row and the column, and then the `cause`.
    """

    def __init__(self, cause: Text, *place: object) -> None:
        where = Text.join(part if isinstance(part, Text) else str(part) for part in place if part)
        self.text = Text.join([where, cause], ": ") if where.en else cause
        super().__init__(self.text.en)

    def __reduce__(self) -> tuple[type, tuple[Text]]:
        return InputError, (self.text,)


def row_number(number: object) -> Text:
    """A table's row, as the place of a message."""
    return translated("row {number}").format(number=str(number))


def line_number(number: object) -> Text:
    """A text file's line, as the place of a message."""
    return translated("line {number}").format(number=str(number))


def column_name(name: str) -> Text:
    """A column, as the place of a message."""
    return translated("column {name}").format(name=name)
