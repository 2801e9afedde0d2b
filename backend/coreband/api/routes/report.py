"""The board paper, in both formats, and what a facilitator adds to it."""

from contextlib import suppress
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from fastapi.concurrency import run_in_threadpool

from coreband.api.callers import Access, SaveId
from coreband.api.routing import StrictRoute, attachment, gives_a_file
from coreband.api.services import Computing, Waiting
from coreband.paper.contents import Appendices, Format
from coreband.paper.findings import Findings
from coreband.workshop.errors import TooManyError, UnavailableError
from coreband.workshop.exports.report import cover
from coreband.workshop.exports.report import service as reports
from coreband.workshop.exports.report.cover import SessionCover
from coreband.workshop.queue.service import JobFailedError

router = APIRouter(prefix="/sessions/{session}", tags=["Export"], route_class=StrictRoute)

_ATTEMPTS_WITH_FINDINGS = 2


class _Report:
    """A request for the paper."""

    def __init__(
        self,
        access: Access,
        waiting: Waiting,
        computer: Computing,
        phase: Annotated[int | None, Query(description="By default, the current one.")] = None,
        project_lists: Annotated[bool, Query(description="The appendix of projects.")] = True,
        record: Annotated[bool, Query(description="The appendix with the full record.")] = True,
    ) -> None:
        self._access, self._waiting, self._computer = access, waiting, computer
        self._phase, self._appendices = phase, Appendices(project_lists, record)

    async def in_format(self, file_format: Format) -> Response:
        """Gets the findings and writes the paper. Starts again if the session changes between.

        A running estimate can change faster than findings are made, so the third try goes without
        them.
        """
        attempts = 0
        while True:
            attempts += 1
            subject = await run_in_threadpool(reports.read_subject, self._access, self._phase)
            findings = (
                await self._findings(subject) if attempts <= _ATTEMPTS_WITH_FINDINGS else None
            )
            order = reports.ReportOrder(
                session_id=self._access.session_id,
                phase=subject.phase,
                request=subject.request,
                findings=findings,
                appendices=self._appendices,
                file_format=file_format,
            )
            export = partial(reports.export_report, names_phase=self._phase is not None)
            if download := await run_in_threadpool(export, self._computer, order, subject):
                return attachment(download)

    async def _findings(self, subject: reports.ReportSubject) -> Findings | None:
        """None if no worker can compute them now. The paper then says what it lacks."""
        if known := reports.known_findings.find(subject.key):
            return known
        with suppress(UnavailableError, TooManyError, JobFailedError):
            ask = partial(reports.ask_findings, self._access, subject)
            output = await self._waiting.output_of(ask, "advice")
            return reports.known_findings.keep(subject.key, Findings.model_validate(output))
        return None


@router.get("/report", **gives_a_file("html"))
async def get_report(report: Annotated[_Report, Depends()]) -> Response:
    """Downloads the board paper as one self-contained HTML file."""
    return await report.in_format("html")


@router.get("/report.docx", **gives_a_file("docx"))
async def get_word_report(report: Annotated[_Report, Depends()]) -> Response:
    """Downloads the board paper as a Word file."""
    return await report.in_format("docx")


@router.get("/report/cover")
def get_cover(access: Access) -> SessionCover:
    """Returns the words, logo and settings that facilitators have added to the board paper."""
    return cover.get_cover(access)


@router.put("/report/cover")
def save_cover(body: SessionCover, access: Access, save_id: SaveId) -> SessionCover:
    """Replaces the board paper's words, logo and settings, before or after sign-off.

    Answers 409 if someone else has saved them since your `revision`.
    """
    return cover.save_cover(access, body, save_id)
