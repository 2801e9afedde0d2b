"""Makes a pandas or a Polars frame from typed columns, with whichever is installed."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from coreband.errors import CorebandError, Flaw, InvalidInputError

Library = Literal["pandas", "polars"]
DataFrame = Any
"""Of the library that was asked for. Neither may be imported to name its type."""


class Column(NamedTuple):
    """Its type is stated, so that a column of nulls has the same one as any other."""

    kind: type[str | float | int | bool]
    values: Iterable[Any]


def make_frame(columns: Mapping[str, Column], library: Library | None) -> DataFrame:
    """Only columns of text and of floats may have None: pandas has no null for the others."""
    # Both libraries spell this alike. Narwhals would turn None into "None" under pandas 2.
    module = import_module(installed(library))
    series = {
        title: module.Series(values if isinstance(values, np.ndarray) else list(values), dtype=kind)
        for title, (kind, values) in columns.items()
    }
    return module.DataFrame(series)


def installed(library: Library | None) -> Library:
    """The one asked for, or else the first that is there."""
    known: tuple[Library, ...] = get_args(Library)
    if library is not None and library not in known:
        raise InvalidInputError(Flaw("library", 'must be "pandas" or "polars"'))
    wanted = (library,) if library else known
    for name in wanted:
        if find_spec(name):
            return name
    commands = " or ".join(f"`pip install {name}`" for name in wanted)
    raise CorebandError(f"A data frame needs its library. Run {commands}.")
