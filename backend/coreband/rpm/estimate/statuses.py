"""Proves the statuses (Definition 4) that a partial list of portfolios leaves open.

A witness is a portfolio that `oracle` has proven non-dominated. A project is borderline if one
witness has it and another lacks it.

It is core or exterior if no non-dominated portfolio has it the other way. Any of these shows that:

- the rows allow no portfolio with it that way (`Problem.tightened`);
- one known portfolio dominates all that have it that way (`references`);
- each that has it that way can be improved by a swap (`swaps`);
- the exact search with it forced that way ends, and a dominator is found for each survivor.

The project is then fixed, and later proofs work in the smaller problem. That loses nothing: it
holds every non-dominated portfolio, and so a dominator of each dominated one.
"""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from coreband.errors import LimitError
from coreband.rpm.arrays import Flags
from coreband.rpm.compiled.bits import holders
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.assignments import Assignment, missing_from
from coreband.rpm.estimate.explorer import SEARCH_WORK, Explorer
from coreband.rpm.estimate.references import ReferenceProver
from coreband.rpm.estimate.swaps import SwapProver
from coreband.rpm.exact.search import Search
from coreband.rpm.problem import FREE

Prover = Callable[[Assignment, int], bool]
"""Whether it is shown, within so much work, that no non-dominated portfolio has the assignment."""

_FIRST_WORK = 20_000_000
_MOST_WORK = 400_000_000
"""An attempt cannot be cancelled, so it stays under a second."""
_WORK_BY_SECOND = 500_000_000
_PLACES_BY_FAILURE = 16
"""An assignment goes back in the queue by this many places, tripled with each failure."""
_MOST_SURVIVORS = 2_000


class Statuses:
    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._swaps: SwapProver | None = None
        self._failures = {
            method: Counter[Assignment]() for method in ("references", "swaps", "search")
        }

    def proven(self) -> Flags:
        problem, known = self._explorer.problem, self._explorer.known_borderline
        # A status is read off the list, so an earlier proof counts only while the list shows it.
        borderline = self._varies_among("proven") | known & self._varies_among("checked")
        return np.asarray((problem.forced != FREE) | borderline | ~problem.essential)

    def _varies_among(self, mark: str) -> Flags:
        portfolios = self._explorer.incumbents.marked(mark)
        counts = holders(portfolios, self._explorer.problem.size)
        return (counts > 0) & (counts < len(portfolios))

    def prove_by_references(self, effort: Effort) -> bool:
        """Returns whether anything was proven, as do the other two."""
        if not self._open() or not ReferenceProver.fits(self._explorer):
            return False
        return self._prove(ReferenceProver(self._explorer).refutes, "references", effort)

    def prove_by_swaps(self, effort: Effort) -> bool:
        explorer = self._explorer
        if not self._open() or not SwapProver.fits(explorer.problem, effort):
            return False
        # Its tables take long to build, so they are kept until a tenth of the projects is fixed.
        if self._swaps is None or self._swaps.size > 1.1 * len(explorer.problem.free):
            self._swaps = SwapProver(explorer.problem, effort)
        swaps = self._swaps
        return swaps.list_swaps(effort) and self._prove(
            lambda assignment, work: swaps.refutes(explorer.problem, assignment, work),
            "swaps",
            effort,
        )

    def prove_by_search(self, effort: Effort) -> bool:
        references = self._explorer.references()

        def refutes(assignment: Assignment, work: int) -> bool:
            with suppress(LimitError):
                return self._search(assignment, references, effort.within(work / _WORK_BY_SECOND))
            return False

        return self._prove(refutes, "search", effort.on_one_thread())

    def _open(self) -> list[Assignment]:
        """The assignments still to be refuted, least plausible first: each proof helps the next."""
        return missing_from(self._explorer.incumbents.marked("checked"), self._explorer)[::-1]

    def _prove(self, refutes: Prover, method: str, effort: Effort) -> bool:
        """An attempt that fails goes back in the queue, and has three times the work next."""
        explorer, failures = self._explorer, self._failures[method]
        free_before = len(explorer.problem.free)
        while not effort.spent() and (queue := self._open()):
            growth = 3.0 ** np.array([min(failures[each], 20) for each in queue])
            queue_order = np.argsort(np.arange(len(queue)) + _PLACES_BY_FAILURE * growth)
            # One thread takes one at a time, so that each attempt can use the proof before it.
            batch = [queue[place] for place in queue_order[: 1 + 4 * (effort.threads - 1)]]
            if not (refuted := self._attempt(refutes, batch, failures, effort)):
                continue
            projects, chosen = np.array(refuted).T
            if not explorer.narrow(explorer.problem.narrowed(projects, chosen == 0)):
                break
        return len(explorer.problem.free) < free_before

    @staticmethod
    def _attempt(
        refutes: Prover, batch: list[Assignment], failures: Counter[Assignment], effort: Effort
    ) -> list[Assignment]:
        """Tries each assignment of the batch, on all threads. Returns those that were refuted."""

        def attempt(place: int) -> bool | None:
            work = min(_FIRST_WORK * 3 ** failures[batch[place]], _MOST_WORK)
            return refutes(batch[place], work) if effort.seconds_left else None

        verdicts = effort.untimed().each(attempt, len(batch), together=True)
        failures.update(each for each, one in zip(batch, verdicts, strict=True) if one is False)
        return [each for each, verdict in zip(batch, verdicts, strict=True) if verdict]

    def _search(self, assignment: Assignment, references: Flags, effort: Effort) -> bool:
        """Refutes an assignment by the exact search, with the project forced that way.

        Every non-dominated portfolio that has the assignment survives that search. So none has it,
        if a dominator is found for each survivor.
        """
        explorer = self._explorer
        if not (forced := explorer.problem.forcing(*assignment).tightened()):
            return True
        search = Search(forced, references, memory=effort.memory)
        survivors = explorer.incumbents.unbeaten(search.finish(effort), effort)
        if len(survivors) > _MOST_SURVIVORS:
            return False
        reached, proven = explorer.oracle.climb(survivors, SEARCH_WORK, effort)
        explorer.incumbents.offer(reached, effort, proven)
        return not (reached == survivors).all(axis=1).any()
