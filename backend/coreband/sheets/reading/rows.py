"""Tells projects from totals, notes and other rows, and applies the user's filter."""

import math
import re
from collections import Counter
from typing import Literal

from coreband.model.effort import checkpoint
from coreband.model.wording import listed, plural
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import Sheet, folded, tidy
from coreband.sheets.reading.headers import number_columns
from coreband.sheets.reading.numbers import is_number, readings
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.tables import Row, Table

_TOTAL = (
    r"(grand |sub-? ?)?totals?|sum|averages?|mean|median"
    r"|summe|gesamt|totaal|totale|totalt|summa|yhteensä|razem"
)
_ONLY_TOTAL = re.compile(rf"({_TOTAL})( \(.*\)| all| projects)?:?")
_WITH_TOTAL = re.compile(rf"({_TOTAL})\b.*|.*\b({_TOTAL}):?")
_SETTING = re.compile(r"(budget|weight(s|ing)?|units?|count|(max|min)(imum)?( \w+)?|worst|best):?")
_NOTE = re.compile(r"[#*(`]|(sources?|notes?|generated|exported|printed|page|end of)\b")
_Verdict = Literal["certain", "doubtful"]
_NOT_A_PROJECT = "This row may not be a project."


def sort_rows(table: Table, sheet: Sheet, plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """Leaves out what is surely no project, with a notice, and asks about the doubtful."""
    letters = list(table.titles)
    texts = [[row.entries[letter].text for letter in letters] for row in table.rows]
    numeric = [letters[position] for position in number_columns(texts[:500])]
    exported = [letter for letter, title in table.titles.items() if "[score, " in title.lower()]
    lengths = Counter(len(sheet.rows[row.number - 1]) for row in table.rows)
    usual_length = max(lengths, key=lambda length: (lengths[length], -length), default=0)
    header_length = len(sheet.rows[table.header_row - 1]) if table.header_row else 0
    sums = _Sums(numeric)
    dropped = []
    for row in table.rows:
        checkpoint()
        first = next((entry for entry in row.entries.values() if entry.text), None)
        verdict = _verdict(row, table, sums, last=row is table.rows[-1])
        if exported and all(row.entries[key].text for key in (letters[0], *exported)):
            verdict = None  # There, a project may be called anything.
        if row.number in plan.rows or first is None:
            row.state = "project" if plan.rows.get(row.number) else "left_out"
        elif verdict:
            row.state = "left_out"
            if verdict == "doubtful":
                diagnostics.report("odd_row", _NOT_A_PROJECT, cell=first.troubled())
            else:
                dropped.append(f"{row.number} (“{tidy(first.text)[:30]}”)")
        elif sheet.separator and len(sheet.rows[row.number - 1]) > max(usual_length, header_length):
            cause = (
                "This row has more cells than the header, so they may have slipped sideways."
                f" Is there a {sheet.separator!r} inside a name or a number?"
            )
            diagnostics.report("odd_row", cause, cell=first.troubled())
        sums.add(row)
    if dropped:
        noun = plural(len(dropped), "row")
        diagnostics.notices.append(f"Left out as a total or a note: {noun} {listed(dropped)}.")


def filter_rows(table: Table, plan: ImportPlan) -> None:
    for letter, choice in plan.columns.items():
        if choice.keep is not None and letter in table.titles:
            wanted = set(map(folded, choice.keep))
            for row in table.projects:
                if folded(row.entries[letter].text) not in wanted:
                    row.state = "filtered"


class _Sums:
    """The column sums of the projects so far, and of those since the last row that was none."""

    def __init__(self, numeric: list[str]) -> None:
        self.numeric = numeric
        self.count = 0
        self._overall: Counter[tuple[str, str]] = Counter()
        self._recent: Counter[tuple[str, str]] = Counter()

    def add(self, row: Row) -> None:
        if row.state != "project":
            self._recent.clear()
            return
        self.count += 1
        numbers = {
            (letter, mark): reading.low
            for letter in self.numeric
            for mark, reading in readings(row.entries[letter].text).items()
        }
        self._overall.update(numbers)
        self._recent.update(numbers)

    def columns_summed_by(self, row: Row) -> int:
        """0 unless most of the row's numbers are such sums."""
        stated = {letter: readings(row.entries[letter].text) for letter in self.numeric}
        matches = [
            any(
                math.isclose(reading.low, sums[letter, mark], rel_tol=1e-3)
                for mark, reading in found.items()
                for sums in (self._overall, self._recent)
            )
            for letter, found in stated.items()
            if any(reading.low for reading in found.values())
        ]
        return sum(matches) if sum(matches) * 2 > len(matches) else 0


def _verdict(row: Row, table: Table, sums: _Sums, *, last: bool) -> _Verdict | None:
    """How sure it is that a row is no project. None for a project."""
    texts = [row.entries[letter].text for letter in table.titles if row.entries[letter].text]
    if not texts:
        return None
    label = folded(texts[0])
    words = [folded(text) for text in texts if not is_number(text)]
    if len(texts) == 1 and words and (len(table.titles) > 2 or _NOTE.match(label)):
        return "certain" if _NOTE.match(label) else "doubtful"
    if _ONLY_TOTAL.fullmatch(label) or (label.startswith("# ") and len(words) == len(texts)):
        return "certain"
    if all(re.fullmatch(r":?[-=_]{3,}:?", text) for text in texts):
        return "certain"
    worded = words and len(words) + texts.count("-") == len(texts)
    if row is table.rows[0] and worded and _has_only_units(row, table, sums):
        return "certain"
    summed = sums.columns_summed_by(row) if sums.count > 1 else 0
    totalling = any(_WITH_TOTAL.fullmatch(word) for word in words[:2] if len(word) < 60)
    if summed and (totalling or (not words and _lacks_label(row, table, sums))):
        return "certain"
    all_summed = summed >= max(len(sums.numeric) - 1, 2) and sums.count > 2 and last
    bare_total = totalling and len(words) == 1 and _lacks_label(row, table, sums)
    return "doubtful" if all_summed or bare_total or _SETTING.fullmatch(label) else None


def _has_only_units(row: Row, table: Table, sums: _Sums) -> bool:
    """Words above the numbers, with neither an id nor a name beside them."""
    written = {letter for letter in table.titles if row.entries[letter].text}
    return next(iter(table.titles)) not in written and written <= set(sums.numeric)


def _lacks_label(row: Row, table: Table, sums: _Sums) -> bool:
    """Whether it has a blank where the first rows have their ids or names."""
    labels = [key for at, key in enumerate(table.titles) if not at or key not in sums.numeric][:2]
    return any(table.rows[0].entries[key].text and not row.entries[key].text for key in labels)
