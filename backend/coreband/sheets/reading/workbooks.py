"""XLSX, streamed cell by cell so that a limit stops the reading at once.

openpyxl's own row reader hides merged cells and takes an uncalculated formula for a blank, so this
drives its cell parser directly.
"""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from defusedxml.ElementTree import iterparse
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser

from coreband.errors import CorebandError
from coreband.model.wording import counted
from coreband.sheets.layout import plain_number
from coreband.sheets.reading import limits
from coreband.sheets.reading.grid import InputCell, Sheet, ShownCell
from coreband.sheets.reading.limits import input_error

_WIDEST_ROW = 16_384


@contextmanager
def _explained() -> Iterator[None]:
    """A damaged file can fail anywhere in zipfile, the XML parser or openpyxl."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except CorebandError:
        raise
    except Exception as error:
        cause = "This is not a workbook that can be read. Open it, and save it as XLSX or CSV."
        raise input_error(cause) from error


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _explained():
            _check_unpacked_size(content)
            self._reader = ExcelReader(io.BytesIO(content), data_only=True, keep_links=False)
            self._reader.read_manifest()
            self._reader.read_strings()
            self._reader.read_workbook()
            apply_stylesheet(self._reader.archive, self._reader.wb)
            found = list(self._reader.parser.find_sheets())
            self._paths = {
                sheet.name: link.target for sheet, link in found if link.Type.endswith("worksheet")
            }
            self.names: list[str] = list(self._paths)
            self.hidden = {sheet.name for sheet, _ in found if sheet.state != "visible"}
            opened = found[self._reader.wb._active_sheet_index :][:1]
            self.active: str | None = opened[0][0].name if opened else None

    def sheet(self, name: str, most_rows: int | None = None) -> Sheet:
        """With `most_rows`, only the top of the sheet."""
        book = self._reader.wb
        with _explained(), self._reader.archive.open(self._paths[name]) as source:
            parser = WorkSheetParser(
                source, self._reader.shared_strings, True, book.epoch, book._date_formats
            )
            grid = _Grid(parser, book)
            for event, element in iterparse(source, events=("start", "end")):
                grid.take(event, element)
                if most_rows and len(grid.rows) > most_rows:
                    break
            hidden = f"The sheet has {counted(grid.hidden_rows, 'hidden row')}, read like the rest."
            notices = [hidden] if grid.hidden_rows else []
            return Sheet(name=name, others=self.names, rows=grid.rows, notices=notices)


class _Grid:
    def __init__(self, parser: Any, book: Any) -> None:
        self.rows: list[list[InputCell]] = []
        self.hidden_rows = 0
        self._width = 0
        self._parser = parser
        self._book = book
        self._body: Any = None

    def take(self, event: str, element: Any) -> None:
        match event, element.tag.rpartition("}")[2]:
            case "start", "sheetData":
                self._body = element
            case "start", "row":
                self._parser.row_counter = int(element.get("r", self._parser.row_counter + 1))
                self._parser.col_counter = 0
            case "end", "c":
                self._read_cell(element)
            case "end", "row":
                filled = len(self.rows) == self._parser.row_counter
                self.hidden_rows += filled and element.get("hidden") in ("1", "true")
                self._body.clear()
            case "end", "mergeCell":
                self._fill_down(element.get("ref"))

    def _read_cell(self, element: Any) -> None:
        parsed = self._parser.parse_cell(element)
        if parsed["column"] > _WIDEST_ROW:
            limits.check_extent(1, parsed["column"])
        formula = element.find("{*}f")
        if formula is not None and parsed["value"] is None and element.get("t") != "str":
            cell: InputCell = ShownCell(kind="uncalculated", text=f"={formula.text or ''}"[:200])
        else:
            cell = _cell(parsed["value"], self._format(parsed["style_id"]))
        if not isinstance(cell, str) or cell.strip():
            self._put(parsed["row"], parsed["column"], cell)

    def _format(self, style: int) -> str:
        if not style:
            return ""
        code = self._book._cell_styles[style].numFmtId
        if code < BUILTIN_FORMATS_MAX_SIZE:
            return str(BUILTIN_FORMATS.get(code, ""))
        return str(self._book._number_formats[code - BUILTIN_FORMATS_MAX_SIZE])

    def _put(self, row: int, column: int, cell: InputCell) -> None:
        self._width = max(self._width, column)
        limits.check_extent(max(row, len(self.rows)), self._width)
        self.rows += [[] for _ in range(row - len(self.rows))]
        cells = self.rows[row - 1]
        cells += [""] * (column - len(cells))
        cells[column - 1] = cell

    def _fill_down(self, merged: str) -> None:
        """Text merged down several rows holds for each. A number might be their sum, so stays."""
        left, top, _, bottom = range_boundaries(merged)
        for cells in self.rows[top - 1 : top]:
            if left <= len(cells) and isinstance(cells[left - 1], str):
                for row in range(top + 1, min(bottom, len(self.rows)) + 1):
                    self._put(row, left, cells[left - 1])


def _cell(value: object, number_format: str) -> InputCell:
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return _number(float(value), number_format) if math.isfinite(value) else "#NUM!"
        case datetime.date() | datetime.time() | datetime.timedelta():
            return ShownCell(kind="date", text=str(value).removesuffix(" 00:00:00"))
    return str(unescape(str(value)))[: limits.LONGEST_CELL]


def _number(number: float, number_format: str) -> InputCell:
    if "%" in re.sub(r'"[^"]*"|[\\_].', "", number_format):
        percent = float(f"{number * 100:.15g}")
        return ShownCell(kind="number", text=f"{plain_number(percent)}%", number=percent)
    if re.fullmatch("00+", number_format) and number.is_integer():
        padded = plain_number(number).zfill(len(number_format))
        return ShownCell(kind="number", text=padded, number=number)
    if sign := re.search(r"[$€£¥]", number_format.replace("[$", "[")):
        return ShownCell(kind="number", text=sign[0] + plain_number(number), number=number)
    return number


def _check_unpacked_size(content: bytes) -> None:
    """zipfile gives no more than a member declares, so the declared sizes can be trusted."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
    held = sum(
        member.file_size
        for member in members
        if not re.match(r"xl/(worksheets/[^/]*$|media/|pivotCache/|calcChain)", member.filename)
    )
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
