"""Queries for health checks and metrics, which must answer even when the database is frozen."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Lock, Thread
from typing import Generic, TypeVar

from coreband.workshop.errors import UnavailableError

PATIENCE_SECONDS = 4

Answer = TypeVar("Answer")


class Probe(Generic[Answer]):
    """A query with a timeout. Callers share the one under way, so at most one thread can hang."""

    def __init__(self, ask: Callable[[], Answer]) -> None:
        self._ask = ask
        self._starting = Lock()
        self._latest: Future[Answer] | None = None

    def answer(self) -> Answer:
        with self._starting:
            if self._latest is None or self._latest.done():
                self._latest = Future()
                # An executor's thread would keep the process from ending.
                Thread(target=self._settle, args=(self._latest,), daemon=True).start()
            pending = self._latest
        try:
            return pending.result(PATIENCE_SECONDS)
        except TimeoutError:
            raise UnavailableError("The database does not answer.") from None

    def _settle(self, pending: Future[Answer]) -> None:
        try:
            pending.set_result(self._ask())
        except Exception as error:  # noqa: BLE001 - It is raised to those who wait.
            pending.set_exception(error)
