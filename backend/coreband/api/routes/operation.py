"""What an operator's tools ask: whether the service is up, ready, and how it is doing."""

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST

from coreband.api.callers import OptionalKey
from coreband.api.services import Service
from coreband.workshop.auth.access import require_metrics_key
from coreband.workshop.installation.service import reach_database

router = APIRouter(tags=["Operation"])


@router.get("/healthz")
async def health() -> dict[str, str]:
    """The process is up. Needs no key."""
    return {"status": "ok"}


@router.get("/readyz")
def readiness(services: Service) -> dict[str, str]:
    """The database answers, or else 503. Needs no key."""
    reach_database(services.database)
    return {"status": "ok"}


@router.get("/metrics", include_in_schema=False)
def metrics(services: Service, key: OptionalKey) -> Response:
    require_metrics_key(key, services.settings.metrics_key)
    return Response(services.metrics.as_text(), media_type=CONTENT_TYPE_LATEST)
