"""How answers are stored, merged and written.

An answer consists of cells: a view of the weights, a vote, one score or one comment. A person has
up to two rows that count: their own, and what facilitators have entered for them.

In a named round, all of a person's devices share their own row, and for each cell the later of the
two rows wins.

In an anonymous round, the own row belongs to the device that wrote it, because a facilitator knows
the personal link and could open it. The own row always wins there. Otherwise a facilitator could
overwrite it, and see which of the revealed answers had gone.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from json import dumps
from operator import itemgetter
from typing import Any

from pydantic import BaseModel
from sqlalchemy import select

from coreband.caching import cached_property
from coreband.model.effort import checkpoint
from coreband.model.group.schemas import Answer, Question, Scores, Vote
from coreband.model.schema.statements import View
from coreband.store.columns import Document
from coreband.store.database import Transaction
from coreband.store.tables import AnswerRow, ParticipantRow, RoundRow
from coreband.workshop.auth.access import ParticipantCaller
from coreband.workshop.errors import StateError
from coreband.workshop.room.queries import question_of

OWN, ENTERED = "own", "entered"
"""A row's source is one of these, IMPORTED, or in an anonymous round a device's id."""
IMPORTED = "archived"
"""An anonymous answer that came in an archive. It is nobody's any more."""


class MergedAnswer(BaseModel):
    """One person's answer, merged from their rows."""

    weights: View = []
    scores: Scores = {}
    comments: dict[str, str] = {}
    vote: Vote | None = None

    def known_scores(self) -> Scores:
        """The scores, without those answered "don't know"."""
        known = (
            (project, {key: score for key, score in scores.items() if score is not None})
            for project, scores in self.scores.items()
        )
        return {project: dict(scores) for project, scores in known if scores}

    def has_a_view(self) -> bool:
        return bool(self.weights or self.vote or self.known_scores())

    def digest(self) -> str:
        """The same for equal views, whoever gave them and in whatever order."""
        view = [[each.model_dump() for each in self.weights], self.known_scores()]
        return sha256(dumps(view, sort_keys=True).encode()).hexdigest()


def own_source(round_: RoundRow, device: str) -> str:
    """The source of the row that a participant's device reads and writes."""
    return device if round_.anonymous else OWN


def rows_by_person(
    db: Transaction, round_: RoundRow, people: Iterable[str] | None = None
) -> defaultdict[str, list[AnswerRow]]:
    rows = select(AnswerRow).filter_by(round_id=round_.id)
    if people is not None:
        rows = rows.where(AnswerRow.participant_id.in_(people))
    grouped = defaultdict(list)
    for row in db.scalars(rows):
        grouped[row.participant_id].append(row)
    return grouped


def has_content(db: Transaction, round_: RoundRow) -> bool:
    """Whether anyone's answer or comment stands."""
    contents = db.scalars(select(AnswerRow.content).filter_by(round_id=round_.id)).all()
    return any(content.get(part) for content in contents for part in MergedAnswer.model_fields)


def row_from(rows: Sequence[AnswerRow], source: str) -> AnswerRow | None:
    return next((row for row in rows if row.source == source), None)


def given_elsewhere(rows: Sequence[AnswerRow], source: str) -> bool:
    """Whether another of the person's devices has answered an anonymous round."""
    return any(row.content and row.source not in (source, ENTERED) for row in rows)


def require_not_given_elsewhere(rows: Sequence[AnswerRow], source: str) -> None:
    if given_elsewhere(rows, source):
        raise StateError(
            "You answered this round on another device. It is anonymous, so only that device "
            "can see or change the answer."
        )


def merged(round_: RoundRow, rows: Iterable[AnswerRow]) -> MergedAnswer:
    """Merges one person's rows, cell by cell.

    In a named round the entered row wins. What it still holds is the later answer, since a person's
    own answer erases the same cells from it. In an anonymous round the own row wins.
    """

    def wins(row: AnswerRow) -> bool:
        return row.source != ENTERED if round_.anonymous else row.source == ENTERED

    answer = MergedAnswer()
    for row in sorted(rows, key=wins):
        part = MergedAnswer.model_validate(row.content)
        answer.weights = part.weights or answer.weights
        answer.vote = part.vote or answer.vote
        answer.comments |= part.comments
        for project, scores in part.scores.items():
            answer.scores[project] = answer.scores.get(project, {}) | scores
    return answer


