"""From the bytes of any spreadsheet to one sheet."""

from collections.abc import Sequence

from coreband.errors import InvalidInputError
from coreband.model.wording import listed
from coreband.sheets.reading import limits
from coreband.sheets.reading.grid import Sheet, folded, text_of
from coreband.sheets.reading.headers import SEARCHED_ROWS, titles_found
from coreband.sheets.reading.limits import input_error
from coreband.sheets.reading.numbers import is_number
from coreband.sheets.reading.text_files import read_text
from coreband.sheets.reading.workbooks import Workbook


def read_sheet(
    content: bytes,
    name: str | None = None,
    encoding: str | None = None,
    titles: Sequence[str] = (),
) -> Sheet:
    """The content decides the format. With no `name`, a sheet that has `titles` is preferred."""
    if len(content) > limits.MOST_BYTES:
        raise input_error(limits.TOO_MANY_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise input_error("This workbook is an old XLS, or has a password. Save it as XLSX or CSV.")
    if not content.startswith(b"PK\x03\x04"):
        return read_text(content, encoding)
    book = Workbook(content)
    if not book.names:
        raise input_error("The workbook has no sheet of cells.")
    return book.sheet(_named(book, name) if name else _likeliest(book, titles))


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
    found, _, numbers = max(merits.values())
    fitting = [name for name, merit in merits.items() if merit[0] == found]
    return max(
        fitting,
        key=lambda name: (merits[name][1], merits[name][2] >= numbers * 0.75, name == book.active),
    )


def _merit(book: Workbook, name: str, titles: Sequence[str]) -> tuple[int, bool, int]:
    try:
        rows = book.sheet(name, SEARCHED_ROWS).rows
    except InvalidInputError:
        return 0, False, 0
    texts = [[text_of(cell) for cell in row] for row in rows]
    if any("[score, " in text for row in texts[:1] for text in row):
        return len(titles) + 1, True, 0
    found = max((titles_found(row, titles) for row in texts), default=0)
    numbers = sum(is_number(text) for row in texts for text in row)
    return found, numbers > 0 and name not in book.hidden, numbers
