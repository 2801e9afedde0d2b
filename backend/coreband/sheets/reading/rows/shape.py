"""What the usual row of a table looks like, and how one row differs from it."""

from copy import copy
from itertools import pairwise
from statistics import median

from coreband.caching import cached_property
from coreband.sheets.reading.numbers import is_number, rough_number, sizes_of
from coreband.sheets.reading.table.cutting import Table
from coreband.sheets.reading.table.headers import Texts, number_columns

SAMPLE = 500
"""So many rows show the shape. No more are compared with, which keeps a long table linear."""
EDGE = 3
"""Weights, scales and means stand within this many rows of the table's top or bottom."""
_LARGEST_SCORE = 100

Figures = dict[int, float]
"""A row's numbers, by column."""


class Shape:
    """No column has a role yet, so rows and columns are known by their positions, from 0."""

    def __init__(self, table: Table) -> None:
        self._table, self._letters = table, list(table.titles)
        self.texts = [[row.entries[key].text for key in self._letters] for row in table.rows]
        sample = self.texts[:SAMPLE]
        self.numeric = number_columns(sample)
        self.usual = _usual_columns(sample)
        """The columns that most rows fill."""
        self.labels = [at for at in self.usual if at == 0 or at not in self.numeric][:2]
        """Those that stand for the id and the name. The first column may hold ids in figures."""
        self.scored = [at for at in self.numeric if at not in self.labels]
        self.amounts = [
            at
            for at in self.scored
            if median(sizes_of(row[at] for row in sample) or [0]) > _LARGEST_SCORE
        ]
        """Those of `scored` that are too large for points, as costs are."""
        self.gaps = [tuple(at for at in self.usual if not row[at]) for row in self.texts]
        """For each row, the usual columns that it leaves blank."""
        self.left_out: set[int] = set()
        """The rows found so far, from the top down, to be no projects."""
        steps = enumerate(pairwise(row.number for row in table.rows), start=1)
        self._after_empty_rows = [at for at, (before, number) in steps if number > before + 1]

    @cached_property
    def without_ids(self) -> "Shape | None":
        """The same table, if its first column holds scores and not ids in figures."""
        if 0 not in self.labels or 0 not in self.numeric:
            return None
        other = copy(self)
        other.labels, other.scored = self.labels[1:], [0, *self.scored]
        return other

    def is_at_edge(self, position: int) -> bool:
        return position < EDGE or self.is_near_the_end(position)

    def is_near_the_end(self, position: int) -> bool:
        return position >= len(self.texts) - EDGE

    def is_outermost(self, position: int) -> bool:
        """Whether it is the first row, but for those left out, or the last."""
        return position in (len(self.left_out), len(self.texts) - 1)

    def stands_apart(self, position: int) -> bool:
        """Whether it is the first or the last row, and beside the table's only empty rows."""
        last = len(self.texts) - 1
        return last > 2 and (position, self._after_empty_rows) in ((0, [1]), (last, [last]))

    def lacks_a_label(self, position: int) -> bool:
        return not all(self.texts[position][at] for at in self.labels)

    def has_no_label(self, position: int) -> bool:
        return bool(self.labels) and not any(self.texts[position][at] for at in self.labels)

    def figures(self, position: int) -> Figures:
        found = {at: rough_number(self.texts[position][at]) for at in self.scored}
        return {at: number for at, number in found.items() if number is not None}

    def other_rows(self, position: int) -> Texts:
        """Those that have their labels, as a project does."""
        rows = enumerate(self.texts[:SAMPLE])
        kept = (row for at, row in rows if at != position and at not in self.left_out)
        return [row for row in kept if all(row[at] for at in self.labels)]

    def rows_apart_from(self, position: int) -> Texts:
        """The next row may hold scales, and lack the same cells, so a longer table drops it."""
        reach = 1 if len(self.texts) > 5 else 0
        rows = enumerate(self.texts[:SAMPLE])
        return [row for at, row in rows if abs(at - position) > reach and at not in self.left_out]

    def missing_amount(self, position: int) -> str | None:
        """The address of a cell with nothing, or under a hundredth of each other row's amount.

        A row with both an id and a name is a project whose cost is missing.
        """
        if len(self.labels) > 1 and not self.lacks_a_label(position):
            return None
        row, rest = self.texts[position], self.rows_apart_from(position)
        for at in self.amounts:
            sizes, own = sizes_of(each[at] for each in rest), max(sizes_of([row[at]]), default=0)
            readable = not row[at] or is_number(row[at])
            if readable and len(sizes) == len(rest) and min(sizes, default=0) > 100 * own:
                return self._table.rows[position].entries[self._letters[at]].address
        return None


def first_text(row: list[str]) -> str:
    return next(filter(None, row), "")


def _usual_columns(rows: Texts) -> list[int]:
    """Headings and rows of zeros have no say."""
    filled = [row for row in rows if sum(text not in ("", "0") for text in row) > 1]
    columns = range(len(rows[0]))
    usual = [at for at in columns if sum(bool(row[at]) for row in filled) * 2 > len(filled)]
    # With many subtotals, half of the rows may have no number.
    if 0 not in usual and _counts_up([row[0] for row in rows if row[0]]):
        return [0, *usual]
    return usual


def _counts_up(texts: list[str]) -> bool:
    return len(texts) > 2 and texts == [str(number) for number in range(1, len(texts) + 1)]
