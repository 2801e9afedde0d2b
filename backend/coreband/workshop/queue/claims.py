"""A worker's side of the queue: claiming a job, writing under the claim, and recovery.

Every write checks the claim's token, so a worker that has lost its job can store nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from secrets import token_hex

from pydantic import BaseModel
from sqlalchemy import ColumnElement, bindparam, delete, func, select, update

from coreband.errors import CancelledError, CorebandError, LimitError
from coreband.store.columns import Document, Instant, now
from coreband.store.database import Database, Transaction
from coreband.store.tables import JobKind, JobRow, Lane, PhaseRow, SessionRow
from coreband.workshop.auth.access import lock_session
from coreband.workshop.errors import Failure

MOST_ATTEMPTS = 3
FORGOTTEN_AFTER = timedelta(minutes=2)
LONGEST_PAUSE = timedelta(seconds=3)
"""No job is postponed for longer. One that is due later means that the clock was set back."""
PHASE_PRIORITY_WINDOW = timedelta(seconds=3)
"""For so long, a new preview or assessment yields to phases, which a whole room waits for."""

# Building a statement takes longer than running it, so those that run all the time are kept.
_NOW, _PAUSES_END = bindparam("now", type_=Instant), bindparam("pauses_end", type_=Instant)
_IS_DUE = (JobRow.state == "queued") & ((JobRow.due_at <= _NOW) | (JobRow.due_at > _PAUSES_END))
_ANY_JOB = select(JobRow.id).limit(1)
_DUE_LANES = select(JobRow.lane).where(_IS_DUE).distinct()
_NEXT_IN_LANE = (
    select(JobRow.id, JobRow.kind, JobRow.session_id, JobRow.phase_id)
    .where(_IS_DUE, JobRow.lane == bindparam("in_lane"))
    .order_by(
        # False sorts first, so this puts the newest previews and assessments last.
        (JobRow.kind != "phase") & (JobRow.created_at > bindparam("deferred_since")),
        JobRow.created_at,
    )
    .limit(1)
)
_CLAIM_JOB = (
    update(JobRow)
    .where(JobRow.id == bindparam("job"), _IS_DUE, JobRow.lane == bindparam("in_lane"))
    .values(
        state="running",
        worker=bindparam("by"),
        claim=bindparam("token"),
        lease_ends_at=bindparam("until"),
    )
    .returning(JobRow.id)
)


class LockedJob:
    """A job in a transaction that has locked its session's row, and then its own."""

    def __init__(self, db: Transaction, session: SessionRow | None, row: JobRow) -> None:
        self.db = db
        self._session = session
        self._row = row

    @property
    def session(self) -> SessionRow:
        return self._session or self.db.get_one(SessionRow, self._row.session_id)

    @property
    def phase(self) -> PhaseRow:
        return self.db.get_one(PhaseRow, self._row.phase_id)

    @property
    def output(self) -> Document | None:
        return self._row.output

    def save_output(self, output: BaseModel) -> None:
        self._row.output = output.model_dump(mode="json")

    def set_stage(self, stage: str) -> None:
        self._row.stage = stage

    def start_waiting(self) -> datetime:
        """Notes that the phase waits for an ancestor. Returns when it first began to."""
        self._row.waiting_since = since = min(self._row.waiting_since or now(), now())
        return since

    def requeue(
        self, stage: str, *, lane: Lane | None = None, due_at: datetime | None = None
    ) -> None:
        self._release()
        row = self._row
        row.state, row.stage, row.fraction = "queued", stage, 0
        row.lane, row.due_at = lane or row.lane, due_at or row.due_at

    def finish(self) -> None:
        """Ends the job. A phase's job is deleted, and any other stays until its outcome is read."""
        if self._row.kind != "phase":
            self._release()
            self._row.state = "done"
            return
        self.delete()
        # Phases that wait to filter this one need wait no longer.
        queued = update(JobRow).filter_by(session_id=self.session.id, state="queued")
        self.db.execute(queued.values(due_at=now()))

    def fail(self, error: CorebandError) -> None:
        failure = Failure.of(error).model_dump()
        if self._row.kind == "phase":
            phase = self.phase
            phase.state, phase.failure = "failed", failure
        else:
            self._row.failure = failure
        self.finish()

    def delete(self) -> None:
        """Ends a job whose outcome is stored in the session, and raises the session's revision."""
        self.db.delete(self._row)
        self.session.advance()

    def _release(self) -> None:
        self._row.worker = self._row.claim = self._row.lease_ends_at = None


