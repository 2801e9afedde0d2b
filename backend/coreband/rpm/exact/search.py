"""The dynamic programme of section 3: decide one project a round, and keep the states that matter.

A state is a choice among the projects decided so far, and a completion adds any of the others. A
state is discarded only if none of its completions is feasible and non-dominated:

- Step 2(a). It breaks a row even with every undecided project that relieves that row.
- Step 2(b), Lemma 1. Another state dominates it, and on each row uses no more, or so little that
  no completion breaks the row. Whatever completes the first then completes the second, and cancels
  out of the comparison. Two states that agree on the newest project were compared a round ago, so
  only those with it are compared with those without. A group's projects are decided in a run, and
  its own rows keep most states apart until its last, after which all are compared.
- Step 2(c), Lemma 2. Known feasible portfolios dominate every completion: see `pruning`.

While the states are few, steps 2(b) and 2(c) cost more to start than they save. They are put off
until there are enough, and all are then compared.

Dominance is transitive, so each dominated survivor has a dominator among the survivors, and step 3
need only compare those with each other. Before that, it drops those that the pots cannot pay for.

Of states that differ only in auxiliary projects, and in no use that can matter, one is enough.
"""

import time
from collections.abc import Sequence

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, spread_out, to_bits, word_count
from coreband.rpm.compiled.bits import Portfolios, join, payable, renumbered, select
from coreband.rpm.compiled.simd import WIDTH
from coreband.rpm.dominance import (
    DominanceIndex,
    build_index,
    dominance_test,
    dominators,
    non_dominated,
)
from coreband.rpm.effort import DEFAULT_MEMORY, Effort, OutOfMemoryError
from coreband.rpm.exact.pruning.corners import corner_pruner
from coreband.rpm.exact.pruning.lookup import Pruner, prune
from coreband.rpm.exact.pruning.references import ReferencePruner
from coreband.rpm.prices import Pricing, price
from coreband.rpm.problem import LARGEST_USAGE, Problem

_FEWEST_TO_COMPARE = 192
"""Steps 2(b) and 2(c) are put off while a round has fewer states."""
_SIZE_BEFORE_CLARITY = 0.25
"""In the order of deciding, the weight of a project's size against its reduced profit."""
_STEPS_BY_REFERENCE, _MOST_STEPS = 200, 2_000_000
"""How many steps the step functions of `bounds` may have."""
_MEMORY_FOR_STATES = 0.7
"""A share of the memory limit."""
_MOST_BOUNDED_VALUES = 2_500_000
"""Of extreme points times projects. Beyond that, preparing step 2(c) alone takes seconds."""
_MEMORY_BY_BOUNDED_VALUE = 400
"""Each takes about 100 bytes, and the states need the rest."""


