"""The inputs of the valve-section method, with the defaults of KWR 2013.048, Tables 4-3 and 5-1."""

import math
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import ClassVar, Literal

from ..core.text import InputError, translated

# Far beyond any real value, and small enough that no product of the inputs overflows.
_HUGE = 1e12
_TINY = 1e-6  # the least value of an input that must be above 0
_POSITIVE = (
    "length_km",
    "valves_per_section",
    "variation_factor",
    "break_rate_per_km_year",
    "outage_minutes",
    "depreciation_years",
    "max_olm_minutes",
)
_BOUNDS = {"connections": (1, _HUGE), "exponent": (-50, 0), "interest_rate": (0, 1), "band_share": (0, 1)}
_ABOVE_ZERO = translated("must be more than 0, not {value}")
_AT_LEAST = translated("must be {low} or more, not {value}")
_BETWEEN = translated("must lie between {low} and {high}, not {value}")
_NO_REGIMES = translated("needs a reliability with its interval")


def check_range(value: float, name: str, low: float = 0, high: float = _HUGE, *, positive: bool = False) -> None:
    """Raise `InputError`, under `name`, for NaN or a number outside `low` to `high`. `positive` refuses 0 too."""
    if positive and value <= 0:
        raise InputError(_ABOVE_ZERO.format(value=value), name)
    low = _TINY if positive else low
    if math.isnan(value) or not low <= value <= high:
        cause = _AT_LEAST if value < low and high == _HUGE else _BETWEEN
        raise InputError(cause.format(low=low, high=high, value=value), name)


def check_input(name: str, value: float, place: str) -> None:
    """Raise `InputError` if `value` is out of range for the field `name` of `SizeInputs`.

    `place` is the name by which the user knows it, such as an option.
    """
    low, high = _BOUNDS.get(name, (0, _HUGE))
    check_range(value, place, low, high, positive=name in _POSITIVE)


@dataclass(frozen=True)
class Regime:
    """The chance that a valve closes, and the inspection interval that keeps it so."""

    __pydantic_config__: ClassVar = {"extra": "forbid"}

    reliability: float
    inspection_years: float

    def __post_init__(self) -> None:
        check_range(self.reliability, "reliability", 0.01, 1)
        check_range(self.inspection_years, "inspection_years", positive=True)


@dataclass(frozen=True, kw_only=True)
class SizeInputs:
    """An area, its management and its costs. A value that is out of range raises `InputError`.

    OLM is customer minutes lost per connection per year. With `max_olm_minutes`, a cap on the OLM, the value of a
    minute is a result and not an input. The letters in the comments are those of KWR 2013.048, Table 5-1.
    """

    __pydantic_config__: ClassVar = {"extra": "forbid"}

    format_version: Literal[1] = 1
    connections: float = 5757
    length_km: float = 46.9
    valves_per_section: float = 2.45
    variation_factor: float = 1.17  # V, for sections that differ in size
    exponent: float = -2.23  # p: the OLM goes with the valve reliability B as B^p
    break_rate_per_km_year: float = 0.04  # F
    outage_minutes: float = 180  # D, for one break
    valve_price_eur: float = 1500  # to buy and to install
    operate_eur: float = 25  # to close or to open a valve once
    inspection_eur: float = 50  # per valve
    notice_eur: float = 2  # to give notice to one connection
    depreciation_years: float = 50
    interest_rate: float = 0.04
    minute_value_eur: float = 0.20  # per minute and connection
    max_olm_minutes: float | None = None
    band_share: float = 0.03  # our choice: sizes that cost at most this share more are nearly as good
    max_section_connections: float = 200
    max_section_length_m: float = 1000
    regimes: tuple[Regime, ...] = (Regime(1.0, 0.5), Regime(0.98, 1), Regime(0.95, 3), Regime(0.91, 4), Regime(0.87, 5))

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if field.name != "regimes" and value is not None:
                check_input(field.name, value, field.name)
        if not self.regimes:
            raise InputError(_NO_REGIMES, "regimes")

    def as_yaml(self) -> str:
        """The text of a file that `read_size_inputs` reads back."""
        import yaml

        return yaml.safe_dump(asdict(self), sort_keys=False)


DEFAULT_SIZE_INPUTS = SizeInputs()


def read_size_inputs(path: Path | str) -> SizeInputs:
    """Inputs from a YAML file that names those to change. Raises `InputError` for an unknown key or a bad value."""
    from pydantic import RootModel

    from ..core.yaml_files import read_yaml

    return read_yaml(path, RootModel[SizeInputs]).root
