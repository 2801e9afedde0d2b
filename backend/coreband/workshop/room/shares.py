"""Deals each person a share of a round's projects, so that all are scored equally often.

A person has one share. In an anonymous round, only one of their devices holds it. Whoever knows a
share can pick out its scores, and a facilitator could learn it by opening the personal link.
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
    """The id and the person of each of a session's devices, the oldest first."""
    devices = (
        select(TokenRow.id, ParticipantRow)
        .join(ParticipantRow, ParticipantRow.id == TokenRow.participant_id)
        .where(TokenRow.session_id == session_id, TokenRow.kind == TokenKind.PARTICIPANT)
        .where(*conditions)
        .order_by(TokenRow.created_at)
    )
    return [(device, person) for device, person in db.execute(devices)]


def shares_of(
    db: Transaction, round_: RoundRow, participant_id: str | None = None
) -> dict[tuple[str, str], list[str]]:
    """One person's or everyone's, by participant and source."""
    dealt = select(AnswerRow.participant_id, AnswerRow.source, AnswerRow.share)
    if participant_id is not None:
        dealt = dealt.filter_by(participant_id=participant_id)
    rows = db.execute(dealt.filter_by(round_id=round_.id)) if round_.share_size else ()
    return {(person, source): share for person, source, share in rows if share}


def share_to_enter(db: Transaction, round_: RoundRow, participant_id: str) -> list[str] | None:
    """The projects to put to someone for whom a facilitator enters answers, or None for all.

    Their real share is secret in an anonymous round, and a person with no phone has none. In both
    cases they get a pseudo-random draw instead, which is the same each time.
    """
    if not round_.share_size:
        return None
    if not round_.anonymous and (dealt := shares_of(db, round_, participant_id)):
        return dealt[participant_id, OWN]
    projects = [project.id for project in question_of(round_).projects]
    seed = f"{round_.number} {participant_id}"
    projects.sort(key=lambda project: sha256(f"{seed} {project}".encode()).digest())
    return projects[: round_.share_size]


def take_share(access: SessionAccess, number: int) -> None:
    """Moves the caller's share to this device. The other device is told, so nobody peeks unseen."""
    caller = as_participant(access.caller)
    with access.participating() as (db, session):
        round_ = find_round(db, session.id, number)
        person = find_participant(db, session.id, caller.participant_id)
        rows = rows_by_person(db, round_, [person.id])[person.id]
        source = own_source(round_, caller.device)
        require_not_given_elsewhere(rows, source)
        own = row_from(rows, source)
        holder = next((row for row in rows if row.share), None)
        if holder is not None and not (own and own.share):
            own = own or new_row(db, round_, person, source)
            own.share, holder.share = holder.share, None
            session.advance()


def deal_shares(db: Transaction, session_id: str) -> None:
    """Deals to everyone who may score in an open round and has no share. The session is locked."""
    for round_ in open_rounds_of(db, session_id):
        if round_.share_size:
            _deal(db, round_)


def _deal(db: Transaction, round_: RoundRow) -> None:
    """Each share takes the projects dealt least so far.

    Ties are random, so none can be predicted.
    """
    dealt = select(AnswerRow.participant_id).where(
        AnswerRow.round_id == round_.id, AnswerRow.share.is_not(None)
    )
    devices = devices_of(
        db, round_.session_id, ParticipantRow.may_score & ParticipantRow.id.not_in(dealt)
    )
    newest_device = {person: device for device, person in devices}
    if not newest_device:
        return
    projects = [project.id for project in question_of(round_).projects]
    counts = Counter(chain.from_iterable(shares_of(db, round_).values()))
    times_dealt = np.array([counts[project] for project in projects], np.int64)
    # An archive brings answers without their shares.
    rows = rows_by_person(db, round_, [person.id for person in newest_device])
    for person, device in newest_device.items():
        places = _least_dealt_first(times_dealt)[: round_.share_size]
        times_dealt[places] += 1
        source = own_source(round_, device)
        row = row_from(rows[person.id], source) or new_row(db, round_, person, source)
        row.share = [projects[place] for place in places.tolist()]


def _least_dealt_first(times_dealt: NDArray[np.int64]) -> NDArray[np.intp]:
    """The projects' places, with ties in a random order. NumPy keeps the lock's time short."""
    lots = np.frombuffer(secrets.token_bytes(4 * len(times_dealt)), np.uint32)
    return np.argsort(times_dealt << 32 | lots)  # By the count, and then by the lot.
