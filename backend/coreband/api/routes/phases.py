"""Phases, previews and comparisons."""

from functools import partial

from fastapi import APIRouter
from pydantic import Field

from coreband.api.callers import Access
from coreband.api.routing import (
    Guarded,
    IdempotencyKey,
    PhaseSettings,
    StrictRoute,
    TimeLimit,
    Whole,
)
from coreband.api.services import Computing, Service, Waiting
from coreband.model.schema.fields import Id, Part
from coreband.store.tables import RequestedMethod
from coreband.workshop.changes import service as changes
from coreband.workshop.changes.service import SessionChange
from coreband.workshop.idempotency import IdempotentRequest
from coreband.workshop.phases import comparisons
from coreband.workshop.phases import service as phases
from coreband.workshop.phases.schemas import Comparison, Phase, Preview, ProjectHistory
from coreband.workshop.sessions import adoption
from coreband.workshop.sessions import service as sessions
from coreband.workshop.sessions.schemas import Adoption, Session

router = APIRouter(prefix="/sessions/{session}", tags=["Phases"], route_class=StrictRoute)


class Changes(Part):
    changes: list[SessionChange]
    parent: Whole | None = Field(default=None, description="By default, the current phase.")


class NewPhase(PhaseSettings, Changes, Guarded):
    what_if: bool = Field(default=False, description="Leave `current` where it is.")


class Move(Guarded):
    number: Whole


class Retry(Part):
    method: RequestedMethod | None = None
    time_limit: TimeLimit | None = None


@router.post("/phases", status_code=201)
def add_phase(
    body: NewPhase,
    access: Access,
    services: Service,
    computer: Computing,
    key: IdempotencyKey = None,
) -> Phase:
    """Adds a phase by applying changes to its parent's model, and starts to solve it.

    Poll the phase, or follow `events`, until it is done. Weight statements that contradict each
    other get 422, and nothing is stored. Rules that cannot all be met make a phase that fails.
    """
    options = body.options(what_if=body.what_if)
    request = IdempotentRequest.of(key, body)
    phase = changes.add_phase(
        access,
        computer,
        body.changes,
        options,
        parent=body.parent,
        revision=body.revision,
        request=request,
    )
    services.runner.wake()
    return phase


@router.get("/phases/{number}")
def get_phase(number: int, access: Access) -> Phase:
    """Returns a phase, with its model, its changes and any result."""
    return phases.get_phase(access, number)


@router.post("/phases/{number}/cancel")
def cancel_phase(number: int, access: Access) -> Phase:
    """Stops solving a phase. Any estimate that it has stays provisional, and `retry` goes on."""
    return phases.cancel_phase(access, number)


@router.post("/phases/{number}/stop")
def stop_phase(number: int, access: Access) -> Phase:
    """Stops solving a phase, and makes its latest estimate final.

    Answers 409 if it has none yet.
    """
    return phases.stop_phase(access, number)


@router.post("/phases/{number}/retry")
def retry_phase(number: int, access: Access, services: Service, body: Retry | None = None) -> Phase:
    """Starts a failed or cancelled phase again, from its last estimate if it has one."""
    retry = body or Retry()
    phase = phases.retry_phase(access, number, retry.method, retry.time_limit)
    services.runner.wake()
    return phase


@router.get("/phases/{number}/history")
def get_history(number: int, project: Id, access: Access) -> ProjectHistory:
    """Returns a project's core index in each phase that led to this one, and what settled it."""
    return comparisons.get_history(access, number, project)


@router.put("/current")
def move_current(body: Move, access: Access) -> Session:
    """Makes any phase the current one.

    Changes made in the phase that it leaves are not taken along.
    """
    return sessions.move_current(access, body.number, body.revision)


@router.post("/undo")
def undo(body: Guarded, access: Access) -> Session:
    """Goes back to the phase that was current before, whoever moved on from it.

    No phase is deleted. Answers 409 if there is nothing to undo.
    """
    return sessions.move_current(access, "undo", body.revision)


@router.post("/redo")
def redo(body: Guarded, access: Access) -> Session:
    """Goes forward to the phase that the last undo left.

    Answers 409 if there is nothing to redo.
    """
    return sessions.move_current(access, "redo", body.revision)


@router.get("/phases/{number}/adoption")
def get_adoption(number: int, access: Access, computer: Computing) -> Adoption:
    """Says how to apply a what-if phase on top of the current one, or why that cannot be done."""
    return adoption.get_adoption(access, computer, number)


@router.post("/preview")
async def preview(body: Changes, access: Access, waiting: Waiting, computer: Computing) -> Preview:
    """Returns the outline of the result that some changes would give, without adding a phase.

    Where an exact answer would take over a second, it gives an estimate.
    """
    ask = partial(changes.ask_preview, access, computer, body.changes, body.parent)
    return await waiting.wait_for(ask, Preview)


@router.get("/comparison")
def compare_phases(before: int, after: int, access: Access) -> Comparison:
    """Compares two phases: which statuses move, what enters and leaves, and the value lost."""
    return comparisons.compare_phases(access, before, after)
