"""Deals each person a share of a round's projects, so that all are scored equally often."""

import secrets
from collections import Counter
from hashlib import sha256

import numpy as np
from sqlalchemy import select

from coreband.store.database import Transaction
from coreband.store.tables import AnswerRow, ParticipantRow, RoundRow, TokenRow
from coreband.workshop.auth.tokens import TokenKind
from coreband.workshop.room.answer_rows import OWN, new_row, own_source, row_from, rows_by_person
from coreband.workshop.room.queries import open_rounds_of, question_of


def devices_of(db: Transaction, session_id: str) -> list[tuple[str, ParticipantRow]]:
    devices = (
        select(TokenRow.id, ParticipantRow)
        .join(ParticipantRow, ParticipantRow.id == TokenRow.participant_id)
        .where(TokenRow.session_id == session_id, TokenRow.kind == TokenKind.PARTICIPANT)
    )
    return [(device, person) for device, person in db.execute(devices)]


def shares_of(db: Transaction, asked: RoundRow) -> dict[tuple[str, str], list[str]]:
    """By participant and source."""
    dealt = select(AnswerRow.participant_id, AnswerRow.source, AnswerRow.share)
    rows = db.execute(dealt.filter_by(round_id=asked.id)) if asked.share_size else ()
    return {(person, source): share for person, source, share in rows if share}


def share_to_enter(db: Transaction, asked: RoundRow, participant_id: str) -> list[str] | None:
    """The projects to put to someone whom a facilitator answers for.

    An anonymous share would tell whose the scores are, and a person with no phone has none.
    Both get a draw instead, which is the same each time.
    """
    if not asked.share_size:
        return None
    if not asked.anonymous and (dealt := shares_of(db, asked).get((participant_id, OWN))):
        return dealt
    projects = [project.id for project in question_of(asked).projects]
    seed = f"{asked.number} {participant_id}"
    projects.sort(key=lambda project: sha256(f"{seed} {project}".encode()).digest())
    return projects[: asked.share_size]


def deal_shares(db: Transaction, session_id: str) -> None:
    """To everyone who may score in an open round and has none yet. The session is locked."""
    for asked in open_rounds_of(db, session_id):
        if asked.share_size:
            _deal(db, asked)


def _deal(db: Transaction, asked: RoundRow) -> None:
    """Each share takes the projects dealt least so far. Chance breaks ties, so nobody can tell."""
    projects = [project.id for project in question_of(asked).projects]
    shares = shares_of(db, asked)
    waiting = {
        (person.id, own_source(asked, device)): person
        for device, person in devices_of(db, asked.session_id)
        if person.may_score and (person.id, own_source(asked, device)) not in shares
    }
    times_dealt = Counter(project for share in shares.values() for project in share)
    # An archive brings answers without their shares.
    rows = rows_by_person(db, asked, {person.id for person in waiting.values()})
    for (_, source), person in waiting.items():
        share = sorted(_shuffled(projects), key=times_dealt.__getitem__)[: asked.share_size]
        row = row_from(rows[person.id], source) or new_row(db, asked, person, source)
        row.share = share
        times_dealt.update(share)


def _shuffled(projects: list[str]) -> list[str]:
    """One draw from the system for all, where `SystemRandom` would make one for each."""
    lots = np.frombuffer(secrets.token_bytes(8 * len(projects)), np.uint64)
    return [projects[place] for place in np.argsort(lots)]
