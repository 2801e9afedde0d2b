"""Keeps standard output clean."""

import ctypes
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_STDOUT, _STDERR = 1, 2


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return _CONTROL_CHARACTERS.sub(" ", text)


@contextmanager
def stdout_diverted() -> Iterator[None]:
    """Sends standard output to standard error, also where a C library such as HiGHS prints."""
    sys.stdout.flush()
    original = os.dup(_STDOUT)
    os.dup2(_STDERR, _STDOUT)
    try:
        yield
    finally:
        sys.stdout.flush()
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)  # C has a buffer of its own.
        os.dup2(original, _STDOUT)
        os.close(original)
