"""Matches a sheet's columns with what a session already has."""

from typing import Any

from coreband.model.schema.model import Model
from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.grid import folded
from coreband.sheets.reading.plan import Role
from coreband.sheets.reading.table.headers import names_of

Fields = dict[str, Any]


def known_parts(base: Model | None) -> dict[Role, list[Fields]]:
    """What a session already has, by the role of the column that would update it."""
    if base is None:
        return {}
    tags = dict.fromkeys(tag for project in base.projects for tag in project.tags)
    return {
        "criterion": [criterion.model_dump() for criterion in base.criteria],
        "cost": [resource.model_dump() for resource in base.resources],
        "tag": [{"id": tag} for tag in tags],
    }


def counterpart(column: Column, parts: list[Fields]) -> Fields | None:
    """The part that a column is named after: exactly if any is, or else but for brackets."""
    own = (column.declared or {}).get("id", column.label)
    tests = (
        lambda part: part["id"] == own,
        lambda part: folded(part.get("name") or part["id"]) == folded(column.label),
        lambda part: folded(part["id"]) in names_of(column.label),
    )
    return next((part for test in tests for part in parts if test(part)), None)
