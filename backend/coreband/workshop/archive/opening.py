"""Opens an archive as a new session. Anyone may have written it, so every line is checked.

Each phase is stored in a short transaction of its own, so a large archive neither fills the
memory nor holds up other sessions. Until the last one, the session has no facilitator: nobody
can see it, and a flaw removes it.
"""

from secrets import token_hex
from typing import IO

from sqlalchemy import delete

from coreband.model.group.schemas import Answer
from coreband.store.database import Database, Transaction
from coreband.store.tables import (
    AnswerRow,
    ApprovedPlanRow,
    CoverRow,
    DecisionRecordRow,
    DecisionRow,
    DraftRow,
    FacilitatorRow,
    ImportChoicesRow,
    ParticipantRow,
    PhaseRow,
    ProjectListRow,
    RoundRow,
    SessionRow,
    ViewResultRow,
)
from coreband.workshop.archive import checks, schemas
from coreband.workshop.archive.jsonl import Reader
from coreband.workshop.archive.portfolios import read_portfolios
from coreband.workshop.archive.schemas import Answers, Findings, PeopleLine, RoundLine
from coreband.workshop.auth.access import FacilitatorCaller, SessionAccess
from coreband.workshop.errors import Failure
from coreband.workshop.phases.outlines import spending_of
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.queue.computations import Computer
from coreband.workshop.queue.service import UNFINISHED, enqueue
from coreband.workshop.room.answer_rows import ENTERED, IMPORTED, OWN, write_cells
from coreband.workshop.room.consensus import COVER_DIGEST
from coreband.workshop.room.queries import cells_due
from coreband.workshop.sessions.schemas import Session
from coreband.workshop.sessions.service import (
    get_session,
    remove_abandoned_sessions,
    unowned_session,
)

_UNFINISHED = "This had not been worked out when the session's archive was saved."


def open_archive(computer: Computer, caller: FacilitatorCaller, file: IO[bytes]) -> Session:
    database, reader = computer.database, Reader(file)
    header = reader.take(schemas.Header)
    with database.writing() as db:
        remove_abandoned_sessions(db)
        session = unowned_session(db, header.name)
        session.created_at, session.locked = header.created_at, True
    try:
        return _fill(computer, caller, reader, session.id)
    except BaseException:
        with database.writing() as db:
            db.execute(delete(SessionRow).filter_by(id=session.id))
        raise


def _fill(
    computer: Computer, caller: FacilitatorCaller, reader: Reader, session_id: str
) -> Session:
    database, phases = computer.database, 0
    while reader.next_is(schemas.PhaseLine):
        phases += 1
        _open_phase(computer, reader, session_id, phases)
    _open_room(database, reader, session_id, phases)
    last = reader.take(schemas.SessionLine)
    reader.end()
    with reader.checking():
        checks.check_session(database, session_id, last, phases)
        cover = last.cover.checked() if last.cover else None
    with database.writing() as db:
        session = db.get_one(SessionRow, session_id)
        session.last_number, session.locked = phases, False
        _store_session_line(db, session, last)
        if cover:
            db.add(CoverRow(session_id=session_id, revision=1, content=cover.model_dump()))
        db.add(FacilitatorRow(session_id=session_id, account_id=caller.account_id, owner=True))
    return get_session(SessionAccess(database, caller, session_id))


def _open_phase(computer: Computer, reader: Reader, session_id: str, number: int) -> None:
    line = reader.take(schemas.PhaseLine)
    with reader.checking():
        checks.check_phase(computer, line, number)
    model, result = line.model, line.result
    portfolios = read_portfolios(reader, model, result) if result else None
    phase = PhaseRow(
        **line.model_dump(exclude={"kind", "model", "changes", "state"}),
        session_id=session_id,
        model=model.model_dump(mode="json", exclude_none=True),
        changes=[change.model_dump(mode="json") for change in line.changes],
        state="queued" if line.state in UNFINISHED else line.state,
        spending=[each.model_dump() for each in spending_of(model, result)] if result else [],
    )
    with computer.database.writing() as db:
        db.add(phase)
        db.flush()
        if portfolios:
            portfolios.phase_id = phase.id
            db.add(portfolios)


