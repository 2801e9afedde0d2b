"""Finds the changes that turn one model into another."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pydantic import TypeAdapter

from coreband.errors import InvalidInputError
from coreband.model.changes import kinds
from coreband.model.changes.apply import ModelEditor, apply_changes
from coreband.model.changes.ids import fresh_id
from coreband.model.schema.consistency import NOUNS
from coreband.model.schema.fields import adapter_for
from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import official_weights
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource

_Fields = dict[str, Any]


def changes_between(old: Model, new: Model) -> list[kinds.Change]:
    """Changes with which `apply_changes` makes `new` from `old`.

    A statement or rule of `new` that has no id takes the id of an equal one in `old`.
    """
    reader: TypeAdapter[kinds.Change] = adapter_for(kinds.Change)
    editor = ModelEditor(old)
    changes = []
    for fields in _differences(editor, new):
        changes.append(reader.validate_python(fields))
        editor.apply(changes[-1])
    return changes


def changes_in_brief(old: Model, new: Model) -> list[kinds.Change]:
    """For reading: official weights, or a budget shared among its pots, are one change each."""
    taken: list[kinds.Change] = []
    rest = changes_between(old, new)
    for change in list(_compound_changes(old, new)):
        with suppress(InvalidInputError):  # It rests on other changes.
            left = changes_between(apply_changes(old, [*taken, change]), new)
            if len(left) < len(rest):
                taken, rest = [*taken, change], left
    return [*taken, *rest]


def _compound_changes(old: Model, new: Model) -> Iterator[kinds.Change]:
    before, after = (official_weights(each.catalog, each.weights) for each in (old, new))
    if before != after:
        fields: _Fields = dict(after) if after else {"columns": []}
        yield kinds.SetOfficialWeights(kind="set_official_weights", **fields)
    for resource in new.resources:
        earlier = old.catalog.resources.get(resource.id, resource)
        if resource.pots and earlier != resource == earlier.with_budget(resource.budget):
            yield kinds.SetBudget(kind="set_budget", resource=resource.id, budget=resource.budget)


def _differences(editor: ModelEditor, new: Model) -> Iterator[_Fields]:
    """Each difference is taken after those before it have been applied."""
    if editor.name != new.name:
        yield {"kind": "rename", "name": new.name}
    if (editor.periods, editor.delay_loss) != (new.periods, new.delay_loss):
        yield {"kind": "set_periods", "periods": new.periods, "delay_loss": new.delay_loss}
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
    """The parts by id. One without an id takes that of an equal earlier part, or a new one."""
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
    if isinstance(after, Project) and (scores := _new_scores(before, after)):
        yield from scores
    elif isinstance(after, Resource) and (budgets := _new_budgets(before, after)):
        yield from budgets
    elif section == "weights":
        yield {"kind": "add_weight", "statement": after}
    elif section == "rules":
        yield {"kind": "add_rule", "rule": after}
    else:
        yield {"kind": f"put_{NOUNS[section]}", NOUNS[section]: after}


def _new_scores(before: Project | None, after: Project) -> list[_Fields]:
    """Nothing, unless the two differ only in scores."""

    def unscored(project: Project) -> Project:
        return project.with_each("scores", lambda _: {})

    if before is None or unscored(before) != unscored(after):
        return []
    return [
        {
            "kind": "set_score",
            "project": after.id,
            "option": option,
            "criterion": key,
            "score": score,
        }
        for option, own in after.alternatives.items()
        for key, score in own.scores.items()
        if before.alternatives[option].scores.get(key) != score
    ]


def _new_budgets(before: Resource | None, after: Resource) -> list[_Fields]:
    """Nothing, unless the two differ only in amounts."""
    if before is None or before.with_budget(0) != after.with_budget(0):
        return []
    pots = {
        new.id: new.budget for old, new in zip(before.pots, after.pots, strict=True) if old != new
    }
    amounts = pots.items() if after.pots else [(None, after.budget)]
    return [
        {"kind": "set_budget", "resource": after.id, "pot": pot, "budget": amount}
        for pot, amount in amounts
    ]
