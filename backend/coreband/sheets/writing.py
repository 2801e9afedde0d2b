"""Tables as CSV and XLSX, a row at a time. Numbers stay numbers, and text stays text."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from tempfile import TemporaryDirectory
from typing import IO, Any, NamedTuple

from xlsxwriter import Workbook

from coreband.errors import LimitError
from coreband.sheets.layout import guarded, plain_number

OutputCell = str | float | None

MOST_WORKBOOK_CELLS = 2_000_000
_MOST_WORKBOOK_ROWS = 1_048_576
_MOST_WORKBOOK_COLUMNS = 16_384
_CHUNK_CHARACTERS = 256 * 1024


class Table(NamedTuple):
    name: str
    header: Sequence[OutputCell]
    rows: Iterable[Sequence[OutputCell]]
    row_count: int
    notes: Sequence[str]
    """How to read it. A workbook has them on a second sheet."""


def csv_chunks(table: Table) -> Iterator[bytes]:
    """UTF-8 after a byte-order mark, without which Excel misreads every accent."""
    text = io.StringIO()
    text.write("\ufeff")
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, table.header))
    for row in table.rows:
        writer.writerow(map(_csv_cell, row))
        if text.tell() >= _CHUNK_CHARACTERS:
            yield text.getvalue().encode()
            text.seek(0)
            text.truncate()
    yield text.getvalue().encode()


def write_workbook(table: Table, file: IO[bytes]) -> None:
    _require_fit(table.row_count + 1, len(table.header))
    with (
        TemporaryDirectory() as scratch,
        Workbook(file, {"constant_memory": True, "tmpdir": scratch}) as book,
    ):
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        # Formatted as text, a cell stays text when it is edited too.
        text = book.add_format({"num_format": "@"})
        sheet = book.add_worksheet(table.name)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, table.row_count, len(table.header) - 1)
        for column, title in enumerate(table.header):
            sheet.set_column(column, column, _width(str(title)))
        _write_row(sheet, 0, table.header, heading)
        for number, row in enumerate(table.rows, start=1):
            _write_row(sheet, number, row, text)
        about = book.add_worksheet("About")
        about.set_column(0, 0, 100)
        wrapped = book.add_format({"text_wrap": True})
        for number, note in enumerate(table.notes):
            _write_row(about, number, [note], wrapped)


class _EveryDigit(float):
    """XlsxWriter asks for 16 digits, and some numbers need 17 to be read back the same."""

    def __format__(self, _specification: str) -> str:
        return plain_number(self)


def _csv_cell(cell: OutputCell) -> str | float | None:
    if isinstance(cell, str):
        return guarded(cell)
    return plain_number(cell) if isinstance(cell, float) else cell


def _write_row(sheet: Any, number: int, row: Sequence[OutputCell], text_format: Any) -> None:
    for column, cell in enumerate(row):
        if isinstance(cell, str):
            sheet.write_string(number, column, cell, text_format)
        elif cell is not None:
            sheet.write_number(number, column, _EveryDigit(cell))


def _width(title: str) -> int:
    return 36 if title in {"Name", "Description"} else min(max(len(title) + 4, 9), 22)


def fits_workbook(rows: int, columns: int) -> bool:
    too_large = rows > _MOST_WORKBOOK_ROWS or columns > _MOST_WORKBOOK_COLUMNS
    return not too_large and rows * columns <= MOST_WORKBOOK_CELLS


def _require_fit(rows: int, columns: int) -> None:
    if not fits_workbook(rows, columns):
        raise LimitError(
            f"{rows:,} rows of {columns:,} columns are too many for a workbook, which holds at "
            f"most {MOST_WORKBOOK_CELLS:,} cells. Download the table as CSV."
        )
