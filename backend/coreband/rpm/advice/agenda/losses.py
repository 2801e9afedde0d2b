"""Bounds on what keeping to a settlement can lose.

At weights w, a rival r leads a portfolio y by at most

    g(r, y, w) = w @ (the highest values of what only r holds - the lowest of what only y holds),

at the scores that put r's projects highest and all others lowest. Those scores serve against every
y at once. So with S as in `settling`, the loss is

    the maximum over r and w of the minimum over y in S of g(r, y, w).

Where the starts of a proposal share their scores, that is an upper bound on the loss.

From below: at any allowed weights and scores, any feasible r less an upper bound on the best of S.

From above: the best of S is no worse than the mean of any mixture of its members, and g is linear
in y and in w. So for a mixture that holds each project in the share m, the loss to r is at most the
greatest g(r, m, w) over the extreme points. Where the non-dominated portfolios are all listed,
no other rival matters, and each can have the mixture that suits it best. By the minimax theorem,
the two bounds then meet. `cells` does without the list.
"""

import numpy as np

from coreband.rpm.advice.agenda.settling import QUICK, THOROUGH, Cases, FeasibleSet
from coreband.rpm.arrays import Bits, Flags, Floats, spread_out, to_bits, to_flags
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.scenarios import draw_weights
from coreband.rpm.highs import Programme
from coreband.rpm.problem import FREE
from coreband.rpm.robustness import extreme_values

_DRAWS = 64
"""How many weight vectors one search starts from."""
_MOST_POINTS, _MOST_REPLIES = 128, 12
"""The extreme points of a matrix game, and how many members of S may be added to it."""
_MOST_RIVALS = 3
"""How often `_worsen` goes on to a new rival."""
_CLOSE = 1e4
"""Bounds that differ by less than this many τ are equal."""


