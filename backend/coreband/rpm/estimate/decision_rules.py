"""The decision rules of section 4.3 over all feasible portfolios, with no need to list them.

Both minimise a worst-case loss L(x): the least value negated, or the greatest regret. For a
candidate x, `worst_case` gives an upper bound on L(x), and scenarios k with

    L(y) >= offsets[k] - values[k] @ y    for every portfolio y.

The least L is thus at most the best candidate's bound, and at least the optimum of the programme
"minimise t with t >= offsets[k] - values[k] @ y for all k, and y feasible", whose y is the next
candidate. The gap is the difference. Any subset of the scenarios and any relaxation keep the lower
bound true. Fixing proven projects does too, since a dominator of y never loses more than y.
"""

from collections.abc import Callable

import numpy as np

from coreband.rpm.arrays import Bits, Flags, to_bits, to_flags
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.explorer import Explorer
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


class DecisionRule:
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
        self._offsets, self._values = np.zeros(0), np.zeros((0, explorer.problem.size))
        self._losses: dict[bytes, float] = {}
        self._best = np.zeros(0, np.uint64)
        self._loss = np.inf

    @property
    def gap(self) -> float:
        gap = self._loss - self._floor
        return gap if gap > SOLVER_ROUNDING * self._explorer.problem.tolerance else 0.0

    def improve(self, effort: Effort) -> None:
        self._try_listed(effort.share(0.3))
        while self.gap and self._try_all(effort) and not effort.spent():
            pass

    def recommend(self, effort: Effort) -> Recommendation:
        """The best so far. Among ties it is one that nothing known dominates, and is listed."""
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
        top = explorer.incumbents.dominator_or_self(
            explorer.consider(self._best[None], effort)[0], effort.untimed()
        )
        # What dominates a portfolio never loses more than it does.
        self._best, self._loss = top, min(self._evaluate(top, effort), self._loss)
        return Recommendation(self._best, self._loss, self.gap)

    def _flags(self, portfolio: Bits) -> Flags:
        return np.asarray(to_flags(portfolio[None], self._explorer.problem.size)[0])

    def _evaluate(self, portfolio: Bits, effort: Effort) -> float:
        if (key := portfolio.tobytes()) not in self._losses:
            worst = self._worst_case(self._explorer.problem, self._flags(portfolio), effort)
            self._losses[key] = worst.at_most
            self._remember(worst)
        if self._losses[key] < self._loss:
            self._best, self._loss = portfolio, self._losses[key]
        return self._losses[key]

    def _remember(self, worst: WorstCase) -> None:
        scenarios = np.column_stack([worst.offsets, worst.values])
        scenarios = np.vstack([scenarios, np.column_stack([self._offsets, self._values])])
        newest = np.sort(np.unique(scenarios, axis=0, return_index=True)[1])[:_MOST_SCENARIOS]
        self._offsets, self._values = scenarios[newest, 0], scenarios[newest, 1:]

    def _try_listed(self, effort: Effort) -> None:
        """The incumbents are cheap candidates. One is tried even with no time left."""
        explorer = self._explorer
        members = explorer.incumbents.members
        steady = np.argsort(shortfalls(members.totals, explorer.weights)[1])[:_MOST_CANDIDATES]
        candidate = members.bits[steady[0]]
        while True:
            self._evaluate(candidate, effort)
            if not len(self._offsets):
                return
            losses = (self._offsets - totals_of(members.bits[steady], self._values.T)).max(axis=1)
            candidate = members.bits[steady[losses.argmin()]]
            if candidate.tobytes() in self._losses or effort.spent():
                return

    def _try_all(self, effort: Effort) -> bool:
        """One step of the MILP. Returns whether it gave a new candidate."""
        problem = self._explorer.problem
        if not len(self._offsets):
            return False
        offsets = self._offsets - self._values[:, problem.forced == 1].sum(axis=1)
        values = self._values[:, problem.free]
        # The last variable is how far the loss lies above the floor.
        unit = float(np.abs(values).max(initial=0)) or 1.0
        programme = PortfolioProgramme(problem, np.append(np.zeros(len(problem.free)), -1.0))
        rows = np.column_stack([-values / unit, -np.ones(len(values))])
        programme.add_rows(rows, (self._floor - offsets) / unit)
        relaxed = programme.maximise_relaxed()
        portfolio, upper_bound = programme.best_portfolio(effort)
        upper_bound = min(upper_bound, relaxed)
        floor = self._floor + max(0.0, -upper_bound * unit)
        # A lower bound above a loss that is attained would be the solver's error.
        if floor < self._loss + SOLVER_ROUNDING * problem.tolerance:
            self._floor = floor
        if portfolio is None:
            return False
        candidate = to_bits(portfolio[None])[0]
        new = candidate.tobytes() not in self._losses
        self._evaluate(candidate, effort)
        return new


def maximin_rule(explorer: Explorer) -> DecisionRule:
    """No portfolio's least value is above the relaxed optimum at any weights and the low scores."""
    problem = explorer.problem
    values = explorer.weights @ problem.low.T
    settled = values[:, problem.forced == 1].sum(axis=1)
    floor = -float((settled + price(problem, values[:, problem.free]).upper_bound).min())
    return DecisionRule(explorer, least_value, floor, best_in_list=maximin)


def minimax_regret_rule(explorer: Explorer) -> DecisionRule:
    return DecisionRule(explorer, greatest_regret, floor=0.0, best_in_list=None)
