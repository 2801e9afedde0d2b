"""Lets a job that can wait step back into the queue while its session has more urgent work."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import select

from coreband.errors import CancelledError
from coreband.jobs.claims import Claim, requeue
from coreband.jobs.heartbeat import Heartbeat
from coreband.store.columns import now
from coreband.store.tables import JobKind, JobRow
from coreband.workshop.phase_tree import UNFINISHED

URGENT: tuple[JobKind, ...] = ("phase", "preview", "assessment")
LOOK_SECONDS = 0.05
PAUSE = timedelta(seconds=1)


class GivingWay:
    def __init__(self, claim: Claim, heartbeat: Heartbeat) -> None:
        self._claim = claim
        self._heartbeat = heartbeat
        self._next_look_at = 0.0
        self._in_the_way = False

    @contextmanager
    def requeueing(self) -> Iterator[None]:
        """Work in here that stops for `should_stop` is taken up again after a pause."""
        try:
            yield
        except CancelledError:
            with self._claim.holding() as (_, _, job):
                requeue(job, "Waiting for the session's other work")
                job.due_at = now() + PAUSE

    def check(self) -> None:
        if self.should_stop():
            raise CancelledError

    def should_stop(self) -> bool:
        if not self._in_the_way and time.monotonic() >= self._next_look_at:
            others = select(JobRow.id).filter_by(session_id=self._claim.session_id)
            waiting = others.where(JobRow.kind.in_(URGENT), JobRow.state.in_(UNFINISHED))
            with self._claim.database.reading() as db:
                self._in_the_way = db.scalar(waiting.limit(1)) is not None
            self._next_look_at = time.monotonic() + LOOK_SECONDS
        return self._in_the_way or self._heartbeat.cancelled()
