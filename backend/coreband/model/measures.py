"""What each listed portfolio is worth, costs and risks."""

from dataclasses import dataclass

import numpy as np

from coreband.model.arrays import problem_of, score_ends
from coreband.model.fields import COST_DECIMALS
from coreband.model.results import Solution
from coreband.rpm.arrays import Floats, from_bytes
from coreband.rpm.effort import Effort, usable_cores


@dataclass(frozen=True)
class PortfolioMeasures:
    """A row for each portfolio of a solution."""

    value_low: Floats
    value_high: Floats
    regret: Floats
    """Against the listed portfolios: in an estimate, the true regret may be greater."""
    costs: Floats
    """By resource."""
    totals_low: Floats
    """By criterion, in its own units."""
    totals_high: Floats


def measure(solution: Solution) -> PortfolioMeasures:
    from coreband.rpm import robustness
    from coreband.rpm.compiled.bits import totals_of

    model, bits = solution.model, from_bytes(solution.portfolios)
    problem, ends = problem_of(model), score_ends(model)
    costs = [
        [project.costs[resource.id] for resource in model.resources] for project in model.projects
    ]
    regrets = robustness.greatest_regrets(problem, bits, Effort(threads=usable_cores()))
    return PortfolioMeasures(
        value_low=robustness.lowest_values(problem, bits),
        value_high=robustness.highest_values(problem, bits),
        regret=np.where(regrets > problem.tolerance, regrets, 0.0),
        costs=totals_of(bits, np.array(costs, np.float64)).round(COST_DECIMALS),
        totals_low=totals_of(bits, ends[..., 0]),
        totals_high=totals_of(bits, ends[..., 1]),
    )
