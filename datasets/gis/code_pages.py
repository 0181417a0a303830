"""Text from formats that state their encoding unreliably, or not at all."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress

# Each byte is one character in this encoding, so text that is read in it can still be decoded as any other.
BYTEWISE = "ISO-8859-1"

_WESTERN = ("cp1252", "cp850", "cp437")  # Windows, and DOS
_USUAL_SIGNS = frozenset("àáâäçèéêëíîïóôöùúûüñÉËØøß°±²³µ¼½¾×€–‘’“”")
# A field of fixed width can end halfway through a character of UTF-8. No Western word ends in these bytes.
_CUT_CHARACTER = re.compile(rb"([\xc2\xc3]|\xe2[\x80-\xbf])\Z")


def decoded_texts(texts: Iterable[str], stated: str | None = None) -> dict[str, str]:
    """What each text that is not plain ASCII says, having been read as `BYTEWISE`.

    What is valid UTF-8 is read as that, since other encodings seldom are by chance. The rest is read in the Western
    code page that gives the most usual signs, or in the `stated` encoding if that is a draw or is not Western.

    >>> list(decoded_texts(["pe", "Belgi\\xc3\\xab", "Belgi\\x89"], "cp1252").values())
    ['België', 'België']
    """
    decoded: dict[str, str] = {}
    others: dict[str, bytes] = {}
    for text in dict.fromkeys(text for text in texts if not text.isascii()):
        content = text.encode(BYTEWISE, "replace")
        try:
            decoded[text] = _CUT_CHARACTER.sub(b"", content).decode("utf-8")
        except UnicodeDecodeError:
            others[text] = content
    code_page = _code_page(b"\n".join(others.values()), stated)
    return decoded | {text: content.decode(code_page, "replace") for text, content in others.items()}


def _code_page(content: bytes, stated: str | None) -> str:
    def usual_signs(code_page: str) -> int:
        return sum(sign in _USUAL_SIGNS for sign in content.decode(code_page, "replace"))

    with suppress(LookupError, ValueError):  # an encoding that is unknown, or that does not fit
        name = codecs.lookup(stated or "").name
        content.decode(name)
        if name in _WESTERN:
            return max((name, *_WESTERN), key=usual_signs)
        if name not in ("iso8859-1", "iso8859-15"):  # writers of cp1252 often state these
            return name
    return max(_WESTERN, key=usual_signs)
