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
"""Smaller entries of a scaled row are not given to HiGHS."""
_SLACK = 1e-6
"""How far each row is loosened, as a share of its largest entry: 1000 times HiGHS's tolerance."""
_PROBES = 15
"""At how many extreme points the pots are priced."""
ALWAYS = -1
"""Marks a row that defines a variable. It always applies, and is never named in a conflict."""


class InfeasibleError(CorebandError):
    """No portfolio keeps all the rows."""


class PortfolioProgramme(Programme):
    """A programme whose first variables are a problem's free projects, under all its rows.

    Each row is loosened by `slack` and presolve is off, so that HiGHS loses no feasible portfolio.
    Its bounds and its "infeasible" then hold for the true rows too. With a `slack` of 0 they do
    not, and only its solutions may be used. A solution that breaks a true row, in whole numbers,
    is cut off, and the programme is solved again.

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
        # A class's spending is limited by the payments to it, in place of the row's own limit.
        own_limits = problem.classes * problem.limits * problem.row_scales
        self._restrict(matrix, room - own_limits + slack)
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
            # A cover cut. The row is broken by any portfolio that holds these projects with a
            # positive entry and lacks these with a negative one, so one of them must change.
            signs = np.sign(broken[problem.free])
            cover = np.where(chosen, signs > 0, signs < 0) * signs
            self._restrict(cover[None] * 1.0, np.array([(cover > 0).sum() - 1.0]))

    def pot_prices(self, profits: Floats) -> Floats:
        """What a unit more in each pot would add to the linear relaxation, with these profits."""
        self.set_profits(profits)
        self.maximise_relaxed()
        return np.asarray(self.duals()[-len(self._pot_scales) :] * self._pot_scales)

    def _restrict(self, matrix: Floats, upper: Floats) -> None:
        """Adds rows. HiGHS would drop their tiny entries, which can tighten a row.

        So they are dropped here, and the limit is raised by as much as they could relieve it.
        """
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
    """Adds the Hall rows that bind in the linear relaxation at some weights. No portfolio is lost.

    In the relaxation, a class of spending pays the price of the cheapest pot that may pay it. Take,
    for each price, the set of pots that are at least that dear. Multipliers on the rows of those
    sets can charge every class the same, so they bound as tightly as all Hall rows together.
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
    """The best portfolio found, and an upper bound on what its free projects can be worth."""
    unit = np.abs(values).max() or 1.0
    programme = PortfolioProgramme(problem, values[problem.free] / unit)
    portfolio, upper_bound = programme.best_portfolio(effort)
    return portfolio, upper_bound * unit


def feasible_portfolio(problem: Problem, effort: Effort) -> Flags | None:
    """Any feasible portfolio, or None if there is none. Raises LimitError if it cannot tell."""
    tight = problem.tightened()
    if tight is None:
        return None
    only_forced: Flags = tight.forced == 1
    if broken_row(tight, only_forced) is None:
        return only_forced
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
        no_overdraft = Pots(payers, np.append(pots.budgets, 0))
        return sum(no_overdraft.flow(problem.usage[no_overdraft.classes] @ portfolio).unpaid)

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
