"""Judges whether a row is a project, by its cells and those of the other rows."""

import math
import re
from bisect import bisect_right
from collections import defaultdict
from typing import NamedTuple

from coreband.sheets.reading.grid import folded
from coreband.sheets.reading.headers import number_columns
from coreband.sheets.reading.numbers import is_number, readings, rough_number
from coreband.sheets.reading.summaries import Summaries
from coreband.sheets.reading.tables import Table

_TOTAL = (
    r"(grand |sub-? ?)?totals?|sum|averages?|mean|median"
    r"|summe|gesamt|totaal|totale|totalt|summa|yhteensä|razem"
)
_ONLY_TOTAL = re.compile(rf"({_TOTAL})( \(.*\)| all| projects)?:?")
_WITH_TOTAL = re.compile(rf"({_TOTAL})\b.*|.*\b({_TOTAL}):?")
_WEIGHTS = re.compile(r"(criteri\w+ )?weight(s|ings?)?( ?\(.*\)| ?%)?:?")
_SETTING = re.compile(r"(budget|units?|count|(max|min)(imum)?( \w+)?|worst|best):?")
_NOTE = re.compile(r"[#*(`]|(sources?|notes?|generated|exported|printed|page|end of)\b")
_RULE = re.compile(r":?[-=_]{3,}:?")
_SAMPLE = 500
_EDGE = 3
"""Weights, scales and means stand within this many rows of the table's top or bottom."""
_MOST_GROUPS = 200


class Verdict(NamedTuple):
    """Why a row is no project. The reason reads on from "It"."""

    reason: str
    certain: bool = True
    weights: bool = False


