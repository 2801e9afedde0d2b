"""Solving a problem: by filtering, searching or estimating, with the time shared among them.

The strategy "auto" tries these in turn, and the first that finishes gives the result:

1. Filter an earlier, complete set (Theorem 2).
2. Run `short_search`.
3. Survey the problem for references, and run the exact search, with pauses to improve an estimate.
4. Give the estimate all the time that is left.

"exact" has no estimate, and fails at a limit. "estimate" runs only the survey and the last step.
"""

import time
from contextlib import suppress
from typing import Literal

import numpy as np

from coreband.errors import LimitError
from coreband.rpm.arrays import Bits
from coreband.rpm.compiled.bits import holders, with_totals
from coreband.rpm.dominance import dominance_test, non_dominated
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.estimator import Estimator, Listener
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.estimate.survey import survey
from coreband.rpm.exact.pruning.fixing import with_clear_projects_fixed
from coreband.rpm.exact.search import Search
from coreband.rpm.feasibility import InfeasibleError, feasible_portfolio, with_binding_pots
from coreband.rpm.problem import Earlier, Problem, SolveResult, Strategy
from coreband.rpm.robustness import best_first, maximin, minimax_regret
from coreband.rpm.short_search import short_search

_FIRST_ESTIMATE_AFTER = 0.9
"""In seconds, if anyone listens for estimates."""
_SEARCH_SECONDS_BY_ESTIMATE_SECOND = 10
_TINY_WORK = 2**16
"""Of all 2^m portfolios times the extreme points and rows. So little is always searched."""
_SURVEY_SECONDS = 0.5
_GRACE_SECONDS = 0.5
MOST_PORTFOLIOS = 500_000


def solve(
    problem: Problem,
    effort: Effort,
    strategy: Strategy = "auto",
    earlier: Earlier | None = None,
    on_estimate: Listener | None = None,
) -> SolveResult:
    """A complete `earlier` set is filtered, and an estimate is continued.

    Raises InfeasibleError if no portfolio keeps the rows. Only "exact" raises LimitError for size.
    """
    if strategy == "auto" and _is_tiny(problem):
        # It has no deadline, so that even a machine that stalls gives the exact set.
        with suppress(LimitError):
            return solve(problem, effort.untimed(), "exact", earlier)
    began = time.monotonic()
    if earlier and earlier.result.method != "estimate" and strategy != "estimate":
        effort.report("Filtering the earlier portfolios", 0.0)
        attempt = effort if strategy == "exact" else effort.share(0.8)
        try:
            kept = filtered(problem, earlier.result.portfolios, attempt)
            return _exact_result(problem, "filter", kept, attempt)
        except LimitError:
            if strategy == "exact":
                raise
    effort.report("Finding good portfolios", 0.0)
    if strategy != "estimate":
        with suppress(LimitError):
            return _exact_result(problem, "dp", short_search(problem, effort), effort.share(0.9))
    if (explorer := surveyed(problem, effort)) is None:
        raise InfeasibleError("No portfolio keeps all the rows.")
    if earlier:
        explorer.resume(earlier, effort.share(0.2))
    if strategy == "exact":
        search = search_from(explorer)
        _advance(search, effort, pause=effort.untimed())
        return _exact_result(problem, "dp", search.finish(effort), effort)
    estimator = Estimator(explorer, on_estimate, earlier)
    if strategy == "auto" and not effort.spent():
        with suppress(LimitError):
            return _search_between_estimates(problem, explorer, estimator, effort, began)
    return estimator.finish(effort, began)


def _is_tiny(problem: Problem) -> bool:
    return bool((len(problem.weights) + len(problem.limits)) * 2**problem.size <= _TINY_WORK)


def _advance(search: Search, effort: Effort, pause: Effort, *, give_up_early: bool = False) -> None:
    """Runs rounds until none is left or `pause` is spent. Raises LimitError once `effort` is."""
    while search.rounds_left and not pause.spent():
        if give_up_early and search.least_seconds_left > effort.seconds_left:
            raise LimitError("The search cannot finish in time.")
        search.advance(effort)
        effort.report("Listing every non-dominated portfolio", search.fraction_done)


def _search_between_estimates(
    problem: Problem, explorer: Explorer, estimator: Estimator, effort: Effort, began: float
) -> SolveResult:
    """The search has most of the time, but pauses so that an estimate is always at hand.

    An estimate that is too early shows nothing, so until then the two share the time equally.
    """
    search = search_from(explorer)
    pause = effort.share(0.25)
    if estimator.listener:
        pause = pause.within(began + _FIRST_ESTIMATE_AFTER - time.monotonic())
    attempt = effort.share(0.7)
    while True:
        _advance(search, attempt, pause, give_up_early=True)
        if not search.rounds_left:
            portfolios = search.finish(attempt)
            try:
                return _exact_result(problem, "dp", portfolios, effort.share(0.9))
            except LimitError:
                explorer.learn_from(portfolios)
                raise
        seconds = estimator.take_turn(effort)
        effort.check()
        attempt = effort.share(0.97)
        ratio = 1 if estimator.too_early else _SEARCH_SECONDS_BY_ESTIMATE_SECOND
        pause = effort.within(ratio * seconds)


def surveyed(problem: Problem, effort: Effort) -> Explorer | None:
    """An explorer that knows some good portfolios, or None if no portfolio is feasible."""
    tight = problem.tightened()
    # Without a first portfolio there is no answer at all, so that one may come a little late.
    with_grace = effort.untimed().within(effort.seconds_left + _GRACE_SECONDS)
    feasible = feasible_portfolio(tight, with_grace) if tight else None
    if tight is None or feasible is None:
        return None
    explorer = Explorer(with_binding_pots(tight, effort.share(0.1)), feasible, effort.memory)
    survey(explorer, effort.share(0.2).within(_SURVEY_SECONDS))
    return explorer


def search_from(explorer: Explorer) -> Search:
    """An exact search with the explorer's portfolios as its references."""
    references = explorer.references()
    problem = with_clear_projects_fixed(explorer.problem, references)
    return Search(problem, references, memory=explorer.memory)


def filtered(problem: Problem, earlier: Bits, effort: Effort) -> Bits:
    """Theorem 2: under narrower information, every non-dominated portfolio is among `earlier`."""
    return earlier[
        non_dominated(dominance_test(problem), with_totals(earlier, problem.mid), effort)
    ]


def _exact_result(
    problem: Problem, method: Literal["dp", "filter"], bits: Bits, effort: Effort
) -> SolveResult:
    if len(bits) > MOST_PORTFOLIOS:
        raise LimitError(
            f"There are more than {MOST_PORTFOLIOS:,} portfolios, the most that are listed."
        )
    bits = best_first(problem, bits)
    return SolveResult(
        method,
        bits,
        holders(bits, problem.size),
        np.ones(problem.size, np.bool_),
        maximin(problem, bits),
        minimax_regret(problem, bits, effort),
    )
