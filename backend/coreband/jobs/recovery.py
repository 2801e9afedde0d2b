"""Puts stranded jobs back in the queue."""

from datetime import timedelta

from sqlalchemy import ColumnElement, delete, func, select, update

from coreband.errors import LimitError
from coreband.jobs.claims import fail_job, requeue
from coreband.store.columns import now
from coreband.store.database import Database
from coreband.store.tables import JobRow
from coreband.workshop.access import lock_session

MOST_ATTEMPTS = 3
FORGOTTEN_AFTER = timedelta(minutes=2)


def tidy_queue(database: Database) -> None:
    """Recover jobs whose lease has run out, and drop questions whose asker is long gone."""
    _take_back(database, JobRow.lease_ends_at < now(), lost=True)
    forgotten = JobRow.kind.not_in(("phase", "consensus")) & (
        func.coalesce(JobRow.waiting_since, JobRow.created_at) < now() - FORGOTTEN_AFTER
    )
    for job in _find(database, forgotten):
        with database.writing() as db:
            db.execute(delete(JobRow).filter_by(id=job.id))


def recover_from(database: Database, dead_worker: str) -> None:
    _take_back(database, JobRow.worker == dead_worker, lost=True)


def hand_back(database: Database, stopping_worker: str) -> None:
    """An orderly stop does not count against a job."""
    _take_back(database, JobRow.worker == stopping_worker, lost=False)


def explain_wait(database: Database, stage: str) -> None:
    for job in _find(database, (JobRow.state == "queued") & (JobRow.stage != stage)):
        with database.writing() as db:
            db.execute(update(JobRow).filter_by(id=job.id, state="queued").values(stage=stage))


def _take_back(database: Database, stranded: ColumnElement[bool], *, lost: bool) -> None:
    for found in _find(database, stranded):
        with database.writing() as db:
            session = lock_session(db, found.session_id)
            job = db.scalar(select(JobRow).where(JobRow.id == found.id, stranded).with_for_update())
            if session is None or job is None:
                continue
            job.lost_attempts += lost
            if job.lost_attempts < MOST_ATTEMPTS:
                requeue(job, "Waiting to start again, because its worker stopped")
            else:
                reason = (
                    f"The worker stopped {MOST_ATTEMPTS} times while computing this, perhaps for "
                    "lack of memory. Ask for an estimate, or narrow the model."
                )
                fail_job(db, session, job, LimitError(reason))


def _find(database: Database, which: ColumnElement[bool]) -> list[JobRow]:
    """Looks before locking, so that an idle worker never writes."""
    with database.reading() as db:
        return list(db.scalars(select(JobRow).where(which)))
