"""The `sections` commands."""

import typer

from .network import network
from .size import size

app = typer.Typer(no_args_is_help=True, help="Valve sections: the optimal size, and the minutes lost in a network.")
app.command()(size)
app.command()(network)
