"""Records, file readers, published tables and the example."""

from typing import TYPE_CHECKING

from .core.lazy import on_first_use
from .core.text import InputError, Text

if TYPE_CHECKING:
    from .core.records import DikeShape, Position
    from .core.settings import Settings, read_settings
    from .mains.breaks import read_breaks
    from .mains.epanet import read_network
    from .mains.inventory import parse_inventory, read_inventory
    from .mains.network_tables import place_valves
    from .pipes.listing import list_pipes
    from .published.rate_tables import RateTable, read_leak_rates
    from .published.tables import leak_rates
    from .sources import read_dikes, read_pipes

__all__ = [
    "DikeShape",
    "InputError",
    "Position",
    "RateTable",
    "Settings",
    "Text",
    "leak_rates",
    "list_pipes",
    "parse_inventory",
    "place_valves",
    "read_breaks",
    "read_dikes",
    "read_inventory",
    "read_leak_rates",
    "read_network",
    "read_pipes",
    "read_settings",
]

__getattr__ = on_first_use(
    __name__,
    {
        "mains.breaks": "read_breaks",
        "mains.inventory": "parse_inventory read_inventory",
        "pipes.listing": "list_pipes",
        "published.tables": "leak_rates",
        "published.rate_tables": "RateTable read_leak_rates",
        "core.records": "DikeShape Position",
        "core.settings": "Settings read_settings",
        "mains.epanet": "read_network",
        "mains.network_tables": "place_valves",
        "sources": "read_dikes read_pipes",
    },
)
