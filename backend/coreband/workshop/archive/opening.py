"""Opens an archive as a new session. Anyone may have written it, so every line is checked.

Each phase is stored in a short transaction of its own, so a large archive neither fills the
memory nor holds up other sessions. Until the last one, the session has no facilitator: nobody
can see it, and a flaw removes it.
"""

from typing import IO

from sqlalchemy import delete

from coreband.model.changes import with_ids
from coreband.model.solution.solver import weight_ranges
from coreband.store.database import Database, Transaction
from coreband.store.tables import (
    DecisionRecordRow,
    DecisionRow,
    DraftRow,
    FacilitatorRow,
    JobRow,
    PhaseRow,
    SessionRow,
)
from coreband.workshop.archive import lines
from coreband.workshop.archive.decision import check_decision
from coreband.workshop.archive.packing import Reader, flaw
from coreband.workshop.archive.portfolios import check_result, read_portfolios
from coreband.workshop.archive.room import open_room
from coreband.workshop.callers import FacilitatorCaller
from coreband.workshop.outlines import spending_of
from coreband.workshop.overview import session_view
from coreband.workshop.phase_tree import UNFINISHED, PhaseTree
from coreband.workshop.queueing import queue_job
from coreband.workshop.sessions import remove_abandoned_sessions, unowned_session
from coreband.workshop.views.sessions import Session


def open_archive(database: Database, caller: FacilitatorCaller, file: IO[bytes]) -> Session:
    reader = Reader(file)
    header = reader.take(lines.Header)
    with database.writing() as db:
        remove_abandoned_sessions(db)
        session = unowned_session(db, header.name)
        session.created_at, session.locked = header.created_at, True
    try:
        return _fill(database, caller, reader, session.id)
    except BaseException:
        with database.writing() as db:
            db.execute(delete(SessionRow).filter_by(id=session.id))
        raise


def _fill(database: Database, caller: FacilitatorCaller, reader: Reader, key: str) -> Session:
    phases = 0
    while reader.comes(lines.PhaseLine):
        phases += 1
        _open_phase(database, reader, key, phases)
    open_room(database, reader, key, phases)
    last = reader.take(lines.SessionLine)
    reader.end()
    with reader.checking(), database.reading() as db:
        _check_place("current", last.current, phases)
        if last.draft:
            _check_place("draft.base", last.draft.base, phases)
        check_decision(PhaseTree(db, key), last)
    with database.writing() as db:
        session = db.get_one(SessionRow, key)
        session.last_number, session.locked = phases, False
        _finish(db, session, last)
        db.add(FacilitatorRow(session_id=key, account_id=caller.account_id, owner=True))
    with database.reading() as db:
        return session_view(db, db.get_one(SessionRow, key))


def _open_phase(database: Database, reader: Reader, session_id: str, number: int) -> None:
    line = reader.take(lines.PhaseLine)
    with reader.checking():
        _check_phase(line, number)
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
    with database.writing() as db:
        db.add(phase)
        db.flush()
        if portfolios:
            portfolios.phase_id = phase.id
            db.add(portfolios)


def _check_phase(line: lines.PhaseLine, number: int) -> None:
    if line.number != number:
        raise flaw("number", f"must be {number}, since phases come in order")
    _check_place("parent", line.parent, number - 1)
    if with_ids(line.model) != line.model:
        raise flaw("model", "needs an id on every statement and rule")
    weight_ranges(line.model)  # Refuses statements that contradict each other.
    if (line.state == "failed") != (line.failure is not None):
        raise flaw("failure", "must be given for a failed phase, and for no other")
    if line.result is None:
        if line.method is not None or line.state == "done":
            raise flaw("result", "is missing")
    elif line.method is None or line.result.exact == (line.method == "estimate"):
        raise flaw("method", "must be 'estimate' for an estimate, and 'dp' or 'filter' otherwise")
    else:
        check_result(line.model, line.result)


def _check_place(field: str, number: int | None, phases: int) -> None:
    if not phases and number is not None:
        raise flaw(field, "must be null, since no phase comes before it")
    if phases and not 1 <= (number or 0) <= phases:
        raise flaw(field, f"must be a phase from 1 to {phases}")


def _finish(db: Transaction, session: SessionRow, last: lines.SessionLine) -> None:
    session.current = last.current
    session.signed_off = bool(last.record) and last.record[-1].action == "signed_off"
    if last.draft:
        db.add(DraftRow(session_id=session.id, **last.draft.model_dump()))
    if last.choice:
        db.add(DecisionRow(session_id=session.id, revision=1, choice=last.choice.model_dump()))
    db.add_all(
        DecisionRecordRow(session_id=session.id, **each.model_dump()) for each in last.record
    )
    for phase in PhaseTree(db, session.id):
        if phase.state == "queued":
            queue_job(db, JobRow(kind="phase", session_id=session.id, phase_id=phase.id))
