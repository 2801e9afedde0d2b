"""Finds the tables below the first, and how their columns match its own."""

from coreband.model.wording import listed
from coreband.sheets.reading.diagnostics import Diagnostics, TroubledCell
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.numbers import is_number
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.headers import Texts, filled, names_of, number_columns, titles_at


def later_headers(texts: Texts, header_row: int, plan: ImportPlan) -> list[int]:
    """Rows that repeat the header, or that follow a gap with words where numbers belong."""
    titles = set(map(folded, texts[header_row - 1])) - {""} if header_row else set()
    numeric = number_columns(texts[header_row : header_row + 200])
    found, started = [], False
    for number, row in enumerate(texts[header_row:-1], start=header_row + 1):
        worded = not any(is_number(row[position]) for position in numeric)
        if started and worded and filled(row) > 1 and number not in plan.rows:
            repeats = len(titles.intersection(map(folded, row))) * 2 > max(len(titles), 2)
            after_gap = filled(texts[number - 2]) < 2
            heads = any(row[position] for position in numeric[:1] + numeric[-1:])
            heads = heads or not any(map(is_number, row))
            above_numbers = any(map(is_number, texts[number]))
            if repeats or (after_gap and heads and above_numbers):
                found.append(number)
        started = started or any(map(is_number, row))
    # A row of captions may stand right above a header.
    return [number for number in found if number + 1 not in found]


def first_row_of(texts: Texts, header_row: int) -> int:
    """Where a table starts: at its header, or at the words just above that."""
    above = texts[header_row - 2] if header_row > 1 else []
    sparse = 0 < filled(above) <= max(filled(texts[header_row - 1]) / 3, 1)
    return header_row - 1 if sparse and not any(map(is_number, above)) else header_row


def caption_of(texts: Texts, header_row: int) -> str:
    start = first_row_of(texts, header_row)
    return tidy(next(filter(None, texts[start - 1]))) if start < header_row else ""


def matching_columns(
    titles: dict[str, str], texts: Texts, header_row: int, diagnostics: Diagnostics
) -> dict[str, int]:
    """Where a table has each of the first table's columns. Past the last column, all is blank."""
    theirs = titles_at(texts, header_row)
    sources, reworded = {}, []
    for position, (letter, title) in enumerate(titles.items()):
        same = [at for at, other in enumerate(theirs) if title and folded(other) == folded(title)]
        alike = [at for at, other in enumerate(theirs) if names_of(other) & names_of(title)]
        if not same and len(alike) == 1:
            reworded.append(f"“{theirs[alike[0]]}” under “{title}”")
        matches = same or (alike if len(alike) == 1 else [])
        sources[letter] = matches[0] if matches else len(theirs) + 1 + position
    subject = f"The table at row {header_row}"
    if reworded:
        diagnostics.notices.append(f"{subject} has {listed(reworded, 3)}. Check that they compare.")
    if lost := [title for at, title in enumerate(theirs) if title and at not in sources.values()]:
        diagnostics.notices.append(f"{subject} also has {listed(lost)}, which the first lacks.")
    return sources


def report_tables(
    texts: Texts, later: list[int], plan: ImportPlan, diagnostics: Diagnostics
) -> None:
    if plan.more_tables == "leave":
        diagnostics.notices.append(f"The table at row {later[0]} and all below it are left out.")
        return
    for number in later:
        text = caption_of(texts, number) or tidy(next(filter(None, texts[number - 1])))
        cell = TroubledCell(address=f"A{number}", row=number, text=text, suggestion=None)
        diagnostics.report("second_table", "Another table starts below the first.", cell=cell)
