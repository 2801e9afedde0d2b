"""What a facilitator does to the room: who is let in, and with which rights."""

from urllib.parse import urlsplit

from sqlalchemy import delete, select

from coreband.store.database import Transaction
from coreband.store.tables import (
    AnswerRow,
    InstallationRow,
    ParticipantRow,
    RoundRow,
    SessionRow,
    TokenRow,
)
from coreband.workshop.auth.access import FacilitatorCaller, SessionAccess
from coreband.workshop.auth.tokens import TokenKind, issue_token
from coreband.workshop.room.joining import free_join_code
from coreband.workshop.room.participants import Grant, add_participant
from coreband.workshop.room.queries import (
    find_participant,
    participant_response,
    participants_of,
    round_summary,
    rounds_of,
)
from coreband.workshop.room.schemas import InvitedParticipant, Participant, Rights, Room
from coreband.workshop.room.shares import deal_shares
from coreband.workshop.room.turnout import attendance

_THIS_MACHINE = {"localhost", "127.0.0.1", "::1"}


def get_room(access: SessionAccess) -> Room:
    with access.watching() as (db, session):
        return _room_response(db, session)


def update_room(
    access: SessionAccess, locked: bool | None, newcomers: Grant, everyone: Grant
) -> Room:
    with access.writing() as (db, session):
        session.locked = session.locked if locked is None else locked
        rights = newcomers.over(session.newcomers_may_weigh, session.newcomers_may_score)
        session.newcomers_may_weigh, session.newcomers_may_score = rights
        for person in participants_of(db, session.id):
            if not person.observer:
                rights = everyone.over(person.may_weigh, person.may_score)
                person.may_weigh, person.may_score = rights
        deal_shares(db, session.id)
        return _room_response(db, session)


def change_join_code(access: SessionAccess) -> Room:
    with access.writing() as (db, session):
        session.join_code = free_join_code(db)
        return _room_response(db, session)


def list_participants(access: SessionAccess) -> list[Participant]:
    with access.reading() as (db, session):
        return [participant_response(person) for person in participants_of(db, session.id)]


def invite_participant(access: SessionAccess, name: str, grant: Grant) -> InvitedParticipant:
    with access.writing() as (db, session):
        person = add_participant(db, session, name)
        grant.give_to(person)
        return _with_new_link(db, person, access.facilitator)


def renew_link(access: SessionAccess, participant_id: str) -> InvitedParticipant:
    with access.writing() as (db, session):
        person = find_participant(db, session.id, participant_id)
        return _with_new_link(db, person, access.facilitator)


def update_participant(access: SessionAccess, participant_id: str, grant: Grant) -> Participant:
    with access.writing() as (db, session):
        person = find_participant(db, session.id, participant_id)
        grant.give_to(person)
        deal_shares(db, session.id)
        return participant_response(person)


def remove_participant(access: SessionAccess, participant_id: str) -> None:
    """Also deletes their answers to open, named rounds. An anonymous answer has to stay."""
    with access.writing() as (db, session):
        db.delete(find_participant(db, session.id, participant_id))
        named = select(RoundRow.id).filter_by(session_id=session.id, state="open", anonymous=False)
        theirs = delete(AnswerRow).filter_by(participant_id=participant_id)
        db.execute(theirs.where(AnswerRow.round_id.in_(named)))


def _with_new_link(
    db: Transaction, person: ParticipantRow, maker: FacilitatorCaller
) -> InvitedParticipant:
    """Revokes the person's old link and every device, since anyone may have opened the link."""
    db.execute(delete(TokenRow).filter_by(participant_id=person.id))
    secret = issue_token(
        db,
        TokenKind.PERSONAL_LINK,
        account_id=maker.account_id,
        session_id=person.session_id,
        participant_id=person.id,
    ).token
    person.invited, person.joined, person.needs_new_link = True, False, False
    url = f"{_address(db)}/join#invitation={secret}"
    return InvitedParticipant(**dict(participant_response(person)), invitation=secret, url=url)


def _address(db: Transaction) -> str:
    return db.get_one(InstallationRow, 1).address or ""


def _room_response(db: Transaction, session: SessionRow) -> Room:
    address, rounds = _address(db), rounds_of(db, session.id)
    joined, turnout = attendance(db, session.id, rounds)
    return Room(
        join_code=session.join_code,
        join_url=f"{address}/join#{session.join_code}",
        reachable=urlsplit(address).hostname not in _THIS_MACHINE,
        locked=session.locked,
        newcomers=Rights(
            may_weigh=session.newcomers_may_weigh, may_score=session.newcomers_may_score
        ),
        participants=joined,
        rounds=[round_summary(db, round_) for round_ in rounds],
        turnout=turnout,
    )
