"""What all routes share: strict JSON bodies, files in and out, and the types of common fields."""

import re
import unicodedata
from collections.abc import AsyncIterator, Callable, Coroutine
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Header, HTTPException, Query, Request, Response, params
from fastapi.concurrency import run_in_threadpool
from fastapi.dependencies.utils import get_flat_params
from fastapi.responses import StreamingResponse
from fastapi.routing import APIRoute
from pydantic import AfterValidator, Field

from coreband.api.callers import require_known_caller
from coreband.errors import Flaw, InvalidInputError
from coreband.model.files import parse_json
from coreband.model.schema.fields import Id, Name, Number, Part
from coreband.store.tables import RequestedMethod
from coreband.workshop.exports.downloads import Download
from coreband.workshop.phases.service import DEFAULT_TIME_LIMIT, LONGEST_TIME_LIMIT, PhaseOptions

MEDIA_TYPES = {
    "coreband": "application/gzip",
    "csv": "text/csv",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "html": "text/html",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_BINARY = {"schema": {"type": "string", "format": "binary"}}

TAKES_A_FILE = {"requestBody": {"required": True, "content": {"application/octet-stream": _BINARY}}}


def gives_a_file(*extensions: str) -> dict[str, Any]:
    """The arguments of a route's decorator that declare a download in the OpenAPI document."""
    content = {MEDIA_TYPES[extension]: _BINARY for extension in extensions}
    return {"response_class": StreamingResponse, "responses": {200: {"content": content}}}


async def body_within(request: Request, most_bytes: int, too_large: str) -> AsyncIterator[bytes]:
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > most_bytes:
        raise HTTPException(413, too_large)
    received = 0
    async for chunk in request.stream():
        received += len(chunk)
        if received > most_bytes:
            raise HTTPException(413, too_large)
        yield chunk


def attachment(download: Download) -> StreamingResponse:
    """The name goes twice: in ASCII for old clients, and in full (RFC 6266)."""
    plain = re.sub(r"[^\w.-]", "", unicodedata.normalize("NFKD", download.name), flags=re.ASCII)
    names = f"filename=\"{plain.lstrip('-')}\"; filename*=UTF-8''{quote(download.name, safe='')}"
    headers = {
        "Content-Disposition": f"attachment; {names}",
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
    }
    media_type = MEDIA_TYPES[download.name.rpartition(".")[2]]
    return StreamingResponse(download.chunks, headers=headers, media_type=media_type)


IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        pattern="^[ -~]+$",
        description="Any text, new for each request. If the same key and body are sent again, "
        "as after a lost response, the answer is what the first request made.",
    ),
]

OnlyShare = Annotated[
    bool, Query(description="Each question lists only the projects that are put to you.")
]

SMALL_BODY = 4 * 1024
"""A body up to this size is parsed in the event loop, which is quicker than using a thread."""
LARGEST_STRANGERS_BODY = 64 * 1024
"""Reading goes beyond this size only once the caller is identified."""
LARGEST_BODY = 32 * 1024**2


def _one_word(username: str) -> str:
    if not all(letter.isalnum() or letter in "._-+@" for letter in username.strip()):
        raise ValueError("takes only letters, digits and . _ - + @")
    return username


def _typable(password: str) -> str:
    if "\0" in password:
        raise ValueError("contains a null character")
    return password


Username = Annotated[Id, AfterValidator(_one_word)]
Secret = Annotated[str, Field(max_length=1_000)]
NewPassword = Annotated[str, Field(min_length=10, max_length=1_000), AfterValidator(_typable)]
Whole = Annotated[int, Field(strict=True, ge=0)]
TimeLimit = Annotated[Number, Field(gt=0, le=LONGEST_TIME_LIMIT, description="In seconds.")]


class Named(Part):
    name: Name | None = None


class Guarded(Part):
    revision: Whole | None = Field(
        default=None,
        description="The session's revision as you last saw it. If a phase has been added or "
        "`current` has moved since, the answer is 409 `stale`.",
    )


class PhaseSettings(Part):
    label: Name | None = Field(default=None, description="By default, the changes in words.")
    method: RequestedMethod = "auto"
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT

    def options(self, *, what_if: bool = False) -> PhaseOptions:
        return PhaseOptions(self.label, what_if, self.method, self.time_limit)


class _ParsedRequest(Request):
    content = b""
    document: object

    async def read(self) -> None:
        content = bytearray()
        too_large = f"A body may be at most {LARGEST_BODY // 1024**2} MiB."
        async for chunk in body_within(self, LARGEST_BODY, too_large):
            if len(content) <= LARGEST_STRANGERS_BODY < len(content) + len(chunk):
                await require_known_caller(self)
            content += chunk
        if not content:
            return
        # Another site's form cannot send this type, so it cannot sign a browser in.
        media_type = self.headers.get("content-type", "").partition(";")[0]
        if media_type.strip().lower() != "application/json":
            raise HTTPException(415, "Send the body as 'Content-Type: application/json'.")
        self.content = bytes(content)
        if len(content) <= SMALL_BODY:
            self.document = parse_json(self.content)
        else:
            self.document = await run_in_threadpool(parse_json, self.content)

    async def body(self) -> bytes:
        return self.content

    async def json(self) -> object:
        return self.document


def _refuse_unknown_parameters(request: Request, known: list[str]) -> None:
    """A mistyped filter would otherwise give a sound-looking answer to another question."""
    cause = f"is not a parameter of this route, which takes {', '.join(known) or 'none'}"
    if flaws := [Flaw(name[:200], cause) for name in request.query_params if name not in known]:
        raise InvalidInputError(*flaws)


class StrictRoute(APIRoute):
    """Limits the body's size, and refuses a repeated JSON key or an unknown query parameter."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        parameters = get_flat_params(self.dependant)
        known = [each.alias for each in parameters if isinstance(each.field_info, params.Query)]

        async def parse_then_handle(original: Request) -> Response:
            if original.scope["query_string"]:
                _refuse_unknown_parameters(original, known)
            request = _ParsedRequest(original.scope, original.receive)
            if self.body_field:
                await request.read()
            return await handle(request)

        return parse_then_handle
