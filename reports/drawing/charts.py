"""Plain charts in the reports' style."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing
from matplotlib.ticker import FuncFormatter

from ...datasets.core.text import Language, Text, format_number
from ..document.blocks import Figure
from ..document.formatting import in_language
from .figures import ACCENT, ALERT, INK, MUTED, as_svg, report_style

# Lines differ in pattern as well as in colour.
LINE_STYLES = ((ACCENT, "-"), (ALERT, "--"), (INK, ":"), ("#2f7d4f", "-."), (MUTED, (0, (6, 1.5, 1, 1.5, 1, 1.5))))


@dataclass(frozen=True)
class Chart:
    """A chart that is being drawn. What `line` cannot draw goes straight on its `axes`."""

    axes: Axes
    drawing: Drawing
    language: Language

    def line(self, x: object, y: object, number: int = 0, label: Text | str = "") -> None:
        """Draw a line in the style with this `number` in `LINE_STYLES`. A `label` puts it in the legend."""
        colour, pattern = LINE_STYLES[number % len(LINE_STYLES)]
        self.axes.plot(x, y, color=colour, linestyle=pattern, linewidth=1, label=self.say(label))  # type: ignore

    def say(self, words: Text | str) -> str:
        return in_language(words, self.language)

    def figure(self, caption: Text) -> Figure:
        """The finished chart as a block, with a legend if anything has a label."""
        labelled, _ = self.axes.get_legend_handles_labels()
        if labelled:
            self.drawing.legend(loc="outside upper center", ncols=5, frameon=False)
        words = caption.say(self.language)
        return Figure(as_svg(self.drawing), words, words)


@contextmanager
def chart(
    language: Language, x_label: Text | str, y_label: Text | str, *, size_in: tuple[float, float] = (7, 2.4)
) -> Iterator[Chart]:
    """An empty chart, `size_in` inches wide and high. Draw it and take its `figure` within the `with` block."""
    with report_style():
        drawing = Drawing(figsize=size_in, layout="constrained")
        plot = Chart(drawing.subplots(), drawing, language)
        plot.axes.set(xlabel=plot.say(x_label), ylabel=plot.say(y_label))
        plot.axes.spines[["top", "right"]].set_visible(False)
        for axis in (plot.axes.xaxis, plot.axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value, language, digits=6)))
        yield plot
