"""A three-way merge, which carries a draft's edits over to a phase that was made meanwhile.

Below, `was` is the common base, `mine` is the draft, and `theirs` is the newer phase.
"""

from collections.abc import Collection, Iterator
from typing import Any

from pydantic import ValidationError

from coreband.errors import InvalidInputError
from coreband.model.changes import (
    Change,
    Reorder,
    SetPeriods,
    apply_changes,
    changes_between,
)
from coreband.model.changes.kinds import Put
from coreband.model.schema.consistency import NOUNS
from coreband.model.schema.fields import Part
from coreband.model.schema.model import Model
from coreband.workshop.errors import ClashError

MOST_CLASHES_NAMED = 10
_SECTIONS = {noun: section for section, noun in NOUNS.items()}
_LISTS_WITH_IDS = {"options", "pots"}
_TIMING = ("periods", "delay_loss")

ModelPath = tuple[str, ...]


def carry_over(base: Model, draft: Model, current: Model) -> list[Change]:
    """The draft's edits, as changes to `current`.

    Raises ClashError where they would undo or misread anything that has changed since `base`.
    """
    edits = changes_between(base, draft)
    old, new = _parts(base), _parts(current)
    changes = [
        _retimed(edit, base, current) if isinstance(edit, SetPeriods) else _rebased(edit, old, new)
        for edit in edits
        if not isinstance(edit, Reorder)
    ]
    try:
        merged = apply_changes(current, changes)
    except InvalidInputError as error:
        raise _clash([flaw.cause for flaw in error.flaws]) from None
    was, theirs, now = dict(_cells(base)), dict(_cells(current)), dict(_cells(merged))
    their_edits = [cell for cell in theirs | was if theirs.get(cell) != was.get(cell)]
    undone = [cell for cell in their_edits if now.get(cell) != theirs.get(cell)]
    causes = [f"both changed {' / '.join(cell)}" for cell in undone]
    causes += [cause for side in (draft, current) for cause in _misread_scores(base, side, merged)]
    if causes:
        raise _clash(causes)
    return [
        *changes,
        *(_with_new_ids_last(edit, merged) for edit in edits if isinstance(edit, Reorder)),
    ]


def _rebased(edit: Change, old: dict[ModelPath, Any], new: dict[ModelPath, Any]) -> Change:
    """Merges their changes into an edit that replaces a whole project, criterion or resource."""
    if not isinstance(edit, Put):
        return edit
    noun = edit.kind.removeprefix("put_")
    section, mine = _SECTIONS[noun], getattr(edit, noun)
    was, theirs = old.get((section, mine.id)), new.get((section, mine.id))
    if was is None or theirs is None:
        return edit
    try:
        part = type(mine).model_validate(
            _with_lists(_merged(_fields(was), _fields(mine), _fields(theirs)))
        )
    except ValidationError:
        raise _clash([f"both changed {section} / {mine.id}"]) from None
    return edit.model_copy(update={noun: part})


def _retimed(edit: SetPeriods, base: Model, current: Model) -> SetPeriods:
    """The edit sets both the periods and the delay loss. One that I left alone stays theirs."""
    untouched = (key for key in _TIMING if getattr(edit, key) == getattr(base, key))
    return edit.model_copy(update={key: getattr(current, key) for key in untouched})


def _parts(model: Model) -> dict[ModelPath, Any]:
    return {(section, part.id): part for section in NOUNS for part in getattr(model, section)}


def _fields(part: Part) -> dict[str, Any]:
    """A part's fields, with options and pots keyed by id, so that edits to different ones merge."""
    fields = dict(part)
    for name in _LISTS_WITH_IDS & fields.keys():
        fields[name] = {each.id: dict(each) for each in fields[name]}
    if fields.get("pots"):
        del fields["budget"]  # It follows from them.
    return fields


def _with_lists(fields: dict[str, Any]) -> dict[str, Any]:
    """The inverse of `_fields`."""
    return fields | {name: list(fields[name].values()) for name in _LISTS_WITH_IDS & fields.keys()}


def _merged(was: dict[str, Any], mine: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    """Theirs, with what I changed on top."""
    merged = {key: value for key, value in theirs.items() if key in mine or key not in was}
    for key, value in mine.items():
        if all(isinstance(side.get(key), dict) for side in (was, mine, theirs)):
            merged[key] = _merged(was[key], value, theirs[key])
        elif value != was.get(key):
            merged[key] = value
    return {key: merged[key] for key in _order(was, mine, theirs) if key in merged}


def _order(was: Collection[str], mine: Collection[str], theirs: Collection[str]) -> list[str]:
    """The merged order of keys: mine if I reordered them, and otherwise theirs.

    A key that only the other side has goes just before the key that follows it there.
    """
    reordered = [key for key in was if key in mine] != [key for key in mine if key in was]
    order, other = map(list, (mine, theirs) if reordered else (theirs, mine))
    place = len(order)
    for key in reversed(other):
        if key not in order:
            order.insert(place, key)
        place = order.index(key)
    return order


def _misread_scores(base: Model, side: Model, merged: Model) -> Iterator[str]:
    """The scores that one side wrote on a scale which the merged model does not have."""
    shown = {criterion.id: criterion.scale for criterion in side.criteria}
    earlier = {
        (project.id, option): own.scores
        for project in base.projects
        for option, own in project.alternatives.items()
    }
    for criterion in merged.criteria:
        if shown.get(key := criterion.id, criterion.scale) == criterion.scale:
            continue
        for project in side.projects:
            for option, own in project.alternatives.items():
                if own.scores[key] != earlier.get((project.id, option), {}).get(key):
                    name = project.label_with(option)
                    yield f"{name} was scored on another scale of {criterion.label}"


def _cells(model: Model) -> Iterator[tuple[ModelPath, object]]:
    """The smallest things that a person edits, such as one project's score on one criterion."""

    def leaves(path: ModelPath, value: object) -> Iterator[tuple[ModelPath, object]]:
        if isinstance(value, dict):
            for key, inner in value.items():
                yield from leaves((*path, key), inner)
        else:
            yield path, value

    yield from (((field,), getattr(model, field)) for field in ("name", *_TIMING))
    for path, part in _parts(model).items():
        yield from leaves(path, _fields(part))


def _with_new_ids_last(reorder: Reorder, model: Model) -> Reorder:
    """The same order, with whatever was added meanwhile at the end."""
    places = {key: place for place, key in enumerate(reorder.ids)}
    ids = [part.id for part in getattr(model, reorder.section)]
    ids.sort(key=lambda key: places.get(key, len(places)))
    return reorder.model_copy(update={"ids": ids})


def _clash(causes: list[str]) -> ClashError:
    named = "; ".join(list(dict.fromkeys(causes))[:MOST_CLASHES_NAMED])
    return ClashError(f"The draft clashes with a phase made since it was started: {named}.")