def own_digest(db: Transaction, round_: RoundRow, caller: ParticipantCaller) -> str | None:
    """The digest of the caller's answer, or None if only another of their devices may see it."""
    rows = rows_by_person(db, round_, [caller.participant_id])[caller.participant_id]
    if given_elsewhere(rows, own_source(round_, caller.device)):
        return None
    return merged(round_, rows).digest()


@dataclass(frozen=True)
class RoundSnapshot:
    """A round and its rows. They are merged on first use, which should be outside a transaction."""

    round: RoundRow
    question: Question
    rows: Mapping[str, Sequence[AnswerRow]]
    """By person."""

    @cached_property
    def answers(self) -> list[MergedAnswer]:
        """The answers that state something, sorted by content so that the order names nobody."""
        keyed = []
        for rows in self.rows.values():
            checkpoint()
            if (answer := merged(self.round, rows)).has_a_view():
                keyed.append((answer.digest(), answer))
        return [answer for _, answer in sorted(keyed, key=itemgetter(0))]


def snapshot_of(db: Transaction, round_: RoundRow) -> RoundSnapshot:
    return RoundSnapshot(round_, question_of(round_), rows_by_person(db, round_))


def new_row(db: Transaction, round_: RoundRow, person: ParticipantRow, source: str) -> AnswerRow:
    name = None if round_.anonymous else person.name
    row = AnswerRow(
        round_id=round_.id, participant_id=person.id, source=source, name=name, content={}
    )
    db.add(row)
    return row


AnswerPath = tuple[str, ...]
"""("weights",), ("vote",), ("scores", project, criterion) or ("comments", project)."""


def write_cells(
    row: AnswerRow, answer: Answer, sequence: int | None
) -> tuple[list[AnswerPath], int]:
    """Writes an answer's cells, except those that a request with a higher `sequence` has written.

    Returns the cells that are newly written, which those of a resent request are not, and the
    number that came too late. With no `sequence`, every cell is written and keeps the number that
    it had.
    """
    content, sequences = row.content, dict(row.content.get("sequences", {}))
    written, late = [], 0
    for cell, value in _cells(answer):
        key = dumps(cell)
        stored = sequences.get(key, -1)
        if sequence is not None and sequence < stored:
            late += 1
            continue
        content = _without(content, cell) if value in ("", []) else _with(content, cell, value)
        if sequence != stored:
            written.append(cell)
        if sequence is not None:
            sequences[key] = sequence
    _store(row, content | {"sequences": sequences} if sequences else content)
    return written, late


def erase_cells(row: AnswerRow, cells: list[AnswerPath]) -> None:
    content = row.content
    for cell in cells:
        content = _without(content, cell)
    _store(row, content)


def highest_sequence(row: AnswerRow) -> int:
    return int(max(row.content.get("sequences", {}).values(), default=0))


def _cells(answer: Answer) -> Iterator[tuple[AnswerPath, Any]]:
    if answer.weights is not None:
        # The statements' ids and their order are dropped, since either could identify the sender.
        plain = (each.model_dump(exclude={"id"}, exclude_none=True) for each in answer.weights)
        distinct = {(each["kind"], dumps(each, sort_keys=True)): each for each in plain}
        yield ("weights",), [distinct[key] for key in sorted(distinct)]
    if answer.vote is not None:
        yield ("vote",), answer.vote.model_dump()
    for project, scores in answer.scores.items():
        yield from ((("scores", project, key), score) for key, score in scores.items())
    for project, text in answer.comments.items():
        yield ("comments", project), text.strip()


def _with(content: Document, cell: AnswerPath, value: Any) -> Document:
    """A copy, because a change in place would not reach the database."""
    step, *rest = cell
    return content | {step: _with(content.get(step, {}), tuple(rest), value) if rest else value}


def _without(content: Document, cell: AnswerPath) -> Document:
    step, *rest = cell
    inner = _without(content.get(step, {}), tuple(rest)) if rest else None
    kept = {key: value for key, value in content.items() if key != step}
    return kept | {step: inner} if inner else kept


def _store(row: AnswerRow, content: Document) -> None:
    row.content = content
    scores = sum(map(len, content.get("scores", {}).values()))
    row.filled = scores + (1 if content.get("weights") or content.get("vote") else 0)
