"""What each phone is shown. It changes with the rounds, and never with someone's answer."""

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
    """Every device's seat at one revision. A deleted session has none, for ever.

    The seats share each round's question, which may be far larger than all the rest.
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
    """One look for the whole room. It gives `known` back if the revision is the same."""
    with database.reading() as db:
        session = db.scalar(select(SessionRow).filter_by(id=session_id))
        if session is None:
            return Seating(float("inf"), {})
        if session.revision == known.revision:
            return known
        seats = _seats(db, session, devices_of(db, session_id))
        return Seating(session.revision, dict(seats))


def narrowed(seat: Seat) -> Seat:
    """Each question keeps only the projects that are put to this device."""

    def narrow(asked: OpenRound) -> OpenRound:
        if asked.may_answer and asked.share is None:
            return asked
        share = set(asked.share or ()) if asked.may_answer else set()
        projects = [each for each in asked.question.projects if each.id in share]
        question = asked.question.model_copy(update={"projects": projects})
        return asked.model_copy(update={"question": question})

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
    """`participant_id` says that all the devices are that person's."""
    rounds = rounds_of(db, session.id)
    summaries = [round_summary(db, asked) for asked in rounds]
    asking = [
        (asked, question_of(asked), shares_of(db, asked, participant_id))
        for asked in rounds
        if asked.state == "open"
    ]
    dealt = {(asked.id, person) for asked, _, shares in asking for person, _ in shares}
    votes = [asked for asked in rounds if asked.kind == "vote" and asked.state == "revealed"]
    tallies = {
        asked.number: Disagreement.model_validate(asked.disagreement).tally
        for asked in sorted(votes, key=lambda each: each.revision)[-1:]
    }
    outcomes = _outcomes(db, session) if votes else {}
    for device, person in devices:
        open_rounds = [
            OpenRound(
                round=asked.number,
                question=question,
                may_answer=person.may_answer(asked.kind),
                share=shares.get(
                    (person.id, own_source(asked, device)),
                    [] if (asked.id, person.id) in dealt else None,
                ),
            )
            for asked, question, shares in asking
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
