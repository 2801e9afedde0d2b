"""Carries a draft's edits over to a phase that was made while it was being edited."""

from collections.abc import Iterator
from typing import Any

from coreband.errors import InvalidInputError
from coreband.model.changes import Change, PutProject, Reorder, apply_changes, changes_between
from coreband.model.consistency import NOUNS
from coreband.model.decision import Model, Project
from coreband.workshop.refusals import ClashError

MOST_CLASHES_NAMED = 10

Cell = tuple[str, ...]


def carry_over(base: Model, draft: Model, current: Model) -> list[Change]:
    """The draft's edits, as changes to `current`.

    Raises ClashError where they would undo anything that has changed since `base`.
    """
    edits = changes_between(base, draft)
    old, new = ({each.id: each for each in model.projects} for model in (base, current))
    changes = [_rebased(edit, old, new) for edit in edits if not isinstance(edit, Reorder)]
    try:
        merged = apply_changes(current, changes)
    except InvalidInputError as error:
        raise _clash([flaw.cause for flaw in error.flaws]) from None
    was, theirs, now = dict(_cells(base)), dict(_cells(current)), dict(_cells(merged))
    undone = [cell for cell in theirs | was if was.get(cell) != theirs.get(cell) != now.get(cell)]
    if undone:
        raise _clash([f"both changed {' / '.join(cell)}" for cell in undone])
    return [*changes, *(_extended(edit, merged) for edit in edits if isinstance(edit, Reorder))]


def _rebased(edit: Change, old: dict[str, Project], new: dict[str, Project]) -> Change:
    """A project is put whole, so it has to take along what others changed in it."""
    if not isinstance(edit, PutProject) or (key := edit.project.id) not in old or key not in new:
        return edit
    fields = _merged(dict(old[key]), dict(edit.project), dict(new[key]))
    return PutProject(kind="put_project", project=new[key].model_copy(update=fields))


def _merged(was: dict[str, Any], mine: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    """Theirs, with what I changed on top."""
    merged = {key: value for key, value in theirs.items() if key in mine or key not in was}
    for key, value in mine.items():
        if isinstance(value, dict):
            merged[key] = _merged(was[key], value, theirs[key])
        elif value != was.get(key):
            merged[key] = value
    return merged


def _cells(model: Model) -> Iterator[tuple[Cell, object]]:
    """The smallest things that a person edits, such as one project's score on one criterion."""
    yield ("name",), model.name
    for section in NOUNS:
        for part in getattr(model, section):
            for field, value in part:
                if isinstance(value, dict):
                    yield from (((section, part.id, field, key), value[key]) for key in value)
                else:
                    yield (section, part.id, field), value


def _extended(reorder: Reorder, model: Model) -> Reorder:
    """The same order, with whatever was added meanwhile at the end."""
    places = {key: place for place, key in enumerate(reorder.ids)}
    ids = [part.id for part in getattr(model, reorder.section)]
    ids.sort(key=lambda key: places.get(key, len(places)))
    return reorder.model_copy(update={"ids": ids})


def _clash(causes: list[str]) -> ClashError:
    named = "; ".join(list(dict.fromkeys(causes))[:MOST_CLASHES_NAMED])
    return ClashError(f"The draft clashes with a phase made since it was started: {named}.")
