"""A ditto mark stands for the cell above it."""

from coreband.sheets.reading import limits
from coreband.sheets.reading.formats.workbooks import addresses
from coreband.sheets.reading.grid import Sheet, declares_scores, text_of

_MARKS = {'"', "〃", "”", "“", "„", "''", '-"-', "-”-", "-„-"}


def without_dittos(sheet: Sheet) -> Sheet:
    places = [
        (row, column)
        for row, cells in enumerate(sheet.rows)
        for column, cell in enumerate(cells)
        if row and isinstance(cell, str) and cell.strip() in _MARKS
    ]
    # In an exported sheet, a project may be called anything.
    if not places or any(declares_scores(text_of(cell)) for cell in sheet.rows[0]):
        return sheet
    rows, filled, characters = [list(cells) for cells in sheet.rows], [], 0
    for row, column in places:
        above = rows[row - 1][column] if column < len(rows[row - 1]) else ""
        if (text := text_of(above)) and text not in _MARKS:
            rows[row][column] = above
            filled.append((row + 1, column + 1))
            characters += len(text)
        if characters > limits.MOST_BYTES:
            raise limits.input_error(limits.TOO_MUCH_TEXT)
    notices = [f"A ditto mark is read as the cell above it: {addresses(filled)}."] if filled else []
    return sheet.model_copy(update={"rows": rows, "notices": [*sheet.notices, *notices]})
