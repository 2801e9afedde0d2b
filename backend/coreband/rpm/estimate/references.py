"""Proofs of a status from one reference portfolio, by branch and bound.

Take a feasible reference r. At an extreme point, let v count r's projects at their lowest and the
others at their highest, so that v r - v x is r's least lead over any x (Theorem 1). If at every
extreme point no feasible x with a project one way comes within 1000τ of v r, then r dominates all
of them. `exact.pruning.fixing` asks that of the linear relaxation alone, which is too weak where
several rows bind. Here it only clears the points that it can, and the rest are searched.
"""

import numpy as np

from coreband.rpm.arrays import Flags, Floats, to_flags
from coreband.rpm.compiled.branch_and_bound import is_finished, new_tree, next_solution
from coreband.rpm.compiled.compiling import allocating_kernel
from coreband.rpm.compiled.simplex import WORK, fix_nonbasic
from coreband.rpm.estimate.assignments import Assignment
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.prices import price, priced_at
from coreband.rpm.robustness import shortfalls

_MOST_VALUES = 200_000
"""Of extreme points times projects."""
_MOST_REFERENCES = 128


class ReferenceProver:
    def __init__(self, explorer: Explorer) -> None:
        self._problem = problem = explorer.problem
        points, free = problem.live_weights, problem.free
        self._low, self._high = points @ problem.low[free].T, points @ problem.high[free].T
        self._pricing = price(problem, (self._low + self._high) / 2)
        members = explorer.incumbents.members
        near_best, steady = map(np.argsort, shortfalls(members.totals, explorer.weights))
        positions = np.union1d(near_best[: _MOST_REFERENCES // 2], steady[: _MOST_REFERENCES // 2])
        references = to_flags(members.bits[positions], problem.size)
        self._references = references[problem.agrees(references)][:, free]
        self._leads = self._references @ self._low.T - self._pricing.upper_bound
        self._matrix = problem.scaled_rows[0].T.copy()
        self._unit = float(np.abs([self._low, self._high]).max(initial=0)) or 1.0

    @staticmethod
    def fits(explorer: Explorer) -> bool:
        problem = explorer.problem
        return 0 < len(problem.live_weights) * len(problem.free) <= _MOST_VALUES

    def refutes(self, assignment: Assignment, work: int) -> bool:
        """Whether one reference is shown to dominate every portfolio that has the assignment."""
        problem, sign = self._problem, 1 if assignment.chosen else -1
        if not len(self._references):
            return False
        variable = int(np.searchsorted(problem.free, assignment.project))
        # The reference whose worst extreme point looks best, by the relaxation at mid scores.
        losses = np.maximum(-sign * self._pricing.profits[:, variable], 0)
        reference: Flags = self._references[(self._leads + losses).min(axis=1).argmax()]
        values = np.where(reference, self._low, self._high)
        floors = values @ reference - problem.clear_lead
        pricing = priced_at(problem, values, self._pricing.prices)
        excess = pricing.upper_bound - np.maximum(-sign * pricing.profits[:, variable], 0) - floors
        # The points that the relaxation does not clear, the likeliest to fail first.
        points = np.argsort(-excess)[: np.count_nonzero(excess >= 0)]
        return _stays_below(
            values[points] / self._unit,
            floors[points] / self._unit,
            (self._matrix, problem.scaled_rows[1]),
            Assignment(variable, assignment.chosen),
            work,
        )


@allocating_kernel
def _stays_below(
    values: Floats, floors: Floats, rows: tuple[Floats, Floats], fixed: Assignment, work: int
) -> bool:
    """Whether it is proven, for each row of values, that nothing is worth more than its floor."""
    for point, floor in enumerate(floors):
        tree = new_tree(values[point], rows[0], rows[1], values.shape[1])
        fix_nonbasic(tree.tableau, fixed.project, fixed.chosen)
        if next_solution(tree, floor, work) or not is_finished(tree):
            return False
        work -= tree.tableau.counts[WORK]
    return True
