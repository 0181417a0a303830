"""The Dutch wording, read from its gettext catalogue.

The .po file is read as it stands, so a proofreader's change shows at once and no compiled copy can go stale.
Babel would take longer to load it than `--help` takes in all; a test holds this reader against Babel's.
"""

import json
import re
from functools import cache
from pathlib import Path

DUTCH_CATALOGUE = Path(__file__).parents[2] / "translations" / "nl.po"

_STRING = r'((?:".*"[ \t]*(?:\n|$))+)'  # in quotes, and continued over any number of lines
_ENTRY = re.compile(rf"^(?:msgctxt {_STRING})?msgid {_STRING}msgstr {_STRING}", re.MULTILINE)


@cache
def dutch_messages() -> dict[tuple[str | None, str], str]:
    """The Dutch of each translated message, by its context, if it has one, and its English."""
    entries = (map(_unquoted, parts) for parts in _ENTRY.findall(DUTCH_CATALOGUE.read_text(encoding="utf-8")))
    return {(context or None, english): dutch for context, english, dutch in entries if english and dutch}


def _unquoted(lines: str) -> str:
    text = "".join(line.strip()[1:-1] for line in lines.split("\n"))
    return json.loads(f'"{text}"', strict=False) if "\\" in text else text
