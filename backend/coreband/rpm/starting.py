"""Starts the clock for a caller, once the limits are checked and the kernels are ready."""

import threading
import time
from collections.abc import Callable
from functools import cache

from coreband.errors import Flaw, InvalidInputError
from coreband.rpm.effort import DEFAULT_MEMORY, Effort, Progress, usable_cores

_WARMING = threading.Lock()


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, so that no later call waits for that."""
    with _WARMING:
        _warm_up_once()


def start(
    time_limit: float,
    *,
    memory_limit: int = DEFAULT_MEMORY,
    threads: int | None = None,
    cancelled: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Effort:
    if not 0 <= time_limit < float("inf"):
        raise InvalidInputError(Flaw("time_limit", "must be a finite number of seconds, 0 or more"))
    if threads is not None and threads < 1:
        raise InvalidInputError(Flaw("threads", "must be at least 1"))
    warm_up()
    deadline = time.monotonic() + time_limit
    return Effort(deadline, memory_limit, threads or usable_cores(), cancelled, on_progress)


@cache
def _warm_up_once() -> None:
    from coreband.rpm.warming import run_every_kernel

    run_every_kernel()
