"""Spreadsheets, model files and session archives."""

from collections.abc import AsyncIterator
from tempfile import TemporaryFile
from typing import IO, Annotated

from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool

from coreband.api.callers import Access, Me
from coreband.api.routing import TAKES_A_FILE, StrictRoute, attachment, body_within, gives_a_file
from coreband.api.services import Computing, Service
from coreband.workshop.archive import jsonl, opening, saving
from coreband.workshop.exports import service as exports
from coreband.workshop.sessions.schemas import Session

router = APIRouter(tags=["Export"], route_class=StrictRoute)


async def _uploaded_archive(request: Request, _me: Me) -> AsyncIterator[IO[bytes]]:
    """Reads nothing from a stranger, and holds none of it in memory."""
    with TemporaryFile() as file:
        async for chunk in body_within(request, jsonl.MOST_BYTES, jsonl.TOO_MANY_BYTES):
            await run_in_threadpool(file.write, chunk)
        file.seek(0)
        yield file


@router.get("/sessions/{session}/phases/{number}/model", **gives_a_file("json"))
def get_model_file(number: int, access: Access) -> Response:
    """The phase's model, as `coreband solve` and `POST /sessions` take it."""
    return attachment(exports.export_model(access, number))


@router.get(
    "/sessions/{session}/phases/{number}/tables/{table}.{extension}", **gives_a_file("xlsx", "csv")
)
def get_table(
    number: int, table: exports.TableName, extension: exports.Extension, access: Access
) -> Response:
    """`projects` can be imported again. `indexes` has this phase and those that led to it.

    `funding` says who pays for the decision on this phase, or else for the minimax regret rule's.
    """
    return attachment(exports.export_table(access, number, table, extension))


@router.get("/sessions/{session}/archive", **gives_a_file("coreband"))
def save_archive(access: Access) -> Response:
    """The whole session. It holds no key, link or join code, and no answer before its reveal."""
    return attachment(saving.save_archive(access))


@router.post("/archives", status_code=201, openapi_extra=TAKES_A_FILE)
def open_archive(
    file: Annotated[IO[bytes], Depends(_uploaded_archive)],
    me: Me,
    services: Service,
    computer: Computing,
) -> Session:
    """The body is an archive. It becomes a new session of yours, with a new join code."""
    session = opening.open_archive(computer, me, file)
    services.runner.wake()
    return session
