"""An estimate that improves in turns, for as long as there is time and something to improve."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from coreband.rpm.compiled.bits import holders
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.counterexamples import CounterexampleSearch
from coreband.rpm.estimate.decision_rules import maximin_rule, minimax_regret_rule
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.estimate.statuses import Statuses
from coreband.rpm.problem import Earlier, SolveResult
from coreband.rpm.robustness import best_first

Listener = Callable[[SolveResult], None]

_FIRST_TURN_SECONDS = 0.6
_LONGEST_TURN_SECONDS = 8.0
_SHORTEST_TURN_SECONDS = 0.25
_LEAST_SHARE = 1 / 8


@dataclass
class _Task:
    improve: Callable[[Effort], bool]
    """Returns whether it got anywhere."""
    weight: float
    """Each turn is shared among the tasks in proportion to their `weight * share`."""
    share: float = 1.0
    """It halves with each turn in which the task gets nowhere, and is 1 again after progress."""


class Estimator:
    def __init__(
        self, explorer: Explorer, listener: Listener | None, earlier: Earlier | None
    ) -> None:
        self.listener = listener
        self._explorer = explorer
        self._maximin, self._regret = maximin_rule(explorer), minimax_regret_rule(explorer)
        if earlier and earlier.same:
            maximin = earlier.result.maximin
            self._maximin.resume(maximin._replace(score=-maximin.score))
            self._regret.resume(earlier.result.minimax_regret)
        self.too_early = not earlier or not earlier.same or earlier.result.too_early
        self._statuses = statuses = Statuses(explorer)
        self._counterexamples = CounterexampleSearch(explorer)
        self._growth = _Task(explorer.grow, 2)
        self._tasks = [
            self._growth,
            _Task(self._counterexamples.improve, 8),
            _Task(statuses.prove_by_references, 3),
            _Task(statuses.prove_by_swaps, 3),
            _Task(statuses.prove_by_search, 0.5),
            _Task(self._maximin.improve, 0.5),
            _Task(self._regret.improve, 4),
        ]
        self._turn_seconds = _FIRST_TURN_SECONDS
        self._result_seconds = 0.0
        self._latest: SolveResult | None = None
        self._exhausted = False

    def take_turn(self, effort: Effort) -> float:
        """Improve the estimate and tell the listener. Returns how long the turn was meant to be."""
        seconds = min(self._turn_seconds, self._seconds_to_spare(effort))
        self._turn_seconds = min(1.5 * self._turn_seconds, _LONGEST_TURN_SECONDS)
        self._improve(effort.within(seconds))
        began = time.monotonic()
        self._latest = self._result(effort.within(seconds / 4))
        if self.listener:
            self.listener(self._latest)
        self._result_seconds = time.monotonic() - began
        return seconds

    def finish(self, effort: Effort, began: float) -> SolveResult:
        while self._latest is None or not (
            self._exhausted or self._seconds_to_spare(effort) < _SHORTEST_TURN_SECONDS
        ):
            elapsed = time.monotonic() - began
            effort.report("Improving the estimate", elapsed / (elapsed + effort.seconds_left))
            self.take_turn(effort)
        return self._latest

    def _seconds_to_spare(self, effort: Effort) -> float:
        """The time left, less what it takes to build a result and to hand it over at the end."""
        return max(0.0, 0.95 * effort.seconds_left - 2 * self._result_seconds)

    def _improve(self, turn: Effort) -> None:
        """What a task leaves of its time goes to those after it."""
        for place, task in enumerate(self._tasks):
            if turn.spent():
                break
            to_come = sum(each.weight * each.share for each in self._tasks[place:])
            progress = task.improve(turn.share(task.weight * task.share / to_come))
            task.share = 1.0 if progress else max(task.share / 2, _LEAST_SHARE)
        gaps = self._maximin.gap or self._regret.gap
        growing = self._growth.share == 1
        self._exhausted = not growing and not gaps and bool(self._statuses.proven().all())

    def _result(self, effort: Effort) -> SolveResult:
        problem, incumbents = self._explorer.problem, self._explorer.incumbents
        # Listing one rule's portfolio can remove the other's from the list, by dominating it.
        # So the first rule is asked again.
        self._maximin.recommend(effort)
        regret = self._regret.recommend(effort)
        maximin = self._maximin.recommend(effort)
        portfolios = best_first(problem, incumbents.marked("checked"))
        self.too_early &= not self._counterexamples.has_tried_the_likeliest()
        return SolveResult(
            "estimate",
            portfolios,
            holders(portfolios, problem.size),
            self._statuses.proven(),
            maximin._replace(score=0.0 - maximin.score),  # Unlike -x, this never gives -0.0.
            regret,
            self.too_early,
        )
