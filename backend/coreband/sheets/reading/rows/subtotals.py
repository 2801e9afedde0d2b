"""Decides when a row that sums up others is no project. `sums` does the arithmetic.

Small whole numbers add up by chance. So the fewer significant digits agree, the more the row must
look unlike a project before it is asked about.
"""

from bisect import bisect_right
from collections import defaultdict

from coreband.sheets.reading.numbers import rough_number
from coreband.sheets.reading.rows.exclusion import Exclusion
from coreband.sheets.reading.rows.labels import speaks_of_a_total
from coreband.sheets.reading.rows.shape import EDGE, SAMPLE, Shape
from coreband.sheets.reading.rows.sums import Summary, Sums
from coreband.sheets.reading.rows.weights import fractions_among_wholes

_MOST_GROUPS = 200
"""More rows than this with the same blanks are projects, and comparing them would be quadratic."""


class Subtotals:
    """Takes the rows from the top down. One subtotal makes the next more likely."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape
        self._sums = Sums(shape.texts, shape.numeric)
        self._rows_by_gaps: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for position, gaps in enumerate(shape.gaps):
            self._rows_by_gaps[gaps].append(position)
        self._found_a_sum = self._found_a_heading_sum = False

    def leave_out(self, position: int) -> None:
        self._sums.leave_out(position)

    def as_summary(self, position: int) -> Exclusion | None:
        """A sum or a mean of the rows above, or in a sparse row of those below."""
        shape, sparse = self._shape, self._is_sparse(position)
        suspect = sparse or self._is_bare(position) or shape.is_near_the_end(position)
        if not (suspect or self._sums.may_be_a_sum(position)):
            return None
        found = self._sums.of_rows_above(position)
        alike = self._rows_by_gaps[shape.gaps[position]]
        if not found and sparse and len(alike) <= _MOST_GROUPS:
            found = self._sums.of_rows_below(position, alike[bisect_right(alike, position) :])
        if not found or not (exclusion := self._weighed(found, position)):
            return None
        self._found_a_sum |= not found.is_mean
        return exclusion

    def as_heading_sum(self, position: int) -> Exclusion | None:
        """A total at the top, or a subtotal above its group, with a cell in every column.

        Each test runs over all later rows, so only a short table that starts with one has more.
        """
        may_follow = self._found_a_heading_sum and len(self._shape.texts) <= SAMPLE
        found = self._sums.of_next_rows(position) if position < EDGE or may_follow else None
        least_digits = 3 if self._found_a_heading_sum or self._shape.amounts else 5
        if not found or found.digits < least_digits:
            return None
        self._found_a_heading_sum = True
        return Exclusion(found.describe(), certain=False)

    def _is_sparse(self, position: int) -> bool:
        """Whether it lacks a label, or a quarter of the usual cells."""
        shape = self._shape
        many_gaps = len(shape.gaps[position]) * 4 >= max(len(shape.usual), 1)
        return shape.lacks_a_label(position) or many_gaps

    def _is_bare(self, position: int) -> bool:
        """Whether it lacks half of the numbers."""
        row, scored = self._shape.texts[position], self._shape.scored
        return sum(bool(row[at]) for at in scored) * 2 <= len(scored)

    def _weighed(self, found: Summary, position: int) -> Exclusion | None:
        shape = self._shape
        certain, doubtful = Exclusion(found.describe()), Exclusion(found.describe(), certain=False)
        labelled_so = found.rows > 1 and speaks_of_a_total(shape.texts[position])
        if shape.has_no_label(position) or labelled_so:
            return certain
        # One number may be the sum of others by chance, but not in a row that lacks the rest.
        thin = found.where == "above" and (self._is_bare(position) or shape.lacks_a_label(position))
        if found.rows < 2:
            return doubtful if thin and position > 1 else None
        if self._is_sparse(position) and found.digits > 2:
            return certain if shape.lacks_a_label(position) else doubtful
        every_column = found.columns >= max(len(shape.numeric) - 1, 2)  # One may hold ids.
        at_the_end = every_column and found.rows > 2 and position == len(shape.texts) - 1
        if found.is_mean:  # A middling project has the rounded means, but no fractions.
            suspect = at_the_end and self._alone_has_a_fraction(position)
        else:
            suspect = at_the_end or thin or (self._found_a_sum and every_column)
        return doubtful if suspect or found.digits > 3 else None

    def _alone_has_a_fraction(self, position: int) -> bool:
        figures, rest = self._shape.figures(position), self._shape.other_rows(position)
        others = {at: [rough_number(row[at]) or 0.0 for row in rest] for at in figures}
        return fractions_among_wholes(figures, others) > 0
