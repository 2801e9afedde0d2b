"""Saving answers, and reading one's own back."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from coreband.errors import CorebandError
from coreband.model.group.schemas import Answer, Question, RoundKind
from coreband.model.group.validation import Checker
from coreband.store.database import Database, Transaction
from coreband.store.tables import AnswerRow, ParticipantRow, RoundRow, SessionRow
from coreband.workshop.auth.access import (
    ParticipantCaller,
    SessionAccess,
    as_participant,
    lock_session,
    participants_with_keys,
)
from coreband.workshop.errors import (
    ForbiddenError,
    NotFoundError,
    NotSignedInError,
    SignedOffError,
    StateError,
)
from coreband.workshop.room.answer_rows import (
    ENTERED,
    erase_cells,
    given_elsewhere,
    highest_sequence,
    merged,
    new_row,
    own_source,
    require_not_given_elsewhere,
    row_from,
    rows_by_person,
    write_cells,
)
from coreband.workshop.room.queries import find_participant, find_round, question_of
from coreband.workshop.room.schemas import EnteredAnswer, Receipt, SavedAnswer
from coreband.workshop.room.shares import share_to_enter
from coreband.workshop.saves import claim_save, is_applied


class Submission(NamedTuple):
    key: str
    answer: Answer
    sequence: int | None


SaveResult = Receipt | CorebandError | None
"""None for a key that is no participant's."""


def save_answers(
    database: Database, session_id: str, number: int, batch: Sequence[Submission]
) -> list[SaveResult]:
    """Saves a batch of answers to one round in one commit. One that is refused affects no other."""
    with database.reading() as db:
        callers = participants_with_keys(db, {each.key for each in batch})
        here = {key: each for key, each in callers.items() if each.session_id == session_id}
        outcomes: list[SaveResult] = [
            NotFoundError("You have not joined this session.") if each.key in callers else None
            for each in batch
        ]
        places = [place for place, each in enumerate(batch) if each.key in here]
        if not places:
            return outcomes
        try:
            round_ = find_round(db, session_id, number)
        except NotFoundError as error:
            return [error if each.key in callers else None for each in batch]
        checker = Checker(round_.kind, question_of(round_))
    # Checking may take a while, so it is done before anything is locked.
    flaws = {place: _flaw(checker, batch[place].answer) for place in places}
    with database.writing() as db:
        people = {each.participant_id for each in here.values()}
        writer = _AnswerWriter(db, session_id, number, people)
        for place in places:
            try:
                outcomes[place] = writer.save(here[batch[place].key], batch[place], flaws[place])
            except CorebandError as error:
                outcomes[place] = error
    return outcomes


def get_answer(access: SessionAccess, number: int) -> SavedAnswer:
    caller = as_participant(access.caller)
    with access.attending() as (db, session):
        round_ = find_round(db, session.id, number)
        rows = rows_by_person(db, round_, [caller.participant_id])[caller.participant_id]
        source = own_source(round_, caller.device)
        readable = [row for row in rows if row.source in (source, ENTERED)]
        return _saved(round_, readable, elsewhere=given_elsewhere(rows, source))


def get_entered_answer(access: SessionAccess, number: int, participant_id: str) -> EnteredAnswer:
    with access.reading() as (db, session):
        round_ = find_round(db, session.id, number)
        person = find_participant(db, session.id, participant_id)
        row = db.get(AnswerRow, (round_.id, person.id, ENTERED))
        saved = _saved(round_, [row] if row else [])
        share = share_to_enter(db, round_, person.id)
        if share is not None:
            scored = question_of(round_).scored
            share = list(dict.fromkeys([*share, *(scored[key].project for key in saved.scores)]))
        return EnteredAnswer(**dict(saved), share=share)


def enter_answer(
    access: SessionAccess, number: int, participant_id: str, answer: Answer, save_id: str | None
) -> SavedAnswer:
    """Saves an answer on a person's behalf. The response does not tell if they have answered."""

    def read_basis(db: Transaction, session: SessionRow) -> tuple[RoundKind, Question]:
        round_ = find_round(db, session.id, number)
        person = find_participant(db, session.id, participant_id)
        if not is_applied(db, session, save_id):
            _require_open(session, round_, person)
        return round_.kind, question_of(round_)

    def check(basis: tuple[RoundKind, Question]) -> None:
        Checker(*basis).check(answer)

    with access.locking_after(read_basis, check) as (db, session, _):
        round_ = find_round(db, session.id, number)
        person = find_participant(db, session.id, participant_id)
        row = db.get(AnswerRow, (round_.id, person.id, ENTERED))
        row = row or new_row(db, round_, person, ENTERED)
        if claim_save(db, session, save_id):
            write_cells(row, answer, None)
        return _saved(round_, [row])


class _AnswerWriter:
    """The rows of some people in one round, under the session's lock."""

    def __init__(self, db: Transaction, session_id: str, number: int, people: set[str]) -> None:
        self._db, self._number = db, number
        self._session = lock_session(db, session_id)
        # By its number, since SQLite gives a deleted round's id to the next one.
        self._round = db.scalar(select(RoundRow).filter_by(session_id=session_id, number=number))
        present = db.scalars(select(ParticipantRow).where(ParticipantRow.id.in_(people)))
        self._people = {person.id: person for person in present}
        self._rows = rows_by_person(db, self._round, people) if self._round else {}

    def save(
        self, caller: ParticipantCaller, submission: Submission, flaw: CorebandError | None
    ) -> Receipt:
        session, round_, person = (
            self._session,
            self._round,
            self._people.get(caller.participant_id),
        )
        if session is None or person is None:
            raise NotSignedInError("You are no longer in this session.")
        if round_ is None:
            raise NotFoundError(f"The session has no round {self._number}.")
        _require_open(session, round_, person)
        if flaw is not None:
            raise flaw
        rows, source = self._rows[person.id], own_source(round_, caller.device)
        require_not_given_elsewhere(rows, source)
        if (own := row_from(rows, source)) is None:
            rows.append(own := new_row(self._db, round_, person, source))
        written, late = write_cells(own, submission.answer, submission.sequence)
        if not round_.anonymous and (entered := row_from(rows, ENTERED)):
            erase_cells(entered, written)
        return Receipt(sequence=highest_sequence(own), ignored=late)


def _flaw(checker: Checker, answer: Answer) -> CorebandError | None:
    try:
        checker.check(answer)
    except CorebandError as flaw:
        return flaw
    return None


def _require_open(session: SessionRow, round_: RoundRow, person: ParticipantRow) -> None:
    if not person.may_answer(round_.kind):
        right = "vote" if round_.kind == "vote" else f"state {round_.kind}"
        raise ForbiddenError(f"{person.name} has not been given the right to {right}.")
    if round_.state != "open":
        raise StateError(f"Round {round_.number} has closed, so this answer was not saved.")
    if session.signed_off:
        raise SignedOffError


def _saved(round_: RoundRow, rows: Sequence[AnswerRow], *, elsewhere: bool = False) -> SavedAnswer:
    sequence = max(map(highest_sequence, rows), default=0)
    return SavedAnswer(**dict(merged(round_, rows)), sequence=sequence, elsewhere=elsewhere)
