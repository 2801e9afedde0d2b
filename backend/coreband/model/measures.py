"""What each listed portfolio is worth, costs and risks."""

from dataclasses import dataclass

import numpy as np

from coreband.model.arrays import columns_of, cost_table, problem_of, score_ends
from coreband.model.fields import COST_DECIMALS
from coreband.model.results import Solution
from coreband.rpm.arrays import Floats
from coreband.rpm.effort import Effort, usable_cores


@dataclass(frozen=True)
class PortfolioMeasures:
    """A row for each portfolio of a solution."""

    value_low: Floats
    value_high: Floats
    regret: Floats
    """Against the listed portfolios: in an estimate, the true regret may be greater."""
    costs: Floats
    """What it takes from each budget."""
    costs_low: Floats
    costs_high: Floats
    totals_low: Floats
    """By criterion, in its own units."""
    totals_high: Floats


def measure(solution: Solution) -> PortfolioMeasures:
    from coreband.rpm import robustness
    from coreband.rpm.compiled.bits import totals_of

    model, bits = solution.model, columns_of(solution.model, solution.portfolios)
    problem, ends = problem_of(model), score_ends(model)
    counted, low, high = (
        totals_of(bits, costs).round(COST_DECIMALS + 1) for costs in cost_table(model)
    )
    regrets = robustness.greatest_regrets(problem, bits, Effort(threads=usable_cores()))
    return PortfolioMeasures(
        value_low=robustness.lowest_values(problem, bits),
        value_high=robustness.highest_values(problem, bits),
        regret=np.where(regrets > problem.tolerance, regrets, 0.0),
        costs=counted,
        costs_low=low,
        costs_high=high,
        totals_low=totals_of(bits, ends[..., 0]),
        totals_high=totals_of(bits, ends[..., 1]),
    )
