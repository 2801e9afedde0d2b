"""XLSX and ODS are zip archives of XML, which is streamed so that a limit stops it at once."""

import io
import re
import time
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from xml.parsers import expat

from coreband.sheets.reading import limits
from coreband.sheets.reading.limits import input_error

Attributes = dict[str, str]
Tag = tuple[str, Attributes | None, str]
"""A name without its namespace, the attributes or None for an end tag, and the text before it."""

_CHUNK_BYTES = 64 * 1024
_DEEPEST = 100
_NOT_HELD = re.compile(
    r"xl/(worksheets/[^/]*$|media/|pivotCache/|calcChain)|content\.xml$|Pictures/"
)


class Archive:
    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._deadline = time.thread_time() + limits.MOST_SECONDS
        _check_unpacked_size(self._zip.infolist())
        # Some programs write backslashes, or another letter case than they refer to.
        self._members = {_key(member.filename): member for member in self._zip.infolist()}

    def __contains__(self, path: str) -> bool:
        return _key(path) in self._members

    def tags(self, path: str) -> Iterator[Tag]:
        """An attribute in a namespace is named by that namespace, a space and its own name."""
        found: list[Tag] = []
        text, depth = "", 0

        def characters(more: str) -> None:
            nonlocal text
            text += more if len(text) <= limits.LONGEST_CELL else ""

        def start(name: str, attributes: Attributes) -> None:
            nonlocal text, depth
            found.append((_local(name), attributes, text))
            text, depth = "", depth + 1

        def end(name: str) -> None:
            nonlocal text, depth
            found.append((_local(name), None, text))
            text, depth = "", depth - 1

        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = characters
        parser.StartDoctypeDeclHandler = _refuse_entities
        with self._zip.open(self._members[_key(path)]) as source:
            while chunk := source.read(_CHUNK_BYTES):
                parser.Parse(chunk)
                if depth > _DEEPEST:
                    raise ValueError("the XML is nested too deeply")
                if time.thread_time() > self._deadline:
                    raise input_error(limits.TOO_SLOW)
                yield from found
                found.clear()
        parser.Parse(b"", True)
        yield from found

    def elements(self, path: str, name: str) -> list[Attributes]:
        return [found for tag, found, _ in self.tags(path) if tag == name and found is not None]


def _key(path: str) -> str:
    return path.replace("\\", "/").lstrip("/").casefold()


@lru_cache(maxsize=256)
def _local(name: str) -> str:
    return name.rpartition(" ")[2]


def _refuse_entities(*_declaration: object) -> None:
    raise ValueError("a document type could define entities that expand without bound")


def _check_unpacked_size(members: list[zipfile.ZipInfo]) -> None:
    """zipfile inflates no more than a member declares, so the declared sizes can be trusted."""
    if any(
        each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members
    ):
        raise ValueError("no spreadsheet uses this compression")
    held = sum(member.file_size for member in members if not _NOT_HELD.match(member.filename))
    sizes = (
        ("The workbook", sum(member.file_size for member in members), limits.MOST_UNPACKED_BYTES),
        ("The workbook's text and formatting", held, limits.MOST_BYTES_HELD),
    )
    for subject, size, most in sizes:
        if size > most:
            raise input_error(
                f"{subject} would unpack to {size / limits.MIB:,.0f} MiB, past the limit of"
                f" {most // limits.MIB} MiB. Save the sheet of projects alone, or as CSV."
            )