@dataclass(frozen=True)
class Claim:
    """A worker's right to run one job, for as long as the job's row has this token."""

    database: Database
    lease: timedelta
    token: str
    job_id: str
    kind: JobKind
    lane: Lane
    session_id: str
    phase_id: int
    """A computation has no session or phase. Its `session_id` is "" and its `phase_id` is 0."""

    def renew(self, stage: str, fraction: float) -> bool:
        """Extend the lease. False means that the job was cancelled, or given to another."""
        renewal = (
            update(JobRow)
            .filter_by(id=self.job_id, claim=self.token)
            .values(lease_ends_at=now() + self.lease, stage=stage, fraction=fraction)
        )
        with self.database.writing() as db:
            return db.scalar(renewal.returning(JobRow.id)) is not None

    def payload(self, db: Transaction) -> Document:
        job = db.get(JobRow, self.job_id)
        if job is None or job.payload is None:
            raise CancelledError
        return job.payload

    @contextmanager
    def holding(self) -> Iterator[LockedJob]:
        """A transaction in which the job is certainly still ours. Raises CancelledError if not."""
        with self.database.writing() as db:
            session = lock_session(db, self.session_id)
            job = db.get(JobRow, self.job_id, with_for_update=True)
            if job is None or job.claim != self.token:
                raise CancelledError
            yield LockedJob(db, session, job)

    def deliver(self, output: BaseModel) -> None:
        with self.holding() as job:
            job.save_output(output)
            job.finish()


def has_jobs(database: Database) -> bool:
    with database.reading() as db:
        return db.scalar(_ANY_JOB) is not None


def lanes_with_work(database: Database) -> set[Lane]:
    with database.reading() as db:
        return set(db.scalars(_DUE_LANES, _due_parameters()))


def claim_next(database: Database, lane: Lane, worker: str, lease: timedelta) -> Claim | None:
    """Claims the oldest job that is due, phases first. Of two workers at once, only one gets it."""
    token = token_hex(12)
    while True:
        due = {"in_lane": lane, **_due_parameters()}
        with database.reading() as db:
            deferred = {"deferred_since": now() - PHASE_PRIORITY_WINDOW}
            job = db.execute(_NEXT_IN_LANE, due | deferred).first()
        if job is None:
            return None
        taker = {"job": job.id, "by": worker, "token": token, "until": now() + lease}
        with database.writing() as db:
            if db.connection().scalar(_CLAIM_JOB, due | taker):
                session_id, phase_id = job.session_id or "", job.phase_id or 0
                return Claim(database, lease, token, job.id, job.kind, lane, session_id, phase_id)


def _due_parameters() -> dict[str, object]:
    """The parameters of `_IS_DUE`."""
    return {"now": now(), "pauses_end": now() + LONGEST_PAUSE}


def recover_expired(database: Database) -> None:
    """Recover jobs whose lease has run out, and drop those whose output nobody asks for."""
    _take_back(database, JobRow.lease_ends_at < now(), lost=True)
    forgotten = JobRow.kind.not_in(("phase", "consensus", "compromise")) & (
        func.coalesce(JobRow.waiting_since, JobRow.created_at) < now() - FORGOTTEN_AFTER
    )
    for job in _find(database, forgotten):
        with database.writing() as db:
            db.execute(delete(JobRow).filter_by(id=job.id))


def shorten_leases(database: Database, lease: timedelta) -> None:
    """Cuts back leases that end too late, as they do after the clock is set back.

    Otherwise a dead worker's jobs would wait until the clock had caught up.
    """
    too_long = JobRow.lease_ends_at > now() + 2 * lease
    for job in _find(database, too_long):
        shortening = update(JobRow).where(JobRow.id == job.id, too_long)
        with database.writing() as db:
            db.execute(shortening.values(lease_ends_at=now() + lease))


def recover_from(database: Database, dead_worker: str) -> None:
    """Requeues the jobs of a worker that has died, without waiting for their leases to run out."""
    _take_back(database, JobRow.worker == dead_worker, lost=True)


def release_jobs(database: Database, stopping_worker: str) -> None:
    """Requeues the jobs of a worker that stops in good order.

    It is not counted as a lost attempt.
    """
    _take_back(database, JobRow.worker == stopping_worker, lost=False)


def set_stage_of_queued(database: Database, stage: str) -> None:
    for job in _find(database, (JobRow.state == "queued") & (JobRow.stage != stage)):
        with database.writing() as db:
            db.execute(update(JobRow).filter_by(id=job.id, state="queued").values(stage=stage))


def _take_back(database: Database, stranded: ColumnElement[bool], *, lost: bool) -> None:
    for found in _find(database, stranded):
        with database.writing() as db:
            session = lock_session(db, found.session_id or "")
            job = db.scalar(select(JobRow).where(JobRow.id == found.id, stranded).with_for_update())
            if job is None:
                continue
            if lost:
                job.lost_attempts += 1
            locked = LockedJob(db, session, job)
            if job.lost_attempts < MOST_ATTEMPTS:
                locked.requeue("Waiting to start again, because its worker stopped")
            else:
                reason = (
                    f"The worker stopped {MOST_ATTEMPTS} times while computing this, perhaps for "
                    "lack of memory. Ask for an estimate, or narrow the model."
                )
                locked.fail(LimitError(reason))


def _find(database: Database, which: ColumnElement[bool]) -> list[JobRow]:
    """Reads in a snapshot, so that a worker with nothing to change takes no write lock."""
    with database.reading() as db:
        return list(db.scalars(select(JobRow).where(which)))
