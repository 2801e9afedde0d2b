"""Work that a request does itself if it is quick, and otherwise hands to a worker.

Python code holds the GIL, so long work in a web process would slow every other request. Mark such a
function with `@Computation`, and call it through a `Computer`.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from types import GenericAlias
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar, get_type_hints

from pydantic import BaseModel, TypeAdapter

from coreband.caching import cached_property
from coreband.errors import CancelledError, LimitError
from coreband.model.effort import Effort, OutOfTimeError
from coreband.store.columns import Document
from coreband.store.database import Database
from coreband.workshop.queue.service import NoWorkerError, enqueue_computation

REQUEST_SECONDS = 0.1
"""How long a request may compute. It is processor time, so a busy machine does not shorten it."""
MOST_SECONDS = 60

Arguments = ParamSpec("Arguments")
Output = TypeVar("Output", bound=BaseModel)


class Computation(Generic[Arguments, Output]):
    """Decorates a function that a worker may run in a request's place.

    The function writes nothing, and closes any snapshot before it computes. Its arguments after
    the database, and its output, travel as JSON by their annotations.
    """

    def __init__(self, function: Callable[Concatenate[Database, Arguments], Output]) -> None:
        self.function: Callable[..., Output] = function
        _, *self._argument_types, output = get_type_hints(function, include_extras=True).values()
        self.output: type[Output] = output

    @cached_property
    def _arguments(self) -> TypeAdapter[Any]:
        in_order: Any = GenericAlias(tuple, tuple(self._argument_types))
        return TypeAdapter(in_order)

    def payload(self, arguments: tuple[object, ...]) -> Document:
        return {
            "module": self.function.__module__.removeprefix("coreband.workshop."),
            "name": self.function.__name__,
            "arguments": self._arguments.dump_python(arguments, mode="json"),
        }

    def run(self, database: Database, arguments: list[Any]) -> Output:
        """Runs the function on the JSON arguments of a payload, within the time limit."""
        try:
            with Effort().within(MOST_SECONDS).applied():
                return self.function(database, *self._arguments.validate_python(arguments))
        except OutOfTimeError:
            raise LimitError(
                f"Working this out takes more than {MOST_SECONDS} seconds, which is the limit. "
                "Rank the criteria more fully, merge some of them, or make fewer statements."
            ) from None


def computation_in(payload: Document) -> Computation[..., BaseModel]:
    found = getattr(import_module(f"coreband.workshop.{payload['module']}"), payload["name"])
    if not isinstance(found, Computation):
        raise TypeError(f"{payload['name']} is no computation.")
    return found


@dataclass(frozen=True)
class Computer:
    """Runs one request's computations."""

    database: Database
    wait_for: Callable[[Callable[[], str]], Document]
    """Takes a function that queues a job and returns its id. Returns that job's output."""

    def run(
        self,
        computation: Computation[Arguments, Output],
        *arguments: Arguments.args,
        **by_name: Arguments.kwargs,
    ) -> Output:
        """Runs it here. If that takes too long, it is stopped and started afresh as a job."""
        if by_name:
            raise TypeError("A computation takes its arguments by position.")
        used_up = time.thread_time() + REQUEST_SECONDS
        try:
            with Effort(cancelled=lambda: time.thread_time() >= used_up).applied():
                return computation.function(self.database, *arguments)
        except CancelledError:
            pass
        return self.run_as_job(computation, *arguments, **by_name)

    def run_as_job(
        self,
        computation: Computation[Arguments, Output],
        *arguments: Arguments.args,
        **by_name: Arguments.kwargs,
    ) -> Output:
        """Hands it to a worker at once.

        For work that is known to be long before its first checkpoint.
        """
        if by_name:
            raise TypeError("A computation takes its arguments by position.")
        payload = computation.payload(arguments)
        try:
            output = self.wait_for(lambda: enqueue_computation(self.database, payload))
        except NoWorkerError:  # Slowing other requests is then better than giving no answer.
            return computation.run(self.database, payload["arguments"])
        return computation.output.model_validate(output)
