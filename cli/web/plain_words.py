"""Messages that were written for the terminal, in the words of the page."""

import re

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.text import Language, Text, translated
from .forms import FIELDS, FILES_FORM

_OPTIONS = {f"--{one.name.replace('_', '-')}": one.label for group in FILES_FORM for one in group.fields}
_OPTIONS["--points"] = translated("Files")
_COLUMNS = {name: label for name, label in COLUMN_LABELS.items() if name != "id"}
_COLUMNS |= {name: FIELDS[name].label for name in ("river_side", "reference_line", "within_m")}
_LABELS = _OPTIONS | _COLUMNS
_BY_LABEL = {label.say(language).lower(): name for name, label in _COLUMNS.items() for language in ("en", "nl")}

_CODES = "|".join(name for name in _LABELS if not name.isalpha())
_WORDS = "|".join(name for name in _LABELS if name.isalpha())
_AFTER_LABEL = re.compile(rf" \((?:{_CODES})\)")  # as in "crest width (crest_width_m)"
_IN_PAIR = re.compile(rf"(?<=[ \"])({'|'.join(_COLUMNS)})(?==)")  # as in "depth_m=Dekking"
# A column's name that is also a plain word names a field only at the start of a message.
_NAME = re.compile(rf"(?<![^\s(])({_CODES}|^(?:{_WORDS}))(?=[ :,;)]|\.?$|\.[ <])")
# After this a message lists the file's own headers, which must stay as the user wrote them.
_OWN_HEADERS = re.compile(r"(?:header row has|kopregel heeft|NAME from|NAAM uit):[^<]*$")


def in_plain_words(message: Text) -> Text:
    """The message with the page's labels in place of options and column codes.

    >>> in_plain_words(Text("give --river-side", "geef --river-side op")).nl
    'geef ‘rivierzijde’ op'
    """
    return Text(_reworded(message.en, "en"), _reworded(message.nl, "nl"))


def with_column_code(pair: str) -> str:
    """A line of the field for column names, as `--column` takes it. The page names our columns by their labels.

    >>> with_column_code("Crest width=B"), with_column_code("diameter_mm=DN")
    ('crest_width_m=B', 'diameter_mm=DN')
    """
    ours, sign, theirs = pair.partition("=")
    return _BY_LABEL.get(ours.strip().lower(), ours) + sign + theirs


def _reworded(text: str, language: Language) -> str:
    own_headers = _OWN_HEADERS.search(text)
    ours, theirs = (text[: own_headers.start()], text[own_headers.start() :]) if own_headers else (text, "")
    ours = _AFTER_LABEL.sub("", ours)
    ours = _IN_PAIR.sub(lambda found: _LABELS[found[1]].say(language), ours)
    return _NAME.sub(lambda found: f"‘{_LABELS[found[1]].say(language)}’", ours) + theirs
