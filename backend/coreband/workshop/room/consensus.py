"""What each view would fund, and what they all do. A job fills it in after the reveal."""

from collections.abc import Sequence

from sqlalchemy import delete

from coreband.model.group.validation import why_views_do_not_fit
from coreband.model.solution.results import Result
from coreband.store.database import Transaction
from coreband.store.room_tables import RoundRow, ViewResultRow
from coreband.store.tables import JobRow, PhaseRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.callers import ParticipantCaller
from coreband.workshop.phase_tree import UNFINISHED, PhaseTree, has_result
from coreband.workshop.room.ballots import (
    ballots_of,
    given_elsewhere,
    merged,
    own_hand,
    rows_by_person,
)
from coreband.workshop.room.lookup import question_of, revealed_round
from coreband.workshop.views.failures import Failure
from coreband.workshop.views.findings import Consensus, Funding

COVER = "cover"
"""In place of a view's digest: the cover of them all."""


def get_consensus(access: SessionAccess, number: int) -> Consensus:
    with access.attending() as (db, session):
        asked = revealed_round(db, session.id, number)
        consensus = Consensus.model_validate(asked.consensus)
        job = db.get(JobRow, _job_id(asked))
        if job is not None and job.failure is not None:
            consensus.state, consensus.failure = "failed", Failure.model_validate(job.failure)
        consensus.pooled, _ = _outcome(db, asked, COVER)
        if asked.pooled_phase is not None:
            tree = PhaseTree(db, session.id)
            phase = tree.get(asked.pooled_phase)
            # If it has ended with no result, the cover goes on standing for the group.
            if has_result(phase) or phase.state in UNFINISHED:
                consensus.pooled_phase = phase.number
                consensus.pooled = funding_of(tree.result(phase)) if has_result(phase) else None
        if isinstance(caller := access.caller, ParticipantCaller):
            rows = rows_by_person(db, asked, [caller.participant_id])[caller.participant_id]
            if not given_elsewhere(rows, own_hand(asked, caller.device)):
                digest = merged(asked, rows).digest()
                consensus.own, consensus.own_failure = _outcome(db, asked, digest)
        return consensus


def start_consensus(db: Transaction, tree: PhaseTree, asked: RoundRow, phase: PhaseRow) -> None:
    ballots = ballots_of(db, asked)
    views = [ballot.weights for ballot in ballots]
    if why_views_do_not_fit(question_of(asked), tree.model(phase), views):
        phase = tree.get(asked.phase)
    asked.consensus = Consensus(
        state="computing" if ballots else "done",
        failure=None,
        phase=phase.number,
        names={project.id: project.label for project in tree.model(phase).projects},
        views=len(ballots),
        computed=0,
        left_out=0,
        core_in_every_view=[],
        unproven=[],
        pooled=None,
        pooled_phase=None,
        own=None,
        own_failure=None,
    ).model_dump()
    if ballots:
        job = JobRow(id=_job_id(asked), kind="consensus", lane="consensus", phase_id=phase.id)
        job.session_id, job.question = asked.session_id, {"round": asked.number}
        db.add(job)


def forget_consensus(db: Transaction, asked: RoundRow) -> None:
    asked.consensus = None
    db.execute(delete(JobRow).filter_by(id=_job_id(asked)))
    db.execute(delete(ViewResultRow).filter_by(round_id=asked.id))


def tally(consensus: Consensus, outcomes: Sequence[Funding | Failure]) -> Consensus:
    """With one entry for each view computed so far."""
    known = [each for each in outcomes if isinstance(each, Funding)]
    # An excluded view funds nothing, but one that ran out of time might fund anything.
    unknown = any(isinstance(each, Failure) and each.code == "limit" for each in outcomes)
    consensus = consensus.model_copy(
        update={"computed": len(outcomes), "left_out": len(outcomes) - len(known)}
    )
    if len(outcomes) == consensus.views:
        core = [key for key in consensus.names if known and all(key in each.core for each in known)]
        consensus.state, consensus.core_in_every_view = "done", core
        consensus.unproven = [
            key for key in core if unknown or any(key not in each.proven for each in known)
        ]
    return consensus


def funding_of(result: Result) -> Funding:
    return Funding(
        exact=result.exact,
        core=[each.id for each in result.projects if each.status == "core"],
        borderline=[each.id for each in result.projects if each.status == "borderline"],
        proven=[each.id for each in result.projects if each.proven],
        portfolio=result.minimax_regret.projects,
    )


def outcome_in(row: ViewResultRow) -> Funding | Failure:
    return (
        Funding.model_validate(row.funding) if row.funding else Failure.model_validate(row.failure)
    )


def _outcome(
    db: Transaction, asked: RoundRow, digest: str
) -> tuple[Funding | None, Failure | None]:
    row = db.get(ViewResultRow, (asked.id, digest))
    outcome = outcome_in(row) if row else None
    return (outcome, None) if isinstance(outcome, Funding) else (None, outcome)


def _job_id(asked: RoundRow) -> str:
    return f"consensus-{asked.id}"
