"""Holds a request open until a worker has answered its question. It holds no thread meanwhile."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from coreband.api.services import Service
from coreband.workshop.questions import answer_to, withdraw
from coreband.workshop.refusals import UnavailableError

LONGEST_WAIT_SECONDS = 20

Answer = TypeVar("Answer", bound=BaseModel)


@dataclass
class Waiter:
    request: Request
    services: Service

    async def wait_for(self, ask: Callable[[], str], shape: type[Answer]) -> Answer:
        """`ask` queues a job and gives its id.

        A caller who hangs up, as the app does at the next keystroke, cancels the job.
        """
        job_id = await run_in_threadpool(ask)
        database, started = self.services.database, time.monotonic()
        self.services.runner.wake()
        try:
            while not self.services.closing.is_set():
                if await self.request.is_disconnected():
                    raise ClientDisconnect
                waited = time.monotonic() - started
                await asyncio.sleep(min(0.005 + waited / 20, 0.2))
                last_call = waited > LONGEST_WAIT_SECONDS
                answer = await run_in_threadpool(answer_to, database, job_id, last_call=last_call)
                if answer is not None:
                    return shape.model_validate(answer)
            raise UnavailableError("The server is stopping.")
        finally:
            await run_in_threadpool(withdraw, database, job_id)


Waiting = Annotated[Waiter, Depends(Waiter)]
