"""The `replace` commands."""

import typer

from .condition import condition
from .economics import economics
from .forecast import example_plan, forecast
from .rates import rates
from .window import window

app = typer.Typer(
    no_args_is_help=True, rich_markup_mode=None, help="When to renew pipes, what it will cost, and how often they leak."
)
app.command()(condition)
app.command()(rates)
app.command()(economics)
# So that a negative life is refused as a life, not as an unknown option.
app.command(context_settings={"ignore_unknown_options": True})(window)
app.command()(forecast)
app.command("plan")(example_plan)
