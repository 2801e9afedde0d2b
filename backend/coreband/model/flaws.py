"""Validation errors as a field's path and a plain cause."""

from collections.abc import Iterable, Mapping
from typing import Any

from coreband.errors import Flaw

Place = tuple[str | int, ...]

EXPLAINED = "flaw"
"""The type of a validation error whose place and message are already fit to show."""

_CAUSES = {
    "missing": "is missing",
    "extra_forbidden": "is not a known field; check its spelling",
    "float_type": "must be a number",
    "float_parsing": "must be a number",
    "finite_number": "must be a finite number",
    "int_type": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_from_float": "must be a whole number",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "string_type": "must be text, in quotes",
    "string_unicode": "holds text that is not valid Unicode",
    "invalid_key": "is not text, as a field's name must be",
    "string_too_long": "is longer than {max_length:,} characters",
    "list_type": "must be a list",
    "dict_type": "must be an object",
    "model_type": "must be an object",
    "model_attributes_type": "must be an object",
    "too_short": "needs at least {min_length:,}, and has {actual_length}",
    "too_long": "takes at most {max_length:,} entries",
    "greater_than": "must be above {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than": "must be below {lt:g}",
    "less_than_equal": "must be at most {le:g}",
    "literal_error": "must be {expected}",
    "value_error": "{error}",
    "union_tag_not_found": "is missing",
    "union_tag_invalid": "'{tag:.60}' is not one of {expected_tags}",
    "recursion_loop": "is nested too deeply",
}
_REQUEST_PARTS = {"body", "query", "path", "header", "cookie"}


def flaws_of(errors: Iterable[Mapping[str, Any]]) -> list[Flaw]:
    """Turns the error list of pydantic, or of a FastAPI request, into plain flaws."""
    flaws = []
    for error in errors:
        place = place_of(error)
        if len(place) > 1 and place[0] in _REQUEST_PARTS:
            place = place[1:]
        flaws.append(Flaw(path_of(place), cause_of(error)))
    return flaws


def path_of(place: Place) -> str:
    """A place as people write it, such as `projects[3].scores.damage`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step:.200}" for step in place)
    return "".join(steps).removeprefix(".")


def place_of(error: Mapping[str, Any]) -> Place:
    """Where an error is in the input, without the steps that pydantic adds."""
    steps: Place = tuple(error["loc"])
    if error["type"] == EXPLAINED:
        return steps
    place = tuple(
        step
        for position, step in enumerate(steps)
        if step != "[key]" and not _leads_to_union(steps[:position])
    )
    return (*place, "kind") if error["type"].startswith("union_tag") else place


def cause_of(error: Mapping[str, Any]) -> str:
    """Why an error is one, as the rest of a sentence that starts with the field."""
    context = error.get("ctx") or {}
    if error["type"] == "float_type" and isinstance(error.get("input"), str):
        return "must be a number, not text in quotes"
    if error["type"] in _CAUSES:
        return _CAUSES[error["type"]].format(**context)
    return str(error["msg"])


def _leads_to_union(steps: Place) -> bool:
    """After these steps, pydantic puts the `kind` of a statement, rule or change in the path."""
    match steps:
        case (*_, "weights" | "rules" | "changes", int()) | (*_, "views", int(), int()):
            return True
        case (*_, "add_weight", "statement") | (*_, "add_rule", "rule"):
            return True
    return False
