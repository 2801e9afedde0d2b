"""How kernels are compiled: cached on disk where possible, and free of the interpreter lock.

Numba takes the first writable one of `NUMBA_CACHE_DIR`, the package's folder and the user's cache
folder. With none of them, each process compiles for itself.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])
FIRST = cast(int, np.int64(0))
"""A plain 0 as an argument would have Numba compile the callee twice."""


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing.

    It counts no references, which threads that share an array would otherwise fight over.
    """
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a small kernel into each of its callers."""
    return _compile(function, _nrt=False, forceinline=True)


def allocating_kernel(function: Function) -> Function:
    """Compile a function that makes arrays of its own."""
    return _compile(function, _nrt=True)


class _OptionalCache(FunctionCache):
    """A cache whose failures cost a compilation and nothing else."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:  # noqa: BLE001 - Unpickling a damaged file can raise anything.
            with suppress(OSError):  # With an empty index, the next save replaces the file.
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # A full disk, or a damaged index that could not be emptied.
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def _compile(function: Function, **options: Any) -> Function:
    # Numba's cache misses edits to a callee in another file, so the name carries a digest of them.
    function.__qualname__ += "_" + _digest_of_imports(function)
    compiled = numba.njit(function, nogil=True, error_model="numpy", **options)
    # As `cache=True` does, with Numba's own class. RuntimeError says that no folder is writable.
    with suppress(RuntimeError):
        compiled._cache = _OptionalCache(function)  # type: ignore[no-untyped-call]
    return cast(Function, compiled)


def _digest_of_imports(function: Callable[..., Any]) -> str:
    digest = hashlib.sha256(Path(function.__code__.co_filename).read_bytes())
    digest.update(Path(__file__).with_name("simd.py").read_bytes())
    for value in function.__globals__.values():
        if is_jitted(value) and value.py_func.__module__ != function.__module__:
            digest.update(value.py_func.__qualname__.encode())
    return digest.hexdigest()[:8]
