"""Starts the clock for a caller, once the limits are checked and the kernels are ready."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from numbers import Real

import numpy as np

from coreband.errors import Flaw, InvalidInputError
from coreband.rpm.arrays import to_bits, to_flags
from coreband.rpm.effort import DEFAULT_MEMORY, Effort, Progress, usable_cores
from coreband.rpm.problem import FREE, Problem

_WARMING = threading.Lock()
_COMPILING = (
    "Coreband is compiling its search, which takes about a minute. "
    "Later runs on this machine start at once."
)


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
    if not (isinstance(time_limit, Real) and 0 <= time_limit < float("inf")):
        raise InvalidInputError(Flaw("time_limit", "must be a finite number of seconds, 0 or more"))
    if threads is not None and threads < 1:
        raise InvalidInputError(Flaw("threads", "must be at least 1"))
    warm_up()
    deadline = time.monotonic() + time_limit
    return Effort(deadline, memory_limit, threads or usable_cores(), cancelled, on_progress)


@cache
def _warm_up_once() -> None:
    with _notice_if_compiling():
        _call_every_kernel()


@contextmanager
def _notice_if_compiling() -> Iterator[None]:
    """Logs one warning if a kernel is not in the cache. Python shows it on standard error."""
    from numba.core import event

    class Notice(event.Listener):
        given = False

        def on_start(self, started: event.Event) -> None:
            module = started.data["dispatcher"].py_func.__module__
            if not self.given and module.startswith("coreband."):
                self.given = True
                logging.getLogger("coreband").warning(_COMPILING)

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Notice()):
        yield


def _call_every_kernel() -> None:
    """Solves a tiny problem in every way. The imports wait until here, as they load Numba."""
    from coreband.rpm.compiled.bits import use_of
    from coreband.rpm.estimate.assignments import Assignment
    from coreband.rpm.estimate.explorer import Explorer
    from coreband.rpm.estimate.oracle import Oracle
    from coreband.rpm.estimate.references import ReferenceProver
    from coreband.rpm.estimate.swaps import SwapProver
    from coreband.rpm.exact.search import Search
    from coreband.rpm.robustness import greatest_regrets
    from coreband.rpm.solve import search_from, solve, surveyed

    effort = Effort()
    values = np.array([[0.9, 0.1], [0.2, 0.8], [0.5, 0.4], [0.3, 0.7]])
    points = Problem(
        values, values, np.eye(2), np.array([[2, 3, 2, 4]]), np.array([6]), np.full(4, FREE)
    )
    ranges = replace(points, high=values + 0.1)
    for problem in (points, ranges):
        portfolios = solve(problem, effort, "exact").portfolios
        Search(problem, to_flags(portfolios, problem.size)).finish(effort)
        if explorer := surveyed(problem, effort):
            search_from(explorer)
    greatest_regrets(ranges, portfolios, effort)
    use_of(portfolios, ranges.usage)
    Oracle(ranges).climb(to_bits(np.zeros((1, ranges.size), np.bool_)), 1_000, effort)
    Oracle(ranges).minimax(np.ones(2), ranges.low.T, 0, 1, 1_000)
    explorer = Explorer(ranges, np.zeros(ranges.size, np.bool_))
    ReferenceProver(explorer).refutes(Assignment(0, chosen=False), 1_000)
    swaps = SwapProver(ranges, Effort())
    swaps.list_swaps(effort)
    swaps.refutes(ranges, Assignment(0, chosen=False), 1_000)