class Judge:
    """Takes the rows from the top down, by their position in the table."""

    def __init__(self, table: Table) -> None:
        letters = list(table.titles)
        self._texts = [[row.entries[key].text for key in letters] for row in table.rows]
        sample = self._texts[:_SAMPLE]
        self._numeric = number_columns(sample)
        named = [row for row in sample if sum(text not in ("", "0") for text in row) > 1]
        self._usual = [
            at for at in range(len(letters)) if sum(bool(row[at]) for row in named) * 2 > len(named)
        ]
        self._labels = [at for at in self._usual if not at or at not in self._numeric][:2]
        self._gaps = [tuple(at for at in self._usual if not row[at]) for row in self._texts]
        self._alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for position, gaps in enumerate(self._gaps):
            self._alike[gaps].append(position)
        self.summaries = Summaries(table.rows, [letters[at] for at in self._numeric])

    def verdict(self, position: int) -> Verdict | None:
        """None for a project."""
        if not any(self._texts[position]):
            return None
        return (
            self._by_words(position)
            or self._as_filler(position)
            or (self._as_setting(position) if self._is_at_edge(position) else None)
            or self._as_summary(position)
            or self._as_doubtful(position)
        )

    def _is_at_edge(self, position: int) -> bool:
        return not _EDGE <= position < len(self._texts) - _EDGE

    def _lacks_a_label(self, position: int) -> bool:
        return not all(self._texts[position][at] for at in self._labels)

    def _has_no_label(self, position: int) -> bool:
        return bool(self._labels) and not any(self._texts[position][at] for at in self._labels)

    def _by_words(self, position: int) -> Verdict | None:
        row = self._texts[position]
        texts = list(filter(None, row))
        label = folded(texts[0])
        if len(texts) == 1 and not is_number(label):
            if _NOTE.match(label):
                return Verdict("is a note")
            if len(row) > 2:
                return Verdict("has one cell, as a heading does", certain=False)
        if _ONLY_TOTAL.fullmatch(label):
            return Verdict("is labelled as a total or a mean")
        if label.startswith("# ") and not any(map(is_number, texts)):
            return Verdict("is a note")
        if _WEIGHTS.fullmatch(label) and len(self._figures(position)) > 1:
            return Verdict("is labelled as weights", weights=True)
        above_numbers = all(at in self._numeric for at, text in enumerate(row) if text)
        if not (position or row[0]) and above_numbers:
            worded = [text for text in texts if text != "-"]
            if worded and not any(map(is_number, worded)):
                return Verdict("has only words, above the numbers, as a row of units does")
        return None

    def _as_filler(self, position: int) -> Verdict | None:
        row = self._texts[position]
        if all(_RULE.fullmatch(text) for text in row if text):
            return Verdict("is a ruled line")
        names = [at for at in self._labels if at not in self._numeric]
        if not names or row[names[-1]] not in ("", "0"):
            counting = not position and row == [str(at + 1) for at in range(len(row))]
            return Verdict("numbers the columns") if counting and names else None
        rest = row[1:] if is_number(row[0]) else row
        if all(not text or text.startswith("#") or rough_number(text) == 0 for text in rest):
            return Verdict("has no name, and only blanks, zeros or errors")
        return None

    def _figures(self, position: int) -> dict[int, float]:
        """The row's numbers by column, but for an id in the first."""
        row = self._texts[position]
        found = {at: rough_number(row[at]) for at in self._numeric if at not in self._labels}
        return {at: number for at, number in found.items() if number is not None}

    def _others(self, position: int, column: int) -> list[str]:
        """The column's numbers in the other rows that are as whole as a project's."""
        rows = (row for at, row in enumerate(self._texts[:_SAMPLE]) if at != position)
        whole = (row for row in rows if all(row[at] for at in self._labels))
        return [row[column] for row in whole if is_number(row[column])]

    def _as_setting(self, position: int) -> Verdict | None:
        """Weights, scales, or the most points to be had."""
        row, figures = self._texts[position], self._figures(position)
        others = {at: self._others(position, at) for at in figures}
        if len(figures) < 2 or min(map(len, others.values())) < 2:
            return None
        if all(_spans(row[at], texts) for at, texts in others.items()):
            return Verdict("gives a range that spans each column, as a row of scales does")
        if whole := _whole_of(list(figures.values())):
            reason = f"has numbers that add up to {whole}, as weights do"
            unlike = sum(_is_unlike(row[at], texts) for at, texts in others.items())
            if self._has_no_label(position) or unlike * 2 > len(figures):
                return Verdict(reason, weights=True)
            if self._gaps[position]:
                return Verdict(reason, certain=False, weights=True)
        highest = all(figures[at] >= max(_numbers(texts)) for at, texts in others.items())
        if highest and self._lacks_a_label(position) and not self._as_summary(position):
            return Verdict("lacks an id or a name, and tops every column", certain=False)
        return None

    def _as_summary(self, position: int) -> Verdict | None:
        gaps, last = self._gaps[position], position >= len(self._texts) - _EDGE
        sparse = self._lacks_a_label(position) or len(gaps) * 4 >= max(len(self._usual), 1)
        if not (sparse or last or self.summaries.may_be_a_sum(position)):
            return None
        found = self.summaries.of_rows_above(position)
        if not found and sparse and len(alike := self._alike[gaps]) <= _MOST_GROUPS:
            found = self.summaries.of_rows_below(position, alike[bisect_right(alike, position) :])
        if not found:
            return None
        if self._has_no_label(position) or (found.rows > 1 and self._speaks_of_a_total(position)):
            return Verdict(found.describe())
        if found.rows < 2:
            return None
        if sparse and found.digits > 2:
            return Verdict(found.describe(), certain=self._lacks_a_label(position))
        every_column = found.columns >= max(len(self._numeric) - 1, 2)
        at_the_end = every_column and found.rows > 2 and position == len(self._texts) - 1
        if found.digits > 3 or (at_the_end and not found.is_mean):
            return Verdict(found.describe(), certain=False)
        return None

    def _as_doubtful(self, position: int) -> Verdict | None:
        row = self._texts[position]
        if _SETTING.fullmatch(folded(next(filter(None, row)))):
            return Verdict("is labelled as a setting", certain=False)
        if not self._lacks_a_label(position):
            return None
        words = [text for text in row if text and not is_number(text)]
        if len(words) == 1 and self._speaks_of_a_total(position):
            return Verdict("speaks of a total", certain=False)
        if self._has_no_label(position):
            return Verdict("has neither an id nor a name", certain=False)
        return None

    def _speaks_of_a_total(self, position: int) -> bool:
        words = [folded(text) for text in self._texts[position] if text and not is_number(text)]
        return any(_WITH_TOTAL.fullmatch(word) for word in words[:2] if len(word) < 60)


def _whole_of(shares: list[float]) -> int | None:
    """1 or 100 if they add up to it, and also if the last is a total that says so."""
    for whole in (1, 100):
        parts = shares[:-1] if shares[-1] == whole and len(shares) > 2 else shares
        if math.isclose(sum(parts), whole, rel_tol=0.011) and 0 <= min(parts) <= max(parts) < whole:
            return whole
    return None


def _numbers(texts: list[str]) -> list[float]:
    return [rough_number(text) or 0.0 for text in texts]


def _is_unlike(text: str, others: list[str]) -> bool:
    """A percentage among plain numbers, a fraction among whole ones, or far above them all."""
    number, numbers = rough_number(text) or 0.0, _numbers(others)
    return (
        ("%" in text and not any("%" in other for other in others))
        or (0 < number < 1 and all(other.is_integer() for other in numbers))
        or number >= 2 * max(numbers) > 0
    )


def _spans(text: str, others: list[str]) -> bool:
    span = next(iter(readings(text).values()))
    if span.high is None:
        return False
    found = [next(iter(readings(other).values())) for other in others]
    return all(each.high is None and span.low <= each.low <= span.high for each in found)
