"""Advice on a phase, as jobs to poll."""

from fastapi import APIRouter

from coreband.api.callers import Access
from coreband.api.routing import StrictRoute
from coreband.api.services import Service
from coreband.model.schema.fields import Id
from coreband.workshop.advice import service as advice
from coreband.workshop.advice.checks import Checks, get_checks
from coreband.workshop.advice.schemas import AdviceJob, AdviceRequest

router = APIRouter(prefix="/sessions/{session}", tags=["Advice"], route_class=StrictRoute)


@router.post("/phases/{number}/advice", status_code=202)
def ask_advice(number: int, body: AdviceRequest, access: Access, services: Service) -> AdviceJob:
    """Starts a job that computes advice on a phase. Poll `advice/{job}` for the answer.

    The job changes no result, and pauses while the session has a phase or a preview to compute.
    """
    job = advice.ask_advice(access, number, body)
    services.runner.wake(advice.lane_of(body))
    return job


@router.get("/phases/{number}/checks")
def get_phase_checks(number: int, access: Access) -> Checks:
    """Returns a phase's latest `robustness` and `zero` advice, which its paper reports."""
    return get_checks(access, number)


@router.get("/advice/{job}")
def get_advice(job: Id, access: Access) -> AdviceJob:
    """Returns an advice job. Poll until its state is `done` or `failed`.

    A job that nobody has read for two minutes is dropped, and then answers 404.
    """
    return advice.get_advice(access, job)


@router.delete("/advice/{job}", status_code=204)
def cancel_advice(job: Id, access: Access) -> None:
    """Stops an advice job, or discards its answer."""
    advice.cancel_advice(access, job)
