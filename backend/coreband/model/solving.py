"""Solving a model. The command line and the jobs both come through here.

The compiled kernels are imported only when something is computed, so that a web process can
import this module without loading them.
"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, get_args

import numpy as np

from coreband.errors import Flaw, InvalidInputError, LimitError
from coreband.model.arrays import columns_of, ids_in, packed_projects, problem_of
from coreband.model.decision import Model
from coreband.model.group.views import excluded_views
from coreband.model.impasse import explain_impasse
from coreband.model.notices import notices_about
from coreband.model.results import (
    Maximin,
    MinimaxRegret,
    ProjectResult,
    Result,
    Sizes,
    Solution,
    Status,
)
from coreband.model.weighing import weight_ranges, weights_of
from coreband.rpm.effort import DEFAULT_MEMORY, Progress
from coreband.rpm.feasibility import InfeasibleError
from coreband.rpm.narrowing import narrows_scores
from coreband.rpm.outcome import Outcome, Strategy
from coreband.rpm.problem import Problem
from coreband.rpm.starting import start, warm_up

__all__ = ["Progress", "can_filter", "solve", "warm_up", "weight_ranges"]


def solve(
    model: Model,
    earlier: Solution | None = None,
    *,
    method: Strategy = "auto",
    time_limit: float = 60,
    memory_limit: int = DEFAULT_MEMORY,
    threads: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_estimate: Callable[[Solution], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Solution:
    """Find the non-dominated portfolios, and what they say about each project.

    `earlier` is filtered where Theorem 2 allows that, and ignored otherwise. "auto" gives the
    exact set if it can within `time_limit` seconds and `memory_limit` bytes, and an estimate if
    not; `on_estimate` hears of estimates on the way. Raises ConflictError for statements or rules
    that cannot all hold, LimitError past a limit, and CancelledError once `cancelled()` is true.
    """
    from coreband.rpm import solving

    if method not in get_args(Strategy):
        raise InvalidInputError(Flaw("method", 'must be "auto", "exact" or "estimate"'))
    effort = start(
        time_limit,
        memory_limit=memory_limit,
        threads=threads,
        cancelled=cancelled,
        on_progress=on_progress,
    )
    began = effort.deadline - time_limit
    problem = problem_of(model)
    known = None
    if earlier and earlier.result.exact and _narrows(model, problem, earlier.model):
        known = columns_of(model, earlier.portfolios)
    present = partial(_solution, model, began, _about(model))
    listener = (lambda outcome: on_estimate(present(outcome))) if on_estimate else None
    try:
        return present(solving.solve(problem, effort, method, known, listener))
    except InfeasibleError:
        raise explain_impasse(model, problem, effort) from None
    except LimitError as limit:
        raise LimitError(f"{limit} {_advice(method, time_limit, memory_limit)}") from None


def can_filter(earlier: Model, model: Model) -> bool:
    """Whether the complete set of `earlier` is sure to hold that of `model` (Theorem 2)."""
    return _narrows(model, problem_of(model), earlier)


def _narrows(model: Model, problem: Problem, earlier: Model) -> bool:
    return (
        _ids(model) == _ids(earlier)
        and narrows_scores(problem, problem_of(earlier))
        and weights_of(model).narrows(weights_of(earlier))
    )


def _ids(model: Model) -> list[list[str]]:
    return [[part.id for part in parts] for parts in (model.projects, model.criteria)]


def _advice(method: str, time_limit: float, memory_limit: int) -> str:
    limits = f"The limits were {round(time_limit, 2):g} s and {memory_limit / 1024**2:,.0f} MB."
    if method != "exact":
        return f"{limits} Allow more time, or simplify the rules."
    return (
        f"{limits} The exact set is out of reach within them: narrow the weights or the scores,"
        ' raise the limits, or use the method "auto" for an estimate.'
    )


def _about(model: Model) -> dict[str, Any]:
    """The fields of a result that are the same in every estimate on the way."""
    weights = weight_ranges(model)
    return {
        "weights": weights,
        "notices": notices_about(model, weights),
        "excluded_views": excluded_views(model),
    }


def _solution(model: Model, began: float, about: dict[str, Any], outcome: Outcome) -> Solution:
    count = len(outcome.portfolios)
    projects = [
        ProjectResult(
            id=project.id, core_index=held / count, status=_status(held, count), proven=proven
        )
        for project, held, proven in zip(
            model.projects, outcome.holders.tolist(), outcome.proven.tolist(), strict=False
        )
    ]
    statuses = [project.status for project in projects]
    packed = packed_projects(model, outcome.portfolios)
    sizes = np.bitwise_count(packed).sum(axis=1)
    maximin, regret = outcome.maximin, outcome.minimax_regret
    result = Result(
        exact=outcome.method != "estimate",
        portfolio_count=count,
        projects=projects,
        maximin=Maximin(
            projects=ids_in(model, maximin.portfolio), value=maximin.score, gap=maximin.gap
        ),
        minimax_regret=MinimaxRegret(
            projects=ids_in(model, regret.portfolio), regret=regret.score, gap=regret.gap
        ),
        sizes=Sizes(
            core=statuses.count("core"),
            borderline=statuses.count("borderline"),
            exterior=statuses.count("exterior"),
            largest_portfolio=int(sizes.max()),
            smallest_portfolio=int(sizes.min()),
        ),
        **about,
        seconds=time.monotonic() - began,
    )
    return Solution(model, outcome.method, result, packed)


def _status(held: int, count: int) -> Status:
    if held == count:
        return "core"
    return "borderline" if held else "exterior"
