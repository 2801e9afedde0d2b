"""How much work a caller allows, and how it hears about that work."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple, Self, TypeVar

from coreband.errors import CancelledError, LimitError

DEFAULT_MEMORY = 2 * 1024**3
_CHUNK_SECONDS = 0.004

Item = TypeVar("Item")
ChunkTask = Callable[[int, int], object]


class Progress(NamedTuple):
    stage: str
    fraction: float


class OutOfTimeError(LimitError):
    """The deadline passed."""


class OutOfMemoryError(LimitError):
    """The next step would need more memory than is allowed."""


@dataclass(frozen=True)
class Effort:
    """Limits on a computation. Its callbacks are only ever called from the caller's thread."""

    deadline: float = float("inf")
    """On the clock of `time.monotonic`."""
    memory: int = DEFAULT_MEMORY
    threads: int = 1
    cancelled: Callable[[], bool] | None = None
    on_progress: Callable[[Progress], None] | None = None

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def within(self, seconds: float) -> Self:
        """The same effort, with its deadline at most this many seconds from now."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def share(self, fraction: float) -> Self:
        """An effort that may use only this much of the time left."""
        return self.within(fraction * self.seconds_left)

    def untimed(self) -> Self:
        """The same effort with no deadline. It can still be cancelled."""
        return replace(self, deadline=float("inf"))

    def on_one_thread(self) -> Self:
        return replace(self, threads=1)

    def spent(self) -> bool:
        """Whether the time is up. Raises if the caller has cancelled."""
        if self.cancelled and self.cancelled():
            raise CancelledError("The computation was cancelled.")
        return time.monotonic() >= self.deadline

    def check(self) -> None:
        """Raises OutOfTimeError if the time is up, or CancelledError if it was cancelled."""
        if self.spent():
            raise OutOfTimeError("The time limit was reached.")

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Within this block, every call of `checkpoint` checks this effort too."""
        token = _APPLIED.set((*_APPLIED.get(), self))
        try:
            yield
        finally:
            _APPLIED.reset(token)

    def report(self, stage: str, fraction: float) -> None:
        if self.on_progress:
            self.on_progress(Progress(stage, fraction))

    def spread(self, task: ChunkTask, count: int, grain: int = 256) -> None:
        """Call `task(start, stop)` on chunks of `range(count)`, on all threads.

        The first chunks are `grain` long. Between chunks it raises as `check` does.
        """
        if 0 < count <= grain:
            self.check()
            task(0, count)
            return
        chunks = _Chunks(count)
        helpers = [
            _pool().submit(chunks.work_through, task, grain, lambda: None)
            for _ in range(min(self.threads, count // grain) - 1)
        ]
        try:
            chunks.work_through(task, grain, self.check)
        finally:
            chunks.abandon()
            wait(helpers)
        for helper in helpers:
            helper.result()

    def each(self, task: Callable[[int], Item], count: int, *, together: bool) -> list[Item]:
        """The results of a few tasks, which run on separate threads if they are `together`."""
        results: dict[int, Item] = {}

        def run_chunk(start: int, stop: int) -> None:
            results.update({index: task(index) for index in range(start, stop)})

        self.spread(run_chunk, count, grain=1 if together else count)
        return [results[index] for index in range(count)]


_APPLIED: ContextVar[tuple[Effort, ...]] = ContextVar("applied", default=())


def applied_deadline() -> float:
    """The earliest deadline of the efforts that are applied."""
    return min((effort.deadline for effort in _APPLIED.get()), default=float("inf"))


def checkpoint() -> None:
    """Raises OutOfTimeError or CancelledError if an effort that is applied says to stop.

    Weight sets are found on first use, wherever that is, so their limits cannot be passed down.
    """
    for effort in _APPLIED.get():
        effort.check()


class _Chunks:
    """Hands out a range in pieces that take a few milliseconds each."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._next = 0
        self._lock = threading.Lock()

    def work_through(self, task: ChunkTask, grain: int, check: Callable[[], None]) -> None:
        size = grain
        while self._next < self._count:
            check()
            with self._lock:
                start = self._next
                # Chunks shrink near the end, so that all threads finish at about the same time.
                longest = grain + (self._count - start) // 4
                stop = min(self._count, start + min(size, longest))
                self._next = stop
            began = time.monotonic()
            task(start, stop)
            quick = time.monotonic() - began < _CHUNK_SECONDS
            size = min(2 * size, self._count) if quick else max(1, size // 2)

    def abandon(self) -> None:
        with self._lock:
            self._next = self._count


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _pool() -> ThreadPoolExecutor:
    return _pool_of(os.getpid())


@cache
def _pool_of(_process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(max_workers=64, thread_name_prefix="rpm")
