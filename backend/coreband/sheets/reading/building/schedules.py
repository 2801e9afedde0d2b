"""Reads what is about time: the periods, a project's starts, and cost profiles."""

import re
from dataclasses import replace
from math import isclose
from urllib.parse import unquote

from coreband.model.schema.criteria import Score
from coreband.model.schema.fields import COST_DECIMALS, Cost, ends_of
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Profile, TimedCost, by_period, cost_ends
from coreband.model.wording import counted, listed
from coreband.sheets.layout import THEN, cost_cell
from coreband.sheets.reading.building.matching import Fields
from coreband.sheets.reading.cells.values import ColumnReader, sides_of
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.years import period_of, years_of
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import folded
from coreband.sheets.reading.table.cutting import PlacedCell, Row

_THEN = re.compile(rf";|(?<=\s){THEN.strip()}(?=\s|$)", re.IGNORECASE)
_FREE_YEARS = ImportChoice(label="A blank year costs nothing", plan={"blank_years": True})


class Calendar:
    """The session's periods if it has any, and otherwise those that a header declares."""

    def __init__(self, columns: list[Column], base: Model | None, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self._projects = base.catalog.projects if base else {}
        self.column = with_role(columns, "starts")
        headers = (column.declared or {} for column in columns)
        declared = next((fields for fields in headers if "periods" in fields), {})
        self.periods: list[str] = declared.get("periods", [])
        runs = (years_of(column, columns) for column in columns if column.role == "cost")
        if not declared and len(longest := max(runs, key=len, default=[])) > 1:
            self.periods = list(map(period_of, longest))
        self.delay_loss: float = declared.get("delay_loss", 0)
        if base and base.periods:
            if declared and (self.periods, self.delay_loss) != (base.periods, base.delay_loss):
                diagnostics.notices.append(
                    "The sheet has other periods or another loss for delay. The session’s stay."
                )
            self.periods, self.delay_loss = base.periods, base.delay_loss

    def read_starts(self, column: Column, entry: PlacedCell) -> list[str] | None:
        """None for a blank, which means the first period, and for a cell that has been reported."""
        if not entry.text:
            return None
        known = {folded(period): period for period in self.periods}
        whole = [entry.text] if folded(entry.text) in known else []
        names = [folded(unquote(part)) for part in whole or re.split("[,|]", entry.text)]
        if set(names) <= known.keys():
            return [known[name] for name in dict.fromkeys(names)]
        if span := self._span(folded(entry.text)):
            return span
        cause = f"Give periods between commas. There are {listed(self.periods, 12) or 'none'}."
        self._diagnostics.report("cell", cause, column.place, entry.troubled())
        return None

    def read_cost(
        self, reader: ColumnReader, entry: PlacedCell, line: Fields, resource: str
    ) -> TimedCost | None:
        """None for a cell that has been reported. `line` has the row's project and option."""
        read = [_read_amount(reader, part) for part in profile_cells(entry)]
        amounts = [amount for amount in read if amount is not None]
        if len(amounts) < len(read):
            return None
        if len(amounts) == 1:
            return self._keeping_a_profile(reader, entry, amounts[0], self._before(line, resource))
        if cause := self._flaw_in_length(len(amounts), line):
            reader.refuse(entry, cause)
            return None
        return Profile(profile=amounts)

    def as_cost(
        self,
        ends: Score | None,
        reader: ColumnReader,
        entry: PlacedCell,
        line: Fields,
        resource: str,
    ) -> TimedCost | None:
        """What was read from a low and a high column. `entry` is the low one's cell."""
        if (amount := _rounded(ends)) is None:
            return None
        return self._keeping_a_profile(reader, entry, amount, self._before(line, resource))

    def read_years(
        self, years: list[tuple[Column, ColumnReader]], row: Row, *, blank_is_zero: bool
    ) -> TimedCost | None:
        """A profile from the first period, out of a column for each. None once it is reported."""
        cells = [row.entries[column.letter] for column, _ in years]
        if not any(cell.text for cell in cells):
            return _read_amount(years[0][1], cells[0])
        if [period_of(column) for column, _ in years] != self.periods[: len(years)]:
            cause = f"Its columns must be the first of the periods, {listed(self.periods, 12)}."
            self._diagnostics.report("table", cause, years[0][0].place)
            return None
        amounts: list[Cost | None] = []
        for cell, (_, reader) in zip(cells, years, strict=True):
            if not (cell.text or blank_is_zero):
                cause = "Some years of a cost are blank."
                self._diagnostics.report("blank_year", cause, None, cell.troubled(), [_FREE_YEARS])
            amounts.append(_read_amount(reader, cell) if cell.text else 0.0)
        profile = [amount for amount in amounts if amount is not None]
        if len(profile) < len(amounts):
            return None
        while len(profile) > 1 and not profile[-1]:
            profile.pop()
        return Profile(profile=profile) if len(profile) > 1 else profile[0]

    def _span(self, text: str) -> list[str]:
        """As the grid takes them too: "any", or "2027-2029"."""
        if text == "any":
            return list(self.periods)
        names = list(map(folded, self.periods))
        for sides in sides_of(text):
            first, last = map(str.strip, sides)
            if first in names and last in names:
                return self.periods[names.index(first) : names.index(last) + 1]
        return []

    def _keeping_a_profile(
        self, reader: ColumnReader, entry: PlacedCell, amount: Cost, before: TimedCost
    ) -> TimedCost | None:
        """In a sheet that says nothing of time, a single amount is the total over all periods."""
        if self.column or len(by_period(before)) == 1:
            return amount
        if all(map(isclose, ends_of(amount), cost_ends(before))):
            return before
        cause = f"The session spreads this cost over periods. Give each, as in “60{THEN}40”."
        reader.refuse(entry, cause, str(cost_cell(before)))
        return None

    def _before(self, line: Fields, resource: str) -> TimedCost:
        project = self._projects.get(line["id"])
        own = project.alternatives.get(line["option"]) if project else None
        return own.costs.get(resource, 0.0) if own else 0.0

    def _flaw_in_length(self, length: int, line: Fields) -> str | None:
        if not self.periods:
            return "This is a cost for each of several periods, and there are no periods."
        project = self._projects.get(line["id"])
        starts = line.get("starts", project.starts if project else None) or self.periods[:1]
        earliest = min(starts, key=self.periods.index)
        if self.periods.index(earliest) + length <= len(self.periods):
            return None
        lasts = counted(length, "period")
        return f"This lasts {lasts}, so from {earliest} it would pass {self.periods[-1]}."


def profile_cells(entry: PlacedCell) -> list[PlacedCell]:
    """A profile's amounts, each as a cell of its own. Any other cell is its only part."""
    texts = _THEN.split(entry.text)
    if len(texts) == 1:
        return [entry]
    texts = [text.strip() for text in texts]
    return [
        replace(
            entry,
            cell=text,
            text=text,
            original=text,
            around=(THEN.join([*texts[:at], ""]), THEN.join(["", *texts[at + 1 :]])),
        )
        for at, text in enumerate(texts)
    ]


def _read_amount(reader: ColumnReader, entry: PlacedCell) -> Cost | None:
    return _rounded(
        reader.read(entry) if entry.text else reader.refuse(entry, "The cost is blank.")
    )


def _rounded(cost: Score | None) -> Cost | None:
    if isinstance(cost, tuple):
        return round(float(cost[0]), COST_DECIMALS), round(float(cost[1]), COST_DECIMALS)
    return None if cost is None else round(float(cost), COST_DECIMALS)
