"""What all routes share: strict JSON bodies, and the types of common fields."""

from collections.abc import Callable, Coroutine
from typing import Annotated, Any

from fastapi import HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from pydantic import AfterValidator, Field

from coreband.model.fields import Id, Name, Number, Part
from coreband.model.reading import parse_json
from coreband.store.tables import RequestedMethod
from coreband.workshop.phases import DEFAULT_TIME_LIMIT, PhaseOptions

LONGEST_TIME_LIMIT = 3_600


def _one_word(username: str) -> str:
    if not all(letter.isalnum() or letter in "._-+@" for letter in username.strip()):
        raise ValueError("takes only letters, digits and . _ - + @")
    return username


Username = Annotated[Id, AfterValidator(_one_word)]
Secret = Annotated[str, Field(max_length=1_000)]
NewPassword = Annotated[str, Field(min_length=10, max_length=1_000)]
Whole = Annotated[int, Field(strict=True, ge=0)]
TimeLimit = Annotated[Number, Field(gt=0, le=LONGEST_TIME_LIMIT, description="In seconds.")]


class Named(Part):
    name: Name | None = None


class PhaseSettings(Part):
    label: Name | None = Field(default=None, description="By default, the changes in words.")
    method: RequestedMethod = "auto"
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT

    def options(self, *, what_if: bool = False) -> PhaseOptions:
        return PhaseOptions(self.label, what_if, self.method, self.time_limit)


class _ParsedRequest(Request):
    document: object

    async def json(self) -> object:
        return self.document


class StrictRoute(APIRoute):
    """Refuses what Python's JSON parser lets pass, such as a repeated key."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def parse_then_handle(original: Request) -> Response:
            request = _ParsedRequest(original.scope, original.receive)
            if self.body_field and (body := await request.body()):
                # Another site's form cannot send this type, so it cannot sign a browser in.
                media_type = request.headers.get("content-type", "").partition(";")[0]
                if media_type.strip().lower() != "application/json":
                    raise HTTPException(415, "Send the body as 'Content-Type: application/json'.")
                request.document = await run_in_threadpool(parse_json, body)
            return await handle(request)

        return parse_then_handle
