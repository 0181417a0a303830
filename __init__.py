"""Screen gas and water pipes along river dikes: FV (negligible flood risk) or VB (assess further).

`screen`, `corridor`, `analyse`, `train` and `validate` take paths as well as tables. The subpackages hold the rest.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .datasets.core.lazy import on_first_use
from .datasets.core.text import InputError

if TYPE_CHECKING:
    from .api import analyse, corridor, screen, train, validate

    __version__: str

__all__ = ["InputError", "__version__", "analyse", "corridor", "screen", "train", "validate"]

_PACKAGES = ("analysis", "datasets", "decision", "reports", "rules", "training")
_find = on_first_use(__name__, {"api": "analyse corridor screen train validate"})


def __getattr__(name: str) -> Any:
    """Load a name when it is first asked for, so that `--help` waits for no library."""
    if name == "__version__":
        from importlib.metadata import version

        return version(__name__)
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    return _find(name)


def __dir__() -> list[str]:
    return sorted({*__all__, *_PACKAGES})