class Search:
    """Lists the non-dominated portfolios, given feasible `references`, strongest first.

    `by_corners` allows `pruning.corners`, which is stronger where it applies but slower to prepare.
    Bit k of a state stands for the k-th project in the order of deciding.
    """

    def __init__(
        self,
        problem: Problem,
        references: Flags,
        *,
        by_corners: bool = True,
        memory: int = DEFAULT_MEMORY,
    ) -> None:
        probes = problem.weights[spread_out(problem.weights, WIDTH)]
        pricing = price(problem, probes @ problem.mid[problem.free].T)
        self._order = order = _deciding_order(problem, pricing)
        self._ends_group = _ends_of_groups(problem, order)
        row_prices = _row_prices(problem, pricing)
        # The dominance index has room for only the first few rows, so the dearest go first.
        dearest = np.argsort(-row_prices / problem.row_scales)
        self._problem = problem = problem.with_rows(dearest)
        self._test = dominance_test(problem, order, row_prices[dearest])
        self._pruner = _choose_pruner(problem, order, references, by_corners, memory)
        self._states = Portfolios(
            np.zeros((1, word_count(len(order))), np.uint64),
            np.zeros((1, problem.low.shape[1])),
            np.zeros((1, len(dearest)), np.int64),
        )
        self._bits = to_bits(np.eye(len(order), dtype=np.bool_))
        self._most, self._harmless = _limits_by_round(problem, order)
        self._decided = 0
        self._compared = True
        """Whether the last round ran step 2(b), so that no state now dominates another."""
        self._round_seconds = 0.0

    @property
    def rounds_left(self) -> int:
        return len(self._order) - self._decided if len(self._states.bits) else 0

    @property
    def fraction_done(self) -> float:
        """Late rounds hold far more states than early ones, so they count for more."""
        return (1 - self.rounds_left / max(1, len(self._order))) ** 3

    @property
    def least_seconds_left(self) -> float:
        """An optimistic guess. It counts processor time, so a busy machine does not inflate it."""
        return self._round_seconds * self.rounds_left / 3

    def advance(self, effort: Effort) -> None:
        """One round of step 2. After an error the search cannot go on."""
        effort.check()
        self._check_memory(effort)
        began = time.thread_time()
        project = self._order[self._decided]
        bit = self._bits[self._decided]
        self._decided += 1
        without = self._states
        taking = Portfolios(
            without.bits | bit,
            without.totals + self._problem.mid[project],
            without.use + self._problem.usage[:, project],
        )
        sides = without, taking
        # Step 2(a).
        passed = [(side.use <= self._most[self._decided]).all(axis=1) for side in sides]
        comparing = 2 * len(without.bits) >= _FEWEST_TO_COMPARE or self._decided == len(self._order)
        if comparing:
            self._prune(sides, passed, project, effort)

        def promising(side: int) -> Portfolios:
            return select(sides[side], passed[side].nonzero()[0])

        # Step 2(b). States on one side were compared a round ago, unless that was put off.
        if comparing and self._compared:
            indexes = effort.each(
                lambda side: build_index(self._test, promising(side)),
                len(sides),
                together=len(without.bits) > 1_000,
            )
            self._states = self._undominated(indexes, effort)
        else:
            self._states = join(promising(0), promising(1))
        if comparing and (self._ends_group[self._decided - 1] or not self._compared):
            self._states = self._undominated([build_index(self._test, self._distinct())], effort)
        self._compared = comparing
        self._round_seconds = time.thread_time() - began

    def finish(self, effort: Effort) -> Bits:
        """The remaining rounds, then step 3."""
        while self.rounds_left:
            self.advance(effort)
        problem = self._problem
        bits = renumbered(self._states.bits, self._order, problem.size)
        bits |= to_bits((problem.forced == 1)[None])
        kept = np.flatnonzero(payable(problem, bits)[0])
        if problem.auxiliary is not None:
            kept = kept[_firsts(bits[kept], problem.identities(bits[kept]))]
        states = self._states._replace(use=np.zeros((len(bits), 0), np.int64))
        test = dominance_test(problem, self._order)
        return np.asarray(bits[kept[non_dominated(test, select(states, kept), effort)]])

    def _distinct(self) -> Portfolios:
        """One of each set of states that differ only in auxiliary projects and harmless use."""
        states, auxiliary = self._states, self._problem.auxiliary
        if auxiliary is None:
            return states
        identities = states.bits & to_bits(~auxiliary[None, self._order])
        use = np.maximum(states.use, self._harmless[self._decided]).view(np.uint64)
        return select(states, _firsts(states.bits, np.hstack([identities, use])))

    def _prune(
        self, sides: Sequence[Portfolios], passed: list[Flags], project: int, effort: Effort
    ) -> None:
        """Step 2(c): clear the flags of the states that cannot win."""
        if self._pruner:
            next_use = self._problem.usage[:, project]
            table = self._pruner.bounds.after(self._decided, sides[0].use, next_use, effort)
            lookup = self._pruner.advance(self._decided)
            for side, flags in zip(sides, passed, strict=True):
                prune(lookup, table, side, flags, effort)

    def _undominated(self, sides: list[DominanceIndex], effort: Effort) -> Portfolios:
        """Step 2(b). Two sides are compared with each other, and a single one with itself."""
        harmless, kept = self._harmless[self._decided], []
        for own, other in zip(sides, reversed(sides), strict=True):
            above = dominators(self._test, other, own.portfolios, effort, harmless)
            kept.append(select(own.portfolios, (above < 0).nonzero()[0]))
        return join(*kept)

    def _check_memory(self, effort: Effort) -> None:
        """A round holds about seven copies of the states, and two trees over them."""
        states = self._states
        needed = 7 * sum(part.nbytes for part in states) + 5 * states.bits.nbytes
        if needed + 350 * len(states.bits) > _MEMORY_FOR_STATES * effort.memory:
            raise OutOfMemoryError("The memory limit was reached.")


