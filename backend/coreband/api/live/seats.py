"""Tells each phone when its seat changes, with one look at the database for a whole room."""

import asyncio
import logging
from collections.abc import AsyncGenerator
from dataclasses import dataclass, field

from sqlalchemy.exc import SQLAlchemyError

from coreband.api.live.revisions import RevisionPoller
from coreband.store.database import Database
from coreband.workshop.room.seats import SeatAt, Seating, read_seating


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

    async def follow(self, session_id: str, first: SeatAt) -> AsyncGenerator[str]:
        """The seat as JSON, now and after each change. It ends when the seat is gone."""
        room = self._rooms.setdefault(session_id, _Room())
        room.reading = room.reading or asyncio.create_task(self._keep_reading(session_id, room))
        room.phones += 1
        try:
            revision: float = first.revision
            seat, sent = first.seat.model_dump_json(), ""
            while seat:
                if seat != sent:
                    yield (sent := seat)
                while room.seating.revision <= revision:
                    await room.changed.wait()
                revision, seat = room.seating.revision, room.seating.seats.get(first.device, "")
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
                except SQLAlchemyError as error:
                    logging.getLogger(__name__).warning("The database is out of reach: %s", error)
                    await asyncio.sleep(1)
                    news.set()
                    continue
                if seating is not room.seating:
                    room.seating = seating
                    room.changed.set()
                    room.changed = asyncio.Event()
