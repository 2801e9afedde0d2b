"""A sheet to fill in, with three synthetic projects that show what a cell may hold."""

import csv
import io

from openpyxl import Workbook
from openpyxl.styles import Font

from coreband.sheets.reading.grid import letter_of

_ROWS: list[list[str | int]] = [
    ["Id", "Name", "Description", "District", "Cost", "Safety", "Access", "Environment"],
    ["P1", "School crossing", "Lights and an island", "North", 80_000, 8, "3..5", 2],
    ["P2", "River path", "Two kilometres, lit", "North", 240_000, "4 ± 1", 7, 9],
    ["P3", "Bus lane", "From the station to the square", "South", 150_000, 3, 9, "5..8"],
]
_WIDTHS = (8, 24, 34, 14, 14, 14, 14, 14)
_COST_COLUMN = _ROWS[0].index("Cost")
_TEXT_COLUMNS = "AFGH"
_PREPARED_ROWS = 300


def template_csv() -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(_ROWS)
    return text.getvalue().encode("utf-8-sig")


def template_xlsx() -> bytes:
    """Ids and scores are formatted as text, so that 007 keeps its zeros and 3-5 is no date."""
    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "Projects", "C2"
    for row in _ROWS:
        sheet.append([cell if at == _COST_COLUMN else str(cell) for at, cell in enumerate(row)])
    for position, width in enumerate(_WIDTHS):
        sheet.column_dimensions[letter_of(position)].width = width
        sheet.cell(1, position + 1).font = Font(bold=True)
    for number in range(2, _PREPARED_ROWS):
        for letter in _TEXT_COLUMNS:
            sheet[f"{letter}{number}"].number_format = "@"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