class Loss:
    """Bounds on the loss of one settlement, whose portfolios S are `kept`.

    The bounds are true at every moment, and each method narrows them.
    """

    def __init__(self, feasible: FeasibleSet, kept: FeasibleSet) -> None:
        self.feasible, self.kept, self._problem = feasible, kept, feasible.problem
        self.at_least, self.at_most = 0.0, np.inf
        self._close = _CLOSE * self._problem.tolerance
        self._replies = kept.anchor[None]
        """The members of S that were the best in some case so far."""
        weights = self._problem.weights
        self._points = weights[spread_out(weights, _MOST_POINTS)]

    def bounds(self) -> tuple[float, float]:
        """The lower and the upper bound. If they differ only by rounding, they are made equal."""
        at_least = self.at_least if self.at_least > self._close else 0.0
        return at_least, self.at_most if self.at_most > at_least + self._close else at_least

    def search(
        self, random: np.random.Generator, refinements: int, effort: Effort
    ) -> tuple[Cases, Floats]:
        """Raises the lower bound by looking for bad cases. Returns the cases and their losses.

        At each of some weight vectors it takes the best rival, with the projects that are settled
        in at their lowest scores, and those settled out at their highest. It then refines the worst
        few cases by `_worsen`.
        """
        draws, forced = 2 if effort.spent() else _DRAWS, self.kept.problem.forced
        corners = np.tile(self._points, (3, 1))[: draws // 2]
        weights = np.vstack([corners, draw_weights(self._problem, draws - len(corners), random)])
        # The open projects' scores are in the middle, all highest, all lowest, or at random ends.
        leaning = random.choice([0.5, 0.5, 0, 1, np.nan], (draws, 1))
        opened = np.where(np.isnan(leaning), random.integers(2, size=(draws, len(forced))), leaning)
        shares = np.where(forced == FREE, opened, forced)
        cases = self.feasible.cases_against(shares, weights, QUICK, effort)
        losses = self._losses_in(cases, QUICK, effort)
        for worst in np.argsort(-losses)[:refinements]:
            if not effort.spent():
                case, loss = self._worsen(cases.at(np.array([worst])), effort)
                cases, losses = cases.joined(case), np.append(losses, loss)
        return cases, losses

    def _losses_in(self, cases: Cases, work: int, effort: Effort) -> Floats:
        """A lower bound on the loss in each case. It also raises `at_least`."""
        best = self.kept.best(cases.values, work, effort)
        losses = (cases.values * cases.rivals).sum(axis=1) - best.upper_bound
        self.at_least = max(self.at_least, float(losses.max()))
        self._replies = np.vstack([self._replies, best.portfolios])
        return np.asarray(losses)

    def _worsen(self, case: Cases, effort: Effort) -> tuple[Cases, float]:
        """Alternates between the worst weights for the case's rival and the best rival there."""
        rivals, reached = case.rivals, -np.inf
        for _ in range(_MOST_RIVALS):
            weights, shares, loss = self._solve_game(rivals[0], effort)
            if loss <= reached + self._close:
                break
            case, reached = self.feasible.cases(weights[None], rivals), loss
            if effort.spent():
                break
            rivals = self.feasible.cases_against(shares, weights[None], THOROUGH, effort).rivals
        return case, reached

    def bound_by_list(self, listed: Bits, rounds: int, effort: Effort) -> None:
        """Lowers the upper bound, given all the non-dominated portfolios as `listed`.

        Each round takes the rival with the highest bound, and finds the mixture that suits it best.
        That mixture bounds all the other rivals too. A rival is dropped once its bound is no higher
        than one that can no longer be lowered. A rival that is itself in S leads by nothing.
        """
        problem, forced = self._problem, self.kept.problem.forced
        held, fixed = to_bits(np.array([forced == 1, forced != FREE]))
        rivals = listed[((listed ^ held) & fixed).any(axis=1)]
        bounds, established = np.full(len(rivals), self.at_most), 0.0
        for _ in range(rounds):
            if not len(rivals) or bounds[0] <= self.at_least + self._close or effort.spent():
                break
            shares = self._solve_game(to_flags(rivals[:1], problem.size)[0], effort)[1]
            scores = problem.high - 2 * shares[:, None] * problem.half
            leads = totals_of(rivals, scores) - shares @ problem.low
            bounds = np.minimum(bounds, extreme_values(leads, problem.weights)[1])
            established = max(established, float(bounds[0]), self.at_least)
            ahead = np.argsort(-bounds)[: (bounds > established).sum()]
            rivals, bounds = rivals[ahead], bounds[ahead]
        self.at_most = min(self.at_most, float(bounds.max(initial=established)))

    def _solve_game(self, rival: Flags, effort: Effort) -> tuple[Floats, Floats, float]:
        """For one rival: the worst weights, the best mixture, and the loss there.

        It is a matrix game of the extreme points against the members of S. Those are added one at
        a time, each the best at the weights that the game has chosen.
        """
        problem = self._problem
        scores = problem.scores_favouring(rival)
        self._replies = to_flags(np.unique(to_bits(self._replies), axis=0), problem.size)
        leads = (rival * 1.0 - self._replies) @ scores @ self._points.T
        for _ in range(_MOST_REPLIES):
            of_points, of_replies = _optimal_strategies(leads)
            weights, shares = of_points @ self._points, of_replies @ self._replies
            case = self.feasible.cases(weights[None], rival[None])
            loss = self._losses_in(case, THOROUGH, effort)[0]
            newest = (rival * 1.0 - self._replies[-1]) @ scores @ self._points.T
            if newest @ of_points >= (leads @ of_points).min() - self._close or effort.spent():
                break
            leads = np.vstack([leads, newest])
        return weights, shares, float(loss)


def _optimal_strategies(payoffs: Floats) -> tuple[Floats, Floats]:
    """Optimal mixed strategies: of the column player, who gains, and the row player, who pays.

    The payoffs are shifted to be positive, which makes the game a linear programme. Any mixtures
    give true bounds, so uniform ones stand in if the solver fails.
    """
    rows, columns = payoffs.shape
    positive = 1 + (payoffs - payoffs.min()) / (np.ptp(payoffs) or 1.0)
    programme = Programme(np.ones(rows), integers=0, presolve=False)
    programme.add_rows(positive.T, np.ones(columns))
    paying, gaining = programme.maximise().solution, programme.duals()
    if paying is None or not gaining.any():
        paying, gaining = np.ones(rows), np.ones(columns)
    paying = paying.clip(0)
    return gaining / gaining.sum(), paying / paying.sum()
