"""Solves a phase.

Every phase starts in the short lane. There it filters an exact ancestor if it can, or waits a
moment for one that is still being computed. Only a search moves on to the long lane. It goes on
from the phase's own last estimate, or that of an ancestor which it narrows.
"""

import time
from collections.abc import Callable
from datetime import timedelta

from coreband.errors import LimitError
from coreband.jobs.ancestors import Envelope, earlier_solution, worth_waiting_for
from coreband.jobs.control import Heartbeat
from coreband.model.effort import Effort
from coreband.model.formulation import formulate
from coreband.model.solution.measures import worth
from coreband.model.solution.results import Solution
from coreband.model.solution.solver import solve_formulation
from coreband.store.columns import now
from coreband.store.tables import PhaseRow, RequestedMethod, SessionRow
from coreband.workshop.phases.outlines import spending_of
from coreband.workshop.phases.portfolio_sets import portfolio_row
from coreband.workshop.phases.service import FollowUp
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.claims import Claim
from coreband.workshop.queue.service import UNFINISHED, lane_is_busy

LONGEST_WAIT_FOR_ANCESTOR = timedelta(seconds=2)
SHORT_LANE_SECONDS = 1.0
SEARCH_TO_STORING_RATIO = 4
MEASURING_SECONDS = 0.3


class PhaseJob:
    """`follow_up_for` may return a further write, which is made along with the final result."""

    def __init__(
        self,
        claim: Claim,
        heartbeat: Heartbeat,
        follow_up_for: Callable[[SessionRow, PhaseRow, Solution], FollowUp | None] | None = None,
    ) -> None:
        self._began = time.monotonic()
        self._follow_up_for = follow_up_for
        self._claim = claim
        self._heartbeat = heartbeat
        self._next_estimate_at = 0.0
        with claim.database.reading() as db:
            tree = PhaseTree(db, claim.session_id)
            self._phase = tree.with_id(claim.phase_id)
            self._session = db.get_one(SessionRow, claim.session_id)
            self._ancestors = list(tree.lineage(self._phase.parent))
            self._long_lane_busy = lane_is_busy(db, "long")
        model = load_phase_model(claim.database, claim.session_id, self._phase.number)
        self._formulation = formulate(model)
        lineage = [self._phase, *self._ancestors]
        self._earlier = earlier_solution(claim.database, lineage, self._formulation)

    def run(self) -> None:
        method, time_limit = self._phase.requested_method, self._phase.time_limit
        if self._earlier and self._earlier.result.exact:
            # Most filters end before the first beat, which spares every screen a fetch.
            self._heartbeat.at_next_beat(self._mark_running)
            filtered = self._solve("auto" if method == "estimate" else method, time_limit)
            self._store(filtered, final=True)
        elif self._claim.lane == "long":
            self._mark_running()
            self._store(self._solve(method, time_limit), final=True)
        elif not self._wait_for_ancestor() and not self._search_briefly():
            with self._claim.holding() as job:
                job.requeue("Waiting for a free worker", lane="long")

    def _wait_for_ancestor(self) -> bool:
        """Requeues the job if an ancestor that it could filter is unfinished.

        Returns whether it did. So it waits without holding a slot, and the end of the ancestor
        makes it due at once.
        """
        awaited = worth_waiting_for(self._claim.database, self._ancestors, self._formulation)
        if awaited is None:
            return False
        with self._claim.holding() as job:
            deadline = job.start_waiting() + LONGEST_WAIT_FOR_ANCESTOR
            if now() >= deadline:
                return False
            unfinished = PhaseTree(job.db, job.session.id).get(awaited).state in UNFINISHED
            stage = f"Waiting to filter the portfolios of phase {awaited}"
            job.requeue(stage, due_at=deadline if unfinished else None)
        return True

    def _search_briefly(self) -> bool:
        """If the long lane is busy, searches for a moment, so that the room gets a first answer.

        Returns whether that gave the final result.
        """
        method = self._phase.requested_method
        if not self._long_lane_busy or method == "exact":
            return False
        self._mark_running()
        try:
            solution = self._solve(method, min(SHORT_LANE_SECONDS, self._phase.time_limit))
        except LimitError:  # Tight rules may need longer for any portfolio at all.
            return False
        final = solution.result.exact or self._phase.time_limit <= SHORT_LANE_SECONDS
        self._store(solution, final=final)
        return final

    def _mark_running(self) -> None:
        with self._claim.holding() as job:
            job.phase.state = "running"
            job.set_stage("Starting")
            job.session.advance()

    def _solve(self, method: RequestedMethod, time_limit: float) -> Solution:
        return solve_formulation(
            self._formulation,
            self._earlier,
            method=method,
            time_limit=time_limit,
            began=self._began,
            on_progress=self._heartbeat.report,
            on_estimate=self._publish_estimate,
            cancelled=self._heartbeat.cancelled,
        )

    def _publish_estimate(self, estimate: Solution) -> None:
        """Stores a provisional result, unless that would take too much of the search's time."""
        started = time.monotonic()
        if started >= self._next_estimate_at:
            self._store(estimate, final=False)
            ended = time.monotonic()
            self._next_estimate_at = ended + SEARCH_TO_STORING_RATIO * (ended - started)

    def _store(self, solution: Solution, *, final: bool) -> None:
        measures, whole = worth(solution, self._effort_to_measure(solution))
        portfolios = portfolio_row(solution.portfolios.tobytes(), measures)
        portfolios.phase_id = self._claim.phase_id
        portfolios.envelope = Envelope.of(self._formulation).model_dump()
        spending = [each.model_dump() for each in spending_of(solution.model, solution.result)]
        result, follow_up = solution.result.model_dump() | {"regrets_cut_short": not whole}, None
        if final and self._follow_up_for:
            follow_up = self._follow_up_for(self._session, self._phase, solution)
        with self._claim.holding() as job:
            job.session.advance()
            job.db.merge(portfolios)
            phase = job.phase
            phase.method, phase.result = solution.method, result
            phase.spending, phase.result_revision = spending, job.session.revision
            if final:
                phase.state = "done"
                job.finish()
                if follow_up:
                    follow_up(job.db, job.session)

    def _effort_to_measure(self, solution: Solution) -> Effort:
        """An estimate's regrets are lower bounds anyway, so they get no more than a moment."""
        seconds = MEASURING_SECONDS
        if solution.result.exact:
            seconds += max(0, self._began + self._phase.time_limit - time.monotonic())
        return Effort(cancelled=self._heartbeat.cancelled).within(seconds)
