"""Finds the changes that turn one model into another."""

from collections.abc import Iterator
from typing import Any

from pydantic import TypeAdapter

from coreband.model.changes import kinds
from coreband.model.changes.apply import ModelEditor
from coreband.model.changes.ids import fresh_id
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.consistency import NOUNS

_Fields = dict[str, Any]


def changes_between(old: Model, new: Model) -> list[kinds.Change]:
    """Changes with which `apply_changes` makes `new` from `old`.

    A statement or rule of `new` that has no id takes the id of an equal one in `old`.
    """
    reader: TypeAdapter[kinds.Change] = TypeAdapter(kinds.Change)
    editor = ModelEditor(old)
    changes = []
    for fields in _differences(editor, new):
        changes.append(reader.validate_python(fields))
        editor.apply(changes[-1])
    return changes


def _differences(editor: ModelEditor, new: Model) -> Iterator[_Fields]:
    """Each difference is taken after those before it have been applied."""
    if editor.name != new.name:
        yield {"kind": "rename", "name": new.name}
    for removal, section in kinds.REMOVES_FROM.items():
        wanted = _by_id(getattr(new, section), editor.parts[section])
        for key, part in list(editor.parts[section].items()):
            reworded = section in {"weights", "rules"} and wanted.get(key) != part
            if key not in wanted or reworded:
                yield {"kind": removal, "id": key}
        for key, part in wanted.items():
            if (before := editor.parts[section].get(key)) != part:
                yield from _edits(section, before, part)
        if list(editor.parts[section]) != list(wanted):
            yield {"kind": "reorder", "section": section, "ids": list(wanted)}


def _by_id(parts: list[Any], earlier: dict[str, Any]) -> dict[str, Any]:
    claimed = {part.id for part in parts}
    spare = {
        key: part.model_copy(update={"id": None})
        for key, part in earlier.items()
        if key not in claimed
    }
    taken = claimed | earlier.keys()
    wanted = {}
    for part in parts:
        equals = (key for key, other in spare.items() if other == part)
        key = part.id or next(equals, None) or fresh_id(part, taken)
        spare.pop(key, None)
        taken.add(key)
        wanted[key] = part.model_copy(update={"id": key})
    return wanted


def _edits(section: str, before: Any, after: Any) -> Iterator[_Fields]:
    if isinstance(after, Project) and _differs_only_in("scores", before, after):
        for criterion, score in after.scores.items():
            if before.scores.get(criterion) != score:
                cell = {"project": after.id, "criterion": criterion}
                yield {"kind": "set_score", **cell, "score": score}
    elif isinstance(after, Resource) and _differs_only_in("budget", before, after):
        yield {"kind": "set_budget", "resource": after.id, "budget": after.budget}
    elif section == "weights":
        yield {"kind": "add_weight", "statement": after}
    elif section == "rules":
        yield {"kind": "add_rule", "rule": after}
    else:
        yield {"kind": f"put_{NOUNS[section]}", NOUNS[section]: after}


def _differs_only_in(field: str, before: Any, after: Project | Resource) -> bool:
    return before is not None and before.model_copy(update={field: getattr(after, field)}) == after
