"""Recognises a sheet that has a column for each project, and turns it."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, pstdev
from typing import NamedTuple

from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice, TroubledCell
from coreband.sheets.reading.grid import (
    InputCell,
    Sheet,
    folded,
    letter_of,
    texts_of,
    words_of,
)
from coreband.sheets.reading.limits import MOST_COLUMNS, input_error
from coreband.sheets.reading.numbers import (
    has_currency,
    is_number,
    rough_number,
    sizes_of,
    whole_of,
)
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.headers import Texts, filled, titles_found

_MOST_ROWS = 120
"""A longer sheet has too many rows for them to be criteria."""
_COSTS = {"cost", "costs", "price", "budget"}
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
        reason, certain = _evidence(texts, top, left, bool(groups), wanted)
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


def _evidence(
    texts: Texts, top: int, left: int, grouped: bool, wanted: Sequence[str]
) -> tuple[str | None, bool]:
    """Why the projects seem to be in columns, and whether that is certain."""
    body = [row[left:] for row in texts[top + 1 + grouped :] if filled(row) > 1]
    labels, names = [row[0] for row in body], list(filter(None, texts[top][left + 1 :]))
    across = max(titles_found(row[left + 1 :], wanted) for row in texts)
    if titles_found(labels, wanted) > max(across, len(wanted) // 2):
        return "the first column names the criteria", True
    figures = [row[1:] for row in body if sum(map(is_number, row[1:])) * 5 >= filled(row[1:]) * 4]
    if not across and len(names) > 2 and _has_amounts_over_words(body):
        return "one row has amounts throughout, and the others have words", False
    if across or len(names) < 2 or len(figures) < max(2, 0.6 * len(body)):
        return None, False
    columns = list(zip(*figures, strict=True))
    worded = any(filled(cells) and not any(map(is_number, cells)) for cells in columns)
    if worded or any(map(is_number, labels)) or _COSTS & set(words_of(" ".join(names))):
        return None, False
    if _has_units_by_row(figures) and len(names) > 2:
        return "one row has a currency throughout, and no column has", True
    scores = _without_weights(figures)
    down, along = _spread(list(zip(*scores, strict=True))), _spread(scores)
    if down > max(0.5, 2.5 * along) and (len(names) > 2 or down > max(1.2, 6 * along)):
        certain = down > max(0.8, 4 * along) and len(names) > 2
        return "the numbers are of one size along each row, and not down a column", certain
    costs = [label for label in labels if set(words_of(label)[:1]) & _COSTS]
    if not any(map(has_currency, names)):
        costs += [label for label in labels if has_currency(label) and not re.search(r"\d", label)]
    if costs:
        return f"“{costs[0]}” heads a row, and no column", False
    if len(names) > 2 and _starts_with_weights(columns):
        return f"“{names[0]}” adds up to a whole, as the weights of criteria do", False
    if len(names) >= max(8, 2 * len(body)):
        numbered = sum(bool(re.fullmatch(r"\D{3,} \d+", name)) for name in names) * 2 > len(names)
        reason = f"{len(names)} {'numbered ' * numbered}headings stand over {len(body)} rows"
        return reason, numbered and grouped
    return None, False


def _has_amounts_over_words(body: Texts) -> bool:
    """Criteria that are rated in words, beside a row of costs."""
    numeric = [row[1:] for row in body if any(map(is_number, row[1:]))]
    if len(numeric) != 1 or len(body) < 3:
        return False
    sizes = sizes_of(numeric[0])
    return len(sizes) == filled(numeric[0]) > 2 and min(sizes) > 100


def _without_weights(rows: Texts) -> Texts:
    """A row of weights is of another size than the scores too, but a row of costs is larger."""
    sizes = [fmean(sizes_of(row) or [0]) for row in rows]
    for at in (0, len(rows) - 1) if len(rows) > 3 else ():
        shares = sizes_of(rows[at])
        if sizes[at] == min(sizes) or "%" in "".join(rows[at]) or (shares and whole_of(shares)):
            return rows[:at] + rows[at + 1 :]
    return rows


def _has_units_by_row(rows: Texts) -> bool:
    priced = [sum(map(has_currency, row)) for row in rows]
    whole = sum(count == filled(row) for count, row in zip(priced, rows, strict=True))
    return whole > 0 and priced.count(0) == len(rows) - whole > whole


def _starts_with_weights(columns: Sequence[Sequence[str]]) -> bool:
    """Beside amounts of money, such a column is likelier each project's share."""
    if not _are_weights(columns[0]) or any(map(_are_weights, columns[1:])):
        return False
    return all(size <= 100 for column in columns for size in sizes_of(column))


def _are_weights(texts: Sequence[str]) -> bool:
    """Percentages that add up to 100, or fractions that add up to 1."""
    shares = sizes_of(texts)
    return len(shares) > 1 and whole_of(shares) == (100 if "%" in "".join(texts) else 1)


def _spread(lines: Sequence[Sequence[str]]) -> float:
    """How much the numbers of a line differ in size, in powers of ten, on average."""
    sizes = [[math.log10(size) for size in sizes_of(line) if size] for line in lines]
    return fmean([pstdev(line) for line in sizes if len(line) > 1] or [0])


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
