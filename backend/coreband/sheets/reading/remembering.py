"""Carries the choices of one import over to a later version of the sheet.

A plan names columns, rows and cells by their places, which may have moved since. So each place is
remembered with what it held, and a choice is carried over only to the one place that holds that.
"""

from collections import Counter
from collections.abc import Hashable, Mapping
from hashlib import sha256
from typing import Any, TypeVar

from pydantic import BaseModel, Field

from coreband.errors import InvalidInputError
from coreband.model.schema.fields import Name, Part
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import Sheet, folded, text_of
from coreband.sheets.reading.plan import Address, ImportPlan, Letter, RowNumber
from coreband.sheets.reading.table.cutting import Table, cut_table
from coreband.sheets.reading.table.headers import number_columns

Place = TypeVar("Place", bound=Hashable)

_NAMING_COLUMNS = 2
_OF_THE_SESSION = {
    "budget",
    "budget_percent",
    "pot",
    "pots",
    "listed",
    "unit",
    "direction",
    "worst",
    "best",
    "levels",
}
"""The session has these, and may have changed them since."""
_OF_THE_SHEET = {
    "layout",
    "pooling",
    "more_tables",
    "blank",
    "blank_years",
    "unknown",
    "decimal_mark",
    "add_new",
}


class Memory(Part):
    """An import's choices, and digests of what the places that they name held."""

    sheet: Name | None
    plan: ImportPlan
    header: Name
    columns: dict[Letter, Name]
    rows: dict[RowNumber, Name]
    cells: dict[Address, Name]


class Recalled(BaseModel):
    sheet: str | None = Field(description="The workbook's sheet that was imported last.")
    plan: dict[str, Any] = Field(description="The earlier choices that fit this sheet, as a plan.")
    lost: int = Field(description="How many choices found no column, row or cell here.")


def remember(sheet: Sheet, plan: ImportPlan) -> Memory:
    table = _table(sheet, plan)
    rows, numbers = _rows(table), {*plan.rows, plan.weights_row}
    cells = _cells(table, rows) if plan.edits else {}
    return Memory(
        sheet=sheet.name,
        plan=plan.model_copy(update={"layout": "columns"}) if table.layout == "columns" else plan,
        header=_digest(*_header(sheet, table.header_row)),
        columns=_columns(table),
        rows={number: digest for number, digest in rows.items() if number in numbers},
        cells={address: digest for address, digest in cells.items() if address in plan.edits},
    )


def recall(sheet: Sheet, memory: Memory) -> Recalled:
    """Another sheet altogether, with under half of the columns, gets none of the choices."""
    old = memory.plan
    plan = old.model_dump(include=_OF_THE_SHEET, exclude_defaults=True)
    plan["header_row"] = _header_row(sheet, memory)
    nothing = Recalled(sheet=memory.sheet, plan={}, lost=0)
    try:
        table = _table(sheet, ImportPlan(**plan))
    except InvalidInputError:
        return nothing
    letters = _moved(memory.columns, _columns(table))
    if len(letters) * 2 < len(memory.columns):
        return nothing
    rows = _rows(table)
    numbers = _moved(memory.rows, rows)
    addresses = _moved(memory.cells, _cells(table, rows)) if memory.cells else {}
    columns = {}
    for letter, choice in old.columns.items():
        fields = choice.model_dump(exclude=_OF_THE_SESSION, exclude_defaults=True)
        if fields and letter in letters and (not choice.of or choice.of in letters):
            columns[letters[letter]] = fields | ({"of": letters[choice.of]} if choice.of else {})
    plan |= {
        "columns": columns,
        "rows": {numbers[key]: kept for key, kept in old.rows.items() if key in numbers},
        "edits": {addresses[key]: text for key, text in old.edits.items() if key in addresses},
        "id_prefix": letters.get(old.id_prefix or ""),
        "weights_row": numbers.get(old.weights_row or 0),
    }
    lost = len(old.columns.keys() - letters.keys()) + len(old.rows.keys() - numbers.keys())
    return Recalled(
        sheet=memory.sheet,
        plan={key: value for key, value in plan.items() if value not in (None, {})},
        lost=lost + len(old.edits) - len(plan["edits"]),
    )


def _table(sheet: Sheet, plan: ImportPlan) -> Table:
    """As the file has it, with no edits."""
    return cut_table(sheet, plan.model_copy(update={"edits": {}}), Diagnostics())


def _header(sheet: Sheet, number: int) -> list[str]:
    cells = sheet.rows[number - 1] if 0 < number <= len(sheet.rows) else []
    return list(filter(None, map(text_of, cells)))


def _header_row(sheet: Sheet, memory: Memory) -> int | None:
    """Where a header that the user chose stands now. Stacked tables may have the same one."""
    chosen = memory.plan.header_row
    if not chosen or memory.plan.layout == "columns":
        return chosen
    numbers = range(1, len(sheet.rows) + 1)
    found = [number for number in numbers if _digest(*_header(sheet, number)) == memory.header]
    return min(found, key=lambda number: abs(number - chosen), default=None)


def _columns(table: Table) -> dict[str, str]:
    return {letter: _digest(table.column(letter)[1]) for letter in table.titles}


def _rows(table: Table) -> dict[int, str]:
    """A row is known by its first words, which outlast new scores and a new order."""
    texts = [[row.entries[letter].text for letter in table.titles] for row in table.rows]
    numeric = set(number_columns(texts[:500]))
    digests = {}
    for row, own in zip(table.rows, texts, strict=True):
        words = [text for at, text in enumerate(own) if text and at not in numeric]
        digests[row.number] = _digest(*words[:_NAMING_COLUMNS] or own[:1])
    return digests


def _cells(table: Table, rows: Mapping[int, str]) -> dict[str, str]:
    """A cell that has changed is another cell, so no old correction covers a new figure."""
    return {
        entry.address: _digest(rows[row.number], table.column(letter)[1], entry.text)
        for row in table.rows
        for letter, entry in row.entries.items()
    }


def _moved(before: Mapping[Place, str], now: Mapping[Place, str]) -> dict[Place, Place]:
    counts = Counter(now.values())
    places = {digest: place for place, digest in now.items() if counts[digest] == 1}
    return {place: places[digest] for place, digest in before.items() if digest in places}


def _digest(*texts: str) -> str:
    return sha256("\0".join(map(folded, texts)).encode(errors="replace")).hexdigest()[:16]
