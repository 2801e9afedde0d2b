"""Finds an earlier result that a phase or a preview can filter (Theorem 2), or else start from.

Formulating an ancestor costs as much as formulating the phase, so only a few are tried. Missing a
suitable one costs a search, and never changes an exact answer.
"""

from collections.abc import Sequence
from hashlib import sha256
from itertools import islice
from typing import Self

import numpy as np
from pydantic import BaseModel
from sqlalchemy import select

from coreband.model.formulation import Formulation, formulate
from coreband.model.solution.results import Solution
from coreband.store.database import Database
from coreband.store.tables import PhaseRow, PortfolioSetRow
from coreband.workshop.phases.tree import has_result, load_phase_model, load_phase_solution
from coreband.workshop.queue.service import UNFINISHED

MOST_TRIED = 4
_MOST_ESTIMATES_TRIED = 2
_BLOCKS = 32
_ROUNDING = 1e-7


class Envelope(BaseModel):
    """A problem in a few numbers, stored with its portfolios to rule it out cheaply as an ancestor.

    A problem can narrow another only if the other's envelope holds its own. The converse is not
    true.
    """

    constraints: str
    """A digest of the rows, which must be the same."""
    low: list[float]
    high: list[float]
    """The range of each weight, and of the sum of the values in each block of cells."""

    @classmethod
    def of(cls, formulation: Formulation) -> Self:
        problem = formulation.problem
        digest = sha256(repr(problem.low.shape).encode())
        for array in (problem.usage, problem.limits):
            digest.update(array.astype("<i8").tobytes())
        low, high = (
            [block.sum() for block in np.array_split(ends.ravel(), _BLOCKS)]
            for ends in (problem.low, problem.high)
        )
        return cls(
            constraints=digest.hexdigest(),
            low=[*problem.weights.min(axis=0), *low],
            high=[*problem.weights.max(axis=0), *high],
        )

    def holds(self, inner: Self) -> bool:
        return self.constraints == inner.constraints and all(
            low - _ROUNDING <= inner_low and inner_high <= high + _ROUNDING
            for low, inner_low, inner_high, high in zip(
                self.low, inner.low, inner.high, self.high, strict=True
            )
        )


def earlier_solution(
    database: Database, lineage: Sequence[PhaseRow], formulation: Formulation
) -> Solution | None:
    """An exact set that contains the formulation's, or else an estimate of such a set, or None.

    `lineage` has the phases to consider, the nearest first.
    """
    if not (solved := [each for each in lineage if has_result(each)]):
        return None
    stored = select(PortfolioSetRow.phase_id, PortfolioSetRow.envelope).join(PhaseRow)
    with database.reading() as db:
        rows = db.execute(stored.where(PhaseRow.session_id == solved[0].session_id))
        envelopes = {key: Envelope.model_validate(each) for key, each in rows if each}
    own = Envelope.of(formulation)
    likely = [each for each in solved if each.id not in envelopes or envelopes[each.id].holds(own)]
    exact = [each for each in likely if each.state == "done" and each.method != "estimate"]
    estimates = [each for each in likely if each.method == "estimate"]
    # What narrows a filtered phase also narrows the searched ancestor that its set came from.
    searched = [each for each in exact[1:] if each.method == "dp"]
    exact_to_try = [*exact[:1], *searched][:MOST_TRIED]
    for ancestor in [*exact_to_try, *estimates[:_MOST_ESTIMATES_TRIED]]:
        wider = _formulation_of(database, ancestor, formulation)
        if formulation.narrows(wider):
            return load_phase_solution(database, ancestor, wider)
    return None


def worth_waiting_for(
    database: Database, ancestors: Sequence[PhaseRow], formulation: Formulation
) -> int | None:
    """The number of an unfinished ancestor whose set could be filtered."""
    may_be_exact = (
        each
        for each in ancestors
        if each.state in UNFINISHED and each.requested_method != "estimate"
    )
    for ancestor in islice(may_be_exact, MOST_TRIED):
        if formulation.narrows(_formulation_of(database, ancestor, formulation)):
            return ancestor.number
    return None


def _formulation_of(database: Database, phase: PhaseRow, like: Formulation) -> Formulation:
    return formulate(load_phase_model(database, phase.session_id, phase.number), like)
