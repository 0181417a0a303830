"""A released import path. `write_files` is in `core.files`."""

from .core.files import write_files

__all__ = ["write_files"]
