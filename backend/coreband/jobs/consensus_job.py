"""Solves each view of a revealed round on its own.

It has a lane to itself and one thread, and is preempted whenever its session has
other work. Each result is stored as it comes, so it goes on where it stopped.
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
from coreband.workshop.room.findings import COVER, funding_of, outcome_in, tally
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
            self._asked = find_round(db, claim.session_id, claim.payload(db)["round"])
            snapshot = snapshot_of(db, self._asked)
            tree = PhaseTree(db, claim.session_id)
            phase = tree.with_id(claim.phase_id)
            self._model = tree.model(phase)
            self._earlier = tree.solution(phase) if phase.state == "done" else None
            stored = db.scalars(select(ViewResultRow).filter_by(round_id=self._asked.id))
            self._outcomes = {row.digest: outcome_in(row) for row in stored}
        self._answers, self._question = snapshot.answers, snapshot.question
        self._digests = [answer.digest() for answer in self._answers]

    def run(self) -> None:
        with self._preemption.requeueing():
            for digest in (COVER, *dict(Counter(self._digests).most_common())):
                if digest not in self._outcomes:
                    self._store(self._try(digest))

    def _try(self, digest: str) -> ViewResultRow:
        row = ViewResultRow(round_id=self._asked.id, digest=digest)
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
            row.funding = funding_of(solution.result).model_dump()
        return row

    def _model_of(self, digest: str) -> Model:
        answers = self._answers if digest == COVER else [self._answers[self._digests.index(digest)]]
        if digest != COVER and self._asked.kind == "weights":
            siblings = self._question.siblings_in(self._model.catalog)
            return with_view(self._model, siblings, answers[0].weights)
        covering = ApplyRound(kind="apply_round", round=self._asked.number)
        return apply_changes(self._model, pool(self._asked, answers, self._model, covering).changes)

    def _store(self, row: ViewResultRow) -> None:
        self._outcomes[row.digest] = outcome_in(row)
        so_far = [self._outcomes[digest] for digest in self._digests if digest in self._outcomes]
        with self._claim.holding() as job:
            job.db.add(row)
            asked = job.db.get_one(RoundRow, self._asked.id)
            consensus = tally(Consensus.model_validate(asked.consensus), so_far)
            asked.consensus = consensus.model_dump()
            if consensus.state == "done":
                job.delete()
                asked.revision = job.session.revision
