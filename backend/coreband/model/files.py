"""The model file: strict JSON in, and JSON that a person can read and compare out."""

import json
import os
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from coreband.errors import Flaw, InvalidInputError
from coreband.model.arguments import require
from coreband.model.schema.model import Model
from coreband.model.schema.validation import flaws_of

LARGEST_FILE = 64 * 1024**2

_TOKEN = re.compile(r'(?P<text>"(?:[^"\\]++|\\.)*+")(?P<colon>\s*:)?|[{}]|NaN|-?Infinity')
_SYNTAX_CAUSES = {
    "Expecting property name": "expected a field's name in double quotes; is a comma left over?",
    "Expecting value": "expected a value, such as a number or text in double quotes",
    "Expecting ','": "expected a comma or a closing bracket",
    "Expecting ':'": "expected a colon",
    "Extra data": "there is more after the end of the JSON",
    "Unterminated string": "the text that starts here has no closing quote",
    "Invalid control character": "text cannot hold a line break or tab; is a quote missing?",
    "Invalid \\": "a backslash in text must be doubled",
}


def parse_model(data: object) -> Model:
    """Checks parsed JSON. Raises `InvalidInputError` with every flaw found."""
    if not isinstance(data, dict | Model):
        raise InvalidInputError(Flaw("", "A model must be an object with criteria and projects"))
    try:
        return Model.model_validate(data)
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None


def read_model(path: str | os.PathLike[str]) -> Model:
    """Reads and checks a model file. Raises `InvalidInputError` with every flaw found."""
    if Path(path).suffix.lower() in {".csv", ".tsv", ".xlsx", ".xls", ".ods", ".pb"}:
        cause = "is a spreadsheet; `coreband import` reads those, and in Python read_spreadsheet"
        raise InvalidInputError(Flaw(str(path), cause))
    try:
        with Path(path).open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InvalidInputError(Flaw(str(path), f"cannot be read: {error.strerror}")) from None
    if len(content) > LARGEST_FILE:
        cause = f"is over the limit of {LARGEST_FILE // 1024**2} MiB for a model file"
        raise InvalidInputError(Flaw(str(path), cause))
    return parse_model(parse_json(content))


def save_model(model: Model, path: str | os.PathLike[str]) -> None:
    """Writes a model file, which the app, the commands and `read_model` open.

    Raises InvalidInputError for an argument that cannot be used, and OSError for a file that
    cannot be written.
    """
    require(model, Model, "model")
    if Path(path).suffix.lower() != ".json":  # Such as the spreadsheet that it was read from.
        raise InvalidInputError(Flaw("path", "must end in .json"))
    Path(path).write_bytes(model_file(model).encode())


def parse_json(content: bytes) -> object:
    """Strict JSON in any Unicode encoding. A flaw's field is its line and column."""
    text = _decode(content)
    if not text.strip():
        raise InvalidInputError(Flaw("", "Expected JSON, and found nothing"))
    suspects: list[object] = []

    def as_object(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(fields := dict(pairs)) < len(pairs):
            suspects.append(pairs)
        return fields

    try:
        data = json.loads(
            text,
            parse_int=_whole_number,
            parse_constant=suspects.append,
            object_pairs_hook=as_object,
        )
    except json.JSONDecodeError as error:
        raise InvalidInputError(Flaw(_position(text, error.pos), _syntax_cause(error))) from None
    except RecursionError:
        raise InvalidInputError(Flaw("", "The JSON is nested too deeply")) from None
    if suspects:
        raise InvalidInputError(*islice(_ambiguities(text), 100))
    return data


def _decode(content: bytes) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InvalidInputError(Flaw("", "This is a workbook or an archive, not JSON"))
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        readable = content[: error.start].decode(encoding, errors="ignore")
        cause = "this character is not Unicode; encode the JSON as UTF-8"
        raise InvalidInputError(Flaw(_position(readable, len(readable)), cause)) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _whole_number(digits: str) -> int | float:
    """Python refuses thousands of digits; as a float they fail later, with their field named."""
    return int(digits) if len(digits) < 100 else float(digits)


def _syntax_cause(error: json.JSONDecodeError) -> str:
    if not error.doc[error.pos :].strip():
        return "the JSON breaks off here"
    if not error.doc[: error.pos].strip():
        return "expected JSON that starts with {"
    if error.doc[error.pos] == "'":
        return "JSON takes double quotes, not single ones"
    causes = (cause for start, cause in _SYNTAX_CAUSES.items() if error.msg.startswith(start))
    return next(causes, error.msg)


def _ambiguities(text: str) -> Iterator[Flaw]:
    """What Python's parser lets pass: a repeated key, of which it keeps the last, and NaN."""
    keys: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        if token["colon"]:
            key = json.loads(token["text"])
            if key in keys[-1]:
                yield Flaw(_position(text, token.start()), f"{key!r} appears twice in one object")
            keys[-1].add(key)
        elif token[0] == "{":
            keys.append(set())
        elif token[0] == "}":
            keys.pop()
        elif not token["text"]:
            yield Flaw(_position(text, token.start()), f"{token[0]} is not a finite number")


def _position(text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


_FIRST_FIELDS = ("kind", "id")


def model_file(model: Model) -> str:
    """A line for each project, criterion, resource, statement and rule. Defaults are left out."""
    fields: dict[str, Any] = {"format": model.format}
    fields |= model.model_dump(mode="json", exclude_defaults=True)
    for resource in fields.get("resources", []):
        if "pots" in resource:  # So that a pot can be edited without adding them up again.
            del resource["budget"]
    sections = (f'  "{name}": {_section(value)}' for name, value in fields.items())
    return "{\n" + ",\n".join(sections) + "\n}\n"


def _section(value: Any) -> str:
    if not isinstance(value, list) or isinstance(value[0], str):
        return _line(value)
    entries = ({key: each[key] for key in _FIRST_FIELDS if key in each} | each for each in value)
    return "[\n" + ",\n".join(f"    {_line(entry)}" for entry in entries) + "\n  ]"


def _line(value: Any) -> str:
    return json.dumps(_without_point_zero(value), ensure_ascii=False)


def _without_point_zero(value: Any) -> Any:
    match value:
        case float() if value.is_integer():
            return int(value)
        case list():
            return [_without_point_zero(entry) for entry in value]
        case dict():
            return {key: _without_point_zero(entry) for key, entry in value.items()}
    return value
