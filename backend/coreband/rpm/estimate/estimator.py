"""An estimate that improves in turns, for as long as there is time and something to improve."""

import time
from collections.abc import Callable

from coreband.rpm.compiled.bits import holders
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.decision_rules import maximin_rule, minimax_regret_rule
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.estimate.statuses import Statuses
from coreband.rpm.problem import SolveResult
from coreband.rpm.robustness import best_first

Listener = Callable[[SolveResult], None]

_FIRST_TURN_SECONDS = 0.4
_LONGEST_TURN_SECONDS = 8.0
_SHORTEST_TURN_SECONDS = 0.25


class Estimator:
    def __init__(self, explorer: Explorer, listener: Listener | None) -> None:
        self.listener = listener
        self._explorer = explorer
        self._statuses = Statuses(explorer)
        self._maximin, self._regret = maximin_rule(explorer), minimax_regret_rule(explorer)
        self._turn_seconds = _FIRST_TURN_SECONDS
        self._latest: SolveResult | None = None
        self._exhausted = False

    def take_turn(self, effort: Effort) -> float:
        """Improve the estimate and tell the listener. Returns how long the turn was meant to be."""
        seconds = min(self._turn_seconds, 0.9 * effort.seconds_left)
        self._turn_seconds = min(1.6 * self._turn_seconds, _LONGEST_TURN_SECONDS)
        self._improve(seconds, effort)
        self._latest = self._result(effort.within(seconds / 4))
        if self.listener:
            self.listener(self._latest)
        return seconds

    def finish(self, effort: Effort, began: float) -> SolveResult:
        while self._latest is None or not (
            self._exhausted or effort.seconds_left < _SHORTEST_TURN_SECONDS
        ):
            elapsed = time.monotonic() - began
            effort.report("Improving the estimate", elapsed / (elapsed + effort.seconds_left))
            self.take_turn(effort)
        return self._latest

    def _improve(self, seconds: float, effort: Effort) -> None:
        """Each task has its own share, so that one that overruns cannot starve the next."""
        statuses = self._statuses
        growing = self._explorer.grow(effort.within(0.3 * seconds))
        if not effort.spent():
            statuses.fix_clear_projects()
        for rule in (self._maximin, self._regret):
            if not effort.spent():
                rule.improve(effort.within(0.15 * seconds))
        statuses.seek_witnesses(effort.within(0.1 * seconds))
        if not effort.spent():
            statuses.prove_by_swaps(effort.within(0.2 * seconds))
            statuses.prove_by_search(effort.within(0.1 * seconds))
        gaps = self._maximin.gap or self._regret.gap
        self._exhausted = not growing and not gaps and bool(statuses.proven().all())

    def _result(self, effort: Effort) -> SolveResult:
        problem, incumbents = self._explorer.problem, self._explorer.incumbents
        # Picking one rule's portfolio can unseat the other's, so the first is picked again.
        self._maximin.recommend(effort)
        regret = self._regret.recommend(effort)
        maximin = self._maximin.recommend(effort)
        portfolios = best_first(problem, incumbents.marked("checked"))
        return SolveResult(
            "estimate",
            portfolios,
            holders(portfolios, problem.size),
            self._statuses.proven(),
            maximin._replace(score=0.0 - maximin.score),
            regret,
        )
