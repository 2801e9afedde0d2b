"""Collects non-dominated portfolios: the best in random scenarios, and then their neighbours."""

import time
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from coreband.caching import cached_property
from coreband.rpm.arrays import Bits, Flags, Floats, Integers, to_bits, to_flags
from coreband.rpm.compiled.bits import holders, payable, select
from coreband.rpm.effort import DEFAULT_MEMORY, Effort
from coreband.rpm.estimate.incumbents import Incumbents
from coreband.rpm.estimate.neighbours import Breadth, Neighbourhood
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.scenarios import draw_values, draw_weights, survey_weights
from coreband.rpm.feasibility import best_by_highs
from coreband.rpm.prices import price
from coreband.rpm.problem import Earlier, Problem
from coreband.rpm.robustness import shortfalls

SEARCH_WORK = 64_000_000
"""What one search of the oracle usually gets."""
_LONGER = 12
"""How many times as long a search gets when a status depends on it."""
_FEWEST_LISTED, MOST_LISTED = 500, 50_000
"""The range of an explorer's capacity."""
_MOST_LISTED_VALUES = 20_000_000
"""Of listed portfolios times extreme points."""
_SURVEY_WEIGHTS = 128
_MOST_REFERENCES = 16_000
_BREADTHS = (Breadth(10, 5, 30), Breadth(16, 8, 100), Breadth(28, 12, 300))
"""Once all members' neighbours have been tried, the next wider neighbourhood is used."""
_BATCH_SECONDS = 0.05
_LARGEST_BATCH = 8_192


