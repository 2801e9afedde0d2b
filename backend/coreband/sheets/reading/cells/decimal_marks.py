"""Settles whether the mark in a number such as 1,234 is a decimal one."""

from collections.abc import Sequence

from coreband.sheets.reading.numbers import DecimalMark, mark_of_money, readings
from coreband.sheets.reading.table.cutting import PlacedCell


def marks_proven(entries: Sequence[PlacedCell]) -> set[DecimalMark]:
    """The decimal marks that some cell makes no sense without."""
    meanings = map(readings, {entry.original for entry in entries if isinstance(entry.cell, str)})
    return {mark for found in meanings if len(found) == 1 for mark in found}


def mark_of_sheet(entries: Sequence[PlacedCell], separator: str | None) -> DecimalMark | None:
    """The one mark that all the numbers prove, or that commas between cells imply."""
    proven = marks_proven(entries)
    if not proven and separator == ",":
        return None if any("," in entry.text for entry in entries) else "."
    return proven.pop() if len(proven) == 1 else None


def mark_of_column(
    entries: Sequence[PlacedCell],
    ambiguous: list[str],
    largest: float,
    chosen: DecimalMark | None,
    sheet_mark: DecimalMark | None,
) -> tuple[DecimalMark | None, str | None]:
    """The mark to read the `ambiguous` texts by, or None to ask, and what to tell of it.

    `largest` is the column's largest number that can be read in only one way.
    """
    if not ambiguous:
        return None, None
    proven, by_money = marks_proven(entries), set(map(mark_of_money, ambiguous))
    mark, remark = chosen, None
    if len(proven) == 1:
        mark = proven.pop()
    elif not (chosen or proven):
        if len(by_money) == 1 and None not in by_money:
            mark = by_money.pop()
        elif sheet_mark and (meaning := _meaning_by_sheet(ambiguous, largest, sheet_mark)):
            mark = sheet_mark
            remark = (
                f"the mark in numbers such as {ambiguous[0]} {meaning}, going by the rest of the"
                " sheet."
            )
    if mark and _stands_out(ambiguous, largest, mark):
        mark = chosen
    return mark, remark


def _meaning_by_sheet(ambiguous: list[str], largest: float, mark: DecimalMark) -> str | None:
    """The rest of the sheet may vouch for decimals, or for a column that groups throughout."""
    if all(mark in text for text in ambiguous):
        return "marks decimals"
    return "separates thousands" if len(ambiguous) > 1 and largest < 1_000 else None


def _stands_out(ambiguous: list[str], largest: float, mark: DecimalMark) -> bool:
    """Beside 1.5 and 2.25, a typed 1,234 is hardly over a thousand.

    One such number that is near the rest, as 1,010 is near 630, vouches for the others.
    """
    grouped = [
        size
        for found in map(readings, ambiguous)
        if (size := abs(found[mark].low)) > min(abs(each.low) for each in found.values())
    ]
    return 0 < largest < min(grouped, default=0) / 50
