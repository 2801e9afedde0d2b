"""Joining by the code or a personal link, and who is let in with which rights."""

import secrets
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import urlsplit

from sqlalchemy import delete, select

from coreband.errors import Flaw, InvalidInputError, LimitError
from coreband.store.database import Database, Transaction
from coreband.store.tables import (
    AnswerRow,
    InstallationRow,
    ParticipantRow,
    RoundRow,
    SessionRow,
    TokenRow,
)
from coreband.workshop.auth.access import FacilitatorCaller, SessionAccess, lock_session
from coreband.workshop.auth.rate_limits import join_code_limiter
from coreband.workshop.auth.tokens import TokenKind, find_token, is_taken, issue_token
from coreband.workshop.errors import ForbiddenError, NotFoundError, NotSignedInError
from coreband.workshop.room.queries import (
    find_participant,
    participant_response,
    round_summary,
    rounds_of,
)
from coreband.workshop.room.schemas import InvitedParticipant, Joined, Participant, Rights, Room
from coreband.workshop.room.shares import deal_shares
from coreband.workshop.room.turnout import attendance

# Read off a wall and typed on a phone, so no 0 and O, no 1, I and L, and no vowels to spell with.
JOIN_CODE_LETTERS = "23456789BCDFGHJKMNPQRSTVWXZ"

MOST_PARTICIPANTS = 2_000
"""As many as an any_of statement has room for."""


def join_by_code(
    database: Database,
    typed: str,
    name: str | None,
    *,
    observer: bool,
    key: str | None,
    token: str | None,
    address: str,
) -> Joined:
    """A device that sends its `key` and is in that session already gets the same seat again.

    So does one that chose its own `token` and sends the request again.
    """
    limiter = join_code_limiter(database, address)
    limiter.require_one_left()
    try:
        return _join(database, typed, name, observer=observer, key=key, token=token)
    except NotFoundError:
        limiter.count_wrong()
        raise


def _join(
    database: Database,
    typed: str,
    name: str | None,
    *,
    observer: bool,
    key: str | None,
    token: str | None,
) -> Joined:
    letters = "".join(filter(str.isalnum, typed)).upper()
    matching = select(SessionRow).filter_by(join_code=f"{letters[:3]}-{letters[3:]}")
    with database.writing() as db:
        session = db.scalar(matching.with_for_update())
        if session is None or session.archived:
            raise NotFoundError("No session has this code. Check it, as it may have changed.")
        if known := _seated(db, session, key) or _seated(db, session, token):
            return known
        if session.locked:
            raise ForbiddenError("The room is locked. Ask the facilitator to let you in.")
        person = add_participant(db, session, name)
        if observer:
            Grant(may_weigh=False, may_score=False).give_to(person)
        return _admit(db, person, token)


def join_by_invitation(database: Database, secret: str, token: str | None) -> Joined:
    with database.writing() as db:
        link = find_token(db, secret, TokenKind.PERSONAL_LINK)
        session = lock_session(db, link.session_id or "") if link else None
        # It may have been renewed while this waited for the lock.
        link = find_token(db, secret, TokenKind.PERSONAL_LINK)
        if session is None or session.archived or link is None:
            raise NotSignedInError("This link is unknown or has been withdrawn. Ask for a new one.")
        known = _seated(db, session, token)
        if known and known.participant.id == link.participant_id:
            return known
        return _admit(db, db.get_one(ParticipantRow, link.participant_id), token)


def _seated(db: Transaction, session: SessionRow, token: str | None) -> Joined | None:
    device = find_token(db, token, TokenKind.PARTICIPANT) if token else None
    if token is None or device is None or device.session_id != session.id:
        return None
    person = participant_response(db.get_one(ParticipantRow, device.participant_id))
    return Joined(token=token, session=session.id, participant=person)


def add_participant(db: Transaction, session: SessionRow, name: str | None) -> ParticipantRow:
    """With the rights of newcomers. The session is locked."""
    names = db.scalars(select(ParticipantRow.name).filter_by(session_id=session.id)).all()
    if len(names) >= MOST_PARTICIPANTS:
        raise LimitError(f"The room is full: a session takes {MOST_PARTICIPANTS:,} people.")
    person = ParticipantRow(
        id=secrets.token_hex(8),
        session_id=session.id,
        name=_told_apart((name or "").strip() or f"Guest {len(names) + 1}", names),
        may_weigh=session.newcomers_may_weigh,
        may_score=session.newcomers_may_score,
    )
    db.add(person)
    db.flush()
    return person


def _told_apart(name: str, others: Iterable[str]) -> str:
    """A second Ada is "Ada (2)", or a facilitator could remove or answer for the wrong one."""
    taken = {other.casefold() for other in others}
    free, number = name, 1
    while free.casefold() in taken:
        number += 1
        free = f"{name} ({number})"
    return free


def _admit(db: Transaction, person: ParticipantRow, token: str | None) -> Joined:
    """The revision stays, so that a room filling up makes no screen fetch everything again."""
    if token is not None and is_taken(db, token):
        raise InvalidInputError(Flaw("token", "is in use. Choose a new one at random"))
    person.joined = True
    device = issue_token(
        db,
        TokenKind.PARTICIPANT,
        session_id=person.session_id,
        participant_id=person.id,
        secret=token,
    )
    deal_shares(db, person.session_id)
    return Joined(
        token=device.token, session=person.session_id, participant=participant_response(person)
    )


def free_join_code(db: Transaction) -> str:
    while True:
        letters = "".join(secrets.choice(JOIN_CODE_LETTERS) for _ in range(6))
        code = f"{letters[:3]}-{letters[3:]}"
        if db.scalar(select(SessionRow.id).filter_by(join_code=code)) is None:
            return code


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
        """To this one person. If that leaves them no right, it makes them an observer."""
        if self != (None, None):
            person.may_weigh, person.may_score = self.over(person.may_weigh, person.may_score)
            person.observer = not (person.may_weigh or person.may_score)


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
        for person in _people(db, session):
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
        return [participant_response(person) for person in _people(db, session)]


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
    with access.writing() as (db, session):
        db.delete(find_participant(db, session.id, participant_id))
        named = select(RoundRow.id).filter_by(session_id=session.id, state="open", anonymous=False)
        theirs = delete(AnswerRow).filter_by(participant_id=participant_id)
        db.execute(theirs.where(AnswerRow.round_id.in_(named)))


def _people(db: Transaction, session: SessionRow) -> list[ParticipantRow]:
    people = db.scalars(select(ParticipantRow).filter_by(session_id=session.id))
    return sorted(people, key=lambda person: (person.name.casefold(), person.id))


def _with_new_link(
    db: Transaction, person: ParticipantRow, maker: FacilitatorCaller
) -> InvitedParticipant:
    """The earlier link goes, and with it every device, since anyone may have opened it."""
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
        rounds=[round_summary(db, asked) for asked in rounds],
        turnout=turnout,
    )
