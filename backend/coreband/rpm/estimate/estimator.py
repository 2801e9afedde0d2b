"""An estimate that can be read at any time, and improved for as long as there is time."""

from coreband.rpm.compiled.bits import holders
from coreband.rpm.effort import Effort
from coreband.rpm.estimate import adversaries
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.estimate.rules import DecisionRule, maximin_floor
from coreband.rpm.estimate.statuses import Statuses
from coreband.rpm.listing import best_first
from coreband.rpm.outcome import Outcome


class Estimator:
    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._statuses = Statuses(explorer)
        self._maximin = DecisionRule(
            explorer, adversaries.least_value, maximin_floor(explorer.problem)
        )
        self._regret = DecisionRule(explorer, adversaries.greatest_regret, floor=0.0)
        self.finished = False
        """Nothing is left to improve."""

    def improve(self, seconds: float, effort: Effort) -> None:
        """Share about `seconds` among the tasks. One that has nothing to do passes its time on."""
        turn, statuses = effort.within(seconds), self._statuses
        growing = self._explorer.grow(turn.share(0.35))
        if not turn.spent():
            statuses.fix_clear_projects()
            statuses.hunt(turn.share(0.15))
        self._maximin.improve(turn.share(0.2))
        self._regret.improve(turn.share(0.25))
        if not turn.spent():
            statuses.prove_by_swaps(turn.share(0.5), patience=effort.within(2 * seconds))
            statuses.prove_by_search(turn)
        gaps = self._maximin.gap or self._regret.gap
        self.finished = not growing and not gaps and bool(statuses.proven().all())

    def outcome(self, effort: Effort) -> Outcome:
        problem, archive = self._explorer.problem, self._explorer.archive
        # Picking one rule's portfolio can unseat the other's, so the first is picked again.
        self._maximin.pick(effort)
        regret = self._regret.pick(effort)
        maximin = self._maximin.pick(effort)
        portfolios = best_first(problem, archive.marked("checked"))
        return Outcome(
            "estimate",
            portfolios,
            holders(portfolios, problem.size),
            self._statuses.proven(),
            maximin._replace(score=-maximin.score + 0.0),
            regret,
        )
