"""Finds a session's rounds and people, and presents them."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import func, select

from coreband.model.group.schemas import Question
from coreband.store.database import Transaction
from coreband.store.tables import AnswerRow, ParticipantRow, PhaseRow, RoundRow, RoundState
from coreband.workshop.errors import NotFoundError, StateError
from coreband.workshop.room.schemas import Participant, Round, RoundSummary

MOST_ROUNDS = 1_000


def rounds_of(db: Transaction, session_id: str) -> list[RoundRow]:
    return list(db.scalars(select(RoundRow).filter_by(session_id=session_id).order_by("number")))


def open_rounds_of(db: Transaction, session_id: str) -> list[RoundRow]:
    asking = select(RoundRow).filter_by(session_id=session_id, state="open")
    return list(db.scalars(asking.order_by("number")))


def find_round(db: Transaction, session_id: str, number: int) -> RoundRow:
    matching = select(RoundRow).filter_by(session_id=session_id, number=number)
    asked = db.scalar(matching) if 0 < number <= MOST_ROUNDS else None
    if asked is None:
        raise NotFoundError(f"The session has no round {number}.")
    return asked


def revealed_round(db: Transaction, session_id: str, number: int) -> RoundRow:
    asked = find_round(db, session_id, number)
    if asked.state != "revealed":
        raise StateError(f"Nobody sees the answers to round {number} until it is revealed.")
    return asked


class RoundVersion(NamedTuple):
    """Unless the round is open, its answers stay the same as long as this does."""

    state: RoundState
    revision: int
    rows: int
    """Removing a person may take their answers along."""


def version_of(db: Transaction, asked: RoundRow) -> RoundVersion:
    rows = db.scalar(select(func.count()).where(AnswerRow.round_id == asked.id)) or 0
    return RoundVersion(asked.state, asked.revision, rows)


def round_versions(
    db: Transaction, session_id: str, numbers: Collection[int]
) -> dict[int, RoundVersion]:
    """A round that does not exist is left out."""
    rounds = rounds_of(db, session_id) if numbers else []
    return {each.number: version_of(db, each) for each in rounds if each.number in numbers}


def question_of(asked: RoundRow) -> Question:
    return Question.model_validate(asked.question)


def round_summary(db: Transaction, asked: RoundRow) -> RoundSummary:
    final = select(PhaseRow.result_revision).filter_by(
        session_id=asked.session_id, number=asked.pooled_phase, state="done"
    )
    pooled_revision = db.scalar(final) if asked.pooled_phase else None
    stored = {field: getattr(asked, field) for field in RoundSummary.model_fields}
    revision = max(asked.revision, pooled_revision or 0)
    return RoundSummary.model_validate(stored | {"id": asked.number, "revision": revision})


def round_response(db: Transaction, asked: RoundRow) -> Round:
    return Round(**dict(round_summary(db, asked)), question=question_of(asked))


def find_participant(db: Transaction, session_id: str, participant_id: str) -> ParticipantRow:
    person = db.get(ParticipantRow, participant_id)
    if person is None or person.session_id != session_id:
        raise NotFoundError(f"There is no participant {participant_id!r} in this session.")
    return person


def participant_response(person: ParticipantRow) -> Participant:
    return Participant.model_validate(person, from_attributes=True)
