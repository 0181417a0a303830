"""The commands: parse, call, print. Each imports its libraries when it runs, so that `--help` is quick."""

from typing import Annotated

import typer

from . import replace, rules, sections, serve, training
from .dikes.analyse import analyse
from .dikes.crater import crater
from .dikes.dikes import dikes as list_dikes
from .dikes.pipes import pipes
from .dikes.stability import stability
from .screen.commands import demo
from .screen.commands import screen as screen_pipes
from .screen.corridor import corridor
from .shared.terminal import say
from .shared.usage import JsonAwareGroup

__all__ = ["app", "main"]

app = typer.Typer(
    cls=JsonAwareGroup,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"dijkfilter {version('dijkfilter')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Screen gas and water pipes along river dikes: FV (negligible flood risk) or VB (assess further)."""


app.command()(demo)
app.command("screen")(screen_pipes)
app.command()(corridor)
app.command()(serve.serve)
app.command()(analyse)
app.command()(pipes)
app.command("dikes")(list_dikes)
app.command()(crater)
app.command()(stability)
app.command()(training.dataset)
app.command()(training.train)
app.command()(training.validate)
app.add_typer(rules.app, name="rules")
app.add_typer(sections.app, name="sections")
app.add_typer(replace.app, name="replace")


def main() -> None:
    app(prog_name="dijkfilter")
