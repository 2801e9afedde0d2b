"""Checks a model as a whole, so that one list holds every flaw with its place and cause."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from coreband.errors import Flaw
from coreband.model.schema.consistency import NOUNS, Parts, inconsistencies
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import adapter_for
from coreband.model.schema.kinds import Catalog, Finding, Place
from coreband.model.schema.objectives import MOST_OBJECTIVES
from coreband.model.schema.projects import Option, Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import Rule

MOST_PROJECTS = 2_000
MOST_CRITERIA = 30
LIMITS = {
    "criteria": (MOST_CRITERIA, "merge related criteria into one"),
    "objectives": (MOST_OBJECTIVES, "leave out those with a single member"),
    "resources": (20, "leave out those that limit nothing"),
    "projects": (MOST_PROJECTS, "screen some out first, or split the decision, say by district"),
    "weights": (1_000, "withdraw those that later statements imply"),
    "rules": (5_000, "a count or spend rule by tag can stand for many"),
}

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
_RULE: TypeAdapter[Rule] = TypeAdapter(Rule)
_REQUEST_PARTS = {"body", "query", "path", "header", "cookie"}


Whole = TypeVar("Whole", bound=BaseModel)


def validate_whole(schema: type[Whole], data: Any, validate: Callable[[Any], Whole]) -> Whole:
    """Checks the size first, then the shape of each part, then how the parts fit together."""
    if not isinstance(data, Mapping):
        return validate(data)
    if excesses := list(_over_the_limits(data)):
        raise _error(excesses, data)
    try:
        model = validate(data)
    except ValidationError as error:
        misshapen = [Finding(place_of(line), cause_of(line)) for line in error.errors()]
        raise _error([*misshapen, *_among_sound_parts(schema, data, misshapen)], data) from None
    fields = dict(model)
    parts = Parts(**{section: dict(enumerate(fields[section])) for section in NOUNS})
    if findings := list(inconsistencies(parts, fields["periods"], fields["delay_loss"])):
        raise _error(findings, data)
    return model


def _over_the_limits(data: Mapping[str, Any]) -> Iterator[Finding]:
    """What makes it pointless to read any further."""
    if isinstance(version := data.get("format"), int) and version > 1:
        yield Finding(("format",), "is newer than format 1; upgrade Coreband to read this model")
    for section, (most, advice) in LIMITS.items():
        if (count := len(_entries(data, section))) > most:
            yield Finding((section,), f"has {count:,} entries and the limit is {most:,}; {advice}")


def _among_sound_parts(
    schema: type[BaseModel], data: Mapping[str, Any], misshapen: list[Finding]
) -> Iterator[Finding]:
    """Inconsistencies among the readable parts, except any that a misshapen part may cause."""
    sound: dict[str, dict[int, Any]] = {section: {} for section in NOUNS}
    for section, parts in sound.items():
        annotation: Any = schema.model_fields[section].annotation
        reader = adapter_for(annotation or Any)
        for position, entry in enumerate(_entries(data, section)):
            with suppress(ValidationError):
                [parts[position]] = reader.validate_python([entry])
    doubtful = {finding.place[0] for finding in misshapen if finding.place}
    periods = () if "periods" in doubtful else _entries(data, "periods")
    delay_loss = 0 if "delay_loss" in doubtful else data.get("delay_loss", 0)
    if "objectives" in doubtful:  # A name that is unknown may be that of the misshapen one.
        doubtful.add("criteria")
    for finding in inconsistencies(Parts(**sound), periods, delay_loss):
        if finding.about is None or finding.about[0] not in doubtful:
            yield finding


def describe_rules(data: Mapping[str, Any]) -> list[str | None]:
    """The rules of a model that may be flawed, in words. None for one that cannot be read."""

    def read(section: str, reader: Callable[[Any], Any]) -> Iterator[Any]:
        for entry in _entries(data, section)[: LIMITS[section][0]]:
            try:
                yield reader(entry)
            except ValidationError:
                yield None

    def named(entry: Any) -> Project:
        """A flaw in a project's cells must not take its name out of a sentence."""
        fields = entry if isinstance(entry, Mapping) else {}
        options = [
            Option(id=each.get("id", ""), name=each.get("name"), scores={})
            for each in _entries(fields, "options")
            if isinstance(each, Mapping)
        ]
        return Project(id=fields.get("id", ""), name=fields.get("name"), options=options)

    rules: list[Rule | None] = list(read("rules", _RULE.validate_python))
    if not rules:
        return []
    catalog = Catalog(
        filter(None, read("criteria", Criterion.model_validate)),
        filter(None, read("resources", Resource.model_validate)),
        filter(None, read("projects", named)),
    )
    return [rule.describe(catalog) if rule else None for rule in rules]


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
        case (
            "projects" | "criteria" | "objectives" | "resources" as section,
            int(position),
            *rest,
        ):
            for entry in _entries(data, section)[position : position + 1]:
                owner = entry.get("id") if isinstance(entry, Mapping) else getattr(entry, "id", 0)
                if isinstance(owner, str) and rest != ["id"]:
                    return f"{finding.cause} ({NOUNS[section]} {owner[:200]!r})"
    return finding.cause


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
