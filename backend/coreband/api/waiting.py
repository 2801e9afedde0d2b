"""Holds a request open until a worker has answered its question."""

import time
from dataclasses import dataclass
from typing import Annotated, TypeVar

from anyio import from_thread
from fastapi import Depends, Request
from pydantic import BaseModel

from coreband.api.services import Service
from coreband.workshop.questions import answer_to, withdraw
from coreband.workshop.refusals import UnavailableError

LONGEST_WAIT_SECONDS = 20

Answer = TypeVar("Answer", bound=BaseModel)


@dataclass
class Waiter:
    request: Request
    services: Service

    def wait_for(self, job_id: str, shape: type[Answer]) -> Answer:
        """A caller who hangs up, as the app does at the next keystroke, cancels the job."""
        database, started = self.services.database, time.monotonic()
        self.services.runner.wake()
        try:
            while not from_thread.run(self.request.is_disconnected):
                waited = time.monotonic() - started
                if self.services.closing.wait(0.005 + waited / 20):
                    break
                answer = answer_to(database, job_id, last_call=waited > LONGEST_WAIT_SECONDS)
                if answer is not None:
                    return shape.model_validate(answer)
            raise UnavailableError("The server is stopping.")
        finally:
            withdraw(database, job_id)


Waiting = Annotated[Waiter, Depends(Waiter)]
