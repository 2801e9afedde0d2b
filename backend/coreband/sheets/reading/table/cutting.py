"""Cuts the table of projects out of a sheet, and joins those below it if asked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Literal

from coreband.model.effort import checkpoint
from coreband.sheets.reading.diagnostics import Diagnostics, TroubledCell
from coreband.sheets.reading.grid import InputCell, Sheet, letter_of, text_of, texts_of
from coreband.sheets.reading.limits import input_error
from coreband.sheets.reading.numbers import is_number
from coreband.sheets.reading.plan import ImportPlan, Layout
from coreband.sheets.reading.table.headers import Texts, filled, find_header, headings_at, titles_at
from coreband.sheets.reading.table.later_tables import (
    caption_of,
    first_row_of,
    later_headers,
    matching_columns,
    report_tables,
)
from coreband.sheets.reading.table.transposing import Turned, turn_if_needed

RowState = Literal["project", "left_out", "filtered"]
_ROWS_ABOVE = 5


@dataclass(slots=True)
class PlacedCell:
    """A cell in its place. `original` is its text before any edit."""

    letter: str
    row: int
    cell: InputCell
    text: str
    original: str
    edited: bool = False
    around: tuple[str, str] = ("", "")
    """For a part of a cell, the text before it and after it."""
    in_file: str | None = None
    """Its address before the sheet was turned."""

    @property
    def address(self) -> str:
        return self.in_file or f"{self.letter}{self.row}"

    def troubled(self, suggestion: str | None = None) -> TroubledCell:
        return TroubledCell(
            address=self.address,
            row=self.row,
            text=self.text.join(self.around),
            suggestion=suggestion and suggestion.join(self.around),
        )


@dataclass
class Row:
    number: int
    entries: dict[str, PlacedCell]
    state: RowState = "project"

    @property
    def first(self) -> PlacedCell | None:
        """The first cell that is not blank."""
        return next((entry for entry in self.entries.values() if entry.text), None)


@dataclass
class Table:
    """`titles` has every column that has a title or a cell, by letter."""

    sheet: Sheet
    header_row: int
    titles: dict[str, str]
    rows: list[Row]
    headings: dict[str, str] = field(default_factory=dict)
    """What the upper row of a two-row header has over each column."""
    layout: Layout = "rows"
    weights: Row | None = None
    above: list[Row] = field(default_factory=list)
    """The rows just above the header."""

    @property
    def pooled(self) -> bool:
        """Whether its rows are reviews, several to a project."""
        return self.layout in ("reviews", "voters")

    @property
    def projects(self) -> list[Row]:
        return [row for row in self.rows if row.state == "project"]

    def column(self, letter: str) -> tuple[str, str]:
        return letter, self.titles[letter] or f"Column {letter}"


def cut_table(
    sheet: Sheet, plan: ImportPlan, diagnostics: Diagnostics, wanted: Sequence[str] = ()
) -> Table:
    """`wanted` are titles that help to find the header."""
    turned = turn_if_needed(sheet, plan, diagnostics, wanted)
    sheet = turned.sheet if turned else sheet
    width, texts = sheet.width, texts_of(sheet)
    if not any(map(filled, texts)):
        raise input_error("The sheet is empty.")
    header_row = _header_row(texts, plan, diagnostics, wanted)
    later = later_headers(texts, header_row, plan)
    # A copy, since the header's edits replace rows of `texts`.
    entry = partial(_entry, sheet, list(texts), turned, plan)
    _edit_header(texts, header_row, entry)
    titles = dict(zip(map(letter_of, range(width)), titles_at(texts, header_row), strict=True))
    table = Table(sheet, header_row, titles, [], layout="columns" if turned else "rows")
    table.headings = dict(zip(titles, headings_at(texts, header_row), strict=True))
    joining = bool(later) and plan.more_tables == "join"
    bounds = list(pairwise([header_row, *later, len(texts) + 1]))
    for start, end in bounds if joining else bounds[:1]:
        if start == header_row:
            sources = {letter: position for position, letter in enumerate(titles)}
        else:
            sources = matching_columns(titles, texts, start, diagnostics)
        last = end - 1 if end > len(texts) else first_row_of(texts, end) - 1
        for number in range(start + 1, last + 1):
            checkpoint()
            if filled(texts[number - 1]):
                entries = {key: entry(number, at) for key, at in sources.items()}
                if joining:
                    caption = caption_of(texts, start) or f"Table at row {start}"
                    entries[letter_of(width)] = PlacedCell("A", start, caption, caption, caption)
                table.rows.append(Row(number, entries))
    if joining:
        titles[letter_of(width)] = "Table"
    elif later:
        report_tables(texts, later, plan, diagnostics)
    for letter in [key for key, title in titles.items() if not title]:
        if not any(row.entries[letter].original for row in table.rows):
            del titles[letter]
    # One column more, for the tag of joined tables.
    table.above = _rows_above(header_row, width + 1, entry)
    return table


def _header_row(
    texts: Texts, plan: ImportPlan, diagnostics: Diagnostics, wanted: Sequence[str]
) -> int:
    number = find_header(texts, wanted) if plan.header_row is None else plan.header_row
    if number > len(texts):
        raise input_error(f"the sheet ends at row {len(texts)}", "header_row")
    if any(sum(map(is_number, row)) > 1 for row in texts[: max(number - 1, 0)]):
        diagnostics.notices.append(f"Rows of numbers above the header, row {number}, are left out.")
    return number


def _rows_above(header_row: int, width: int, entry: Callable[[int, int], PlacedCell]) -> list[Row]:
    return [
        Row(number, {letter_of(at): entry(number, at) for at in range(width)}, "left_out")
        for number in range(max(header_row - _ROWS_ABOVE, 1), header_row)
    ]


def _edit_header(texts: Texts, header_row: int, entry: Callable[[int, int], PlacedCell]) -> None:
    for number in range(max(header_row - 1, 1), header_row + 1):
        texts[number - 1] = [entry(number, at).text for at in range(len(texts[number - 1]))]


def _entry(
    sheet: Sheet, texts: Texts, turned: Turned | None, plan: ImportPlan, number: int, position: int
) -> PlacedCell:
    cells, letter = sheet.rows[number - 1], letter_of(position)
    cell = cells[position] if position < len(cells) else ""
    original = texts[number - 1][position] if position < len(cells) else ""
    entry = PlacedCell(letter, number, cell, original, original)
    if turned and position < len(cells):
        entry.in_file = turned.addresses[number - 1][position]
    if plan.edits and (edit := plan.edits.get(entry.address)) is not None:
        entry.cell, entry.text, entry.edited = edit, text_of(edit), True
    return entry
