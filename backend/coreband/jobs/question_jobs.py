"""Answers the questions that a caller is waiting for."""

from pydantic import BaseModel

from coreband.errors import CancelledError
from coreband.jobs.claims import Claim, close_job
from coreband.jobs.heartbeat import Heartbeat
from coreband.jobs.phase_job import SHORT_LANE_SECONDS, set_to_filter
from coreband.model.changes import Change, apply_changes
from coreband.model.formulation import formulate
from coreband.model.solution.assessment import assess
from coreband.model.solution.solver import solve_formulation
from coreband.store.columns import Document
from coreband.store.database import Transaction
from coreband.store.tables import JobRow
from coreband.workshop.comparisons import trade_off
from coreband.workshop.outlines import outline_of, spending_of
from coreband.workshop.phase_tree import PhaseTree, has_result
from coreband.workshop.sentences import change_texts
from coreband.workshop.views.phases import Preview


class _PreviewQuestion(BaseModel):
    changes: list[Change]


def run_preview(claim: Claim, heartbeat: Heartbeat) -> None:
    with claim.database.reading() as db:
        changes = _PreviewQuestion.model_validate(question_in(db, claim)).changes
        tree = PhaseTree(db, claim.session_id)
        parent = tree.with_id(claim.phase_id)
        before = tree.model(parent)
        model = apply_changes(before, changes)
        formulation = formulate(model)
        earlier = set_to_filter(tree, tree.lineage(parent.number), formulation)
        last_final = tree.latest_result(parent.number)
        old = tree.result(parent) if has_result(parent) else None
    solution = solve_formulation(
        formulation, earlier, time_limit=SHORT_LANE_SECONDS, cancelled=heartbeat.cancelled
    )
    new = solution.result
    preview = Preview(
        **dict(outline_of(new, spending_of(model, new), last_final)),
        parent=parent.number,
        method=solution.method,
        change_texts=change_texts(changes, before, model),
        trade_off=trade_off(before, old, model, new) if old else None,
    )
    deliver(claim, preview)


def run_assessment(claim: Claim, _heartbeat: Heartbeat) -> None:
    with claim.database.reading() as db:
        projects = question_in(db, claim)["projects"]
        tree = PhaseTree(db, claim.session_id)
        solution = tree.solution(tree.with_id(claim.phase_id))
    deliver(claim, assess(solution, projects))


def question_in(db: Transaction, claim: Claim) -> Document:
    job = db.get(JobRow, claim.job_id)
    if job is None or job.question is None:
        raise CancelledError
    return job.question


def deliver(claim: Claim, answer: BaseModel) -> None:
    with claim.holding() as (db, session, job):
        job.answer = answer.model_dump(mode="json")
        close_job(db, session, job)
