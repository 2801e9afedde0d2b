"""A revealed round's consensus: what each person's view would fund, and what all would.

`jobs.consensus_job` solves the views one by one.
"""

from collections.abc import Sequence

from sqlalchemy import delete

from coreband.model.schema.model import Model
from coreband.model.solution.results import Result, shown
from coreband.store.database import Transaction
from coreband.store.tables import RoundRow, ViewResultRow
from coreband.workshop.auth.access import ParticipantCaller, SessionAccess
from coreband.workshop.errors import Failure
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.queue.service import UNFINISHED, cancel_job, enqueue, read_job
from coreband.workshop.room.answer_rows import (
    MergedAnswer,
    own_digest,
)
from coreband.workshop.room.compromises import forget_compromise
from coreband.workshop.room.queries import pooled_phase, revealed_round
from coreband.workshop.room.schemas import (
    Consensus,
    Funding,
)

COVER_DIGEST = "cover"
"""Stands for a view's digest in the row that has the result of all views, pooled by `cover`."""


def get_consensus(access: SessionAccess, number: int) -> Consensus:
    with access.attending() as (db, session):
        round_ = revealed_round(db, session.id, number)
        consensus = Consensus.model_validate(round_.consensus)
        job = read_job(db, session.id, "consensus", _job_id(round_))
        if job is not None and job.failure is not None:
            consensus.state, consensus.failure = "failed", job.failure
        consensus.pooled, _ = _outcome(db, round_, COVER_DIGEST)
        if (pooled := pooled_phase(db, round_)) is not None:
            tree = PhaseTree(db, session.id)
            phase = tree.get(pooled)
            # If that phase has ended with no result, the result of the cover stays.
            if has_result(phase) or phase.state in UNFINISHED:
                consensus.pooled_phase = phase.number
                consensus.pooled = funding_from(tree.result(phase)) if has_result(phase) else None
        caller = access.caller
        if isinstance(caller, ParticipantCaller) and (digest := own_digest(db, round_, caller)):
            consensus.own, consensus.own_failure = _outcome(db, round_, digest)
        return consensus


def initial_consensus(phase: int, model: Model, answers: Sequence[MergedAnswer]) -> Consensus:
    return Consensus(
        state="computing" if answers else "done",
        failure=None,
        phase=phase,
        names={project.id: project.label for project in model.projects},
        option_names={
            project.id: {each.id: each.label for each in project.options}
            for project in model.projects
            if project.options
        },
        views=len(answers),
        computed=0,
        left_out=0,
        core_in_every_view=[],
        unproven=[],
        chosen=sorted(model.chosen),
        pooled=None,
        pooled_phase=None,
        own=None,
        own_failure=None,
    )


def start_consensus(db: Transaction, round_: RoundRow, consensus: Consensus) -> None:
    """Stores the initial consensus, and queues the job that fills it in."""
    round_.consensus = consensus.model_dump()
    if consensus.state == "computing":
        phase = PhaseTree(db, round_.session_id).get(consensus.phase)
        payload = {"round": round_.number}
        enqueue(db, "consensus", phase, payload, lane="consensus", job_id=_job_id(round_))


def forget_consensus(db: Transaction, round_: RoundRow) -> None:
    forget_compromise(db, round_)
    round_.consensus = None
    cancel_job(db, round_.session_id, "consensus", _job_id(round_))
    db.execute(delete(ViewResultRow).filter_by(round_id=round_.id))


def updated_consensus(consensus: Consensus, outcomes: Sequence[Funding | Failure]) -> Consensus:
    """The consensus given `outcomes`, which has an entry for each view that is computed so far."""
    known = [each for each in outcomes if isinstance(each, Funding)]
    # An excluded view funds nothing, but one that ran out of time might fund anything.
    unknown = any(isinstance(each, Failure) and each.code == "limit" for each in outcomes)
    consensus = consensus.model_copy(
        update={
            "computed": len(outcomes),
            "left_out": len(outcomes) - len(known),
            "estimated": sum(not each.exact for each in known),
        }
    )
    if len(outcomes) == consensus.views:
        core = [key for key in consensus.names if known and all(key in each.core for each in known)]
        consensus.state, consensus.core_in_every_view = "done", core
        consensus.unproven = [
            key for key in core if unknown or any(key not in each.proven for each in known)
        ]
    return consensus


def funding_from(result: Result) -> Funding:
    known = [each for each in result.projects if shown(result, each)]
    return Funding(
        exact=result.exact,
        too_early=result.too_early,
        core=[each.id for each in known if each.status == "core"],
        borderline=[each.id for each in known if each.status == "borderline"],
        proven=[each.id for each in result.projects if each.proven],
        chosen=[each.id for each in result.projects if each.chosen],
        portfolio=result.minimax_regret.projects,
        options={
            each.id: one.id
            for each in result.projects
            for one in each.options
            if one.status == "core" and shown(result, one)
        },
    )


def outcome_in(row: ViewResultRow) -> Funding | Failure:
    return (
        Funding.model_validate(row.funding) if row.funding else Failure.model_validate(row.failure)
    )


def _outcome(
    db: Transaction, round_: RoundRow, digest: str
) -> tuple[Funding | None, Failure | None]:
    row = db.get(ViewResultRow, (round_.id, digest))
    outcome = outcome_in(row) if row else None
    return (outcome, None) if isinstance(outcome, Funding) else (None, outcome)


def _job_id(round_: RoundRow) -> str:
    return f"consensus-{round_.id}"
