"""Carries a draft's edits over to a phase that was made while it was being edited."""

from collections.abc import Iterator

from coreband.errors import InvalidInputError
from coreband.model.changes import Change, Reorder, apply_changes, changes_between
from coreband.model.consistency import NOUNS
from coreband.model.decision import Model
from coreband.workshop.refusals import ClashError

MOST_CLASHES_NAMED = 10

Cell = tuple[str, ...]


def carry_over(base: Model, draft: Model, current: Model) -> list[Change]:
    """The draft's edits, as changes to `current`.

    Raises ClashError where they would undo anything that has changed since `base`.
    """
    edits = changes_between(base, draft)
    changes: list[Change] = [edit for edit in edits if not isinstance(edit, Reorder)]
    try:
        merged = apply_changes(current, changes)
    except InvalidInputError as error:
        raise _clash([flaw.cause for flaw in error.flaws]) from None
    was, theirs, now = dict(_cells(base)), dict(_cells(current)), dict(_cells(merged))
    undone = [cell for cell in theirs | was if was.get(cell) != theirs.get(cell) != now.get(cell)]
    if undone:
        raise _clash([f"both changed {' / '.join(cell)}" for cell in undone])
    return [*changes, *(_extended(edit, merged) for edit in edits if isinstance(edit, Reorder))]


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
