"""A sheet as a grid of cells, whatever file it came from."""

import re
import unicodedata
from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import Field, FiniteFloat, model_validator

from coreband.model.schema.fields import Amount, Name, Part
from coreband.sheets.layout import plain_number
from coreband.sheets.reading import limits

CellText = Annotated[str, Field(max_length=limits.LONGEST_CELL)]
_INVISIBLE = dict.fromkeys(map(ord, "\0\ufeff\u200b\u200e\u200f\u2060\u202a\u202c\u00ad"))


class ShownCell(Part):
    """A workbook's cell that is neither plain text nor a plain number."""

    kind: Literal["number", "date", "uncalculated"]
    text: CellText
    number: FiniteFloat | None = Field(default=None, description="45 for a cell that shows 45%.")
    unit: Name | None = Field(default=None, description="What its format writes beside it.")


InputCell = CellText | FiniteFloat | ShownCell


class Sheet(Part):
    """The cells of one sheet, from A1. A blank is the empty string."""

    name: Name | None = None
    others: list[Name] = Field(default=[], description="The names of all the workbook's sheets.")
    separator: Name | None = Field(default=None, description="Of a text file.")
    encoding: Name | None = Field(default=None, description="Of a text file that is not Unicode.")
    notices: list[Name] = []
    hidden_columns: list[Name] = Field(default=[], description="Their letters.")
    budget: Amount | None = Field(default=None, ge=0, description="If the file states one.")
    rows: list[Annotated[list[InputCell], Field(max_length=limits.MOST_COLUMNS)]] = Field(
        max_length=limits.MOST_ROWS
    )

    @model_validator(mode="after")
    def _not_too_large(self) -> Self:
        if len(self.rows) * self.width > limits.MOST_CELLS:
            raise ValueError(f"goes past the limit of {limits.MOST_CELLS:,} cells")
        return self

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)


def text_of(cell: InputCell) -> str:
    if isinstance(cell, str):
        return (cell.replace("\0", "") if cell.isascii() else cell.translate(_INVISIBLE)).strip()
    return cell.text if isinstance(cell, ShownCell) else plain_number(cell)


def texts_of(sheet: Sheet) -> list[list[str]]:
    """With blanks that make every row as long as the longest."""
    width = sheet.width
    return [[*map(text_of, row), *[""] * (width - len(row))] for row in sheet.rows]


def declares_scores(title: str) -> bool:
    """As the header of an exported sheet does. Such a sheet is taken at its word."""
    return "[score, " in title.lower()


def tidy(text: str) -> str:
    """On one line, with single spaces."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def folded(text: str) -> str:
    """What two titles are compared by."""
    return tidy(text.replace("_", " ")).casefold()


def word_key(text: str) -> str:
    """What two typed answers are compared by, such as scores in words or a review's project."""
    return folded(unicodedata.normalize("NFKC", text)).removesuffix(".")


def words_of(title: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", title)
    return re.findall(r"[^\W_]+|[#$€£]", spaced.casefold())


@lru_cache(maxsize=1_024)
def letter_of(column: int) -> str:
    """Column 0 is A, and 26 is AA."""
    before, last = divmod(column, 26)
    return (letter_of(before - 1) if before else "") + chr(ord("A") + last)
