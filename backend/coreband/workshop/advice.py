"""Advice on a phase. Its asker polls the job, and one that nobody polls is forgotten."""

from datetime import timedelta

from sqlalchemy import ColumnElement, delete, func, select, update
from sqlalchemy.orm import defer

from coreband.errors import Flaw, InvalidInputError
from coreband.model.advice.variants import budget_variants
from coreband.store.columns import now
from coreband.store.tables import JobRow, Lane, PhaseRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.phase_tree import UNFINISHED, PhaseTree, require_result
from coreband.workshop.queueing import queue_job
from coreband.workshop.refusals import NotFoundError, TooManyError
from coreband.workshop.views.advice import (
    AdviceAnswer,
    AdviceJob,
    AdviceRequest,
    AskCostFits,
    AskExplanation,
    AskQuestions,
    AskSweep,
)
from coreband.workshop.views.failures import Failure

MOST_UNFINISHED = 20
REMINDER_INTERVAL = timedelta(seconds=20)


def lane_of(request: AdviceRequest) -> Lane:
    """What searches anew has a lane of its own, so that no explanation waits behind a sweep."""
    return "sweep" if isinstance(request, AskSweep | AskCostFits) else "advice"


def ask_advice(access: SessionAccess, number: int, request: AdviceRequest) -> AdviceJob:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = tree.get(number)
        _check(tree, phase, request)
    job = JobRow(kind="advice", lane=lane_of(request), session_id=session.id, phase_id=phase.id)
    job.question = request.model_dump(mode="json")
    with access.locking() as (db, _):
        unfinished = select(func.count()).where(_advice_in(access), JobRow.state.in_(UNFINISHED))
        if (db.scalar(unfinished) or 0) >= MOST_UNFINISHED:
            raise TooManyError(f"{MOST_UNFINISHED} requests for advice are waiting.", 5)
        queue_job(db, job)
        db.flush()
        return _view(job)


def get_advice(access: SessionAccess, job_id: str) -> AdviceJob:
    asked = _advice_in(access) & (JobRow.id == job_id)
    with access.reading() as (db, _):
        job = db.scalar(select(JobRow).where(asked).options(defer(JobRow.answer)))
        if job is None:
            raise NotFoundError("This advice was cancelled, or left unread for too long.")
        view = _view(job)
    if now() - (job.waiting_since or job.created_at) > REMINDER_INTERVAL:
        with access.locking() as (db, _):
            db.execute(update(JobRow).where(asked).values(waiting_since=now()))
    return view


def cancel_advice(access: SessionAccess, job_id: str) -> None:
    with access.locking() as (db, _):
        db.execute(delete(JobRow).where(_advice_in(access), JobRow.id == job_id))


def _check(tree: PhaseTree, phase: PhaseRow, request: AdviceRequest) -> None:
    match request:
        case AskQuestions():
            require_result(phase)
        case AskExplanation(project=project):
            if all(each.id != project for each in tree.result(phase).projects):
                raise InvalidInputError(Flaw("project", f"there is no project {project!r}"))
        case AskSweep():
            budget_variants(tree.model(phase), request.resource, request.budgets[:1])


def _advice_in(access: SessionAccess) -> ColumnElement[bool]:
    return (JobRow.kind == "advice") & (JobRow.session_id == access.session_id)


def _view(job: JobRow) -> AdviceJob:
    view = AdviceJob(
        id=job.id,
        state="running" if job.state == "running" else "queued",
        stage=job.stage,
        fraction=job.fraction,
        answer=None,
        failure=None,
    )
    if job.failure is not None:
        view.state, view.stage, view.failure = "failed", "Failed", Failure(**job.failure)
    elif job.state == "done":
        view.state, view.stage, view.fraction = "done", "Done", 1
        view.answer = AdviceAnswer.model_validate(job.answer)
    return view
