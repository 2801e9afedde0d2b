"""Several views of the weights: what each loses under one portfolio, and their compromise.

View i is the hull of the points W_i. Under portfolio x it loses

    L_i(x) = max over w in W_i, scores in their ranges, and feasible r, of V(r) - V(x).

The lead is linear in w, so the points suffice. At one point it is a knapsack, with x's projects at
their lowest scores and the others at their highest. The largest loss, max_i L_i(x), is x's greatest
regret over the union of the W_i. So the compromise, which makes it least, is that union's minimax
regret portfolio.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Flags, Floats, Integers, batches, to_bits, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.decision_rules import minimax_regret_rule
from coreband.rpm.estimate.explorer import SEARCH_WORK, Explorer
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.worst_case import SOLVER_ROUNDING, relaxed_regrets
from coreband.rpm.feasibility import InfeasibleError, feasible_portfolio, with_binding_pots
from coreband.rpm.problem import Problem, Recommendation

_FIRST_WORK, _MOST_WORK = SEARCH_WORK // 10, 100 * SEARCH_WORK
_AT_ONCE = 8


class Losses(NamedTuple):
    """Bounds by view. They are equal where the loss is proven."""

    at_least: Floats
    at_most: Floats


class ViewComparison:
    """`views` has each view's extreme points. The problem's own weights are not used."""

    def __init__(self, problem: Problem, views: Sequence[Floats], effort: Effort) -> None:
        points, places = np.unique(np.vstack(views), axis=0, return_inverse=True)
        self._points_of_view = np.split(
            places.ravel(), np.cumsum([len(each) for each in views])[:-1]
        )
        """For each view, the positions of its extreme points among the problem's weights."""
        self._centres = np.array([each.mean(axis=0) for each in views])
        tight = replace(problem, weights=points).tightened()
        feasible = feasible_portfolio(tight, effort.untimed()) if tight else None
        if tight is None or feasible is None:
            raise InfeasibleError("No portfolio keeps all the rows.")
        self._oracle = Oracle(with_binding_pots(tight, effort.share(0.1)))
        self._found = [feasible]
        """The feasible portfolios that are known so far."""

    @property
    def _problem(self) -> Problem:
        return self._oracle.problem

    def favourites(self, effort: Effort) -> tuple[Flags, Flags]:
        """Each view's best portfolio at its centre and mid scores, and whether that is proven."""
        values = self._centres @ self._problem.mid.T
        proven, work = np.zeros(len(values), np.bool_), _FIRST_WORK
        while True:
            for part in batches(np.flatnonzero(~proven), _AT_ONCE):
                if effort.spent() and work > _FIRST_WORK:
                    break
                optima = self._oracle.optimise(values[part], work, effort.untimed())
                found = optima.value > -np.inf
                self._found += list(to_flags(optima.bits[found], self._problem.size))
                proven[part] = found & (optima.value == optima.upper_bound)
            known = np.unique(self._found, axis=0)
            self._found = list(known)
            if proven.all() or effort.spent() or (work := 4 * work) > _MOST_WORK:
                return known[(values @ known.T).argmax(axis=1)], proven

    def compromise(self, effort: Effort, earlier: Recommendation | None) -> Recommendation:
        """The minimax regret portfolio of all the views. Its score bounds its largest loss."""
        explorer = Explorer(self._problem, self._found[0], effort.memory)
        explorer.incumbents.offer(to_bits(np.array(self._found)), effort.untimed())
        explorer.seed((self._centres.mean(axis=0) @ self._problem.mid.T)[None], effort, SEARCH_WORK)
        rule = minimax_regret_rule(explorer)
        if earlier:
            rule.resume(earlier)
        rule.improve(effort)
        return rule.recommend(effort)

    def losses(self, portfolio: Flags, effort: Effort) -> Losses:
        """Bounds on each view's loss under a portfolio, which need not be feasible.

        Each extreme point has a lower and an upper bound on the best rival's lead there. They start
        from the known portfolios and the linear relaxation, so they hold even with no time left.
        The oracle then narrows them, at the points that keep some view's loss in doubt.
        """
        problem, rounding = self._problem, SOLVER_ROUNDING * self._problem.tolerance
        points = problem.weights
        scores, forced_lead, upper = relaxed_regrets(problem, portfolio)
        lower, work = np.zeros(len(points)), np.full(len(points), _FIRST_WORK)

        def raise_lower_bounds(rivals: Flags) -> None:
            for gain in (rivals * 1.0 - portfolio) @ scores:
                np.maximum(lower, points @ gain, out=lower)

        def point_in_doubt(view: Integers) -> int | None:
            """The view's point with the highest upper bound, of those not yet given up on."""
            highest = view[np.where(work[view] <= _MOST_WORK, upper[view], -np.inf).argmax()]
            matters = upper[highest] > lower[view].max() + rounding
            return int(highest) if matters and work[highest] <= _MOST_WORK else None

        raise_lower_bounds(np.array(self._found))
        while not effort.spent():
            in_doubt = map(point_in_doubt, self._points_of_view)
            if not (doubtful := {point for point in in_doubt if point is not None}):
                break
            # Short searches come first. A point that stays in doubt gets four times as long next.
            least = min(work[point] for point in doubtful)
            batch = np.array(sorted(each for each in doubtful if work[each] == least)[:_AT_ONCE])
            optima = self._oracle.optimise(points[batch] @ scores.T, int(least), effort.untimed())
            found = optima.value > -np.inf
            raise_lower_bounds(to_flags(optima.bits[found], problem.size))
            # Some portfolio is feasible, so a bound of -inf would be false.
            bounds = np.where(found, forced_lead[batch] + optima.upper_bound, np.inf)
            upper[batch], work[batch] = np.minimum(upper[batch], bounds), 4 * least
        at_least = np.array([lower[view].max() for view in self._points_of_view])
        at_most = np.array([upper[view].max() for view in self._points_of_view])
        at_least[at_least <= problem.tolerance] = 0
        return Losses(at_least, np.where(at_most <= at_least + rounding, at_least, at_most))

    def value_of(self, portfolio: Flags) -> float:
        """The portfolio's value at mid scores and the mean of the views' centres."""
        return float(portfolio @ self._problem.mid @ self._centres.mean(axis=0))
