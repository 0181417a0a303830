"""Options that the commands which compute have in common."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    import pandas as pd

    from ...datasets import RateTable, Settings

PipesArgument = Annotated[
    Path, typer.Argument(metavar="PIPES", help="The pipes: CSV, xlsx, Parquet, a KLIC delivery, a GIS layer or DXF.")
]
ColumnOption = Annotated[
    list[str] | None, typer.Option(metavar="OURS=THEIRS", help="A file's name for one of our columns. May be repeated.")
]
IgnoreOption = Annotated[
    list[str] | None,
    typer.Option("--ignore-column", metavar="NAME", help="A column that says nothing against a pipe. May be repeated."),
]
SettingsOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A YAML file of settings to change, or `plain` for the method as published."),
]
DikesOption = Annotated[Path | None, typer.Option(metavar="FILE", help="A dike table, joined on `dike`.")]
LeakRatesOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A rate table from `replace rates`, before the published rates.")
]
ProfilesOption = Annotated[
    list[Path] | None,
    typer.Option(metavar="PATH", help="A .stix file, a YAML profile or a folder of them. May be repeated."),
]
SubsoilsOption = Annotated[
    int | None,
    typer.Option(
        min=1, max=256, metavar="N", help="The possible subsoils to pass; more for a dike with blanks. [default: 16]"
    ),
]
SchedulerOption = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Compute on this Dask cluster.")]
WorkersOption = Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes to use. [default: all cores]")]


def chosen_settings(path: Path | None) -> "Settings":
    """The settings of --settings, or the defaults."""
    from ...datasets import Settings, read_settings

    return read_settings(path) if path else Settings()


def chosen_leak_rates(path: Path | None) -> "RateTable | None":
    """The rate table of --leak-rates, if that was given."""
    from ...datasets import read_leak_rates

    return read_leak_rates(path) if path else None


def read_tables(
    pipes: Path,
    dikes: Path | None = None,
    lines: Path | None = None,
    *,
    column: Sequence[str] | None = None,
    ignore: Sequence[str] | None = None,
) -> "tuple[pd.DataFrame, pd.DataFrame | None, pd.DataFrame | None]":
    """The pipes, the dikes and the dikes' lines, with the --column and --ignore-column options applied to all three."""
    from ...datasets.columns.definitions import DIKE_HEADERS, PIPE_HEADERS
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.sources import read_together

    mapping = parse_mapping(column or (), (*PIPE_HEADERS, *DIKE_HEADERS))
    return read_together(pipes, dikes, lines, columns=mapping, ignore=ignore or ())


def read_dike_tables(
    dikes: Path, lines: Path | None, column: Sequence[str], ignore: Sequence[str]
) -> "tuple[pd.DataFrame, pd.DataFrame | None]":
    """The same for the dikes and their lines alone."""
    from ...datasets import read_dikes
    from ...datasets.columns.definitions import DIKE_HEADERS
    from ...datasets.columns.headers import parse_mapping

    mapping = parse_mapping(column, DIKE_HEADERS)
    table = read_dikes(dikes, columns=mapping, ignore=ignore)
    layer = read_dikes(lines, columns=mapping, ignore=ignore) if lines else None
    check_mapped(mapping, table, layer)
    return table, layer


def check_mapped(mapping: dict[str, str], *tables: "pd.DataFrame | None") -> None:
    """Raise `InputError` unless each header that the --column options name is in one of the tables that were read."""
    from ...datasets import sources

    sources.check_mapped(mapping, *(table for table in tables if table is not None))
