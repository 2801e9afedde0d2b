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
    """Writes the body to a temporary file, once the caller is known to be a facilitator."""
    with TemporaryFile() as file:
        async for chunk in body_within(request, jsonl.MOST_BYTES, jsonl.TOO_MANY_BYTES):
            await run_in_threadpool(file.write, chunk)
        file.seek(0)
        yield file


@router.get("/sessions/{session}/phases/{number}/model", **gives_a_file("json"))
def get_model_file(number: int, access: Access) -> Response:
    """Downloads a phase's model, in the form that `coreband solve` and `POST /sessions` take."""
    return attachment(exports.export_model(access, number))


@router.get(
    "/sessions/{session}/phases/{number}/tables/{table}.{extension}", **gives_a_file("xlsx", "csv")
)
def get_table(
    number: int, table: exports.TableName, extension: exports.Extension, access: Access
) -> Response:
    """Downloads one of a phase's tables, as a workbook or as CSV.

    - `projects` has the projects and their statuses, and can be imported again.
    - `indexes` has the core indexes in this phase and those that led to it.
    - `portfolios` has a row for each portfolio.
    - `funding` says who pays for the decision on this phase, or else for the minimax regret
      portfolio.
    """
    return attachment(exports.export_table(access, number, table, extension))


@router.get("/sessions/{session}/archive", **gives_a_file("coreband"))
def save_archive(access: Access) -> Response:
    """Downloads the whole session as one file, which `POST /archives` opens.

    It holds no key, link or join code, and no answer to a round that is not revealed.
    """
    return attachment(saving.save_archive(access))


@router.post("/archives", status_code=201, openapi_extra=TAKES_A_FILE)
def open_archive(
    file: Annotated[IO[bytes], Depends(_uploaded_archive)],
    me: Me,
    services: Service,
    computer: Computing,
) -> Session:
    """Opens the archive in the body as a new session of yours, with a new join code."""
    session = opening.open_archive(computer, me, file)
    services.runner.wake()
    return session
