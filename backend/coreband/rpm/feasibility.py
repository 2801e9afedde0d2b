"""Whether any portfolio meets the constraints, and which are to blame when none does."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from coreband.errors import CorebandError, LimitError
from coreband.rpm.arrays import Flags, Floats, Integers
from coreband.rpm.effort import Effort, OutOfTimeError
from coreband.rpm.highs import Programme
from coreband.rpm.problem import Problem

_TINY = 1e-7
_SLACK = 1e-6
"""Of a row's largest entry: a thousand times the tolerance that HiGHS is given."""
ALWAYS = -1
"""Marks a row that is part of the problem's make-up, and never to blame."""


class InfeasibleError(CorebandError):
    """No portfolio keeps all the rows."""


class PortfolioProgramme(Programme):
    """A programme whose first variables are a problem's free projects, under all its rows.

    Each row is loosened by `slack` and presolve is off, so that HiGHS loses no feasible portfolio.
    Its bounds and its "infeasible" then hold for the true rows too. With no slack, only solutions
    count. One that breaks a true row, in whole numbers, is cut off and the programme solved again.
    """

    def __init__(self, problem: Problem, profits: Floats, slack: float = _SLACK) -> None:
        super().__init__(profits, integers=len(problem.free), presolve=not slack)
        self._problem = problem
        self._others = len(profits) - len(problem.free)
        matrix, room = problem.scaled_rows
        self._restrict(matrix, room + slack)

    def best_portfolio(self, effort: Effort) -> tuple[Flags | None, float]:
        """The best portfolio found, and an upper bound. The rows are checked exactly."""
        problem = self._problem
        while True:
            result = self.maximise(effort)
            if result.solution is None:
                return None, result.upper_bound
            chosen = result.solution[: len(problem.free)] > 0.5
            portfolio = problem.forced == 1
            portfolio[problem.free] = chosen
            broken = problem.usage[:, portfolio].sum(axis=1) > problem.limits
            if not broken.any():
                return portfolio, result.upper_bound
            # Whatever agrees with it on all that strains the broken row breaks that row too.
            signs = np.sign(problem.usage[broken.argmax(), problem.free])
            straining = np.where(chosen, signs > 0, signs < 0) * signs
            self._restrict(straining[None] * 1.0, np.array([(straining > 0).sum() - 1.0]))

    def _restrict(self, matrix: Floats, upper: Floats) -> None:
        """HiGHS would drop tiny entries, and could so tighten a row. Here they only loosen it."""
        tiny = np.abs(matrix) < _TINY
        upper = upper - np.minimum(matrix * tiny, 0).sum(axis=1)
        self.add_rows(np.pad(matrix * ~tiny, ((0, 0), (0, self._others))), upper)


def best_by_highs(problem: Problem, values: Floats, effort: Effort) -> tuple[Flags | None, float]:
    """The best portfolio found, and an upper bound for the free projects' part."""
    unit = np.abs(values).max() or 1.0
    programme = PortfolioProgramme(problem, values[problem.free] / unit)
    portfolio, upper_bound = programme.best_portfolio(effort)
    return portfolio, upper_bound * unit


def feasible_portfolio(problem: Problem, effort: Effort) -> Flags | None:
    """None if there is none. Raises LimitError if that cannot be told."""
    tight = problem.tightened()
    if tight is None:
        return None
    if (tight.room >= 0).all():
        bare: Flags = tight.forced == 1
        return bare
    # The true rows give fewer near misses to cut off, but only loosened ones prove infeasibility.
    for slack in (0, _SLACK):
        programme = PortfolioProgramme(tight, np.zeros(len(tight.free)), slack)
        portfolio, upper_bound = programme.best_portfolio(effort)
        if portfolio is not None:
            return portfolio
    if upper_bound == -np.inf:
        return None
    if effort.spent():
        raise OutOfTimeError(
            "The time ran out before any portfolio that meets the rules was found."
        )
    raise LimitError("The solver could not tell whether any portfolio meets the rules.")


def can_be_met(
    problem: Problem, constraint_of_row: Integers, effort: Effort, constraints: Sequence[int]
) -> bool:
    """Whether any portfolio meets these constraints. Each may have several rows."""
    rows = np.isin(constraint_of_row, [ALWAYS, *constraints])
    return feasible_portfolio(problem.with_rows(rows), effort) is not None


def least_excess(problem: Problem, row: int, others: Flags, effort: Effort) -> int | None:
    """By how much a row must be overstepped, at the least, while the other rows hold.

    HiGHS cannot tell a cent in millions, so its optimum stands only once no portfolio is found to
    use a unit less. None if the other rows cannot hold, or the time runs out.
    """
    usage, limits = problem.usage[row], problem.limits.copy()
    programme = PortfolioProgramme(
        problem.with_rows(others), -usage[problem.free] * problem.row_scales[row]
    )
    portfolio, excess = programme.best_portfolio(effort)[0], None
    rows = others | (np.arange(len(others)) == row)
    try:
        while portfolio is not None:
            used = int(usage[portfolio].sum())
            excess, limits[row] = used - int(problem.limits[row]), used - 1
            portfolio = feasible_portfolio(replace(problem, limits=limits).with_rows(rows), effort)
    except LimitError:
        return None
    return excess
