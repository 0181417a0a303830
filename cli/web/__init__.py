"""The local page: forms for one pipe, for files and for a corridor."""

from .app import create_app
from .server import address_of, open_server, run_until_stopped

__all__ = ["address_of", "create_app", "open_server", "run_until_stopped"]
