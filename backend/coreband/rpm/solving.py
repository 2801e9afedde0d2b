"""Chooses between filtering, searching and estimating, and shares the time among them."""

import time
from contextlib import suppress

from coreband.errors import LimitError
from coreband.rpm.arrays import Bits
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.estimator import Estimator, Listener
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.exact.search import Search
from coreband.rpm.feasibility import InfeasibleError
from coreband.rpm.listing import MOST_PORTFOLIOS, exact_outcome, filtered
from coreband.rpm.outcome import Outcome, Strategy
from coreband.rpm.preparing import search_from, surveyed
from coreband.rpm.problem import Problem

_FIRST_ESTIMATE_AFTER = 0.9
_SEARCH_SECONDS_BY_ESTIMATE_SECOND = 10
_TINY_WORK = 2**16


def solve(
    problem: Problem,
    effort: Effort,
    strategy: Strategy = "auto",
    earlier: Bits | None = None,
    on_estimate: Listener | None = None,
) -> Outcome:
    """`earlier` is the complete set of a problem that this one narrows, as Theorem 2 requires.

    Raises InfeasibleError if no portfolio keeps the rows. Only "exact" raises LimitError for size.
    """
    if strategy == "auto" and _is_tiny(problem):
        with suppress(LimitError):  # A stalled machine is no reason to estimate so little.
            return solve(problem, effort.untimed(), "exact", earlier)
    began = time.monotonic()
    if earlier is not None and strategy != "estimate":
        effort.report("Filtering the earlier portfolios", 0.0)
        attempt = effort if strategy == "exact" else effort.share(0.8)
        try:
            return exact_outcome(problem, "filter", filtered(problem, earlier, attempt), attempt)
        except LimitError:
            if strategy == "exact":
                raise
    effort.report("Finding good portfolios", 0.0)
    if (explorer := surveyed(problem, effort)) is None:
        raise InfeasibleError("No portfolio keeps all the rows.")
    if strategy == "exact":
        search = search_from(explorer)
        _advance(search, effort, pause=effort.untimed())
        return exact_outcome(problem, "dp", search.finish(effort), effort)
    estimator = Estimator(explorer, on_estimate)
    if strategy == "auto" and not effort.spent():
        with suppress(LimitError):
            return _search_between_estimates(problem, explorer, estimator, effort, began)
    return estimator.finish(effort, began)


def _is_tiny(problem: Problem) -> bool:
    return (len(problem.weights) + len(problem.limits)) << problem.size <= _TINY_WORK


def _advance(search: Search, effort: Effort, pause: Effort, *, hopeful: bool = True) -> None:
    while search.rounds_left and not pause.spent():
        if not hopeful and search.least_seconds_left > effort.seconds_left:
            raise LimitError("The search cannot finish in time.")
        search.advance(effort)
        effort.report("Listing every non-dominated portfolio", search.fraction_done)


def _search_between_estimates(
    problem: Problem, explorer: Explorer, estimator: Estimator, effort: Effort, began: float
) -> Outcome:
    """The search has most of the time, but pauses so that an estimate is always at hand."""
    search = search_from(explorer)
    pause = effort.share(0.25)
    if estimator.listener:
        pause = pause.within(began + _FIRST_ESTIMATE_AFTER - time.monotonic())
    attempt = effort.share(0.7)
    while True:
        _advance(search, attempt, pause, hopeful=False)
        if not search.rounds_left:
            portfolios = search.finish(attempt)
            if len(portfolios) > MOST_PORTFOLIOS:
                explorer.learn_from(portfolios, effort)
            return exact_outcome(problem, "dp", portfolios, effort.share(0.9))
        seconds = estimator.take_turn(effort)
        effort.check()
        attempt = effort.share(0.97)
        pause = effort.within(_SEARCH_SECONDS_BY_ESTIMATE_SECOND * seconds)
