"""The streams: one tells a browser when to fetch again, and one gives a phone its seat."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress

from fastapi import APIRouter
from fastapi.concurrency import run_in_threadpool
from sqlalchemy.exc import SQLAlchemyError
from sse_starlette import EventSourceResponse, ServerSentEvent

from coreband.api.callers import Access, Credentials, Presented
from coreband.api.routing import OnlyShare
from coreband.api.services import Service
from coreband.errors import CorebandError
from coreband.workshop.room.schemas import Seat
from coreband.workshop.room.seats import get_seat
from coreband.workshop.sessions.schemas import Pulse
from coreband.workshop.sessions.service import get_pulse

PING_SECONDS = 10

router = APIRouter(tags=["Sessions"])


class _EventStream(EventSourceResponse):
    media_type = "text/event-stream"


@router.get(
    "/sessions/{session}/events",
    response_class=_EventStream,
    status_code=200,
    responses={200: {"model": Pulse, "description": "Events named `revision`, with this data."}},
)
def watch_session(access: Access, credentials: Presented) -> _EventStream:
    """Streams server-sent events about a session. A projector may read this.

    One comes at once, and another whenever the revision, a phase's progress or a count of
    participants changes. The stream ends when the caller loses access.
    """
    first = get_pulse(access)
    return _EventStream(_events(credentials, access.session_id, first), ping=PING_SECONDS)


@router.get(
    "/sessions/{session}/seat/events",
    response_class=_EventStream,
    status_code=200,
    responses={200: {"model": Seat, "description": "Events named `seat`, with this data."}},
)
def watch_seat(access: Access, services: Service, only_share: OnlyShare = False) -> _EventStream:
    """Streams a participant's seat as server-sent events: at once, and whenever it changes.

    Answers cause no event. The stream ends when the participant is removed.
    """
    seats = services.seat_stream.follow(access.session_id, get_seat(access), only_share=only_share)
    return _EventStream(seats, ping=PING_SECONDS)


async def _events(
    credentials: Credentials, session_id: str, pulse: Pulse
) -> AsyncIterator[ServerSentEvent]:
    def look_again() -> Pulse:
        return get_pulse(credentials.access(session_id))

    sent = None
    watching = credentials.services.revision_poller.watching(session_id)
    with watching as news, suppress(CorebandError, SQLAlchemyError):
        while True:
            if pulse != sent:
                yield ServerSentEvent(pulse.model_dump_json(), event="revision")
                sent = pulse
            with suppress(TimeoutError):
                await asyncio.wait_for(news.wait(), PING_SECONDS)
            news.clear()
            pulse = await run_in_threadpool(look_again)
