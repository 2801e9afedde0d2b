"""One poll of the database for all the sessions that have viewers in this process."""

import asyncio
import logging
from collections.abc import Iterator
from contextlib import contextmanager

from coreband.logs import log_failed_poll
from coreband.store.database import Database
from coreband.workshop.sessions.schemas import Pulse
from coreband.workshop.sessions.service import read_pulses

POLL_SECONDS = 0.1


class RevisionPoller:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._viewers: dict[asyncio.Event, str] = {}
        self._polling: asyncio.Task[None] | None = None

    @contextmanager
    def watching(self, session_id: str) -> Iterator[asyncio.Event]:
        """An event that is set whenever the session may have something new."""
        news = asyncio.Event()
        self._viewers[news] = session_id
        if self._polling is None or self._polling.done():
            self._polling = asyncio.create_task(self._poll())
        try:
            yield news
        finally:
            del self._viewers[news]

    async def _poll(self) -> None:
        told: dict[asyncio.Event, Pulse | None] = {}
        while viewers := dict(self._viewers):
            try:
                pulses = await asyncio.to_thread(read_pulses, self._database, {*viewers.values()})
            except Exception as error:  # noqa: BLE001 - The loop must outlive any error.
                log_failed_poll(logging.getLogger(__name__), error)
                # Each stream now reads for itself. If that fails too, it ends, and its screen
                # shows that the connection is lost.
                for news in viewers:
                    news.set()
                await asyncio.sleep(1)
                continue
            latest = {news: pulses.get(session_id) for news, session_id in viewers.items()}
            for news, pulse in latest.items():
                if pulse is None or pulse != told.get(news):
                    news.set()
            told = latest
            await asyncio.sleep(POLL_SECONDS)
