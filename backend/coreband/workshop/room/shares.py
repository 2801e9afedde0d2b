"""Deals each person a share of a round's projects, so that all are scored equally often.

A person has one share. In an anonymous round only one of their devices holds it: whoever knows
the share can pick out its scores, and a facilitator knows the personal link.
"""

import secrets
from collections import Counter
from hashlib import sha256
from itertools import chain

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import ColumnElement, select

from coreband.store.database import Transaction
from coreband.store.tables import AnswerRow, ParticipantRow, RoundRow, TokenRow
from coreband.workshop.auth.access import SessionAccess, as_participant
from coreband.workshop.auth.tokens import TokenKind
from coreband.workshop.room.answer_rows import (
    OWN,
    new_row,
    own_source,
    require_not_given_elsewhere,
    row_from,
    rows_by_person,
)
from coreband.workshop.room.queries import find_participant, find_round, open_rounds_of, question_of


def devices_of(
    db: Transaction, session_id: str, *conditions: ColumnElement[bool]
) -> list[tuple[str, ParticipantRow]]:
    """The oldest first."""
    devices = (
        select(TokenRow.id, ParticipantRow)
        .join(ParticipantRow, ParticipantRow.id == TokenRow.participant_id)
        .where(TokenRow.session_id == session_id, TokenRow.kind == TokenKind.PARTICIPANT)
        .where(*conditions)
        .order_by(TokenRow.created_at)
    )
    return [(device, person) for device, person in db.execute(devices)]


def shares_of(
    db: Transaction, asked: RoundRow, participant_id: str | None = None
) -> dict[tuple[str, str], list[str]]:
    """One person's or everyone's, by participant and source."""
    dealt = select(AnswerRow.participant_id, AnswerRow.source, AnswerRow.share)
    if participant_id is not None:
        dealt = dealt.filter_by(participant_id=participant_id)
    rows = db.execute(dealt.filter_by(round_id=asked.id)) if asked.share_size else ()
    return {(person, source): share for person, source, share in rows if share}


def share_to_enter(db: Transaction, asked: RoundRow, participant_id: str) -> list[str] | None:
    """The projects to put to someone whom a facilitator answers for.

    An anonymous share would tell whose the scores are, and a person with no phone has none.
    Both get a draw instead, which is the same each time.
    """
    if not asked.share_size:
        return None
    if not asked.anonymous and (dealt := shares_of(db, asked, participant_id)):
        return dealt[participant_id, OWN]
    projects = [project.id for project in question_of(asked).projects]
    seed = f"{asked.number} {participant_id}"
    projects.sort(key=lambda project: sha256(f"{seed} {project}".encode()).digest())
    return projects[: asked.share_size]


def take_share(access: SessionAccess, number: int) -> None:
    """The device that loses the share is told, so nobody can look at it unnoticed."""
    caller = as_participant(access.caller)
    with access.participating() as (db, session):
        asked = find_round(db, session.id, number)
        person = find_participant(db, session.id, caller.participant_id)
        rows, source = (
            rows_by_person(db, asked, [person.id])[person.id],
            own_source(asked, caller.device),
        )
        require_not_given_elsewhere(rows, source)
        own = row_from(rows, source)
        holder = next((row for row in rows if row.share), None)
        if holder is not None and not (own and own.share):
            own = own or new_row(db, asked, person, source)
            own.share, holder.share = holder.share, None
            session.advance()


def deal_shares(db: Transaction, session_id: str) -> None:
    """To everyone who may score in an open round and has none yet. The session is locked."""
    for asked in open_rounds_of(db, session_id):
        if asked.share_size:
            _deal(db, asked)


def _deal(db: Transaction, asked: RoundRow) -> None:
    """Each share takes the projects dealt least so far. Chance breaks ties, so nobody can tell."""
    dealt = select(AnswerRow.participant_id).where(
        AnswerRow.round_id == asked.id, AnswerRow.share.is_not(None)
    )
    devices = devices_of(
        db, asked.session_id, ParticipantRow.may_score & ParticipantRow.id.not_in(dealt)
    )
    newest_device = {person: device for device, person in devices}
    if not newest_device:
        return
    projects = [project.id for project in question_of(asked).projects]
    counts = Counter(chain.from_iterable(shares_of(db, asked).values()))
    times_dealt = np.array([counts[project] for project in projects], np.int64)
    # An archive brings answers without their shares.
    rows = rows_by_person(db, asked, [person.id for person in newest_device])
    for person, device in newest_device.items():
        places = _least_dealt_first(times_dealt)[: asked.share_size]
        times_dealt[places] += 1
        source = own_source(asked, device)
        row = row_from(rows[person.id], source) or new_row(db, asked, person, source)
        row.share = [projects[place] for place in places.tolist()]


def _least_dealt_first(times_dealt: NDArray[np.int64]) -> NDArray[np.intp]:
    """On arrays, since this runs for a whole room under the lock. Ties fall in a random order."""
    lots = np.frombuffer(secrets.token_bytes(4 * len(times_dealt)), np.uint32)
    return np.argsort(times_dealt << 32 | lots)
