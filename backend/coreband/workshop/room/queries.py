"""Finds a session's rounds and people, and presents them."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import func, select

from coreband.model.group.schemas import Question
from coreband.store.database import Transaction
from coreband.store.tables import (
    AnswerRow,
    ParticipantRow,
    PhaseRow,
    RoundRow,
    RoundState,
    SessionRow,
)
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


def cells_due(question: Question, share_size: int | None) -> int:
    """Where shares differ in how many options they hold, those of the smallest."""
    sizes = sorted(len(each.scored) for each in question.projects)
    return sum(sizes[:share_size]) * len(question.criteria) or 1


def applies(phase: PhaseRow, asked: RoundRow) -> bool:
    records = [*phase.wording["poolings"], *phase.wording.get("votes", [])]
    return any(record["round"] == asked.number for record in records)


def pooled_phase(db: Transaction, asked: RoundRow) -> int | None:
    """The latest phase that applied the round and leads to the current one, so Undo moves it."""
    if not asked.pooled_in:
        return None
    links = select(PhaseRow.number, PhaseRow.parent).filter_by(session_id=asked.session_id)
    parents = dict(db.execute(links).all())
    number = db.get_one(SessionRow, asked.session_id).current
    while number is not None and number not in asked.pooled_in:
        number = parents[number]
    return number


def round_summary(db: Transaction, asked: RoundRow) -> RoundSummary:
    pooled = pooled_phase(db, asked)
    final = select(PhaseRow.result_revision).filter_by(
        session_id=asked.session_id, number=pooled, state="done"
    )
    follows_result = pooled and asked.kind != "vote"
    revision = max(asked.revision, (db.scalar(final) or 0) if follows_result else 0)
    derived = {"id": asked.number, "revision": revision, "pooled_phase": pooled}
    derived["project"] = asked.question["projects"][0]["id"] if asked.kind == "vote" else None
    stored = {key: getattr(asked, key) for key in RoundSummary.model_fields.keys() - derived}
    return RoundSummary.model_validate(stored | derived)


def round_response(db: Transaction, asked: RoundRow) -> Round:
    return Round(**dict(round_summary(db, asked)), question=question_of(asked))


def find_participant(db: Transaction, session_id: str, participant_id: str) -> ParticipantRow:
    person = db.get(ParticipantRow, participant_id)
    if person is None or person.session_id != session_id:
        raise NotFoundError(f"There is no participant {participant_id!r} in this session.")
    return person


def participant_response(person: ParticipantRow) -> Participant:
    return Participant.model_validate(person, from_attributes=True)
