"""From the bytes of any spreadsheet to one sheet."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from coreband.errors import CorebandError, InvalidInputError
from coreband.model.wording import listed
from coreband.sheets.reading import limits
from coreband.sheets.reading.formats import ods, xls, xlsx
from coreband.sheets.reading.formats.archives import Archive
from coreband.sheets.reading.formats.dittos import without_dittos
from coreband.sheets.reading.formats.text import read_text
from coreband.sheets.reading.formats.workbooks import Workbook
from coreband.sheets.reading.grid import Sheet, declares_scores, folded, text_of
from coreband.sheets.reading.limits import input_error
from coreband.sheets.reading.numbers import is_number
from coreband.sheets.reading.table.headers import titles_found


class _Merit(NamedTuple):
    """What speaks for a workbook's sheet, the weightiest first. Both counts are of its top rows."""

    titles: int
    shows_numbers: bool
    numbers: int


def read_sheet(
    content: bytes,
    name: str | None = None,
    encoding: str | None = None,
    titles: Sequence[str] = (),
) -> Sheet:
    """The content decides the format. With no `name`, a sheet that has `titles` is preferred."""
    if len(content) > limits.MOST_BYTES:
        raise input_error(limits.TOO_MANY_BYTES)
    if not content.startswith((b"PK\x03\x04", xls.SIGNATURE)):
        return without_dittos(read_text(content, encoding))
    with _explained():
        book = _workbook(content)
        if not book.names:
            raise input_error("The workbook has no sheet of cells.")
        sheet = book.sheet(_named(book, name) if name else _likeliest(book, titles))
    return without_dittos(sheet)


@contextmanager
def _explained() -> Iterator[None]:
    """A damaged file can fail anywhere in zipfile, the XML parser or xlrd."""
    try:
        yield
    except CorebandError:
        raise
    except Exception as error:
        cause = (
            "This is not a workbook that can be read, or it has a password."
            " Open it, and save it as XLSX or CSV."
        )
        raise input_error(cause) from error


def _workbook(content: bytes) -> Workbook:
    if content.startswith(xls.SIGNATURE):
        return xls.Xls(content)
    archive = Archive(content)
    return ods.Ods(archive) if ods.CONTENT in archive else xlsx.Xlsx(archive)


def _named(book: Workbook, name: str) -> str:
    by_key = {str(number): each for number, each in enumerate(book.names, start=1)}
    by_key |= {folded(each): each for each in book.names}
    if found := (name in book.names and name) or by_key.get(folded(name)):
        return found
    raise input_error(f"there is no sheet {name!r}; there are {listed(book.names, 20)}", "sheet")


def _likeliest(book: Workbook, titles: Sequence[str]) -> str:
    """The sheet that the author left open, or else the first, unless another has far more."""
    if len(book.names) == 1:
        return book.names[0]
    merits = {name: _merit(book, name, titles) for name in book.names}
    best = max(merits.values())

    def preference(name: str) -> tuple[bool, bool, bool]:
        merit = merits[name]
        return merit.shows_numbers, merit.numbers >= best.numbers * 0.75, name == book.active

    return max((name for name in merits if merits[name].titles == best.titles), key=preference)


def _merit(book: Workbook, name: str, titles: Sequence[str]) -> _Merit:
    try:
        with _explained():
            rows = book.top(name)
    except InvalidInputError:
        return _Merit(0, False, 0)
    texts = [[text_of(cell) for cell in row] for row in rows]
    if any(declares_scores(text) for row in texts[:1] for text in row):
        return _Merit(len(titles) + 1, True, 0)
    found = max((titles_found(row, titles) for row in texts), default=0)
    numbers = sum(is_number(text) for row in texts for text in row)
    return _Merit(found, numbers > 0 and name not in book.hidden, numbers)
