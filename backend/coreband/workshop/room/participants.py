"""Adding a person to the room, and giving rights."""

import secrets
from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import select

from coreband.errors import LimitError
from coreband.store.database import Transaction
from coreband.store.tables import (
    ParticipantRow,
    SessionRow,
)

MOST_PARTICIPANTS = 2_000
"""As many views as an `any_of` statement can hold."""


def add_participant(db: Transaction, session: SessionRow, name: str | None) -> ParticipantRow:
    """Adds a person with the rights of newcomers. The caller holds the session's lock."""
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


class Grant(NamedTuple):
    """A change of rights. None leaves a right as it is."""

    may_weigh: bool | None
    may_score: bool | None

    def over(self, may_weigh: bool, may_score: bool) -> tuple[bool, bool]:
        return (
            may_weigh if self.may_weigh is None else self.may_weigh,
            may_score if self.may_score is None else self.may_score,
        )

    def give_to(self, person: ParticipantRow) -> None:
        """Changes one person's rights. If that leaves them none, they become an observer."""
        if self != (None, None):
            person.may_weigh, person.may_score = self.over(person.may_weigh, person.may_score)
            person.observer = not (person.may_weigh or person.may_score)
