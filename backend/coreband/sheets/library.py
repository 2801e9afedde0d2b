"""The spreadsheet reader as a program calls it."""

import warnings
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO

from coreband.model import Model
from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.limits import MOST_BYTES, input_error
from coreband.sheets.unattended.importing import content_of, import_model, sheet_notices
from coreband.sheets.unattended.messages import Wording
from coreband.sheets.unattended.options import ImportOptions

KEYWORDS = {
    "blank": 'blank="zero" or blank="unknown"',
    "blank_years": "blank_years=True",
    "budgets": "budgets={COLUMN: AMOUNT}",
    "decimal_mark": 'decimal_mark="." or decimal_mark=","',
    "edits": "edits={CELL: TEXT}",
    "header_row": "header_row=N",
    "id_prefix": "id_prefix=COLUMN",
    "keep": "keep={COLUMN: TEXT}",
    "keep_rows": "keep_rows=[N]",
    "layout": 'layout="rows", "columns", "reviews" or "voters"',
    "levels": "levels={WORD: SCORE}",
    "more_tables": 'more_tables="join" or more_tables="leave"',
    "objectives": "objectives=True",
    "official_weights": "official_weights=PERCENT",
    "option": "option=COLUMN",
    "pick": "pick=K",
    "pooling": 'pooling="cover", "without_outliers" or "mean"',
    "replace": "replace={COLUMN: {OLD: NEW}}",
    "scales": "scales={COLUMN: (WORST, BEST)}",
    "sheet": "sheet=NAME",
    "skip_rows": "skip_rows=[N]",
    "skip_troubled": "skip_troubled=True",
    "take_suggestions": "take_suggestions=True",
    "weights_row": "weights_row=N",
}


class ImportNotice(UserWarning):
    """What the reader guessed or left out, and why."""


def read_spreadsheet(
    source: str | PathLike[str] | bytes | BinaryIO,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    **options: Any,
) -> Model:
    """A model from an XLSX, XLS, ODS, CSV, TSV or Pabulib file, given as a path, bytes or a stream.

    `sheet` is a name, or a number from 1. The options name columns by their titles:

        read_spreadsheet(
            "bids.xlsx",
            id="Code", name="Project", tags=["Ward"],
            criteria=["Safety", "Delay"], scales={"Delay": (24, 0)},  # worst, best
            budgets={"Cost": 1_500_000},  # or "60%" of all costs
            weights=[{"kind": "rank", "order": ["Safety", "Delay"]}],
        )

    Every guess comes as an ImportNotice. Raises InvalidInputError for what cannot be guessed, with
    each cell's address and the option that settles it.
    """
    chosen, wording = ImportOptions.of(options), Wording(KEYWORDS)
    name = None if sheet is None else str(sheet)
    cells = read_sheet(_content(source), name, encoding, chosen.titles)
    model, notices, _ = import_model(cells, chosen, wording, sheet_notices(cells, name, wording))
    warn_of(notices)
    return model


def _content(source: object) -> bytes:
    if isinstance(source, str | PathLike):
        return content_of(Path(source))
    content = source.read(MOST_BYTES + 1) if hasattr(source, "read") else source
    if not isinstance(content, bytes):
        cause = "must be a path, bytes or a binary stream. For a data frame, use read_frame"
        raise input_error(cause, "source")
    return content


def warn_of(notices: list[str]) -> None:
    """One warning, at the line that called the reader."""
    if notices:
        warnings.warn("\n".join(notices), ImportNotice, stacklevel=3)
