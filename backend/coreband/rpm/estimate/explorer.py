"""Collects non-dominated portfolios: the best in random scenarios, and then their neighbours."""

import time
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, to_bits, to_flags
from coreband.rpm.compiled.bits import select
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.archive import Archive
from coreband.rpm.estimate.neighbours import Breadth, Neighbourhood
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.scenarios import draw_values, draw_weights, survey_weights
from coreband.rpm.problem import Problem

MOST_LISTED = 50_000
STEPS = 200_000
_MOST_LISTED_VALUES = 20_000_000
_SURVEY_WEIGHTS = 128
_SURVEY_SIZE = 8_000
_BREADTHS = (Breadth(10, 5, 30), Breadth(16, 8, 100), Breadth(28, 12, 300))
_BATCH_SECONDS = 0.05


class Explorer:
    def __init__(self, problem: Problem, feasible: Flags) -> None:
        self.random = np.random.default_rng(0)
        self.weights = survey_weights(problem, _SURVEY_WEIGHTS, self.random)
        self.archive = Archive(problem)
        self.archive.offer(to_bits(feasible[None]), Effort())
        self._capacity = min(MOST_LISTED, _MOST_LISTED_VALUES // len(problem.weights))
        self._breadths = list(_BREADTHS)
        self._adopt(problem)

    def narrow(self, problem: Problem) -> None:
        """Go on within a smaller problem that has the same non-dominated portfolios."""
        if len(problem.free) == len(self.problem.free):
            return
        agreeing = problem.agrees(to_flags(self.archive.members.bits, problem.size))
        # With no member left there would be no answer, so the proof waits until one is found.
        if agreeing.any():
            self.archive.keep(np.flatnonzero(agreeing))
            self._adopt(problem)

    def references(self) -> Flags:
        return self.archive.strongest(self.weights, 2 * _SURVEY_SIZE)

    def survey(self, effort: Effort) -> None:
        """A quick, unchecked picture of the whole set, good enough to prune a search by."""
        for weights in np.split(self.weights, [8]):
            self.seed(weights @ self.problem.mid.T, effort, steps=STEPS // 10)
            if effort.spent():
                return
        for batch in _paced(effort, first=256):
            if len(self.archive) >= min(_SURVEY_SIZE, self._capacity) or not self._flood(
                batch, effort
            ):
                return

    def grow(self, effort: Effort) -> bool:
        """Check what was found and find more, for a while. Returns whether there is more to do."""
        for batch in _paced(effort, first=16):
            if self._check(8 * batch, effort):
                continue
            if len(self.archive) >= self._capacity or not self._breadths:
                return False
            self._sample(batch, effort)
            if not self._flood(batch, effort):
                self._breadths.pop(0)
                self.archive.marks["explored"] = False
        return True

    def _sample(self, count: int, effort: Effort) -> None:
        weights = draw_weights(self.problem, count, self.random)
        self.seed(draw_values(self.problem, weights, self.random), effort, STEPS)

    def seed(self, scenarios: Floats, effort: Effort, steps: int) -> None:
        """The scenarios lie inside the information set, so a proven optimum is non-dominated."""
        optima = self.oracle.optimise(scenarios, steps, effort.untimed())
        proven = (optima.value == optima.ceiling) & (optima.value > -np.inf)
        bits = self._with_twins_shuffled(optima.bits)
        self.archive.offer(bits[proven], effort, proven[proven])
        self.archive.offer(bits[~proven & (optima.value > -np.inf)], effort)

    def consider(self, bits: Bits, effort: Effort, patience: int = 1) -> Bits:
        """Climb from some feasible portfolios, and offer the archive where they end."""
        tops, proven = self.oracle.climb(bits, patience * STEPS, effort.untimed())
        self.archive.offer(tops, effort, proven)
        return tops

    def _adopt(self, problem: Problem) -> None:
        self.problem = problem
        self.oracle = Oracle(problem)
        self._neighbourhood = Neighbourhood(problem, self.weights)
        self._twins = _twins(problem)

    def _with_twins_shuffled(self, bits: Bits) -> Bits:
        """The oracle always breaks a tie the same way, which would favour one twin over another."""
        flags = to_flags(bits, self.problem.size)
        for twins in self._twins:
            flags[:, twins] = self.random.permuted(flags[:, twins], axis=1)
        return to_bits(flags)

    def _flood(self, count: int, effort: Effort) -> bool:
        waiting = np.flatnonzero(~self.archive.marks["explored"])
        chosen = self.random.permutation(waiting)[:count]
        self.archive.marks["explored"][chosen] = True
        members = select(self.archive.members, chosen)
        self.archive.offer(
            self._neighbourhood.around(members, self._breadths[0], effort.untimed()), effort
        )
        return len(chosen) > 0

    def _check(self, count: int, effort: Effort) -> bool:
        chosen = self.random.permutation(np.flatnonzero(~self.archive.marks["checked"]))[:count]
        self.archive.marks["checked"][chosen] = True
        self.consider(self.archive.members.bits[chosen], effort)
        return len(chosen) > 0


def _twins(problem: Problem) -> list[list[int]]:
    """Groups of free projects that nothing tells apart."""
    groups = defaultdict(list)
    for project in problem.free.tolist():
        parts = problem.low[project], problem.high[project], problem.usage[:, project]
        groups[b"".join(part.tobytes() for part in parts)].append(project)
    return [group for group in groups.values() if len(group) > 1]


def _paced(effort: Effort, first: int) -> Iterator[int]:
    """Sizes of batches that take a moment each, until the time is up."""
    size = first
    while not effort.spent():
        began = time.monotonic()
        yield size
        seconds = time.monotonic() - began
        if seconds < _BATCH_SECONDS:
            size = min(2 * size, 4_096)
        elif seconds > 3 * _BATCH_SECONDS:
            size = max(first, size // 2)
