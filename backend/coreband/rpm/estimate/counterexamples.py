"""Looks for a non-dominated portfolio that has a project the way that no listed one has.

A trial takes the best portfolio with the project that way, at weights that favour it so, and asks
the oracle for a dominator. If there is one, the next trial moves the scores towards what the
dominator changed, so that the next optimum makes those exchanges itself.
"""

from collections import Counter

import numpy as np

from coreband.rpm.arrays import Floats, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.assignments import Assignment, missing_from
from coreband.rpm.estimate.explorer import SEARCH_WORK, BatchSizer, Explorer

_TRIALS_AT_ONE_WEIGHT = 6
_PLACES_BY_TRIAL = 3
"""A trial that fails puts an assignment behind so many less plausible ones."""
_MOST_PLAUSIBLE = 24


class CounterexampleSearch:
    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._trials = Counter[Assignment]()
        self._beaten_once: set[Assignment] = set()
        """Those with a trial in which a dominator had the project the other way."""
        self._scenarios: dict[Assignment, tuple[Floats, Floats]] = {}
        """The projects' values in each assignment's next trial, and their half widths."""
        self._sizer = BatchSizer(8)
        self._found = 0

    def has_tried_the_likeliest(self) -> bool:
        """Whether each of the most plausible missing assignments has had a whole trial."""
        missing = missing_from(self._explorer.incumbents.marked("checked"), self._explorer)
        return self._beaten_once.issuperset(missing[:_MOST_PLAUSIBLE])

    def improve(self, effort: Effort) -> bool:
        """Returns whether any was found."""
        before = self._found
        while not effort.spent() and self._sizer.run(self._try_some, effort):
            pass
        return self._found > before

    def _try_some(self, count: int, effort: Effort) -> int:
        """One trial for each of the next `count` assignments. Returns how many there were."""
        explorer = self._explorer
        missing = missing_from(explorer.incumbents.marked("proven"), explorer)
        trials = np.array([self._trials[each] for each in missing])
        queue_places = np.arange(len(missing)) + _PLACES_BY_TRIAL * trials
        batch = [missing[place] for place in np.argsort(queue_places)[:count]]
        if not batch:
            return 0
        scenarios = np.array([self._scenario(each) for each in batch])
        optima = explorer.oracle.optimise(scenarios, SEARCH_WORK // 10, effort.untimed())
        solved = np.flatnonzero(optima.value > -np.inf)
        reached, proven, listable = explorer.climb_for_listing(optima.bits[solved], effort)
        before, after = (to_flags(bits, explorer.problem.size) for bits in (optima.bits, reached))
        self._trials.update(batch)
        for position, place in enumerate(solved):
            values, half = self._scenarios[batch[place]]
            values += half * (after[position] * 1.0 - before[place])
            if after[position, batch[place].project] != batch[place].chosen:
                self._beaten_once.add(batch[place])
                listable[position] = False
        explorer.incumbents.offer(reached[listable], effort, proven[listable])
        self._found += int((listable & proven).sum())
        return len(batch)

    def _scenario(self, assignment: Assignment) -> Floats:
        """The next trial's values. The project's own is so large that it decides the project."""
        problem, (project, chosen) = self._explorer.problem, assignment
        sign = 1 if chosen else -1
        if not self._trials[assignment] % _TRIALS_AT_ONE_WEIGHT or not problem.half.any():
            weights = self._favourable_weights(assignment)
            values, half = problem.mid @ weights, problem.half @ weights
            if self._trials[assignment]:
                values += half * self._explorer.random.uniform(-1, 1, problem.size)
            self._scenarios[assignment] = values, half
        values = self._scenarios[assignment][0].copy()
        values[project] = sign * (np.abs(values).sum() or 1.0)
        return values

    def _favourable_weights(self, assignment: Assignment) -> Floats:
        """A random mixture of two of the surveyed weights that favour the assignment most.

        The first trial takes the best one. Each later trial draws from one more of them.
        """
        explorer, trials = self._explorer, self._trials[assignment]
        advantage = explorer.reduced_profits[:, assignment.project]
        best_first = np.argsort(-advantage if assignment.chosen else advantage)[: 1 + trials]
        # Cubing a uniform draw favours the front of the list.
        places = (len(best_first) * explorer.random.random(2) ** 3).astype(int)
        first, second = explorer.weights[best_first[places]]
        return np.asarray(first + explorer.random.random() * (second - first))
