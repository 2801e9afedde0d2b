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
    round_ = db.scalar(matching) if 0 < number <= MOST_ROUNDS else None
    if round_ is None:
        raise NotFoundError(f"The session has no round {number}.")
    return round_


def revealed_round(db: Transaction, session_id: str, number: int) -> RoundRow:
    round_ = find_round(db, session_id, number)
    if round_.state != "revealed":
        raise StateError(f"Nobody sees the answers to round {number} until it is revealed.")
    return round_


class RoundVersion(NamedTuple):
    """While this stays equal, so do the answers of a round that is not open."""

    state: RoundState
    revision: int
    rows: int
    """How many answer rows it has. Removing a person may remove theirs."""


def version_of(db: Transaction, round_: RoundRow) -> RoundVersion:
    rows = db.scalar(select(func.count()).where(AnswerRow.round_id == round_.id)) or 0
    return RoundVersion(round_.state, round_.revision, rows)


def round_versions(
    db: Transaction, session_id: str, numbers: Collection[int]
) -> dict[int, RoundVersion]:
    """A round that does not exist is left out."""
    rounds = rounds_of(db, session_id) if numbers else []
    return {each.number: version_of(db, each) for each in rounds if each.number in numbers}


def question_of(round_: RoundRow) -> Question:
    return Question.model_validate(round_.question)


def cells_due(question: Question, share_size: int | None) -> int:
    """How many cells a finished answer has. If shares differ in size, that of the smallest."""
    sizes = sorted(len(each.scored) for each in question.projects)
    return sum(sizes[:share_size]) * len(question.criteria) or 1


def applied_round(phase: PhaseRow, round_: RoundRow) -> bool:
    records = [*phase.wording["poolings"], *phase.wording.get("votes", [])]
    return any(record["round"] == round_.number for record in records)


def pooled_phase(db: Transaction, round_: RoundRow) -> int | None:
    """The latest phase that applied the round, among the current phase and its ancestors."""
    if not round_.pooled_in:
        return None
    links = select(PhaseRow.number, PhaseRow.parent).filter_by(session_id=round_.session_id)
    parents = dict(db.execute(links).all())
    number = db.get_one(SessionRow, round_.session_id).current
    while number is not None and number not in round_.pooled_in:
        number = parents[number]
    return number


def round_summary(db: Transaction, round_: RoundRow) -> RoundSummary:
    pooled = pooled_phase(db, round_)
    final = select(PhaseRow.result_revision).filter_by(
        session_id=round_.session_id, number=pooled, state="done"
    )
    follows_result = pooled and round_.kind != "vote"
    revision = max(round_.revision, (db.scalar(final) or 0) if follows_result else 0)
    derived = {"id": round_.number, "revision": revision, "pooled_phase": pooled}
    derived["project"] = round_.question["projects"][0]["id"] if round_.kind == "vote" else None
    stored = {key: getattr(round_, key) for key in RoundSummary.model_fields.keys() - derived}
    return RoundSummary.model_validate(stored | derived)


def round_response(db: Transaction, round_: RoundRow) -> Round:
    return Round(**dict(round_summary(db, round_)), question=question_of(round_))


def participants_of(db: Transaction, session_id: str) -> list[ParticipantRow]:
    """In the order of their names."""
    people = db.scalars(select(ParticipantRow).filter_by(session_id=session_id))
    return sorted(people, key=lambda person: (person.name.casefold(), person.id))


def find_participant(db: Transaction, session_id: str, participant_id: str) -> ParticipantRow:
    person = db.get(ParticipantRow, participant_id)
    if person is None or person.session_id != session_id:
        raise NotFoundError(f"There is no participant {participant_id!r} in this session.")
    return person


def participant_response(person: ParticipantRow) -> Participant:
    return Participant.model_validate(person, from_attributes=True)
