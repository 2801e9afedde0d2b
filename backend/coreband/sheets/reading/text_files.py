"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from coreband.sheets.layout import unguarded
from coreband.sheets.reading import limits
from coreband.sheets.reading.encodings import doubt_about, guess_code_page, unicode_encoding
from coreband.sheets.reading.grid import InputCell, Sheet
from coreband.sheets.reading.limits import input_error
from coreband.sheets.reading.numbers import is_number

_SEPARATORS = "\t;,|"
_SAMPLE_LENGTH = 64 * 1024
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_text(content: bytes, encoding: str | None) -> Sheet:
    chosen = encoding or unicode_encoding(content)
    used = chosen or guess_code_page(content)
    text = _decode(content, used).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    _require_table(text[:_SAMPLE_LENGTH])
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fit(text[:_SAMPLE_LENGTH], each))
    return Sheet(
        rows=list(_rows(text, separator)),
        separator=separator,
        encoding=encoding or (None if chosen else used),
        notices=[] if chosen else [doubt_about(content, used)],
    )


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
        raise input_error("This is not a spreadsheet. Coreband reads XLSX, CSV and TSV.")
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

    def remembered() -> Iterator[str]:
        for match in re.finditer(r"[^\n]*\n|[^\n]+", text):
            if match[0].count(separator) > limits.LONGEST_CELL:
                limits.check_extent(1, limits.LONGEST_CELL)
            lines.append(match[0])
            yield match[0]

    reader = csv.reader(remembered(), delimiter=separator, skipinitialspace=True)
    try:
        for record in reader:
            if len(lines) > 1 or lines[0].count('"') % 2:
                unpadded = (re.sub(r'" +(?=[,;|\t\n])', '"', line) for line in lines)
                next(csv.reader(unpadded, delimiter=separator, skipinitialspace=True, strict=True))
            lines.clear()
            yield record
    except csv.Error:
        cause = 'a cell opens with a quote (") that is not closed, or is far too long'
        raise input_error(cause, f"line {reader.line_num - len(lines) + 1}") from None
