"""Validates a model as a whole, so that one list holds every flaw."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from coreband.model.consistency import NOUNS, Finding, Parts, inconsistencies
from coreband.model.flaws import EXPLAINED, cause_of, place_of

MOST_PROJECTS = 2_000
MOST_CRITERIA = 30
LIMITS = {
    "criteria": (MOST_CRITERIA, "merge related criteria into one"),
    "resources": (20, "leave out those that limit nothing"),
    "projects": (MOST_PROJECTS, "screen some out first, or split the decision, say by district"),
    "weights": (1_000, "withdraw those that later statements imply"),
    "rules": (5_000, "a count or spend rule by tag can stand for many"),
}

Whole = TypeVar("Whole", bound=BaseModel)


def validate_whole(schema: type[Whole], data: Any, validate: Callable[[Any], Whole]) -> Whole:
    """Checks the size first, then the shape of each part, then how the parts fit together."""
    if not isinstance(data, Mapping):
        return validate(data)
    if refusals := list(_refusals(data)):
        raise _error(refusals, data)
    try:
        model = validate(data)
    except ValidationError as error:
        misshapen = [Finding(place_of(line), cause_of(line)) for line in error.errors()]
        raise _error([*misshapen, *_among_sound_parts(schema, data, misshapen)], data) from None
    parts = Parts(**{section: dict(enumerate(getattr(model, section))) for section in NOUNS})
    if findings := list(inconsistencies(parts)):
        raise _error(findings, data)
    return model


def _refusals(data: Mapping[str, Any]) -> Iterator[Finding]:
    """What makes it pointless to read any further."""
    if isinstance(version := data.get("format"), int) and version > 1:
        yield Finding(("format",), "is newer than format 1; upgrade Coreband to read this model")
    for section, (most, advice) in LIMITS.items():
        if (count := len(_entries(data, section))) > most:
            yield Finding((section,), f"has {count:,} entries and the limit is {most:,}; {advice}")


def _among_sound_parts(
    schema: type[BaseModel], data: Mapping[str, Any], misshapen: list[Finding]
) -> Iterator[Finding]:
    """Inconsistencies that are not mere echoes of a misshapen part."""
    sound: dict[str, dict[int, Any]] = {section: {} for section in NOUNS}
    for section, parts in sound.items():
        reader: TypeAdapter[Any] = TypeAdapter(schema.model_fields[section].annotation or Any)
        for position, entry in enumerate(_entries(data, section)):
            with suppress(ValidationError):
                [parts[position]] = reader.validate_python([entry])
    doubtful = {finding.place[0] for finding in misshapen if finding.place}
    for finding in inconsistencies(Parts(**sound)):
        if finding.about is None or finding.about[0] not in doubtful:
            yield finding


def _entries(data: Mapping[str, Any], section: str) -> Sequence[Any]:
    entries = data.get(section)
    return entries if isinstance(entries, list | tuple) else ()


def _error(findings: Iterable[Finding], data: Mapping[str, Any]) -> ValidationError:
    lines = []
    for finding in findings:
        context = {"about": finding.about, "cause": _with_owner(finding, data)}
        explained = PydanticCustomError(EXPLAINED, "{cause}", context)
        lines.append(InitErrorDetails(type=explained, loc=finding.place, input=None))
    return ValidationError.from_exception_data("Model", lines)


def _with_owner(finding: Finding, data: Mapping[str, Any]) -> str:
    """Adds the part's id to the cause, as nobody counts to `projects[173]`."""
    match finding.place:
        case ("projects" | "criteria" | "resources" as section, int(position), *rest):
            for entry in _entries(data, section)[position : position + 1]:
                owner = entry.get("id") if isinstance(entry, Mapping) else getattr(entry, "id", 0)
                if isinstance(owner, str) and rest != ["id"]:
                    return f"{finding.cause} ({NOUNS[section]} {owner[:200]!r})"
    return finding.cause
