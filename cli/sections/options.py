"""The options of the `sections` commands. Numbers arrive as text, so that a decimal comma works."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from ...datasets.core.text import InputError, translated
from ...datasets.mains.valve_inputs import (
    DEFAULT_SIZE_INPUTS,
    Regime,
    SizeInputs,
    check_input,
    check_range,
    read_size_inputs,
)
from ..shared.numbers import typed_number

# Each input of the method: its flag and its help.
_INPUTS = {
    "connections": ("--connections", "Connections in the area."),
    "length_km": ("--length-km", "Length of main in the area."),
    "valves_per_section": ("--valves-per-section", "The mean number of valves that bound a section."),
    "variation_factor": ("--variation-factor", "V, as `sections network` fits it."),
    "exponent": ("--exponent", "p, as `sections network` fits it."),
    "break_rate_per_km_year": ("--break-rate", "Breaks per km a year."),
    "outage_minutes": ("--outage-minutes", "How long a section stays shut."),
    "valve_price_eur": ("--valve-price", "Euros to buy and install a valve."),
    "operate_eur": ("--operate-cost", "Euros to close or open a valve."),
    "inspection_eur": ("--inspection-cost", "Euros to inspect a valve, repairs included."),
    "notice_eur": ("--notice-cost", "Euros to notify a connection."),
    "depreciation_years": ("--depreciation-years", "The years over which a valve is written off."),
    "interest_rate": ("--interest-rate", "As a fraction."),
    "minute_value_eur": ("--minute-value", "Euros for a minute without water at one connection."),
    "max_olm_minutes": ("--max-olm", "Find the largest section within these minutes, and the value that implies."),
    "band_share": ("--band", "The advised band stays within this fraction of the least cost."),
    "max_section_connections": ("--max-section-connections", "Warn of a section with more."),
    "max_section_length_m": ("--max-section-length-m", "Warn of a longer section."),
}
# In these, 5.757 is thousands; the other inputs are small numbers, in which it is a decimal.
_LARGE_NUMBERS = ("--connections", "--total-connections", "--valve-price", "--max-section-length-m")

_NOT_A_NUMBER = translated("'{cell}' is not a clear number; leave out thousands marks")
_NOT_A_PAIR = translated("'{cell}' is not a reliability and an interval in years, as in 0.95:3")

Number = str | None
InputsOption = Annotated[
    Path | None, typer.Option("--inputs", "--settings", metavar="FILE", help="A YAML file of inputs; options go first.")
]
RegimeOption = Annotated[
    list[str] | None,
    typer.Option(metavar="B:YEARS", help="A valve reliability with its inspection interval. May be repeated."),
]
OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report here.")]


def option(name: str) -> Any:
    """The option for one of `SizeInputs`; its parameter must have the same name."""
    flag, words = _INPUTS[name]
    default = getattr(DEFAULT_SIZE_INPUTS, name)
    return typer.Option(flag, metavar="X", help=words if default is None else f"{words} [default: {default:g}]")


def chosen_inputs(path: Path | None, typed: Mapping[str, Any], regimes: Sequence[str] | None) -> SizeInputs:
    """The defaults, overruled by the file at `path`, overruled by the options.

    `typed` holds a command's parameters by name, and `regimes` its --regime options.
    Raises `InputError` for a value that is no number or is out of range.
    """
    changes: dict[str, Any] = {}
    for name, (flag, _) in _INPUTS.items():
        if typed.get(name) is not None:
            changes[name] = _number(typed[name], flag)
            check_input(name, changes[name], flag)
    if regimes:
        changes["regimes"] = tuple(map(_regime, regimes))
    return replace(read_size_inputs(path) if path else DEFAULT_SIZE_INPUTS, **changes)


def bounded(typed: str, flag: str, *bounds: float, positive: bool = False) -> float:
    """The typed number. Raises `InputError` outside `bounds`, which are the least and, if there is one, the most."""
    value = _number(typed, flag)
    check_range(value, flag, *bounds, positive=positive)
    return value


def _number(typed: str, flag: str) -> float:
    if flag in _LARGE_NUMBERS:
        return typed_number(typed, flag, plausible=(10, 1e12), refusal=_NOT_A_NUMBER)
    return typed_number(typed, flag, refusal=_NOT_A_NUMBER)


def _regime(typed: str) -> Regime:
    parts = typed.split(":")
    if len(parts) != 2:
        raise InputError(_NOT_A_PAIR.format(cell=typed), "--regime")
    reliability, interval_years = (_number(part, "--regime") for part in parts)
    try:
        return Regime(reliability, interval_years)
    except InputError as error:
        raise InputError(error.text, "--regime") from error