class Explorer:
    """The state that all parts of an estimate share: the incumbents, and the problem that is left.

    `weights` is a fixed sample of the weight set, and `capacity` is how many portfolios to collect.
    """

    def __init__(self, problem: Problem, feasible: Flags, memory: int = DEFAULT_MEMORY) -> None:
        self.memory = memory
        self.random = np.random.default_rng(0)
        self.weights = survey_weights(problem, _SURVEY_WEIGHTS, self.random)
        self.incumbents = Incumbents(problem, most_remembered=memory // 512)
        self.incumbents.offer(to_bits(feasible[None]), Effort())
        # A member is held in several copies, and as a reference with a byte for each project.
        fitting = memory // 8 // (2 * problem.size + 48 * problem.low.shape[1] + 500)
        most = min(fitting, _MOST_LISTED_VALUES // len(problem.weights))
        self.capacity = min(MOST_LISTED, max(_FEWEST_LISTED, most))
        self._breadths = list(_BREADTHS)
        self._sizers = BatchSizer(16, _BATCH_SECONDS / 4), BatchSizer(16), BatchSizer(16)
        self.oracle = Oracle(problem)
        self.known_borderline = np.zeros(problem.size, np.bool_)
        """Proven so by an earlier estimate, whose witnesses are no longer marked."""
        self._neighbourhood = Neighbourhood(problem, self.weights)
        self._neighbourhood_size = len(problem.free)
        self._identical = _identical_projects(problem)

    @cached_property
    def reduced_profits(self) -> Floats:
        """By each of `weights` and project, in the linear relaxation at mid scores."""
        problem, profits = self.problem, np.zeros((len(self.weights), self.problem.size))
        profits[:, problem.free] = price(
            problem, self.weights @ problem.mid[problem.free].T
        ).profits
        return profits

    @property
    def problem(self) -> Problem:
        """With the projects that are proven fixed, and the Hall rows that the oracle has met."""
        return self.oracle.problem

    def narrow(self, problem: Problem) -> bool:
        """Go on within a smaller problem that has the same non-dominated portfolios.

        Returns False, and changes nothing, if no incumbent lies within it.
        """
        newly = np.setdiff1d(self.problem.free, problem.free)
        fixed = np.isin(np.arange(problem.size), newly)
        mask, wanted = to_bits(np.array([fixed, fixed & (problem.forced == 1)]))
        agreeing = ((self.incumbents.members.bits & mask) == wanted).all(axis=1)
        # With no member left there would be no answer, so the proof waits until one is found.
        if not agreeing.any():
            return False
        if not agreeing.all():
            self.incumbents.keep(np.flatnonzero(agreeing))
        self.oracle = Oracle(problem)
        return True

    def resume(self, earlier: Earlier, effort: Effort) -> None:
        """Start from an earlier result's portfolios. Its proven statuses hold by Corollary 1."""
        result = earlier.result
        if earlier.same and result.method != "estimate":
            self.learn_from(result.portfolios)
            return
        if earlier.same:
            surveyed = self.incumbents.members.bits
            self.incumbents.start_from(result.portfolios, proven=False)
            self.incumbents.offer_in_time(surveyed, effort)
            self.known_borderline = result.proven & ~result.settled
        else:
            sample = self.random.permutation(result.portfolios)[: self.capacity]
            # In growing parts, so that what is offered before the time runs out is kept.
            for part in np.split(sample, [256, 2_048, 16_384]):
                self.incumbents.offer_in_time(part, effort)
        settled = np.flatnonzero(result.settled & self.problem.essential)
        narrowed = self.problem.narrowed(settled, result.holders[settled] > 0)
        if not self.narrow(narrowed):
            self.incumbents.start_from(result.portfolios[:1], proven=False)
            self.narrow(narrowed)

    def learn_from(self, complete: Bits) -> None:
        """Take over the statuses of a complete set, and a uniform sample of its portfolios.

        The sample is topped up so that each borderline project is in one and missing from another.
        """
        size = self.problem.size
        sample = self.random.permutation(len(complete))[: self.capacity]
        counts, sampled = holders(complete, size), holders(complete[sample], size)
        is_settled = np.isin(counts, [0, len(complete)])
        for project in np.flatnonzero(~is_settled & np.isin(sampled, [0, len(sample)])):
            held = (complete & to_bits((np.arange(size) == project)[None])).any(axis=1)
            sample = np.union1d(sample, [held.argmax(), held.argmin()])
        self.incumbents.start_from(complete[sample], proven=True)
        settled = np.flatnonzero(self.problem.essential & is_settled)
        self.narrow(self.problem.narrowed(settled, counts[settled] > 0))

    def references(self) -> Flags:
        """The members that come closest to the best at some weights, the closest first."""
        least_behind, _ = shortfalls(self.incumbents.members.totals, self.weights)
        closest = np.argsort(least_behind)[:_MOST_REFERENCES]
        return to_flags(self.incumbents.members.bits[closest], self.problem.size)

    def grow(self, effort: Effort) -> bool:
        """Check what was found and find more, for a while. Returns whether there is more to do."""
        sampling, checking, expanding = self._sizers
        while not effort.spent():
            has_room = len(self.incumbents) < self.capacity and bool(self._breadths)
            if has_room:
                sampling.run(self._sample, effort)
            if checking.run(self._check, effort):
                continue
            if not has_room:
                return False
            if not expanding.run(self._expand, effort):
                self._breadths.pop(0)
                self.incumbents.marks["explored"] = False
        return True

    def seed(self, scenarios: Floats, effort: Effort, work: int) -> None:
        """Offer the best portfolio of each scenario, which must lie in the information set.

        A dominator is worth at most τ less in any such scenario, so a unique optimum is proven
        non-dominated. One that ties is not: the other may gain on it at other weights, by more
        than τ. So that one is put to the search for a dominator.
        """
        optima = self.oracle.optimise(scenarios, work, effort.untimed())
        found, unique = optima.value > -np.inf, optima.unique
        if not found.any() and not effort.spent():
            # The oracle is no match for very many rows.
            best, _ = best_by_highs(self.problem, scenarios[0], effort)
            self.incumbents.offer(
                to_bits(best[None]) if best is not None else optima.bits[:0], effort
            )
        optimal = found & (optima.value == optima.upper_bound)
        bits, proven = self._with_identical_shuffled(optima.bits), unique.copy()
        if (tied := optimal & ~unique).any():
            bits[tied], proven[tied] = self.oracle.climb(bits[tied], work, effort.untimed())
        self.incumbents.offer(bits[optimal], effort, proven[optimal])
        self.incumbents.offer(bits[found & ~optimal], effort)

    def climb_and_offer(self, bits: Bits, effort: Effort) -> Bits:
        """Climb from some feasible portfolios, and offer the portfolios reached."""
        reached, proven = self.oracle.climb(bits, SEARCH_WORK, effort.untimed())
        self.incumbents.offer(reached, effort, proven)
        return reached

    def climb_for_listing(self, bits: Bits, effort: Effort) -> tuple[Bits, Flags, Flags]:
        """As `Oracle.climb`, and which of the portfolios reached may be listed.

        One whose search was cut short is often dominated. If listing it would change a status, it
        gets a longer search first, and is left out if there is no time for that.
        """
        reached, proven = self.oracle.climb(bits, SEARCH_WORK, effort.untimed())
        listable, listed = np.ones(len(bits), np.bool_), self.incumbents.marked("checked")
        in_any, in_all = np.bitwise_or.reduce(listed), np.bitwise_and.reduce(listed)
        for position in np.flatnonzero(~proven):
            holds_exterior, lacks_core = reached[position] & ~in_any, ~reached[position] & in_all
            if not (holds_exterior | lacks_core).any():
                continue
            if not effort.spent():
                further, sure = self.oracle.climb(
                    reached[[position]], _LONGER * SEARCH_WORK, effort.untimed()
                )
                reached[position], proven[position] = further[0], sure[0]
                in_any, in_all = in_any | further[0], in_all & further[0]
            else:
                listable[position] = False
        return reached, proven, listable

    def offer_neighbours(self, chosen: Integers, breadth: Breadth, effort: Effort) -> None:
        """Offer the neighbours of the members at the `chosen` positions."""
        self.incumbents.marks["explored"][chosen] = True
        members = select(self.incumbents.members, chosen)
        if self._neighbourhood_size > len(self.problem.free):
            self._neighbourhood = Neighbourhood(self.problem, self.weights)
            self._neighbourhood_size = len(self.problem.free)
        found = self._neighbourhood.around(members, breadth, effort.untimed())
        found = found[payable(self.problem, found)[0]]
        self.incumbents.offer_in_time(self._with_identical_shuffled(found), effort)

    def _with_identical_shuffled(self, bits: Bits) -> Bits:
        """Identical projects trade places at random, or the searches would always pick the same."""
        if not self._identical:
            return bits
        flags = to_flags(bits, self.problem.size)
        for group in self._identical:
            free = np.intersect1d(group, self.problem.free)
            flags[:, free] = self.random.permuted(flags[:, free], axis=1)
        return to_bits(flags)

    def _sample(self, count: int, effort: Effort) -> int:
        """Offers the optima of random scenarios.

        Returns how many were new, or `count` if most were, so that the batches then grow.
        """
        known = len(self.incumbents)
        weights = draw_weights(self.problem, count, self.random)
        self.seed(draw_values(self.problem, weights, self.random), effort, SEARCH_WORK)
        new = len(self.incumbents) - known
        return count if 2 * new > count else new

    def _expand(self, count: int, effort: Effort) -> int:
        """Offers the neighbours of unexplored members. Returns how many members that was."""
        waiting = np.flatnonzero(~self.incumbents.marks["explored"])
        breadth = self._breadths[0]
        room = 1 + max(0, self.capacity - len(self.incumbents)) // breadth.kept
        chosen = self.random.permutation(waiting)[: min(count, room)]
        self.offer_neighbours(chosen, breadth, effort)
        return len(chosen)

    def _check(self, count: int, effort: Effort) -> int:
        """Searches for dominators of unchecked members. Returns how many members that was."""
        chosen = self.random.permutation(np.flatnonzero(~self.incumbents.marks["checked"]))[:count]
        reached, proven, listable = self.climb_for_listing(
            self.incumbents.members.bits[chosen], effort
        )
        self.incumbents.marks["checked"][chosen[listable]] = True
        self.incumbents.offer(reached[listable], effort, proven[listable])
        return len(chosen)


def _identical_projects(problem: Problem) -> list[list[int]]:
    """Groups of free projects that nothing tells apart."""
    groups = defaultdict(list)
    for project in problem.free.tolist():
        parts = problem.low[project], problem.high[project], problem.usage[:, project]
        groups[b"".join(part.tobytes() for part in parts)].append(project)
    return [group for group in groups.values() if len(group) > 1]


class BatchSizer:
    """Sizes the batches of a task so that each takes a moment."""

    def __init__(self, size: int, seconds: float = _BATCH_SECONDS) -> None:
        self._size, self._seconds = size, seconds

    def run(self, task: Callable[[int, Effort], int], effort: Effort) -> int:
        """Runs one batch. The task takes its size, and returns how much of it there was to do."""
        began = time.monotonic()
        done = task(self._size, effort)
        seconds = time.monotonic() - began
        if seconds > 2 * self._seconds:
            self._size = max(8, self._size // 2)
        elif seconds < self._seconds and done == self._size:
            self._size = min(2 * self._size, _LARGEST_BATCH)
        return done
