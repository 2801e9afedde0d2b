"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from coreband.sheets.layout import unguarded
from coreband.sheets.reading import limits
from coreband.sheets.reading.formats.encodings import doubt_about, guess_code_page, unicode_encoding
from coreband.sheets.reading.formats.pabulib import is_pabulib, read_pabulib
from coreband.sheets.reading.grid import InputCell, Sheet
from coreband.sheets.reading.limits import input_error
from coreband.sheets.reading.numbers import is_number

_SEPARATORS = "\t;,|"
_SAMPLE_LENGTH = 64 * 1024
_MOST_LINES = 10 * limits.MOST_ROWS
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_text(content: bytes, encoding: str | None) -> Sheet:
    chosen = encoding or unicode_encoding(content)
    used = chosen or guess_code_page(content)
    text = _decode(content, used).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    _require_table(text[:_SAMPLE_LENGTH])
    sheet = read_pabulib(text) if is_pabulib(text) else _read_table(text)
    doubts = [] if chosen else [doubt_about(content, used)]
    guessed = encoding or (None if chosen else used)
    return sheet.model_copy(update={"encoding": guessed, "notices": doubts + sheet.notices})


def _read_table(text: str) -> Sheet:
    if declared := re.match(r'"?sep=([^"\n])"?[,;\t]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fit(text[:_SAMPLE_LENGTH], each))
    notices = []
    if '\\"' in text and not _is_well_quoted(text, separator):
        doubled = re.sub(r'\\([\\"])', lambda match: match[1].replace('"', '""'), text)
        if _is_well_quoted(doubled, separator):
            text = doubled
            notices.append('A backslash before a quote (\\") is read as the quote alone.')
    return Sheet(rows=list(_rows(text, separator)), separator=separator, notices=notices)


def _is_well_quoted(text: str, separator: str) -> bool:
    try:
        deque(_strict_reader(islice(_lines(text, separator), _MOST_LINES), separator), maxlen=0)
    except csv.Error:
        return False
    return True


def _decode(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise input_error(
            f"is not {encoding} text; save the file as UTF-8", f"line {line}"
        ) from None
    except (LookupError, ValueError):
        raise input_error(f"there is no text encoding {encoding!r}", "encoding") from None


def _require_table(sample: str) -> None:
    if not sample.strip():
        raise input_error("The file is empty.")
    if len(_CONTROLS.findall(sample)) > len(sample) / 50 or sample.startswith("%PDF"):
        raise input_error(
            "This is not a spreadsheet. Coreband reads XLSX, XLS, ODS, CSV, TSV and Pabulib."
        )
    if re.match(r'\s*(<[?!]|<html|<table|\{\s*"|\[\s*\{)', sample, re.IGNORECASE):
        raise input_error(
            "This is HTML, XML or JSON. Save the table as XLSX or CSV."
            " A model file opens on Sessions, with “From a saved file”."
        )


def _fit(sample: str, separator: str) -> int:
    """The right separator sets the most numbers free, in rows of one length."""
    reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
    rows = [row for row in islice(reader, 100) if len(row) > 1]
    alike = max(Counter(map(len, rows)).values(), default=0)
    return alike + sum(is_number(cell) for row in rows for cell in row[: limits.MOST_COLUMNS])


def _rows(text: str, separator: str) -> Iterator[list[InputCell]]:
    empty_rows = widest = 0
    # Excel may save a million empty rows below the table.
    end = text.find("\n", len(text.rstrip(f"\n {separator}")))
    for number, record in enumerate(_records(text[:end] if end > 0 else text, separator), start=1):
        if len(record) > limits.MOST_COLUMNS and not any(record[limits.MOST_COLUMNS :]):
            del record[max((at + 1 for at, cell in enumerate(record) if cell), default=0) :]
        if not "".join(record).strip():
            limits.check_extent(number, 0)
            empty_rows += 1
            continue
        widest = max(widest, len(record))
        limits.check_extent(number, widest)
        if max(map(len, record)) > limits.LONGEST_CELL:
            raise input_error(
                f"has a cell of over {limits.LONGEST_CELL:,} characters", f"row {number}"
            )
        yield from ([] for _ in range(empty_rows))
        empty_rows = 0
        yield [unguarded(cell) for cell in record]


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """Forgives a stray quote within a line, but not one that swallows the lines after it."""
    lines: list[str] = []
    width = 0

    def remembered() -> Iterator[str]:
        end = 0
        for line in _lines(text, separator):
            start, end = end, end + len(line)
            quoted = None if lines else _with_dittos_quoted(line, separator, width)
            ditto = quoted and not _is_a_record_as_it_stands(text, start, separator, width)
            lines.append(quoted if quoted and ditto else line)
            yield lines[-1]

    reader = csv.reader(remembered(), delimiter=separator, skipinitialspace=True)
    try:
        for record in reader:
            if len(lines) > 1 or lines[0].count('"') % 2:
                unpadded = (re.sub(r'" +(?=[,;|\t\n])', '"', line) for line in lines)
                next(_strict_reader(unpadded, separator))
            lines.clear()
            width = len(record) if len(record) > 1 else width
            yield record
    except csv.Error:
        cause = 'a cell opens with a quote (") that is not closed, or is far too long'
        raise input_error(cause, f"line {reader.line_num - len(lines) + 1}") from None


def _lines(text: str, separator: str, start: int = 0) -> Iterator[str]:
    for match in _LINE.finditer(text, start):
        if match[0].count(separator) > limits.LONGEST_CELL:
            limits.check_extent(1, limits.LONGEST_CELL)
        yield match[0]


def _strict_reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _with_dittos_quoted(line: str, separator: str, width: int) -> str | None:
    """The line with each lone quote as a cell's text, if that makes it as wide as the row above."""
    if '"' not in line:
        return None
    edge = re.escape(separator)
    quoted, count = re.subn(rf'(?<![^{edge}]) *" *(?={edge}|$)', '""""', line)
    with suppress(csv.Error):
        if count and len(next(_strict_reader([quoted], separator))) == width:
            return quoted
    return None


def _is_a_record_as_it_stands(text: str, start: int, separator: str, width: int) -> bool:
    """Two ditto marks also pair up as quotes, but then each line between them is a row too."""
    reader = csv.reader(_lines(text, separator, start), delimiter=separator, strict=True)
    try:
        if len(next(reader)) != width:
            return False
    except csv.Error:
        return False
    lines = list(islice(_lines(text, separator, start), reader.line_num))
    quoted = [_with_dittos_quoted(line, separator, width) or line for line in lines if line.strip()]
    if _is_standard("".join(lines), separator) and not all(
        _is_standard(line, separator) for line in quoted
    ):
        return True
    widths = {len(next(csv.reader([line], delimiter=separator))) for line in quoted}
    return len(lines) == 1 or widths != {width}


def _is_standard(record: str, separator: str) -> bool:
    """Whether its quotes are as RFC 4180 has them: around a whole cell, and doubled inside."""
    edge = re.escape(separator)
    cell = rf'(?:"(?:[^"]|"")*+"|[^"{edge}\n]*+)'
    return bool(re.fullmatch(rf"{cell}(?:{edge}{cell})*+\n?", record))
