"""A worker: a few slots in each lane, and a polling loop that needs nothing but the database."""

import gc
import logging
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from threading import BoundedSemaphore, Event, Thread

from sqlalchemy.exc import InterfaceError, OperationalError, SQLAlchemyError

from coreband.errors import CancelledError, CorebandError
from coreband.jobs.advice_job import AdviceTask
from coreband.jobs.awaited_jobs import run_assessment, run_computation, run_findings, run_preview
from coreband.jobs.compromise_job import run_compromise
from coreband.jobs.consensus_job import ConsensusJob
from coreband.jobs.control import Heartbeat
from coreband.jobs.phase_job import PhaseJob
from coreband.logs import log_failed_poll, note
from coreband.model import warm_up
from coreband.model.effort import Effort
from coreband.store.database import Database
from coreband.store.disks import means_disk_full
from coreband.store.tables import Lane
from coreband.workshop.errors import DiskFullError
from coreband.workshop.installation.demo import continue_demo
from coreband.workshop.queue.claims import (
    Claim,
    claim_next,
    has_jobs,
    lanes_with_work,
    recover_expired,
    release_jobs,
    set_stage_of_queued,
    shorten_leases,
)

SLOTS: dict[Lane, int] = {
    "short": 3,
    "long": 2,
    "advice": 2,
    "sweep": 1,
    "consensus": 1,
    "computation": 2,
}
POLL_SECONDS = 0.5
_OBJECTS_WHILE_WARMING, _OBJECTS_AT_WORK = 50_000, 2_000
"""How many new objects set off a garbage collection."""
WARMING_UP = "Preparing the engine, which takes about a minute the very first time"


def new_worker_name() -> str:
    return f"worker-{secrets.token_hex(4)}"


def _warm_up_own_process() -> None:
    """Loads the kernels, and then exempts Numba's objects from garbage collection.

    Collecting them would stall every job for a good part of a second.
    """
    gc.set_threshold(_OBJECTS_WHILE_WARMING)
    try:
        warm_up()
    finally:
        gc.freeze()
        gc.set_threshold(_OBJECTS_AT_WORK)


class Worker:
    """Claims and runs jobs on threads.

    `wake_any` tells any one worker that a lane has work. By default it wakes this one.
    """

    def __init__(
        self,
        database: Database,
        name: str,
        lease_seconds: float,
        wake_any: Callable[[Lane], None] | None = None,
    ) -> None:
        self.stopping = Event()
        self._database = database
        self._name = name
        self._lease = timedelta(seconds=lease_seconds)
        self._wake_any = wake_any or self.wake
        self._slots = {lane: BoundedSemaphore(count) for lane, count in SLOTS.items()}
        self._warm = Event()
        self._log = logging.getLogger(__name__)

    def start(self, *, own_process: bool = False) -> None:
        self._in_background(lambda: self._warm_up(own_process))
        self._in_background(self._poll)

    def stop(self) -> None:
        self.stopping.set()
        release_jobs(self._database, self._name)

    def wake(self, lane: Lane = "short") -> None:
        self._in_background(lambda: self.work(lane))

    def work(self, lane: Lane) -> None:
        """Runs the lane's jobs until none is due.

        With no free slot, the busy ones will get to them.
        """
        ready = self._warm.is_set() or lane == "computation"  # That lane needs no kernel.
        if not ready or not self._slots[lane].acquire(blocking=False):
            return
        try:
            while not self.stopping.is_set():
                claim = claim_next(self._database, lane, self._name, self._lease)
                if claim is None:
                    break
                started = time.perf_counter()
                self._run(claim)
                seconds = round(time.perf_counter() - started, 3)
                note("job", kind=claim.kind, lane=lane, seconds=seconds, session=claim.session_id)
        except SQLAlchemyError as error:
            self._log.warning("The database is out of reach; the job will be redone: %s", error)
        finally:
            self._slots[lane].release()

    def _run(self, claim: Claim) -> None:
        heartbeat = Heartbeat(claim, self.stopping)
        with suppress(CancelledError), heartbeat.beating():
            try:
                with Effort(cancelled=heartbeat.cancelled).applied():
                    _perform(claim, heartbeat)
            except Exception as error:  # Even after a bug, the job must end.
                transient = isinstance(error, CancelledError | OperationalError | InterfaceError)
                if transient and not means_disk_full(error):
                    raise
                with claim.holding() as job:
                    job.fail(self._explained(error))
        # A phase may have moved to the long lane, or ended and so freed its children to filter.
        other: Lane = "long" if claim.lane == "short" else "short"
        if claim.kind == "phase" and other in lanes_with_work(self._database):
            self._wake_any(other)

    def _explained(self, error: Exception) -> CorebandError:
        if isinstance(error, CorebandError):
            return error
        if means_disk_full(error):
            return DiskFullError()
        self._log.error("A job failed", exc_info=error)
        return CorebandError("The computation failed unexpectedly. The worker's log has the cause.")

    def _warm_up(self, own_process: bool) -> None:
        try:
            if own_process:
                _warm_up_own_process()
            else:
                warm_up()
        finally:  # If the engine is broken, each job should fail and say so, not wait for ever.
            self._warm.set()
            for lane in SLOTS:
                self.wake(lane)

    def _poll(self) -> None:
        while not self.stopping.wait(POLL_SECONDS):
            try:
                if not has_jobs(self._database):
                    continue
                shorten_leases(self._database, self._lease)
                recover_expired(self._database)
                if not self._warm.is_set():
                    set_stage_of_queued(self._database, WARMING_UP)
                for lane in lanes_with_work(self._database):
                    self.wake(lane)
            except Exception as error:  # noqa: BLE001 - The loop must outlive any error.
                log_failed_poll(self._log, error)

    def _in_background(self, task: Callable[[], None]) -> None:
        Thread(target=task, name=self._name, daemon=True).start()


def _perform(claim: Claim, heartbeat: Heartbeat) -> None:
    match claim.kind:
        case "phase":
            PhaseJob(claim, heartbeat, continue_demo).run()
        case "preview":
            run_preview(claim, heartbeat)
        case "assessment":
            run_assessment(claim, heartbeat)
        case "findings":
            run_findings(claim, heartbeat)
        case "consensus":
            ConsensusJob(claim, heartbeat).run()
        case "compromise":
            run_compromise(claim, heartbeat)
        case "advice":
            AdviceTask(claim, heartbeat).run()
        case "computation":
            run_computation(claim, heartbeat)
