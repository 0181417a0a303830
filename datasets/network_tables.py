"""A released import path. `place_valves` is in `mains.network_tables`."""

from .mains.network_tables import place_valves

__all__ = ["place_valves"]
