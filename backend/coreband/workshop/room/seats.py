"""A seat is all that one phone is shown. It changes with the rounds, and never with an answer."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import select

from coreband.store.database import Database, Transaction
from coreband.store.tables import ParticipantRow, SessionRow
from coreband.workshop.auth.access import SessionAccess, as_participant
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.room.answer_rows import own_source
from coreband.workshop.room.outcomes import standing_votes
from coreband.workshop.room.queries import (
    find_participant,
    participant_response,
    question_of,
    round_summary,
    rounds_of,
)
from coreband.workshop.room.schemas import Disagreement, OpenRound, Seat
from coreband.workshop.room.shares import devices_of, shares_of


class SeatAt(NamedTuple):
    revision: int
    device: str
    seat: Seat


class Seating(NamedTuple):
    """Every device's seat at one revision. A deleted session has no seats, at revision infinity.

    The seats share one copy of each question, which may be far larger than all the rest.
    """

    revision: float
    seats: dict[str, Seat]


def get_seat(access: SessionAccess) -> SeatAt:
    caller = as_participant(access.caller)
    with access.attending() as (db, session):
        person = find_participant(db, session.id, caller.participant_id)
        ((_, seat),) = _seats(db, session, [(caller.device, person)], person.id)
        return SeatAt(session.revision, caller.device, seat)


def read_seating(database: Database, session_id: str, known: Seating) -> Seating:
    """Reads every seat of a room at once.

    Returns `known` itself if the revision has not changed.
    """
    with database.reading() as db:
        session = db.scalar(select(SessionRow).filter_by(id=session_id))
        if session is None:
            return Seating(float("inf"), {})
        if session.revision == known.revision:
            return known
        seats = _seats(db, session, devices_of(db, session_id))
        return Seating(session.revision, dict(seats))


def narrowed(seat: Seat) -> Seat:
    """The seat with only those projects in each question that are put to this device."""

    def narrow(round_: OpenRound) -> OpenRound:
        if round_.may_answer and round_.share is None:
            return round_
        share = set(round_.share or ()) if round_.may_answer else set()
        projects = [each for each in round_.question.projects if each.id in share]
        question = round_.question.model_copy(update={"projects": projects})
        return round_.model_copy(update={"question": question})

    return seat.model_copy(update={"open_rounds": list(map(narrow, seat.open_rounds))})


def digest(seat: Seat) -> int:
    """Changes when the seat does. A round's question never changes, so it is left out."""
    return hash(seat.model_dump_json(exclude={"open_rounds": {"__all__": {"question"}}}))


def _seats(
    db: Transaction,
    session: SessionRow,
    devices: list[tuple[str, ParticipantRow]],
    participant_id: str | None = None,
) -> Iterator[tuple[str, Seat]]:
    """The seat of each device.

    If all are one person's, `participant_id` saves reading other shares.
    """
    rounds = rounds_of(db, session.id)
    summaries = [round_summary(db, round_) for round_ in rounds]
    asking = [
        (round_, question_of(round_), shares_of(db, round_, participant_id))
        for round_ in rounds
        if round_.state == "open"
    ]
    dealt = {(round_.id, person) for round_, _, shares in asking for person, _ in shares}
    votes = [round_ for round_ in rounds if round_.kind == "vote" and round_.state == "revealed"]
    tallies, outcomes = {}, {}
    if votes:
        latest = max(votes, key=lambda each: (each.revision, each.number))
        tallies = {latest.number: Disagreement.model_validate(latest.disagreement).tally}
        outcomes = _outcomes(db, session)
    for device, person in devices:
        open_rounds = [
            OpenRound(
                round=round_.number,
                question=question,
                may_answer=person.may_answer(round_.kind),
                share=shares.get(
                    (person.id, own_source(round_, device)),
                    [] if (round_.id, person.id) in dealt else None,
                ),
            )
            for round_, question, shares in asking
        ]
        seat = Seat(
            session_name=session.name,
            signed_off=session.signed_off,
            participant=participant_response(person),
            rounds=summaries,
            open_rounds=open_rounds,
            tallies=tallies,
            outcomes=outcomes,
        )
        yield device, seat


def _outcomes(db: Transaction, session: SessionRow) -> dict[int, str]:
    tree = PhaseTree(db, session.id, with_wording=True)
    standing = standing_votes(tree, tree.get(session.current).number)
    return {each.round: each.text for each in standing}
