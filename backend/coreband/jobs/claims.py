"""A worker's hold on one job. Every write goes through it, so a lost job can write nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from secrets import token_hex

from sqlalchemy import ColumnElement, select, update

from coreband.errors import CancelledError, CorebandError
from coreband.store.columns import now
from coreband.store.database import Database, Transaction
from coreband.store.tables import JobKind, JobRow, Lane, PhaseRow, SessionRow
from coreband.workshop.access import lock_session
from coreband.workshop.views.failures import Failure


@dataclass(frozen=True)
class Claim:
    database: Database
    lease: timedelta
    token: str
    job_id: str
    kind: JobKind
    lane: Lane
    session_id: str
    phase_id: int

    def renew(self, stage: str, fraction: float) -> bool:
        """Extend the lease. False means that the job was cancelled, or given to another."""
        renewal = (
            update(JobRow)
            .filter_by(id=self.job_id, claim=self.token)
            .values(lease_ends_at=now() + self.lease, stage=stage, fraction=fraction)
        )
        with self.database.writing() as db:
            return db.scalar(renewal.returning(JobRow.id)) is not None

    @contextmanager
    def holding(self) -> Iterator[tuple[Transaction, SessionRow, JobRow]]:
        """A transaction in which the job is certainly still ours. Raises CancelledError if not."""
        with self.database.writing() as db:
            session = lock_session(db, self.session_id)
            job = db.get(JobRow, self.job_id, with_for_update=True)
            if session is None or job is None or job.claim != self.token:
                raise CancelledError
            yield db, session, job


def lanes_with_work(database: Database) -> set[Lane]:
    with database.reading() as db:
        return set(db.scalars(select(JobRow.lane).where(_is_due()).distinct()))


def claim_next(database: Database, lane: Lane, worker: str, lease: timedelta) -> Claim | None:
    """Take the oldest job that is due. Of two workers at once, only one gets it."""
    while True:
        due = _is_due() & (JobRow.lane == lane)
        with database.reading() as db:
            job = db.scalar(select(JobRow).where(due).order_by(JobRow.created_at).limit(1))
        if job is None:
            return None
        token = token_hex(12)
        taking = (
            update(JobRow)
            .where(JobRow.id == job.id, due)
            .values(state="running", worker=worker, claim=token, lease_ends_at=now() + lease)
        )
        with database.writing() as db:
            if db.scalar(taking.returning(JobRow.id)):
                return Claim(
                    database, lease, token, job.id, job.kind, lane, job.session_id, job.phase_id
                )


def requeue(job: JobRow, stage: str) -> None:
    _let_go(job)
    job.state, job.stage, job.fraction = "queued", stage, 0


def close_job(db: Transaction, session: SessionRow, job: JobRow) -> None:
    """A phase's job has done its part. A question's stays until its asker has read it."""
    if job.kind != "phase":
        _let_go(job)
        job.state = "done"
        return
    db.delete(job)
    session.advance()
    # Phases that wait to filter this one need wait no longer.
    db.execute(update(JobRow).filter_by(session_id=session.id, state="queued").values(due_at=now()))


def fail_job(db: Transaction, session: SessionRow, job: JobRow, error: CorebandError) -> None:
    failure = Failure.of(error).model_dump()
    if job.kind == "phase":
        phase = db.get_one(PhaseRow, job.phase_id)
        phase.state, phase.failure = "failed", failure
    else:
        job.failure = failure
    close_job(db, session, job)


def _is_due() -> ColumnElement[bool]:
    return (JobRow.state == "queued") & (JobRow.due_at <= now())


def _let_go(job: JobRow) -> None:
    job.worker = job.claim = job.lease_ends_at = None
