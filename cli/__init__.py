"""The commands: parse, call, print. Each imports its libraries when it runs, so that `--help` is quick."""

from typing import Annotated

import typer

from . import analyse, craters, dikes, pipes, replace, rule_tools, screening, sections, serve, stability, training
from .common import say
from .usage import JsonAwareGroup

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


app.command()(screening.demo)
app.command()(screening.screen)
app.command()(serve.serve)
app.command()(analyse.analyse)
app.command()(pipes.pipes)
app.command()(dikes.dikes)
app.command()(craters.crater)
app.command()(stability.stability)
app.command()(training.dataset)
app.command()(training.train)
app.command()(training.validate)
app.add_typer(rule_tools.app, name="rules")
app.add_typer(sections.app, name="sections")
app.add_typer(replace.app, name="replace")


def main() -> None:
    app(prog_name="dijkfilter")
