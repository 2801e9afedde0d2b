"""Judges whether a row is a project, by its cells and those of the other rows."""

import re
from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from coreband.sheets.reading.grid import folded
from coreband.sheets.reading.numbers import is_number, rough_number, sizes_of, whole_of
from coreband.sheets.reading.rows.subtotals import Summaries, Summary
from coreband.sheets.reading.rows.weights import (
    Figures,
    Others,
    are_factors,
    are_far_below,
    are_past_the_scale,
    are_round_maxima,
    fractions_among_wholes,
    is_unlike,
    is_unlike_the_names,
    spans,
    weigh_to_totals,
)
from coreband.sheets.reading.table.cutting import Table
from coreband.sheets.reading.table.headers import number_columns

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
        self._rows, self._letters = table.rows, letters
        self._texts = [[row.entries[key].text for key in letters] for row in table.rows]
        sample = self._texts[:_SAMPLE]
        self._numeric = number_columns(sample)
        named = [row for row in sample if sum(text not in ("", "0") for text in row) > 1]
        self._usual = [
            at for at in range(len(letters)) if sum(bool(row[at]) for row in named) * 2 > len(named)
        ]
        if 0 not in self._usual and _counts_up([row[0] for row in sample if row[0]]):
            self._usual.insert(0, 0)  # With many subtotals, half of the rows may have no number.
        self._labels = [at for at in self._usual if not at or at not in self._numeric][:2]
        self._scored = [at for at in self._numeric if at not in self._labels]
        self._amounts = [
            at for at in self._scored if median(sizes_of(row[at] for row in sample) or [0]) > 100
        ]
        self._left_out: set[int] = set()
        self._has_subtotals = self._heading_sums = False
        steps = enumerate(pairwise(row.number for row in table.rows), start=1)
        self._breaks = [at for at, (before, number) in steps if number > before + 1]
        self._gaps = [tuple(at for at in self._usual if not row[at]) for row in self._texts]
        self._alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for position, gaps in enumerate(self._gaps):
            self._alike[gaps].append(position)
        self._summaries = Summaries(table.rows, [letters[at] for at in self._numeric])

    def verdict(self, position: int) -> Verdict | None:
        """None for a project."""
        if not any(self._texts[position]):
            return None
        return (
            self._by_words(position)
            or self._as_filler(position)
            or (self._as_setting(position) if self._is_at_edge(position) else None)
            or self._as_summary(position)
            or self._as_heading_sum(position)
            or self._as_doubtful(position)
        )

    def leave_out(self, position: int) -> None:
        self._left_out.add(position)
        self._summaries.leave_out(position)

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
        if self._is_at_edge(position) and self._weighs_words(row):
            return Verdict("has shares of a whole among words, as weights do", weights=True)
        above_numbers = all(at in self._numeric for at, text in enumerate(row) if text)
        if not (position or row[0]) and above_numbers:
            worded = [text for text in texts if text != "-"]
            if worded and not any(map(is_number, worded)):
                return Verdict("has only words, above the numbers, as a row of units does")
        return None

    def _weighs_words(self, row: list[str]) -> bool:
        shares = sizes_of(text for at, text in enumerate(row) if at and at not in self._numeric)
        return len(shares) > 1 and min(shares) > 0 and bool(whole_of(shares))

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
        found = {at: rough_number(row[at]) for at in self._scored}
        return {at: number for at, number in found.items() if number is not None}

    def _other_rows(self, position: int) -> list[list[str]]:
        """Those that are as whole as a project's."""
        rows = enumerate(self._texts[:_SAMPLE])
        kept = (row for at, row in rows if at != position and at not in self._left_out)
        return [row for row in kept if all(row[at] for at in self._labels)]

    def _as_setting(self, position: int) -> Verdict | None:
        """Weights, scales, or the most points to be had."""
        row, figures, rest = (
            self._texts[position],
            self._figures(position),
            self._other_rows(position),
        )
        texts = {at: [each[at] for each in rest if is_number(each[at])] for at in self._scored}
        with_digits = [at for at in self._scored if re.search(r"\d", row[at])]
        if len(with_digits) < 2 or min(len(texts[at]) for at in [*with_digits, *figures]) < 2:
            return None
        if all(spans(row[at], texts[at]) for at in with_digits):
            return Verdict("gives a range that spans each column, as a row of scales does")
        if len(figures) < 2:
            return None
        if whole := whole_of(list(figures.values())):
            reason = f"has numbers that add up to {whole}, as weights do"
            unlike = sum(is_unlike(row[at], texts[at]) for at in figures)
            if self._has_no_label(position) or unlike * 2 > len(figures):
                return Verdict(reason, weights=True)
            if self._gaps[position] or self._has_the_least_sum(position, figures, rest):
                return Verdict(reason, certain=False, weights=True)
        if self._as_summary(position):
            return None
        if self._weighs_the_last_column(figures, rest):
            return Verdict("has the weights that give the last column of numbers", weights=True)
        others = {at: [rough_number(text) or 0.0 for text in texts[at]] for at in figures}
        return self._as_extremes(position, figures, others) or self._as_factors(
            position, figures, others
        )

    def _is_outermost(self, position: int) -> bool:
        """Whether it is the first row, but for those left out, or the last."""
        return position in (len(self._left_out), len(self._texts) - 1)

    def _has_the_least_sum(self, position: int, figures: Figures, rest: list[list[str]]) -> bool:
        """Scores add up to 100 by chance too, but seldom in round numbers and below all others."""
        sums = (sum(rough_number(row[at]) or 0 for at in figures) for row in rest)
        in_fives = len(figures) > 2 and all(figure % 5 == 0 for figure in figures.values())
        return in_fives and self._is_outermost(position) and min(sums) > 110

    def _weighs_the_last_column(self, figures: Figures, rest: list[list[str]]) -> bool:
        last = self._scored[-1]
        weights = {at: figure for at, figure in figures.items() if at != last}
        found = [[rough_number(row[at]) for at in (*weights, last)] for row in rest]
        rows = [[number or 0.0 for number in row] for row in found if None not in row]
        return len(rows) > len(weights) and weigh_to_totals(weights, figures.get(last), rows)

    def _as_extremes(self, position: int, figures: Figures, others: Others) -> Verdict | None:
        if position - 1 in self._left_out and position >= len(self._texts) - _EDGE:
            for end, extreme in (("highest", max), ("lowest", min)):
                if all(figures[at] == extreme(others[at]) for at in figures):
                    return Verdict(f"repeats the {end} number of each column", certain=False)
        if not all(figures[at] >= max(others[at]) for at in figures):
            return None
        if self._lacks_a_label(position):
            return Verdict("lacks an id or a name, and tops every column", certain=False)
        if self._is_outermost(position) and (
            self._missing_amount(position) or are_round_maxima(figures, others)
        ):
            reason = "tops every column, as weights or the most points to be had do"
            return Verdict(reason, certain=False, weights=True)
        return None

    def _as_factors(self, position: int, figures: Figures, others: Others) -> Verdict | None:
        """Weights such as 3, 1 and 2, which add up to nothing in particular."""
        figures = {
            at: figure for at, figure in figures.items() if figure or at not in self._amounts
        }
        if len(figures) < 2 or not self._is_outermost(position):
            return None
        if self._has_an_id(position) or not are_factors(figures):
            return None
        label, cost = next(filter(None, self._texts[position])), self._missing_amount(position)
        names = [next(filter(None, row), "") for row in self._rows_apart_from(position)]
        signs = {
            "has no id or no name, unlike the rest": self._alone_lacks_a_label(position),
            f"has no cost like the others in {cost}": cost is not None,
            "has numbers far below all the others": are_far_below(figures, others),
            "has numbers past the others’ scale": are_past_the_scale(figures, others),
            "has fractions where the rest have whole numbers": (
                fractions_among_wholes(figures, others) > max(len(figures) / 2, 1)
            ),
            "stands apart from the rest": self._stands_apart(position),
            "has a label that ends in a colon": label.endswith(":"),
            "has a label of another shape than the rest": is_unlike_the_names(label, names),
        }
        for reason in filter(signs.get, signs):
            return Verdict(f"{reason}, and may hold weights", certain=False, weights=True)
        return None

    def _has_an_id(self, position: int) -> bool:
        """Whether it starts with a number or a code, as every other row does."""
        rows = [self._texts[position], *self._rows_apart_from(position)]
        return 0 in self._labels and all(re.search(r"\d", row[0]) for row in rows)

    def _rows_apart_from(self, position: int) -> list[list[str]]:
        """The next row may hold scales, and lack the same cells, so a longer table drops it."""
        reach = int(len(self._texts) > 5)
        rows = enumerate(self._texts[:_SAMPLE])
        return [row for at, row in rows if abs(at - position) > reach and at not in self._left_out]

    def _alone_lacks_a_label(self, position: int) -> bool:
        rest = self._rows_apart_from(position)
        blanks = (at for at in self._labels if not self._texts[position][at])
        return any(all(row[at] for row in rest) for at in blanks)

    def _missing_amount(self, position: int) -> str | None:
        """The address of a cell with nothing, or next to nothing, where all others have amounts.

        A row with both an id and a name is a project whose cost is missing.
        """
        if len(self._labels) > 1 and not self._lacks_a_label(position):
            return None
        row, rest = self._texts[position], self._rows_apart_from(position)
        for at in self._amounts:
            sizes, own = sizes_of(each[at] for each in rest), max(sizes_of([row[at]]), default=0)
            readable = not row[at] or is_number(row[at])
            if readable and len(sizes) == len(rest) and min(sizes, default=0) > 100 * own:
                return self._rows[position].entries[self._letters[at]].address
        return None

    def _stands_apart(self, position: int) -> bool:
        """Whether it is the first or the last row, and beside the table's only empty rows."""
        last = len(self._texts) - 1
        return last > 2 and (position, self._breaks) in ((0, [1]), (last, [last]))

    def _as_summary(self, position: int) -> Verdict | None:
        gaps, last = self._gaps[position], position >= len(self._texts) - _EDGE
        row = self._texts[position]
        bare = sum(bool(row[at]) for at in self._scored) * 2 <= len(self._scored)
        sparse = self._lacks_a_label(position) or len(gaps) * 4 >= max(len(self._usual), 1)
        if not (sparse or bare or last or self._summaries.may_be_a_sum(position)):
            return None
        found = self._summaries.of_rows_above(position)
        if not found and sparse and len(alike := self._alike[gaps]) <= _MOST_GROUPS:
            found = self._summaries.of_rows_below(position, alike[bisect_right(alike, position) :])
        verdict = self._verdict_on(found, position, sparse=sparse, bare=bare) if found else None
        self._has_subtotals |= bool(verdict and found and not found.is_mean)
        return verdict

    def _as_heading_sum(self, position: int) -> Verdict | None:
        """A total at the top, or a subtotal above its group, with a cell in every column."""
        may_head = self._heading_sums and len(self._texts) <= _SAMPLE
        found = self._summaries.of_next_rows(position) if position < _EDGE or may_head else None
        if not found or found.digits < (3 if self._heading_sums or self._amounts else 5):
            return None
        self._heading_sums = True
        return Verdict(found.describe(), certain=False)

    def _verdict_on(
        self, found: Summary, position: int, *, sparse: bool, bare: bool
    ) -> Verdict | None:
        if self._has_no_label(position) or (found.rows > 1 and self._speaks_of_a_total(position)):
            return Verdict(found.describe())
        # One number may be the sum of others by chance, but not in a row that lacks the rest.
        thin = found.where == "above" and (bare or self._lacks_a_label(position))
        if found.rows < 2:
            return Verdict(found.describe(), certain=False) if thin and position > 1 else None
        if sparse and found.digits > 2:
            return Verdict(found.describe(), certain=self._lacks_a_label(position))
        every_column = found.columns >= max(len(self._numeric) - 1, 2)
        at_the_end = every_column and found.rows > 2 and position == len(self._texts) - 1
        if found.is_mean:
            doubted = at_the_end and self._alone_has_a_fraction(position)
        else:
            doubted = at_the_end or thin or (self._has_subtotals and every_column)
        return Verdict(found.describe(), certain=False) if doubted or found.digits > 3 else None

    def _alone_has_a_fraction(self, position: int) -> bool:
        figures, rest = self._figures(position), self._other_rows(position)
        others = {at: [rough_number(row[at]) or 0.0 for row in rest] for at in figures}
        return fractions_among_wholes(figures, others) > 0

    def _as_doubtful(self, position: int) -> Verdict | None:
        row = self._texts[position]
        if _SETTING.fullmatch(folded(next(filter(None, row)))):
            return Verdict("is labelled as a setting", certain=False)
        if reason := self._oddity_at_the_end(position):
            return Verdict(reason, certain=False)
        if not self._lacks_a_label(position):
            return None
        words = [text for text in row if text and not is_number(text)]
        if len(words) == 1 and self._speaks_of_a_total(position):
            return Verdict("speaks of a total", certain=False)
        if self._has_no_label(position):
            return Verdict("has neither an id nor a name", certain=False)
        return None

    def _oddity_at_the_end(self, position: int) -> str | None:
        if not self._is_at_edge(position):
            return None
        if self._gaps[position][1:] and self._stands_apart(position):
            return "stands apart from the rest, and lacks cells"
        figures, rest = self._figures(position), self._other_rows(position)
        if not (self._amounts and self._scored[1:] and figures) or len(rest) < 3:
            return None
        below = (row[at] for row in self._texts[position:] for at in self._scored)
        if position >= _EDGE and all(not text or rough_number(text) == 0 for text in below):
            return "has only zeros, as a row kept ready for a project does"
        only_amounts = figures.keys() <= set(self._amounts) and self._is_outermost(position)
        if only_amounts and self._gaps[position]:
            for at in figures:
                if (
                    sum(sizes_of([self._texts[position][at]]))
                    > sum(sizes_of(row[at] for row in rest)) / 2
                ):
                    return "has no scores, and an amount as large as a total or a budget"
        return None

    def _speaks_of_a_total(self, position: int) -> bool:
        words = [folded(text) for text in self._texts[position] if text and not is_number(text)]
        return any(_WITH_TOTAL.fullmatch(word) for word in words[:2] if len(word) < 60)


def _counts_up(texts: list[str]) -> bool:
    return len(texts) > 2 and texts == [str(number) for number in range(1, len(texts) + 1)]
