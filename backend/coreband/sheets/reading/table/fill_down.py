"""Fills in a project's name where only the first of its rows has it."""

from itertools import takewhile

from coreband.model.wording import counted
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import declares_scores
from coreband.sheets.reading.numbers import holds_numbers
from coreband.sheets.reading.table.cutting import Table

_SAMPLE = 200


def fill_down(table: Table, diagnostics: Diagnostics) -> None:
    """Only where no column before the numbers names every row, so that the rows need it."""
    rows = table.projects
    sample = ([row.entries[key].original for row in rows[:_SAMPLE]] for key in table.titles)
    labels = list(takewhile(lambda texts: not holds_numbers(filter(None, texts)), sample))
    if len(labels) < 2 or not rows or any(map(declares_scores, table.titles.values())):
        return
    first, second, *_ = labels
    names = list(filter(None, first))
    # A few blanks are only missing names. Here a third are blank, and no name comes twice.
    in_blocks = first[0] and 1 < len(set(names)) == len(names) <= len(first) * 2 / 3
    named = any(len(set(texts)) > 0.9 * len(texts) for texts in labels)
    if named or not (in_blocks and all(second)):
        return
    letter, above, count = next(iter(table.titles)), "", 0
    for row in rows:
        entry = row.entries[letter]
        above = entry.text or above
        if not (entry.text or entry.edited):
            entry.cell = entry.text = entry.original = above
            count += 1
    diagnostics.guess(
        "ids",
        f"“{table.column(letter)[1]}” is written once for each block of rows, so"
        f" {counted(count, 'blank')} there took the text above.",
    )
