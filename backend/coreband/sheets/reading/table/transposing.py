"""Turns a sheet that has a column for each project, or asks whether to."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice, TroubledCell
from coreband.sheets.reading.grid import InputCell, Sheet, folded, letter_of, texts_of
from coreband.sheets.reading.limits import MOST_COLUMNS, input_error
from coreband.sheets.reading.numbers import is_number, rough_number
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.headers import Texts, filled
from coreband.sheets.reading.table.orientation import signs_of_columns

_MOST_ROWS = 120
"""A longer sheet has too many rows for them to be criteria."""
IN_ROWS = ImportChoice(label="Each row is a project", plan={"layout": "rows"})
_IN_COLUMNS = ImportChoice(label="Each column is a project", plan={"layout": "columns"})


class Turned(NamedTuple):
    """`addresses` say where the file has each of the sheet's cells."""

    sheet: Sheet
    addresses: list[list[str]]


class _Source(NamedTuple):
    """A cell of the file by its positions, and a text to go in its place."""

    row: int
    column: int
    text: str | None = None


def turn_if_needed(
    sheet: Sheet, plan: ImportPlan, diagnostics: Diagnostics, wanted: Sequence[str]
) -> Turned | None:
    """`wanted` are titles that the columns are known to have."""
    if plan.layout not in (None, "columns") or (not plan.layout and len(sheet.rows) > _MOST_ROWS):
        return None
    if len(sheet.rows) >= MOST_COLUMNS:
        raise input_error(f"a sheet is turned only if it has under {MOST_COLUMNS} rows", "layout")
    width, texts = sheet.width, texts_of(sheet)
    top = next((at for at, row in enumerate(texts) if filled(row) > 1), None)
    if top is None:
        return None
    left = min(next(at for at, text in enumerate(row) if text) for row in texts[top:] if any(row))
    groups = _groups(texts, top, left)
    if plan.layout is None:
        reason, certain = signs_of_columns(texts, top, left, bool(groups), wanted)
        if reason and certain:
            diagnostics.guess("layout", f"Each column is read as a project: {reason}.", IN_ROWS)
        elif reason:
            at = next(at for at in range(left + 1, width) if texts[top][at])
            address = f"{letter_of(at)}{top + 1}"
            cell = TroubledCell(address=address, row=top + 1, text=texts[top][at], suggestion=None)
            cause = f"The projects may be in columns: {reason}."
            diagnostics.report("layout", cause, cell=cell, choices=[_IN_COLUMNS, IN_ROWS])
        if not certain:
            return None
    if groups:
        sources = _by_groups(texts, top, left, groups, diagnostics)
    else:
        sources = [[_Source(row, at) for row in range(top, len(texts))] for at in range(width)]
    if not texts[top][left]:
        sources[0 if groups else left][0] = _Source(top, left, "Project")
    rows = [[_cell(sheet, source) for source in row] for row in sources]
    addresses = [[f"{letter_of(each.column)}{each.row + 1}" for each in row] for row in sources]
    return Turned(Sheet.model_construct(rows=rows, separator=sheet.separator), addresses)


def _cell(sheet: Sheet, source: _Source) -> InputCell:
    cells = sheet.rows[source.row]
    return source.text or (cells[source.column] if source.column < len(cells) else "")


def _groups(texts: Texts, top: int, left: int) -> list[range]:
    """The columns of each project, where a second header row repeats its titles under each."""
    starts = [at for at, text in enumerate(texts[top]) if text and at > left]
    if len(starts) < 2 or top + 2 >= len(texts) or (size := starts[1] - starts[0]) < 2:
        return []
    parts = {tuple(map(folded, texts[top + 1][at : at + size])) for at in starts}
    even = all(after - before == size for before, after in pairwise(starts))
    alike = len(parts) == 1 and all(text and not is_number(text) for text in parts.pop())
    return [range(at, at + size) for at in starts] if even and alike else []


def _by_groups(
    texts: Texts, top: int, left: int, groups: list[range], diagnostics: Diagnostics
) -> list[list[_Source]]:
    """A row for each group of columns, and a column for each row and title under the groups."""
    body = [row for row in range(top + 2, len(texts)) if any(texts[row][left + 1 :])]
    parts = dict(enumerate(texts[top + 1][at] for at in groups[0]))
    if order := _as_estimates(texts, body, groups):
        low, middle, high = order
        diagnostics.notices.append(
            f"Each score runs from “{parts[low]}” to “{parts[high]}”."
            f" “{parts[middle]}” lies between them, and is not used."
        )
        parts = {low: "low", high: "high"}
    if len(body) * len(parts) >= MOST_COLUMNS:
        raise input_error(f"turned, the sheet would have over {MOST_COLUMNS} columns", "layout")
    titles = (
        _Source(row, left, f"{texts[row][left]} {part}") for row in body for part in parts.values()
    )
    return [
        [_Source(top, left), *titles],
        *(
            [_Source(top, group[0]), *(_Source(row, group[at]) for row in body for at in parts)]
            for group in groups
        ),
    ]


def _as_estimates(texts: Texts, body: list[int], groups: list[range]) -> list[int] | None:
    """The places of the lowest, the middle and the highest of three that keep that order."""
    cells = ([rough_number(texts[row][at]) for at in group] for row in body for group in groups)
    triples = [[n or 0.0 for n in each] for each in cells if len(each) == 3 and None not in each]
    if not triples:
        return None
    low, middle, high = sorted(range(3), key=lambda at: sum(each[at] for each in triples))
    ordered = sum(each[low] <= each[middle] <= each[high] for each in triples)
    return [low, middle, high] if ordered >= 0.95 * len(triples) else None
