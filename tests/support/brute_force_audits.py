"""What an audit must say, from every plan and one linear programme with a row for each.

It shares no code with the product, and assumes nothing about which scores suit a plan: the product
of each weight and each score is a variable of its own.
"""

import highspy
import numpy as np

from tests.support.brute_force_plans import all_plans, fits, valued_parts
from tests.support.exact_weights import weight_corners

CLOSE = 1e-7


class AuditTruth:
    """`corners` stand in for the model's own extreme points."""

    def __init__(self, model, corners=None):
        self._parts = list(valued_parts(model))
        self.feasible = [plan for plan in all_plans(model) if fits(model, plan)]
        self.corners = np.array(list(weight_corners(model)) if corners is None else corners, float)
        ends = np.array([ranges for _, ranges in self._parts], float)
        self._low, self._high = ends[..., 0], ends[..., 1]
        self._rivals = np.array([self._shares(plan) for plan in self.feasible])

    def leads(self, better, plan):
        """The least and the most by which one plan is ahead of another."""
        least, most = self._leads(self._shares(better)[None], plan)
        return least[0], most[0]

    def regret(self, plan):
        return max(0, self._leads(self._rivals, plan)[1].max())

    def dominated(self, plan):
        least, most = self._leads(self._rivals, plan)
        return bool(((least > -1e-11) & (most > 1e-11)).any())

    def central_value(self, plan, weights):
        return self._shares(plan) @ (self._low + self._high) @ weights / 2

    def shortfall(self, plan, at=None):
        """The least over all scores, and over all weights or else `at` these."""
        corners = self.corners if at is None else np.array([at])
        return _minimum(*self._programme(plan, corners))

    def allows(self, weights):
        return self._distance(None, np.eye(len(weights)), weights) < CLOSE

    def least_share(self, plan):
        """By bisection. Weights at which the plan is worth nothing do not count."""
        low, high = 0.0, 1.0
        for _ in range(22):
            middle = (low + high) / 2
            low, high = (low, middle) if self._within(plan, middle) else (middle, high)
        return high

    def nearest(self, plan, members, shares):
        """How much weight must move, at the least, before nothing is better than the plan."""
        return self._distance(plan, members, shares)

    def settling_loss(self, fund, drop):
        """The most by which the best plan that keeps to them falls behind: a programme a rival."""
        held = [{choice[0] for choice in plan} for plan in self.feasible]
        keeps = np.array([each >= set(fund) and not each & set(drop) for each in held])
        lead, matrix, limits = self._programme(None, self.corners)
        kept, loss = np.unique(self._rivals[keeps], axis=0), 0.0
        assert len(kept)
        for rival in np.unique(self._rivals[~keeps], axis=0):
            more, less = (rival - kept).clip(0), (kept - rival).clip(0)
            if ((more @ self._high - less @ self._low) @ self.corners.T).max(axis=1).min() > loss:
                rows = np.vstack([matrix, lead - self._worth(rival - kept, self.corners)])
                most = -_minimum(-lead, rows, np.r_[limits, np.zeros(len(kept))])
                loss = max(loss, most)
        return loss

    def _shares(self, plan):
        return np.array([share_in(plan) for share_in, _ in self._parts], float)

    def _leads(self, rivals, plan):
        more, less = (rivals - self._shares(plan)).clip(0), (self._shares(plan) - rivals).clip(0)
        least = (more @ self._low - less @ self._high) @ self.corners.T
        most = (more @ self._high - less @ self._low) @ self.corners.T
        return least.min(axis=1), most.max(axis=1)

    def _programme(self, plan, corners, kept=1.0):
        """The variables: t, the shares of the corners, and each score above its low end."""
        count, cells = len(corners), self._low.size
        widths = ((self._high - self._low)[..., None] * corners.T).reshape(cells, count)
        rows = [np.hstack([np.zeros((cells, 1)), -widths, np.eye(cells)])]
        if plan is not None:
            ahead = self._worth(kept * self._rivals - self._shares(plan), corners)
            rows.append(ahead - np.eye(1, ahead.shape[1]))
        scale = np.r_[0, np.ones(count), np.zeros(cells)]
        matrix = np.vstack([*rows, scale, -scale])
        return np.eye(1, len(scale))[0], matrix, np.r_[np.zeros(len(matrix) - 2), 1, -1]

    def _worth(self, shares, corners):
        above = np.repeat(shares, self._low.shape[1], axis=1)
        return np.hstack([np.zeros((len(shares), 1)), shares @ self._low @ corners.T, above])

    def _within(self, plan, share):
        no_slack, matrix, limits = self._programme(plan, self.corners, 1 - share)
        own = self._worth(self._shares(plan)[None], self.corners)[0]
        return -_minimum(-own, np.vstack([matrix, no_slack]), np.r_[limits, 0]) > CLOSE

    def _distance(self, plan, members, shares):
        no_slack, matrix, limits = self._programme(plan, self.corners)
        count = len(shares)
        sums = np.pad(members @ self.corners.T, ((0, 0), (1, self._low.size)))
        rows = np.pad(np.vstack([matrix, no_slack]), ((0, 0), (0, count)))
        apart = [np.hstack([sign * sums, -np.eye(count)]) for sign in (1, -1)]
        costs = np.r_[0 * no_slack, np.ones(count) / 2]
        return _minimum(
            costs, np.vstack([rows, *apart]), np.r_[limits, 0, shares, -np.array(shares)]
        )


def _minimum(costs, matrix, limits):
    """Over x ≥ 0 with `matrix @ x <= limits`. Infinite if there is no such x."""
    highs, count = highspy.Highs(), len(costs)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("primal_feasibility_tolerance", 1e-10)
    highs.addVars(count, np.zeros(count), np.full(count, np.inf))
    highs.changeColsCost(count, np.arange(count), costs)
    rows, columns = np.nonzero(matrix)
    starts, lower = np.searchsorted(rows, np.arange(len(matrix))), np.full(len(matrix), -np.inf)
    highs.addRows(len(matrix), lower, limits, len(rows), starts, columns, matrix[rows, columns])
    highs.run()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getInfo().objective_function_value if solved else np.inf
