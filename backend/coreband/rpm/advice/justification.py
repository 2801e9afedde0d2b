"""The weights and scores under which one portfolio x falls least far behind the best.

At weights w and scores v its shortfall is the greatest V(r) − V(x) over feasible r, or 0 if that is
less. Against every r at once, the scores that suit x are the highest for its own projects and the
lowest for the others. With those fixed, each r gives a row that is linear in w:

    minimise t ≥ 0, with V(r) − V(x) ≤ t for every r, and w = Σ λ_k w_k, Σ λ_k = 1, λ ≥ 0,

where the w_k are the extreme points. Rows are added as they are needed: each round solves the
programme and looks for a better r at its solution. Fewer rows can only lower t, so every round
gives a lower bound, and the round that finds no such r gives the answer.

The starts of one proposal are projects that share one unknown score. If x holds only some of them,
neither end suits it against every rival: a high score helps a rival that starts earlier, and hurts
one that drops the proposal. That score's worth above its lowest is then a variable u of the
programme, with 0 ≤ u ≤ w · (high − low).

The rows are homogeneous in (λ, u, t). So with V(x) = 1 in place of Σ λ_k = 1, the least t is the
least shortfall for each unit of x's value (Charnes and Cooper), and t / (1 + t) the least share of
the best value.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, to_flags
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.worst_case import SOLVER_ROUNDING
from coreband.rpm.feasibility import best_by_highs
from coreband.rpm.highs import Programme
from coreband.rpm.problem import Problem

_ROWS_AT_ONCE = 8
_WORK_LIMITS = (320_000, 32_000_000)
"""Any better rival makes a row, so a long search is only for when a short one finds none."""


class ReferenceWeights(NamedTuple):
    """Weights to stay near: each row of `members` says which criteria add up to one of `shares`."""

    members: Floats
    shares: Floats

    def distance(self, weights: Floats) -> float:
        """How much weight must be moved to get from these to those."""
        return float(np.abs(self.members @ weights - self.shares).sum() / 2)


class Shortfall(NamedTuple):
    """Bounds on a least shortfall, and the weights at which the lower one was found."""

    at_least: float
    at_most: float
    weights: Floats

    @property
    def proven(self) -> bool:
        return self.at_least == self.at_most


class Justifier:
    """`listed` are feasible rivals. If they are `complete`, one of them is always the best.

    Each project's scores move with those of the one that `scores_from` names for it.
    """

    def __init__(
        self,
        problem: Problem,
        portfolio: Flags,
        listed: Bits,
        scores_from: Integers,
        *,
        complete: bool,
    ) -> None:
        self._problem, self._portfolio, self._listed = problem, portfolio, listed
        self._oracle = None if complete else Oracle(problem)
        # HiGHS gets values in this unit, about that of one project, so that they are near 1.
        self._unit = float(problem.weights.max(axis=0) @ problem.magnitude) / problem.size or 1.0
        self._rounding = SOLVER_ROUNDING * problem.tolerance / self._unit
        values, self._widths = _linear_values(problem, portfolio, scores_from)
        criteria = problem.weights.shape[1]
        values[:, :criteria] /= self._unit
        self._values, self._widths = values, self._widths / self._unit
        self._rivals: dict[bytes, Flags] = {}

    def least_shortfall(self, effort: Effort) -> Shortfall:
        programme = self._programme(np.array([-1.0]))
        least, most, point = self._solved(programme, effort) or self._unsolved()
        return Shortfall(least * self._unit, most * self._unit, self._weights(point))

    def least_share(self, effort: Effort, *, thorough: bool = True) -> Shortfall | None:
        """As a share of the best value. None if the portfolio is never worth more than nothing.

        Unless it is `thorough`, no great work goes into a share that is known to be above 0.
        """
        own = self._portfolio @ self._values
        criteria = self._problem.weights.shape[1]
        at_best = own[:criteria] + own[criteria:] @ self._widths
        worth = float((self._problem.weights @ at_best).max())
        if worth <= self._rounding:
            return None
        programme = self._programme(np.array([-1.0]), own / worth)
        least, most, point = self._solved(programme, effort, thorough=thorough) or self._unsolved()
        # The programme fixed V(x) at `worth`, so the best value is `worth + t`.
        at_least, at_most = (1 - worth / (worth + bound) for bound in (least, most))
        return Shortfall(at_least, at_most, self._weights(point))

    def nearest(self, reference: ReferenceWeights, effort: Effort) -> Floats | None:
        """The nearest weights at which no rival is better. None if none were proven to be."""
        count, variables = len(reference.shares), self._values.shape[1]
        programme = self._programme(np.append(0, -np.ones(count)))
        programme.bound_variable(variables, 0, 0)  # t = 0.
        # Each further variable is at least the distance of one sum of weights from its share.
        members = np.pad(reference.members, ((0, 0), (0, len(self._widths) + 1)))
        for sign in (1, -1):
            programme.add_rows(np.hstack([sign * members, -np.eye(count)]), sign * reference.shares)
        solved = self._solved(programme, effort)
        return self._weights(solved[2]) if solved and not solved[1] else None

    def _programme(self, profits: Floats, scale: Floats | None = None) -> Programme:
        """The programme with the rivals known so far.

        Its variables are w and u, then t and any others that have `profits`, and then λ. It has
        `scale @ (w, u) = 1`, by default with the sum of the weights on the left.
        """
        points, variables = self._problem.weights, self._values.shape[1]
        criteria, before = points.shape[1], variables + len(profits)
        programme = Programme(np.pad(profits, (variables, len(points))), 0, presolve=False)
        mixing = np.hstack([np.eye(criteria, before), -points.T])
        scaling = np.ones(criteria) if scale is None else scale
        for sign in (1, -1):
            programme.add_rows(sign * mixing, np.zeros(criteria))
            programme.add_rows(sign * scaling[None], np.array([1.0 * sign]))
        shared = len(self._widths)
        programme.add_rows(np.hstack([-self._widths, np.eye(shared)]), np.zeros(shared))
        self._add(programme, list(self._rivals.values()))
        return programme

    def _add(self, programme: Programme, rivals: list[Flags]) -> None:
        """Adds the row V(r) − V(x) ≤ t for each rival r."""
        if rivals:
            leads = (np.array(rivals) * 1.0 - self._portfolio) @ self._values
            programme.add_rows(np.column_stack([leads, -np.ones(len(leads))]), np.zeros(len(leads)))
            self._rivals |= {rival.tobytes(): rival for rival in rivals}

    def _solved(
        self, programme: Programme, effort: Effort, *, thorough: bool = True
    ) -> tuple[float, float, Floats] | None:
        """Adds rivals until none is better or the time is up. None if there is no solution.

        Returns a lower and an upper bound on t, and the last (w, u).
        """
        variables, most = self._values.shape[1], np.inf
        while (solution := programme.maximise().solution) is not None:
            point, least = solution[:variables].clip(0), max(0.0, float(solution[variables]))
            values = self._values @ point
            own = float(values @ self._portfolio)
            allowed = effort if thorough or least <= self._rounding else effort.within(0)
            rivals, upper_bound = self._better(values, own + least + self._rounding / 10, allowed)
            most = min(most, upper_bound - own)
            if not rivals or (effort.spent() and most < np.inf):
                settled = not rivals and upper_bound - own <= least + self._rounding
                least = least if least > self._rounding else 0.0
                return least, least if settled else max(most, least + self._rounding), point
            self._add(programme, rivals)
        return None

    def _unsolved(self) -> tuple[float, float, Floats]:
        """What is still true if the solver gives up."""
        return 0.0, np.inf, self._problem.centre

    def _better(self, values: Floats, floor: float, effort: Effort) -> tuple[list[Flags], float]:
        """Some new rivals that are worth more than `floor`, and an upper bound on any rival.

        It tries the list, then the oracle and then HiGHS. The bound is infinite if none was needed.
        """

        def new(found: Flags) -> list[Flags]:
            above = found[found @ values > floor]
            return [rival for rival in above if rival.tobytes() not in self._rivals]

        problem, totals = self._problem, totals_of(self._listed, values[:, None])[:, 0]
        first = np.argpartition(-totals, min(_ROWS_AT_ONCE, len(totals)) - 1)[:_ROWS_AT_ONCE]
        rivals = new(to_flags(self._listed[first], problem.size))
        if self._oracle is None:
            return rivals, float(totals.max())
        if rivals:
            return rivals, np.inf
        forced_value = float(values @ (problem.forced == 1))
        for work in _WORK_LIMITS:
            optima = self._oracle.optimise(values[None], work, effort.untimed())
            rivals = new(to_flags(optima.bits[optima.value > -np.inf], problem.size))
            upper_bound = forced_value + float(optima.upper_bound[0])
            if rivals or upper_bound <= floor or effort.spent():
                break
        if not rivals and upper_bound > floor + self._rounding / 2 and not effort.spent():
            rival, bound = best_by_highs(problem, values, effort)
            rivals = [] if rival is None else new(rival[None])
            # Some portfolio is feasible, so a bound below a known value is false.
            if forced_value + bound > totals.max() - self._rounding:
                upper_bound = min(upper_bound, forced_value + bound)
        return rivals, upper_bound

    def _weights(self, point: Floats) -> Floats:
        weights = point[: self._problem.weights.shape[1]]
        return np.asarray(weights / weights.sum())


def _linear_values(
    problem: Problem, portfolio: Flags, scores_from: Integers
) -> tuple[Floats, Floats]:
    """Each project's value as a row over w and u, and for each u its `high − low` by criterion."""
    widths = problem.high - problem.low
    sizes = widths.sum(axis=1)
    ranged = sizes > 0
    shared = np.intersect1d(scores_from[ranged & portfolio], scores_from[ranged & ~portfolio])
    members = scores_from[:, None] == shared
    ends = np.where((portfolio & ~members.any(axis=1))[:, None], problem.high, problem.low)
    return np.hstack([ends, members * sizes[:, None] / (sizes @ members)]), members.T @ widths
