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

from coreband.rpm import prices
from coreband.rpm.arrays import Flags, Floats, to_bits, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.decision_rules import minimax_regret_rule
from coreband.rpm.estimate.explorer import STEPS, Explorer
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.worst_case import SOLVER_ROUNDING
from coreband.rpm.feasibility import InfeasibleError, feasible_portfolio, with_binding_pots
from coreband.rpm.problem import Problem, Recommendation

_FIRST_STEPS, _MOST_STEPS = STEPS // 10, 100 * STEPS
_AT_ONCE = 8


class Losses(NamedTuple):
    """Bounds by view. They are equal where the loss is proven."""

    at_least: Floats
    at_most: Floats


class Panel:
    """`views` has each view's extreme points. The problem's own weights are not used."""

    def __init__(self, problem: Problem, views: Sequence[Floats], effort: Effort) -> None:
        points, places = np.unique(np.vstack(views), axis=0, return_inverse=True)
        self._places = np.split(places.ravel(), np.cumsum([len(each) for each in views])[:-1])
        self._centres = np.array([each.mean(axis=0) for each in views])
        tight = replace(problem, weights=points).tightened()
        feasible = feasible_portfolio(tight, effort.untimed()) if tight else None
        if tight is None or feasible is None:
            raise InfeasibleError("No portfolio keeps all the rows.")
        self._oracle = Oracle(with_binding_pots(tight, effort.share(0.1)))
        self._found = [feasible]

    @property
    def _problem(self) -> Problem:
        return self._oracle.problem

    def favourites(self, effort: Effort) -> tuple[Flags, Flags]:
        """Each view's best portfolio at its centre and mid scores, and whether that is proven."""
        values = self._centres @ self._problem.mid.T
        proven, steps = np.zeros(len(values), np.bool_), _FIRST_STEPS
        while True:
            rows = np.flatnonzero(~proven)
            for part in np.split(rows, range(_AT_ONCE, len(rows), _AT_ONCE)):
                if effort.spent() and steps > _FIRST_STEPS:
                    break
                optima = self._oracle.optimise(values[part], steps, effort.untimed())
                found = optima.value > -np.inf
                self._found += list(to_flags(optima.bits[found], self._problem.size))
                proven[part] = found & (optima.value == optima.upper_bound)
            known = np.unique(self._found, axis=0)
            self._found = list(known)
            if proven.all() or effort.spent() or (steps := 4 * steps) > _MOST_STEPS:
                return known[(values @ known.T).argmax(axis=1)], proven

    def compromise(self, effort: Effort, earlier: Recommendation | None) -> Recommendation:
        """Its score is an upper bound on its largest loss."""
        explorer = Explorer(self._problem, self._found[0], effort.memory)
        explorer.incumbents.offer(to_bits(np.array(self._found)), effort.untimed())
        explorer.seed((self._centres.mean(axis=0) @ self._problem.mid.T)[None], effort, STEPS)
        rule = minimax_regret_rule(explorer)
        if earlier:
            rule.resume(earlier)
        rule.improve(effort)
        return rule.recommend(effort)

    def losses(self, portfolio: Flags, effort: Effort) -> Losses:
        """The relaxation bounds every point, and few of a view's points then need a search.

        The portfolio need not be feasible. The bounds are true even with no time left.
        """
        problem, rounding = self._problem, SOLVER_ROUNDING * self._problem.tolerance
        points, scores = problem.weights, np.where(portfolio[:, None], problem.low, problem.high)
        start = points @ (((problem.forced == 1) * 1.0 - portfolio) @ scores)
        upper = start + prices.upper_bounds(problem, points, scores[problem.free])
        lower, steps = np.zeros(len(points)), np.full(len(points), _FIRST_STEPS)

        def note(rivals: Flags) -> None:
            for gain in (rivals * 1.0 - portfolio) @ scores:
                np.maximum(lower, points @ gain, out=lower)

        note(np.array(self._found))
        while not effort.spent():
            highest = (
                each[np.where(steps[each] <= _MOST_STEPS, upper[each], -np.inf).argmax()]
                for each in self._places
            )
            doubtful = {
                point
                for point, each in zip(highest, self._places, strict=True)
                if steps[point] <= _MOST_STEPS and upper[point] > lower[each].max() + rounding
            }
            if not doubtful:
                break
            least = min(steps[point] for point in doubtful)
            batch = np.array(sorted(each for each in doubtful if steps[each] == least)[:_AT_ONCE])
            optima = self._oracle.optimise(points[batch] @ scores.T, int(least), effort.untimed())
            found = optima.value > -np.inf
            note(to_flags(optima.bits[found], problem.size))
            # Some portfolio is feasible, so a bound of -inf would be false.
            bounds = np.where(found, start[batch] + optima.upper_bound, np.inf)
            upper[batch], steps[batch] = np.minimum(upper[batch], bounds), 4 * least
        at_least, at_most = (
            np.array([ends[each].max() for each in self._places]) for ends in (lower, upper)
        )
        at_least[at_least <= problem.tolerance] = 0
        return Losses(at_least, np.where(at_most <= at_least + rounding, at_least, at_most))

    def value_of(self, portfolio: Flags) -> float:
        """At mid scores and the mean of the views' centres."""
        return float(portfolio @ self._problem.mid @ self._centres.mean(axis=0))
