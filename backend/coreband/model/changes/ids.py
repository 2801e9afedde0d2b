"""Ids for statements and rules."""

from collections.abc import Container, Sequence
from hashlib import blake2s
from typing import TypeVar, cast

from coreband.model.schema.model import Model
from coreband.model.schema.rules import Rule
from coreband.model.schema.statements import Statement

Identifiable = TypeVar("Identifiable", bound=Statement | Rule)


def with_ids(model: Model) -> Model:
    """The model with an id on every statement and rule. Ids already there are kept."""
    return model.model_copy(
        update={"weights": _identified(model.weights), "rules": _identified(model.rules)}
    )


def fresh_id(entry: Statement | Rule, taken: Container[str | None]) -> str:
    """An id made from the content.

    A counter would hand a withdrawn statement's id to the next one, and the same id to different
    statements on two branches of a session.
    """
    digest = blake2s(entry.model_dump_json(exclude={"id"}).encode(), digest_size=5).hexdigest()
    candidate, copies = f"{entry.kind}-{digest}", 1
    while candidate in taken:
        copies += 1
        candidate = f"{entry.kind}-{digest}-{copies}"
    return candidate


def _identified(entries: Sequence[Identifiable]) -> list[Identifiable]:
    taken = {entry.id for entry in entries}
    identified = []
    for entry in entries:
        key = entry.id or fresh_id(entry, taken)
        taken.add(key)
        identified.append(cast("Identifiable", entry.model_copy(update={"id": key})))
    return identified
