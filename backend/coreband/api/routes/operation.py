"""What an operator's tools ask: whether the service is up, ready, and how it is doing."""

import asyncio

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST

from coreband.api.callers import OptionalKey
from coreband.api.services import Service
from coreband.workshop.auth.access import require_metrics_key

router = APIRouter(tags=["Operation"])


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz")
async def health() -> dict[str, str]:
    """Answers as long as the process is up. It needs no key."""
    return {"status": "ok"}


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz")
async def readiness(services: Service) -> dict[str, str]:
    """Answers 503 if the database is out of reach or its disk is full. It needs no key."""
    # Not in the threads of the other routes, which a frozen database may all hold.
    await asyncio.to_thread(services.readiness.answer)
    return {"status": "ok"}


@router.get("/metrics", include_in_schema=False)
async def metrics(services: Service, key: OptionalKey) -> Response:
    require_metrics_key(key, services.settings.metrics_key)
    return Response(
        await asyncio.to_thread(services.metrics.as_text), media_type=CONTENT_TYPE_LATEST
    )
