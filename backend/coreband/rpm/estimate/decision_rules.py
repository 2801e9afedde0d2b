"""The decision rules of section 4.3 over all feasible portfolios, with no need to list them.

Both minimise a worst-case loss L(x): the least value negated, or the greatest regret. For a
candidate x, `worst_case` gives an upper bound on L(x), and scenarios k with

    L(y) >= offsets[k] - values[k] @ y    for every portfolio y.

The least L is thus at most the best candidate's bound, and at least the optimum of the programme
"minimise t with t >= offsets[k] - values[k] @ y for all k, and y feasible", whose y is the next
candidate. This is constraint generation, and that programme is its master problem. The gap is the
difference between the two bounds. Any subset of the scenarios and any relaxation keep the lower
bound true. Fixing proven projects does too, since a dominator of y never loses more than y.
"""

from collections.abc import Callable

import numpy as np

from coreband.rpm.arrays import Bits, Flags, to_flags
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.explorer import SEARCH_WORK, Explorer
from coreband.rpm.estimate.worst_case import (
    SOLVER_ROUNDING,
    WorstCase,
    greatest_regret,
    least_value,
)
from coreband.rpm.feasibility import PortfolioProgramme
from coreband.rpm.prices import price
from coreband.rpm.problem import Problem, Recommendation
from coreband.rpm.robustness import maximin, shortfalls

WorstCaseOracle = Callable[[Problem, Flags, Effort], WorstCase]
BestInList = Callable[[Problem, Bits], Recommendation]

_MOST_CANDIDATES = 1_000
_MOST_SCENARIOS = 400
_MOST_WORK = 10 * SEARCH_WORK


