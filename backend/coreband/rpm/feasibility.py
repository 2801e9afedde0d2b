"""Whether any portfolio meets the constraints, and which are to blame when none does."""

from collections.abc import Sequence

import numpy as np

from coreband.errors import CorebandError, LimitError
from coreband.rpm.arrays import Flags, Floats, Integers
from coreband.rpm.effort import Effort, OutOfTimeError
from coreband.rpm.highs import Programme
from coreband.rpm.problem import Problem

_TINY = 1e-7
ALWAYS = -1
"""Marks a row that is part of the problem's make-up, and never to blame."""


class InfeasibleError(CorebandError):
    """No portfolio keeps all the rows."""


class PortfolioProgramme(Programme):
    """A programme whose first variables are a problem's free projects, under all its rows."""

    def __init__(self, problem: Problem, profits: Floats) -> None:
        super().__init__(profits, integers=len(problem.free))
        self._problem = problem
        self._others = len(profits) - len(problem.free)
        self._restrict(*problem.scaled_rows)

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
    tight = problem.tightened()
    if tight is None:
        return None
    if (tight.room >= 0).all():
        bare: Flags = tight.forced == 1
        return bare
    portfolio, upper_bound = PortfolioProgramme(tight, np.zeros(len(tight.free))).best_portfolio(
        effort
    )
    if portfolio is None and upper_bound > -np.inf:
        if not effort.spent():
            raise LimitError("The solver could not tell whether any portfolio meets the rules.")
        raise OutOfTimeError(
            "The time ran out before any portfolio that meets the rules was found."
        )
    return portfolio


def can_be_met(
    problem: Problem, constraint_of_row: Integers, effort: Effort, constraints: Sequence[int]
) -> bool:
    """Whether any portfolio meets these constraints. Each may have several rows."""
    rows = np.isin(constraint_of_row, [ALWAYS, *constraints])
    return feasible_portfolio(problem.with_rows(rows), effort) is not None


def least_excess(problem: Problem, row: int, others: Flags, effort: Effort) -> int | None:
    """By how much a row must be overstepped, at the least, while the other rows hold."""
    usage = problem.usage[row]
    programme = PortfolioProgramme(
        problem.with_rows(others), -usage[problem.free] * problem.row_scales[row]
    )
    portfolio, _ = programme.best_portfolio(effort)
    if portfolio is None or effort.spent():
        return None
    return int(usage[portfolio].sum() - problem.limits[row])
