"""A model from a data frame, by way of the spreadsheet reader."""

from datetime import date, time, timedelta
from decimal import Decimal
from math import isfinite, isnan
from typing import Any

import narwhals as nw
import numpy as np
from narwhals.dependencies import is_pandas_dataframe
from narwhals.exceptions import DuplicateError

from coreband.frames.libraries import DataFrame
from coreband.model import Model
from coreband.sheets.layout import plain_number
from coreband.sheets.library import KEYWORDS, warn_of
from coreband.sheets.reading import limits
from coreband.sheets.reading.grid import InputCell, Sheet, ShownCell
from coreband.sheets.reading.limits import input_error
from coreband.sheets.unattended.importing import import_model
from coreband.sheets.unattended.messages import Wording
from coreband.sheets.unattended.options import ImportOptions

_LARGEST_EXACT_INTEGER = 2**53


def read_frame(frame: DataFrame, **options: Any) -> Model:
    """A model from a pandas or Polars frame with a row for each project.

    It takes the options of `coreband.sheets.read_spreadsheet`, warns of its guesses and raises its
    errors in the same way. For example:

        read_frame(frame, id="code", criteria=["safety", "reach"], budgets={"cost": 1_500_000})

    A null is a blank, a pair of numbers is a range, and True and False score 1 and 0.
    """
    chosen = ImportOptions.of({"header_row": 1} | options)
    wording = Wording(KEYWORDS, of_frame=True)
    model, notices, _ = import_model(_sheet(_eager(frame), chosen), chosen, wording, [])
    warn_of(notices)
    return model


def _eager(frame: DataFrame) -> nw.DataFrame[Any]:
    if is_pandas_dataframe(frame):
        frame = _flat(frame)
    try:
        table = nw.from_native(frame, pass_through=True)
    except DuplicateError:
        titles = list(frame.columns)
        repeated = next(title for title in titles if titles.count(title) > 1)
        raise input_error(f"several columns have the title {repeated!r}", "frame") from None
    if isinstance(table, nw.LazyFrame):
        return table.head(limits.MOST_ROWS).collect()
    if not isinstance(table, nw.DataFrame):
        cause = f"must be a pandas or Polars DataFrame, not {type(frame).__name__}"
        raise input_error(cause, "frame")
    return table


def _flat(frame: DataFrame) -> DataFrame:
    """An index that is more than row numbers becomes the first columns."""
    if frame.columns.nlevels > 1:
        raise input_error("has several levels of titles; join them into one", "frame")
    index = frame.index
    is_named = any(name is not None for name in index.names)
    if is_named and set(index.names) <= set(frame.columns):
        return frame
    if is_named or index.dtype.kind not in "iu":
        return frame.reset_index(allow_duplicates=True)
    return frame


def _sheet(table: nw.DataFrame[Any], options: ImportOptions) -> Sheet:
    limits.check_extent(len(table) + 1, len(table.columns))
    titles = [str(title) for title in table.columns]
    scored = {each.casefold() for name in options.criteria for each in (name, *name.split(".."))}
    columns = [
        [_cell(value, is_score=title.casefold() in scored) for value in _values(series)]
        for title, series in zip(titles, table.iter_columns(), strict=True)
    ]
    return Sheet(rows=[list(titles), *map(list, zip(*columns, strict=True))])


def _values(series: nw.Series[Any]) -> list[Any]:
    """With None for every kind of null."""
    values = series.to_list()
    values = [None if null else one for one, null in zip(values, series.is_null(), strict=True)]
    if series.dtype == nw.Float32:  # Or 0.1 would become 0.10000000149.
        return [one and float(str(np.float32(one))) for one in values]
    return values


def _cell(value: object, *, is_score: bool) -> InputCell:
    match value:
        case None:
            return ""
        case bool() | np.bool_():
            return float(value) if is_score else str(value)
        case int() | np.integer():
            return float(value) if abs(int(value)) < _LARGEST_EXACT_INTEGER else str(value)
        case float() | np.floating() | Decimal():
            return float(value) if isfinite(value) else "" if isnan(value) else str(value)
        case date() | time() | timedelta():
            return ShownCell(kind="date", text=str(value))
        case list() | tuple() | np.ndarray() if len(value) == 2:
            ends = [_cell(end, is_score=is_score) for end in value]
            texts = (plain_number(end) if isinstance(end, float) else str(end) for end in ends)
            return "..".join(texts) if ends != ["", ""] else ""
    return str(value)[: limits.LONGEST_CELL]
