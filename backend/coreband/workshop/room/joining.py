"""Joining by the code or a personal link."""

import secrets

from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Database, Transaction
from coreband.store.tables import (
    ParticipantRow,
    SessionRow,
)
from coreband.workshop.auth.access import lock_session
from coreband.workshop.auth.rate_limits import join_code_limiter
from coreband.workshop.auth.tokens import TokenKind, find_token, is_taken, issue_token
from coreband.workshop.errors import ForbiddenError, NotFoundError, NotSignedInError
from coreband.workshop.room.participants import Grant, add_participant
from coreband.workshop.room.queries import (
    participant_response,
)
from coreband.workshop.room.schemas import Joined
from coreband.workshop.room.shares import deal_shares

# Read off a wall and typed on a phone, so no 0 and O, no 1, I and L, and no vowels to spell with.
JOIN_CODE_LETTERS = "23456789BCDFGHJKMNPQRSTVWXZ"


def as_join_code(typed: str) -> str:
    letters = "".join(filter(str.isalnum, typed)).upper()
    return f"{letters[:3]}-{letters[3:]}"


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
    """Adds a participant to the session that has this code.

    A device that has joined it before gets the same participant back, whether it sends its bearer
    `key` or the `token` that it chose for the first request.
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
    matching = select(SessionRow).filter_by(join_code=as_join_code(typed))
    with database.writing() as db:
        session = db.scalar(matching.with_for_update())
        if session is None or session.archived:
            raise NotFoundError("No session has this code. Check it, as it may have changed.")
        if known := _joined_already(db, session, key) or _joined_already(db, session, token):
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
        known = _joined_already(db, session, token)
        if known and known.participant.id == link.participant_id:
            return known
        return _admit(db, db.get_one(ParticipantRow, link.participant_id), token)


def _joined_already(db: Transaction, session: SessionRow, token: str | None) -> Joined | None:
    device = find_token(db, token, TokenKind.PARTICIPANT) if token else None
    if token is None or device is None or device.session_id != session.id:
        return None
    person = participant_response(db.get_one(ParticipantRow, device.participant_id))
    return Joined(token=token, session=session.id, participant=person)


def _admit(db: Transaction, person: ParticipantRow, token: str | None) -> Joined:
    """Gives the person a new device token.

    The revision is not raised, or every join would refresh screens.
    """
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
        code = as_join_code("".join(secrets.choice(JOIN_CODE_LETTERS) for _ in range(6)))
        if db.scalar(select(SessionRow.id).filter_by(join_code=code)) is None:
            return code
