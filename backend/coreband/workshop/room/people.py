"""Who is let into the room, and with which rights."""

from typing import NamedTuple
from urllib.parse import urlsplit

from sqlalchemy import delete, select

from coreband.store.database import Transaction
from coreband.store.room_tables import AnswerRow, ParticipantRow, RoundRow
from coreband.store.tables import InstallationRow, SessionRow, TokenRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.room.joining import add_participant
from coreband.workshop.room.lookup import (
    find_participant,
    participant_view,
    round_summary,
    rounds_of,
)
from coreband.workshop.room.shares import deal_shares
from coreband.workshop.room.turnout import attendance
from coreband.workshop.sessions import free_join_code
from coreband.workshop.tokens import TokenKind, issue_token
from coreband.workshop.views.room import InvitedParticipant, Participant, Rights, Room

_THIS_MACHINE = {"localhost", "127.0.0.1", "::1"}


class Grant(NamedTuple):
    """None leaves a right as it is."""

    may_weigh: bool | None
    may_score: bool | None

    def over(self, may_weigh: bool, may_score: bool) -> tuple[bool, bool]:
        return (
            may_weigh if self.may_weigh is None else self.may_weigh,
            may_score if self.may_score is None else self.may_score,
        )

    def give_to(self, person: ParticipantRow) -> None:
        person.may_weigh, person.may_score = self.over(person.may_weigh, person.may_score)


def get_room(access: SessionAccess) -> Room:
    with access.watching() as (db, session):
        return _room_view(db, session)


def update_room(
    access: SessionAccess, locked: bool | None, newcomers: Grant, everyone: Grant
) -> Room:
    with access.writing() as (db, session):
        session.locked = session.locked if locked is None else locked
        rights = newcomers.over(session.newcomers_may_weigh, session.newcomers_may_score)
        session.newcomers_may_weigh, session.newcomers_may_score = rights
        for person in _people(db, session):
            if person.may_weigh or person.may_score:
                everyone.give_to(person)
        deal_shares(db, session.id)
        return _room_view(db, session)


def change_join_code(access: SessionAccess) -> Room:
    with access.writing() as (db, session):
        session.join_code = free_join_code(db)
        return _room_view(db, session)


def list_participants(access: SessionAccess) -> list[Participant]:
    with access.reading() as (db, session):
        return [participant_view(person) for person in _people(db, session)]


def invite_participant(access: SessionAccess, name: str, grant: Grant) -> InvitedParticipant:
    with access.writing() as (db, session):
        person = add_participant(db, session, name)
        grant.give_to(person)
        return _with_new_link(db, person)


def renew_link(access: SessionAccess, participant_id: str) -> InvitedParticipant:
    with access.writing() as (db, session):
        return _with_new_link(db, find_participant(db, session.id, participant_id))


def update_participant(access: SessionAccess, participant_id: str, grant: Grant) -> Participant:
    with access.writing() as (db, session):
        person = find_participant(db, session.id, participant_id)
        grant.give_to(person)
        deal_shares(db, session.id)
        return participant_view(person)


def remove_participant(access: SessionAccess, participant_id: str) -> None:
    with access.writing() as (db, session):
        db.delete(find_participant(db, session.id, participant_id))
        named = select(RoundRow.id).filter_by(session_id=session.id, state="open", anonymous=False)
        theirs = delete(AnswerRow).filter_by(participant_id=participant_id)
        db.execute(theirs.where(AnswerRow.round_id.in_(named)))


def _people(db: Transaction, session: SessionRow) -> list[ParticipantRow]:
    people = db.scalars(select(ParticipantRow).filter_by(session_id=session.id))
    return sorted(people, key=lambda person: (person.name.casefold(), person.id))


def _with_new_link(db: Transaction, person: ParticipantRow) -> InvitedParticipant:
    kind = TokenKind.PERSONAL_LINK
    db.execute(delete(TokenRow).filter_by(participant_id=person.id, kind=kind))
    secret = issue_token(db, kind, session_id=person.session_id, participant_id=person.id).token
    person.invited = True
    url = f"{_address(db)}/join#invitation={secret}"
    return InvitedParticipant(**dict(participant_view(person)), invitation=secret, url=url)


def _address(db: Transaction) -> str:
    return db.get_one(InstallationRow, 1).address or ""


def _room_view(db: Transaction, session: SessionRow) -> Room:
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
        rounds=[round_summary(db, asked) for asked in rounds],
        turnout=turnout,
    )
