"""Tells each phone when its seat changes, with one read of the database for a whole room."""

import asyncio
import logging
from collections.abc import AsyncGenerator
from dataclasses import dataclass, field

from sse_starlette import ServerSentEvent

from coreband.api.live.revisions import RevisionPoller
from coreband.logs import log_failed_poll
from coreband.store.database import Database
from coreband.workshop.room.schemas import Seat
from coreband.workshop.room.seats import SeatAt, Seating, digest, narrowed, read_seating


@dataclass
class _Room:
    seating: Seating = field(default_factory=lambda: Seating(-1, {}))
    changed: asyncio.Event = field(default_factory=asyncio.Event)
    phones: int = 0
    reading: asyncio.Task[None] | None = None


class SeatStream:
    def __init__(self, database: Database, revision_poller: RevisionPoller) -> None:
        self._database = database
        self._poller = revision_poller
        self._rooms: dict[str, _Room] = {}

    async def follow(
        self, session_id: str, first: SeatAt, *, only_share: bool
    ) -> AsyncGenerator[bytes]:
        """Yields the seat as an event, now and after each change, until the device has no seat.

        While it waits, it drops every reference to the seat. A thousand streams that each kept a
        copy of a question would fill the memory.
        """
        room = self._rooms.setdefault(session_id, _Room())
        room.reading = room.reading or asyncio.create_task(self._keep_reading(session_id, room))
        room.phones += 1
        try:
            revision: float
            seat: Seat | None
            revision, device, seat = first
            sent = None
            del first
            while seat is not None:
                if (latest := digest(seat)) != sent:
                    sent = latest
                    yield _event(narrowed(seat) if only_share else seat)
                    yield b""  # The response holds on to the last chunk that it was given.
                seat = None
                while room.seating.revision <= revision:
                    await room.changed.wait()
                revision, seat = room.seating.revision, room.seating.seats.get(device)
        finally:
            room.phones -= 1
            if not room.phones:
                room.reading.cancel()
                del self._rooms[session_id]

    async def _keep_reading(self, session_id: str, room: _Room) -> None:
        with self._poller.watching(session_id) as news:
            while await news.wait():
                news.clear()
                try:
                    seating = await asyncio.to_thread(
                        read_seating, self._database, session_id, room.seating
                    )
                except Exception as error:  # noqa: BLE001 - The loop must outlive any error.
                    log_failed_poll(logging.getLogger(__name__), error)
                    await asyncio.sleep(1)
                    news.set()
                    continue
                if seating is not room.seating:
                    room.seating = seating
                    room.changed.set()
                    room.changed = asyncio.Event()


def _event(seat: Seat) -> bytes:
    return ServerSentEvent(seat.model_dump_json(), event="seat").encode()
