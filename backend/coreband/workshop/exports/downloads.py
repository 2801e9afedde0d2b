"""A file on its way to someone's disk."""

import re
import unicodedata
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from tempfile import TemporaryFile
from typing import IO, NamedTuple

_LONGEST_STEM = 60
_CHUNK_BYTES = 256 * 1024


class Download(NamedTuple):
    name: str
    chunks: Iterable[bytes]


def file_name(session_name: str, ending: str) -> str:
    """Letters, digits and hyphens before the ending, so that it is safe on any disk."""
    letters = (each if unicodedata.category(each)[0] in "LMN" else "-" for each in session_name)
    stem = re.sub("-+", "-", "".join(letters).lower())[:_LONGEST_STEM].strip("-")
    return f"{stem or 'session'}-{ending}"


def spooled(write: Callable[[IO[bytes]], None]) -> Iterator[bytes]:
    """Has `write` fill a temporary file at once, and returns the file's chunks.

    So a failure is known before the first byte of the response is sent.
    """
    with ExitStack() as on_failure:
        file = on_failure.enter_context(TemporaryFile())
        write(file)
        on_failure.pop_all()
    chunks = _drained(file)
    weakref.finalize(chunks, file.close)  # A caller may hang up before the first chunk.
    return chunks


def _drained(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        while chunk := file.read(_CHUNK_BYTES):
            yield chunk
