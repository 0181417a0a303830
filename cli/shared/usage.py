"""A mistake on the command line, answered in JSON if the command line asks for that."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise, takewhile
from typing import Any

import typer
from typer.core import TyperGroup

from .terminal import print_json

# Typer names only this one of the usage errors. Their base is Click's or Typer's own, depending on the release.
_UsageError: Any = next(base for base in typer.BadParameter.__mro__ if base.__name__ == "UsageError")
_ASKS_JSON = "dijkfilter.asks_json"


class JsonAwareGroup(TyperGroup):
    """The top command. The usage errors of all commands under it pass through here."""

    def make_context(self, info_name: str | None, args: list[str], parent: Any = None, **extra: Any) -> Any:
        as_json = asks_json(args)
        with _errors_as_json(as_json):
            context = super().make_context(info_name, args, parent, **extra)
        context.meta[_ASKS_JSON] = as_json
        return context

    def invoke(self, ctx: Any) -> Any:
        with _errors_as_json(ctx.meta[_ASKS_JSON]):
            return super().invoke(ctx)


def asks_json(words: Sequence[str]) -> bool:
    """Whether the last --format among these words is json. They are searched as typed, since they may not parse.

    >>> asks_json(["screen", "--format=json"]), asks_json(["screen", "--", "--format", "json"])
    (True, False)
    """
    options = list(takewhile(lambda word: word != "--", words))
    chosen = None
    for before, word in pairwise(["", *options]):
        if word.startswith("--format="):
            chosen = word.removeprefix("--format=")
        elif before == "--format":
            chosen = word
    return chosen == "json"


@contextmanager
def _errors_as_json(as_json: bool) -> Iterator[None]:
    try:
        yield
    except _UsageError as error:
        if as_json:
            print_json({"error": error.format_message()})
        raise  # Typer prints it on standard error, and exits with status 2
