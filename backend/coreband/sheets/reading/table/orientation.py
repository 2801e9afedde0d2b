"""Weighs the signs that a sheet has a column for each project."""

import math
import re
from collections.abc import Sequence
from statistics import fmean, pstdev

from coreband.sheets.reading.grid import words_of
from coreband.sheets.reading.numbers import has_currency, is_number, sizes_of, whole_of
from coreband.sheets.reading.table.headers import Texts, filled, titles_found

_COSTS = {"cost", "costs", "price", "budget"}


def signs_of_columns(
    texts: Texts, top: int, left: int, grouped: bool, wanted: Sequence[str]
) -> tuple[str | None, bool]:
    """Why the projects seem to be in columns, and whether that is certain.

    The table's corner is at `top` and `left`. If `grouped`, each project has several columns under
    a second header row. `wanted` are titles that the criteria are known to have.
    """
    body = [row[left:] for row in texts[top + 1 + grouped :] if filled(row) > 1]
    labels, names = [row[0] for row in body], list(filter(None, texts[top][left + 1 :]))
    titles_across = max(titles_found(row[left + 1 :], wanted) for row in texts)
    if titles_found(labels, wanted) > max(titles_across, len(wanted) // 2):
        return "the first column names the criteria", True
    figures = [row[1:] for row in body if sum(map(is_number, row[1:])) * 5 >= filled(row[1:]) * 4]
    if not titles_across and len(names) > 2 and _has_amounts_over_words(body):
        return "one row has amounts throughout, and the others have words", False
    if titles_across or len(names) < 2 or len(figures) < max(2, 0.6 * len(body)):
        return None, False
    columns = list(zip(*figures, strict=True))
    worded = any(filled(cells) and not any(map(is_number, cells)) for cells in columns)
    if worded or any(map(is_number, labels)) or _COSTS & set(words_of(" ".join(names))):
        return None, False
    if _has_units_by_row(figures) and len(names) > 2:
        return "one row has a currency throughout, and no column has", True
    # A criterion's numbers are of one size, while a project's cost and scores are not.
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
