"""Turns `apply_round` into plain changes, and a record of how the round was pooled."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from coreband.errors import Flaw, InvalidInputError
from coreband.model.changes import Change
from coreband.model.changes.apply import ModelEditor
from coreband.model.changes.kinds import AnyChange
from coreband.model.group.schemas import POOLINGS, ApplyRound, Pooled
from coreband.model.group.score_pooling import pool_scores
from coreband.model.group.validation import why_views_do_not_fit
from coreband.model.group.weight_pooling import pool_weights
from coreband.model.schema.model import Model
from coreband.store.database import Transaction
from coreband.store.room_tables import RoundRow
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.refusals import NotFoundError, StateError
from coreband.workshop.room.ballots import Ballot, ballots_of
from coreband.workshop.room.lookup import find_round, question_of
from coreband.workshop.room.rounds import reveal
from coreband.workshop.views.findings import PoolingRecord

SessionChange = Annotated[AnyChange | ApplyRound, Field(discriminator="kind")]


class Applied(NamedTuple):
    model: Model
    changes: list[Change]
    poolings: list[tuple[PoolingRecord, list[Change]]]


def apply_with_rounds(
    db: Transaction, session_id: str, before: Model, requested: Sequence[SessionChange]
) -> Applied:
    """A round is pooled into the model as the changes before it leave it."""
    editor = ModelEditor(before)
    changes: list[Change] = []
    records = []
    for position, change in enumerate(requested):
        if isinstance(change, ApplyRound):
            asked = _closed_round(db, session_id, change, f"changes[{position}]")
            plain, effect = pool(asked, ballots_of(db, asked), editor.finish(), change)
            how = change.model_dump(exclude={"kind"})
            records.append((PoolingRecord(**dict(effect), **how, anonymous=asked.anonymous), plain))
        else:
            plain = [change]
        for each in plain:
            editor.apply(each, ("changes", position))
        changes += plain
    return Applied(editor.finish(), changes, records)


def pool(asked: RoundRow, ballots: Sequence[Ballot], model: Model, how: ApplyRound) -> Pooled:
    if not ballots:
        raise StateError(f"Round {asked.number} has no answers to pool.")
    question = question_of(asked)
    if asked.kind == "weights":
        views = [ballot.weights for ballot in ballots]
        if reason := why_views_do_not_fit(question, model, views):
            raise _misfit(asked, reason)
        return pool_weights(model, views, how.pooling, how.amount)
    pooled = pool_scores(model, question, [ballot.scores for ballot in ballots], how.pooling)
    if not pooled.changes:
        raise _misfit(asked, "the projects or scales that were answered have all changed")
    return pooled


def note_pooled(db: Transaction, session: SessionRow, number: int, phase: PhaseRow) -> None:
    """The new phase's model shows the answers, so the round is revealed."""
    asked = find_round(db, session.id, number)
    reveal(db, session, asked, phase.parent)
    if not phase.what_if:
        asked.pooled_phase, asked.revision = phase.number, session.revision


def _closed_round(db: Transaction, session_id: str, change: ApplyRound, field: str) -> RoundRow:
    try:
        asked = find_round(db, session_id, change.round)
    except NotFoundError:
        raise InvalidInputError(
            Flaw(f"{field}.round", f"there is no round {change.round}")
        ) from None
    if change.pooling not in POOLINGS[asked.kind]:
        cause = f"a {asked.kind} round takes one of {', '.join(POOLINGS[asked.kind])}"
        raise InvalidInputError(Flaw(f"{field}.pooling", cause))
    if asked.state == "open":
        raise StateError(f"Round {asked.number} is still open. Close it first.")
    if change.pooling == "common_ground" and asked.state != "revealed":
        # Where there is none, the refusal would quote the answers and leave them unrevealed.
        raise StateError(f"Reveal round {asked.number} before asking for its common ground.")
    return asked


def _misfit(asked: RoundRow, reason: str) -> StateError:
    return StateError(
        f"The answers to round {asked.number} would be misread here: {reason}. Open a new round, "
        f"or apply this one on phase {asked.phase}, which it was asked about."
    )
