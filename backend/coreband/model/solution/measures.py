"""What each listed portfolio is worth, costs and risks."""

from dataclasses import dataclass

import numpy as np

from coreband.model.schema.fields import COST_DECIMALS
from coreband.model.solution.results import Solution
from coreband.rpm import api as rpm


@dataclass(frozen=True)
class PortfolioMeasures:
    """A row for each portfolio of a solution."""

    value_low: rpm.Floats
    value_high: rpm.Floats
    regret: rpm.Floats
    """Against the listed portfolios: in an estimate, the true regret may be greater."""
    costs: rpm.Floats
    """What it takes from each budget."""
    costs_low: rpm.Floats
    costs_high: rpm.Floats
    totals_low: rpm.Floats
    """By criterion, in its own units."""
    totals_high: rpm.Floats


def measure(solution: Solution) -> PortfolioMeasures:
    items, problem = solution.formulation.items, solution.formulation.problem
    bits, ends = items.unpack(solution.portfolios), items.scores
    counted, low, high = (
        rpm.totals_of(bits, costs).round(COST_DECIMALS + 1) for costs in items.costs
    )
    regrets = rpm.greatest_regrets(problem, bits, rpm.Effort(threads=rpm.usable_cores()))
    return PortfolioMeasures(
        value_low=rpm.lowest_values(problem, bits),
        value_high=rpm.highest_values(problem, bits),
        regret=np.where(regrets > problem.tolerance, regrets, 0.0),
        costs=counted,
        costs_low=low,
        costs_high=high,
        totals_low=rpm.totals_of(bits, ends[..., 0]),
        totals_high=rpm.totals_of(bits, ends[..., 1]),
    )
