"""Solving a model. The command line and the jobs both come through here."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, get_args

import numpy as np

from coreband.errors import Flaw, InvalidInputError, LimitError
from coreband.model.arguments import require
from coreband.model.formulation import (
    Formulation,
    WeightInformation,
    WeightRange,
    formulate,
)
from coreband.model.formulation.infeasibility import explain_infeasibility
from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import describe_emphasis, official_weights
from coreband.model.solution.results import (
    Maximin,
    MinimaxRegret,
    OpposedStatement,
    Result,
    Sizes,
    Solution,
    project_results,
    solution_of,
)
from coreband.model.wording import listed
from coreband.rpm import api as rpm


def solve(
    model: Model,
    earlier: Solution | None = None,
    *,
    method: rpm.Strategy = "auto",
    time_limit: float = 60,
    memory_limit: int = rpm.DEFAULT_MEMORY,
    threads: int | None = None,
    on_progress: Callable[[rpm.Progress], None] | None = None,
    on_estimate: Callable[[Solution], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Solution:
    """Find the non-dominated portfolios, and what they say about each project.

    Where Theorem 2 allows, an exact `earlier` is filtered, and an estimate's portfolios and proofs
    are carried on; otherwise it is ignored. "auto" gives the exact set if it can within
    `time_limit` seconds and `memory_limit` bytes, and an estimate if not; `on_estimate` hears of
    estimates on the way. Raises ConflictError for statements or rules that cannot all hold,
    LimitError past a limit, and CancelledError once `cancelled()` is true.
    """
    require(model, Model, "model")
    if earlier is not None:
        require(earlier, Solution, "earlier")
    formulation = formulate(model, like=earlier.formulation if earlier else None)
    return solve_formulation(
        formulation,
        earlier,
        method=method,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        on_progress=on_progress,
        on_estimate=on_estimate,
        cancelled=cancelled,
    )


def solve_formulation(
    formulation: Formulation,
    earlier: Solution | None = None,
    *,
    method: rpm.Strategy = "auto",
    time_limit: float,
    began: float | None = None,
    memory_limit: int = rpm.DEFAULT_MEMORY,
    threads: int | None = None,
    on_progress: Callable[[rpm.Progress], None] | None = None,
    on_estimate: Callable[[Solution], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Solution:
    """`solve`, for a caller that has formulated the model already.

    The time counts from `began`, on the clock of `time.monotonic`; by default from now.
    """
    if method not in get_args(rpm.Strategy):
        raise InvalidInputError(Flaw("method", 'must be "auto", "exact" or "estimate"'))
    effort = rpm.start(
        time_limit,
        memory_limit=memory_limit,
        threads=threads,
        cancelled=cancelled,
        on_progress=on_progress,
    )
    began = effort.deadline - time_limit if began is None else began
    effort = replace(effort, deadline=began + time_limit)
    with effort.untimed().applied():  # Even an estimate needs the weight set.
        problem, known = formulation.problem, _known(formulation, earlier) if earlier else None
        present = partial(_solution, formulation, began, _about(formulation))
    listener = (lambda outcome: on_estimate(present(outcome))) if on_estimate else None
    try:
        return present(rpm.solve(problem, effort, method, known, listener))
    except rpm.InfeasibleError:
        raise explain_infeasibility(formulation, effort) from None
    except LimitError as limit:
        raise LimitError(f"{limit} {_advice(method, time_limit, memory_limit)}") from None


def _known(formulation: Formulation, earlier: Solution) -> rpm.Earlier | None:
    """An earlier solution in the engine's terms, if Theorem 2 lets it serve."""
    if not formulation.narrows(earlier.formulation):
        return None
    items, result = formulation.items, earlier.result
    bits, proven = items.unpack(earlier.portfolios), np.full(len(items), result.exact)
    for project in result.projects:
        proven[items.of_project(project.id)] = project.proven
        for option in project.options:
            proven[items.of_project(project.id, option.id)] = option.proven

    def recommendation(rule: Maximin | MinimaxRegret, score: float) -> rpm.Recommendation:
        portfolio = rpm.to_bits(items.select(rule.projects, rule.plan)[None])[0]
        return rpm.Recommendation(portfolio, score, rule.gap)

    outcome = rpm.SolveResult(
        earlier.method,
        bits,
        rpm.holders(bits, len(items)),
        proven,
        recommendation(result.maximin, result.maximin.value),
        recommendation(result.minimax_regret, result.minimax_regret.regret),
        result.too_early,
    )
    return rpm.Earlier(
        outcome, same=formulation.problem.has_information_of(earlier.formulation.problem)
    )


def weight_ranges(model: Model) -> list[WeightRange]:
    """The least and the most that each criterion can weigh."""
    require(model, Model, "model")
    return WeightInformation.of(model).ranges()


def _advice(method: str, time_limit: float, memory_limit: int) -> str:
    limits = f"The limits were {round(time_limit, 2):g} s and {memory_limit / 1024**2:,.0f} MB."
    if method != "exact":
        return f"{limits} Allow more time, or simplify the rules."
    return (
        f"{limits} The exact set is out of reach within them: narrow the weights or the scores,"
        ' raise the limits, or use the method "auto" for an estimate.'
    )


def _about(formulation: Formulation) -> dict[str, Any]:
    """The fields of a result that are the same in every estimate on the way."""
    weights = formulation.weights
    return {
        "weights": weights.ranges(),
        "objectives": weights.objective_ranges(),
        "notices": list(_notices(formulation)),
        "opposed": [OpposedStatement(id=each.id, text=each.text) for each in weights.opposed],
        "excluded_views": weights.excluded_views,
    }


def _notices(formulation: Formulation) -> Iterator[str]:
    """What is allowed in a model, but more often a slip than meant."""
    model, weights, catalog = formulation.model, formulation.weights, formulation.model.catalog
    if weightless := [catalog.criterion_label(key) for key in weights.weightless()]:
        opposed = listed([f"“{each.text}”" for each in weights.opposed])
        cause = f" That is the only way for {opposed} to hold together." if opposed else ""
        yield f"The statements leave {listed(weightless)} no weight at all.{cause}"
    if official := official_weights(catalog, model.weights):
        yield from official.notices(model.projects)
    elif emphasis := describe_emphasis(catalog):
        yield f"{emphasis}, though no official weights give the percentages."
    for rule in model.rules:
        yield from rule.notices(catalog)


def _solution(
    formulation: Formulation, began: float, about: dict[str, Any], outcome: rpm.SolveResult
) -> Solution:
    items, count = formulation.items, len(outcome.portfolios)
    projects = list(project_results(formulation, outcome.holders, count, outcome.proven))
    packed = items.pack(outcome.portfolios)
    maximin, regret = outcome.maximin, outcome.minimax_regret
    safest, least_regret = items.plan(maximin.portfolio), items.plan(regret.portfolio)
    problem = formulation.problem
    value = rpm.mid_value(problem, items.select(least_regret, least_regret))
    result = Result(
        exact=outcome.method != "estimate",
        too_early=outcome.too_early,
        portfolio_count=count,
        projects=projects,
        maximin=Maximin(projects=list(safest), plan=safest, value=maximin.score, gap=maximin.gap),
        minimax_regret=MinimaxRegret(
            projects=list(least_regret),
            plan=least_regret,
            regret=regret.score,
            gap=regret.gap,
            share=regret.score / value if value > 0 else None,
        ),
        sizes=Sizes.of(projects, formulation.packing.sizes(packed)),
        **about,
        seconds=time.monotonic() - began,
    )
    return solution_of(formulation, outcome.method, result, packed)
