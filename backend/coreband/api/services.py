"""What a running server has, how a route asks for it, and how a route waits for a job."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from threading import Event
from typing import Annotated, Protocol, TypeVar, cast

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from coreband.api.live.group_commit import GroupCommit
from coreband.api.live.queues import Queues
from coreband.api.live.revisions import RevisionPoller
from coreband.api.live.seats import SeatStream
from coreband.api.metrics import Metrics
from coreband.api.probes import Probe
from coreband.settings import Settings
from coreband.store.columns import Document
from coreband.store.database import Database
from coreband.store.tables import Lane
from coreband.workshop.errors import UnavailableError
from coreband.workshop.installation.service import check_readiness
from coreband.workshop.portfolios.service import PortfolioCache
from coreband.workshop.queue.computations import Computer
from coreband.workshop.queue.service import awaited_output, stop_awaiting


class Runner(Protocol):
    def wake(self, lane: Lane = "short") -> None:
        """Say that a job has been committed. It never blocks and never fails."""

    def stop(self) -> None: ...


@dataclass
class Services:
    settings: Settings
    database: Database
    runner: Runner
    closing: Event = field(default_factory=Event)
    portfolio_cache: PortfolioCache = field(default_factory=PortfolioCache)
    awaited: set[str] = field(default_factory=set)
    """The jobs that this process's requests are waiting for."""
    join_queues: Queues = field(default_factory=Queues)
    revision_poller: RevisionPoller = field(init=False)
    seat_stream: SeatStream = field(init=False)
    group_commit: GroupCommit = field(init=False)
    metrics: Metrics = field(init=False)
    readiness: Probe[None] = field(init=False)

    def __post_init__(self) -> None:
        self.metrics = Metrics(self.database)
        self.readiness = Probe(lambda: check_readiness(self.database))
        self.revision_poller = RevisionPoller(self.database)
        self.seat_stream = SeatStream(self.database, self.revision_poller)
        self.group_commit = GroupCommit(self.database)


async def _services(request: Request) -> Services:
    return cast(Services, request.app.state.services)


Service = Annotated[Services, Depends(_services)]

LONGEST_WAIT_SECONDS = 20

Output = TypeVar("Output", bound=BaseModel)


@dataclass
class Waiter:
    """Waits for a job's output on behalf of one request."""

    request: Request
    services: Services

    async def wait_for(self, ask: Callable[[], str], shape: type[Output]) -> Output:
        return shape.model_validate(await self.output_of(ask))

    async def output_of(self, ask: Callable[[], str], lane: Lane = "short") -> Document:
        """Calls `ask`, which queues a job and returns its id, and polls for the job's output.

        The job is then deleted. It is also deleted, and so cancelled, if the caller hangs up, as
        the app does at the next keystroke.
        """
        job_id = await run_in_threadpool(ask)
        database, started = self.services.database, time.monotonic()
        self.services.runner.wake(lane)
        self.services.awaited.add(job_id)
        try:
            while not self.services.closing.is_set():
                if await self.request.is_disconnected():
                    raise ClientDisconnect
                waited = time.monotonic() - started
                # Poll less often the more requests wait, or the polls would slow the work.
                others = len(self.services.awaited) - 1
                await asyncio.sleep(min(0.005 + waited / 8 + 0.02 * others, 0.2))
                timed_out = waited > LONGEST_WAIT_SECONDS
                output = await run_in_threadpool(
                    awaited_output, database, job_id, timedelta(seconds=waited), timed_out=timed_out
                )
                if output is not None:
                    return output
            raise UnavailableError("The server is stopping.")
        finally:
            self.services.awaited.discard(job_id)
            await run_in_threadpool(stop_awaiting, database, job_id)


async def _waiter(request: Request, services: Service) -> Waiter:
    return Waiter(request, services)


Waiting = Annotated[Waiter, Depends(_waiter)]


async def _computer(waiter: Waiting) -> Computer:
    loop = asyncio.get_running_loop()

    def wait_for(ask: Callable[[], str]) -> Document:
        return asyncio.run_coroutine_threadsafe(waiter.output_of(ask, "computation"), loop).result()

    return Computer(waiter.services.database, wait_for)


Computing = Annotated[Computer, Depends(_computer)]
