"""Solves each view of a revealed round on its own.

It has a lane to itself and one thread, and is preempted whenever its session has other work. Each
result is stored as it comes, so the job goes on from where it stopped.
"""

from collections import Counter

from sqlalchemy import select

from coreband.errors import CancelledError, CorebandError, LimitError
from coreband.jobs.control import Heartbeat, Preemption
from coreband.model.changes import apply_changes
from coreband.model.effort import TooWideError
from coreband.model.group.in_force import with_view
from coreband.model.group.schemas import ApplyRound
from coreband.model.schema.model import Model
from coreband.model.solution.solver import solve
from coreband.store.tables import RoundRow, ViewResultRow
from coreband.workshop.errors import Failure
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.queue.claims import Claim
from coreband.workshop.room.answer_rows import snapshot_of
from coreband.workshop.room.consensus import (
    COVER_DIGEST,
    funding_from,
    outcome_in,
    updated_consensus,
)
from coreband.workshop.room.pooling import pool
from coreband.workshop.room.queries import find_round
from coreband.workshop.room.schemas import Consensus

SECONDS_FOR_A_VIEW = 2.0
TOO_OPEN = "It leaves too much open to be solved alone. It still counts in the group's result."


class ConsensusJob:
    def __init__(self, claim: Claim, heartbeat: Heartbeat) -> None:
        self._claim = claim
        self._preemption = Preemption(claim, heartbeat)
        with claim.database.reading() as db:
            self._round = find_round(db, claim.session_id, claim.payload(db)["round"])
            snapshot = snapshot_of(db, self._round)
            tree = PhaseTree(db, claim.session_id)
            phase = tree.with_id(claim.phase_id)
            self._model = tree.model(phase)
            self._earlier = tree.solution(phase) if phase.state == "done" else None
            stored = db.scalars(select(ViewResultRow).filter_by(round_id=self._round.id))
            self._outcomes = {row.digest: outcome_in(row) for row in stored}
        self._answers, self._question = snapshot.answers, snapshot.question
        self._digests = [answer.digest() for answer in self._answers]

    def run(self) -> None:
        with self._preemption.requeueing():
            commonest_first = [digest for digest, _ in Counter(self._digests).most_common()]
            for digest in (COVER_DIGEST, *commonest_first):
                if digest not in self._outcomes:
                    self._store(self._solve_view(digest))

    def _solve_view(self, digest: str) -> ViewResultRow:
        row = ViewResultRow(round_id=self._round.id, digest=digest)
        self._preemption.check()
        try:
            solution = solve(
                self._model_of(digest),
                self._earlier,
                time_limit=SECONDS_FOR_A_VIEW,
                threads=1,
                cancelled=self._preemption.should_stop,
            )
        except CancelledError:
            raise
        except TooWideError:
            row.failure = Failure.of(LimitError(TOO_OPEN)).model_dump()
        except CorebandError as error:
            row.failure = Failure.of(error).model_dump()
        else:
            row.funding = funding_from(solution.result).model_dump()
        return row

    def _model_of(self, digest: str) -> Model:
        answers = (
            self._answers
            if digest == COVER_DIGEST
            else [self._answers[self._digests.index(digest)]]
        )
        if digest != COVER_DIGEST and self._round.kind == "weights":
            siblings = self._question.siblings_in(self._model.catalog)
            return with_view(self._model, siblings, answers[0].weights)
        covering = ApplyRound(kind="apply_round", round=self._round.number)
        return apply_changes(self._model, pool(self._round, answers, self._model, covering).changes)

    def _store(self, row: ViewResultRow) -> None:
        self._outcomes[row.digest] = outcome_in(row)
        so_far = [self._outcomes[digest] for digest in self._digests if digest in self._outcomes]
        with self._claim.holding() as job:
            job.db.add(row)
            round_ = job.db.get_one(RoundRow, self._round.id)
            consensus = updated_consensus(Consensus.model_validate(round_.consensus), so_far)
            round_.consensus = consensus.model_dump()
            if consensus.state == "done":
                job.delete()
                round_.revision = job.session.revision
