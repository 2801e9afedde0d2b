"""Runs xlrd in a process of its own, since a damaged file can make it loop or fill the memory.

The workbook comes on standard input, and its cells leave as JSON. It imports nothing of Coreband,
so that it starts quickly.
"""

import io
import json
import struct
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import xlrd

_FORMULA, _END, _ENGINE = 0x06, 0x0A, 0x1C1
_NO_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")


def main(sheet: int | None, most_rows: int, most_cells: int, most_memory: int) -> dict[str, Any]:
    """With no `sheet`, gives every sheet."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS has no such limit either.
            resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    book = xlrd.open_workbook(
        file_contents=sys.stdin.buffer.read(),
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    texts: dict[str, int] = {}
    sheets = []
    for index in range(book.nsheets) if sheet is None else [sheet]:
        found = book.sheet_by_index(index)
        cells = list(islice(_cells(found, most_rows, texts), most_cells))
        formulas = [at for at in _uncalculated(book, index) if at[0] <= most_rows][:most_cells]
        sheets.append(_sheet(found) | {"cells": cells, "uncalculated": formulas})
        book.unload_sheet(index)
    codes = {key: each.format_str for key, each in book.format_map.items()}
    return {
        "sheets": sheets,
        "texts": list(texts),
        "from_1904": bool(book.datemode),
        "fonts": [(font.escapement == 1, bool(font.struck_out)) for font in book.font_list],
        "styles": [(xf.format_key, codes.get(xf.format_key), xf.font_index) for xf in book.xf_list],
    }


def _sheet(sheet: Any) -> dict[str, Any]:
    return {
        "name": sheet.name,
        "hidden": bool(sheet.visibility),
        "active": bool(sheet.sheet_visible),
        "hidden_rows": [at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden],
        "hidden_columns": [at + 1 for at, each in sheet.colinfo_map.items() if each.hidden],
        "merges": [(left + 1, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells],
    }


def _cells(sheet: Any, most_rows: int, texts: dict[str, int]) -> Iterator[tuple[Any, ...]]:
    """Row, column, style, and a float or else a text's number, with where its fonts change."""
    for row in range(min(sheet.nrows, most_rows)):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        for column, (kind, stored) in enumerate(cells):
            if stored == "":
                continue
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                value: float = float(stored)
            else:
                value = texts.setdefault(_text(kind, stored), len(texts))
            fonts = sheet.rich_text_runlist_map.get((row, column))
            yield row + 1, column + 1, sheet.cell_xf_index(row, column), value, fonts


def _uncalculated(book: Any, index: int) -> list[tuple[int, int]]:
    """The rows and columns of a sheet's formulas, if a program that cannot calculate wrote them.

    Such a program leaves 0 or an empty text as every result, and names no calculation engine.
    xlrd gives only the results, so the records are read here.
    """
    if any(kind == _ENGINE for kind, _ in _records(book, book.base)):
        return []
    formulas = [data for kind, data in _records(book, book._sh_abs_posn[index]) if kind == _FORMULA]
    if any(data[6:14] not in _NO_RESULTS for data in formulas):
        return []
    places = (struct.unpack_from("<HH", data) for data in formulas)
    return [(row + 1, column + 1) for row, column in places]


def _records(book: Any, start: int) -> Iterator[tuple[int, bytes]]:
    """The kind and the data of each record, up to the end of that part of the workbook."""
    while start + 4 <= len(book.mem):
        kind, length = struct.unpack_from("<HH", book.mem, start)
        if kind == _END:
            return
        yield kind, book.mem[start + 4 : start + 4 + length]
        start += 4 + length


def _text(kind: int, stored: Any) -> str:
    if kind == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(stored, "#N/A"))
    return str(bool(stored)).upper() if kind == xlrd.XL_CELL_BOOLEAN else str(stored)


if __name__ == "__main__":
    try:
        sys.stdout.write(json.dumps(main(**json.loads(sys.argv[1]))))
    except MemoryError:
        sys.exit(3)
