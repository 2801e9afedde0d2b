"""Checks of what a program passes to the library, where Python's own error would mislead."""

from coreband.errors import Flaw, InvalidInputError

_SOURCES = {
    "Model": "read_model, read_frame or read_spreadsheet",
    "Solution": "solve",
    "Grouping": "group_by",
}


def require(given: object, kind: type, argument: str) -> None:
    """Raises InvalidInputError, which names the function that gives what is needed."""
    if not isinstance(given, kind):
        name = kind.__name__
        cause = f"must be a {name}, from {_SOURCES[name]}, not {type(given).__name__}"
        raise InvalidInputError(Flaw(argument, cause))
