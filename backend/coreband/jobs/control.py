"""What goes on beside a running job: its heartbeat, and its preemption by more urgent work."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from threading import Event, Thread

from sqlalchemy.exc import SQLAlchemyError

from coreband.errors import CancelledError
from coreband.model import Progress
from coreband.store.columns import now
from coreband.store.tables import JobKind
from coreband.workshop.queue.claims import Claim
from coreband.workshop.queue.service import has_unfinished

BEAT_SECONDS = 0.3


class Heartbeat:
    """Renews a running job's lease, stores its progress, and notices if it is cancelled.

    A thread does that. The search calls `report` and `cancelled` very often, so neither touches the
    database.
    """

    def __init__(self, claim: Claim, worker_stopping: Event) -> None:
        self._claim = claim
        self._worker_stopping = worker_stopping
        self._progress = Progress("Starting", 0.0)
        self._lost = False
        self._postponed: list[Callable[[], None]] = []

    def at_next_beat(self, write: Callable[[], None]) -> None:
        """Postpones a write until the next beat, so that a job which ends before then skips it."""
        self._postponed.append(write)

    def report(self, progress: Progress) -> None:
        self._progress = progress

    def cancelled(self) -> bool:
        return self._lost or self._worker_stopping.is_set()

    @contextmanager
    def beating(self) -> Iterator[None]:
        finished = Event()
        beats = Thread(target=self._beat_until, args=(finished,), daemon=True)
        beats.start()
        try:
            yield
        finally:
            finished.set()
            beats.join()

    def _beat_until(self, finished: Event) -> None:
        while not self._lost and not finished.wait(BEAT_SECONDS):
            progress = self._progress
            try:
                self._lost = not self._claim.renew(progress.stage, float(progress.fraction))
                while self._postponed:
                    self._postponed.pop()()
            except CancelledError:
                self._lost = True
            except SQLAlchemyError as error:
                logging.getLogger(__name__).warning("A heartbeat was missed: %s", error)


URGENT: tuple[JobKind, ...] = ("phase", "preview", "assessment")
CHECK_SECONDS = 0.05
PAUSE = timedelta(seconds=1)


class Preemption:
    """Puts a job that can wait back in the queue while its session has more urgent work."""

    def __init__(self, claim: Claim, heartbeat: Heartbeat) -> None:
        self._claim = claim
        self._heartbeat = heartbeat
        self._next_check_at = 0.0
        self._preempted = False

    @contextmanager
    def requeueing(self) -> Iterator[None]:
        """If `should_stop` stops the work inside, the job goes back in the queue for a moment."""
        try:
            yield
        except CancelledError:
            with self._claim.holding() as job:
                job.requeue("Waiting for the session's other work", due_at=now() + PAUSE)

    def check(self) -> None:
        if self.should_stop():
            raise CancelledError

    def should_stop(self) -> bool:
        if not self._preempted and time.monotonic() >= self._next_check_at:
            with self._claim.database.reading() as db:
                self._preempted = has_unfinished(db, self._claim.session_id, URGENT)
            self._next_check_at = time.monotonic() + CHECK_SECONDS
        return self._preempted or self._heartbeat.cancelled()
