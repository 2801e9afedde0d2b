"""Lines of JSON in a gzip file, written and read one at a time and within limits."""

import gzip
import json
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, Any, TypeVar

from pydantic import BaseModel, ValidationError

from coreband.errors import ConflictError, Flaw, InvalidInputError, LimitError
from coreband.model.files import parse_json
from coreband.model.schema.validation import flaws_of
from coreband.workshop.archive.schemas import FORMAT, Header, Line
from coreband.workshop.queue.service import JobFailedError

MIB = 1024**2
MOST_BYTES = 256 * MIB
MOST_UNPACKED_BYTES = 1024 * MIB
LONGEST_LINE = 32 * MIB
MOST_LINES = 20_000

TOO_MANY_BYTES = f"The archive is over the limit of {MOST_BYTES // MIB} MiB."
_NO_ARCHIVE = "This is not a session archive. Choose a file that Coreband saved as one."

Shape = TypeVar("Shape", bound=BaseModel)


def flaw(field: str, cause: str) -> InvalidInputError:
    return InvalidInputError(Flaw(field, cause))


def pack(lines: Iterable[Line], file: IO[bytes]) -> None:
    """Writes the lines with gzip. Raises LimitError for an archive too large to be opened again."""
    counter = _LimitCounter()
    with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file) as packed:
        for line in lines:
            content = line.model_dump_json().encode() + b"\n"
            counter.add(content)
            packed.write(content)
    if file.tell() > MOST_BYTES:
        raise LimitError(TOO_MANY_BYTES)


class Reader:
    """Reads an archive's lines, looking one ahead. The file may be packed or unpacked."""

    def __init__(self, file: IO[bytes]) -> None:
        packed = file.read(2) == b"\x1f\x8b"
        file.seek(0)
        self._source = gzip.GzipFile(fileobj=file, mode="rb") if packed else file
        self._counter = _LimitCounter()
        self._taken = 0
        self._next: dict[str, Any] | None = self._first_line()

    def next_is(self, shape: type[BaseModel]) -> bool:
        return self._next is not None and self._next.get("kind") == _kind_of(shape)

    def take(self, shape: type[Shape]) -> Shape:
        if self._next is None:
            raise flaw("", "The archive breaks off before its end. Save or copy it again.")
        self._taken = self._counter.lines
        with self.checking():
            if not self.next_is(shape):
                raise flaw("kind", f"must be {_kind_of(shape)!r} here")
            line = _validated(shape, self._next)
        self._next = self._read()
        return line

    def end(self) -> None:
        if self._next is not None:
            raise flaw(f"line {self._counter.lines}", "there is more after the end of the archive")

    @contextmanager
    def checking(self, number: int | None = None) -> Iterator[None]:
        """Adds a line's number to any flaw raised inside, by default the line last taken."""
        place = f"line {number or self._taken}"
        try:
            yield
        except InvalidInputError as error:
            placed = (Flaw(f"{place}, {field}".rstrip(", "), cause) for field, cause in error.flaws)
            raise InvalidInputError(*placed) from None
        except (ConflictError, JobFailedError) as error:
            raise flaw(place, str(error)) from None

    def _first_line(self) -> dict[str, Any]:
        try:
            header = json.loads(self._line(most=MIB))
        except (ValueError, RecursionError):
            header = None
        if not isinstance(header, dict) or header.get("kind") != _kind_of(Header):
            raise flaw("", _NO_ARCHIVE)
        if isinstance(stated := header.get("format"), int) and stated != FORMAT:
            raise flaw(
                "",
                f"This archive has format {stated!s:.20}, and this Coreband reads "
                f"format {FORMAT}. Upgrade Coreband to open it.",
            )
        return header

    def _read(self) -> dict[str, Any] | None:
        while content := self._line(most=LONGEST_LINE + 1):
            if content.strip():
                with self.checking(self._counter.lines):
                    return _parsed(content)
        return None

    def _line(self, most: int) -> bytes:
        try:
            content = self._source.readline(most)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise flaw("", "The archive is damaged or cut short. Save or copy it again.") from None
        if content:
            self._counter.add(content)
        return content


class _LimitCounter:
    def __init__(self) -> None:
        self.lines = self._bytes = 0

    def add(self, line: bytes) -> None:
        self.lines += 1
        self._bytes += len(line)
        if len(line) > LONGEST_LINE:
            limit = f"{LONGEST_LINE // MIB} MiB in one line"
        elif self._bytes > MOST_UNPACKED_BYTES:
            limit = f"{MOST_UNPACKED_BYTES // MIB:,} MiB when unpacked"
        elif self.lines > MOST_LINES:
            limit = f"{MOST_LINES:,} lines"
        else:
            return
        raise LimitError(f"The archive is over the limit of {limit}.")


def _kind_of(shape: type[BaseModel]) -> str:
    return str(shape.model_fields["kind"].default)


def _parsed(content: bytes) -> dict[str, Any]:
    try:
        data = parse_json(content.rstrip())
    except InvalidInputError as error:
        flaws = (Flaw(field.removeprefix("line 1, "), cause) for field, cause in error.flaws)
        raise InvalidInputError(*flaws) from None
    if not isinstance(data, dict):
        raise flaw("", "must be an object")
    return data


def _validated(shape: type[Shape], data: dict[str, Any]) -> Shape:
    """Validates by way of JSON text, which refuses what no database takes:

    1e999, a lone surrogate.
    """
    try:
        text = json.dumps(data, allow_nan=False)
    except (ValueError, RecursionError):
        raise flaw("", "holds a number that is too large, or is nested too deeply") from None
    try:
        return shape.model_validate_json(text, extra="forbid")
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None
