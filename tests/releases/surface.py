"""What a program can rely on, as lines of text: routes, schemas, commands, settings and Python.

A line that starts with "needs" is something that a caller must supply.
"""

import contextlib
import dataclasses
import inspect
import io
import re
from pathlib import Path
from unittest.mock import patch

from pydantic import BaseModel

from coreband import cli, errors, frames, model, paper, rpm, sheets
from coreband.api.app import create_app
from coreband.settings import Settings
from coreband.sheets.unattended.options import ImportOptions

SURFACES = Path(__file__).with_name("surfaces")
NEEDS = "needs "


def current_surface():
    return {*api_surface(create_app(None).openapi()), *_commands(), *_settings(), *_python()}


def breaks(then, now):
    """What has gone, and what something that was already there has come to need."""
    gone = {line for line in then - now if not line.startswith(NEEDS)}
    new_needs = {line for line in now - then if line.startswith(NEEDS)}
    return sorted(gone | {line for line in new_needs if _owner(line) in then})


def _owner(need):
    return need.removeprefix(NEEDS).partition(" | ")[0]


def api_surface(document):
    schemas, requests = document["components"]["schemas"], []
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            yield from _operation(f"route {method.upper()} {path}", operation)
            requests.append(operation.get("requestBody", {}))
    sent = _reachable(requests, schemas)
    for name, schema in schemas.items():
        owner = f"schema {name}"
        yield owner
        yield from (f"{owner} | is {shape}" for shape in _shapes(schema))
        for field, inner in schema.get("properties", {}).items():
            yield from (f"{owner} | {field}: {shape}" for shape in _shapes(inner))
        if name in sent:
            yield from (f"{NEEDS}{owner} | {field}" for field in schema.get("required", []))


def _operation(route, operation):
    yield route
    yield f"{route} | id {operation['operationId']}"
    for parameter in operation.get("parameters", []):
        name = f"{route} | {parameter['in']} {parameter['name']}"
        yield from (f"{name}: {shape}" for shape in _shapes(parameter["schema"]))
        if parameter.get("required"):
            yield NEEDS + name
    if operation.get("requestBody", {}).get("required"):
        yield f"{NEEDS}{route} | body"
    for part, body in {"body": operation.get("requestBody", {}), **operation["responses"]}.items():
        if body:
            yield f"{route} | {part}"
        for media, content in body.get("content", {}).items():
            shapes = _shapes(content.get("schema", {}))
            yield from (f"{route} | {part} {media}: {shape}" for shape in shapes)


def _shapes(schema):
    """Each alternative that a schema allows, so that adding one breaks nothing."""
    if "$ref" in schema:
        return [schema["$ref"].rpartition("/")[2]]
    if members := schema.get("anyOf") or schema.get("oneOf"):
        return [shape for member in members for shape in _shapes(member)]
    if "enum" in schema or "const" in schema:
        return list(map(repr, schema.get("enum") or [schema["const"]]))
    inner = schema.get("items") or schema.get("additionalProperties")
    if isinstance(inner, dict):
        return [f"{schema['type']} of {shape}" for shape in _shapes(inner)]
    return [schema.get("type", "anything")]


def _reachable(bodies, schemas):
    found, waiting = set(), list(bodies)
    while waiting:
        named = set(re.findall(r"#/components/schemas/([\w-]+)", repr(waiting.pop()))) - found
        found |= named
        waiting += [schemas[name] for name in named]
    return found


def _commands():
    commands = re.findall(r"^  ([a-z][\w-]*) ", _help().partition("Commands:")[2], re.MULTILINE)
    for words in [[], *([command] for command in commands)]:
        owner, text = " ".join(["command coreband", *words]), _help(*words)
        yield owner
        for entry in re.split(r"\n  (?=\S)", text.partition("Commands:")[0])[1:]:
            head = entry.split("  ")[0]
            names = re.findall(r"(?<![\w-])--?[a-z][\w-]*", head) if head[0] == "-" else []
            yield from (f"{owner} | {name}" for name in names)
            if "[required]" in entry:
                yield f"{NEEDS}{owner} | {(names or head.split())[0]}"


def _help(*words):
    with (
        patch("sys.argv", ["coreband", *words, "--help"]),
        contextlib.redirect_stdout(io.StringIO()) as printed,
        contextlib.suppress(SystemExit),
    ):
        cli.main()
    return printed.getvalue()


def _settings():
    yield "settings"
    for name, field in Settings.model_fields.items():
        yield f"{NEEDS if field.is_required() else ''}settings | COREBAND_{name.upper()}"


def _python():
    yield from (f"python import option {name}" for name in ImportOptions.model_fields)
    own_errors = [name for name, each in vars(errors).items() if _is_from(each, errors.__name__)]
    public = [(each, each.__all__) for each in (frames, model, paper, rpm, sheets)]
    for module, names in (*public, (errors, own_errors)):
        for name in names:
            owner, value = f"python {module.__name__}.{name}", getattr(module, name)
            yield owner
            if inspect.isfunction(value):
                yield from _parameters(owner, value)
            elif _is_from(value, "coreband"):
                yield from _members(owner, value)


def _is_from(value, package):
    return inspect.isclass(value) and value.__module__.startswith(package)


def _members(owner, cls):
    if issubclass(cls, Exception):
        yield from (f"{owner} | is a {base.__name__}" for base in cls.__mro__[1:-2])
    if issubclass(cls, BaseModel):
        fields = cls.model_fields
        yield from (f"{owner} | .{name}" for name in fields)
        yield from (f"{NEEDS}{owner} | {name}" for name in fields if fields[name].is_required())
        return
    if dataclasses.is_dataclass(cls) or not issubclass(cls, Exception) or "__init__" in vars(cls):
        yield from _parameters(owner, cls)
    public = (name for name in vars(cls) if name[0] != "_" and name != "formulation")
    yield from (f"{owner} | .{name}" for name in public)


def _parameters(owner, function):
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        yield f"{owner} | takes {each.name}"
        if each.kind is not each.KEYWORD_ONLY:
            yield f"{owner} | takes {each.name} at {position}"
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{NEEDS}{owner} | {each.name}"
