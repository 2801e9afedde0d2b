"""Planning again from a signed-off decision."""

from fastapi import APIRouter
from pydantic import Field

from coreband.api.callers import Access
from coreband.api.routing import Guarded, IdempotencyKey, Named, PhaseSettings, StrictRoute, Whole
from coreband.api.services import Computing, Service
from coreband.model.replanning.schemas import Remainder, StatusReport
from coreband.model.schema.fields import Part
from coreband.workshop.idempotency import IdempotentRequest
from coreband.workshop.phases.schemas import Phase
from coreband.workshop.replanning import service as replanning
from coreband.workshop.replanning.schemas import Replanning
from coreband.workshop.sessions import planning_again
from coreband.workshop.sessions.schemas import Session

router = APIRouter(prefix="/sessions/{session}", tags=["Decision"], route_class=StrictRoute)


class PlanAgain(Named):
    revision: Whole = Field(description="The decision's revision, as you last saw it.")


class Status(Part):
    report: StatusReport = StatusReport()
    parent: Whole | None = Field(default=None, description="By default, the current phase.")


class NewStatus(PhaseSettings, Status, Guarded):
    pass


@router.post("/decision/plan-again", status_code=201)
def plan_again(
    body: PlanAgain,
    access: Access,
    services: Service,
    computer: Computing,
    key: IdempotencyKey = None,
) -> Session:
    """Starts a new session from the signed-off decision, which becomes its approved plan."""
    request = IdempotentRequest.of(key, body)
    session = planning_again.plan_again(access, computer, body.name, body.revision, request)
    services.runner.wake()
    return session


@router.get("/replanning")
def get_replanning(access: Access, phase: int | None = None) -> Replanning:
    """Returns the approved plan, and how a phase's recommendations and decision depart from it.

    By default that is the current phase. Answers 409 if the session has no approved plan.
    """
    return replanning.get_replanning(access, phase)


@router.post("/replanning/preview")
def preview_status(body: Status, access: Access, computer: Computing) -> Remainder:
    """Shows what a status report leaves of the approved plan. Nothing is stored.

    Whatever the report leaves out is taken to have gone as planned.
    """
    return replanning.preview_status(access, computer, body.report, body.parent)


@router.post("/replanning/status", status_code=201)
def report_status(
    body: NewStatus,
    access: Access,
    services: Service,
    computer: Computing,
    key: IdempotencyKey = None,
) -> Phase:
    """Reports how far the approved plan has come, as a new phase.

    Past periods are removed, and work that has begun is forced in at its cost to complete.
    """
    phase = replanning.report_status(
        access,
        computer,
        body.report,
        body.options(),
        parent=body.parent,
        revision=body.revision,
        request=IdempotentRequest.of(key, body),
    )
    services.runner.wake()
    return phase
