"""Every error, turned into an RFC 9457 problem document in this one place."""

from http import HTTPStatus
from typing import Literal

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import Field
from sqlalchemy import exc as database_errors
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from coreband.errors import ConflictError, CorebandError, InvalidInputError, LimitError
from coreband.model.reading import flaws_of
from coreband.workshop import refusals
from coreband.workshop.views.failures import Failure

MEDIA_TYPE = "application/problem+json"

Code = Literal[
    "bad_request",
    "not_signed_in",
    "forbidden",
    "not_found",
    "stale",
    "signed_off",
    "clash",
    "wrong_state",
    "invalid",
    "conflict",
    "limit",
    "unavailable",
    "bug",
]

_ANSWERS: dict[type[Exception], tuple[int, Code]] = {
    refusals.NotSignedInError: (401, "not_signed_in"),
    refusals.ForbiddenError: (403, "forbidden"),
    refusals.NotFoundError: (404, "not_found"),
    refusals.StaleError: (409, "stale"),
    refusals.SignedOffError: (409, "signed_off"),
    refusals.ClashError: (409, "clash"),
    refusals.StateError: (409, "wrong_state"),
    refusals.UnavailableError: (503, "unavailable"),
    ConflictError: (422, "conflict"),
    LimitError: (422, "limit"),
    CorebandError: (422, "invalid"),
}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}


class Problem(Failure):
    """An RFC 9457 problem document."""

    type: str
    title: str
    status: int
    code: Code = Field(description="The kind of problem, for a program to act on.")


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


async def _respond(_request: Request, error: Exception) -> Response:
    status, code, failure = _classify(error)
    title = HTTPStatus(status).phrase
    problem = Problem(**dict(failure), type="about:blank", title=title, status=status, code=code)
    headers = error.headers if isinstance(error, HTTPException) else _HEADERS.get(status)
    return Response(problem.model_dump_json(), status, headers, MEDIA_TYPE)


def _classify(error: Exception) -> tuple[int, Code, Failure]:
    match error:
        case RequestValidationError():
            return _classify(InvalidInputError(*flaws_of(error.errors())))
        case refusals.UnanswerableError(failure=failure):
            return 422, "conflict" if failure.culprits else "limit", failure
        case CorebandError():
            status, code = next(_ANSWERS[kind] for kind in type(error).mro() if kind in _ANSWERS)
            return status, code, Failure.of(error)
        case HTTPException(status_code=status):
            failure = Failure.of(CorebandError(error.detail))
            return status, "not_found" if status == 404 else "bad_request", failure
        case ClientDisconnect():
            return _classify(HTTPException(400, "The request was cut short."))
        case database_errors.OperationalError() | database_errors.TimeoutError():
            return _classify(refusals.UnavailableError("The database is busy or out of reach."))
    bug = CorebandError("Something went wrong in Coreband. The server's log has the cause.")
    return 500, "bug", Failure.of(bug)
