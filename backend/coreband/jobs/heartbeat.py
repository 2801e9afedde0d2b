"""Keeps a running job's lease, reports its progress, and hears of its cancelling."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from sqlalchemy.exc import SQLAlchemyError

from coreband.jobs.claims import Claim
from coreband.model import Progress

BEAT_SECONDS = 0.3


class Heartbeat:
    """The search calls `report` and `cancelled` very often, so neither touches the database."""

    def __init__(self, claim: Claim, worker_stopping: Event) -> None:
        self._claim = claim
        self._worker_stopping = worker_stopping
        self._progress = Progress("Starting", 0.0)
        self._lost = False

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
            except SQLAlchemyError as error:
                logging.getLogger(__name__).warning("A heartbeat was missed: %s", error)
