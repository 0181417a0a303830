"""How every command prints: as text or JSON, in which language, and what it says of bad input."""

import errno
import math
import os
import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Annotated, Any, Literal, TextIO

import typer

from ...datasets.core.text import InputError, Language, Text, format_number, json_text, translated

Format = Literal["text", "json"]
FormatOption = Annotated[Format, typer.Option("--format", help="json prints one object and nothing else.")]
LanguageOption = Annotated[Language, typer.Option("--lang", help="The language of messages and reports.")]

Progress = Callable[[int, int], None]  # takes the steps done and their total

MAX_WARNINGS = 20

_ITEMS_AT_ONCE = 1000
_REDIRECTED_WIDTH = 200  # a file or a pipe has no width to fit, and lines that stay whole can be searched

# Escape codes could repaint a verdict on the terminal, and direction marks could reorder it.
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_PLAIN_SIGNS = {"≤": "<=", "≥": ">=", "→": "->", "−": "-", "–": "-", "…": "...", "×": "x", "²": "2", "·": "*"}


@contextmanager
def refusing_bad_input(output_format: Format, language: Language) -> Iterator[None]:
    """Turn an `InputError` into its message and exit status 2."""
    try:
        yield
    except InputError as error:
        _write(translated("Error: {why}").format(why=error.text).say(language), sys.stderr)
        if output_format == "json":
            print_json({"error": error.text.say(language)})
        raise typer.Exit(2) from error


def print_json(content: dict[str, Any]) -> None:
    """Print one object, in ASCII so that any console carries it, with null for NaN and infinity."""
    _emit(json_text(content) + "\n", sys.stdout)


def print_long_json(content: dict[str, Any], key: str, items: Iterator[str]) -> None:
    """The same, with one more `key` for a long list. Its `items` are JSON already, and are printed as they come."""
    _emit(json_text(content | {key: []}).removesuffix("]}"), sys.stdout)
    separator = ""
    while some := list(islice(items, _ITEMS_AT_ONCE)):
        _emit(separator + ", ".join(some), sys.stdout)
        separator = ", "
    _emit("]}\n", sys.stdout)


def say(message: Text | str = "", language: Language = "en") -> None:
    """Print a line on standard output."""
    _write(_spell(message, language), sys.stdout)


def say_each(texts: Iterable[Text], language: Language) -> list[str]:
    """The texts in one language, for a JSON object. Nothing is printed."""
    return [text.say(language) for text in texts]


def say_written(paths: Sequence[Path], language: Language) -> None:
    """Print the names of the files that were written to one folder, if there are any."""
    if paths:
        written = translated("Written to {folder}: {names}")
        say(written.format(folder=paths[0].parent, names=", ".join(path.name for path in paths)), language)


def remark(message: Text, language: Language) -> None:
    """Print a line on standard error, where it does not disturb JSON."""
    _write(message.say(language), sys.stderr)


def warn(warnings: Sequence[Text], language: Language) -> None:
    """Print the first warnings on standard error, and count the rest."""
    for warning in warnings[:MAX_WARNINGS]:
        _write(translated("Warning: {why}").format(why=warning).say(language), sys.stderr)
    if len(warnings) > MAX_WARNINGS:
        more = translated("... and {count} more; --format json lists all.")
        _write(more.format(count=len(warnings) - MAX_WARNINGS).say(language), sys.stderr)


def print_table(
    headers: Sequence[Text | str], rows: Iterable[Sequence[object]], language: Language, *, right: Collection[int] = ()
) -> None:
    """Print a table whose cells are `Text`, plain text, numbers or None.

    The columns in `right`, counted from 0, are aligned to the right.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text as Verbatim

    def cell(value: object) -> Verbatim:
        return Verbatim(_printable(_spell(value, language), sys.stdout))

    console = Console(width=None if sys.stdout.isatty() else _REDIRECTED_WIDTH, color_system=None)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for place, header in enumerate(headers):
        table.add_column(cell(header), justify="right" if place in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(cell, row))
    rendered = console.render_lines(table, pad=False)
    lines = ["".join(segment.text for segment in segments) for segments in rendered]
    say("\n".join(line.rstrip() for line in lines))


@contextmanager
def progress_bar(label: Text, language: Language) -> Iterator[Progress]:
    """Yields a callable that takes (done, total). The bar shows on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label.say(language), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _spell(value: object, language: Language) -> str:
    if isinstance(value, Text):
        return value.say(language)
    if isinstance(value, float):
        return "" if math.isnan(value) else format_number(value, language)
    return "" if value is None else str(value)


def _printable(text: str, stream: TextIO) -> str:
    """The text without control codes, in the characters that this stream can carry."""
    text = _CONTROL.sub(" ", text)
    encoding = stream.encoding or "utf-8"
    for sign, plain in _PLAIN_SIGNS.items():
        if sign in text and not sign.encode(encoding, "ignore"):
            text = text.replace(sign, plain)
    return text.encode(encoding, "replace").decode(encoding)


def _write(text: str, stream: TextIO) -> None:
    _emit(_printable(text, stream) + "\n", stream)


def _emit(text: str, stream: TextIO) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives EINVAL for a closed pipe
            raise
        # The reader has left, as `head` does. The rest goes nowhere, and the command finishes its work.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
