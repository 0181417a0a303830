"""The words that a spreadsheet's number format shows with a number, such as the unit in `0.0 "MPa"`."""

import operator
import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from .sheet import number_text

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|general|(?<=[0#?.])e[-+]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)\]", re.IGNORECASE)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_DIGITS = ("0", "#", "?")
_PLACEHOLDERS = (*_DIGITS, "@", "general")
_DATE_OR_PERCENT = re.compile(r"[dhmsy%]|\[(h+|m+|s+)\]")
_CURRENCY = re.compile(r"[€$£¥ƒ]|\b(eur|euro|usd|gbp|fl)\b", re.IGNORECASE)
# With a format that divides by a thousand, these only say that it does.
_MAGNITUDES = ("k", "K", "M", "mln", "mld", "dzd")
_DECORATION = " +-–()[].,*"
_THOUSAND = 1000


@dataclass(frozen=True)
class _Section:
    """One of the parts between a format's semicolons."""

    before: str = ""
    after: str = ""
    digits: tuple[str, ...] = ()  # the placeholders, and any literals between them
    thousands: int = 0  # how often the number is divided by 1,000
    condition: tuple[str, float] | None = None

    @cached_property
    def words(self) -> str:
        return f"{self.before}{self.after}".strip(_DECORATION)

    @cached_property
    def is_parted(self) -> bool:
        """Whether literals stand between the digits, as `00"-"0` shows 381 as 38-1."""
        return any(token.lower() not in (*_PLACEHOLDERS, ".") for token in self.digits)

    @cached_property
    def is_plain(self) -> bool:
        return not self.words and not self.is_parted

    def takes(self, number: float) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](number, self.condition[1])


@dataclass(frozen=True)
class NumberFormat:
    """A format that shows more than the number."""

    sections: tuple[_Section, ...]

    @cached_property
    def words(self) -> str:
        """The first words that it can show."""
        return next((section.words for section in self.sections if section.words), "")

    def show(self, number: float) -> str:
        """The whole stored number, however few decimals are shown, with the words that the format puts around it."""
        section = self._section_for(number)
        if section.is_plain:
            return number_text(number)
        if not section.digits:  # a word in place of the number, as in "ja";;"nee"
            return section.words if number in (0, 1) else f"{number_text(number)} {section.words}"
        before, after = _unsigned(section) if number < 0 else (section.before, section.after)
        return f"{before}{_digits(section, number / _THOUSAND**section.thousands)}{after}".strip()

    def show_text(self, text: str) -> str:
        """A number that was typed as text. Only a section with @ shows its words with that."""
        for section in self.sections:
            if "@" in section.digits and section.words:
                return f"{section.before}{text}{section.after}".strip()
        return self.doubt(text)

    def doubt(self, text: str) -> str:
        """A cell to which the format may or may not apply, as text that cannot pass for a number."""
        return f"{text} ({self.words}?)" if self.words else text

    def _section_for(self, number: float) -> _Section:
        sections = [section for section in self.sections[:3] if "@" not in section.digits] or [self.sections[0]]
        if any(section.condition for section in sections):
            if len(sections) == 3 and not sections[1].condition and not sections[0].takes(number):
                return sections[1] if number < 0 else sections[2]
            return next((section for section in sections if section.takes(number)), _Section())
        if number < 0 and len(sections) > 1:
            return sections[1]
        return sections[2] if number == 0 and len(sections) > 2 else sections[0]


def parse_format(code: str) -> NumberFormat | None:
    """The format with this code, or None if it shows no words: a plain number, money, a percentage or a date.

    >>> parse_format('0.0 "MPa"').show(1.625), parse_format('"1:"0').show(3), parse_format("#,##0.00_-")
    ('1.6250 MPa', '1:3', None)
    """
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = tuple(map(_section, parts))
    return None if all(section.is_plain for section in sections) else NumberFormat(sections)


def _section(tokens: list[str]) -> _Section:
    condition = next(((found[1], float(found[2])) for found in map(_CONDITION.fullmatch, tokens) if found), None)
    if any(_DATE_OR_PERCENT.fullmatch(token.lower()) for token in tokens):
        return _Section(condition=condition)
    start, end = _number_span(tokens)
    thousands = len(list(takewhile(lambda token: token == ",", tokens[end:])))
    before, after = ("".join(map(_literal, part)) for part in (tokens[:start], tokens[end + thousands :]))
    if _CURRENCY.search(f"{before} {after}") or (thousands and after.strip() in _MAGNITUDES):
        return _Section(condition=condition)
    number = tokens[start:end]
    if "/" in number or any(token.lower() in ("e+", "e-") for token in number):
        number = ["general"]  # a fraction or a power of ten is only a way to write the stored number
    digits = tuple(token for token in number if token != "," and _literal(token).strip())
    return _Section(before, after, digits, thousands, condition)


def _number_span(tokens: list[str]) -> tuple[int, int]:
    """Where the number starts and ends among the tokens; (0, 0) if it is not shown."""
    places = [place for place, token in enumerate(tokens) if token.lower() in _PLACEHOLDERS]
    if not places:
        return 0, 0
    start, end = places[0], places[-1] + 1
    if tokens[start - 1 : start] == ["."]:
        start -= 1
    # A closing point, or the fixed denominator of a fraction, belongs to the number.
    while end < len(tokens) and (tokens[end] == "." or _in_denominator(tokens, start, end)):
        end += 1
    return start, end


def _in_denominator(tokens: list[str], start: int, place: int) -> bool:
    if tokens[place] == "/":
        return "".join(tokens[place + 1 : place + 2]).isdigit()
    return tokens[place].isdigit() and "/" in tokens[start:place]


def _literal(token: str) -> str:
    """What a token shows; nothing for padding, a colour or a language."""
    if token.startswith("[$"):
        return re.sub(r"-([0-9A-Fa-f]+|[a-zA-Z]+-[a-zA-Z]+)$", "", token[2:-1])
    if token[0] in "[_*":
        return ""
    return token.strip('"') if token[0] == '"' else token.removeprefix("\\")


def _unsigned(section: _Section) -> tuple[str, str]:
    """The words without the marks for a negative number, as the number brings its own sign."""
    before, after = section.before, section.after
    if "(" in before and ")" in after:
        before, after = before.replace("(", "", 1), "".join(after.rsplit(")", 1))
    return before.strip("-"), after.strip("-")


def _digits(section: _Section, number: float) -> str:
    if section.is_parted:
        return _parted(section.digits, number)
    if number.is_integer() and set(section.digits) == {"0"}:  # a code such as L-007 keeps its zeros
        return number_text(number).zfill(len(section.digits))
    return number_text(number)


def _parted(tokens: tuple[str, ...], number: float) -> str:
    """The digits spread over the placeholders from the right."""
    if number < 0 or not number.is_integer() or "." in tokens:
        pattern = "".join(map(_literal, tokens))
        return f"{number_text(number)} ({pattern}?)"
    left, shown = str(int(number)), ""
    for token in reversed(tokens):
        if token in _DIGITS:
            shown = (left[-1:] or ("0" if token == "0" else "")) + shown
            left = left[:-1]
        else:
            shown = _literal(token) + shown
    return left + shown
