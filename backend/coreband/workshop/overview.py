"""Reading a session and its phases."""

from collections.abc import Collection

from sqlalchemy import select

from coreband.store.database import Database, Transaction
from coreband.store.tables import DraftRow, FacilitatorRow, JobRow, PhaseRow, SessionRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.callers import FacilitatorCaller
from coreband.workshop.outlines import phase_outline
from coreband.workshop.phase_tree import PhaseTree, has_result
from coreband.workshop.room.lookup import open_rounds_of
from coreband.workshop.room.turnout import attendance
from coreband.workshop.views.accounts import Facilitator
from coreband.workshop.views.phases import Phase, PhaseSummary, Progress
from coreband.workshop.views.sessions import Pulse, Session, SessionSummary


def list_sessions(database: Database, caller: FacilitatorCaller) -> list[SessionSummary]:
    with database.reading() as db:
        own = select(SessionRow).join(FacilitatorRow).filter_by(account_id=caller.account_id)
        sessions = db.scalars(own.order_by(SessionRow.updated_at.desc())).all()
        return [_session_summary(db, session) for session in sessions]


def get_session(access: SessionAccess) -> Session:
    with access.reading() as (db, session):
        return session_view(db, session)


def get_phase(access: SessionAccess, number: int) -> Phase:
    with access.reading() as (db, session):
        return phase_view(db, session, number)


def get_pulse(access: SessionAccess) -> Pulse:
    with access.watching() as (db, session):
        return _pulse(db, session.id, session.revision, _progress(db, [session.id])[session.id])


def read_pulses(database: Database, session_ids: Collection[str]) -> dict[str, Pulse]:
    """One look at every session that has viewers. A deleted session is left out."""
    with database.reading() as db:
        progress = _progress(db, session_ids)
        revisions = select(SessionRow.id, SessionRow.revision).where(SessionRow.id.in_(session_ids))
        return {
            session_id: _pulse(db, session_id, revision, progress[session_id])
            for session_id, revision in db.execute(revisions)
        }


def session_view(db: Transaction, session: SessionRow) -> Session:
    tree, progress = PhaseTree(db, session.id), _progress(db, [session.id])[session.id]
    draft = select(DraftRow.session_id).filter_by(session_id=session.id)
    return Session(
        **dict(_session_summary(db, session)),
        phases=[_phase_summary(tree, phase, progress) for phase in tree],
        draft_revision=session.draft_revision,
        has_draft=db.scalar(draft) is not None,
    )


def phase_view(db: Transaction, session: SessionRow, number: int) -> Phase:
    tree, progress = PhaseTree(db, session.id), _progress(db, [session.id])[session.id]
    phase = tree.get(number)
    return Phase.model_validate(
        {
            **dict(_phase_summary(tree, phase, progress)),
            "model": phase.model,
            "changes": phase.changes,
            "result": tree.result(phase) if has_result(phase) else None,
        }
    )


def _pulse(db: Transaction, session_id: str, revision: int, progress: list[Progress]) -> Pulse:
    joined, turnout = attendance(db, session_id, open_rounds_of(db, session_id))
    return Pulse(revision=revision, progress=progress, participants=joined, turnout=turnout)


def _session_summary(db: Transaction, session: SessionRow) -> SessionSummary:
    seats = db.scalars(select(FacilitatorRow).filter_by(session_id=session.id))
    facilitators = [Facilitator(username=seat.account.username, owner=seat.owner) for seat in seats]
    return SessionSummary(
        id=session.id,
        name=session.name,
        join_code=session.join_code,
        revision=session.revision,
        current=session.current,
        phase_count=session.last_number,
        archived=session.archived,
        signed_off=session.signed_off,
        facilitators=sorted(facilitators, key=lambda each: (not each.owner, each.username)),
        created_at=session.created_at,
        updated_at=session.updated_at,
    )


def _phase_summary(tree: PhaseTree, phase: PhaseRow, progress: list[Progress]) -> PhaseSummary:
    stored = {
        field: getattr(phase, field) for field in PhaseSummary.model_fields if hasattr(phase, field)
    }
    return PhaseSummary(
        **stored,
        **phase.wording,
        progress=next((each for each in progress if each.phase == phase.number), None),
        outline=phase_outline(tree, phase),
    )


def _progress(db: Transaction, session_ids: Collection[str]) -> dict[str, list[Progress]]:
    jobs = (
        select(JobRow.session_id, PhaseRow.number, JobRow.stage, JobRow.fraction)
        .join(PhaseRow, PhaseRow.id == JobRow.phase_id)
        .where(JobRow.kind == "phase", JobRow.session_id.in_(session_ids))
        .order_by(PhaseRow.number)
    )
    progress: dict[str, list[Progress]] = {session_id: [] for session_id in session_ids}
    for session_id, number, stage, fraction in db.execute(jobs):
        progress[session_id].append(Progress(phase=number, stage=stage, fraction=fraction))
    return progress
