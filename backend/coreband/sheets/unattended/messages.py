"""An import's troubles and guesses as lines of text, each with the option that answers it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from coreband.model.wording import counted, format_full_amount
from coreband.sheets.reading.diagnostics import Kind, Topic, Trouble, TroubledCell
from coreband.sheets.reading.grid import tidy
from coreband.sheets.reading.preview import ImportPreview

_ANSWERS: dict[Kind, str] = {
    "layout": "Add {layout}, or {option}.",
    "blank_year": "Add {blank_years} if they cost nothing.",
    "second_table": "Add {more_tables}, or pick one with {header_row}.",
    "odd_row": "Add {skip_rows}, {keep_rows}, {weights_row} or {skip_troubled}.",
    "repeated_id": "Fix it, or add {id_prefix}, {keep} or {skip_rows}.",
    "ambiguous": "Add {decimal_mark}.",
    "cell": "Add {edits}, {replace}, {take_suggestions} or {skip_troubled}.",
    "levels": "Add {levels} for each.",
    "blank": "Add {blank}.",
    "scale": "Add {scales}.",
    "budget": "Add {budgets}, or {pick}.",
}
_OVERRULINGS: dict[Topic, str] = {
    "layout": "To read it otherwise, add {layout}, or {option}.",
    "rows": "To keep one, add {keep_rows}.",
    "years": "Name the cost FIRST..LAST for a profile, or by one year’s title for that year alone.",
    "pooling": "To pool them otherwise, add {pooling}.",
    "weights": "See {official_weights}.",
    "objectives": "See {objectives}.",
}
_SETTLED_AT_ONCE: tuple[Kind, ...] = ("blank", "blank_year", "ambiguous")
_MOST_CELLS, _MOST_CELLS_IF_SETTLED_AT_ONCE = 200, 12
_FRAME_ROWS = "Rows count as in a spreadsheet: the titles are row 1, so position 0 is row 2."


@dataclass(frozen=True)
class Wording:
    """Messages in the terms of one way to call the import."""

    usages: Mapping[str, str]
    """For each option, how it is written there, as in `--skip-row N` or `skip_rows=[N]`."""
    of_frame: bool = False

    def name_of(self, option: str) -> str:
        return re.split("[ =]", self.usages[option])[0] if option in self.usages else option

    def explained(self, trouble: Trouble) -> str:
        column = f"{trouble.title} (column {trouble.column}): " if trouble.column else ""
        answer = _ANSWERS.get(trouble.kind, "").format_map(self.usages)
        most = _MOST_CELLS_IF_SETTLED_AT_ONCE if trouble.kind in _SETTLED_AT_ONCE else _MOST_CELLS
        lines = [
            f"{column}{trouble.cause} {answer}".rstrip(),
            *map(self._cell, trouble.cells[:most]),
        ]
        if len(trouble.cells) > most:
            lines.append(f"  and {len(trouble.cells) - most:,} more")
        return "\n".join(lines)

    def _cell(self, cell: TroubledCell) -> str:
        position = f", position {cell.row - 2}" if self.of_frame else ""
        text = f": {tidy(cell.text)[:60]!r}" if cell.text else ""
        perhaps = f", perhaps {cell.suggestion[:60]}" if cell.suggestion else ""
        return f"  {cell.address} (row {cell.row}{position}){text}{perhaps}"

    def guess(self, topic: Topic, text: str) -> str:
        return f"{text} {_OVERRULINGS.get(topic, '').format_map(self.usages)}".rstrip()

    def notices(self, outcome: ImportPreview) -> list[str]:
        topics = {guess.text: guess.topic for guess in outcome.guesses}
        lines = [
            f"The ids are from {column.label!r} (column {column.letter}). {column.reason}."
            for column in outcome.columns
            if column.reason and column.role in ("id", "name")
        ]
        lines += [
            self.guess(topics[notice], notice) if notice in topics else notice
            for notice in outcome.notices
            if topics.get(notice) != "marks"
        ]
        names_rows = self.of_frame and any(re.search(r"\b[Rr]ows? \d", line) for line in lines)
        return [*lines, _FRAME_ROWS] if names_rows else lines


def summary_of(outcome: ImportPreview) -> str:
    """A row that is no project most often comes first or last, so those two are named."""
    projects = outcome.model.projects if outcome.model else []
    ends = dict.fromkeys(f"“{each.label[:40]}”" for each in projects[:1] + projects[-1:])
    totals = [
        f" “{column.label}” adds up to {format_full_amount(column.total, column.unit)}."
        for column in outcome.columns
        if column.total is not None
    ]
    return f"Read {counted(len(projects), 'project')}: {' to '.join(ends)}.{''.join(totals)}"
