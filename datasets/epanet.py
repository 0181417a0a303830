"""A released import path. `read_network` is in `mains.epanet`."""

from .mains.epanet import read_network

__all__ = ["read_network"]
