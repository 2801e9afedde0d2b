"""Every error, turned into an RFC 9457 problem document in this one place."""

import logging
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import Field
from sqlalchemy import exc as database_errors
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import compile_path

from coreband.errors import CorebandError, InvalidInputError
from coreband.model.schema.validation import flaws_of
from coreband.store.disks import means_disk_full
from coreband.workshop.errors import Code, ConflictPart, DiskFullError, Failure, TooManyError
from coreband.workshop.queue.service import JobFailedError

MEDIA_TYPE = "application/problem+json"

_STATUSES: dict[Code, int] = {
    "not_signed_in": 401,
    "forbidden": 403,
    "not_found": 404,
    "stale": 409,
    "signed_off": 409,
    "clash": 409,
    "wrong_state": 409,
    "invalid": 422,
    "conflict": 422,
    "limit": 422,
    "too_many": 429,
    "bug": 500,
    "unavailable": 503,
}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}


class Problem(Failure):
    """An RFC 9457 problem document."""

    type: str
    title: str
    status: int
    # Only a stored failure may lack it.
    correction: list[ConflictPart] = Field(
        description=Failure.model_fields["correction"].description
    )


def answer_errors_with_problems(app: FastAPI) -> None:
    handled = (
        CorebandError,
        RequestValidationError,
        HTTPException,
        ClientDisconnect,
        database_errors.OperationalError,
        database_errors.TimeoutError,
        Exception,
    )
    for kind in handled:
        app.add_exception_handler(kind, _respond)


async def _respond(request: Request, error: Exception) -> Response:
    if isinstance(error, ClientDisconnect):
        error = HTTPException(400, "The request was cut short.")
    if isinstance(error, HTTPException) and error.status_code == 405:
        error = _wrong_method(request) or error
    if isinstance(error, database_errors.OperationalError):
        logging.getLogger(__name__).warning("The database refused a request: %s", error.orig)
    failure = _failure_of(DiskFullError() if means_disk_full(error) else error)
    if isinstance(error, HTTPException):
        status, headers = error.status_code, error.headers
    else:
        status = _STATUSES[failure.code]
        headers = _HEADERS.get(status)
    if isinstance(error, TooManyError):
        headers = {"Retry-After": str(error.seconds)}
    title = HTTPStatus(status).phrase
    problem = Problem(**dict(failure), type="about:blank", title=title, status=status)
    return Response(problem.model_dump_json(), status, headers, MEDIA_TYPE)


def _wrong_method(request: Request) -> HTTPException | None:
    """The router's own answer names only the first route with this path."""
    for template, operations in request.app.openapi()["paths"].items():
        if compile_path(template)[0].match(request.url.path):
            allowed = ", ".join(sorted(operations)).upper()
            return HTTPException(405, f"This path takes only {allowed}.", {"Allow": allowed})
    return None


def _failure_of(error: Exception) -> Failure:
    match error:
        case JobFailedError():
            return error.failure
        case CorebandError():
            return Failure.of(error)
        case RequestValidationError():
            return Failure.of(InvalidInputError(*flaws_of(error.errors())))
        case HTTPException(status_code=404):
            return Failure.saying("not_found", error.detail)
        case HTTPException():
            return Failure.saying("bad_request", error.detail)
        case database_errors.OperationalError() | database_errors.TimeoutError():
            return Failure.saying("unavailable", "The database is busy or out of reach.")
    return Failure.saying("bug", "Coreband failed unexpectedly. The server's log has the cause.")
