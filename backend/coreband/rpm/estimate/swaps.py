"""Proofs of a status from small swaps alone.

Let a and b be disjoint sets of projects. Suppose that a dominates b, and uses no more of any row
than b does, plus what a portfolio surely has left of it. If that portfolio has all of b and none of
a, it stays feasible when it trades b for a, and what it keeps cancels out, so it is dominated.

So give each literal a vector of what undoing it gains. For "j is out" that is j's lowest value at
each extreme point, and minus its use of each row. For "j is in" it is minus j's highest values, and
its use. No non-dominated portfolio has literals whose vectors sum to a gain in every component. If
`dpll` shows that every feasible portfolio with a project one way has up to four such literals, then
every non-dominated portfolio has it the other way.

Swaps of one for one get the exact test of dominance. For the others each gain is rounded down to
whole units, after a margin is taken off each value: enough for the strict gain at the centre.
"""

import numpy as np

from coreband.rpm.arrays import Bits, Floats, Integers, to_bits, word_count
from coreband.rpm.compiled.bits import flip
from coreband.rpm.compiled.compiling import kernel
from coreband.rpm.dominance import Scores, dominates, scores_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.assignments import Assignment
from coreband.rpm.estimate.dpll import Clauses, refute
from coreband.rpm.prices import price
from coreband.rpm.problem import Problem
from coreband.rpm.robustness import extreme_values

_UNITS = 512
"""Gains are whole numbers of at most about this size."""
_MOST_POINTS = 256
_MOST_BYTES = 60_000_000


class SwapProver:
    def __init__(self, problem: Problem, effort: Effort) -> None:
        # `dpll` wants the best projects first.
        profits = price(problem, (problem.mid[problem.free] @ problem.centre)[None]).profits[0]
        self._free = free = problem.free[np.argsort(-profits)]
        self.size = len(free)
        self._scores = scores = scores_of(problem, free)
        usage = np.ascontiguousarray(problem.usage[:, free].T)
        units = _units(usage)
        gains = _gains(problem, scores, usage, units, _most_bytes(effort))
        largest = np.abs(gains).max(axis=0, initial=0)
        least = extreme_values(scores.low, problem.weights)[0]
        # Any more spending may be what the pots cannot pay, so no class has room to spare.
        draws_on_pots = usage[:, problem.classes].any(axis=1)
        self._clauses = Clauses(
            implied=np.zeros((2 * self.size, word_count(2 * self.size)), np.uint64),
            gains=np.vstack([gains, np.zeros_like(largest)]),
            completing=_completing(gains, largest),
            zero=np.cumsum(2 * largest + 1) - largest - 1,
            largest=largest,
            units=np.where(problem.classes, 2**62, units),
            usage=usage,
            room=problem.room,
            worthwhile=(least >= 0) & (scores.worth > problem.tolerance) & ~draws_on_pots,
        )
        self._unlisted = list(range(self.size))

    @staticmethod
    def fits(problem: Problem, effort: Effort) -> bool:
        size = len(problem.free)
        return 0 < size * (size + 64 * len(problem.limits)) <= _most_bytes(effort)

    def list_swaps(self, effort: Effort) -> bool:
        """Those of one for one. Goes on where it stopped, and returns whether all are listed."""
        alone, gain = to_bits(np.eye(self.size, dtype=np.bool_)), self._scores.centre.copy()
        while self._unlisted and not effort.spent():
            _add_swaps(self._clauses, self._scores, alone, self._unlisted.pop(), gain)
        return not self._unlisted

    def refutes(self, problem: Problem, assignment: Assignment, work: int) -> bool:
        """Whether no non-dominated portfolio of `problem`, which may be narrower, has it so."""
        forced = problem.forced[self._free]
        given = 2 * np.flatnonzero(forced >= 0) + forced[forced >= 0]
        literal = 2 * int(np.argmax(self._free == assignment.project)) + assignment.chosen
        return refute(self._clauses, given, literal, work)


def _units(usage: Integers) -> Integers:
    """How much of each row one unit of gain is.

    It is the entries' common divisor, which loses nothing, or a multiple of it if that is too fine.
    """
    divisors = np.maximum(np.gcd.reduce(usage, axis=0), 1)
    return np.asarray(divisors * (1 + np.abs(usage).max(axis=0) // divisors // (_UNITS + 1)))


def _most_bytes(effort: Effort) -> int:
    return min(_MOST_BYTES, effort.memory // 8)


def _gains(
    problem: Problem, scores: Scores, usage: Integers, units: Integers, most_bytes: int
) -> Integers:
    """By literal and component: what undoing the literal gains, in whole units, rounded down.

    It has no components if the tables would be too large. Only swaps of one for one are then used.
    """
    points = problem.live_weights
    entries = (len(points) + (np.abs(usage).max(axis=0) / units).sum() / _UNITS) * 2 * _UNITS
    if not len(points) or entries * len(usage) / 4 > most_bytes or len(points) > _MOST_POINTS:
        return np.zeros((2 * len(usage), 0), np.int64)
    margin = (1e3 + 2 * len(problem.weights)) * problem.tolerance
    values = np.stack([scores.low, -scores.high], axis=1) @ points.T - margin
    values = np.floor(values * _UNITS / np.abs(values).max()).astype(np.int64)
    rows = np.stack([-usage, usage], axis=1) // units
    return np.concatenate([values, rows], axis=2).reshape(2 * len(usage), -1)


def _completing(gains: Integers, largest: Integers) -> Bits:
    """For each component and each amount, the opposites of the literals that gain at least that.

    The last entry has every literal.
    """
    opposites = gains[np.arange(len(gains)) ^ 1]
    tables = [
        to_bits(opposites[:, component] >= np.arange(-size, size + 1)[:, None])
        for component, size in enumerate(largest)
    ]
    return np.vstack([*tables, to_bits(np.ones((1, len(gains)), np.bool_))])


@kernel
def _add_swaps(clauses: Clauses, scores: Scores, alone: Bits, better: int, gain: Floats) -> None:
    """The trades of one project for `better`. `alone` has each project as a portfolio."""
    for worse in range(len(alone)):
        gains = scores.worth[better] > scores.worth[worse]
        for row in range(len(clauses.room)):
            gains &= clauses.usage[better, row] <= clauses.usage[worse, row]
        if worse == better or (gains and dominates(scores, alone[better], alone[worse], gain)):
            flip(clauses.implied[2 * better], 2 * worse)
            flip(clauses.implied[2 * worse + 1], 2 * better + 1)
