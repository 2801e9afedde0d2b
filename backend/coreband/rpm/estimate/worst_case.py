"""The worst that can happen to one portfolio, under each of the two decision rules."""

from typing import NamedTuple

import numpy as np

from coreband.rpm import prices
from coreband.rpm.arrays import Flags, Floats, batches, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.feasibility import best_by_highs
from coreband.rpm.problem import Problem

_SCENARIOS_AT_ONCE = 16
_WORK = 128_000_000
SOLVER_ROUNDING = 1e5
"""In units of the problem's tolerance: what HiGHS may be off by."""


class WorstCase(NamedTuple):
    """A portfolio's loss, and scenarios in which any portfolio x loses `offsets - values @ x`."""

    at_least: float
    at_most: float
    offsets: Floats
    values: Floats


def least_value(problem: Problem, portfolio: Flags, _effort: Effort) -> WorstCase:
    """The loss is the portfolio's least value, negated."""
    values = problem.weights @ problem.low[portfolio].sum(axis=0)
    worst = np.argsort(values)[:_SCENARIOS_AT_ONCE]
    loss = float(-values[worst[0]])
    return WorstCase(loss, loss, np.zeros(len(worst)), problem.weights[worst] @ problem.low.T)


def relaxed_regrets(problem: Problem, portfolio: Flags) -> tuple[Floats, Floats, Floats]:
    """The scores that are worst for a portfolio, and two numbers for each extreme point.

    The first is the lead over it of the projects that are forced in, to which a rival adds the
    value of its free projects. The second bounds any rival's lead, by the linear relaxation.
    """
    scores = problem.scores_against(portfolio)
    forced_lead = problem.weights @ (((problem.forced == 1) * 1.0 - portfolio) @ scores)
    free_part = prices.upper_bounds(problem, problem.weights, scores[problem.free])
    return scores, forced_lead, forced_lead + free_part


def greatest_regret(problem: Problem, portfolio: Flags, effort: Effort) -> WorstCase:
    """Bounds on the greatest M(r) - M(x) + H(r Δ x), over feasible r and the extreme points.

    At one point that is a knapsack, with x's projects at their lowest and the others at their
    highest. Any r gives a lower bound, and the relaxation an upper one, which rules most points
    out. So the bounds are true even with no time left.

    A rival r also gives a scenario: with r's projects at their highest and the others at their
    lowest, r's lead over any y is exactly M(r) - M(y) + H(r Δ y).
    """
    scores, forced_lead, upper_bounds = relaxed_regrets(problem, portfolio)
    oracle, at_least = Oracle(problem), 0.0
    offsets, values = [np.zeros(0)], [np.zeros((0, problem.size))]
    for points in batches(np.argsort(-upper_bounds), _SCENARIOS_AT_ONCE):
        if upper_bounds[points[0]] <= at_least or (len(offsets) > 1 and effort.spent()):
            break
        scenarios = problem.weights[points] @ scores.T
        optima = oracle.optimise(scenarios, _WORK, effort.untimed())
        rivals, found = to_flags(optima.bits, problem.size), optima.value > -np.inf
        upper_bounds[points] = np.minimum(
            upper_bounds[points], forced_lead[points] + optima.upper_bound
        )
        at_least = max(at_least, float((forced_lead[points] + optima.value).max()))
        # HiGHS takes over where the oracle could not finish.
        for place in np.flatnonzero(optima.upper_bound > optima.value):
            if upper_bounds[points[place]] > at_least and not effort.spent():
                rival, upper_bound = best_by_highs(problem, scenarios[place], effort)
                # Some portfolio is feasible, so a bound below a known value, or of -inf, is false.
                if upper_bound > optima.value[place] - SOLVER_ROUNDING * problem.tolerance:
                    point = points[place]
                    upper_bounds[point] = min(upper_bounds[point], forced_lead[point] + upper_bound)
                if rival is not None:
                    rivals[place], found[place] = rival, True
                    at_least = max(at_least, scenarios[place] @ (rival * 1.0 - portfolio))
        low, high = (
            problem.weights[points[found]] @ ends.T for ends in (problem.low, problem.high)
        )
        offsets.append((high * rivals[found]).sum(axis=1))
        values.append(np.where(rivals[found], high, low))
    at_most = float(upper_bounds.max())
    if at_most <= at_least + SOLVER_ROUNDING * problem.tolerance:
        at_most = at_least = at_least if at_least > problem.tolerance else 0.0
    return WorstCase(float(at_least), float(at_most), np.concatenate(offsets), np.vstack(values))
