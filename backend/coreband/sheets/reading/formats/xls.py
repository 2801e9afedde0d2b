"""XLS, the binary format of Excel 97 to 2003."""

import json
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

from coreband.sheets.reading import limits
from coreband.sheets.reading.formats.number_formats import format_of, number_cell
from coreband.sheets.reading.formats.workbooks import SCALED, STRUCK, Grid, Run, joined
from coreband.sheets.reading.grid import InputCell, Sheet, ShownCell
from coreband.sheets.reading.limits import input_error

SIGNATURE = b"\xd0\xcf\x11\xe0"
_PROGRAM = Path(__file__).with_name("xls_process.py")
_ALL_ROWS = 65_536
_OUT_OF_MEMORY = 3
_LOCKED = "The workbook has a password. Open it, and save a copy without one."


class Xls:
    def __init__(self, content: bytes) -> None:
        # An XLSX with a password comes in the same container as an XLS.
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise input_error(_LOCKED)
        self._content = content
        self._tops = self._ask(None, limits.TOP_ROWS)
        sheets = self._tops["sheets"]
        limits.check_sheets(len(sheets))
        self.names: list[str] = [sheet["name"] for sheet in sheets]
        self.hidden: set[str] = {sheet["name"] for sheet in sheets if sheet["hidden"]}
        self.active: str | None = next((each["name"] for each in sheets if each["active"]), None)

    def top(self, name: str) -> list[list[InputCell]]:
        return _grid(self._tops, self.names.index(name)).rows

    def sheet(self, name: str) -> Sheet:
        return _grid(self._ask(self.names.index(name), _ALL_ROWS), 0).sheet(name, self.names)

    def _ask(self, sheet: int | None, most_rows: int) -> Any:
        request = {
            "sheet": sheet,
            "most_rows": most_rows,
            "most_cells": limits.MOST_CELLS + 1,  # The one too many has the sheet refused.
            "most_memory": limits.MOST_MEMORY,
        }
        try:
            done = subprocess.run(
                [sys.executable, "-P", _PROGRAM, json.dumps(request)],
                input=self._content,
                capture_output=True,
                timeout=limits.MOST_SECONDS / 2,  # It runs twice.
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise input_error(limits.TOO_SLOW) from None
        if done.returncode == _OUT_OF_MEMORY:
            raise input_error(limits.TOO_MUCH_MEMORY)
        if b"Workbook is encrypted" in done.stderr:
            raise input_error(_LOCKED)
        if done.returncode:
            raise ValueError(done.stderr.decode(errors="replace")[-500:])
        return json.loads(done.stdout)


def _grid(book: Any, position: int) -> Grid:
    sheet, fonts, grid = book["sheets"][position], dict(enumerate(book["fonts"])), Grid()
    styles = [(format_of(number, code), font) for number, code, font in book["styles"]]
    for row, column, style, value, changes in sheet["cells"]:
        shown, font = styles[style]
        if isinstance(value, float):
            struck = STRUCK if fonts.get(font, (False, False))[1] else None
            cell = number_cell(value, shown, from_1904=book["from_1904"])
            grid.put(row, column, cell, SCALED if shown.scaled else struck)
        else:
            text = book["texts"][value]
            stretches = pairwise([(0, font), *(changes or []), (len(text), font)])
            runs = [Run(text[at:end], *fonts.get(own, ())) for (at, own), (end, _) in stretches]
            grid.put(row, column, *joined(runs))
    for row, column in sheet["uncalculated"]:
        grid.put(row, column, ShownCell(kind="uncalculated", text="=…"))
    for row in sheet["hidden_rows"]:
        grid.hide_rows(row, row)
    for column in sheet["hidden_columns"]:
        grid.hide_columns(column, column)
    for merge in sheet["merges"]:
        grid.merge(*merge)
    return grid
