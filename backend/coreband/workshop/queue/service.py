"""Adding, reading and cancelling jobs, for the use cases that ask for them."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import bindparam, case, delete, func, select, update
from sqlalchemy.orm import defer

from coreband.errors import CorebandError
from coreband.store.columns import Document, now
from coreband.store.database import Database, Transaction
from coreband.store.tables import JobKind, JobRow, Lane, PhaseRow, SessionRow, State
from coreband.workshop.errors import Failure, TooManyError, UnavailableError

UNFINISHED = ("queued", "running")
AWAITED: tuple[JobKind, ...] = ("preview", "assessment", "findings")
"""The kinds of job for which a request stays open, polling for the output."""

MOST_JOBS = 2_000
MOST_JOBS_A_SESSION = 200
MOST_AWAITED_A_SESSION = 10
MOST_ADVICE_A_SESSION = 20
MOST_COMPUTATIONS = 16
"""Each holds a thread of a web process, which has 40."""
UNCLAIMED_AFTER = timedelta(seconds=3)
WORKER_SILENT = "Waiting, because its worker has stopped or cannot write to the database"
_RETRY_SECONDS = 5


class JobStatus(NamedTuple):
    state: State
    stage: str
    fraction: float
    polled_at: datetime
    failure: Failure | None
    output: Document | None
    """None until it is done."""


class JobFailedError(CorebandError):
    """An awaited job ended with a failure."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.detail)
        self.failure = failure


class NoWorkerError(UnavailableError):
    """No worker has claimed a computation, and none is busy with another, so none seems to run."""


def enqueue(
    db: Transaction,
    kind: JobKind,
    phase: PhaseRow,
    payload: Document | None = None,
    *,
    lane: Lane = "short",
    job_id: str | None = None,
) -> str:
    """Adds a job and returns its id. The caller holds the session's lock."""
    if kind != "consensus":  # A full queue must not keep a round from being revealed.
        _require_capacity(db, kind, phase.session_id)
    job = JobRow(id=job_id, kind=kind, lane=lane, session_id=phase.session_id, phase_id=phase.id)
    job.payload = payload
    db.add(job)
    db.flush()
    return job.id


def enqueue_computation(database: Database, payload: Document) -> str:
    """Returns the job's id."""
    with database.writing() as db:
        waiting = db.scalar(select(func.count()).where(JobRow.kind == "computation")) or 0
        if waiting >= MOST_COMPUTATIONS:
            raise TooManyError(f"{waiting} large requests are under way already.", _RETRY_SECONDS)
        job = JobRow(kind="computation", lane="computation", payload=payload)
        db.add(job)
        db.flush()
        return job.id


def read_job(db: Transaction, session_id: str, kind: JobKind, job_id: str) -> JobStatus | None:
    matching = select(JobRow).filter_by(id=job_id, kind=kind, session_id=session_id)
    job = db.scalar(matching.options(defer(JobRow.output)))
    if job is None:
        return None
    return JobStatus(
        state=job.state,
        stage=job.stage,
        fraction=job.fraction,
        polled_at=job.waiting_since or job.created_at,
        failure=None if job.failure is None else Failure.model_validate(job.failure),
        output=job.output if job.state == "done" else None,
    )


def mark_polled(db: Transaction, job_id: str) -> None:
    """Keeps the job from being dropped as abandoned."""
    db.execute(update(JobRow).filter_by(id=job_id).values(waiting_since=now()))


def cancel_job(db: Transaction, session_id: str, kind: JobKind, job_id: str) -> None:
    """Deleting the row also stops a worker that is still at it."""
    db.execute(delete(JobRow).filter_by(id=job_id, kind=kind, session_id=session_id))


def cancel_phase_job(db: Transaction, phase: PhaseRow) -> None:
    db.execute(delete(JobRow).filter_by(phase_id=phase.id, kind="phase"))


