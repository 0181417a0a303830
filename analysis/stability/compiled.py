"""The three ways in which the loops are compiled. Each is cached on disk, so only the first run waits.

The cache lies beside this file, or in the user's own cache folder where the install folder is read-only.
"""

import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = ("cells.py", "slices.py", "equilibrium.py", "optimiser.py", "compiled.py")
_SOURCE_DIGEST = zlib.crc32(b"".join(Path(__file__).with_name(name).read_bytes() for name in _SOURCES))


def _compiler(**options: Any) -> Callable[[Function], Function]:
    jit: Any = numba.njit

    def compile_cached(function: Function) -> Function:
        # numba names a cache file after the function, and would keep it when only a callee's file has changed.
        function.__qualname__ += f"_{_SOURCE_DIGEST:08x}"
        try:
            return jit(cache=True, error_model="numpy", **options)(function)
        except RuntimeError:  # neither the install folder nor the user's cache folder can be written
            return jit(error_model="numpy", **options)(function)

    return compile_cached


def is_ready(function: Any) -> bool:
    """Whether this function has been compiled already, in this process or in an earlier one."""
    folder = function.stats.cache_path
    pattern = f"*.{function.__qualname__}-*.py{sys.version_info.major}{sys.version_info.minor}.nbi"
    return bool(function.signatures or (folder and any(Path(folder).glob(pattern))))


compiled = _compiler()
# Without numba's reference counts, which cost a third of a short call. Such a function cannot allocate.
# Its sums may be taken in any order, so that they vectorise. NaN and infinity keep their meaning.
lean = _compiler(_nrt=False, fastmath={"reassoc", "contract", "arcp", "nsz"})
inlined = _compiler(_nrt=False, fastmath={"reassoc", "contract", "arcp", "nsz"}, forceinline=True)
