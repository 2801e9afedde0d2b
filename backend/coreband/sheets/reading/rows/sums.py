"""Finds the rows whose numbers are the sums or the means of other rows, by prefix sums."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coreband.sheets.reading.numbers import MARKS, readings
from coreband.sheets.reading.table.headers import Texts

Numbers = NDArray[np.float64]

_TOLERANCE = 1e-3
"""A typed total may be rounded to three or four digits."""


class Summary(NamedTuple):
    """`digits` counts the significant digits that agree, which few projects do by chance."""

    is_mean: bool
    rows: int
    columns: int
    digits: int
    where: str

    def describe(self) -> str:
        return f"holds the {'mean' if self.is_mean else 'sum'} of the rows {self.where}"


class Sums:
    """Is told, from the top down, which rows are no projects, and leaves those out of its sums.

    Rows are known by their position. Each number is held under both decimal marks.
    """

    def __init__(self, rows: Texts, numeric: list[int]) -> None:
        pairs = [[_numbers(row[at]) for at in numeric] for row in rows]
        self._cells = np.array(pairs, dtype=float).reshape(len(rows), len(numeric), len(MARKS))
        sums_and_counts = np.stack([np.nan_to_num(self._cells), ~np.isnan(self._cells)], axis=1)
        self._before = np.cumsum([np.zeros_like(sums_and_counts[0]), *sums_and_counts], axis=0)
        """The sums and the counts of all the rows before each one, by column and mark."""
        self._left_out = np.zeros_like(self._before[0])
        self._block = 0
        """Where the current group of projects starts: after the last row that was left out."""
        # A sum is seldom below the cell above it in any column, which spares most rows the test.
        sizes = np.abs(self._cells).max(axis=2, initial=0)
        self._falls = [True, *((sizes[1:] < sizes[:-1]).sum(axis=1) * 2 > len(numeric))]

    def leave_out(self, position: int) -> None:
        self._left_out += self._span(position, position + 1)
        self._block = position + 1

    def may_be_a_sum(self, position: int) -> bool:
        if self._falls[position] or position - self._block < 2:
            return False
        sums = np.abs(self._span(self._block, position)[0])
        return bool((np.abs(self._cells[position]) >= (1 - _TOLERANCE) * sums).any())

    def of_rows_above(self, position: int) -> Summary | None:
        """A subtotal of the current group, or a total of all the projects so far."""
        spans = self._span(self._block, position), self._span(0, position) - self._left_out
        return self._best(position, spans, "above")

    def of_rows_below(self, position: int, alike: list[int]) -> Summary | None:
        """`alike` are the next rows that look like this one. A group ends at the first."""
        end = len(self._cells)
        rest = self._span(position + 1, end) - sum(self._span(at, at + 1) for at in alike)
        return self._best(position, (self._span(position + 1, [*alike, end][0]), rest), "below")

    def of_next_rows(self, position: int) -> Summary | None:
        """For a subtotal above its group that looks like any row, so that every number must agree.

        A total above groups is half of all the rest.
        """
        cells = self._cells[position]
        ends = self._before[position + 3 :, 0] - self._before[position + 1, 0]
        sums = np.concatenate([ends, ends[-1:] / 2])
        stated = np.nan_to_num(cells).any(axis=1)
        fits = np.asarray(_is_near(cells, sums).any(axis=2))[:, stated].all(axis=1)
        if stated.sum() < 2 or not fits.any():
            return None
        digits = sum(_digits(np.nanmin(np.abs(pair))) for pair in cells[stated])
        return Summary(False, int(fits.argmax()) + 2, int(stated.sum()), digits, "below")

    def _span(self, start: int, end: int) -> Numbers:
        return np.asarray(self._before[end] - self._before[start])

    def _best(self, position: int, spans: tuple[Numbers, ...], where: str) -> Summary | None:
        found = (each for span in spans for each in _summaries(self._cells[position], span, where))
        return max(found, key=lambda each: (each.digits, not each.is_mean), default=None)


def _summaries(cells: Numbers, span: Numbers, where: str) -> Iterator[Summary]:
    """Most of the row's numbers must agree, or all if they are means. A total may have both."""
    sums, counts = span
    stated = np.nan_to_num(cells).any(axis=1)
    summed = stated & _is_near(cells, sums).any(axis=1)
    means = sums / np.maximum(counts, 1)
    rounded = np.any([cells == np.round(means, decimals) for decimals in (1, 2)], axis=0)
    near = rounded | _is_near(cells, means)
    agreeing = summed | (stated & (near & (counts > 1)).any(axis=1))
    if agreeing.sum() * 2 > stated.sum() and (summed.any() or (agreeing == stated).all()):
        digits = sum(_digits(np.nanmin(np.abs(pair))) for pair in cells[agreeing])
        yield Summary(not summed.any(), int(counts.max()), int(agreeing.sum()), digits, where)


def _is_near(cells: Numbers, wanted: Numbers) -> NDArray[np.bool_]:
    return np.abs(cells - wanted) <= _TOLERANCE * np.abs(wanted)


def _digits(number: float) -> int:
    return len(f"{number:.3e}".partition("e")[0].replace(".", "").strip("0"))


def _numbers(text: str) -> tuple[float, float]:
    found = readings(text)
    return found["."].low if "." in found else np.nan, found[","].low if "," in found else np.nan
