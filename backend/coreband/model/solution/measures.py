"""What each listed portfolio is worth, costs and risks."""

from dataclasses import dataclass, replace

import numpy as np

from coreband.model.arguments import require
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
    require(solution, Solution, "solution")
    return PortfolioMeasures(**worth(solution, rpm.Effort())[0], **totals(solution))


def worth(solution: Solution, effort: rpm.Effort) -> tuple[dict[str, rpm.Floats], bool]:
    """The measures that depend on the weights, and whether there was time for the regrets.

    Without it they are lower bounds. In an exact set none is below the minimax regret.
    """
    problem = solution.formulation.problem
    bits = solution.formulation.items.unpack(solution.portfolios)
    regrets, whole = rpm.greatest_regrets(
        problem, bits, replace(effort, threads=rpm.usable_cores())
    )
    if solution.result.exact and not whole:
        regrets = np.maximum(regrets, solution.result.minimax_regret.regret)
    return {
        "value_low": rpm.lowest_values(problem, bits),
        "value_high": rpm.highest_values(problem, bits),
        "regret": np.where(regrets > problem.tolerance, regrets, 0.0),
    }, whole


def totals(solution: Solution) -> dict[str, rpm.Floats]:
    """The measures that are plain sums. They need no kernel, so a web process can add them up."""
    items = solution.formulation.items
    amounts = {
        **dict(zip(("costs", "costs_low", "costs_high"), items.costs, strict=True)),
        "totals_low": items.scores[..., 0],
        "totals_high": items.scores[..., 1],
    }
    sums = {name: items.sums(solution.portfolios, each) for name, each in amounts.items()}
    return sums | {name: sums[name].round(COST_DECIMALS + 1) for name in sums if "costs" in name}
