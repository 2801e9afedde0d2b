"""What every kind of workbook shares: its cells are gathered under the limits, with notices."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from coreband.model.wording import counted, listed
from coreband.sheets.reading import limits
from coreband.sheets.reading.grid import InputCell, Sheet, letter_of
from coreband.sheets.reading.numbers import is_number

FOOTNOTE = "A raised mark beside a number is taken for a footnote, and left out"
STRUCK = "What is struck through is read like the rest"
SCALED = "Numbers that show in thousands or millions are read in full, as they are stored"

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_STROKE = "\u0336"
_PLACES_NAMED = 6


class Workbook(Protocol):
    """`active` is the sheet that its author left open."""

    names: list[str]
    hidden: set[str]
    active: str | None

    def top(self, name: str) -> list[list[InputCell]]:
        """The first rows of a sheet, by which the likeliest one is chosen."""

    def sheet(self, name: str) -> Sheet: ...


class Run(NamedTuple):
    """A stretch of a cell's text in one font."""

    text: str
    raised: bool = False
    struck: bool = False


def joined(runs: Sequence[Run]) -> tuple[str, str | None]:
    """A cell's text, and a remark on it. Digits in different fonts never make one number."""
    if len(runs) == 1 and not runs[0].struck:
        return runs[0].text[: limits.LONGEST_CELL], None
    runs = [run for run in runs if run.text]
    plain = "".join(run.text for run in runs)[: limits.LONGEST_CELL]
    if not any(run.raised or run.struck for run in runs):
        return plain, None
    if all(run.struck for run in runs):
        return plain, STRUCK
    if all(run.raised for run in runs):
        return plain, None
    level = "".join(run.text for run in runs if not run.raised).strip()
    # What is raised after 10 is likelier a power.
    if is_number(level) and level != "10" and _marks_at_ends(runs):
        return level, FOOTNOTE
    return "".join(map(_as_it_looks, runs))[: limits.LONGEST_CELL], None


def _marks_at_ends(runs: Sequence[Run]) -> bool:
    shape = "".join("^" if run.raised else "x" for run in runs if run.text.strip())
    return "^" not in shape.strip("^") and not any(run.struck for run in runs)


def _as_it_looks(run: Run) -> str:
    if run.struck:
        return "".join(character + _STROKE for character in run.text)
    return run.text.translate(_RAISED) if run.raised else run.text


class Grid:
    """Rows and columns count from 1."""

    def __init__(self) -> None:
        self.rows: list[list[InputCell]] = []
        self.notices: list[str] = []
        self._hidden_rows: set[int] = set()
        self._hidden_columns: set[int] = set()
        self._remarks: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._width = self._characters = self._count = 0

    def put(self, row: int, column: int, cell: InputCell, remark: str | None = None) -> None:
        if isinstance(cell, str):
            if not cell.strip():
                return
            self._characters += len(cell)
        self._count += 1
        if row < 1 or column < 1 or self._count > 2 * limits.MOST_CELLS:
            raise ValueError("cells lie outside the sheet, or on top of each other")
        if self._characters > limits.MOST_BYTES:
            raise limits.input_error(limits.TOO_MUCH_TEXT)
        if row > len(self.rows) or column > self._width:
            self._width = max(self._width, column)
            limits.check_extent(max(row, len(self.rows)), self._width)
            self.rows += [[] for _ in range(row - len(self.rows))]
        cells = self.rows[row - 1]
        if column == len(cells) + 1:
            cells.append(cell)
        else:
            cells += [""] * (column - len(cells))
            cells[column - 1] = cell
        if remark:
            self._remarks[remark].append((row, column))

    def hide_rows(self, first: int, last: int) -> None:
        self._hidden_rows.update(range(max(first, 1), min(last, limits.MOST_ROWS) + 1))

    def hide_columns(self, first: int, last: int) -> None:
        self._hidden_columns.update(range(max(first, 1), min(last, limits.MOST_COLUMNS) + 1))

    def merge(self, column: int, top: int, bottom: int) -> None:
        """Text merged down several rows holds for each. A number might be their sum, so stays."""
        for cells in self.rows[top - 1 : top]:
            text = cells[column - 1] if column <= len(cells) else ""
            if text and isinstance(text, str):
                for row in range(top + 1, min(bottom, len(self.rows)) + 1):
                    self.put(row, column, text)

    def sheet(self, name: str, names: list[str]) -> Sheet:
        notices = list(self.notices)
        filled = (number for number, cells in enumerate(self.rows, start=1) if cells)
        if hidden := [str(number) for number in filled if number in self._hidden_rows]:
            notices.append(
                f"The sheet has {counted(len(hidden), 'hidden row')}, read like the rest:"
                f" {listed(hidden, _PLACES_NAMED)}."
            )
        notices += [f"{remark}: {addresses(cells)}." for remark, cells in self._remarks.items()]
        columns = [letter_of(at - 1) for at in sorted(self._hidden_columns) if at <= self._width]
        return Sheet(
            name=name, others=names, rows=self.rows, notices=notices, hidden_columns=columns
        )


def addresses(cells: Iterable[tuple[int, int]]) -> str:
    return listed([f"{letter_of(column - 1)}{row}" for row, column in cells], _PLACES_NAMED)
