"""Finds the header row, and gives each column a title."""

import re
from collections import Counter
from collections.abc import Sequence

from coreband.sheets.layout import read_heading
from coreband.sheets.reading.grid import folded, letter_of, tidy
from coreband.sheets.reading.numbers import is_number

SEARCHED_ROWS = 60
LOW_WORDS = ("low", "lower", "lo", "min", "minimum")
HIGH_WORDS = ("high", "upper", "hi", "max", "maximum")

Texts = list[list[str]]


def filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def number_columns(rows: Texts) -> list[int]:
    """Those in which at least half of what is written is numbers."""
    return [
        position
        for position, texts in enumerate(zip(*rows, strict=True))
        if sum(map(is_number, texts)) * 2 >= max(filled(texts), 1)
    ]


def names_of(title: str) -> set[str]:
    """What a user may call a column: with or without what its header has in brackets."""
    names = {title, re.sub(r"\s*(\(.*\)|\[.*\]|[$€£%*:])$", "", tidy(title))}
    try:
        heading = read_heading(title)
    except ValueError:
        heading = None
    if heading:
        names |= {heading.label, heading.fields.get("id", "")}
    return {folded(name) for name in names if name}


def titles_found(row: Sequence[str], titles: Sequence[str]) -> int:
    names = {name for text in row if text for name in names_of(text)} if titles else set()
    return sum(folded(title) in names for title in titles)


def find_header(rows: Texts, titles: Sequence[str] = ()) -> int:
    """The header's row number, or 0 where the table starts without one."""
    top = rows[:SEARCHED_ROWS]
    found = [titles_found(row, titles) for row in top]
    if max(found, default=0) * 2 > len(titles):
        return found.index(max(found)) + 1
    numeric = number_columns(rows[: 4 * SEARCHED_ROWS])
    merits = [_merit(row, numeric) for row in top]
    if not any(merits):
        return next((number for number, row in enumerate(top, start=1) if filled(row)), 0)
    position = next(at for at, merit in enumerate(merits) if merit >= 0.7 * max(merits))
    for later in range(position + 1, min(position + 4, len(top))):
        if merits[later] > merits[position] and not _is_data(top[later], numeric):
            position = later
        elif filled(top[later]):
            break
    if _is_data(top[position], numeric):
        return 0
    return position + (2 if _has_a_lower_row(top[position : position + 2], numeric) else 1)


def _has_a_lower_row(rows: Texts, numeric: list[int]) -> bool:
    """Words under a header, also where it has no title of its own for a column of numbers."""
    if len(rows) < 2 or any(map(_is_figure, rows[1])):
        return False
    upper, lower = rows
    return filled(lower) > 1 and any(lower[at] and not upper[at] for at in numeric)


def headings_at(rows: Texts, header_row: int) -> list[str]:
    """What the row above the header has over each column. A heading reaches to the next."""
    above = rows[header_row - 2] if header_row > 1 else []
    if not any(above[1:]) or any(map(_is_figure, above)):
        return [""] * len(rows[0])
    headings, heading = [], ""
    for upper, lower in zip(above, rows[header_row - 1], strict=True):
        heading = (tidy(upper) or heading) if lower else ""
        headings.append(heading)
    return headings


def titles_at(rows: Texts, header_row: int) -> list[str]:
    """A title for every column, and "" where it has none. No two are the same."""
    if not header_row:
        return [""] * len(rows[0])
    header = rows[header_row - 1]
    above = rows[header_row - 2] if header_row > 1 else []
    titles = [_title(header, above, position) for position in range(len(header))]
    counts = Counter(map(folded, titles))
    titles = [
        tidy(f"{heading} {title}") if counts[folded(title)] > 1 or title.isdigit() else title
        for heading, title in zip(headings_at(rows, header_row), titles, strict=True)
    ]
    counts = Counter(map(folded, titles))
    return [
        f"{title} ({letter_of(position)})" if title and counts[folded(title)] > 1 else title
        for position, title in enumerate(titles)
    ]


def _title(header: list[str], above: list[str], position: int) -> str:
    """A header may have two rows, with a criterion's name above its "Low" and "High"."""
    title = tidy(header[position])
    if title.casefold() in LOW_WORDS + HIGH_WORDS:
        group = next(filter(None, reversed(above[: position + 1])), "")
        return tidy(f"{group} {title}")
    return title or (tidy(above[position]) if filled(above) > 1 else "")


def _merit(row: list[str], numeric: list[int]) -> int:
    """A header is text, and most tellingly so above numbers."""
    if filled(row) < 2:
        return 0
    worded = {at for at, text in enumerate(row) if text and not _is_figure(text)}
    return len(worded) + len(worded.intersection(numeric))


def _is_data(row: list[str], numeric: list[int]) -> bool:
    return sum(_is_figure(row[position]) for position in numeric) * 2 > len(numeric)


def _is_figure(text: str) -> bool:
    """A year may head a column."""
    return is_number(text) and not re.fullmatch(r"20\d\d", text)
