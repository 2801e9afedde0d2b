"""Proves the statuses (Definition 4) that a partial list of portfolios leaves open.

A witness is a portfolio that `oracle` has proven non-dominated. A project is borderline if one
witness has it and another lacks it.

It is core or exterior if no non-dominated portfolio has it the other way. Any of these shows that:

- the rows allow no portfolio with it that way (`Problem.tightened`);
- one known portfolio dominates all that have it that way (`exact.pruning.fixing`);
- each that has it that way can be improved by a swap (`swaps`);
- the exact search with it forced that way ends, and a dominator is found for each survivor.

The project is then fixed, and later proofs work in the smaller problem. That loses nothing: it
holds every non-dominated portfolio, and so a dominator of each dominated one.
"""

from typing import NamedTuple

import numpy as np

from coreband.errors import LimitError
from coreband.rpm.arrays import Flags, to_flags
from coreband.rpm.compiled.bits import holders
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.explorer import STEPS, Explorer
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.scenarios import INSET, draw_values, draw_weights
from coreband.rpm.estimate.swaps import SwapProver
from coreband.rpm.exact.pruning.fixing import with_clear_projects_fixed
from coreband.rpm.exact.search import Search
from coreband.rpm.prices import price
from coreband.rpm.problem import FREE

_TRIALS = 8
_FAILURES_IN_A_ROW = 4
_MOST_SURVIVORS = 2_000


class Assignment(NamedTuple):
    """No surely non-dominated portfolio is known that has the project this way."""

    project: int
    chosen: bool


class Statuses:
    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._swaps: SwapProver | None = None
        self._swap_steps: dict[Assignment, int] = {}
        self._search_seconds: dict[Assignment, float] = {}

    def proven(self) -> Flags:
        with_it, without_it = self._witnessed("proven")
        problem = self._explorer.problem
        return np.asarray((problem.forced != FREE) | (with_it & without_it) | ~problem.essential)

    def fix_clear_projects(self) -> None:
        explorer = self._explorer
        explorer.narrow(with_clear_projects_fixed(explorer.problem, explorer.references()))

    def seek_witnesses(self, effort: Effort) -> None:
        """Look for counterexamples, mostly where they are likeliest."""
        unwitnessed = self._unwitnessed("proven")
        while unwitnessed and not effort.spent():
            assignment = unwitnessed[int(len(unwitnessed) * self._explorer.random.random() ** 3)]
            if self._seek_witness(assignment, effort):
                unwitnessed = self._unwitnessed("proven")

    def prove_by_swaps(self, effort: Effort) -> None:
        """The clearest projects first, since each proof helps the next."""
        explorer = self._explorer
        unwitnessed = self._unwitnessed("checked")[::-1]
        if self._swaps is None and unwitnessed and SwapProver.fits(explorer.problem, effort):
            self._swaps = SwapProver(explorer.problem)
        if not (swaps := self._swaps) or not swaps.list_swaps(effort):
            return
        problem, failures = explorer.problem, 0
        for assignment in unwitnessed:
            if effort.spent() or failures > 2 * _FAILURES_IN_A_ROW:
                break
            steps = self._swap_steps[assignment] = min(
                3 * self._swap_steps.get(assignment, 3_000), 300_000
            )
            if swaps.refutes(problem, assignment.project, assignment.chosen, steps):
                problem, failures = problem.forcing(assignment.project, not assignment.chosen), 0
            else:
                failures += 1
        explorer.narrow(problem.tightened() or problem)

    def prove_by_search(self, effort: Effort) -> None:
        """Run the exact search with a project forced the other way, the clearest project first."""
        references, failures = self._explorer.references(), 0
        for assignment in self._unwitnessed("checked")[::-1]:
            if effort.spent() or failures >= _FAILURES_IN_A_ROW:
                return
            seconds = self._search_seconds[assignment] = 2 * self._search_seconds.get(
                assignment, 0.1
            )
            try:
                self._search(assignment, references, effort.within(seconds))
                failures = 0
            except LimitError:
                failures += 1

    def _witnessed(self, mark: str) -> tuple[Flags, Flags]:
        witnesses = self._explorer.incumbents.marked(mark)
        counts = holders(witnesses, self._explorer.problem.size)
        return counts > 0, counts < len(witnesses)

    def _unwitnessed(self, mark: str) -> list[Assignment]:
        """The ways that no member with this mark has a project, the most plausible first."""
        problem = self._explorer.problem
        profits = price(problem, self._explorer.weights @ problem.mid[problem.free].T).profits
        with_it, without_it = self._witnessed(mark)
        plausibility = {
            Assignment(int(project), chosen): profit
            for chosen, known, best in ((True, with_it, profits), (False, without_it, -profits))
            for project, profit in zip(problem.free, best.max(axis=0), strict=True)
            if problem.essential[project] and not known[project]
        }
        return sorted(plausibility, key=lambda assignment: -plausibility[assignment])

    def _seek_witness(self, assignment: Assignment, effort: Effort) -> bool:
        """Optimise with the project forced, at weights and scores that favour it so. Any news?"""
        explorer, (project, chosen) = self._explorer, assignment
        problem, random, sign = explorer.problem, explorer.random, 1 if chosen else -1
        if not (forced := problem.forcing(project, chosen).tightened()):
            explorer.narrow(problem.narrowed(np.array([project]), np.array([not chosen])))
            return True
        weights = np.vstack([explorer.weights[:32], draw_weights(problem, 32, random)])
        profits = price(problem, weights @ problem.mid[problem.free].T).profits
        advantage = sign * profits[:, np.searchsorted(problem.free, project)]
        best = weights[random.choice(np.argsort(-advantage)[:4], size=(2, _TRIALS))]
        mix = random.random((_TRIALS, 1)) ** 2
        weights = (1 - mix) * best[0] + mix * best[1]
        scenarios = draw_values(problem, weights, random)
        scenarios[::2] = weights[::2] @ problem.mid.T
        end = problem.mid[project] + sign * (1 - INSET) * problem.half[project]
        scenarios[:, project] = weights @ end
        optima = Oracle(forced).optimise(scenarios, STEPS // 4, effort.untimed())
        tops, proven = explorer.oracle.climb(
            optima.bits[optima.value > -np.inf], STEPS, effort.untimed()
        )
        lasting = to_flags(tops, problem.size)[:, project] == chosen
        if not lasting.any():
            return False
        if (lasting & proven).any():
            explorer.incumbents.offer(tops[lasting & proven], effort, proven[lasting & proven])
        else:
            explorer.seed(scenarios, effort, STEPS)
            explorer.consider(tops[lasting][:1], effort, patience=20)
        return True

    def _search(self, assignment: Assignment, references: Flags, effort: Effort) -> None:
        """Every non-dominated portfolio with the project that way survives this search."""
        explorer, (project, chosen) = self._explorer, assignment
        problem = explorer.problem
        if problem.forced[project] != FREE:
            return
        if forced := problem.forcing(project, chosen).tightened():
            survivors = explorer.incumbents.unbeaten(
                Search(forced, references).finish(effort), effort
            )
            if len(survivors) > _MOST_SURVIVORS:
                raise LimitError("Too many portfolios are left to check one by one.")
            tops, proven = explorer.oracle.climb(survivors, STEPS, effort)
            explorer.incumbents.offer(tops, effort, proven)
            if (tops == survivors).all(axis=1).any():
                return
        explorer.narrow(problem.narrowed(np.array([project]), np.array([not chosen])))
