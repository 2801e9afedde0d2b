"""How kernels are compiled: cached on disk, and free of the interpreter lock."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])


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


def _compile(function: Function, **options: Any) -> Function:
    # Numba's cache misses edits to a callee in another file, so the name carries a digest of them.
    function.__qualname__ += "_" + _digest_of_imports(function)
    compiled = numba.njit(function, nogil=True, cache=True, error_model="numpy", **options)
    return cast(Function, compiled)


def _digest_of_imports(function: Callable[..., Any]) -> str:
    digest = hashlib.sha256(Path(function.__code__.co_filename).read_bytes())
    digest.update(Path(__file__).with_name("simd.py").read_bytes())
    for value in function.__globals__.values():
        if is_jitted(value) and value.py_func.__module__ != function.__module__:
            digest.update(value.py_func.__qualname__.encode())
    return digest.hexdigest()[:8]
