"""The two ways into the room: its code, and a personal link."""

import secrets
from collections.abc import Iterable

from sqlalchemy import select

from coreband.errors import LimitError
from coreband.store.database import Database, Transaction
from coreband.store.room_tables import ParticipantRow
from coreband.store.tables import SessionRow
from coreband.workshop.access import lock_session
from coreband.workshop.attempts import at_join_codes
from coreband.workshop.refusals import ForbiddenError, NotFoundError, NotSignedInError
from coreband.workshop.room.lookup import participant_view
from coreband.workshop.room.shares import deal_shares
from coreband.workshop.tokens import TokenKind, find_token, issue_token
from coreband.workshop.views.room import Joined

MOST_PARTICIPANTS = 2_000
"""As many as an any_of statement has room for."""


def join_by_code(
    database: Database,
    typed: str,
    name: str | None,
    *,
    observer: bool,
    key: str | None,
    address: str,
) -> Joined:
    """A device that sends its `key` and is in that session already gets the same seat again."""
    attempts = at_join_codes(database, address)
    attempts.require_one_left()
    try:
        return _join(database, typed, name, observer=observer, key=key)
    except NotFoundError:
        attempts.count_wrong()
        raise


def _join(
    database: Database, typed: str, name: str | None, *, observer: bool, key: str | None
) -> Joined:
    letters = "".join(filter(str.isalnum, typed)).upper()
    matching = select(SessionRow).filter_by(join_code=f"{letters[:3]}-{letters[3:]}")
    with database.writing() as db:
        session = db.scalar(matching.with_for_update())
        if session is None or session.archived:
            raise NotFoundError("No session has this code. Check it, as it may have changed.")
        device = find_token(db, key, TokenKind.PARTICIPANT) if key else None
        if key and device is not None and device.session_id == session.id:
            known = participant_view(db.get_one(ParticipantRow, device.participant_id))
            return Joined(token=key, session=session.id, participant=known)
        if session.locked:
            raise ForbiddenError("The room is locked. Ask the facilitator to let you in.")
        person = add_participant(db, session, name)
        if observer:
            person.may_weigh = person.may_score = False
        return _admit(db, person)


def join_by_invitation(database: Database, secret: str) -> Joined:
    with database.writing() as db:
        link = find_token(db, secret, TokenKind.PERSONAL_LINK)
        session = lock_session(db, link.session_id or "") if link else None
        person = db.get(ParticipantRow, link.participant_id) if link else None
        if session is None or session.archived or person is None:
            raise NotSignedInError("This link is unknown or has been withdrawn. Ask for a new one.")
        return _admit(db, person)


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


def _admit(db: Transaction, person: ParticipantRow) -> Joined:
    """The revision stays, so that a room filling up makes no screen fetch everything again."""
    person.joined = True
    device = issue_token(
        db, TokenKind.PARTICIPANT, session_id=person.session_id, participant_id=person.id
    )
    deal_shares(db, person.session_id)
    return Joined(
        token=device.token, session=person.session_id, participant=participant_view(person)
    )