class DecisionRule:
    """Lower and upper bounds on the least loss under one rule, and the best portfolio so far."""

    def __init__(
        self,
        explorer: Explorer,
        worst_case: WorstCaseOracle,
        floor: float,
        best_in_list: BestInList | None,
    ) -> None:
        """No portfolio's loss is below `floor`. `best_in_list` applies the rule to a list."""
        self._explorer, self._worst_case, self._best_in_list = explorer, worst_case, best_in_list
        self._floor = floor
        """The lower bound on the least loss."""
        self._offsets, self._values = np.zeros(0), np.zeros((0, explorer.problem.size))
        self._losses: dict[bytes, float] = {}
        """An upper bound for each portfolio that was evaluated."""
        self._best = np.zeros(0, np.uint64)
        self._loss = np.inf
        """That of `_best`, and so the upper bound on the least loss."""
        self._target_share, self._work = 0.5, SEARCH_WORK

    @property
    def gap(self) -> float:
        gap = self._loss - self._floor
        return gap if gap > SOLVER_ROUNDING * self._explorer.problem.tolerance else 0.0

    def resume(self, earlier: Recommendation) -> None:
        """Starts from an earlier recommendation for the same problem. Its score must be a loss."""
        self._best, self._loss = earlier.portfolio, earlier.score
        self._floor = max(self._floor, earlier.score - earlier.gap)

    def improve(self, effort: Effort) -> bool:
        """Returns whether the gap fell."""
        before = self.gap
        if self.gap:
            self._try_listed(effort.share(0.3))
        while self.gap and not effort.spent() and self._solve_master(effort):
            pass
        return self.gap < before

    def recommend(self, effort: Effort) -> Recommendation:
        """The best portfolio so far, or a listed one that dominates it."""
        explorer = self._explorer
        if not len(self._best) or not explorer.problem.agrees(self._flags(self._best)):
            self._loss = np.inf
            self._losses.clear()
            self._try_listed(effort)
        if self._best_in_list:
            self._evaluate(
                self._best_in_list(explorer.problem, explorer.incumbents.members.bits).portfolio,
                effort,
            )
        reached = explorer.climb_and_offer(self._best[None], effort)[0]
        reached = explorer.incumbents.dominator_or_self(reached, effort.untimed())
        # What dominates a portfolio never loses more than it does.
        self._best, self._loss = reached, min(self._evaluate(reached, effort), self._loss)
        return Recommendation(self._best, self._loss, self.gap)

    def _flags(self, portfolio: Bits) -> Flags:
        return np.asarray(to_flags(portfolio[None], self._explorer.problem.size)[0])

    def _evaluate(self, portfolio: Bits, effort: Effort) -> float:
        """An upper bound on its loss. It becomes the best portfolio if that is the least so far."""
        if (key := portfolio.tobytes()) not in self._losses:
            worst = self._worst_case(self._explorer.problem, self._flags(portfolio), effort)
            self._losses[key] = worst.at_most
            self._remember(worst)
        if self._losses[key] < self._loss:
            self._best, self._loss = portfolio, self._losses[key]
        return self._losses[key]

    def _remember(self, worst: WorstCase) -> None:
        """Keeps the newest distinct scenarios."""
        scenarios = np.column_stack([worst.offsets, worst.values])
        scenarios = np.vstack([scenarios, np.column_stack([self._offsets, self._values])])
        newest = np.sort(np.unique(scenarios, axis=0, return_index=True)[1])[:_MOST_SCENARIOS]
        self._offsets, self._values = scenarios[newest, 0], scenarios[newest, 1:]

    def _try_listed(self, effort: Effort) -> None:
        """Solves the master problem over the incumbents alone, which is quick, until none is new.

        One candidate is evaluated even with no time left.
        """
        explorer = self._explorer
        members = explorer.incumbents.members
        by_shortfall = np.argsort(shortfalls(members.totals, explorer.weights)[1])[
            :_MOST_CANDIDATES
        ]
        candidate = members.bits[by_shortfall[0]]
        while True:
            self._evaluate(candidate, effort)
            if not len(self._offsets):
                return
            losses = (self._offsets - totals_of(members.bits[by_shortfall], self._values.T)).max(
                axis=1
            )
            candidate = members.bits[by_shortfall[losses.argmin()]]
            if candidate.tobytes() in self._losses or effort.spent():
                return

    def _solve_master(self, effort: Effort) -> bool:
        """Looks for a portfolio below a target in every scenario. Returns whether to go on.

        The target lies between the two bounds. One near the lower bound is quick to rule out, so it
        is lowered when the oracle runs out of work, and raised when the oracle rules it out.
        """
        if not len(self._offsets):
            return False
        target = self._floor + self._target_share * (self._loss - self._floor)
        oracle = self._explorer.oracle
        least = oracle.minimax(self._offsets, self._values, self._floor, target, self._work)
        self._floor = least.lower_bound
        if least.portfolio is not None and least.portfolio.tobytes() not in self._losses:
            self._evaluate(least.portfolio, effort)
        elif not least.finished:
            self._try_mixture(effort)
            self._target_share, self._work = (
                self._target_share / 2,
                min(2 * self._work, _MOST_WORK),
            )
        elif least.portfolio is None:
            self._target_share = min(1.0, 2 * self._target_share)
        else:
            return False
        return True

    def _try_mixture(self, effort: Effort) -> None:
        """A way on where the oracle stalls on the master problem: one knapsack in its place.

        A mixture of the scenarios also bounds L from below, so its optimum gives a lower bound and
        a candidate. The shares are the duals of the master problem's linear relaxation.
        """
        oracle, count = self._explorer.oracle, len(self._offsets)
        problem = oracle.problem
        offsets = self._offsets - self._values[:, problem.forced == 1].sum(axis=1)
        values = self._values[:, problem.free]
        unit, size = float(np.abs(values).max(initial=0)) or 1.0, len(problem.free)
        relaxation = PortfolioProgramme(problem, np.append(np.zeros(size), -1.0))
        relaxation.bound_variable(size, -np.inf, np.inf)
        relaxation.add_rows(np.column_stack([-values / unit, -np.ones(count)]), -offsets / unit)
        if relaxation.maximise_relaxed(effort) == np.inf:
            return
        shares = relaxation.duals()[-count:]
        if not (total := shares.sum()) > 0:
            return
        mixture = shares @ self._values / total
        optimum = oracle.optimise(mixture[None], SEARCH_WORK, effort.untimed())
        if optimum.value[0] > -np.inf:
            floor = shares @ offsets / total - optimum.upper_bound[0] - problem.tolerance
            self._floor = max(self._floor, float(floor))
            self._evaluate(optimum.bits[0], effort)


def maximin_rule(explorer: Explorer) -> DecisionRule:
    """No portfolio's least value is above the relaxed optimum at any weights and the low scores."""
    problem = explorer.problem
    values = explorer.weights @ problem.low.T
    settled = values[:, problem.forced == 1].sum(axis=1)
    floor = -float((settled + price(problem, values[:, problem.free]).upper_bound).min())
    return DecisionRule(explorer, least_value, floor, best_in_list=maximin)


def minimax_regret_rule(explorer: Explorer) -> DecisionRule:
    return DecisionRule(explorer, greatest_regret, floor=0.0, best_in_list=None)
