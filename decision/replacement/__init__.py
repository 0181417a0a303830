"""When to renew a pipe, what that will cost, and how often it leaks."""

from typing import TYPE_CHECKING

from ...datasets.core.lazy import on_first_use

if TYPE_CHECKING:
    from .economics import critical_break_rate, life_cycle_optimum, walski_years
    from .economics_study import PipeEconomics, study_economics
    from .forecast import Forecast, forecast_replacement
    from .forecast_groups import typed_inventory
    from .plan import Plan, read_plan, window_plan
    from .rates import ObservedRates, observed_rates
    from .windows import renewal_window

__all__ = [
    "Forecast",
    "ObservedRates",
    "PipeEconomics",
    "Plan",
    "critical_break_rate",
    "forecast_replacement",
    "life_cycle_optimum",
    "observed_rates",
    "read_plan",
    "renewal_window",
    "study_economics",
    "typed_inventory",
    "walski_years",
    "window_plan",
]

__getattr__ = on_first_use(
    __name__,
    {
        "economics": "critical_break_rate life_cycle_optimum walski_years",
        "economics_study": "PipeEconomics study_economics",
        "forecast": "Forecast forecast_replacement",
        "forecast_groups": "typed_inventory",
        "plan": "Plan read_plan window_plan",
        "rates": "ObservedRates observed_rates",
        "windows": "renewal_window",
    },
)
