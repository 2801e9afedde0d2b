"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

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
        raise input_error("This is HTML, XML or JSON. Save the table as XLSX or CSV.")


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
        for line, following in pairwise(chain(_lines(text, separator), [""])):
            starts_record = not lines and '"' in line
            lines.append(
                _with_dittos_quoted(line, following, separator, width) if starts_record else line
            )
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


def _lines(text: str, separator: str) -> Iterator[str]:
    for match in re.finditer(r"[^\n]*\n|[^\n]+", text):
        if match[0].count(separator) > limits.LONGEST_CELL:
            limits.check_extent(1, limits.LONGEST_CELL)
        yield match[0]


def _strict_reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _with_dittos_quoted(line: str, following: str, separator: str, width: int) -> str:
    """A quote alone in a cell would pair with the next one, and swallow the row between them.

    It is a ditto mark if the line is then as wide as the row above. At the end of a line it may
    also open a cell that starts with a line break, so there the next line must be a row too.
    """
    edge = re.escape(separator)
    mended, count = re.subn(rf'(?<![^{edge}]) *" *(?={edge}|$)', '""""', line)
    continued = following.strip() and following.count(separator) < width - 1
    if not count or (continued and mended.endswith('""""\n')):
        return line
    try:
        return mended if len(next(_strict_reader([mended], separator))) == width else line
    except csv.Error:
        return line