def _store_session_line(db: Transaction, session: SessionRow, last: schemas.SessionLine) -> None:
    session.current = last.current
    session.undo_history = last.undo_history.model_dump() if last.undo_history else None
    session.signed_off = bool(last.record) and last.record[-1].action == "signed_off"
    if last.draft:
        db.add(DraftRow(session_id=session.id, **last.draft.model_dump()))
    if last.approved:
        db.add(ApprovedPlanRow(session_id=session.id, **last.approved.model_dump()))
    if last.project_list:
        content = last.project_list.model_dump()
        db.add(ProjectListRow(session_id=session.id, revision=1, content=content))
    if last.import_choices:
        content = last.import_choices.model_dump(mode="json")
        db.add(ImportChoicesRow(session_id=session.id, content=content))
    if last.choice:
        db.add(DecisionRow(session_id=session.id, revision=1, choice=last.choice.model_dump()))
    db.add_all(
        DecisionRecordRow(session_id=session.id, **each.model_dump()) for each in last.record
    )
    for phase in PhaseTree(db, session.id):
        if phase.state == "queued":
            enqueue(db, "phase", phase)


def _open_room(database: Database, reader: Reader, session_id: str, phases: int) -> None:
    people = [
        ParticipantRow(
            id=token_hex(8),
            session_id=session_id,
            observer=not (person.may_weigh or person.may_score),
            **person.model_dump(),
        )
        for person in reader.take(PeopleLine).people
    ]
    with database.writing() as db:
        db.add_all(people)
    last = 0
    while reader.next_is(RoundLine):
        line = reader.take(RoundLine)
        with reader.checking():
            checks.check_round(line, last, phases)
            with database.reading() as db:
                checks.check_question(line, PhaseTree(db, session_id))
            checks.check_answers(line, len(people))
        with database.writing() as db:
            _store_round(db, session_id, line, people)
            db.get_one(SessionRow, session_id).last_round = last = line.number


def _store_round(
    db: Transaction, session_id: str, line: RoundLine, people: list[ParticipantRow]
) -> None:
    round_ = RoundRow(
        **line.model_dump(
            exclude={"kind", "asks_for", "question", "state", "pooled_phase", "findings"}
        ),
        session_id=session_id,
        kind=line.asks_for,
        question=line.question.model_dump(mode="json"),
        state="revealed" if line.findings else "closed",
        revision=0,
        due=cells_due(line.question, line.share_size),
        pooled_in=[] if line.pooled_phase is None else [line.pooled_phase],
    )
    db.add(round_)
    db.flush()
    if line.findings:
        _store_findings(db, round_, line.findings)
        for answers in line.findings.answers:
            person = token_hex(8) if answers.person is None else people[answers.person].id
            _store_answers(db, round_, answers, person)


def _store_findings(db: Transaction, round_: RoundRow, findings: Findings) -> None:
    consensus = findings.consensus
    if consensus.state == "computing":
        consensus.state, consensus.failure = "failed", Failure.saying("wrong_state", _UNFINISHED)
    round_.disagreement = findings.disagreement.model_dump()
    round_.consensus = consensus.model_dump()
    if findings.covering:
        db.add(
            ViewResultRow(
                round_id=round_.id, digest=COVER_DIGEST, funding=findings.covering.model_dump()
            )
        )


def _store_answers(db: Transaction, round_: RoundRow, answers: Answers, person: str) -> None:
    sources = {IMPORTED if round_.anonymous else OWN: answers.own, ENTERED: answers.entered}
    for source, answer in sources.items():
        if answer != Answer():
            row = AnswerRow(
                round_id=round_.id,
                participant_id=person,
                source=source,
                name=answers.name,
                content={},
            )
            write_cells(row, answer, None)
            db.add(row)
