"""Advice on a phase, as a job that the caller polls. A job that nobody polls is dropped."""

from datetime import timedelta

from coreband.errors import Flaw, InvalidInputError
from coreband.model.advice.robustness import official_statement
from coreband.model.advice.variants import budget_variants
from coreband.model.auditing.plans import check_entries
from coreband.store.columns import now
from coreband.store.database import Transaction
from coreband.store.tables import Lane, PhaseRow
from coreband.workshop.advice.schemas import (
    AdviceAnswer,
    AdviceJob,
    AdviceRequest,
    AskAgenda,
    AskAudit,
    AskCostFits,
    AskExplanation,
    AskQuestions,
    AskRobustness,
    AskSweep,
    AskZero,
)
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.errors import NotFoundError
from coreband.workshop.lists.service import require_list
from coreband.workshop.phases.tree import PhaseTree, load_phase_model, require_result
from coreband.workshop.portfolios.service import in_model_order
from coreband.workshop.queue.service import (
    JobStatus,
    cancel_job,
    enqueue,
    mark_polled,
    read_job,
)

MARK_POLLED_EVERY = timedelta(seconds=20)
"""Noting every poll would make each one a write."""


def lane_of(request: AdviceRequest) -> Lane:
    """Advice that solves new models has its own lane, so no explanation waits for a sweep."""
    searches = isinstance(request, AskSweep | AskCostFits | AskRobustness | AskZero)
    return "sweep" if searches else "advice"


def ask_advice(access: SessionAccess, number: int, request: AdviceRequest) -> AdviceJob:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = tree.get(number)
        _check_result(tree, phase, request)
        if isinstance(request, AskAudit):
            request = _with_projects(db, tree, phase, request)
    # These two raise for a request that the model cannot answer, before any job is queued.
    if isinstance(request, AskSweep):
        model = load_phase_model(access.database, session.id, number)
        budget_variants(model, request.resource, request.budgets[:1])
    if isinstance(request, AskRobustness):
        official_statement(load_phase_model(access.database, session.id, number))
    payload = request.model_dump(mode="json")
    with access.locking() as (db, _):
        job_id = enqueue(db, "advice", phase, payload, lane=lane_of(request))
        return _response(job_id, _find(db, session.id, job_id))


def get_advice(access: SessionAccess, job_id: str) -> AdviceJob:
    with access.reading() as (db, session):
        job = _find(db, session.id, job_id)
    if now() - job.polled_at > MARK_POLLED_EVERY:
        with access.locking() as (db, _):
            mark_polled(db, job_id)
    return _response(job_id, job)


def cancel_advice(access: SessionAccess, job_id: str) -> None:
    with access.locking() as (db, _):
        cancel_job(db, access.session_id, "advice", job_id)


def _check_result(tree: PhaseTree, phase: PhaseRow, request: AdviceRequest) -> None:
    match request:
        case AskQuestions() | AskRobustness() | AskZero() | AskAgenda():
            require_result(phase)
        case AskExplanation(project=project):
            if all(each.id != project for each in tree.result(phase).projects):
                raise InvalidInputError(Flaw("project", f"there is no project {project!r}"))


def _with_projects(db: Transaction, tree: PhaseTree, phase: PhaseRow, asked: AskAudit) -> AskAudit:
    """Copies the session's list into a request with no projects, as the list may change."""
    require_result(phase)
    model = tree.model(phase)
    if asked.projects is not None:
        check_entries(model, in_model_order(tree, phase, asked.projects), asked.plan)
        return asked
    if asked.plan:
        return asked
    return asked.model_copy(update={"plan": require_list(db, phase.session_id).plan})


def _find(db: Transaction, session_id: str, job_id: str) -> JobStatus:
    job = read_job(db, session_id, "advice", job_id)
    if job is None:
        raise NotFoundError("This advice was cancelled, or left unread for too long.")
    return job


def _response(job_id: str, job: JobStatus) -> AdviceJob:
    response = AdviceJob(
        id=job_id,
        state="running" if job.state == "running" else "queued",
        stage=job.stage,
        fraction=job.fraction,
        answer=None,
        failure=None,
    )
    if job.failure is not None:
        response.state, response.stage, response.failure = "failed", "Failed", job.failure
    elif job.state == "done":
        response.state, response.stage, response.fraction = "done", "Done", 1
        response.answer = AdviceAnswer.model_validate(job.output)
    return response
