"""What a program passes to the library: checked where Python's own error would mislead."""

from typing import Any

import numpy as np

from coreband.errors import Flaw, InvalidInputError

_SOURCES = {
    "Model": "read_model, read_frame or read_spreadsheet",
    "Solution": "solve",
    "Grouping": "group_by",
    "Robustness": "check_robustness",
    "ZeroCheck": "check_zero",
}


def require(given: object, kind: type, argument: str) -> None:
    """Raises InvalidInputError, which names the function that gives what is needed."""
    if not isinstance(given, kind):
        name = kind.__name__
        cause = f"must be a {name}, from {_SOURCES[name]}, not {type(given).__name__}"
        raise InvalidInputError(Flaw(argument, cause))


def plain(given: Any) -> Any:
    """With Python's own numbers for NumPy's, however deep they are.

    A pandas Series of numbers, such as weights, becomes a dict. One of texts stays a list of ids.
    """
    if isinstance(given, np.generic):
        return given.item()
    if isinstance(given, list):
        return [plain(each) for each in given]
    if not hasattr(given, "items"):
        return given
    if hasattr(given, "dtype") and all(isinstance(each, str) for each in given):
        return list(given)
    return {plain(key): plain(value) for key, value in given.items()}
