"""From a model to a file that a person can read, edit and compare."""

import json
from typing import Any

from coreband.model.decision import Model

_FIRST_FIELDS = ("kind", "id")


def model_file(model: Model) -> str:
    """A line for each project, criterion, resource, statement and rule. Defaults are left out."""
    fields = {"format": model.format} | model.model_dump(mode="json", exclude_defaults=True)
    sections = (f'  "{name}": {_section(value)}' for name, value in fields.items())
    return "{\n" + ",\n".join(sections) + "\n}\n"


def _section(value: Any) -> str:
    if not isinstance(value, list):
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
