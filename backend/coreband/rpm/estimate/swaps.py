"""Proofs of a status from small swaps alone.

Let a and b be disjoint sets of projects, of sizes 1 and 1, 1 and 2, or 2 and 1. Suppose that a
dominates b and uses no more of any row. A feasible portfolio that has all of b and none of a stays
feasible when it trades b for a, and what it keeps cancels out, so it is dominated. Hence every
non-dominated portfolio satisfies the clause "some of a is in, or some of b is out". It also keeps
the rows, and has no room for a worthwhile project: one that dominates the empty set.

If `dpll` shows that nothing with a project one way satisfies all that, then every non-dominated
portfolio has it the other way.

One-for-one swaps are tested in double precision. The others are tested in float32 alone: the lows
of a must exceed the highs of b by `dominance.margin_for` at every extreme point.
"""

import numpy as np

from coreband.rpm.arrays import Bits, Floats, to_bits, word_count
from coreband.rpm.compiled.bits import ONE
from coreband.rpm.compiled.compiling import inlined, kernel
from coreband.rpm.compiled.simd import WIDTH, VectorRows, as_rows, covers, load
from coreband.rpm.dominance import Scores, dominates, margin_for, scores_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.dpll import Clauses, refute
from coreband.rpm.problem import Problem

_MOST_BYTES = 300_000_000
_MOST_POINTS_FOR_TRIPLES = 256


class SwapProver:
    def __init__(self, problem: Problem) -> None:
        self._free = free = problem.free
        self._scores = scores = scores_of(problem, free)
        literals = 2 * len(free)
        never_negative = (scores.low @ problem.weights.T).min(axis=1) >= 0
        draws_on_pots = problem.usage[problem.classes][:, free].any(axis=0)
        self._clauses = Clauses(
            implied=np.zeros((literals, literals, word_count(literals)), np.uint64),
            usage=np.ascontiguousarray(problem.usage[:, free].T),
            room=problem.room,
            worthwhile=never_negative & (scores.worth > problem.tolerance) & ~draws_on_pots,
        )
        self._alone = to_bits(np.eye(len(free), dtype=np.bool_))
        self._ends: tuple[VectorRows, VectorRows] | None = None
        if 0 < len(points := problem.live_weights) <= _MOST_POINTS_FOR_TRIPLES:
            margin = margin_for(problem, points @ problem.magnitude)
            self._ends = as_rows(scores.low @ points.T - margin), as_rows(scores.high @ points.T)
        self._unlisted = list(range(len(free)))

    def list_swaps(self, effort: Effort) -> bool:
        """Goes on where it stopped. Returns whether all are listed."""
        gain = self._scores.centre.copy()
        while self._unlisted and not effort.spent():
            project = self._unlisted.pop()
            _add_pairs(self._clauses, self._scores, self._alone, project, gain)
            if self._ends:
                _add_triples(self._clauses, *self._ends, project)
        return not self._unlisted

    @staticmethod
    def fits(problem: Problem, effort: Effort) -> bool:
        return 0 < len(problem.free) ** 3 <= min(_MOST_BYTES, effort.memory // 4)

    def refutes(self, problem: Problem, project: int, chosen: bool, steps: int) -> bool:
        """Whether no non-dominated portfolio of `problem`, which may be narrower, has it so."""
        forced = problem.forcing(project, chosen).forced[self._free]
        given = 2 * np.flatnonzero(forced >= 0) + forced[forced >= 0]
        return refute(self._clauses, given, steps)


@inlined
def _forbid(implied: Bits, first: int, second: int, third: int) -> None:
    """No portfolio has all three literals. The first two may be the same."""
    for one, other, last in (
        (first, second, third),
        (first, third, second),
        (second, third, first),
    ):
        word, bit = (last ^ 1) >> 6, ONE << np.uint64((last ^ 1) & 63)
        implied[one, other, word] |= bit
        implied[other, one, word] |= bit


@kernel
def _add_pairs(clauses: Clauses, scores: Scores, alone: Bits, better: int, gain: Floats) -> None:
    """The trades of one project for `better`. `alone` has each project as a portfolio."""
    for worse in range(len(alone)):
        gains = scores.worth[better] > scores.worth[worse]
        for row in range(len(clauses.room)):
            gains &= clauses.usage[better, row] <= clauses.usage[worse, row]
        if gains and dominates(scores, alone[better], alone[worse], gain):
            _forbid(clauses.implied, 2 * better, 2 * better, 2 * worse + 1)
            _forbid(clauses.implied, 2 * worse + 1, 2 * worse + 1, 2 * better)


@kernel
def _add_triples(clauses: Clauses, low: VectorRows, high: VectorRows, single: int) -> None:
    """The trades of `single` for a pair, either way."""
    usage = clauses.usage
    for first in range(len(usage)):
        for second in range(first):
            single_wins = pair_wins = single not in (first, second)
            for row in range(len(clauses.room)):
                saving = usage[first, row] + usage[second, row] - usage[single, row]
                single_wins &= saving >= 0
                pair_wins &= saving <= 0
            column = 0
            while column < low.shape[1] and (single_wins or pair_wins):
                pair_high = load(high, first, column) + load(high, second, column)
                pair_low = load(low, first, column) + load(low, second, column)
                single_wins &= covers(load(low, single, column), pair_high)
                pair_wins &= covers(pair_low, load(high, single, column))
                column += WIDTH
            if single_wins:
                _forbid(clauses.implied, 2 * single, 2 * first + 1, 2 * second + 1)
            if pair_wins:
                _forbid(clauses.implied, 2 * single + 1, 2 * first, 2 * second)