def awaited_output(
    database: Database, job_id: str, waited: timedelta, *, timed_out: bool
) -> Document | None:
    """Returns the job's output, or None while the request should go on waiting."""
    leased = select(JobRow.id).where(JobRow.kind == "computation", JobRow.lease_ends_at > now())
    with database.reading() as db:
        job = db.get(JobRow, job_id)
        if job is None:
            raise UnavailableError("The question was dropped before it was answered.")
        running = set(db.scalars(leased)) if job.kind == "computation" else set()
    if job.failure is not None:
        raise JobFailedError(Failure.model_validate(job.failure))
    if job.output is not None:
        return job.output
    if job.id in running:
        return None  # A running computation has a time limit of its own.
    if job.kind == "computation" and not running and waited >= UNCLAIMED_AFTER:
        raise NoWorkerError("No worker is running.")
    if timed_out:
        raise UnavailableError(f"There is no answer yet. {job.stage}.")
    return None


def stop_awaiting(database: Database, job_id: str) -> None:
    """Deletes the job, whether or not it has ended."""
    with database.writing() as db:
        db.execute(delete(JobRow).filter_by(id=job_id))


_PHASE_JOBS = (
    select(
        PhaseRow.session_id,
        PhaseRow.number,
        case((JobRow.lease_ends_at < bindparam("now"), WORKER_SILENT), else_=JobRow.stage),
        JobRow.fraction,
    )
    .join(PhaseRow, PhaseRow.id == JobRow.phase_id)
    .where(JobRow.kind == "phase", JobRow.session_id.in_(bindparam("sessions")))
    .order_by(PhaseRow.number)
)


def phase_jobs(db: Transaction, session_ids: Collection[str]) -> list[tuple[str, int, str, float]]:
    """The session, phase number, stage and fraction of each, in the order of the phases."""
    jobs = db.execute(_PHASE_JOBS, {"sessions": list(session_ids), "now": now()})
    return [(key, number, text, fraction) for key, number, text, fraction in jobs]


def has_unfinished(db: Transaction, session_id: str, kinds: Collection[JobKind]) -> bool:
    jobs = select(JobRow.id).filter_by(session_id=session_id)
    unfinished = jobs.where(JobRow.kind.in_(kinds), JobRow.state.in_(UNFINISHED))
    return db.scalar(unfinished.limit(1)) is not None


def lane_is_busy(db: Transaction, lane: Lane) -> bool:
    return db.scalar(select(JobRow.id).filter_by(lane=lane)) is not None


class Workload(NamedTuple):
    sessions: int
    jobs: dict[tuple[Lane, State], int]
    longest_waits: dict[Lane, float]
    """Seconds since the oldest queued job of each lane was made."""


def read_workload(database: Database) -> Workload:
    groups = (
        select(JobRow.lane, JobRow.state, func.count(), func.min(JobRow.created_at))
        .where(JobRow.state.in_(UNFINISHED))
        .group_by(JobRow.lane, JobRow.state)
    )
    with database.reading() as db:
        workload = Workload(db.scalar(select(func.count(SessionRow.id))) or 0, {}, {})
        for lane, state, count, oldest in db.execute(groups):
            workload.jobs[lane, state] = count
            if state == "queued":
                workload.longest_waits[lane] = (now() - oldest).total_seconds()
    return workload


_HERE = JobRow.session_id == bindparam("session")
_COUNTS = select(
    func.count(),
    func.count().filter(_HERE),
    func.count().filter(_HERE, JobRow.kind.in_(AWAITED)),
    func.count().filter(_HERE, JobRow.kind == "advice"),
).where(JobRow.state.in_(UNFINISHED))


def _require_capacity(db: Transaction, kind: JobKind, session_id: str) -> None:
    everywhere, in_session, awaited, advice = db.execute(_COUNTS, {"session": session_id}).one()
    if kind in AWAITED and awaited >= MOST_AWAITED_A_SESSION:
        raise TooManyError(f"{awaited} previews, assessments or papers are under way already.", 1)
    if kind == "advice" and advice >= MOST_ADVICE_A_SESSION:
        cause = f"{MOST_ADVICE_A_SESSION} requests for advice are waiting."
        raise TooManyError(cause, _RETRY_SECONDS)
    if in_session >= MOST_JOBS_A_SESSION:
        cause = f"This session has {in_session} computations waiting. Cancel some phases."
        raise TooManyError(cause, _RETRY_SECONDS)
    if everywhere >= MOST_JOBS:
        raise TooManyError(f"The server has {everywhere:,} computations waiting.", _RETRY_SECONDS)
