"""Reads a column of scores or costs, and reports each cell that cannot be trusted."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from coreband.caching import cached_property
from coreband.model.schema.criteria import Score
from coreband.model.wording import is_money
from coreband.sheets.layout import plain_number
from coreband.sheets.reading.cells.decimal_marks import mark_of_column
from coreband.sheets.reading.cells.faults import is_error, range_behind_date
from coreband.sheets.reading.cells.suggestions import suggestion_for
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import ShownCell, word_key
from coreband.sheets.reading.numbers import (
    MARKS,
    DecimalMark,
    Reading,
    is_unknown,
    readings,
    rough_number,
    words_beside,
)
from coreband.sheets.reading.table.cutting import PlacedCell

_DATE_SERIALS = range(40_000, 55_000)
_DATE = "This is a date. A spreadsheet may have made it from a range or a decimal."


def sides_of(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read a text as a range."""
    for between in re.finditer(r"\.\.| to |[-–]", text):
        yield text[: between.start()], text[between.end() :]


class ColumnReader:
    """`entries` are all of the column's, since a filtered row is evidence too.

    In an `open_ended` column, such as the costs, a number far above the rest is no surprise.
    """

    def __init__(
        self,
        place: tuple[str, str],
        entries: Sequence[PlacedCell],
        diagnostics: Diagnostics,
        chosen_mark: DecimalMark | None,
        sheet_mark: DecimalMark | None,
        levels: Sequence[str] = (),
        *,
        open_ended: bool = False,
        stated_unit: str | None = None,
    ) -> None:
        self._place = place
        self._diagnostics = diagnostics
        self._levels = {word_key(name): name for name in levels}
        self._names = levels  # A session's may differ in no more than their letter case.
        sure: list[Reading] = []
        ambiguous: list[str] = []
        units = Counter[str]()
        for entry in entries:
            if not (found := readings(entry.text)):
                continue
            reading = found.get(".") or found[","]
            if len(found) == 1 or reading == found[","]:
                sure.append(reading)
            elif isinstance(entry.cell, str):
                ambiguous.append(entry.text)
            if (reading.unit or isinstance(entry.cell, ShownCell)) and (unit := _unit_of(entry)):
                units[unit] += 1
        sizes = sorted(abs(reading.low) for reading in sure)
        self._entries = entries
        self._smallest = next(filter(None, sizes), 0)
        self._largest_unscaled = max((abs(r.low) for r in sure if not r.magnitude), default=0)
        self._stated_unit = stated_unit
        self._holds_points = (
            not open_ended and len(sizes) > 2 and sizes[(len(sizes) - 1) * 3 // 4] <= 100
        )
        """Whether three quarters of its numbers are at most 100."""
        largest = sizes[-1] if sizes else 0
        self._mark, remark = mark_of_column(entries, ambiguous, largest, chosen_mark, sheet_mark)
        if remark:
            diagnostics.notices.append(f"“{place[1]}”: {remark}")
        self.unit: str | None = max(units, key=units.__getitem__, default=None)

    def read(self, entry: PlacedCell) -> Score | None:
        """None for a cell that has been reported. It must not be blank."""
        if isinstance(entry.cell, str) and (named := self._named(entry.text)):
            return named
        if isinstance(entry.cell, ShownCell) and entry.cell.kind == "uncalculated":
            return self.refuse(entry, "This formula has no saved result. Open and save the file.")
        span = range_behind_date(entry.text)
        if span is not None or (isinstance(entry.cell, ShownCell) and entry.cell.kind == "date"):
            return self.refuse(entry, _DATE, span)
        if "\n" in entry.text and re.search(r"\d\s*\n\s*\d", entry.text):
            return self.refuse(entry, "This cell has numbers on several lines.")
        reading = self._reading(entry)
        if reading is None or not (entry.edited or self._is_plausible(entry, reading)):
            return None
        if reading.high is not None and reading.low > reading.high:
            swapped = f"{plain_number(reading.high)}..{plain_number(reading.low)}"
            return self.refuse(entry, "This range runs backwards.", swapped)
        return reading.low if reading.high is None else (reading.low, reading.high)

    def refuse(self, entry: PlacedCell, cause: str, suggestion: str | None = None) -> Score | None:
        self._diagnostics.report("cell", cause, self._place, entry.troubled(suggestion))
        return None

    def _reading(self, entry: PlacedCell) -> Reading | None:
        found = readings(entry.text)
        if not found:
            self._refuse_text(entry)
            return None
        # A workbook's own numbers, and corrections with no comma, have a decimal point.
        stored = isinstance(entry.cell, float) or (
            isinstance(entry.cell, ShownCell) and entry.cell.number is not None
        )
        if stored:
            return found.get(".")
        typed = isinstance(entry.cell, str) and not (entry.edited and "," not in entry.text)
        if not typed or len(found) == 1 or found["."] == found[","]:
            return found.get(".") or found[","]
        if self._mark:
            return found[self._mark]
        either = " or ".join(plain_number(found[mark].low) for mark in MARKS)
        cause = "The mark in this number may be a decimal mark or a thousands separator."
        self._diagnostics.report("ambiguous", cause, self._place, entry.troubled(either))
        return None

    def _is_plausible(self, entry: PlacedCell, reading: Reading) -> bool:
        number = reading.low
        if (unit := _unit_of(entry)) and unit != self.unit:
            self.refuse(entry, f"This is in {unit}, and the rest of the column in {self.unit}.")
        elif reading.magnitude and self._stated_unit and not is_money(self._stated_unit):
            self.refuse(entry, f"In {self._stated_unit}, a k, M or bn may mean two things.")
        elif reading.magnitude and 0 < self._largest_unscaled < abs(number) / 100:
            in_full = "..".join(map(plain_number, dict.fromkeys(reading.ends)))
            self.refuse(entry, "This is far above the rest, which may be in thousands.", in_full)
        elif self.unit == "%" and not reading.unit and 0 < abs(number) < 1:
            percent = plain_number(float(Decimal(repr(number)) * 100))
            self.refuse(entry, "Among percentages, this may be a fraction.", f"{percent}%")
        elif self._holds_points and entry.text.isdigit() and int(number) in _DATE_SERIALS:
            self.refuse(entry, "This is far above the rest, and may be the number of a date.")
        else:
            return True
        return False

    def _named(self, text: str) -> Score | None:
        """A level's name, or a range with one at either end."""
        if not self._levels:
            return None
        if text in self._names or word_key(text) in self._levels:
            return text if text in self._names else self._levels[word_key(text)]
        for sides in sides_of(text):
            named = [self._levels.get(word_key(side)) for side in sides]
            numbers = [readings(side).get(".") for side in sides]
            ends = [name or number for name, number in zip(named, numbers, strict=True)]
            if any(named) and ends[0] and ends[1]:
                low, high = (end.low if isinstance(end, Reading) else end or "" for end in ends)
                return low, high
        return None

    def _refuse_text(self, entry: PlacedCell) -> None:
        if is_error(entry.text):
            self.refuse(entry, "This cell holds a spreadsheet's error.")
        elif is_unknown(entry.text):
            self.refuse(entry, "This is not known yet, and cannot be left open. Give a range.")
        elif self._levels:
            names = ", ".join(self._levels.values())
            self.refuse(entry, f"This is neither a number nor one of the levels: {names}.")
        else:
            self.refuse(entry, "This is not a number or a range.", self._suggestion(entry.text))

    def _suggestion(self, text: str) -> str | None:
        """A word may be a magnitude, where others differ from it or the number is far too small."""
        bare = suggestion_for(text, may_drop_words=True)
        too_small = 0 < abs(rough_number(bare or "") or 0) < self._smallest / 100
        if too_small or self._has_several_units:
            return suggestion_for(text, may_drop_words=False)
        return bare

    @cached_property
    def _has_several_units(self) -> bool:
        texts = {entry.text for entry in self._entries}
        measures = (text for text in texts if text[:1].isdigit() and not readings(text))
        return len(set(map(words_beside, measures)) - {""}) > 1


def read_range(
    reader: ColumnReader, low: PlacedCell, high: PlacedCell, high_reader: ColumnReader
) -> Any:
    """A score or a cost from a low and a high column, or None once it has been reported."""
    for blank, other, its_reader in ((low, high, reader), (high, low, high_reader)):
        if not blank.text:
            return its_reader.refuse(blank, "One end of this range is blank.", other.text)
    ends = reader.read(low), high_reader.read(high)
    if None in ends:
        return None
    if any(isinstance(end, tuple) for end in ends):
        return reader.refuse(low, "A low or a high column takes single numbers.")
    if isinstance(ends[0], float) and isinstance(ends[1], float) and ends[0] > ends[1]:
        return reader.refuse(low, f"This is above its high end, in column {high.letter}.")
    return ends[0] if ends[0] == ends[1] else ends


def _unit_of(entry: PlacedCell) -> str | None:
    if isinstance(entry.cell, ShownCell) and entry.cell.unit:
        return entry.cell.unit
    return next((reading.unit for reading in readings(entry.text).values()), None)
