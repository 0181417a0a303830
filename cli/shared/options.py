"""Options that the commands which compute have in common."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...datasets.core.text import InputError, translated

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
SettingsOption = Annotated[Path | None, typer.Option(metavar="FILE", help="A YAML file of settings to change.")]
DikesOption = Annotated[Path | None, typer.Option(metavar="FILE", help="A dike table, joined on `dike`.")]
LeakRatesOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A rate table from `replace rates`, before the published rates.")
]
ProfilesOption = Annotated[
    list[Path] | None,
    typer.Option(metavar="PATH", help="A .stix file, a YAML profile or a folder of them. May be repeated."),
]
SchedulerOption = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Compute on this Dask cluster.")]
WorkersOption = Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes to use. [default: all cores]")]

_NO_COLUMN = translated("no file has a column '{name}'")


def chosen_settings(path: Path | None) -> "Settings":
    from ...datasets import Settings, read_settings

    return read_settings(path) if path else Settings()


def chosen_leak_rates(path: Path | None) -> "RateTable | None":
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
    """The pipes, the dikes and the dikes' lines. One set of --column and --ignore-column options serves all three.

    Without `dikes`, a workbook's sheet of dikes is read beside its pipes.
    """
    from ...datasets import read_dikes, read_pipes
    from ...datasets.columns.definitions import DIKE_HEADERS, PIPE_HEADERS
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.workbooks.read import read_other_sheet

    mapping = parse_mapping(column or (), (*PIPE_HEADERS, *DIKE_HEADERS))
    of_dikes = {ours: theirs for ours, theirs in mapping.items() if ours in DIKE_HEADERS}
    of_pipes = {ours: theirs for ours, theirs in mapping.items() if ours in PIPE_HEADERS}
    ignore = ignore or ()
    pipe_table = read_pipes(pipes, columns=of_pipes, ignore=ignore)
    dike_table, line_table = (
        read_dikes(path, columns=of_dikes, ignore=ignore) if path else None for path in (dikes, lines)
    )
    if dikes is None and "dike" in pipe_table and pipe_table.attrs.get("unread_sheets"):
        own_sheet = pipe_table.attrs["sheet"]
        dike_table = read_other_sheet(
            pipes, DIKE_HEADERS, besides=own_sheet, needs=("dike",), mapping=of_dikes, ignore=ignore
        )
    if dike_table is not None and dikes in (None, pipes) and "sheet" in dike_table.attrs:  # a sheet for each
        unread = [name for name in pipe_table.attrs["unread_sheets"] if name != dike_table.attrs["sheet"]]
        pipe_table.attrs["unread_sheets"], dike_table.attrs["unread_sheets"] = unread, []
    check_mapped(mapping, pipe_table, dike_table, line_table)
    _warn_of_absent(ignore, [table for table in (pipe_table, dike_table, line_table) if table is not None])
    return pipe_table, dike_table, line_table


def _warn_of_absent(ignore: Sequence[str], tables: "Sequence[pd.DataFrame]") -> None:
    """Add a warning to the first table for each name to ignore that no table has."""
    from ...datasets.columns.definitions import PIPE_HEADERS
    from ...datasets.core.spelling import plain_name
    from ...datasets.pipes.unread_columns import TITLE

    headers = (plain_name(header).removesuffix("_given") for table in tables for header in table.columns)
    known = {*headers, *PIPE_HEADERS, TITLE, "z"}
    absent = [name for name in ignore if plain_name(name).removesuffix("_given") not in known]
    warnings = (InputError(_NO_COLUMN.format(name=name), "--ignore-column").text for name in absent)
    tables[0].attrs["warnings"] = (*tables[0].attrs.get("warnings", ()), *warnings)


def check_mapped(mapping: dict[str, str], *tables: "pd.DataFrame | None") -> None:
    used = {ours for table in tables if table is not None for ours in table.attrs.get("mapped", ())}
    for ours in mapping.keys() - used:
        raise InputError(_NO_COLUMN.format(name=mapping[ours]), "--column")
