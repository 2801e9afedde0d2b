"""Whether any portfolio meets the constraints, and which are to blame when none does."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from coreband.errors import CorebandError, LimitError
from coreband.rpm.arrays import Flags, Floats, Integers, spread_out
from coreband.rpm.effort import Effort, OutOfTimeError
from coreband.rpm.highs import Programme
from coreband.rpm.pots import Pots, PotSet
from coreband.rpm.problem import MOST_HALL_ROWS, Problem

_TINY = 1e-7
_SLACK = 1e-6
"""Of a row's largest entry: a thousand times the tolerance that HiGHS is given."""
_PROBES = 15
ALWAYS = -1
"""Marks a row that is part of the problem's make-up, and never to blame."""


class InfeasibleError(CorebandError):
    """No portfolio keeps all the rows."""


class PortfolioProgramme(Programme):
    """A programme whose first variables are a problem's free projects, under all its rows.

    Each row is loosened by `slack` and presolve is off, so that HiGHS loses no feasible portfolio.
    Its bounds and its "infeasible" then hold for the true rows too. With no slack, only solutions
    count. One that breaks a true row, in whole numbers, is cut off and the programme solved again.

    With pots, the last variables say what each pot pays of each class of spending.
    """

    def __init__(self, problem: Problem, profits: Floats, slack: float = _SLACK) -> None:
        payers = problem.pots.payers if problem.pots else np.zeros((len(problem.limits), 0))
        rows, pots = np.nonzero(payers)
        padded = np.pad(profits, (0, len(rows)))
        super().__init__(padded, integers=len(problem.free), presolve=not slack)
        self._problem = problem
        matrix, room = problem.scaled_rows
        payments = len(profits) + np.arange(len(rows))
        matrix = np.pad(matrix, ((0, 0), (0, len(padded) - matrix.shape[1])))
        matrix[rows, payments] = -1
        self._restrict(matrix, room - problem.classes * problem.limits * problem.row_scales + slack)
        if problem.pots:
            drawn = np.zeros((len(problem.pots.budgets), len(padded)))
            drawn[pots, payments] = 1 / problem.row_scales[rows]
            self._pot_scales = 1 / drawn.max(axis=1, initial=1)
            budgets = problem.pots.budgets * self._pot_scales
            self._restrict(drawn * self._pot_scales[:, None], budgets + slack)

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
            if (broken := broken_row(problem, portfolio)) is None:
                return portfolio, result.upper_bound
            # Whatever agrees with it on all that strains the broken row breaks that row too.
            signs = np.sign(broken[problem.free])
            straining = np.where(chosen, signs > 0, signs < 0) * signs
            self._restrict(straining[None] * 1.0, np.array([(straining > 0).sum() - 1.0]))

    def pot_prices(self, profits: Floats) -> Floats:
        """What a unit more in each pot would add to the linear relaxation, with these profits."""
        self.set_profits(profits)
        self.maximise_relaxed()
        return np.asarray(self.duals()[-len(self._pot_scales) :] * self._pot_scales)

    def _restrict(self, matrix: Floats, upper: Floats) -> None:
        """HiGHS would drop tiny entries, and could so tighten a row. Here they only loosen it."""
        tiny = np.abs(matrix) < _TINY
        upper = upper - np.minimum(matrix * tiny, 0).sum(axis=1)
        self.add_rows(matrix * ~tiny, upper)


def broken_row(problem: Problem, portfolio: Flags) -> Integers | None:
    """The usage of a row that the portfolio breaks, which may be a Hall row."""
    use = problem.usage[:, portfolio].sum(axis=1)
    if (use > problem.limits).any():
        return np.asarray(problem.usage[np.argmax(use > problem.limits)])
    if problem.pots and (short := problem.pots.flow(use[problem.classes]).shortfalls()):
        return np.asarray(problem.pots.hall_rows(problem.usage[problem.classes], [*short])[0][0])
    return None


def with_binding_pots(problem: Problem, effort: Effort) -> Problem:
    """The same portfolios, with the Hall rows that bind in the linear relaxation at some weights.

    A class of spending costs the price of its cheapest pot. Rows for the sets of pots at or above
    each price can charge just that, so they bound as tightly as all the Hall rows together.
    """
    if not problem.pots or not len(problem.free):
        return problem
    probes = np.vstack([problem.centre, problem.weights[spread_out(problem.weights, _PROBES)]])
    programme = PortfolioProgramme(problem, np.zeros(len(problem.free)))
    sets: list[PotSet] = []
    for values in probes @ problem.mid[problem.free].T:
        prices = programme.pot_prices(values / (np.abs(values).max() or 1.0))
        for level in np.unique(prices[prices > 0]):
            dearest = np.flatnonzero(prices >= level * (1 - 1e-6)).tolist()
            sets += problem.pots.connected_within(frozenset(dearest))
        if effort.spent():
            break
    return problem.with_hall_rows([pots for pots, _ in Counter(sets).most_common(MOST_HALL_ROWS)])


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
    bare: Flags = tight.forced == 1
    if broken_row(tight, bare) is None:
        return bare
    if not len(tight.free):
        return None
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


def least_overdrawn(problem: Problem, classes: Flags, effort: Effort) -> Flags | None:
    """The portfolio that leaves least unpaid of these classes of spending, while all else holds.

    An overdraft is one more pot, which may pay them all. The least one that admits a portfolio is
    found by bisection. None if the other rows cannot hold, or the time runs out.
    """
    pots = problem.pots or Pots(np.zeros((len(classes), 0), np.bool_), np.zeros(0, np.int64))
    payers = np.column_stack([pots.payers, classes])

    def within(overdraft: int) -> Flags | None:
        wider = Pots(payers, np.append(pots.budgets, overdraft))
        limits = problem.limits + classes * overdraft
        return feasible_portfolio(replace(problem, limits=limits, pots=wider), effort)

    def unpaid(portfolio: Flags) -> int:
        bare = Pots(payers, np.append(pots.budgets, 0))
        return sum(bare.flow(problem.usage[bare.classes] @ portfolio).unpaid)

    best, too_little, trial = None, 0, int(np.maximum(problem.usage[classes], 0).sum())
    try:
        while trial > too_little:
            if (found := within(trial)) is None:
                too_little = trial
            else:
                best = found
            if best is None:
                return None
            trial = (too_little + unpaid(best)) // 2
    except LimitError:
        return None
    return best
