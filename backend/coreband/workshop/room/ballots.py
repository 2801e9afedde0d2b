"""Whose hand an answer is in, and how a person's parts merge into one ballot.

A person has up to two rows that count: their own, and what facilitators entered for them.

In a named round their own row is shared by all their devices, and the later of the two wins.
In an anonymous round it belongs to the device that gave it, since a facilitator knows the
personal link. It always wins, so nothing that a facilitator does can make it vanish from the
revealed answers and so give it away.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from hashlib import sha256
from json import dumps

from pydantic import BaseModel
from sqlalchemy import select

from coreband.model.group.schemas import Scores
from coreband.model.schema.statements import View
from coreband.store.database import Transaction
from coreband.store.room_tables import AnswerRow, RoundRow

OWN, ENTERED = "own", "entered"
ARCHIVED = "archived"
"""An anonymous answer that came in an archive. It is nobody's any more."""


class Ballot(BaseModel):
    """All that counts of one person's answer."""

    weights: View = []
    scores: Scores = {}
    comments: dict[str, str] = {}

    def known_scores(self) -> Scores:
        known = (
            (project, {key: score for key, score in scores.items() if score is not None})
            for project, scores in self.scores.items()
        )
        return {project: dict(scores) for project, scores in known if scores}

    def has_a_view(self) -> bool:
        return bool(self.weights or self.known_scores())

    def digest(self) -> str:
        """The same for equal views, whoever gave them and in whatever order."""
        view = [[each.model_dump() for each in self.weights], self.known_scores()]
        return sha256(dumps(view, sort_keys=True).encode()).hexdigest()


def own_hand(asked: RoundRow, device: str) -> str:
    return device if asked.anonymous else OWN


def rows_by_person(
    db: Transaction, asked: RoundRow, people: Iterable[str] | None = None
) -> defaultdict[str, list[AnswerRow]]:
    rows = select(AnswerRow).filter_by(round_id=asked.id)
    if people is not None:
        rows = rows.where(AnswerRow.participant_id.in_(people))
    grouped = defaultdict(list)
    for row in db.scalars(rows):
        grouped[row.participant_id].append(row)
    return grouped


def in_hand(rows: Sequence[AnswerRow], hand: str) -> AnswerRow | None:
    return next((row for row in rows if row.hand == hand), None)


def given_elsewhere(rows: Sequence[AnswerRow], hand: str) -> bool:
    return any(row.content and row.hand not in (hand, ENTERED) for row in rows)


def merged(asked: RoundRow, rows: Iterable[AnswerRow]) -> Ballot:
    """In a named round, what is left in the entered row is later: each own answer clears it."""
    ballot = Ballot()
    for row in sorted(rows, key=lambda row: (row.hand == ENTERED) != asked.anonymous):
        part = Ballot.model_validate(row.content)
        ballot.weights = part.weights or ballot.weights
        ballot.comments |= part.comments
        for project, scores in part.scores.items():
            ballot.scores[project] = ballot.scores.get(project, {}) | scores
    return ballot


def ballots_of(db: Transaction, asked: RoundRow) -> list[Ballot]:
    """The ballots that hold a view, with nobody's name, in an order set by their content alone."""
    ballots = (merged(asked, rows) for rows in rows_by_person(db, asked).values())
    return sorted(filter(Ballot.has_a_view, ballots), key=Ballot.digest)
