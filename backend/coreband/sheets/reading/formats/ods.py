"""OpenDocument spreadsheets.

The libraries for them either drop what a cell shows, such as its currency, or unfold every
repeated row in memory.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from coreband.errors import InvalidInputError
from coreband.sheets.reading import limits
from coreband.sheets.reading.formats.archives import Archive, Attributes, Tag
from coreband.sheets.reading.formats.number_formats import (
    PLAIN,
    NumberFormat,
    number_cell,
    number_format,
)
from coreband.sheets.reading.formats.workbooks import SCALED, STRUCK, Grid, Run, joined
from coreband.sheets.reading.grid import InputCell, Sheet, ShownCell

CONTENT = "content.xml"
_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 "
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_NUMBER_STYLES = ("number-style", "currency-style", "percentage-style")
_REPEATS = {what: f"{_TABLE}number-{what}-repeated" for what in ("rows", "columns")}
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}


@dataclass
class _Style:
    shown: NumberFormat = PLAIN
    raised: bool = False
    struck: bool = False
    hidden: bool = False


_UNSTYLED = _Style()


class Ods:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._formats: dict[str, NumberFormat] = {}
        self._styles: dict[str, _Style] = {}
        self._tops: dict[str, list[list[InputCell]]] = {}
        self._first: Grid | None = None
        self.hidden: set[str] = set()
        self.active = _active_table(archive)
        if "styles.xml" in archive:
            list(self._tables(archive.tags("styles.xml")))
        # All sheets are in one part. The first is kept whole, as it is most often the one wanted.
        tags = archive.tags(CONTENT)
        for count, name in enumerate(self._tables(tags), start=1):
            limits.check_sheets(count)
            table = _Table(self._styles, None if count == 1 else limits.TOP_ROWS)
            try:
                table.read(tags)
                self._first = table.grid if count == 1 else self._first
            except InvalidInputError as error:
                if limits.TOO_SLOW in str(error):
                    raise
            self._tops.setdefault(name, table.grid.rows[: limits.TOP_ROWS])
        self.names = list(self._tops)

    def top(self, name: str) -> list[list[InputCell]]:
        return self._tops[name]

    def sheet(self, name: str) -> Sheet:
        if self._first and name == self.names[0]:
            return self._first.sheet(name, self.names)
        tags, table = self._archive.tags(CONTENT), _Table(self._styles, None)
        next(each for each in self._tables(tags) if each == name)
        table.read(tags)
        return table.grid.sheet(name, self.names)

    def _tables(self, tags: Iterator[Tag]) -> Iterator[str]:
        """Stops at the start of each sheet, and learns the styles on the way."""
        style = _Style()
        for tag, attributes, _ in tags:
            if attributes is None:
                continue
            if tag == "table" and (name := attributes.get(_TABLE + "name")):
                if self._styles.get(attributes.get(_TABLE + "style-name", ""), _UNSTYLED).hidden:
                    self.hidden.add(name)
                yield name
            elif tag in _NUMBER_STYLES:
                self._formats[attributes[_STYLE + "name"]] = self._number_style(tag, tags)
            elif tag in ("style", "default-style"):
                parent = self._styles.get(
                    attributes.get(_STYLE + "parent-style-name", ""), _UNSTYLED
                )
                shown = self._formats.get(attributes.get(_STYLE + "data-style-name", ""))
                style = _Style(shown or parent.shown, parent.raised, parent.struck)
                self._styles[attributes.get(_STYLE + "name", tag)] = style
            elif tag == "text-properties":
                position = attributes.get(_STYLE + "text-position", "0")
                style.raised = position.startswith(("super", *"123456789"))
                style.struck = attributes.get(_STYLE + "text-line-through-style", "none") != "none"
            elif tag == "table-properties":
                style.hidden = attributes.get(_TABLE + "display") == "false"

    def _number_style(self, end: str, tags: Iterator[Tag]) -> NumberFormat:
        """One with several sections maps to others, of which the first is for positive numbers."""
        words, number, mapped = "", dict[str, str](), None
        for tag, attributes, text in tags:
            if tag == end:
                break
            if attributes is None:
                words += text if tag in ("text", "currency-symbol") else ""
            elif tag == "number":
                number = attributes
            elif tag == "map":
                mapped = mapped or self._formats.get(attributes[_STYLE + "apply-style-name"])
        digits = min(int(number.get(_NUMBER + "min-integer-digits", 0)), 30)
        scaled = float(number.get(_NUMBER + "display-factor", 1)) != 1
        digits = digits if digits > 1 else 0
        return mapped or number_format(words, percent=False, digits=digits, scaled=scaled)


class _Table:
    """Reads one sheet. Blank rows and cells may repeat a million times, and are only counted."""

    def __init__(self, styles: dict[str, _Style], most_rows: int | None) -> None:
        self.grid = Grid()
        self._styles = styles
        self._most_rows = most_rows
        self._column_styles: list[str] = []
        self._merges: list[tuple[int, int, int]] = []

    def read(self, tags: Iterator[Tag]) -> None:
        row, columns = 1, 0
        for tag, attributes, _ in tags:
            if tag == "table" or (self._most_rows and row > self._most_rows):
                break
            if attributes is None:
                continue
            hidden = attributes.get(_TABLE + "visibility", "visible") != "visible"
            if tag == "shapes":
                _skip(tags)
            elif tag == "table-column":
                count = _repeats(attributes, "columns")
                if hidden:
                    self.grid.hide_columns(columns + 1, columns + count)
                style = attributes.get(_TABLE + "default-cell-style-name", "")
                self._column_styles += [style] * min(count, limits.MOST_COLUMNS - columns)
                columns += count
            elif tag == "table-row":
                count = _repeats(attributes, "rows")
                if hidden:
                    self.grid.hide_rows(row, row + count - 1)
                last = min(row + count - 1, self._most_rows or row + count)
                style = attributes.get(_TABLE + "default-cell-style-name", "")
                self._read_row(tags, range(row, last + 1), style)
                row += count
        for merge in self._merges:
            self.grid.merge(*merge)

    def _read_row(self, tags: Iterator[Tag], rows: range, row_style: str) -> None:
        column = 1
        for tag, attributes, _ in tags:
            if attributes is None:
                return
            count = _repeats(attributes, "columns")
            if tag == "table-cell":
                inherited = row_style or "".join(self._column_styles[column - 1 : column])
                name = attributes.get(_TABLE + "style-name", inherited)
                cell, remark = self._cell(attributes, tags, self._styles.get(name, _UNSTYLED))
                if cell != "":
                    for row in rows:  # The grid stops a repetition that passes the limits.
                        for at in range(column, column + count):
                            self.grid.put(row, at, cell, remark)
                    if (span := int(attributes.get(_TABLE + "number-rows-spanned", 1))) > 1:
                        self._merges.append((column, rows[0], rows[0] + span - 1))
            else:  # A cell under a merged one does not show.
                _skip(tags)
            column += count

    def _cell(
        self, attributes: Attributes, tags: Iterator[Tag], style: _Style
    ) -> tuple[InputCell, str | None]:
        runs = self._runs(tags)
        text, remark = joined(runs or [])
        remark = STRUCK if style.struck else remark
        kind, formula = attributes.get(_OFFICE + "value-type"), attributes.get(_TABLE + "formula")
        stored = attributes.get(_OFFICE + "value")
        if attributes.get(_CALC_TYPE) == "error" or (formula and text.startswith(("#", "Err:"))):
            return text or "#N/A", None
        if kind in ("float", "percentage", "currency") and stored:
            shown = style.shown
            if kind != "float":
                code = attributes.get(_OFFICE + "currency", "")[:3] or None
                shown = shown._replace(percent=kind == "percentage", unit=shown.unit or code)
            return number_cell(float(stored), shown), SCALED if shown.scaled else remark
        if kind in ("date", "time"):
            moment = attributes.get(_OFFICE + "date-value", text)[:40].partition("T00:00:00")[0]
            return ShownCell(kind="date", text=moment.replace("T", " ")), remark
        if kind == "boolean":
            return str(attributes.get(_OFFICE + "boolean-value") == "true").upper(), remark
        if formula and runs is None and kind != "string":
            return ShownCell(kind="uncalculated", text=formula.removeprefix("of:")[:200]), None
        text = text or attributes.get(_OFFICE + "string-value", "")[: limits.LONGEST_CELL]
        return text if text.strip() else "", remark

    def _runs(self, tags: Iterator[Tag]) -> list[Run] | None:
        """Takes the tags up to the cell's end. Comments and drawings are no part of its text.

        None where it has no paragraph, as against an empty one.
        """
        runs: list[Run] = []
        written = False
        fonts: list[_Style] = []
        for tag, attributes, text in tags:
            if fonts and text and len(runs) < limits.LONGEST_CELL:
                runs.append(Run(text, fonts[-1].raised, fonts[-1].struck))
            if attributes is None:
                if not fonts:
                    break
                fonts.pop()
            elif fonts or tag == "p":
                written = True
                name = attributes.get(_TEXT + "style-name", "")
                fonts.append(self._styles.get(name, fonts[-1] if fonts else _UNSTYLED))
                space = "\n" if tag == "p" and runs else _SPACES.get(tag)
                if space and len(runs) < limits.LONGEST_CELL:
                    runs.append(Run(space))
            else:
                _skip(tags)
        return runs if written else None


def _repeats(attributes: Attributes, what: str) -> int:
    count = attributes.get(_REPEATS[what])
    return max(int(count), 1) if count else 1


def _skip(tags: Iterator[Tag]) -> None:
    """Takes the tags up to the end of the element that has just begun."""
    depth = 1
    for _, attributes, _ in tags:
        depth += -1 if attributes is None else 1
        if not depth:
            return


def _active_table(archive: Archive) -> str | None:
    tags = archive.tags("settings.xml") if "settings.xml" in archive else iter(())
    for _, attributes, _ in tags:
        if attributes and "ActiveTable" in attributes.values():
            return next(tags)[2]
    return None