def _deciding_order(problem: Problem, pricing: Pricing) -> Integers:
    """Projects with large reduced profits go first, since one of their two branches soon ends.

    Large projects also go early, since the bounds are tighter over small ones. A group stays whole.
    """
    sizes = pricing.prices.mean(axis=0) @ np.abs(problem.usage[:, problem.free])
    priority = np.abs(pricing.profits).mean(axis=0) + _SIZE_BEFORE_CLARITY * sizes
    if problem.groups is None:
        return problem.free[np.argsort(-priority, kind="stable")]
    groups = problem.groups[problem.free]
    return problem.free[np.lexsort([groups, -np.bincount(groups, priority)[groups]])]


def _limits_by_round(problem: Problem, order: Integers) -> tuple[Integers, Integers]:
    """Two limits on a state's use, each by the number of projects decided and then by row.

    Above the first, every completion breaks the row. Up to the second, no completion does, so such
    use is harmless. No use of a class of spending is harmless, since the pots may be unable to pay.
    """
    undecided = np.zeros((len(order) + 1, len(problem.room)), np.int64)
    undecided[1:] = problem.usage[:, order[::-1]].T
    most = problem.room - np.minimum(undecided, 0).cumsum(axis=0)[::-1]
    harmless = problem.room - np.maximum(undecided, 0).cumsum(axis=0)[::-1]
    return most, np.where(problem.classes, -LARGEST_USAGE, harmless)


def _ends_of_groups(problem: Problem, order: Integers) -> Flags:
    """Which projects in the order are the last of a group of several."""
    if problem.groups is None:
        return np.zeros(len(order), np.bool_)
    same = np.diff(problem.groups[order], prepend=-1, append=-1) == 0
    return np.asarray(same[:-1] & ~same[1:])


def _firsts(bits: Bits, keys: Bits) -> Integers:
    """The position of one portfolio for each distinct key: one with the most projects."""
    fullest = np.argsort(-np.bitwise_count(bits).sum(axis=1, dtype=np.int64), kind="stable")
    rows = np.ascontiguousarray(keys[fullest]).view(f"V{keys.itemsize * keys.shape[1]}")
    return np.asarray(fullest[np.unique(rows, return_index=True)[1]])


def _row_prices(problem: Problem, pricing: Pricing) -> Floats:
    """The factors that turn each row's use into a coordinate of the dominance index.

    They affect only speed. A row that seldom binds gets a floor, so that it still counts.
    """
    least = 0.1 * np.abs(problem.mid).mean() * problem.row_scales
    return np.asarray(3 * np.maximum(pricing.prices.mean(axis=0), least))


def _choose_pruner(
    problem: Problem, order: Integers, references: Flags, by_corners: bool, memory: int
) -> Pruner | None:
    values = len(problem.live_weights) * len(order)
    most = min(_MOST_BOUNDED_VALUES, memory // _MEMORY_BY_BOUNDED_VALUE)
    if not 0 < values <= most or not len(references):
        return None
    steps = min(_MOST_STEPS, _STEPS_BY_REFERENCE * (500 + len(references)))
    corners = corner_pruner(problem, order, references, steps) if by_corners else None
    return corners or ReferencePruner(problem, order, references, steps)
