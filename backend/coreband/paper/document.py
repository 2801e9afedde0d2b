"""A document in no format: what `wording` writes, and what `html` and `word` lay out.

Every string here is plain text, so a user's words cannot become markup in either format.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

COLOURS = {
    "ink": "#1b2329",
    "muted": "#5c6770",
    "line": "#e5e3de",
    "sunken": "#f2f4f4",
    "accent": "#0f6b6b",
    "tint": "#cfe4e3",
    "core": "#0f6b6b",
    "borderline": "#e3a12f",
    "wash": "#fdf2de",
    "exterior": "#a9b1b6",
}
_TAB_OR_NOT_IN_XML = re.compile("[\x00-\x09\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_LINES_KEPT_TOGETHER = 18
_LEAST_ROWS_ON_A_PAGE = 3
_LONGEST_FOOTER = 90
_LETTERS_A_LINE, _LINES_OF_A_HEADING, _MOST_LINES_IN_FULL_SIZE = 110, 2, 100


@dataclass(frozen=True)
class Span:
    """A run of text.

    A `name` is a user's text and may run right to left. `below` starts a new line.
    """

    text: str
    look: Literal["plain", "strong", "quiet", "name", "below"] = "plain"


@dataclass(frozen=True)
class Swatch:
    """A small square in one of the colours."""

    colour: str


Text: TypeAlias = "str | Span | Swatch | Sequence[Text]"


def strong(text: str) -> Span:
    return Span(text, "strong")


def quiet(text: str) -> Span:
    return Span(text, "quiet")


def name(text: str) -> Span:
    return Span(text, "name")


def quoted(text: str) -> Text:
    return "“", name(text), "”"


def joined(parts: Iterable[Text], separator: str = " ") -> Text:
    """Empty parts are left out."""
    separated = [each for part in parts if part for each in (separator, part)]
    return separated[1:]  # Nothing comes before the first part.


def spans(text: Text) -> Iterator[Span | Swatch]:
    """In reading order. A name's own full stop, as in "Main St.", also ends its sentence."""
    has_stop = False
    for span in _flattened(text):
        if not (has_stop and isinstance(span, Span) and span.look != "name"):
            yield span
        elif rest := span.text.removeprefix("."):
            yield Span(rest, span.look)
        has_stop = isinstance(span, Span) and span.look == "name" and span.text.endswith(".")


def _flattened(text: Text) -> Iterator[Span | Swatch]:
    if isinstance(text, Span | Swatch):
        yield text
    elif not isinstance(text, str):
        for part in text:
            yield from _flattened(part)
    elif text:
        yield Span(text)


def plain(text: Text) -> str:
    return "".join(each.text for each in spans(text) if isinstance(each, Span))


def legal_in_xml(text: str) -> str:
    return _TAB_OR_NOT_IN_XML.sub(" ", text.replace("\r\n", "\n"))


@dataclass(frozen=True)
class Bar:
    """Stretches of colour, from back to front. Each starts and ends at a share of the width."""

    stretches: Sequence[tuple[float, float, str]]

    def svg(self, height: int) -> str:
        boxes = "".join(
            f'<rect x="{start:.2%}" width="{end - start:.2%}" height="{height}" '
            f'fill="{COLOURS[colour]}"/>'
            for start, end, colour in self.stretches
            if end > start
        )
        return f'<svg width="100%" height="{height}" aria-hidden="true">{boxes}</svg>'


@dataclass(frozen=True)
class Shaded:
    """A cell on a tint, as in a timeline."""

    text: Text


Cell: TypeAlias = "Text | Bar | Shaded"


@dataclass(frozen=True)
class Column:
    """Only a `text` column wraps. The title of a `bar` column is only for screen readers."""

    title: str
    kind: Literal["text", "word", "number", "bar"] = "text"
    share: float | None = None
    """Of the table's width."""


@dataclass(frozen=True)
class Row:
    """It may have fewer cells than there are columns.

    A `note` or `heading` has one that spans all.
    """

    cells: Sequence[Cell]
    look: Literal["plain", "total", "note", "heading"] = "plain"
    indent: int = 0

    @property
    def is_across(self) -> bool:
        return self.look in ("note", "heading")


@dataclass(frozen=True)
class Table:
    label: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    upright_titles: bool = True
    """If not, the titles after the first are turned, to fit many narrow columns."""

    def keeps_with_next(self, place: int) -> bool:
        """Whether no page may end after this row."""
        row, *rest = self.rows[place : place + 2]
        if not rest:
            return False
        belongs = rest[0].look in ("total", "note") or rest[0].indent > row.indent
        return belongs or row.look == "heading" or place < _LEAST_ROWS_ON_A_PAGE - 1


@dataclass(frozen=True)
class Paragraph:
    """The look `words` is for a user's own text, whose line breaks are kept."""

    text: Text
    look: Literal["plain", "quiet", "notice", "headline", "words"] = "plain"


@dataclass(frozen=True)
class Subheading:
    text: Text
    aside: Text = ""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Figure:
    svg: str
    """One element, as wide as what holds it."""
    height: float
    description: str
    least_width: float = 0
    """In pixels. Any narrower, its labels would collide."""


Block: TypeAlias = Paragraph | Subheading | Bullets | Table | Figure


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    tinted: bool = False

    @property
    def is_short(self) -> bool:
        """Whether to keep it on one page."""
        return sum(map(_lines, self.blocks)) <= _MOST_LINES_KEPT_TOGETHER


@dataclass(frozen=True)
class Appendix:
    title: str
    sections: Sequence[Section]


@dataclass(frozen=True)
class Document:
    title: str
    dateline: str
    standing: Text
    """Whether this is decided, and whether it is an estimate."""
    logo: bytes | None
    """As `read_logo` gives it."""
    sections: Sequence[Section]
    appendices: Sequence[Appendix]

    @property
    def is_crowded(self) -> bool:
        """Whether it needs smaller type to keep to two pages."""
        lines = (_LINES_OF_A_HEADING + sum(map(_lines, each.blocks)) for each in self.sections)
        return sum(lines) > _MOST_LINES_IN_FULL_SIZE

    @property
    def footer(self) -> str:
        title = " ".join(self.title.split())
        return title if len(title) <= _LONGEST_FOOTER else f"{title[:_LONGEST_FOOTER]}…"


def _lines(block: Block) -> float:
    """Roughly, on paper."""
    match block:
        case Table():
            return 1 + sum(_row_lines(row) for row in block.rows)
        case Bullets():
            return sum(map(_text_lines, block.items))
        case Figure():
            return block.height / 20
        case _:
            return _text_lines(block.text)


def _row_lines(row: Row) -> int:
    """A cell that wraps has about half the width."""
    texts = (plain(each) for each in row.cells if not isinstance(each, Bar | Shaded))
    return 1 + 2 * max(map(len, texts), default=0) // _LETTERS_A_LINE


def _text_lines(text: Text) -> int:
    return sum(1 + len(line) // _LETTERS_A_LINE for line in plain(text).split("\n"))
