"""Bounds on what keeping to a settlement can lose.

At weights w, a rival r leads a portfolio y by at most

    g(r, y, w) = w @ (high(r less y) - low(y less r)),

at the scores that put r's projects highest and all others lowest. Those scores serve against every
y at once, so the loss is  max over r and w  of  min over y in S  of  g(r, y, w). Where starts share
their scores, that is a little more than the loss.

From below: at any allowed weights and scores, any feasible r less an upper bound on the best of S.

From above: the best of S is no worse than the mean of any mixture of its members, and g is linear
in y and in w. So for a mixture that holds each project in the share m, the loss to r is at most the
greatest g(r, m, w) over the extreme points. Where the non-dominated portfolios are all listed,
no other rival matters, and each can have the mixture that suits it best. By the minimax theorem,
the two bounds then meet. `cells` does without the list.
"""

import numpy as np

from coreband.rpm.advice.agenda.settling import QUICK, THOROUGH, Cases, Portfolios
from coreband.rpm.arrays import Bits, Flags, Floats, spread_out, to_bits, to_flags
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.scenarios import draw_weights
from coreband.rpm.highs import Programme
from coreband.rpm.problem import FREE
from coreband.rpm.robustness import extreme_values

_DRAWS = 64
_MOST_POINTS = 128
_MOST_REPLIES = 12
_MOST_RIVALS = 3
_CLOSE = 1e4
"""In units of the problem's tolerance."""


class Loss:
    """Bounds for one settlement. They are true at every moment, and each method narrows them."""

    def __init__(self, everything: Portfolios, kept: Portfolios) -> None:
        self.everything, self.kept, self._problem = everything, kept, everything.problem
        self.at_least, self.at_most = 0.0, np.inf
        self._close = _CLOSE * self._problem.tolerance
        self._replies = kept.anchor[None]
        """The members of S that have come up."""
        weights = self._problem.weights
        self._points = weights[spread_out(weights, _MOST_POINTS)]

    def bounds(self) -> tuple[float, float]:
        """What differs only by rounding is made equal."""
        at_least = self.at_least if self.at_least > self._close else 0.0
        return at_least, self.at_most if self.at_most > at_least + self._close else at_least

    def search(
        self, random: np.random.Generator, climbs: int, effort: Effort
    ) -> tuple[Cases, Floats]:
        """Cases and their losses. It starts with each settled project's scores against its side."""
        draws, forced = 2 if effort.spent() else _DRAWS, self.kept.problem.forced
        corners = np.tile(self._points, (3, 1))[: draws // 2]
        weights = np.vstack([corners, draw_weights(self._problem, draws - len(corners), random)])
        # The open projects' scores are in the middle, all highest, all lowest, or at random ends.
        leaning = random.choice([0.5, 0.5, 0, 1, np.nan], (draws, 1))
        opened = np.where(np.isnan(leaning), random.integers(2, size=(draws, len(forced))), leaning)
        shares = np.where(forced == FREE, opened, forced)
        cases = self.everything.cases_against(shares, weights, QUICK, effort)
        losses = self._try(cases, QUICK, effort)
        for row in np.argsort(-losses)[:climbs]:
            if not effort.spent():
                case, loss = self._climb(cases.at(np.array([row])), effort)
                cases, losses = cases.joined(case), np.append(losses, loss)
        return cases, losses

    def _try(self, cases: Cases, steps: int, effort: Effort) -> Floats:
        """Returns the loss in each, from below."""
        best = self.kept.best(cases.values, steps, effort)
        losses = (cases.values * cases.rivals).sum(axis=1) - best.upper_bound
        self.at_least = max(self.at_least, float(losses.max()))
        self._replies = np.vstack([self._replies, best.portfolios])
        return np.asarray(losses)

    def _climb(self, case: Cases, effort: Effort) -> tuple[Cases, float]:
        """Find the worst weights for its rival, then the best rival there, and so on."""
        rivals, reached = case.rivals, -np.inf
        for _ in range(_MOST_RIVALS):
            weights, shares, loss = self._contest(rivals[0], effort)
            if loss <= reached + self._close:
                break
            case, reached = self.everything.cases(weights[None], rivals), loss
            if effort.spent():
                break
            rivals = self.everything.cases_against(shares, weights[None], THOROUGH, effort).rivals
        return case, reached

    def bound_by_list(self, listed: Bits, rounds: int, effort: Effort) -> None:
        """`listed` are all the non-dominated portfolios. The one with the highest bound is next.

        Its mixture then bounds all the others too. A rival that is itself in S leads by nothing.
        """
        problem, forced = self._problem, self.kept.problem.forced
        held, fixed = to_bits(np.array([forced == 1, forced != FREE]))
        rivals = listed[((listed ^ held) & fixed).any(axis=1)]
        bounds, passed = np.full(len(rivals), self.at_most), 0.0
        for _ in range(rounds):
            if not len(rivals) or bounds[0] <= self.at_least + self._close or effort.spent():
                break
            shares = self._contest(to_flags(rivals[:1], problem.size)[0], effort)[1]
            scores = problem.high - 2 * shares[:, None] * problem.half
            leads = totals_of(rivals, scores) - shares @ problem.low
            bounds = np.minimum(bounds, extreme_values(leads, problem.weights)[1])
            passed = max(passed, float(bounds[0]), self.at_least)
            ahead = np.argsort(-bounds)[: (bounds > passed).sum()]
            rivals, bounds = rivals[ahead], bounds[ahead]
        self.at_most = min(self.at_most, float(bounds.max(initial=passed)))

    def _contest(self, rival: Flags, effort: Effort) -> tuple[Floats, Floats, float]:
        """For one rival: the worst weights, the best mixture, and the loss there.

        It is a matrix game of the extreme points against the members of S. Those are added one at
        a time, each the best at the weights that the game has chosen.
        """
        problem = self._problem
        scores = np.where(rival[:, None], problem.high, problem.low)
        self._replies = to_flags(np.unique(to_bits(self._replies), axis=0), problem.size)
        leads = (rival * 1.0 - self._replies) @ scores @ self._points.T
        for _ in range(_MOST_REPLIES):
            of_points, of_replies = _optimal_strategies(leads)
            weights, shares = of_points @ self._points, of_replies @ self._replies
            case = self.everything.cases(weights[None], rival[None])
            loss = self._try(case, THOROUGH, effort)[0]
            newest = (rival * 1.0 - self._replies[-1]) @ scores @ self._points.T
            if newest @ of_points >= (leads @ of_points).min() - self._close or effort.spent():
                break
            leads = np.vstack([leads, newest])
        return weights, shares, float(loss)


def _optimal_strategies(payoffs: Floats) -> tuple[Floats, Floats]:
    """Of the column player, who gains, and the row player, who pays. No bound rests on them."""
    rows, columns = payoffs.shape
    positive = 1 + (payoffs - payoffs.min()) / (np.ptp(payoffs) or 1.0)
    programme = Programme(np.ones(rows), integers=0, presolve=False)
    programme.add_rows(positive.T, np.ones(columns))
    paying, gaining = programme.maximise().solution, programme.duals()
    if paying is None or not gaining.any():
        paying, gaining = np.ones(rows), np.ones(columns)
    paying = paying.clip(0)
    return gaining / gaining.sum(), paying / paying.sum()
