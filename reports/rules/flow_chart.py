"""A decision tree as a flow chart: a question on each row, with yes leading down."""

from dataclasses import dataclass, field
from xml.sax.saxutils import escape

from ...datasets.core.text import Language, Text, translated
from ...rules.schema import Leaf, Node
from ...rules.wording import asked, evidence
from ..document.blocks import Figure
from ..drawing.figures import ACCENT, ALERT, INK, MUTED

_WIDTH_PT = 500
_ROW_PT = 19
_BOX_PT = 11  # the height of a question's box, and of a verdict's
_BASELINE_PT = 7.8  # from the top of a box to its text
_INDENT_PT = 22
_ARROW_PT = 26  # from a question to the verdict no_is_beside it
_BADGE_PT = 22
_LETTER_PT = 3.9


_YES = translated("yes")
_NO = translated("no")
_CAPTION = translated("Start at the top. A value on a threshold with < or > counts as no.")
_DESCRIPTION = translated("Flow chart of the decision tree")


def flow_chart(rule: Node, language: Language) -> Figure:
    """A drawing of the tree that has this root."""
    chart = _Chart(language)
    rows = chart.draw(rule, x=1, row=0)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {max(chart.right, _WIDTH_PT):.0f} {rows * _ROW_PT}" '
        f'font-family="DejaVu Sans, Verdana, sans-serif" font-size="6.5">{"".join(chart.parts)}</svg>'
    )
    return Figure(svg, _CAPTION.say(language) if rows > 1 else "", _DESCRIPTION.say(language))


@dataclass
class _Chart:
    language: Language
    parts: list[str] = field(default_factory=list)
    right: float = 0.0

    def draw(self, node: Node, x: float, row: int) -> int:
        """Draw the node and all under it, starting on this row. Returns the first row that is still free."""
        top = row * _ROW_PT + 1
        if isinstance(node, Leaf):
            self._leaf(node, x, top)
            return row + 1
        words = asked(node.condition).say(self.language)
        end = x + len(words) * _LETTER_PT + 8
        self._box(x, top, end - x, "#eef2f6", MUTED)
        self._text(x + 4, top + _BASELINE_PT, words, INK)
        no_is_beside = isinstance(node.otherwise, Leaf)
        yes_x = x if no_is_beside else x + _INDENT_PT
        self._arrow(yes_x + 8, top + _BOX_PT, top + _ROW_PT, _YES)
        free_row = self.draw(node.then, yes_x, row + 1)
        if isinstance(node.otherwise, Leaf):
            middle = top + _BOX_PT / 2
            self.parts.append(_line(f"M{end:.1f} {middle}h{_ARROW_PT}m-3 -2l3 2l-3 2"))
            self._text(end + 5, middle - 2, _NO.say(self.language), MUTED)
            self._leaf(node.otherwise, end + _ARROW_PT, top)
            return free_row
        self._arrow(x + 8, top + _BOX_PT, free_row * _ROW_PT + 1, _NO)
        return self.draw(node.otherwise, x, free_row)

    def _leaf(self, leaf: Leaf, x: float, top: float) -> None:
        if leaf.verdict == "FV":
            self._box(x, top, _BADGE_PT, fill="#fff", edge=ACCENT, radius=_BOX_PT / 2)
            colour = ACCENT
        else:
            self._box(x, top, _BADGE_PT, fill=ALERT, edge=ALERT, radius=0.0)
            colour = "#fff"
        self._text(x + 6, top + _BASELINE_PT, leaf.verdict, colour, ' font-weight="bold"')
        if found := evidence(leaf):
            self._text(x + _BADGE_PT + 4, top + _BASELINE_PT, found.say(self.language), MUTED)

    def _arrow(self, x: float, top: float, bottom: float, word: Text) -> None:
        self.parts.append(_line(f"M{x} {top}V{bottom}m-2 -3l2 3l2 -3"))
        self._text(x + 4, bottom - 2, word.say(self.language), MUTED)

    def _box(self, x: float, top: float, width: float, fill: str, edge: str, radius: float = 0) -> None:
        size = f'x="{x:.1f}" y="{top}" width="{width:.1f}" height="{_BOX_PT}" rx="{radius}"'
        self.parts.append(f'<rect {size} fill="{fill}" stroke="{edge}" stroke-width="0.5"/>')

    def _text(self, x: float, y: float, words: str, colour: str, more: str = "") -> None:
        self.right = max(self.right, x + len(words) * _LETTER_PT + 12)
        self.parts.append(f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}"{more}>{escape(words)}</text>')


def _line(path: str) -> str:
    return f'<path d="{path}" fill="none" stroke="{MUTED}" stroke-width="0.6"/>'
